/* The notes: readings that are fixed, but that the writer of the text may not have meant. */
#include "core/group/presentation/grammar/paste.h"

void notes_on_words(buffer *notes, const paste *p)
{
    if (p->saw.convention)
        buffer_add_text(notes, "reading the commutator [u,v] as u^-1*v^-1*u*v; for u*v*u^-1*v^-1, "
                               "write [u^-1,v^-1]\n");
    if (p->saw.digit_power)
        buffer_add_text(notes, "reading digits after a numbered generator as a power, so x12 is "
                               "x1^2, since no generator has the longer name\n");
}

static void name_generator(buffer *out, const parser *r, int g)
{
    if (r->notation.letters)
        buffer_printf(out, "%c", 'a' + g + r->notation.shift / 2);
    else
        buffer_printf(out, "number %d", g + 1);
}

static void note_unused(buffer *notes, const parser *r, const stallings_words *relators)
{
    enum { MOST_NAMED = 5 };
    bool used[STALLINGS_MAX_RANK] = {0};
    size_t size = words_start(relators, relators->count);
    for (size_t i = 0; i < size; i++)
        used[relators->letters[i] / 2] = true;
    int count = 0;
    for (int g = 0; size && g < relators->ambient_rank; g++) {
        if (used[g] || ++count > MOST_NAMED)
            continue;
        buffer_add_text(notes, count == 1 ? "reading " : ", ");
        name_generator(notes, r, g);
    }
    if (count)
        buffer_printf(notes,
                      "%s as %s that no relator uses, in a group of %d; for another group, list "
                      "its generators, as in <a,c | a^2, c^5>\n",
                      count > MOST_NAMED ? " and more" : "",
                      count == 1 ? "a generator" : "generators", relators->ambient_rank);
}

/* Whether each word has only generators, none of them twice, as a cycle or a list of images has. */
static bool could_be_permutations(const stallings_words *words)
{
    size_t last_in[STALLINGS_MAX_RANK] = {0};
    size_t longest = 0;
    for (size_t i = 0; i < words->count; i++) {
        const letter *word = words_at(words, i);
        size_t length = words_length(words, i);
        for (size_t k = 0; k < length; k++) {
            if (word[k] % 2 || last_in[word[k] / 2] == i + 1)
                return false;
            last_in[word[k] / 2] = i + 1;
        }
        longest = length > longest ? length : longest;
    }
    return longest > 1;
}

static bool are_generators(const stallings_words *words)
{
    for (size_t i = 0; i < words->count; i++)
        if (words_length(words, i) != 1 || *words_at(words, i) != 2 * i)
            return false;
    return words->count == (size_t)words->ambient_rank;
}

static void note_lists(buffer *notes, const parser *r, const stallings_words *relators)
{
    const paste *p = paste_of(r);
    if (p->dialect.saw_pair)
        buffer_add_text(notes,
                        "reading [u,v] as two relators; for their commutator, write Comm(u,v)\n");
    if (p->saw.long_pair && p->saw.pairs == p->saw.items && !p->declaration)
        buffer_add_text(notes, "reading each [u,v] as a commutator; for kbmag's equations, write "
                               "u = v, or give the whole _RWS record\n");
    if (p->saw.subgroup)
        buffer_add_text(notes, "reading only the group from ACE's commands, and not their "
                               "subgroup's generators\n");
    if (p->dialect.saw_break)
        buffer_add_text(notes, "reading a line break as the end of a relator; to go on with one, "
                               "end its line with *\n");
    if (p->saw.spaced_words || (p->saw.spaced && relators->count == 1 && !p->declaration))
        buffer_add_text(notes, "reading words with only spaces between them as one relator; put "
                               "commas between relators\n");
    if (r->notation.stem == NOTATION_INTEGERS && could_be_permutations(relators))
        buffer_add_text(notes, "reading lists of integers as words, in which 1 is the first "
                               "generator, and not as permutations\n");
}

/* Words about the group know only its generators, and A as the inverse of a. */
static void note_definitions(buffer *notes, const parser *r)
{
    const buffer *all = &paste_of(r)->defined.all;
    for (size_t i = 0; i < all->size / sizeof(definition); i++) {
        const definition *d = (const definition *)(const void *)all->data + i;
        letter x = 0;
        letter y = 0;
        if (d->kind > DEFINED_AS_INVERSE ||
            alphabet_match(&x, &r->alphabet, d->name.at, d->name.end) != d->name.end)
            continue;
        parser rest = {.at = alphabet_match(&y, &r->alphabet, d->text.at, d->text.end),
                       .end = d->text.end};
        if (rest.at && (d->kind == DEFINED_AS_INVERSE || paste_take(&rest, "^ - 1")) &&
            rest.at == rest.end && x == letter_inverse(y))
            continue;
        buffer_printf(notes,
                      "reading %s as it is defined only within the presentation; in other words it "
                      "is %s generator\n",
                      excerpt_of(d->name.at, d->name.end).text, x % 2 ? "the inverse of a" : "a");
        return;
    }
}

void notes_on_relators(buffer *notes, const parser *r, const stallings_words *relators,
                       bool rank_given)
{
    const paste *p = paste_of(r);
    notes_on_words(notes, p);
    note_lists(notes, r, relators);
    note_definitions(notes, r);
    if (p->e_is_generator)
        buffer_add_text(notes, "reading e as the fifth generator; the identity is 1\n");
    else if (p->saw.e_side && !rank_given && relators->ambient_rank == 4 && r->notation.letters)
        buffer_add_text(notes, "reading e as the identity; for a fifth generator, give --rank 5\n");
    if (p->declaration && !p->declared)
        buffer_add_text(notes, "reading a group with no generators as the trivial group <a | a>\n");
    else if (p->saw.bare_generators)
        buffer_add_text(notes,
                        "reading < a b > as Regina writes it: generators with no relators\n");
    if (!rank_given && !p->declaration)
        note_unused(notes, r, relators);
    if (!rank_given && !p->declaration && are_generators(relators))
        buffer_add_text(notes, "reading each generator as a relator, so the group is trivial; a "
                               "free group is <a,b | >\n");
}
