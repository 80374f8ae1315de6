/* Words in the generators of a presented group. */
#include "core/group/presentation/grammar/paste.h"
#include "core/group/presentation/presentation.h"

#include <string.h>

/* Whether the text could be the canonical form of a subgroup of finite index: nothing but letters
 * and commas, with every generator used, and as many words as Schreier's formula allows. */
static bool is_stored_row(const parse_text *t, const stallings_words *words)
{
    size_t rank = (size_t)words->ambient_rank;
    bool used[STALLINGS_MAX_RANK] = {0};
    size_t count = 0;
    for (size_t i = 0; i < words_start(words, words->count); i++) {
        count += !used[words->letters[i] / 2];
        used[words->letters[i] / 2] = true;
    }
    buffer spelled = {0};
    words_spell(&spelled, words);
    const char *end = t->text + t->size;
    while (end > t->text && is_space(end[-1]))
        end--;
    bool same = stretch_equal((stretch){t->text, end},
                              (stretch){spelled.data, spelled.data + spelled.size});
    buffer_clear(&spelled);
    return same && count == rank && words->count >= rank &&
           (rank == 1 ? words->count == 1 : (words->count - 1) % (rank - 1) == 0);
}

/* Output is in a, b, ... whatever the generators' names, and a stored row may be given back. */
static bool read_stored_row(stallings_words **out, const parse_text *t, int ambient_rank)
{
    if (t->single_word || parse_together(out, t, 1, NULL, ambient_rank, NULL, NULL))
        return false;
    if (is_stored_row(t, *out))
        return true;
    stallings_words_free(*out);
    *out = NULL;
    return false;
}

/* Whether a text that was read in the group's names would be other words as a stored row, as it can
 * in <b,a | ...>. */
static bool is_other_row(const parse_text *t, const stallings_words *read)
{
    stallings_words *row = NULL;
    if (!read_stored_row(&row, t, read->ambient_rank))
        return false;
    size_t letters = words_start(row, row->count);
    bool other = letters != words_start(read, read->count) ||
                 memcmp(row->letters, read->letters, letters * sizeof *row->letters) != 0;
    stallings_words_free(row);
    return other;
}

/* With an alphabet, no text bears on the reading of another. */
static stallings_status read_named(stallings_words **out, const parse_text *texts, size_t count,
                                   size_t *failed, bool *saw_row, paste *state,
                                   const presentation *p, stallings_error *error)
{
    int ambient_rank = p->relators->ambient_rank;
    size_t letters = 0;
    for (size_t i = 0; i < count; i++) {
        stallings_status status = parse_in_dialect(&out[i], &texts[i], 1, NULL, ambient_rank,
                                                   p->alphabet, &state->dialect, error);
        if (status == STALLINGS_BAD_INPUT && read_stored_row(&out[i], &texts[i], ambient_rank)) {
            status = STALLINGS_OK;
            *saw_row = true;
        }
        if (!status && (letters += words_start(out[i], out[i]->count)) > STALLINGS_MAX_LETTERS)
            status =
                error_set(error, STALLINGS_LIMIT, "the words are over the limit of 2^30 letters");
        if (!status)
            continue;
        if (failed)
            *failed = i;
        for (size_t k = 0; k < count; k++) {
            stallings_words_free(k <= i ? out[k] : NULL);
            out[k] = NULL;
        }
        return status;
    }
    return STALLINGS_OK;
}

stallings_status presentation_parse_words(stallings_words **out, const parse_text *texts,
                                          size_t count, size_t *failed, buffer *notes,
                                          const presentation *p, stallings_error *error)
{
    paste state;
    paste_init(&state);
    state.counts_from_0 = p->is_pythons && p->alphabet;
    bool saw_row = false;
    int ambient_rank = p->relators->ambient_rank;
    stallings_status status = p->later_alphabet
                                  ? parse_in_dialect(out, texts, count, failed, ambient_rank,
                                                     p->later_alphabet, &state.dialect, error)
                                  : STALLINGS_BAD_INPUT;
    if (status == STALLINGS_BAD_INPUT)
        status = parse_in_dialect(out, texts, count, failed, ambient_rank, p->alphabet,
                                  &state.dialect, error);
    if (status == STALLINGS_BAD_INPUT && p->alphabet)
        status = read_named(out, texts, count, failed, &saw_row, &state, p, error);
    if (status != STALLINGS_OK || !notes)
        return status;
    notes_on_words(notes, &state);
    if (saw_row)
        buffer_add_text(notes, PRESENTATION_STORED_ROW_NOTE);
    bool ambiguous = false;
    for (size_t i = 0; p->alphabet && i < count; i++)
        ambiguous = ambiguous || is_other_row(&texts[i], out[i]);
    if (ambiguous)
        buffer_add_text(notes,
                        "reading the words in the group's own names, which a canonical form "
                        "does not use; give a stored subgroup's graph with --permutations\n");
    return STALLINGS_OK;
}
