"""The work of `make wheel`: the Python package with the programs and the libraries that they need.

Usage: whole_wheel.py BUILD, at the top of the tree, by a Python that has auditwheel and patchelf.
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

PROGRAMS = ["stallings", "stallingsd", "stallings-worker"]


def run(*command: str | Path, **environment: str) -> str:
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    done = subprocess.run(
        command, env={**os.environ, "PATH": path, **environment}, capture_output=True, text=True
    )
    if done.returncode:
        raise SystemExit(f"{done.stdout}{done.stderr}make wheel: {command[0]} failed")
    return done.stdout


def only(folder: Path, pattern: str = "*") -> Path:
    (found,) = folder.glob(pattern)
    return found


def unpack(wheel: Path, folder: Path) -> Path:
    run("wheel", "unpack", "--dest", folder, wheel)
    return only(folder)


def pack(tree: Path, folder: Path) -> Path:
    folder.mkdir()
    run("wheel", "pack", "--dest-dir", folder, tree)
    return only(folder)


def build_package(build: Path, work: Path) -> Path:
    settings = work / "setup.cfg"
    settings.write_text(f"[build]\nbuild_base={work}\n[egg_info]\negg_base={work}\n")
    run(
        *("pip", "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", work / "plain"),
        "./client/python",
        STALLINGS_CORE=str(build / "obj/core.a"),
        STALLINGS_STABLE_ABI="1",
        DIST_EXTRA_CONFIG=str(settings),
    )
    return only(work / "plain")


def add_programs(tree: Path, build: Path) -> None:
    prefix = tree / "stallings_programs"
    ignored = shutil.ignore_patterns("__pycache__", "mathjax", "*.tex")
    shutil.copytree("client/python/src/stallings_programs", prefix, ignore=ignored)
    for folder, names in [("bin", PROGRAMS), ("lib", ["stallings_sql.so"])]:
        (prefix / folder).mkdir()
        for name in names:
            shutil.copy(build / name, prefix / folder)
    for source in (Path("client/gap"), build / "gap"):
        for part in source.glob("doc" if source.parent == build else "*"):
            to = prefix / "share/gap/pkg/stallings" / part.name
            if part.is_dir():
                shutil.copytree(part, to, ignore=ignored, dirs_exist_ok=True)
            else:
                to.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(part, to)
    module = only(tree, "stallings/_native*.so")
    run("strip", "--strip-debug", module, *prefix.glob("bin/*"), *prefix.glob("lib/*"))
    run("patchelf", "--remove-rpath", module)  # that of the Python that built it
    scripts = [f"{name} = stallings_programs:{name.replace('-', '_')}\n" for name in PROGRAMS]
    (only(tree, "*.dist-info") / "entry_points.txt").write_text(
        "".join(["[console_scripts]\n", *scripts])
    )


def system_libraries(build: Path) -> dict[str, Path]:
    """The file of each library that the programs load, by its name up to the first dot."""
    loaded = run("ldd", *(build / name for name in PROGRAMS))
    files = [Path(file).resolve() for file in re.findall(r"=> (/.*) \(", loaded)]
    return {file.name.split(".")[0]: file for file in files}


def licence_of(library: Path) -> tuple[str, list[Path]]:
    """The source package of a library with its version, and the files of its licence."""
    if shutil.which("dpkg-query"):
        owners = run("dpkg-query", "--search", f"*/{library.name}").splitlines()
        package = next(line for line in owners if library.samefile(line.split(": ")[1])).split(":")[
            0
        ]
        source = run("dpkg-query", "-W", "-f", "${source:Package} ${source:Version}\n", package)
        notice = Path("/usr/share/doc", package, "copyright")
        cited = re.findall(r"/usr/share/common-licenses/[\w.+-]*\w", notice.read_text("utf-8"))
        return source.splitlines()[0], [notice, *filter(Path.exists, map(Path, cited))]
    source = run("rpm", "--query", "--file", library, "--queryformat", "%{SOURCERPM}")
    files = run("rpm", "--query", "--file", library, "--licensefiles").splitlines()
    return source, list(filter(Path.is_file, map(Path, files)))


def add_licences(tree: Path, build: Path) -> None:
    folder = only(tree, "*.dist-info") / "licenses/bundled"
    libraries = system_libraries(build)
    index = "The libraries in stallings.libs, and the source packages that they were built from.\n"
    index += "The licences of each are in the folder of its name.\n\n"
    for copy in sorted(tree.glob("stallings.libs/*")):
        name = re.sub(r"-[0-9a-f]{8}$", "", copy.name.split(".")[0])
        source, files = licence_of(libraries[name])
        if not files:
            raise SystemExit(f"make wheel: the system has no licence for {libraries[name]}")
        (folder / name).mkdir(parents=True)
        for file in files:
            shutil.copy(file, folder / name)
        index += f"{name}\t{source}\n"
    (folder / "README").write_text(index)


def main() -> None:
    build = Path(sys.argv[1]).resolve()
    work = build / "wheel"
    shutil.rmtree(work, ignore_errors=True)
    work.mkdir()
    tree = unpack(build_package(build, work), work / "tree")
    add_programs(tree, build)
    run("auditwheel", "repair", "--wheel-dir", work / "repaired", pack(tree, work / "packed"))
    tree = unpack(only(work / "repaired"), work / "whole")
    add_licences(tree, build)
    for old in build.glob("stallings-*.whl"):
        old.unlink()
    wheel = Path(shutil.move(pack(tree, work / "done"), build))
    shutil.rmtree(work)
    print("Built", os.path.relpath(wheel))


if __name__ == "__main__":
    main()
