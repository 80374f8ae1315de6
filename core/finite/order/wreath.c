/* Imprimitive groups whose base is too long for a chain. G has m blocks of k points, L is the group
 * that a block's stabilizer makes on it, and K is the kernel of the action on the blocks. Three
 * cases are proved from the cycles of random elements.
 *
 * - L holds A_k, with socle T, and k > 2, and no two blocks have the same centralizer of T in K.
 *   Then commutators in K give T on one block alone, so G holds T^m. The quotient acts on the
 *   blocks' orientations, or for k = 4 on their three pairings.
 * - L has prime order, the blocks are permuted as a giant, and K is not constant across them. Then
 *   K holds every shift whose sum is 0, since the giant has no smaller such submodule.
 * - The blocks are permuted as a giant, and are crossed by a system of k < m others. Then G lies in
 *   a direct product whose second factor has no section A_m, so it holds A_m as a factor. */
#include "core/finite/order/blocks.h"
#include "core/finite/order/forest.h"

#include <stdlib.h>
#include <string.h>

enum { MIXING_STEPS = 60, FEW_TRIES = 48, MOST_TRIES = 480 };

typedef struct {
    const permutation_group *g;
    element_source source;
    block_system b, crossing;
    point *room;   /* four times the degree */
    point *images; /* of a smaller action; as many as g has */
    buffer scratch;
    mpz_t part;
    watch *watch;
} analysis;

static const point *generator(const analysis *s, size_t i)
{
    return s->g->images + i * s->g->degree;
}

/* Multiplies by the order of the action in s->images, which is faithful on the orbit of 0. */
static stallings_status times_action(mpz_t order, analysis *s, size_t degree)
{
    point *orbit = s->room;
    point *number = memset(s->room + degree, -1, degree * sizeof *number);
    point *images = s->room + 2 * degree;
    size_t size = 1;
    orbit[0] = number[0] = 0;
    for (size_t k = 0; k < size; k++)
        for (point *image = s->images; image < s->images + s->g->count * degree; image += degree)
            if (number[image[orbit[k]]] < 0) {
                orbit[size] = image[orbit[k]];
                number[orbit[size]] = (point)size;
                size++;
            }
    for (size_t i = 0; i < s->g->count; i++) {
        for (size_t k = 0; k < size; k++)
            images[k] = number[s->images[i * degree + (size_t)orbit[k]]];
        memcpy(s->images + i * size, images, size * sizeof *images);
    }
    permutation_group smaller = {size, s->g->count, s->images};
    stallings_status status = order_of_transitive(s->part, &smaller, &s->scratch, s->watch);
    mpz_mul(order, order, s->part);
    return status;
}

static bool top_is_odd(analysis *s, size_t i)
{
    blocks_permute(s->room, &s->b, generator(s, i));
    return elements_is_odd(s->room + s->b.count, s->room, s->b.count);
}

/* The order of the group on the blocks if it is seen to be a giant, and otherwise 0. */
static bool giant_top(mpz_t order, analysis *s)
{
    for (size_t i = 0; i < s->g->count; i++)
        blocks_permute(s->images + i * s->b.count, &s->b, generator(s, i));
    permutation_group top = {s->b.count, s->g->count, s->images};
    return order_of_giant(order, &top, MOST_TRIES, &s->scratch);
}

static int valuation(point n, point prime)
{
    int times = 0;
    for (; n % prime == 0; n /= prime)
        times++;
    return times;
}

typedef struct {
    bool primitive, giant_if_primitive;
} local_facts;

/* The power of an element that first returns block 0 to itself is an element of L. */
static void learn(local_facts *facts, const block_system *b, const point *length, point top_length)
{
    size_t in_threes = 0;
    for (size_t k = 0; k < b->size; k++) {
        size_t local = (size_t)(length[b->members[k]] / top_length);
        in_threes += local % 3 == 0;
        facts->primitive |= elements_show_primitive(local, b->size);
        facts->giant_if_primitive |= elements_show_giant(local, b->size);
    }
    facts->giant_if_primitive |= in_threes == 3;
}

/* The least power of an element that lies in K has an order on each block. Colours take in that
 * order's valuation at a prime, and each other's colours along the element, so that blocks which K
 * cannot tell apart keep equal colours. Returns how many have block 0's. */
static size_t recolour(uint32_t *colour, local_facts *facts, analysis *s, point prime)
{
    const block_system *b = &s->b;
    const point *element = elements_next(&s->source);
    point *length = s->source.spare;
    point *top = s->room;
    point *top_length = top + b->count;
    uint32_t *old = memcpy(top_length + b->count, colour, b->count * sizeof *colour);
    elements_cycles(length, element, s->g->degree);
    blocks_permute(top, b, element);
    elements_cycles(top_length, top, b->count);
    learn(facts, b, length, top_length[0]);
    int power = 0;
    for (size_t i = 0; i < b->count; i++)
        power = valuation(top_length[i], prime) > power ? valuation(top_length[i], prime) : power;
    size_t alike = 0;
    for (size_t i = 0; i < b->count; i++) {
        int most = power;
        for (const point *v = b->members + i * b->size; v < b->members + (i + 1) * b->size; v++)
            most = valuation(length[*v], prime) > most ? valuation(length[*v], prime) : most;
        colour[i] = (uint32_t)rng_mix((uint64_t)old[i] << 32 | old[top[i]], (uint64_t)most);
        alike += colour[i] == colour[0];
    }
    return alike;
}

/* Whether K is seen to tell all the blocks apart, and if need be L to hold A_k. */
static bool blocks_differ(analysis *s, point prime, bool need_giant)
{
    uint32_t *colour = memset(s->room + 3 * s->b.count, 0, s->b.count * sizeof *colour);
    local_facts facts = {!need_giant, !need_giant};
    size_t alike = s->b.count;
    for (int i = 0; i < (alike < s->b.count ? MOST_TRIES : FEW_TRIES); i++) {
        alike = recolour(colour, &facts, s, prime);
        if (alike == 1 && facts.primitive && facts.giant_if_primitive)
            return true;
    }
    return false;
}

static stallings_status giant_blocks(mpz_t order, analysis *s)
{
    const block_system *b = &s->b;
    if (b->size == 2 || !blocks_differ(s, b->size == 4 ? 3 : 2, true))
        return STALLINGS_OK;
    size_t fibre = b->size == 4 ? 3 : 2;
    point *local = s->room;
    point *out = s->images;
    for (size_t i = 0; i < s->g->count; i++) {
        for (const point *v = b->members; v < b->members + s->g->degree; v += b->size) {
            for (size_t k = 0; k < b->size; k++)
                local[k] = b->place[generator(s, i)[v[k]]];
            point first = b->block[generator(s, i)[*v]] * (point)fibre;
            bool odd = elements_is_odd(local + b->size, local, b->size);
            for (point f = 0; (size_t)f < fibre; f++)
                *out++ = first + (fibre == 3 ? (local[0] ^ local[f + 1]) - 1 : f ^ odd);
        }
    }
    mpz_fac_ui(order, b->size);
    mpz_divexact_ui(order, order, b->size == 4 ? 6 : 2);
    mpz_pow_ui(order, order, b->count);
    return times_action(order, s, fibre * b->count);
}

/* Whether L has prime order. If so a symmetry turns each block, and `turn` counts the steps along
 * it from the block's first point. */
static bool find_turns(point *turn, analysis *s)
{
    const block_system *b = &s->b;
    size_t n = s->g->degree;
    point *next = memset(s->room, -1, n * sizeof *next);
    point *met = s->room + n;
    if (!elements_show_primitive(b->size, b->size))
        return false;
    next[met[0] = 0] = b->members[1];
    for (size_t k = 0, count = 1; k < count; k++) {
        for (size_t i = 0; i < s->g->count; i++) {
            const point *image = generator(s, i);
            point v = image[met[k]];
            if (next[v] < 0)
                next[met[count++] = v] = image[next[met[k]]];
            else if (next[v] != image[next[met[k]]])
                return false;
        }
    }
    for (size_t i = 0; i < b->count; i++)
        for (point v = b->members[i * b->size], k = 0; (size_t)k < b->size; v = next[v])
            turn[v] = k++;
    return true;
}

/* The sum of an element's shifts is a homomorphism. K has shifts of every sum unless that factors
 * through the giant, whose only such map is the sign. */
static stallings_status cyclic_blocks(mpz_t order, analysis *s, const point *turn)
{
    const block_system *b = &s->b;
    bool trivial = true;
    bool sign = b->size == 2;
    for (size_t i = 0; i < s->g->count; i++) {
        uint64_t sum = 0;
        for (size_t k = 0; k < b->count; k++)
            sum += (uint64_t)turn[generator(s, i)[b->members[k * b->size]]];
        trivial = trivial && sum % b->size == 0;
        sign = sign && sum % 2 == top_is_odd(s, i);
    }
    if (!blocks_differ(s, (point)b->size, false))
        return STALLINGS_OK;
    if (!giant_top(order, s))
        return STALLINGS_NO_MEMORY;
    mpz_ui_pow_ui(s->part, b->size, b->count - (trivial || sign));
    mpz_mul(order, order, s->part);
    return STALLINGS_OK;
}

static bool is_crossed(const analysis *s)
{
    bool crossed = s->crossing.count == s->b.size && s->b.size < s->b.count;
    for (size_t k = 1; crossed && k < s->b.size; k++)
        crossed = s->crossing.block[s->b.members[k]] != 0;
    return crossed;
}

/* The quotient by A_m acts on the crossing blocks and the giant's sign. */
static stallings_status crossed_blocks(mpz_t order, analysis *s)
{
    if (!giant_top(order, s))
        return STALLINGS_NO_MEMORY;
    if (!mpz_sgn(order))
        return STALLINGS_OK;
    size_t count = s->crossing.count;
    for (size_t i = 0; i < s->g->count; i++) {
        bool odd = top_is_odd(s, i);
        blocks_permute(s->room, &s->crossing, generator(s, i));
        for (size_t k = 0; k < 2 * count; k++)
            s->images[i * 2 * count + k] = 2 * s->room[k / 2] + (k % 2 != odd);
    }
    mpz_fac_ui(order, s->b.count);
    mpz_tdiv_q_2exp(order, order, 1);
    return times_action(order, s, 2 * count);
}

static stallings_status analyse(mpz_t order, analysis *s)
{
    for (size_t i = 0; i < MIXING_STEPS + 4 * s->g->count; i++)
        elements_next(&s->source);
    if (!blocks_find(&s->b, &s->crossing, s->g, &s->source))
        return STALLINGS_NO_MEMORY;
    if (!s->b.count)
        return STALLINGS_OK;
    if (is_crossed(s))
        return crossed_blocks(order, s);
    point *turn = s->room + 2 * s->g->degree;
    return find_turns(turn, s) ? cyclic_blocks(order, s, turn) : giant_blocks(order, s);
}

stallings_status order_by_blocks(mpz_t order, const permutation_group *g, watch *w)
{
    analysis s = {g, .room = calloc((4 + g->count) * g->degree, sizeof(point)), .watch = w};
    buffer memory = {0};
    stallings_status status = STALLINGS_NO_MEMORY;
    mpz_set_ui(order, 0);
    mpz_init(s.part);
    if (s.room && elements_start(&s.source, g, &memory)) {
        s.images = s.room + 4 * g->degree;
        status = analyse(order, &s);
    }
    mpz_clear(s.part);
    blocks_clear(&s.b);
    blocks_clear(&s.crossing);
    buffer_clear(&s.scratch);
    buffer_clear(&memory);
    free(s.room);
    return status;
}
