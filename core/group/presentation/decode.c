/* The text of a saved presentation. */
#include "core/group/presentation/presentation.h"
#include "core/word/text/lines.h"
#include "core/word/text/plain.h"

#include <string.h>

stallings_status presentation_decode(buffer *text, line_source file, stallings_error *error)
{
    size_t first = text->size;
    stallings_status status = lines_read_all(text, file, PRESENTATION_MAX_TEXT, error);
    if (status)
        return status;
    size_t kept = text->size;
    while (kept > first && is_space(text->data[kept - 1]))
        kept--;
    while (kept > first && text->data[kept] != '\n')
        kept++;
    text->size = kept;
    if (kept == first)
        return error_set(error, STALLINGS_BAD_INPUT,
                         "the file has no presentation in it; write <a,b | > for a free group");
    return STALLINGS_OK;
}
