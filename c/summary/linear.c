#include "summary/linear.h"

#include <stdlib.h>

static const int64_t largest_value = INT64_C(1) << 40U;

bool form_has_norm(const Form *form, Norm norm) {
  for (uint32_t i = 0; i < form->count; i++)
    if (dimension_norm(form->summands[i].dimension) == norm)
      return true;
  return false;
}

bool has_value(Term term) {
  if (is_variable(term))
    return true;
  int64_t value = (int64_t)term->symbol->value;
  return term->symbol->kind == SYMBOL_INTEGER && -largest_value <= value && value <= largest_value;
}

static void add_variable(FormBuilder *builder, int64_t factor, Norm norm, Term variable) {
  PUSH(builder->context, builder->summands,
       (Summand){dimension_of(variable_number(variable), norm), factor});
}

/* The checker walks a term as a tree, so that is what this is charged for. */
static void add_size(FormBuilder *builder, int64_t factor, Term term) {
  if (term->size == UINT32_MAX)
    context_stop(builder->context, STOP_WORK);
  context_spend(builder->context, term->size);
  builder->pending.count = 0;
  PUSH(builder->context, builder->pending, term);
  while (builder->pending.count > 0) {
    Term next = POP(builder->pending);
    if (is_variable(next)) {
      add_variable(builder, factor, NORM_SIZE, next);
    } else if (is_ground(next)) {
      builder->constant += factor * (next->size - 1);
    } else {
      builder->constant += factor * next->arity;
      for (uint32_t i = 0; i < next->arity; i++)
        PUSH(builder->context, builder->pending, next->arguments[i]);
    }
  }
}

void form_add_norm(FormBuilder *builder, int64_t factor, Norm norm, Term term) {
  if (norm == NORM_SIZE) {
    add_size(builder, factor, term);
    return;
  }
  for (; term->symbol == builder->cell; term = term->arguments[1]) {
    context_spend(builder->context, 1);
    if (norm != NORM_CONTENTS)
      builder->constant += factor;
    if (norm != NORM_LENGTH)
      add_size(builder, factor, term->arguments[0]);
  }
  if (is_variable(term))
    add_variable(builder, factor, norm, term);
  else if (norm == NORM_VALUE)
    builder->constant += factor * (int64_t)term->symbol->value;
}

void form_add(FormBuilder *builder, int64_t factor, const Form *form) {
  builder->constant += factor * form->constant;
  for (uint32_t i = 0; i < form->count; i++)
    PUSH(builder->context, builder->summands,
         (Summand){form->summands[i].dimension, factor * form->summands[i].coefficient});
}

static int compare_dimensions(const void *left, const void *right) {
  uint32_t a = ((const Summand *)left)->dimension;
  uint32_t b = ((const Summand *)right)->dimension;
  return (a > b) - (a < b);
}

const Form *form_finish(FormBuilder *builder) {
  Summand *summands = builder->summands.items;
  uint32_t count = builder->summands.count;
  Form *form = context_keep(builder->context, sizeof(Form) + count * sizeof(Summand));
  if (count > 1)
    qsort(summands, count, sizeof(Summand), compare_dimensions);
  for (uint32_t i = 0; i < count;) {
    Summand sum = summands[i++];
    for (; i < count && summands[i].dimension == sum.dimension; i++)
      sum.coefficient += summands[i].coefficient;
    if (sum.coefficient != 0)
      form->summands[form->count++] = sum;
  }
  form->constant = builder->constant;
  builder->constant = 0;
  builder->summands.count = 0;
  context_spend(builder->context, 2 + (uint64_t)count);
  return form;
}
