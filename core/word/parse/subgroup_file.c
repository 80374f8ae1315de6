#include "core/word/parse/subgroup_file.h"

#include "core/word/text/title.h"

#include <inttypes.h>
#include <string.h>

/* The symbols that cannot end a word, and those that cannot start one. */
#define WANTS_MORE "\\*/^-=,;([{<|"
#define CONTINUES "*/^:=,;)]}>|"

enum { LONGEST_LINE = 256 << 20 }; /* of a stream, which might never end */

typedef struct {
    parser *r;
    line_splitter lines;
    buffer entry; /* its lines, with comments cut and commas for tabs, so columns are the file's */
    int64_t line; /* where it starts */
    int64_t depth;
    int last; /* its last symbol that is not a space; 0 while it is blank */
    bool has_words;

    int64_t count; /* of entries before it */
    struct {
        int64_t line;
        title_look look;
        excerpt text;
    } first;
    uint32_t later_letters; /* those of all entries but the first */
} subgroup_file;

/* Cuts a comment off the line from `start`. One inside a quoted cell takes the cell's end with it.
 */
static void cut_comment(buffer *entry, size_t start)
{
    char *line = entry->data + start;
    char *hash = memchr(line, '#', entry->size - start);
    if (!hash)
        return;
    bool quoted = false;
    for (const char *at = line; at < hash; at++)
        quoted ^= *at == '"';
    *hash = '"';
    entry->size = (size_t)(hash - entry->data) + quoted;
}

/* Moves past a symbol, or a whole run of letters, and returns it as plain_symbol does. */
static int next_symbol(const char **at, const char *end)
{
    int c = (unsigned char)**at;
    if (c == '\\' || c >= 0x80)
        return plain_symbol(at, end);
    *at = is_letter(c) ? letters_end(*at, end) : *at + 1;
    return c;
}

/* Follows the brackets of the line from `start`, and makes a comma of each tab between two words.
 * Returns the line's first symbol, or 0 if it is blank. */
static int scan_line(subgroup_file *f, size_t start)
{
    char *data = f->entry.data;
    const char *end = data + f->entry.size;
    char *tab = NULL;
    int first = 0;
    for (const char *at = data + start; at < end;) {
        bool split = *at == '\\' && spaces_end(at + 1, end) == end;
        int c = split ? '\\' : next_symbol(&at, end);
        at = split ? end : at;
        if (c == '\t' && first)
            tab = data + (at - 1 - data);
        if (is_space(c) || c == PLAIN_NOTHING)
            continue;
        if (tab && !is_among(f->last, WANTS_MORE) && !is_among(c, CONTINUES))
            *tab = ',';
        tab = NULL;
        f->depth += bracket_step(c);
        f->has_words |= c != ',' && c != ';' && c != '"' && !split;
        f->last = c;
        first = first ? first : c;
    }
    return first;
}

/* Gathers the next entry. It goes on past a backslash, and while a bracket is open. A
 * break that no wrapped list would have ends it, so that a bracket left open does not swallow the
 * file. */
static bool next_entry(subgroup_file *f)
{
    buffer *entry = &f->entry;
    for (f->has_words = false;;) {
        if (!f->has_words) {
            buffer_reset(entry);
            f->line = f->lines.number + 1;
            f->last = 0;
            f->depth = 0;
        }
        size_t start = entry->size;
        if (!lines_next(entry, &f->lines, f->r->error))
            break;
        cut_comment(entry, start);
        bool expected = !f->has_words || is_among(f->last, WANTS_MORE);
        int first = scan_line(f, start);
        if (first && !expected && !is_among(first, CONTINUES))
            return true;
        if (f->has_words && f->depth <= 0 && f->last != '\\')
            return true;
        buffer_add(entry, "\n", 1);
    }
    f->r->status = f->lines.status;
    if (!f->has_words || f->r->status != STALLINGS_OK)
        return false;
    while (entry->data[entry->size - 1] == '\n')
        entry->size--;
    return true;
}

static bool refuse_title(parser *r, int64_t line, excerpt text)
{
    (void)parser_refuse(r, NULL,
                        "\"%s\" looks like a title or header, not words; delete the line or start "
                        "it with #. If it is words, put them in <...>",
                        text.text);
    return parser_blame(r, (text_place){line, 1});
}

/* After a refusal: points out a first line that may be a header. */
static bool suggest_title(const subgroup_file *f)
{
    stallings_error *error = f->r->error;
    bool near = f->count == 0 || (f->count == 1 && f->r->notation.clashed);
    if (error && near && f->first.look >= TITLE_POSSIBLE && f->r->status == STALLINGS_BAD_INPUT) {
        size_t size = strlen(error->message);
        snprintf(error->message + size, sizeof error->message - size,
                 ". If line %" PRId64 " is a title or header, delete it or start it with #",
                 f->first.line);
    }
    return false;
}

static bool read_entry(subgroup_file *f)
{
    const uint32_t i_to_w = bit_of('x') - bit_of('i'); /* every title has one */
    parser *r = f->r;
    const char *text = f->entry.data;
    size_t size = f->entry.size;
    r->notation.recent_letters = 0;
    bool read = parser_read(r, list_read, text, size, f->line) && notation_check_numbering(r);
    bool first = f->count == 0;
    if (!first)
        f->later_letters |= r->notation.recent_letters;
    if (read && !first && !(r->notation.recent_letters & i_to_w))
        return true;
    title_look look = title_judge(text, size);
    if (read && !r->notation.recent_letters && look > TITLE_POSSIBLE)
        look = TITLE_POSSIBLE; /* it is made of the alphabet's names */
    if (first) {
        f->first.line = f->line;
        f->first.look = look;
        f->first.text = excerpt_of(text, text + size);
    }
    if (look >= (first || !read ? TITLE_LIKELY : TITLE_CERTAIN))
        return refuse_title(r, f->line, excerpt_of(text, text + size));
    return read || suggest_title(f);
}

/* A first line that could be a title is taken for one if its letters are far from all the others.
 */
static bool check_first_line(const subgroup_file *f, uint32_t letters)
{
    uint32_t later = f->later_letters;
    uint32_t own = letters & ~later;
    uint32_t all = letters | later;
    if (!later || own < bit_of('g') || only_xyz(all) || !notation_plausible(later))
        return true;
    bool title = false;
    if (f->r->ambient_rank) {
        bool few = later < bit_of('k') || only_xyz(later);
        title = few && f->first.look == TITLE_READABLE && __builtin_popcount(own) >= 2;
    } else if (f->first.look >= TITLE_POSSIBLE) {
        bool skips_letters = (all & (all + 1)) != 0;
        title = skips_letters && (own > later || !notation_plausible(all));
    }
    return !title || refuse_title(f->r, f->first.line, f->first.text);
}

/* Puts the entry on one line, with no outer spaces, empty cells at the end, or needless quotes. */
static void tidy_entry(buffer *entry)
{
    char *out = entry->data;
    const char *end = entry->data + entry->size;
    const char *kept = out; /* the end of the last symbol worth keeping */
    bool unquote = memchr(out, '"', entry->size) && !memchr(out, '[', entry->size) &&
                   !memchr(out, '(', entry->size) && plain_already(out, entry->size);
    bool after_command = false;
    for (const char *at = out; at < end;) {
        const char *start = at;
        int c = next_symbol(&at, end);
        bool split = c == PLAIN_NOTHING && *start == '\\';
        bool space = is_space(c) || (split && after_command); /* \cdot and b must not be joined */
        after_command = *start == '\\' && c >= 0;
        if ((split && !space) || (unquote && c == '"') ||
            ((space || c == PLAIN_NOTHING) && out == entry->data))
            continue;
        if (space) {
            *out++ = ' ';
            continue;
        }
        if (out != start)
            memmove(out, start, (size_t)(at - start));
        out += at - start;
        if (c != ',' && c != ';' && c != PLAIN_NOTHING)
            kept = out;
    }
    entry->size = (size_t)(kept - entry->data);
}

static bool read_entries(subgroup_file *f, list_file_entry each, void *context)
{
    parser *r = f->r;
    uint32_t first_letters = 0;
    for (; next_entry(f); f->count++) {
        if (each)
            r->tape = (letter_tape){.most = STALLINGS_MAX_LETTERS};
        if (!read_entry(f))
            return false;
        if (f->count == 0)
            first_letters = r->notation.recent_letters;
        if (!each)
            continue;
        tidy_entry(&f->entry);
        if (!each(context, f->line, f->entry.data, f->entry.size))
            return parser_fail(r, STALLINGS_IO, NULL, "line %" PRId64 " could not be stored",
                               f->line);
    }
    if (r->status != STALLINGS_OK)
        return false;
    if (f->count == 0 && !each)
        return parser_refuse(r, NULL, "the file has no words in it; write 1 for the identity");
    return check_first_line(f, first_letters);
}

bool subgroup_file_read(parser *r, line_source source, list_file_entry each, void *context)
{
    subgroup_file f = {.r = r, .lines = {source, .most = source.stream ? LONGEST_LINE : 0}};
    bool read = read_entries(&f, each, context);
    if (f.entry.failed)
        read = parser_no_memory(r);
    lines_clear(&f.lines);
    buffer_clear(&f.entry);
    return read;
}

stallings_status list_file_scan(int *ambient_rank, FILE *in, const char *alphabet,
                                list_file_entry each, void *context, stallings_error *error)
{
    parser r;
    if (parser_init(&r, *ambient_rank, alphabet, 0, error) &&
        subgroup_file_read(&r, (line_source){in}, each, context) && notation_settle(&r))
        *ambient_rank = r.ambient_rank;
    parser_clear(&r);
    return r.status;
}
