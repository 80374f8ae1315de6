/* The text of a saved presentation. */
#include "core/group/presentation/presentation.h"
#include "core/word/text/lines.h"
#include "core/word/text/plain.h"

#include <string.h>

stallings_status presentation_decode(buffer *text, line_source file, stallings_error *error)
{
    line_splitter lines = {file, .most = PRESENTATION_MAX_TEXT};
    size_t first = text->size;
    size_t kept = first;
    for (size_t start = first; lines_next(text, &lines, error); start = text->size) {
        const char *hash = memchr(text->data + start, '#', text->size - start);
        if (hash && !memmem(hash, (size_t)(text->data + text->size - hash), "*/", 2))
            text->size = (size_t)(hash - text->data);
        if (spaces_end(text->data + start, text->data + text->size) < text->data + text->size)
            kept = text->size;
        buffer_add_text(text, "\n");
        if (text->size - first > PRESENTATION_MAX_TEXT + 1)
            lines.status = error_set(error, STALLINGS_LIMIT, PRESENTATION_TOO_LONG);
    }
    lines_clear(&lines);
    text->size = kept;
    if (lines.status != STALLINGS_OK)
        return lines.status;
    if (text->failed)
        return error_no_memory(error);
    if (kept == first)
        return error_set(error, STALLINGS_BAD_INPUT,
                         "the file has no presentation in it; write <a,b | > for a free group");
    return STALLINGS_OK;
}
