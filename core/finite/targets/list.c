/* Reading a list of targets. */
#include "core/finite/given.h"
#include "core/finite/targets/isomorphism.h"
#include "core/word/text/plain.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_TARGETS = 4096 };

static excerpt shown(const target_name *name)
{
    return excerpt_of(name->text, name->text + strlen(name->text));
}

/* A group with d generators has fewer than order^d automorphisms, so only one that needs many
 * generators can have too many. */
static stallings_status check_automorphisms(const target_name *name, stallings_error *error)
{
    size_t bits = (size_t)(32 - __builtin_clz(name->order));
    if (bits * name->generators.count < 64)
        return STALLINGS_OK;
    target *t = NULL;
    stallings_status status = target_open_elements(&t, name, error);
    bool may_be_many = t && bits * t->generator_count >= 64;
    target_close(t);
    t = NULL;
    status = may_be_many ? target_open(&t, name, error) : status;
    target_close(t);
    return status;
}

static stallings_status read_generators(target_name *name, stallings_error *error)
{
    permutation_group g;
    stallings_status status =
        given_permutations(&g, name->text, strlen(name->text), NULL,
                           (size_t)TARGET_MAX_GIVEN_DEGREE * STALLINGS_MAX_RANK, error);
    name->generators = g;
    if (status && error)
        error_format(error, "in the target '%s': %s", shown(name).text, error->message);
    if (status)
        return status;
    if (g.degree > TARGET_MAX_GIVEN_DEGREE)
        return error_set(error, STALLINGS_LIMIT,
                         "the target '%s' moves over the limit of %d points", shown(name).text,
                         TARGET_MAX_GIVEN_DEGREE);
    uint64_t order = 0;
    buffer scratch = {0};
    status = order_up_to(&order, &g, TARGET_MAX_GIVEN_ORDER + 1, UINT64_MAX, &scratch);
    buffer_clear(&scratch);
    if (status)
        return error_no_memory(error);
    if (order > TARGET_MAX_GIVEN_ORDER)
        return error_set(error, STALLINGS_LIMIT,
                         "the target '%s' has an order over 1,000,000, the limit for one given by "
                         "permutations",
                         shown(name).text);
    name->family = TARGET_PERMUTATIONS;
    name->order = (uint32_t)order;
    return check_automorphisms(name, error);
}

/* The text is kept on one line, since it goes into rows. */
static stallings_status read_name(target_name *name, const char *at, const char *end,
                                  stallings_error *error)
{
    *name = (target_name){strndup(at, (size_t)(end - at))};
    if (!name->text)
        return error_no_memory(error);
    buffer plain = {0};
    plain_write(&plain, at, (size_t)(end - at));
    const char *text = buffer_text(&plain);
    bool is_given =
        is_among(*text, "([<") || strstr(text, "Group") == text || strstr(text, "Perm") == text;
    stallings_status status = plain.failed ? error_no_memory(error) : STALLINGS_OK;
    if (!status)
        status = is_given ? read_generators(name, error) : target_name_look_up(name, text, error);
    buffer_clear(&plain);
    for (char *c = name->text; *c; c++)
        if (is_space(*c))
            *c = ' ';
    return status;
}

/* Named groups of different families are isomorphic only up to A6 = PSL(2,9). */
static stallings_status compare(bool *is_same, const target_name *a, const target_name *b,
                                stallings_error *error)
{
    bool are_named = a->family != TARGET_PERMUTATIONS && b->family != TARGET_PERMUTATIONS;
    *is_same = are_named && a->family == b->family && a->parameter == b->parameter;
    if (*is_same || a->order != b->order || (are_named && a->order > 360) || !target_can_open(a) ||
        !target_can_open(b))
        return STALLINGS_OK;
    target *from = NULL;
    target *to = NULL;
    stallings_status status = target_open_elements(&from, a, error);
    status = status ? status : target_open_elements(&to, b, error);
    if (!status && (status = isomorphism_exists(is_same, from, to)))
        error_format(error, "cannot tell whether the targets '%s' and '%s' are the same group%s",
                     shown(a).text, shown(b).text,
                     status == STALLINGS_LIMIT ? "" : ": out of memory");
    target_close(from);
    target_close(to);
    return status;
}

/* Takes over the name. */
static stallings_status add_name(target_list *list, target_name *name, buffer *notes,
                                 stallings_error *error)
{
    for (const target_name *old = list->items; (size_t)(old - list->items) < list->count; old++) {
        bool is_same = false;
        stallings_status status = compare(&is_same, old, name, error);
        if (is_same && notes)
            buffer_printf(notes,
                          "reading %s as %s again: its kernels count once, under that name\n",
                          shown(name).text, shown(old).text);
        if (status || is_same)
            return status;
    }
    if (list->count == MOST_TARGETS)
        return error_set(error, STALLINGS_LIMIT, "there are over %d targets", MOST_TARGETS);
    target_name *items = realloc(list->items, (list->count + 1) * sizeof *items);
    if (!items)
        return error_no_memory(error);
    list->items = items;
    items[list->count++] = *name;
    *name = (target_name){0};
    return STALLINGS_OK;
}

static void note_dihedral(buffer *notes, const target_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i].family == TARGET_DIHEDRAL) {
            buffer_printf(notes, "reading %s as the dihedral group of order %u: Dn has order 2n\n",
                          shown(&list->items[i]).text, list->items[i].order);
            return;
        }
    }
}

stallings_status target_list_parse(target_list *list, const char *text, buffer *notes,
                                   stallings_error *error)
{
    *list = (target_list){0};
    stallings_status status = STALLINGS_OK;
    for (const char *next = text; !status && *next; next += *next == ';') {
        const char *at = next;
        const char *end = next += strcspn(next, ";");
        at = spaces_end(at, end);
        while (end > at && is_space(end[-1]))
            end--;
        target_name name = {0};
        if (at < end && !(status = read_name(&name, at, end, error)))
            status = add_name(list, &name, notes, error);
        target_name_clear(&name);
    }
    if (!status && !list->count)
        status = error_set(error, STALLINGS_BAD_INPUT, "the list of targets is empty");
    if (status)
        target_list_clear(list);
    else if (notes)
        note_dihedral(notes, list);
    return status;
}
