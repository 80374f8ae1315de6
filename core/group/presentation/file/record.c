#include "core/group/presentation/file/record.h"

#include <string.h>

enum {
    HELD_LINES = 50,
    HELD_BYTES = 1 << 20,
    LONGEST_RECORD = 1 << 24 /* over several lines, so that an open quote does not hold the file */
};

bool record_refuse(record_file *f, text_place place, const char *message, stallings_error *error)
{
    f->status = error_set(error, STALLINGS_BAD_INPUT, "%s", message);
    if (error) {
        error->line = place.line;
        error->column = place.column;
    }
    return false;
}

bool record_check_memory(record_file *f, stallings_error *error)
{
    if (f->held.failed || f->text.failed || f->values.failed || f->cells.failed)
        f->status = error_no_memory(error);
    return f->status == STALLINGS_OK;
}

bool records_hold(record_file *f, stallings_error *error)
{
    f->lines.keeps_errors = true;
    for (int count = 0; count < HELD_LINES && f->held.size < HELD_BYTES;) {
        size_t start = f->held.size;
        if (!lines_next(&f->held, &f->lines, error))
            break;
        count += f->held.size > start;
        buffer_add_text(&f->held, "\n");
    }
    f->status = f->lines.status;
    return record_check_memory(f, error);
}

static bool append_line(record_file *f, stallings_error *error)
{
    size_t left = f->held.size - f->position.offset;
    if (left) {
        const char *start = f->held.data + f->position.offset;
        size_t size = (size_t)((const char *)memchr(start, '\n', left) - start);
        buffer_add(&f->text, start, size);
        f->position.offset += size + 1;
    } else if (f->only_held || !lines_next(&f->text, &f->lines, error)) {
        f->status = f->lines.status;
        return false;
    }
    f->position.line++;
    buffer_text(&f->text);
    return record_check_memory(f, error);
}

bool records_next(record_file *f, stallings_error *error)
{
    buffer_reset(&f->text);
    f->line = f->position.line + 1;
    return append_line(f, error);
}

bool record_extend(record_file *f, stallings_error *error)
{
    size_t size = f->text.size;
    buffer_add_text(&f->text, "\n");
    if (size <= LONGEST_RECORD && append_line(f, error))
        return true;
    f->text.size = size;
    buffer_text(&f->text);
    return false;
}

bool record_is_broken(const record_file *f)
{
    const char *end = f->text.data + f->text.size;
    return f->text.size > 1 && end[-1] == '\\' && end[-2] != '\\';
}

/* The size of the space, seen or unseen, that starts the text; else 0. */
static size_t space_size(const char *at, const char *end)
{
    if ((unsigned char)*at < 0x80)
        return is_space(*at);
    const char *next = at;
    int c = plain_symbol(&next, end);
    return c == PLAIN_NOTHING || is_space(c) ? (size_t)(next - at) : 0;
}

void record_add_cell(record_file *f, size_t start, text_place place)
{
    const char *at = buffer_text(&f->values);
    if (f->values.failed)
        return;
    const char *end = at + f->values.size;
    size_t size = 0;
    for (at += start; at < end && (size = space_size(at, end)); at += size) {
        place.column += place.column != 0;
        place = *at == '\n' ? (text_place){place.line + 1, 1} : place;
    }
    while (end > at) {
        const char *last = end - 1;
        while (last > at && end - last < 3 && (*last & 0xc0) == 0x80)
            last--;
        if (space_size(last, end) != (size_t)(end - last))
            break;
        end = last;
    }
    cell c = {(size_t)(at - f->values.data), (size_t)(end - at), place};
    f->values.size = c.start + c.size;
    buffer_add(&f->values, "", 1);
    buffer_add(&f->cells, &c, sizeof c);
    f->count += !f->cells.failed;
}

/* The cell that starts with the quote at `*at`. If the quote closes on its line, but before the
 * cell ends, it is only part of the text: then *at stays. */
static bool read_quoted(record_file *f, size_t *at, char delimiter, text_place place,
                        stallings_error *error)
{
    size_t start = f->values.size;
    size_t i = *at + 1;
    for (;; i++) {
        size_t size = strcspn(f->text.data + i, "\"");
        buffer_add(&f->values, f->text.data + i, size);
        i += size;
        bool is_quote = i < f->text.size;
        if (is_quote && f->text.data[++i] != '"')
            break;
        buffer_add_text(&f->values, is_quote ? "\"" : "\n");
        if (is_quote)
            continue;
        if (!record_extend(f, error))
            return !f->status && record_refuse(f, place, "this quote is never closed", error);
    }
    i += strspn(f->text.data + i, " ");
    if (i == f->text.size || f->text.data[i] == delimiter) {
        place.column++;
        record_add_cell(f, start, place);
        *at = i;
        return true;
    }
    f->values.size = start;
    return !memchr(f->text.data + *at, '\n', i - *at) ||
           record_refuse(f, place, "this quote is not closed at the end of a cell", error);
}

static size_t unquoted_size(const char *text, const char *end, char delimiter, bool in_brackets)
{
    if (!in_brackets)
        return (size_t)(strchrnul(text, delimiter) - text);
    const char *at = text;
    for (int64_t depth = 0; at < end && (*at != delimiter || depth > 0);)
        depth += bracket_step(plain_symbol(&at, end));
    return (size_t)(at - text);
}

void place_advance(text_place *place, const char *at, const char *end)
{
    for (; at < end; at++)
        *place = *at == '\n' ? (text_place){place->line + 1, 1}
                             : (text_place){place->line, place->column + ((*at & 0xc0) != 0x80)};
}

bool record_split(record_file *f, char delimiter, bool in_brackets, stallings_error *error)
{
    buffer_reset(&f->values);
    buffer_reset(&f->cells);
    f->count = 0;
    text_place place = {f->line, 1};
    for (size_t at = 0, passed = 0; at <= f->text.size; at++) {
        at += strspn(f->text.data + at, " ");
        place_advance(&place, f->text.data + passed, f->text.data + at);
        passed = at;
        delimiter = (char)(f->count < RECORD_MOST_CELLS ? delimiter : '\0');
        if (f->text.data[at] == '"' && !read_quoted(f, &at, delimiter, place, error))
            return false;
        if (at > passed)
            continue;
        size_t start = f->values.size;
        size_t size =
            unquoted_size(f->text.data + at, f->text.data + f->text.size, delimiter, in_brackets);
        buffer_add(&f->values, f->text.data + at, size);
        record_add_cell(f, start, place);
        at += size;
    }
    return record_check_memory(f, error);
}

void records_clear(record_file *f)
{
    lines_clear(&f->lines);
    buffer_clear(&f->held);
    buffer_clear(&f->text);
    buffer_clear(&f->values);
    buffer_clear(&f->cells);
}

size_t record_filled_width(const record_file *f)
{
    size_t width = f->count;
    while (width && !record_cell(f, width - 1).size)
        width--;
    return width;
}
