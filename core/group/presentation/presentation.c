#include "core/group/presentation/presentation.h"

#include <stdlib.h>
#include <string.h>

stallings_status presentation_parse(presentation *p, const char *text, size_t size,
                                    int ambient_rank, const char *alphabet, stallings_error *error)
{
    *p = (presentation){0};
    stallings_status status =
        parse_relators(&p->relators, text, size, ambient_rank, alphabet, error);
    if (status != STALLINGS_OK || !alphabet || (p->alphabet = strdup(alphabet)))
        return status;
    presentation_clear(p);
    return error_no_memory(error);
}

stallings_status presentation_parse_format_1(presentation *p, const char *text, size_t size,
                                             int ambient_rank, const char *alphabet,
                                             stallings_error *error)
{
    return presentation_parse(p, text, size, ambient_rank, alphabet, error);
}

void presentation_clear(presentation *p)
{
    stallings_words_free(p->relators);
    free(p->alphabet);
    free(p->notes);
    *p = (presentation){0};
}

stallings_status presentation_parse_words(stallings_words **out, const parse_text *texts,
                                          size_t count, size_t *failed, buffer *notes,
                                          const presentation *p, stallings_error *error)
{
    (void)notes;
    return parse_together(out, texts, count, failed, p->relators->ambient_rank, p->alphabet, error);
}
