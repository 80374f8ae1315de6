/* Reading permutations by recursive descent, in plain text.
 *
 *     text:        [name] list, perhaps in brackets, and after a call or a heading
 *     list:        [universe "|"] permutations between commas or semicolons, or else one to a line
 *                  or a cell; then perhaps Magma's ":" and parameters
 *     permutation: [name] [universe "!"] (["Permutation"] cycle...  |  "[" cycle, ... "]"  |
 *                  "[" point... "]"  |  "PermList([" point... "])"  |  "Id(" universe ")")
 *     cycle:       "(" point... ")"
 *     name:        identifier (":=" | "=")
 */
#include "core/group/cosets/permutation_text.h"

#include "core/base/json.h"
#include "core/group/presentation/grammar/paste.h"

enum { MOST_WRAPPINGS = 4, UNKNOWN = -1 };

typedef struct {
    json_reader in;
    permutation_list *list;
    bool by_cells;                /* a line's end or a tab is the end of a permutation */
    int first_point;              /* of lists of images: 0, 1 or UNKNOWN */
    bool is_transcript, may_echo; /* it has GAP's prompt; the next permutation may be an answer */
    bool has_gaps;                /* some cycle has something between its points */
    const char *run;              /* a cycle such as (123) */
    buffer names;                 /* a stretch for each permutation, if they have names */
    const char *fault;            /* where the error is */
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

/* The end of an identifier at hand, which may be Magma's s`Attribute. */
static const char *name_end(permutation_parser *p)
{
    if (!alphabet_may_start(json_peek(&p->in)))
        return p->in.at;
    const char *at = p->in.at;
    while (at < p->in.end &&
           (alphabet_may_start((unsigned char)*at) || is_digit(*at) || is_among(*at, "`{}")))
        at++;
    return at;
}

/* Passes "u :=" or "u =", and gives the name or none. */
static stretch take_assignment(permutation_parser *p)
{
    const char *end = name_end(p);
    stretch name = {p->in.at, end};
    json_reader rest = {end, p->in.end};
    if (end == name.at || !(json_take_word(&rest, ":=") || json_take(&rest, '=')))
        return (stretch){0};
    p->in = rest;
    return name;
}

/* Passes what Magma says that permutations lie in, such as 4, G or Sym(4), and the mark after it.
 */
static bool take_universe(permutation_parser *p, int mark)
{
    json_reader rest = {name_end(p), p->in.end};
    if (rest.at == p->in.at && (mark != '|' || json_take_digits(&rest, INT32_MAX) < 0))
        return false;
    if (is_among(json_peek(&rest), "(<")) {
        rest.at = bracket_find(rest.at, rest.end, "");
        rest.at += rest.at < rest.end;
    }
    bool taken = json_take(&rest, mark);
    p->in = taken ? rest : p->in;
    return taken;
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

static bool take_identity(permutation_parser *p)
{
    json_reader start = p->in;
    if ((take_name(p, "Id") || take_name(p, "Identity")) && json_peek(&p->in) == '(') {
        p->in.at = bracket_find(p->in.at, p->in.end, "");
        if (json_take(&p->in, ')'))
            return true;
    }
    p->in = start;
    return false;
}

static bool read_permutation(permutation_parser *p)
{
    if (is_letter(json_peek(&p->in)) && !take_universe(p, '!') && take_identity(p))
        return true;
    bool named = take_name(p, "Permutation") || take_name(p, "PermList");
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

/* The (u, v) or ([u, v]) of Group. */
static bool take_names_again(permutation_parser *p)
{
    bool taken = json_take(&p->in, '(');
    bool is_list = json_take(&p->in, '[');
    for (size_t i = 0; taken && i < p->names.size / sizeof(stretch); i++) {
        taken = !i || json_take(&p->in, ',');
        const char *end = name_end(p);
        taken &= stretch_equal((stretch){p->in.at, end},
                               ((const stretch *)(const void *)p->names.data)[i]);
        p->in.at = end;
    }
    return taken && (!is_list || json_take(&p->in, ']')) && json_take(&p->in, ')') &&
           json_ends(&p->in);
}

/* GAP answers "u := (1,2);" with the permutation again. */
static bool read_item(permutation_parser *p)
{
    stretch name = take_assignment(p);
    json_peek(&p->in);
    const char *start = p->in.at;
    size_t size = p->list->images.size;
    if (name.at && p->list->count && !p->names.size)
        return refuse(p, name.at, "give a name to every permutation, or to none");
    if (p->names.size && take_name(p, "Group"))
        return take_names_again(p) ||
               refuse(p, start, "the group must have the named permutations, in their order");
    if (!read_permutation(p))
        return false;
    if (name.at || !p->names.size) {
        buffer_add(&p->names, &name, name.at ? sizeof name : 0);
        p->list->count++;
        return true;
    }
    p->list->images.size = size;
    return p->may_echo || refuse(p, start, "give a name to every permutation, or to none");
}

static bool read_list(permutation_parser *p, int closer)
{
    p->by_cells = !closer && !has_separator(p->in.at, p->in.end);
    if (closer)
        take_universe(p, '|');
    for (bool more = true; more;) {
        int count = p->list->count;
        if (count == STALLINGS_MAX_RANK) {
            refuse(p, p->in.at, "there are more permutations than the limit of 1024 generators");
            p->status = STALLINGS_LIMIT;
            return false;
        }
        if (!read_item(p))
            return false;
        p->may_echo = p->list->count > count && json_peek(&p->in) == ';' && p->is_transcript;
        more = json_take(&p->in, ',') || json_take(&p->in, ';') || !closer;
        while (p->names.size && json_take(&p->in, ';'))
            p->may_echo = false;
        more = more && json_peek(&p->in) != closer;
    }
    if (closer == '>' && json_peek(&p->in) == ':')
        while (p->in.at < p->in.end && *p->in.at != closer)
            p->in.at++;
    return true;
}

/* Whether the bracket that is next holds permutations, rather than the points of one. */
static bool opens_list(permutation_parser *p)
{
    int opener = json_peek(&p->in);
    if (!opener || !is_among(opener, "([<{"))
        return false;
    const char *next = spaces_end(p->in.at + 1, p->in.end);
    return next < p->in.end && (is_among(*next, "([") || is_letter(*next) || opener == '<');
}

/* Passes what a program writes before a list. */
static void take_heading(permutation_parser *p)
{
    static const char *const calls[] = {"Group", "GroupWithGenerators", "PermutationGroup", "sub",
                                        NULL};
    static const char *const universes[] = {"% := Sym ( @ ) ;", "% := SymmetricGroup ( @ ) ;;",
                                            "% := SymmetricGroup ( @ ) ;", NULL};
    parser first = {.at = p->in.at, .end = p->in.end};
    p->in.at = paste_take_any(&first, universes) ? first.at : p->in.at;
    json_reader start = p->in;
    bool has_name = take_assignment(p).at;
    parser ahead = {.at = p->in.at, .end = p->in.end};
    if (paste_take(&ahead, "Permutation group % acting on a set of cardinality @") ||
        paste_take(&ahead, "Permutation group acting on a set of cardinality @")) {
        p->in.at = paste_take(&ahead, "Order =") ? line_end(ahead.at, ahead.end) : ahead.at;
        return;
    }
    if (paste_take_any(&ahead, calls)) {
        p->in.at = ahead.at;
        return;
    }
    /* The name is the list's if one bracket of permutations is all that follows. */
    if (has_name && !(opens_list(p) && bracket_find(p->in.at, ahead.end, "") == ahead.end - 1))
        p->in = start;
}

static bool read_text(permutation_parser *p)
{
    char closers[MOST_WRAPPINGS];
    int depth = 0;
    while (p->in.end > p->in.at && (is_space(p->in.end[-1]) || is_among(p->in.end[-1], ".,;")))
        p->in.end--;
    take_heading(p);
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

/* The generator that a permutation's name stands for, or -1. */
static int generator_named(stretch name, int count, const char *alphabet)
{
    stallings_words *word = NULL;
    if (stallings_words_parse(&word, name.at, (size_t)(name.end - name.at), alphabet ? 0 : count,
                              alphabet, NULL))
        return -1;
    bool is_one = word->count == 1 && words_length(word, 0) == 1 && word->letters[0] % 2 == 0;
    int g = is_one ? word->letters[0] / 2 : -1;
    stallings_words_free(word);
    return g < count ? g : -1;
}

static void arrange_by_name(permutation_parser *p, const char *alphabet)
{
    int place[STALLINGS_MAX_RANK];
    bool is_taken[STALLINGS_MAX_RANK] = {0};
    for (int i = 0; i < p->list->count; i++) {
        stretch name = ((const stretch *)(const void *)p->names.data)[i];
        place[i] = generator_named(name, p->list->count, alphabet);
        if (place[i] < 0 || is_taken[place[i]])
            return;
        is_taken[place[i]] = true;
    }
    size_t count = 0;
    point_image *images = images_from(p, 0, &count);
    for (size_t i = 0; i < count; i++)
        images[i].generator = place[images[i].generator];
}

/* Fills `copy` with the text, if it has prompts, comments or Magma's \[ to put spaces for. */
static void blank_marks(buffer *copy, const char *text, size_t size)
{
    prompts_blank(copy, text, size, false);
    if (!memchr(text, '\\', size) || !memmem(text, size, "\\[", 2) || memmem(text, size, "\\]", 2))
        return;
    buffer_add(copy, text, copy->size ? 0 : size);
    for (size_t i = 1; i < copy->size; i++)
        if (copy->data[i - 1] == '\\' && copy->data[i] == '[')
            copy->data[i - 1] = ' ';
}

stallings_status permutation_text_read_named(permutation_list *list, const char *text, size_t size,
                                             const char *alphabet, stallings_error *error)
{
    *list = (permutation_list){0};
    buffer plain = {0};
    buffer blanked = {0};
    blank_marks(&blanked, text, size);
    bool is_transcript = blanked.size && memmem(text, size, "gap>", 4);
    text = blanked.size ? blanked.data : text;
    plain_write(&plain, text, size);
    /* A spreadsheet's quotes, or Sage's, only mark where a cell begins and ends. */
    for (size_t i = 0; i < plain.size; i++)
        if (is_among(plain.data[i], "\"'"))
            plain.data[i] = '\t';
    const char *start = buffer_text(&plain);
    permutation_parser p = {.in = {start, start + (plain.failed ? 0 : plain.size)},
                            .list = list,
                            .first_point = UNKNOWN,
                            .is_transcript = is_transcript,
                            .error = error};
    bool read = read_text(&p);
    if (plain.failed || blanked.failed || p.names.failed || list->images.failed) {
        p.status = error_no_memory(error);
    } else if (!read && error) {
        text_place place = plain_place(text, size, (size_t)(p.fault - start), 1);
        error->line = place.line;
        error->column = place.column;
    } else if (read && p.names.size) {
        arrange_by_name(&p, alphabet);
    }
    buffer_clear(&p.names);
    buffer_clear(&blanked);
    buffer_clear(&plain);
    return p.status;
}
