"""With petsc4py and slepc4py, on any number of ranks."""

import runpy
from pathlib import Path

import bvp4
import numpy as np
import pytest
from beams import PINS, X, assert_near, sag, sine_load
from petsc4py import PETSc
from slepc4py import SLEPc

WORLD = PETSc.COMM_WORLD


@pytest.fixture
def solver():
    with bvp4.BVP4().create(WORLD) as made:
        made.setEquation("u'''' = 0")
        made.setInterval(0, 1)
        made.setConditions(PINS)
        made.setPanelCount(6)
        yield made


def test_the_example_hands_the_operator_to_slepc4py():
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples/slepc4py_modes.py"))
    assert_near(example["values"], (np.pi * np.arange(1, 4)) ** 4)
    example["eps"].destroy()


def test_vectors_the_operator_and_the_ksp(solver):
    f = solver.createNodalVec()
    x, u = f.duplicate(), f.duplicate()
    solver.getNodes(x)
    f.array[:] = sine_load(x.array)
    S = solver.createSolutionOperator(0)
    assert (type(f), type(S), S.getRefCount(), f.getComm().size) == (PETSc.Vec, PETSc.Mat, 1, WORLD.size)
    assert solver.getMatchKSP().getPC().getType() == "bvp4band"
    pc = PETSc.PC().create(WORLD)
    pc.setType("bvp4")
    pc.setOperators(S)
    bvp4.PCBVP4.setBVP4(pc, solver)
    solver.destroy()
    for apply in S.mult, pc.apply:
        u.set(0)
        apply(f, u)
        assert_near(u.array, np.sin(np.pi * x.array))


def test_the_inner_solvers(solver):
    with bvp4.Eigen().create(solver) as eigen, bvp4.Nonlinear().create(solver) as nonlinear:
        assert (type(eigen.getEPS()), type(nonlinear.getSNES())) == (SLEPc.EPS, PETSc.SNES)


def test_wrong_objects_are_refused(solver):
    for wrong in PETSc.Vec(), PETSc.Mat().create(WORLD), np.zeros(3), None:
        with pytest.raises(bvp4.InputError, match="Expected a Vec"):
            solver.getNodes(wrong)
    with pytest.raises(bvp4.InputError, match="null"):
        bvp4.BVP4().create(PETSc.COMM_NULL)


def test_each_rank_reads_a_shared_result_alone():
    u = bvp4.solve("u'''' = 1", (0, 1), PINS, panels=6, comm=WORLD)
    modes = bvp4.eigs("u'''' = lambda*u", (0, 1), PINS, comm="world")
    rows = bvp4.solve("u'''' = q", (0, 1), PINS, define="q = 1", output="mid = u(0.5)", sweep=("q", [1, 2, 3, 4]), comm=WORLD)
    if WORLD.rank == WORLD.size - 1:
        assert_near(u(X), sag(X))
        assert_near(u.table["u"], sag(u.table["x"]))
        assert_near(u.reactions.force, [-0.5, -0.5])
        assert "<svg" in u.svg
        assert_near(modes[0](0.5), np.sqrt(2), 1e-11)
        assert_near(rows["mid"], sag(0.5) * np.arange(1, 5))


def test_ranks_solve_alone_by_default():
    assert_near(bvp4.solve("u'''' = q", (0, 1), PINS, define={"q": WORLD.rank + 1})(X), (WORLD.rank + 1) * sag(X))


@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt])
@pytest.mark.parametrize("equation", ["u'''' = q", "u'''' + u^3 = q", "u'''' = lambda*q*u"])
def test_an_exception_on_one_rank_is_raised_on_all(equation, kind):
    def q(x):
        if WORLD.rank == WORLD.size - 1:
            raise kind("on the last rank")
        return 1

    with pytest.raises(kind, match="on the last rank"):
        (bvp4.eigs if "lambda" in equation else bvp4.solve)(equation, (0, 1), PINS, define={"q": q}, panels=6, comm=WORLD)
