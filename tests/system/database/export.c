/* stallings export, and the programs that read what it writes. */
#include "tests/support/service.h"

#include <string.h>

static const char *subgroups_in(const char *database)
{
    return output("sqlite3 %s 'SELECT ambient_rank, canonical, graph FROM subgroups ORDER BY 2'",
                  database);
}

/* Exports a job and reads it back as a list, with --rank only if export said so. */
static void check_round_trip(const char *job, const char *rank_hint)
{
    test_note("%s", job);
    output("rm -f census.db back.db && stallings run %s", job);
    outcome exported = shell("stallings export 1 >exported.txt");
    CHECK_INT(exported.status, 0);
    if (*rank_hint)
        CHECK_HAS(exported.err, rank_hint);
    else
        CHECK_TEXT(exported.err, "");
    output("stallings run list exported.txt --db back.db %s", rank_hint);
    CHECK_TEXT(subgroups_in("back.db"), subgroups_in("census.db"));
    CHECK_TEXT(output("wc -l <exported.txt"), ask("SELECT found FROM jobs"));
}

TEST(text_is_read_back_by_list)
{
    check_round_trip("words --length 3", "");
    CHECK_TEXT(output("LC_ALL=C sort exported.txt"),
               ask("SELECT canonical FROM subgroups ORDER BY 1"));
    check_round_trip("words --rank 30 --length 1 --generators 1", "");
    check_round_trip("list <(echo 1) --rank 3", "--rank 3");
    check_round_trip("list <(echo x1X27; echo x2) --rank 40", "--rank 40");
}

LONG_TEST(text_is_read_back_at_other_ranks)
{
    check_round_trip("words --rank 1 --length 4", "");
    check_round_trip("words --rank 26 --length 1 --generators 2", "");
    check_round_trip("list <(echo ab; echo 1; echo e) --rank 6", "--rank 6");
    check_round_trip("list <(echo x,y) --rank 26", "--rank 26");
    check_round_trip("list <(echo s,tsT) --alphabet s,t", "");
    check_round_trip("list <(echo a; echo case; echo '<generators>') --rank 26", "--rank 26");
}

TEST(words_that_spell_a_header_are_read_back)
{
    check_round_trip("list <(echo '<case>') --rank 26", "--rank 26");
    CHECK_TEXT(file_read("exported.txt"), "<case>");
}

TEST(csv_and_jsonl_hold_the_columns)
{
    output("stallings run index --max-index 3 && stallings run words --length 3 --generators 3");
    const char *rows = ask("SELECT subgroups.* FROM subgroups JOIN job_subgroups"
                           " ON subgroup_id = id WHERE job_id = 2 ORDER BY id");
    CHECK_TEXT(
        output("stallings export 2 --format csv >rows.csv && head -n 1 rows.csv"),
        "id,ambient_rank,rank,finite_index,vertices,edges,is_normal,conjugates,canonical,graph");
    CHECK_TEXT(output("sqlite3 :memory: '.import --csv rows.csv t' 'SELECT * FROM t'"), rows);
    CHECK_TEXT(output("stallings export 2 --format jsonl | jq -r '.graph |= tojson |"
                      " .is_normal |= (if . then 1 else 0 end) | map(. // \"\") | join(\"|\")'"),
               rows);
    CHECK_TEXT(output("stallings export 1 --format jsonl | jq -c 'select(.canonical == "
                      "\"b,aa,abA\") | del(.id)'"),
               output("stallings fold b,aa,abA --format json"));
}

/* What GAP prints after reading a job's file. */
static const char *gap_prints(int id, const char *expressions)
{
    output("stallings export %d --format gap >subgroups.g", id);
    return output(
        "echo %s | gap -q -A --quitonbreak",
        quoted(text("LoadPackage(\"fga\", false);; SetPrintFormattingStatus(\"*stdout*\", false); "
                    "Read(\"subgroups.g\"); "
                    "Print(%s, \"\\n\");",
                    expressions)));
}

TEST(gap_confirms_indices_and_ranks)
{
    const char *name = "x\"\nPrint(\"ran\");\rPrint(\"ran\");\\";
    output("stallings run words --length 3 --generators 3 --name %s", quoted(name));
    CHECK_TEXT(gap_prints(1, "Rank(F), \" \", JoinStringsWithSeparator(List(subgroups, H -> "
                             "Concatenation(String(Index(F, H)), \":\", String(Rank(H)))))"),
               ask("SELECT '2 ' || group_concat(coalesce(finite_index, 'infinity') || ':' || rank)"
                   " FROM (SELECT * FROM subgroups ORDER BY id)"));
}

TEST(gap_reads_a_name_that_is_not_utf8)
{
    output("stallings run index --relators aa,bbb --max-index 2 --name $'caf\\xe9 \\xff\\nQUIT;'");
    CHECK_TEXT(gap_prints(1, "Length(subgroups)"), "2");
    output("iconv -f UTF-8 -t UTF-8 subgroups.g");
}

LONG_TEST(gap_reads_large_ranks_and_empty_jobs)
{
    output("stallings run index --rank 28 --max-index 1");
    CHECK_TEXT(gap_prints(1, "F.28, \" \", List(subgroups, H -> Index(F, H))"), "x28 [ 1 ]");
    output("stallings run index --min-index 2 --max-index 3 --relators a,b");
    CHECK_TEXT(gap_prints(2, "Length(subgroups)"), "0");
}

TEST(permutations_are_those_of_finite_index)
{
    /* The figure-eight knot, and the cover that SnapPy's manual makes of it. */
    output("stallings run index --max-index 5 --relators aaabABBAb");
    CHECK_HAS(output("stallings export 1 --format permutations"), "[[1,3,0,4,2],[0,2,1,4,3]]");
    output("stallings run list <(echo aa,b,abA; echo ab; echo 1)");
    outcome mixed = shell("stallings export 2 --format permutations");
    CHECK_INT(mixed.status, 0);
    CHECK_TEXT(mixed.out, "[[1,0],[0,1]]");
    CHECK_HAS(mixed.err, "left out 2 of 3");
}

TEST(a_closed_pipe_is_no_error_but_a_full_disk_is)
{
    output("stallings run index --max-index 7");
    static const char *const formats[] = {"text", "csv", "jsonl", "gap", "permutations"};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        test_note("%s", formats[i]);
        outcome cut = shell("stallings export 1 --format %s | head -n 1", formats[i]);
        CHECK_INT(cut.status, 0);
        CHECK_TEXT(cut.err, "");
    }
    outcome full = shell("stallings export 1 >/dev/full");
    CHECK_INT(full.status, 1);
    CHECK_HAS(full.err, "No space left");
}

static void check_refused(const char *arguments, int status, const char *reason)
{
    test_note("%s", arguments);
    outcome refused = shell("stallings export %s", arguments);
    CHECK_INT(refused.status, status);
    CHECK_TEXT(refused.out, "");
    CHECK_HAS(refused.err, reason);
}

TEST(nothing_partial_passes_for_an_answer)
{
    output("stallings run index --max-index 3 && stallings run index --max-index 3 --count-only");
    output("stallings run index --max-index 5 --shard 0/2");
    CHECK_HAS(shell("stallings export 3").err, "only shard 0/2");
    CHECK_INT(shell("stallings merge census.db").status, 1);
    check_refused("2", 2, "--count-only");
    check_refused("4 --format csv", 1, "not done");
    check_refused("5", 2, "no job 5");
    check_refused("1 --format xml", 2, "text, csv, jsonl, gap, permutations");
    ask("DELETE FROM subgroups WHERE id = 1");
    check_refused("1 --format gap", 1, "found 17 subgroups, but the database holds 16");
}

TEST(a_partial_export_has_what_is_stored_and_says_so)
{
    output("gzip -dc \"$SOURCE/tests/data/format-1.db.gz\" >census.db");
    outcome partial = shell("stallings export 2 --partial | LC_ALL=C sort");
    CHECK_INT(partial.status, 0);
    CHECK_HAS(partial.err, "this export is partial");
    CHECK_TEXT(partial.out,
               ask("SELECT canonical FROM subgroups JOIN job_subgroups ON subgroup_id = id"
                   " WHERE job_id = 2 ORDER BY 1"));
    CHECK_HAS(output("stallings export 2 --partial --format gap"), "\n# PARTIAL");
    CHECK_TEXT(shell("stallings export 1 --partial").err, "");
    check_refused("2", 1, "--partial");
    check_refused("6 --partial", 2, "--count-only");
}

TEST(a_planted_formula_never_reaches_a_spreadsheet)
{
    output("stallings run index --max-index 2 --name '=1+1'");
    ask("UPDATE subgroups SET rank = '=1+1', conjugates = '@x', edges = -1");
    CHECK(!strpbrk(output("stallings export 1 --format csv"), "=+-@"));
    ask("UPDATE subgroups SET graph = '=1+1' WHERE id = 2");
    check_refused("1 --format csv", 1, "subgroup 2");
    ask("UPDATE subgroups SET canonical = '\"],[Print(1)' WHERE id = 1");
    check_refused("1 --format gap", 1, "subgroup 1");
}
