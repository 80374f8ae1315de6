/* Fuzzes the readers of presentations, of words about them, and of files of groups. */
#include "core/group/presentation/presentation.h"

#include "core/group/presentation/group_file.h"
#include "tests/fuzz/texts.h"

static void check_notes(const char *notes)
{
    for (const char *line = notes; line && *line; line = strchr(line, '\n') + 1)
        MUST(strncmp(line, "reading ", 8) == 0 && strchr(line, '\n'));
}

static void check_same_group(const presentation *p, const char *text, size_t size, int rank,
                             const char *alphabet)
{
    presentation again;
    MUST(presentation_parse(&again, text, size, rank, alphabet, NULL) == STALLINGS_OK);
    MUST(same_words(p->relators, again.relators));
    presentation_clear(&again);
}

/* A text means the same with the rank that came out, and so does the group as it is written. */
static void fuzz_presentation(const input *in)
{
    presentation p;
    stallings_error error;
    stallings_status status =
        presentation_parse(&p, in->text, in->size, in->rank, in->alphabet, &error);
    if (status != STALLINGS_OK) {
        MUST(!p.relators && !p.alphabet && !p.notes);
        check_refusal(status, &error, in);
        return;
    }
    check_words(p.relators);
    check_notes(p.notes);
    check_same_group(&p, in->text, in->size, p.relators->ambient_rank, in->alphabet);
    buffer written = {0};
    presentation_write(&written, &p);
    check_same_group(&p, written.data, written.size, 0, NULL);
    presentation_describe(&written, &p);
    buffer_clear(&written);
    stallings_words *words = NULL;
    MUST(!presentation_parse_words(&words, &(parse_text){"1", 1}, 1, NULL, NULL, &p, NULL));
    stallings_words_free(words);
    presentation_clear(&p);
}

/* Words of a free group are the same words about a presented one. */
static void fuzz_words(const input *in)
{
    presentation p;
    MUST(presentation_parse(&p, "", 0, in->rank, in->alphabet, NULL) == STALLINGS_OK);
    stallings_words *plain = NULL;
    stallings_words *about = NULL;
    stallings_error error;
    parse_text source = {in->text, in->size};
    (void)parse_together(&plain, &source, 1, NULL, p.relators->ambient_rank, in->alphabet, NULL);
    stallings_status status = presentation_parse_words(&about, &source, 1, NULL, NULL, &p, &error);
    if (status == STALLINGS_OK)
        check_words(about);
    else
        check_refusal(status, &error, in);
    bool sympy = memmem(in->text, in->size, "identity", 8) != NULL; /* its <identity> is no list */
    MUST(!plain || sympy || (about && same_words(plain, about)));
    stallings_words_free(plain);
    stallings_words_free(about);
    presentation_clear(&p);
}

static void check_named(const presentation *p)
{
    buffer named = {0};
    buffer first = {0};
    buffer second = {0};
    presentation again;
    presentation_write_named(&named, p);
    const char *text = buffer_text(&named);
    MUST(!presentation_parse(&again, text, named.size, p->relators->ambient_rank, NULL, NULL));
    presentation_write(&first, p);
    presentation_write(&second, &again);
    MUST(strcmp(buffer_text(&first), buffer_text(&second)) == 0);
    presentation_clear(&again);
    buffer_clear(&named);
    buffer_clear(&first);
    buffer_clear(&second);
}

static bool check_group(void *last_line, const listed_group *g)
{
    if (g->as_read->alphabet)
        check_named(g->as_read);
    MUST(g->line > *(int64_t *)last_line);
    *(int64_t *)last_line = g->line;
    MUST(!g->name || *g->name);
    for (const char *at = g->name; at && *at;)
        MUST(utf8_next(&at, strchr(at, '\0')) > 0);
    check_notes(g->notes);
    presentation p;
    buffer spelled = {0};
    MUST(!presentation_parse(&p, g->relators, strlen(g->relators), g->ambient_rank, NULL, NULL));
    words_spell(&spelled, p.relators);
    MUST(strcmp(buffer_text(&spelled), g->relators) == 0);
    buffer_clear(&spelled);
    presentation_clear(&p);
    return true;
}

static void fuzz_file(const input *in)
{
    FILE *stream = fmemopen((void *)in->text, in->size, "r");
    MUST(stream);
    stallings_error error;
    int64_t last_line = 0;
    const char *const wanted[] = {in->size % 4 ? NULL : "max_index", NULL};
    stallings_status status = group_file_scan_columns(stream, in->rank, in->alphabet, wanted,
                                                      check_group, &last_line, &error);
    if (status != STALLINGS_OK)
        check_refusal(status, &error, in);
    fclose(stream);
    buffer decoded = {0};
    if (presentation_decode(&decoded, (line_source){NULL, in->text, in->size}, NULL) ==
        STALLINGS_OK)
        MUST(strlen(buffer_text(&decoded)) == decoded.size);
    buffer_clear(&decoded);
}

/* Here any number may be an exponent, and each comma may double a commutator. */
static bool may_be_long_here(const input *in)
{
    double growth = 1;
    double number = 0;
    bool bracketed = false;
    for (size_t i = 0; i <= in->size; i++) {
        int c = i < in->size ? in->text[i] : ' ';
        bracketed |= c == '(' || c == '[' || c == '\\' || c < 0;
        growth *= c == ',' && bracketed ? 2 : is_digit(c) || c == 0 || number < 2 ? 1 : number;
        number = is_digit(c) ? 10 * number + (c - '0') : c == 0 ? number : 0;
    }
    return growth > 1e5 || may_be_long(in);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;
    input in = input_of(data, size);
    if (!may_be_long_here(&in)) {
        fuzz_presentation(&in);
        fuzz_words(&in);
        fuzz_file(&in);
    }
    return 0;
}
