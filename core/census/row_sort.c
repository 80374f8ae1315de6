/* Sorting rows by canonical form. Neighbours in a search share most of theirs, so this is multikey
 * quicksort (Bentley and Sedgewick, 1997) on eight bytes at a time: a shared prefix is read once.
 */
#include "core/base/rng.h"
#include "core/census/row.h"

typedef struct {
    uint64_t key; /* the eight bytes at the current depth, padded with zeros */
    const char *start;
    uint32_t size, text_size;
} entry;

typedef struct {
    entry *entries;
    size_t count, depth;
} part;

static void load_keys(part p)
{
    for (entry *e = p.entries; e < p.entries + p.count; e++) {
        /* A row goes on for more than eight bytes after its canonical form. */
        size_t left = e->text_size > p.depth ? e->text_size - p.depth : 0;
        uint64_t key = 0;
        if (left)
            memcpy(&key, e->start + sizeof(uint32_t) + p.depth, sizeof key);
        e->key = be64toh(key) & ~(left < sizeof key ? UINT64_MAX >> 8 * left : 0);
    }
}

/* Moves the entries whose keys are below the bound to the front, with no branch to mispredict. */
static size_t gather_below(entry *entries, size_t count, uint64_t bound)
{
    size_t below = 0;
    for (size_t i = 0; i < count; i++) {
        entry e = entries[i];
        entries[i] = entries[below];
        entries[below] = e;
        below += e.key < bound;
    }
    return below;
}

/* Recurs on all but the largest part, so no deeper than log n. */
static void sort(part p)
{
    while (p.count > 1) {
        uint64_t pivot = p.entries[rng_mix(p.count, p.depth) % p.count].key;
        size_t less = gather_below(p.entries, p.count, pivot);
        size_t same = gather_below(p.entries + less, p.count - less, pivot + 1);
        bool text_goes_on = same > 1 && (pivot & 0xff);
        part parts[] = {{p.entries, less, p.depth},
                        {p.entries + less, text_goes_on ? same : 0, p.depth + sizeof pivot},
                        {p.entries + less + same, p.count - less - same, p.depth}};
        load_keys(parts[1]);
        size_t largest = parts[1].count > parts[0].count;
        largest = parts[2].count > parts[largest].count ? 2 : largest;
        for (size_t i = 0; i < 3; i++)
            if (i != largest && parts[i].count > 1)
                sort(parts[i]);
        p = parts[largest];
    }
}

void rows_put_sorted(buffer *out, span rows)
{
    if (rows.size == 0)
        return;
    buffer order = {0};
    for (reader in = {rows}; in.rest.size;) {
        span before = in.rest;
        row r = row_get(&in);
        entry e = {0, before.data, (uint32_t)(before.size - in.rest.size),
                   (uint32_t)r.canonical.size};
        buffer_add(&order, &e, sizeof e);
    }
    char *end = order.failed ? NULL : buffer_reserve(out, rows.size);
    if (end) {
        part all = {(entry *)(void *)order.data, order.size / sizeof(entry), 0};
        load_keys(all);
        sort(all);
        for (size_t i = 0; i < all.count; i++)
            end = mempcpy(end, all.entries[i].start, all.entries[i].size);
        out->size += rows.size;
    }
    out->failed = !end;
    buffer_clear(&order);
}
