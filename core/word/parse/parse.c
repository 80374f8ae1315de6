/* The ways into the parser for texts that are held in memory. */
#include "core/word/parse/parse.h"

#include "core/base/machine.h"
#include "core/word/parse/subgroup_file.h"

#include <inttypes.h>

typedef struct {
    const parse_text *texts;
    size_t count;
    int ambient_rank;
    const char *alphabet;
    parser_dialect *dialect;
} request;

static bool read_one(parser *r, stallings_words **out, const parse_text *source)
{
    *out = words_new(0);
    if (!*out)
        return parser_no_memory(r);
    tape_load(&r->tape, *out);
    r->single_word = source->single_word;
    const char *text = source->size ? source->text : "";
    if (source->is_file) {
        line_source file = {.bytes = text, .size = source->size};
        if (!subgroup_file_read(r, file, NULL, NULL))
            return false;
    } else if (!parser_read(r, list_read, text, source->size, 1)) {
        return false;
    }
    if (source->single_word && r->tape.count == 0)
        return parser_refuse(r, NULL, "a word is needed here; write 1 for the identity");
    return true;
}

void parser_finish_words(stallings_words *words, const parser *r)
{
    letter shift = r->notation.shift;
    words->ambient_rank = r->ambient_rank;
    size_t size = shift ? words_start(words, words->count) : 0;
    for (size_t i = 0; i < size; i++)
        words->letters[i] = (letter)(words->letters[i] - shift);
}

static bool read_all(parser *r, stallings_words **out, const request *q)
{
    r->dialect = q->dialect;
    for (r->source = 0; r->source < q->count; r->source++)
        if (!read_one(r, &out[r->source], &q->texts[r->source]))
            return false;
    if (!notation_check_numbering(r) || !notation_settle(r))
        return false;
    for (size_t i = 0; i < q->count; i++)
        parser_finish_words(out[i], r);
    return true;
}

static stallings_status serve(stallings_words **out, size_t *failed, const request *q,
                              stallings_error *error)
{
    size_t allowance = PARSER_SPARE_LETTERS;
    for (size_t i = 0; i < q->count; i++) {
        out[i] = NULL;
        allowance += q->texts[i].size;
    }
    for (;; allowance = STALLINGS_MAX_LETTERS) {
        parser r;
        bool read =
            parser_init(&r, q->ambient_rank, q->alphabet, allowance, error) && read_all(&r, out, q);
        parser_clear(&r);
        if (read && r.tape.spent <= allowance)
            return STALLINGS_OK;
        for (size_t i = 0; i < q->count; i++) {
            stallings_words_free(out[i]);
            out[i] = NULL;
        }
        if (read && machine_check_memory(r.tape.spent / 4 * 5 * sizeof(letter), "the words", error))
            return STALLINGS_LIMIT;
        if (!read) {
            if (failed)
                *failed = r.source;
            return r.status;
        }
    }
}

stallings_status stallings_words_parse(stallings_words **words, const char *text, size_t size,
                                       int ambient_rank, const char *alphabet,
                                       stallings_error *error)
{
    return serve(words, NULL, &(request){&(parse_text){text, size}, 1, ambient_rank, alphabet},
                 error);
}

stallings_status parse_in_dialect(stallings_words **out, const parse_text *texts, size_t count,
                                  size_t *failed, int ambient_rank, const char *alphabet,
                                  parser_dialect *dialect, stallings_error *error)
{
    return serve(out, failed, &(request){texts, count, ambient_rank, alphabet, dialect}, error);
}

stallings_status parse_together(stallings_words **out, const parse_text *texts, size_t count,
                                size_t *failed, int ambient_rank, const char *alphabet,
                                stallings_error *error)
{
    return serve(out, failed, &(request){texts, count, ambient_rank, alphabet}, error);
}

void parse_error_describe(buffer *out, const char *source_name, const stallings_error *error)
{
    if (source_name)
        buffer_printf(out, "%s:", source_name);
    if (error->line)
        buffer_printf(out, "%" PRId64 ":", error->line);
    if (error->line && error->column)
        buffer_printf(out, "%" PRId64 ":", error->column);
    buffer_printf(out, "%s%s", source_name || error->line ? " " : "", error->message);
}
