/* Printing an answer's fields. */
#include "client/common/answer.h"

#include "core/base/utf8.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static void print_text(const char *text, bool escaped)
{
    for (const char *at = text, *end = text + strlen(text); at < end;) {
        const char *start = at;
        int32_t c = utf8_next(&at, end);
        if (c < 0)
            fputs("\ufffd", stdout);
        else if (escaped && (!utf8_is_printable(c) || c == '"' || c == '\\'))
            printf("\\u%04" PRIx32, (uint32_t)c);
        else if (!utf8_is_printable(c) && c != '\n' && c != '\t')
            putchar('?');
        else
            fwrite(start, 1, (size_t)(at - start), stdout);
    }
}

void print_as_utf8(const char *text)
{
    print_text(text, false);
}

void answer_field(answer *a, const char *key, const char *label)
{
    if (a->json)
        printf("%c\"%s\":", a->started ? ',' : '{', key);
    else
        printf("%s%-14s", a->started ? "\n" : "", label);
    a->started = true;
}

void answer_number(answer *a, const char *key, const char *label, int64_t n)
{
    answer_field(a, key, label);
    printf("%" PRId64, n);
}

void answer_count(answer *a, const char *key, const char *label, int64_t n)
{
    if (n != STALLINGS_INFINITE) {
        answer_number(a, key, label, n);
        return;
    }
    answer_field(a, key, label);
    fputs(a->json ? "null" : "infinite", stdout);
}

void answer_flag(answer *a, const char *key, const char *label, bool yes)
{
    static const char *const words[2][2] = {{"no", "yes"}, {"false", "true"}};
    answer_field(a, key, label);
    fputs(words[a->json][yes], stdout);
}

void answer_text(answer *a, const char *key, const char *label, const char *text)
{
    answer_field(a, key, label);
    answer_mark(a, "\"");
    print_text(text, a->json);
    answer_mark(a, "\"");
}

void answer_ambient_rank(answer *a, int ambient_rank, bool inferred)
{
    answer_number(a, "ambient_rank", "ambient rank", ambient_rank);
    if (inferred && !a->json)
        fputs(" (from the generators used; --rank sets it)", stdout);
}

void answer_mark(const answer *a, const char *mark)
{
    if (a->json)
        fputs(mark, stdout);
}

void answer_end(answer *a)
{
    answer_mark(a, "}");
    putchar('\n');
}
