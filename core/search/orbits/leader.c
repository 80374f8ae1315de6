/* The members of a walk are actions up to renumbering. A kernel that is given by a small action may
 * have several such, which differ by automorphisms of the quotient. The moves are transitive on
 * them, so every kernel of the orbit has as many as the first, and only that number is needed. */
#include "core/search/orbits/leader.h"

#include "core/base/machine.h"
#include "core/subgroup/fold/folding.h"

#include <inttypes.h>

enum {
    BYTES_TAKEN_FOR_GRANTED = 1 << 24,
    BYTES_BESIDE_A_KEY = 20,
    WORK_BETWEEN_ASKS = 1 << 20,
    /* A small action that is not transitive can have a great many members to a kernel. */
    MOST_MADE_REGULAR = 1 << 16
};

typedef struct {
    orbit_walk *w;
    const automorphism_list *moves;
    int64_t order;
    bool is_small;   /* the members are small actions that stand for kernels */
    buffer *targets; /* if not NULL, gets each move's from each member, and the walk never stops */
    bool is_beaten;
    uint32_t witness;  /* the known one that beat it, or HASH_NONE */
    size_t next_look;  /* at memory, when the members take so many bytes */
    uint64_t next_ask; /* of the watch, when the work gets here */
    stallings_error *error;
} walker;

static coset_action action_in(const table_mover *m, const int32_t *to)
{
    return (coset_action){(int)(m->letters / 2), (int32_t)m->degree, to};
}

/* A key is the generators' entries without their inverses', in bytes if they fit. */
static size_t entry_size(const table_mover *m)
{
    return m->degree <= UINT8_MAX + 1 ? 1 : sizeof(int32_t);
}

static void pack(void *restrict key, const table_mover *m)
{
    const int32_t *to = m->least;
    size_t count = m->degree * m->letters / 2;
    if (entry_size(m) == 1)
        for (size_t i = 0; i < count; i++)
            ((uint8_t *)key)[i] = (uint8_t)to[2 * i];
    else
        for (size_t i = 0; i < count; i++)
            ((int32_t *)key)[i] = to[2 * i];
}

static void unpack(orbit_walk *w, uint32_t member)
{
    const void *key = key_set_at(&w->members, member).data;
    int32_t *restrict to = w->mover.from;
    size_t letters = w->mover.letters;
    bool is_narrow = entry_size(&w->mover) == 1;
    for (size_t v = 0, i = 0; v < w->mover.degree; v++) {
        for (size_t x = 0; x < letters; x += 2, i++) {
            int32_t u = to[2 * i] =
                is_narrow ? ((const uint8_t *)key)[i] : ((const int32_t *)key)[i];
            to[(size_t)u * letters + x + 1] = (int32_t)v;
        }
    }
}

static stallings_status too_large(const walker *k)
{
    return error_set(k->error, STALLINGS_LIMIT,
                     "an orbit at index %" PRId64 " is too large for memory: it has over %" PRIu32
                     " members",
                     k->order ? k->order : (int64_t)k->w->mover.degree, k->w->members.table.count);
}

/* The number of the mover's least table, or HASH_NONE. Other workers may be growing too. */
static uint32_t enlist(walker *k)
{
    orbit_walk *w = k->w;
    size_t bytes = (w->members.key_size + BYTES_BESIDE_A_KEY) * w->members.table.count;
    if (bytes >= k->next_look) {
        k->next_look = bytes + bytes / 4;
        if (machine_memory() / 2 < bytes)
            return HASH_NONE;
    }
    pack(w->key.data, &w->mover);
    return key_set_add(&w->members, w->key.data, w->members.key_size);
}

static stallings_status refuse_move(const walker *k, int move, const table_word *broken)
{
    enum { MOST_SHOWN = 24 };
    char text[MOST_SHOWN * LETTER_MAX_TEXT + 1];
    char *end = text;
    for (uint32_t i = 0; i < broken->period && i < MOST_SHOWN; i++)
        end = letter_spell(end, broken->steps[i].forth, k->moves->images->ambient_rank);
    *end = '\0';
    char power[16] = "";
    if (broken->period && broken->period < broken->length)
        *decimal_spell(stpcpy(power, ")^"), broken->length / broken->period) = '\0';
    return error_set(k->error, STALLINGS_BAD_INPUT,
                     "automorphism %d breaks the relator %s%s%s%s at index %" PRId64
                     ": it is not one of this group",
                     move + 1, *power ? "(" : "", text, broken->period > MOST_SHOWN ? "..." : "",
                     power, k->order ? k->order : (int64_t)k->w->mover.degree);
}

static int compare_tables(const table_mover *m, const int32_t *to)
{
    for (size_t i = 0; i < m->degree * m->letters; i++)
        if (to[i] != m->first[i])
            return to[i] < m->first[i] ? -1 : 1;
    return 0;
}

/* Of the member that was last enlisted. */
static bool has_lesser_witness(walker *k)
{
    const orbit_walk *w = k->w;
    const table_mover *m = &w->mover;
    uint32_t n =
        k->is_small ? HASH_NONE : witnesses_find(&w->known, w->key.data, w->members.key_size);
    k->is_beaten = n != HASH_NONE && compare_tables(m, witnesses_table(&w->known, n)) < 0;
    k->witness = k->is_beaten ? n : HASH_NONE;
    return k->is_beaten;
}

static stallings_status compare_with_first(int *sign, walker *k, const coset_action *a)
{
    orbit_walk *w = k->w;
    if (!k->is_small) {
        *sign = compare_tables(&w->mover, a->to);
        return STALLINGS_OK;
    }
    regular_rows_start(&w->other, a);
    stallings_status status = regular_rows_compare(sign, &w->other, &w->first, k->order, k->error);
    w->work += w->other.to.size * w->mover.degree / 32;
    return status;
}

/* Looks at a new member, which is the mover's least table. */
static stallings_status meet(walker *k, int move)
{
    orbit_walk *w = k->w;
    const table_word *broken = mover_broken_relator(&w->mover, &k->moves->relators);
    if (broken)
        return refuse_move(k, move, broken);
    if (k->targets || has_lesser_witness(k))
        return STALLINGS_OK;
    coset_action a = action_in(&w->mover, w->mover.least);
    int sign = 0;
    stallings_status status = compare_with_first(&sign, k, &a);
    buffer_push(&w->signs, &(int8_t){(int8_t)sign}, 1);
    k->is_beaten = sign < 0;
    if (!status && sign < 0 && w->admits)
        status = w->admits(&k->is_beaten, w->context, &a, k->error);
    return !status && w->signs.failed ? too_large(k) : status;
}

static stallings_status spend(walker *k)
{
    orbit_walk *w = k->w;
    w->work += 1 + w->mover.degree * w->mover.letters / 4;
    if (w->work < k->next_ask)
        return STALLINGS_OK;
    k->next_ask = w->work + WORK_BETWEEN_ASKS;
    return watch_ask(w->watch, "an orbit", -1, k->error);
}

/* Breadth first. The moves permute a finite set, so their inverses would reach nothing more. */
static stallings_status walk(walker *k)
{
    orbit_walk *w = k->w;
    for (uint32_t member = 0; member < w->members.table.count; member++) {
        unpack(w, member);
        for (int move = 0; move < k->moves->count; move++) {
            mover_move(&w->mover, k->moves, move);
            uint32_t count = w->members.table.count;
            uint32_t target = enlist(k);
            stallings_status status = target == HASH_NONE ? too_large(k) : spend(k);
            if (!status && target == count)
                status = meet(k, move);
            if (status || k->is_beaten)
                return status;
            if (k->targets)
                buffer_push(k->targets, &target, sizeof target);
            else if (member == 0)
                buffer_push(&w->fixed_by, w->signs.data[target] ? "0," : "1,", 2);
        }
    }
    return STALLINGS_OK;
}

static stallings_status begin(walker *k, const coset_action *a, bool is_least)
{
    orbit_walk *w = k->w;
    table_mover *m = &w->mover;
    k->next_look = BYTES_TAKEN_FOR_GRANTED;
    k->next_ask = w->work + WORK_BETWEEN_ASKS;
    if (buffer_is_huge(&w->members.keys))
        key_set_clear(&w->members);
    key_set_reset(&w->members);
    bool ok = mover_fit(m, a, k->order, is_least);
    if (ok && k->order && m->ends[0] < a->degree && k->order <= MOST_MADE_REGULAR) {
        regular_rows_start(&w->first, a);
        ok = regular_rows_entry(&w->first, (size_t)k->order * m->letters - 1) >= 0 &&
             mover_fit(
                 m, &(coset_action){a->ambient_rank, (int32_t)k->order, (void *)w->first.to.data},
                 k->order, true);
    }
    k->is_small = k->order && !m->is_regular;
    if (k->is_small)
        regular_rows_start(&w->first, &(coset_action){a->ambient_rank, a->degree, m->first});
    w->members.key_size = m->degree * m->letters / 2 * entry_size(m);
    buffer_reset(&w->signs);
    buffer_push(&w->signs, "", 1);
    buffer_reset(&w->fixed_by);
    buffer_push(&w->fixed_by, "[", 1);
    ok = ok && !w->signs.failed && buffer_reserve(&w->key, w->members.key_size) && enlist(k) == 0;
    return ok ? STALLINGS_OK : error_no_memory(k->error);
}

/* The lesser members are known not to be admitted, and the greater have not been asked about. */
static stallings_status count_admitted(walker *k)
{
    orbit_walk *w = k->w;
    coset_action a = action_in(&w->mover, w->mover.from);
    int64_t same = 1;
    int64_t greater = 0;
    stallings_status status = STALLINGS_OK;
    for (uint32_t member = 1; !status && member < w->members.table.count; member++) {
        bool admitted = (int8_t)w->signs.data[member] > 0;
        if (admitted && w->admits) {
            unpack(w, member);
            if (!(status = spend(k)))
                status = w->admits(&admitted, w->context, &a, k->error);
        }
        same += w->signs.data[member] == 0;
        greater += admitted;
    }
    w->size = 1 + greater / same;
    return status;
}

stallings_status orbit_lead(bool *leads, orbit_walk *w, automorphism_list *moves,
                            const coset_action *a, int64_t order, stallings_error *error)
{
    if (moves->walked_by != w || w->known_for != moves)
        witnesses_forget(&w->known);
    moves->walked_by = w;
    w->known_for = moves;
    walker k = {w, moves, order, .error = error};
    *leads = false;
    stallings_status status = begin(&k, a, order == 0);
    if (status || has_lesser_witness(&k) || (status = walk(&k)))
        return status;
    const table_mover *m = &w->mover;
    if (!k.is_small)
        witnesses_learn(&w->known, &w->members, k.witness, k.is_beaten ? m->least : m->first,
                        m->degree * m->letters);
    *leads = !k.is_beaten;
    if (!*leads)
        return STALLINGS_OK;
    w->fixed_by.size -= moves->count && !w->fixed_by.failed;
    buffer_add_text(&w->fixed_by, "]");
    if (w->fixed_by.failed)
        return error_no_memory(error);
    return count_admitted(&k);
}

stallings_status orbit_stabilizer(stallings_subgroup **stabilizer, const automorphism_list *moves,
                                  const stallings_subgroup *h, watch *watcher,
                                  stallings_error *error)
{
    orbit_walk w = {.watch = watcher};
    buffer targets = {0};
    walker k = {&w, moves, h->normal ? h->vertices : 0, .targets = &targets, .error = error};
    coset_action a = action_of(h);
    stallings_status status = begin(&k, &a, false);
    if (!status)
        status = walk(&k);
    if (!status && (targets.failed || targets.size / sizeof(vertex) > STALLINGS_MAX_LETTERS))
        status = too_large(&k);
    vertex size = (vertex)w.members.table.count;
    orbit_walk_clear(&w);
    if (!status) {
        const vertex *target = (const void *)targets.data;
        folding f;
        folding_init(&f, moves->count, (size_t)size);
        for (vertex v = 0; v < size; v++)
            for (int move = 0; move < moves->count; move++)
                folding_add_edge(&f, v, (letter)(2 * move), *target++);
        status = folding_finish(stabilizer, &f, 0, error);
    }
    buffer_clear(&targets);
    return status;
}

void orbit_walk_clear(orbit_walk *w)
{
    buffer_clear(&w->fixed_by);
    buffer_clear(&w->mover.memory);
    key_set_clear(&w->members);
    buffer_clear(&w->key);
    buffer_clear(&w->signs);
    witnesses_forget(&w->known);
    regular_rows_clear(&w->first);
    regular_rows_clear(&w->other);
}
