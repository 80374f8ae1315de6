/* The way into the grammar of presentations. A text is read again when its end shows what its start
 * meant, or that its powers may be expanded. */
#include "core/group/presentation/presentation.h"

#include "core/group/presentation/grammar/paste.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text;
    size_t size;
    int ambient_rank;
    const char *alphabet;
    bool format_1;

    /* What earlier readings found: */
    size_t allowance;
    bool is_ace, may_define;
    bool e_is_generator;
    buffer numbered; /* the alphabet F1,F2,... or x0,x1,... */
} request;

/* Whether the text must be read again, with what `q` now says. */
static bool learn(request *q, const parser *r)
{
    const notation_record *n = &r->notation;
    if (paste_of(r)->saw.e_side && relation_e_is_generator(r)) {
        q->e_is_generator = true;
        return true;
    }
    if (n->zero_stem) {
        char stem = n->zero_stem;
        stem = (char)(n->doubt.small || small_letter(stem) == 'x' ? small_letter(stem) : stem);
        generators_number(&q->numbered, (stretch){&stem, &stem + 1}, 0,
                          r->ambient_rank > n->highest_number ? r->ambient_rank
                                                              : n->highest_number + 1);
        return true;
    }
    /* GAP names generators F1, F2. With no f1 in the text, they are not inverses. */
    if (n->doubt.stem && !n->doubt.small && (n->doubt.one || !n->doubt.glued)) {
        char stem = (char)(n->doubt.stem - ('a' - 'A'));
        generators_number(&q->numbered, (stretch){&stem, &stem + 1}, 1,
                          r->ambient_rank ? r->ambient_rank : n->highest_number);
        return true;
    }
    if (r->tape.spent <= q->allowance)
        return false;
    q->allowance = PRESENTATION_MAX_LETTERS;
    return true;
}

/* Sets *out to a copy of the text, or NULL if there is none. False when memory has run out. */
static bool copy_text(char **out, const buffer *b)
{
    *out = b->size && !b->failed ? strndup(b->data, b->size) : NULL;
    return *out || !(b->size || b->failed);
}

static bool finish(presentation *p, parser *r, const request *q, const char *alphabet)
{
    paste *state = paste_of(r);
    if (!notation_check_numbering(r) || !notation_settle(r))
        return false;
    parser_finish_words(p->relators, r);
    if (state->declaration && !state->declared) {
        p->relators->count = 0;
        if (!words_add(p->relators, &(letter){0}, 1))
            return parser_no_memory(r);
    }
    p->declares_generators = state->declaration != NULL;
    p->is_pythons = state->counts_from_0 || state->saw.sage;
    if (alphabet && !state->names.size)
        buffer_add_text(&state->names, alphabet);
    state->dialect.saw_pair &= !q->numbered.size;
    buffer notes = {0};
    notes_on_relators(&notes, r, p->relators, q->ambient_rank || q->alphabet);
    bool copied = copy_text(&p->notes, &notes) && copy_text(&p->alphabet, &state->names) &&
                  copy_text(&p->later_alphabet, &state->later_names);
    buffer_clear(&notes);
    return copied || parser_no_memory(r);
}

/* On success with *again set, *p is still {0}. */
static stallings_status read_once(presentation *p, bool *again, request *q, stallings_error *error)
{
    const char *alphabet = q->numbered.size ? buffer_text(&q->numbered) : q->alphabet;
    paste state;
    paste_init(&state);
    state.dialect.read_item = relation_read;
    state.dialect.relators = true;
    state.dialect.bare_identity = !q->format_1;
    state.format_1 = q->format_1;
    state.may_define = q->may_define;
    state.e_is_generator = q->e_is_generator;
    parser r;
    bool read = parser_init(&r, q->ambient_rank, alphabet, q->allowance, error);
    r.dialect = &state.dialect;
    r.tape.most = PRESENTATION_MAX_LETTERS;
    presentation found = {words_new(0)};
    if (read && (!found.relators || q->numbered.failed))
        read = parser_no_memory(&r);
    tape_load(&r.tape, found.relators);
    read = read && parser_read(&r, q->is_ace ? ace_read : statements_read, q->text, q->size, 1);
    *again = read && learn(q, &r);
    if (read && !*again && finish(&found, &r, q, alphabet))
        *p = found;
    else
        presentation_clear(&found);
    paste_clear(&state);
    parser_clear(&r);
    return r.status;
}

static bool has_text(const request *q, const char *part)
{
    return memmem(q->text, q->size, part, strlen(part));
}

static stallings_status read_as(presentation *p, request q, stallings_error *error)
{
    buffer blanked = {0};
    q.allowance = PARSER_SPARE_LETTERS + q.size;
    if (!q.format_1)
        prompts_blank(&blanked, q.text, q.size,
                      q.is_ace || (memchr(q.text, '#', q.size) && has_text(&q, "generatorOrder")));
    if (blanked.size)
        q.text = blanked.data;
    stallings_status status = blanked.failed ? error_no_memory(error) : STALLINGS_OK;
    if (blanked.size && spaces_end(q.text, q.text + q.size) == q.text + q.size)
        status = error_set(error, STALLINGS_BAD_INPUT, "the text has only prompts and comments");
    for (bool again = true; again && status == STALLINGS_OK;)
        status = read_once(p, &again, &q, error);
    buffer_clear(&q.numbered);
    buffer_clear(&blanked);
    return status;
}

/* r := a^2 may give the relators, or name a word for them to use, and "gr: a" might begin a word.
 * So ACE's commands and a program's definitions are looked for only in a text that is nothing else.
 * Of two refusals, the one that got further is the better. */
static stallings_status serve(presentation *p, request q, stallings_error *error)
{
    *p = (presentation){0};
    if (q.size > PRESENTATION_MAX_TEXT)
        return error_set(error, STALLINGS_LIMIT, PRESENTATION_TOO_LONG);
    q.text = q.size ? q.text : "";
    stallings_status status = read_as(p, q, error);
    if (status != STALLINGS_BAD_INPUT || q.format_1)
        return status;
    q.is_ace = ace_is_in(q.text, q.size);
    q.may_define = !q.is_ace && (has_text(&q, "FreeGroup") || has_text(&q, "free_group") ||
                                 (has_text(&q, ":=") && has_text(&q, "Group")));
    if (!q.is_ace && !q.may_define)
        return status;
    stallings_error second = {0};
    status = read_as(p, q, &second);
    if (status && error &&
        (q.is_ace || status != STALLINGS_BAD_INPUT || second.line >= error->line))
        *error = second;
    return status;
}

stallings_status presentation_parse(presentation *p, const char *text, size_t size,
                                    int ambient_rank, const char *alphabet, stallings_error *error)
{
    return serve(p, (request){text, size, ambient_rank, alphabet}, error);
}

stallings_status presentation_parse_format_1(presentation *p, const char *text, size_t size,
                                             int ambient_rank, const char *alphabet,
                                             stallings_error *error)
{
    return serve(p, (request){text, size, ambient_rank, alphabet, .format_1 = true}, error);
}

void presentation_clear(presentation *p)
{
    stallings_words_free(p->relators);
    free(p->alphabet);
    free(p->later_alphabet);
    free(p->notes);
    *p = (presentation){0};
}
