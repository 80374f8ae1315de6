/* The invariants of a subgroup of finite index. All go on without the GIL, and stop at Ctrl-C. */
#include "native.h"

#include "core/group/invariants/cycles.h"
#include "core/group/invariants/homology.h"
#include "core/group/invariants/invariants.h"

static PyObject *invariant_text(PyObject *Py_UNUSED(module), PyObject *args)
{
    const stallings_subgroup *h = NULL;
    const stallings_words *relators = NULL;
    const char *name = NULL;
    if (!PyArg_ParseTuple(args, "O&O&s", as_subgroup, &h, as_words, &relators, &name))
        return NULL;
    buffer text = {0};
    stallings_error error;
    invariant_set set = 0;
    long_call call;
    watch *w = long_call_begin(&call);
    stallings_status status = invariants_parse(&set, name, &error);
    if (!status)
        status = invariants_watched(&text, h, relators, set, w, &error);
    long_call_end(&call);
    return text_result(&text, status, &error);
}

/* The homology, or unless the modulus is None its dimension. */
static PyObject *homology_text(PyObject *Py_UNUSED(module), PyObject *args)
{
    const stallings_subgroup *h = NULL;
    const stallings_words *relators = NULL;
    const stallings_words *filled = NULL;
    PyObject *given = NULL;
    int64_t modulus = 0;
    if (!PyArg_ParseTuple(args, "O&O&O&O", as_subgroup, &h, as_words, &relators, as_words, &filled,
                          &given) ||
        (given != Py_None && !as_int64(given, &modulus)))
        return NULL;
    buffer text = {0};
    stallings_error error;
    homology_problem p;
    int64_t dimension = 0;
    long_call call;
    stallings_status status =
        homology_pose(&p, h, relators, filled, long_call_begin(&call), &error);
    if (!status && given == Py_None)
        status = homology_append(&text, NULL, &p, &error);
    else if (!status && !(status = homology_dimension(&dimension, NULL, &p, modulus, &error)))
        buffer_printf(&text, "%lld", (long long)dimension);
    long_call_end(&call);
    return text_result(&text, status, &error);
}

static PyObject *orbits_text(PyObject *Py_UNUSED(module), PyObject *args)
{
    const stallings_subgroup *h = NULL;
    const stallings_words *words = NULL;
    if (!PyArg_ParseTuple(args, "O&O&", as_subgroup, &h, as_words, &words))
        return NULL;
    buffer text = {0};
    stallings_error error;
    long_call call;
    stallings_status status = cycles_append_orbits(&text, h, words, long_call_begin(&call), &error);
    long_call_end(&call);
    return text_result(&text, status, &error);
}

PyMethodDef invariant_methods[] = {
    {"invariant_text", invariant_text, METH_VARARGS},
    {"homology_text", homology_text, METH_VARARGS},
    {"orbits_text", orbits_text, METH_VARARGS},
    {0},
};
