/* The manual is true: its commands run, print what it shows, and its links lead somewhere.
 *
 * A page's ```sh blocks run in order, in one `bash -e` in an empty folder. So do the lines that
 * start with "$ " in its ```console blocks, and the lines after each are what it must print. */
#include "core/base/buffer.h"
#include "tests/support/process.h"

#include <ctype.h>
#include <glob.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *rest;  /* of the page */
    const char *line;  /* the latest, without its end */
    int number;        /* that line's, from 1 */
    const char *block; /* the language of the block that holds it, or NULL in prose */
} page;

/* Moves to the next line. A fence reads as NULL. */
static bool page_next(page *p)
{
    if (!*p->rest)
        return false;
    int length = (int)strcspn(p->rest, "\n");
    p->line = text("%.*s", length, p->rest);
    p->rest += length + (p->rest[length] == '\n');
    p->number++;
    const char *start = p->line + strspn(p->line, " ");
    if (strncmp(start, "```", 3) == 0) {
        p->block = p->block ? NULL : start + 3;
        p->line = NULL;
    }
    return true;
}

static bool is_in(const page *p, const char *language)
{
    return p->line && p->block && strcmp(p->block, language) == 0;
}

/* Whether a command ends in a backslash or inside quotes. */
static bool goes_on(const char *command)
{
    char quote = 0;
    for (const char *c = command; *c; c++) {
        if (!quote && *c == '#' && c > command && c[-1] == ' ')
            break;
        if (*c == '\\' && quote != '\'') {
            if (!*++c)
                return true;
        } else if (*c == quote) {
            quote = 0;
        } else if (!quote && (*c == '\'' || *c == '"')) {
            quote = *c;
        }
    }
    return quote != 0;
}

/* Adds the command at hand and a check of its output, and moves to the last line of that output. */
static void add_example(buffer *script, page *p)
{
    int number = p->number;
    const char *command = p->line + 2;
    while (goes_on(command) && page_next(p) && p->line)
        command = text("%s\n%s", command, p->line);
    const char *wanted = "";
    for (page ahead = *p;
         page_next(&ahead) && is_in(&ahead, "console") && strncmp(ahead.line, "$ ", 2) != 0;
         *p = ahead)
        wanted = text("%s%s\n", wanted, ahead.line);
    buffer_printf(script, "at=%d; { %s\n} >\"$printed\"; compare %s\n", number, command,
                  quoted(wanted));
}

/* Runs a page in a new folder of this name. Spaces at the ends of lines do not count. */
static outcome run_page(const char *folder, const char *contents)
{
    buffer script = {0};
    buffer_add_text(&script, "printed=$PWD.printed\n"
                             "trap 'echo \"at line $at: $BASH_COMMAND\" >&2' ERR\n"
                             "compare() { diff -ZB <(printf %s \"$1\") \"$printed\" >&2; }\n");
    for (page p = {.rest = contents}; page_next(&p);) {
        if (!p.line)
            buffer_printf(&script, "at=%d\n", p.number);
        else if (is_in(&p, "sh"))
            buffer_printf(&script, "%s\n", p.line);
        else if (is_in(&p, "console") && strncmp(p.line, "$ ", 2) == 0)
            add_example(&script, &p);
    }
    file_write("page.sh", buffer_text(&script));
    buffer_clear(&script);
    pid_t pid = process_start("mkdir %s && cd %s && ln -s \"$BUILD\" build && "
                              "exec bash -eE ../page.sh >/dev/null 2>../page.err",
                              folder, folder);
    int status = process_wait(pid);
    kill(-pid, SIGKILL); /* whatever the page left running */
    return (outcome){status, "", output("tail -n 20 page.err")};
}

/* Whether a heading gives this anchor, as GitHub forms them. */
static bool has_anchor(const char *file, const char *anchor)
{
    for (page p = {.rest = file_read(file)}; page_next(&p);) {
        if (!p.line || p.block || *p.line != '#')
            continue;
        const char *formed = "";
        for (const char *c = p.line + strspn(p.line, "# "); *c; c++)
            if (isalnum((unsigned char)*c) || strchr(" -_", *c) || (unsigned char)*c >= 0x80)
                formed = text("%s%c", formed, *c == ' ' ? '-' : tolower((unsigned char)*c));
        if (strcmp(formed, anchor) == 0)
            return true;
    }
    return false;
}

static bool resolves(const char *file, const char *link)
{
    if (strstr(link, "://"))
        return true;
    int length = (int)strcspn(link, "#");
    const char *target =
        length ? text("%.*s/%.*s", (int)(strrchr(file, '/') - file), file, length, link) : file;
    return access(target, F_OK) == 0 && (!link[length] || has_anchor(target, link + length + 1));
}

/* The links outside code that lead nowhere, each after a space. */
static const char *broken_links(const char *file)
{
    const char *broken = "";
    for (page p = {.rest = file_read(file)}; page_next(&p);) {
        bool in_code = false;
        for (const char *c = p.line && !p.block ? p.line : ""; *c; c++) {
            in_code ^= *c == '`';
            if (in_code || strncmp(c, "](", 2) != 0)
                continue;
            const char *link = text("%.*s", (int)strcspn(c + 2, ") "), c + 2);
            if (!resolves(file, link))
                broken = text("%s %s", broken, link);
        }
    }
    return broken;
}

static void each_page(void (*check)(const char *file))
{
    glob_t pages;
    REQUIRE(glob(SOURCE_DIR "/{,docs/}*.md", GLOB_BRACE, NULL, &pages) == 0);
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        test_note("%s", pages.gl_pathv[i]);
        check(pages.gl_pathv[i]);
    }
    globfree(&pages);
}

static void check_commands(const char *file)
{
    outcome o = run_page(strrchr(file, '/') + 1, file_read(file));
    test_check(o.status == 0, o.err, __FILE__, __LINE__);
}

static void check_links(const char *file)
{
    CHECK_TEXT(broken_links(file), "");
}

TEST(commands_print_what_the_pages_show)
{
    each_page(check_commands);
}

TEST(links_resolve)
{
    each_page(check_links);
}

TEST(a_wrong_page_is_noticed)
{
    const char *right = "```sh\nn=2\n```\n```text\nfalse\n```\n"
                        "```console\n$ echo \"$n\n3\" \\\n  4\n2\n3 4\n$ true\n```\n";
    CHECK_INT(run_page("right", right).status, 0);
    CHECK_HAS(run_page("fails", "Text\n```sh\nfalse\ntrue\n```\n").err, "at line 2: false");
    CHECK_INT(run_page("differs", "```console\n$ echo 1\n2\n$ true\n```\n").status, 1);
    CHECK_INT(run_page("prints_more", "```console\n$ seq 2\n1\n```\n").status, 1);
    file_write("a.md", "# The `run` command\n[1](a.md#the-run-command) [2](#walk) ![3](b.svg)\n"
                       "`[4](code)` [5](https://oeis.org/A003319)\n");
    CHECK_TEXT(broken_links("./a.md"), " #walk b.svg");
}
