/* The formats that a `list` job reads back: canonical forms, and permutations. */
#include "client/common/command.h"
#include "client/common/quoting.h"
#include "client/export/formats.h"
#include "core/word/text/title.h"
#include "core/word/words.h"

#include <inttypes.h>

static bool note_generators(exporter *e, span canonical, stallings_error *error)
{
    stallings_words *words = NULL;
    if (stored_words(&words, canonical, e->job->spec.ambient_rank, error) != STALLINGS_OK)
        return false;
    for (size_t i = 0; i < words_start(words, words->count); i++) {
        e->used += !e->is_used[words->letters[i] / 2];
        e->is_used[words->letters[i] / 2] = true;
    }
    stallings_words_free(words);
    return true;
}

/* With enough letters a canonical form can spell "data", which a list refuses as a header. */
static bool reads_as_title(const exporter *e, span canonical, int64_t ambient_rank)
{
    return ambient_rank > 'h' - 'a' + 1 && ambient_rank <= LETTER_ALPHABET &&
           title_judge(canonical.data, canonical.size) >=
               (e->written ? TITLE_CERTAIN : TITLE_READABLE);
}

/* Among many groups, a comment says whose the subgroup is. */
static void end_line(exporter *e, const exported *x)
{
    if (e->job->spec.has_groups) {
        buffer_printf(&e->out, "  # line %" PRId64 "%s", x->row.line, x->name.size ? ", " : "");
        quote_plainly(&e->out, x->name);
        export_values(e, x, &values_in_comment);
    }
    buffer_add_text(&e->out, "\n");
}

static bool add_text(exporter *e, const exported *x, stallings_error *error)
{
    span canonical = x->row.canonical;
    bool bracketed = reads_as_title(e, canonical, x->ambient_rank);
    buffer_add(&e->out, "<", bracketed);
    buffer_add(&e->out, canonical.data, canonical.size);
    buffer_add(&e->out, ">", bracketed);
    end_line(e, x);
    return e->used >= census_ambient_rank(&e->job->spec) || note_generators(e, canonical, error);
}

static void note_mixed_ranks(const exporter *e)
{
    if (e->has_mixed_ranks)
        complain(EXIT_OK, "these lie in free groups of different ranks, so one `list` job cannot "
                          "read them back; --format csv gives each one's ambient_rank");
}

static void finish_text(exporter *e)
{
    note_mixed_ranks(e);
    if (e->written && e->used < census_ambient_rank(&e->job->spec))
        complain(EXIT_OK, "these words do not use every generator: read them back with --rank %d",
                 (int)e->job->spec.ambient_rank);
}

static bool add_permutations(exporter *e, const exported *x, stallings_error *error)
{
    (void)error;
    if (row_index(&x->row, x->ambient_rank) == STALLINGS_INFINITE) {
        e->left_out++;
        return true;
    }
    buffer_add(&e->out, x->row.graph.data, x->row.graph.size);
    end_line(e, x);
    return true;
}

static void finish_permutations(exporter *e)
{
    note_mixed_ranks(e);
    if (e->left_out)
        complain(EXIT_OK,
                 "left out %" PRId64 " of %" PRId64 " subgroups: those of infinite index have no "
                 "permutations",
                 e->left_out, e->written);
}

const export_format export_text = {"text", NULL, add_text, finish_text};
const export_format export_permutations = {"permutations", NULL, add_permutations,
                                           finish_permutations};
