/* Usage: bench-groups INDEX [--up-to-conjugacy | --normal] <FILE
 *
 * Prints the rank of each group, and the processor seconds that a worker takes for its classes with
 * their homology; or with a flag to count such subgroups, and then their number too. The first few
 * are run twice, so that none is charged for what all share. */
#include "core/census/lines.h"
#include "core/group/presentation/group_file.h"
#include "core/search/kinds.h"

#include <inttypes.h>
#include <stdlib.h>
#include <time.h>

enum { WARMING_LINES = 400 };

static bool never(census_unit *unit)
{
    (void)unit;
    return false;
}

static bool time_group(void *context, const listed_group *group)
{
    buffer line = {0};
    census_line_put(&line, (census_line){1, group->ambient_rank, span_of_text(group->relators)});
    census_unit unit = {
        .inputs = span_of(&line), .row_bytes = SIZE_MAX, .successors = 1, .time_is_up = never};
    census_yield yield = {0};
    bool ok = true;
    clock_t start = 0;
    for (int runs = group->line <= WARMING_LINES ? 2 : 1; ok && runs > 0; runs--) {
        start = clock();
        ok = census_run(&yield, context, &unit, NULL) == STALLINGS_OK;
    }
    printf("%d %f", group->ambient_rank, (double)(clock() - start) / CLOCKS_PER_SEC);
    if (((const census *)context)->spec.count_only)
        printf(" %" PRId64, yield.totals.total);
    putchar('\n');
    census_yield_clear(&yield);
    buffer_clear(&line);
    return ok;
}

int main(int argc, char **argv)
{
    bool is_normal = argc == 3 && !strcmp(argv[2], "--normal");
    census_spec spec = {.kind = CENSUS_INDEX,
                        .max_index = argc >= 2 ? strtol(argv[1], NULL, 10) : 1,
                        .invariants = argc == 3 ? NULL : "homology",
                        .count_only = argc == 3,
                        .normal_only = is_normal,
                        .up_to_conjugacy = !is_normal,
                        .has_groups = true,
                        .input_count = 1,
                        .last_line = 1};
    census *c = NULL;
    stallings_error error;
    bool ok = census_open(&c, &spec, &error) == STALLINGS_OK &&
              group_file_scan(stdin, 0, NULL, time_group, c, &error) == STALLINGS_OK;
    if (!ok)
        fprintf(stderr, "%s\n", error.message);
    census_close(c);
    return !ok;
}
