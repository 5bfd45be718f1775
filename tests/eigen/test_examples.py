"""The examples with SLEPc and TAO, against high-precision references and a frequency equation."""

import json
import math
import os
import re
import subprocess
import unittest
from decimal import Decimal, getcontext
from pathlib import Path

from harness import COMMAND, COMPLEX, LEAK, QUAD, RANKS, CommandTest, real

getcontext().prec = 50
CASES = Path(__file__).resolve().parents[1] / "cases"


def error(got, exact):
    return float(abs(Decimal(got) / Decimal(exact) - 1))


class Examples(CommandTest):
    def example(self, name, *words, status=0):
        launcher = [*os.environ["BVP4_MPIEXEC"].split(), str(RANKS)] if RANKS > 1 else []
        done = subprocess.run(
            [*launcher, Path(COMMAND).with_name(name), *words], cwd=self.folder, capture_output=True, text=True, check=False
        )
        said = done.stdout + done.stderr
        self.assertEqual(done.returncode, status, said)
        self.assertNotIn("PETSC ERROR", said)
        self.assertNotRegex(said, LEAK)
        return said

    def rows(self, name, *words):
        return [line.split() for line in self.example(name, *words).splitlines() if re.match(r" *\d+ ", line)]

    def test_truncated_laplace(self):
        for case in json.loads((CASES / "truncated_laplace.json").read_text())[: 1 if QUAD else None]:
            with self.subTest(b=case["b"]):
                files = ["-bvp4_sample_points", ",".join(case["x"]), "-bvp4_view_solution", ":u.csv:ascii_csv"]
                rows = self.rows("truncated_laplace", "-a", case["a"], "-b", case["b"], "-eps_nev", str(len(case["chi"])), *files)
                self.assertEqual([int(row[0]) for row in rows], list(range(len(case["chi"]))))
                self.assertLessEqual(max(error(row[1], chi) for row, chi in zip(rows, case["chi"])), 1e-26 if QUAD else 1e-12)
                self.assertLessEqual(max(error(row[2], alpha) for row, alpha in zip(rows, case["alpha"])), 1e-23 if QUAD else 1e-9)
                for n, values in case["u"].items():
                    got = [real(point, f"mode{int(n) + 1}") for point in self.read("u.csv")]
                    self.assertEqual(len(got), len(values))
                    self.assertLessEqual(max(abs(Decimal(g) - Decimal(v)) for g, v in zip(got, values)), 1e-23 if QUAD else 1e-9)

    @unittest.skipIf(QUAD or RANKS > 1, "it is slow")
    def test_truncated_laplace_of_the_widest_band(self):
        """The operator is singular to rounding at 0, so the shift stands far aside. The example must fail, or find chi_0 near -b^2 / 4."""
        for count in "1", "2", "4":
            words = [Path(COMMAND).with_name("truncated_laplace"), "-a", "1e-20", "-b", "1e20", "-eps_nev", count]
            done = subprocess.run(words, capture_output=True, text=True, check=False)
            if done.returncode:
                self.assertRegex(done.stderr, "converge|failed")
            else:
                self.assertAlmostEqual(float(done.stdout.split()[4]) / 1e40, -0.25, delta=0.01)

    def test_truncated_laplace_warns_of_a_narrow_band(self):
        for b, warns in (("1.1", False), ("1.000000001" if QUAD else "1.0001", True)):
            self.assertEqual("warning" in self.example("truncated_laplace", "-b", b, "-eps_nev", "2"), warns)

    @unittest.skipIf(RANKS > 1, "mpiexec takes a second to end after a failure")
    def test_truncated_laplace_refuses_a_bad_band(self):
        for a, b in (("0", "2"), ("2", "2"), ("3", "2")):
            self.assertIn("0 < a < b", self.example("truncated_laplace", "-a", a, "-b", b, status=1))

    def test_inverse_laplace(self):
        """The singular values fall far faster than the terms of this f, so the error is near a root of the noise."""
        for noise in [1e-12] if QUAD else [1e-6, 1e-9, 1e-12]:
            rows = self.rows("inverse_laplace", "-noise", str(noise))
            self.assertEqual(len(rows), 24)
            self.assertLessEqual(max(abs(float(row[2]) - math.cos(float(row[1]))) for row in rows), 3 * noise ** (1 / 3))

    def test_beam_modes(self):
        """With r the tip mass over the beam's, 1 + cos k cosh k = r k (sin k cosh k - cos k sinh k) has one root for each mode."""
        length, stiffness, density, ratio = 3, 1.68e6, 18, 20 / 54

        def equation(k):
            return 1 / math.cosh(k) + math.cos(k) - ratio * k * (math.sin(k) - math.cos(k) * math.tanh(k))

        rows = self.rows("beam_modes")
        self.assertEqual(len(rows), 5)
        for n, row in enumerate(rows):
            k = length * ((2 * math.pi * float(row[1])) ** 2 * density / stiffness) ** 0.25
            self.assertLess(equation(k * (1 - 1e-13)) * equation(k * (1 + 1e-13)), 0)
            self.assertEqual(int(k / math.pi), n)

    def test_recover_stiffness(self):
        if COMPLEX:
            if RANKS == 1:
                self.assertIn("real scalars", self.example("recover_stiffness", status=1))
            return
        said = self.example("recover_stiffness", "-tao_converged_reason", "-tao_max_it", "60")
        self.assertIn("CONVERGED_GATOL", said)
        # The tolerance of the gradient, 1e-13, over the least curvature of the misfit.
        self.assertLessEqual(float(re.search(r"of the stiffness: (\S+)", said)[1]), 1e-7)

    def test_resolvent_norm(self):
        if not COMPLEX:
            if RANKS == 1:
                self.assertIn("VARIANT=complex", self.example("resolvent_norm", status=1))
            return
        # From a Legendre-Galerkin method, on which 80, 120 and 160 terms agree to these digits.
        self.assertLessEqual(error(re.search(r"norm: (\S+)", self.example("resolvent_norm"))[1], "12.2657584976"), 1e-10)

    def test_orr_sommerfeld(self):
        if not COMPLEX:
            if RANKS == 1:
                self.assertIn("VARIANT=complex", self.example("orr_sommerfeld", status=1))
            return
        case = next(c for c in json.loads((CASES / "eigenvalue_complex.json").read_text()) if c["name"] == "orr-sommerfeld-10000")
        self.example("orr_sommerfeld", "-bvp4_view_eigenvalues", ":c.csv:ascii_csv")
        rows = self.read("c.csv")
        exact = complex(*map(float, case["eigenvalues"][0].split(",")))
        self.assertLessEqual(abs(complex(float(rows[0]["re"]), float(rows[0]["im"])) / exact - 1), case["tolerance"])
        self.assertEqual([float(row["im"]) > 0 for row in rows], [True, False, False, False])


if __name__ == "__main__":
    unittest.main()
