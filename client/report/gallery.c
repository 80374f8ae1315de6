/* The gallery: small graphs of different sizes, from the first of a job's subgroups. */
#include "client/report/sections.h"

#include "client/common/command.h"
#include "client/picture/picture.h"
#include "schema/store/stored.h"

#include <inttypes.h>

enum { LONGEST_CAPTION = 120 };

/* Graphviz gives every picture the same ids, and a page may have each only once. */
static void add_without_ids(buffer *out, const char *svg)
{
    static const char mark[] = " id=\"";
    for (const char *id; (id = strstr(svg, mark)) && strchr(id + strlen(mark), '"');) {
        buffer_add(out, svg, (size_t)(id - svg));
        svg = strchr(id + strlen(mark), '"') + 1;
    }
    buffer_add_text(out, svg);
}

static void add_caption(buffer *out, const stallings_subgroup *h, span canonical)
{
    bool is_cut = canonical.size > LONGEST_CAPTION;
    buffer_add_text(out, "<figcaption><code>");
    for (size_t i = 0; i < canonical.size && i < LONGEST_CAPTION; i++)
        buffer_printf(out, "%c%s", canonical.data[i], canonical.data[i] == ',' ? "<wbr>" : "");
    buffer_printf(out, "%s</code><br><span class=\"note\">rank %" PRId64 ", ",
                  is_cut ? "&hellip;" : "", stallings_subgroup_rank(h));
    if (stallings_subgroup_index(h) == STALLINGS_INFINITE)
        buffer_add_text(out, "infinite index");
    else
        buffer_printf(out, "index %" PRId64, stallings_subgroup_index(h));
    buffer_printf(out, "%s</span></figcaption>", stallings_subgroup_is_normal(h) ? ", normal" : "");
}

/* Once a drawing has failed, for the reason in `trouble`, no other is tried. */
static void add_figure(buffer *out, const stallings_subgroup *h, span canonical,
                       stallings_error *trouble)
{
    buffer svg = {0};
    buffer_add_text(out, "<figure>\n");
    if (!*trouble->message && picture_svg(&svg, h, trouble) == STALLINGS_OK)
        add_without_ids(out, buffer_text(&svg));
    add_caption(out, h, canonical);
    buffer_add_text(out, "</figure>\n");
    buffer_clear(&svg);
}

static void add_figures(buffer *out, database *db, const job *j, stallings_error *trouble)
{
    for (sqlite3_stmt *chosen = summary_graphs(db, j, PICTURE_MAX_EDGES); sql_next(db, chosen);) {
        span canonical = sql_column_span(chosen, 0);
        stallings_subgroup *h = NULL;
        stallings_error error;
        if (stored_refold(&h, canonical, sqlite3_column_int64(chosen, 1), &error) == STALLINGS_OK)
            add_figure(out, h, canonical, trouble);
        else
            sql_fail_because(db, "%s; see `stallings verify`", error.message);
        stallings_subgroup_free(h);
    }
}

void report_gallery(buffer *out, database *db, const job *j)
{
    buffer figures = {0};
    stallings_error trouble = {0};
    add_figures(&figures, db, j, &trouble);
    buffer_add_text(out, "<h2>Gallery</h2>\n<p class=\"note\">");
    if (j->spec.count_only) {
        buffer_add_text(out, "The job kept only totals, so there are no graphs to draw.");
    } else if (j->found <= 0) {
        buffer_add_text(out, "There are no graphs to draw.");
    } else if (figures.size == 0) {
        buffer_printf(out, "The graphs are too large to draw, with over %d edges.",
                      PICTURE_MAX_EDGES);
    } else if (*trouble.message) {
        complain(EXIT_OK, "the gallery has no pictures: %s", trouble.message);
        buffer_add_text(out, "These are not drawn: ");
        html_text(out, trouble.message);
    } else {
        buffer_add_text(out, "Some of the smaller graphs, with their canonical forms. The base is "
                             "ringed, each generator has its colour, and the spanning tree is "
                             "solid. Each dashed edge gives one word of the basis.");
    }
    buffer_printf(out, "</p>\n<div class=\"gallery\">\n%s</div>\n", buffer_text(&figures));
    out->failed |= figures.failed;
    buffer_clear(&figures);
}
