/* The commands on one subgroup, with --relators and --permutations. */
#include "tests/support/cases.h"
#include "tests/support/process.h"

#include <signal.h>
#include <string.h>

#define A5 "--relators 'a^2,b^3,(ab)^5'"

static const char *ask(const char *key, const char *command)
{
    test_note("%s", command);
    return json_get(output("stallings %s --format json", command), key);
}

static void check_presented(const char *json)
{
    const char *given =
        text("%s --rank %s --relators %s --format json", quoted(json_get(json, "subgroup")),
             json_get(json, "rank"), quoted(json_get(json, "relators")));
    CHECK_TEXT(output("stallings fold %s | sed 's/.*\"graph\"://; s/}$//' | sha256sum", given),
               text("%s  -", json_get(json, "graph_sha256")));
    CHECK_INT(json_int(output("stallings fold %s --brief", given), "finite_index"),
              json_int(json, "finite_index"));
    if (!json_get(json, "homology"))
        return;
    CHECK_TEXT(
        json_get(output("stallings fold %s --brief --invariants homology", given), "homology"),
        json_get(json, "homology"));
    CHECK_INT(json_int(output("stallings core %s --brief", given), "finite_index"),
              json_int(json, "core_index"));
}

TEST(reference_cases)
{
    cases_each("presented.jsonl", check_presented);
}

static int reports_checked;

static void check_report(const char *json)
{
    static const char *const keys[] = {"finite_index", "canonical", "homology"};
    if (strcmp(json_get(json, "args[0]"), "run") == 0)
        return;
    const char *command = "stallings";
    const char *argument = NULL;
    for (int i = 0; (argument = json_get(json, text("args[%d]", i))); i++)
        command = text("%s %s", command, quoted(argument));
    const char *answer = output("%s --format json", command);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (json_get(json, text("answer.%s", keys[i])))
            CHECK_TEXT(json_get(answer, keys[i]), json_get(json, text("answer.%s", keys[i])));
    reports_checked++;
}

TEST(questions_that_people_have_asked)
{
    cases_each("reports.jsonl", check_report);
    CHECK_INT(reports_checked, 4);
}

TEST(stored_subgroups_come_back_as_themselves)
{
    output("stallings run index --relators 'aa,b^4,(ab)^6' --max-index 5 --db c.db");
    const char *stored = output("stallings export 1 --db c.db");
    const char *fold = "xargs -d '\\n' -n 1 stallings fold --relators 'aa,b^4,(ab)^6'";
    CHECK(strlen(stored) > 300);
    CHECK_TEXT(output("stallings export 1 --db c.db | %s | sed -n 's/^canonical *//p'", fold),
               stored);
    CHECK_TEXT(output("stallings export 1 --db c.db --format permutations | %s --permutations | "
                      "sed -n 's/^canonical *//p'",
                      fold),
               stored);
}

TEST(a_stored_row_is_read_in_any_names_or_gets_a_note)
{
    const char *fold = "stallings fold b,aa,abA --brief --relators";
    outcome o = shell("%s '<s,t | s^2, t^3>'", fold);
    CHECK_HAS(o.out, "index         2");
    CHECK_HAS(o.err, "stallings: reading a canonical form");
    o = shell("%s '<b,a | b^2, a^3>'", fold);
    CHECK_HAS(o.out, "index         1");
    CHECK_HAS(o.err, "stallings: reading the words in the group's own names");
    CHECK_TEXT(shell("%s '<a,b | a^2, b^3>'", fold).err, "");
}

TEST(each_command_works_in_the_presented_group)
{
    CHECK_TEXT(ask("member", "member ab '(ab)^-4*aa' " A5), "true");
    CHECK_TEXT(ask("member", "member ab a " A5), "false");
    CHECK_TEXT(ask("index", "contains a,Bab a " A5), "5");
    CHECK_TEXT(ask("finite_index", "intersect a,Bab a,baB " A5), "30");
    CHECK_TEXT(ask("finite_index", "join a Bab " A5), "6");
    CHECK_TEXT(ask("finite_index", "normalizer a " A5), "15");
    CHECK_TEXT(ask("conjugate", "conjugate ab aB " A5), "true");
    CHECK_TEXT(ask("conjugate", "conjugate a b " A5), "false");
    CHECK_TEXT(ask("finite_index", "fold a Bab " A5), "6");
    CHECK_TEXT(ask("finite_index", "fold --graph - <<<'p a p' " A5), "30");
    CHECK_TEXT(ask("is_normal", "fold ab --brief --relators 'aa,bb,(ab)^9'"), "true");
    CHECK_TEXT(ask("is_normal", "fold a --brief --relators 'aa,bb,(ab)^9'"), "false");
}

TEST(each_command_takes_permutations)
{
    CHECK_TEXT(ask("member", "member --permutations '(1,2),(1,2,3)' aB"), "true");
    CHECK_TEXT(ask("member", "member --permutations '(1,2),(1,2,3)' a --base 3"), "true");
    CHECK_TEXT(ask("index", "contains --permutations '(1,2),()' '(1,2,3,4),()'"), "2");
    CHECK_TEXT(ask("finite_index", "intersect --permutations '(1,2),()' '(),(1,2,3)'"), "6");
    CHECK_TEXT(ask("conjugator", "conjugate --permutations '(1,2),(2,3)' '(1,2),(1,3)'"), "a");
    CHECK_TEXT(ask("finite_index", "core --permutations '(1,2)(4,5,6,7),(1,2,3)'"), "6");
    CHECK_TEXT(ask("finite_index", "fold --permutations '(1,2)' '(1,2,3)'"), "3");
    output("printf '\\xef\\xbb\\xbf# S3\\r\\n(1,2)\\r\\n(1,2,3)\\r\\n' >s3");
    CHECK_TEXT(ask("finite_index", "normalizer --permutations @s3 --relators aa,bbb"), "3");
}

TEST(the_group_is_shown_as_it_was_read)
{
    file_write("group", "# the symmetric group\n< s, t |\n  s^2, t^3, (s*t)^2 >\n");
    CHECK_TEXT(ask("group", "fold t --relators @group"), "<a,b | aa,bbb,abab>");
    CHECK_TEXT(ask("finite_index", "fold 'Comm(s,t)' --relators @- <group"), "2");
    CHECK_HAS(output("stallings contains s t --relators @group"), "with a,b for s,t");
    /* The subgroup, too, can bring a generator that no relator has. */
    outcome wider = shell("stallings fold b,aba --relators aa --format json");
    CHECK_TEXT(json_get(wider.out, "group"), "<a,b | aa>");
    CHECK_TEXT(json_get(wider.out, "finite_index"), "2");
    CHECK_HAS(wider.err, "stallings: reading");
    CHECK_TEXT(ask("ambient_rank", "fold --permutations '(1,2),(),()' --relators aa"), "3");
}

TEST(words_come_in_the_alphabet_too)
{
    CHECK_TEXT(
        output("stallings conjugate t 's*s*t/s/s' --alphabet s,t --format json"),
        "{\"conjugate\":true,\"conjugator\":\"AA\",\"in_alphabet\":\"s^-2\",\"ambient_rank\":2}");
    CHECK_TEXT(ask("in_alphabet", "malnormal aa,b --alphabet b,a"), "a");
    CHECK(!ask("in_alphabet", "malnormal aa,b --alphabet a,b"));
    CHECK_TEXT(ask("in_alphabet", "minimize s --alphabet s,t"), "s,t");
    CHECK_TEXT(ask("in_alphabet", "presentation y --relators '<x,y | x^2, y^3, (xy)^2>'"), "y");
}

TEST(presentations)
{
    CHECK_TEXT(ask("relators", "presentation b " A5), "[\"aaa\"]");
    CHECK_TEXT(ask("generators", "presentation 1 " A5), "[]");
    CHECK_TEXT(ask("generators", "presentation aab,aa"), "[\"b\",\"aa\"]");
    CHECK_TEXT(ask("rank", "presentation --permutations '(1,2),(),(),()' --relators ABabCDcd"),
               "6");
    output("stallings presentation a,Bab " A5 " | sed -n 's/^relators *//p' >dihedral");
    CHECK_TEXT(ask("finite_index", "fold 1 --relators @dihedral"), "10");
}

TEST(invariants)
{
    CHECK_HAS(output("stallings fold a,Bab " A5 " --brief --invariants all --format json"),
              "\"homology\":[2],\"betti\":0,\"passport\":[[2,2,1,1],[3,3],[5,1]],\"genus\":0,"
              "\"monodromy_order\":60,\"cover_type\":\"irregular\"");
    CHECK_TEXT(ask("betti", "core --permutations '(1,2),(1,2,3)' --invariants homology"), "7");
}

TEST(refusals)
{
    static const struct {
        const char *command;
        int status;
        const char *message;
    } cases[] = {
        {"fold 1 --relators 'aa,bbb,(ab)^7' --max-cosets 1000", 1, "infinite or out of reach"},
        {"fold 1 --relators 'aa,bbb,(ab)^7' --max-cosets 1000 --brief", 1, "passed 1000 cosets"},
        {"member a b --relators abAB", 1, "infinite or out of reach"},
        {"core --permutations '(1,2),(1,2,3,4,5,6,7,8,9,10,11,12,13)'", 1, "core is out of reach"},
        {"core b --max-cosets 59 " A5, 1, "over 59 cosets"},
        {"fold a --max-cosets 0 " A5, 2, "--max-cosets"},
        {"fold c --relators '<a,b | aa,bb>'", 2, "argument 1, column 1"},
        {"fold a --relators 'aa,b^'", 2, "--relators:1:"},
        {"fold a --relators @missing", 2, "cannot read 'missing'"},
        {"fold @- --relators @- </dev/null", 2, "only once"},
        {"fold a --steps " A5, 2, "--steps"},
        {"join a b --base 1", 2, "--base"},
        {"fold --permutations '(1,2),(1,2)' " A5, 2, "break relator 2"},
        {"fold --permutations '(1,2)' --alphabet s,t", 2, "1 permutation for 2 generators"},
        {"join --permutations '(1,2),()' '(1,2),(1,x)'", 2, "argument 2, column 10"},
        {"member --permutations '(1,2),()' c", 2, "argument 2, column 1"},
        {"fold a --rank 2 --invariants genus", 2, "index"},
        {"fold a --invariants colour", 2, "colour"},
        {"fold a --invariants genus --format dot", 2, "--invariants"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_note("%s", cases[i].command);
        outcome o = shell("stallings %s", cases[i].command);
        CHECK_INT(o.status, cases[i].status);
        CHECK_TEXT(o.out, "");
        CHECK_HAS(o.err, cases[i].message);
    }
}

TEST(the_default_limit_is_what_fits_in_memory)
{
    if (shell("ulimit -v 100000; ASAN_OPTIONS= stallings --version").status) {
        test_skip("a sanitizer needs more address space");
        return;
    }
    outcome o = shell("ulimit -v 100000; stallings fold 1 --relators 'aa,bbb,(ab)^7'");
    CHECK_INT(o.status, 1);
    CHECK_HAS(o.err, "what fits in memory");
    o = shell("ulimit -v 60000; stallings fold 1 --relators 'aa,bbb,(ab)^7' --max-cosets 99999999");
    CHECK_INT(o.status, 1);
    CHECK_HAS(o.err, "infinite or out of reach: memory ran out");
}

/* `script` gives the command a terminal, and passes on the Ctrl-C that is typed into the pipe. */
TEST(a_terminal_shows_progress_until_ctrl_c)
{
    output("mkfifo keys");
    pid_t pid = process_start("TERM=xterm exec script -qefc \"exec stallings fold 1 --relators "
                              "'aa,bbb,(ab)^7'\" screen <>keys >/dev/null");
    wait_until("grep -q 'cosets, of .* defined' screen");
    output("printf '\\3' >keys");
    CHECK_INT(process_wait(pid), 128 + SIGINT);
    CHECK_HAS(file_read("screen"), "\033[Kstallings: stopped");
}
