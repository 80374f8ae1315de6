/* A presentation behind the public header's opaque handle. */
#include "core/group/presentation/presentation.h"

#include <stdlib.h>

struct stallings_presentation {
    presentation read;
};

stallings_status stallings_presentation_parse(stallings_presentation **group, const char *text,
                                              size_t size, int ambient_rank, const char *alphabet,
                                              stallings_error *error)
{
    *group = malloc(sizeof **group);
    if (!*group)
        return error_no_memory(error);
    stallings_status status =
        presentation_parse(&(*group)->read, text, size, ambient_rank, alphabet, error);
    if (status) {
        free(*group);
        *group = NULL;
    }
    return status;
}

void stallings_presentation_free(stallings_presentation *group)
{
    if (group)
        presentation_clear(&group->read);
    free(group);
}

const stallings_words *stallings_presentation_relators(const stallings_presentation *group)
{
    return group->read.relators;
}

const char *stallings_presentation_notes(const stallings_presentation *group)
{
    return group->read.notes ? group->read.notes : "";
}

stallings_status stallings_presentation_parse_words(stallings_words **words,
                                                    const stallings_presentation *group,
                                                    const char *text, size_t size,
                                                    stallings_error *error)
{
    return presentation_parse_words(words, &(parse_text){text, size}, 1, NULL, NULL, &group->read,
                                    error);
}
