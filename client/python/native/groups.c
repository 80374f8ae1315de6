/* Presentations and words. */
#include "native.h"

#include "core/group/presentation/presentation.h"

static const char words_name[] = "stallings.Words";
static const char group_name[] = "stallings.Presentation";

static void free_words(PyObject *capsule)
{
    stallings_words_free(PyCapsule_GetPointer(capsule, words_name));
}

static void free_group(PyObject *capsule)
{
    presentation *group = PyCapsule_GetPointer(capsule, group_name);
    presentation_clear(group);
    free(group);
}

static PyObject *wrap_words(stallings_words *words)
{
    PyObject *capsule = PyCapsule_New(words, words_name, free_words);
    if (!capsule)
        stallings_words_free(words);
    return capsule;
}

/* A presentation stands for its relators. */
int as_words(PyObject *object, void *words)
{
    const stallings_words **out = words;
    if (object == Py_None)
        *out = NULL;
    else if (PyCapsule_IsValid(object, group_name))
        *out = ((presentation *)PyCapsule_GetPointer(object, group_name))->relators;
    else
        *out = PyCapsule_GetPointer(object, words_name);
    return *out || object == Py_None;
}

static PyObject *parse_presentation(PyObject *Py_UNUSED(module), PyObject *args)
{
    const char *text = NULL;
    Py_ssize_t size = 0;
    int rank = 0;
    const char *alphabet = NULL;
    if (!PyArg_ParseTuple(args, "s#O&z", &text, &size, as_int, &rank, &alphabet))
        return NULL;
    presentation *group = malloc(sizeof *group);
    if (!group)
        return PyErr_NoMemory();
    stallings_error error;
    stallings_status status = presentation_parse(group, text, (size_t)size, rank, alphabet, &error);
    PyObject *capsule =
        status ? raise_failure(status, &error) : PyCapsule_New(group, group_name, free_group);
    if (capsule)
        return Py_BuildValue("Nsz", capsule, group->notes ? group->notes : "", group->alphabet);
    presentation_clear(group);
    free(group);
    return NULL;
}

static PyObject *parse_words(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *capsule = NULL;
    const char *text = NULL;
    Py_ssize_t size = 0;
    if (!PyArg_ParseTuple(args, "Os#", &capsule, &text, &size))
        return NULL;
    const presentation *group = NULL;
    if (capsule != Py_None && !(group = PyCapsule_GetPointer(capsule, group_name)))
        return NULL;
    stallings_words *words = NULL;
    stallings_error error;
    stallings_status status =
        group ? presentation_parse_words(&words, &(parse_text){text, (size_t)size}, 1, NULL, NULL,
                                         group, &error)
              : stallings_words_parse(&words, text, (size_t)size, 0, NULL, &error);
    return status ? raise_failure(status, &error) : wrap_words(words);
}

static PyObject *words_shape(PyObject *Py_UNUSED(module), PyObject *object)
{
    const stallings_words *words = NULL;
    if (!as_words(object, &words))
        return NULL;
    return Py_BuildValue("in", stallings_words_ambient_rank(words),
                         (Py_ssize_t)stallings_words_count(words));
}

static PyObject *words_text(PyObject *Py_UNUSED(module), PyObject *object)
{
    const stallings_words *words = NULL;
    if (!as_words(object, &words))
        return NULL;
    buffer text = {0};
    stallings_error error;
    return text_result(&text, stallings_words_write(buffer_sink, &text, words, &error), &error);
}

PyMethodDef group_methods[] = {
    {"parse_presentation", parse_presentation, METH_VARARGS},
    {"parse_words", parse_words, METH_VARARGS},
    {"words_shape", words_shape, METH_O},
    {"words_text", words_text, METH_O},
    {0},
};
