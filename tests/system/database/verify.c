/* stallings verify, on sound databases and on each kind of damage. */
#include "tests/support/cases.h"
#include "tests/support/service.h"

#include <sqlite3.h>
#include <string.h>

static void make_census(void)
{
    file_write("lines.txt", "aa,b,abA\n\nabA\n1\nb,aa,Aba\nab\n");
    output("for job in 'index --max-index 4 --up-to-conjugacy' 'words --length 3 --generators 2'"
           " 'list lines.txt' 'random --generators 3 --length 2 --samples 40 --finite-index'"
           " 'index --min-index 2 --max-index 6 --relators aa,bbb' 'index --max-index 4 --normal'"
           " 'index --max-index 5 --up-to-conjugacy --count-only' 'list lines.txt --count-only'"
           " 'words --length 4 --generators 2 --up-to-conjugacy' 'index --rank 3 --max-index 2';"
           " do stallings submit $job; done && stallingsd --exit-when-idle");
}

/* Runs SQL on a copy of census.db, past the triggers that guard it. */
static void damage_copy(const char *sql)
{
    sqlite3 *db = NULL;
    test_note("%s", sql);
    output("cp census.db copy.db");
    REQUIRE(sqlite3_open("copy.db", &db) == SQLITE_OK);
    sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    CHECK_INT(sqlite3_exec(db, text("PRAGMA synchronous = OFF; %s", sql), NULL, NULL, NULL),
              SQLITE_OK);
    sqlite3_close(db);
}

static void check_named(const char *id, const char *sql, const char *message)
{
    damage_copy(sql);
    outcome checked = shell("stallings verify %s --db copy.db", id);
    CHECK_INT(checked.status, 1);
    CHECK_HAS(checked.out, message);
}

static const char *id_of(const char *canonical)
{
    return ask("SELECT id FROM subgroups WHERE canonical = '%s' AND ambient_rank = 2", canonical);
}

TEST(a_sound_database_passes)
{
    make_census();
    ask("INSERT INTO jobs (kind) VALUES ('nonsense')");
    output(
        "stallingsd --exit-when-idle && stallings submit list lines.txt && cp census.db before.db");
    const char *json = output("stallings verify --format json");
    CHECK_TEXT(json_get(json, "sound"), "true");
    CHECK_TEXT(json_get(json, "problems"), "[]");
    CHECK_TEXT(json_get(json, "subgroups"), ask("SELECT count(*) FROM job_subgroups"));
    CHECK_INT(json_int(json, "inputs"), 5 + 40 + 5);
    CHECK_TEXT(json_get(json, "jobs[0].certified"), "true");
    CHECK_HAS(output("stallings verify 1"), "subgroups refolded: 37\n  Hall's formula agrees");
    output("cmp census.db before.db");
    CHECK_INT(shell("stallings verify 99").status, 2);
    CHECK_INT(shell("stallings verify --db lines.txt").status, 2);
    CHECK_INT(shell("stallings verify --db nowhere.db").status, 2);
}

TEST(each_column_of_a_subgroup)
{
    make_census();
    const char *id = id_of("b,aa,abA");
    static const char *const damage[][2] = {
        {"ambient_rank = 4",
         "graph is [[1,0],[0,1]], but refolding its canonical form at ambient_rank 4"},
        {"ambient_rank = NULL", "ambient_rank is no rank"},
        {"rank = 4", "rank is 4, but"},
        {"rank = 3.5", "rank is 3.5, but"},
        {"finite_index = NULL", "finite_index is NULL, but"},
        {"vertices = 4294967298", "vertices is 4294967298, but"},
        {"edges = 'four'", "edges is four, but"},
        {"is_normal = 0", "is_normal is 0, but"},
        {"conjugates = 2", "conjugates is 2, but"},
        {"canonical = 'aa,b,abA'", "canonical is aa,b,abA, but"},
        {"canonical = CAST(canonical AS BLOB)", "canonical is a blob"},
        {"canonical = 'a^999999999'", "canonical, \"a^999999999\", is not words"},
        {"canonical = NULL", "canonical, \"\", is not words"},
        {"graph = '[[0,1],[1,0]]'", "graph is [[0,1],[1,0]], but"},
        {"graph = NULL", "graph is NULL, but"},
        {"id = 100000", "its row is missing"}};
    for (size_t i = 0; i < sizeof damage / sizeof *damage; i++)
        check_named("1", text("UPDATE subgroups SET %s WHERE id = %s", damage[i][0], id),
                    text("job 1, subgroup %s: %s", id, damage[i][1]));
    check_named("2", "UPDATE subgroups SET finite_index = 0 WHERE canonical = 'ab'",
                "finite_index is 0, but");
}

/* SQL that makes a subgroup a member of a job. */
static const char *enrol(int job_id, const char *id)
{
    return text("INSERT INTO internal_members VALUES (%d, %s >> 6, 1 << (%s & 63))"
                " ON CONFLICT (job_id, block) DO UPDATE SET bits = bits | excluded.bits",
                job_id, id, id);
}

TEST(each_condition_of_a_job)
{
    make_census();
    const char *stray =
        ask("SELECT subgroup_id FROM job_subgroups JOIN subgroups ON id = subgroup_id"
            " WHERE job_id = 5 AND finite_index = 3 AND subgroup_id NOT IN"
            " (SELECT subgroup_id FROM job_subgroups WHERE job_id = 1) LIMIT 1");
    check_named("1", enrol(1, stray), "not the representative");
    check_named("6", enrol(6, stray), "it is not normal");
    check_named("1", enrol(1, id_of("ab")), "its index is infinite");
    check_named("5", enrol(5, id_of("a,b")), "outside the job's range");
    check_named("5", enrol(5, id_of("a,bb,baB")), "the job's relators");
    check_named("2", enrol(2, id_of("b,aa,abA")), "above the job's max_generators");
    check_named("2", enrol(2, id_of("aaaa")), "length up to 3 do not generate it");
    check_named("9", "UPDATE jobs SET max_length = 3 WHERE id = 9", "length up to 3 do not");
    check_named("10", enrol(10, id_of("a,b")), "ambient_rank is 2, but the job's is 3");
    check_named("7", enrol(7, id_of("a,b")), "it is count_only");
    check_named("1", "UPDATE jobs SET max_index = 3 WHERE id = 1", "outside the job's range");
    check_named("1", "UPDATE jobs SET max_index = 5 WHERE id = 1", "disagree with Hall's formula");
    check_named("1", "UPDATE jobs SET kind = 'x' WHERE id = 1", "its definition makes no sense");
}

TEST(each_record_of_a_job)
{
    make_census();
    static const char *const damage[][3] = {
        {"2", "UPDATE jobs SET found = found + 1", "found is"},
        {"2", "UPDATE jobs SET added = 9999", "added is"},
        {"", "UPDATE jobs SET added = added - 1 WHERE id = 2", "the jobs added"},
        {"1", "UPDATE jobs SET certificate = NULL", "certificate should read \"Hall"},
        {"2", "UPDATE jobs SET certificate = 'Hall agrees'", "nothing bears out"},
        {"2", "UPDATE jobs SET progress = 0.5", "progress is 0.5"},
        {"2", "UPDATE jobs SET state = 'paused'", "but it was finished"},
        {"", "DELETE FROM jobs WHERE id = 2", "job 2: its row is missing from jobs"},
        {"2", "DELETE FROM internal_runs", "not computed to its end"},
        {"2", "INSERT INTO internal_units (job_id, start, stop, effort) VALUES (2, x'01', x'', 1)",
         "not computed to its end"},
        {"2", "UPDATE jobs SET state = 'paused'; UPDATE internal_runs SET complete = 0",
         "what is left to do is missing"},
        {"2", "INSERT INTO internal_shards VALUES (2, 0, 1)", "the record of its shards"},
        {"2", "UPDATE internal_members SET bits = bits & (bits - 1)", "but job_subgroups holds"},
        {"2", "UPDATE internal_counts SET count = 2, weight = 2 WHERE rank = 0",
         "rank 0 and index infinite: the count is 2, but the stored rows give 1"},
        {"2", "DELETE FROM internal_counts WHERE rank = 0", "the count is 0, but"},
        {"2", "UPDATE internal_counts SET count = 'x' WHERE rank = 0", "it is no count"},
        {"1", "UPDATE internal_counts SET weight = 12 WHERE rank = 4",
         "said to hold 12 subgroups, but they hold 13"},
        {"7", "UPDATE internal_counts SET count = 8 WHERE rank = 4", "found is 134, but"},
        {"7", "UPDATE internal_counts SET weight = 12 WHERE rank = 4", "Hall's formula"},
        {"7", "UPDATE internal_counts SET rank = 9 WHERE rank = 4", "no subgroup has this rank"},
        {"8", "UPDATE internal_counts SET rank = 7 WHERE rank = 0", "rank 7 and index infinite"}};
    for (size_t i = 0; i < sizeof damage / sizeof *damage; i++)
        check_named(damage[i][0], damage[i][1], damage[i][2]);
}

TEST(each_column_of_an_input)
{
    make_census();
    static const char *const damage[][3] = {
        {"3", "UPDATE job_inputs SET generators = 'baB' WHERE line = 3", "line 3: subgroup_id"},
        {"3", "UPDATE job_inputs SET generators = 'a^' WHERE line = 3",
         "line 3: its generators cannot"},
        {"3", "UPDATE job_inputs SET generators = 'aBA' WHERE line = 3", "as it was given"},
        {"3", "UPDATE job_inputs SET line = 2 WHERE line = 3 AND job_id = 3", "as it was given"},
        {"3", "UPDATE job_inputs SET subgroup_id = NULL WHERE line = 5",
         "line 5: subgroup_id is NULL"},
        {"3", "UPDATE job_inputs SET subgroup_id = 99999 WHERE line = 5", "99999 is not among"},
        {"3", "DELETE FROM job_inputs WHERE line = 5", "has 5 lines, but job_inputs holds 4"},
        {"3", "DELETE FROM job_inputs WHERE line = 6", "job_inputs names only 3"},
        {"3", "DELETE FROM internal_lists", "the job has 0 inputs"},
        {"8", "UPDATE job_inputs SET subgroup_id = 1 WHERE line = 1", "stores nothing for it"},
        {"4", "UPDATE job_inputs SET generators = 'a,b' WHERE line = 9",
         "line 9: its generators are not"},
        {"4", "UPDATE job_inputs SET line = 41 WHERE line = 9", "line 41: the job has no sample"},
        {"4", "DELETE FROM job_inputs WHERE subgroup_id IS NULL", "the job has 40 inputs, but"},
        {"4", "UPDATE jobs SET seed = 1 WHERE id = 4", "that the seed gives"},
        {"1", "INSERT INTO job_inputs VALUES (1, 1, 'a', NULL)", "its kind has no inputs"}};
    for (size_t i = 0; i < sizeof damage / sizeof *damage; i++)
        check_named(damage[i][0], damage[i][1], damage[i][2]);
}

TEST(the_file_and_its_tables)
{
    make_census();
    check_named("", "DROP INDEX internal_subgroups_by_canonical",
                "index internal_subgroups_by_canonical is missing");
    check_named("", "DROP TABLE job_inputs", "table job_inputs is missing");
    check_named("", "DROP VIEW job_counts", "view job_counts is missing");
    check_named("", "INSERT INTO subgroups (id, ambient_rank, canonical) VALUES (9999, 2, 'bA')",
                "damage: subgroup 9999: graph is NULL");
    const char *page = ask("SELECT rootpage - 1 FROM sqlite_schema WHERE name LIKE '%%canonical'");
    static const char *const harms[] = {
        "dd if=/dev/zero of=copy.db bs=16384 count=1 conv=notrunc seek=",
        "truncate copy.db -s 200000 #", "truncate copy.db -s 3000 #"};
    for (size_t i = 0; i < sizeof harms / sizeof *harms; i++) {
        test_note("%s", harms[i]);
        output("cp census.db copy.db && %s%s", harms[i], page);
        outcome checked = shell("stallings verify --db copy.db --format json");
        CHECK_INT(checked.status, 1);
        CHECK_TEXT(json_get(checked.out, "sound"), "false");
        CHECK_HAS(json_get(checked.out, "problems[0].message"),
                  i ? "malformed" : "integrity check");
    }
}

TEST(a_deleted_job_is_no_damage_but_its_subgroups_are_checked)
{
    output("stallings run index --max-index 3 && stallings run index --max-index 2");
    ask("DELETE FROM jobs WHERE id = 1");
    CHECK_INT(json_int(output("stallings verify --format json"), "subgroups"), 17);
    check_named("", "UPDATE subgroups SET rank = 9 WHERE finite_index = 3", "rank is 9");
    output("stallings verify 2 --db copy.db");
}

TEST(much_damage_is_counted_and_a_little_shown)
{
    output("stallings run index --max-index 7");
    damage_copy("UPDATE subgroups SET edges = '\"\\' || x'0aff' WHERE id % 2; UPDATE jobs SET "
                "progress = 0");
    CHECK_TEXT(
        output("! stallings verify --db copy.db --format json >found.json && jq -c "
               "'[.problem_count, (.problems | length, .[49].subgroup, .[50].job)]' found.json"),
        "[16546,51,99,1]");
    CHECK_INT(shell("stallings verify --db copy.db | true").status, 1);
}

TEST(a_census_in_progress_is_sound)
{
    output("stallings submit index --max-index 11 --force; stallings submit " ENDLESS_JOB
           "; stallings submit random --generators 2 --length 60 --samples 1000000000 --force");
    pid_t daemon = daemon_start("--workers 1");
    await("SELECT min(found) > 0 FROM jobs");
    const char *json = output("stallings verify --format json");
    CHECK_TEXT(json_get(json, "jobs[0].state"), "running");
    CHECK(json_int(json, "jobs[0].subgroups") > 0 && json_int(json, "jobs[2].inputs") > 0);
    output("stallings cancel 1 && stallings pause 3");
    daemon_stop(daemon);
    CHECK_HAS(output("stallings verify 2"), "sound so far");
}
