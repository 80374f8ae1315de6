#include "core/search/images/generator_order.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Up to these, every order is weighed. */
enum { FEW_GENERATORS = 8, FEW_RELATORS = 64 };

image_group image_group_symmetric(int degree)
{
    image_group in = {1, degree};
    for (int n = 2; n <= degree; n++)
        in.order *= n;
    return in;
}

double generator_trying_cost(image_group in, size_t occurrences, double candidates)
{
    return 8 + candidates * (2 + (double)occurrences) * (in.degree ? 0.015 : 0.1);
}

double generator_solving_cost(image_group in, size_t occurrences)
{
    if (!in.degree)
        return occurrences <= 2 ? 20 : INFINITY;
    double nodes = 10;
    for (size_t k = 2; k < occurrences && nodes < in.order; k++)
        nodes *= in.degree / (k < 4 ? 2.5 : 3.5);
    return fmin(nodes, in.order) * (double)occurrences;
}

/* What is known of a generator when its turn comes. */
typedef struct {
    bool has_kin;          /* among the earlier ones */
    size_t power;          /* the least that is a relator, or 0 */
    int closed;            /* other relators */
    size_t fewest, second; /* its occurrences in two of those */
} turn;

static void close_relator(turn *t, size_t occurrences, size_t length)
{
    if (occurrences == length) {
        t->power = t->power && t->power < length ? t->power : length;
        return;
    }
    bool is_fewest = !t->closed || occurrences < t->fewest;
    if (is_fewest || t->closed == 1 || occurrences < t->second)
        t->second = is_fewest ? t->fewest : occurrences;
    t->fewest = is_fewest ? occurrences : t->fewest;
    t->closed++;
}

/* A search as far as some level. */
typedef struct {
    double cost, nodes;
} forecast;

/* Images that generate little satisfy far more than their share of relators, so a relator is not
 * taken to divide the nodes by the whole order. */
static forecast take_turn(forecast f, const turn *t, int level, image_group in)
{
    double root = sqrt(in.order);
    double share = t->has_kin ? 1.0 / (in.degree ? in.degree : 20) : 1;
    if (t->power)
        share = fmin(share, t->power <= 2 ? 2 / root : t->power == 3 ? 1 / sqrt(root) : 0.5);
    if (level == 0)
        return (forecast){1, t->power ? share : 1};
    double children = in.order * share;
    double cost = generator_trying_cost(in, t->fewest, level == 1 ? in.order : children);
    if (level > 1 && t->closed) {
        double solving = generator_solving_cost(in, t->fewest) * (1 + 0.02 * (double)t->second);
        cost = in.degree > MOST_WRITTEN_DEGREE ? solving : fmin(cost, solving);
    }
    for (int i = 0; i < t->closed; i++)
        children = fmin(children, i ? fmax(children / 4, 0.5) : level == 1 ? 2 * root : 3);
    return (forecast){f.cost + f.nodes * (cost + 2 * children), f.nodes * children};
}

typedef struct {
    uint32_t generators;
    size_t length, occurrences[FEW_GENERATORS];
} summary;

static turn turn_after(uint32_t earlier, int g, const summary *all, size_t count, const letter *kin)
{
    turn t = {0};
    for (uint32_t rest = earlier; rest; rest &= rest - 1)
        t.has_kin |= kin[__builtin_ctz(rest)] / 2 == kin[g] / 2;
    for (const summary *s = all; s < all + count; s++)
        if ((s->generators & ~earlier) == 1U << g)
            close_relator(&t, s->occurrences[g], s->length);
    return t;
}

/* The best way to each set of generators goes through the best way to a smaller one. */
static double weigh_all(int *order, const stallings_words *relators, const letter *kin,
                        image_group in)
{
    summary all[FEW_RELATORS];
    for (size_t i = 0; i < relators->count; i++) {
        all[i] = (summary){.length = words_length(relators, i)};
        for (size_t k = words_start(relators, i); k < relators->ends[i]; k++) {
            all[i].generators |= 1U << relators->letters[k] / 2;
            all[i].occurrences[relators->letters[k] / 2]++;
        }
    }
    forecast best[1 << FEW_GENERATORS];
    uint8_t last[1 << FEW_GENERATORS];
    uint32_t whole = (1U << relators->ambient_rank) - 1;
    best[0] = (forecast){0};
    for (uint32_t set = 1; set <= whole; set++) {
        for (uint32_t rest = set; rest; rest &= rest - 1) {
            int g = __builtin_ctz(rest);
            turn t = turn_after(set ^ 1U << g, g, all, relators->count, kin);
            forecast f = take_turn(best[set ^ 1U << g], &t, __builtin_popcount(set) - 1, in);
            double ahead = set == whole ? 0 : 10;
            if (rest == set ||
                f.cost + ahead * f.nodes <= best[set].cost + ahead * best[set].nodes) {
                best[set] = f;
                last[set] = (uint8_t)g;
            }
        }
    }
    for (uint32_t set = whole; set; set ^= 1U << last[set])
        order[__builtin_popcount(set) - 1] = last[set];
    return best[whole].cost;
}

typedef struct {
    turn turn;
    double urgency;
    size_t seen; /* the relator in which it was last met, from 1 */
    bool is_placed, has_placed_kin;
} waiting;

/* A relator lends urgency to the generators that it lacks, the more the fewer they are. */
static void survey(waiting *all, const letter *word, size_t length, size_t number)
{
    int lacking[STALLINGS_MAX_RANK];
    int count = 0;
    size_t occurrences = 0;
    for (size_t k = 0; k < length; k++) {
        waiting *w = &all[word[k] / 2];
        occurrences += !w->is_placed;
        if (!w->is_placed && w->seen != number)
            lacking[count++] = word[k] / 2;
        w->seen = number;
    }
    if (count == 1)
        close_relator(&all[lacking[0]].turn, occurrences, length);
    for (int i = 0; i < count; i++)
        all[lacking[i]].urgency +=
            ldexp(1 + 1 / (double)occurrences, count < 100 ? -3 * count : -300);
}

static double choose_greedily(int *order, const stallings_words *relators, const letter *kin,
                              image_group in)
{
    int rank = relators->ambient_rank;
    waiting *all = calloc((size_t)rank, sizeof *all);
    forecast f = {0};
    for (int level = 0; all && level < rank; level++) {
        for (int g = 0; g < rank; g++)
            all[g] = (waiting){{all[kin[g] / 2].has_placed_kin},
                               .is_placed = all[g].is_placed,
                               .has_placed_kin = all[g].has_placed_kin};
        for (size_t i = 0; i < relators->count; i++)
            survey(all, words_at(relators, i), words_length(relators, i), i + 1);
        int next = -1;
        for (int g = 0; g < rank; g++)
            if (!all[g].is_placed && (next < 0 || all[g].urgency > all[next].urgency))
                next = g;
        order[level] = next;
        all[next].is_placed = all[kin[next] / 2].has_placed_kin = true;
        f = take_turn(f, &all[next].turn, level, in);
    }
    free(all);
    return f.cost;
}

double generator_order_choose(int *order, const stallings_words *relators, const letter *kin,
                              image_group in)
{
    return relators->ambient_rank <= FEW_GENERATORS && relators->count <= FEW_RELATORS
               ? weigh_all(order, relators, kin, in)
               : choose_greedily(order, relators, kin, in);
}
