"""Subgroups of free and finitely presented groups.

subgroups         goes through the subgroups of finite index of a group
permutation_reps  stands in for low_index's function of that name
Subgroup          is one subgroup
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

from ._database import connect
from ._group import ReadingNote
from ._search import subgroups
from ._subgroup import Subgroup

spin_short_strategy = "spin_short"  # low_index's name for its default strategy

__all__ = [
    "OutOfReach",
    "ReadingNote",
    "Subgroup",
    "__version__",
    "connect",
    "permutation_reps",
    "spin_short_strategy",
    "subgroups",
]
