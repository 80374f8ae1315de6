#include "core/group/presentation/file/json.h"

#include "core/base/json.h"
#include "core/group/presentation/file/header.h"
#include "core/group/presentation/presentation.h"

bool json_object_ahead(const char *at, const char *end)
{
    json_reader in = {at, end};
    if (!json_take(&in, '{') || !json_take(&in, '"') ||
        !(in.at = memchr(in.at, '"', (size_t)(end - in.at))))
        return false;
    in.at++;
    return json_take(&in, ':');
}

static bool take_member(record_file *f, json_reader *in)
{
    text_place place = {f->line};
    size_t start = f->values.size;
    if (!json_take_string(in, &f->values) || !json_take(in, ':'))
        return false;
    bool is_null = json_take_word(in, "null") || json_take_word(in, "NaN");
    if (is_null && (f->values.failed || heading_is_known(buffer_text(&f->values) + start)))
        return true;
    record_add_cell(f, start, place);
    start = f->values.size;
    bool taken = is_null || json_take_value(in, &f->values);
    record_add_cell(f, start, place);
    return taken;
}

bool json_split(record_file *f, stallings_error *error)
{
    buffer_reset(&f->values);
    buffer_reset(&f->cells);
    f->count = 0;
    json_reader in = {f->text.data, f->text.data + strlen(f->text.data)};
    if (json_peek(&in) == '"' && json_take_string(&in, &f->values) && json_ends(&in)) {
        record_add_cell(f, 0, (text_place){f->line});
        return record_check_memory(f, error);
    }
    const char *member = NULL;
    bool taken = false;
    for (int mark = '{';
         (taken || mark == '{') && f->count < RECORD_MOST_CELLS && json_take(&in, mark);
         mark = ',') {
        json_peek(&in);
        member = in.at;
        taken = take_member(f, &in);
    }
    if (taken && json_take(&in, '}') && json_ends(&in))
        return record_check_memory(f, error);
    text_place place = {f->line, 1};
    place_advance(&place, f->text.data, taken || !member ? in.at : member);
    return record_refuse(f, place,
                         f->position.line
                             ? "this line is not one whole JSON object, as each must be"
                             : "this is not valid JSON",
                         error);
}

bool json_stream_ahead(record_file *f, stallings_error *error)
{
    if (!lines_fill(&f->lines, error))
        return false;
    json_reader in = {f->lines.at, f->lines.end};
    while (is_among(json_peek(&in), "#/"))
        while (in.at < in.end && !is_among(*in.at, "\r\n"))
            in.at++;
    bool in_array = json_take(&in, '[');
    if (in_array && json_take(&in, '"')) {
        const char *end = memchr(in.at, '"', (size_t)(in.end - in.at));
        return end && memchr(in.at, '|', (size_t)(end - in.at));
    }
    if (json_peek(&in) != '{' || !json_object_ahead(in.at, in.end))
        return false;
    const char *stop = in.at;
    while (stop < in.end && !is_among(*stop, "}\r\n"))
        stop++;
    const char *next = spaces_end(stop, in.end);
    return in_array || (next < in.end && *stop != '}' && *next != '{');
}

/* The next byte, which is not passed; -1 at the end, or on a failure. */
static int stream_peek(record_file *f, stallings_error *error)
{
    if (f->lines.at < f->lines.end || lines_fill(&f->lines, error))
        return (unsigned char)*f->lines.at;
    f->status = f->lines.status;
    return -1;
}

static void stream_pass(json_stream *s, record_file *f)
{
    char c = *f->lines.at++;
    s->line_ends += c == '\r' || (c == '\n' && !f->lines.after_return);
    f->lines.after_return = c == '\r';
    s->last = (char)(is_space(c) || s->in_comment ? s->last : c);
}

static bool stream_refuse(const json_stream *s, record_file *f, const char *message,
                          stallings_error *error)
{
    return !f->status && record_refuse(f, (text_place){s->line_ends + 1}, message, error);
}

static bool take_element(json_stream *s, record_file *f, stallings_error *error)
{
    int64_t depth = 0;
    bool in_string = false;
    bool is_escaped = false;
    buffer_reset(&f->text);
    f->line = s->line_ends + 1;
    do {
        int c = stream_peek(f, error);
        if (c <= 0)
            return !f->status && record_refuse(f, (text_place){f->line},
                                               "this group's JSON is never closed", error);
        if (f->text.size == PRESENTATION_MAX_TEXT)
            return stream_refuse(s, f, PRESENTATION_TOO_LONG, error);
        if (!buffer_push(&f->text, f->lines.at, 1))
            break;
        stream_pass(s, f);
        in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        depth += in_string ? 0 : (c == '{' || c == '[') - (c == '}' || c == ']');
    } while (depth > 0 || in_string);
    buffer_text(&f->text);
    return record_check_memory(f, error);
}

bool json_stream_next(json_stream *s, record_file *f, stallings_error *error)
{
    for (int c; (c = stream_peek(f, error)) >= 0; stream_pass(s, f)) {
        bool is_between = s->in_array && s->last != '[' && s->last != ',';
        s->in_comment = !is_among(c, "\r\n") && (s->in_comment || is_among(c, "#/"));
        if (s->in_comment || is_space(c) || (c == ',' && is_between))
            continue;
        if (c == (s->in_array ? ']' : '['))
            s->in_array = !s->in_array;
        else if (is_between)
            return stream_refuse(s, f, "a comma or ] is needed after a group", error);
        else if (c == '{' || (c == '"' && s->in_array))
            return take_element(s, f, error);
        else
            return stream_refuse(s, f, "an object is needed here, or a presentation in quotes",
                                 error);
    }
    return s->in_array && stream_refuse(s, f, "the file ends before the array does", error);
}
