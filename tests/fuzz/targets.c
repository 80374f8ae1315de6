/* Fuzzes the reader of targets. Each name that it accepts must read the same alone, and a small one
 * must open with its order. */
#include "core/finite/targets/target.h"

#include <stdlib.h>
#include <string.h>

static void check(const target_name *name)
{
    target_list again;
    if (name->family != TARGET_PERMUTATIONS) {
        if (target_list_parse(&again, name->text, NULL, NULL) || again.items->order != name->order)
            abort();
        target_list_clear(&again);
    }
    target *t = NULL;
    if (name->order <= 200 && (target_open(&t, name, NULL) || t->elements.order != name->order))
        abort();
    target_close(t);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup(size ? (const char *)data : "", size);
    target_list list = {0};
    buffer notes = {0};
    stallings_error error;
    if (text && !target_list_parse(&list, text, &notes, &error))
        for (size_t i = 0; i < list.count; i++)
            check(&list.items[i]);
    target_list_clear(&list);
    buffer_clear(&notes);
    free(text);
    return 0;
}
