#include "client/rounds/finder.h"

#include <stdlib.h>

void finder_record(finder *f, size_t group, int64_t index, const char *action, const char *target)
{
    witness *w = &f->found[group];
    *w = (witness){index, strdup(action), strdup(target)};
    f->rounds.groups[group].is_active = false;
    if (!w->action || !w->target)
        sql_fail_because(&f->rounds.db, "out of memory");
}

int finder_end_round(finder *f, search_round r, int depth, int64_t job_id, size_t searched)
{
    rounds *s = &f->rounds;
    size_t missing = 0;
    for (size_t i = 0; i < s->count; i++) {
        s->groups[i].is_active &= !s->groups[i].is_undecided;
        missing += !f->found[i].index;
    }
    if (!sql_commit(&s->db))
        return database_conclude(&s->db);
    if (s->format == FORMAT_JSON) {
        buffer_printf(&f->history, "%s{\"depth\":%d,", f->history.size ? "," : "", depth);
        round_put_json(&f->history, r, job_id);
        buffer_printf(&f->history, ",\"searched\":%zu,\"still_missing\":%zu}", searched, missing);
        return EXIT_OK;
    }
    buffer name = {0};
    buffer_add_text(&name, depth > 1 ? "inside, " : "");
    round_describe(&name, r);
    if (!f->has_heading)
        printf("%22s  searched  still missing\n", "round");
    f->has_heading = true;
    printf("%22s  %8zu  %13zu\n", buffer_text(&name), searched, missing);
    fflush(stdout);
    buffer_clear(&name);
    return EXIT_OK;
}
