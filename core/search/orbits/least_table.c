#include "core/search/orbits/least_table.h"

#include <string.h>

/* Numbers the orbit of `base` in `to` from `start` on, and writes its rows to `least`; but if
 * `compares`, only if they turn out less than what is there. Returns the end of the numbers given.
 */
static inline int32_t number_from(table_mover *m, const int32_t *to, int32_t base, int32_t start,
                                  bool compares, size_t letters)
{
    int32_t *restrict label = m->label;
    int32_t *restrict order = m->order;
    int32_t *restrict out = m->least + (size_t)start * letters;
    int32_t end = start + 1;
    label[order[start] = base] = start;
    for (int32_t v = start; v < end; v++) {
        const int32_t *row = to + (size_t)order[v] * letters;
#pragma GCC unroll 4
        for (size_t x = 0; x < letters; x++, out++) {
            /* With no branch, since none could be predicted. */
            int32_t known = label[row[x]];
            int32_t u = label[row[x]] = known < 0 ? end : known;
            order[end] = row[x];
            end += known < 0;
            if (compares && u > *out)
                goto done;
            compares &= u == *out;
            *out = u;
        }
    }
done:
    for (int32_t v = start; v < end; v++)
        label[order[v]] = -1;
    return end;
}

/* The first row from `base`, or its first four entries, as a number that sorts as they do. */
static inline int first_entries(const int32_t *to, int32_t base, size_t letters)
{
    const int32_t *row = to + (size_t)base * letters;
    int a = row[0] != base;
    int back = a + (row[1] != row[0]);
    if (letters == 2)
        return back;
    int b = row[2] == base ? 0 : row[2] == row[0] ? a : row[2] == row[1] ? back : back + 1;
    return 4 * back + b;
}

static inline void find_least(table_mover *m, const int32_t *to, size_t letters)
{
    const int32_t *end = m->ends;
    for (int32_t start = 0; (size_t)start < m->degree; start = *end++) {
        int32_t last = m->is_regular ? start + 1 : *end;
        int best = INT32_MAX;
        for (int32_t base = start; base < last; base++) {
            int entries = first_entries(to, base, letters);
            best = entries < best ? entries : best;
        }
        bool compares = false;
        for (int32_t base = start; base < last; base++) {
            if (first_entries(to, base, letters) != best)
                continue;
            number_from(m, to, base, start, compares, letters);
            compares = true;
        }
    }
}

/* Rank 2 gets a copy with its loops unrolled. */
static void find_least_of_any_rank(table_mover *m, const int32_t *to)
{
    if (m->letters == 4)
        find_least(m, to, 4);
    else
        find_least(m, to, m->letters);
}

/* Sets `first` and `ends`. */
static void gather_orbits(table_mover *m, const coset_action *a)
{
    int32_t *is_met = memset(m->moved, 0, m->degree * sizeof *is_met);
    int32_t *end = m->ends;
    int32_t start = 0;
    for (int32_t base = 0; base < a->degree; base++) {
        if (is_met[base])
            continue;
        *end = number_from(m, a->to, base, start, false, m->letters);
        for (; start < *end; start++)
            is_met[m->order[start]] = true;
        end++;
    }
    memcpy(m->first, m->least, m->degree * m->letters * sizeof *m->first);
}

bool mover_fit(table_mover *m, const coset_action *a, int64_t order, bool is_least)
{
    m->degree = (size_t)a->degree;
    m->letters = action_letters(a);
    size_t entries = m->degree * m->letters;
    buffer_reset(&m->memory);
    m->first =
        (void *)buffer_reserve(&m->memory, (4 * entries + 3 * m->degree + 1) * sizeof *a->to);
    if (!m->first)
        return false;
    m->from = m->first + entries;
    m->moved = m->from + entries;
    m->least = m->moved + entries;
    m->label = memset(m->least + entries, -1, m->degree * sizeof *m->label);
    m->ends = m->label + m->degree;
    m->order = m->ends + m->degree;
    m->ends[0] = a->degree;
    if (!is_least)
        gather_orbits(m, a);
    m->is_regular = order == a->degree && order == m->ends[0];
    if (is_least)
        memcpy(m->least, a->to, entries * sizeof *a->to);
    else
        find_least_of_any_rank(m, m->first);
    memcpy(m->first, m->least, entries * sizeof *a->to);
    return true;
}

void mover_move(table_mover *m, const automorphism_list *list, int i)
{
    size_t letters = m->letters;
    size_t degree = m->degree;
    const int32_t *restrict from = m->from;
    for (size_t x = 0; x < letters; x += 2) {
        size_t n = ((size_t)i * letters + x) / 2;
        const letter *word = words_at(list->images, n);
        size_t length = words_length(list->images, n);
        int32_t *restrict moved = m->moved + x;
        for (size_t v = 0; v < degree; v++) {
            size_t u = (size_t)from[v * letters + word[0]];
            for (size_t k = 1; k < length; k++)
                u = (size_t)from[u * letters + word[k]];
            moved[v * letters] = (int32_t)u;
            moved[u * letters + 1] = (int32_t)v;
        }
    }
    find_least_of_any_rank(m, m->moved);
}

/* A power holds if the length of each cycle of its root divides the exponent. */
const table_word *mover_broken_relator(table_mover *m, const relator_set *relators)
{
    size_t bases = m->is_regular ? 1 : m->degree;
    for (const table_word *w = relators->relators; w < relators->relators + relators->count; w++) {
        int32_t *is_met = memset(m->moved, 0, m->degree * sizeof *is_met);
        for (size_t base = 0; base < bases; base++) {
            uint32_t length = 0;
            for (size_t v = base; !is_met[v]; length++) {
                is_met[v] = true;
                for (uint32_t i = 0; i < w->period; i++)
                    v = (size_t)m->least[v * m->letters + w->steps[i].forth];
            }
            if (length > 1 && w->length / w->period % length)
                return w;
        }
    }
    return NULL;
}
