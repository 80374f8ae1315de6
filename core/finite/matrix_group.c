#include "core/finite/matrix_group.h"

#include "core/base/json.h"
#include "core/base/key_set.h"
#include "core/finite/order/elements.h"
#include "core/word/text/plain.h"

#include <stdlib.h>

enum { MOST_REDUCED_MODULUS = 1 << 12 };

static bool read_entry(matrix_group *m, json_reader *in)
{
    bool is_negative = json_take(in, '-');
    uint64_t n = 0;
    if (!is_digit(json_peek(in)))
        return false;
    for (; in->at < in->end && is_digit(*in->at); in->at++)
        n = (10 * n + (uint64_t)(*in->at - '0')) % m->modulus;
    uint32_t entry = (uint32_t)(is_negative && n ? m->modulus - n : n);
    buffer_add(&m->entries, &entry, sizeof entry);
    return true;
}

/* Each of these returns what is wrong, or NULL. The first row sets the side. */
static const char *read_row(matrix_group *m, json_reader *in)
{
    size_t count = 0;
    if (!json_take(in, '['))
        return "a row such as [1,0] is needed";
    do {
        if (!read_entry(m, in))
            return "a whole number is needed";
        count++;
    } while (json_take(in, ','));
    m->side = m->side ? m->side : count;
    if (!json_take(in, ']'))
        return "',' or ']' is needed";
    return count != m->side ? "the rows differ in length" : NULL;
}

static const char *read_matrix(matrix_group *m, json_reader *in)
{
    size_t count = 0;
    if (!json_take(in, '['))
        return "a matrix such as [[1,1],[0,1]] is needed";
    do {
        const char *fault = read_row(m, in);
        if (fault)
            return fault;
        count++;
    } while (json_take(in, ','));
    if (!json_take(in, ']'))
        return "',' or ']' is needed";
    return count != m->side ? "it is not square" : NULL;
}

static const char *read_list(matrix_group *m, json_reader *in)
{
    json_reader ahead = *in;
    int depth = 0;
    while (depth < 3 && json_take(&ahead, '['))
        depth++;
    int closer = depth == 3 && json_take(in, '[') ? ']' : 0;
    do {
        m->count++;
        const char *fault = read_matrix(m, in);
        if (fault)
            return fault;
        (void)(json_take(in, ',') || json_take(in, ';'));
    } while (json_peek(in) && json_peek(in) != closer);
    if (closer && !json_take(in, closer))
        return "a bracket is not closed";
    while (json_take(in, ';'))
        continue;
    return json_ends(in) ? NULL : "something follows the list";
}

/* By Euclid's algorithm on the rows of a copy, which it uses up. */
static bool has_inverse(uint32_t *a, size_t side, uint64_t modulus)
{
    for (size_t j = 0; j < side; j++) {
        uint32_t *pivot = a + j * side;
        for (uint32_t *row = pivot + side; row < a + side * side; row += side) {
            while (row[j]) {
                uint64_t times = modulus - pivot[j] / row[j];
                for (size_t k = j; k < side; k++) {
                    uint32_t rest = (uint32_t)((pivot[k] + times * row[k]) % modulus);
                    pivot[k] = row[k];
                    row[k] = rest;
                }
            }
        }
        if (modulus > 1 &&
            (!pivot[j] || least_common_multiple(pivot[j], modulus) != pivot[j] * modulus))
            return false;
    }
    return true;
}

stallings_status matrix_group_parse(matrix_group *m, const char *text, size_t size,
                                    uint32_t modulus, stallings_error *error)
{
    *m = (matrix_group){modulus};
    json_reader in = {text, text + size};
    const char *fault = read_list(m, &in);
    if (fault)
        return error_set(error, STALLINGS_BAD_INPUT, "in matrix %zu, %s", m->count, fault);
    if (m->side > MATRIX_MAX_SIDE || m->count > STALLINGS_MAX_RANK)
        return error_set(error, STALLINGS_LIMIT, "the limits are %d matrices and %d rows",
                         STALLINGS_MAX_RANK, MATRIX_MAX_SIDE);
    size_t bytes = m->side * m->side * sizeof(uint32_t);
    uint32_t *copy = (uint32_t *)(void *)buffer_reserve(&m->entries, bytes);
    if (!copy)
        return error_no_memory(error);
    for (size_t i = 0; i < m->count; i++)
        if (!has_inverse(memcpy(copy, m->entries.data + i * bytes, bytes), m->side, modulus))
            return error_set(error, STALLINGS_BAD_INPUT, "matrix %zu has no inverse modulo %u",
                             i + 1, modulus);
    return STALLINGS_OK;
}

/* The units of odd order but 1: those that squaring brings back to themselves. Returns how many. */
static size_t list_scalars(uint32_t *scalars, uint32_t modulus)
{
    size_t count = 0;
    for (uint32_t u = 2; u < modulus; u++) {
        uint32_t square = u * u % modulus;
        for (uint32_t i = 0; i < modulus && square != u && square != 1; i++)
            square = square * square % modulus;
        if (square == u && least_common_multiple(u, modulus) == (uint64_t)u * modulus)
            scalars[count++] = u;
    }
    return count;
}

typedef struct {
    const matrix_group *m;
    key_set rows;
    size_t scalar_count;
    uint32_t scalars[MOST_REDUCED_MODULUS];
} row_orbits;

/* That of the least of its multiples, or HASH_NONE. */
static uint32_t number_of(row_orbits *o, const uint32_t *row)
{
    uint32_t least[MATRIX_MAX_SIDE];
    uint32_t multiple[MATRIX_MAX_SIDE];
    size_t bytes = o->rows.key_size;
    memcpy(least, row, bytes);
    for (size_t i = 0; i < o->scalar_count; i++) {
        for (size_t j = 0; j < o->m->side; j++)
            multiple[j] = row[j] * o->scalars[i] % o->m->modulus;
        if (memcmp(multiple, least, bytes) < 0)
            memcpy(least, multiple, bytes);
    }
    return key_set_add(&o->rows, least, bytes);
}

static uint32_t image_of(row_orbits *o, uint32_t v, size_t generator)
{
    size_t side = o->m->side;
    const uint32_t *row = (const uint32_t *)(const void *)key_set_at(&o->rows, v).data;
    const uint32_t *a =
        (const uint32_t *)(const void *)o->m->entries.data + generator * side * side;
    uint32_t image[MATRIX_MAX_SIDE] = {0};
    for (size_t i = 0; i < side; i++)
        for (size_t j = 0; row[i] && j < side; j++)
            image[j] = (uint32_t)((image[j] + (uint64_t)row[i] * a[i * side + j]) % o->m->modulus);
    return number_of(o, image);
}

stallings_status matrix_group_act(permutation_group *g, const matrix_group *m, bool is_reduced,
                                  size_t most, stallings_error *error)
{
    row_orbits o = {m, {.key_size = m->side * sizeof(uint32_t)}};
    buffer found = {0};
    if (is_reduced && m->modulus <= MOST_REDUCED_MODULUS)
        o.scalar_count = list_scalars(o.scalars, m->modulus);
    for (size_t i = 0; i < m->side; i++) {
        uint32_t row[MATRIX_MAX_SIDE] = {0};
        row[i] = 1 % m->modulus;
        found.failed |= number_of(&o, row) == HASH_NONE;
    }
    size_t base_length = is_reduced ? 0 : o.rows.table.count;
    for (size_t k = 0;
         !found.failed && o.rows.table.count <= most && k / m->count < o.rows.table.count; k++) {
        uint32_t image = image_of(&o, (uint32_t)(k / m->count), k % m->count);
        found.failed = image == HASH_NONE;
        buffer_add(&found, &image, sizeof image);
    }
    size_t n = o.rows.table.count;
    point *images = found.failed || n > most ? NULL : malloc(found.size + 1);
    for (size_t k = 0; images && k < n * m->count; k++)
        memcpy(&images[k % m->count * n + k / m->count], found.data + k * sizeof(point),
               sizeof(point));
    *g = (permutation_group){n, m->count, images, base_length};
    key_set_clear(&o.rows);
    buffer_clear(&found);
    if (n > most)
        return error_set(error, STALLINGS_OUT_OF_REACH,
                         "the kernel is out of reach: the matrices move a basis to over %zu rows",
                         most);
    return images ? STALLINGS_OK : error_no_memory(error);
}
