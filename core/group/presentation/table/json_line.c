/* RFC 8259. Within an array or an inner object only strings and the depth are followed. */
#include "core/group/presentation/table/json_line.h"

#include <string.h>

enum { REPLACEMENT = 0xfffd };

static const char *after_space(const char *at)
{
    return at + strspn(at, " \t");
}

bool json_line_ahead(const char *text)
{
    const char *at = after_space(text);
    if (*at != '{' || *(at = after_space(at + 1)) != '"')
        return false;
    at = strchr(at + 1, '"');
    return at && *after_space(at + 1) == ':';
}

/* The value of \uXXXX at `at`, or -1. */
static int32_t code_unit(const char *at)
{
    if (at[0] != '\\' || at[1] != 'u' || strspn(at + 2, "0123456789abcdefABCDEF") < 4)
        return -1;
    int32_t code = 0;
    for (int i = 2; i < 6; i++)
        code = 16 * code + (is_digit(at[i]) ? at[i] - '0' : small_letter(at[i]) - 'a' + 10);
    return code;
}

/* Each of these appends what is at `at`, and returns its end, or NULL if it is malformed. */

static const char *read_escape(buffer *out, const char *at)
{
    static const char marks[] = "\"\\/bfnrt";
    if (is_among(at[1], marks)) {
        buffer_add(out, &"\"\\/\b\f\n\r\t"[strchr(marks, at[1]) - marks], 1);
        return at + 2;
    }
    int32_t code = code_unit(at);
    if (code < 0)
        return NULL;
    at += 6;
    int32_t second = code >> 10 == 0xd800 >> 10 ? code_unit(at) : -1;
    if (second >= 0xdc00 && second < 0xe000) {
        code = 0x10000 + ((code & 0x3ff) << 10 | (second & 0x3ff));
        at += 6;
    } else if (code == 0 || (code >= 0xd800 && code < 0xe000)) {
        code = REPLACEMENT;
    }
    char bytes[4];
    buffer_add(out, bytes, (size_t)(utf8_put(bytes, (uint32_t)code) - bytes));
    return at;
}

static const char *read_string(buffer *out, const char *at)
{
    if (*at++ != '"')
        return NULL;
    while (at && *at != '"') {
        size_t size = strcspn(at, "\"\\");
        buffer_add(out, at, size);
        at += size;
        at = *at == '\\' ? read_escape(out, at) : *at ? at : NULL;
    }
    return at ? at + 1 : NULL;
}

static const char *read_nested(buffer *out, const char *at)
{
    int64_t depth = 0;
    do {
        buffer_add(out, at, 1);
        depth += is_among(*at, "[{") - is_among(*at, "]}");
        if (*at != '"') {
            at++;
            continue;
        }
        at = read_string(out, at);
        buffer_add_text(out, "\"");
    } while (at && *at && depth);
    return depth ? NULL : at;
}

static const char *read_value(buffer *out, const char *at)
{
    if (*at == '"')
        return read_string(out, at);
    if (is_among(*at, "[{"))
        return read_nested(out, at);
    size_t size = strcspn(at, " \t,]}\"");
    buffer_add(out, at, size);
    return size ? at + size : NULL;
}

static const char *read_member(record_file *f, const char *at)
{
    text_place place = {f->line};
    size_t start = f->values.size;
    at = read_string(&f->values, at);
    if (!at || *(at = after_space(at)) != ':')
        return NULL;
    at = after_space(at + 1);
    if (strncmp(at, "null", 4) == 0)
        return at + 4;
    record_add_cell(f, start, place);
    start = f->values.size;
    at = read_value(&f->values, at);
    record_add_cell(f, start, place);
    return at;
}

bool json_line_split(record_file *f, stallings_error *error)
{
    buffer_reset(&f->values);
    buffer_reset(&f->cells);
    f->count = 0;
    const char *at = after_space(f->text.data);
    const char *member = at;
    for (char mark = '{'; at && *at == mark; mark = ',') {
        member = after_space(at + 1);
        at = read_member(f, member);
        at = at ? after_space(at) : NULL;
    }
    if (at && at != member && *at == '}' && !*after_space(at + 1))
        return record_check_memory(f, error);
    text_place place = {f->line, 1};
    place_advance(&place, f->text.data, at ? at : member);
    return record_refuse(f, place, "this line is not one whole JSON object, as each must be",
                         error);
}
