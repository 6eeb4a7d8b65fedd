/* Linear forms over the norms of a clause's variables. */
#ifndef NONTERM_SUMMARY_LINEAR_H
#define NONTERM_SUMMARY_LINEAR_H

#include "term.h"

/* Each norm before the size is at most the size. Only a value may be negative. */
typedef enum {
  NORM_LENGTH,   /* the list cells along the spine */
  NORM_CONTENTS, /* the sizes of the elements */
  NORM_ELEMENTS, /* the length plus the contents */
  NORM_SIZE,     /* the arity plus the sizes of the arguments */
  NORM_VALUE,    /* of an integer */
  NORMS
} Norm;

typedef struct {
  uint32_t dimension; /* a norm of a variable */
  int64_t coefficient;
} Summand;

typedef struct {
  int64_t constant;
  uint32_t count;
  Summand summands[]; /* by rising dimension; no coefficient is 0 */
} Form;

/* Zero it and set the context and the symbol of a list cell. */
typedef struct {
  Context *context;
  const Symbol *cell;
  int64_t constant;
  VECTOR(Summand) summands;
  Terms pending;
} FormBuilder;

static inline uint32_t dimension_of(uint32_t variable, Norm norm) {
  return variable * NORMS + norm;
}
static inline Norm dimension_norm(uint32_t dimension) {
  return (Norm)(dimension % NORMS);
}
static inline uint32_t dimension_variable(uint32_t dimension) {
  return dimension / NORMS;
}

bool form_has_norm(const Form *form, Norm norm);

/* A variable, or an integer so small that no sum of a proof overflows. */
bool has_value(Term term);

/* Adds factor times a norm of term. For NORM_VALUE, term must have a value. */
void form_add_norm(FormBuilder *builder, int64_t factor, Norm norm, Term term);
void form_add(FormBuilder *builder, int64_t factor, const Form *form);
/* The sum so far, after which the builder starts afresh. */
const Form *form_finish(FormBuilder *builder);

#endif
