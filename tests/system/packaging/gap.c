/* The GAP package's own tests, which compare it with GAP's functions. */
#include "tests/support/process.h"

LONG_TEST(the_package_passes_its_tests)
{
    CHECK_HAS(output("mkdir pkg && ln -s \"$SOURCE/client/gap\" pkg/stallings && "
                     "gap -q -A -r -l \";$PWD\" pkg/stallings/tst/testall.g </dev/null"),
              "0 failures in 3 files");
}

TEST(every_file_that_names_the_version_agrees)
{
    CHECK_HAS(file_read(SOURCE_DIR "/client/gap/PackageInfo.g"), "\"" STALLINGS_VERSION "\"");
    CHECK_HAS(file_read(SOURCE_DIR "/CITATION.cff"), "version: " STALLINGS_VERSION "\n");
    CHECK_HAS(output("head -n 1 \"$SOURCE/debian/changelog\""), "(" STALLINGS_VERSION ")");
}
