/* Conditions on the cycles that words make on the cosets. --cycles, a passport and --torsion-free
 * all come down to these. */
#ifndef CORE_SEARCH_PROBLEM_CYCLE_CONDITIONS_H
#define CORE_SEARCH_PROBLEM_CYCLE_CONDITIONS_H

#include "core/base/json.h"
#include "core/group/presentation/presentation.h"

/* The most points in the text of a cycle type. */
enum { CYCLE_TYPE_MAX_POINTS = 2000000000 };

typedef struct {
    int32_t length, count;
} cycle_count;

typedef struct {
    letter *word; /* cyclically reduced, and perhaps empty */
    size_t length;
    int32_t every; /* the length of every cycle, however many there are; or 0, and then: */
    int32_t moved; /* the points that are not fixed */
    size_t kinds;
    cycle_count *counts; /* the cycles on those points, by increasing length */
} cycle_condition;

/* {0} is an empty list. */
typedef struct {
    size_t count;
    cycle_condition *at;
} cycle_conditions;

/* Takes lengths with `between` between them, each perhaps with a multiplicity as in 2^4, and
 * appends a cycle_count for each. Returns their points, or 0 if the text is malformed, or something
 * above CYCLE_TYPE_MAX_POINTS. */
int64_t cycle_counts_take(buffer *counts, json_reader *in, char between);

/* Adds a copy of a freely reduced word with a copy of the counts, which may come in any order and
 * may name fixed points. False when memory runs out. */
bool cycle_conditions_add(cycle_conditions *list, const letter *word, size_t length, int32_t every,
                          const cycle_count *counts, size_t kinds);

/* Adds those of "abAB=2.2; a=1", whose words are in the group's generators. */
stallings_status cycle_conditions_parse(cycle_conditions *list, const char *text,
                                        const presentation *group, buffer *notes,
                                        stallings_error *error);

void cycle_conditions_clear(cycle_conditions *list);

/* The order of a permutation of that type, or 0 if that is above `most`. */
int64_t cycle_condition_order(const cycle_condition *type, int64_t most);

/* Sets most[n], for n from 1 to `degree`, to how many cycles of length n the word can have on at
 * most that many points. */
void cycle_condition_bounds(uint8_t *most, const cycle_condition *type, int degree);

#endif
