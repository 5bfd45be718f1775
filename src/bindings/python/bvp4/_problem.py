"""From the arguments of `solve` and `eigs` to a solver."""

from __future__ import annotations

import numbers
import os
from collections.abc import Mapping, Sequence
from typing import Any, Callable, TypedDict, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _library as c
from ._classes import BVP4
from ._errors import InputError

Definition = Union[complex, str, Callable[[c.Array], ArrayLike], tuple[ArrayLike, ArrayLike]]
Interval = Union[str, Sequence[Union[float, str]]]
KEEP = -2  # PETSC_DEFAULT


class Settings(TypedDict, total=False):
    """The arguments that `solve` and `eigs` share; `solve` describes them."""

    define: Mapping[str, Definition] | str | None
    tables: Mapping[str, str | os.PathLike[str]] | str | os.PathLike[str] | None
    output: Mapping[str, str] | str | None
    gradient: str | None
    gradient_by: str | Sequence[str] | None
    samples: ArrayLike | None
    tol: float | None
    max_panels: int | None
    nodes: int | None
    panels: int | None
    breakpoints: ArrayLike | None
    title: str | None
    units: Mapping[str, str] | str | None
    comm: Any


def formula(value: Any, argument: str) -> str:
    """A number reads back exactly."""
    if isinstance(value, str):
        return value
    if isinstance(value, np.ndarray) and not value.ndim:
        value = value.item()
    if not isinstance(value, (float, int, numbers.Complex)):
        raise InputError(f"`{argument}` cannot take {value!r}")
    if not value.imag:
        return repr(float(value.real))
    value = c.SCALAR.read(c.SCALAR(value))
    return f"({value.real!r} + {value.imag!r}*i)"


def assignments(given: Any, argument: str, separator: str = "; ") -> str:
    if isinstance(given, str):
        return given
    if not isinstance(given, Mapping):
        raise InputError(f"`{argument}` must be a dict or text, not {given!r}")
    return separator.join([f"{checked(name, argument)} = {formula(value, argument)}" for name, value in given.items()])


def checked(name: Any, argument: str) -> str:
    if not isinstance(name, str) or not name.isidentifier():
        raise InputError(f"{name!r} in `{argument}` is not a name")
    return name


class Problem:
    """A new solver that has been given a problem.

    Attributes:
        private: whether it may be read at any later time: not if callbacks might then answer otherwise, or other ranks must take part
    """

    def __init__(self, equation: str, interval: Interval, conditions: str | Sequence[str], settings: Settings, sweeps: bool) -> None:
        if sweeps and settings.get("gradient") is not None:
            raise InputError("`gradient` does not apply to a sweep")
        comm = settings.get("comm")
        self.solver = BVP4().create("self" if comm is None else comm)
        self.private = comm is None
        self.samples, self.gradient, self.gradient_by = settings.get("samples"), settings.get("gradient"), settings.get("gradient_by")
        if self.samples is None:
            self.solver.setSamplePeaks(True)
        self.solver.setEquation(required(equation, "equation"))
        self.solver.setConditions(required("; ".join(conditions) if isinstance(conditions, (list, tuple)) else conditions, "conditions"))
        self.set_interval(interval)
        for name, value in settings.items():
            if name not in Settings.__annotations__:
                raise TypeError(f"There is no argument {name!r}")
            if value is not None and name not in ("comm", "samples", "gradient", "gradient_by"):
                getattr(self, "set_" + name)(value)

    def give(self, name: str, value: Any) -> bool:
        """Passes on a function or a table, and tells whether the value is one."""
        if callable(value):
            self.solver.defineFunction(name, value)
            self.private = False
        elif isinstance(value, (tuple, list)) and len(value) == 2:
            if np.ndim(value[0]) != 1 or np.shape(value[0]) != np.shape(value[1]) or len(value[0]) < 2:
                raise InputError(f"The table {name} must be two arrays of one length, at least 2: the places and the values")
            self.solver.defineTable(name, *value)
        else:
            return False
        return True

    def set_interval(self, interval: Interval) -> None:
        if not isinstance(interval, str):
            if not hasattr(interval, "__len__") or len(interval) != 2:
                raise InputError(f"`interval` must be two ends, such as (0, 1), not {interval!r}")
            interval = f"{formula(interval[0], 'interval')}, {formula(interval[1], 'interval')}"
        self.solver.setIntervalText(interval)

    def set_define(self, given: Any) -> None:
        if isinstance(given, Mapping):
            given = {name: value for name, value in given.items() if not self.give(name, value)}
        if given != {}:
            self.solver.setDefinitions(assignments(given, "define"))

    def set_tables(self, given: Any) -> None:
        named = isinstance(given, Mapping)
        self.solver.setTables(",".join(f"{name}={os.fspath(path)}" for name, path in given.items()) if named else os.fspath(given))

    def set_output(self, given: Any) -> None:
        self.solver.setOutput(assignments(given, "output"))

    def set_units(self, given: Any) -> None:
        self.solver.setUnits(assignments(given, "units"))

    def set_title(self, title: str) -> None:
        self.solver.setTitle(title)

    def set_tol(self, tol: float) -> None:
        self.solver.setTolerances(positive(tol, "tol"), KEEP)

    def set_max_panels(self, count: int) -> None:
        self.solver.setTolerances(KEEP, positive(count, "max_panels"))

    def set_nodes(self, count: int) -> None:
        self.solver.setNodeCount(positive(count, "nodes"))

    def set_panels(self, count: int) -> None:
        self.solver.setPanelCount(positive(count, "panels"))

    def set_breakpoints(self, x: ArrayLike) -> None:
        self.solver.setBreakpoints(x)


def positive(value: Any, argument: str) -> Any:
    """PETSc would take -1 and -2 for its defaults."""
    if not isinstance(value, numbers.Real) or not float(value) > 0:
        raise InputError(f"`{argument}` must be a positive number, not {value!r}")
    return value


def required(text: Any, argument: str) -> str:
    if not isinstance(text, str):
        raise InputError(f"`{argument}` must be text, not {text!r}")
    return text
