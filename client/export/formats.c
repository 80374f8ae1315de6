#include "client/export/export.h"

#include "client/command/command.h"
#include "client/export/gap.h"
#include "core/word/text/title.h"
#include "schema/program/log.h"

#include <inttypes.h>

static void add_span(buffer *out, span text)
{
    buffer_add(out, text.data, text.size);
}

static bool note_generators(exporter *e, span canonical, stallings_error *error)
{
    stallings_words *words = NULL;
    if (stored_words(&words, canonical, e->job->spec.ambient_rank, error) != STALLINGS_OK)
        return false;
    for (size_t i = 0; i < words_start(words, words->count); i++) {
        e->used += !e->is_used[words->letters[i] / 2];
        e->is_used[words->letters[i] / 2] = true;
    }
    stallings_words_free(words);
    return true;
}

/* With enough letters a canonical form can spell "data", which a list refuses as a header. */
static bool reads_as_title(const exporter *e, span canonical)
{
    int64_t ambient_rank = e->job->spec.ambient_rank;
    return ambient_rank > 'h' - 'a' + 1 && ambient_rank <= LETTER_ALPHABET &&
           title_judge(canonical.data, canonical.size) >=
               (e->written ? TITLE_CERTAIN : TITLE_READABLE);
}

static bool add_text(exporter *e, sqlite3_stmt *query, const row *r, stallings_error *error)
{
    (void)query;
    bool bracketed = reads_as_title(e, r->canonical);
    if (bracketed)
        buffer_add_text(&e->out, "<");
    add_span(&e->out, r->canonical);
    buffer_add_text(&e->out, bracketed ? ">\n" : "\n");
    return e->used == e->job->spec.ambient_rank || note_generators(e, r->canonical, error);
}

static void finish_text(exporter *e)
{
    if (e->written && e->used < e->job->spec.ambient_rank)
        complain(EXIT_OK, "these words do not use every generator: read them back with --rank %d",
                 (int)e->job->spec.ambient_rank);
}

/* Whatever the column holds, only digits are written. */
static void add_number(buffer *out, sqlite3_stmt *query, int column, const char *null)
{
    char digits[sizeof "18446744073709551615"];
    char *start = digits + sizeof digits;
    uint64_t n = (uint64_t)sqlite3_column_int64(query, column);
    if (n == 0 && sqlite3_column_type(query, column) == SQLITE_NULL) {
        buffer_add_text(out, null);
        return;
    }
    do
        *--start = (char)('0' + n % 10);
    while (n /= 10);
    buffer_add(out, start, (size_t)(digits + sizeof digits - start));
}

static void start_csv(exporter *e)
{
    for (int column = 0; column < STORED_COLUMNS; column++)
        buffer_printf(&e->out, "%s%c", stored_column_names[column],
                      column + 1 < STORED_COLUMNS ? ',' : '\n');
}

static bool add_csv(exporter *e, sqlite3_stmt *query, const row *r, stallings_error *error)
{
    (void)error;
    for (int column = 0; column < STORED_CANONICAL; column++) {
        add_number(&e->out, query, column, "");
        buffer_add_text(&e->out, ",");
    }
    buffer_add_text(&e->out, "\"");
    add_span(&e->out, r->canonical);
    buffer_add_text(&e->out, "\",\"");
    add_span(&e->out, r->graph);
    buffer_add_text(&e->out, "\"\n");
    return true;
}

static bool add_jsonl(exporter *e, sqlite3_stmt *query, const row *r, stallings_error *error)
{
    (void)error;
    for (int column = 0; column < STORED_CANONICAL; column++) {
        buffer_add_text(&e->out, column ? ",\"" : "{\"");
        buffer_add_text(&e->out, stored_column_names[column]);
        buffer_add_text(&e->out, "\":");
        if (column == STORED_IS_NORMAL)
            buffer_add_text(&e->out, sqlite3_column_int(query, column) ? "true" : "false");
        else
            add_number(&e->out, query, column, "null");
    }
    buffer_add_text(&e->out, ",\"canonical\":\"");
    add_span(&e->out, r->canonical);
    buffer_add_text(&e->out, "\",\"graph\":");
    add_span(&e->out, r->graph);
    buffer_add_text(&e->out, "}\n");
    return true;
}

/* The user's text stands in one comment line. A full stop ends it, since a backslash there would
 * join the next line to it. */
static void start_gap(exporter *e)
{
    const job *j = e->job;
    buffer_printf(&e->out, "# Job %" PRId64 " of stallings: ", j->id);
    if (j->name)
        buffer_printf(&e->out, "\"%s\", ", j->name);
    spec_describe(&e->out, &j->spec);
    buffer_text(&e->out);
    if (!e->out.failed)
        make_printable(e->out.data);
    buffer_add_text(&e->out, ".\n");
    if (j->spec.up_to_conjugacy)
        buffer_add_text(&e->out, "# One subgroup stands for each conjugacy class.\n");
    gap_write_free_group(&e->out, (int)j->spec.ambient_rank);
    /* One statement, so that a file cut short defines no list at all. */
    buffer_add_text(&e->out, "subgroups := [");
}

static bool add_gap(exporter *e, sqlite3_stmt *query, const row *r, stallings_error *error)
{
    (void)query;
    stallings_words *words = NULL;
    if (stored_words(&words, r->canonical, e->job->spec.ambient_rank, error) != STALLINGS_OK)
        return false;
    if (words_start(words, words->count) == 0)
        words->count = 0; /* "1" is no basis word */
    buffer_add_text(&e->out, e->written ? ",\n" : "\n");
    gap_write_subgroup(&e->out, words);
    stallings_words_free(words);
    return true;
}

static void finish_gap(exporter *e)
{
    buffer_add_text(&e->out, "\n];;\n");
}

static bool add_permutations(exporter *e, sqlite3_stmt *query, const row *r, stallings_error *error)
{
    (void)query, (void)error;
    if (row_index(r, e->job->spec.ambient_rank) == STALLINGS_INFINITE) {
        e->left_out++;
        return true;
    }
    add_span(&e->out, r->graph);
    buffer_add_text(&e->out, "\n");
    return true;
}

static void finish_permutations(exporter *e)
{
    if (e->left_out)
        complain(EXIT_OK,
                 "left out %" PRId64 " of %" PRId64 " subgroups: those of infinite index have no "
                 "permutations",
                 e->left_out, e->written);
}

const char *const export_format_names[] = {"text", "csv", "jsonl", "gap", "permutations", NULL};
const export_format export_formats[] = {
    {NULL, add_text, finish_text},
    {start_csv, add_csv, NULL},
    {NULL, add_jsonl, NULL},
    {start_gap, add_gap, finish_gap},
    {NULL, add_permutations, finish_permutations},
};
