/* The functors of the terms in which Prolog and the fast pass talk. */
#ifndef NONTERM_BOUNDARY_VOCABULARY_H
#define NONTERM_BOUNDARY_VOCABULARY_H

#include "boundary/store.h"

/* The levels, the flags and the norms are in the order of their own types. */
typedef enum {
  WORD_SPINE,
  WORD_GROUND,
  WORD_NUMBER,
  WORD_INTEGER,
  WORD_FINITE_TERMS,
  WORD_INTEGER_ARITHMETIC,
  WORD_FINITE_INPUT,
  WORD_LENGTH,
  WORD_CONTENTS,
  WORD_ELEMENTS,
  WORD_SIZE,
  WORD_VALUE,
  WORD_NIL,
  WORD_CELL,
  WORD_MINUS,
  WORD_PAIR,
  WORD_FALSE,
  WORD_SUMMARY,
  WORD_RULE,
  WORD_AT_CALL,
  WORD_RELATION,
  WORD_NAME_LENGTH,
  WORD_NAME_CONTENTS,
  WORD_NAME_ELEMENTS,
  WORD_NAME_SIZE,
  WORD_CLAUSE,
  WORD_CALL,
  WORD_SAME,
  WORD_NOW,
  WORD_NEEDS,
  WORD_INEQUALITY,
  WORD_EITHER,
  WORD_COLLECT,
  WORD_BY,
  WORD_CASES,
  WORD_WEAK,
  WORD_STRICT,
  WORD_TRANSIENT,
  WORD_RANKED,
  WORD_HINTS,
  WORD_RESULT,
  WORDS
} Word;

void install_vocabulary(void);

const Symbol *word_symbol(Store *store, Word word);
bool has_word(Term term, Word word);

/* Which of count words, from first, term has; count if none. */
uint32_t word_among(Term term, Word first, uint32_t count);

#endif
