#include "core/group/presentation/group_file.h"

#include "core/group/presentation/presentation.h"
#include "core/word/text/lines.h"

#include <string.h>

stallings_status group_file_scan(FILE *in, int ambient_rank, const char *alphabet,
                                 group_file_entry each, void *context, stallings_error *error)
{
    line_splitter lines = {{in}};
    buffer line = {0};
    buffer spelled = {0};
    stallings_status status = STALLINGS_OK;
    for (; !status && lines_next(&line, &lines, error); buffer_reset(&line)) {
        if (!*buffer_text(&line) || line.data[0] == '#')
            continue;
        char *tab = strchr(line.data, '\t');
        const char *text = tab ? tab + 1 : line.data;
        if (tab)
            *tab = '\0';
        if (strcmp(text, "presentation") == 0)
            continue;
        presentation p;
        status = presentation_parse(&p, text, strlen(text), ambient_rank, alphabet, error);
        if (status && error)
            error->line = lines.number;
        if (status)
            break;
        buffer_reset(&spelled);
        words_spell(&spelled, p.relators);
        listed_group group = {lines.number, tab && tab > line.data ? line.data : NULL,
                              p.relators->ambient_rank, buffer_text(&spelled), p.notes};
        if (spelled.failed)
            status = error_no_memory(error);
        else if (!each(context, &group))
            status = error_set(error, STALLINGS_IO, "a group could not be stored");
        presentation_clear(&p);
    }
    lines_clear(&lines);
    buffer_clear(&line);
    buffer_clear(&spelled);
    return status ? status : lines.status;
}
