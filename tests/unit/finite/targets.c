/* Targets as they come out of their definitions, beside the Atlas and known counts of kernels. */
#include "core/finite/classes.h"
#include "core/finite/targets/fixer.h"
#include "tests/support/test.h"

#include <string.h>

/* From the Atlas of Finite Groups: the order, that of the outer automorphism group, and the number
 * of conjugacy classes. */
static const int atlas[][3] = {
    {60, 2, 5},      {168, 2, 6},     {360, 4, 7},     {504, 3, 9},     {660, 2, 8},
    {1092, 2, 9},    {2448, 2, 11},   {2520, 2, 9},    {3420, 2, 12},   {4080, 4, 17},
    {5616, 2, 12},   {6048, 2, 14},   {6072, 2, 14},   {7800, 4, 15},   {7920, 1, 10},
    {9828, 6, 16},   {12180, 2, 17},  {14880, 2, 18},  {20160, 2, 14},  {20160, 12, 10},
    {25308, 2, 21},  {25920, 2, 20},  {29120, 3, 11},  {32736, 5, 33},  {34440, 2, 23},
    {39732, 2, 24},  {51888, 2, 26},  {58800, 4, 27},  {62400, 4, 22},  {74412, 2, 29},
    {95040, 2, 15},  {102660, 2, 32}, {113460, 2, 33}, {126000, 6, 14}, {150348, 2, 36},
    {175560, 1, 15}, {178920, 2, 38}, {181440, 2, 18}, {194472, 2, 39}, {246480, 2, 42},
    {262080, 6, 65}, {265680, 8, 43}, {285852, 2, 44}, {352440, 2, 47}, {372000, 2, 30},
    {443520, 2, 12}, {456288, 2, 51}, {515100, 2, 53}, {546312, 2, 54}, {604800, 2, 21},
    {612468, 2, 56}, {647460, 2, 57}, {721392, 2, 59}, {885720, 4, 63}, {976500, 6, 65},
    {979200, 4, 27}};

static target *opened(const char *name)
{
    target_list list;
    target *t = NULL;
    test_note("%s", name);
    REQUIRE(!target_list_parse(&list, name, NULL, NULL) && !target_open(&t, list.items, NULL));
    target_list_clear(&list);
    return t;
}

/* The order is proved afresh, and the automorphisms normalize the group. */
static void check_definition(const target *t, uint64_t order)
{
    const numbering *n = &t->elements;
    point images[2 * 300];
    REQUIRE(t->generator_count == 2 && n->degree <= 300);
    for (size_t i = 0; i < 2; i++)
        numbering_permutation(n, images + i * n->degree, t->generators[i]);
    uint64_t found = 0;
    buffer scratch = {0};
    order_up_to(&found, &(permutation_group){n->degree, 2, images}, UINT32_MAX, UINT64_MAX,
                &scratch);
    CHECK_INT(found, order);
    buffer_clear(&scratch);
    for (size_t i = 0; !t->on_elements && i < 2 * t->automorphisms.count; i++) {
        const point *g = t->automorphisms.images + i / 2 * n->degree;
        point conjugate[300];
        for (size_t v = 0; v < n->degree; v++)
            conjugate[g[v]] = g[images[i % 2 * n->degree + v]];
        CHECK(numbering_has(n, conjugate));
    }
}

/* Two generators of the target have a trivial stabilizer, so no automorphism is counted twice. */
static void check_faithful(const target *t)
{
    fixer s[3] = {0};
    fixer_memory m = {0};
    REQUIRE(fixer_all(s, t) && fixer_fix(s + 1, s, t, t->generators[0], &m) &&
            fixer_fix(s + 2, s + 1, t, t->generators[1], &m));
    CHECK_INT(s[2].order, 1);
    for (int i = 0; i < 3; i++)
        fixer_clear(s + i);
    fixer_memory_clear(&m);
}

static void check_simple_groups(int most_listed)
{
    target_list list;
    REQUIRE(!target_list_simple(&list, 0, TARGET_MAX_SIMPLE_ORDER, NULL));
    REQUIRE(list.count == sizeof atlas / sizeof *atlas);
    for (size_t i = 0; i < list.count; i++) {
        target *t = opened(list.items[i].text);
        CHECK_INT(list.items[i].order, atlas[i][0]);
        CHECK_INT(t->automorphism_count, atlas[i][0] * atlas[i][1]);
        check_definition(t, (uint64_t)atlas[i][0]);
        class_list classes = {0};
        if (atlas[i][0] <= most_listed) {
            REQUIRE(classes_find(&classes, &t->elements, t->generators, 2));
            CHECK_INT(classes.count, atlas[i][2]);
            check_faithful(t);
        }
        classes_clear(&classes);
        target_close(t);
    }
    target_list_clear(&list);
}

TEST(the_simple_groups_are_the_atlas_s)
{
    check_simple_groups(30000);
}

LONG_TEST(the_simple_groups_have_the_atlas_s_classes)
{
    check_simple_groups(TARGET_MAX_SIMPLE_ORDER);
}

static void check_socles(int most)
{
    target_list list;
    rng r = test_rng();
    REQUIRE(!target_list_socles(&list, most, NULL));
    for (size_t i = 0, row = 0; i < list.count; i++) {
        const target_name *name = &list.items[i];
        int outer = name->family != TARGET_SQUARE ? atlas[row++][1]
                    : name->parameter == 360      ? 32
                                                  : 8;
        target *t = NULL;
        test_note("%s", name->text);
        REQUIRE(!target_open_automorphisms(&t, name, NULL));
        CHECK_INT(t->outer_count, outer);
        CHECK_INT(t->elements.order, name->order * (uint32_t)outer);
        CHECK_INT(t->automorphism_count, t->elements.order);
        for (int k = 0; k < 50; k++) {
            element a = rng_below(&r, t->elements.order);
            element b = rng_below(&r, t->elements.order);
            CHECK_INT(t->outer[numbering_product(&t->elements, a, b)],
                      t->outer_product[t->outer[a]][t->outer[b]]);
            CHECK_INT(numbering_product(&t->elements, a, numbering_inverse(&t->elements, a)), 0);
        }
        target_close(t);
    }
    target_list_clear(&list);
}

TEST(socles_have_their_outer_classes)
{
    check_socles(8000);
}

LONG_TEST(all_socles_have_their_outer_classes)
{
    check_socles(TARGET_MAX_SOCLE_ORDER);
}

/* The kernels of a free group, of which `level` images are chosen. */
static int64_t count_kernels(const target *t, const fixer *s, element *images, size_t level,
                             size_t rank, fixer_memory *m)
{
    buffer list = {0};
    int64_t count = 0;
    if (level == rank) {
        bool is_onto = false;
        REQUIRE(target_is_generated(&is_onto, t, images, rank, &list));
        count = is_onto;
    } else {
        fixer fixing = {0};
        REQUIRE(fixer_leaders(&list, s, t, m));
        for (size_t i = 0; i < list.size / sizeof(element); i++) {
            bool is_leader = false;
            images[level] = ((element *)list.data)[i];
            REQUIRE(fixer_is_leader(&is_leader, s, t, images[level], m) && is_leader);
            REQUIRE(fixer_fix(&fixing, s, t, images[level], m));
            count += count_kernels(t, &fixing, images, level + 1, rank, m);
        }
        fixer_clear(&fixing);
    }
    buffer_clear(&list);
    return count;
}

/* Each count is Hall's Eulerian function of the target, over its automorphisms. */
TEST(free_groups_have_their_kernels)
{
    static const struct {
        const char *name;
        int rank, kernels, automorphisms;
    } cases[] = {{"C1", 2, 1, 1},
                 {"C6", 2, 12, 2},
                 {"D1", 3, 7, 1},
                 {"D2", 3, 7, 6},
                 {"D4", 2, 3, 8},
                 {"D5", 2, 3, 20},
                 {"S3", 3, 28, 6},
                 {"A4", 2, 4, 24},
                 {"S4", 2, 9, 24},
                 {"A5", 2, 19, 120},
                 {"A6", 2, 53, 1440},
                 {"S6", 2, 159, 1440},
                 {"SL(2,3)", 2, 16, 24},
                 {"SL(2,5)", 2, 76, 120},
                 {"PGL(2,5)", 2, 57, 120},
                 {"PSL(2,2)", 2, 3, 6},
                 {"L3(2)", 2, 57, 336},
                 {"A7", 2, 916, 5040},
                 {"M11", 2, 6478, 7920},
                 {"(1,2,3,4)(5,6,7,8),(1,5,3,7)(2,8,4,6)", 2, 1, 24},
                 {"(1,2),(3,4),(5,6)", 4, 15, 168},
                 {"(1,2,3,4),(5,6),(7,8)", 3, 7, 192}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        target *t = opened(cases[i].name);
        fixer s = {0};
        fixer_memory m = {0};
        element images[4];
        REQUIRE(fixer_all(&s, t));
        CHECK_INT(t->automorphism_count, cases[i].automorphisms);
        CHECK_INT(count_kernels(t, &s, images, 0, (size_t)cases[i].rank, &m), cases[i].kernels);
        fixer_clear(&s);
        fixer_memory_clear(&m);
        target_close(t);
    }
}

TEST(numbers_do_not_depend_on_the_generators)
{
    target *t = opened("(1,2,3,4,5,6,7),(1,2)(3,6)");
    target *other = opened("(1,2)(3,6),(2,3,5)(4,7,6),(1,3,5,7,2,4,6)");
    REQUIRE(t->elements.order == 168 && other->elements.order == 168);
    for (element e = 0; e < 168; e++) {
        point images[7];
        numbering_permutation(&t->elements, images, e);
        REQUIRE(numbering_has(&other->elements, images));
        CHECK_INT(numbering_find(&other->elements, images), e);
    }
    CHECK(!numbering_has(&t->elements, (point[]){1, 0, 2, 3, 4, 5, 6}));
    target_close(t);
    target_close(other);
}

/* M12 is seen to be that, and its elements come back on the user's points. */
TEST(a_simple_group_given_by_permutations_is_recognized)
{
    const char *cycles =
        "(1,2,3,4,5,6,7,8,9,10,11),(3,7,11,8)(4,10,5,6),(1,12)(2,11)(3,6)(4,8)(5,9)(7,10)";
    target *t = opened(cycles);
    target *given = NULL;
    target_list list;
    REQUIRE(!target_list_parse(&list, cycles, NULL, NULL) &&
            !target_open_elements(&given, list.items, NULL));
    CHECK(!t->on_elements && t->shown == 12);
    CHECK_INT(t->automorphism_count, 190080);
    element images[3] = {1000, 54321, numbering_product(&t->elements, 1000, 54321)};
    int32_t to[12 * 6];
    point first[12];
    buffer scratch = {0};
    REQUIRE(target_action(to, t, images, 3, &scratch));
    for (int v = 0; v < 12; v++)
        CHECK_INT(to[6 * (first[v] = to[6 * v]) + 2], to[6 * v + 4]);
    CHECK(numbering_has(&given->elements, first));
    buffer_clear(&scratch);
    target_list_clear(&list);
    target_close(given);
    target_close(t);
}

/* The names with their orders and then the notes, or the refusal. */
static const char *read_list(const char *names)
{
    target_list list;
    buffer notes = {0};
    stallings_error error;
    const char *result =
        target_list_parse(&list, names, &notes, &error) ? text("%s", error.message) : "";
    for (size_t i = 0; i < list.count; i++)
        result = text("%s%s=%u ", result, list.items[i].text, list.items[i].order);
    result = text("%s%s", result, buffer_text(&notes));
    buffer_clear(&notes);
    target_list_clear(&list);
    return result;
}

TEST(lists_are_read)
{
    CHECK_TEXT(read_list(" a5 ;L_2(101);; M_{22};S4(3); S12;SL(2, 1021);"),
               "a5=60 L_2(101)=515100 M_{22}=443520 S4(3)=25920 S12=479001600 "
               "SL(2, 1021)=1064331240 ");
    CHECK_TEXT(read_list("A8; L3(4); C4; (1,2),(3,4)"), "A8=20160 L3(4)=20160 C4=4 (1,2),(3,4)=4 ");
    CHECK_HAS(read_list("A5; PSL(2,4); PSL(2,5); SL(2,4); (1,2,3),(3,4,5); S5; PGL(2,5)"),
              "A5=60 S5=120 reading PSL(2,4) as A5 again");
    CHECK_HAS(read_list("PSL(2,9); A6; PSp(4,3); U4(2)"), "PSL(2,9)=360 PSp(4,3)=25920 reading");
    CHECK_HAS(read_list("D5"), "D5=10 reading D5 as the dihedral group of order 10");
    CHECK_HAS(read_list(" ; "), "is empty");
    CHECK_HAS(read_list("A5, A6"), "'A5, A6' is not a target");
    CHECK_HAS(read_list("M23"), "is not a target");
    CHECK_HAS(read_list("A13"), "limit of n = 12");
    CHECK_HAS(read_list("PSL(2,1031)"), "limit of q = 1024");
    CHECK_HAS(read_list("PSL(2,6)"), "6 is not a power of a prime");
    CHECK_HAS(read_list("C0"), "not positive");
    CHECK_HAS(read_list("(1,2)(2,3)"), "has the point 2 twice");
    CHECK_HAS(read_list("[0,0,1]"), "has an image twice");
    CHECK_HAS(read_list("(1,2),(1,2,3,4,5,6,7,8,9,10)"), "order over 1,000,000");
    CHECK_HAS(read_list("(1,2),(3,4),(5,6),(7,8),(9,10),(11,12),(13,14),(15,16),(17,18)"),
              "too many automorphisms");
}
