#!/bin/sh
# Usage: ensure-packages.sh GROUP...
#
# Installs those Debian packages of the groups that are missing, through sudo when not root. Where
# there is no apt it only names them. With SKIP_PACKAGES=1 it does nothing.
set -eu

packages_of() {
    case $1 in
    build) echo gcc libc6-dev binutils make libsqlite3-dev libzmq3-dev libczmq-dev libsystemd-dev \
        libgmp-dev sqlite3 graphviz ;;
    python) echo python3 python3-dev python3-venv ;;
    deb) echo build-essential dpkg-dev debhelper gap-core ;;
    test) echo libcunit1-dev gap-fga iproute2 procps jq git pkg-config \
        groff-base "$(packages_of deb)" ;;
    check) echo clang-format clang-tidy shellcheck systemd ;;
    # Older releases ship libFuzzer with clang itself, and have no package of this name.
    fuzz) echo clang "$(if_offered libclang-rt-dev)" ;;
    bench) echo g++ gap-core gap-fga gap-primgrp gap-smallgrp gap-transgrp jq procps time ;;
    slurm) echo slurmctld slurmd slurm-client munge iproute2 ;;
    *)
        echo "$0: no group of packages is called '$1'" >&2
        exit 2
        ;;
    esac
}

if_offered() {
    case $(apt-cache show "$1" 2>/dev/null || apt-cache show clang 2>/dev/null) in
    "Package: clang"*) ;;
    *) echo "$1" ;;
    esac
}

is_installed() {
    dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

find_missing() {
    missing=
    for package in $wanted; do
        case "$missing " in
        *" $package "*) ;;
        *) is_installed "$package" || missing="$missing $package" ;;
        esac
    done
}

apt_get() {
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 \
        -o Dpkg::Use-Pty=0 "$@" </dev/null
}

install_missing() {
    find_missing
    # shellcheck disable=SC2086 # a list of names
    apt_get install --yes --no-install-recommends --no-remove $missing
}

give_up() {
    echo "$1 As root, run:" >&2
    echo "    apt-get update && apt-get install$missing" >&2
    echo "If you have them by other means, add SKIP_PACKAGES=1 to the make command." >&2
    exit 1
}

list_wanted() {
    wanted=
    for group; do
        wanted="$wanted $(packages_of "$group")"
    done
}

[ "${SKIP_PACKAGES:-0}" = 0 ] || exit 0
list_wanted "$@"
if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This system has no apt, so nothing is installed for you. You need its equivalents of"
    echo "these Debian packages:$wanted"
    exit 0
fi

# Under `make -j` several targets may get here at once.
exec 9<"$0"
flock 9 2>/dev/null || true

find_missing
[ -n "$missing" ] || exit 0
sudo=
if [ "$(id -u)" != 0 ]; then
    command -v sudo >/dev/null || give_up "Some packages are missing, and there is no sudo."
    sudo=sudo
fi
echo "Installing the missing Debian packages${sudo:+, through sudo}:$missing"
$sudo true || give_up "Some packages are missing, and sudo refused."

# A fresh machine has no package lists, or stale ones. One unreachable source fails the update, but
# need not stop the installation.
apt_get update 9<&- || true
list_wanted "$@"
install_missing 9<&- || give_up "The packages could not be installed."
