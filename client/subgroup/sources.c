/* Reading arguments, with errors that say which one and where. */
#include "client/subgroup/sources.h"

#include "core/base/machine.h"
#include "core/group/presentation/presentation.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

int conclude(stallings_status status, const stallings_error *error)
{
    if (status == STALLINGS_IO && ferror(stdout))
        return complain(EXIT_FAILED, "%s: %s", error->message, strerror(errno));
    return status ? complain(exit_status_of(status), "%s", error->message) : EXIT_OK;
}

static const char *file_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

FILE *source_stream(const char *path)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    struct stat about;
    if (file && fstat(fileno(file), &about) == 0 && S_ISDIR(about.st_mode)) {
        source_stream_close(file);
        file = NULL;
        errno = EISDIR;
    }
    if (!file)
        complain(0, "cannot read '%s': %s", file_name(path), strerror(errno));
    return file;
}

void source_stream_close(FILE *file)
{
    if (file != stdin)
        fclose(file);
}

int source_read(buffer *out, const char *path)
{
    FILE *file = source_stream(path);
    if (!file)
        return EXIT_USAGE;
    int status = EXIT_OK;
    if (!read_to_end(out, fileno(file)))
        status =
            complain(errno == ENOMEM || errno == EIO ? EXIT_FAILED : EXIT_USAGE,
                     "cannot read '%s': %s", file_name(path),
                     errno == EFBIG ? "it is over the limit of a quarter of the memory available"
                                    : strerror(errno));
    source_stream_close(file);
    return status;
}

static int read_text(buffer *out, const char *argument, size_t most)
{
    if (argument[0] != '@') {
        buffer_add_text(out, argument);
        return out->failed ? complain(EXIT_FAILED, "out of memory") : EXIT_OK;
    }
    FILE *file = source_stream(argument + 1);
    if (!file)
        return EXIT_USAGE;
    stallings_error error;
    most = most ? most : (size_t)(machine_memory() / 4 / (1 << 20) + 1) << 20;
    stallings_status status = lines_read_all(out, (line_source){file}, most, &error);
    source_stream_close(file);
    return status ? source_refuse(status, argument + 1, &error) : EXIT_OK;
}

int source_read_text(buffer *out, const char *argument)
{
    return read_text(out, argument, PRESENTATION_MAX_TEXT);
}

int source_read_long_text(buffer *out, const char *argument)
{
    return read_text(out, argument, 0);
}

int source_refuse(stallings_status status, const char *path, const stallings_error *error)
{
    buffer message = {0};
    parse_error_describe(&message, file_name(path), error);
    complain(0, "%s", buffer_text(&message));
    buffer_clear(&message);
    return exit_status_of(status);
}

int operand_refuse(stallings_status status, const arguments *args, size_t i,
                   const stallings_error *error)
{
    if (error->line == 0 && args->operand_count > 1)
        return conclude(status, error);
    if (args->operands[i][0] == '@')
        return source_refuse(status, args->operands[i] + 1, error);
    if (error->line == 0)
        return conclude(status, error);
    char line[32] = "";
    if (error->line > 1)
        snprintf(line, sizeof line, ", line %lld", (long long)error->line);
    return complain(exit_status_of(status), "argument %zu%s, column %lld: %s", i + 1, line,
                    (long long)error->column, error->message);
}

static bool is_input(const char *argument)
{
    return argument && strcmp(argument, "@-") == 0;
}

int source_check_input(const arguments *args)
{
    const char *graph = options_text(args, "graph");
    int uses = is_input(options_text(args, "relators")) + is_input(graph) +
               (graph && strcmp(graph, "-") == 0);
    for (int i = 0; i < args->operand_count; i++)
        uses += is_input(args->operands[i]);
    return uses > 1 ? complain(EXIT_USAGE, "standard input (@-) can be read only once") : EXIT_OK;
}

int operand_texts_load(operand_texts *t, const arguments *args, int first)
{
    size_t count = (size_t)(args->operand_count - first);
    *t = (operand_texts){count, calloc(count, sizeof *t->texts), calloc(count, sizeof *t->files)};
    if (!t->texts || !t->files)
        return complain(EXIT_FAILED, "out of memory");
    for (size_t i = 0; i < count; i++) {
        const char *operand = args->operands[(size_t)first + i];
        t->texts[i] = (parse_text){operand, strlen(operand)};
        if (operand[0] != '@')
            continue;
        int status = source_read(&t->files[i], operand + 1);
        if (status)
            return status;
        t->texts[i] = (parse_text){t->files[i].data, t->files[i].size, .is_file = true};
    }
    return EXIT_OK;
}

void operand_texts_clear(operand_texts *t)
{
    for (size_t i = 0; t->files && i < t->count; i++)
        buffer_clear(&t->files[i]);
    free(t->files);
    free(t->texts);
    *t = (operand_texts){0};
}
