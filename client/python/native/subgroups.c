/* Making subgroups and asking about them. Whatever can outlast a pass over its input goes on
 * without the GIL. */
#include "native.h"

static const char subgroup_name[] = "stallings.Graph";

static void free_subgroup(PyObject *capsule)
{
    stallings_subgroup_free(PyCapsule_GetPointer(capsule, subgroup_name));
}

PyObject *wrap_subgroup(stallings_subgroup *h)
{
    PyObject *capsule = PyCapsule_New(h, subgroup_name, free_subgroup);
    if (!capsule)
        stallings_subgroup_free(h);
    return capsule;
}

int as_subgroup(PyObject *object, void *h)
{
    return (*(stallings_subgroup **)h = PyCapsule_GetPointer(object, subgroup_name)) != NULL;
}

/* A call that makes a subgroup. */
typedef struct {
    long_call call;
    stallings_limits limits;
    stallings_subgroup *made;
    stallings_error error;
} making;

static bool cosets_go_on(void *call, int64_t Py_UNUSED(cosets), int64_t Py_UNUSED(defined))
{
    return long_call_goes_on(call);
}

static void making_begin(making *m, int64_t max_cosets)
{
    *m = (making){.limits = {max_cosets, cosets_go_on, &m->call}};
    long_call_release(&m->call);
}

static PyObject *making_end(making *m, stallings_status status)
{
    long_call_end(&m->call);
    return status ? raise_failure(status, &m->error) : wrap_subgroup(m->made);
}

static PyObject *generate(PyObject *Py_UNUSED(module), PyObject *args)
{
    const stallings_words *generators = NULL;
    const stallings_words *relators = NULL;
    int64_t max_cosets = 0;
    if (!PyArg_ParseTuple(args, "O&O&O&", as_words, &generators, as_words, &relators, as_int64,
                          &max_cosets))
        return NULL;
    making m;
    making_begin(&m, max_cosets);
    stallings_status status = stallings_fold(&m.made, generators, &m.error);
    if (!status && relators) {
        stallings_subgroup *folded = m.made;
        status = stallings_subgroup_enumerate(&m.made, folded, relators, &m.limits, &m.error);
        stallings_subgroup_free(folded);
    }
    return making_end(&m, status);
}

static PyObject *parse_graph(PyObject *Py_UNUSED(module), PyObject *args)
{
    const char *text = NULL;
    Py_ssize_t size = 0;
    const stallings_words *relators = NULL;
    if (!PyArg_ParseTuple(args, "s#O&", &text, &size, as_words, &relators))
        return NULL;
    making m;
    making_begin(&m, 0);
    return making_end(
        &m, relators ? stallings_subgroup_parse_permutations(&m.made, text, (size_t)size, 0,
                                                             relators, &m.error)
                     : stallings_subgroup_parse_graph(&m.made, text, (size_t)size, &m.error));
}

static PyObject *combine(PyObject *args,
                         stallings_status (*make)(stallings_subgroup **, const stallings_subgroup *,
                                                  const stallings_subgroup *, stallings_error *))
{
    const stallings_subgroup *h = NULL;
    const stallings_subgroup *k = NULL;
    if (!PyArg_ParseTuple(args, "O&O&", as_subgroup, &h, as_subgroup, &k))
        return NULL;
    making m;
    making_begin(&m, 0);
    return making_end(&m, make(&m.made, h, k, &m.error));
}

static PyObject *intersect(PyObject *Py_UNUSED(module), PyObject *args)
{
    return combine(args, stallings_subgroup_intersect);
}

static PyObject *join(PyObject *Py_UNUSED(module), PyObject *args)
{
    return combine(args, stallings_subgroup_join);
}

static PyObject *core(PyObject *Py_UNUSED(module), PyObject *args)
{
    const stallings_subgroup *h = NULL;
    int64_t max_cosets = 0;
    if (!PyArg_ParseTuple(args, "O&O&", as_subgroup, &h, as_int64, &max_cosets))
        return NULL;
    making m;
    making_begin(&m, max_cosets);
    return making_end(&m, stallings_subgroup_core(&m.made, h, &m.limits, &m.error));
}

static PyObject *normalizer(PyObject *Py_UNUSED(module), PyObject *object)
{
    const stallings_subgroup *h = NULL;
    if (!as_subgroup(object, &h))
        return NULL;
    making m;
    making_begin(&m, 0);
    return making_end(&m, stallings_subgroup_normalizer(&m.made, h, &m.error));
}

static PyObject *counts(PyObject *Py_UNUSED(module), PyObject *object)
{
    const stallings_subgroup *h = NULL;
    if (!as_subgroup(object, &h))
        return NULL;
    return Py_BuildValue("LLLN", (long long)stallings_subgroup_rank(h),
                         (long long)stallings_subgroup_index(h),
                         (long long)stallings_subgroup_vertices(h),
                         PyBool_FromLong(stallings_subgroup_is_normal(h)));
}

static PyObject *spell(PyObject *object,
                       stallings_status (*writer)(stallings_sink, void *,
                                                  const stallings_subgroup *, stallings_error *))
{
    const stallings_subgroup *h = NULL;
    if (!as_subgroup(object, &h))
        return NULL;
    buffer text = {0};
    stallings_error error;
    return text_result(&text, writer(buffer_sink, &text, h, &error), &error);
}

static PyObject *canonical_text(PyObject *Py_UNUSED(module), PyObject *object)
{
    return spell(object, stallings_subgroup_write_canonical);
}

static PyObject *graph_text(PyObject *Py_UNUSED(module), PyObject *object)
{
    return spell(object, stallings_subgroup_write_graph);
}

static PyObject *member(PyObject *Py_UNUSED(module), PyObject *args)
{
    const stallings_subgroup *h = NULL;
    const stallings_words *word = NULL;
    if (!PyArg_ParseTuple(args, "O&O&", as_subgroup, &h, as_words, &word))
        return NULL;
    bool answer = false;
    stallings_error error;
    stallings_status status = stallings_subgroup_member(&answer, h, word, 0, &error);
    return status ? raise_failure(status, &error) : PyBool_FromLong(answer);
}

static PyObject *contains(PyObject *Py_UNUSED(module), PyObject *args)
{
    const stallings_subgroup *h = NULL;
    const stallings_subgroup *k = NULL;
    if (!PyArg_ParseTuple(args, "O&O&", as_subgroup, &h, as_subgroup, &k))
        return NULL;
    bool answer = false;
    stallings_error error;
    stallings_status status = stallings_subgroup_contains(&answer, &(int64_t){0}, h, k, &error);
    return status ? raise_failure(status, &error) : PyBool_FromLong(answer);
}

static PyObject *conjugate(PyObject *Py_UNUSED(module), PyObject *args)
{
    const stallings_subgroup *h = NULL;
    const stallings_subgroup *k = NULL;
    if (!PyArg_ParseTuple(args, "O&O&", as_subgroup, &h, as_subgroup, &k))
        return NULL;
    bool answer = false;
    stallings_words *conjugator = NULL;
    stallings_error error;
    long_call call = {0};
    long_call_release(&call);
    stallings_status status = stallings_subgroup_conjugate(&answer, &conjugator, h, k, &error);
    long_call_end(&call);
    stallings_words_free(conjugator);
    return status ? raise_failure(status, &error) : PyBool_FromLong(answer);
}

PyMethodDef subgroup_methods[] = {
    {"generate", generate, METH_VARARGS},
    {"parse_graph", parse_graph, METH_VARARGS},
    {"intersect", intersect, METH_VARARGS},
    {"join", join, METH_VARARGS},
    {"core", core, METH_VARARGS},
    {"normalizer", normalizer, METH_O},
    {"counts", counts, METH_O},
    {"canonical_text", canonical_text, METH_O},
    {"graph_text", graph_text, METH_O},
    {"member", member, METH_VARARGS},
    {"contains", contains, METH_VARARGS},
    {"conjugate", conjugate, METH_VARARGS},
    {0},
};
