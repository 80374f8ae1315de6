/* A presentation as text. */
#include "core/group/presentation/presentation.h"
#include "core/word/text/plain.h"

#include <string.h>

enum { SHOWN_GENERATORS = 8, SHOWN_LETTERS = 160 };

static void write_generators(buffer *out, int ambient_rank, bool shorten)
{
    for (int g = 0; g < ambient_rank; g++) {
        if (shorten && g == 2 && ambient_rank > SHOWN_GENERATORS) {
            buffer_add_text(out, ",...");
            g = ambient_rank - 1;
        }
        if (g)
            buffer_add_text(out, ",");
        word_spell(out, &(letter){(letter)(2 * g)}, 1, ambient_rank);
    }
}

void presentation_write(buffer *out, const presentation *p)
{
    buffer_add_text(out, "<");
    write_generators(out, p->relators->ambient_rank, false);
    buffer_add_text(out, " | ");
    if (p->relators->count)
        words_spell(out, p->relators);
    buffer_add_text(out, ">");
}

void presentation_write_named(buffer *out, const presentation *p)
{
    const stallings_words *r = p->relators;
    const char *names[STALLINGS_MAX_RANK];
    const char *at = p->alphabet;
    for (int g = 0; g < r->ambient_rank; g++, at += *at == ',') {
        names[g] = at;
        at = strchrnul(at, ',');
    }
    buffer_printf(out, "<%s |", p->alphabet);
    for (size_t i = 0; i < r->count; i++) {
        buffer_add_text(out, i ? ", " : " ");
        buffer_add(out, "1", words_length(r, i) == 0);
        for (size_t k = words_start(r, i); k < r->ends[i]; k++) {
            const char *name = names[r->letters[k] / 2];
            buffer_add(out, "*", k > words_start(r, i));
            buffer_add(out, name, strcspn(name, ","));
            buffer_add_text(out, r->letters[k] & 1 ? "^-1" : "");
        }
    }
    buffer_add_text(out, ">");
}

bool presentation_has_own_names(const presentation *p)
{
    buffer canonical = {0};
    if (p->alphabet)
        write_generators(&canonical, p->relators->ambient_rank, false);
    bool differs = p->alphabet && strcmp(buffer_text(&canonical), p->alphabet) != 0;
    buffer_clear(&canonical);
    return differs;
}

static void describe_relators(buffer *out, const stallings_words *relators)
{
    size_t left = SHOWN_LETTERS;
    for (size_t i = 0; i < relators->count; i++) {
        size_t length = words_length(relators, i);
        if (i)
            buffer_add_text(out, ",");
        if (left)
            word_spell(out, words_at(relators, i), length < left ? length : left,
                       relators->ambient_rank);
        if (length >= left + (left > 0)) {
            buffer_printf(out, "... (%zu in all)", relators->count);
            return;
        }
        left -= length < left ? length + 1 : left;
    }
}

void presentation_describe(buffer *out, const presentation *p)
{
    int ambient_rank = p->relators->ambient_rank;
    buffer_add_text(out, "<");
    write_generators(out, ambient_rank, true);
    buffer_add_text(out, " | ");
    describe_relators(out, p->relators);
    buffer_add_text(out, ">");
    if (!presentation_has_own_names(p))
        return;
    buffer_add_text(out, ", with ");
    write_generators(out, ambient_rank, true);
    buffer_printf(out, " for %s", excerpt_of(p->alphabet, strchr(p->alphabet, '\0')).text);
}
