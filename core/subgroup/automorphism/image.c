/* The image of a subgroup under a homomorphism: each edge becomes a path, and the graph folds. */
#include "core/stallings.h"
#include "core/subgroup/fold/folding.h"
#include "core/word/words.h"

stallings_status stallings_subgroup_image(stallings_subgroup **image, const stallings_subgroup *h,
                                          const stallings_words *images, stallings_error *error)
{
    *image = NULL;
    if (images->count != (size_t)h->ambient_rank)
        return error_set(error, STALLINGS_BAD_INPUT, "there are %d generators but %zu images",
                         h->ambient_rank, images->count);
    folding f;
    folding_init(&f, images->ambient_rank, (size_t)h->vertices);
    for (vertex v = 0; v < h->vertices; v++) {
        for (uint32_t arc = h->first[v]; arc < h->first[v + 1]; arc++) {
            size_t g = h->label[arc] / 2;
            if (h->label[arc] % 2 == 0)
                folding_add_path(&f, v, words_at(images, g), words_length(images, g),
                                 h->target[arc]);
        }
    }
    return folding_finish(image, &f, 0, error);
}
