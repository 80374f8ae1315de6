/* The table of invariants, and the calculator that goes through it. */
#include "core/group/invariants/invariants.h"

#include "core/group/invariants/cycles.h"
#include "core/group/invariants/homology.h"
#include "core/group/invariants/monodromy.h"
#include "core/group/invariants/passport.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct invariant_calculator {
    const stallings_words *relators;
    homology_memory homology;
    monodromy_memory monodromy;
    buffer scratch;
    int64_t cycles; /* in the passport of the action at hand, or 0 before they are counted */
};

static stallings_status append_homology(buffer *out, invariant_calculator *c, const coset_action *a)
{
    return homology_append(out, &c->homology, a, c->relators) ? STALLINGS_OK : STALLINGS_NO_MEMORY;
}

static stallings_status append_passport(buffer *out, invariant_calculator *c, const coset_action *a)
{
    c->cycles = passport_append(out, &c->scratch, a);
    return c->cycles ? STALLINGS_OK : STALLINGS_NO_MEMORY;
}

static stallings_status append_genus(buffer *out, invariant_calculator *c, const coset_action *a)
{
    int64_t cycles = c->cycles ? c->cycles : passport_append(NULL, &c->scratch, a);
    char *end = cycles ? buffer_reserve(out, 10) : NULL;
    if (!end)
        return STALLINGS_NO_MEMORY;
    out->size = (size_t)(decimal_spell(end, (uint32_t)passport_genus(a, cycles)) - out->data);
    return STALLINGS_OK;
}

static stallings_status append_order(buffer *out, invariant_calculator *c, const coset_action *a)
{
    return monodromy_append_order(out, &c->monodromy, a);
}

static stallings_status append_type(buffer *out, invariant_calculator *c, const coset_action *a)
{
    return monodromy_append_type(out, &c->monodromy, a);
}

const invariant invariant_table[INVARIANT_COUNT] = {
    {"homology", "the subgroup made abelian: its invariant factors, then a 0 for each Z",
     INVARIANT_IS_JSON, append_homology},
    {"passport", "the cycle type on the cosets of each generator, and of their product",
     INVARIANT_IS_JSON, append_passport},
    {"genus", "the genus of the branched cover of the sphere with that passport",
     INVARIANT_IS_INTEGER, append_genus},
    {"monodromy_order", "the order of the group that acts on the cosets", INVARIANT_IS_INTEGER,
     append_order},
    {"cover_type", "cyclic, regular or irregular", INVARIANT_IS_WORD, append_type},
};

/* The set that one name stands for, or 0. */
static invariant_set named(const char *name, size_t size)
{
    for (int i = 0; i < INVARIANT_COUNT; i++)
        if (strlen(invariant_table[i].name) == size &&
            strncasecmp(name, invariant_table[i].name, size) == 0)
            return 1U << i;
    if (size == strlen("betti") && strncasecmp(name, "betti", size) == 0)
        return 1U << INVARIANT_HOMOLOGY;
    return size == 3 && strncasecmp(name, "all", size) == 0 ? INVARIANTS_ALL : 0;
}

static stallings_status refuse_name(const char *name, size_t size, stallings_error *error)
{
    if (size)
        error_format(error, "'%.*s' is not an invariant; choose from", size < 80 ? (int)size : 80,
                     name);
    else
        error_format(error, "the list of invariants is empty; choose from");
    for (int i = 0; error && i < INVARIANT_COUNT; i++)
        error_format(error, "%s %s%s", error->message, invariant_table[i].name,
                     i + 1 < INVARIANT_COUNT ? "," : ", or all");
    return STALLINGS_BAD_INPUT;
}

stallings_status invariants_parse(invariant_set *set, const char *list, stallings_error *error)
{
    static const char between[] = ", \t\r\n";
    invariant_set all = *set = 0;
    for (list += strspn(list, between); *list || !all; list += strspn(list, between)) {
        size_t size = strcspn(list, between);
        invariant_set one = named(list, size);
        if (!one)
            return refuse_name(list, size, error);
        all |= one;
        list += size;
    }
    *set = all;
    return STALLINGS_OK;
}

void invariants_spell(buffer *out, invariant_set set)
{
    for (; set; set &= set - 1) {
        buffer_add_text(out, invariant_table[__builtin_ctz(set)].name);
        buffer_add_text(out, set & (set - 1) ? "," : "");
    }
}

invariant_calculator *invariants_open(void)
{
    return calloc(1, sizeof(invariant_calculator));
}

void invariants_close(invariant_calculator *c)
{
    if (!c)
        return;
    homology_clear(&c->homology);
    monodromy_clear(&c->monodromy);
    buffer_clear(&c->scratch);
    free(c);
}

void invariants_set_relators(invariant_calculator *c, const stallings_words *relators)
{
    c->relators = relators;
}

stallings_status invariants_append(buffer *out, invariant_calculator *c, const coset_action *a,
                                   invariant_set set, stallings_error *error)
{
    size_t start = out->size;
    c->cycles = 0;
    for (; set; set &= set - 1) {
        const invariant *which = &invariant_table[__builtin_ctz(set)];
        stallings_status status = which->append(out, c, a);
        if (set & (set - 1))
            buffer_add(out, "\t", 1);
        if (status == STALLINGS_OK && !out->failed)
            continue;
        out->size = start;
        if (status != STALLINGS_LIMIT)
            return error_no_memory(error);
        return error_set(error, status, "the %s of a subgroup of index %d is out of reach",
                         which->name, a->degree);
    }
    return STALLINGS_OK;
}

stallings_status invariants_of_subgroup(buffer *out, const stallings_subgroup *h,
                                        const stallings_words *relators, invariant_set set,
                                        stallings_error *error)
{
    stallings_status status = cycles_check_relators(h, relators, error);
    if (status != STALLINGS_OK)
        return status;
    invariant_calculator *c = invariants_open();
    if (!c)
        return error_no_memory(error);
    coset_action a = action_of(h);
    invariants_set_relators(c, relators);
    status = invariants_append(out, c, &a, set, error);
    invariants_close(c);
    return status;
}

int64_t invariants_betti(const char *homology, size_t size)
{
    int64_t zeros = 0;
    for (size_t i = 1; i < size; i++)
        zeros += homology[i] == '0' && (homology[i - 1] == ',' || homology[i - 1] == '[');
    return zeros;
}
