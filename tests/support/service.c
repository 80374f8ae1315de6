#include "tests/support/service.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define SHELL "sqlite3 -cmd '.timeout 60000' "
enum { MAX_SQL = 4096, MAX_CHILDREN = 64 };

#define FORMAT_SQL(sql, format)                                                                    \
    char sql[MAX_SQL];                                                                             \
    va_list values;                                                                                \
    va_start(values, format);                                                                      \
    vsnprintf(sql, sizeof(sql), format, values);                                                   \
    va_end(values)

const char *ask(const char *format, ...)
{
    FORMAT_SQL(sql, format);
    return output(SHELL "census.db %s", quoted(sql));
}

void await(const char *format, ...)
{
    FORMAT_SQL(sql, format);
    wait_until("test -s census.db && test \"$(" SHELL "census.db %s)\" = 1",
               quoted(text("SELECT (%s) IS TRUE", sql)));
}

void await_done(int id)
{
    await("SELECT state IN ('done', 'failed', 'cancelled') FROM jobs WHERE id = %d", id);
    CHECK_TEXT(ask("SELECT state, error FROM jobs WHERE id = %d", id), "done|");
}

void await_log(const char *part)
{
    wait_until("grep -qF -- %s daemon.log", quoted(part));
}

pid_t daemon_start_with(const char *prefix, const char *flags)
{
    unlink("daemon.log");
    pid_t pid = process_start("%s exec stallingsd %s 2>daemon.log", prefix, flags);
    await_log("serving");
    return pid;
}

pid_t daemon_start(const char *flags)
{
    return daemon_start_with("", flags);
}

void make_keys(void)
{
    output("for name in head node stranger; do stallings keygen $name || exit; done; mkdir "
           "allowed; cp node allowed");
}

int daemon_port(void)
{
    return (int)strtol(output("sed -n 's/.*listening on .*://p' daemon.log"), NULL, 10);
}

void daemon_stop(pid_t daemon)
{
    kill(daemon, SIGTERM);
    CHECK_INT(process_wait(daemon), 0);
}

pid_t daemon_worker(pid_t daemon, rng *r)
{
    pid_t children[MAX_CHILDREN];
    uint32_t count = 0;
    char *rest = (char *)shell("pgrep -P %d", daemon).out;
    while (*rest && count < MAX_CHILDREN)
        children[count++] = (pid_t)strtol(rest, &rest, 10);
    return count ? children[rng_below(r, count)] : 0;
}

const char *results_digest(const char *database)
{
    static const char sql[] =
        "SELECT id, state, found, certificate FROM jobs ORDER BY id;"
        "SELECT * FROM job_counts ORDER BY 1, 2, 3;"
        "SELECT count(*), (SELECT sum(added) FROM jobs) FROM subgroups;"
        "SELECT job_id, line, generators, (SELECT canonical FROM subgroups WHERE id = subgroup_id)"
        " FROM job_inputs ORDER BY 1, 2;"
        "SELECT ambient_rank, rank, finite_index, vertices, edges, is_normal, conjugates, "
        "canonical,"
        " graph, (SELECT sum(1 << job_id) FROM job_subgroups WHERE subgroup_id = subgroups.id)"
        " FROM subgroups ORDER BY canonical, ambient_rank;"
        "SELECT * FROM cover_counts ORDER BY 1, 2, 4, 5, 6, 7, 8, 9, 10, 12, 13, 14, 15;"
        "SELECT job_id, line, finite_index, quotient, images, relators, homology, betti, "
        "orbit_size,"
        " fixed_by FROM quotients ORDER BY 1, 2, 3, 4, 5, 6;"
        "SELECT job_id, line, state FROM group_states ORDER BY 1, 2;"
        "SELECT job_id, line, canonical, homology, betti, passport, genus, monodromy_order,"
        " cover_type, is_primitive, orbit_size, fixed_by FROM covers LEFT JOIN subgroups ON id = "
        "subgroup_id ORDER BY 1, 2, 3;"
        "PRAGMA quick_check";
    return output("{ " SHELL "%s %s && for j in $(" SHELL
                  "%s \"SELECT id FROM jobs WHERE packed AND state = 'done'\");"
                  " do stallings export $j --db %s --format csv || exit; done; } | sha256sum",
                  database, quoted(sql), database, database);
}

const char *clean_digest(const char *const *jobs, int count)
{
    output("rm -f clean.db*");
    for (int i = 0; i < count; i++)
        output("stallings submit --db clean.db %s", jobs[i]);
    output("stallingsd --db clean.db --exit-when-idle");
    CHECK_TEXT(output(SHELL "clean.db \"SELECT count(*) FROM jobs WHERE state = 'done'\""),
               text("%d", count));
    return results_digest("clean.db");
}

void write_inputs(int subgroups, int groups)
{
    output("{ echo relators,max_order; for n in {7..40}; do echo \"\\\"a^2,b^4,(ab)^$n\\\",$((3000 "
           "- 50 * n))\"; done; } >maps.csv");
    output("seq %d | awk '{ print \"a^\" $1 %% 23 \"b, b^\" $1 %% 19 \"ab\" }' >list.txt && "
           "zcat \"$SOURCE/tests/data/manifolds.tsv.gz\" | sed -n 1,%dp >groups.tsv",
           subgroups, groups + 1);
    output("seq %d | awk '{ print \"(1,2,3)(4,\" 5 + $1 %% 6 \"),(1,\" 4 + $1 %% 7 \")(3,\" 11 + "
           "$1 %% 5 \")\" }' >cycles.txt",
           subgroups);
}

void check_same_as_clean_run(const char *const *jobs, int count)
{
    CHECK_TEXT(ask("SELECT count(*) FROM jobs WHERE state = 'done'"), text("%d", count));
    CHECK_TEXT(results_digest("census.db"), clean_digest(jobs, count));
}

const char *with_shim(const char *name)
{
    output(
        "test -e %s.so || cc -D_GNU_SOURCE -shared -fPIC \"$SOURCE/tests/shim/%s.c\" -ldl -o %s.so",
        name, name, name);
    return text("LD_PRELOAD=\"$PWD/%s.so\" ASAN_OPTIONS=\"$ASAN_OPTIONS:verify_asan_link_order=0\"",
                name);
}

const char *with_fault(const char *fault)
{
    return text("FAULT=%s %s", fault, with_shim("faults"));
}
