#include "core/search/images/image_tree.h"

#include <stdlib.h>

/* Below a stage, a batch is at an even depth and a member at an odd one. */
enum { AT_ROOT, AT_STAGE };

static inline int level_at(int depth)
{
    return depth / 2 - 1;
}

static inline bool arrive(image_tree *t, int depth, uint32_t digit)
{
    t->digits[depth - 1] = digit;
    t->tree.depth = depth;
    t->tree.nodes++;
    t->tree.work++;
    return true;
}

/* Each goes to the first living node at its depth that comes after those tried. */

static bool next_stage(image_tree *t, uint32_t stage)
{
    return stage < t->end_stage && arrive(t, AT_STAGE, stage);
}

static inline bool next_batch(image_tree *t, int depth, uint32_t batch)
{
    return t->source->moves->seek(t->source, level_at(depth), &batch) && arrive(t, depth, batch);
}

static inline bool next_member(image_tree *t, int depth)
{
    sifted_batch *b = &t->batches[level_at(depth)];
    while (b->next < b->count) {
        uint32_t member = b->members ? b->members[b->next] : (uint32_t)b->next;
        b->next++;
        if (t->source->moves->choose(t->source, level_at(depth), member))
            return arrive(t, depth, member);
    }
    return false;
}

/* Takes over the source's work and failure. */
static inline bool settle(image_tree *t, bool found)
{
    if (!t->source)
        return found;
    t->tree.work += t->source->work;
    t->source->work = 0;
    if (t->source->failed && t->results->status == STALLINGS_OK)
        t->results->status = error_no_memory(&t->results->error);
    return found;
}

static inline bool is_complete(const image_tree *t)
{
    return t->tree.depth > AT_STAGE && t->tree.depth == AT_STAGE + 2 * t->source->levels;
}

/* These two, for sweeping, leave the position out of date. */
static inline bool step_down(tree *head)
{
    image_tree *t = (image_tree *)head;
    int depth = head->depth;
    if (depth == AT_ROOT)
        return next_stage(t, t->first_stage);
    if (is_complete(t) || t->results->status != STALLINGS_OK ||
        (depth == AT_STAGE && !(t->source = t->open_stage(t, t->digits[0]))))
        return false;
    if (depth % 2)
        return settle(t, next_batch(t, depth + 1, 0));
    sifted_batch *b = &t->batches[level_at(depth)];
    b->count =
        t->source->moves->sift(t->source, level_at(depth), t->digits[depth - 1], &b->members);
    b->next = 0;
    return settle(t, next_member(t, depth + 1));
}

static inline bool step_across(tree *head)
{
    image_tree *t = (image_tree *)head;
    int depth = head->depth;
    bool found = depth == AT_STAGE ? next_stage(t, t->digits[0] + 1)
                 : depth % 2       ? settle(t, next_member(t, depth))
                                   : settle(t, next_batch(t, depth, t->digits[depth - 1] + 1));
    head->depth -= !found;
    return found;
}

static bool locate(tree *head, bool result)
{
    image_tree *t = (image_tree *)head;
    for (int i = 0; i < head->depth; i++)
        t->position[i] = htobe32(t->digits[i]);
    head->position.size = (size_t)head->depth * sizeof *t->position;
    return result;
}

static bool root(tree *t)
{
    t->depth = AT_ROOT;
    return locate(t, true);
}

static bool down(tree *t)
{
    return locate(t, step_down(t));
}

static bool across(tree *t)
{
    return locate(t, step_across(t));
}

static void up(tree *t)
{
    t->depth--;
    locate(t, true);
}

static inline void visit(tree *head)
{
    image_tree *t = (image_tree *)head;
    if (is_complete(t))
        t->keep(t);
}

static inline bool no_shortcut(tree *t)
{
    (void)t;
    return false;
}

static bool sweep(tree *t, uint64_t until)
{
    return locate(t, tree_sweep(t, until, step_down, step_across, visit, no_shortcut));
}

/* A tree that is not sampled is dealt by the batches of its second level, if it has one. */
static size_t dealt_digits(const tree *head)
{
    const image_tree *t = (const image_tree *)head;
    if (!head->is_lopsided)
        return (size_t)head->census.spec.shard_depth;
    return head->depth > AT_STAGE && t->source->levels == 1 ? 2 : 4;
}

bool image_tree_init(image_tree *t, const census_spec *spec, index_results *results, int levels,
                     void (*close)(census *c))
{
    static const tree_moves moves = {root, down, across, up, visit, sweep, dealt_digits};
    size_t depths = AT_STAGE + 2 * (size_t)levels;
    t->tree = (tree){.census = {*spec, tree_plan, tree_run, close},
                     .moves = &moves,
                     .digit_size = sizeof *t->position};
    t->results = results;
    results->spec = &t->tree.census.spec;
    t->digits = malloc(2 * depths * sizeof *t->digits);
    t->batches = malloc((size_t)levels * sizeof *t->batches);
    if (!t->digits || !t->batches)
        return false;
    t->position = t->digits + depths;
    t->tree.position.data = (const char *)t->position;
    return true;
}

void image_tree_clear(image_tree *t)
{
    free(t->digits);
    free(t->batches);
}
