/* Reading the ambient group from the options, and showing it as it was read. */
#include "client/subgroup/ambient.h"

#include "client/subgroup/sources.h"
#include "core/word/parse/alphabet.h"
#include "core/word/text/plain.h"

#include <stdio.h>
#include <string.h>

static int parse_relators_option(ambient_group *g, const arguments *args)
{
    const char *given = options_text(args, "relators");
    const char *text = buffer_text(&g->text);
    if (g->text.failed)
        return complain(EXIT_FAILED, "out of memory");
    stallings_error error;
    presentation_clear(&g->group);
    g->alphabet = options_text(args, "alphabet");
    stallings_status status =
        presentation_parse(&g->group, text, g->text.size, g->ambient_rank, g->alphabet, &error);
    if (status)
        return source_refuse(status, given[0] == '@' ? given + 1 : "--relators", &error);
    g->alphabet = g->group.alphabet;
    g->rank_inferred = g->rank_inferred && !g->alphabet && !g->group.declares_generators;
    if (!g->rank_inferred)
        g->ambient_rank = g->group.relators->ambient_rank;
    return EXIT_OK;
}

static int load_relators(buffer *text, const char *given)
{
    if (given[0] != '@') {
        buffer_add_text(text, given);
        return EXIT_OK;
    }
    FILE *file = source_stream(given + 1);
    if (!file)
        return EXIT_USAGE;
    stallings_error error;
    stallings_status status = presentation_decode(text, (line_source){file}, &error);
    source_stream_close(file);
    return status ? source_refuse(status, given + 1, &error) : EXIT_OK;
}

int ambient_read(ambient_group *g, const arguments *args)
{
    *g = (ambient_group){.alphabet = options_text(args, "alphabet")};
    int64_t ambient_rank = 0;
    stallings_error error;
    if (!options_integer(&ambient_rank, args, "rank", 1, STALLINGS_MAX_RANK, &error) ||
        !options_integer(&g->max_cosets, args, "max-cosets", 1, INT64_MAX, &error))
        return conclude(STALLINGS_BAD_INPUT, &error);
    g->ambient_rank = (int)ambient_rank;
    g->rank_inferred = !ambient_rank && !g->alphabet;
    const char *relators = options_text(args, "relators");
    int status = source_check_input(args);
    if (status || !relators || (status = load_relators(&g->text, relators)))
        return status;
    return parse_relators_option(g, args);
}

void ambient_clear(ambient_group *g)
{
    presentation_clear(&g->group);
    buffer_clear(&g->text);
    *g = (ambient_group){0};
}

int ambient_set_rank(ambient_group *g, int ambient_rank, const arguments *args)
{
    g->ambient_rank = ambient_rank;
    if (!g->group.relators || g->group.relators->ambient_rank == ambient_rank)
        return EXIT_OK;
    return parse_relators_option(g, args);
}

static void print_lines(const char *lines)
{
    for (const char *end; lines && (end = strchr(lines, '\n')); lines = end + 1)
        complain(EXIT_OK, "%.*s", (int)(end - lines), lines);
}

void ambient_print_notes(const ambient_group *g, const char *more)
{
    print_lines(g->group.notes);
    print_lines(more);
}

void ambient_answer_group(answer *a, const ambient_group *g)
{
    if (!g->group.relators)
        return;
    buffer text = {0};
    (a->json ? presentation_write : presentation_describe)(&text, &g->group);
    answer_text(a, "group", "group", buffer_text(&text));
    buffer_clear(&text);
}

static bool has_canonical_names(const named_alphabet *alphabet, int ambient_rank)
{
    for (int g = 0; g < ambient_rank; g++) {
        char name[LETTER_MAX_TEXT];
        size_t size = (size_t)(letter_spell(name, 2 * (unsigned)g, ambient_rank) - name);
        if (key_set_find(&alphabet->names, name, size) != (uint32_t)g)
            return false;
    }
    return true;
}

static void spell_in_names(buffer *out, const letter *word, size_t length, const key_set *names)
{
    if (length == 0)
        buffer_add_text(out, "1");
    for (size_t i = 0, end = 0; i < length; i = end) {
        while (end < length && word[end] == word[i])
            end++;
        span name = key_set_at(names, word[i] / 2);
        buffer_printf(out, "%s%.*s", i ? "*" : "", (int)name.size, name.data);
        if (word[i] % 2 || end - i > 1)
            buffer_printf(out, "^%s%zu", word[i] % 2 ? "-" : "", end - i);
    }
}

stallings_status ambient_answer_words(answer *a, const ambient_group *g,
                                      const stallings_words *words, stallings_error *error)
{
    if (!g->alphabet)
        return STALLINGS_OK;
    buffer text = {0};
    named_alphabet alphabet = {0};
    plain_write(&text, g->alphabet, strlen(g->alphabet));
    const char *names = buffer_text(&text);
    stallings_status status = alphabet_init(&alphabet, names, strchr(names, '\0'), error);
    if (!status && alphabet.names.table.count >= (uint32_t)words->ambient_rank &&
        !has_canonical_names(&alphabet, words->ambient_rank)) {
        buffer_reset(&text);
        for (size_t i = 0; i < words->count; i++) {
            buffer_add_text(&text, i ? "," : "");
            spell_in_names(&text, words_at(words, i), words_length(words, i), &alphabet.names);
        }
        answer_text(a, "in_alphabet", "in alphabet", buffer_text(&text));
    }
    if (text.failed)
        status = error_no_memory(error);
    alphabet_clear(&alphabet);
    buffer_clear(&text);
    return status;
}
