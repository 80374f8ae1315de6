/* From a clone to a census, through the Debian package and through `make install`. Both go into
 * folders of the test's own, from one unoptimized build. */
#include "tests/support/process.h"

/* As in a new login, with nothing of the build under test in reach. */
#define FRESH "env -i HOME=\"$PWD\" PATH=/usr/local/bin:/usr/bin:/bin "
#define MAKE FRESH "make -s -C clone SKIP_PACKAGES=1 "
#define BUILT "BUILD=build/deb/stallings/build "

/* Through a repository of the files as they are now, committed or not. */
static void clone_source(void)
{
    output("git init -q --bare origin.git && cd origin.git && "
           "git --work-tree=\"$SOURCE\" --git-dir=. add -A && "
           "git --work-tree=\"$SOURCE\" --git-dir=. -c user.name=test -c user.email=test@localhost "
           "  -c commit.gpgsign=false commit -qm test && "
           "git clone -q \"file://$PWD\" ../clone");
}

static void check_library(const char *prefix, const char *libraries, const char *root)
{
    file_write("use.c", "#include <stallings.h>\n"
                        "int main(void) {\n"
                        "    stallings_words *w; stallings_subgroup *h;\n"
                        "    if (stallings_words_parse(&w, \"aa,b,abA\", 8, 0, 0, 0)) return 1;\n"
                        "    return stallings_fold(&h, w, 0) || stallings_subgroup_index(h) != 2;\n"
                        "}\n");
    output("export PKG_CONFIG_PATH=$(echo \"%s\"/%s/pkgconfig) PKG_CONFIG_SYSROOT_DIR=%s; "
           "export PKG_CONFIG_ALLOW_SYSTEM_CFLAGS=1 PKG_CONFIG_ALLOW_SYSTEM_LIBS=1; "
           "eval \"cc use.c $(pkg-config --cflags --libs stallings) -o shared\" && "
           "eval \"cc use.c -static $(pkg-config --static --cflags --libs stallings) -o static\" "
           "&& ./static && LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. ./shared",
           prefix, libraries, root);
}

/* `libraries` is a pattern for their folder within the prefix. */
static void check_installed(const char *prefix, const char *libraries, const char *root)
{
    test_note("%s", prefix);
    CHECK_TEXT(output("cd $(mktemp -d -p .) && " FRESH "\"%s/bin/stallings\" run index "
                      "--max-index 5 >/dev/null && sqlite3 census.db "
                      "\".load '$(echo \"%s\"/%s/stallings_sql.so)'\" "
                      "'SELECT count(*) FROM subgroups WHERE stallings_index(graph) = 5'",
                      prefix, prefix, libraries),
               "461");
    check_library(prefix, libraries, root);
    output("cd \"%s/share\" && stallings/slurm/shards.sh --help && "
           "ls stallings/slurm/workers.sbatch man/man1/stallings{,d,-worker,-run}.1* "
           "bash-completion/completions/stallings ../lib/sysusers.d/stallings.conf "
           "doc/stallings/CITATION.cff* gap/pkg/stallings/{PackageInfo.g,doc/manual.six}",
           prefix);
}

static void check_uninstall(void)
{
    const char *staged = "DESTDIR=\"$PWD/staging area\" PREFIX=/opt/s";
    output(MAKE BUILT "install %s", staged);
    CHECK_HAS(file_read("staging area/opt/s/lib/systemd/system/stallings-worker@.service"),
              "\nExecStart=/opt/s/bin/stallings-worker ");
    output("touch 'staging area/opt/s/bin/other' && " MAKE "uninstall %s", staged);
    CHECK_TEXT(output("find 'staging area' ! -type d -o -name '*stallings*'"),
               "staging area/opt/s/bin/other");
    CHECK_HAS(shell(MAKE BUILT "install PREFIX=relative").err, "not an absolute path");
}

LONG_TEST(from_a_clone_and_from_its_package)
{
    if (shell("command -v dh").status != 0) {
        test_skip("building a Debian package takes debhelper");
        return;
    }
    clone_source();
    REQUIRE(*output(MAKE "deb DEB_BUILD_OPTIONS=\"noopt nostrip parallel=$(nproc)\" "
                         "DEB_CFLAGS_APPEND=-g0"));
    output("cp clone/build/stallings_" STALLINGS_VERSION "_*.deb s.deb && dpkg-deb -R s.deb root");
    CHECK_HAS(output("dpkg-deb --field s.deb Depends"), "libczmq");
    CHECK_HAS(file_read("root/DEBIAN/postinst"), "systemd-sysusers");
    CHECK_HAS(file_read("root/lib/systemd/system/stallingsd.service"),
              "\nExecStart=/usr/bin/stallingsd ");
    output(MAKE BUILT "install PREFIX=\"$PWD/my programs\"");
    output(MAKE BUILT "install PREFIX=\"$PWD/.local\"");
    check_uninstall();
    CHECK_TEXT(output("git -C clone status --porcelain --ignored"), "!! build/");
    output("rm -rf clone origin.git");
    const char *here = output("pwd");
    check_installed(text("%s/root/usr", here), "lib/*-*", text("%s/root", here));
    check_installed(text("%s/my programs", here), "lib", "");
    CHECK_TEXT(output(FRESH "gap -q -A <<<'LoadPackage(\"stallings\");; "
                            "Length(StallingsLowIndexSubgroups(FreeGroup(2), 3));'"),
               "11");
}

TEST(make_run_works_twice)
{
    const char *run =
        "env -i PATH=\"$PATH\" make -s run SKIP_PACKAGES=1 MAKE=true BUILD=\"$BUILD\"";
    output("ln -s \"$SOURCE\"/* . && %s", run);
    CHECK_HAS(output("%s | grep '^ *sqlite3' | bash", run), "b,abA,");
}
