/* A few of the most general answers of each guard, callees first. With them a goal is solved in
 * one step, however large its proof is. */
#ifndef NONTERM_SEARCH_LEMMAS_H
#define NONTERM_SEARCH_LEMMAS_H

#include "match.h"
#include "search/frontier.h"

/* Spends about `work` in all, and gives a predicate at most `most` lemmas. The label of a lemma is
 * an integer, higher than those of the lemmas that it uses. */
void find_lemmas(Frontier *frontier, Matcher *matcher, uint64_t work, uint32_t most);

#endif
