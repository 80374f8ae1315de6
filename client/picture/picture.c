/* Running dot. Its input and output are files in memory, so no pipe can fill up or break. */
#include "client/picture/picture.h"

#include "client/common/command.h"
#include "core/subgroup/graph/dot.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* Returns 0 or an errno. */
static int spawn_dot(pid_t *pid, int input, int output)
{
    posix_spawn_file_actions_t actions;
    int fault = posix_spawn_file_actions_init(&actions);
    if (fault)
        return fault;
    fault = posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    if (!fault)
        fault = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    if (!fault)
        fault = posix_spawnp(pid, "dot", &actions, NULL, (char *[]){"dot", "-Tsvg", NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    return fault;
}

static bool run_dot(buffer *svg, const buffer *dot, int input, int output, stallings_error *error)
{
    if (input < 0 || output < 0 || pwrite(input, dot->data, dot->size, 0) != (ssize_t)dot->size)
        return error_false(error, "cannot hand the graph to dot: %s", strerror(errno));
    pid_t pid = 0;
    int fault = spawn_dot(&pid, input, output);
    if (fault)
        return error_false(error,
                           "cannot run dot: %s. SVG pictures need Graphviz: install it with 'sudo "
                           "apt install graphviz' or 'sudo dnf install graphviz'",
                           strerror(fault));
    int status = 0;
    while (waitpid(pid, &status, 0) < 0 && errno == EINTR)
        continue;
    if (status != 0)
        return error_false(error, "Graphviz's dot failed to draw the graph");
    if (lseek(output, 0, SEEK_SET) < 0 || !read_to_end(svg, output))
        return error_false(error, "cannot read what dot drew: %s", strerror(errno));
    return strstr(buffer_text(svg), "<svg") || error_false(error, "Graphviz's dot drew nothing");
}

stallings_status picture_render(buffer *out, const buffer *dot, stallings_error *error)
{
    int input = memfd_create("dot", MFD_CLOEXEC);
    int output = memfd_create("svg", MFD_CLOEXEC);
    buffer svg = {0};
    bool drawn = run_dot(&svg, dot, input, output, error);
    if (drawn)
        buffer_add_text(out, strstr(buffer_text(&svg), "<svg"));
    buffer_clear(&svg);
    if (input >= 0)
        close(input);
    if (output >= 0)
        close(output);
    if (!drawn)
        return STALLINGS_IO;
    return out->failed ? error_no_memory(error) : STALLINGS_OK;
}

stallings_status picture_svg(buffer *out, const stallings_subgroup *h, stallings_error *error)
{
    buffer dot = {0};
    stallings_status status = dot_check_size(stallings_subgroup_edges(h), PICTURE_MAX_EDGES, error);
    if (!status)
        status = dot_write(&dot, h, error);
    if (!status)
        status = picture_render(out, &dot, error);
    buffer_clear(&dot);
    return status;
}
