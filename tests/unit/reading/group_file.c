#include "core/group/presentation/group_file.h"
#include "tests/support/process.h"
#include "tests/support/reading.h"

#include "core/base/buffer.h"

#include <inttypes.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct {
    buffer groups;
    bool with_lines;
    size_t cells;
} listing;

static bool note_group(void *context, const listed_group *g)
{
    listing *l = context;
    if (l->with_lines)
        buffer_printf(&l->groups, "%" PRId64 ":", g->line);
    buffer_printf(&l->groups, "%s=%d %s", g->name ? g->name : "-", g->ambient_rank, g->relators);
    for (size_t i = 0; i < l->cells; i++)
        buffer_printf(&l->groups, " (%s)", g->cells[i]);
    buffer_printf(&l->groups, "%s|", g->notes ? g->notes : "");
    return true;
}

/* "NAME=RANK RELATORS|...", or the refusal. Closes the file. */
static const char *scan_stream(FILE *in, int rank, const char *alphabet, bool with_lines)
{
    REQUIRE(in != NULL);
    listing l = {.with_lines = with_lines};
    stallings_error error = {0};
    stallings_status status = group_file_scan(in, rank, alphabet, note_group, &l, &error);
    const char *result =
        status ? reading_of(status, NULL, &error) : text("%s", buffer_text(&l.groups));
    buffer_clear(&l.groups);
    fclose(in);
    return result;
}

static const char *scan_with(const char *contents, int rank, const char *alphabet, bool with_lines)
{
    test_note("%.300s", contents);
    return scan_stream(fmemopen((void *)contents, strlen(contents), "r"), rank, alphabet,
                       with_lines);
}

static const char *scan(const char *contents)
{
    return scan_with(contents, 0, NULL, false);
}

static const char *without_notes(const char *groups)
{
    for (const char *note; (note = strstr(groups, "reading "));)
        groups = text("%.*s%s", (int)(note - groups), groups, strchr(note, '\n') + 1);
    return groups;
}

TEST(every_format_gives_the_same_groups)
{
    static const char *const files[] = {
        "m(1, 2)\t<a,b | aa,bbb>\nZ\t<a | >\n",
        "# two groups\r\n\r\n\"m(1, 2)\"\t\"a^2, b^3\"\t\t\r\n\t\t\r\nZ \t< a | > # free",
        "name\tpresentation\nm(1, 2)\t<s,t | s^2 = t^3 = 1>\nZ\t<a|>\n",
        "# name\tpresentation\nm(1, 2)\taa,bbb\nname\tpresentation\nZ\t<a|>\n",
        "\ufeffName,Volume,Presentation\r\n\"m(1, 2)\",#N/A,\"<a,b | "
        "aa,bbb>\"\r\nZ,,<a|>\r\n,,\r\n",
        "Presentation,,\n\"Of 3 May, 2024\",,\n,,\n,presentation , name\n1, \"aa,bbb\" ,\"m(1, "
        "2)\"\n2,<a|>,Z",
        "sep=;\nname;rank;relators;\"a\nnote\"\nm(1, "
        "2);2,0;aa,bbb;\"x;\"\"y\"\"\n\"\nZ;1;1;caf\xe9\n",
        "name,presentation\nm(1, 2),⟨a,b | a², b³⟩\nZ\u00a0,<a|>\n",
        "presentation,name\n\"Generators:\n a,b\nRelators:\n aa\n bbb\",\"m(1, 2)\"\n<a|>,Z\n",
        "name\tgenerators\trelations\nm(1, 2)\ts,t\ts^2,t^3\nZ\t1\t1\n",
        "{\"name\": \"m(1,\\u00202)\", \"presentation\": \"\\u27e8a,b | aa,bbb\\u27e9\", \"x\": "
        "{\"name\": "
        "[\"}\"]}}\n\n{\"name\":\"Z\",\"presentation\":null,\"rank\":1,\"relators\":\"\"}\n",
        "{\"relators\":[\"aa\",\"bbb\"],\"rank\":2,\"name\":\"m(1, "
        "2)\"}\n{\"relators\":[],\"generators\":[\"t\"],\"name\":\"Z\"}",
        "{\"relators\":[[1,1],[2,2,2]],\"rank\":\"2\",\"name\":\"m(1, "
        "2)\"}\n{\"relators\":[],\"rank\":1.0,\"name\":\"Z\"}",
        "[{\"name\":\"m(1, "
        "2)\",\"presentation\":\"aa,bbb\"},{\"name\":\"Z\",\"presentation\":\"<a|>\"}]",
        "\ufeff// two\r\n[\r\n {\r\n  \"name\": \"m(1, 2)\",\r\n  \"gens\": [\r\n   "
        "\"s\",\r\n   \"t\"\r\n  "
        "],\r\n  \"rels\": [\r\n   \"s^2\",\r\n   \"t^3\"\r\n  ]\r\n },\r\n {\"name\": \"Z\", "
        "\"ngens\": 1, \"relators\": [], \"x\": \"}\\\"\"}\r\n]\r\n",
        "{\n \"name\": \"m(1, 2)\",\n \"presentation\": \"aa,bbb\"\n}\n{\n \"name\": \"Z\",\n "
        "\"presentation\": \"<a|>\"\n}\n",
        "m(1, 2)\t[ a^2,\n  b*\\\nb*b ]\nZ\t<a|>\n",
        "name\trank\trelators\nm(1, 2)\t2\taa,b\\\nb\\\nb\nZ\t1\t1\n",
        "name;No. of generators;Relator 1;Relator 2\nm(1, 2);2;aa;bbb\nZ;1;;\n",
        "name;gens;r1;r2\nm(1, 2);a b;;aa,bbb\nZ;a;;\n",
        "name;rank;relators;;;\nm(1, 2);2;aa;;bbb;checked twice\nZ;1;1;;;3.5\n",
        "name;gens;presentation\nm(1, 2);s,t;ss,ttt\nZ;1;1\n",
    };
    for (size_t i = 0; i < COUNT(files); i++)
        CHECK_TEXT(without_notes(scan(files[i])), "m(1, 2)=2 aa,bbb|Z=1 1|");
}

TEST(no_cell_is_passed_over_in_silence)
{
    CHECK_HAS(scan("name,relators,,\nS3,a^2,b^3,(ab)^2\n"),
              "S3=2 aa,bbb,ababreading the cells after");
    CHECK_TEXT(scan("relators,order,relators 2,relators.3\naa,6,bbb,abab\n"),
               "-=2 aa,bbb,ababreading the groups, and ignoring these columns: \"order\"\n|");
    CHECK_TEXT(scan("num_generators,relators\n2,aa\n"), "-=2 aa|");
    CHECK_HAS(scan("rank,num_generators,relators\n1,2,aa\n"), "another column gives another");
    CHECK_HAS(scan("presentation,relators\naa,bbb\n"), "these columns: \"relators\"");
    CHECK_HAS(scan("relators,\naa,checked twice\n"), "column 2, which has no heading");
    CHECK_TEXT(
        scan("{\"relators\":\"aa\"}\n{\"relators\":\"aa\",\"x\":1}\n{\"relators\":\"aa\",\"x\":1}"),
        "-=1 aa|-=1 aareading the groups, and ignoring these keys: \"x\"\n|-=1 aa|");
    CHECK_TEXT(scan("rel1\taa\nrel2\taaa\n"), "rel1=1 aa|rel2=1 aaa|");
}

TEST(a_program_gives_its_groups_their_names)
{
    CHECK_TEXT(
        scan_with(
            "/* one, relators\n Q := Group<a | a> */\nP := Group< a, b |\n\ta^2, // two\n\tb^3 >;\n"
            "// R := Group< a | a^2 >\nS<x>, f := Group< x | x^5 >; /* five */\n",
            0, NULL, true),
        "3:P=2 aa,bbb|7:S=1 aaaaa|");
    CHECK_TEXT(
        without_notes(scan("F<a,b> := FreeGroup(2);\nG := quo< F | a^2 >;\nH := quo< F | b^3 >;\n"
                           "E := FreeGroup(3);\n")),
        "G=2 aa|H=2 bbb|E=3 1|");
    CHECK_TEXT(without_notes(scan(
                   "F := FreeGroup(2);\nu := F.1;\nv := F.2;\nrels := [ u^2 ];\nG := F / rels;\n"
                   "rels := [ v^2 ];\nH := F / rels;\n")),
               "G=2 aa|H=2 bb|");
    CHECK_HAS(scan("F<a,b> := FreeGroup(2);\n\nG := quo< F |\n c >;\n"), "refused 4:2: c is not");
    CHECK_HAS(scan("F := FreeGroup(2);\nrels := [ F.1 ];\n"), "refused 2: this statement follows");
    CHECK_HAS(scan("aa\n/* bbb\n"), "refused 2: this comment is never closed");
}

static const char *scan_columns(const char *contents)
{
    static const char *const wanted[] = {"max_index", "passport", NULL};
    FILE *in = fmemopen((void *)contents, strlen(contents), "r");
    REQUIRE(in != NULL);
    listing l = {.cells = 2};
    stallings_error error = {0};
    stallings_status status = group_file_scan_columns(in, 0, NULL, wanted, note_group, &l, &error);
    const char *result = text("%s", status ? error.message : buffer_text(&l.groups));
    buffer_clear(&l.groups);
    fclose(in);
    return result;
}

TEST(the_columns_asked_for_come_with_each_group)
{
    const char *both = "-=1 aa (7) ([[2],null])|-=1 aaa () ()|";
    CHECK_TEXT(scan_columns("Max Index,relators,passport\n7.0,aa,\"[[2],null]\"\n,aaa\n"), both);
    CHECK_TEXT(scan_columns("[{\"max_index\":7,\"relators\":\"aa\",\"passport\":[[2],null]},"
                            "{\"relators\":\"aaa\",\"passport\":null}]"),
               both);
    CHECK_HAS(scan_columns("max_index,relators\n7,aa\n"), "no column or key named passport");
    CHECK_HAS(scan_columns("{\"relators\":\"aa\",\"passport\":null}\n"), "key named max_index");
    CHECK_HAS(scan_columns("aa\n"), "no column or key named max_index");
    CHECK_HAS(scan_columns("passport,passport,relators\n,,aa\n"), "passport is here twice");
}

TEST(names_stay_text)
{
    CHECK_TEXT(
        scan("name,presentation\n\"=1+1, \"\"x\"\"\r\ny\",aa\n007,aa\n#x,aa\n# y,aa\n#z,\n,aa\n"),
        "=1+1, \"x\"\ny=1 aa|007=1 aa|#x=1 aa|-=1 aa|");
    CHECK_TEXT(scan("L(3,1) # L(5,1)\ta^3,b^5\n\"W\" knot\taa\n"),
               "L(3,1) # L(5,1)=2 aaa,bbbbb|\"W\" knot=1 aa|");
    CHECK_TEXT(scan("{\"name\":\"\\ud835\\udd3d\\\\\\\"\",\"presentation\":\"aa\"}\n{\"name\":41,"
                    "\"presentation\":\"aa\"}"),
               "𝔽\\\"=1 aa|41=1 aa|");
}

TEST(groups_keep_their_lines_and_notes)
{
    CHECK_TEXT(scan_with("Title\n\nname,presentation\n\"p\nq\",aa\n\nr,bb a\n", 0, NULL, true),
               "4:p\nq=1 aa|7:r=2 bbareading words with only spaces between them as one relator; "
               "put commas between relators\n|");
    CHECK_TEXT(scan_with("[\"<a | aa>\", \"<a | a>\",\n\n\n\"<a | >\"]", 0, NULL, true),
               "1:-=1 aa|2:-=1 a|4:-=1 1|");
    CHECK_HAS(scan("rank,relators\n3,\n"), "-=3 1reading an empty cell");
    CHECK_HAS(scan("a^2\tb^3,\n"), "before the tab as a name");
}

TEST(defaults_hold_for_groups_that_give_no_generators)
{
    CHECK_TEXT(scan_with("aa\n<a,b | bb>\n", 3, NULL, false), "-=3 aa|-=2 bb|");
    CHECK_TEXT(scan_with("t^2\n<u | u^3>\n", 0, "s,t", false), "-=2 bb|-=1 aaa|");
    CHECK_TEXT(scan_with("relators,rank\naa,2\naa,\n", 3, NULL, false), "-=2 aa|-=3 aa|");
    CHECK_HAS(scan_with("<a,b | c>\n", 3, NULL, false), "c is not in the alphabet");
    CHECK_HAS(scan_with("<a | a>\n", 0, "s,s", false), "names s twice");
}

TEST(a_bad_line_is_named)
{
    static const char *const cases[][2] = {
        {"p\taa\nq\t<a,b | aa, c>\n", "refused 2:14: c is not in the alphabet"},
        {"name,presentation\n\"p\nq\",\"<a,b |\n a?>\"\n", "refused 4:3: unexpected ?"},
        {"name,relators\np,aa,bbb\n", "refused 2: this line has more cells"},
        {"name,presentation\np,\n", "refused 2:3: the presentation is missing"},
        {"name,rank,relators\np,2\n", "refused 2: the relators are missing"},
        {"name,rank,relators\np,2,aa\nTotal,2,\n", "refused 3: this looks like a spreadsheet"},
        {"rank,relators\n2.5,aa\n", "refused 2:1: \"2.5\" is no rank"},
        {"rank,relators\n1,ab\n", "refused 2:4: b is outside rank 1"},
        {"rank\tpresentation\n3\t<a,b | >\n", "the rank is 3 but the presentation has 2"},
        {"name,presentation\n#NAME?,aa\n", "refused 2:1: \"#NAME?\" is a spreadsheet's error"},
        {"name,presentation\nPoincar\xe9,aa\n", "refused 2:1: \"Poincar?\" is not UTF-8"},
        {"name,presentation\n\"p,aa\nq,aa\n", "refused 2:1: this quote is never closed"},
        {"name,presentation\n\"p,aa\n\"q\",aa\n", "refused 2:1: this quote is not closed at"},
        {"name,presentation,Name\np,aa,q\n", "refused 1: presentation, relators, rank"},
        {"p\t<a | aa>\nname\tpresentation\nq\taa\n", "refused 1: this group is above the header"},
        {"Generators:\n a,b\nRelators:\n aa\n bbb\n", "refused 1:"},
        {"relators,\naa,ok?\n", "give any other column a heading"},
        {"name,group\np,aa\n", "a table's header names presentation"},
        {"p\taa\nm001\t\n", "refused 2: the presentation is missing"},
        {"p\taa\t1.5\n", "add a header"},
        {"{\"presentation\":\"aa\"}\n{\"presentation\":\"aa\"\n", "refused 2:21: this line is not"},
        {"{\"presentation\":\"aa\"}\n{\"presentation\":\"a\\n?\"}\n", "refused 2: unexpected ?"},
        {"[{\"relators\":\"aa\"},\n{\"relators\":\"aa\"}\n", "refused 3: the file ends before"},
        {"[{\"relators\":\"aa\"}\n{\"relators\":\"aa\"}]", "refused 2: a comma or ] is needed"},
        {"[{\"relators\":\"aa\"},\n{\"relators\":\"aa}]", "refused 2: this group's JSON is never"},
        {"{\"name\":\"p\"}\n", "refused 1: this object needs"},
        {"name,presentation\n", "no groups"},
        {"PK\3\4", "not a text file"},
        {"aa\na^9999999999\n", "limit 2:2:"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        CHECK_HAS(scan(cases[i][0]), cases[i][1]);
    CHECK_HAS(scan_with("Knot groups\naa\n", 26, NULL, false),
              "refused 1: this looks like a title");
}

TEST(a_long_file_is_read_past_its_first_lines_in_any_encoding)
{
    output("(echo name,presentation; seq -f '\"é\n%%g\",a²' 9000) | iconv -f UTF-8 -t UTF-16 > f");
    const char *groups = scan_stream(fopen("f", "rb"), 0, NULL, true);
    CHECK_HAS(groups, "|50:é\n25=1 aa|52:é\n26=1 aa|");
    CHECK_HAS(groups, "|18000:é\n9000=1 aa|");
}

static bool refuse_group(void *context, const listed_group *group)
{
    (void)context, (void)group;
    return false;
}

TEST(a_group_that_cannot_be_stored_ends_the_scan)
{
    FILE *in = fmemopen("aa\n", 3, "r");
    REQUIRE(in != NULL);
    CHECK_INT(group_file_scan(in, 0, NULL, refuse_group, NULL, NULL), STALLINGS_IO);
    fclose(in);
}
