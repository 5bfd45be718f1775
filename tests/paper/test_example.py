"""Reads the tables that the example `paper` prints. The arguments are its path, and 1 in quad or else 0."""

import re
import subprocess
import sys
import unittest

QUAD = sys.argv.pop() == "1"
PROGRAM = sys.argv.pop()


def run(options):
    return subprocess.run([PROGRAM, *options.split()], capture_output=True, text=True, check=False)


def tables(options):
    """The errors and the residuals of one experiment, each as {m: numbers}."""
    done = run(options)
    assert done.returncode == 0 and " bytes " not in done.stdout + done.stderr, done.stdout + done.stderr
    found = []
    for text in done.stdout.split("Relative")[1:]:
        rows = []
        for word in " ".join(text.splitlines()[2:]).split():
            if word.isdigit():
                rows.append((int(word), []))
            else:
                rows[-1][1].append(float(word))
        found.append(dict(rows))
    return found


class Example(unittest.TestCase):
    def test_runs_all_six_problems(self):
        done = run("-m 70")
        self.assertEqual(done.returncode, 0, done.stderr)
        names = [line.split(":")[0] for line in done.stdout.splitlines() if "type causal" in line]
        self.assertEqual(names, ["sin150", "fixed", "simple", "bessel", "expsin", "layer"])

    def test_fourth_derivative_has_the_papers_error(self):
        """That column is truncation alone, whichever way u is evaluated; the paper gives two digits."""
        for kind in ("causal", "clamped"):
            errors, _ = tables(f"-problems fixed -m 2,4 -bvp4_type {kind}")
            for m, paper in ((2, 1.3e-7), (4, 6.8e-10)):
                self.assertAlmostEqual(errors[m][4] / paper, 1, delta=0.1)

    def test_first_residuals_are_the_papers(self):
        """They show the local rule and the ends of the panels. The paper does not name its norm, so a factor of 2 is allowed."""
        for problem, paper in (("fixed", {2: 5.1e-8, 4: 8.3e-11}), ("sin150", {32: 3.0e-2, 64: 1.3e-5, 128: 2.3e-9})):
            _, residuals = tables(f"-problems {problem} -m {','.join(map(str, paper))} -bvp4_type clamped")
            for m, first in paper.items():
                self.assertTrue(first / 2 <= residuals[m][0] <= first * 2, (problem, m, residuals[m]))

    def test_published_algorithm_gets_u_at_a_singular_end(self):
        """The bounds are those of test_paper_tables.c. In double, rounding scatters the error over three digits from one partition or BLAS
        to the next, so the lower quartile of many is judged."""
        counts = [32] if QUAD else range(24, 41)
        text = run(f"-problems bessel -m {','.join(map(str, counts))} -bvp4_type clamped").stdout.split("Relative")[1]
        errors = sorted(float(error) for error in re.findall(r"^ *\d+ +(\d\S+)", text, re.M))
        self.assertLessEqual(errors[len(counts) // 4], 3e-21 if QUAD else 9e-9)

    def test_condition_number_of_the_published_match_grows_as_m_to_the_fourth(self):
        errors, _ = tables("-problems fixed -m 64,128 -bvp4_type clamped -condition")
        self.assertTrue(2**3.5 <= errors[128][6] / errors[64][6] <= 2**4.5, errors)

    def test_condition_number_of_the_default_match_grows_as_m(self):
        """Its rows sum increments along the interval, as a first-order difference scheme does."""
        errors, _ = tables("-problems fixed -m 64,128 -condition")
        self.assertTrue(2**0.5 <= errors[128][6] / errors[64][6] <= 2**1.5, errors)

    def test_double_run_of_exp_sin_is_as_good_as_the_papers(self):
        for kind in ("causal", "clamped"):
            errors, _ = tables(f"-problems expsin -m 312 -bvp4_n 7 -bvp4_type {kind}")
            self.assertLessEqual(errors[312][0], 3 * 4.4e-13)

    def test_refuses_bad_options(self):
        for options, words in (("-problems beam", "No problem is called beam"), ("-m 4,0", "positive")):
            done = run(options)
            self.assertNotEqual(done.returncode, 0)
            self.assertIn(words, done.stdout + done.stderr)


unittest.main()
