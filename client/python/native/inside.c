/* Subgroups of a subgroup. The conditions are on the action of the whole group. */
#include "native.h"

#include "core/search/inside/inside.h"
#include "core/search/problem/conditions.h"

static const char inside_name[] = "stallings.Inside";

typedef struct {
    inside inside;
    index_problem conditions;
    PyObject *arguments; /* which hold the subgroup */
} lifter;

static void lifter_free(lifter *l)
{
    inside_clear(&l->inside);
    index_problem_clear(&l->conditions);
    Py_DECREF(l->arguments);
    free(l);
}

static void free_capsule(PyObject *capsule)
{
    lifter_free(PyCapsule_GetPointer(capsule, inside_name));
}

/* Gives the capsule, and the subgroup's rank and relators. */
static PyObject *open_inside(PyObject *Py_UNUSED(module), PyObject *args)
{
    const stallings_subgroup *h = NULL;
    const stallings_words *relators = NULL;
    census_spec spec = {.kind = CENSUS_INDEX};
    if (!PyArg_ParseTuple(args, "O&O&O&", as_subgroup, &h, as_words, &relators, as_spec, &spec))
        return NULL;
    lifter *l = calloc(1, sizeof *l);
    if (!l)
        return PyErr_NoMemory();
    Py_INCREF(l->arguments = args);
    buffer text = {0};
    stallings_error error;
    long_call call;
    long_call_begin(&call);
    stallings_status status = spec.max_index
                                  ? index_problem_read(&l->conditions, &spec, NULL, NULL, &error)
                                  : STALLINGS_OK;
    if (!status && !(status = inside_open(&l->inside, h, relators, &error)))
        words_spell(&text, l->inside.relators);
    long_call_end(&call);
    PyObject *spelled = text_result(&text, status, &error);
    PyObject *capsule = spelled ? PyCapsule_New(l, inside_name, free_capsule) : NULL;
    if (capsule)
        return Py_BuildValue("NiN", capsule, l->inside.relators->ambient_rank, spelled);
    Py_XDECREF(spelled);
    lifter_free(l);
    return NULL;
}

/* None if it fails the conditions. */
static PyObject *lift(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *capsule = NULL;
    const stallings_subgroup *k = NULL;
    const lifter *l = NULL;
    if (!PyArg_ParseTuple(args, "OO&", &capsule, as_subgroup, &k) ||
        !(l = PyCapsule_GetPointer(capsule, inside_name)))
        return NULL;
    const index_problem *p = &l->conditions;
    stallings_subgroup *whole = NULL;
    stallings_error error;
    bool holds = true;
    stallings_status status = inside_lift(&whole, &l->inside, k, &error);
    if (!status && p->relators) {
        coset_action a = action_of(whole);
        holds = a.degree >= p->min_index && a.degree <= p->max_index;
        if (holds)
            status = conditions_hold_in_class(&holds, p, &a, &error);
    }
    if (!status && holds)
        return wrap_subgroup(whole);
    stallings_subgroup_free(whole);
    return status ? raise_failure(status, &error) : Py_BuildValue("");
}

PyMethodDef inside_methods[] = {
    {"open_inside", open_inside, METH_VARARGS},
    {"lift", lift, METH_VARARGS},
    {0},
};
