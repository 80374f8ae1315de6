#include "core/base/utf8.h"

int32_t utf8_next(const char **at, const char *end)
{
    static const int32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*at)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    int more = bytes[0] >= 0xf0 ? 3 : bytes[0] >= 0xe0 ? 2 : 1;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || end - *at < more)
        return -1;
    int32_t code = bytes[0] & (0x3f >> more);
    for (int i = 1; i <= more; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return -1;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    if (code < least[more] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
        return -1;
    *at += more;
    return code;
}

char *utf8_put(char *out, uint32_t code)
{
    static const unsigned char leads[] = {0, 0xc0, 0xe0, 0xf0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[more] | code >> 6 * more);
    while (more--)
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3f));
    return out;
}

size_t utf8_make_printable(char *text, size_t size)
{
    size_t kept = 0;
    for (const char *at = text; at < text + size;) {
        const char *start = at;
        if (utf8_is_printable(utf8_next(&at, text + size)))
            while (start < at)
                text[kept++] = *start++;
        else
            text[kept++] = '?';
    }
    if (kept < size)
        text[kept] = '\0';
    return kept;
}
