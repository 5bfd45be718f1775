"""Times SciPy's solve_bvp on the cases that standard input holds as JSON, and prints the results as JSON, for nonlinear_race.py.

Each case is a first-order system in u, u', u'', u''' and its integrals, with a copy for each piece between point loads and supports.
SymPy writes the NumPy functions and their exact Jacobians, which is not timed.
"""

import json
import signal
import sys
import time
from dataclasses import dataclass, field

import numpy as np
import scipy
import sympy
from scipy.integrate import cumulative_trapezoid, solve_bvp
from sympy import Piecewise, Rational, cosh, exp, log, pi, sin, sqrt, tanh

TOLERANCE, MOST_NODES, MOST_SECONDS = 1e-9, 100000, 10
FINE, COARSE = 101, 11  # nodes of the first mesh: the fine one solves more, and the coarse one is often faster
REPEAT_SECONDS = 0.1
WRONG = 1e-6  # a success with a larger error solves nothing

x, u, u1, u2, u3, Q, A = sympy.symbols("x u u1 u2 u3 Q A", real=True)  # Q is an integral from the left end, and A an unknown constant
CLAMPED, PINNED, FREE, SYMMETRIC = [u, u1], [u, u2], [u2, u3], [u1, u3]


@dataclass
class Problem:
    u4: object  # u''''; or a list, with one for each piece
    left: list  # what vanishes at the ends
    right: list
    start: object = 0
    ends: tuple = (0, 1)  # of the pieces
    forces: dict = field(default_factory=dict)  # the jump of u''' at an inner end; None at a support
    zeros: tuple = ()  # the inner ends where u = 0
    integrand: object = None  # of Q
    constant: object = None  # the start of A
    units: tuple = (1, 1)  # of x and u


def channel(reynolds):
    return reynolds * (u1 * u2 - u * u3)


def nanobeam():
    length, width, thickness, gap, volts = 2e-6, 1e-7, 2e-8, 5e-8, 5
    compliance = length**4 / (gap * 1.69e11 * width * thickness**3 / 12)
    electric, casimir = compliance * 8.854e-12 * width * volts**2 / (2 * gap**2), compliance * 1.3e-27 * width / gap**4
    u4 = 6 * (gap / thickness) ** 2 * A * u2 + electric / (1 - u) ** 2 + casimir / (1 - u) ** 4
    return Problem(u4, CLAMPED, [*CLAMPED, Q - A], integrand=u1**2, constant=0, units=(length, gap))


def elastica():
    s = 1 / (1 - u1**2)
    return Problem(-4 * u1 * u2 * u3 * s - u2**3 * s * (4 * s - 3) - 1.2 * pi**2 * u2 * sqrt(s), PINNED, PINNED, sin(pi * x) / 4)


def pile():
    stiffness, shear, r = 1.9e9, 3e6 / 1.9e9, 0.9e4 * (3 * x + 3.4)
    return Problem(-r * x * tanh(2.2e7 * u / r) / stiffness, [u2, u3 - shear], FREE, shear / 6 / 2.9 * (x**3 - 6 * x**2), (0, 20))


def blasius(end):
    return Problem(-(u1 * u2 + u * u3) / 2, [u, u1, u3], [u1 - 1], x**2 / (2 * end), (0, end))


HARDENING = -4 * u - 50 * u**3
PROBLEMS = {
    "logarithm": Problem(
        6 * exp(-4 * u) - 12 / (1 + x) ** 4, [u, u2 + 1], [u - log(2), u2 + 0.25], (log(2) + 0.375) * x - x**2 / 2 + x**3 / 8
    ),
    "cash32-100": Problem(channel(100), CLAMPED, [u - 1, u1], 3 * x**2 - 2 * x**3),
    "channel-pressure": Problem(channel(1000), CLAMPED, [u - 1, u1], 3 * x**2 - 2 * x**3),  # the pressure follows from u'''(0) afterwards
    "cash30-shock": Problem(2000 * u2 * (1 - u3), [u, u2 + Rational(7, 6)], [u, u2 - 1.5], (5 * x - 21 * x**2 + 16 * x**3) / 36),
    "berman-suction": Problem(channel(-10), PINNED, [u - 1, u1], (3 * x - x**3) / 2),
    "blasius": blasius(20),
    "bratu-lower": Problem(25 * exp(u), PINNED, PINNED),
    "mems-near-pull-in": Problem(70.09 / (1 - u) ** 2, CLAMPED, CLAMPED),
    "nanobeam-si": nanobeam(),
    "elastica": elastica(),
    "cubic-foundation-spans": Problem(
        3 * [HARDENING] + 2 * [HARDENING + 20], CLAMPED, PINNED, ends=(0, 2, 4, 6, 7, 10), forces={2: 60, 4: None, 7: -30 * u}, zeros=(4,)
    ),
    "cubic-foundation-free": Problem(-(u**3), FREE, FREE, ends=(0, 4, 10), forces={4: 5}),
    "pile-in-sand": pile(),
    "tensionless-weightless": Problem(Piecewise((-4 * u, u >= 0), (0, True)), FREE, FREE, ends=(-3, 0, 4), forces={0: 8}),
    "travelling-front": Problem(
        u2 + A * u1 - (u**2 - 1) * (u - 0.3), [u + 1, u1], [u - 1, u1], tanh(x), (-40, 0, 40), zeros=(0,), constant=0
    ),
    "strut-homoclinic": Problem(13 * u2 / 6 - u + u**2, SYMMETRIC, CLAMPED, 1.5 / cosh(x / 2) ** 2, (0, 60)),
    "cahn-hilliard": Problem(400 * ((3 * u**2 - 1) * u2 + 6 * u * u1**2), SYMMETRIC, [u1, Q - 0.3], tanh(10 * x - 4), integrand=u),
    "nonlinear-end-springs": Problem(30, [u, u2 - 4 * tanh(2 * u1)], [u2, u3 - 200 * u**3]),
    "eigenvalue-as-unknown": Problem(A * u, CLAMPED, [*CLAMPED, Q - 1], sin(pi * x) ** 2, integrand=u**2, constant=400),
    "moment-curvature": Problem(13 * sqrt(1 + u2**2) ** 3 + 3 * u2 * u3**2 / (1 + u2**2), CLAMPED, CLAMPED),
    "stiff-cable-layers": Problem(1e10 * (20 + (1 + 3 * u1**2) * u2), CLAMPED, CLAMPED),
    "blasius-to-infinity": blasius(12),
    "quadratic-nonlinearity": Problem(channel(-1), [u - 0.1, u1], CLAMPED, (1 - 3 * x**2 + 2 * x**3) / 10),
    "solitary-wave": Problem(u2 - 36 * u / 169 + u**2, SYMMETRIC, CLAMPED, 0.3 * exp(-(x**2) / 30), (0, 60)),
}


def compiled(arguments, expressions):
    """A NumPy function that gives a vector or a matrix of expressions, at one point or along a last axis of points."""
    expressions = np.array(expressions, dtype=object)
    entries = {index: entry for index, entry in np.ndenumerate(expressions) if entry != 0}
    function = sympy.lambdify(arguments, list(entries.values()), "numpy", cse=True)

    def evaluate(first, second, constants=()):
        values = np.zeros(expressions.shape + second.shape[1:])
        for index, value in zip(entries, function(first, second, constants)):
            values[index] = value
        return values

    return evaluate


def jacobians(arguments, expressions, groups):
    """The derivatives by each group of variables that is not empty, in the form that solve_bvp wants."""
    parts = [compiled(arguments, sympy.Matrix(expressions).jacobian(group).tolist()) for group in groups if group]
    return parts[0] if len(parts) == 1 else lambda *values: [part(*values) for part in parts]


class Stacked:
    """A problem as solve_bvp's arguments. Its variable t covers the first piece, and the others are mapped onto that."""

    def __init__(self, problem, count):
        self.problem = problem
        self.state = [u, u1, u2, u3] + ([] if problem.integrand is None else [Q])
        ends, t = problem.ends, sympy.Symbol("t", real=True)
        self.scales = [Rational(b - a, ends[1] - ends[0]) for a, b in zip(ends, ends[1:])]
        y, ya, yb = (sympy.symbols(f"{name}:{len(self.scales) * len(self.state)}", real=True) for name in ("y", "ya", "yb"))
        p = [] if problem.constant is None else [A]
        nodes = np.linspace(ends[0], ends[1], count)
        slopes, start = [], []
        for k, scale in enumerate(self.scales):
            place = ends[k] + scale * (t - ends[0])
            u4 = problem.u4[k] if isinstance(problem.u4, list) else problem.u4
            slopes += [scale * self.on(k, y, slope).subs(x, place) for slope in [u1, u2, u3, u4, problem.integrand or 0][: len(self.state)]]
            start += self.start(sympy.lambdify(t, place)(nodes))
        conditions = self.conditions(ya, yb)
        self.arguments = {
            "fun": compiled([t, y, p], slopes),
            "bc": compiled([ya, yb, p], conditions),
            "fun_jac": jacobians([t, y, p], slopes, [y, p]),
            "bc_jac": jacobians([ya, yb, p], conditions, [ya, yb, p]),
            "x": nodes,
            "y": np.array(start),
            "p": [problem.constant] if p else None,
        }

    def on(self, piece, y, expression):
        return sympy.sympify(expression).subs(dict(zip(self.state, y[piece * len(self.state) :])))

    def start(self, places):
        rows = [sympy.lambdify(x, sympy.diff(self.problem.start, x, j))(places) + 0 * places for j in range(4)]
        if Q in self.state:
            rows.append(cumulative_trapezoid(sympy.lambdify(self.state[:4], self.problem.integrand)(*rows), places, initial=0))
        return rows

    def conditions(self, ya, yb):
        problem = self.problem
        rows = [self.on(0, ya, row) for row in [*problem.left, *self.state[4:]]]
        for k, place in enumerate(problem.ends[1:-1]):
            jumps = {**dict.fromkeys(self.state, 0), u3: problem.forces.get(place, 0)}
            rows += [self.on(k + 1, ya, v) - self.on(k, yb, v + jump) for v, jump in jumps.items() if jump is not None]
            rows += [self.on(k, yb, u)] if place in problem.zeros else []
        return rows + [self.on(len(self.scales) - 1, yb, row) for row in problem.right]

    def value(self, solution, place):
        """Beyond a cut end, u follows its tangent."""
        ends, (length, height) = self.problem.ends, self.problem.units
        inside = min(place / length, ends[-1])
        k = sum(end < inside for end in ends[1:])
        state = solution(ends[0] + (inside - ends[k]) / float(self.scales[k]))[k * len(self.state) :]
        return height * (state[0] + state[1] * (place / length - inside))


def out_of_time(*_):
    raise TimeoutError


def solve(system, limit=MOST_SECONDS):
    signal.setitimer(signal.ITIMER_PROF, limit)
    start = time.thread_time()
    result = solve_bvp(**system.arguments, tol=TOLERANCE, max_nodes=MOST_NODES)
    signal.setitimer(signal.ITIMER_PROF, 0)
    return result, time.thread_time() - start


def attempt(case, count, limit):
    system = Stacked(PROBLEMS[case["name"]], count)
    try:
        result, seconds = solve(system, limit)
    except TimeoutError:
        return {"failure": "time limit"}
    samples = np.array(case["u"], dtype=float)
    error = np.max(np.abs([system.value(result.sol, float(place)) for place in case["x"]] - samples)) / np.max(np.abs(samples))
    if result.status:  # its last iterate may be right all the same
        return {"failure": ["node limit", "singular", "conditions unmet"][result.status - 1], "error": error if error <= WRONG else 0}
    if not error <= WRONG:
        return {"failure": "wrong", "error": error}
    return {"seconds": min([seconds, *(solve(system)[1] for _ in range(int(REPEAT_SECONDS / seconds)))]), "error": error}


def race(case):
    if case["name"] not in PROBLEMS:
        return {"failure": "not stated"}
    fine = attempt(case, FINE, MOST_SECONDS)
    if "failure" in fine:
        return fine
    coarse = attempt(case, COARSE, fine["seconds"] + REPEAT_SECONDS)
    return coarse if coarse.get("seconds", np.inf) < fine["seconds"] else fine


if __name__ == "__main__":
    signal.signal(signal.SIGPROF, out_of_time)
    np.seterr(all="ignore")
    json.dump({"version": scipy.__version__, "results": [race(case) for case in json.load(sys.stdin)]}, sys.stdout)
