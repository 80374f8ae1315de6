"""What the tests share. `make test-python` sets SOURCE, BUILD and the paths."""

import json
import os
import subprocess
import sys
from pathlib import Path

SOURCE = Path(os.environ["SOURCE"])
BUILD = Path(os.environ["BUILD"])
SEED = int(os.environ.get("SEED", "1"))


def cases(name):
    lines = (SOURCE / "tests/data" / name).read_text(encoding="utf-8").splitlines()
    assert lines
    return [json.loads(line) for line in lines]


def run(*command, **options):
    """The output of a command that must succeed."""
    done = subprocess.run(command, capture_output=True, text=True, timeout=900, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def python(script):
    return run(sys.executable, "-c", script)
