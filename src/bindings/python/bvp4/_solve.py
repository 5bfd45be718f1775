"""`solve` and `eigs`."""

from __future__ import annotations

import json
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from ctypes import byref, c_void_p
from typing import TYPE_CHECKING, Any, Literal, TypeVar, overload

from numpy.typing import ArrayLike

from . import _library as c
from ._classes import BVP4, BranchPoint, Eigen, Gradient, Nonlinear, Normalization, Sweep, SweepStatus, SweepTable
from ._errors import InputError, SolveError, SolveWarning, in_python_terms
from ._problem import KEEP, Definition, Interval, Problem, Settings, assignments, formula, positive
from ._results import DETERMINE, Branch, Curve, Deferred, Modes, Solution, SweepResult, from_parts, joined

if TYPE_CHECKING:
    from typing_extensions import Unpack

Result = TypeVar("Result", bound=Deferred)
Which = Literal["nearest", "largest_real", "largest_imaginary"]
Scale = Literal["l2", "mass", "peak"]
Values = tuple[str, ArrayLike]
WHICH = {"nearest": 0, "largest_real": 3, "largest_imaginary": 5}  # SLEPc's EPSWhich
SCALES = {scale.name.lower(): scale for scale in Normalization}


def warn(messages: Iterable[str]) -> None:
    """Each is put down to the line that has called this package."""
    for message in messages:
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(in_python_terms(message), SolveWarning, level)


def failure(message: str, partial: Any = None) -> SolveError:
    error = SolveError(in_python_terms(message))
    error.partial = partial
    return error


def finished(problem: Problem, result: Result) -> Result:
    if problem.samples is not None:
        _ = result.table  # which checks them
    if not problem.private:
        result.detach()
    return result


def derivatives(problem: Problem, solver: BVP4, eigen: Eigen | None = None) -> dict[str, c.Array]:
    """By each constant, with an entry for the solution or for each mode."""
    if problem.gradient is None:
        return {}
    found: dict[str, list[tuple[Any, Any]]] = {}
    with Gradient().create(solver) as gradient:
        by = problem.gradient_by
        gradient.setResult(problem.gradient)
        gradient.setConstants(by if by is None or isinstance(by, str) else ", ".join(by))
        for i in range(eigen.getConverged() if eigen else 1):
            if eigen:
                gradient.computeForMode(eigen, i)
            else:
                gradient.compute()
            for k in range(gradient.getSize()[0]):
                name, re, im, _ = gradient.getDerivative(k)
                found.setdefault(name, []).append((re, im))
                if why := gradient.getReasonString(k):
                    warn([f"there is no derivative by {name}: {why}"])
    return {name: from_parts(pairs) for name, pairs in found.items()}


def solution(problem: Problem, estimate: float, failed: bool = False) -> Solution:
    result = Solution(problem.solver, estimate, problem.samples)
    if not failed:
        warn(problem.solver.getWarnings().splitlines())
        result.gradient = {name: values[0] for name, values in derivatives(problem, problem.solver).items()}
    return finished(problem, result)


def solve_linear(problem: Problem) -> Solution:
    solver = problem.solver
    solver.solve()
    estimate = solver.getErrorEstimate()  # it may find the problem singular
    if solver.getConvergedReason() < 0:
        raise failure(solver.getConvergedReasonString())
    return solution(problem, estimate)


def follow(problem: Problem, nonlinear: Nonlinear) -> Branch:
    branch = Branch([nonlinear.getBranchColumn(k) for k in range(nonlinear.getBranchSize()[1])])
    branch.folds, branch.crossings = (nonlinear.getBranchPoints(kind) for kind in (BranchPoint.FOLD, BranchPoint.CROSSING))
    branch.svg = nonlinear._capture("BVP4NonlinearBranchPlotView")
    branch.last = solution(problem, problem.solver.getErrorEstimate(), nonlinear.getConvergedReason() < 0)
    branch.text = branch.last.text
    return branch


def solve_nonlinear(problem: Problem, guess: Any, continuation: Any, max_points: int | None) -> Solution | Branch:
    with Nonlinear().create(problem.solver) as nonlinear:
        if isinstance(guess, Curve):
            nonlinear.setGuess(guess.function)
        if continuation is not None:
            nonlinear.setContinuation(*parts(continuation, 3, "continuation", '("V", 10, 100)'))
        if max_points is not None:
            nonlinear.setMaxPoints(max_points)
        nonlinear.solve()
        branch = follow(problem, nonlinear) if nonlinear.getBranchSize()[0] else None
        if nonlinear.getConvergedReason() < 0:
            raise failure(nonlinear.getConvergedReasonString(), branch)
    return branch or solution(problem, problem.solver.getErrorEstimate())


def parts(given: Any, count: int, argument: str, example: str) -> Sequence[Any]:
    if not isinstance(given, (tuple, list)) or len(given) != count:
        raise InputError(f"`{argument}` must be like {example}, not {given!r}")
    return given


def run_sweep(sweep: Sweep, values: Values) -> SweepResult:
    name, points = parts(values, 2, "sweep", '("a", [1, 2, 5])')
    sweep.setValues(name, c.REAL.array(points, "sweep"))
    sweep.solve()
    rows, envelope = ([sweep.getColumn(table, k) for k in range(sweep.getTableSize(table)[1])] for table in SweepTable)
    result = SweepResult(rows)
    outcomes = [sweep.getStatus(i) for i in range(len(result[name]))]
    result.messages = [in_python_terms(message) for _, message in outcomes]
    result.envelope = joined(dict(envelope))
    result.text, result.svg = sweep._capture("BVP4SweepSummaryView"), sweep._capture("BVP4SweepPlotView")
    result.summary = json.loads(sweep._capture("BVP4SweepSummaryViewJSON"))
    for what, failed in ("failed", True), ("have warnings", False):
        if some := [i for i, (status, message) in enumerate(outcomes) if message and (status != SweepStatus.SOLVED) == failed]:
            warn([f"{len(some)} of {len(outcomes)} values {what}; for {name} = {result[name][some[0]]:.12g}: {outcomes[some[0]][1]}"])
    return result


@overload
def solve(
    equation: str,
    interval: Interval,
    conditions: str | Sequence[str],
    *,
    guess: Definition | Curve | None = None,
    unknowns: Mapping[str, complex | str] | str | None = None,
    **settings: Unpack[Settings],
) -> Solution: ...
@overload
def solve(
    equation: str,
    interval: Interval,
    conditions: str | Sequence[str],
    *,
    sweep: Values,
    guess: Definition | None = None,
    unknowns: Mapping[str, complex | str] | str | None = None,
    **settings: Unpack[Settings],
) -> SweepResult: ...
@overload
def solve(
    equation: str,
    interval: Interval,
    conditions: str | Sequence[str],
    *,
    continuation: tuple[str, float, float],
    max_points: int | None = None,
    guess: Definition | Curve | None = None,
    unknowns: Mapping[str, complex | str] | str | None = None,
    **settings: Unpack[Settings],
) -> Branch: ...
def solve(
    equation: str,
    interval: Interval,
    conditions: str | Sequence[str],
    *,
    guess: Definition | Curve | None = None,
    unknowns: Mapping[str, complex | str] | str | None = None,
    sweep: Values | None = None,
    continuation: tuple[str, float, float] | None = None,
    max_points: int | None = None,
    **settings: Unpack[Settings],
) -> Solution | SweepResult | Branch:
    """Solves a fourth-order boundary value problem, linear or not.

    Args:
        equation: such as "(EI*u'')'' = -q - P*delta(x - 2)"
        interval: the two ends, each a number, an infinity or text; or text such as "r = 0, R"
        conditions: such as "clamped(0); support(3); u(L) = 0; u''(L) = 0", or a list of them
        define: names for the text. Each is a number, text, a function of an array of x, or a pair of arrays (x, values) as a table
        tables: functions from the columns of files, such as {"q": "load.csv"}, or a file whose headers name them
        output: named results, such as {"stress": "moment/W", "tip": "u(L)"}
        guess: where a nonlinear solve starts: anything that `define` takes, or an earlier solution or mode
        unknowns: constants to solve for, with their first guesses; each needs one more condition
        sweep: a defined constant and its values, such as ("a", numpy.linspace(0, 20, 81))
        continuation: a defined constant, its first value and the other edge of its range. The branch is followed around folds
        max_points: the most points of that branch; by default 1000
        gradient: a number of `output`, whose derivatives by the defined constants the result's `gradient` then holds
        gradient_by: the names of those constants; by default all
        samples: the points of the result's `table` or of a sweep's `envelope`, or their number
        tol: the relative truncation error to aim at; by default 100 times the machine epsilon
        max_panels: the most panels that adaptivity may use
        nodes: the number of Gauss nodes on each panel
        panels: a number of equal panels, in place of adaptivity
        breakpoints: the places where a function in `define` jumps, has a corner or is singular
        title, units: for the summary and the drawing; the units are labels, such as {"x": "m"}
        comm: ranks that solve together: "world", or a communicator of petsc4py or mpi4py. By default this rank solves alone

    Returns:
        A Solution; a SweepResult with `sweep`; a Branch with `continuation`. Lost digits give a SolveWarning.

    Raises:
        InputError: the problem or an argument makes no sense
        SolveError: the problem is singular, or no solution was found
    """
    if sweep is not None and continuation is not None:
        raise InputError("`sweep` and `continuation` each vary a constant: give one of them")
    problem = Problem(equation, interval, conditions, settings, sweep is not None)
    solver = problem.solver
    if unknowns:
        solver.setUnknowns(assignments(unknowns, "unknowns"))
    if guess is not None and (sweep is not None or not isinstance(guess, Curve)):
        solver.setGuess("the_guess" if problem.give("the_guess", guess) else formula(guess, "guess"))
    nonlinear = sweep is None and (continuation is not None or solver.isNonlinear())
    if sweep is None and solver.isEigenproblem():
        raise InputError("lambda makes this an eigenproblem: solve it with bvp4.eigs()")
    if sweep is None:
        return solve_nonlinear(problem, guess, continuation, max_points) if nonlinear else solve_linear(problem)
    with solver, Sweep().create(solver) as runner:
        runner.setEnvelope(DETERMINE if problem.samples is None else problem.samples)
        return run_sweep(runner, sweep)


def choose(eigen: Eigen, count: int, target: complex, which: Which, two_sided: bool) -> None:
    """Sets up the EPS, without slepc4py."""
    eps = c_void_p()
    eigen._call("BVP4EigenGetEPS", byref(eps))
    c.call("EPSSetDimensions", (eps, c.INT(positive(count, "count")), c.INT(KEEP), c.INT(KEEP)))
    c.call("EPSSetTarget", (eps, c.SCALAR(target)))
    c.call("EPSSetTwoSided", (eps, c.BOOL(two_sided)))
    if choice := chosen(WHICH, which, "which"):
        c.call("EPSSetWhichEigenpairs", (eps, c.ENUM(choice)))


def chosen(choices: Mapping[str, Any], name: str, argument: str) -> Any:
    if name not in choices:
        raise InputError(f"`{argument}` is one of {', '.join(choices)}, not {name!r}")
    return choices[name]


@overload
def eigs(
    equation: str,
    interval: Interval,
    conditions: str | Sequence[str],
    *,
    count: int = 1,
    target: complex = 0,
    which: Which = "nearest",
    normalize: Scale = "l2",
    two_sided: bool = False,
    **settings: Unpack[Settings],
) -> Modes: ...
@overload
def eigs(
    equation: str,
    interval: Interval,
    conditions: str | Sequence[str],
    *,
    sweep: Values,
    count: int = 1,
    target: complex = 0,
    which: Which = "nearest",
    normalize: Scale = "l2",
    **settings: Unpack[Settings],
) -> SweepResult: ...
def eigs(
    equation: str,
    interval: Interval,
    conditions: str | Sequence[str],
    *,
    count: int = 1,
    target: complex = 0,
    which: Which = "nearest",
    normalize: Scale = "l2",
    two_sided: bool = False,
    sweep: Values | None = None,
    **settings: Unpack[Settings],
) -> Modes | SweepResult:
    """Finds eigenvalues and modes of a problem in which `lambda` stands, to any power up to the eighth.

    Args:
        equation: such as "(EI*u'')'' = lambda*m*u"
        count: how many; a real build adds one to keep a complex pair whole
        target: those nearest this value are found
        which: or those of the largest real or imaginary part among the ones near the target
        normalize: what is 1 in each mode: the integral of its square, its mass, or its peak
        two_sided: also find the condition number of each eigenvalue
        sweep: a defined constant and its values, for each of which the eigenvalues are found
        gradient: "lambda", or a number of `output`, to differentiate by the defined constants
        interval, conditions, define, tables, output, gradient_by, samples, tol, max_panels, nodes, panels, breakpoints, title, units, comm:
            as for `solve`

    Returns:
        Modes; or with `sweep`, a SweepResult with the columns lambda1, lambda2, ... Lost digits give a SolveWarning.

    Raises:
        InputError: the problem or an argument makes no sense
        SolveError: not all were found; its `partial` holds those that were
    """
    problem = Problem(equation, interval, conditions, settings, sweep is not None)
    with problem.solver as solver:  # the eigensolver keeps it alive
        solver.setNormalization(chosen(SCALES, normalize, "normalize"))
        eigen = Eigen().create(solver)
        if sweep is not None:
            with eigen, Sweep().create(solver) as runner, runner.getEigen() as its_eigen:
                choose(its_eigen, count, target, which, two_sided)
                return run_sweep(runner, sweep)
        if not solver.isEigenproblem():
            raise InputError("lambda stands nowhere, so this is no eigenproblem: solve it with bvp4.solve()")
        choose(eigen, count, target, which, two_sided)
        eigen.solve()
        modes = Modes(eigen, problem.samples)
        if eigen.getConvergedReason() < 0:
            why = eigen.getConvergedReasonString()
            raise failure(why, finished(problem, modes) if modes else None)
        warn(modes.summary["warnings"])
        modes.gradient = derivatives(problem, solver, eigen)
        return finished(problem, modes)
