#include "schema/program/command_line.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 40 };

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Edit distance, where swapping two neighbours is one edit. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t m = strnlen(a, LONGEST_NAME);
    size_t n = strnlen(b, LONGEST_NAME);
    size_t d[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (size_t i = 0; i <= m; i++) {
        for (size_t j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            size_t changed = d[i - 1][j - 1] + (a[i - 1] != b[j - 1]);
            d[i][j] = least(changed, least(d[i - 1][j], d[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                d[i][j] = least(d[i][j], d[i - 2][j - 2] + 1);
        }
    }
    return d[m][n];
}

void suggestion_offer(suggestion *s, const char *name)
{
    size_t typed = strlen(s->typed);
    size_t distance = edit_distance(s->typed, name);
    size_t near = typed < 5 ? 1 : 2;
    if (typed >= 3 && (strstr(name, s->typed) || strstr(s->typed, name)))
        distance = least(distance, near);
    if (distance <= near && (!s->best || distance < s->distance)) {
        s->best = name;
        s->distance = distance;
    }
}

static void print_help(const usage *u)
{
    printf("Usage: %s%s%s [OPTION...]\n\n%s\n", u->name, *u->operands ? " " : "", u->operands,
           u->summary);
    if (u->details)
        printf("\n%s\n", u->details);
    printf("\nOptions:\n");
    for (int g = 0; g < MAX_OPTION_GROUPS && u->groups[g]; g++) {
        for (const option *o = u->groups[g]; o->name; o++) {
            char left[2 * LONGEST_NAME];
            snprintf(left, sizeof left, "--%s %s", o->name, o->value ? o->value : "");
            printf("  %-22s %s\n", left, o->help);
        }
    }
    printf("  %-22s %s\n\nExample:\n  %s\n", "--help", "show this help", u->example);
}

static const option *find_option(const usage *u, const char *name, stallings_error *error)
{
    suggestion meant = {.typed = name};
    suggestion_offer(&meant, "help");
    for (int g = 0; g < MAX_OPTION_GROUPS && u->groups[g]; g++) {
        for (const option *o = u->groups[g]; o->name; o++) {
            if (strcmp(o->name, name) == 0)
                return o;
            suggestion_offer(&meant, o->name);
        }
    }
    if (meant.best)
        error_format(error, "unknown option --%s; did you mean --%s?", name, meant.best);
    else
        error_format(error, "unknown option --%s", name);
    return NULL;
}

/* Takes the option at words[*at], and its value. */
static bool take_option(arguments *args, const usage *u, int count, char **words, int *at,
                        stallings_error *error)
{
    const char *word = words[*at];
    if (word[1] != '-')
        return error_false(error, "unknown option %s; options start with two dashes", word);
    const char *equals = strchr(word, '=');
    char name[LONGEST_NAME + 1];
    snprintf(name, sizeof name, "%.*s", equals ? (int)(equals - word - 2) : LONGEST_NAME, word + 2);
    const option *o = find_option(u, name, error);
    if (!o)
        return false;
    const char *value = equals ? equals + 1 : "";
    if (!o->value && equals)
        return error_false(error, "--%s takes no value", name);
    if (o->value && !equals) {
        if (*at + 1 == count || strncmp(words[*at + 1], "--", 2) == 0)
            return error_false(error, "--%s needs a value: --%s %s", name, name, o->value);
        value = words[++*at];
    }
    const char *earlier = options_text(args, name);
    if (earlier)
        return strcmp(earlier, value) == 0 ||
               error_false(error, "--%s is given twice, with different values", name);
    args->given[args->given_count].name = o->name;
    args->given[args->given_count++].value = value;
    return true;
}

static bool check_operands(const arguments *args, const usage *u, stallings_error *error)
{
    if (args->operand_count < u->min_operands)
        return error_false(error, "too few arguments: %s %s", u->name, u->operands);
    if (args->operand_count > u->max_operands)
        return error_false(error, "unexpected argument '%s'", args->operands[u->max_operands]);
    return true;
}

int options_parse(arguments *args, const usage *u, int count, char **words)
{
    *args = (arguments){.operands = words};
    stallings_error error;
    bool ok = true;
    bool options_ended = false;
    for (int at = 0; ok && at < count; at++) {
        char *word = words[at];
        if (options_ended || word[0] != '-' || !word[1] || isdigit((unsigned char)word[1])) {
            args->operands[args->operand_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            print_help(u);
            return EXIT_OK;
        } else if (strcmp(word, "--version") == 0) {
            printf("%.*s %s\n", (int)strcspn(u->name, " "), u->name, STALLINGS_VERSION);
            return EXIT_OK;
        } else {
            ok = take_option(args, u, count, words, &at, &error);
        }
    }
    if (ok && check_operands(args, u, &error))
        return OPTIONS_GO_ON;
    fprintf(stderr, "%s: %s\nSee '%s --help'.\n", u->name, error.message, u->name);
    return EXIT_USAGE;
}

const char *options_text(const arguments *args, const char *name)
{
    for (int i = 0; i < args->given_count; i++)
        if (strcmp(args->given[i].name, name) == 0)
            return args->given[i].value;
    return NULL;
}

bool parse_integer(int64_t *value, const char *text, const char *what, int64_t min, int64_t max,
                   stallings_error *error)
{
    char *end = NULL;
    errno = 0;
    long long n = strtoll(text, &end, 10);
    if (end == text || *end || isspace((unsigned char)*text))
        return error_false(error, "%s must be a whole number, not '%s'", what, text);
    if (n < min || (errno && n < 0))
        return error_false(error, "%s must be at least %" PRId64 ", not %s", what, min, text);
    if (n > max || errno)
        return error_false(error, "%s %s is over the limit of %" PRId64, what, text, max);
    *value = n;
    return true;
}

bool options_integer(int64_t *value, const arguments *args, const char *name, int64_t min,
                     int64_t max, stallings_error *error)
{
    const char *text = options_text(args, name);
    char what[LONGEST_NAME + 3];
    snprintf(what, sizeof what, "--%s", name);
    return !text || parse_integer(value, text, what, min, max, error);
}
