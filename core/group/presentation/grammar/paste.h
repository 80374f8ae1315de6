/* The grammar of a pasted presentation, over that of words.
 *
 *     text         = { statement }                                statement.c, program.c
 *     statement    = [ name ( "=" | ":=" ) ] ( enclosed | line of a program or its output | list )
 *     enclosed     = "<" generators "|" list ">"                  enclosed.c
 *     generators   = names, between commas or spaces, or ranges   generators.c
 *     list         = relation { ( "," | line break ) relation }   core/word/parse/list.c
 *     relation     = word { "=" word }                            relation.c
 *     word         = as elsewhere, with [u,v], a', a2 and e       atom.c
 *
 * definitions.c has the names that a program gives to words and numbers. kbmag.c and ace.c read
 * those programs' own formats.
 *
 * The statements of a text declare the generators and then give the relators, once. Every function
 * that returns bool has, when false, set the parser's status, unless it only looks or takes. */
#ifndef CORE_GROUP_PRESENTATION_GRAMMAR_PASTE_H
#define CORE_GROUP_PRESENTATION_GRAMMAR_PASTE_H

#include "core/word/parse/parser.h"

/* Part of the plain text; {0} is none. */
typedef struct {
    const char *at, *end;
} stretch;

/* A name that a program gave to a word, a number or a list. */
typedef struct {
    stretch text; /* which is read again at each use */
    enum {
        DEFINED_AS_TEXT,
        DEFINED_AS_INVERSE, /* of the text */
        DEFINED_AS_IDENTITY,
        DEFINED_AS_GENERATORS /* their list */
    } kind;
    stretch name;
    uint32_t earlier; /* the number, from 1, of the last one before it with its name; or 0 */
} definition;

typedef struct {
    buffer all; /* of definition */
    key_set names;
    buffer latest;  /* for each name, a uint32_t like `earlier` */
    uint32_t known; /* how many of them the text at hand can see */
    size_t reread;  /* bytes */
} definitions;

typedef struct {
    parser_dialect dialect; /* first, so that the parser leads here */
    bool format_1;          /* only the forms that databases of format 1 hold */
    bool may_define;        /* name := ... gives a name to a word, and not to the relators */
    bool e_is_generator;    /* even as a whole side of an equation */

    buffer names;             /* of the generators declared so far, between commas */
    buffer later_names;       /* that a program gave to the quotient's generators */
    const char *declaration;  /* where they, or their number, were declared; or NULL */
    int declared;             /* their number */
    bool settled;             /* the parser has them */
    stretch free_group, list; /* the names that a program gave to these */
    stretch last_name;        /* the one that it gave last */
    bool counts_from_0;       /* the program is Sage's or SymPy's */
    bool is_free;             /* the text is complete without relators */
    bool has_relators;
    int statements; /* before the one at hand */
    definitions defined;
    bool has_named_word; /* or a list of words */

    int commutators;    /* in the side at hand, with conventions that differ */
    stretch commutator; /* the last of them */

    /* For the notes, and the meaning of e: */
    struct {
        bool convention;           /* a commutator whose convention matters */
        bool e_side;               /* e as a whole side */
        bool generator_side;       /* another generator as one */
        bool spaced, spaced_words; /* a relator with spaces in it; and more than letters between */
        bool digit_power;          /* x12 as a power of x1 */
        bool bare_generators;      /* Regina's < a b > */
        bool sage;                 /* what Sage prints */
        bool subgroup;             /* ACE's generators of one */
        int pairs, items;          /* relators that are just [u,v], and all */
        bool long_pair;            /* one with more than a letter for u or v */
    } saw;
} paste;

static inline paste *paste_of(const parser *r)
{
    return (paste *)r->dialect;
}

/* ---- scan.c ---- */

/* Passes a pattern, if all of it is next. A space in it is any amount of space, % an identifier and
 * @ a number. It does not end in the middle of an identifier. */
bool paste_take(parser *r, const char *pattern);

/* Passes the first of the patterns, up to a NULL, that is next. */
bool paste_take_any(parser *r, const char *const *patterns);

/* Passes an identifier, and is none if there is not one. */
stretch paste_take_name(parser *r);

bool stretch_equal(stretch a, stretch b);

/* The first line end from `at`, or `end`. */
const char *line_end(const char *at, const char *end);

/* Whether only space and closing punctuation come from `at` to the end. */
bool paste_ends_at(const parser *r, const char *at);

/* ---- prompts.c ---- */

/* If the text has prompts or comments, fills `copy` with it, spaces in their place. Unless
 * `any_hash`, # needs a space after it to start a comment. O(size). */
void prompts_blank(buffer *copy, const char *text, size_t size, bool any_hash);

/* ---- atom.c ---- */

/* Starts a paste for words, which are not relators. */
void paste_init(paste *p);

void paste_clear(paste *p);

/* Whether e or E, with no more of a name about it, is at hand. */
bool atom_e_ahead(const parser *r);

/* ---- definitions.c ---- */

bool definitions_add(parser *r, stretch name, definition d);

/* What the name stands for in the text at hand, or NULL. */
const definition *definitions_find(const parser *r, stretch name);

/* Sets *taken if a defined name is at hand, perhaps with an index, and reads its word. */
bool definitions_read_atom(parser *r, bool *taken);

/* Passes a name that stands for a number, if one is at hand. */
bool definitions_take_number(parser *r, int64_t *value);

/* Sets *taken if what is at hand, after the name and its sign, defines it; and passes that. */
bool definitions_read(parser *r, stretch name, bool *taken);

/* Passes F.(1), L[1] or GeneratorsOfGroup(F)[1], and gives the generator's number; else -1. */
int64_t definitions_take_generator(parser *r);

/* ---- kbmag.c, ace.c ---- */

/* Sets *taken if a rewriting system's record is at hand, and reads it. */
bool kbmag_read(parser *r, bool *taken);

/* Whether the text has ACE's command that gives a group's generators. */
bool ace_is_in(const char *text, size_t size);

/* A whole text of ACE's commands. */
bool ace_read(parser *r);

/* ---- relation.c ---- */

/* One relator or a chain of equations. The last word is left unfinished on the tape. */
bool relation_read(parser *r);

/* After a text that had e as a side, and was read with that as the identity: whether the rest shows
 * it to be a generator. */
bool relation_e_is_generator(const parser *r);

/* ---- generators.c ---- */

/* Declares the generators that are listed in `list`, or just their number. A second declaration
 * must agree with the first. */
bool generators_declare(parser *r, stretch list);
bool generators_declare_count(parser *r, int64_t count, const char *at);

/* Appends stem + number for `count` numbers from `first`, between commas. */
void generators_number(buffer *names, stretch stem, int64_t first, int64_t count);

/* Gives another name to the declared generator with this number, from 1. Once the generators are
 * settled, it is among the later names. */
bool generators_rename(parser *r, int64_t number, stretch name);

/* Makes the declared generators the parser's. */
bool generators_settle(parser *r);

/* ---- enclosed.c ---- */

/* Sets *taken if generators and relators in one pair of brackets are at hand, and reads them. */
bool enclosed_read(parser *r, bool *taken);

/* ---- program.c ---- */

/* What comes before = or := in a program: G, G<a,b>, F.<a,b> or F, a, b. */
typedef struct {
    stretch name, generators;
    bool has_colon;
} target;

/* Sets *taken if a call of GAP, Magma, Sage or SymPy is at hand, and reads it. */
bool program_read(parser *r, const target *t, bool *taken);

/* ---- printed.c ---- */

/* Sets *taken if a heading or a summary that a program prints is at hand, and reads its part. */
bool printed_read(parser *r, bool *taken);

/* The same for what the command `presentation` prints. */
bool printed_read_own(parser *r, bool *taken);

/* ---- statement.c ---- */

/* A whole text. */
bool statements_read(parser *r);

/* Passes the line on which GAP answers the statement just read, if that ends in one semicolon. */
void statement_skip_answer(parser *r);

/* The relators, as list_read_items reads them, with the text ending at `end`. If there are some
 * already, these must be the same. */
bool relators_read(parser *r, list_place place, const char *opener, const char *end);

/* The relators in the bracket at hand, which a program takes as a list. */
bool relators_read_bracket(parser *r);

/* ---- notes.c ---- */

/* Appends the notes on words that were read, and then those on a presentation with these relators.
 * `rank_given` is whether anything but the relators themselves gave the rank. */
void notes_on_words(buffer *notes, const paste *p);
void notes_on_relators(buffer *notes, const parser *r, const stallings_words *relators,
                       bool rank_given);

#endif
