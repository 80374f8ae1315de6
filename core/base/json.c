#include "core/base/json.h"

#include "core/base/utf8.h"

enum { REPLACEMENT = 0xfffd };

/* The value of \uXXXX at `at`, or -1. */
static int32_t code_unit(const char *at, const char *end)
{
    static const char digits[] = "0123456789abcdef0123456789ABCDEF";
    if (end - at < 6 || at[0] != '\\' || at[1] != 'u')
        return -1;
    int32_t code = 0;
    for (int i = 2; i < 6; i++) {
        const char *digit = memchr(digits, at[i], sizeof digits - 1);
        if (!digit)
            return -1;
        code = 16 * code + (int32_t)(digit - digits) % 16;
    }
    return code;
}

static bool take_escape(json_reader *in, buffer *out)
{
    static const char marks[] = "\"\\/bfnrt";
    const char *mark = in->end - in->at > 1 ? memchr(marks, in->at[1], sizeof marks - 1) : NULL;
    if (mark) {
        buffer_add(out, &"\"\\/\b\f\n\r\t"[mark - marks], 1);
        in->at += 2;
        return true;
    }
    int32_t code = code_unit(in->at, in->end);
    if (code < 0)
        return false;
    in->at += 6;
    int32_t second = code >> 10 == 0xd800 >> 10 ? code_unit(in->at, in->end) : -1;
    if (second >= 0xdc00 && second < 0xe000) {
        code = 0x10000 + ((code & 0x3ff) << 10 | (second & 0x3ff));
        in->at += 6;
    } else if (code == 0 || (code >= 0xd800 && code < 0xe000)) {
        code = REPLACEMENT;
    }
    char bytes[4];
    buffer_add(out, bytes, (size_t)(utf8_put(bytes, (uint32_t)code) - bytes));
    return true;
}

bool json_take_string(json_reader *in, buffer *out)
{
    if (!json_take(in, '"'))
        return false;
    for (;;) {
        const char *start = in->at;
        while (in->at < in->end && *in->at != '"' && *in->at != '\\')
            in->at++;
        buffer_add(out, start, (size_t)(in->at - start));
        if (json_take(in, '"'))
            return true;
        if (!take_escape(in, out))
            return false;
    }
}

static bool take_nested(json_reader *in, buffer *out)
{
    int64_t depth = 0;
    do {
        char c = *in->at;
        buffer_push(out, &c, 1);
        depth += (c == '[' || c == '{') - (c == ']' || c == '}');
        if (c != '"')
            in->at++;
        else if (json_take_string(in, out))
            buffer_push(out, &c, 1);
        else
            return false;
    } while (depth && in->at < in->end);
    return depth == 0;
}

bool json_take_value(json_reader *in, buffer *out)
{
    int c = json_peek(in);
    if (c == '"')
        return json_take_string(in, out);
    if (c == '[' || c == '{')
        return take_nested(in, out);
    const char *start = in->at;
    while (in->at < in->end && !strchr(" \t\r\n,]}\"", *in->at))
        in->at++;
    buffer_add(out, start, (size_t)(in->at - start));
    return in->at > start;
}
