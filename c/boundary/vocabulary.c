#include "boundary/vocabulary.h"

static const struct {
  const char *name;
  uint32_t arity;
} spellings[WORDS] = {[WORD_SPINE] = {"spine", 1},
                      [WORD_GROUND] = {"ground", 1},
                      [WORD_NUMBER] = {"number", 1},
                      [WORD_INTEGER] = {"integer", 1},
                      [WORD_FINITE_TERMS] = {"finite_terms", 0},
                      [WORD_INTEGER_ARITHMETIC] = {"integer_arithmetic", 0},
                      [WORD_FINITE_INPUT] = {"finite_input", 0},
                      [WORD_LENGTH] = {"length", 1},
                      [WORD_CONTENTS] = {"contents", 1},
                      [WORD_ELEMENTS] = {"elements", 1},
                      [WORD_SIZE] = {"size", 1},
                      [WORD_VALUE] = {"value", 1},
                      [WORD_NIL] = {NULL, 0},
                      [WORD_CELL] = {"[|]", 2},
                      [WORD_MINUS] = {"-", 1},
                      [WORD_PAIR] = {"-", 2},
                      [WORD_FALSE] = {"false", 0},
                      [WORD_SUMMARY] = {"summary", 3},
                      [WORD_RULE] = {"rule", 2},
                      [WORD_AT_CALL] = {"at_call", 2},
                      [WORD_RELATION] = {"size", 4},
                      [WORD_NAME_LENGTH] = {"length", 0},
                      [WORD_NAME_CONTENTS] = {"contents", 0},
                      [WORD_NAME_ELEMENTS] = {"elements", 0},
                      [WORD_NAME_SIZE] = {"size", 0},
                      [WORD_CLAUSE] = {"clause", 2},
                      [WORD_CALL] = {"call", 3},
                      [WORD_SAME] = {"same", 4},
                      [WORD_NOW] = {"now", 2},
                      [WORD_NEEDS] = {"needs", 2},
                      [WORD_INEQUALITY] = {"inequality", 5},
                      [WORD_EITHER] = {"either", 2},
                      [WORD_COLLECT] = {"collect", 3},
                      [WORD_BY] = {"by", 3},
                      [WORD_CASES] = {"cases", 2},
                      [WORD_WEAK] = {"weak", 1},
                      [WORD_STRICT] = {"strict", 2},
                      [WORD_RANKED] = {"ranked", 2},
                      [WORD_TRANSIENT] = {"transient", 0},
                      [WORD_HINTS] = {"hints", 3},
                      [WORD_RESULT] = {"result", 4}};

/* The host's atom or functor for each word. They are set once, and never released. */
static uint64_t handles[WORDS];

void install_vocabulary(void) {
  for (uint32_t word = 0; word < WORDS; word++) {
    atom_t name = spellings[word].name ? PL_new_atom(spellings[word].name) : ATOM_nil;
    handles[word] = spellings[word].arity ? PL_new_functor_sz(name, spellings[word].arity) : name;
  }
}

static SymbolKind kind_of(Word word) {
  return spellings[word].arity ? SYMBOL_COMPOUND : SYMBOL_ATOM;
}

const Symbol *word_symbol(Store *store, Word word) {
  return symbol_intern(&store->terms, kind_of(word), handles[word], spellings[word].arity);
}

bool has_word(Term term, Word word) {
  return term->symbol && term->symbol->value == handles[word] &&
         term->symbol->kind == kind_of(word);
}

uint32_t word_among(Term term, Word first, uint32_t count) {
  uint32_t index = 0;
  while (index < count && !has_word(term, (Word)(first + index)))
    index++;
  return index;
}
