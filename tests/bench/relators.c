/* bench-relators RELATORS: for the lines "order|relators" on stdin, which are quotients of that
 * group, the seconds of finding all their relators again, and of the enumerations that check them.
 */
#include "core/group/quotient/relators.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

int main(int argc, char **argv)
{
    stallings_words *own = NULL;
    stallings_error error = {.message = "give the relators"};
    bool failed =
        argc != 2 || stallings_words_parse(&own, argv[1], strlen(argv[1]), 0, NULL, &error);
    double finding = 0;
    double checking = 0;
    buffer found = {0};
    for (char line[1 << 16]; !failed && fgets(line, sizeof line, stdin);) {
        char *relators = NULL;
        int64_t order = strtol(line, &relators, 10);
        relators += *relators == '|';
        relators[strcspn(relators, "\n")] = '\0';
        stallings_subgroup *h = NULL;
        double start = seconds();
        failed = quotient_relators_kernel(&h, relators, own, order, NULL, &error);
        double check = seconds() - start;
        if (!failed) {
            coset_action regular = action_of(h);
            buffer_reset(&found);
            failed = quotient_relators_find(&found, &regular, own, NULL, &error);
        }
        checking += check;
        finding += seconds() - start - 2 * check; /* it ends with the same check */
        stallings_subgroup_free(h);
    }
    if (failed)
        fprintf(stderr, "bench-relators: %s\n", error.message);
    else
        printf("%f %f\n", finding, checking);
    buffer_clear(&found);
    stallings_words_free(own);
    return failed;
}
