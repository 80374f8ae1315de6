/* The kernel of a map onto a finite group, from its images or from the quotient's relators. */
#include "native.h"

#include "core/group/kernel/kernel.h"
#include "core/group/quotient/relators.h"

#include <stdatomic.h>

/* That of the last call, which has kept the modules of the targets that it met. */
static kernel_calculator *_Atomic idle_calculator;

static kernel_calculator *take_calculator(void)
{
    kernel_calculator *c = atomic_exchange(&idle_calculator, NULL);
    return c ? c : kernel_open();
}

static void return_calculator(kernel_calculator *c)
{
    kernel_close(atomic_exchange(&idle_calculator, c));
}

/* The arguments are the group's relators, the bytes of a coset_action's table, and the order. */
static bool read_kernel(kernel *k, const stallings_words **relators, PyObject *args)
{
    const char *table = NULL;
    Py_ssize_t size = 0;
    if (!PyArg_ParseTuple(args, "O&y#O&", as_words, relators, &table, &size, as_int64, &k->order))
        return false;
    int rank = (*relators)->ambient_rank;
    size_t degree = (size_t)size / sizeof(int32_t) / (2 * (size_t)rank);
    k->action = (coset_action){rank, (int32_t)degree, (const void *)table};
    return true;
}

static PyObject *kernel_betti(PyObject *Py_UNUSED(module), PyObject *args)
{
    kernel k;
    const stallings_words *relators = NULL;
    if (!read_kernel(&k, &relators, args))
        return NULL;
    const invariant_set set = 1 << INVARIANT_BETTI_NUMBER;
    buffer text = {0};
    stallings_error error;
    long_call call;
    watch *w = long_call_begin(&call);
    kernel_calculator *c = take_calculator();
    stallings_status status = c ? kernel_check_reach(k.order, set, &error) : STALLINGS_NO_MEMORY;
    if (!status)
        status = kernel_append(&text, c, &k, relators, set, w, &error);
    return_calculator(c);
    long_call_end(&call);
    return text_result(&text, status, &error);
}

/* NULL when memory runs out. */
static stallings_subgroup *graph_of_kernel(const coset_action *regular)
{
    uint32_t letters = (uint32_t)action_letters(regular);
    uint32_t arcs = (uint32_t)regular->degree * letters;
    stallings_subgroup *h = graph_new(regular->ambient_rank, regular->degree, arcs);
    if (!h)
        return NULL;
    h->normal = true;
    for (uint32_t v = 0; v <= (uint32_t)regular->degree; v++)
        h->first[v] = v * letters;
    for (uint32_t arc = 0; arc < arcs; arc++) {
        h->target[arc] = regular->to[arc];
        h->label[arc] = (letter)(arc % letters);
    }
    return h;
}

static PyObject *kernel_of_images(PyObject *Py_UNUSED(module), PyObject *args)
{
    kernel k;
    const stallings_words *relators = NULL;
    if (!read_kernel(&k, &relators, args))
        return NULL;
    stallings_error error;
    if (k.order > STALLINGS_DEFAULT_MAX_COSETS ||
        k.order * k.action.ambient_rank > STALLINGS_MAX_LETTERS)
        return raise_failure(error_set(&error, STALLINGS_OUT_OF_REACH,
                                       "the kernel's index, %lld, is too large for a graph",
                                       (long long)k.order),
                             &error);
    long_call call;
    long_call_begin(&call);
    kernel_calculator *c = kernel_open();
    coset_action regular;
    stallings_subgroup *h = NULL;
    stallings_status status =
        c ? kernel_regular_action(&regular, c, &k, &error) : STALLINGS_NO_MEMORY;
    if (!status && !(h = graph_of_kernel(&regular)))
        status = STALLINGS_NO_MEMORY;
    kernel_close(c);
    long_call_end(&call);
    return status ? raise_failure(status, &error) : wrap_subgroup(h);
}

static PyObject *kernel_of_relators(PyObject *Py_UNUSED(module), PyObject *args)
{
    const stallings_words *own = NULL;
    const char *text = NULL;
    int64_t order = 0;
    if (!PyArg_ParseTuple(args, "O&sO&", as_words, &own, &text, as_int64, &order))
        return NULL;
    stallings_subgroup *h = NULL;
    stallings_error error;
    long_call call;
    stallings_status status =
        quotient_relators_kernel(&h, text, own, order, long_call_begin(&call), &error);
    long_call_end(&call);
    return status ? raise_failure(status, &error) : wrap_subgroup(h);
}

static PyObject *relators_of_kernel(PyObject *Py_UNUSED(module), PyObject *args)
{
    const stallings_words *own = NULL;
    const stallings_subgroup *h = NULL;
    if (!PyArg_ParseTuple(args, "O&O&", as_words, &own, as_subgroup, &h))
        return NULL;
    coset_action regular = action_of(h);
    buffer text = {0};
    stallings_error error;
    long_call call;
    stallings_status status =
        quotient_relators_find(&text, &regular, own, long_call_begin(&call), &error);
    long_call_end(&call);
    return text_result(&text, status, &error);
}

PyMethodDef kernel_methods[] = {
    {"kernel_betti", kernel_betti, METH_VARARGS},
    {"kernel_of_images", kernel_of_images, METH_VARARGS},
    {"kernel_of_relators", kernel_of_relators, METH_VARARGS},
    {"relators_of_kernel", relators_of_kernel, METH_VARARGS},
    {0},
};
