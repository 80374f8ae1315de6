/* stallings._native: the library's calls for the Python package. Its objects go to Python as
 * capsules, and _native.pyi gives the types. Unless it says otherwise, a function needs the GIL,
 * and returns NULL or false with an exception set. */
#ifndef CLIENT_PYTHON_NATIVE_NATIVE_H
#define CLIENT_PYTHON_NATIVE_NATIVE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "core/base/buffer.h"
#include "core/base/watch.h"

/* The wheel's one module serves every Python from 3.9 on, through the stable ABI. */
#ifdef Py_LIMITED_API
#define PyList_SET_ITEM PyList_SetItem
const char *PyUnicode_AsUTF8AndSize(PyObject *text, Py_ssize_t *size); /* listed from 3.10 */
#endif

extern PyMethodDef group_methods[], subgroup_methods[], invariant_methods[], inside_methods[],
    kernel_methods[], search_methods[], low_index_methods[], sql_methods[];

/* Once, before any call of low_index_methods. */
bool low_index_init(void);

/* Raises the exception for a failure, and returns NULL. A stop has raised its own already. */
PyObject *raise_failure(stallings_status status, const stallings_error *error);

/* What was written, or the failure. Clears the buffer. */
PyObject *text_result(buffer *text, stallings_status status, const stallings_error *error);

/* Takes h over, even if it fails. */
PyObject *wrap_subgroup(stallings_subgroup *h);

/* Converters for PyArg_ParseTuple's "O&". What they give is borrowed. */
int as_int64(PyObject *object, void *n);     /* an int64_t, the nearest that there is */
int as_int(PyObject *object, void *n);       /* an int, the nearest that there is */
int as_words(PyObject *object, void *words); /* a stallings_words *, NULL for None */
int as_subgroup(PyObject *object, void *h);
int as_spec(PyObject *options, void *spec); /* a census_spec, from a dict by column */

/* Whether this thread should run the handlers of signals now. *next_check starts as 0. */
bool signals_are_due(int64_t *next_check);

/* Work that goes on without the GIL, and that a signal's handler can stop. {0} holds the GIL. */
typedef struct {
    watch watch;
    PyThreadState *released;
    int64_t next_check;
    bool has_raised;
} long_call;

/* Lets go of the GIL, and gives long_call_goes_on as a watch. */
watch *long_call_begin(long_call *call);

/* These three may be called with the GIL or without. */
void long_call_release(long_call *call);
void long_call_end(long_call *call);

/* The `progress` of a long_call. It lets go of the GIL, and in the main thread now and then runs
 * the handlers. False if one raised an exception. */
bool long_call_goes_on(void *call);

#endif
