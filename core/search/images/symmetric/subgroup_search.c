#include "core/search/images/symmetric/subgroup_search.h"

#include "core/search/images/image_tree.h"
#include "core/search/images/symmetric/symmetric_source.h"

#include <stdlib.h>

enum { COUNTING_WORK = 4, TABLE_WORK = 20 };

typedef struct {
    image_tree images;
    const image_plan *plan;
    pair_list *list;
    symmetric_source source;
    table table;
} subgroup_search;

static image_source *open_index(image_tree *t, uint32_t index)
{
    subgroup_search *s = (subgroup_search *)t;
    image_source *source = symmetric_source_start(&s->source, s->plan, s->list, (int)index, false);
    if (!source)
        t->results->status = error_no_memory(&t->results->error);
    return source;
}

static void keep_class(image_tree *t)
{
    subgroup_search *s = (subgroup_search *)t;
    if (index_results_need_tables(t->results)) {
        uint32_t conjugates = symmetric_source_table(&s->source, &s->table);
        t->tree.work +=
            TABLE_WORK + index_results_add_class(t->results, t->tree.yield, &s->table, conjugates);
        return;
    }
    uint32_t conjugates = symmetric_source_conjugates(&s->source);
    index_results_count(t->results, t->tree.yield, s->source.degree,
                        t->results->spec->up_to_conjugacy ? 1 : conjugates, conjugates);
    t->tree.work += COUNTING_WORK;
}

static void close_search(census *c)
{
    subgroup_search *s = (subgroup_search *)c;
    image_tree_clear(&s->images);
    symmetric_source_clear(&s->source);
    table_clear(&s->table);
    free(s);
}

stallings_status subgroup_search_open(census **opened, const census_spec *spec,
                                      index_results *results, const image_plan *plan,
                                      pair_list *list, stallings_error *error)
{
    const index_problem *p = results->problem;
    subgroup_search *s = malloc(sizeof *s);
    if (!s)
        return error_no_memory(error);
    *s = (subgroup_search){{.first_stage = (uint32_t)p->min_index,
                            .end_stage = (uint32_t)p->max_index + 1,
                            .open_stage = open_index,
                            .keep = keep_class},
                           plan,
                           list};
    *opened = &s->images.tree.census;
    return image_tree_init(&s->images, spec, results, plan->rank, close_search) &&
                   table_init(&s->table, p->ambient_rank, p->max_index)
               ? STALLINGS_OK
               : error_no_memory(error);
}
