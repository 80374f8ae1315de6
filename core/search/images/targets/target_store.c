#include "core/search/images/targets/target_store.h"

#include "core/search/images/targets/listed_target.h"

enum { MOST_BYTES = 400 << 20 };

typedef struct {
    listed_target *listed[2]; /* the group, and its automorphisms */
    trace_search *traces;
    size_t trace_bytes;
} entry;

static entry *entry_at(const target_store *store, size_t i)
{
    return (entry *)(void *)store->entries.data + i;
}

static size_t bytes_of(const entry *e)
{
    return e->trace_bytes + (e->listed[0] ? e->listed[0]->bytes : 0) +
           (e->listed[1] ? e->listed[1]->bytes : 0);
}

static void empty(entry *e)
{
    listed_target_free(e->listed[0]);
    listed_target_free(e->listed[1]);
    traces_close(e->traces);
    *e = (entry){0};
}

/* Groups go round the targets in one order, so the one just left is the last to be wanted again. */
static entry *find(target_store *store, const target_name *name)
{
    size_t count = store->entries.size / sizeof(entry);
    if (!buffer_reserve(&store->entries, sizeof(entry)))
        return NULL;
    uint32_t i = key_set_add(&store->names, name->text, strlen(name->text));
    if (i == HASH_NONE)
        return NULL;
    if (i == count)
        buffer_add(&store->entries, &(entry){0}, sizeof(entry));
    size_t bytes = 0;
    for (const entry *e = entry_at(store, 0); e < entry_at(store, count); e++)
        bytes += bytes_of(e);
    if (bytes > MOST_BYTES && i != store->latest &&
        bytes_of(entry_at(store, store->latest)) >= TARGET_STORE_SMALL)
        empty(entry_at(store, store->latest));
    return entry_at(store, store->latest = i);
}

stallings_status target_store_list(listed_target **t, target_store *store, const target_name *name,
                                   bool socle, stallings_error *error)
{
    entry *e = find(store, name);
    if (e && !e->listed[socle]) {
        target *opened = NULL;
        stallings_status status =
            (socle ? target_open_automorphisms : target_open)(&opened, name, error);
        if (status != STALLINGS_OK)
            return status;
        e->listed[socle] = listed_target_new(opened);
    }
    *t = e ? e->listed[socle] : NULL;
    return *t ? STALLINGS_OK : error_no_memory(error);
}

trace_search *target_store_traces(target_store *store, const target_name *name)
{
    entry *e = find(store, name);
    if (e && !e->traces) {
        e->traces = traces_open(name);
        e->trace_bytes = 8 * (size_t)name->parameter * (size_t)name->parameter;
    }
    return e ? e->traces : NULL;
}

void target_store_clear(target_store *store)
{
    for (size_t i = 0; i < store->entries.size / sizeof(entry); i++)
        empty(entry_at(store, i));
    key_set_clear(&store->names);
    buffer_clear(&store->entries);
}
