/* What all the SQL functions share: NULLs, arguments, caching and errors. */
#include "schema/extension/call.h"

#include "core/group/presentation/presentation.h"

#include <string.h>

stallings_status call_text(const char **text, size_t *size, call *c, int i)
{
    /* A blob is taken as UTF-8 whatever the database's encoding: readfile() gives one. */
    bool is_blob = sqlite3_value_type(c->values[i]) == SQLITE_BLOB;
    *text =
        is_blob ? sqlite3_value_blob(c->values[i]) : (const void *)sqlite3_value_text(c->values[i]);
    *size = (size_t)sqlite3_value_bytes(c->values[i]);
    if (!*text && is_blob && *size == 0)
        *text = "";
    return *text ? STALLINGS_OK : error_no_memory(&c->error);
}

stallings_status call_integer(call *c, int64_t n)
{
    sqlite3_result_int64(c->context, n);
    return STALLINGS_OK;
}

static void free_graph(void *h)
{
    stallings_subgroup_free(h);
}

static void free_word(void *word)
{
    stallings_words_free(word);
}

/* Each sets fresh[i] if SQLite had not kept the argument. */
static stallings_status read_graph(stallings_subgroup **h, bool *fresh, call *c, int i)
{
    *h = sqlite3_get_auxdata(c->context, i);
    if (*h)
        return STALLINGS_OK;
    const char *text = NULL;
    size_t size = 0;
    stallings_status status = call_text(&text, &size, c, i);
    if (!status)
        status = stallings_subgroup_parse_graph(h, text, size, &c->error);
    fresh[i] = !status;
    return status;
}

static stallings_status read_relators(call *c, const char *text, size_t size, int rank)
{
    presentation group = {0};
    stallings_status status = presentation_parse(&group, text, size, rank, NULL, &c->error);
    c->word = group.relators;
    group.relators = NULL;
    presentation_clear(&group);
    return status;
}

static stallings_words **words_of(call *c, char kind)
{
    return kind == 'l' ? &c->list : &c->word;
}

/* An empty text is an empty list. */
static stallings_status read_words(bool *fresh, call *c, int i, char kind)
{
    int rank = stallings_subgroup_ambient_rank(c->h);
    stallings_words **words = words_of(c, kind);
    *words = sqlite3_get_auxdata(c->context, i);
    if (*words && (*words)->ambient_rank == rank)
        return STALLINGS_OK;
    parse_text text = {.single_word = kind == 'w'};
    stallings_status status = call_text(&text.text, &text.size, c, i);
    if (!status && !text.size && kind != 'w')
        status = stallings_words_new(words, rank, &c->error);
    else if (!status)
        status = kind == 'r' ? read_relators(c, text.text, text.size, rank)
                             : parse_together(words, &text, 1, NULL, rank, NULL, &c->error);
    fresh[i] = !status;
    return status;
}

static stallings_status read_arguments(bool *fresh, call *c, const char *kinds)
{
    stallings_status status = STALLINGS_OK;
    for (int i = 0; !status && i < c->count; i++) {
        if (kinds[i] == 'g')
            status = read_graph(i ? &c->k : &c->h, fresh, c, i);
        else if (kinds[i] != 'v')
            status = read_words(fresh, c, i, kinds[i]);
    }
    return status;
}

static void report(call *c, const char *name, stallings_status status)
{
    if (status == STALLINGS_NO_MEMORY || c->text.failed) {
        sqlite3_result_error_nomem(c->context);
    } else if (status == STALLINGS_STOPPED) {
        sqlite3_result_error_code(c->context, SQLITE_INTERRUPT);
    } else if (status == STALLINGS_IO) {
        sqlite3_result_error_toobig(c->context); /* no other reason makes a sink refuse */
    } else {
        buffer_reset(&c->text);
        buffer_printf(&c->text, "%s: ", name);
        if (c->error.line > 1)
            buffer_printf(&c->text, "line %lld, ", (long long)c->error.line);
        if (c->error.column)
            buffer_printf(&c->text, "column %lld: ", (long long)c->error.column);
        buffer_add_text(&c->text, c->error.message);
        if (strstr(c->error.message, "--rank") || strstr(c->error.message, "--alphabet"))
            buffer_add_text(&c->text,
                            " (in SQL, --rank R is stallings_fold(words, R), and there is "
                            "no --alphabet)");
        sqlite3_result_error(c->context, buffer_text(&c->text), -1);
    }
}

/* Before 3.41 SQLite cannot be asked whether it was interrupted, but a new statement then fails. */
static bool is_wanted(watch *w, const char *stage, double share)
{
    (void)stage;
    (void)share;
    sqlite3 *db = sqlite3_context_db_handle(((call *)w)->context);
    return sqlite3_exec(db, "SELECT 1", NULL, NULL, NULL) != SQLITE_INTERRUPT;
}

void call_function(sqlite3_context *context, int count, sqlite3_value **values)
{
    for (int i = 0; i < count; i++)
        if (sqlite3_value_type(values[i]) == SQLITE_NULL)
            return;
    const sql_function *function = sqlite3_user_data(context);
    call c = {{is_wanted}, context, values, count};
    bool fresh[MAX_ARGUMENTS] = {false};
    stallings_status status = read_arguments(fresh, &c, function->arguments);
    if (!status)
        status = function->run(&c);
    if (status || c.text.failed)
        report(&c, function->name, status);
    else if (c.text.size)
        sqlite3_result_text64(context, c.text.data, c.text.size, SQLITE_TRANSIENT, SQLITE_UTF8);
    buffer_clear(&c.text);
    /* SQLite may free these at once, so they are handed over last. */
    for (int i = 0; i < count; i++) {
        char kind = function->arguments[i];
        if (fresh[i] && kind == 'g')
            sqlite3_set_auxdata(context, i, i ? c.k : c.h, free_graph);
        else if (fresh[i])
            sqlite3_set_auxdata(context, i, *words_of(&c, kind), free_word);
    }
}
