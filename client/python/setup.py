"""Builds the module from native/ and the library's own sources.

Those are two folders up in a checkout, and in library/ in a source distribution. STALLINGS_CORE may
name an archive of core/ that is compiled already, as the Makefile's tests do. With
STALLINGS_STABLE_ABI set, the module serves every Python from 3.9 on.
"""

import os
import re
import shutil
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist
from setuptools.errors import CCompilerError, ExecError, PlatformError

HERE = Path(__file__).resolve().parent
ROOT = HERE / "library" if (HERE / "library").is_dir() else HERE.parent.parent
FOLDERS = ["core", "schema/extension"]
FLAGS = ["-std=c11", "-D_GNU_SOURCE=1", "-ffp-contract=off", "-fvisibility=hidden", "-pthread"]
FLAGS += ["-Werror=implicit-function-declaration"]
STABLE_ABI = bool(os.environ.get("STALLINGS_STABLE_ABI"))

# What the build needs, a header and a library that show it, and its packages.
NEEDS = [
    ("a C compiler", "stdio.h", [], "gcc libc6-dev", "gcc", "c-compiler"),
    ("Python's headers", "Python.h", [], "python3-dev", "python3-devel", "python"),
    ("the GMP library", "gmp.h", ["gmp"], "libgmp-dev", "gmp-devel", "gmp"),
]


def version():
    header = ROOT / "core/stallings.h"
    if not header.exists():
        raise SystemExit(
            f"{header} is missing: build from a whole checkout, with pip 21.3 or later"
        )
    return re.search(r'STALLINGS_VERSION "(.*)"', header.read_text(encoding="utf-8"))[1]


class BuildModule(build_ext):
    def check_needs(self):
        probe = Path(self.build_temp, "probe.c").resolve()
        probe.parent.mkdir(parents=True, exist_ok=True)
        for what, header, libraries, debian, fedora, conda in NEEDS:
            probe.write_text(f"#include <{header}>\nint probe;\n")
            try:
                objects = self.compiler.compile([str(probe)], self.build_temp)
                self.compiler.link_shared_object(objects, f"{probe}.so", libraries=libraries)
            except (CCompilerError, ExecError, OSError):
                raise PlatformError(
                    f"stallings needs {what}. Install with 'apt install {debian}' (Debian, Ubuntu),"
                    f" 'dnf install {fedora}' (Fedora, RHEL) or 'conda install {conda}'"
                ) from None

    def build_extension(self, ext):
        if not sysconfig.get_platform().startswith("linux"):
            raise PlatformError("stallings runs only on Linux")
        self.check_needs()
        # A CFLAGS that only adds a folder takes the place of Python's own flags.
        if not any(flag.startswith("-O") for flag in self.compiler.compiler_so):
            self.compiler.compiler_so.append("-O2")
        core = os.environ.get("STALLINGS_CORE")
        folders = [folder for folder in FOLDERS if not (core and folder == "core")]
        sources = [c for folder in folders for c in sorted((ROOT / folder).rglob("*.c"))]
        ext.include_dirs = [str(HERE / "native"), str(ROOT)]

        def compile_one(source):
            return self.compiler.compile(
                [str(source)], self.build_temp, include_dirs=ext.include_dirs, extra_postargs=FLAGS
            )[0]

        with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
            ext.extra_objects = [*pool.map(compile_one, sources), *([core] if core else [])]
        # setuptools would not notice that the library has changed.
        self.force = self.compiler.force = True
        super().build_extension(ext)


class SourcesWithLibrary(sdist):
    def make_release_tree(self, base_dir, files):
        super().make_release_tree(base_dir, files)
        for folder in FOLDERS:
            shutil.copytree(ROOT / folder, Path(base_dir, "library", folder))


setup(
    version=version(),
    package_dir={"": "src"},
    packages=["stallings"],
    package_data={"stallings": ["py.typed", "*.pyi"]},
    ext_modules=[
        Extension(
            "stallings._native",
            sorted(f"native/{c.name}" for c in HERE.glob("native/*.c")),
            libraries=["gmp", "dl", "m"],
            extra_compile_args=FLAGS,
            extra_link_args=["-pthread"],
            py_limited_api=STABLE_ABI,
            define_macros=[("Py_LIMITED_API", "0x03090000")] if STABLE_ABI else [],
        )
    ],
    options={"bdist_wheel": {"py_limited_api": "cp39"}} if STABLE_ABI else {},
    cmdclass={"build_ext": BuildModule, "sdist": SourcesWithLibrary},
)
