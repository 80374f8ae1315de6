/* Printing a subgroup, for `fold` and the commands that construct one. */
#ifndef CLIENT_SUBGROUP_DESCRIBE_H
#define CLIENT_SUBGROUP_DESCRIBE_H

#include "client/subgroup/ambient.h"
#include "core/group/kernel/kernel.h"
#include "core/subgroup/fold/outline.h"

enum { FORMAT_GAP = FORMAT_JSON + 1, FORMAT_DOT, FORMAT_SVG };

extern const option describe_options[];

typedef struct {
    int format;
    bool brief, transversal, up_to_conjugacy;
    invariant_set invariants;
    const ambient_group *ambient;
    const kernel *kernel; /* the subgroup in that form, or NULL */
} description;

/* Reads describe_options. Returns an exit status, and has complained unless it is 0. */
int description_choose(description *d, const arguments *args);

/* Says which group the subgroup lies in, as must be done before it is described. */
void description_place(description *d, const ambient_group *ambient);

/* Whether an outline is all that the description needs. */
bool description_is_outline(const description *d);
void describe_outline(const description *d, const outline *o);

/* h may be NULL if there is a kernel, and the description is brief with no transversal. */
stallings_status describe(const description *d, const stallings_subgroup *h,
                          stallings_error *error);

#endif
