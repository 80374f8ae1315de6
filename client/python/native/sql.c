/* Gives schema/extension to a connection of Python's sqlite3, which often cannot load extensions.
 * SQLite runs the extension without the GIL. */
#include "native.h"

#include "schema/extension/call.h"
#include "schema/extension/extension.h"

#include <dlfcn.h>

/* ---- Ctrl-C ---- */

/* What a signal's handler raised. sqlite3 would clear it. Only the main thread sets it. */
static _Thread_local PyObject *raised[3];

static bool is_interrupted(void)
{
    static _Thread_local int64_t next_check;
    if (!signals_are_due(&next_check))
        return false;
    PyGILState_STATE state = PyGILState_Ensure();
    bool has_raised = PyErr_CheckSignals() < 0;
    if (has_raised) {
        for (int i = 0; i < 3; i++)
            Py_CLEAR(raised[i]);
        PyErr_Fetch(&raised[0], &raised[1], &raised[2]);
    }
    PyGILState_Release(state);
    return has_raised;
}

static PyObject *raise_interruption(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    if (!raised[0])
        Py_RETURN_NONE;
    PyErr_Restore(raised[0], raised[1], raised[2]);
    raised[0] = raised[1] = raised[2] = NULL;
    return NULL;
}

static void call_unless_interrupted(sqlite3_context *context, int count, sqlite3_value **values)
{
    if (is_interrupted())
        sqlite3_result_error(context, "interrupted", -1);
    else
        call_function(context, count, values);
}

int sqlite3_create_function(sqlite3 *db, const char *name, int count, int flags, void *user_data,
                            sqlite3_body *body, sqlite3_body *step,
                            void (*final)(sqlite3_context *))
{
    return plain_create_function(db, name, count, flags, user_data,
                                 body == call_function ? call_unless_interrupted : body, step,
                                 final);
}

int sqlite3_exec(sqlite3 *db, const char *sql, int (*row)(void *, int, char **, char **),
                 void *context, char **message)
{
    return is_interrupted() ? SQLITE_INTERRUPT : plain_exec(db, sql, row, context, message);
}

int sqlite3_step(sqlite3_stmt *statement)
{
    return is_interrupted() ? SQLITE_INTERRUPT : plain_step(statement);
}

/* ---- Connections ---- */

static _Thread_local bool is_wanted;

/* SQLite calls it for every connection of the process, and most are not ours. */
static int on_connect(sqlite3 *db, char **message, const sqlite3_api_routines *api)
{
    return is_wanted && api ? sqlite3_stallingssql_init(db, message, api) : SQLITE_OK;
}

/* The name under which load_extension looks in the module's file. */
__attribute__((visibility("default"))) int sqlite3_extension_init(sqlite3 *db, char **message,
                                                                  const sqlite3_api_routines *api);

int sqlite3_extension_init(sqlite3 *db, char **message, const sqlite3_api_routines *api)
{
    return sqlite3_stallingssql_init(db, message, api);
}

static PyObject *want_extension(PyObject *Py_UNUSED(module), PyObject *wanted)
{
    is_wanted = wanted == Py_True;
    Py_RETURN_NONE;
}

/* Asks the SQLite that a loaded file uses, or the program does, to call us for each connection. */
static PyObject *watch_connections(PyObject *Py_UNUSED(module), PyObject *args)
{
    const char *file = NULL;
    if (!PyArg_ParseTuple(args, "y", &file))
        return NULL;
    void *library = dlopen(*file ? file : NULL, RTLD_LAZY | RTLD_NOLOAD);
    int (*add)(void (*)(void)) = library ? dlsym(library, "sqlite3_auto_extension") : NULL;
    if (add)
        add((void (*)(void))on_connect);
    if (library)
        dlclose(library);
    Py_RETURN_NONE;
}

PyMethodDef sql_methods[] = {
    {"watch_connections", watch_connections, METH_VARARGS},
    {"want_extension", want_extension, METH_O},
    {"raise_interruption", raise_interruption, METH_NOARGS},
    {0},
};
