/* stallings_sql.so: SQL functions over `graph` values. docs/sql-functions.md describes them. */
#include "core/stallings.h"
#include "core/subgroup/graph/basis.h"
#include "core/subgroup/graph/dot.h"
#include "schema/extension/call.h"
#include "schema/extension/extension.h"
#include "schema/extension/subgroups/subgroups.h"

#include <string.h>

SQLITE_EXTENSION_INIT1

/* A sink for the result, which refuses to go far beyond the longest text that SQLite takes. */
static bool result_sink(void *context, const char *bytes, size_t size)
{
    call *c = context;
    int longest = sqlite3_limit(sqlite3_context_db_handle(c->context), SQLITE_LIMIT_LENGTH, -1);
    return c->text.size <= (size_t)longest && buffer_sink(&c->text, bytes, size);
}

/* Gives the graph of a subgroup that was just made, or failed to be, and frees it. */
static stallings_status give_graph(call *c, stallings_subgroup **made, stallings_status status)
{
    if (!status)
        status = stallings_subgroup_write_graph(result_sink, c, *made, &c->error);
    stallings_subgroup_free(*made);
    return status;
}

static stallings_status read_rank(int *rank, call *c)
{
    int type = sqlite3_value_numeric_type(c->values[1]);
    double value = sqlite3_value_double(c->values[1]);
    if ((type != SQLITE_INTEGER && type != SQLITE_FLOAT) || value < 1 ||
        value > STALLINGS_MAX_RANK || value != (int)value)
        return error_set(&c->error, STALLINGS_BAD_INPUT,
                         "the ambient rank must be a whole number from 1 to the limit of %d",
                         STALLINGS_MAX_RANK);
    *rank = (int)value;
    return STALLINGS_OK;
}

static stallings_status sql_fold(call *c)
{
    int rank = 0;
    const char *text = NULL;
    size_t size = 0;
    stallings_words *words = NULL;
    stallings_subgroup *h = NULL;
    stallings_status status = call_text(&text, &size, c, 0);
    if (!status && c->count > 1)
        status = read_rank(&rank, c);
    if (!status)
        status = stallings_words_parse(&words, text, size, rank, NULL, &c->error);
    if (!status)
        status = stallings_fold(&h, words, &c->error);
    stallings_words_free(words);
    return give_graph(c, &h, status);
}

static stallings_status sql_canonical(call *c)
{
    return stallings_subgroup_write_canonical(result_sink, c, c->h, &c->error);
}

static stallings_status sql_rank(call *c)
{
    return call_integer(c, stallings_subgroup_rank(c->h));
}

static stallings_status sql_index(call *c)
{
    return graph_is_cover(c->h) ? call_integer(c, c->h->vertices) : STALLINGS_OK;
}

static stallings_status sql_member(call *c)
{
    bool member = false;
    stallings_status status = stallings_subgroup_member(&member, c->h, c->word, 0, &c->error);
    return status ? status : call_integer(c, member);
}

static stallings_status sql_contains(call *c)
{
    bool contains = false;
    int64_t index = 0;
    stallings_status status = stallings_subgroup_contains(&contains, &index, c->h, c->k, &c->error);
    return status ? status : call_integer(c, contains);
}

static stallings_status sql_intersect(call *c)
{
    stallings_subgroup *meet = NULL;
    return give_graph(c, &meet, stallings_subgroup_intersect(&meet, c->h, c->k, &c->error));
}

static stallings_status sql_join(call *c)
{
    stallings_subgroup *join = NULL;
    return give_graph(c, &join, stallings_subgroup_join(&join, c->h, c->k, &c->error));
}

static stallings_status sql_class_rep(call *c)
{
    stallings_subgroup *rep = NULL;
    return give_graph(c, &rep, stallings_subgroup_class_rep(&rep, c->h, &c->error));
}

static stallings_status sql_transversal(call *c)
{
    return basis_write_transversal_json(result_sink, c, c->h, &c->error);
}

static stallings_status sql_malnormal(call *c)
{
    bool malnormal = false;
    stallings_words *witness = NULL;
    stallings_status status = stallings_subgroup_malnormal(&malnormal, &witness, c->h, &c->error);
    stallings_words_free(witness);
    return status ? status : call_integer(c, malnormal);
}

static stallings_status sql_dot(call *c)
{
    return dot_write(&c->text, c->h, &c->error);
}

static bool goes_on(void *watcher, int64_t cosets, int64_t defined)
{
    (void)cosets, (void)defined;
    return watch_ask(watcher, "core", -1, NULL) == STALLINGS_OK;
}

static stallings_status sql_core(call *c)
{
    stallings_subgroup *core = NULL;
    stallings_limits limits = {.progress = goes_on, .context = &c->watch};
    return give_graph(c, &core, stallings_subgroup_core(&core, c->h, &limits, &c->error));
}

static stallings_status sql_free_factor(call *c)
{
    bool free_factor = false;
    stallings_status status = stallings_subgroup_free_factor(&free_factor, c->h, &c->error);
    return status ? status : call_integer(c, free_factor);
}

static const sql_function functions[] = {
    {"stallings_fold", "v", sql_fold},
    {"stallings_fold", "vv", sql_fold},
    {"stallings_canonical", "g", sql_canonical},
    {"stallings_rank", "g", sql_rank},
    {"stallings_index", "g", sql_index},
    {"stallings_member", "gw", sql_member},
    {"stallings_contains", "gg", sql_contains},
    {"stallings_intersect", "gg", sql_intersect},
    {"stallings_join", "gg", sql_join},
    {"stallings_class_rep", "g", sql_class_rep},
    {"stallings_transversal", "g", sql_transversal},
    {"stallings_malnormal", "g", sql_malnormal},
    {"stallings_dot", "g", sql_dot},
    {"stallings_cycle_type", "gw", sql_cycle_type},
    {"stallings_genus", "g", sql_genus},
    {"stallings_homology", "g", sql_homology},
    {"stallings_homology", "gr", sql_homology},
    {"stallings_homology", "grl", sql_homology},
    {"stallings_betti", "g", sql_betti},
    {"stallings_betti", "gr", sql_betti},
    {"stallings_orbits", "gl", sql_orbits},
    {"stallings_is_primitive", "g", sql_is_primitive},
    {"stallings_passport", "g", sql_passport},
    {"stallings_monodromy_order", "g", sql_monodromy_order},
    {"stallings_cover_type", "g", sql_cover_type},
    {"stallings_congruence_level", "g", sql_congruence_level},
    {"stallings_core", "g", sql_core},
    {"stallings_free_factor", "g", sql_free_factor},
};

int sqlite3_stallingssql_init(sqlite3 *db, char **message, const sqlite3_api_routines *api)
{
    (void)message;
    SQLITE_EXTENSION_INIT2(api)
    int code = subgroups_register(db);
    if (code == SQLITE_OK)
        code = find_register(db);
    for (size_t i = 0; code == SQLITE_OK && i < sizeof functions / sizeof *functions; i++)
        code = sqlite3_create_function(db, functions[i].name, (int)strlen(functions[i].arguments),
                                       SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS,
                                       (void *)&functions[i], call_function, NULL, NULL);
    return code;
}
