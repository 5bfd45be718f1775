"""The classes beneath solve and eigs, without petsc4py: each kind of argument and of callback."""

import pickle
import weakref

import bvp4
import numpy as np
import pytest
from beams import PINS, X, assert_near, needs_slepc, sag, sine_load


@pytest.fixture
def solver():
    with bvp4.BVP4().create() as made:
        made.setInterval(0, 1)
        made.setConditions(PINS)
        yield made


def test_coefficients_rows_and_a_monitor(solver):
    events = []
    solver.setConditions(None)
    solver.setCoefficients(lambda x: (0, 0, 0, 0, 1 + x))
    solver.setRightHandSide(lambda x: 1 + x)
    solver.setCondition(0, [1, 0, 0, 0], None, 0)
    solver.setCondition(1, [0, 0, 1, 0], None, 0)
    solver.setCondition(2, None, [0, 0, 1, 0], 0)
    solver.setCondition(3, None, None, 1 / 120)
    solver.addConditionIntegral(3, 0, 1, lambda x: (1, 0, 0, 0))
    solver.monitorSet(lambda event, step, value: events.append(event))
    solver.solve()
    assert_near(solver.evaluate(0, X), sag(X))
    assert solver.getConvergedReason() in (bvp4.ConvergedReason.CONVERGED_TOL, bvp4.ConvergedReason.CONVERGED_ROUNDING)
    assert bvp4.MonitorEvent.REFINEMENT in events
    assert list(solver.getCondition(2)[1]) == [0, 0, 1, 0]
    assert list(solver.getPartition()[1][[0, -1]]) == [0, 1]


def test_a_beam_and_a_function_that_outlives_it(solver):
    solver.setBeam(lambda x: (2, 0, 0))
    solver.setRightHandSide(lambda x: 2)
    solver.solve()
    function = solver.createFunction()
    solver.setCoefficientFunctions([None] * 5, None, [0, 0, 0, 0, 3])
    solver.setRightHandSideFunction(function, bvp4.Quantity.D4U, 6)
    solver.solve()
    assert_near(solver.evaluate(0, X), 2 * sag(X), 1e-10)  # u'''' of a beam comes from differentiating twice
    solver.destroy()
    assert_near(pickle.loads(pickle.dumps(function)).integrate(bvp4.Quantity.U, 0, 1), 1 / 120)


@pytest.mark.parametrize("derivatives", [False, True])
def test_a_nonlinear_callback_with_a_constant(solver, derivatives):
    def F(x, u, constants):
        (q,) = constants
        values = u[4] + u[0] ** 3 - q * sine_load(x) - np.sin(np.pi * x) ** 3
        return (values, [3 * u[0] ** 2, 0, 0, 0, 1]) if derivatives else values

    solver.setUnknowns("q = 2")
    solver.setConditions("u(0) = 0; u''(0) = 0; u(1) = 0; u''(1) = 0; u(0.5) = 1")
    with bvp4.Nonlinear().create(solver) as nonlinear:
        nonlinear.setFunction(F, derivatives)
        nonlinear.solve()
        assert nonlinear.getUnknown(0)[0] == "q"
        assert_near(nonlinear.getUnknown(0)[1], 1)
        assert nonlinear.getBVP4().handle == solver.handle


@needs_slepc
def test_a_mass_from_a_callback(solver):
    solver.setEquation("u'''' = 0")
    with bvp4.Eigen().create(solver) as eigen:
        eigen.setMass(lambda x: (2, 0, 0, 0, 0))
        eigen.solve()
        assert_near(eigen.getEigenvalue(0)[0], np.pi**4 / 2)


def test_a_sweep_monitor(solver):
    news = []
    solver.setEquation("u'''' = q")
    solver.setDefinitions("q = 1")
    with bvp4.Sweep().create(solver) as sweep:
        sweep.setValuesText("q = 1, 2, 2")
        sweep.setMonitor(lambda done, count: news.append((done, count)))
        sweep.solve()
    assert news == [(1, 2), (2, 2)]


def test_a_callback_lives_as_long_as_the_c_solver(solver):
    def load(x):
        return 1

    watch = weakref.ref(load)
    solver.setEquation("u'''' = 0")
    solver.setRightHandSide(load)
    nonlinear = bvp4.Nonlinear().create(solver)
    solver.destroy()
    del load
    with nonlinear.getBVP4() as again:
        again.solve()
        assert_near(again.evaluate(0, X), sag(X))
    nonlinear.destroy()
    assert watch() is None


def test_misuse_is_an_exception(solver):
    for misuse in (
        lambda: bvp4.BVP4().solve(),
        lambda: bvp4.Nonlinear().create(bvp4.BVP4()),
        lambda: bvp4.Sweep().create("text"),
        lambda: bvp4.BVP4().create(3),
        lambda: bvp4.Function.unpack(b"damaged"),
        lambda: solver.setCondition(0, [1, 0], None, 0),
        lambda: solver.setPanelCount(2**64 + 1),
        lambda: solver.setPanelCount(2.5),
        lambda: solver.setInterval(0, 1j),
        lambda: solver.setEquation("u'''' = 1\0 + x"),
        lambda: solver.setCoefficients(None),
        lambda: solver.defineTable("q", [0, 1, 2], [1, 2]),
    ):
        with pytest.raises(bvp4.InputError):
            misuse()
