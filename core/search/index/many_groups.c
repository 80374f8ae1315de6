#include "core/search/index/many_groups.h"

#include "core/search/index/method_choice.h"

#include <stdlib.h>

enum { LINE_BYTES = sizeof(int64_t), PREFIX_BYTES = LINE_BYTES + 1 };

typedef struct {
    census census;
    index_search search;
    buffer relators; /* of the group at hand */
    buffer position, inner_cuts;
} many_groups;

/* The part of a unit that lies in one group. */
typedef struct {
    census_unit unit;
    census_unit *whole;
    int64_t later_lines;
} part;

/* Cutting between groups costs nothing, so a group is cut only when too few follow it. */
static void share_successors(part *p)
{
    int64_t spare = (int64_t)p->whole->successors - p->later_lines;
    p->unit.successors = spare > 1 ? (uint32_t)spare : 1;
}

static bool time_is_up(census_unit *unit)
{
    part *p = (part *)unit;
    bool is_up = p->whole->time_is_up(p->whole);
    share_successors(p);
    return is_up;
}

static bool is_inside(span position, int64_t line)
{
    return position.size >= PREFIX_BYTES && line_at(position, 0) == line;
}

static span inner(span position, int64_t line)
{
    return is_inside(position, line)
               ? (span){position.data + PREFIX_BYTES, position.size - PREFIX_BYTES}
               : (span){0};
}

static stallings_status open_group(many_groups *g, census_line group, span from,
                                   stallings_error *error)
{
    buffer_reset(&g->relators);
    buffer_add(&g->relators, group.text.data, group.text.size);
    const char *relators = buffer_text(&g->relators);
    if (g->relators.failed)
        return error_no_memory(error);
    if (strlen(relators) != group.text.size || group.ambient_rank > STALLINGS_MAX_RANK)
        return error_set(error, STALLINGS_BAD_INPUT, "the group is malformed");
    census_spec spec = index_spec_of_group(&g->census.spec, group.ambient_rank, relators);
    if (!group_options_apply(&spec, group.options, error))
        return STALLINGS_BAD_INPUT;
    stallings_status status = index_search_read(&g->search, &spec, group.line, error);
    if (status != STALLINGS_OK)
        return status;
    return index_search_open(&g->search,
                             is_inside(from, group.line) ? (uint8_t)from.data[LINE_BYTES]
                                                         : index_search_choose(&g->search),
                             error);
}

/* Puts the line and the method before each cut that the search made. Returns how many there are. */
static uint32_t prefix_cuts(many_groups *g, buffer *cuts, int64_t line)
{
    buffer made = *cuts;
    *cuts = g->inner_cuts;
    g->inner_cuts = made;
    buffer_reset(cuts);
    uint32_t count = 0;
    for (reader in = {span_of(&made)}; in.rest.size; count++)
        census_cut_get(&in);
    for (reader in = {span_of(&made)}; in.rest.size;) {
        span inside = census_cut_get(&in).from;
        buffer_reset(&g->position);
        buffer_add(&g->position, &(uint64_t){htobe64((uint64_t)line)}, LINE_BYTES);
        buffer_add(&g->position, &(uint8_t){(uint8_t)g->search.spec.method}, 1);
        buffer_add(&g->position, inside.data, inside.size);
        census_cut_put(cuts, (census_cut){span_of(&g->position), 1.0 / count});
    }
    cuts->failed |= made.failed || g->position.failed;
    return count;
}

static stallings_status search_group(census_yield *yield, many_groups *g, census_unit *unit,
                                     census_line group, int64_t end, stallings_error *error)
{
    part p = {{.from = inner(unit->from, group.line),
               .to = inner(unit->to, group.line),
               .row_bytes = unit->row_bytes,
               .time_is_up = time_is_up},
              unit,
              end - group.line - 1};
    share_successors(&p);
    unit->line = group.line;
    unit->line_started = census_clock();
    census_plan plan = {0};
    index_search *s = &g->search;
    stallings_status status = open_group(g, group, unit->from, error);
    s->results.is_sizing = true;
    if (status == STALLINGS_OK && unit->wants_size && group.line == line_at(unit->from, 1))
        status = s->search->plan(&plan, s->search, error);
    s->results.is_sizing = false;
    if (status == STALLINGS_OK)
        status = index_search_run(yield, s, &p.unit, error);
    group_report_put(&yield->groups, (group_report){group.line, census_clock() - unit->line_started,
                                                    plan.size, plan.bytes, plan.effort});
    return status;
}

static stallings_status run_groups(census_yield *yield, census *c, census_unit *unit,
                                   stallings_error *error)
{
    many_groups *g = (many_groups *)c;
    int64_t end = line_after(unit->to, c->spec.last_line);
    int64_t next = unit->next_line ? unit->next_line : end;
    int64_t finished = 0;
    uint32_t cuts = 0;
    for (reader in = {unit->inputs}; in.rest.size && !cuts;) {
        census_line group = census_line_get(&in);
        if (in.failed)
            return error_set(error, STALLINGS_BAD_INPUT, "the unit's groups are malformed");
        if (finished && (census_yield_bytes(yield) >= unit->row_bytes || unit->time_is_up(unit))) {
            next = group.line;
            break;
        }
        stallings_status status = group_is_dealt(&c->spec, group.line)
                                      ? search_group(yield, g, unit, group, end, error)
                                      : STALLINGS_OK;
        if (status != STALLINGS_OK)
            return status;
        if (yield->rows.failed || yield->covers.cells.failed || yield->totals.failed)
            return error_no_memory(error);
        if (yield->cuts.size) {
            cuts = prefix_cuts(g, &yield->cuts, group.line);
            next = group.line + 1;
        }
        finished += !cuts && !is_inside(unit->to, group.line);
    }
    yield->effort = (double)finished;
    lines_cut(&yield->cuts, next, end, unit->successors > cuts ? unit->successors - cuts : 1,
              lines_density(&c->spec));
    return STALLINGS_OK;
}

/* Groups differ too much for some to speak for the rest. */
static stallings_status plan_groups(census_plan *plan, census *c, stallings_error *error)
{
    (void)error;
    *plan = (census_plan){.effort = (double)c->spec.input_count, .is_rough = true};
    return STALLINGS_OK;
}

static void close_groups(census *c)
{
    many_groups *g = (many_groups *)c;
    index_search_clear(&g->search);
    buffer_clear(&g->relators);
    buffer_clear(&g->position);
    buffer_clear(&g->inner_cuts);
    free(g);
}

stallings_status many_groups_open(census **c, const census_spec *spec, stallings_error *error)
{
    many_groups *g = malloc(sizeof *g);
    if (!g)
        return error_no_memory(error);
    *g = (many_groups){.census = {*spec, plan_groups, run_groups, close_groups}};
    *c = &g->census;
    return STALLINGS_OK;
}
