"""Bad input, lost digits, exceptions in callbacks, and Ctrl-C."""

import os
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import bvp4
import numpy as np
import pytest
from beams import PINS, X, assert_near, needs_slepc, real_only, sag
from bvp4._errors import in_python_terms

GOOD = {"equation": "u'''' = 1", "interval": (0, 1), "conditions": PINS}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"equation": "u'''' = 1 +* x"}, r"`equation`: expected.*\n  u'''' = 1 \+\* x\n {13}\^"),
        ({"equation": "u'''' = q"}, "`define`"),
        ({"equation": None}, "`equation` must be text"),
        ({"conditions": "pinned(0)"}, "`conditions`"),
        ({"interval": (0, 1, 2)}, "`interval` must be two ends"),
        ({"interval": (1, 0)}, "interval"),
        ({"interval": (0, np.nan)}, "`interval`"),
        ({"define": {"a = 1; b": 2}}, "is not a name"),
        ({"define": {"q": np.ones(5)}}, "`define` cannot take"),
        ({"define": {"q": ([0, 1], [1, 2, 3])}}, "two arrays of one length"),
        ({"equation": "u'''' = q", "define": {"q": lambda x: np.ones(3)}}, "one for each of its"),
        ({"equation": "u'''' = q", "define": {"q": lambda x: None}}, "what a callback returns"),
        ({"equation": "u'''' = q", "define": {"q": lambda x: np.nan}}, "not finite"),
        ({"tol": -1}, "`tol`"),
        ({"nodes": 2}, "`nodes`"),
        ({"output": {"y": "nothing"}}, "`output`"),
        ({"samples": [2.0]}, "outside"),
        ({"sweep": ("q", [1, 2])}, "`define`"),
        ({"sweep": "q"}, "`sweep` must be like"),
    ],
)
def test_bad_input_names_the_argument(change, words):
    with pytest.raises(bvp4.InputError, match=words) as caught:
        bvp4.solve(**{**GOOD, **change})
    assert isinstance(caught.value, ValueError)
    assert "-bvp4_" not in str(caught.value)


def test_an_unknown_argument():
    with pytest.raises(TypeError, match="tolerance"):
        bvp4.solve(**GOOD, tolerance=1e-3)


def test_bad_readings():
    u = bvp4.solve(**GOOD)
    for reading in lambda: u(2), lambda: u(np.nan), lambda: u(0.5, 5), lambda: u(0.5j), lambda: u.shear(0.5, "up"), lambda: u("a"):
        with pytest.raises(bvp4.InputError):
            reading()


@real_only
@pytest.mark.parametrize("q", [1j, lambda x: 1j * x, ([0, 1], [1j, 1j])])
def test_a_real_build_drops_no_imaginary_part(q):
    with pytest.raises(bvp4.InputError, match="not complex"):
        bvp4.solve("u'''' = q", (0, 1), PINS, define={"q": q})


def test_every_option_in_a_message_has_its_argument():
    """Except in messages that only options, or the classes, can cause."""
    unreachable = r"-(st_|eps_(smallest|largest)|bvp4_(set|type|kernel|match|local|geometric|correction|scan|view|plot|title))"
    for path in (Path(__file__).parents[2] / "src").rglob("*.c"):
        for message in re.findall(r'"((?:[^"\\\n]|\\.)* (?:[^"\\\n]|\\.)*)"', re.sub(r'"[^" \n]*"', "", path.read_text())):
            left = re.sub(unreachable, "", in_python_terms(message))
            assert path.parent.name == "cli" or not re.search(r"-(bvp4|eps)_", left), f"{path.name}: add to ARGUMENTS in _errors.py: {left}"


def test_no_answer():
    with pytest.raises(bvp4.SolveError, match="singular"):
        bvp4.solve("u'''' = 1", (0, 1), "free(0); free(1)")
    with pytest.raises(bvp4.SolveError, match="`max_panels`"):
        bvp4.solve("u'''' = sin(900*x)", (0, 1), PINS, max_panels=2)
    with pytest.raises(bvp4.SolveError, match="converge"):
        bvp4.solve("u'''' = pi^4*(1 + u(0.5)^2)*sin(pi*x)", (0, 1), PINS)


def test_warnings_point_at_the_caller():
    with pytest.warns(bvp4.SolveWarning, match="can be trusted.*panels=None") as caught:
        bvp4.solve("u'''' = sin(30*x)", (0, 1), PINS, panels=1)
    assert caught[0].filename == __file__
    with pytest.warns(bvp4.SolveWarning, match="buckling"):
        bvp4.solve("u'''' + 20*u'' = 1", (0, 1), PINS)


class Trouble(Exception):
    pass


@pytest.mark.parametrize(
    "run",
    [
        lambda define: bvp4.solve("u'''' = q", (0, 1), PINS, define=define),
        lambda define: bvp4.solve("u'''' + u^3 = q", (0, 1), PINS, define=define),
        lambda define: bvp4.solve("u'''' = k*q", (0, 1), PINS, define={"k": 1, **define}, sweep=("k", [1, 2])),
        pytest.param(lambda define: bvp4.eigs("u'''' = lambda*q*u", (0, 1), PINS, define=define), marks=needs_slepc),
    ],
)
def test_an_exception_in_a_callback_comes_back_as_itself(run):
    trouble = Trouble()

    def q(x):
        raise trouble

    with pytest.raises(Trouble) as caught:
        run({"q": q})
    assert caught.value is trouble
    assert caught.traceback[-1].name == "q"
    assert_near(bvp4.solve(**GOOD)(X), sag(X))


# Each takes a long time. The branch has p = sin(A)/4 - exp(-A^2) for u = A sin(pi x), so it never leaves its range.
WAVY = "u'''' + k*u = sin(3e4*x)", (0, 1), PINS
ENDLESS = "u'''' = pi^4*(u(0.5) + sin(u(0.5))/4 - exp(-u(0.5)^2) - p)*sin(pi*x)", (0, 1), PINS
LONG = {
    "sweep": lambda: bvp4.solve(*WAVY, define={"k": 1}, sweep=("k", np.arange(100000))),
    "branch": lambda: bvp4.solve(*ENDLESS, define="p = 0", guess="sin(pi*x)/2", continuation=("p", -0.5, 5), max_points=100000),
    "eigs": lambda: bvp4.eigs("u'''' = lambda*u", (0, 1), PINS, count=1000, panels=3000),
    "callback": lambda: bvp4.solve("u'''' = q", (0, 1), PINS, define={"q": lambda x: threading.Event().wait(1000)}),
}


@pytest.mark.parametrize("name", [name for name in LONG if bvp4.HAVE_SLEPC or name != "eigs"])
def test_ctrl_c(name):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it
    try:
        with subprocess.Popen(["sh", "-c", f"sleep 0.2; kill -INT {os.getpid()}"]), pytest.raises(KeyboardInterrupt):
            LONG[name]()
    finally:
        signal.signal(signal.SIGINT, previous)
    assert_near(bvp4.solve(**GOOD)(X), sag(X))


def test_a_signal_stops_one_solve_midway():
    """The timer goes off while the library works, long before it has the 8,000 panels that this load needs."""

    def ring(*_):
        raise Trouble

    previous = signal.signal(signal.SIGVTALRM, ring)
    with bvp4.BVP4().create() as solver:
        solver.setEquation("u'''' = sin(3e5*x)")
        solver.setInterval(0, 1)
        solver.setConditions(PINS)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.002)
        with pytest.raises(Trouble):
            solver.solve()
        signal.signal(signal.SIGVTALRM, previous)
        assert solver.getConvergedReason() == bvp4.ConvergedReason.CONVERGED_ITERATING
        solver.setEquation("u'''' = 1")
        solver.solve()
        assert_near(solver.evaluate(0, X), sag(X))


def test_a_program_keeps_its_signals_and_ends_in_silence():
    program = f"""import bvp4, os, signal
signal.signal(signal.SIGTERM, lambda *_: print("mine"))
kept = bvp4.solve(**{GOOD})
os.kill(os.getpid(), signal.SIGTERM)"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False, env=os.environ)
    assert (done.returncode, done.stdout, done.stderr) == (0, "mine\n", "")
