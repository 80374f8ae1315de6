/* A search that gives one subgroup at each call. It keeps the GIL while it has some at hand. */
#include "native.h"

#include <stdatomic.h>

static const char search_name[] = "stallings.Search";

typedef struct {
    stallings_search *search;
    long_call call;
    atomic_bool is_running;
} lazy_search;

static void lazy_search_free(lazy_search *s)
{
    stallings_search_free(s->search);
    free(s);
}

static void free_capsule(PyObject *capsule)
{
    lazy_search_free(PyCapsule_GetPointer(capsule, search_name));
}

static PyObject *search_start(PyObject *Py_UNUSED(module), PyObject *args)
{
    const stallings_words *relators = NULL;
    stallings_query q = {.progress = long_call_goes_on};
    int up_to_conjugacy = 0;
    int normal = 0;
    if (!PyArg_ParseTuple(args, "O&O&O&ppO&O&zO&", as_words, &relators, as_int64, &q.min_index,
                          as_int64, &q.max_index, &up_to_conjugacy, &normal, as_words,
                          &q.containing, as_words, &q.excluding, &q.passport, as_int, &q.threads))
        return NULL;
    lazy_search *s = calloc(1, sizeof *s);
    if (!s)
        return PyErr_NoMemory();
    q.up_to_conjugacy = up_to_conjugacy;
    q.normal = normal;
    q.context = &s->call;
    stallings_error error;
    stallings_status status = stallings_search_new(&s->search, &error);
    if (!status)
        status = stallings_search_start(s->search, relators, &q, &error);
    PyObject *capsule =
        status ? raise_failure(status, &error) : PyCapsule_New(s, search_name, free_capsule);
    if (!capsule)
        lazy_search_free(s);
    return capsule;
}

static PyObject *search_next(PyObject *Py_UNUSED(module), PyObject *capsule)
{
    lazy_search *s = PyCapsule_GetPointer(capsule, search_name);
    /* list() and its like run no handlers between items. */
    if (!s || PyErr_CheckSignals() < 0)
        return NULL;
    if (atomic_exchange(&s->is_running, true))
        return PyErr_Format(PyExc_ValueError, "this search is already running");
    stallings_subgroup *h = NULL;
    stallings_error error;
    s->call.has_raised = false;
    stallings_status status = stallings_search_next(&h, s->search, &error);
    long_call_end(&s->call);
    s->is_running = false;
    if (status)
        return raise_failure(status, &error);
    if (!h)
        Py_RETURN_NONE;
    return wrap_subgroup(h);
}

PyMethodDef search_methods[] = {
    {"search_start", search_start, METH_VARARGS},
    {"search_next", search_next, METH_O},
    {0},
};
