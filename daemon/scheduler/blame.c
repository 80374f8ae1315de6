#include "daemon/scheduler/blame.h"

#include "schema/program/clock.h"
#include "schema/program/log.h"

#include <math.h>

/* The less likely a setback is to be chance, the more it counts. */
static const int strikes_for[] = {
    [SETBACK_MISHAP] = 1, [SETBACK_VANISHED] = 2, [SETBACK_CRASHED] = 4, [SETBACK_FAILED] = 4};

static const double least_seconds_aside = 0.5;
static const double most_seconds_aside = 60;

/* A unit that ends every worker that it meets must not end a whole cluster's. */
enum { STRIKES_TO_SET_ASIDE = 4, STRIKES_TO_FAIL = 12, MAX_DEATHS = 32 };

/* How a worker compares with those that have had a unit: the less, the fitter. */
enum { FIT_OTHER_HOST, FIT_SAME_HOST, FIT_UNLUCKY, FIT_NONE };

/* Workers that joined after the unit's last strike are not waited for: each that it crashes may be
 * replaced, without end. */
static int fit(const unit *u, const peer *p)
{
    if (u->last_candidate && p->number > u->last_candidate)
        return FIT_NONE;
    int own_strikes = 0;
    bool shares_host = false;
    const attempt *attempts = (const attempt *)(const void *)u->attempts.data;
    for (size_t i = 0; i < u->attempts.size / sizeof *attempts; i++) {
        own_strikes += attempts[i].worker == p->number ? attempts[i].strikes : 0;
        shares_host |= attempts[i].host == p->host_hash;
    }
    if (own_strikes)
        return own_strikes < STRIKES_TO_SET_ASIDE ? FIT_UNLUCKY : FIT_NONE;
    return shares_host ? FIT_SAME_HOST : FIT_OTHER_HOST;
}

bool blame_is_aside(const peer *p, double now)
{
    return now < p->aside_until;
}

/* Until a unit has all its strikes, it does not wait for a worker that is aside or absent. */
static int best_fit(const scheduler *s, const unit *u, double now)
{
    int best = FIT_NONE;
    for (const peer *p = s->peers; p && best != FIT_OTHER_HOST; p = p->next) {
        bool is_at_hand = (p->is_idle || p->unit) && !blame_is_aside(p, now);
        int own = !p->is_banned && (is_at_hand || u->last_candidate) ? fit(u, p) : FIT_NONE;
        best = own < best ? own : best;
    }
    return best;
}

void blame_review(scheduler *s, double now)
{
    for (const run *r = s->backlog.runs; r; r = r->next)
        for (unit *u = r->waiting; u; u = u->next)
            if (u->strikes)
                u->best_fit = best_fit(s, u, now);
}

bool blame_suits(const unit *u, const void *worker)
{
    return !u->strikes || fit(u, worker) <= u->best_fit;
}

void blame_clear(peer *p)
{
    p->strikes = 0;
    p->aside_until = 0;
    p->trouble[0] = '\0';
}

static void blame_worker(peer *p, setback kind, const char *what)
{
    p->strikes += strikes_for[kind];
    if (p->strikes < STRIKES_TO_SET_ASIDE || kind == SETBACK_CRASHED || kind == SETBACK_VANISHED)
        return;
    double seconds = ldexp(least_seconds_aside, p->strikes / STRIKES_TO_SET_ASIDE - 1);
    p->aside_until = clock_now() + fmin(seconds, most_seconds_aside);
    p->trouble_run = p->unit->run->number;
    if (!p->trouble[0])
        log_line(LEVEL_WARNING, "worker %" PRId64 " on %s is set aside", p->pid, p->host);
    snprintf(p->trouble, sizeof p->trouble, "%s", what);
}

bool blame_record(scheduler *s, peer *p, setback kind, const char *what)
{
    unit *u = p->unit;
    blame_worker(p, kind, what);
    buffer_add(&u->attempts, &(attempt){p->number, p->host_hash, strikes_for[kind]},
               sizeof(attempt));
    u->deaths += kind == SETBACK_CRASHED || kind == SETBACK_VANISHED;
    u->strikes += strikes_for[kind];
    if (u->strikes < STRIKES_TO_FAIL)
        return false;
    u->strikes = STRIKES_TO_FAIL;
    if (!u->last_candidate)
        u->last_candidate = s->last_peer;
    if (u->deaths < MAX_DEATHS && !u->attempts.failed && best_fit(s, u, clock_now()) != FIT_NONE)
        return false;
    for (peer *other = s->peers; other; other = other->next)
        if (other->trouble_run == u->run->number)
            blame_clear(other);
    return true;
}
