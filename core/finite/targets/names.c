/* The names of the families, and the list of the simple groups. */
#include "core/finite/targets/names.h"

#include "core/finite/galois.h"
#include "core/word/text/plain.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_POINTS = 12, MOST_SIDES = 1024, MOST_SPELLING = 24 };
enum { LEAST_RECOGNIZED = 1000, MOST_RECOGNIZED_FIELD = 128 };

typedef struct {
    const char *text;
    target_family family;
    int parameter;
    uint32_t order;
    const char *spellings; /* as `spell` gives them, between spaces */
} simple_group;

/* Those of order at most a million that are no PSL(2,q) with a name of that kind; see Conway et
 * al., Atlas of Finite Groups (1985). The squares are for target_list_socles. */
static const simple_group others[] = {
    {"A5", TARGET_ALTERNATING, 5, 60, ""},
    {NULL, TARGET_PSL2, 7, 168, " psl(3,2) l3(2) sl(3,2) gl(3,2) pgl(3,2) "},
    {"A6", TARGET_ALTERNATING, 6, 360, ""},
    {"A7", TARGET_ALTERNATING, 7, 2520, ""},
    {"A5 x A5", TARGET_SQUARE, 60, 3600, ""},
    {"PSL(3,3)", TARGET_PSL3, 3, 5616, " psl(3,3) l3(3) sl(3,3) pgl(3,3) "},
    {"PSU(3,3)", TARGET_PSU3, 3, 6048, " psu(3,3) u3(3) su(3,3) pgu(3,3) g2(2)' "},
    {"M11", TARGET_MATHIEU, 11, 7920, " m11 "},
    {"A8", TARGET_ALTERNATING, 8, 20160, " psl(4,2) l4(2) sl(4,2) gl(4,2) pgl(4,2) "},
    {"PSL(3,4)", TARGET_PSL3, 4, 20160, " psl(3,4) l3(4) m21 "},
    {"PSU(4,2)", TARGET_PSP4, 3, 25920, " psu(4,2) u4(2) su(4,2) psp(4,3) s4(3) o5(3) "},
    {"PSL(2,7) x PSL(2,7)", TARGET_SQUARE, 168, 28224, ""},
    {"Sz(8)", TARGET_SUZUKI, 8, 29120, " sz(8) sz8 2b2(8) "},
    {"PSU(3,4)", TARGET_PSU3, 4, 62400, " psu(3,4) u3(4) su(3,4) pgu(3,4) "},
    {"M12", TARGET_MATHIEU, 12, 95040, " m12 "},
    {"PSU(3,5)", TARGET_PSU3, 5, 126000, " psu(3,5) u3(5) "},
    {"A6 x A6", TARGET_SQUARE, 360, 129600, ""},
    {"J1", TARGET_JANKO, 1, 175560, " j1 "},
    {"A9", TARGET_ALTERNATING, 9, 181440, ""},
    {"PSL(3,5)", TARGET_PSL3, 5, 372000, " psl(3,5) l3(5) sl(3,5) pgl(3,5) "},
    {"M22", TARGET_MATHIEU, 22, 443520, " m22 "},
    {"J2", TARGET_JANKO, 2, 604800, " j2 hj "},
    {"PSp(4,4)", TARGET_PSP4, 4, 979200, " psp(4,4) s4(4) sp(4,4) o5(4) "},
};

/* A number follows the start, and then a bracket if the start opens one. */
static const struct {
    const char *start;
    target_family family;
} families[] = {
    {"c", TARGET_CYCLIC},         {"d", TARGET_DIHEDRAL},  {"a", TARGET_ALTERNATING},
    {"alt(", TARGET_ALTERNATING}, {"s", TARGET_SYMMETRIC}, {"sym(", TARGET_SYMMETRIC},
    {"sl(2,", TARGET_SL2},        {"sl2(", TARGET_SL2},    {"psl(2,", TARGET_PSL2},
    {"psl2(", TARGET_PSL2},       {"l2(", TARGET_PSL2},    {"pgl(2,", TARGET_PGL2},
    {"pgl2(", TARGET_PGL2},
};

static uint32_t order_in_family(target_family family, uint32_t n)
{
    if (family <= TARGET_DIHEDRAL)
        return family == TARGET_CYCLIC ? n : 2 * n;
    if (family >= TARGET_SL2)
        return n * (n * n - 1) / (family == TARGET_PSL2 && n % 2 ? 2 : 1);
    uint32_t order = 1;
    for (uint32_t k = family == TARGET_ALTERNATING ? 3 : 2; k <= n; k++)
        order *= k;
    return order;
}

static stallings_status set_member(target_name *name, target_family family, long n,
                                   const char *shown, stallings_error *error)
{
    bool has_field = family >= TARGET_SL2;
    int most = has_field ? GALOIS_MAX_SIZE : family <= TARGET_DIHEDRAL ? MOST_SIDES : MOST_POINTS;
    if (n > most)
        return error_set(error, STALLINGS_LIMIT, "the target %s is past the limit of %c = %d",
                         shown, has_field ? 'q' : 'n', most);
    if (n < 1 || (has_field && !galois_characteristic((int)n)))
        return error_set(error, STALLINGS_BAD_INPUT, "there is no group %s: %ld is not %s", shown,
                         n, has_field ? "a power of a prime" : "positive");
    name->family = has_field && n % 2 == 0 ? TARGET_PSL2 : family;
    name->parameter = (int)n;
    name->order = order_in_family(name->family, (uint32_t)n);
    return STALLINGS_OK;
}

/* In small letters between two spaces, without the marks of subscripts. Too long a one is empty. */
static void spell(char *spelling, const char *text)
{
    size_t size = 0;
    spelling[size++] = ' ';
    for (; *text && size < MOST_SPELLING - 2; text++)
        if (!is_space(*text) && !is_among(*text, "_{}^$"))
            spelling[size++] = (char)small_letter(*text);
    memcpy(spelling + (*text ? 1 : size), " ", 2);
}

stallings_status target_name_look_up(target_name *name, const char *plain, stallings_error *error)
{
    char spelling[MOST_SPELLING];
    excerpt shown = excerpt_of(name->text, name->text + strlen(name->text));
    spell(spelling, plain);
    for (const simple_group *g = others; g < others + sizeof others / sizeof *others; g++) {
        if (strstr(g->spellings, spelling)) {
            *name = (target_name){name->text, g->family, g->parameter, g->order};
            return STALLINGS_OK;
        }
    }
    for (size_t i = 0; i < sizeof families / sizeof *families; i++) {
        const char *start = families[i].start;
        if (strncmp(spelling + 1, start, strlen(start)) != 0 ||
            !is_digit(spelling[1 + strlen(start)]))
            continue;
        char *end = NULL;
        long n = strtol(spelling + 1 + strlen(start), &end, 10);
        if (strcmp(end, strchr(start, '(') ? ") " : " ") == 0)
            return set_member(name, families[i].family, n, shown.text, error);
    }
    return error_set(
        error, STALLINGS_BAD_INPUT,
        "'%s' is not a target: give Cn, Dn, An, Sn, SL(2,q), PSL(2,q), PGL(2,q), a "
        "simple group of order up to 1,000,000, or generators in cycles, with ; between",
        shown.text);
}

bool target_name_next_of_order(target_name *name, uint32_t order, int *place)
{
    static const target_family kinds[] = {TARGET_SYMMETRIC, TARGET_PSL2, TARGET_PGL2, TARGET_SL2};
    const int listed = sizeof others / sizeof *others;
    while (order > LEAST_RECOGNIZED && *place < listed + 4 * MOST_RECOGNIZED_FIELD) {
        int k = (*place)++ - listed;
        if (k < 0) {
            const simple_group *g = &others[k + listed];
            *name = (target_name){NULL, g->family, g->parameter, g->order};
        } else if (set_member(name, kinds[k % 4], k / 4, "", NULL) ||
                   name->family != kinds[k % 4]) {
            continue;
        }
        if (name->order == order && name->family != TARGET_SQUARE)
            return true;
    }
    return false;
}

static int compare_names(const void *a, const void *b)
{
    const target_name *p = a;
    const target_name *q = b;
    return (p->order != q->order ? p->order < q->order : p->family < q->family) ? -1 : 1;
}

static void add_name(buffer *names, target_name name, const char *text)
{
    buffer own = {0};
    if (text)
        buffer_add_text(&own, text);
    else
        buffer_printf(&own, "PSL(2,%d)", name.parameter);
    buffer_text(&own);
    name.text = own.data;
    names->failed |= own.failed;
    buffer_add(names, &name, sizeof name);
    if (names->failed)
        buffer_clear(&own);
}

static stallings_status list_simple(target_list *list, int64_t least, int64_t most,
                                    bool with_squares, stallings_error *error)
{
    buffer names = {0};
    most = most < TARGET_MAX_SIMPLE_ORDER ? most : TARGET_MAX_SIMPLE_ORDER;
    for (const simple_group *g = others; g < others + sizeof others / sizeof *others; g++)
        if (g->text && g->order >= least && g->order <= most &&
            (with_squares || g->family != TARGET_SQUARE))
            add_name(&names, (target_name){NULL, g->family, g->parameter, g->order}, g->text);
    for (int q = 7; q * (q * q - 1) / 2 <= most; q++) {
        uint32_t order = order_in_family(TARGET_PSL2, (uint32_t)q);
        if (q != 9 && galois_characteristic(q) && order >= least && order <= most)
            add_name(&names, (target_name){NULL, TARGET_PSL2, q, order}, NULL);
    }
    *list = (target_list){(target_name *)names.data, names.size / sizeof(target_name)};
    if (list->count)
        qsort(list->items, list->count, sizeof *list->items, compare_names);
    if (names.failed)
        target_list_clear(list);
    return names.failed ? error_no_memory(error) : STALLINGS_OK;
}

stallings_status target_list_simple(target_list *list, int64_t least, int64_t most,
                                    stallings_error *error)
{
    return list_simple(list, least, most, false, error);
}

stallings_status target_list_socles(target_list *list, int64_t most, stallings_error *error)
{
    return list_simple(list, 0, most < TARGET_MAX_SOCLE_ORDER ? most : TARGET_MAX_SOCLE_ORDER, true,
                       error);
}

void target_name_clear(target_name *name)
{
    free(name->text);
    free((point *)name->generators.images);
    *name = (target_name){0};
}

void target_list_clear(target_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        target_name_clear(&list->items[i]);
    free(list->items);
    *list = (target_list){0};
}
