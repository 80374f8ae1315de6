/* Getting a machine ready to build. Its package tools are stand-ins, so nothing is installed. */
#include "tests/support/process.h"

#define ENSURE "SKIP_PACKAGES=0 PATH=$PWD/bin \"$SOURCE/debian/ensure-packages.sh\""

static void stand_in(const char *name, const char *script)
{
    file_write(text("bin/%s", name), text("#!/bin/sh\n%s\n", script));
    output("chmod +x bin/%s", name);
}

/* A Debian machine without libczmq-dev and jq, as the user with this id sees it. */
static void make_machine(int user)
{
    output("mkdir bin && ln -s $(type -P env grep flock touch true) bin");
    stand_in("id", text("echo %d", user));
    stand_in("dpkg-query", "case $4 in libczmq-dev | jq) [ -e done ] || exit 1 ;; esac\n"
                           "echo installed");
    stand_in("apt-get", "echo \"$DEBIAN_FRONTEND $*\" >>calls\n"
                        "case $* in *install*) touch done ;; esac");
}

TEST(only_missing_packages_are_installed_and_only_once)
{
    make_machine(0);
    CHECK_TEXT(output(ENSURE " build test & " ENSURE " build test; wait $!"),
               "Installing the missing Debian packages: libczmq-dev jq");
    CHECK_TEXT(output("sed 's/ -[^ ]*\\| [^ ]*::[^ ]*//g' calls"),
               "noninteractive update\nnoninteractive install libczmq-dev jq");
}

TEST(other_users_go_through_sudo)
{
    make_machine(1000);
    outcome without = shell(ENSURE " build");
    CHECK_INT(without.status, 1);
    CHECK_HAS(without.err, "apt-get install libczmq-dev\n");
    stand_in("sudo", "exit 1");
    CHECK_HAS(shell(ENSURE " build").err, "sudo refused");
    CHECK_TEXT(file_read("calls"), "");
    stand_in("sudo", "echo sudo >>calls; exec \"$@\"");
    CHECK_HAS(output(ENSURE " build"), "through sudo: libczmq-dev");
    CHECK_TEXT(output("grep -B1 install calls | cut -d' ' -f1"), "sudo\nnoninteractive");
}

TEST(a_failed_installation_stops_the_build)
{
    make_machine(0);
    stand_in("apt-get", "exit 100");
    outcome o = shell(ENSURE " build");
    CHECK_INT(o.status, 1);
    CHECK_HAS(o.err, "could not be installed");
}

TEST(elsewhere_the_packages_are_named)
{
    output("mkdir bin");
    CHECK_HAS(output(ENSURE " build"), "libsqlite3-dev libzmq3-dev libczmq-dev");
    CHECK_INT(shell(ENSURE " nonsense").status, 2);
}

TEST(make_names_the_package_of_a_missing_header)
{
    file_write("czmq.h", "#error missing\n");
    outcome o = shell("env -i PATH=\"$PATH\" make -j2 -C \"$SOURCE\" BUILD=$PWD CPPFLAGS=-I$PWD");
    CHECK_INT(o.status, 2);
    CHECK_HAS(o.err, "Missing, by their Debian names: libczmq-dev.");
}

TEST(make_names_an_sqlite_that_is_too_old)
{
    const char *make = "env -i PATH=\"$PATH\" make -C \"$SOURCE\" BUILD=$PWD CPPFLAGS=-I$PWD";
    file_write("sqlite3.h", "#define SQLITE_VERSION \"3.9.2\"\n");
    outcome o = shell("%s", make);
    CHECK_INT(o.status, 2);
    CHECK_HAS(o.err, "needs SQLite 3.34 or later, and sqlite3.h here is of SQLite 3.9.2.");
    file_write("sqlite3.h", "#define SQLITE_VERSION \"3.34.0\"\n");
    output("%s $PWD/obj/headers.ok", make);
}

TEST(make_run_brings_what_the_readme_draws_with)
{
    output("mkdir bin");
    CHECK_HAS(output(ENSURE " build"), "graphviz");
}
