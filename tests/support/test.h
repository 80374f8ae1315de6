/* Tests on CUnit. A file is a suite, named after it, and its tests register themselves.
 *
 *     build/unit-tests [--long] [PATTERN...] [--skip PATTERN]... [--part I/N]
 *
 * runs the tests whose "suite/name" holds one of the patterns, and none of those to skip: the quick
 * ones, or with --long the long ones. --part takes every Nth test, for runs side by side. Each test
 * starts in an empty folder of its own, with the build folder first on PATH and $SOURCE and $BUILD
 * set. $SEED changes the seed of the random tests. */
#ifndef TESTS_SUPPORT_TEST_H
#define TESTS_SUPPORT_TEST_H

#include "core/base/error.h"
#include "core/base/rng.h"

void test_register(const char *file, const char *name, void (*run)(void), bool is_long);

#define TEST_IN_TIER(name, is_long)                                                                \
    static void test_##name(void);                                                                 \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        test_register(__FILE__, #name, test_##name, is_long);                                      \
    }                                                                                              \
    static void test_##name(void)

#define TEST(name) TEST_IN_TIER(name, false)
#define LONG_TEST(name) TEST_IN_TIER(name, true)

/* A failed check prints what it got, the latest note and the seed. CHECKs return whether they held
 * and the test goes on; a failed REQUIRE ends it. */
#define CHECK(condition) test_check((condition), #condition, __FILE__, __LINE__)
#define CHECK_INT(got, want)                                                                       \
    test_check_int((int64_t)(got), (int64_t)(want), #got, __FILE__, __LINE__)
#define CHECK_TEXT(got, want) test_check_text((got), (want), true, __FILE__, __LINE__)
#define CHECK_HAS(got, part) test_check_text((got), (part), false, __FILE__, __LINE__)
#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)CHECK(true) : test_abort(#condition, __FILE__, __LINE__))

bool test_check(bool held, const char *condition, const char *file, int line);
bool test_check_int(int64_t got, int64_t want, const char *what, const char *file, int line);
bool test_check_text(const char *got, const char *want, bool whole, const char *file, int line);
_Noreturn void test_abort(const char *condition, const char *file, int line);

/* Names the case at hand, for failures to print. */
void test_note(const char *format, ...) PRINTF_LIKE(1, 2);

/* Says on the test's line that this machine cannot run it, and why. The test then returns. */
void test_skip(const char *reason);

/* A generator at the run's seed. */
rng test_rng(void);

/* The positive number in an environment variable, if that is set. */
int test_count_from(const char *variable, int otherwise);

/* Formats a string that lives until the test ends. */
const char *text(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
