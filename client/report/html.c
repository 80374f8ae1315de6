#include "client/report/html.h"

#include "core/base/utf8.h"

#include <string.h>

void html_text(buffer *out, const char *text)
{
    static const char *const entities[] = {
        ['<'] = "&lt;", ['>'] = "&gt;", ['&'] = "&amp;", ['"'] = "&quot;", ['\''] = "&#39;"};
    for (const char *at = text, *end = text + strlen(text); at < end;) {
        const char *start = at;
        int32_t c = utf8_next(&at, end);
        if (!utf8_is_printable(c) && c != '\t' && c != '\n')
            buffer_add_text(out, "&#xfffd;");
        else if (c <= '>' && entities[c])
            buffer_add_text(out, entities[c]);
        else
            buffer_add(out, start, (size_t)(at - start));
    }
}
