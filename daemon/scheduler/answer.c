#include "daemon/scheduler/answer.h"

#include "daemon/scheduler/lease.h"
#include "schema/program/clock.h"
#include "schema/program/log.h"

#include <math.h>

/* A step that cannot be cut is abandoned for groups that have had less time, and starts again
 * later with several times as long. So little is wasted, and it finishes in the end. */
static const double least_patience_seconds = 5;
enum { PATIENCE_GROWTH = 4 };

/* As many as one crash gives. */
enum { STRIKES_TO_DIVIDE = 4 };

static void replace_unit(scheduler *s, peer *p, const wire_message *m)
{
    unit *u = p->unit;
    const span parts[] = {m->totals, m->covers, m->groups, m->cuts, m->rows};
    buffer body = {0};
    buffer_reserve(&body, 64 + u->from.size + u->to.size + m->totals.size + m->covers.size +
                              m->groups.size + m->cuts.size + m->rows.size);
    put_span(&body, u->from);
    put_span(&body, u->to);
    put_double(&body, m->effort);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        put_span(&body, parts[i]);
    scheduler_tell(s, NOTE_RESULT, u->run->number, &body);
    p->unit = NULL;
    if (!backlog_replace(u, m->cuts, m->groups))
        scheduler_fail(s, "out of memory");
}

/* Ends the lease with no results. The group on `line` is charged the seconds, and gets a unit of
 * its own. With 0 for the line, the groups that the worker was sent go into many units. */
static void divide_unit(scheduler *s, peer *p, int64_t line, double seconds)
{
    const unit *u = p->unit;
    const census_spec *spec = &u->run->spec;
    buffer cuts = {0};
    buffer report = {0};
    if (!unit_is_range(u)) {
        census_cut_put(&cuts, (census_cut){u->from, u->effort});
    } else if (line) {
        lines_cut_out(&cuts, spec, u->line, line, u->end);
    } else {
        int64_t unsent = p->next_line ? p->next_line : u->end;
        lines_cut(&cuts, u->line, unsent, CENSUS_MAX_SUCCESSORS - 1, lines_density(spec));
        lines_cut(&cuts, unsent, u->end, 1, lines_density(spec));
    }
    if (line)
        group_report_put(&report, (group_report){line, seconds});
    if (cuts.failed || report.failed)
        scheduler_fail(s, "out of memory");
    else
        replace_unit(s, p, &(wire_message){.cuts = span_of(&cuts), .groups = span_of(&report)});
    buffer_clear(&cuts);
    buffer_clear(&report);
}

/* With 0 for the line, the job fails. */
static void fail(scheduler *s, run *r, int64_t line, const char *why)
{
    buffer body = {0};
    put_i64(&body, line);
    buffer_add(&body, why, strlen(why) + 1);
    scheduler_tell(s, NOTE_FAILURE, r->number, &body);
    if (line)
        backlog_hold(r, line);
    else
        lease_drop_run(s, r);
}

/* The line that a worker names, if its unit has it; else 0. */
static int64_t line_named(const unit *u, const wire_message *m)
{
    return census_takes_groups(&u->run->spec) && m->line >= u->line && m->line < u->end ? m->line
                                                                                        : 0;
}

/* `failure` is the worker's own word on it, or NULL. */
static void end_in_vain(scheduler *s, peer *p, setback kind, const char *what, const char *why,
                        const wire_message *failure)
{
    const unit *u = p->unit;
    run *r = u->run;
    int64_t line = failure && r->spec.has_groups ? line_named(u, failure) : 0;
    if (line && failure->is_certain) {
        divide_unit(s, p, line, failure->seconds);
        fail(s, r, line, why);
        return;
    }
    bool is_about_groups = r->spec.has_groups && (line || !failure);
    bool is_given_up = blame_record(s, p, kind, what);
    bool is_divided = is_about_groups && unit_is_range(u) && u->strikes >= STRIKES_TO_DIVIDE;
    log_line(LEVEL_WARNING, "worker %" PRId64 " on %s %s; its unit of job %" PRId64 " %s", p->pid,
             p->host, what, r->job_id,
             is_given_up && !is_divided ? "is given up" : "will run again");
    if (is_divided) {
        divide_unit(s, p, line, 0);
        return;
    }
    line = is_about_groups ? u->line : 0;
    lease_take_back(p);
    if (is_given_up)
        fail(s, r, line, why);
}

void answer_give_up_on(scheduler *s, peer *p, setback kind, const char *what)
{
    stallings_error why;
    error_format(&why, "one of its units keeps crashing or losing its worker; the last, on %s, %s",
                 p->host, what);
    end_in_vain(s, p, kind, what, why.message, NULL);
}

void answer_conclude(scheduler *s, peer *p, const wire_message *answer)
{
    const unit *u = p->unit;
    stallings_error error;
    if (answer->type == WIRE_FAILED) {
        stallings_error what;
        error_format(&error, "%.*s", (int)answer->text.size, answer->text.data);
        error_format(&what, "could not do a unit: %s", error.message);
        end_in_vain(s, p, SETBACK_FAILED, what.message, error.message, answer);
    } else if (wire_check_result(answer, &u->run->spec, u->from, u->to, &error)) {
        u->run->longest_lease = fmax(u->run->longest_lease, clock_now() - p->leased_at);
        s->units_done++;
        blame_clear(p);
        replace_unit(s, p, answer);
    } else {
        error_format(&error, "sent a result that was dropped because %s", error.message);
        p->is_banned = true;
        sockets_refuse(s->socket_set, &p->address, error.message);
        answer_give_up_on(s, p, SETBACK_MISHAP, error.message);
    }
}

void answer_hear_busy(scheduler *s, peer *p, const wire_message *busy)
{
    const unit *u = p->unit;
    run *r = u->run;
    int64_t line = line_named(u, busy);
    double had = line == u->line ? u->seconds : 0;
    double patience = least_patience_seconds + PATIENCE_GROWTH * fmax(had, r->longest_lease);
    bool gives_way = r->spec.has_groups && busy->seconds > patience &&
                     backlog_has_fresher(r, (had + busy->seconds) / PATIENCE_GROWTH);
    bool is_over_budget = r->group_seconds > 0 && busy->seconds > r->group_seconds + SLICE_SECONDS;
    if (line && (gives_way || is_over_budget || u->is_held)) {
        lease_cancel(s, p);
        divide_unit(s, p, line, busy->seconds);
        if (is_over_budget)
            backlog_hold(r, line);
        return;
    }
    lease_confirm(s, p);
    int size =
        r->spec.has_groups ? snprintf(p->doing, sizeof p->doing, "line %" PRId64 ": ", line) : 0;
    snprintf(p->doing + size, sizeof p->doing - (size_t)size, "%.*s", (int)busy->text.size,
             busy->text.data);
    make_printable(p->doing);
}
