/* Maps of a group with two generators onto PSL(2,q), SL(2,q) or PGL(2,q), by the traces (x, y, z)
 * of a, b and ab. docs/targets.md has the method.
 *
 * The search is a list of parts, one for each x that it tries. A kernel's position is its part and
 * its place there. Both depend on the target and the kernel's two images alone, so no change to the
 * relators or to the way of solving them moves one. */
#ifndef CORE_SEARCH_TRACES_TRACES_H
#define CORE_SEARCH_TRACES_TRACES_H

#include "core/finite/targets/names.h"
#include "core/group/invariants/action.h"
#include "core/word/words.h"

/* One target's tables and working memory, for any number of groups and one thread. */
typedef struct trace_search trace_search;

/* Whether it is named as one of those three, with q at least 7. */
bool traces_can_use(const target_name *name);

/* Whether it is, or is given by permutations and has the order of one; see traces_parts. */
bool traces_may_serve(const target_name *name);

/* NULL when memory runs out. */
trace_search *traces_open(const target_name *name);

/* NULL is allowed. */
void traces_close(trace_search *s);

/* At most 2q; but 0 if permutations are not seen to give such a group, and then it is of no use. */
uint32_t traces_parts(const trace_search *s);

/* Changes the group. The relators have ambient rank 2, and NULL is the free group. False when
 * memory runs out. */
bool traces_set_relators(trace_search *s, const stallings_words *relators);

/* Finds a part's kernels. Their places, in increasing order and below 2^24, last until the next
 * call. It adds its steps of some ten nanoseconds to *work: a few milliseconds at most, unless the
 * relators are very long or the part has very many kernels. False when memory runs out. */
bool traces_solve(trace_search *s, uint32_t part, const uint32_t **places, size_t *count,
                  uint64_t *work);

/* That kernel's small faithful action, until the next call: on the user's own points, or else a
 * transitive one. O(its degree). */
coset_action traces_action(trace_search *s, uint32_t part, uint32_t place);

#endif
