#include "client/report/html.h"

#include "core/word/text/plain.h"

#include <string.h>

static bool is_showable(int32_t c)
{
    bool is_control = (c < ' ' && c != '\t' && c != '\n') || (c >= 0x7f && c < 0xa0);
    bool turns_text = (c >= 0x202a && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
    return !is_control && !turns_text;
}

void html_text(buffer *out, const char *text)
{
    static const char *const entities[] = {
        ['<'] = "&lt;", ['>'] = "&gt;", ['&'] = "&amp;", ['"'] = "&quot;", ['\''] = "&#39;"};
    for (const char *at = text, *end = text + strlen(text); at < end;) {
        const char *start = at;
        int32_t c = utf8_next(&at, end);
        if (!is_showable(c))
            buffer_add_text(out, "&#xfffd;");
        else if (c <= '>' && entities[c])
            buffer_add_text(out, entities[c]);
        else
            buffer_add(out, start, (size_t)(at - start));
    }
}
