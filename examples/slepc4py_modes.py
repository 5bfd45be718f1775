"""The first eigenvalues of a pinned beam, found by the program's own EPS from bvp4's operator, on any number of ranks.

Run it as `mpiexec -n 3 python3 slepc4py_modes.py`.
"""

import bvp4
from petsc4py import PETSc  # type: ignore[import-not-found]
from slepc4py import SLEPc  # type: ignore[import-not-found]

COUNT = 3

with bvp4.BVP4().create(PETSc.COMM_WORLD) as solver, bvp4.Eigen().create(solver) as eigen:
    solver.setEquation("u'''' = lambda*u")
    solver.setInterval(0, 1)
    solver.setConditions("pinned(0); pinned(1)")

    eps = SLEPc.EPS().create(PETSc.COMM_WORLD)
    eps.setDimensions(COUNT)
    eps.setTolerances(1e-12)

    done = False
    while not done:  # each round refines the partition for the modes that were found
        K, shift = eigen.createOperator(0, COUNT)
        eps.reset()
        eps.setOperators(K)
        eps.solve()
        done = eigen.takeEigenpairs(eps)
        K.destroy()

    if eigen.getConvergedReason() < 0:
        raise SystemExit(eigen.getConvergedReasonString())
    values = [eigen.getEigenvalue(i)[0] for i in range(COUNT)]

for value in values:
    PETSc.Sys.Print(f"lambda = {value.real:.15g}")
