/* How instantiated the terms of a path are: forward chaining over definite dependencies.
 * analysis/termination/levels.pl gives the meaning. */
#ifndef NONTERM_LEVELS_LEVELS_H
#define NONTERM_LEVELS_LEVELS_H

#include "summary/condition.h"

/* Each implies those before it. */
typedef enum { IS_ANY, IS_RIGID, IS_GROUND, IS_INTEGER } Instantiation;

/* Where a variable stands in a term. */
typedef enum { PLACE_FILTERED, PLACE_INSIDE, PLACE_WHOLE } Place;

typedef struct {
  uint32_t variable;
  Place place;
} Occurrence;

/* Some terms, as a range of occurrences. */
typedef struct {
  uint32_t first;
  uint32_t end;
  Instantiation highest; /* that they can have together, however their variables are bound */
} Group;

/* Once the premises have the level, so have the conclusions. */
typedef struct {
  Instantiation level;
  Group premises;
  Group conclusions;
} Dependency;

typedef struct {
  Context *context;
  uint32_t variables;
  VECTOR(Occurrence) occurrences;
  VECTOR(Dependency) dependencies;
  VECTOR(Group) subjects; /* the terms that are asked about */
  Instantiation *levels;  /* of each variable, once saturated */
} Levels;

/* Finds the level of each variable, and keeps only the dependencies that have not fired. */
void levels_saturate(Levels *levels);

Instantiation group_level(const Levels *levels, Group group);

/* For each subject, the condition on which subjects have `level` under which it has too. A
 * position stands in a set of premises at LEVEL_SPINE. The result lives in the context. */
Condition *subject_conditions(const Levels *levels, Conditions *conditions, Instantiation level);

#endif
