/* The module, its exceptions, and how long calls give up the GIL. */
#include "native.h"

#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* Taking the GIL from a busy thread costs a switch interval, which is 5 ms by default. */
enum { MILLISECONDS_BETWEEN_CHECKS = 50 };

static PyObject *out_of_reach;

PyObject *raise_failure(stallings_status status, const stallings_error *error)
{
    if (status == STALLINGS_STOPPED)
        return NULL;
    if (status == STALLINGS_NO_MEMORY || status == STALLINGS_IO) /* our sinks are buffers */
        return PyErr_NoMemory();
    PyObject *type = status == STALLINGS_OUT_OF_REACH ? out_of_reach : PyExc_ValueError;
    const char *hint = strstr(error->message, "--rank") || strstr(error->message, "--alphabet")
                           ? " (in Python, these options are rank= and alphabet=)"
                           : "";
    long long line = error->line;
    long long column = error->column;
    if (line > 1)
        return PyErr_Format(type, "line %lld, column %lld: %s%s", line, column, error->message,
                            hint);
    if (column)
        return PyErr_Format(type, "column %lld: %s%s", column, error->message, hint);
    return PyErr_Format(type, "%s%s", error->message, hint);
}

PyObject *text_result(buffer *text, stallings_status status, const stallings_error *error)
{
    if (!status && text->failed)
        status = STALLINGS_NO_MEMORY;
    PyObject *result = status
                           ? raise_failure(status, error)
                           : PyUnicode_FromStringAndSize(buffer_text(text), (Py_ssize_t)text->size);
    buffer_clear(text);
    return result;
}

int as_int64(PyObject *object, void *n)
{
    Py_ssize_t nearest = PyNumber_AsSsize_t(object, NULL);
    *(int64_t *)n = nearest;
    return nearest != -1 || !PyErr_Occurred();
}

int as_int(PyObject *object, void *n)
{
    int64_t wide = 0;
    int ok = as_int64(object, &wide);
    *(int *)n = wide > INT_MAX ? INT_MAX : wide < -INT_MAX ? -INT_MAX : (int)wide;
    return ok;
}

void long_call_release(long_call *call)
{
    if (!call->released)
        call->released = PyEval_SaveThread();
}

void long_call_end(long_call *call)
{
    if (call->released)
        PyEval_RestoreThread(call->released);
    call->released = NULL;
}

/* No other thread runs handlers. Nor may another ask for the GIL while it has helpers: at exit
 * Python ends such a thread on the spot, and they would go on using its stack. */
bool signals_are_due(int64_t *next_check)
{
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &clock);
    int64_t now = (int64_t)clock.tv_sec * 1000 + clock.tv_nsec / 1000000;
    if (now < *next_check)
        return false;
    bool is_first = !*next_check;
    *next_check = now + MILLISECONDS_BETWEEN_CHECKS;
    return !is_first && syscall(SYS_gettid) == getpid();
}

bool long_call_goes_on(void *call)
{
    long_call *c = call;
    if (!c->has_raised && signals_are_due(&c->next_check)) {
        long_call_end(c);
        c->has_raised = PyErr_CheckSignals() < 0;
    }
    long_call_release(c);
    return !c->has_raised;
}

static bool watched_call_goes_on(watch *w, const char *Py_UNUSED(stage), double Py_UNUSED(share))
{
    return long_call_goes_on(w);
}

watch *long_call_begin(long_call *call)
{
    *call = (long_call){{watched_call_goes_on}};
    long_call_release(call);
    return &call->watch;
}

static bool fill_module(PyObject *module)
{
    PyMethodDef *const methods[] = {group_methods,     subgroup_methods, invariant_methods,
                                    inside_methods,    kernel_methods,   search_methods,
                                    low_index_methods, sql_methods,      NULL};
    for (int i = 0; methods[i]; i++)
        if (PyModule_AddFunctions(module, methods[i]) < 0)
            return false;
#ifdef Py_GIL_DISABLED
    if (PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED) < 0)
        return false;
#endif
    if (!low_index_init())
        return false;
    out_of_reach = PyErr_NewExceptionWithDoc(
        "stallings.OutOfReach",
        "An index is over the limit on cosets. It may or may not be finite.", PyExc_ValueError,
        NULL);
    return out_of_reach && PyObject_SetAttrString(module, "OutOfReach", out_of_reach) == 0 &&
           PyModule_AddStringConstant(module, "version", STALLINGS_VERSION) == 0;
}

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void)
{
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "stallings._native", .m_size = -1};
    PyObject *module = PyModule_Create(&definition);
    if (module && !fill_module(module))
        Py_CLEAR(module);
    return module;
}
