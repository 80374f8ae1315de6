#include "core/word/text/lines.h"

#include "core/word/text/plain.h"

#include <errno.h>
#include <string.h>

enum { PIECE = 1 << 16, REPLACEMENT = 0xfffd, DOS_END_OF_FILE = 0x1a };

static bool fail(line_splitter *l, stallings_error *error, const char *message)
{
    l->status = error_set(error, STALLINGS_BAD_INPUT, "%s", message);
    if (error)
        error->line = l->number + 1;
    return false;
}

static bool no_memory(line_splitter *l, stallings_error *error)
{
    l->status = error_no_memory(error);
    return false;
}

#define SIGNATURE(bytes) bytes, sizeof(bytes) - 1

static const struct {
    const char *mark;
    size_t size, unit; /* a unit of 0: not text */
    bool big_endian;
} signatures[] = {
    {SIGNATURE("\xef\xbb\xbf"), 1},
    {SIGNATURE("\xff\xfe\0\0"), 4},
    {SIGNATURE("\0\0\xfe\xff"), 4, true},
    {SIGNATURE("\xff\xfe"), 2},
    {SIGNATURE("\xfe\xff"), 2, true},
    {SIGNATURE("PK\3\4")},
    {SIGNATURE("\x1f\x8b")},
    {SIGNATURE("\xd0\xcf\x11\xe0")},
    {SIGNATURE("%PDF-")},
    {SIGNATURE("{\\rtf")},
};

#define NOT_TEXT                                                                                   \
    "this is not a text file; unpack it if it is compressed, and save a workbook or document as "  \
    "CSV or plain text"

/* Sets the encoding from the first piece, and passes any byte-order mark. Without one, UTF-16 shows
 * in the zero bytes of its ASCII. */
static void detect_encoding(line_splitter *l)
{
    size_t size = (size_t)(l->end - l->at);
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++) {
        if (size >= signatures[i].size && !memcmp(l->at, signatures[i].mark, signatures[i].size)) {
            l->unit = signatures[i].unit;
            l->big_endian = signatures[i].big_endian;
            l->at += signatures[i].size;
            return;
        }
    }
    size_t zeros[2] = {0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += l->at[i] == 0;
    l->big_endian = zeros[0] > zeros[1];
    l->unit = zeros[!l->big_endian] > size / 16 && size % 2 == 0 ? 2 : 1;
}

/* Rewrites the piece from UTF-16 or UTF-32. What is malformed becomes a character no word has. */
static bool decode(line_splitter *l)
{
    char *start = buffer_reserve(&l->decoded, 2 * PIECE);
    if (!start)
        return false;
    char *out = start;
    for (; (size_t)(l->end - l->at) >= l->unit; l->at += l->unit) {
        uint32_t code = 0;
        for (size_t i = 0; i < l->unit; i++)
            code = code << 8 | (unsigned char)l->at[l->big_endian ? i : l->unit - 1 - i];
        bool first = code >> 10 == 0xd800 >> 10;
        bool second = code >> 10 == 0xdc00 >> 10;
        if (l->surrogate && second)
            code = 0x10000 + ((l->surrogate & 0x3ff) << 10 | (code & 0x3ff));
        else if (second || code > 0x10ffff)
            code = REPLACEMENT;
        if (l->surrogate && !second)
            out = utf8_put(out, REPLACEMENT);
        l->surrogate = first ? code : 0;
        if (!first)
            out = utf8_put(out, code);
    }
    if (l->at < l->end)
        out = utf8_put(out, REPLACEMENT);
    l->at = start;
    l->end = out;
    return true;
}

/* Takes the next piece of the file. False at its end, or on a failure. */
static bool refill(line_splitter *l, stallings_error *error)
{
    line_source *source = &l->source;
    size_t size = source->size < PIECE ? source->size : PIECE;
    if (source->stream) {
        char *raw = buffer_reserve(&l->raw, PIECE);
        if (!raw)
            return no_memory(l, error);
        size = feof(source->stream) ? 0 : fread(raw, 1, PIECE, source->stream);
        if (ferror(source->stream)) {
            char cause[128];
            l->status = error_set(error, STALLINGS_IO, "cannot read: %s",
                                  strerror_r(errno, cause, sizeof cause));
            return false;
        }
        l->at = raw;
    } else {
        l->at = source->bytes;
        source->bytes += size;
        source->size -= size;
    }
    l->end = l->at + size;
    if (size == 0)
        return false;
    if (!l->unit)
        detect_encoding(l);
    if (!l->unit)
        return fail(l, error, NOT_TEXT);
    return l->unit == 1 || decode(l) || no_memory(l, error);
}

/* Bytes that end a line, or are the last of a character that does, or show that this is not text.
 */
static const bool stops[256] = {
    [0] = true,    ['\n'] = true, ['\v'] = true, ['\r'] = true,
    [0x85] = true, [0xa8] = true, [0xa9] = true,
};

/* The size of the line end that the `size` bytes before `end` finish with, or 0. */
static size_t line_end_size(const char *end, size_t size)
{
    if (size >= 3 && (!memcmp(end - 3, "\xe2\x80\xa8", 3) || !memcmp(end - 3, "\xe2\x80\xa9", 3)))
        return 3;
    if (size >= 2 && !memcmp(end - 2, "\xc2\x85", 2))
        return 2;
    return (unsigned char)end[-1] < 0x80;
}

bool is_spreadsheet_error(const char *text, size_t size)
{
    static const char *const values[] = {"#N/A",  "#NAME?",  "#REF!",   "#VALUE!",
                                         "#NUM!", "#DIV/0!", "#ERROR!", "#NULL!"};
    for (size_t i = 0; size && *text == '#' && i < sizeof values / sizeof *values; i++)
        if (strlen(values[i]) <= size && memcmp(text, values[i], strlen(values[i])) == 0)
            return true;
    return false;
}

static bool finish_line(buffer *out, size_t start, line_splitter *l, stallings_error *error)
{
    /* An error value must not pass for a comment. */
    const char *hash = l->keeps_errors ? NULL : memchr(out->data + start, '#', out->size - start);
    if (hash && is_spreadsheet_error(hash, (size_t)(out->data + out->size - hash)))
        return fail(l, error,
                    "a cell holds a spreadsheet's error, such as #NAME?; enter it as text");
    if (out->size > start && out->data[out->size - 1] == DOS_END_OF_FILE)
        out->size--;
    if (++l->number == 1) {
        const char *line = out->data + start;
        size_t size = out->size - start;
        if ((size == 5 && !memcmp(line, "sep=", 4)) || (size == 7 && !memcmp(line, "\"sep=", 5)))
            out->size = start;
    }
    return true;
}

bool lines_fill(line_splitter *l, stallings_error *error)
{
    while (!l->status && l->at == l->end)
        if (!refill(l, error))
            return false;
    return !l->status;
}

static bool too_long(line_splitter *l, stallings_error *error)
{
    l->status =
        error_set(error, STALLINGS_LIMIT, "the line is over the limit of %zu MiB", l->most >> 20);
    if (error)
        error->line = l->number + 1;
    return false;
}

bool lines_next(buffer *out, line_splitter *l, stallings_error *error)
{
    size_t start = out->size;
    while (lines_fill(l, error)) {
        l->at += l->after_return && *l->at == '\n';
        l->after_return = false;
        const char *stop = l->at;
        while (stop < l->end && !stops[(unsigned char)*stop])
            stop++;
        bool stopped = stop < l->end;
        if (l->most && out->size - start + (size_t)(stop - l->at) > l->most)
            return too_long(l, error);
        buffer_add(out, l->at, (size_t)(stop - l->at) + stopped);
        l->at = stop + stopped;
        if (out->failed)
            return no_memory(l, error);
        if (stopped && *stop == 0)
            return fail(l, error, NOT_TEXT);
        size_t ending = stopped ? line_end_size(out->data + out->size, out->size - start) : 0;
        if (ending) {
            l->after_return = *stop == '\r';
            out->size -= ending;
            return finish_line(out, start, l, error);
        }
    }
    return l->status == STALLINGS_OK && out->size > start && finish_line(out, start, l, error);
}

void lines_clear(line_splitter *l)
{
    buffer_clear(&l->raw);
    buffer_clear(&l->decoded);
}

stallings_status lines_read_all(buffer *text, line_source file, size_t most, stallings_error *error)
{
    line_splitter lines = {file, .most = most};
    size_t first = text->size;
    for (size_t start = first; lines_next(text, &lines, error); start = text->size) {
        const char *hash = memchr(text->data + start, '#', text->size - start);
        /* One of Magma's comments may close after it. */
        if (hash && !memmem(hash, (size_t)(text->data + text->size - hash), "*/", 2))
            text->size = (size_t)(hash - text->data);
        if (text->size - first > most)
            lines.status = error_set(error, STALLINGS_LIMIT,
                                     "the text is over the limit of %zu MiB", most >> 20);
        buffer_add_text(text, "\n");
    }
    lines_clear(&lines);
    if (!lines.status && text->failed)
        no_memory(&lines, error);
    return lines.status;
}
