/* The maps of a group to Aut(T) whose image has T as a minimal normal subgroup, each once up to
 * conjugation, with a given outer class for each generator.
 *
 * They do not depend on the quotient that a step starts from. So once a search has proved short
 * enough, its maps are kept, and later steps walk those. Either way a level's digit is the number
 * of its image. Each function leaves by the workspace when memory runs out. */
#ifndef CORE_SEARCH_NORMAL_NONABELIAN_SOCLE_MAPS_H
#define CORE_SEARCH_NORMAL_NONABELIAN_SOCLE_MAPS_H

#include "core/base/arena.h"
#include "core/base/key_set.h"
#include "core/search/images/targets/target_source.h"

/* The maps that are kept, for one plan. {0} has none. */
typedef struct {
    key_set searches;
    buffer outcomes;
    size_t bytes;
} map_store;

void map_store_clear(map_store *store);

typedef struct {
    int64_t batch; /* that was sifted last, or -1 */
    element_list members;
    size_t first, end; /* the kept maps that have the earlier images */
} map_level;

/* The caller sets the first five, and `levels` to one more than the plan has. */
typedef struct {
    workspace *workspace;
    map_store *store; /* or NULL */
    const image_plan *plan;
    listed_target *automorphisms;
    const target_name *socle;
    map_level *levels;

    uint32_t image_order; /* of any of the maps */
    uint32_t search;      /* its number in the store */
    bool is_kept;
    target_source source;
    buffer scratch;
} socle_maps;

/* Takes up the maps with these outer classes, one for each level. False if there is surely none. */
bool socle_maps_start(socle_maps *m, const uint8_t *classes);
void socle_maps_clear(socle_maps *m);

/* As nonabelian_skip and nonabelian_choose. At the last level, only the maps wanted are chosen. */
element socle_maps_skip(socle_maps *m, int level, element first, element end);
bool socle_maps_choose(socle_maps *m, int level, element image);

#endif
