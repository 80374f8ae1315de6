"""Subgroups of free and finitely presented groups.

subgroups         goes through the subgroups of finite index of a group
quotients         goes through its finite quotients, each a Quotient
permutation_reps  stands in for low_index's function of that name
Subgroup          is one subgroup
run               runs a job, and gives a Job, whose results are pandas frames
find              looks in each of many groups for a subgroup with some property
distinguish       tells groups apart
connect           opens a census database, with the SQL functions
"""

try:
    from ._native import OutOfReach, permutation_reps
    from ._native import version as __version__
except ImportError as error:
    if "libgmp" not in str(error):
        raise
    raise ImportError(
        "stallings needs the GMP library. Install with 'apt install libgmp10' (Debian, Ubuntu),"
        " 'dnf install gmp' (Fedora, RHEL) or 'conda install gmp'"
    ) from error

from ._commands import distinguish, find, run
from ._database import connect
from ._group import ReadingNote
from ._job import Job, JobError
from ._quotient import Quotient
from ._search import quotients, subgroups
from ._subgroup import Subgroup

spin_short_strategy = "spin_short"  # low_index's name for its default strategy

__all__ = [
    "Job",
    "JobError",
    "OutOfReach",
    "Quotient",
    "ReadingNote",
    "Subgroup",
    "__version__",
    "connect",
    "distinguish",
    "find",
    "permutation_reps",
    "quotients",
    "run",
    "spin_short_strategy",
    "subgroups",
]
