"""Each way to install, into a new environment, from a copy of the source that is then removed."""

import os
import shutil
import subprocess
import sys

import pytest

from support import BUILD, SOURCE, run

TRIAL = """
import pathlib, stallings
assert len(stallings.permutation_reps(2, ["aa"], ["bbb"], 7)) == 21
assert stallings.Subgroup("b", relators="aa,bbb,(ab)^5").homology() == [3]
assert stallings.connect(":memory:").execute("SELECT stallings_fold('a')").fetchone() == ("[[0]]",)
folder = pathlib.Path(stallings.__file__).parent
assert "venv" in folder.parts
assert (folder / "py.typed").exists() and (folder / "_native.pyi").exists()
maps = open("/proc/self/maps").read()
assert "libzmq" not in maps and "libstallings" not in maps
"""


@pytest.fixture(autouse=True)
def outside(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH")
    monkeypatch.setenv("CFLAGS", "-O0 -g0")  # the quickest to compile
    for folder in ("core", "schema", "client", "docs"):
        ignore = shutil.ignore_patterns("build", "dist", "*.egg-info")
        shutil.copytree(SOURCE / folder, tmp_path / "clone" / folder, symlinks=True, ignore=ignore)


def pip_install(what):
    run(sys.executable, "-m", "venv", "--without-pip", "venv")
    return sys.executable, "-m", "pip", "--python", "venv/bin/python", "install", "--no-cache", what


def check_installed():
    shutil.rmtree("clone", ignore_errors=True)
    run("venv/bin/python", "-c", TRIAL)


def build(kind):
    run(sys.executable, "-m", "build", kind, "--outdir", "dist", "clone/client/python")
    shutil.rmtree("clone")
    (name,) = os.listdir("dist")
    return f"dist/{name}"


@pytest.mark.long
def test_from_a_source_distribution():
    run(*pip_install(build("--sdist")))
    check_installed()


@pytest.mark.long
def test_from_a_wheel():
    run(*pip_install(build("--wheel")))
    check_installed()


@pytest.mark.long
def test_from_the_folder():
    run(*pip_install("./clone/client/python"))
    check_installed()


@pytest.mark.long
def test_from_git(tmp_path):
    git = "git", "-C", "clone", "-c", "user.name=test", "-c", "user.email=test@localhost"
    run(*git, "init")
    run(*git, "add", "-A")
    run(*git, "-c", "commit.gpgsign=false", "commit", "-m", "test")
    run(*pip_install(f"git+file://{tmp_path}/clone#subdirectory=client/python"))
    check_installed()


@pytest.mark.long
@pytest.mark.parametrize(
    ("variable", "value", "package"),
    [("CFLAGS", "-I{}", "libgmp-dev"), ("CC", "{}/no-compiler", "gcc")],
)
def test_what_is_missing_is_named(variable, value, package, tmp_path, monkeypatch):
    (tmp_path / "gmp.h").write_text("#error missing\n")
    monkeypatch.setenv(variable, value.format(tmp_path))
    done = subprocess.run(pip_install("./clone/client/python"), capture_output=True, text=True)
    assert done.returncode != 0
    assert f"apt install {package}" in done.stdout + done.stderr


def test_a_library_that_cannot_be_loaded_is_named(tmp_path):
    (tmp_path / "libgmp.so.10").write_text("")
    site = f"{os.environ['BUILD']}/python/site"
    environment = {"PYTHONPATH": site, "LD_LIBRARY_PATH": f"{tmp_path}"}
    command = sys.executable, "-c", "import stallings"
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert "apt install libgmp10" in done.stderr


WITH_PROGRAMS = """
import os, pathlib, subprocess, stallings, stallings_programs
assert stallings.run("index", max_index=5).total == 549
prefix = pathlib.Path(stallings_programs.PREFIX)
for program in [*prefix.glob("bin/*"), *prefix.glob("lib/*"), stallings._native.__file__]:
    for line in subprocess.check_output(["/usr/bin/ldd", program], text=True).splitlines():
        if any(name in line for name in ("zmq", "sqlite", "gmp", "systemd")):
            assert "stallings.libs" in line, line
(notices,) = prefix.parent.glob("stallings-*.dist-info/licenses/bundled")
assert len(list(notices.glob("*/copyright"))) == len(os.listdir(prefix.parent / "stallings.libs"))
assert list(notices.glob("libgmp/LGPL*"))
print(prefix)
"""


@pytest.mark.long
def test_the_wheel_with_the_programs(monkeypatch):
    monkeypatch.delenv("CFLAGS")
    build = os.path.relpath(BUILD, SOURCE)
    run("make", "-s", "-C", SOURCE, "wheel", f"BUILD={build}", "SKIP_PACKAGES=1")
    (wheel,) = BUILD.glob("stallings-*-abi3-manylinux*.whl")
    run(*pip_install(wheel))
    prefix = run("venv/bin/python", "-c", WITH_PROGRAMS, env={"PATH": "/nowhere"}).strip()
    assert "549" in run("venv/bin/stallings", "run", "index", "--max-index=5", env={})
    load = f".load {prefix}/lib/stallings_sql"
    assert run("sqlite3", ":memory:", load, "SELECT stallings_fold('a')") == "[[0]]\n"
    check_installed()
