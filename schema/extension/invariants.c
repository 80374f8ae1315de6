/* The SQL functions about the action on the cosets. Each gives NULL for infinite index. */
#include "core/group/invariants/invariants.h"
#include "core/group/invariants/congruence.h"
#include "core/group/invariants/cycles.h"
#include "core/group/invariants/homology.h"
#include "schema/extension/call.h"

#include <errno.h>
#include <stdlib.h>

stallings_status sql_cycle_type(call *c)
{
    if (!graph_is_cover(c->h))
        return STALLINGS_OK;
    int32_t *cycles = cycles_count(c->h, words_at(c->word, 0), words_length(c->word, 0));
    if (!cycles)
        return error_no_memory(&c->error);
    for (vertex length = c->h->vertices; length > 0; length--)
        for (int32_t i = 0; i < cycles[length]; i++)
            buffer_printf(&c->text, "%c%d", c->text.size ? ',' : '[', length);
    buffer_add_text(&c->text, "]");
    free(cycles);
    return STALLINGS_OK;
}

stallings_status sql_genus(call *c)
{
    if (c->h->ambient_rank != 2 || !graph_is_cover(c->h))
        return STALLINGS_OK;
    int64_t genus = 0;
    if (!cycles_genus(&genus, c->h))
        return error_no_memory(&c->error);
    return call_integer(c, genus);
}

/* An integer that SQLite cannot hold stays text. */
static stallings_status give_invariant(call *c, invariant_id id)
{
    if (!graph_is_cover(c->h))
        return STALLINGS_OK;
    stallings_status status =
        invariants_watched(&c->text, c->h, c->word, 1U << id, &c->watch, &c->error);
    if (status || invariant_table[id].type != INVARIANT_IS_INTEGER)
        return status;
    const char *digits = buffer_text(&c->text);
    errno = 0;
    long long value = strtoll(digits, NULL, 10);
    if (errno)
        return STALLINGS_OK;
    c->text.size = 0;
    return call_integer(c, value);
}

stallings_status sql_homology(call *c)
{
    if (!graph_is_cover(c->h))
        return STALLINGS_OK;
    homology_problem p;
    stallings_status status = homology_pose(&p, c->h, c->word, c->list, &c->watch, &c->error);
    return status ? status : homology_append(&c->text, NULL, &p, &c->error);
}

stallings_status sql_betti(call *c)
{
    return give_invariant(c, INVARIANT_BETTI_NUMBER);
}

stallings_status sql_orbits(call *c)
{
    if (!graph_is_cover(c->h))
        return STALLINGS_OK;
    return cycles_append_orbits(&c->text, c->h, c->list, &c->watch, &c->error);
}

stallings_status sql_is_primitive(call *c)
{
    return give_invariant(c, INVARIANT_PRIMITIVE);
}

stallings_status sql_passport(call *c)
{
    return give_invariant(c, INVARIANT_PASSPORT);
}

stallings_status sql_monodromy_order(call *c)
{
    return give_invariant(c, INVARIANT_MONODROMY_ORDER);
}

stallings_status sql_cover_type(call *c)
{
    return give_invariant(c, INVARIANT_COVER_TYPE);
}

stallings_status sql_congruence_level(call *c)
{
    static const letter aa[] = {0, 0};
    static const letter bbb[] = {2, 2, 2};
    if (!graph_is_cover(c->h))
        return STALLINGS_OK;
    bool modular = c->h->ambient_rank == 2;
    for (vertex v = 0; modular && v < c->h->vertices; v++)
        modular = graph_read(c->h, v, aa, 2) == v && graph_read(c->h, v, bbb, 3) == v;
    if (!modular)
        return error_set(&c->error, STALLINGS_BAD_INPUT,
                         "the graph is not of a subgroup of the modular group <a,b | aa,bbb>");
    int64_t level = 0;
    coset_action a = action_of(c->h);
    if (!congruence_level(&level, &a))
        return error_no_memory(&c->error);
    return level ? call_integer(c, level) : STALLINGS_OK;
}
