#include "tests/support/disk.h"

#include "tests/support/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { SECTOR_BYTES = 512 };

void disk_acknowledge(void)
{
    FILE *out = fopen(DISK_RECORD, "ab");
    REQUIRE(out != NULL);
    fwrite(&(disk_event){DISK_ACKNOWLEDGE, DISK_FOLDER}, sizeof(disk_event), 1, out);
    REQUIRE(fclose(out) == 0);
}

disk_history disk_read_history(void)
{
    disk_history h = {0};
    FILE *in = fopen(DISK_RECORD, "rb");
    REQUIRE(in != NULL);
    char chunk[1 << 16];
    for (size_t size; (size = fread(chunk, 1, sizeof chunk, in)) > 0;)
        buffer_add(&h.record, chunk, size);
    fclose(in);
    buffer steps = {0};
    for (reader record = {span_of(&h.record)}; record.rest.size; h.count++) {
        disk_step step;
        REQUIRE(record.rest.size >= sizeof step.event);
        memcpy(&step.event, get_bytes(&record, sizeof step.event).data, sizeof step.event);
        step.bytes = get_bytes(&record, (size_t)step.event.size).data;
        buffer_add(&steps, &step, sizeof step);
    }
    REQUIRE(h.count > 0 && !steps.failed && !h.record.failed);
    h.steps = (disk_step *)(void *)steps.data;
    return h;
}

void disk_clear_history(disk_history *h)
{
    buffer_clear(&h->record);
    free(h->steps);
}

/* One past the last such step before `end`, or 0. */
static size_t after_last(const disk_history *h, size_t end, disk_action action, int file)
{
    while (end > 0 &&
           (h->steps[end - 1].event.action != (int)action || h->steps[end - 1].event.file != file))
        end--;
    return end;
}

static void resize(buffer *contents, size_t size)
{
    if (size > contents->size) {
        char *end = buffer_reserve(contents, size - contents->size);
        if (!end)
            abort();
        memset(end, 0, size - contents->size);
    }
    contents->size = size;
}

/* A step that is not kept whole is lost or torn, by the toss of a coin. */
static void apply(buffer *contents, const disk_step *step, bool is_whole, rng *r)
{
    size_t start = (size_t)step->event.offset;
    size_t end = start + (size_t)step->event.size;
    if (step->event.action == DISK_TRUNCATE && is_whole)
        resize(contents, start);
    if (step->event.action != DISK_WRITE || (!is_whole && rng_below(r, 2)))
        return;
    if (end > contents->size)
        resize(contents, end);
    for (size_t at = start, next; at < end; at = next) {
        next = (at / SECTOR_BYTES + 1) * SECTOR_BYTES;
        if (is_whole || rng_below(r, 2))
            memcpy(contents->data + at, step->bytes + (at - start), (next < end ? next : end) - at);
    }
}

/* The file that has the name once the folder has seen `folder_steps` steps. */
static void rebuild(const disk_history *h, int file, size_t folder_steps, size_t steps, rng *r)
{
    static const char *const names[] = DISK_FILE_NAMES;
    static const uint32_t losses_in_1000[] = {0, 3, 30, 500, 1000};
    uint32_t losses = losses_in_1000[rng_below(r, 5)];
    size_t first = after_last(h, folder_steps, DISK_UNLINK, file);
    while (first < folder_steps && h->steps[first].event.file != file)
        first++;
    unlink(names[file]);
    if (first == folder_steps)
        return;
    size_t end = first;
    while (end < steps &&
           (h->steps[end].event.file != file || h->steps[end].event.action != DISK_UNLINK))
        end++;
    size_t synced = after_last(h, end, DISK_SYNC, file);
    buffer contents = {0};
    for (size_t i = first; i < end; i++)
        if (h->steps[i].event.file == file)
            apply(&contents, &h->steps[i], i < synced || rng_below(r, 1000) >= losses, r);
    FILE *out = fopen(names[file], "wb");
    REQUIRE(out && (!contents.size || fwrite(contents.data, contents.size, 1, out) == 1));
    REQUIRE(fclose(out) == 0);
    buffer_clear(&contents);
}

int disk_cut_power(const disk_history *h, size_t steps, rng *r)
{
    size_t synced = after_last(h, steps, DISK_SYNC, DISK_FOLDER);
    size_t choices[] = {synced, synced + rng_below(r, (uint32_t)(steps - synced + 1)), steps};
    size_t folder_steps = choices[rng_below(r, 3)];
    for (int file = 0; file < DISK_FILES; file++)
        rebuild(h, file, folder_steps, steps, r);
    int acknowledged = 0;
    for (size_t i = 0; i < steps; i++)
        acknowledged += h->steps[i].event.action == DISK_ACKNOWLEDGE;
    return acknowledged;
}
