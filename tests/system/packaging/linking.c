/* The static library's two members. A partial link takes the same members as a program would, and
 * needs none of the flags that the library was built with. */
#include "tests/support/process.h"

/* What is left undefined, in a link that asks for the functions that a command lists. */
static const char *needs(const char *names)
{
    return output(
        "cc -r -nostdlib $(%s | sed 's/^/-u /') \"$BUILD/libstallings.a\" -o all.o && "
        "nm -u all.o | awk '/ stallings_/ { print $2 } / __gmp/ { print \"GMP\" }' | uniq",
        names);
}

TEST(functions_of_the_first_release_need_no_gmp)
{
    CHECK_TEXT(needs("cat \"$SOURCE/tests/data/functions-1.0.txt\""), "");
}

TEST(both_libraries_have_the_same_public_names_and_no_others)
{
    const char *shared = "nm -D \"$BUILD/libstallings.so\" | awk '$2 == \"T\" { print $3 }' | sort";
    CHECK_TEXT(needs(shared), "GMP");
    CHECK_TEXT(output("nm \"$BUILD/libstallings.a\" | awk '$2 == \"T\" { print $3 }' | sort"),
               output("%s | grep ^stallings_", shared));
}
