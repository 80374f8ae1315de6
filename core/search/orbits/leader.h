/* Orbits of conjugacy classes, or of kernels, under automorphisms. The one that leads an orbit is
 * the admitted one with the least table. Workers share nothing: each result walks its own
 * orbit until it meets a lesser one that is admitted, so only the leader walks all of it. */
#ifndef CORE_SEARCH_ORBITS_LEADER_H
#define CORE_SEARCH_ORBITS_LEADER_H

#include "core/base/watch.h"
#include "core/search/orbits/least_table.h"
#include "core/search/orbits/regular_rows.h"
#include "core/search/orbits/witnesses.h"

/* {0} with any of the first three fields set is ready, and serves any number of walks. */
typedef struct {
    /* Whether another member meets the conditions; if this is NULL, all do. With one list of moves
     * it always answers alike. A class comes as its least table, and a kernel as a faithful action.
     */
    stallings_status (*admits)(bool *admitted, void *context, const coset_action *a,
                               stallings_error *error);
    void *context;
    watch *watch;

    int64_t size;    /* of the orbit last led: its admitted members */
    buffer fixed_by; /* for its leader, in JSON: 1 for each automorphism that fixes it, else 0 */
    uint64_t work;   /* of all walks so far, in a tree's steps */

    table_mover mover;
    key_set members;
    buffer key, signs; /* how each member's table compares with the first's */
    regular_rows first, other;
    witnesses known;
    const automorphism_list *known_for;
} orbit_walk;

void orbit_walk_clear(orbit_walk *w);

/* Whether `a`, which is admitted, leads its orbit. With an `order` of 0 it is a class's least
 * table. Otherwise it is any faithful action of a group of that order, and stands for the kernel.
 * STALLINGS_BAD_INPUT if a move breaks a relator, and STALLINGS_LIMIT if the orbit does not fit in
 * memory. */
stallings_status orbit_lead(bool *leads, orbit_walk *w, automorphism_list *moves,
                            const coset_action *a, int64_t order, stallings_error *error);

/* The stabilizer of the class of a subgroup of finite index, in the free group on the moves, of
 * which there is at least one. Its index is the size of the orbit. It fails as orbit_lead does. */
stallings_status orbit_stabilizer(stallings_subgroup **stabilizer, const automorphism_list *moves,
                                  const stallings_subgroup *h, watch *watcher,
                                  stallings_error *error);

#endif
