"""What `solve` and `eigs` return."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _library as c
from ._classes import BVP4, Eigen, Function, Quantity, Side
from ._errors import InputError
from ._library import Array
from ._objects import Object
from ._plot import plot

SideName = Literal["left", "right"]
SIDES = {"left": Side.LEFT, "right": Side.RIGHT}
DETERMINE = -1  # PETSC_DETERMINE


def joined(columns: Mapping[str, Array]) -> dict[str, Array]:
    """Makes one complex column of each pair NAME_re and NAME_im."""
    table = {}
    for name, values in columns.items():
        stem, _, part = name.rpartition("_")
        if part not in ("re", "im") or not (f"{stem}_re" in columns and f"{stem}_im" in columns):
            table[name] = values
        elif part == "re":
            table[stem] = np.stack([values, columns[f"{stem}_im"]], axis=1).view(complex)[:, 0]
    return table


def number(value: Any) -> Any:
    """One from the JSON summary, where those that are not finite are null or text."""
    if isinstance(value, dict):
        return complex(number(value["re"]), number(value["im"]))
    return np.array([number(entry) for entry in value]) if isinstance(value, list) else float("nan" if value is None else value)


def from_parts(pairs: Sequence[tuple[Any, Any]]) -> Array:
    """From SLEPc's real and imaginary parts. It is real if it can be."""
    values = np.array([re + 1j * im if im else re for re, im in pairs])
    return values if c.COMPLEX or values.imag.any() else values.real.copy()


class Report:
    """What the library prints and draws of a result."""

    text: str
    svg: str

    def __str__(self) -> str:
        return self.text.rstrip()

    def _repr_svg_(self) -> str:
        return self.svg


class Deferred(Report):
    """Reads each of its parts, when that is first needed, from a solver that no one else has and that never solves again."""

    _PARTS: ClassVar[tuple[str, ...]] = ("text", "svg", "summary", "table")
    _PREFIX: ClassVar[str]

    def __init__(self, solver: Object, samples: ArrayLike | None) -> None:
        self._solver: Any = solver
        self._samples = (DETERMINE, None) if samples is None else c.samples(np.copy(samples) if np.ndim(samples) else samples)

    def detach(self) -> None:
        """Reads all that is left to read, and frees the solver, which takes some 10 kB a panel."""
        for part in self._PARTS:
            getattr(self, part)
        solver, self._solver = self._solver, None
        if solver:
            solver.destroy()

    def __getstate__(self) -> dict[str, Any]:
        parts = {part: getattr(self, part) for part in self._PARTS}
        return {**self.__dict__, **parts, "_solver": None}

    def _view(self, name: str, *arguments: Any) -> str:
        return str(self._solver._capture(self._PREFIX + name, *arguments))

    @cached_property
    def text(self) -> str:  # type: ignore[override]
        """The summary that the command prints."""
        return self._view("SummaryView")

    @cached_property
    def svg(self) -> str:  # type: ignore[override]
        """The drawing that a notebook shows."""
        return self._view("PlotView")

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The whole summary at full precision, as in the command's JSON file."""
        return dict(json.loads(self._view("SummaryViewJSON")))

    @cached_property
    def table(self) -> dict[str, Array]:
        """Columns by name, x first, at the points of `samples`; or by default at 201 even ones, the peaks and both sides of each jump."""
        count, points = self._samples
        header, *rows = self._view("SolutionView", c.INT(count), c.address(points)).splitlines()
        names = header.lstrip("# ").split()
        return joined(dict(zip(names, np.array([row.split() for row in rows], float).reshape(-1, len(names)).T.copy())))


class Curve:
    """A function of x, with its derivatives."""

    function: Function

    def _evaluate(self, quantity: Quantity, side: Side, x: ArrayLike) -> Array:
        raise NotImplementedError

    def _at(self, quantity: Quantity, x: ArrayLike, side: SideName) -> Any:
        if side not in SIDES:
            raise InputError(f'`side` is "left" or "right", not {side!r}')
        return self._evaluate(quantity, SIDES[side], x)[()]

    def __call__(self, x: ArrayLike, derivative: int = 0, side: SideName = "right") -> Any:
        """The values, or those of a derivative up to the fourth, in the shape of x. `side` chooses the limit at a jump."""
        return self._at(order(derivative), x, side)

    def moment(self, x: ArrayLike, side: SideName = "right") -> Any:
        """The bending moment of a beam."""
        return self._at(Quantity.MOMENT, x, side)

    def shear(self, x: ArrayLike, side: SideName = "right") -> Any:
        """The shear force of a beam."""
        return self._at(Quantity.SHEAR, x, side)

    @property
    def interval(self) -> tuple[float, float]:
        """The two ends."""
        return self.function.getInterval()


def order(derivative: int) -> Quantity:
    if derivative not in range(5):
        raise InputError(f"`derivative` must be from 0 to 4, not {derivative!r}")
    return Quantity(derivative)


class Reactions(NamedTuple):
    """How the ends, supports and springs hold a beam: an entry for each place, ascending."""

    x: Array
    force: Array
    couple: Array


class Solution(Deferred, Curve):
    """The solution of a boundary value problem. Call it to evaluate it.

    Attributes:
        error_estimate: the largest error over the largest value, the worst of u, u' and u''
        gradient: the derivative of the result that `gradient` has named, by each constant
    """

    _PARTS = (*Deferred._PARTS, "function", "reactions")
    _PREFIX = "BVP4"

    def __init__(self, solver: BVP4, error_estimate: float, samples: ArrayLike | None) -> None:
        super().__init__(solver, samples)
        self.error_estimate = error_estimate
        self.gradient: dict[str, Any] = {}

    def __repr__(self) -> str:
        return f"<bvp4.Solution on {self.interval}, error estimate {self.error_estimate:.1e}>"

    def _evaluate(self, quantity: Quantity, side: Side, x: ArrayLike) -> Array:
        source: BVP4 | Function = self._solver or self.function
        return source.evaluateQuantity(quantity, side, x)

    @cached_property
    def function(self) -> Function:  # type: ignore[override]
        """The solution as an object of the C library, which also has norms and integrals."""
        with self._solver.createFunction() as function:
            return Function.unpack(function.pack())  # on this rank alone, which may then free it at any time

    @cached_property
    def reactions(self) -> Reactions:
        """The places, forces and couples of the reactions of a beam."""
        return Reactions(*self._solver.getReactions())

    @property
    def values(self) -> dict[str, Any]:
        """The unknown constants, and the numbers that `output` has named."""
        return {name: number(value) for name, value in self.summary["values"].items()}

    @property
    def extremes(self) -> dict[str, Any]:
        """The least and the greatest of u, of a beam's moment and shear, and of each named function, with their places: min, min_x, ..."""
        return {name: {key: number(value) for key, value in found.items()} for name, found in self.summary["extremes"].items()}

    def plot(self, *names: str, ax: Any = None, **style: Any) -> Any:
        """Draws columns of `table` with matplotlib, in `ax` or in a new figure, and returns the figure. `style` goes to its plot()."""
        hidden = ("x", "d4u", *(("d2u", "d3u") if "moment" in self.table else ()))
        return plot(self.table, names or (["u"] if ax else [name for name in self.table if name not in hidden]), ax, style)


class Mode(Curve):
    """A mode of an eigenproblem. Call it to evaluate it.

    Attributes:
        value: its eigenvalue
        error_estimate: the relative error of that
        function: the mode as an object of the C library; in a real build, its real part
    """

    def __init__(self, eigen: Eigen, i: int, value: complex, error_estimate: float) -> None:
        self.value, self.error_estimate = value, error_estimate
        parts = [Function.unpack(part.pack()) for part in eigen.createFunction(i)]
        self.function, self._imaginary = parts[0], parts[1] if value.imag and not c.COMPLEX else None

    def __repr__(self) -> str:
        return f"<bvp4.Mode of the eigenvalue {self.value}>"

    def _evaluate(self, quantity: Quantity, side: Side, x: ArrayLike) -> Array:
        values = self.function.evaluateQuantity(quantity, side, x)
        return np.asarray(values + 1j * self._imaginary.evaluateQuantity(quantity, side, x)) if self._imaginary else values


class Modes(Deferred, Sequence[Mode]):
    """The eigenvalues, nearest the target first. As a sequence it holds their modes.

    Attributes:
        values: the eigenvalues; real, unless one of them is not or the build is complex
        error_estimates: their relative errors
        gradient: the derivatives of what `gradient` has named, by each constant, with an entry for each mode
    """

    _PARTS = (*Deferred._PARTS, "_modes")
    _PREFIX = "BVP4Eigen"

    def __init__(self, eigen: Eigen, samples: ArrayLike | None) -> None:
        super().__init__(eigen, samples)
        found = range(eigen.getConverged())
        self.values = from_parts([eigen.getEigenvalue(i) for i in found])
        self.gradient: dict[str, Array] = {}
        self.error_estimates: Array = np.array([eigen.getErrorEstimate(i) for i in found])

    def __repr__(self) -> str:
        return f"<bvp4.Modes of the eigenvalues {self.values}>"

    @cached_property
    def _modes(self) -> list[Mode]:
        return [Mode(self._solver, i, value, estimate) for i, (value, estimate) in enumerate(zip(self.values, self.error_estimates))]

    def __len__(self) -> int:
        return len(self.values)

    @overload
    def __getitem__(self, i: int) -> Mode: ...
    @overload
    def __getitem__(self, i: slice) -> list[Mode]: ...
    def __getitem__(self, i: int | slice) -> Mode | list[Mode]:
        return self._modes[i]

    @property
    def results(self) -> dict[str, Array]:
        """The numbers that `output` has named, each with an entry for each mode."""
        return {name: number(values) for name, values in self.summary["values"].items()}

    @property
    def conditions(self) -> Array:
        """The condition numbers of the eigenvalues, which need `two_sided`."""
        if any("condition" not in entry for entry in self.summary["eigenvalues"]):
            raise InputError("Condition numbers need two_sided=True")
        return np.array([number(entry["condition"]) for entry in self.summary["eigenvalues"]])

    def plot(self, *names: str, ax: Any = None, **style: Any) -> Any:
        """Draws columns of `table`, by default the first six modes, with matplotlib, and returns the figure."""
        return plot(self.table, names or list(self.table)[1:7], ax, style)


class Rows(Report, Mapping[str, Array]):
    """Columns by name, with a row for each value of a constant, which is the first."""

    def __init__(self, columns: Sequence[tuple[str, Array]]) -> None:
        self._columns = joined(dict(columns))

    def __getitem__(self, name: str) -> Array:
        return self._columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __repr__(self) -> str:
        return f"<bvp4.{type(self).__name__} of {len(self['status'])} rows, with the columns {', '.join(self)}>"

    def plot(self, *names: str, ax: Any = None, **style: Any) -> Any:
        """Draws columns, by default the first result, against the constant with matplotlib, and returns the figure."""
        return plot(self, names or [name for name in self if name not in ("status", "error_estimate")][1:2], ax, style)


class SweepResult(Rows):
    """The results of a sweep: a mapping from the names of columns to arrays. The row of a value that failed holds NaN.

    Attributes:
        messages: for each value, why it failed, or its warnings, or ""
        envelope: columns of the least and the greatest of each function over the sweep, at the points of `samples`
        summary: the whole summary, as in the command's JSON file
        text, svg: the summary that the command prints, and its drawing
    """

    messages: list[str]
    envelope: dict[str, Array]
    summary: dict[str, Any]


class Branch(Rows):
    """A branch of solutions: a mapping from the names of columns to arrays, with a row for each point.

    Attributes:
        folds: the values of the constant at which it turns back
        crossings: those at which another branch crosses
        last: the solution at its last point
        text, svg: the summary that the command prints, and its drawing
    """

    folds: Array
    crossings: Array
    last: Solution
