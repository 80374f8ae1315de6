/* A search that gives one result at each call. It keeps the GIL while it has some at hand. */
#include "native.h"

#include "core/search/iterator/iterator.h"

#include <stdatomic.h>

static const char search_name[] = "stallings.Search";

typedef struct {
    stallings_search *search;
    PyObject *options; /* which holds the texts of the spec */
    bool is_of_quotients;
    long_call call;
    atomic_bool is_running;
} lazy_search;

static void lazy_search_free(lazy_search *s)
{
    stallings_search_free(s->search);
    Py_XDECREF(s->options);
    free(s);
}

static void free_capsule(PyObject *capsule)
{
    lazy_search_free(PyCapsule_GetPointer(capsule, search_name));
}

/* Each reads an option that may be absent or None. */
static bool read_number(int64_t *field, PyObject *options, const char *name)
{
    PyObject *value = PyDict_GetItemString(options, name);
    return !value || value == Py_None || as_int64(value, field);
}

static bool read_text(char **field, PyObject *options, const char *name)
{
    PyObject *value = PyDict_GetItemString(options, name);
    return !value || PyArg_Parse(value, "z", field);
}

#define READ_FLAG read_number
#define READ_INTEGER read_number
#define READ_SIGNED read_number
#define READ_SHARD read_number
#define READ_TEXT read_text

int as_spec(PyObject *options, void *spec)
{
    census_spec *s = spec;
    if (!PyDict_Check(options))
        return PyErr_BadArgument();
#define READ_OPTION(type, column, ...) READ_##type(&s->column, options, #column) &&
    return JOB_OPTIONS(READ_OPTION) true;
#undef READ_OPTION
}

static PyObject *search_start(PyObject *Py_UNUSED(module), PyObject *args)
{
    census_spec spec = {0};
    stallings_query q = {.progress = long_call_goes_on};
    int is_of_quotients = 0;
    if (!PyArg_ParseTuple(args, "pO&O&", &is_of_quotients, as_spec, &spec, as_int, &q.threads))
        return NULL;
    lazy_search *s = calloc(1, sizeof *s);
    if (!s)
        return PyErr_NoMemory();
    s->options = PyTuple_GetItem(args, 1);
    Py_INCREF(s->options);
    s->is_of_quotients = is_of_quotients;
    spec.kind = is_of_quotients ? CENSUS_QUOTIENTS : CENSUS_INDEX;
    q.context = &s->call;
    buffer notes = {0};
    stallings_error error;
    stallings_status status = stallings_search_new(&s->search, &error);
    if (!status)
        status = iterator_start(s->search, &spec, &q, &notes, &error);
    PyObject *capsule =
        status ? raise_failure(status, &error) : PyCapsule_New(s, search_name, free_capsule);
    if (!capsule)
        lazy_search_free(s);
    PyObject *result = capsule ? Py_BuildValue("Ns", capsule, buffer_text(&notes)) : NULL;
    buffer_clear(&notes);
    return result;
}

static PyObject *wrap_quotient(const row *r)
{
    return Py_BuildValue("Is#s#s#", r->vertices, r->invariants.data, (Py_ssize_t)r->invariants.size,
                         r->graph.data, (Py_ssize_t)r->graph.size, r->canonical.data,
                         (Py_ssize_t)r->canonical.size);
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
    row r = {0};
    stallings_error error;
    s->call.has_raised = false;
    stallings_status status = s->is_of_quotients ? iterator_next_quotient(&r, s->search, &error)
                                                 : stallings_search_next(&h, s->search, &error);
    long_call_end(&s->call);
    PyObject *result = status       ? raise_failure(status, &error)
                       : h          ? wrap_subgroup(h)
                       : r.vertices ? wrap_quotient(&r)
                                    : Py_BuildValue("");
    s->is_running = false;
    return result;
}

PyMethodDef search_methods[] = {
    {"search_start", search_start, METH_VARARGS},
    {"search_next", search_next, METH_O},
    {0},
};
