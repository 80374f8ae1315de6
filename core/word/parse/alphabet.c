#include "core/word/parse/alphabet.h"

#include "core/word/text/plain.h"

#include <string.h>

enum { MAX_NAME = 64 };

/* The start of a text with the marks of its subscripts taken out. */
typedef struct {
    size_t size;
    char bytes[MAX_NAME];
    const char *ends[MAX_NAME]; /* of each byte in the text; NULL inside a subscript's braces */
} name_key;

bool alphabet_may_start(int c)
{
    return is_letter(c) || c == '_' || c == '\\' || c >= 0x80;
}

static void key_read(name_key *key, const char *at, const char *end, size_t most)
{
    const char *brace = NULL; /* that closes the subscript being read */
    for (key->size = 0; at < end && key->size < most; key->size++) {
        if (*at == '_' && key->size && end - at > 1 && is_digit(at[1])) {
            at++;
        } else if (key->size && end - at > 2 &&
                   (*at == '[' ? is_digit(at[1]) : !memcmp(at, "_{", 2) && is_digit(at[2]))) {
            at += *at == '[' ? 1 : 2;
            brace = digits_end(at, end);
            if (brace == end || *brace != bracket_closer(at[-1]))
                return;
        } else if (!alphabet_may_start((unsigned char)*at) && !is_digit(*at) && *at != '.') {
            return;
        }
        key->bytes[key->size] = *at++;
        if (at == brace) {
            at++;
            brace = NULL;
        }
        key->ends[key->size] = brace ? NULL : at;
    }
}

/* The letter that the first `size` bytes name, or -1. */
static int letter_named(const named_alphabet *a, const char *name, size_t size)
{
    uint32_t i = key_set_find(&a->names, name, size);
    if (i != HASH_NONE)
        return (int)(2 * i);
    if (!is_capital(name[0]))
        return -1;
    char small[MAX_NAME];
    memcpy(small, name, size);
    small[0] = (char)small_letter(name[0]);
    i = key_set_find(&a->names, small, size);
    return i == HASH_NONE ? -1 : (int)(2 * i + 1);
}

const char *alphabet_match(letter *x, const named_alphabet *a, const char *at, const char *end)
{
    if (a->longest == 1 && at < end && is_letter(*at)) {
        unsigned found = a->of_letter[*at & 63];
        *x = (letter)(found - 1);
        return found ? at + 1 : NULL;
    }
    name_key key;
    key_read(&key, at, end, a->longest);
    for (size_t size = key.size; size > 0; size--) {
        int found = key.ends[size - 1] ? letter_named(a, key.bytes, size) : -1;
        if (found >= 0) {
            *x = (letter)found;
            return key.ends[size - 1];
        }
    }
    return NULL;
}

static stallings_status add_name(named_alphabet *a, const char *at, const char *end,
                                 stallings_error *error)
{
    at = spaces_end(at, end);
    while (end > at && is_space(end[-1]))
        end--;
    if (at == end)
        return error_set(error, STALLINGS_BAD_INPUT,
                         "the alphabet has an empty name; write names between commas, as in s,t");
    name_key key;
    key_read(&key, at, end, MAX_NAME);
    if (key.size == 0 || key.ends[key.size - 1] != end || !alphabet_may_start((unsigned char)*at))
        return error_set(error, STALLINGS_BAD_INPUT,
                         "\"%s\" cannot name a generator: write names between commas, each a "
                         "letter and then letters, digits or _, in at most %d bytes",
                         excerpt_of(at, end).text, MAX_NAME);
    uint32_t count = a->names.table.count;
    if (count == STALLINGS_MAX_RANK)
        return error_set(error, STALLINGS_LIMIT,
                         "the alphabet is over the limit of ambient rank %d", STALLINGS_MAX_RANK);
    uint32_t i = key_set_add(&a->names, key.bytes, key.size);
    if (i == HASH_NONE)
        return error_no_memory(error);
    if (i < count)
        return error_set(error, STALLINGS_BAD_INPUT, "the alphabet names %s twice",
                         excerpt_of(at, end).text);
    if (key.size == 1 && is_letter(*at)) {
        a->of_letter[*at & 63] = (uint16_t)(2 * i + 1);
        if (!a->of_letter[*at & 31])
            a->of_letter[*at & 31] = (uint16_t)(2 * i + 2);
    }
    if (key.size > a->longest)
        a->longest = key.size;
    return STALLINGS_OK;
}

/* Taking the longest match is the only way to split a text, unless some name is another one
 * followed by the start of a third. Capitals are ignored, which can only err on the side of
 * refusing. */
static bool is_tangled(const named_alphabet *a)
{
    bool starts[256] = {0};
    for (uint32_t i = 0; i < a->names.table.count; i++)
        starts[small_letter((unsigned char)*key_set_at(&a->names, i).data)] = true;
    for (uint32_t i = 0; i < a->names.table.count; i++) {
        const char *name = key_set_at(&a->names, i).data;
        size_t size = key_set_at(&a->names, i).size;
        char capital[MAX_NAME];
        memcpy(capital, name, size);
        if (is_letter(name[0]) && !is_capital(name[0]))
            capital[0] = (char)(name[0] - ('a' - 'A'));
        for (size_t cut = 1; cut < size; cut++)
            if (starts[small_letter((unsigned char)name[cut])] &&
                letter_named(a, capital, cut) >= 0)
                return true;
    }
    return false;
}

stallings_status alphabet_init(named_alphabet *a, const char *at, const char *end,
                               stallings_error *error)
{
    *a = (named_alphabet){0};
    for (;;) {
        const char *comma = memchr(at, ',', (size_t)(end - at));
        stallings_status status = add_name(a, at, comma ? comma : end, error);
        if (status != STALLINGS_OK)
            return status;
        if (!comma)
            break;
        at = comma + 1;
    }
    a->tangled = a->longest > 1 && is_tangled(a);
    return STALLINGS_OK;
}

bool alphabet_equal(const named_alphabet *a, const named_alphabet *b)
{
    for (uint32_t i = 0; i < a->names.table.count; i++) {
        span name = key_set_at(&a->names, i);
        if (key_set_find(&b->names, name.data, name.size) != i)
            return false;
    }
    return a->names.table.count == b->names.table.count;
}

void alphabet_clear(named_alphabet *a)
{
    if (a->names.keys.data)
        key_set_clear(&a->names);
}
