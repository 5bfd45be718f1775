"""Times the whole bvp4 process on a small problem, beside a PETSc program that only starts and ends.

usage: startup.py EMPTY_PROGRAM COMMAND OPTIONS_FILE

The two take turns, without mpiexec and with no MPI settings in the environment.
"""

import os
import statistics
import subprocess
import sys
import time

RUNS = 21


def milliseconds(command):
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("OMPI_MCA_", "HWLOC_", "PETSC_OPTIONS"))}
    start = time.perf_counter()
    subprocess.run(command, env=environment, stdout=subprocess.DEVNULL, check=True)
    return 1000 * (time.perf_counter() - start)


def main(empty, *command):
    theirs, ours = map(statistics.median, zip(*((milliseconds([empty]), milliseconds(command)) for _ in range(RUNS))))
    print(f"median of {RUNS} runs: empty PETSc program {theirs:.0f} ms, bvp4 {ours:.0f} ms, ratio {ours / theirs:.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
