#include "core/search/images/symmetric/symmetric_source.h"

#include "core/base/scratch.h"
#include "core/search/images/symmetric/representative.h"
#include "core/search/images/symmetric/solver.h"

#include <stdlib.h>

enum { EXPONENT = 27720 }; /* of S12 */
enum { TRIED_IN_A_BATCH = 8192, KEEPING_WORK = 6, REFINING_WORK = 20 };

struct symmetric_level {
    bool is_solved;    /* else its images are tried */
    uint64_t patience; /* the steps after which they are tried after all */
    int sign;          /* that it must have, or -1 */
    uint64_t shape;    /* the same, or 0 */

    permutation_list images;
    buffer numbers;
    solver solver;

    orbits orbits; /* of the earlier levels */
};

static inline permutation *letters_of(const symmetric_source *s)
{
    return (permutation *)(void *)s->sieve.letters;
}

static inline const invertible *image_at(const symmetric_level *l, uint32_t number)
{
    return (const invertible *)(const void *)l->images.low + number;
}

static const orbits *orbits_at(symmetric_source *s, int level)
{
    for (; s->refined < level; s->refined++) {
        const orbits *before = s->refined == 1 ? &s->type->cycles : &s->levels[s->refined].orbits;
        orbits_refine(&s->levels[s->refined + 1].orbits, before, letters_of(s)[2 * s->refined]);
        s->source.work += before->is_rigid ? 0 : REFINING_WORK;
    }
    return level == 1 ? &s->type->cycles : &s->levels[level].orbits;
}

/* ---- Candidates ---- */

static void find_class(symmetric_source *s, int level)
{
    const plan_level *p = &s->plan->levels[level];
    symmetric_level *l = &s->levels[level];
    l->sign = p->has_sign || s->is_even ? 0 : -1;
    for (uint64_t rest = s->is_even ? 0 : p->sign; rest; rest &= rest - 1)
        l->sign ^= is_odd(letters_of(s)[2 * __builtin_ctzll(rest)], s->degree);
    l->shape = p->kin < 0 ? 0 : cycle_shape(letters_of(s)[p->kin], s->degree);
}

static bool is_open_to(const symmetric_source *s, int level, const cycle_type *type)
{
    const symmetric_level *l = &s->levels[level];
    size_t power = s->plan->levels[level].power;
    for (size_t n = 2; power && n <= (size_t)s->degree; n++)
        if (type->shape >> 4 * n & 15 && power % n != 0)
            return false;
    return l->sign != !type->is_odd && (!l->shape || l->shape == type->shape);
}

static size_t list_types(symmetric_source *s, uint32_t *numbers)
{
    size_t count = 0;
    for (int t = 0; t < s->pairs->type_count; t++)
        if (is_open_to(s, 0, &s->pairs->types[t]))
            numbers[count++] = (uint32_t)t;
    return count;
}

static size_t list_range(uint32_t *numbers, uint32_t first, uint32_t end)
{
    typedef uint32_t block __attribute__((vector_size(16), aligned(4)));
    block four = (block){0, 1, 2, 3} + first;
    for (uint32_t i = 0; first + i < end; i += 4, four += 4)
        *(block *)(numbers + i) = four;
    return first < end ? end - first : 0;
}

static size_t list_elements(symmetric_source *s, int level, uint32_t batch, uint32_t *numbers)
{
    uint32_t first = batch * TRIED_IN_A_BATCH;
    uint32_t end = first + TRIED_IN_A_BATCH;
    size_t count = 0;
    s->levels[level].images.low = (const uint8_t *)s->pairs->elements;
    for (const cycle_type *t = s->pairs->types; t < s->pairs->types + s->pairs->type_count; t++)
        if (is_open_to(s, level, t))
            count +=
                list_range(numbers + count, t->first_element > first ? t->first_element : first,
                           t->first_element + t->size < end ? t->first_element + t->size : end);
    return count;
}

static size_t list_pairs(symmetric_source *s, const pair_batch *b, uint32_t *numbers)
{
    symmetric_level *l = &s->levels[1];
    l->images.low = (const uint8_t *)b->pairs;
    s->source.work += b->has_repeats ? b->count / 3U : 0;
    return list_range(numbers, l->sign == 1 ? b->even : 0, l->sign == 0 ? b->even : b->count);
}

/* False if it has taken longer than trying would: images that generate little leave many solutions.
 */
static bool list_solutions(size_t *count, symmetric_source *s, int level, uint32_t *numbers)
{
    symmetric_level *l = &s->levels[level];
    const buffer *solutions = &l->solver.solutions;
    if (!solver_list(&l->solver, s->is_even, l->patience))
        return false;
    s->source.failed |= solutions->failed;
    l->images.low = (const uint8_t *)solutions->data;
    *count = list_range(numbers, 0, (uint32_t)(solutions->size / sizeof(invertible)));
    return true;
}

/* ---- The moves ---- */

static inline bool take_work(symmetric_source *s, bool result)
{
    s->source.work += s->equations.work;
    s->equations.work = 0;
    return result;
}

static bool seek(image_source *source, int level, uint32_t *batch)
{
    symmetric_source *s = (symmetric_source *)source;
    if (level < 2) {
        size_t batches = level ? pair_list_batches(s->type) : 1;
        source->failed |= !batches;
        return *batch < batches;
    }
    if (s->levels[level].is_solved)
        return take_work(s, solver_seek(&s->levels[level].solver, *batch == 0));
    const cycle_type *last = &s->pairs->types[s->pairs->type_count - 1];
    return *batch * TRIED_IN_A_BATCH < last->first_element + last->size;
}

/* With x for the last level's image. */
SHUFFLING static bool is_transitive(const symmetric_source *s, permutation x)
{
    const permutation *letters = letters_of(s);
    permutation reached = in_lane(1, 1);
    for (uint32_t before = 0, unmet = 1; unmet != before; unmet = unknown_lanes(reached)) {
        before = unmet;
        for (int g = 0; g < s->plan->rank - 1; g++)
            reached |= then(letters[2 * g], reached);
        reached |= then(x, reached);
        if (unknown_lanes(reached) == unknown_lanes(s->identity))
            return true;
    }
    return false;
}

static size_t keep_least(symmetric_source *s, int level, uint32_t *numbers, size_t count,
                         bool has_repeats)
{
    const symmetric_level *l = &s->levels[level];
    bool is_last = level == s->plan->rank - 1;
    bool checks_shape = level == 1 && l->shape;
    if (!has_repeats && !is_last && !checks_shape)
        return count;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        permutation x = image_at(l, numbers[i])->b[0];
        if ((checks_shape && cycle_shape(x, s->degree) != l->shape) ||
            (is_last && !is_transitive(s, x)))
            continue;
        if (!has_repeats || orbits_keep(orbits_at(s, level), x))
            numbers[kept++] = numbers[i];
    }
    s->source.work += count * (has_repeats ? KEEPING_WORK : 1);
    return kept;
}

static size_t sift(image_source *source, int level, uint32_t batch, const uint32_t **members)
{
    symmetric_source *s = (symmetric_source *)source;
    symmetric_level *l = &s->levels[level];
    uint32_t *numbers =
        scratch_array(&l->numbers, (level < 2 ? PAIRS_IN_A_BATCH : TRIED_IN_A_BATCH) + SIEVE_SLACK,
                      sizeof *numbers);
    *members = NULL;
    s->source.failed |= !numbers;
    if (!numbers || level == 0)
        return numbers ? list_types(s, numbers) : 0;
    pair_batch b = level == 1 ? pair_list_get(s->list, s->type, batch) : (pair_batch){0};
    size_t count = 0;
    if (!l->is_solved || !list_solutions(&count, s, level, numbers)) {
        if (l->is_solved)
            find_class(s, level);
        count = level == 1 ? list_pairs(s, &b, numbers) : list_elements(s, level, batch, numbers);
        count = sieve_sift(&s->sieve, level, &l->images, numbers, count, &source->work);
    }
    take_work(s, true);
    return keep_least(s, level, numbers, count, level > 1 || b.has_repeats);
}

static bool choose(image_source *source, int level, uint32_t member)
{
    symmetric_source *s = (symmetric_source *)source;
    symmetric_level *l = &s->levels[level];
    uint32_t number = ((const uint32_t *)(const void *)l->numbers.data)[member];
    s->type = level ? s->type : &s->pairs->types[number];
    const invertible *x = level ? image_at(l, number) : &s->type->a;
    memcpy(letters_of(s) + 2 * level, x, sizeof *x);
    sieve_forget(&s->sieve, level + 1);
    s->refined = level < s->refined ? level + !level : s->refined;
    if (++level == s->plan->rank)
        return level > 1 || s->type->length[1] == s->degree;
    if (level > 1 && !take_work(s, equations_open(&s->equations, level)))
        return false;
    if (!l[1].is_solved) {
        find_class(s, level);
        return true;
    }
    return take_work(s, solver_start(&l[1].solver));
}

/* How many permutations a level would try, about. */
static double candidates_at(const symmetric_source *s, const plan_level *p, image_group in)
{
    double share = p->kin >= 0 || (p->power && p->power <= 4) ? 1.0 / s->degree
                   : p->has_sign || s->is_even                ? 0.5
                                                              : 1;
    return in.order * share;
}

/* False when memory runs out. */
static bool prepare_level(symmetric_source *s, int level)
{
    const plan_level *p = &s->plan->levels[level];
    image_group in = image_group_symmetric(s->degree);
    size_t first = 0;
    while (first < p->count && p->equations[first].count == p->equations[first].length)
        first++;
    size_t occurrences = first < p->count ? p->equations[first].count : 0;
    double trying = generator_trying_cost(in, occurrences, candidates_at(s, p, in));
    bool is_one_batch = s->degree <= SOLVER_OPEN_ENTRIES;
    symmetric_level *l = &s->levels[level];
    l->is_solved = s->degree > MOST_WRITTEN_DEGREE ||
                   (occurrences && generator_solving_cost(in, occurrences) < trying);
    l->patience = is_one_batch ? (uint64_t)trying : UINT64_MAX;
    l->solver.equations = &s->equations;
    l->solver.level = level;
    return (l->is_solved && !is_one_batch) || pair_list_elements(s->list, s->degree);
}

image_source *symmetric_source_start(symmetric_source *s, const image_plan *plan, pair_list *list,
                                     int degree, bool is_even)
{
    static const source_moves moves = {seek, sift, choose};
    static const int32_t points[PAIRS_MAX_DEGREE] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
    s->source = (image_source){&moves, plan->rank};
    s->plan = plan;
    s->list = list;
    s->degree = degree;
    s->is_even = is_even;
    s->identity = identity(degree);
    s->refined = 1;
    if (!s->levels) {
        s->levels = calloc((size_t)plan->rank, sizeof *s->levels);
        s->scratch = malloc(2 * plan->generators.images->count * sizeof *s->scratch);
    }
    /* Point 0 and those past the degree go to 0. */
    point_set all = {PERMUTATION_LANES, PERMUTATION_LANES, &s->identity, points,
                     degree - 1,        EXPONENT};
    if (!s->levels || !s->scratch || !(s->pairs = pair_list_open(list, degree)) ||
        !sieve_start(&s->sieve, plan, all) ||
        !equations_start(&s->equations, plan, letters_of(s), degree))
        return NULL;
    for (int level = 2; level < plan->rank; level++)
        if (!prepare_level(s, level))
            return NULL;
    find_class(s, 0);
    return &s->source;
}

void symmetric_source_clear(symmetric_source *s)
{
    for (int level = 0; s->levels && level < s->plan->rank; level++) {
        buffer_clear(&s->levels[level].numbers);
        buffer_clear(&s->levels[level].solver.solutions);
    }
    free(s->levels);
    free(s->scratch);
    sieve_clear(&s->sieve);
    equations_clear(&s->equations);
}

uint32_t symmetric_source_conjugates(symmetric_source *s)
{
    int last = s->plan->rank - 1;
    int symmetries = last ? orbits_keep(orbits_at(s, last), letters_of(s)[2 * last]) : s->degree;
    return (uint32_t)(s->degree / symmetries);
}

uint32_t symmetric_source_table(symmetric_source *s, table *t)
{
    return representative_find(t, s->scratch, letters_of(s), s->degree, s->plan->generators.images);
}
