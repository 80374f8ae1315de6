/* The SQL extension, loaded from its file. */
#include "core/base/buffer.h"
#include "tests/support/cases.h"
#include "tests/support/process.h"

#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static sqlite3 *open_with_extension(const char *database)
{
    sqlite3 *db = NULL;
    REQUIRE(sqlite3_open(database, &db) == SQLITE_OK);
    sqlite3_enable_load_extension(db, 1);
    REQUIRE(!sqlite3_load_extension(db, text("%s/stallings_sql", getenv("BUILD")), NULL, NULL));
    sqlite3_limit(db, SQLITE_LIMIT_LENGTH, 1000000);
    return db;
}

/* The first value of the last row, "NULL", or "error: MESSAGE". */
static const char *query(const char *database, const char *sql)
{
    sqlite3 *db = open_with_extension(database);
    const char *result = "no row";
    int code = SQLITE_DONE;
    while (*sql && code == SQLITE_DONE) {
        sqlite3_stmt *statement = NULL;
        code = sqlite3_prepare_v2(db, sql, -1, &statement, &sql);
        while (statement && (code = sqlite3_step(statement)) == SQLITE_ROW) {
            const char *value = (const char *)sqlite3_column_text(statement, 0);
            result = text("%s", value ? value : "NULL");
        }
        if (code != SQLITE_DONE)
            result = text("error: %s", sqlite3_errmsg(db));
        sqlite3_finalize(statement);
    }
    sqlite3_close(db);
    return result;
}

static const char *value(const char *expression)
{
    return query(":memory:", text("SELECT %s", expression));
}

static void check_fold(const char *json)
{
    const char *g = text("'%s'", json_get(json, "graph"));
    CHECK_TEXT(value(text("stallings_fold('%s', %s)", json_get(json, "words"),
                          json_get(json, "ambient_rank"))),
               json_get(json, "graph"));
    CHECK_TEXT(value(text("stallings_canonical(%s)", g)), json_get(json, "canonical"));
    CHECK_TEXT(value(text("stallings_rank(%s)", g)), json_get(json, "rank"));
    CHECK_TEXT(value(text("json_quote(stallings_index(%s))", g)), json_get(json, "finite_index"));
    CHECK_TEXT(value(text("stallings_transversal(%s)", g)), json_get(json, "transversal"));
    CHECK_TEXT(value(text("stallings_canonical(stallings_class_rep(%s))", g)),
               json_get(json, "class_rep"));
}

static void check_pair(const char *json)
{
    const char *rank = json_get(json, "ambient_rank");
    const char *both = text("stallings_fold('%s', %s), stallings_fold('%s', %s)",
                            json_get(json, "h"), rank, json_get(json, "k"), rank);
    CHECK_TEXT(value(text("stallings_canonical(stallings_intersect(%s))", both)),
               json_get(json, "intersect"));
    CHECK_TEXT(value(text("stallings_canonical(stallings_join(%s))", both)),
               json_get(json, "join"));
    CHECK_TEXT(value(text("iif(stallings_contains(%s), 'true', 'false')", both)),
               json_get(json, "contains"));
}

TEST(reference_cases)
{
    cases_each("folds.jsonl", check_fold);
    cases_each("pairs.jsonl", check_pair);
}

TEST(values)
{
    static const char *const cases[][2] = {
        {"stallings_fold('a²')", "[[1,0]]"},
        {"stallings_fold(CAST('aa' AS BLOB), '2')", "[[1,0],[null,null]]"},
        {"stallings_canonical(' [ [2, 0, 1],\n[0, null, null] ] ')", "b,aaa"},
        {"stallings_member('[[1,0],[0,1]]', 'a*b*a')", "1"},
        {"stallings_member('[[1,0],[0,1]]', 'ab')", "0"},
        {"stallings_member('[[null]]', 1)", "1"},
        {"stallings_malnormal(stallings_fold('abAB'))", "1"},
        {"stallings_malnormal(stallings_fold('aa,b'))", "0"},
        {"stallings_cycle_type('[[0,2,3,1],[1,0,2,3]]', 'a')", "[3,1]"},
        {"stallings_cycle_type('[[0,2,3,1],[1,0,2,3]]', 'b')", "[2,1,1]"},
        {"stallings_cycle_type('[[0,2,3,1],[1,0,2,3]]', 'ab')", "[4]"},
        {"stallings_cycle_type(stallings_fold('a', 2), 'a')", "NULL"},
        {"stallings_genus('[[1,2,0],[1,2,0]]')", "1"},
        {"stallings_genus('[[1,2,0],[2,0,1]]')", "0"},
        {"stallings_genus(stallings_fold('a', 2))", "NULL"},
        {"stallings_genus('[[0],[0],[0]]')", "NULL"},
        {"stallings_homology('[[1,0],[0,1]]')", "[0,0,0]"},
        {"stallings_homology('[[1,0],[0,1]]', '')", "[0,0,0]"},
        {"stallings_homology('[[1,0],[0,1]]', 'aa,bbb')", "[3,3]"},
        {"stallings_homology('[[1,0],[0,1]]', '<s,t | s^2 = t^3 = 1>')", "[3,3]"},
        {"stallings_homology('[[1,0],[0,1]]', 'aa')", "[0,0]"},
        {"stallings_homology(stallings_fold('a', 2), 'aa')", "NULL"},
        {"stallings_passport('[[0,2,3,1],[1,0,2,3]]')", "[[3,1],[2,1,1],[4]]"},
        {"stallings_passport(stallings_fold('a', 2))", "NULL"},
        {"stallings_monodromy_order(stallings_fold('a', 2))", "NULL"},
        {"stallings_cover_type('[[1,0,3,2],[2,3,0,1]]')", "regular"},
        {"stallings_congruence_level('[[1,0],[0,1]]')", "2"},
        {"stallings_congruence_level(stallings_fold('a', 2))", "NULL"},
        {"stallings_index(stallings_core('[[0,2,3,1],[1,0,2,3]]'))", "24"},
        {"stallings_canonical(stallings_core(stallings_fold('a', 2)))", "1"},
        {"stallings_free_factor(stallings_fold('abb'))", "1"},
        {"stallings_free_factor(stallings_fold('aabb'))", "0"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        test_note("%s", cases[i][0]);
        CHECK_TEXT(value(cases[i][0]), cases[i][1]);
    }
    CHECK_TEXT(value("stallings_dot(stallings_fold('aab,bab'))"),
               text("%s\n", output("stallings fold aab,bab --format dot")));
    CHECK_TEXT(query(":memory:", "PRAGMA encoding = 'UTF-16'; SELECT stallings_canonical("
                                 "stallings_fold('b⁻¹a²'))"),
               "AAb");
}

/* Each call with one graph left open, as a `?`. */
static const char *const calls[] = {
    "canonical(?)",
    "rank(?)",
    "index(?)",
    "member(?, 'a')",
    "contains(?, '[[0]]')",
    "contains('[[0]]', ?)",
    "intersect(?, '[[0]]')",
    "intersect('[[0]]', ?)",
    "join(?, '[[0]]')",
    "join('[[0]]', ?)",
    "class_rep(?)",
    "transversal(?)",
    "malnormal(?)",
    "dot(?)",
    "cycle_type(?, 'a')",
    "genus(?)",
    "homology(?)",
    "homology(?, 'a')",
    "homology(?, 'a', 'a')",
    "betti(?)",
    "betti(?, 'a')",
    "orbits(?, 'a')",
    "is_primitive(?)",
    "passport(?)",
    "monodromy_order(?)",
    "cover_type(?)",
    "congruence_level(?)",
    "core(?)",
    "free_factor(?)",
};

static const char *call_with(const char *call, const char *argument)
{
    int before = (int)strcspn(call, "?");
    test_note("%s with %s", call, argument);
    return value(text("stallings_%.*s%s%s", before, call, argument, call + before + 1));
}

TEST(null_gives_null)
{
    static const char *const others[] = {"fold(?)",
                                         "fold(?, 2)",
                                         "fold('a', ?)",
                                         "member('[[0]]', ?)",
                                         "cycle_type('[[0]]', ?)",
                                         "homology('[[0]]', ?)",
                                         "homology('[[0]]', 'a', ?)",
                                         "orbits('[[0]]', ?)"};
    for (size_t i = 0; i < COUNT(calls); i++)
        CHECK_TEXT(call_with(calls[i], "NULL"), "NULL");
    for (size_t i = 0; i < COUNT(others); i++)
        CHECK_TEXT(call_with(others[i], "NULL"), "NULL");
}

TEST(a_malformed_graph_is_an_error)
{
    static const char *const cases[][2] = {
        {"''", "not a graph"},
        {"x''", "not a graph"},
        {"17", "not a graph"},
        {"'aa,b'", "not a graph"},
        {"'[]'", "not a graph"},
        {"'[[]]'", "not a graph"},
        {"'[[0]'", "not a graph"},
        {"'[[0]]x'", "expected the end"},
        {"'[[0]]' || char(0)", "expected the end"},
        {"'[[-1]]'", "a vertex or null"},
        {"'[[0.0]]'", "not a graph"},
        {"'[[01,0]]'", "a vertex or null"},
        {"'[[nul'", "a vertex or null"},
        {"'[[2,1]]'", "above the last"},
        {"'[[99999999999999999999]]'", "above the last"},
        {"'[[1,0],[0]]'", "as long as the first"},
        {"'[[0],[0,0]]'", "as long as the first"},
        {"'[[0,0,0,0,0,0,0,0,0,0,0,0][[[[[[[[['", "as long as the first"},
        {"'[[1,1]]'", "not folded"},
        {"'[[0,1]]'", "not connected"},
        {"'[[0,null],[1,null]]'", "degree 1"},
        {"printf('%.2000c', '[')", "limit of 1024"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        for (size_t j = 0; j < COUNT(calls); j++) {
            const char *result = call_with(calls[j], cases[i][0]);
            CHECK_HAS(result, "error: stallings_");
            CHECK_HAS(result, cases[i][1]);
        }
    }
}

TEST(other_errors)
{
    CHECK_HAS(value("stallings_fold('a^')"), "error: stallings_fold: column ");
    CHECK_HAS(value("stallings_fold('s,t')"), "stallings_fold(words, R)");
    CHECK_HAS(value("stallings_fold('a', 0)"), "from 1 to");
    CHECK_HAS(value("stallings_fold('a', 1.5)"), "whole number");
    CHECK_HAS(value("stallings_fold('a', 'two')"), "whole number");
    CHECK_HAS(value("stallings_member('[[0]]', 'b')"), "rank 1");
    CHECK_HAS(value("stallings_member('[[0]]', 'a,a')"), "error: stallings_member");
    CHECK_HAS(value("stallings_join('[[0]]', '[[0],[0]]')"), "ambient ranks differ, 1 and 2");
    CHECK_HAS(value("stallings_dot(stallings_fold('a^2001'))"), "too large to draw");
    CHECK_HAS(value("stallings_transversal(stallings_fold('a^100000'))"), "too big");
    CHECK_HAS(value("stallings_homology('[[1,0]]', 'aaa')"), "relator 1 moves a coset");
    CHECK_HAS(value("stallings_homology('[[0]]', 'b')"), "rank 1");
    CHECK_HAS(value("stallings_homology('[[0]]', 'a^')"), "error: stallings_homology: column ");
    CHECK_HAS(value("stallings_homology('[[0]]', '', 'b')"), "rank 1");
    CHECK_HAS(value("stallings_betti('[[1,0]]', 'aaa')"), "relator 1 moves a coset");
    CHECK_HAS(value("stallings_orbits('[[0]]', 'a,b')"), "rank 1");
    CHECK_HAS(value("stallings_congruence_level('[[0,1],[1,0]]')"), "the modular group");
    CHECK_HAS(value("stallings_congruence_level('[[0]]')"), "the modular group");
}

/* The symmetric group, from a long cycle and a transposition. */
static const char *symmetric(int degree)
{
    buffer cycle = {0};
    for (int v = 2; v < degree; v++)
        buffer_printf(&cycle, ",%d", v);
    const char *graph = text("'[[1%s,0],[1,0%s]]'", buffer_text(&cycle), buffer_text(&cycle));
    buffer_clear(&cycle);
    return graph;
}

TEST(betti_numbers_fillings_and_orbits)
{
    static const char *const cases[][2] = {
        {"betti(g)", "4"},
        {"betti(g, 'abaBAB')", "2"},
        {"homology(g, 'abaBAB', '')", "[0,0]"},
        {"homology(g, 'abaBAB', 'a')", "[]"}, /* the sphere, branched over the trefoil */
        {"homology('[[1,0],[1,0]]', 'abaBAB', 'a')", "[3]"},
        {"homology('[[1,0]]', '', 'a^6')", "[3]"},
        {"homology('[[1,0]]', '', 'a^3')", "[3]"},
        {"homology(stallings_fold('a', 2), '', 'a')", "NULL"},
        {"orbits(g, 'a')", "[2,1]"},
        {"orbits(g, 'a, b')", "[3]"},
        {"orbits(g, '')", "[1,1,1]"},
        {"orbits(stallings_fold('a', 2), 'a')", "NULL"},
        {"is_primitive(g)", "1"},
        {"is_primitive('[[1,2,3,0]]')", "0"},
        {"is_primitive('[[0]]')", "0"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        test_note("%s", cases[i][0]);
        CHECK_TEXT(value(text("stallings_%s FROM (SELECT '[[1,0,2],[0,2,1]]' AS g)", cases[i][0])),
                   cases[i][1]);
    }
}

static void interrupt(sqlite3_context *context, int count, sqlite3_value **values)
{
    sqlite3_interrupt(sqlite3_context_db_handle(context));
    sqlite3_result_value(context, values[count - 1]);
}

static void note_arrival(sqlite3_context *context, int count, sqlite3_value **values)
{
    *(bool *)sqlite3_user_data(context) = count && values;
}

/* SQLite itself would notice only after the whole row. */
TEST(an_interrupt_stops_a_long_function)
{
    static const char *const long_calls[] = {"homology(%s, '', 'ab')", "betti(%s, 'a^30000')",
                                             "orbits(%s, 'a^99')"};
    for (size_t i = 0; i < COUNT(long_calls); i++) {
        sqlite3 *db = open_with_extension(":memory:");
        bool has_finished = false;
        sqlite3_create_function(db, "interrupt", 1, SQLITE_UTF8, NULL, interrupt, NULL, NULL);
        sqlite3_create_function(db, "arrive", 1, SQLITE_UTF8, &has_finished, note_arrival, NULL,
                                NULL);
        const char *after = strstr(long_calls[i], "%s") + 2;
        const char *sql =
            text("SELECT arrive(stallings_%.*sinterrupt(%s)%s)", (int)(after - 2 - long_calls[i]),
                 long_calls[i], symmetric(30000), after);
        test_note("%s", long_calls[i]);
        CHECK_INT(sqlite3_exec(db, sql, NULL, NULL, NULL), SQLITE_INTERRUPT);
        CHECK(!has_finished);
        CHECK_INT(sqlite3_exec(db, "SELECT stallings_betti('[[0]]')", NULL, NULL, NULL), SQLITE_OK);
        sqlite3_close(db);
    }
}

TEST(an_order_is_text_once_it_is_no_integer)
{
    CHECK_TEXT(value(text("quote(stallings_monodromy_order(%s))", symmetric(20))),
               "2432902008176640000");
    CHECK_TEXT(value(text("quote(stallings_monodromy_order(%s))", symmetric(21))),
               "'51090942171709440000'");
    CHECK_HAS(value(text("stallings_core(%s)", symmetric(21))), "error: stallings_core: ");
}

/* The cases without conditions. The query counts the lines that are on one side only. */
static void check_covers(const char *json)
{
    if (json_get(json, "options.excluding") || json_get(json, "options.containing") ||
        json_get(json, "options.passport"))
        return;
    const char *relators = json_get(json, "options.relators");
    output("rm -f covers.db*; stallings run index --up-to-conjugacy --db covers.db --rank %s "
           "--max-index %s %s",
           json_get(json, "options.rank"), json_get(json, "options.max_index"),
           relators ? text("--relators %s", quoted(relators)) : "");
    CHECK_TEXT(
        query("covers.db",
              text("WITH found AS (SELECT finite_index, stallings_homology(graph, '%s'),"
                   "  stallings_passport(graph), '' || stallings_monodromy_order(graph),"
                   "  stallings_cover_type(graph), count(*) FROM subgroups GROUP BY 1, 2, 3, 4, 5),"
                   " wanted AS (SELECT json_extract(value, '$[0]'), json_extract(value, '$[1]'),"
                   "  json_extract(value, '$[2]'), json_extract(value, '$[4]'),"
                   "  json_extract(value, '$[5]'), json_extract(value, '$[6]')"
                   "  FROM json_each('%s', '$.classes')) "
                   "SELECT (SELECT count(*) FROM (SELECT * FROM found EXCEPT SELECT * FROM wanted))"
                   " + (SELECT count(*) FROM (SELECT * FROM wanted EXCEPT SELECT * FROM found))",
                   relators ? relators : "", json)),
        "0");
}

TEST(invariants_of_reference_covers)
{
    cases_each("covers.jsonl", check_covers);
}

TEST(congruence_subgroups_by_index)
{
    output("stallings run index --relators aa,bbb --max-index 7 --db modular.db");
    CHECK_TEXT(query("modular.db",
                     "SELECT group_concat(some || '/' || every, ' ') FROM (SELECT count(*) AS "
                     "every, count(stallings_congruence_level(graph)) AS some FROM subgroups "
                     "GROUP BY finite_index ORDER BY finite_index)"),
               "1/1 1/1 4/4 8/8 5/5 22/22 14/42");
}

TEST(a_constant_word_is_read_again_when_the_ambient_rank_changes)
{
    CHECK_TEXT(value("group_concat(stallings_member(column1, 'aa')) FROM (VALUES ('[[1,0]]'),"
                     "('[[1,2,0],[0,1,2]]'), ('[[0],[0]]'), (NULL), ('[[null]]'))"),
               "1,0,1,0");
}

/* OEIS A321710: rooted hypermaps with five darts, by genus. */
TEST(index_five_by_genus)
{
    output("stallings run index --rank 2 --min-index 5 --max-index 5 --db five.db");
    CHECK_TEXT(query("five.db", "SELECT group_concat(genus || ':' || n) FROM (SELECT "
                                "stallings_genus(graph) AS genus, count(*) AS n FROM subgroups "
                                "GROUP BY genus ORDER BY genus)"),
               "0:288,1:165,2:8");
}

/* A sanitizer's runtime has to be loaded before a library that was built with it. */
TEST(the_stock_shell_loads_it)
{
    CHECK_TEXT(
        output("LD_PRELOAD=$(ldd \"$BUILD/stallings_sql.so\" | awk '/lib[at]san/ { print $3 }') "
               "sqlite3 :memory: \".load '$BUILD/stallings_sql'\" 'PRAGMA trusted_schema = 0' "
               "\"CREATE TABLE t(g, r AS (stallings_rank(g)))\" "
               "\"INSERT INTO t VALUES (stallings_fold('aa,b,abA'))\" 'SELECT * FROM t'"),
        "[[1,0],[0,1]]|3");
}
