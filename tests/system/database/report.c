/* stallings report. */
#include "tests/support/service.h"

#include <stdlib.h>
#include <string.h>

static const char *report(int id)
{
    output("stallings report %d --output page.html", id);
    return file_read("page.html");
}

static int occurrences(const char *page, const char *part)
{
    int count = 0;
    for (; (page = strstr(page, part)); page++)
        count++;
    return count;
}

static double bar_height(const char *page, const char *title)
{
    const char *at = strstr(page, text("<title>%s", title));
    REQUIRE(at != NULL);
    while (strncmp(at, "height=\"", 8) != 0)
        at--;
    return strtod(at + 8, NULL);
}

TEST(a_page_has_the_job_its_totals_and_pictures)
{
    output("stallings run index --max-index 6 --up-to-conjugacy");
    const char *page = report(1);
    CHECK_HAS(page, "<b>758</b> conjugacy classes");
    CHECK_HAS(page, "index --rank 2 --max-index 6 --up-to-conjugacy");
    CHECK_HAS(page, "formula agrees with the sum of the class sizes");
    CHECK_HAS(page, "<tr><td>6</td><td>624</td><td>3,447</td></tr>");
    CHECK_HAS(page, "<tr><td>total</td><td>758</td><td>3,996</td></tr>");
    CHECK_INT(occurrences(page, "<figure>\n<svg"), 6);
    CHECK_INT(occurrences(page, " id=") + occurrences(page, "href=") + occurrences(page, "src="),
              0);
    /* 624 is the 5.859th power of 3. */
    double one = bar_height(page, "index 1: 1<");
    double steps =
        (bar_height(page, "index 6: 624<") - one) / (bar_height(page, "index 2: 3<") - one);
    CHECK(one > 0 && steps > 5.8 && steps < 5.92);
    CHECK_TEXT(output("stallings report 1 --output -"), page);
}

TEST(a_name_stays_text)
{
    output("stallings run index --max-index 2 --name %s",
           quoted("</title><script>alert('x')</script> &lt; \"\xff\x1b "
                  "\xe2\x80\xae\xce\x93\xe2\x80\xac"));
    const char *page = report(1);
    CHECK_INT(occurrences(page, "&lt;/title&gt;&lt;script&gt;alert(&#39;x&#39;)&lt;/script&gt; "
                                "&amp;lt; &quot;&#xfffd;&#xfffd; &#xfffd;\xce\x93&#xfffd;"),
              2);
    ask("UPDATE jobs SET certificate = '<script>', finished_at = '<script>';"
        "INSERT INTO jobs (kind, error) VALUES ('<script>', NULL), ('index', '<script>')");
    for (int id = 1; id <= 3; id++) {
        CHECK_HAS(report(id), "&lt;script&gt;");
        CHECK_INT(occurrences(file_read("page.html"), "<script"), 0);
    }
}

TEST(jobs_with_little_to_show)
{
    output("stallings run words --length 3 --count-only");
    CHECK_HAS(report(1), "kept only totals");
    CHECK_HAS(report(1), "<td>infinite</td>");
    output("stallings run index --min-index 2 --max-index 4 --relators a,b");
    CHECK_HAS(report(2), "No subgroup meets");
    output("stallings run list <(echo a^300; echo A^300)");
    const char *page = report(3);
    CHECK_HAS(page, "<b>2</b> inputs");
    CHECK_HAS(page, "<dt>Distinct subgroups</dt><dd>1</dd>");
    CHECK_HAS(page, "too large to draw");
    output("stallings run list <(echo 1; echo a^40)");
    CHECK_INT(occurrences(report(4), "<figure>\n<svg"), 2);
}

TEST(part_of_a_census_is_marked)
{
    output("stallings run index --max-index 4 --shard 1/2");
    CHECK_HAS(report(1), "only shard 1/2");
    CHECK_INT(shell("stallings merge census.db").status, 1);
    const char *page = report(2);
    CHECK_HAS(page, "This job is not done");
    CHECK_HAS(page, "Partial totals by index");
    CHECK_INT(occurrences(page, "class=\"total\"") + occurrences(page, "<td>total"), 0);
    output("stallings submit index --max-index 4");
    CHECK_HAS(report(3), "Nothing has been counted");
}

TEST(without_graphviz_the_rest_is_there)
{
    output("stallings run index --max-index 2");
    outcome made = shell("PATH=/nowhere \"$BUILD/stallings\" report 1 --output page.html");
    CHECK_INT(made.status, 0);
    CHECK_HAS(made.err, "Graphviz");
    CHECK_HAS(file_read("page.html"), "b,<wbr>aa,<wbr>abA");
    CHECK_HAS(file_read("page.html"), "<td>total</td><td>4</td>");
}

TEST(no_database_is_overwritten)
{
    output("stallings run index --max-index 2 && cp census.db other.db && "
           "ln -s census.db soft && ln census.db hard && mkdir folder");
    static const char *const targets[] = {
        "census.db",        "folder/../census.db", "soft",           "hard",
        "other.db",         "census.db-wal",       "census.db-lock", "folder",
        "nowhere/page.html"};
    for (size_t i = 0; i < sizeof targets / sizeof *targets; i++) {
        test_note("%s", targets[i]);
        CHECK_INT(shell("stallings report 1 --output %s", targets[i]).status, 2);
    }
    CHECK_HAS(shell("stallings report 1").err, "--output");
    CHECK_TEXT(output("cmp census.db other.db && stallings verify >/dev/null && echo *"),
               "census.db folder hard other.db soft");
}

TEST(a_failed_write_keeps_the_old_page)
{
    output("stallings run index --max-index 7 --up-to-conjugacy && echo old >page.html");
    /* With a reader there, the database's shared memory is made before the limit is. */
    pid_t daemon = daemon_start("--workers 0");
    outcome cut = shell("ulimit -f 4; stallings report 1 --output page.html");
    CHECK_INT(cut.status, 1);
    CHECK_HAS(cut.err, "cannot write page.html");
    CHECK_TEXT(output("cat page.html*"), "old");
    daemon_stop(daemon);
}
