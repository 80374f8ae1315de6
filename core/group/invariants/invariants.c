/* The table of invariants, and the calculator that goes through it. */
#include "core/group/invariants/invariants.h"

#include "core/group/invariants/cycles.h"
#include "core/group/invariants/homology.h"
#include "core/group/invariants/monodromy.h"
#include "core/group/invariants/passport.h"
#include "core/group/invariants/primitive.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct invariant_calculator {
    const stallings_words *relators;
    watch *watch;
    stallings_error *error; /* of the call in progress */
    homology_memory homology;
    monodromy_memory monodromy;
    buffer scratch;
    int64_t cycles; /* in the passport of the action at hand, or 0 before they are counted */
};

static stallings_status append_homology(buffer *out, invariant_calculator *c, const coset_action *a)
{
    homology_problem p = {*a, c->relators, NULL, c->watch};
    return homology_append(out, &c->homology, &p, c->error);
}

static stallings_status append_number(buffer *out, int64_t n)
{
    char *end = buffer_reserve(out, 10);
    if (!end)
        return STALLINGS_NO_MEMORY;
    out->size = (size_t)(decimal_spell(end, (uint32_t)n) - out->data);
    return STALLINGS_OK;
}

static stallings_status append_betti(buffer *out, invariant_calculator *c, const coset_action *a)
{
    homology_problem p = {*a, c->relators, NULL, c->watch};
    int64_t betti = 0;
    stallings_status status = homology_dimension(&betti, &c->homology, &p, 0, c->error);
    return status ? status : append_number(out, betti);
}

static stallings_status append_passport(buffer *out, invariant_calculator *c, const coset_action *a)
{
    c->cycles = passport_append(out, &c->scratch, a);
    return c->cycles ? STALLINGS_OK : STALLINGS_NO_MEMORY;
}

static stallings_status append_genus(buffer *out, invariant_calculator *c, const coset_action *a)
{
    int64_t cycles = c->cycles ? c->cycles : passport_append(NULL, &c->scratch, a);
    return cycles ? append_number(out, passport_genus(a, cycles)) : STALLINGS_NO_MEMORY;
}

static stallings_status append_order(buffer *out, invariant_calculator *c, const coset_action *a)
{
    stallings_status status = monodromy_append_order(out, &c->monodromy, a, c->watch);
    if (status == STALLINGS_LIMIT)
        error_format(c->error, "the monodromy_order of a subgroup of index %d is out of reach",
                     a->degree);
    if (status == STALLINGS_STOPPED)
        error_format(c->error, "stopped during monodromy_order");
    return status;
}

static stallings_status append_type(buffer *out, invariant_calculator *c, const coset_action *a)
{
    return monodromy_append_type(out, &c->monodromy, a);
}

static stallings_status append_primitive(buffer *out, invariant_calculator *c,
                                         const coset_action *a)
{
    bool is_primitive = false;
    stallings_status status = primitive_test(&is_primitive, a, &c->scratch, c->watch, c->error);
    return status ? status : append_number(out, is_primitive);
}

const invariant invariant_table[INVARIANT_COUNT] = {
    {"homology", "homology",
     "the subgroup made abelian: its invariant factors, then a 0 for each Z", INVARIANT_IS_JSON,
     append_homology},
    {"passport", "passport", "the cycle type on the cosets of each generator, and of their product",
     INVARIANT_IS_JSON, append_passport},
    {"genus", "genus", "the genus of the branched cover of the sphere with that passport",
     INVARIANT_IS_INTEGER, append_genus},
    {"monodromy_order", "monodromy_order", "the order of the group that acts on the cosets",
     INVARIANT_IS_INTEGER, append_order},
    {"cover_type", "cover_type", "cyclic, regular or irregular", INVARIANT_IS_WORD, append_type},
    {"betti_number", "betti", "the rank of the subgroup made abelian", INVARIANT_IS_INTEGER,
     append_betti},
    {"is_primitive", "is_primitive", "1 if the subgroup is maximal, else 0", INVARIANT_IS_INTEGER,
     append_primitive},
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
    *set = all >> INVARIANT_HOMOLOGY & 1 ? all & ~(1U << INVARIANT_BETTI_NUMBER) : all;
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

void invariants_set_watch(invariant_calculator *c, watch *w)
{
    c->watch = w;
}

stallings_status invariants_append(buffer *out, invariant_calculator *c, const coset_action *a,
                                   invariant_set set, stallings_error *error)
{
    size_t start = out->size;
    c->cycles = 0;
    c->error = error;
    for (; set; set &= set - 1) {
        const invariant *which = &invariant_table[__builtin_ctz(set)];
        stallings_status status = which->append(out, c, a);
        if (set & (set - 1))
            buffer_add(out, "\t", 1);
        if (status == STALLINGS_OK && !out->failed)
            continue;
        out->size = start;
        if (status && status != STALLINGS_NO_MEMORY)
            return status;
        return error_no_memory(error);
    }
    return STALLINGS_OK;
}

stallings_status invariants_watched(buffer *out, const stallings_subgroup *h,
                                    const stallings_words *relators, invariant_set set, watch *w,
                                    stallings_error *error)
{
    stallings_status status = cycles_check_watched(h, relators, w, error);
    if (status != STALLINGS_OK)
        return status;
    invariant_calculator *c = invariants_open();
    if (!c)
        return error_no_memory(error);
    coset_action a = action_of(h);
    invariants_set_relators(c, relators);
    invariants_set_watch(c, w);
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

double invariants_log10(const char *digits, size_t size)
{
    size_t read = size < 18 ? size : 18;
    int64_t leading = 0;
    for (size_t i = 0; i < read; i++)
        leading = 10 * leading + (digits[i] - '0');
    return log10((double)leading) + (double)(size - read);
}
