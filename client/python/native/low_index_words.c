#include "low_index_words.h"

enum { LETTERS_IN_ALPHABET = 26 };

/* The signed generator that starts at *at, which moves past it; 0 if there is none. */
static int32_t read_letter(const char **at, int rank)
{
    char c = *(*at)++;
    bool is_inverse = c >= 'A' && c <= 'Z';
    int32_t generator = c - (is_inverse ? 'A' : 'a') + 1;
    if (rank > LETTERS_IN_ALPHABET) {
        if (c != 'x' && c != 'X')
            return 0;
        for (generator = 0; **at >= '0' && **at <= '9' && generator <= rank; ++*at)
            generator = 10 * generator + (**at - '0');
    }
    if (generator < 1 || generator > rank)
        return 0;
    return is_inverse ? -generator : generator;
}

static bool read_text(buffer *letters, PyObject *word, int rank)
{
    bool is_bytes = PyBytes_Check(word);
    Py_ssize_t size = is_bytes ? PyBytes_Size(word) : 0;
    const char *text = is_bytes ? PyBytes_AsString(word) : PyUnicode_AsUTF8AndSize(word, &size);
    if (!text)
        return false;
    int32_t *out = (void *)buffer_reserve(letters, ((size_t)size + 1) * sizeof *out);
    for (const char *at = text; out && at < text + size; letters->size += sizeof *out) {
        Py_ssize_t column = at - text + 1;
        if ((*out++ = read_letter(&at, rank)))
            continue;
        if (rank > LETTERS_IN_ALPHABET)
            PyErr_Format(PyExc_ValueError,
                         "column %zd of %.80R: the generators of rank %d are x1 to x%d, and their "
                         "inverses X1 to X%d",
                         column, word, rank, rank, rank);
        else
            PyErr_Format(PyExc_ValueError,
                         "column %zd of %.80R: the generators of rank %d are a to %c, and their "
                         "inverses A to %c",
                         column, word, rank, 'a' + rank - 1, 'A' + rank - 1);
        return false;
    }
    return true;
}

static bool read_integers(buffer *letters, PyObject *word)
{
    PyObject *items = PySequence_Tuple(word);
    bool ok = items != NULL;
    for (Py_ssize_t i = 0; ok && i < PyTuple_Size(items); i++) {
        int32_t x = 0;
        ok = as_int(PyTuple_GetItem(items, i), &x);
        buffer_add(letters, &x, sizeof x);
    }
    Py_XDECREF(items);
    return ok;
}

static bool is_text(PyObject *object)
{
    return PyUnicode_Check(object) || PyBytes_Check(object);
}

static bool add_word(stallings_words *words, buffer *letters, PyObject *word)
{
    buffer_reset(letters);
    if (is_text(word) ? !read_text(letters, word, stallings_words_ambient_rank(words))
                      : !read_integers(letters, word))
        return false;
    stallings_error error;
    stallings_status status = letters->failed
                                  ? STALLINGS_NO_MEMORY
                                  : stallings_words_add(words, (const void *)letters->data,
                                                        letters->size / sizeof(int32_t), &error);
    if (status)
        raise_failure(status, &error);
    return !status;
}

bool low_index_words_add(stallings_words *words, PyObject *sequence, const char *name)
{
    if (is_text(sequence)) {
        PyErr_Format(PyExc_TypeError, "%s must be a list of words, not one text", name);
        return false;
    }
    PyObject *items = PySequence_Tuple(sequence);
    buffer letters = {0};
    bool ok = items != NULL;
    for (Py_ssize_t i = 0; ok && i < PyTuple_Size(items); i++)
        ok = add_word(words, &letters, PyTuple_GetItem(items, i));
    buffer_clear(&letters);
    Py_XDECREF(items);
    return ok;
}
