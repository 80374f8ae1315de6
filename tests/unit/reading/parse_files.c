#include "core/word/parse/list_file.h"
#include "core/word/parse/parse.h"
#include "tests/support/process.h"
#include "tests/support/reading.h"

#include <inttypes.h>
#include <string.h>

static bool note_entry(void *entries, int64_t line, const char *entry, size_t size)
{
    buffer_printf(entries, "%" PRId64 "=%.*s|", line, (int)size, entry);
    return true;
}

/* "RANK: LINE=ENTRY|...", or the refusal. */
static const char *scan_bytes(const char *bytes, size_t size, int rank, const char *alphabet)
{
    FILE *in = fmemopen((void *)bytes, size, "r");
    REQUIRE(in != NULL);
    buffer entries = {0};
    stallings_error error = {0};
    stallings_status status = list_file_scan(&rank, in, alphabet, note_entry, &entries, &error);
    const char *result = status == STALLINGS_OK ? text("%d: %s", rank, buffer_text(&entries))
                                                : reading_of(status, NULL, &error);
    buffer_clear(&entries);
    fclose(in);
    return result;
}

static const char *scan(const char *contents, int rank)
{
    test_note("%.200s", contents);
    return scan_bytes(contents, strlen(contents), rank, NULL);
}

static const char *whole_file(const char *contents, int rank)
{
    stallings_words *words = NULL;
    stallings_error error = {0};
    parse_text file = {contents, strlen(contents), .is_file = true};
    stallings_status status = parse_together(&words, &file, 1, NULL, rank, NULL, &error);
    return reading_of(status, words, &error);
}

TEST(saved_files_give_the_entries_of_a_clean_one)
{
    static const char *const files[] = {
        "aaB,bab\n\nab\n",
        "\ufeffaaB,bab\r\n\r\nab\r\n\x1a",
        "aaB,bab\r\rab",
        "aaB,bab\u2028\u2029ab",
        "  aaB,bab # caf\xe9\n# b\n\tab\u00a0\n\n",
        "aaB\tbab\t\n\t\t\nab\t\t\n",
        "\"aaB\",\"bab\",\"\"\n\"\",\"\",\"\"\n\"ab\",,\n",
        "\"aaB,bab # one cell\"\n\"# a comment, quoted\",,\nab,\"# note\"\n",
    };
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        CHECK_TEXT(scan(files[i], 0), "2: 1=aaB,bab|3=ab|");
        CHECK_TEXT(whole_file(files[i], 0), "2: aaB,bab,ab");
    }
    CHECK_TEXT(scan("sep=;\naaB;bab;;\n", 0), "2: 2=aaB;bab|");
    CHECK_TEXT(scan("<a\t*\tb\t ba>\n", 0), "2: 1=<a * b, ba>|");
}

TEST(wide_encodings_are_read_across_pieces)
{
    /* An odd number of units comes first, so the pieces that are read end inside some 𝑎. */
    file_write("make.sh", "printf '⟨b⟩ \\r\\n'; printf '𝑎%.0s' $(seq 40000); printf '\\r\\nb²'");
    static const char *const encodings[] = {"UTF-16", "UTF-32", "UTF-16BE", "UTF-16LE", "UTF-8"};
    for (size_t i = 0; i < sizeof encodings / sizeof *encodings; i++) {
        test_note("%s", encodings[i]);
        output("(printf '#%%20000s\\n'; bash make.sh) | iconv -f UTF-8 -t %s > list", encodings[i]);
        FILE *in = fopen("list", "rb");
        REQUIRE(in != NULL);
        buffer entries = {0};
        int rank = 0;
        CHECK_INT(list_file_scan(&rank, in, NULL, note_entry, &entries, NULL), STALLINGS_OK);
        CHECK_INT(entries.size, strlen("2=⟨b⟩|3=|4=b²|") + 40000 * strlen("𝑎"));
        CHECK_HAS(buffer_text(&entries), "𝑎|4=b²|");
        buffer_clear(&entries);
        fclose(in);
    }
}

TEST(wrapped_output_is_one_entry)
{
    CHECK_TEXT(scan("Group( \n[ f1^1\\\r\n2*f\\\n2, # first\n\n  f2\n ] )\nf1*\\\nf3\nf2,\nf1", 0),
               "3: 1=Group(  [ f1^12*f2,     f2  ] )|8=f1*f3|10=f2|11=f1|");
    CHECK_HAS(scan("ab\n[ a^2,\n  b^? ]\n", 0), "refused 3:4: missing exponent");
    CHECK_HAS(scan("ab\n(ab\nba\nbb\n", 0), "refused 2:1: unclosed bracket");
    CHECK_HAS(scan("ab\n<a,\n<a,b>\n", 0), "refused 2:1: unclosed bracket");
    CHECK_HAS(scan("a^\nb\n", 0), "refused 1:2: missing exponent");
    CHECK_TEXT(scan("a\\cdot\\\nb\n", 0), "2: 1=a\\cdot b|");
    CHECK_HAS(scan("<ab\nba>\n", 0), "refused 1:4: a tab or line break");
}

TEST(notation_is_judged_over_the_whole_file)
{
    CHECK_TEXT(scan("y\nx\nz\n", 0), "3: 1=y|2=x|3=z|");
    CHECK_TEXT(scan("1\nx1X27\n", 0), "27: 1=1|2=x1X27|");
    CHECK_TEXT(scan("ab\ncd\nh\n", 0), "8: 1=ab|2=cd|3=h|");
    CHECK_TEXT(scan("z\nab\n", 26), "26: 1=z|2=ab|");
    CHECK_HAS(scan("ab\nb\nx*y\n", 0), "refused 3:3: the letters a,b,x,y");
    CHECK_HAS(scan("ab\nb\nxy\n", 2), "refused 3:1: x is outside rank 2");
    CHECK_HAS(scan("ab\nb\nx1\n", 0), "refused 3:1: x1 changes the notation");
    CHECK_TEXT(scan("a^1000000000\na^1000000000\n", 0), "1: 1=a^1000000000|2=a^1000000000|");
    CHECK_HAS(whole_file("a^1000000000\na^1000000000\n", 0), "limit 2:2:");
}

TEST(a_title_is_never_read_as_words)
{
    static const char *const titles[] = {
        "generators",  "subgroup,name", "H1,H2",        "My subgroups",
        "\"Words\",,", "w1,w2",         "Knoten",       "Untergruppen",
        "subgroupID",  "My knots",      "Table 1",      "gen1,gen2",
        "word_1",      "Run (May 3rd)", "Untertitel ü", "aaB,bab,Remarks",
    };
    static const int ranks[] = {0, 2, 26};
    for (size_t i = 0; i < sizeof titles / sizeof *titles; i++) {
        for (size_t k = 0; k < sizeof ranks / sizeof *ranks; k++) {
            const char *contents = text("\n%s\naaB,bab\nab\n", titles[i]);
            CHECK_HAS(scan(contents, ranks[k]), "title or header");
            CHECK_HAS(whole_file(contents, ranks[k]), "title or header");
        }
    }
    CHECK_HAS(scan("H,K\nabc,def\n", 0), "refused 1:1: \"H,K\" looks like a title");
    CHECK_HAS(scan("ab\nKnot census\nab\n", 26), "refused 2:1:");
    CHECK_TEXT(scan("<generators>\nab\n", 26), "26: 1=<generators>|2=ab|");
    CHECK_TEXT(scan_bytes("name word\n", 10, 0, "name,word"), "2: 1=name word|");
}

TEST(canonical_spellings_read_back_at_every_rank)
{
    rng r = test_rng();
    for (int rank = 1; rank <= STALLINGS_MAX_RANK; rank += rank < 30 ? 1 : 71) {
        stallings_words *words = words_new(rank);
        REQUIRE(words != NULL);
        buffer file = {0};
        for (size_t i = 0; i < 200; i++) {
            letter word[12];
            size_t length = i ? rng_below(&r, 13) : 0;
            for (size_t k = 0; k < length; k++)
                word[k] = (letter)rng_below(&r, 2 * (uint32_t)rank);
            REQUIRE(words_add(words, word, length));
            word_spell(&file, words_at(words, i), words_length(words, i), rank);
            buffer_add_text(&file, "\n");
        }
        CHECK_HAS(scan(buffer_text(&file), rank), "|200=");
        CHECK_TEXT(whole_file(buffer_text(&file), rank), reading_of(STALLINGS_OK, words, NULL));
        buffer_clear(&file);
    }
}

static bool refuse_entry(void *context, int64_t line, const char *entry, size_t size)
{
    (void)context, (void)line, (void)entry, (void)size;
    return false;
}

TEST(what_cannot_be_read_is_named)
{
    CHECK_HAS(scan("PK\3\4abc", 0), "not a text file");
    CHECK_HAS(scan_bytes("ab\nab\0b\n\nab", 11, 0, NULL), "refused 2: this is not a text file");
    CHECK_HAS(scan("ab\nab,#NAME?\n", 0), "refused 2: a cell holds a spreadsheet's error");
    CHECK_HAS(whole_file("# nothing\n", 0), "no words");
    file_write("list", "ab\n");
    const char *const paths[] = {"list", "."};
    for (size_t i = 0; i < 2; i++) {
        FILE *in = fopen(paths[i], "rb");
        REQUIRE(in != NULL);
        CHECK_INT(list_file_scan(&(int){0}, in, NULL, refuse_entry, NULL, NULL), STALLINGS_IO);
        fclose(in);
    }
}

/* "RANK VERTICES BASE: FROM LETTER TO|...", or the refusal. */
static const char *graph(const char *contents, const char *base, const char *alphabet)
{
    labelled_graph g;
    stallings_error error = {0};
    test_note("%s", contents);
    stallings_status status =
        parse_graph_file(&g, contents, strlen(contents), base, 0, alphabet, &error);
    if (status != STALLINGS_OK)
        return reading_of(status, NULL, &error);
    const char *result = text("%d %u %u: ", g.ambient_rank, g.vertices, g.base);
    for (size_t i = 0; i < g.edge_count; i++)
        result =
            text("%s%u %c %u|", result, g.edges[i].from, "aAbBcC"[g.edges[i].label], g.edges[i].to);
    labelled_graph_clear(&g);
    return result;
}

TEST(graphs_are_read_as_people_save_them)
{
    static const char *const files[] = {
        "0 a 1\n1 B 1\n",
        "\ufeff# edges\r\nu\tx\tv\t\r\n,,\r\nv;y⁻¹;v # a loop\r\n",
        "\"p,1,q\"\n\"q,-2,q\"\n",
        "v\u00a0x_1\u00a0７\n7, x_{2}^{-1}, 7",
        "\"New York\",\"a\",\"v'\",\"\"\nv' b^-1 v'",
    };
    for (size_t i = 0; i < sizeof files / sizeof *files; i++)
        CHECK_TEXT(graph(files[i], NULL, NULL), "2 2 0: 0 a 1|1 B 1|");
    CHECK_TEXT(graph("p t q\np S q\n", "q", "s,t,u"), "3 2 1: 0 b 1|0 A 1|");
}

TEST(bad_graphs_are_refused_by_name)
{
    CHECK_HAS(graph("0 a 1\n2 a 3\n", NULL, NULL), "disconnected: vertex 2 is not connected");
    CHECK_HAS(graph("0 a 1\n2 a 3\n", "3", NULL), "vertex 0 is not connected to the base, 3");
    CHECK_HAS(graph("0 a 1\n", "7", NULL), "the base, 7, is not a vertex");
    CHECK_HAS(graph("from letter to\n0 a 1\n", NULL, NULL), "title or header");
    CHECK_HAS(graph("0 a 1\n1 ab 0\n", NULL, NULL), "refused 2:3: \"ab\" is not one letter");
    CHECK_HAS(graph("0 a 1\n1 a^0 0\n", NULL, NULL), "is not one letter");
    CHECK_HAS(graph("0 a 1\n1 0 0\n", NULL, NULL), "refused 2:3:");
    CHECK_HAS(graph("0 a 1\n1 a\n", NULL, NULL), "refused 2:1: an edge has three parts");
    CHECK_HAS(graph("0 a 1 2\n", NULL, NULL), "refused 1:7: an edge has three parts");
    CHECK_HAS(graph("0 a v#1\n", NULL, NULL), "part of a name or start a comment");
    CHECK_HAS(graph("0 s 1\n1 t 0\n", NULL, NULL), "refused 2: the letters s,t");
    CHECK_HAS(graph("1 2 a\n2 1 a\n1 1 b\n", NULL, NULL), "put the letter in the middle");
    CHECK_HAS(graph("\n", NULL, NULL), "no edges");
}
