/* Prompts and comments, in text that was copied from a terminal or a program. They become spaces,
 * so that an error keeps its line and column. */
#include "core/group/presentation/grammar/paste.h"

#include <string.h>

typedef struct {
    buffer *copy;
    const char *text, *end;
    bool any_hash, unclosed; /* the latter: no comment in slashes and stars closes from here on */
    bool prompted;           /* an earlier line had a prompt */
    const char *counted;     /* up to here, */
    int64_t angles;          /* this many angle brackets are open */
} transcript;

static void blank(transcript *t, const char *at, const char *end)
{
    if (at < end && !t->copy->size)
        buffer_add(t->copy, t->text, (size_t)(t->end - t->text));
    if (at < end && !t->copy->failed)
        memset(t->copy->data + (at - t->text), ' ', (size_t)(end - at));
}

static bool closes_angle(transcript *t, const char *at)
{
    while (t->counted < at) {
        int c = plain_symbol(&t->counted, at);
        t->angles += (c == '<') - (c == '>' && t->angles > 0);
    }
    return t->angles > 0;
}

/* The end of the prompt that the line starts with, or `at`. */
static const char *prompt_end(transcript *t, const char *at, const char *end)
{
    static const char *const named[] = {
        "gap>", "brk>", "magma>", "sage:", "....:", "...:", "In [@] :", "Out [@] :", NULL};
    parser line = {.at = at, .end = end};
    if (paste_take_any(&line, named) ||
        (t->prompted && paste_take(&line, "...") && line.at < end && *line.at == ' '))
        return line.at;
    line.at = at;
    bool arrow = paste_take(&line, ">>>") || paste_take(&line, ">");
    return arrow && (t->prompted || !closes_angle(t, at)) ? line.at : at;
}

/* Blanks the comments from `at` to the end of its line, or of the line on which one of Magma's
 * ends, and returns that end. A # needs a space after it, unlike a spreadsheet's #NAME? or GAP's
 * #I. */
static const char *blank_comments(transcript *t, const char *at, const char *end)
{
    for (; at < end; at++) {
        int next = at + 1 < end ? at[1] : 0;
        if (*at == '#' ? t->any_hash || is_among(next, " #") : *at == '/' && next == '/') {
            blank(t, at, end);
            break;
        }
        if (*at != '/' || next != '*' || t->unclosed)
            continue;
        const char *closer = memmem(at + 2, (size_t)(t->end - at - 2), "*/", 2);
        if ((t->unclosed = !closer))
            continue;
        for (; end < closer; at = end + 1, end = line_end(at, t->end))
            blank(t, at, end);
        blank(t, at, closer + 2);
        at = closer + 1;
    }
    return end;
}

/* A quick look, which spares most texts the rest. */
static bool may_have_any(const char *text, size_t size)
{
    if (memchr(text, '#', size) || memchr(text, '/', size))
        return true;
    bool is_one_line = !memchr(text, '\n', size) && !memchr(text, '\r', size);
    if (is_one_line && size && *text == '<')
        return false;
    return memchr(text, '>', size) || memchr(text, ':', size);
}

void prompts_blank(buffer *copy, const char *text, size_t size, bool any_hash)
{
    transcript t = {copy, text, text + size, any_hash, .counted = text};
    if (!may_have_any(text, size))
        return;
    for (const char *at = text; at < t.end; at = spaces_end(at, t.end)) {
        const char *end = line_end(at, t.end);
        const char *after = prompt_end(&t, at, end);
        t.prompted |= after > at;
        blank(&t, at, after);
        at = blank_comments(&t, after, end);
    }
}
