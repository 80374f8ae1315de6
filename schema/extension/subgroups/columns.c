#include "schema/extension/subgroups/columns.h"

#include "core/packed/bases.h"

#include <errno.h>
#include <stdlib.h>

void columns_declare(buffer *out)
{
    buffer_add_text(
        out,
        "CREATE TABLE x (job INTEGER HIDDEN, line INTEGER, number INTEGER, ambient_rank INTEGER,"
        " rank INTEGER, finite_index INTEGER, is_normal INTEGER, conjugates INTEGER, canonical "
        "TEXT, graph TEXT");
    for (int i = 0; i < INVARIANT_COUNT; i++)
        buffer_printf(out, ", %s %s", invariant_table[i].column,
                      i == INVARIANT_MONODROMY_ORDER                    ? ""
                      : invariant_table[i].type == INVARIANT_IS_INTEGER ? "INTEGER"
                                                                        : "TEXT");
    buffer_add_text(out, ", monodromy_log10 REAL)");
}

static bool has_memory(subgroup_cursor *c, bool has)
{
    if (!has)
        read_job_passes(&c->job, error_no_memory(&c->job.error));
    return has;
}

static void give_text(sqlite3_context *result, span text)
{
    sqlite3_result_text64(result, text.data, text.size, SQLITE_TRANSIENT, SQLITE_UTF8);
}

static void spell_numbers(subgroup_cursor *c)
{
    for (uint32_t n = 0; n < CODER_MAX_DEGREE; n++) {
        char *end = decimal_spell(c->spelled[n], n);
        *end = ',';
        c->spelled_size[n] = (uint8_t)(end + 1 - c->spelled[n]);
    }
}

enum { AT_ONCE = 5 };

/* All are read before any is written, since a read may have to wait for the writes before it. */
static inline char *spell_images(char *out, const subgroup_cursor *c, const uint8_t *to,
                                 size_t stride, size_t count)
{
    uint32_t texts[AT_ONCE];
    size_t sizes[AT_ONCE];
#pragma GCC unroll 5
    for (size_t i = 0; i < count; i++) {
        memcpy(&texts[i], c->spelled[to[i * stride]], sizeof *texts);
        sizes[i] = c->spelled_size[to[i * stride]];
    }
#pragma GCC unroll 5
    for (size_t i = 0; i < count; i++)
        out = (char *)memcpy(out, &texts[i], sizeof *texts) + sizes[i];
    return out;
}

/* Whether c->graph holds the row's. */
static bool spell_graph(subgroup_cursor *c, const uint8_t *to, size_t letters, size_t degree)
{
    if (c->graph_number == c->packed.number)
        return true;
    size_t most = 2 * letters * (degree + 1) + sizeof "[]";
    if (c->graph.capacity < most && !has_memory(c, buffer_reserve(&c->graph, most)))
        return false;
    c->graph_number = c->packed.number;
    if (!c->spelled_size[0])
        spell_numbers(c);
    char *out = c->graph.data;
    *out++ = '[';
    for (size_t x = 0; x < letters; x += 2) {
        *out++ = '[';
        size_t v = 0;
        for (; v + AT_ONCE <= degree; v += AT_ONCE)
            out = spell_images(out, c, to + v * letters + x, letters, AT_ONCE);
        for (; v < degree; v++)
            out = spell_images(out, c, to + v * letters + x, letters, 1);
        out[-1] = ']';
        *out++ = ',';
    }
    out[-1] = ']';
    *out = '\0';
    return true;
}

static void give_canonical(sqlite3_context *result, subgroup_cursor *c, const uint8_t *to,
                           int letters, int degree)
{
    table *t = &c->table;
    if (t->letters != letters || c->table_room < degree) {
        table_clear(t);
        c->table_room = table_init(t, letters / 2, degree) ? degree : 0;
    }
    if (!has_memory(c, c->table_room))
        return;
    t->vertices = degree;
    for (int i = 0; i < letters * degree; i++)
        t->to[i] = to[i];
    table_put_row(&c->text, t, (row){0});
    if (has_memory(c, !c->text.failed))
        give_text(result, row_get(&(reader){span_of(&c->text)}).canonical);
    buffer_reset(&c->text);
}

static void give_packed(sqlite3_context *result, subgroup_cursor *c, int column)
{
    const coder *shape = &c->packed.block.reader.coder;
    int letters = (int)shape->letters;
    int degree = (int)shape->degree;
    if (column <= PLAIN_INDEX) {
        sqlite3_result_int64(result, column == PLAIN_AMBIENT_RANK ? letters / 2
                                     : column == PLAIN_RANK       ? 1 + degree * (letters / 2 - 1)
                                                                  : degree);
        return;
    }
    const uint8_t *to = packed_scan_table(&c->packed, &c->job);
    if (to && column == PLAIN_IS_NORMAL)
        sqlite3_result_int64(result, bases_are_alike(to, letters, degree));
    else if (to && column == PLAIN_CONJUGATES)
        sqlite3_result_int64(result, bases_count_conjugates(to, letters, degree, false));
    else if (to && column == PLAIN_CANONICAL)
        give_canonical(result, c, to, letters, degree);
    else if (to && spell_graph(c, to, shape->letters, shape->degree))
        sqlite3_result_text(result, c->graph.data, -1, SQLITE_TRANSIENT);
}

static int64_t line_of(const subgroup_cursor *c)
{
    return c->job.is_packed ? c->packed.block.reader.block.line : c->plain.line;
}

/* False for an infinite index too. */
static bool find_action(coset_action *a, subgroup_cursor *c)
{
    read_job *j = &c->job;
    const coder *shape = &c->packed.block.reader.coder;
    buffer_reset(&c->action);
    if (j->is_packed) {
        const uint8_t *to = packed_scan_table(&c->packed, j);
        int32_t *wide = (void *)buffer_reserve(&c->action, coder_table_size(shape) * sizeof *wide);
        for (size_t i = 0; to && wide && i < coder_table_size(shape); i++)
            wide[i] = to[i];
        *a = (coset_action){(int)shape->letters / 2, (int32_t)shape->degree, wide};
        return to && has_memory(c, wide);
    }
    sqlite3_stmt *stored = plain_scan_row(&c->plain, j);
    span graph = stored ? column_span(stored, PLAIN_GRAPH) : (span){0};
    stallings_subgroup *h = NULL;
    bool is_finite =
        stored &&
        read_job_passes(j, stallings_subgroup_parse_graph(&h, graph.data, graph.size, &j->error)) &&
        graph_is_cover(h);
    if (is_finite) {
        buffer_add(&c->action, h->target, h->arcs * sizeof *h->target);
        *a = (coset_action){h->ambient_rank, h->vertices, (const void *)c->action.data};
    }
    stallings_subgroup_free(h);
    return is_finite && has_memory(c, c->action.data && !c->action.failed);
}

static bool goes_on(watch *w, const char *stage, double share)
{
    (void)stage, (void)share;
    return sqlite3_exec(((subgroup_cursor *)w)->job.db, "SELECT 1", NULL, NULL, NULL) !=
           SQLITE_INTERRUPT;
}

/* A file that is not ours may have tables that break the relators, and those have no homology. */
static bool take_relators(subgroup_cursor *c, const coset_action *a)
{
    if (c->group_line != line_of(c) || c->group.ambient_rank != a->ambient_rank) {
        index_problem_clear(&c->group);
        c->group_line = line_of(c);
        if (!read_job_group(&c->group, &c->job, c->group_line, a->ambient_rank))
            return false;
    }
    const stallings_words *relators = c->group.group.relators;
    invariants_set_relators(c->calculator, relators);
    for (size_t k = 0; k < relators->count; k++) {
        for (int32_t v = 0; v < a->degree; v++) {
            int32_t u = v;
            for (size_t i = 0; i < words_length(relators, k); i++)
                u = action_step(a, u, words_at(relators, k)[i]);
            if (u != v)
                return read_job_fail(
                    &c->job, SQLITE_CORRUPT,
                    "subgroup number %lld breaks a relator; see `stallings verify`",
                    (long long)cursor_number(c));
        }
    }
    return true;
}

/* Empty for NULL. It is kept, since a query may read a column several times. */
static buffer *invariant_of(subgroup_cursor *c, int id)
{
    buffer *value = &c->values[id];
    if (c->number_of[id] == cursor_number(c))
        return value;
    c->number_of[id] = cursor_number(c);
    buffer_reset(value);
    coset_action a;
    if (!find_action(&a, c) || !has_memory(c, c->calculator || (c->calculator = invariants_open())))
        return value;
    c->watch.goes_on = goes_on;
    invariants_set_watch(c->calculator, &c->watch);
    invariants_set_relators(c->calculator, NULL);
    if (!(INVARIANTS_OF_RELATORS >> id & 1) || take_relators(c, &a))
        read_job_passes(&c->job,
                        invariants_append(value, c->calculator, &a, 1U << id, &c->job.error));
    return value;
}

/* An integer that SQLite cannot hold stays text. */
static void give_invariant(sqlite3_context *result, subgroup_cursor *c, int id)
{
    const buffer *homology = &c->values[INVARIANT_HOMOLOGY];
    if (id == INVARIANT_BETTI_NUMBER && c->number_of[INVARIANT_HOMOLOGY] == cursor_number(c) &&
        homology->size) {
        sqlite3_result_int64(result, invariants_betti(homology->data, homology->size));
        return;
    }
    buffer *value = invariant_of(c, id);
    if (!value->size)
        return;
    errno = 0;
    long long n = strtoll(buffer_text(value), NULL, 10);
    if (invariant_table[id].type == INVARIANT_IS_INTEGER && !errno)
        sqlite3_result_int64(result, n);
    else
        give_text(result, span_of(value));
}

void columns_give(sqlite3_context *result, subgroup_cursor *c, int column)
{
    if (column < SUBGROUPS_STORED) {
        sqlite3_result_int64(result, column == SUBGROUPS_JOB    ? c->job.id
                                     : column == SUBGROUPS_LINE ? line_of(c)
                                                                : cursor_number(c));
    } else if (column == SUBGROUPS_LOG10) {
        const buffer *order = invariant_of(c, INVARIANT_MONODROMY_ORDER);
        if (order->size)
            sqlite3_result_double(result, invariants_log10(order->data, order->size));
    } else if (column >= SUBGROUPS_INVARIANTS) {
        give_invariant(result, c, column - SUBGROUPS_INVARIANTS);
    } else if (c->job.is_packed) {
        give_packed(result, c, column - SUBGROUPS_STORED);
    } else if (plain_scan_row(&c->plain, &c->job)) {
        sqlite3_result_value(result, sqlite3_column_value(c->plain.row, column - SUBGROUPS_STORED));
    }
}

void cursor_clear(subgroup_cursor *c)
{
    read_job_close(&c->job);
    packed_scan_clear(&c->packed);
    plain_scan_clear(&c->plain);
    buffer_clear(&c->text);
    buffer_clear(&c->action);
    buffer_clear(&c->graph);
    table_clear(&c->table);
    invariants_close(c->calculator);
    index_problem_clear(&c->group);
    for (int i = 0; i < INVARIANT_COUNT; i++)
        buffer_clear(&c->values[i]);
    *c = (subgroup_cursor){0};
}
