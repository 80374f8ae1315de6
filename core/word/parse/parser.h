/* The parser's state, and the parts of its grammar. One parser takes any number of texts in one
 * ambient group. It descends recursively through plain text, as deep as the brackets, with no
 * tokens.
 *
 * Every function that returns bool has, when false, set `status` and filled in the error. */
#ifndef CORE_WORD_PARSE_PARSER_H
#define CORE_WORD_PARSE_PARSER_H

#include "core/word/parse/alphabet.h"
#include "core/word/parse/parse.h"
#include "core/word/parse/tape.h"
#include "core/word/text/plain.h"

enum { PARSER_MAX_DEPTH = 200, PARSER_END = -1 };

/* A place to blame later, when its text may be gone. */
typedef struct {
    const char *at; /* while the text is being read; then the rest is filled in */
    size_t source;
    text_place place;
} bookmark;

/* How the texts so far spell their generators. Without an alphabet, they use letters or one stem.
 */
typedef struct {
    uint32_t letters;        /* a bit for each of a to z */
    uint32_t recent_letters; /* the same, since the caller last cleared it */
    int highest_number;
    uint64_t stem; /* a hash of the x in x1 or the F in F.1, or NOTATION_INTEGERS; 0 for none yet */
    bookmark last_letter; /* the first use of the highest letter */
    char zero_stem; /* the x of x0 in relators, which must then be read again with an alphabet */
    bool lone_e;    /* e stood as a word by itself */
    bool clashed;   /* the refusal is for a change of notation */
    letter shift;   /* once settled: what to take off each letter, so that x comes first */
    /* Since the numbering was last checked, for stems that are not the customary ones: */
    struct {
        bookmark first;
        char stem;              /* the small letter; 0 when there is nothing to check */
        bool small, one, glued; /* seen: a1 rather than A1; number 1; a2 rather than a_2 */
    } doubt;
} notation_record;

#define NOTATION_INTEGERS UINT64_MAX

/* A letter's bit in a set of letters, small or capital alike. */
static inline uint32_t bit_of(int c)
{
    return UINT32_C(1) << (c & 31) >> 1;
}

static inline bool only_xyz(uint32_t letters)
{
    return letters && letters % bit_of('x') == 0;
}

typedef struct parser parser;

/* What another grammar adds to that of words. With one, [u,v] and (u,v) are left to it wherever
 * they cannot be a list, and so are digits after a name. */
typedef struct {
    /* In place of word_read, for an item of a list. */
    bool (*read_item)(parser *r);
    /* Sets *taken if an atom of its own is at hand, and reads it. */
    bool (*read_atom)(parser *r, bool *taken);
    /* After an atom, which is on the tape from `start`. Sets *raised if it read an exponent. */
    bool (*read_suffix)(parser *r, size_t start, bool *raised);
    /* Passes a name that stands for a number, if one is at hand. */
    bool (*take_number)(parser *r, int64_t *value);
    bool relators;      /* the items are relators, and a line break may end one */
    bool bare_identity; /* <identity> is one, as well as <identity ...> */

    /* Set by the lists and words that were read: */
    bool saw_pair;  /* a list that looks like a commutator */
    bool saw_break; /* a line break that ended an item, and might have wrapped it */
    bool saw_space; /* factors of an item with only space between them */
} parser_dialect;

struct parser {
    int ambient_rank; /* 0 until it is known */
    named_alphabet alphabet;
    parser_dialect *dialect; /* or NULL */
    bool single_word;
    size_t source; /* the caller's number for the text at hand; after a failure, the one at fault */

    const char *at, *end; /* what is left of the plain text */
    buffer plain;
    int depth, list_depth; /* of the brackets, and of those around the item at hand */
    bool in_quotes;        /* the item at hand is in single quotes */
    letter_tape tape;
    notation_record notation;

    stallings_status status;
    const char *fault;
    stallings_error *error; /* may be NULL */
};

static inline bool parser_reads_relators(const parser *r)
{
    return r->dialect && r->dialect->relators;
}

/* ---- parse.c ---- */

/* How many letters may be stored beyond the size of the texts before the total is known. Past that
 * the texts are only measured, and read again once they are known to be within the limit. */
enum { PARSER_SPARE_LETTERS = 1 << 21 };

/* parse_together in a dialect. */
stallings_status parse_in_dialect(stallings_words **out, const parse_text *texts, size_t count,
                                  size_t *failed, int ambient_rank, const char *alphabet,
                                  parser_dialect *dialect, stallings_error *error);

/* After the last text, and notation_settle: gives a list of words its rank and final letters. */
void parser_finish_words(stallings_words *words, const parser *r);

/* ---- parser.c ---- */

/* `allowance` is the tape's. Clear the parser even on failure. */
bool parser_init(parser *r, int ambient_rank, const char *alphabet, size_t allowance,
                 stallings_error *error);
void parser_clear(parser *r);

/* Applies `grammar` to the plain form of a text that starts on `line`, and places any error. */
bool parser_read(parser *r, bool (*grammar)(parser *), const char *text, size_t size, int64_t line);

static inline bool parser_stop(parser *r, stallings_status status, const char *at)
{
    r->status = status;
    r->fault = at;
    return false;
}

/* These are false. `at` points into the plain text, or is NULL. */
#define parser_fail(r, status, at, ...)                                                            \
    (error_format((r)->error, __VA_ARGS__), parser_stop((r), (status), (at)))
#define parser_refuse(r, at, ...) parser_fail((r), STALLINGS_BAD_INPUT, (at), __VA_ARGS__)
#define parser_no_memory(r) parser_fail((r), STALLINGS_NO_MEMORY, NULL, "out of memory")

/* Gives the error a place, outside parser_read. False. */
bool parser_blame(parser *r, text_place place);

/* Reports why the tape stopped. False. */
bool parser_tape_failed(parser *r, const char *at);

/* Passes the opening bracket at hand, and the one that must close it. */
bool parser_open(parser *r);
bool parser_close(parser *r, const char *opener);

/* Passes spaces, and LaTeX's dollar signs, and returns the next byte or PARSER_END. */
static inline int parser_peek(parser *r)
{
    for (; r->at < r->end; r->at++) {
        bool dollar =
            *r->at == '$' && (r->end - r->at < 3 || r->at[1] != '.' || !is_digit(r->at[2]));
        if (!is_space(*r->at) && !dollar)
            return (unsigned char)*r->at;
    }
    return PARSER_END;
}

/* Passes c, if it is next. */
static inline bool parser_take(parser *r, int c)
{
    bool next = parser_peek(r) == c;
    r->at += next;
    return next;
}

/* If `name` and then `opener` come next, moves to the opener. */
bool parser_take_call(parser *r, const char *name, char opener);

/* Passes an identifier, such as a group's name, and the space after it. Whether there was one. */
bool parser_skip_name(parser *r);

/* Whether a line break in the space just passed ends the item at hand. Something precedes it. */
bool parser_passed_break(const parser *r);

/* ---- refusal.c ---- */

/* These refuse what is at hand, or the bracket at `at`. False. */
bool refuse_unexpected(parser *r);
bool refuse_commutator(parser *r, const char *at);
bool refuse_unclosed(parser *r, const char *at);
bool refuse_depth(parser *r, const char *at);

/* Replaces a refusal when the whole text, from `start`, shows a better reason than its first fault.
 */
void refusal_reconsider(parser *r, const char *start);

/* ---- notation.c ---- */

/* Note a run of letters, whose bits are `used`, and a generator by number. Each refuses a change of
 * notation and a generator outside the rank. */
bool notation_add_letters(parser *r, uint32_t used, const char *at);
bool notation_add_number(parser *r, uint64_t stem, int64_t number, const char *at);

/* Refuses stems such as H1 and a2, if nothing since the last call shows that they are numbering. */
bool notation_check_numbering(parser *r);

/* Whether these letters make a plausible alphabet when no rank is given. */
bool notation_plausible(uint32_t letters);

/* After the last text: sets the rank and the shift. */
bool notation_settle(parser *r);

/* ---- The grammar. Each adds to the tape what it passes. ---- */

/* generator.c. Digits, as a number that stops growing at 2^32. */
int64_t number_read(parser *r);

/* generator.c. One generator, or unless `one`, as many as stand together. */
bool generators_read(parser *r, bool one);

/* generator.c. F.1, where the name of the group ends at `dot`. Its capitals invert nothing. */
bool member_read(parser *r, const char *dot);

/* generator.c. A generator as a signed integer. */
bool integer_read(parser *r);

/* exponent.c. Each passes what is at hand, if it is ^ or **, an exponent, or the arithmetic that
 * may stand in an exponent's brackets. The last may pass some of what is not. A value of 2^32
 * stands for any that is larger. */
bool exponent_take_sign(parser *r);
bool exponent_take(parser *r, int64_t *value);
bool exponent_take_sum(parser *r, int64_t *value);

/* word.c. A product of powers, left unfinished on the tape. */
bool word_read(parser *r);

/* word.c. Whether GAP's <identity ...> is at hand. */
bool word_identity_ahead(const parser *r);

/* list.c. A whole text. */
bool list_read(parser *r);

typedef enum {
    LIST_BARE,   /* it may be in brackets of its own */
    LIST_CALLED, /* the same, but a program takes it, so [a,b] is a list */
    LIST_INSIDE  /* its brackets, if any, are behind; a square one among the items is a word's */
} list_place;

/* list.c. The items up to the end or, unless it is NULL, past the bracket that closes `opener`. */
bool list_read_items(parser *r, list_place place, const char *opener);

#endif
