"""Runs the bvp4 command for the tests. CTest names it in BVP4_COMMAND, and the number of ranks in BVP4_RANKS."""

import csv
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

COMMAND = os.environ["BVP4_COMMAND"]
RANKS = int(os.environ.get("BVP4_RANKS", "1"))
QUAD, COMPLEX, SLEPC = (os.environ.get("BVP4_" + name) == "1" for name in ("QUAD", "COMPLEX", "HAVE_SLEPC"))
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
LEAK = re.compile(r"\[ *\d+\] *\d+ bytes")


def problem(equation="u'''' = -1", conditions="pinned(0); pinned(1)", interval="0,1"):
    return ["-bvp4_equation", equation, "-bvp4_conditions", conditions, "-bvp4_interval", interval]


def real(row, name):
    """The text of a column's real part, in either kind of build."""
    return row[name + "_re" if COMPLEX else name]


class CommandTest(unittest.TestCase):
    """Each test runs the command in an empty folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def launcher(self):
        return [*os.environ["BVP4_MPIEXEC"].split(), str(RANKS)] if RANKS > 1 else []

    def run_command(self, *words, status=0, wrapper=(), **more):
        # Open MPI adds its own remarks on an exit status, and takes a second to end ranks that have already ended.
        environment = {**os.environ, "OMPI_MCA_orte_execute_quiet": "1", "OMPI_MCA_odls_base_sigkill_timeout": "0", **more.pop("env", {})}
        done = subprocess.run(
            [*self.launcher(), *wrapper, COMMAND, *words],
            cwd=self.folder,
            env=environment,
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
            **more,
        )
        said = done.stdout + done.stderr
        self.assertEqual(done.returncode, status, said)
        self.assertNotRegex(said, "PETSC ERROR|MPI_ABORT")
        self.assertNotRegex(said, LEAK)
        return done

    def summary(self, *words, **more):
        """The `name: value` lines of a run that succeeds."""
        return dict(line.split(": ", 1) for line in self.run_command(*words, **more).stdout.splitlines() if ": " in line)

    def read(self, name):
        return list(csv.DictReader((self.folder / name).read_text().splitlines()))

    def table(self, *words):
        self.run_command(*words, "-bvp4_view_solution", ":table.csv:ascii_csv")
        return self.read("table.csv")

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def refuse(self, words, pattern, status=1, **more):
        """Expects one message that matches the pattern, and no change to any file."""
        before = self.files()
        done = self.run_command(*words, status=status, **more)
        self.assertEqual(len(re.findall("^error: ", done.stderr, re.M)), 1, done.stderr)
        self.assertRegex(done.stderr, pattern)
        self.assertEqual(self.files(), before)
        return done
