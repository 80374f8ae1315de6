/* Reading permutations by recursive descent, in plain text.
 *
 *     text:        list, perhaps in brackets and after Group or PermutationGroup
 *     list:        permutations between commas or semicolons, or else one to a line or a cell
 *     permutation: ["Permutation"] cycle...  |  "[" cycle, ... "]"  |  "[" point... "]"
 *     cycle:       "(" point... ")"
 */
#include "core/group/cosets/permutation_text.h"

#include "core/base/json.h"
#include "core/word/text/plain.h"

#include <string.h>

enum { MOST_WRAPPINGS = 4, UNKNOWN = -1 };

typedef struct {
    json_reader in;
    permutation_list *list;
    bool by_cells;     /* a line's end or a tab is the end of a permutation */
    int first_point;   /* of lists of images: 0, 1 or UNKNOWN */
    bool has_gaps;     /* some cycle has something between its points */
    const char *run;   /* a cycle such as (123) */
    const char *fault; /* where the error is */
    stallings_status status;
    stallings_error *error;
} permutation_parser;

static bool refuse(permutation_parser *p, const char *at, const char *message)
{
    p->fault = at;
    p->status = error_set(p->error, STALLINGS_BAD_INPUT, "%s", message);
    return false;
}

static bool take_name(permutation_parser *p, const char *name)
{
    size_t size = strlen(name);
    bool found = json_peek(&p->in) && letters_end(p->in.at, p->in.end) == p->in.at + size &&
                 !memcmp(p->in.at, name, size);
    p->in.at += found ? size : 0;
    return found;
}

static point_image *images_from(const permutation_parser *p, size_t start, size_t *count)
{
    *count = (p->list->images.size - start) / sizeof(point_image);
    return *count ? (point_image *)(void *)(p->list->images.data + start) : NULL;
}

/* Reads numbers up to `closer`, each as an image whose point is still to be set. */
static bool read_points(permutation_parser *p, int closer)
{
    while (!json_take(&p->in, closer)) {
        const char *start = p->in.at;
        int64_t n = json_take_digits(&p->in, INT32_MAX);
        if (n < 0)
            return refuse(p, start,
                          start == p->in.end ? "a bracket is not closed"
                                             : "a point is needed here: a whole number from 0");
        if (n >= INT32_MAX)
            return refuse(p, start, "this point is too large: the largest is 2147483646");
        point_image image = {.generator = p->list->count, .image = (int32_t)n};
        buffer_add(&p->list->images, &image, sizeof image);
        json_take(&p->in, ',');
    }
    return true;
}

static bool read_images(permutation_parser *p)
{
    const char *opening = p->in.at - 1;
    size_t count = p->list->images.size;
    if (!read_points(p, ']'))
        return false;
    point_image *images = images_from(p, count, &count);
    int first = 1;
    for (size_t i = 0; i < count; i++)
        first = images[i].image == 0 ? 0 : first;
    for (size_t i = 0; i < count; i++) {
        images[i].point = (int32_t)i + first;
        if ((size_t)(images[i].image - first) >= count)
            return refuse(p, opening,
                          "this is no permutation: a list of n images holds each of 0 to n-1, or "
                          "each of 1 to n; a cycle goes in round brackets");
    }
    if (count && p->first_point == !first)
        return refuse(p, opening, "some lists of images count from 0, and others from 1");
    p->first_point = count ? first : p->first_point;
    return true;
}

static bool read_cycle(permutation_parser *p)
{
    const char *opening = p->in.at - 1;
    size_t count = p->list->images.size;
    if (!read_points(p, ')'))
        return false;
    point_image *cycle = images_from(p, count, &count);
    for (size_t i = 0; i < count; i++)
        cycle[(i + 1) % count].point = cycle[i].image;
    p->has_gaps = p->has_gaps || count > 1;
    if (count == 1 && !p->run && digits_end(opening + 1, p->in.end) > opening + 2)
        p->run = opening;
    return true;
}

static bool cell_ends(const permutation_parser *p)
{
    size_t size = (size_t)(spaces_end(p->in.at, p->in.end) - p->in.at);
    return memchr(p->in.at, '\n', size) || memchr(p->in.at, '\t', size);
}

static bool read_bracketed(permutation_parser *p)
{
    if (json_peek(&p->in) != '(')
        return read_images(p);
    for (; json_take(&p->in, '('); json_take(&p->in, ','))
        if (!read_cycle(p))
            return false;
    return json_take(&p->in, ']') || refuse(p, p->in.at, "a cycle or ']' is needed here");
}

static bool read_permutation(permutation_parser *p)
{
    bool named = take_name(p, "Permutation");
    if (json_take(&p->in, '['))
        return read_bracketed(p);
    if (!json_take(&p->in, '('))
        return refuse(p, p->in.at,
                      "a permutation is needed here: cycles such as (1,2)(3,4), () for the "
                      "identity, or a list of images such as [1,0,2]");
    if (named && json_take(&p->in, '['))
        return read_bracketed(p) &&
               (json_take(&p->in, ')') || refuse(p, p->in.at, "')' is needed here"));
    for (;;) {
        if (!read_cycle(p))
            return false;
        const char *after = p->in.at;
        if ((p->by_cells && cell_ends(p)) || !json_take(&p->in, '(')) {
            p->in.at = after;
            return true;
        }
    }
}

static bool has_separator(const char *at, const char *end)
{
    for (int64_t depth = 0; at < end; at++) {
        depth += bracket_step(*at);
        if (depth == 0 && is_among(*at, ",;"))
            return true;
    }
    return false;
}

static bool read_list(permutation_parser *p, int closer)
{
    p->by_cells = !closer && !has_separator(p->in.at, p->in.end);
    do {
        if (p->list->count == STALLINGS_MAX_RANK) {
            refuse(p, p->in.at, "there are more permutations than the limit of 1024 generators");
            p->status = STALLINGS_LIMIT;
            return false;
        }
        if (!read_permutation(p))
            return false;
        p->list->count++;
    } while ((json_take(&p->in, ',') || json_take(&p->in, ';') || !closer) &&
             json_peek(&p->in) != closer);
    return true;
}

/* Whether the bracket that is next holds permutations, rather than the points of one. */
static bool opens_list(permutation_parser *p)
{
    int opener = json_peek(&p->in);
    if (!opener || !is_among(opener, "([<{"))
        return false;
    const char *next = spaces_end(p->in.at + 1, p->in.end);
    return next < p->in.end && (is_among(*next, "([") || is_letter(*next));
}

static bool read_text(permutation_parser *p)
{
    char closers[MOST_WRAPPINGS];
    int depth = 0;
    while (p->in.end > p->in.at && (is_space(p->in.end[-1]) || is_among(p->in.end[-1], ".,;")))
        p->in.end--;
    (void)(take_name(p, "Group") || take_name(p, "PermutationGroup"));
    /* A square bracket inside another is a permutation. */
    while (depth < MOST_WRAPPINGS && opens_list(p) && !(depth && closers[depth - 1] == ']'))
        closers[depth++] = (char)bracket_closer(*p->in.at++);
    if (!read_list(p, depth ? closers[depth - 1] : 0))
        return false;
    while (depth > 0)
        if (!json_take(&p->in, closers[--depth]))
            return refuse(p, p->in.at, "a comma or a closing bracket is needed here");
    if (json_peek(&p->in) || p->in.at < p->in.end)
        return refuse(p, p->in.at,
                      "the permutations have ended before this; for many subgroups, one to a line, "
                      "use a list job");
    return !p->run || p->has_gaps ||
           refuse(p, p->run, "put commas or spaces between the points of a cycle, as in (1,2,3)");
}

stallings_status permutation_text_read(permutation_list *list, const char *text, size_t size,
                                       stallings_error *error)
{
    *list = (permutation_list){0};
    buffer plain = {0};
    plain_write(&plain, text, size);
    /* A spreadsheet's quotes, or Sage's, only mark where a cell begins and ends. */
    for (size_t i = 0; i < plain.size; i++)
        if (is_among(plain.data[i], "\"'"))
            plain.data[i] = '\t';
    const char *start = buffer_text(&plain);
    permutation_parser p = {.in = {start, start + (plain.failed ? 0 : plain.size)},
                            .list = list,
                            .first_point = UNKNOWN,
                            .error = error};
    bool read = read_text(&p);
    if (plain.failed || list->images.failed) {
        p.status = error_no_memory(error);
    } else if (!read && error) {
        text_place place = plain_place(text, size, (size_t)(p.fault - start), 1);
        error->line = place.line;
        error->column = place.column;
    }
    buffer_clear(&plain);
    return p.status;
}
