#include "match.h"

void match_start(Matcher *matcher) {
  matcher->attempt++;
  matcher->steps = 0;
  map_clear(&matcher->matched);
}

Term match_image(const Matcher *matcher, uint32_t variable) {
  if (variable >= matcher->images.count)
    return NULL;
  Image image = matcher->images.items[variable];
  return image.attempt == matcher->attempt ? image.term : NULL;
}

/* Decides a pair at once, or leaves it to be taken apart. */
static bool match_surface(Matcher *matcher, Term general, Term instance) {
  if (is_variable(general)) {
    Image *image = &matcher->images.items[variable_number(general)];
    if (image->attempt != matcher->attempt)
      *image = (Image){instance, matcher->attempt};
    return image->term == instance;
  }
  if (is_ground(general))
    return general == instance;
  if (general->symbol != instance->symbol || general->size > instance->size)
    return false;
  Context *context = matcher->store->context;
  if (++matcher->steps > UNTRACKED_STEPS) {
    const uint64_t *image = map_find(&matcher->matched, general->id);
    if (image)
      return *image == instance->id;
    map_put(context, &matcher->matched, general->id, instance->id);
  }
  PUSH(context, matcher->pairs, instance);
  PUSH(context, matcher->pairs, general);
  return true;
}

bool match(Matcher *matcher, Term general, Term instance) {
  Context *context = matcher->store->context;
  context_spend(context, 1);
  while (matcher->images.count < general->variable_limit)
    PUSH(context, matcher->images, (Image){NULL, 0});
  matcher->pairs.count = 0;
  if (!match_surface(matcher, general, instance))
    return false;
  while (matcher->pairs.count > 0) {
    general = POP(matcher->pairs);
    instance = POP(matcher->pairs);
    context_spend(context, general->arity);
    for (uint32_t i = 0; i < general->arity; i++)
      if (!match_surface(matcher, general->arguments[i], instance->arguments[i]))
        return false;
  }
  return true;
}
