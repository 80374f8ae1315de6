/* The SQL functions of schema/extension as Python callables: see sqlite3ext.h. */
#include "native.h"

#include "schema/extension/call.h"

enum { LONGEST_TEXT = 1000000000 }; /* SQLite's default */

static const char function_name[] = "stallings.SqlFunction";

int sqlite3_stallingssql_init(sqlite3 *db, char **message, const sqlite3_api_routines *api);

struct sqlite3 {
    PyObject *functions; /* a list of (name, count, callable) */
};

struct sqlite3_value {
    int type;
    PyObject *text; /* str or bytes */
    const char *data;
    Py_ssize_t size;
};

/* What an argument was read as, which serves for as long as later calls give the same text. */
typedef struct {
    sqlite3_value value;
    void *data;
    void (*destroy)(void *);
} kept_argument;

/* One function, and its call in progress. Nothing in a call lets go of the GIL. */
struct sqlite3_context {
    sqlite3_body *body;
    void *user_data;
    int count;
    sqlite3_value values[MAX_ARGUMENTS];
    kept_argument kept[MAX_ARGUMENTS];
    PyObject *result;
};

/* ---- Arguments ---- */

static bool read_value(sqlite3_value *v, PyObject *object)
{
    *v = (sqlite3_value){object == Py_None       ? SQLITE_NULL
                         : PyBytes_Check(object) ? SQLITE_BLOB
                         : PyLong_Check(object)  ? SQLITE_INTEGER
                         : PyFloat_Check(object) ? SQLITE_FLOAT
                                                 : SQLITE_TEXT};
    if (v->type != SQLITE_BLOB)
        return (v->text = PyObject_Str(object)) &&
               (v->data = PyUnicode_AsUTF8AndSize(v->text, &v->size));
    Py_INCREF(object);
    *v = (sqlite3_value){SQLITE_BLOB, object, PyBytes_AS_STRING(object), PyBytes_GET_SIZE(object)};
    return true;
}

int sqlite3_value_type(sqlite3_value *value)
{
    return value->type;
}

int sqlite3_value_numeric_type(sqlite3_value *value)
{
    if (value->type != SQLITE_TEXT || strpbrk(value->data, "xXnN")) /* hexadecimal, inf or nan */
        return value->type;
    char *end = NULL;
    (void)strtod(value->data, &end);
    bool is_number = end > value->data && end + strspn(end, " \t\n\r") == value->data + value->size;
    return is_number ? SQLITE_FLOAT : SQLITE_TEXT;
}

double sqlite3_value_double(sqlite3_value *value)
{
    return strtod(value->data, NULL);
}

const void *sqlite3_value_blob(sqlite3_value *value)
{
    return value->data;
}

const unsigned char *sqlite3_value_text(sqlite3_value *value)
{
    return (const unsigned char *)value->data;
}

int sqlite3_value_bytes(sqlite3_value *value)
{
    return (int)value->size;
}

static void forget(kept_argument *kept)
{
    if (kept->data)
        kept->destroy(kept->data);
    Py_XDECREF(kept->value.text);
    *kept = (kept_argument){0};
}

void *sqlite3_get_auxdata(sqlite3_context *context, int i)
{
    const sqlite3_value *now = &context->values[i];
    const kept_argument *kept = &context->kept[i];
    bool is_same = kept->data && kept->value.size == now->size &&
                   memcmp(kept->value.data, now->data, (size_t)now->size) == 0;
    return is_same ? kept->data : NULL;
}

void sqlite3_set_auxdata(sqlite3_context *context, int i, void *data, void (*destroy)(void *))
{
    forget(&context->kept[i]);
    Py_INCREF(context->values[i].text);
    context->kept[i] = (kept_argument){context->values[i], data, destroy};
}

/* ---- Results ---- */

void sqlite3_result_int64(sqlite3_context *context, int64_t n)
{
    Py_XSETREF(context->result, PyLong_FromLongLong(n));
}

void sqlite3_result_text64(sqlite3_context *context, const char *text, size_t size,
                           void *Py_UNUSED(destroy), int Py_UNUSED(encoding))
{
    Py_XSETREF(context->result, PyUnicode_FromStringAndSize(text, (Py_ssize_t)size));
}

void sqlite3_result_error(sqlite3_context *context, const char *message, int Py_UNUSED(size))
{
    Py_XSETREF(context->result, PyErr_Format(PyExc_ValueError, "%s", message));
}

void sqlite3_result_error_nomem(sqlite3_context *context)
{
    Py_XSETREF(context->result, PyErr_NoMemory());
}

void sqlite3_result_error_toobig(sqlite3_context *context)
{
    Py_XSETREF(context->result, PyErr_Format(PyExc_OverflowError, "string or blob too big"));
}

/* ---- Functions ---- */

void *sqlite3_user_data(sqlite3_context *context)
{
    return context->user_data;
}

sqlite3 *sqlite3_context_db_handle(sqlite3_context *Py_UNUSED(context))
{
    return NULL;
}

int sqlite3_limit(sqlite3 *Py_UNUSED(db), int Py_UNUSED(which), int Py_UNUSED(new_limit))
{
    return LONGEST_TEXT;
}

static PyObject *call_from_python(PyObject *capsule, PyObject *args)
{
    sqlite3_context *context = PyCapsule_GetPointer(capsule, function_name);
    int count = context->count;
    if (PyTuple_GET_SIZE(args) != count)
        return PyErr_Format(PyExc_TypeError, "this SQL function takes %d arguments", count);
    sqlite3_value *values[MAX_ARGUMENTS] = {0};
    bool ok = true;
    for (int i = 0; ok && i < count; i++)
        ok = read_value(values[i] = &context->values[i], PyTuple_GET_ITEM(args, i));
    Py_XINCREF(context->result = ok ? Py_None : NULL);
    if (ok)
        context->body(context, count, values);
    for (int i = 0; i < count; i++)
        Py_CLEAR(context->values[i].text);
    return context->result;
}

static void free_function(PyObject *capsule)
{
    sqlite3_context *context = PyCapsule_GetPointer(capsule, function_name);
    for (int i = 0; i < MAX_ARGUMENTS; i++)
        forget(&context->kept[i]);
    free(context);
}

int sqlite3_create_function(sqlite3 *db, const char *name, int count, int Py_UNUSED(flags),
                            void *user_data, sqlite3_body *body, void *Py_UNUSED(step),
                            void *Py_UNUSED(final))
{
    static PyMethodDef method = {"sql_function", call_from_python, METH_VARARGS};
    sqlite3_context *context = malloc(sizeof *context);
    if (!context) {
        PyErr_NoMemory();
        return SQLITE_ERROR;
    }
    PyObject *capsule = PyCapsule_New(context, function_name, free_function);
    if (!capsule) {
        free(context);
        return SQLITE_ERROR;
    }
    *context = (sqlite3_context){body, user_data, count};
    PyObject *entry = Py_BuildValue("siN", name, count, PyCFunction_New(&method, capsule));
    bool is_listed = entry && PyList_Append(db->functions, entry) == 0;
    Py_DECREF(capsule);
    Py_XDECREF(entry);
    return is_listed ? SQLITE_OK : SQLITE_ERROR;
}

static PyObject *sql_functions(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    sqlite3 db = {PyList_New(0)};
    if (db.functions && sqlite3_stallingssql_init(&db, NULL, NULL) != SQLITE_OK)
        Py_CLEAR(db.functions);
    return db.functions;
}

PyMethodDef sql_methods[] = {
    {"sql_functions", sql_functions, METH_NOARGS},
    {0},
};
