/* permutation_reps, whole, since a small call takes less time than a line of Python. low_index
 * gives the least table of each conjugacy class, as the library does, in increasing order. */
#include "low_index_words.h"

#include <sched.h>
#include <stdatomic.h>

enum { MAX_DEGREE = 255, TABLES_BETWEEN_CHECKS = 1 << 14 };

/* A table is held as its degree and then its entries, a byte each. */
typedef const uint8_t *packed_table;

typedef struct {
    size_t letters, count;
    buffer packed, scratch;
    packed_table *order;
} table_list;

/* The search of the last call, which has kept what groups have in common. */
static stallings_search *_Atomic idle_search;

static PyObject *points[MAX_DEGREE + 1];

bool low_index_init(void)
{
    for (int n = 0; n <= MAX_DEGREE; n++)
        if (!(points[n] = PyLong_FromLong(n)))
            return false;
    return true;
}

static bool pack(table_list *list, const stallings_subgroup *h)
{
    size_t degree = (size_t)stallings_subgroup_vertices(h);
    size_t size = degree * list->letters;
    int32_t *entries = (void *)buffer_reserve(&list->scratch, size * sizeof *entries);
    uint8_t *out = (uint8_t *)buffer_reserve(&list->packed, 1 + size);
    if (!entries || !out)
        return false;
    stallings_subgroup_table(entries, h);
    *out++ = (uint8_t)degree;
    for (size_t i = 0; i < size; i++)
        out[i] = (uint8_t)entries[i];
    list->packed.size += 1 + size;
    list->count++;
    return true;
}

/* A table is connected, so none is the start of another. */
static bool precedes(packed_table s, packed_table t, size_t letters)
{
    return memcmp(s + 1, t + 1, (*s < *t ? *s : *t) * letters) < 0;
}

/* A merge sort, as the tables often come in long runs. `spare` has room for half of them. */
static void sort(packed_table *tables, packed_table *spare, size_t count, size_t letters)
{
    if (count < 2)
        return;
    size_t half = count / 2;
    sort(tables, spare, half, letters);
    sort(tables + half, spare, count - half, letters);
    if (precedes(tables[half - 1], tables[half], letters))
        return;
    memcpy(spare, tables, half * sizeof *spare);
    for (size_t i = 0, j = half; i < half;) {
        packed_table *out = &tables[i + j - half];
        *out = j < count && precedes(tables[j], spare[i], letters) ? tables[j++] : spare[i++];
    }
}

static stallings_status collect(table_list *list, stallings_search *search, stallings_error *error)
{
    stallings_status status;
    stallings_subgroup *h = NULL;
    while (!(status = stallings_search_next(&h, search, error)) && h) {
        bool is_packed = pack(list, h);
        stallings_subgroup_free(h);
        if (!is_packed)
            return STALLINGS_NO_MEMORY;
    }
    if (status)
        return status;
    if (!(list->order = malloc((list->count + list->count / 2 + 1) * sizeof *list->order)))
        return STALLINGS_NO_MEMORY;
    packed_table t = (packed_table)list->packed.data;
    for (size_t i = 0; i < list->count; i++, t += 1 + *t * list->letters)
        list->order[i] = t;
    sort(list->order, list->order + list->count, list->count, list->letters);
    return STALLINGS_OK;
}

static PyObject *point(uint8_t n)
{
    Py_INCREF(points[n]);
    return points[n];
}

static PyObject *permutations_of(packed_table t, size_t letters)
{
    PyObject *permutations = PyList_New((Py_ssize_t)letters / 2);
    for (size_t x = 0; permutations && x < letters; x += 2) {
        PyObject *images = PyList_New(*t);
        if (!images) {
            Py_DECREF(permutations);
            return NULL;
        }
        for (size_t v = 0; v < *t; v++)
            PyList_SET_ITEM(images, (Py_ssize_t)v, point(t[1 + v * letters + x]));
        PyList_SET_ITEM(permutations, (Py_ssize_t)x / 2, images);
    }
    return permutations;
}

/* Python has these from 3.10 on. */
int PyGC_Enable(void) __attribute__((weak));  // NOLINT(readability-redundant-declaration)
int PyGC_Disable(void) __attribute__((weak)); // NOLINT(readability-redundant-declaration)

/* Before Python 3.12 the collector of cycles would go over the new lists again and again, for most
 * of the time that they take. Returns whether it was on. */
static bool set_collector(bool on)
{
#ifndef Py_GIL_DISABLED
    if (PyGC_Enable)
        return on ? PyGC_Enable() : PyGC_Disable();
#endif
    return on;
}

static PyObject *lists_of(const table_list *list)
{
    PyObject *lists = PyList_New(0);
    for (size_t i = 0; lists && i < list->count;) {
        bool was_collecting = set_collector(false);
        do {
            PyObject *item = permutations_of(list->order[i++], list->letters);
            if (!item || PyList_Append(lists, item) < 0)
                Py_CLEAR(lists);
            Py_XDECREF(item);
        } while (lists && i < list->count && i % TABLES_BETWEEN_CHECKS);
        set_collector(was_collecting);
        if (lists && PyErr_CheckSignals() < 0)
            Py_CLEAR(lists);
    }
    return lists;
}

/* Asking takes as long as a small search, so it is done once. */
static int processors(void)
{
    static atomic_int count;
    cpu_set_t allowed;
    if (!count)
        count = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
    return count;
}

static PyObject *find_classes(const stallings_words *relators, int64_t max_degree, int threads)
{
    long_call call = {0};
    stallings_query query = {.max_index = max_degree,
                             .up_to_conjugacy = true,
                             .threads = threads ? threads : processors(),
                             .progress = long_call_goes_on,
                             .context = &call};
    table_list list = {2 * (size_t)stallings_words_ambient_rank(relators)};
    stallings_error error;
    stallings_search *search = atomic_exchange(&idle_search, NULL);
    stallings_status status = search ? STALLINGS_OK : stallings_search_new(&search, &error);
    if (!status)
        status = stallings_search_start(search, relators, &query, &error);
    if (!status)
        status = collect(&list, search, &error);
    long_call_end(&call);
    stallings_search_free(status ? search : atomic_exchange(&idle_search, search));
    PyObject *result = status ? raise_failure(status, &error) : lists_of(&list);
    buffer_clear(&list.packed);
    buffer_clear(&list.scratch);
    free(list.order);
    return result;
}

/* Any group has one action of degree 1, and none of degree 0. */
static PyObject *trivial_action(int rank, int64_t max_degree)
{
    static const uint8_t one_point[1 + 2 * STALLINGS_MAX_RANK] = {1};
    packed_table table = one_point;
    return lists_of(&(table_list){2 * (size_t)rank, (size_t)max_degree, .order = &table});
}

static PyObject *permutation_reps(PyObject *Py_UNUSED(module), PyObject *args, PyObject *keywords)
{
    static char *names[] = {
        "rank", "short_relators", "long_relators", "max_degree", "strategy", "num_threads", NULL};
    int rank = 0;
    int threads = 0;
    int64_t max_degree = 0;
    PyObject *lists[2];
    PyObject *strategy = NULL;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "O&OOO&|UO&:permutation_reps", names, as_int,
                                     &rank, &lists[0], &lists[1], as_int64, &max_degree, &strategy,
                                     as_int, &threads))
        return NULL;
    if (max_degree < 0 || max_degree > MAX_DEGREE)
        return PyErr_Format(PyExc_ValueError, "max_degree must be from 0 to the limit of %d",
                            MAX_DEGREE);
    /* The library has no group without generators. Its one action is by no permutations. */
    if (rank == 0 && PyObject_Not(lists[0]) == 1 && PyObject_Not(lists[1]) == 1)
        return Py_BuildValue("[[]]");
    stallings_words *relators = NULL;
    stallings_error error;
    stallings_status status = stallings_words_new(&relators, rank, &error);
    if (status)
        return raise_failure(status, &error);
    PyObject *result = NULL;
    if (low_index_words_add(relators, lists[0], names[1]) &&
        low_index_words_add(relators, lists[1], names[2]))
        result = max_degree > 1 ? find_classes(relators, max_degree, threads)
                                : trivial_action(rank, max_degree);
    stallings_words_free(relators);
    return result;
}

PyMethodDef low_index_methods[] = {
    {"permutation_reps", (PyCFunction)(void (*)(void))permutation_reps,
     METH_VARARGS | METH_KEYWORDS,
     "permutation_reps(rank, short_relators, long_relators, max_degree, strategy='spin_short', "
     "num_threads=0)\n--\n\n"
     "One transitive action for each conjugacy class of subgroups of index up to max_degree.\n\n"
     "An action is a list of images from 0 for each generator. The arguments, the lists and their\n"
     "order are those of low_index.permutation_reps. A relator is a word such as 'abAB', or a\n"
     "list such as [1, 2, -1, -2]. Which list it is in makes no difference, and nor does the\n"
     "strategy. A num_threads of 0 is one for each processor."},
    {0},
};
