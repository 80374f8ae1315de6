/* From the command line to words and graphs, with errors that say which operand and where. */
#include "client/subgroup/operands.h"

#include "core/base/pages.h"

#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_SIZE = 1 << 16, HEAP_SIZE = 30 << 20 };

const option ambient_options[] = {
    {"rank", "R", "the free group's rank (default: the highest generator used)"},
    {"alphabet", "NAMES", "the generators' names, as in s,t; results call them a, b, ..."},
    {0},
};

bool operands_infer_rank(const arguments *args)
{
    return !options_flag(args, "rank") && !options_flag(args, "alphabet");
}

int conclude(stallings_status status, const stallings_error *error)
{
    if (status == STALLINGS_IO && ferror(stdout))
        return complain(EXIT_FAILED, "%s: %s", error->message, strerror(errno));
    return status ? complain(exit_status_of(status), "%s", error->message) : EXIT_OK;
}

/* A long word is read, parsed and folded through many arrays too small to ask for large pages one
 * by one, and a third of the time would go to page faults. So they come from one stretch that has.
 */
static void prepare_heap(void)
{
    mallopt(M_MMAP_THRESHOLD, HEAP_SIZE + READ_SIZE);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_SIZE);
    free(pages_large(malloc(HEAP_SIZE), HEAP_SIZE));
}

static const char *file_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static int read_file(buffer *out, const char *path)
{
    bool is_stdin = strcmp(path, "-") == 0;
    int descriptor = is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    int status = EXIT_OK;
    if (descriptor < 0 || !read_to_end(out, descriptor))
        status = complain(errno == ENOMEM || errno == EIO ? EXIT_FAILED : EXIT_USAGE,
                          "cannot read '%s': %s", file_name(path), strerror(errno));
    if (descriptor >= 0 && !is_stdin)
        close(descriptor);
    return status;
}

static int read_rank(int *ambient_rank, const arguments *args)
{
    int64_t value = 0;
    stallings_error error;
    if (!options_integer(&value, args, "rank", 1, STALLINGS_MAX_RANK, &error))
        return conclude(STALLINGS_BAD_INPUT, &error);
    *ambient_rank = (int)value;
    return EXIT_OK;
}

static int refuse(stallings_status status, const char *source, const stallings_error *error)
{
    buffer message = {0};
    parse_error_describe(&message, source, error);
    complain(0, "%s", buffer_text(&message));
    buffer_clear(&message);
    return exit_status_of(status);
}

static int refuse_operand(stallings_status status, const arguments *args, size_t i,
                          const stallings_error *error)
{
    if (error->line == 0 && args->operand_count > 1)
        return conclude(status, error);
    if (args->operands[i][0] == '@')
        return refuse(status, file_name(args->operands[i] + 1), error);
    if (error->line == 0)
        return conclude(status, error);
    char line[32] = "";
    if (error->line > 1)
        snprintf(line, sizeof line, ", line %lld", (long long)error->line);
    return complain(exit_status_of(status), "argument %zu%s, column %lld: %s", i + 1, line,
                    (long long)error->column, error->message);
}

static int load_texts(parse_text *texts, buffer *files, const arguments *args)
{
    bool stdin_used = false;
    for (int i = 0; i < args->operand_count; i++) {
        const char *operand = args->operands[i];
        texts[i] = (parse_text){operand, strlen(operand)};
        if (operand[0] != '@')
            continue;
        bool is_stdin = strcmp(operand, "@-") == 0;
        if (is_stdin && stdin_used)
            return complain(EXIT_USAGE, "standard input (@-) can be read only once");
        stdin_used = stdin_used || is_stdin;
        int status = read_file(&files[i], operand + 1);
        if (status)
            return status;
        texts[i] = (parse_text){files[i].data, files[i].size, .is_file = true};
    }
    return EXIT_OK;
}

static int parse_operands(stallings_words **lists, parse_text *texts, buffer *files,
                          const arguments *args, bool last_is_word)
{
    prepare_heap();
    int ambient_rank = 0;
    int exit_status = read_rank(&ambient_rank, args);
    if (exit_status || (exit_status = load_texts(texts, files, args)))
        return exit_status;
    size_t count = (size_t)args->operand_count;
    texts[count - 1].single_word = last_is_word;
    size_t failed = 0;
    stallings_error error;
    stallings_status status = parse_together(lists, texts, count, &failed, ambient_rank,
                                             options_text(args, "alphabet"), &error);
    return status ? refuse_operand(status, args, failed, &error) : EXIT_OK;
}

int operands_read(stallings_words **lists, const arguments *args, bool last_is_word)
{
    size_t count = (size_t)args->operand_count;
    for (size_t i = 0; i < count; i++)
        lists[i] = NULL;
    parse_text *texts = calloc(count, sizeof *texts);
    buffer *files = calloc(count, sizeof *files);
    int status = texts && files ? parse_operands(lists, texts, files, args, last_is_word)
                                : complain(EXIT_FAILED, "out of memory");
    for (size_t i = 0; files && i < count; i++)
        buffer_clear(&files[i]);
    free(files);
    free(texts);
    return status;
}

int operands_read_together(stallings_words **words, const arguments *args)
{
    *words = NULL;
    stallings_words **lists = calloc((size_t)args->operand_count, sizeof(stallings_words *));
    if (!lists)
        return complain(EXIT_FAILED, "out of memory");
    int status = operands_read(lists, args, false);
    *words = lists[0];
    for (int i = 1; i < args->operand_count; i++) {
        for (size_t j = 0; !status && j < stallings_words_count(lists[i]); j++)
            if (!words_add(*words, words_at(lists[i], j), words_length(lists[i], j)))
                status = complain(EXIT_FAILED, "out of memory");
        stallings_words_free(lists[i]);
    }
    free(lists);
    return status;
}

int operands_fold(stallings_subgroup *subgroups[2], const arguments *args)
{
    stallings_words *lists[2] = {NULL, NULL};
    int status = operands_read(lists, args, false);
    for (int i = 0; i < 2; i++) {
        stallings_error error;
        subgroups[i] = NULL;
        if (!status && lists[i])
            status = conclude(stallings_fold(&subgroups[i], lists[i], &error), &error);
        stallings_words_free(lists[i]);
    }
    return status;
}

int operands_read_graph(labelled_graph *graph, const arguments *args)
{
    *graph = (labelled_graph){0};
    const char *path = options_text(args, "graph");
    path += path[0] == '@';
    prepare_heap();
    int ambient_rank = 0;
    buffer file = {0};
    int exit_status = read_rank(&ambient_rank, args);
    if (!exit_status && !(exit_status = read_file(&file, path))) {
        stallings_error error;
        stallings_status status =
            parse_graph_file(graph, file.data, file.size, options_text(args, "base"), ambient_rank,
                             options_text(args, "alphabet"), &error);
        exit_status = status ? refuse(status, file_name(path), &error) : EXIT_OK;
    }
    buffer_clear(&file);
    return exit_status;
}

void operands_end_answer(answer *a, int ambient_rank, const arguments *args)
{
    answer_ambient_rank(a, ambient_rank, operands_infer_rank(args));
    answer_end(a);
}
