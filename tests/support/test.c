#include "tests/support/test.h"

#include "core/base/buffer.h"
#include "schema/program/clock.h"
#include "tests/support/process.h"

#include <CUnit/Basic.h>
#include <ftw.h>
#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_TESTS = 1000 };

static struct {
    char suite[64];
    const char *name;
    void (*run)(void);
    bool is_long;
} tests[MAX_TESTS];
static int test_count;
static int skipped;
static uint64_t seed = 1;
static double started;
static char note[1024];
static char folder[PATH_MAX];
static buffer strings; /* pointers to free when the test ends */

void test_register(const char *file, const char *name, void (*run)(void), bool is_long)
{
    if (test_count == MAX_TESTS)
        abort();
    const char *base = strrchr(file, '/') + 1;
    snprintf(tests[test_count].suite, sizeof tests->suite, "%.*s", (int)strcspn(base, "."), base);
    tests[test_count].name = name;
    tests[test_count].run = run;
    tests[test_count++].is_long = is_long;
}

const char *text(const char *format, ...)
{
    char *made = NULL;
    va_list values;
    va_start(values, format);
    if (vasprintf(&made, format, values) < 0)
        abort();
    va_end(values);
    buffer_add(&strings, &made, sizeof made);
    return made;
}

void test_note(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vsnprintf(note, sizeof note, format, values);
    va_end(values);
}

void test_skip(const char *reason)
{
    printf(" (SKIPPED: %s) ", reason);
    skipped++;
}

rng test_rng(void)
{
    return (rng){seed};
}

int test_count_from(const char *variable, int otherwise)
{
    const char *given = getenv(variable);
    char *end = NULL;
    long count = given && *given ? strtol(given, &end, 10) : otherwise;
    REQUIRE(count > 0 && count <= INT_MAX && !(end && *end));
    return (int)count;
}

static const char *in_context(const char *failure)
{
    return text("%s\n       case: %s\n       SEED=%" PRIu64, failure, note, seed);
}

bool test_check(bool held, const char *condition, const char *file, int line)
{
    CU_assertImplementation(held, (unsigned)line, held ? "" : in_context(condition), file, "",
                            CU_FALSE);
    return held;
}

void test_abort(const char *condition, const char *file, int line)
{
    CU_assertImplementation(CU_FALSE, (unsigned)line, in_context(condition), file, "", CU_TRUE);
    abort();
}

bool test_check_int(int64_t got, int64_t want, const char *what, const char *file, int line)
{
    bool held = got == want;
    return test_check(held, held ? "" : text("%s is %" PRId64 ", not %" PRId64, what, got, want),
                      file, line);
}

bool test_check_text(const char *got, const char *want, bool whole, const char *file, int line)
{
    bool held = got && want && (whole ? strcmp(got, want) == 0 : strstr(got, want) != NULL);
    return test_check(held,
                      held ? ""
                           : text("got \"%.2000s\", wanted %s\"%.2000s\"", got ? got : "(null)",
                                  whole ? "" : "it to hold ", want ? want : "(null)"),
                      file, line);
}

static void enter_folder(void)
{
    const char *temporary = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/stallings-test-XXXXXX", temporary ? temporary : "/tmp");
    if (!mkdtemp(folder) || chdir(folder) != 0)
        abort();
    note[0] = '\0';
    started = clock_now();
}

static int remove_entry(const char *path, const struct stat *info, int type, struct FTW *walk)
{
    (void)info, (void)type, (void)walk;
    return remove(path);
}

static void leave_folder(void)
{
    process_end_all();
    if (chdir("/") != 0 || nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS) != 0)
        perror(folder);
    if (clock_now() - started >= 1)
        printf(" (%.0f s) ", clock_now() - started);
    for (size_t i = 0; i < strings.size / sizeof(char *); i++)
        free(((char **)(void *)strings.data)[i]);
    buffer_clear(&strings);
}

static void set_environment(void)
{
    char build[PATH_MAX];
    if (!realpath("/proc/self/exe", build))
        abort();
    *strrchr(build, '/') = '\0';
    const char *path = getenv("PATH");
    const char *chosen_seed = getenv("SEED");
    setenv("BUILD", build, 1);
    setenv("SOURCE", SOURCE_DIR, 1);
    setenv("PATH", text("%s:%s:/usr/sbin:/sbin", build, path ? path : "/usr/bin:/bin"), 1);
    unsetenv("STALLINGS_DB");
    unsetenv("NOTIFY_SOCKET");
    if (chosen_seed)
        seed = strtoull(chosen_seed, NULL, 10);
}

static bool is_chosen(int i, int count, char **words)
{
    const char *name = text("%s/%s", tests[i].suite, tests[i].name);
    bool is_narrowed = false;
    bool is_named = false;
    for (int w = 0; w < count; w++) {
        bool has_value = w + 1 < count;
        if (has_value && strcmp(words[w], "--skip") == 0) {
            if (strstr(name, words[++w]))
                return false;
        } else if (has_value && strcmp(words[w], "--part") == 0) {
            char *slash = NULL;
            long part = strtol(words[++w], &slash, 10);
            long parts = *slash == '/' ? strtol(slash + 1, NULL, 10) : 0;
            if (parts <= 0 || i % parts != part)
                return false;
        } else {
            is_narrowed = true;
            is_named |= strstr(name, words[w]) != NULL;
        }
    }
    return is_named || !is_narrowed;
}

int main(int argc, char **argv)
{
    bool is_long = argc > 1 && strcmp(argv[1], "--long") == 0;
    setvbuf(stdout, NULL, _IONBF, 0);
    set_environment();
    process_end_all_if_interrupted();
    if (CU_initialize_registry() != CUE_SUCCESS)
        return 1;
    for (int i = 0; i < test_count; i++) {
        if (tests[i].is_long != is_long || !is_chosen(i, argc - 1 - is_long, argv + 1 + is_long))
            continue;
        CU_pSuite suite = CU_get_suite(tests[i].suite);
        if (!suite)
            suite = CU_add_suite_with_setup_and_teardown(tests[i].suite, NULL, NULL, enter_folder,
                                                         leave_folder);
        if (!suite || !CU_add_test(suite, tests[i].name, tests[i].run))
            return 1;
    }
    CU_basic_set_mode(CU_BRM_VERBOSE);
    /* The run's own status is 0 even when tests fail, or when none ran. */
    bool passed = CU_basic_run_tests() == CUE_SUCCESS && CU_get_number_of_failure_records() == 0 &&
                  CU_get_number_of_tests_run() > 0;
    unsigned failed = CU_get_number_of_tests_failed();
    printf("%u passed, %u failed, %d skipped\n",
           CU_get_number_of_tests_run() - failed - (unsigned)skipped, failed, skipped);
    CU_cleanup_registry();
    return passed ? 0 : 1;
}
