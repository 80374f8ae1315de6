/* extensions: the algebraic extensions of a subgroup, sorted, with progress on stderr. */
#include "client/common/families.h"
#include "client/jobs/meter.h"
#include "client/subgroup/operands.h"
#include "core/stallings.h"
#include "schema/program/amount.h"
#include "schema/program/clock.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    buffer forms; /* canonical, each with a NUL after it */
    size_t count;
    meter meter;
} findings;

static bool keep_extension(void *context, const stallings_subgroup *k)
{
    findings *f = context;
    f->count++;
    return !stallings_subgroup_write_canonical(buffer_sink, &f->forms, k, NULL) &&
           buffer_sink(&f->forms, "", 1);
}

static void show_progress(void *context, int64_t done, int64_t total)
{
    findings *f = context;
    if (clock_now() < f->meter.next)
        return;
    f->meter.is_drawn = f->meter.is_terminal;
    fprintf(stderr, "%sstallings: tested %s of %s quotients, %s algebraic%s",
            f->meter.is_terminal ? "\r" : "", amount_exact(done).text, amount_exact(total).text,
            amount_exact((int64_t)f->count).text, f->meter.is_terminal ? "\033[K" : "\n");
    f->meter.next = clock_now() + f->meter.interval;
}

static int compare_forms(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static stallings_status print_extensions(answer *a, const findings *f, stallings_error *error)
{
    const char **forms = calloc(f->count, sizeof *forms);
    if (!forms)
        return error_no_memory(error);
    for (size_t i = 0, at = 0; i < f->count; at += strlen(forms[i++]) + 1)
        forms[i] = f->forms.data + at;
    qsort(forms, f->count, sizeof *forms, compare_forms);
    answer_number(a, "count", "count", (int64_t)f->count);
    answer_field(a, "extensions", "extensions");
    for (size_t i = 0; i < f->count; i++) {
        if (a->json)
            fputs(i ? "\",\"" : "[\"", stdout);
        else if (i)
            answer_field(a, "", "");
        fputs(forms[i], stdout);
    }
    answer_mark(a, "\"]");
    free(forms);
    return STALLINGS_OK;
}

static stallings_status answer_extensions(answer *a, const stallings_subgroup *h, int64_t max_steps,
                                          stallings_error *error)
{
    findings f = {.meter = meter_start()};
    stallings_extension_search search = {keep_extension, show_progress, &f, max_steps};
    stallings_status status = stallings_subgroup_extensions(&search, h, error);
    meter_wipe(&f.meter);
    if (status == STALLINGS_IO)
        status = error_no_memory(error);
    if (!status)
        status = print_extensions(a, &f, error);
    buffer_clear(&f.forms);
    return status;
}

static int run_extensions(const arguments *args)
{
    int format = choose_format(args, text_or_json);
    if (format < 0)
        return EXIT_USAGE;
    stallings_error error;
    int64_t max_steps = 0;
    if (!options_integer(&max_steps, args, "max-steps", 1, INT64_MAX / 2, &error))
        return conclude(STALLINGS_BAD_INPUT, &error);
    answer a = {.json = format == FORMAT_JSON};
    operand_set o;
    int status = operands_take(&o, args, EACH_A_SUBGROUP);
    if (!status)
        status = conclude(answer_extensions(&a, o.subgroups[0], max_steps, &error), &error);
    if (!status)
        operands_answer_end(&a, &o);
    operands_clear(&o);
    return status;
}

static const option extensions_options[] = {
    {"max-steps", "N", "refuse if listing the quotients takes more steps (default: 1000000000)"},
    {0},
};

const command extensions_commands[] = {
    {{"stallings extensions",
      "H",
      1,
      1,
      "List the algebraic extensions of a subgroup",
      "They are the subgroups in which H lies in no proper free factor, H included. The work\n"
      "is exponential in the size of H's graph once minimized: the default limit allows\n"
      "a word of about 24 letters in rank 2, and of 14 in rank 7.\n\n" SUBGROUP_HELP,
      "stallings extensions aabb",
      {ambient_options, format_option, extensions_options}},
     run_extensions},
    {.run = NULL},
};
