"""The exceptions, and the library's messages in Python's terms."""

from __future__ import annotations

import re
from typing import Any


class Error(Exception):
    """Any error that bvp4 or PETSc reports."""


class InputError(Error, ValueError):
    """The problem or an argument makes no sense."""


class SolveError(Error, RuntimeError):
    """The problem is singular, or the solver found no answer that it can vouch for.

    Attributes:
        partial: the eigenvalues or the part of a branch that were found, or None
    """

    partial: Any = None


class SolveWarning(RuntimeWarning):
    """There is an answer, but it has lost digits, is unlikely to be what was meant, or lacks some values of a sweep."""


# PETSc's codes, from petscerror.h.
MEMORY, INTERRUPTED, IN_CALLBACK = 55, 59, 83
NOT_SOLVED = {72, 91}
BAD_INPUT = {56, 58, 60, 61, 62, 63, 64, 65, 66, 68, 69, 73, 75, 79, 80, 85, 86, 95}

# The first that matches counts. An option that is not here has no argument; it reaches the classes by setFromOptions().
ARGUMENTS = {
    r"-bvp4_partition adaptive": "panels=None",
    r"-bvp4_interval 0,inf": "interval=(0, inf)",
    r"-bvp4_normalize mass": 'normalize="mass"',
    r"-bvp4_view_(reactions|summary) lists": "the result lists",
    r"-bvp4_view_envelope|-bvp4_sample(_points)?": "`samples`",
    r"-bvp4_continue_max_points": "`max_points`",
    r"-bvp4_continue": "`continuation`",
    r"-bvp4_n": "`nodes`",
    r"-bvp4_m": "`panels`",
    r"-eps_nev": "`count`",
    r"-eps_two_sided": "`two_sided`",
    r"-eps_target": "`target`",
    r"-bvp4_(equation|interval|conditions|define|tables|unknowns|guess|output|sweep|tol|max_panels|breakpoints|units|normalize)": r"`\1`",
    r"-bvp4_(gradient|gradient_by)": r"`\1`",
    r",? or (a larger -eps_ncv or -eps_max_it|(BVP4|EPS)\w+\(\))": "",
}


def in_python_terms(message: str) -> str:
    """Names arguments in place of options. Indented lines quote the user's text, and stay."""
    lines = message.strip().split("\n")
    for pattern, argument in ARGUMENTS.items():
        lines = [line if line.startswith(" ") else re.sub(rf"(?:{pattern})(?!\w)", argument, line) for line in lines]
    return "\n".join(lines)


def exception(code: int, message: str) -> Exception:
    if code == MEMORY:
        return MemoryError("There is not enough memory; try fewer panels, or more ranks")
    return (SolveError if code in NOT_SOLVED else InputError if code in BAD_INPUT else Error)(in_python_terms(message))
