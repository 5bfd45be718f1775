"""The classes of the C library, in the manner of petsc4py. The man pages in its headers tell more."""

# Written from the headers by `python3 src/bindings/generate.py`. Edit those, not this file.
# fmt: off
# ruff: noqa: E501, I001, RUF022
from __future__ import annotations

from collections.abc import Sequence
from ctypes import byref, c_void_p
from enum import IntEnum
from typing import Any

from numpy.typing import ArrayLike

from . import _bases as b, _callbacks as cb, _library as c, _objects as o

__all__ = ["BVP4", "BranchPoint", "ConvergedReason", "Eigen", "EigenConvergedReason", "EndType", "Function", "Gradient", "KernelType", "LocalType", "MonitorEvent", "Nonlinear", "NonlinearConvergedReason", "Normalization", "PCBVP4", "Part", "PartitionType", "Quantity", "Side", "Sweep", "SweepStatus", "SweepTable", "Toward"]


class Part(IntEnum):
    """The real number to take from a value that may be complex."""

    REAL = 0
    IMAGINARY = 1
    ABS = 2


class Normalization(IntEnum):
    """What is 1 in each mode of an eigenproblem."""

    L2 = 0
    MASS = 1
    PEAK = 2


class SweepStatus(IntEnum):
    """How the solve for one value ended; the numbers are those of the exit status of the command."""

    SOLVED = 0
    REFUSED = 1
    FAILED = 2


class SweepTable(IntEnum):
    """A table of the results of a sweep."""

    ROWS = 0
    ENVELOPE = 1


class PartitionType(IntEnum):
    """How the interval is cut into panels."""

    ADAPTIVE = 0
    UNIFORM = 1
    GEOMETRIC = 2
    POINTS = 3


class Toward(IntEnum):
    """Where the panels of a geometric partition are smallest."""

    LEFT = 0
    RIGHT = 1
    BOTH = 2


class LocalType(IntEnum):
    """How each panel's dense system is solved."""

    BATCHED = 0
    LU = 1
    QR = 2


class KernelType(IntEnum):
    """The vector instructions that the kernels use."""

    AUTO = 0
    PORTABLE = 1
    AVX2 = 2
    AVX512 = 3


class ConvergedReason(IntEnum):
    """Why a solve ended; positive if there is a solution, negative if there is none."""

    DIVERGED_NO_DECAY = -7
    DIVERGED_OVERFLOW = -6
    DIVERGED_MATCH = -5
    DIVERGED_UNRESOLVED = -4
    DIVERGED_MAX_PANELS = -3
    DIVERGED_CORRECTION = -2
    DIVERGED_SINGULAR = -1
    CONVERGED_ITERATING = 0
    CONVERGED_TOL = 1
    CONVERGED_ROUNDING = 2
    CONVERGED_ITS = 3


class Quantity(IntEnum):
    """Something that can be read from a solution."""

    U = 0
    DU = 1
    D2U = 2
    D3U = 3
    D4U = 4
    MOMENT = 5
    SHEAR = 6


class EndType(IntEnum):
    """What is asked of the solution at an end, in place of conditions that are written out."""

    PLAIN = 0
    REGULAR = 1
    DECAYS = 2
    BOUNDED = 3


class Side(IntEnum):
    """Which value to take at a point where a quantity jumps."""

    LEFT = 0
    RIGHT = 1


class MonitorEvent(IntEnum):
    """What a monitor is being told."""

    CORRECTION = 0
    REFINEMENT = 1


class EigenConvergedReason(IntEnum):
    """Why an eigensolve ended; positive if it found all that was asked for."""

    DIVERGED_NO_DECAY = -8
    DIVERGED_CONTINUOUS = -7
    DIVERGED_SOLVE = -6
    DIVERGED_UNRESOLVED = -5
    DIVERGED_MAX_PANELS = -4
    DIVERGED_SINGULAR = -3
    DIVERGED_SEARCH = -2
    DIVERGED_TOO_FEW = -1
    CONVERGED_ITERATING = 0
    CONVERGED_TOL = 1
    CONVERGED_COARSE = 2


class NonlinearConvergedReason(IntEnum):
    """Why a nonlinear solve ended; positive if it found all that was asked for."""

    DIVERGED_MAX_POINTS = -7
    DIVERGED_BRANCH = -6
    DIVERGED_NO_DECAY = -5
    DIVERGED_SINGULAR = -4
    DIVERGED_MAX_PANELS = -3
    DIVERGED_START = -2
    DIVERGED_NEWTON = -1
    CONVERGED_ITERATING = 0
    CONVERGED_NEWTON = 1
    CONVERGED_HOMOTOPY = 2
    CONVERGED_OTHER_BRANCH = 3


class BranchPoint(IntEnum):
    """A kind of special point on a branch."""

    FOLD = 0
    CROSSING = 1


class Function(b.Function):
    """A solution or a mode that owns its data."""

    _destroyer = "BVP4FunctionDestroy"

    def evaluate(self, j: int, x: ArrayLike) -> c.Array:
        """Evaluates a function or one of its derivatives.

        `BVP4FunctionEvaluate()` in C.

        Args:
            j: the order of the derivative, from 0 to 4
            x: any points of the interval, in any order

        Returns:
            values: the values; on a jump, the one to its right
        """
        x_array = c.REAL.array(x, "x")
        values = c.SCALAR.zeros(x_array.shape)
        self._call("BVP4FunctionEvaluate", c.INT(j), c.INT(x_array.size), c.address(x_array), c.address(values))
        return values

    def evaluateQuantity(self, quantity: Quantity, side: Side, x: ArrayLike) -> c.Array:
        """Evaluates a derivative of a function, its moment or its shear, from either side.

        `BVP4FunctionEvaluateQuantity()` in C.

        Args:
            quantity: what to evaluate
            side: which value to take on a jump
            x: any points of the interval, in any order

        Returns:
            values: the values
        """
        x_array = c.REAL.array(x, "x")
        values = c.SCALAR.zeros(x_array.shape)
        self._call("BVP4FunctionEvaluateQuantity", c.ENUM(Quantity(quantity)), c.ENUM(Side(side)), c.INT(x_array.size), c.address(x_array), c.address(values))
        return values

    def integrate(self, quantity: Quantity, from_: float, to: float) -> c.Scalar:
        """Integrates a quantity of a function.

        `BVP4FunctionIntegrate()` in C.

        Args:
            quantity: what to integrate
            from_: the lower limit, which is `-PETSC_INFINITY` for an infinite end
            to: the upper limit, likewise

        Returns:
            integral: the integral
        """
        integral = c.SCALAR.ctype()
        self._call("BVP4FunctionIntegrate", c.ENUM(Quantity(quantity)), c.REAL(from_), c.REAL(to), byref(integral))
        return c.SCALAR.read(integral)

    def norm(self, quantity: Quantity, type: int) -> float:
        """Measures a quantity of a function over its whole interval.

        `BVP4FunctionNorm()` in C.

        Args:
            quantity: what to measure
            type: `NORM_2` for the root of the integral of its squared modulus, or `NORM_INFINITY` for its largest modulus

        Returns:
            norm: the norm
        """
        norm = c.REAL.ctype()
        self._call("BVP4FunctionNorm", c.ENUM(Quantity(quantity)), c.ENUM(type), byref(norm))
        return c.REAL.read(norm)

    def getInterval(self) -> tuple[float, float]:
        """Gets the interval of a function.

        `BVP4FunctionGetInterval()` in C.

        Returns:
            a: the left end, which may be `-PETSC_INFINITY`
            b: the right end, which may be `PETSC_INFINITY`
        """
        a = c.REAL.ctype()
        b_ = c.REAL.ctype()
        self._call("BVP4FunctionGetInterval", byref(a), byref(b_))
        return c.REAL.read(a), c.REAL.read(b_)

    def getBreakpoints(self) -> c.Array:
        """Gets the points at which the polynomials of u meet.

        `BVP4FunctionGetBreakpoints()` in C.

        Returns:
            x: the points, ascending and without the ends, which belong to the function
        """
        count = c.INT.ctype()
        x = c_void_p()
        self._call("BVP4FunctionGetBreakpoints", byref(count), byref(x))
        return c.REAL.copy(x, count.value)

    def getErrorEstimate(self) -> float:
        """Gets the estimate that the solver gave for a solution, or for the eigenvalue of a mode.

        `BVP4FunctionGetErrorEstimate()` in C.

        Returns:
            estimate: the relative error
        """
        estimate = c.REAL.ctype()
        self._call("BVP4FunctionGetErrorEstimate", byref(estimate))
        return c.REAL.read(estimate)

    def isBeam(self) -> bool:
        """Tells whether a function has a moment and a shear.

        `BVP4FunctionIsBeam()` in C.

        Returns:
            beam: whether it has
        """
        beam = c.BOOL.ctype()
        self._call("BVP4FunctionIsBeam", byref(beam))
        return c.BOOL.read(beam)

    def isMode(self) -> bool:
        """Tells whether a function has an eigenvalue.

        `BVP4FunctionIsMode()` in C.

        Returns:
            mode: whether it has
        """
        mode = c.BOOL.ctype()
        self._call("BVP4FunctionIsMode", byref(mode))
        return c.BOOL.read(mode)

    def getEigenvalue(self) -> tuple[c.Scalar, c.Scalar]:
        """Gets the eigenvalue of a mode.

        `BVP4FunctionGetEigenvalue()` in C.

        Returns:
            re: the eigenvalue, or in a real build its real part
            im: in a real build its imaginary part, and in a complex build zero
        """
        re = c.SCALAR.ctype()
        im = c.SCALAR.ctype()
        self._call("BVP4FunctionGetEigenvalue", byref(re), byref(im))
        return c.SCALAR.read(re), c.SCALAR.read(im)

    def view(self, viewer: Any | None = None) -> None:
        """Describes a function on an ASCII viewer, or saves it to a binary one.

        Collective; `BVP4FunctionView()` in C.

        Args:
            viewer: the viewer, on any communicator whose first rank has the function; None for standard output
        """
        self._call_together("BVP4FunctionView", o.handle(viewer, "PetscViewer", optional=True))

    @staticmethod
    def load(viewer: Any) -> Function:
        """Reads the next function from a binary viewer, on any number of ranks.

        Collective; `BVP4FunctionLoad()` in C.

        Args:
            viewer: the viewer, whose communicator the function takes

        Returns:
            f: the function
        """
        f = c_void_p()
        c.call_alone("BVP4FunctionLoad", o.handle(viewer, "PetscViewer"), byref(f))
        return Function._adopt(f, True)


class Gradient(o.Object):
    """The derivatives of a named result, or of an eigenvalue, by the defined constants of a problem that is given as text."""

    _destroyer = "BVP4GradientDestroy"

    def create(self, bvp: BVP4) -> Gradient:
        """Creates a gradient for the problem of a solver.

        Collective; `BVP4GradientCreate()` in C.

        Args:
            bvp: the solver, to which the gradient keeps a reference
        """
        return self._create("BVP4GradientCreate", o.handle(bvp, BVP4))

    def setResult(self, name: str) -> None:
        """Chooses what is differentiated.

        `BVP4GradientSetResult()` in C.

        Args:
            name: a result of `BVP4SetOutput()` that is a number, or "lambda" for an eigenvalue
        """
        self._call("BVP4GradientSetResult", c.text(name, "name"))

    def setConstants(self, list: str | None) -> None:
        """Chooses the constants to differentiate by.

        `BVP4GradientSetConstants()` in C.

        Args:
            list: their names, as in "E, q", or None for all
        """
        self._call("BVP4GradientSetConstants", c.text(list, "list", optional=True))

    def setFromOptions(self) -> None:
        """Reads the options of a gradient, with the prefix of its solver.

        Collective; `BVP4GradientSetFromOptions()` in C.
        """
        self._call_together("BVP4GradientSetFromOptions")

    def compute(self) -> None:
        """Finds the derivatives at the solution that the solver holds.

        Collective; `BVP4GradientCompute()` in C.
        """
        self._call_together("BVP4GradientCompute")

    def getSize(self) -> tuple[int, int]:
        """Tells how many derivatives were computed, and at what cost.

        `BVP4GradientGetSize()` in C.

        Returns:
            count: the number of constants
            solves: how often the problem was solved again for differences
        """
        count = c.INT.ctype()
        solves = c.INT.ctype()
        self._call("BVP4GradientGetSize", byref(count), byref(solves))
        return c.INT.read(count), c.INT.read(solves)

    def getDerivative(self, k: int) -> tuple[str, c.Scalar, c.Scalar, float]:
        """Gets the derivative by one constant.

        `BVP4GradientGetDerivative()` in C.

        Args:
            k: the number of the constant, from 0, in the order of the definitions

        Returns:
            name: the name of the constant
            re: the derivative, or NaN if there is none
            im: in a real build its imaginary part, which only that of an eigenvalue can have
            error: an estimate of its absolute error
        """
        name = c_void_p()
        re = c.SCALAR.ctype()
        im = c.SCALAR.ctype()
        error = c.REAL.ctype()
        self._call("BVP4GradientGetDerivative", c.INT(k), byref(name), byref(re), byref(im), byref(error))
        return c.read_text(name), c.SCALAR.read(re), c.SCALAR.read(im), c.REAL.read(error)

    def getReasonString(self, k: int) -> str:
        """Tells why a derivative is NaN.

        `BVP4GradientGetReasonString()` in C.

        Args:
            k: the number of the constant

        Returns:
            why: the reason, which is empty if the derivative is a number. It lasts until the next computation
        """
        why = c_void_p()
        self._call("BVP4GradientGetReasonString", c.INT(k), byref(why))
        return c.read_text(why)

    def addToSummary(self) -> None:
        """Has the summaries of the present solution or modes show the derivatives, as text and in JSON.

        `BVP4GradientAddToSummary()` in C.
        """
        self._call("BVP4GradientAddToSummary")

    def computeForMode(self, eigen: Eigen, i: int) -> None:
        """Finds the derivatives of an eigenvalue, or of a named result of its mode, by the defined constants.

        Collective; `BVP4GradientComputeForMode()` in C.

        Args:
            eigen: the eigensolver, which has solved the problem of the gradient's solver
            i: the number of the eigenvalue, from 0
        """
        self._call_together("BVP4GradientComputeForMode", o.handle(eigen, Eigen), c.INT(i))


class Sweep(b.Sweep):
    """Solves the problem of a `BVP4` for many values of one defined constant, and keeps a row of results for each."""

    _destroyer = "BVP4SweepDestroy"

    def create(self, bvp: BVP4) -> Sweep:
        """Creates a sweep of the problem of a solver.

        Collective; `BVP4SweepCreate()` in C.

        Args:
            bvp: the solver, to which the sweep keeps a reference
        """
        return self._create("BVP4SweepCreate", o.handle(bvp, BVP4))

    def setValues(self, name: str, values: ArrayLike) -> None:
        """Sets the constant and its values; any earlier results are dropped.

        `BVP4SweepSetValues()` in C.

        Args:
            name: a constant of `BVP4SetDefinitions()`
            values: the values, in any order
        """
        values_array = c.REAL.array(values, "values")
        self._call("BVP4SweepSetValues", c.text(name, "name"), c.INT(values_array.size), c.address(values_array))

    def setValuesText(self, text: str) -> None:
        """Sets the constant and its values from text.

        Collective; `BVP4SweepSetValuesText()` in C.

        Args:
            text: "a = 0, L, 81" for 81 even values from 0 to L, or "a = [1, 2, 5]" for a list
        """
        self._call_together("BVP4SweepSetValuesText", c.text(text, "text"))

    def getValues(self) -> tuple[str, c.Array]:
        """Gets the constant and its values.

        `BVP4SweepGetValues()` in C.

        Returns:
            name: its name
            values: the values, which belong to the sweep
        """
        name = c_void_p()
        count = c.INT.ctype()
        values = c_void_p()
        self._call("BVP4SweepGetValues", byref(name), byref(count), byref(values))
        return c.read_text(name), c.REAL.copy(values, count.value)

    def setEnvelope(self, x: ArrayLike) -> None:
        """Chooses the points at which the next solve finds the envelope.

        Collective; `BVP4SweepSetEnvelope()` in C.

        Args:
            x: the points, or the number of even ones
        """
        count, x_array = c.samples(x)
        self._call_together("BVP4SweepSetEnvelope", c.INT(count), c.address(x_array))

    def setMonitor(self, monitor: cb.SweepMonitorFn | None) -> None:
        """Sets a function that this rank calls after each value that it solves.

        `BVP4SweepSetMonitor()` in C.

        Args:
            monitor: the function, or None for none
        """
        ctx = self._keep(monitor, optional=True)
        self._call("BVP4SweepSetMonitor", cb.TRAMPOLINES["SweepMonitorFn"] if ctx else None, ctx)
        self._hand_over(ctx)

    def setFromOptions(self) -> None:
        """Reads the values, the points of the envelope and the options of an eigensolver, and checks the output options.

        Collective; `BVP4SweepSetFromOptions()` in C.
        """
        self._call_together("BVP4SweepSetFromOptions")

    def solve(self) -> None:
        """Solves for every value.

        Collective; `BVP4SweepSolve()` in C.
        """
        self._call_together("BVP4SweepSolve")

    def getStatus(self, i: int) -> tuple[SweepStatus, str]:
        """Tells how the solve for one value ended.

        `BVP4SweepGetStatus()` in C.

        Args:
            i: the number of the value, from 0

        Returns:
            status: the status
            message: why it failed, or its warnings
        """
        status = c.ENUM.ctype()
        message = c_void_p()
        self._call("BVP4SweepGetStatus", c.INT(i), byref(status), byref(message))
        return SweepStatus(c.ENUM.read(status)), c.read_text(message)

    def getTableSize(self, table: SweepTable) -> tuple[int, int]:
        """Gets the size of a table of results.

        `BVP4SweepGetTableSize()` in C.

        Args:
            table: which table

        Returns:
            rows: the number of rows
            columns: the number of columns
        """
        rows = c.INT.ctype()
        columns = c.INT.ctype()
        self._call("BVP4SweepGetTableSize", c.ENUM(SweepTable(table)), byref(rows), byref(columns))
        return c.INT.read(rows), c.INT.read(columns)

    def getColumn(self, table: SweepTable, k: int) -> tuple[str, c.Array]:
        """Gets one column of a table of results.

        `BVP4SweepGetColumn()` in C.

        Args:
            table: which table
            k: the number of the column, from 0

        Returns:
            name: its name
            values: its value in each row
        """
        name = c_void_p()
        values = c_void_p()
        self._call("BVP4SweepGetColumn", c.ENUM(SweepTable(table)), c.INT(k), byref(name), byref(values))
        return c.read_text(name), c.REAL.copy(values, self.getTableSize(table)[0])

    def tableView(self, table: SweepTable, viewer: Any | None = None) -> None:
        """Writes a table of results.

        Collective; `BVP4SweepTableView()` in C.

        Args:
            table: which table
            viewer: an ASCII viewer, or None for standard output; `PETSC_VIEWER_ASCII_CSV` gives commas
        """
        self._call_together("BVP4SweepTableView", c.ENUM(SweepTable(table)), o.handle(viewer, "PetscViewer", optional=True))

    def summaryView(self, viewer: Any | None = None) -> None:
        """Prints the extremes over all values, with the value that gives each, and any warning.

        Collective; `BVP4SweepSummaryView()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4SweepSummaryView", o.handle(viewer, "PetscViewer", optional=True))

    def summaryViewJSON(self, viewer: Any | None = None) -> None:
        """Writes the summary, the rows and every message as JSON, at full precision.

        Collective; `BVP4SweepSummaryViewJSON()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4SweepSummaryViewJSON", o.handle(viewer, "PetscViewer", optional=True))

    def plotView(self, viewer: Any | None = None) -> None:
        """Writes SVG diagrams of the envelope, if there is one, and of the results against the constant.

        Collective; `BVP4SweepPlotView()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4SweepPlotView", o.handle(viewer, "PetscViewer", optional=True))

    def resultsViewFromOptions(self) -> None:
        """Writes the tables, the JSON summary and the plot that options ask for.

        Collective; `BVP4SweepResultsViewFromOptions()` in C.
        """
        self._call_together("BVP4SweepResultsViewFromOptions")

    def getEigen(self) -> Eigen:
        """Gets the eigensolver with which a sweep solves an eigenproblem.

        Collective; `BVP4SweepGetEigen()` in C.

        Returns:
            eigen: the eigensolver, which belongs to the sweep
        """
        eigen = c_void_p()
        self._call_together("BVP4SweepGetEigen", byref(eigen))
        return Eigen._adopt(eigen, False)


class BVP4(b.BVP4):
    """A solver of linear fourth-order boundary value problems."""

    _destroyer = "BVP4Destroy"

    def setBeam(self, function: cb.BeamFn) -> None:
        """Makes the equation a beam, in place of any earlier equation.

        `BVP4SetBeam()` in C.

        Args:
            function: samples c, P and k
        """
        ctx = self._keep(function)
        self._call("BVP4SetBeam", cb.TRAMPOLINES["BeamFn"] if ctx else None, ctx)
        self._hand_over(ctx)

    def setNodalBeam(self, c_: Any, P: Any | None, k: Any | None) -> None:
        """Makes the equation a beam whose data is given at the nodes.

        Collective; `BVP4SetNodalBeam()` in C.

        Args:
            c_: the stiffness, as a nodal vector
            P: the axial force, or None for zero
            k: the modulus of the foundation, or None for zero
        """
        self._call_together("BVP4SetNodalBeam", o.handle(c_, "Vec"), o.handle(P, "Vec", optional=True), o.handle(k, "Vec", optional=True))

    def setBeamCondition(self, k: int, left: ArrayLike | None, right: ArrayLike | None, value: complex) -> None:
        """Sets one of the four conditions of a beam, in terms of its moment and shear.

        `BVP4SetBeamCondition()` in C.

        Args:
            k: which condition, from 0 to 3
            left: the weights of u, u', M and V at a, or None for zeros
            right: the weights at b, or None for zeros
            value: the right side
        """
        left_array = None if left is None else c.SCALAR.array(left, "left", 4)
        right_array = None if right is None else c.SCALAR.array(right, "right", 4)
        self._call("BVP4SetBeamCondition", c.INT(k), c.address(left_array), c.address(right_array), c.SCALAR(value))

    def getBeamCondition(self, k: int) -> tuple[c.Array, c.Array, c.Scalar]:
        """Gets one of the four conditions of a beam in terms of its moment and shear, however it was stated.

        Collective; `BVP4GetBeamCondition()` in C.

        Args:
            k: which condition, from 0 to 3

        Returns:
            left: the weights of u, u', M and V at a
            right: the weights at b
            value: the right side
        """
        left = c.SCALAR.zeros(4)
        right = c.SCALAR.zeros(4)
        value = c.SCALAR.ctype()
        self._call_together("BVP4GetBeamCondition", c.INT(k), c.address(left), c.address(right), byref(value))
        return left, right, c.SCALAR.read(value)

    def setBeamJoint(self, c_: float, C: ArrayLike, D: ArrayLike, g: ArrayLike | None) -> None:
        """Sets a joint of a beam, C y(c-) + D y(c+) = g, for the state y = (u, u', M, V).

        `BVP4SetBeamJoint()` in C.

        Args:
            c_: the point, strictly inside the interval; it becomes a breakpoint
            C: C[4 i + j] is the weight of component j from the left in row i
            D: the same from the right
            g: the right sides, or None for zeros
        """
        C_array = c.SCALAR.array(C, "C", 16)
        D_array = c.SCALAR.array(D, "D", 16)
        g_array = None if g is None else c.SCALAR.array(g, "g", 4)
        self._call("BVP4SetBeamJoint", c.REAL(c_), c.address(C_array), c.address(D_array), c.address(g_array))

    def getBeamJoint(self, i: int) -> tuple[float, c.Array, c.Array, c.Array]:
        """Gets a joint of a beam for the state (u, u', M, V), however it was stated.

        Collective; `BVP4GetBeamJoint()` in C.

        Args:
            i: which joint, numbered as for `BVP4GetJoint()`

        Returns:
            c: its place
            C: its weights from the left
            D: its weights from the right
            g: its right sides
        """
        c_ = c.REAL.ctype()
        C = c.SCALAR.zeros(16)
        D = c.SCALAR.zeros(16)
        g = c.SCALAR.zeros(4)
        self._call_together("BVP4GetBeamJoint", c.INT(i), byref(c_), c.address(C), c.address(D), c.address(g))
        return c.REAL.read(c_), C, D, g

    def isPastBuckling(self) -> bool:
        """Tells whether the beam that was solved is compressed past its lowest buckling load.

        Collective; `BVP4IsPastBuckling()` in C.

        Returns:
            buckled: whether it is; the solution is then an equilibrium in which the beam cannot rest
        """
        buckled = c.BOOL.ctype()
        self._call_together("BVP4IsPastBuckling", byref(buckled))
        return c.BOOL.read(buckled)

    def setNodeCount(self, n: int) -> None:
        """Sets the number of Gauss nodes on each panel.

        `BVP4SetNodeCount()` in C.

        Args:
            n: from 4 to 64, or `PETSC_DETERMINE` for 16 (28 in quad precision), which an adaptive solve may raise by 8
        """
        self._call("BVP4SetNodeCount", c.INT(n))

    def getNodeCount(self) -> int:
        """Gets the number of Gauss nodes on each panel.

        `BVP4GetNodeCount()` in C.

        Returns:
            n: the number
        """
        n = c.INT.ctype()
        self._call("BVP4GetNodeCount", byref(n))
        return c.INT.read(n)

    def setPanelCount(self, m: int) -> None:
        """Sets the number of panels of a uniform or geometric partition, or the number that an adaptive one starts from.

        `BVP4SetPanelCount()` in C.

        Args:
            m: the number, from 1 to 100,000,000, or `PETSC_DETERMINE` to take it back
        """
        self._call("BVP4SetPanelCount", c.INT(m))

    def getPanelCount(self) -> int:
        """Gets the number of panels on all ranks.

        `BVP4GetPanelCount()` in C.

        Returns:
            m: the number in the partition if it has been made, and otherwise what was set, or 0
        """
        m = c.INT.ctype()
        self._call("BVP4GetPanelCount", byref(m))
        return c.INT.read(m)

    def setPartitionType(self, type: PartitionType) -> None:
        """Chooses how the interval is cut into panels.

        `BVP4SetPartitionType()` in C.

        Args:
            type: the type; by default adaptive, or uniform if a number of panels was set
        """
        self._call("BVP4SetPartitionType", c.ENUM(PartitionType(type)))

    def getPartitionType(self) -> PartitionType:
        """Gets how the interval is cut into panels.

        `BVP4GetPartitionType()` in C.

        Returns:
            type: the type
        """
        type = c.ENUM.ctype()
        self._call("BVP4GetPartitionType", byref(type))
        return PartitionType(c.ENUM.read(type))

    def setBreakpoints(self, x: ArrayLike) -> None:
        """Sets inner breakpoints: all of them for `BVP4_PARTITION_POINTS`, and extra ones otherwise.

        `BVP4SetBreakpoints()` in C.

        Args:
            x: the points, in any order and the same on all ranks; repeats and the ends are ignored
        """
        x_array = c.REAL.array(x, "x")
        self._call("BVP4SetBreakpoints", c.INT(x_array.size), c.address(x_array))

    def getBreakpoints(self) -> c.Array:
        """Gets the breakpoints that were set.

        `BVP4GetBreakpoints()` in C.

        Returns:
            x: the points in ascending order, which the solver owns until they are set again
        """
        count = c.INT.ctype()
        x = c_void_p()
        self._call("BVP4GetBreakpoints", byref(count), byref(x))
        return c.REAL.copy(x, count.value)

    def setGeometric(self, toward: Toward, ratio: float, split: int) -> None:
        """Shapes a geometric partition: m / split shrinking pieces, each cut into equal panels.

        `BVP4SetGeometric()` in C.

        Args:
            toward: the end at which the pieces are smallest; at first the left
            ratio: each cut is this many times nearer to that end than the one before; above 1, at first 2
            split: the number of panels in a piece; at first 1
        """
        self._call("BVP4SetGeometric", c.ENUM(Toward(toward)), c.REAL(ratio), c.INT(split))

    def getGeometric(self) -> tuple[Toward, float, int]:
        """Gets the shape of a geometric partition.

        `BVP4GetGeometric()` in C.

        Returns:
            toward: the end
            ratio: the ratio
            split: the panels in a piece
        """
        toward = c.ENUM.ctype()
        ratio = c.REAL.ctype()
        split = c.INT.ctype()
        self._call("BVP4GetGeometric", byref(toward), byref(ratio), byref(split))
        return Toward(c.ENUM.read(toward)), c.REAL.read(ratio), c.INT.read(split)

    def setTolerances(self, tol: float, max_panels: int) -> None:
        """Sets the target and the limit of adaptivity.

        `BVP4SetTolerances()` in C.

        Args:
            tol: the relative truncation error to reach; at first 100 times the machine epsilon
            max_panels: the most panels to use; at first 262144
        """
        self._call("BVP4SetTolerances", c.REAL(tol), c.INT(max_panels))

    def getTolerances(self) -> tuple[float, int]:
        """Gets the target and the limit of adaptivity.

        `BVP4GetTolerances()` in C.

        Returns:
            tol: the target
            max_panels: the limit
        """
        tol = c.REAL.ctype()
        max_panels = c.INT.ctype()
        self._call("BVP4GetTolerances", byref(tol), byref(max_panels))
        return c.REAL.read(tol), c.INT.read(max_panels)

    def setScanPoints(self, count: int) -> None:
        """Sets how finely the equation is checked between the nodes, to find features that the nodes miss.

        `BVP4SetScanPoints()` in C.

        Args:
            count: the number of evenly spaced points: 0 for no scan, or `PETSC_DETERMINE` for 8192
        """
        self._call("BVP4SetScanPoints", c.INT(count))

    def getScanPoints(self) -> int:
        """Gets how finely the equation is checked between the nodes.

        `BVP4GetScanPoints()` in C.

        Returns:
            count: the number of points
        """
        count = c.INT.ctype()
        self._call("BVP4GetScanPoints", byref(count))
        return c.INT.read(count)

    def freezePartition(self) -> None:
        """Keeps the present partition for later solves, even if it is adaptive.

        Collective; `BVP4FreezePartition()` in C.
        """
        self._call_together("BVP4FreezePartition")

    def getPartition(self) -> tuple[int, c.Array]:
        """Gets this rank's panels.

        Collective; `BVP4GetPartition()` in C.

        Returns:
            first: the index of its first panel among all
            x: their count + 1 ends, which the solver owns until the partition changes
        """
        first = c.INT.ctype()
        count = c.INT.ctype()
        x = c_void_p()
        self._call_together("BVP4GetPartition", byref(first), byref(count), byref(x))
        return c.INT.read(first), c.REAL.copy(x, count.value + 1)

    def setCorrectionTolerances(self, tol: float, max_it: int) -> None:
        """Says when the deferred corrections stop.

        `BVP4SetCorrectionTolerances()` in C.

        Args:
            tol: the relative size of the next correction (of the residual, for `BVP4CLAMPED`) at which to stop; at first the
                machine epsilon
            max_it: the most corrections to make, or 0 for none; at first 50
        """
        self._call("BVP4SetCorrectionTolerances", c.REAL(tol), c.INT(max_it))

    def getCorrectionTolerances(self) -> tuple[float, int]:
        """Gets when the deferred corrections stop.

        `BVP4GetCorrectionTolerances()` in C.

        Returns:
            tol: the tolerance
            max_it: the limit
        """
        tol = c.REAL.ctype()
        max_it = c.INT.ctype()
        self._call("BVP4GetCorrectionTolerances", byref(tol), byref(max_it))
        return c.REAL.read(tol), c.INT.read(max_it)

    def setLocalType(self, type: LocalType) -> None:
        """Chooses how each panel's dense system is solved.

        `BVP4SetLocalType()` in C.

        Args:
            type: the type; at first `BVP4_LOCAL_BATCHED`
        """
        self._call("BVP4SetLocalType", c.ENUM(LocalType(type)))

    def getLocalType(self) -> LocalType:
        """Gets how each panel's dense system is solved.

        `BVP4GetLocalType()` in C.

        Returns:
            type: the type
        """
        type = c.ENUM.ctype()
        self._call("BVP4GetLocalType", byref(type))
        return LocalType(c.ENUM.read(type))

    def setKernelType(self, type: KernelType) -> None:
        """Chooses the vector instructions of the kernels.

        `BVP4SetKernelType()` in C.

        Args:
            type: the type; at first `BVP4_KERNEL_AUTO`
        """
        self._call("BVP4SetKernelType", c.ENUM(KernelType(type)))

    def getKernelType(self) -> KernelType:
        """Gets the choice of vector instructions.

        `BVP4GetKernelType()` in C.

        Returns:
            type: what was chosen; `BVP4View()` names what is in use
        """
        type = c.ENUM.ctype()
        self._call("BVP4GetKernelType", byref(type))
        return KernelType(c.ENUM.read(type))

    @staticmethod
    def hasKernelType(type: KernelType) -> bool:
        """Tells whether this build and this processor can run a kernel.

        `BVP4HasKernelType()` in C.

        Args:
            type: the type

        Returns:
            has: whether they can
        """
        has = c.BOOL.ctype()
        c.call_alone("BVP4HasKernelType", c.ENUM(KernelType(type)), byref(has))
        return c.BOOL.read(has)

    def getMatchKSP(self) -> Any:
        """Gets the linear solver that matches the panels.

        Collective; `BVP4GetMatchKSP()` in C.

        Returns:
            ksp: the solver's own `KSP`, with the options prefix `bvp4_match_`; at first `KSPPREONLY` with `PCBVP4BAND`
        """
        ksp = c_void_p()
        self._call_together("BVP4GetMatchKSP", byref(ksp))
        return o.wrap(ksp, False)

    def createMatchMatrix(self) -> Any:
        """Makes an assembled copy of the matrix that matches the panels.

        Collective; `BVP4CreateMatchMatrix()` in C.

        Returns:
            A: a `MATAIJ` for the present partition, which the caller destroys
        """
        A = c_void_p()
        self._call_together("BVP4CreateMatchMatrix", byref(A))
        return o.wrap(A, True)

    def createPanelMatrix(self, i: int) -> Any:
        """Makes a copy of the dense matrix of the local solve on one panel.

        `BVP4CreatePanelMatrix()` in C.

        Args:
            i: one of this rank's panels, counted from 0

        Returns:
            A: a `MATSEQDENSE`, before it is factored, which the caller destroys
        """
        A = c_void_p()
        self._call("BVP4CreatePanelMatrix", c.INT(i), byref(A))
        return o.wrap(A, True)

    def createFunction(self) -> Function:
        """Copies the solution into a function, which lasts through later solves and beyond the solver.

        Collective; `BVP4CreateFunction()` in C.

        Returns:
            f: the function
        """
        f = c_void_p()
        self._call_together("BVP4CreateFunction", byref(f))
        return Function._adopt(f, True)

    def setRightHandSideFunction(self, f: Function, quantity: Quantity, factor: complex) -> None:
        """Makes a multiple of a quantity of a function the right-hand side.

        `BVP4SetRightHandSideFunction()` in C.

        Args:
            f: the function
            quantity: which of its quantities
            factor: the multiple
        """
        self._call("BVP4SetRightHandSideFunction", o.handle(f, Function), c.ENUM(Quantity(quantity)), c.SCALAR(factor))

    def setCoefficientFunctions(self, f: Sequence[Function | None] | None, quantity: ArrayLike | None, factor: ArrayLike) -> None:
        """Makes each coefficient a constant or a multiple of a quantity of a function.

        `BVP4SetCoefficientFunctions()` in C.

        Args:
            f: f[j] is the function in the coefficient of the j-th derivative, or None for 1
            quantity: which quantity of each; None for u in all
            factor: what each is multiplied by
        """
        quantity_array = None if quantity is None else c.ENUM.array(quantity, "quantity", 5)
        factor_array = c.SCALAR.array(factor, "factor", 5)
        self._call("BVP4SetCoefficientFunctions", o.handles(f, Function, 5), c.address(quantity_array), c.address(factor_array))

    def setBeamFunctions(self, f: Sequence[Function | None] | None, quantity: ArrayLike | None, factor: ArrayLike) -> None:
        """Makes the equation a beam whose data are constants or multiples of quantities of functions.

        `BVP4SetBeamFunctions()` in C.

        Args:
            f: the functions in c, P and k, in that order; each may be None for 1
            quantity: which quantity of each; None for u in all
            factor: what each is multiplied by
        """
        quantity_array = None if quantity is None else c.ENUM.array(quantity, "quantity", 3)
        factor_array = c.SCALAR.array(factor, "factor", 3)
        self._call("BVP4SetBeamFunctions", o.handles(f, Function, 3), c.address(quantity_array), c.address(factor_array))

    def createInterpolationToPoints(self, x: Any) -> Any:
        """Creates the matrix that interpolates a nodal vector at any points.

        Collective; `BVP4CreateInterpolationToPoints()` in C.

        Args:
            x: the points, in any order, such as the coordinates of a `DMDA`

        Returns:
            A: an assembled `MATAIJ` for the present nodes
        """
        A = c_void_p()
        self._call_together("BVP4CreateInterpolationToPoints", o.handle(x, "Vec"), byref(A))
        return o.wrap(A, True)

    def createInterpolationFromPoints(self, x: Any, degree: int) -> Any:
        """Creates the matrix that interpolates values on a grid at the Gauss nodes.

        Collective; `BVP4CreateInterpolationFromPoints()` in C.

        Args:
            x: the grid, ascending through the ranks, such as the coordinates of a `DMDA`
            degree: that of the polynomial through the points around each node, from 1 to 15

        Returns:
            A: an assembled `MATAIJ` for the present nodes
        """
        A = c_void_p()
        self._call_together("BVP4CreateInterpolationFromPoints", o.handle(x, "Vec"), c.INT(degree), byref(A))
        return o.wrap(A, True)

    def createDifferentiation(self, j: int) -> Any:
        """Creates the matrix that differentiates a nodal vector on each panel.

        Collective; `BVP4CreateDifferentiation()` in C.

        Args:
            j: the order of the derivative, from 0 to 4

        Returns:
            D: an assembled `MATAIJ` for the present nodes
        """
        D = c_void_p()
        self._call_together("BVP4CreateDifferentiation", c.INT(j), byref(D))
        return o.wrap(D, True)

    def createNodalVec(self) -> Any:
        """Creates a vector with one entry for each Gauss node.

        Collective; `BVP4CreateNodalVec()` in C.

        Returns:
            v: the vector, set to zero
        """
        v = c_void_p()
        self._call_together("BVP4CreateNodalVec", byref(v))
        return o.wrap(v, True)

    def getNodes(self, x: Any) -> None:
        """Fills a vector with the Gauss nodes.

        Collective; `BVP4GetNodes()` in C.

        Args:
            x: a nodal vector that the caller has created
        """
        self._call_together("BVP4GetNodes", o.handle(x, "Vec"))

    def getWeights(self, w: Any) -> None:
        """Fills a vector with the Gauss weights, so that `VecDot()` with it integrates over the interval.

        Collective; `BVP4GetWeights()` in C.

        Args:
            w: a nodal vector that the caller has created
        """
        self._call_together("BVP4GetWeights", o.handle(w, "Vec"))

    def evaluateAtNodes(self, j: int, values: Any) -> None:
        """Fills a vector with the solution or one of its derivatives at the Gauss nodes.

        Collective; `BVP4EvaluateAtNodes()` in C.

        Args:
            j: the order of the derivative, from 0 to 4
            values: a nodal vector that the caller has created
        """
        self._call_together("BVP4EvaluateAtNodes", c.INT(j), o.handle(values, "Vec"))

    def setNodalCoefficients(self, a: Sequence[Any] | None) -> None:
        """Sets the coefficients from their values at the Gauss nodes, in place of any earlier equation.

        Collective; `BVP4SetNodalCoefficients()` in C.

        Args:
            a: a[j] is a nodal vector with the coefficient of the j-th derivative, or None for zero; a[4] is needed
        """
        self._call_together("BVP4SetNodalCoefficients", o.handles(a, "Vec", 5))

    def setNodalRightHandSide(self, f: Any) -> None:
        """Sets the right-hand side from its values at the Gauss nodes, and keeps the factors.

        Collective; `BVP4SetNodalRightHandSide()` in C.

        Args:
            f: a nodal vector
        """
        self._call_together("BVP4SetNodalRightHandSide", o.handle(f, "Vec"))

    def createSolutionOperator(self, j: int) -> Any:
        """Creates the matrix that maps f at the Gauss nodes to the solution, or a derivative of it, there.

        Collective; `BVP4CreateSolutionOperator()` in C.

        Args:
            j: the order of the derivative, from 0 to 4

        Returns:
            S: a `MATSHELL` that holds a reference to the solver
        """
        S = c_void_p()
        self._call_together("BVP4CreateSolutionOperator", c.INT(j), byref(S))
        return o.wrap(S, True)

    def computeNodalGradient(self, w: Sequence[Any] | None, da: Sequence[Any] | None, df: Any | None) -> None:
        """Differentiates a linear function of the solution by the coefficients and the load at each node.

        Collective; `BVP4ComputeNodalGradient()` in C.

        Args:
            w: nodal vectors or None; the function J is the sum of `VecTDot()` of each w[j] with the j-th derivative of u at the
                nodes
            da: None, or for each j either None or a nodal vector for the derivatives of J by the values of a_j
            df: None, or a nodal vector for the derivatives of J by the values of the right-hand side
        """
        self._call_together("BVP4ComputeNodalGradient", o.handles(w, "Vec", 5), o.handles(da, "Vec", 5), o.handle(df, "Vec", optional=True))

    def computeNodalBeamGradient(self, w: Sequence[Any] | None, dc: Any | None, dP: Any | None, dk: Any | None, df: Any | None) -> None:
        """Differentiates a linear function of the solution by the data of a beam at each node.

        Collective; `BVP4ComputeNodalBeamGradient()` in C.

        Args:
            w: the weights on u and its derivatives, as for `BVP4ComputeNodalGradient()`
            dc: the derivatives by the stiffness
            dP: those by the axial force
            dk: those by the modulus of the foundation
            df: those by the load
        """
        self._call_together("BVP4ComputeNodalBeamGradient", o.handles(w, "Vec", 5), o.handle(dc, "Vec", optional=True), o.handle(dP, "Vec", optional=True), o.handle(dk, "Vec", optional=True), o.handle(df, "Vec", optional=True))

    @staticmethod
    def getVersionNumber() -> tuple[int, int, int]:
        """Gets the version of the library that the program runs with.

        `BVP4GetVersionNumber()` in C.

        Returns:
            major: the major version
            minor: the minor version
            subminor: the patch
        """
        major = c.INT.ctype()
        minor = c.INT.ctype()
        subminor = c.INT.ctype()
        c.call_alone("BVP4GetVersionNumber", byref(major), byref(minor), byref(subminor))
        return c.INT.read(major), c.INT.read(minor), c.INT.read(subminor)

    def reset(self) -> None:
        """Frees the partition, the factors and the solution, and keeps the problem and the settings.

        Collective; `BVP4Reset()` in C.
        """
        self._call_together("BVP4Reset")

    def setType(self, type: str) -> None:
        """Chooses the method.

        `BVP4SetType()` in C.

        Args:
            type: the name of the method
        """
        self._call("BVP4SetType", c.text(type, "type"))

    def getType(self) -> str:
        """Gets the name of the method.

        `BVP4GetType()` in C.

        Returns:
            type: the name, which the solver owns until its type changes
        """
        type = c_void_p()
        self._call("BVP4GetType", byref(type))
        return c.read_text(type)

    def setOptionsPrefix(self, prefix: str) -> None:
        """Sets the prefix of this solver's options.

        `BVP4SetOptionsPrefix()` in C.

        Args:
            prefix: the prefix, without a hyphen: with "beam_", `-beam_bvp4_n` sets the number of nodes
        """
        self._call("BVP4SetOptionsPrefix", c.text(prefix, "prefix"))

    def appendOptionsPrefix(self, prefix: str) -> None:
        """Appends to the prefix of this solver's options.

        `BVP4AppendOptionsPrefix()` in C.

        Args:
            prefix: what to append
        """
        self._call("BVP4AppendOptionsPrefix", c.text(prefix, "prefix"))

    def getOptionsPrefix(self) -> str:
        """Gets the prefix of this solver's options.

        `BVP4GetOptionsPrefix()` in C.

        Returns:
            prefix: the prefix, which the solver owns
        """
        prefix = c_void_p()
        self._call("BVP4GetOptionsPrefix", byref(prefix))
        return c.read_text(prefix)

    def setFromOptions(self) -> None:
        """Reads the problem and the settings from the options database.

        Collective; `BVP4SetFromOptions()` in C.
        """
        self._call_together("BVP4SetFromOptions")

    def view(self, viewer: Any | None = None) -> None:
        """Prints the method, the partition, the vector instructions in use and the inner solvers.

        Collective; `BVP4View()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output; other viewers get nothing
        """
        self._call_together("BVP4View", o.handle(viewer, "PetscViewer", optional=True))

    def summaryView(self, viewer: Any | None = None) -> None:
        """Prints the problem, the error estimate, the extremes, the reactions and any warning, as `name: value` lines.

        Collective; `BVP4SummaryView()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4SummaryView", o.handle(viewer, "PetscViewer", optional=True))

    def summaryViewJSON(self, viewer: Any | None = None) -> None:
        """Writes the whole summary as JSON, at full precision.

        Collective; `BVP4SummaryViewJSON()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4SummaryViewJSON", o.handle(viewer, "PetscViewer", optional=True))

    def solutionView(self, x: ArrayLike, viewer: Any | None = None) -> None:
        """Writes x, u and its four derivatives, the moment and shear of a beam, and the named functions.

        Collective; `BVP4SolutionView()` in C.

        Args:
            x: the points, or the number of even ones
            viewer: the viewer, or None for standard output
        """
        count, x_array = c.samples(x)
        self._call_together("BVP4SolutionView", c.INT(count), c.address(x_array), o.handle(viewer, "PetscViewer", optional=True))

    def reactionsView(self, viewer: Any | None = None) -> None:
        """Writes the place, force and couple of every reaction.

        Collective; `BVP4ReactionsView()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output; `PETSC_VIEWER_ASCII_CSV` gives commas
        """
        self._call_together("BVP4ReactionsView", o.handle(viewer, "PetscViewer", optional=True))

    def plotView(self, viewer: Any | None = None) -> None:
        """Writes SVG diagrams of u, the slope, the moment and the shear, or else of u to u''', and of the named functions.

        Collective; `BVP4PlotView()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4PlotView", o.handle(viewer, "PetscViewer", optional=True))

    def solutionViewFromOptions(self) -> None:
        """Writes the tables and the plot that options ask for.

        Collective; `BVP4SolutionViewFromOptions()` in C.
        """
        self._call_together("BVP4SolutionViewFromOptions")

    def solutionViewCancel(self) -> None:
        """Stops solves from writing the tables and the plot that options ask for.

        `BVP4SolutionViewCancel()` in C.
        """
        self._call("BVP4SolutionViewCancel")

    def checkOutputOptions(self) -> None:
        """Raises, before a solve, the errors that bad output options would raise after it.

        Collective; `BVP4CheckOutputOptions()` in C.
        """
        self._call_together("BVP4CheckOutputOptions")

    def setTitle(self, title: str | None) -> None:
        """Sets the title of the summaries and the plots.

        `BVP4SetTitle()` in C.

        Args:
            title: any text, or None for none
        """
        self._call("BVP4SetTitle", c.text(title, "title", optional=True))

    def getTitle(self) -> str:
        """Gets the title.

        `BVP4GetTitle()` in C.

        Returns:
            title: the title
        """
        title = c_void_p()
        self._call("BVP4GetTitle", byref(title))
        return c.read_text(title)

    def setSamplePeaks(self, peaks: bool) -> None:
        """Has tables of the solution include the extremes, and both sides of each jump.

        `BVP4SetSamplePeaks()` in C.

        Args:
            peaks: whether they do; by default they do not
        """
        self._call("BVP4SetSamplePeaks", c.BOOL(peaks))

    def getSamplePeaks(self) -> bool:
        """Tells whether tables of the solution include the extremes and the jumps.

        `BVP4GetSamplePeaks()` in C.

        Returns:
            peaks: whether they do
        """
        peaks = c.BOOL.ctype()
        self._call("BVP4GetSamplePeaks", byref(peaks))
        return c.BOOL.read(peaks)

    def setUnits(self, units: str | None) -> None:
        """Names the units that the plots and the JSON summary show.

        `BVP4SetUnits()` in C.

        Args:
            units: a list such as "x = m; moment = N m", or None for none
        """
        self._call("BVP4SetUnits", c.text(units, "units", optional=True))

    def getUnits(self) -> str:
        """Gets the list of units.

        `BVP4GetUnits()` in C.

        Returns:
            units: the list
        """
        units = c_void_p()
        self._call("BVP4GetUnits", byref(units))
        return c.read_text(units)

    def setPlotDownward(self, downward: bool) -> None:
        """Has plots show x running down the page, as the depth of a pile does.

        `BVP4SetPlotDownward()` in C.

        Args:
            downward: whether they do; by default x runs to the right
        """
        self._call("BVP4SetPlotDownward", c.BOOL(downward))

    def getPlotDownward(self) -> bool:
        """Tells whether plots show x running down the page.

        `BVP4GetPlotDownward()` in C.

        Returns:
            downward: whether they do
        """
        downward = c.BOOL.ctype()
        self._call("BVP4GetPlotDownward", byref(downward))
        return c.BOOL.read(downward)

    def setInterval(self, a: float, b_: float) -> None:
        """Sets the interval on which the equation holds.

        `BVP4SetInterval()` in C.

        Args:
            a: the left end, or `-PETSC_INFINITY`
            b_: the right end, or `PETSC_INFINITY`; a finite b - a must lie between 1e-40 and 1e40
        """
        self._call("BVP4SetInterval", c.REAL(a), c.REAL(b_))

    def getInterval(self) -> tuple[float, float]:
        """Gets the interval.

        Collective; `BVP4GetInterval()` in C.

        Returns:
            a: the left end
            b: the right end
        """
        a = c.REAL.ctype()
        b_ = c.REAL.ctype()
        self._call_together("BVP4GetInterval", byref(a), byref(b_))
        return c.REAL.read(a), c.REAL.read(b_)

    def setCoefficients(self, function: cb.CoefficientsFn) -> None:
        """Sets the coefficients a0, ..., a4, in place of any earlier equation.

        `BVP4SetCoefficients()` in C.

        Args:
            function: samples them
        """
        ctx = self._keep(function)
        self._call("BVP4SetCoefficients", cb.TRAMPOLINES["CoefficientsFn"] if ctx else None, ctx)
        self._hand_over(ctx)

    def setRightHandSide(self, function: cb.RightHandSideFn | None) -> None:
        """Sets the right-hand side f, and keeps the factors.

        `BVP4SetRightHandSide()` in C.

        Args:
            function: samples it; None for zero
        """
        ctx = self._keep(function, optional=True)
        self._call("BVP4SetRightHandSide", cb.TRAMPOLINES["RightHandSideFn"] if ctx else None, ctx)
        self._hand_over(ctx)

    def setBoundaryValues(self, ua: complex, dua: complex, ub: complex, dub: complex) -> None:
        """Sets the four conditions to values of u and u' at the ends.

        `BVP4SetBoundaryValues()` in C.

        Args:
            ua: u(a)
            dua: u'(a)
            ub: u(b)
            dub: u'(b)
        """
        self._call("BVP4SetBoundaryValues", c.SCALAR(ua), c.SCALAR(dua), c.SCALAR(ub), c.SCALAR(dub))

    def setCondition(self, k: int, left: ArrayLike | None, right: ArrayLike | None, value: complex) -> None:
        """Sets one of the four conditions to left . y(a) + right . y(b) = value.

        `BVP4SetCondition()` in C.

        Args:
            k: which condition, from 0 to 3
            left: the weights of u, u', u'' and u''' at a, or None for zeros
            right: the weights at b, or None for zeros
            value: the right side
        """
        left_array = None if left is None else c.SCALAR.array(left, "left", 4)
        right_array = None if right is None else c.SCALAR.array(right, "right", 4)
        self._call("BVP4SetCondition", c.INT(k), c.address(left_array), c.address(right_array), c.SCALAR(value))

    def addConditionPoint(self, k: int, c_: float, side: Side, weights: ArrayLike) -> None:
        """Adds weights . y(c) to the left side of one of the four conditions.

        `BVP4AddConditionPoint()` in C.

        Args:
            k: which condition; `BVP4SetCondition()` or `BVP4SetBeamCondition()` must have set it
            c_: a place in the interval
            side: which limit to take, if the state jumps at `c`
            weights: those of u, u', u'' and u''', or of u, u', M and V if `BVP4SetBeamCondition()` has set the condition
        """
        weights_array = c.SCALAR.array(weights, "weights", 4)
        self._call("BVP4AddConditionPoint", c.INT(k), c.REAL(c_), c.ENUM(Side(side)), c.address(weights_array))

    def addConditionIntegral(self, k: int, from_: float, to: float, weights: cb.WeightsFn) -> None:
        """Adds the integral of w(x) . y(x) to the left side of one of the four conditions.

        `BVP4AddConditionIntegral()` in C.

        Args:
            k: which condition; `BVP4SetCondition()` or `BVP4SetBeamCondition()` must have set it
            from_: the lower limit, in the interval
            to: the upper limit, in the interval and above `from`
            weights: samples the weights of u, u', u'' and u''', or of u, u', M and V if `BVP4SetBeamCondition()` has set the
                condition
        """
        ctx = self._keep(weights)
        self._call("BVP4AddConditionIntegral", c.INT(k), c.REAL(from_), c.REAL(to), cb.TRAMPOLINES["WeightsFn"] if ctx else None, ctx)
        self._hand_over(ctx)

    def clearConditionTerms(self, k: int) -> None:
        """Removes the points and integrals that were added to one of the four conditions.

        `BVP4ClearConditionTerms()` in C.

        Args:
            k: which condition, from 0 to 3
        """
        self._call("BVP4ClearConditionTerms", c.INT(k))

    def getCondition(self, k: int) -> tuple[c.Array, c.Array, c.Scalar]:
        """Gets one of the four conditions, however it was stated.

        Collective; `BVP4GetCondition()` in C.

        Args:
            k: which condition, from 0 to 3

        Returns:
            left: the weights at a
            right: the weights at b
            value: the right side
        """
        left = c.SCALAR.zeros(4)
        right = c.SCALAR.zeros(4)
        value = c.SCALAR.ctype()
        self._call_together("BVP4GetCondition", c.INT(k), c.address(left), c.address(right), byref(value))
        return left, right, c.SCALAR.read(value)

    def setEndType(self, end: Side, type: EndType) -> None:
        """Asks for a smooth solution at a singular end, or for one that decays or stays bounded at an infinite end.

        `BVP4SetEndType()` in C.

        Args:
            end: `BVP4_SIDE_LEFT` for a, or `BVP4_SIDE_RIGHT` for b
            type: what is asked there
        """
        self._call("BVP4SetEndType", c.ENUM(Side(end)), c.ENUM(EndType(type)))

    def getEndType(self, end: Side) -> EndType:
        """Gets what is asked of the solution at an end, however it was stated.

        Collective; `BVP4GetEndType()` in C.

        Args:
            end: `BVP4_SIDE_LEFT` for a, or `BVP4_SIDE_RIGHT` for b

        Returns:
            type: the type
        """
        type = c.ENUM.ctype()
        self._call_together("BVP4GetEndType", c.ENUM(Side(end)), byref(type))
        return EndType(c.ENUM.read(type))

    def setJoint(self, c_: float, C: ArrayLike, D: ArrayLike, g: ArrayLike | None) -> None:
        """Replaces the continuity of the state at an inner point by the four rows C y(c-) + D y(c+) = g.

        `BVP4SetJoint()` in C.

        Args:
            c_: the point, strictly inside the interval; it becomes a breakpoint
            C: C[4 i + j] is the weight of the j-th derivative from the left in row i
            D: the same from the right
            g: the right sides, or None for zeros
        """
        C_array = c.SCALAR.array(C, "C", 16)
        D_array = c.SCALAR.array(D, "D", 16)
        g_array = None if g is None else c.SCALAR.array(g, "g", 4)
        self._call("BVP4SetJoint", c.REAL(c_), c.address(C_array), c.address(D_array), c.address(g_array))

    def getJointCount(self) -> int:
        """Gets the number of joints, those that text implies included.

        Collective; `BVP4GetJointCount()` in C.

        Returns:
            count: the number
        """
        count = c.INT.ctype()
        self._call_together("BVP4GetJointCount", byref(count))
        return c.INT.read(count)

    def getJoint(self, i: int) -> tuple[float, c.Array, c.Array, c.Array]:
        """Gets a joint.

        Collective; `BVP4GetJoint()` in C.

        Args:
            i: which joint, from 0 and from the left

        Returns:
            c: its place
            C: its weights from the left
            D: its weights from the right
            g: its right sides
        """
        c_ = c.REAL.ctype()
        C = c.SCALAR.zeros(16)
        D = c.SCALAR.zeros(16)
        g = c.SCALAR.zeros(4)
        self._call_together("BVP4GetJoint", c.INT(i), byref(c_), c.address(C), c.address(D), c.address(g))
        return c.REAL.read(c_), C, D, g

    def clearJoints(self) -> None:
        """Removes the joints that `BVP4SetJoint()` made.

        `BVP4ClearJoints()` in C.
        """
        self._call("BVP4ClearJoints")

    def getExtremes(self, quantity: Quantity, part: Part) -> tuple[float, float, float, float]:
        """Finds the least and the greatest value of a quantity, and their places.

        Collective; `BVP4GetExtremes()` in C.

        Args:
            quantity: the quantity
            part: what to compare; `BVP4_PART_REAL` for the signed values of a real problem

        Returns:
            xmin: the place of the least value
            min: the least value
            xmax: the place of the greatest value
            max: the greatest value
        """
        xmin = c.REAL.ctype()
        min = c.REAL.ctype()
        xmax = c.REAL.ctype()
        max = c.REAL.ctype()
        self._call_together("BVP4GetExtremes", c.ENUM(Quantity(quantity)), c.ENUM(Part(part)), byref(xmin), byref(min), byref(xmax), byref(max))
        return c.REAL.read(xmin), c.REAL.read(min), c.REAL.read(xmax), c.REAL.read(max)

    def getReactions(self) -> tuple[c.Array, c.Array, c.Array]:
        """Gets the forces and couples with which the ends, supports and springs hold a beam.

        Collective; `BVP4GetReactions()` in C.

        Returns:
            x: the places, ascending
            force: the force at each
            couple: the couple at each
        """
        count = c.INT.ctype()
        x = c_void_p()
        force = c_void_p()
        couple = c_void_p()
        self._call_together("BVP4GetReactions", byref(count), byref(x), byref(force), byref(couple))
        return c.REAL.copy(x, count.value, owned=True), c.SCALAR.copy(force, count.value, owned=True), c.SCALAR.copy(couple, count.value, owned=True)

    def setOutput(self, output: str | None) -> None:
        """Names results: formulas in the solution, which the summaries, tables, plots and sweeps then show.

        `BVP4SetOutput()` in C.

        Args:
            output: a list such as "stress = moment/W; tip = u(L); work = integral(q*u)", or None for none
        """
        self._call("BVP4SetOutput", c.text(output, "output", optional=True))

    def getOutput(self) -> str:
        """Gets the text of the named results.

        `BVP4GetOutput()` in C.

        Returns:
            output: the text
        """
        output = c_void_p()
        self._call("BVP4GetOutput", byref(output))
        return c.read_text(output)

    def getResultCount(self) -> int:
        """Gets the number of named results.

        Collective; `BVP4GetResultCount()` in C.

        Returns:
            count: their number
        """
        count = c.INT.ctype()
        self._call_together("BVP4GetResultCount", byref(count))
        return c.INT.read(count)

    def getResultName(self, k: int) -> tuple[str, bool]:
        """Gets the name and the kind of a named result.

        Collective; `BVP4GetResultName()` in C.

        Args:
            k: its place in the list, from 0

        Returns:
            name: its name, which lasts until the problem changes
            number: whether it is a number, and not a function
        """
        name = c_void_p()
        number = c.BOOL.ctype()
        self._call_together("BVP4GetResultName", c.INT(k), byref(name), byref(number))
        return c.read_text(name), c.BOOL.read(number)

    def getResult(self, name: str) -> tuple[c.Scalar, float]:
        """Gets a named number.

        Collective; `BVP4GetResult()` in C.

        Args:
            name: the name of a result that is a number

        Returns:
            value: its value
            error: an estimate of its absolute error
        """
        value = c.SCALAR.ctype()
        error = c.REAL.ctype()
        self._call_together("BVP4GetResult", c.text(name, "name"), byref(value), byref(error))
        return c.SCALAR.read(value), c.REAL.read(error)

    def evaluateResult(self, name: str, side: Side, x: ArrayLike) -> c.Array:
        """Evaluates a named function.

        Collective; `BVP4EvaluateResult()` in C.

        Args:
            name: the name of a result that is a function
            side: which limit to take at a jump
            x: the points

        Returns:
            values: its values
        """
        x_array = c.REAL.array(x, "x")
        values = c.SCALAR.zeros(x_array.shape)
        self._call_together("BVP4EvaluateResult", c.text(name, "name"), c.ENUM(Side(side)), c.INT(x_array.size), c.address(x_array), c.address(values))
        return values

    def getResultExtremes(self, name: str, part: Part) -> tuple[float, float, float, float]:
        """Finds the least and the greatest value of a named function, and their places.

        Collective; `BVP4GetResultExtremes()` in C.

        Args:
            name: the name of a result that is a function
            part: what to compare

        Returns:
            xmin: the place of the least value
            min: the least value
            xmax: the place of the greatest value
            max: the greatest value
        """
        xmin = c.REAL.ctype()
        min = c.REAL.ctype()
        xmax = c.REAL.ctype()
        max = c.REAL.ctype()
        self._call_together("BVP4GetResultExtremes", c.text(name, "name"), c.ENUM(Part(part)), byref(xmin), byref(min), byref(xmax), byref(max))
        return c.REAL.read(xmin), c.REAL.read(min), c.REAL.read(xmax), c.REAL.read(max)

    def setNormalization(self, normalization: Normalization) -> None:
        """Chooses the scale of the modes that later eigensolves find.

        `BVP4SetNormalization()` in C.

        Args:
            normalization: what is to be 1
        """
        self._call("BVP4SetNormalization", c.ENUM(Normalization(normalization)))

    def getNormalization(self) -> Normalization:
        """Gets the scale of modes.

        `BVP4GetNormalization()` in C.

        Returns:
            normalization: what is 1
        """
        normalization = c.ENUM.ctype()
        self._call("BVP4GetNormalization", byref(normalization))
        return Normalization(c.ENUM.read(normalization))

    def evaluate(self, j: int, x: ArrayLike) -> c.Array:
        """Evaluates the solution or one of its derivatives.

        Collective; `BVP4Evaluate()` in C.

        Args:
            j: the order of the derivative, from 0 to 4
            x: any points of the interval, in any order

        Returns:
            values: the values; on a jump, the one to its right
        """
        x_array = c.REAL.array(x, "x")
        values = c.SCALAR.zeros(x_array.shape)
        self._call_together("BVP4Evaluate", c.INT(j), c.INT(x_array.size), c.address(x_array), c.address(values))
        return values

    def evaluateQuantity(self, quantity: Quantity, side: Side, x: ArrayLike) -> c.Array:
        """Evaluates a derivative of the solution, the moment or the shear, from either side.

        Collective; `BVP4EvaluateQuantity()` in C.

        Args:
            quantity: what to evaluate
            side: which value to take on a jump
            x: any points of the interval, in any order

        Returns:
            values: the values
        """
        x_array = c.REAL.array(x, "x")
        values = c.SCALAR.zeros(x_array.shape)
        self._call_together("BVP4EvaluateQuantity", c.ENUM(Quantity(quantity)), c.ENUM(Side(side)), c.INT(x_array.size), c.address(x_array), c.address(values))
        return values

    def setUp(self) -> None:
        """Checks the problem, makes the partition and factors the operator.

        Collective; `BVP4SetUp()` in C.
        """
        self._call_together("BVP4SetUp")

    def solve(self) -> None:
        """Solves the problem.

        Collective; `BVP4Solve()` in C.
        """
        self._call_together("BVP4Solve")

    def getConvergedReason(self) -> ConvergedReason:
        """Gets why the last solve ended.

        `BVP4GetConvergedReason()` in C.

        Returns:
            reason: positive if there is a solution
        """
        reason = c.ENUM.ctype()
        self._call("BVP4GetConvergedReason", byref(reason))
        return ConvergedReason(c.ENUM.read(reason))

    def getConvergedReasonString(self) -> str:
        """Gets why the last solve ended, in words, with what to try if it failed.

        `BVP4GetConvergedReasonString()` in C.

        Returns:
            text: one or two sentences, which the library owns
        """
        text = c_void_p()
        self._call("BVP4GetConvergedReasonString", byref(text))
        return c.read_text(text)

    def convergedReasonView(self, viewer: Any | None = None) -> None:
        """Prints why the last solve ended.

        Collective; `BVP4ConvergedReasonView()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4ConvergedReasonView", o.handle(viewer, "PetscViewer", optional=True))

    def setErrorIfNotConverged(self, flag: bool) -> None:
        """Makes a solve that fails raise `PETSC_ERR_NOT_CONVERGED`.

        `BVP4SetErrorIfNotConverged()` in C.

        Args:
            flag: whether it should
        """
        self._call("BVP4SetErrorIfNotConverged", c.BOOL(flag))

    def getErrorIfNotConverged(self) -> bool:
        """Tells whether a solve that fails raises an error.

        `BVP4GetErrorIfNotConverged()` in C.

        Returns:
            flag: whether it does
        """
        flag = c.BOOL.ctype()
        self._call("BVP4GetErrorIfNotConverged", byref(flag))
        return c.BOOL.read(flag)

    def getErrorEstimate(self) -> float:
        """Estimates the error of the solution, from truncation and from rounding.

        Collective; `BVP4GetErrorEstimate()` in C.

        Returns:
            estimate: the largest error over the largest value, the worst of u, u' and u''; infinite if the solve failed or no
                digit can be trusted
        """
        estimate = c.REAL.ctype()
        self._call_together("BVP4GetErrorEstimate", byref(estimate))
        return c.REAL.read(estimate)

    def getWarnings(self) -> str:
        """Gets the warnings that the summary would show: of lost digits, of an unstable equilibrium, and the like.

        Collective; `BVP4GetWarnings()` in C.

        Returns:
            warnings: a line for each
        """
        warnings = c_void_p()
        self._call_together("BVP4GetWarnings", byref(warnings))
        return c.read_text(warnings, owned=True)

    def getIterationNumber(self) -> int:
        """Gets the number of deferred corrections on the last partition.

        `BVP4GetIterationNumber()` in C.

        Returns:
            its: the number
        """
        its = c.INT.ctype()
        self._call("BVP4GetIterationNumber", byref(its))
        return c.INT.read(its)

    def monitorSet(self, monitor: cb.MonitorFn) -> None:
        """Adds a function that is called after each correction and each round of adaptivity.

        `BVP4MonitorSet()` in C.

        Args:
            monitor: the function; a solver holds up to five
        """
        ctx = self._keep(monitor)
        self._call("BVP4MonitorSet", cb.TRAMPOLINES["MonitorFn"] if ctx else None, ctx, cb.release)

    def monitorCancel(self) -> None:
        """Removes all monitors.

        `BVP4MonitorCancel()` in C.
        """
        self._call("BVP4MonitorCancel")

    def setEquation(self, equation: str | None) -> None:
        """Sets the equation, in place of any earlier coefficients and right-hand side.

        `BVP4SetEquation()` in C.

        Args:
            equation: such as "(EI*u'')'' = -5000 - 2e4*delta(x-2.5)", or None for none
        """
        self._call("BVP4SetEquation", c.text(equation, "equation", optional=True))

    def getEquation(self) -> str:
        """Gets the equation as it was typed.

        `BVP4GetEquation()` in C.

        Returns:
            equation: the text, which the solver owns
        """
        equation = c_void_p()
        self._call("BVP4GetEquation", byref(equation))
        return c.read_text(equation)

    def setConditions(self, conditions: str | None) -> None:
        """Sets the four end conditions, in place of any earlier ones, and the supports, hinges and springs.

        `BVP4SetConditions()` in C.

        Args:
            conditions: such as "clamped(0); support(L/2); u(L)=0; u''(L)=0", or None for none
        """
        self._call("BVP4SetConditions", c.text(conditions, "conditions", optional=True))

    def getConditions(self) -> str:
        """Gets the conditions as they were typed.

        `BVP4GetConditions()` in C.

        Returns:
            conditions: the text, which the solver owns
        """
        conditions = c_void_p()
        self._call("BVP4GetConditions", byref(conditions))
        return c.read_text(conditions)

    def setDefinitions(self, definitions: str | None) -> None:
        """Names constants and functions of x for use in the other texts.

        `BVP4SetDefinitions()` in C.

        Args:
            definitions: such as "L = 10; EI = 2e6*(1 + x/L)", or None for none
        """
        self._call("BVP4SetDefinitions", c.text(definitions, "definitions", optional=True))

    def getDefinitions(self) -> str:
        """Gets the definitions.

        `BVP4GetDefinitions()` in C.

        Returns:
            definitions: the text, which the solver owns
        """
        definitions = c_void_p()
        self._call("BVP4GetDefinitions", byref(definitions))
        return c.read_text(definitions)

    def setParameter(self, name: str, value: complex) -> None:
        """Gives a defined constant another value, and keeps the other definitions.

        `BVP4SetParameter()` in C.

        Args:
            name: a constant of `BVP4SetDefinitions()`
            value: its new value, which must be finite
        """
        self._call("BVP4SetParameter", c.text(name, "name"), c.SCALAR(value))

    def getParameter(self, name: str) -> c.Scalar:
        """Gets the value of a defined constant.

        Collective; `BVP4GetParameter()` in C.

        Args:
            name: a constant of `BVP4SetDefinitions()`, which may depend on others

        Returns:
            value: its value
        """
        value = c.SCALAR.ctype()
        self._call_together("BVP4GetParameter", c.text(name, "name"), byref(value))
        return c.SCALAR.read(value)

    def setTables(self, tables: str | None) -> None:
        """Names functions of x that are read from the columns of files.

        `BVP4SetTables()` in C.

        Args:
            tables: such as "q=load.csv,EI=tower.dat:3,m=tower.dat:Mass", or "tower.dat" to name a function after each header;
                None for none
        """
        self._call("BVP4SetTables", c.text(tables, "tables", optional=True))

    def getTables(self) -> str:
        """Gets the list of tables.

        `BVP4GetTables()` in C.

        Returns:
            tables: the text, which the solver owns
        """
        tables = c_void_p()
        self._call("BVP4GetTables", byref(tables))
        return c.read_text(tables)

    def defineTable(self, name: str, x: ArrayLike, values: ArrayLike) -> None:
        """Names a function of x that is linear between the rows of two arrays, for use in the text.

        `BVP4DefineTable()` in C.

        Args:
            name: what the text calls it
            x: the places, which only rise or only fall; two rows at one place are a jump
            values: the value at each place
        """
        x_array = c.REAL.array(x, "x")
        values_array = c.SCALAR.array(values, "values", x_array.size)
        self._call("BVP4DefineTable", c.text(name, "name"), c.INT(x_array.size), c.address(x_array), c.address(values_array))

    def defineFunction(self, name: str, function: cb.DefinitionFn | None) -> None:
        """Names a callback, for use in the text as a function of x.

        `BVP4DefineFunction()` in C.

        Args:
            name: what the text calls it
            function: the callback, or None to remove the table or function of that name
        """
        ctx = self._keep(function, optional=True)
        self._call("BVP4DefineFunction", c.text(name, "name"), cb.TRAMPOLINES["DefinitionFn"] if ctx else None, ctx)
        self._hand_over(ctx)

    def setIntervalText(self, interval: str | None) -> None:
        """Sets the interval as text that may use the definitions.

        `BVP4SetIntervalText()` in C.

        Args:
            interval: such as "0,2*L", or None to go back to what `BVP4SetInterval()` was given
        """
        self._call("BVP4SetIntervalText", c.text(interval, "interval", optional=True))

    def getIntervalText(self) -> str:
        """Gets the interval as it was typed.

        `BVP4GetIntervalText()` in C.

        Returns:
            interval: the text, which the solver owns
        """
        interval = c_void_p()
        self._call("BVP4GetIntervalText", byref(interval))
        return c.read_text(interval)

    def getTextAsUnderstood(self) -> tuple[str, str]:
        """Gets the equation and the conditions as the solver read them, one line each.

        Collective; `BVP4GetTextAsUnderstood()` in C.

        Returns:
            equation: the equation
            conditions: the conditions, likewise
        """
        equation = c_void_p()
        conditions = c_void_p()
        self._call_together("BVP4GetTextAsUnderstood", byref(equation), byref(conditions))
        return c.read_text(equation), c.read_text(conditions)

    def isEigenproblem(self) -> bool:
        """Tells whether lambda occurs in the text.

        Collective; `BVP4IsEigenproblem()` in C.

        Returns:
            eigen: whether it does; `BVP4Solve()` refuses such a problem
        """
        eigen = c.BOOL.ctype()
        self._call_together("BVP4IsEigenproblem", byref(eigen))
        return c.BOOL.read(eigen)

    def isBeam(self) -> bool:
        """Tells whether the equation was given as text and has a moment and a shear.

        Collective; `BVP4IsBeam()` in C.

        Returns:
            beam: whether it has the form (c u'')'' + (P u')' + k u = f
        """
        beam = c.BOOL.ctype()
        self._call_together("BVP4IsBeam", byref(beam))
        return c.BOOL.read(beam)

    def parseReals(self, what: str, list: str) -> c.Array:
        """Reads a list of real constants that may use the solver's definitions.

        Collective; `BVP4ParseReals()` in C.

        Args:
            what: what to call the list in an error message
            list: such as "L/4, 0.5, 2*pi"

        Returns:
            values: the values; free them with `PetscFree()`
        """
        count = c.INT.ctype()
        values = c_void_p()
        self._call_together("BVP4ParseReals", c.text(what, "what"), c.text(list, "list"), byref(count), byref(values))
        return c.REAL.copy(values, count.value, owned=True)

    def setUnknowns(self, unknowns: str | None) -> None:
        """Names constants that are solved for together with u, which makes the problem nonlinear.

        `BVP4SetUnknowns()` in C.

        Args:
            unknowns: the constants with their first guesses, as in "A = 1; c = 0"; or None for none
        """
        self._call("BVP4SetUnknowns", c.text(unknowns, "unknowns", optional=True))

    def getUnknowns(self) -> str:
        """Gets the text of `BVP4SetUnknowns()`.

        `BVP4GetUnknowns()` in C.

        Returns:
            unknowns: the text
        """
        unknowns = c_void_p()
        self._call("BVP4GetUnknowns", byref(unknowns))
        return c.read_text(unknowns)

    def setGuess(self, guess: str | None) -> None:
        """Sets the function of x from which a nonlinear solve starts.

        `BVP4SetGuess()` in C.

        Args:
            guess: a formula, which may use the definitions and the tables; or None for the unloaded state
        """
        self._call("BVP4SetGuess", c.text(guess, "guess", optional=True))

    def getGuess(self) -> str:
        """Gets the text of `BVP4SetGuess()`.

        `BVP4GetGuess()` in C.

        Returns:
            guess: the text
        """
        guess = c_void_p()
        self._call("BVP4GetGuess", byref(guess))
        return c.read_text(guess)

    def isNonlinear(self) -> bool:
        """Tells whether the text needs a `BVP4Nonlinear`.

        Collective; `BVP4IsNonlinear()` in C.

        Returns:
            nonlinear: whether the equation or a condition is not linear in u, the equation holds a value or an integral of u,
                or a constant is unknown
        """
        nonlinear = c.BOOL.ctype()
        self._call_together("BVP4IsNonlinear", byref(nonlinear))
        return c.BOOL.read(nonlinear)


class Eigen(b.Eigen):
    """A solver of the eigenproblem L u = lambda B u."""

    _destroyer = "BVP4EigenDestroy"

    def create(self, bvp: BVP4) -> Eigen:
        """Creates an eigensolver for the operator of a `BVP4`.

        Collective; `BVP4EigenCreate()` in C.

        Args:
            bvp: states the problem, now or later; the eigensolver keeps a reference to it, and has its ranks
        """
        return self._create("BVP4EigenCreate", o.handle(bvp, BVP4))

    def reset(self) -> None:
        """Frees the eigenvalues and the modes, and keeps the problem and the settings.

        Collective; `BVP4EigenReset()` in C.
        """
        self._call_together("BVP4EigenReset")

    def getBVP4(self) -> BVP4:
        """Gets the solver that states the problem.

        `BVP4EigenGetBVP4()` in C.

        Returns:
            bvp: the solver
        """
        bvp = c_void_p()
        self._call("BVP4EigenGetBVP4", byref(bvp))
        return BVP4._adopt(bvp, False)

    def getEPS(self) -> Any:
        """Gets the `EPS` that `BVP4EigenSolve()` searches with, to set it up.

        Collective; `BVP4EigenGetEPS()` in C.

        Returns:
            eps: the `EPS`
        """
        eps = c_void_p()
        self._call_together("BVP4EigenGetEPS", byref(eps))
        return o.wrap(eps, False)

    def setFromOptions(self) -> None:
        """Reads the settings of the `EPS` from the options database.

        Collective; `BVP4EigenSetFromOptions()` in C.
        """
        self._call_together("BVP4EigenSetFromOptions")

    def setMass(self, function: cb.CoefficientsFn | None) -> None:
        """Sets the coefficients of B, in place of those in the text.

        `BVP4EigenSetMass()` in C.

        Args:
            function: samples b0, ..., b3 and leaves b4 zero; None goes back to the text, or to B = 0 if there is none
        """
        ctx = self._keep(function, optional=True)
        self._call("BVP4EigenSetMass", cb.TRAMPOLINES["CoefficientsFn"] if ctx else None, ctx)
        self._hand_over(ctx)

    def setConditionMass(self, k: int, left: ArrayLike | None, right: ArrayLike | None) -> None:
        """Makes the right side of a condition lambda (left . y(a) + right . y(b)).

        `BVP4EigenSetConditionMass()` in C.

        Args:
            k: which condition, from 0 to 3
            left: the weights of u, u', u'' and u''' at a, or None for zeros
            right: the weights at b, or None for zeros
        """
        left_array = None if left is None else c.SCALAR.array(left, "left", 4)
        right_array = None if right is None else c.SCALAR.array(right, "right", 4)
        self._call("BVP4EigenSetConditionMass", c.INT(k), c.address(left_array), c.address(right_array))

    def getConditionMass(self, k: int) -> tuple[c.Array, c.Array]:
        """Gets the factor of lambda in a condition, however it was stated.

        Collective; `BVP4EigenGetConditionMass()` in C.

        Args:
            k: which condition, from 0 to 3

        Returns:
            left: the weights at a
            right: the weights at b
        """
        left = c.SCALAR.zeros(4)
        right = c.SCALAR.zeros(4)
        self._call_together("BVP4EigenGetConditionMass", c.INT(k), c.address(left), c.address(right))
        return left, right

    def setJointMass(self, c_: float, C: ArrayLike | None, D: ArrayLike) -> None:
        """Makes the right side of a joint lambda (C y(c-) + D y(c+)).

        `BVP4EigenSetJointMass()` in C.

        Args:
            c_: the place of the joint
            C: C[4 i + j] is the weight of the j-th derivative from the left in row i; None for zeros
            D: the same from the right
        """
        C_array = None if C is None else c.SCALAR.array(C, "C", 16)
        D_array = c.SCALAR.array(D, "D", 16)
        self._call("BVP4EigenSetJointMass", c.REAL(c_), c.address(C_array), c.address(D_array))

    def getJointMass(self, i: int) -> tuple[c.Array, c.Array]:
        """Gets the factor of lambda in a joint, however it was stated.

        Collective; `BVP4EigenGetJointMass()` in C.

        Args:
            i: which joint, from 0 and from the left

        Returns:
            C: the weights from the left
            D: the weights from the right
        """
        C = c.SCALAR.zeros(16)
        D = c.SCALAR.zeros(16)
        self._call_together("BVP4EigenGetJointMass", c.INT(i), c.address(C), c.address(D))
        return C, D

    def setPowerMass(self, power: int, function: cb.CoefficientsFn | None) -> None:
        """Sets the coefficients of the operator that a power of lambda multiplies, in place of those in the text.

        `BVP4EigenSetPowerMass()` in C.

        Args:
            power: of lambda, from 1 to 8
            function: samples b0, ..., b3 and leaves b4 zero; None goes back to the text, or to zero if there is none
        """
        ctx = self._keep(function, optional=True)
        self._call("BVP4EigenSetPowerMass", c.INT(power), cb.TRAMPOLINES["CoefficientsFn"] if ctx else None, ctx)
        self._hand_over(ctx)

    def setConditionPowerMass(self, power: int, k: int, left: ArrayLike | None, right: ArrayLike | None) -> None:
        """Gives the right side of a condition the term lambda^power (left . y(a) + right . y(b)).

        `BVP4EigenSetConditionPowerMass()` in C.

        Args:
            power: of lambda, from 1 to 8
            k: which condition, from 0 to 3
            left: the weights of u, u', u'' and u''' at a, or None for zeros
            right: the weights at b, or None for zeros
        """
        left_array = None if left is None else c.SCALAR.array(left, "left", 4)
        right_array = None if right is None else c.SCALAR.array(right, "right", 4)
        self._call("BVP4EigenSetConditionPowerMass", c.INT(power), c.INT(k), c.address(left_array), c.address(right_array))

    def getConditionPowerMass(self, power: int, k: int) -> tuple[c.Array, c.Array]:
        """Gets the factor of a power of lambda in a condition, however it was stated.

        Collective; `BVP4EigenGetConditionPowerMass()` in C.

        Args:
            power: of lambda, from 1 to 8
            k: which condition, from 0 to 3

        Returns:
            left: the weights at a
            right: the weights at b
        """
        left = c.SCALAR.zeros(4)
        right = c.SCALAR.zeros(4)
        self._call_together("BVP4EigenGetConditionPowerMass", c.INT(power), c.INT(k), c.address(left), c.address(right))
        return left, right

    def setJointPowerMass(self, power: int, c_: float, C: ArrayLike | None, D: ArrayLike) -> None:
        """Gives the right side of a joint the term lambda^power (C y(c-) + D y(c+)).

        `BVP4EigenSetJointPowerMass()` in C.

        Args:
            power: of lambda, from 1 to 8
            c_: the place of the joint
            C: C[4 i + j] is the weight of the j-th derivative from the left in row i; None for zeros
            D: the same from the right
        """
        C_array = None if C is None else c.SCALAR.array(C, "C", 16)
        D_array = c.SCALAR.array(D, "D", 16)
        self._call("BVP4EigenSetJointPowerMass", c.INT(power), c.REAL(c_), c.address(C_array), c.address(D_array))

    def getJointPowerMass(self, power: int, i: int) -> tuple[c.Array, c.Array]:
        """Gets the factor of a power of lambda in a joint, however it was stated.

        Collective; `BVP4EigenGetJointPowerMass()` in C.

        Args:
            power: of lambda, from 1 to 8
            i: which joint, from 0 and from the left

        Returns:
            C: the weights from the left
            D: the weights from the right
        """
        C = c.SCALAR.zeros(16)
        D = c.SCALAR.zeros(16)
        self._call_together("BVP4EigenGetJointPowerMass", c.INT(power), c.INT(i), c.address(C), c.address(D))
        return C, D

    def solve(self) -> None:
        """Finds the eigenvalues nearest the target, with their modes and error estimates.

        Collective; `BVP4EigenSolve()` in C.
        """
        self._call_together("BVP4EigenSolve")

    def createOperator(self, target: complex, nev: int) -> tuple[Any, c.Scalar]:
        """Creates the shell matrix K = B (L - shift B)^-1, for an `EPS` of the caller's own.

        Collective; `BVP4EigenCreateOperator()` in C.

        Args:
            target: the eigenvalues nearest this value are wanted
            nev: how many; an adaptive partition is made fine enough to hold them

        Returns:
            K: the matrix, which the caller destroys; it is not Hermitian, and its eigenvalues are 1 / (lambda - shift)
            shift: the target, or a value beside it if the target is an eigenvalue
        """
        K = c_void_p()
        shift = c.SCALAR.ctype()
        self._call_together("BVP4EigenCreateOperator", c.SCALAR(target), c.INT(nev), byref(K), byref(shift))
        return o.wrap(K, True), c.SCALAR.read(shift)

    def takeEigenpairs(self, eps: Any) -> bool:
        """Turns what the caller's `EPS` found into eigenvalues and modes, and refines the partition for them.

        Collective; `BVP4EigenTakeEigenpairs()` in C.

        Args:
            eps: it has solved for the eigenvalues of largest magnitude of the latest matrix from `BVP4EigenCreateOperator()`

        Returns:
            done: true if the solve has ended, well or badly; false if the new partition needs a new matrix and a new search
        """
        done = c.BOOL.ctype()
        self._call_together("BVP4EigenTakeEigenpairs", o.handle(eps, "EPS"), byref(done))
        return c.BOOL.read(done)

    def getConvergedReason(self) -> EigenConvergedReason:
        """Gets why the last solve ended.

        `BVP4EigenGetConvergedReason()` in C.

        Returns:
            reason: positive if it found all that was asked for
        """
        reason = c.ENUM.ctype()
        self._call("BVP4EigenGetConvergedReason", byref(reason))
        return EigenConvergedReason(c.ENUM.read(reason))

    def getConvergedReasonString(self) -> str:
        """Gets why the last solve ended, in words, with what to try if it failed.

        `BVP4EigenGetConvergedReasonString()` in C.

        Returns:
            text: a few sentences, which the eigensolver owns until its next solve
        """
        text = c_void_p()
        self._call("BVP4EigenGetConvergedReasonString", byref(text))
        return c.read_text(text)

    def convergedReasonView(self, viewer: Any | None = None) -> None:
        """Prints why the last solve ended, as `-bvp4_converged_reason` does.

        Collective; `BVP4EigenConvergedReasonView()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4EigenConvergedReasonView", o.handle(viewer, "PetscViewer", optional=True))

    def getConverged(self) -> int:
        """Gets the number of eigenvalues that were found.

        `BVP4EigenGetConverged()` in C.

        Returns:
            nconv: as many as were asked for; one more to keep a complex pair whole in a real build; fewer if the reason is
                negative
        """
        nconv = c.INT.ctype()
        self._call("BVP4EigenGetConverged", byref(nconv))
        return c.INT.read(nconv)

    def getEigenvalue(self, i: int) -> tuple[c.Scalar, c.Scalar]:
        """Gets an eigenvalue, in the form that `EPSGetEigenvalue()` has.

        `BVP4EigenGetEigenvalue()` in C.

        Args:
            i: which one, from 0 and nearest the target first; a double eigenvalue comes twice

        Returns:
            re: the eigenvalue, or in a real build its real part
            im: in a real build its imaginary part, and in a complex build zero
        """
        re = c.SCALAR.ctype()
        im = c.SCALAR.ctype()
        self._call("BVP4EigenGetEigenvalue", c.INT(i), byref(re), byref(im))
        return c.SCALAR.read(re), c.SCALAR.read(im)

    def getErrorEstimate(self, i: int) -> float:
        """Gets the estimated relative error of an eigenvalue, from truncation and from rounding.

        `BVP4EigenGetErrorEstimate()` in C.

        Args:
            i: which eigenvalue

        Returns:
            estimate: the error over |lambda|
        """
        estimate = c.REAL.ctype()
        self._call("BVP4EigenGetErrorEstimate", c.INT(i), byref(estimate))
        return c.REAL.read(estimate)

    def evaluate(self, i: int, j: int, x: ArrayLike) -> tuple[c.Array, c.Array]:
        """Evaluates a mode or one of its derivatives.

        Collective; `BVP4EigenEvaluate()` in C.

        Args:
            i: which mode
            j: the order of the derivative, from 0 to 4
            x: any points of the interval, in any order

        Returns:
            re: the values, or in a real build their real parts; on a jump, those to its right
            im: in a real build their imaginary parts, and in a complex build zeros
        """
        x_array = c.REAL.array(x, "x")
        re = c.SCALAR.zeros(x_array.shape)
        im = c.SCALAR.zeros(x_array.shape)
        self._call_together("BVP4EigenEvaluate", c.INT(i), c.INT(j), c.INT(x_array.size), c.address(x_array), c.address(re), c.address(im))
        return re, im

    def evaluateQuantity(self, i: int, quantity: Quantity, side: Side, x: ArrayLike) -> tuple[c.Array, c.Array]:
        """Evaluates a derivative, the moment or the shear of a mode, from either side.

        Collective; `BVP4EigenEvaluateQuantity()` in C.

        Args:
            i: which mode
            quantity: what to evaluate; the moment and the shear come from the text, which must not have changed since the solve
            side: which value to take on a jump
            x: any points of the interval, in any order

        Returns:
            re: the values, or in a real build their real parts
            im: in a real build their imaginary parts, and in a complex build zeros
        """
        x_array = c.REAL.array(x, "x")
        re = c.SCALAR.zeros(x_array.shape)
        im = c.SCALAR.zeros(x_array.shape)
        self._call_together("BVP4EigenEvaluateQuantity", c.INT(i), c.ENUM(Quantity(quantity)), c.ENUM(Side(side)), c.INT(x_array.size), c.address(x_array), c.address(re), c.address(im))
        return re, im

    def createFunction(self, i: int) -> tuple[Function, Function]:
        """Copies a mode and its eigenvalue into a function, which lasts beyond the eigensolver.

        Collective; `BVP4EigenCreateFunction()` in C.

        Args:
            i: which mode

        Returns:
            re: the mode, or in a real build its real part
            im: in a real build its imaginary part, and in a complex build zero
        """
        re = c_void_p()
        im = c_void_p()
        self._call_together("BVP4EigenCreateFunction", c.INT(i), byref(re), byref(im))
        return Function._adopt(re, True), Function._adopt(im, True)

    def evaluateAtNodes(self, i: int, j: int, re: Any, im: Any | None) -> None:
        """Fills nodal vectors with a mode or one of its derivatives.

        Collective; `BVP4EigenEvaluateAtNodes()` in C.

        Args:
            i: which mode
            j: the order of the derivative, from 0 to 4
            re: a nodal vector of the `BVP4`, for the values or in a real build their real parts
            im: another, for their imaginary parts in a real build and zeros in a complex one; or None
        """
        self._call_together("BVP4EigenEvaluateAtNodes", c.INT(i), c.INT(j), o.handle(re, "Vec"), o.handle(im, "Vec", optional=True))

    def evaluateLeftAtNodes(self, i: int, re: Any, im: Any | None) -> None:
        """Fills nodal vectors with a left mode, which is a mode of the adjoint problem.

        Collective; `BVP4EigenEvaluateLeftAtNodes()` in C.

        Args:
            i: which eigenvalue
            re: a nodal vector of the `BVP4`, for the values or in a real build their real parts
            im: another, for their imaginary parts in a real build and zeros in a complex one; or None
        """
        self._call_together("BVP4EigenEvaluateLeftAtNodes", c.INT(i), o.handle(re, "Vec"), o.handle(im, "Vec", optional=True))

    def getConditionNumber(self, i: int) -> float:
        """Gets the factor by which an eigenvalue magnifies a change of the equation.

        `BVP4EigenGetConditionNumber()` in C.

        Args:
            i: which eigenvalue

        Returns:
            condition: at least 1; huge or infinite if the eigenvalue is defective, and infinite if no left mode could be found
        """
        condition = c.REAL.ctype()
        self._call("BVP4EigenGetConditionNumber", c.INT(i), byref(condition))
        return c.REAL.read(condition)

    def view(self, viewer: Any | None = None) -> None:
        """Prints the target, the shift, the work done, and the `BVP4`.

        Collective; `BVP4EigenView()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4EigenView", o.handle(viewer, "PetscViewer", optional=True))

    def getResult(self, i: int, name: str) -> tuple[c.Scalar, float]:
        """Gets a named number of a mode.

        Collective; `BVP4EigenGetResult()` in C.

        Args:
            i: the number of the mode, from 0
            name: the name of a result that is a number

        Returns:
            value: its value
            error: an estimate of its absolute error
        """
        value = c.SCALAR.ctype()
        error = c.REAL.ctype()
        self._call_together("BVP4EigenGetResult", c.INT(i), c.text(name, "name"), byref(value), byref(error))
        return c.SCALAR.read(value), c.REAL.read(error)

    def evaluateResult(self, i: int, name: str, side: Side, x: ArrayLike) -> c.Array:
        """Evaluates a named function of a mode.

        Collective; `BVP4EigenEvaluateResult()` in C.

        Args:
            i: the number of the mode, from 0
            name: the name of a result that is a function
            side: which limit to take at a jump
            x: the points

        Returns:
            values: its values
        """
        x_array = c.REAL.array(x, "x")
        values = c.SCALAR.zeros(x_array.shape)
        self._call_together("BVP4EigenEvaluateResult", c.INT(i), c.text(name, "name"), c.ENUM(Side(side)), c.INT(x_array.size), c.address(x_array), c.address(values))
        return values

    def getResultExtremes(self, i: int, name: str, part: Part) -> tuple[float, float, float, float]:
        """Finds the least and the greatest value of a named function of a mode, and their places.

        Collective; `BVP4EigenGetResultExtremes()` in C.

        Args:
            i: the number of the mode, from 0
            name: the name of a result that is a function
            part: what to compare

        Returns:
            xmin: the place of the least value
            min: the least value
            xmax: the place of the greatest value
            max: the greatest value
        """
        xmin = c.REAL.ctype()
        min = c.REAL.ctype()
        xmax = c.REAL.ctype()
        max = c.REAL.ctype()
        self._call_together("BVP4EigenGetResultExtremes", c.INT(i), c.text(name, "name"), c.ENUM(Part(part)), byref(xmin), byref(min), byref(xmax), byref(max))
        return c.REAL.read(xmin), c.REAL.read(min), c.REAL.read(xmax), c.REAL.read(max)

    def summaryView(self, viewer: Any | None = None) -> None:
        """Prints the problem, a table of the eigenvalues to the digits that can be trusted, and any warning.

        Collective; `BVP4EigenSummaryView()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4EigenSummaryView", o.handle(viewer, "PetscViewer", optional=True))

    def summaryViewJSON(self, viewer: Any | None = None) -> None:
        """Writes the whole summary as JSON, at full precision.

        Collective; `BVP4EigenSummaryViewJSON()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4EigenSummaryViewJSON", o.handle(viewer, "PetscViewer", optional=True))

    def valuesView(self, viewer: Any | None = None) -> None:
        """Writes the eigenvalues in full, in the columns re, im and error_estimate.

        Collective; `BVP4EigenValuesView()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output; with `PETSC_VIEWER_ASCII_CSV` it gets commas
        """
        self._call_together("BVP4EigenValuesView", o.handle(viewer, "PetscViewer", optional=True))

    def solutionView(self, x: ArrayLike, viewer: Any | None = None) -> None:
        """Writes x and the modes, in the columns x, mode1, mode2, ....

        Collective; `BVP4EigenSolutionView()` in C.

        Args:
            x: the points, or the number of even ones
            viewer: an ASCII, binary or draw viewer, or None for standard output
        """
        count, x_array = c.samples(x)
        self._call_together("BVP4EigenSolutionView", c.INT(count), c.address(x_array), o.handle(viewer, "PetscViewer", optional=True))

    def plotView(self, viewer: Any | None = None) -> None:
        """Writes an SVG diagram of each of the first 24 modes.

        Collective; `BVP4EigenPlotView()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4EigenPlotView", o.handle(viewer, "PetscViewer", optional=True))

    def solutionViewFromOptions(self) -> None:
        """Writes the eigenvalues, the modes and their plot, as the options ask.

        Collective; `BVP4EigenSolutionViewFromOptions()` in C.
        """
        self._call_together("BVP4EigenSolutionViewFromOptions")


class Nonlinear(b.Nonlinear):
    """A solver of nonlinear problems, which can follow a branch of solutions around its folds."""

    _destroyer = "BVP4NonlinearDestroy"

    def create(self, bvp: BVP4) -> Nonlinear:
        """Creates a nonlinear solver for the problem of a `BVP4`.

        Collective; `BVP4NonlinearCreate()` in C.

        Args:
            bvp: states the problem, now or later; the nonlinear solver keeps a reference to it, and has its ranks and its
                options prefix
        """
        return self._create("BVP4NonlinearCreate", o.handle(bvp, BVP4))

    def getBVP4(self) -> BVP4:
        """Gets the `BVP4` that holds the problem and the solution.

        `BVP4NonlinearGetBVP4()` in C.

        Returns:
            bvp: a borrowed reference
        """
        bvp = c_void_p()
        self._call("BVP4NonlinearGetBVP4", byref(bvp))
        return BVP4._adopt(bvp, False)

    def getSNES(self) -> Any:
        """Gets the `SNES` that takes the Newton steps.

        Collective; `BVP4NonlinearGetSNES()` in C.

        Returns:
            snes: a borrowed reference
        """
        snes = c_void_p()
        self._call_together("BVP4NonlinearGetSNES", byref(snes))
        return o.wrap(snes, False)

    def setFunction(self, function: cb.NonlinearFn, has_derivatives: bool) -> None:
        """Gives the equation F = 0 as a function, in place of any text.

        `BVP4NonlinearSetFunction()` in C.

        Args:
            function: gives F
            has_derivatives: whether it also gives the derivatives of F; if not, they are taken as differences
        """
        ctx = self._keep(function)
        self._call("BVP4NonlinearSetFunction", cb.TRAMPOLINES["NonlinearFn"] if ctx else None, c.BOOL(has_derivatives), ctx, cb.release)

    def getConstantCount(self) -> int:
        """Tells a `BVP4NonlinearFn` how many constants it is being given.

        `BVP4NonlinearGetConstantCount()` in C.

        Returns:
            count: the number; 0 until the function is first called
        """
        count = c.INT.ctype()
        self._call("BVP4NonlinearGetConstantCount", byref(count))
        return c.INT.read(count)

    def setGuess(self, guess: Function | None) -> None:
        """Starts from a function, such as an earlier solution or a mode, in place of any guess in the text.

        `BVP4NonlinearSetGuess()` in C.

        Args:
            guess: a function that covers the interval, to which a reference is kept; or None
        """
        self._call("BVP4NonlinearSetGuess", o.handle(guess, Function, optional=True))

    def setContinuation(self, name: str | None, from_: float, to: float) -> None:
        """Makes a solve follow a branch as a defined constant changes, until it leaves a range.

        `BVP4NonlinearSetContinuation()` in C.

        Args:
            name: a constant of `BVP4SetDefinitions()`; or None for a single solve
            from_: its first value, and one edge of the range
            to: the other edge
        """
        self._call("BVP4NonlinearSetContinuation", c.text(name, "name", optional=True), c.REAL(from_), c.REAL(to))

    def setMaxPoints(self, count: int) -> None:
        """Limits the points of a branch.

        `BVP4NonlinearSetMaxPoints()` in C.

        Args:
            count: from 2 to 100,000; the default is 1000
        """
        self._call("BVP4NonlinearSetMaxPoints", c.INT(count))

    def setFromOptions(self) -> None:
        """Reads the options of a continuation and of the `SNES`.

        Collective; `BVP4NonlinearSetFromOptions()` in C.
        """
        self._call_together("BVP4NonlinearSetFromOptions")

    def solve(self) -> None:
        """Solves the problem, or follows its branch, and leaves the solution in the `BVP4`.

        Collective; `BVP4NonlinearSolve()` in C.
        """
        self._call_together("BVP4NonlinearSolve")

    def getConvergedReason(self) -> NonlinearConvergedReason:
        """Tells how the last solve ended.

        `BVP4NonlinearGetConvergedReason()` in C.

        Returns:
            reason: positive for success
        """
        reason = c.ENUM.ctype()
        self._call("BVP4NonlinearGetConvergedReason", byref(reason))
        return NonlinearConvergedReason(c.ENUM.read(reason))

    def getConvergedReasonString(self) -> str:
        """Tells in words how the solution was reached, or how far the solver got.

        `BVP4NonlinearGetConvergedReasonString()` in C.

        Returns:
            text: it lasts until the next solve
        """
        text = c_void_p()
        self._call("BVP4NonlinearGetConvergedReasonString", byref(text))
        return c.read_text(text)

    def getIterationNumber(self) -> int:
        """Gets the number of Newton steps of the last solve, over all its partitions, stages and points.

        `BVP4NonlinearGetIterationNumber()` in C.

        Returns:
            its: the number
        """
        its = c.INT.ctype()
        self._call("BVP4NonlinearGetIterationNumber", byref(its))
        return c.INT.read(its)

    def getUnknownCount(self) -> int:
        """Gets the number of unknown constants that were solved for.

        `BVP4NonlinearGetUnknownCount()` in C.

        Returns:
            count: the number
        """
        count = c.INT.ctype()
        self._call("BVP4NonlinearGetUnknownCount", byref(count))
        return c.INT.read(count)

    def getUnknown(self, k: int) -> tuple[str, c.Scalar]:
        """Gets an unknown constant of the solution.

        `BVP4NonlinearGetUnknown()` in C.

        Args:
            k: its number, from 0, in the order of `BVP4SetUnknowns()`

        Returns:
            name: its name, which lasts until the next solve
            value: its value
        """
        name = c_void_p()
        value = c.SCALAR.ctype()
        self._call("BVP4NonlinearGetUnknown", c.INT(k), byref(name), byref(value))
        return c.read_text(name), c.SCALAR.read(value)

    def getBranchSize(self) -> tuple[int, int]:
        """Gets the size of the table of a branch, which has a row for each point and the columns of a sweep.

        `BVP4NonlinearGetBranchSize()` in C.

        Returns:
            rows: the number of points, 0 if there is no branch
            columns: the number of columns
        """
        rows = c.INT.ctype()
        columns = c.INT.ctype()
        self._call("BVP4NonlinearGetBranchSize", byref(rows), byref(columns))
        return c.INT.read(rows), c.INT.read(columns)

    def getBranchColumn(self, k: int) -> tuple[str, c.Array]:
        """Gets one column of the table of a branch.

        `BVP4NonlinearGetBranchColumn()` in C.

        Args:
            k: the column, from 0; the first is the constant

        Returns:
            name: its name
            values: its values
        """
        name = c_void_p()
        values = c_void_p()
        self._call("BVP4NonlinearGetBranchColumn", c.INT(k), byref(name), byref(values))
        return c.read_text(name), c.REAL.copy(values, self.getBranchSize()[0])

    def getBranchPoints(self, kind: BranchPoint) -> c.Array:
        """Gets the values of the constant at the folds, or at the crossings, of a branch.

        `BVP4NonlinearGetBranchPoints()` in C.

        Args:
            kind: which points

        Returns:
            values: in the order in which they were met, until the next solve
        """
        count = c.INT.ctype()
        values = c_void_p()
        self._call("BVP4NonlinearGetBranchPoints", c.ENUM(BranchPoint(kind)), byref(count), byref(values))
        return c.REAL.copy(values, count.value)

    def branchView(self, viewer: Any | None = None) -> None:
        """Writes the table of a branch.

        Collective; `BVP4NonlinearBranchView()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4NonlinearBranchView", o.handle(viewer, "PetscViewer", optional=True))

    def branchPlotView(self, viewer: Any | None = None) -> None:
        """Draws a branch, with its folds, as SVG.

        Collective; `BVP4NonlinearBranchPlotView()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4NonlinearBranchPlotView", o.handle(viewer, "PetscViewer", optional=True))

    def resultsViewFromOptions(self) -> None:
        """Writes what the options ask for; after a continuation, -bvp4_view_sweep and -bvp4_plot show the branch.

        Collective; `BVP4NonlinearResultsViewFromOptions()` in C.
        """
        self._call_together("BVP4NonlinearResultsViewFromOptions")

    def convergedReasonView(self, viewer: Any | None = None) -> None:
        """Prints one line on how the last solve ended.

        Collective; `BVP4NonlinearConvergedReasonView()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4NonlinearConvergedReasonView", o.handle(viewer, "PetscViewer", optional=True))

    def view(self, viewer: Any | None = None) -> None:
        """Shows the settings of the solver, of its `BVP4` and of its `SNES`.

        Collective; `BVP4NonlinearView()` in C.

        Args:
            viewer: an ASCII viewer, or None for standard output
        """
        self._call_together("BVP4NonlinearView", o.handle(viewer, "PetscViewer", optional=True))


class PCBVP4:
    """The functions of the preconditioner of the type bvp4."""

    @staticmethod
    def setBVP4(pc: Any, bvp: BVP4) -> None:
        """Sets the solver that a `PCBVP4` applies.

        `PCBVP4SetBVP4()` in C.

        Args:
            pc: the preconditioner; the call is ignored if it has another type
            bvp: a solver on the same ranks, to which the preconditioner takes a reference; it keeps its own options prefix
        """
        c.call_alone("PCBVP4SetBVP4", o.handle(pc, "PC"), o.handle(bvp, BVP4))

    @staticmethod
    def getBVP4(pc: Any) -> BVP4:
        """Gets the solver that a `PCBVP4` applies.

        Collective; `PCBVP4GetBVP4()` in C.

        Args:
            pc: the preconditioner

        Returns:
            bvp: the solver, which the preconditioner owns; it is created if there is none yet
        """
        bvp = c_void_p()
        c.call_alone("PCBVP4GetBVP4", o.handle(pc, "PC"), byref(bvp))
        return BVP4._adopt(bvp, False)

    @staticmethod
    def setDerivative(pc: Any, j: int) -> None:
        """Chooses which derivative of the solution a `PCBVP4` returns.

        `PCBVP4SetDerivative()` in C.

        Args:
            pc: the preconditioner; the call is ignored if it has another type
            j: the order of the derivative, from 0 to 4; at first 0
        """
        c.call_alone("PCBVP4SetDerivative", o.handle(pc, "PC"), c.INT(j))

    @staticmethod
    def getDerivative(pc: Any) -> int:
        """Gets which derivative of the solution a `PCBVP4` returns.

        `PCBVP4GetDerivative()` in C.

        Args:
            pc: the preconditioner

        Returns:
            j: the order of the derivative
        """
        j = c.INT.ctype()
        c.call_alone("PCBVP4GetDerivative", o.handle(pc, "PC"), byref(j))
        return c.INT.read(j)
