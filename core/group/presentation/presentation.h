/* A finitely presented group, read from text as people paste it; docs/presentations.md has the
 * syntax.
 *
 * `ambient_rank` and `alphabet` mean what they do for stallings_words_parse. A text that is read
 * with a rank of 0 means the same when it is read again with the rank that came out. Costs are
 * linear in the text and the letters made. */
#ifndef CORE_GROUP_PRESENTATION_PRESENTATION_H
#define CORE_GROUP_PRESENTATION_PRESENTATION_H

#include "core/word/parse/parse.h"
#include "core/word/text/lines.h"

/* Limits on a presentation: the bytes of its text, and its letters once powers are expanded. */
enum { PRESENTATION_MAX_TEXT = 64 << 20, PRESENTATION_MAX_LETTERS = 1 << 26 };

#define PRESENTATION_TOO_LONG "the presentation's text is over the limit of 64 MiB"

/* {0} may be cleared. A caller may keep `relators`, by setting the field to NULL before it does. */
typedef struct {
    stallings_words *relators; /* perhaps none; their ambient rank is the number of generators */
    char *alphabet;            /* the generators' names between commas; NULL if none were given */
    char *later_alphabet; /* those that a program went on to give them in the quotient, or NULL */
    char *notes; /* what could surprise, or NULL: lines that start "reading" and end in \n */
    bool declares_generators; /* the text gave them or their number, and not only relators */
    bool is_pythons;          /* so G.1 would be the second generator */
} presentation;

/* On failure *p is {0}. */
stallings_status presentation_parse(presentation *p, const char *text, size_t size,
                                    int ambient_rank, const char *alphabet, stallings_error *error);

/* The same for a job that was started in a database of format 1, which must finish with the group
 * that it began with. There `<a,b; aa>`, `<a,b / aa>`, `a,b; aa` and `< a b >` are lists of
 * relators, with no generators declared. Given the job's ambient rank, this reads every text that
 * format 1 took as the same relators in the same order. */
stallings_status presentation_parse_format_1(presentation *p, const char *text, size_t size,
                                             int ambient_rank, const char *alphabet,
                                             stallings_error *error);

void presentation_clear(presentation *p);

/* Reads lists of words in the group's generators, such as subgroups, as parse_together does. They
 * may also hold commutators, apostrophes and whatever else a side of a relation may. Appends to
 * `notes`, unless that is NULL, lines like the presentation's. */
stallings_status presentation_parse_words(stallings_words **out, const parse_text *texts,
                                          size_t count, size_t *failed, buffer *notes,
                                          const presentation *p, stallings_error *error);

/* One of those notes: the words could be read only as a stored row. */
#define PRESENTATION_STORED_ROW_NOTE                                                               \
    "reading a canonical form, whose letters stand for the group's generators in their order\n"

/* Appends the group in canonical spelling, as "<a,b | aa,bbb>", which reads back the same. */
void presentation_write(buffer *out, const presentation *p);

/* The same in the user's names, which it must have: "<s,t | s*s,t^-1*s>". */
void presentation_write_named(buffer *out, const presentation *p);

/* Whether it has names other than the canonical ones in their order. */
bool presentation_has_own_names(const presentation *p);

/* Appends the group for a person to check, on one line of bounded length: as above with the end of
 * a long one left out, and then the user's names if they differ. */
void presentation_describe(buffer *out, const presentation *p);

/* Appends the text that a saved file holds, in UTF-8 with \n for line ends and without comments, so
 * that lines and columns are the file's. It has no NUL in it. A blank file is refused. */
stallings_status presentation_decode(buffer *text, line_source file, stallings_error *error);

#endif
