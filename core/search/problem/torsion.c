/* A presentation is taken apart into free factors. Powers of generators give the generators'
 * orders. Any other relator is either (xy)^m for two involutions, an edge of a Coxeter diagram, or
 * a power of a word that has each of its generators once, which closes a polygon. */
#include "core/search/problem/torsion.h"

#include "core/base/divisors.h"
#include "core/group/cosets/relator_set.h"

#include <stdlib.h>

enum { MOST_SUBGROUPS = 100000, MOST_LETTERS = 10000000 };

typedef enum { ALONE, IN_DIAGRAM, IN_POLYGON } generator_role;

typedef struct {
    torsion *found;
    cycle_conditions *types;
    int rank;
    int64_t most;
    relator_set set;
    int32_t order[STALLINGS_MAX_RANK]; /* of each generator; 0 is infinite */
    generator_role role[STALLINGS_MAX_RANK];
    int32_t *labels; /* for each two generators, as in a coxeter_diagram */
    buffer word;
    size_t met, letters; /* of all the subgroups and words so far */
    stallings_status status;
} survey;

static int generator_of(table_step step)
{
    return step.forth / 2;
}

static bool goes_on(const survey *s)
{
    return !s->status && s->found->divisor <= s->most;
}

static void note_order(survey *s, int64_t order)
{
    int64_t *divisor = &s->found->divisor;
    *divisor = coxeter_times(*divisor, order / (int64_t)gcd((uint64_t)*divisor, (uint64_t)order));
}

static void spell(survey *s, letter x)
{
    if (++s->letters > MOST_LETTERS)
        s->status = STALLINGS_LIMIT;
    else
        buffer_add(&s->word, &x, sizeof x);
}

/* Takes the word that has been spelled. */
static void add_word(survey *s, int64_t order)
{
    note_order(s, order);
    if (s->word.failed || (order > 1 && !cycle_conditions_add(s->types, (const void *)s->word.data,
                                                              s->word.size / sizeof(letter),
                                                              (int32_t)order, NULL, 0)))
        s->status = STALLINGS_NO_MEMORY;
    buffer_reset(&s->word);
}

static bool take_edge(survey *s, const table_word *w)
{
    int g = generator_of(w->steps[0]);
    int h = generator_of(w->steps[1]);
    int32_t *label = &s->labels[g * s->rank + h];
    s->labels[h * s->rank + g] = *label = (int32_t)gcd((uint64_t)*label, w->length / 2);
    bool fits = *label > 1 && s->role[g] != IN_POLYGON && s->role[h] != IN_POLYGON;
    s->role[g] = s->role[h] = IN_DIAGRAM;
    return fits;
}

/* The group of a sphere with a cone point for each generator and for their product, or a puncture
 * where the order is infinite. With no puncture and under three cone points it is cyclic, and the
 * orders are less than they seem. */
static bool take_polygon(survey *s, const table_word *w)
{
    int32_t exponent = (int32_t)(w->length / w->period);
    int cones = exponent > 1;
    int32_t common = exponent > 1 ? exponent : 0;
    bool is_punctured = false;
    for (uint32_t i = 0; i < w->period; i++) {
        int g = generator_of(w->steps[i]);
        if (s->role[g] != ALONE)
            return false;
        s->role[g] = IN_POLYGON;
        spell(s, w->steps[i].forth);
        is_punctured |= s->order[g] == 0;
        cones += s->order[g] > 1;
        common = s->order[g] > 1 ? (int32_t)gcd((uint64_t)common, (uint64_t)s->order[g]) : common;
    }
    bool is_cyclic = !is_punctured && cones < 3;
    common = cones == 2 ? common : 1;
    for (uint32_t i = 0; is_cyclic && i < w->period; i++)
        if (s->order[generator_of(w->steps[i])] > 1)
            s->order[generator_of(w->steps[i])] = common;
    add_word(s, is_cyclic && exponent > 1 ? common : exponent);
    return true;
}

/* The relators come shortest first, and not with the powers of generators first. */
static bool take_relators(survey *s)
{
    const table_word *end = s->set.relators + s->set.count;
    for (const table_word *w = s->set.relators; w < end; w++) {
        int32_t *order = &s->order[generator_of(*w->steps)];
        *order = w->period == 1 ? (int32_t)gcd((uint64_t)*order, w->length) : *order;
    }
    for (const table_word *w = s->set.relators; w < end; w++) {
        if (w->period == 1)
            continue;
        bool is_edge = w->period == 2 && w->length > 2 &&
                       s->order[generator_of(w->steps[0])] == 2 &&
                       s->order[generator_of(w->steps[1])] == 2;
        if (!(is_edge ? take_edge : take_polygon)(s, w))
            return false;
    }
    return true;
}

/* A set of a Coxeter group's generators, split into the components of its diagram. */
typedef struct {
    finite_subgroup subgroup;
    int component[COXETER_MAX_RANK];        /* of each generator: the place of its last one */
    coxeter_group factor[COXETER_MAX_RANK]; /* at that place */
} parabolic;

static int32_t label_of(const survey *s, const parabolic *p, int i, int j)
{
    return s->labels[p->subgroup.generators[i] / 2 * s->rank + p->subgroup.generators[j] / 2];
}

/* Adds a generator, and returns whether the subgroup is still finite. */
static bool extend(parabolic *p, const survey *s, int g)
{
    int last = p->subgroup.rank++;
    p->subgroup.generators[last] = (letter)(2 * g);
    p->component[last] = last;
    bool is_joined[COXETER_MAX_RANK] = {false};
    is_joined[last] = true;
    for (int i = 0; i < last; i++)
        is_joined[p->component[i]] |= label_of(s, p, i, last) != 2;
    int members[COXETER_MAX_RANK];
    coxeter_diagram d;
    d.rank = 0;
    for (int i = 0; i <= last; i++)
        if (is_joined[p->component[i]])
            p->component[members[d.rank++] = i] = last;
    for (int i = 0; i < d.rank; i++)
        for (int j = 0; j < d.rank; j++)
            d.label[i][j] = label_of(s, p, members[i], members[j]);
    p->factor[last] = coxeter_identify(&d);
    p->subgroup.order = 1;
    for (int i = 0; i <= last; i++)
        if (p->component[i] == i)
            p->subgroup.order = coxeter_times(p->subgroup.order, p->factor[i].order);
    return p->subgroup.order != 0;
}

/* In each component, the power of Coxeter's element that has this order. */
static void add_product(survey *s, const parabolic *p, int64_t order)
{
    for (int c = 0; c < p->subgroup.rank; c++)
        for (int64_t k = 0; p->component[c] == c && k < p->factor[c].number / order; k++)
            for (int i = 0; i <= c; i++)
                if (p->component[i] == c)
                    spell(s, p->subgroup.generators[i]);
    add_word(s, order);
}

static void add_elements(survey *s, const parabolic *p)
{
    int64_t common = 0;
    for (int i = 0; i < p->subgroup.rank; i++)
        common = (int64_t)gcd((uint64_t)common, (uint64_t)p->factor[p->component[i]].number);
    if (common > 1)
        add_product(s, p, common);
}

/* Goes through the finite subgroups that have more generators than p, all of them from g on. Only
 * those that have none such themselves are kept. */
static bool explore(survey *s, const parabolic *p, int g)
{
    bool has_larger = false;
    for (; g < s->rank && goes_on(s); g++) {
        bool may_join = s->role[g] == IN_DIAGRAM;
        for (int i = 0; may_join && i < p->subgroup.rank; i++)
            may_join = s->labels[p->subgroup.generators[i] / 2 * s->rank + g] != 0;
        if (!may_join)
            continue;
        parabolic larger = *p;
        if (!extend(&larger, s, g))
            continue;
        has_larger = true;
        note_order(s, larger.subgroup.order);
        s->status = ++s->met > MOST_SUBGROUPS ? STALLINGS_LIMIT : s->status;
        if (goes_on(s))
            add_elements(s, &larger);
        if (!explore(s, &larger, g + 1))
            buffer_add(&s->found->subgroups, &larger.subgroup, sizeof larger.subgroup);
    }
    return has_larger;
}

static void add_cyclic_subgroups(survey *s)
{
    for (int g = 0; g < s->rank; g++) {
        if (s->role[g] == IN_DIAGRAM || s->order[g] < 2)
            continue;
        finite_subgroup cyclic = {s->order[g], 1, {(letter)(2 * g)}};
        buffer_add(&s->found->subgroups, &cyclic, sizeof cyclic);
        spell(s, cyclic.generators[0]);
        add_word(s, cyclic.order);
    }
}

static bool prepare(survey *s, const stallings_words *relators)
{
    bool involution[STALLINGS_MAX_RANK] = {false};
    uint16_t column_of[2 * STALLINGS_MAX_RANK];
    relator_set_find_involutions(involution, relators);
    for (int x = 0; x < 2 * s->rank; x++) {
        column_of[x] = (uint16_t)(involution[x / 2] ? x & ~1 : x);
        s->order[x / 2] = involution[x / 2] ? 2 : 0;
    }
    s->labels = calloc((size_t)s->rank * (size_t)s->rank, sizeof *s->labels);
    return s->labels && relator_set_init(&s->set, relators, column_of);
}

stallings_status torsion_find(torsion *t, cycle_conditions *types, const stallings_words *relators,
                              int64_t most, stallings_error *error)
{
    survey s = {t, types, relators->ambient_rank,
                most > 0 && most < COXETER_HUGE ? most : COXETER_HUGE - 1};
    t->divisor = 1;
    if (!prepare(&s, relators))
        s.status = STALLINGS_NO_MEMORY;
    else if (!take_relators(&s))
        s.status = STALLINGS_BAD_INPUT;
    if (!s.status) {
        add_cyclic_subgroups(&s);
        explore(&s, &(parabolic){0}, 0);
    }
    relator_set_clear(&s.set);
    free(s.labels);
    buffer_clear(&s.word);
    if (s.status == STALLINGS_BAD_INPUT)
        return error_set(error, s.status,
                         "the torsion is known only for Coxeter groups, polygon groups and free "
                         "products of cyclic groups, as usually presented; for this group give "
                         "the elements of prime order, up to conjugacy, to --excluding");
    if (s.status == STALLINGS_LIMIT)
        return error_set(error, s.status,
                         "the group's finite subgroups are too many or too large to list");
    return s.status || t->subgroups.failed ? error_no_memory(error) : STALLINGS_OK;
}
