#include "client/common/quoting.h"

#include "core/base/utf8.h"

/* `control` formats a character that is not printable. `special` characters get `escape`. */
static void put_escaped(buffer *out, span text, const char *special, char escape,
                        void (*control)(buffer *out, int32_t c))
{
    for (const char *at = text.data, *end = text.data + text.size; at < end;) {
        const char *start = at;
        int32_t c = utf8_next(&at, end);
        if (c < 0) {
            buffer_add_text(out, "\ufffd");
        } else if (!utf8_is_printable(c)) {
            control(out, c);
        } else {
            buffer_add(out, &escape, c > 0 && c < 0x80 && strchr(special, c));
            buffer_add(out, start, (size_t)(at - start));
        }
    }
}

static void as_mark(buffer *out, int32_t c)
{
    (void)c;
    buffer_add_text(out, "?");
}

/* A field in quotes may hold tabs and line ends. */
static void as_field(buffer *out, int32_t c)
{
    buffer_printf(out, "%c", c == '\t' || c == '\n' || c == '\r' ? c : '?');
}

static void as_hex(buffer *out, int32_t c)
{
    buffer_printf(out, "\\u%04x", (unsigned)c);
}

static void as_octal(buffer *out, int32_t c)
{
    char bytes[4];
    for (const char *at = bytes, *end = utf8_put(bytes, (uint32_t)c); at < end; at++)
        buffer_printf(out, "\\%03o", (unsigned char)*at);
}

void quote_plainly(buffer *out, span text)
{
    put_escaped(out, text, "", 0, as_mark);
}

void quote_for_json(buffer *out, span text)
{
    buffer_add_text(out, "\"");
    put_escaped(out, text, "\"\\", '\\', as_hex);
    buffer_add_text(out, "\"");
}

void quote_for_csv(buffer *out, span text)
{
    size_t first = 0;
    while (first < text.size && (unsigned char)text.data[first] <= ' ')
        first++;
    bool is_formula = first < text.size && strchr("=+-@", text.data[first]);
    buffer_add_text(out, is_formula ? "\"'" : "\"");
    put_escaped(out, text, "\"", '"', as_field);
    buffer_add_text(out, "\"");
}

void quote_for_gap(buffer *out, span text)
{
    buffer_add_text(out, "\"");
    put_escaped(out, text, "\"\\", '\\', as_octal);
    buffer_add_text(out, "\"");
}
