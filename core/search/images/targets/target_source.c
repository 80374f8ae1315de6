#include "core/search/images/targets/target_source.h"

#include "core/base/scratch.h"
#include "core/search/images/targets/look_up.h"

#include <stdlib.h>

enum {
    /* A solution costs as much as trying so many elements. */
    TRIALS_TO_A_SOLUTION = 48,
    FEW_TO_TRY = 400, /* are tried sooner than looked up */
    /* Past this order, the classes are not found for the sake of such a share of the elements. */
    SMALL_ORDER = 20000,
    FEW_FOR_CLASSES = 50,
    SOLVING_WORK = 6,
    LEADER_WORK = 10
};

struct target_level {
    element_list candidates; /* with NULL items, all the elements */
    bool are_leaders, uses_classes;
    int64_t class; /* that its image must lie in, or -1 */
    const fixer *fixer;

    fixer own_fixer;
    buffer solutions, members;
};

element target_source_evaluate(const target_source *s, const letter *word, size_t length)
{
    const numbering *n = &s->target->target->elements;
    point base[NUMBERING_MAX_LEVELS];
    for (int k = 0; k < n->length; k++)
        base[k] = (point)sieve_trace(&s->sieve, word, length, (size_t)n->base[k]);
    return numbering_of_base(n, base);
}

/* ---- Candidates ---- */

static void offer(target_level *l, element_list list)
{
    static const element none[1];
    if (list.count < l->candidates.count)
        l->candidates = (element_list){list.count ? list.items : none, list.count};
}

/* The equation has one term or two. */
static bool offer_solutions(target_source *s, target_level *l, const equation *q)
{
    segment first = s->plan->segments[q->terms[0].segment];
    element f = target_source_evaluate(s, first.word, first.length);
    if (q->count == 1) {
        f = q->terms[0].inverse ? f : numbering_inverse(&s->target->target->elements, f);
        buffer_reset(&l->solutions);
        buffer_push(&l->solutions, &f, sizeof f);
    } else {
        segment second = s->plan->segments[q->terms[1].segment];
        short_equation own = {f,
                              target_source_evaluate(s, second.word, second.length),
                              {q->terms[0].inverse, q->terms[1].inverse}};
        look_up_outcome outcome = look_up_solutions(&l->solutions, s->target, own,
                                                    l->candidates.count / TRIALS_TO_A_SOLUTION);
        if (outcome != LOOK_UP_DONE)
            return outcome == LOOK_UP_TOO_MANY;
    }
    s->source.work += SOLVING_WORK * (1 + elements_in(&l->solutions).count) + q->length / 4;
    offer(l, elements_in(&l->solutions));
    return !l->solutions.failed;
}

static bool open_second(target_source *s)
{
    target_level *l = &s->levels[1];
    first_image *first = s->first =
        listed_target_first(s->target, s->images[0], !s->plan->levels[1].count);
    if (!first)
        return false;
    l->fixer = &first->fixer;
    l->are_leaders =
        first->seconds.size && elements_in(&first->seconds).count < 8 * l->candidates.count;
    l->candidates = l->are_leaders ? elements_in(&first->seconds) : l->candidates;
    return true;
}

static bool open_later(target_source *s, int level)
{
    const plan_level *p = &s->plan->levels[level];
    target_level *l = &s->levels[level];
    if (l->class >= 0)
        offer(l, listed_target_class(s->target, (uint32_t)l->class));
    for (size_t i = 0; i < p->count && p->equations[i].count <= 2; i++) {
        const equation *q = &p->equations[i];
        size_t before = l->candidates.count;
        if (q->length == q->count || (q->count == 2 && (!l->uses_classes || before <= FEW_TO_TRY)))
            continue;
        if ((q->count == 2 && !listed_target_classify(s->target)) || !offer_solutions(s, l, q))
            return false;
        if (l->candidates.count < before)
            break;
    }
    return true;
}

static bool open_level(target_source *s, int level)
{
    const plan_level *p = &s->plan->levels[level];
    target_level *l = &s->levels[level];
    size_t order = s->target->target->elements.order;
    l->candidates =
        p->power ? listed_target_roots(s->target, p->power, false) : (element_list){NULL, order};
    l->are_leaders = false;
    l->class = -1;
    /* With two generators the relators will do as well. */
    l->uses_classes =
        s->plan->rank > 2 && (order < SMALL_ORDER || l->candidates.count * FEW_FOR_CLASSES > order);
    bool has_class = p->kin >= 0 && l->uses_classes;
    if (!l->candidates.count || (has_class && !listed_target_classify(s->target)))
        return false;
    if (has_class)
        l->class = s->target->classes.of[target_source_evaluate(s, &(letter){(letter)p->kin}, 1)];
    return level == 1 ? open_second(s) : open_later(s, level);
}

/* ---- The moves ---- */

static bool seek(image_source *source, int level, uint32_t *batch)
{
    element_list all = ((target_source *)source)->levels[level].candidates;
    if (!all.items)
        return *batch * TARGET_BATCH < all.count;
    size_t first = element_list_seek(all, *batch * TARGET_BATCH);
    *batch = first < all.count ? all.items[first] / TARGET_BATCH : *batch;
    return first < all.count;
}

static const fixer *fixer_at(target_source *s, int level)
{
    for (; s->fixed < level; s->fixed++) {
        target_level *l = &s->levels[s->fixed];
        l[1].fixer = l->fixer->order == 1 ? l->fixer : &l[1].own_fixer;
        if (l->fixer->order == 1)
            continue;
        s->source.failed |= !fixer_fix(&l[1].own_fixer, l->fixer, s->target->target,
                                       s->images[s->fixed], &s->target->memory);
        if (s->source.failed)
            return NULL;
        s->source.work += LEADER_WORK * l->fixer->order / l[1].fixer->order;
    }
    return s->levels[level].fixer;
}

static size_t keep_leaders(target_source *s, int level, element *members, size_t count)
{
    const fixer *f = fixer_at(s, level);
    if (!f || f->order == 1)
        return f ? count : 0;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        bool is_leader = false;
        s->source.failed |=
            !fixer_is_leader(&is_leader, f, s->target->target, members[i], &s->target->memory);
        members[kept] = members[i];
        kept += is_leader;
    }
    s->source.work += LEADER_WORK * count;
    return kept;
}

static size_t keep_classes(const target_source *s, int level, element *members, size_t count)
{
    const uint8_t *outer = s->target->target->outer;
    int64_t class = s->levels[level].class;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        element e = members[kept] = members[i];
        kept += (!outer || s->outer_classes[level] >> outer[e] & 1) &&
                (class < 0 || s->target->classes.of[e] == class);
    }
    return kept;
}

static size_t sift(image_source *source, int level, uint32_t batch, const uint32_t **sifted)
{
    target_source *s = (target_source *)source;
    target_level *l = &s->levels[level];
    element_list all = l->candidates;
    size_t first = (size_t)batch * TARGET_BATCH;
    size_t end = first + TARGET_BATCH < all.count ? first + TARGET_BATCH : all.count;
    if (all.items) {
        end = element_list_seek(all, (element)first + TARGET_BATCH);
        first = element_list_seek(all, (element)first);
    }
    size_t count = end - first;
    if (level == 1)
        s->first->tried += count;
    element *members = scratch_array(&l->members, count + SIEVE_SLACK, sizeof *members);
    source->failed |= !members;
    if (!(*sifted = members))
        return 0;
    if (all.items)
        memcpy(members, all.items + first, count * sizeof *members);
    for (size_t i = 0; !all.items && i < count; i++)
        members[i] = (element)(first + i);
    if (s->target->target->outer || l->class >= 0)
        count = keep_classes(s, level, members, count);
    count = sieve_sift(&s->sieve, level, &s->target->permutations, members, count, &source->work);
    return l->are_leaders || !count ? count : keep_leaders(s, level, members, count);
}

void target_source_set(target_source *s, int level, element image)
{
    s->images[level] = image;
    sieve_choose(&s->sieve, level, &s->target->permutations, image);
    s->fixed = level < s->fixed ? level + !level : s->fixed;
    s->source.work += 1 + s->target->points.degree / 16;
}

static bool choose(image_source *source, int level, uint32_t member)
{
    target_source *s = (target_source *)source;
    target_source_set(s, level, member);
    if (++level == s->plan->rank)
        return true;
    if (s->plan->rank == 2 && member == 0 && s->target->is_nonabelian)
        return false;
    source->failed |= !open_level(s, level);
    return !source->failed && s->levels[level].candidates.count;
}

static void clear_levels(target_source *s)
{
    for (target_level *l = s->levels; l && l < s->levels + s->room; l++) {
        fixer_clear(&l->own_fixer);
        buffer_clear(&l->solutions);
        buffer_clear(&l->members);
    }
    free(s->levels);
    free(s->images);
}

image_source *target_source_start(target_source *s, const image_plan *plan, listed_target *t)
{
    static const source_moves moves = {seek, sift, choose};
    if (s->room < plan->rank) {
        clear_levels(s);
        s->levels = calloc((size_t)plan->rank, sizeof *s->levels);
        s->images = malloc(2 * (size_t)plan->rank * sizeof *s->images);
        s->room = s->levels && s->images ? plan->rank : 0;
    }
    if (!s->room || !sieve_start(&s->sieve, plan, t->points))
        return NULL;
    s->source = (image_source){&moves, plan->rank};
    s->plan = plan;
    s->target = t;
    s->fixed = 1;
    s->outer_classes = s->images + plan->rank;
    for (int level = 0; level < plan->rank; level++)
        s->outer_classes[level] = UINT32_MAX;
    s->levels->candidates = listed_target_roots(t, plan->levels->power, true);
    s->levels->are_leaders = true;
    s->levels->class = -1;
    return s->levels->candidates.count ? &s->source : NULL;
}

void target_source_clear(target_source *s)
{
    clear_levels(s);
    sieve_clear(&s->sieve);
    *s = (target_source){0};
}
