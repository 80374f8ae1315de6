/* bench-cosets RELATORS: the bytes of the coset table at its largest, for the trivial subgroup. The
 * cosets are only sampled, so it is never too much. */
#include "core/group/cosets/deduction.h"
#include "core/group/presentation/presentation.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static bool keep_most(void *context, int64_t cosets, int64_t defined)
{
    (void)defined;
    int64_t *most = context;
    *most = cosets > *most ? cosets : *most;
    return true;
}

static int64_t columns(const stallings_words *relators)
{
    bool involution[STALLINGS_MAX_RANK] = {false};
    relator_set_find_involutions(involution, relators);
    int64_t count = 0;
    for (int g = 0; g < relators->ambient_rank; g++)
        count += 2 - involution[g];
    return count;
}

int main(int argc, char **argv)
{
    presentation group = {0};
    stallings_words *none = NULL;
    stallings_subgroup *trivial = NULL;
    stallings_subgroup *kernel = NULL;
    int64_t most = 0;
    stallings_limits limits = {0, keep_most, &most};
    stallings_error error = {.message = "give the relators"};
    bool failed = argc != 2 ||
                  presentation_parse(&group, argv[1], strlen(argv[1]), 0, NULL, &error) ||
                  stallings_words_new(&none, group.relators->ambient_rank, &error) ||
                  stallings_fold(&trivial, none, &error) ||
                  stallings_subgroup_enumerate(&kernel, trivial, group.relators, &limits, &error);
    if (failed) {
        fprintf(stderr, "bench-cosets: %s\n", error.message);
    } else {
        keep_most(&most, stallings_subgroup_index(kernel), 0);
        printf("%" PRId64 "\n", most * columns(group.relators) * (int64_t)sizeof(coset));
    }
    stallings_subgroup_free(kernel);
    stallings_subgroup_free(trivial);
    stallings_words_free(none);
    presentation_clear(&group);
    return failed;
}
