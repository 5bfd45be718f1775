"""The bvp4 command on eigenproblems: its summary, its files and its failures."""

import cmath
import math
import unittest
from xml.etree import ElementTree

from harness import COMPLEX, CommandTest, problem, real

BEAM = problem("u'''' = lambda*u")
FILES = ["-bvp4_view_eigenvalues", ":values.csv:ascii_csv", "-bvp4_view_solution", ":modes.csv:ascii_csv", "-bvp4_plot", "modes.svg"]
TOLERANCE = 1e-13  # the summary shows at least 13 digits of these


class Eigenproblems(CommandTest):
    def test_summary_and_files(self):
        said = self.summary(*BEAM, "-eps_nev", "3", "-bvp4_sample", "9", *FILES)
        values, modes = self.read("values.csv"), self.read("modes.csv")
        self.assertNotIn("warning", said)
        self.assertEqual(said["eigenvalues"], "3 nearest 0")
        self.assertLess(float(said["error estimate"]), TOLERANCE)
        self.assertEqual([list(row) for row in values], 3 * [["re", "im", "error_estimate"]])
        self.assertEqual(len(modes), 9)
        for n, row in enumerate(values, 1):
            for text in (row["re"], said[f"lambda {n}"].split()[0]):
                self.assertAlmostEqual(float(text) / (n * math.pi) ** 4, 1, delta=TOLERANCE)
            self.assertEqual(float(row["im"]), 0)
            for point in modes:
                self.assertAlmostEqual(float(real(point, f"mode{n}")), 2**0.5 * math.sin(n * math.pi * float(point["x"])), delta=TOLERANCE)
        plot = ElementTree.parse(self.folder / "modes.svg")
        self.assertEqual([text.text for text in plot.iterfind(".//{*}text") if "mode" in text.text], ["mode 1", "mode 2", "mode 3"])
        self.assertEqual(len(plot.findall(".//{*}polyline")), 3)

    def test_condition_numbers(self):
        damped = problem("u'''' + 30*lambda*u + lambda^2*u = 0")
        said = self.summary(*damped, "-eps_two_sided", *FILES[:2])
        root = math.sqrt(900 - 4 * math.pi**4)  # |30 + 2 lambda|
        self.assertIn(f", condition {(60 - root) / root:.3g})", said["lambda 1"])
        self.assertAlmostEqual(float(self.read("values.csv")[0]["condition"]), (60 - root) / root, delta=1e-10)

    def test_complex_pair(self):
        said = self.summary(*problem("u'''' + 2*u' = lambda*u", "periodic", "0,2*pi"), "-eps_nev", "3", "-bvp4_sample", "5", *FILES)
        self.assertEqual([said[f"lambda {n}"].split("(")[0].strip() for n in (1, 2, 3)], ["0", "1 + 2i", "1 - 2i"])
        for point in self.read("modes.csv"):
            self.assertEqual("mode1_im" in point, COMPLEX)
            wave = cmath.exp(-1j * float(point["x"])) / math.sqrt(2 * math.pi)
            self.assertAlmostEqual(complex(float(point["mode3_re"]), float(point["mode3_im"])), wave, delta=TOLERANCE)

    def test_a_choice_says_what_it_looked_at(self):
        for words, line, n in (
            ("-eps_largest_real", "1 of largest real part, only among the 20 nearest 0", 20),
            ("-eps_largest_real -eps_target 1500 -eps_ncv 12", "1 of largest real part, only among the 6 nearest 1500", 6),
            ("-eps_largest_imaginary -eps_nev 11", "11 of largest imaginary part, only among the 22 nearest 0", 1),
        ):
            with self.subTest(words):
                said = self.summary(*BEAM, *words.split())
                self.assertEqual(said["eigenvalues"], line)
                self.assertAlmostEqual(float(said["lambda 1"].split()[0]) / (n * math.pi) ** 4, 1, delta=10 * TOLERANCE)

    def test_slepc_options_speak_of_lambda(self):
        out = self.run_command(*BEAM, "-eps_target", "1500", "-eps_monitor", "-eps_view", "-bvp4_monitor", "-bvp4_view").stdout
        for pattern in (r"EPS nconv=", r"closest to target: 1500", r"BVP4Eigen Object", r"lambda 1: 1558\.54545654"):
            self.assertRegex(out, pattern)
        self.assertNotIn("warning", out)

    def test_requests_are_obeyed_or_refused(self):
        target = [*BEAM, "-eps_target", "1500"]
        for request in (
            "-eps_largest_real -eps_largest_imaginary",
            "-eps_smallest_real",
            "-eps_largest_magnitude",
            "-eps_smallest_magnitude",
            "-eps_threshold_absolute 5000",
            "-st_type shift",
            "-st_shift 100",
            "-rg_type ellipse -rg_ellipse_radius 200",
        ):
            with self.subTest(request):
                self.refuse([*target, *request.split()], request.split()[0])
        said = self.summary(*target, "-st_type", "sinvert", "-st_shift", "1500", "-eps_largest_real", "0")
        self.assertAlmostEqual(float(said["lambda 1"].split()[0]) / (2 * math.pi) ** 4, 1, delta=TOLERANCE)

    def test_traps_change_nothing(self):
        for stated in (
            problem("u'''' = lambda*u", "free(0); free(1)"),
            problem("u'''' + 2*u' = lambda*u", "periodic", "0,2*pi"),
            problem("u'''' + 6*u = lambda*u", "pinned(0); pinned(1000)", "0,1000"),
        ):
            arguments = [*stated, "-eps_nev", "3", "-bvp4_view", *FILES]
            self.assertEqual(self.run_command(*arguments, "-fp_trap").stdout, self.run_command(*arguments).stdout)

    def test_warnings(self):
        self.assertIn("too coarse", self.summary(*BEAM, "-eps_nev", "12", "-bvp4_m", "1", "-bvp4_n", "16")["warning"])
        self.assertIn("misses the tolerance", self.summary(*BEAM, "-bvp4_tol", "1e-40")["warning"])

    def test_too_few(self):
        done = self.refuse([*problem("u'''' = lambda*delta(x - 0.5)*u"), "-eps_nev", "2", *FILES], "Only 1 of 2 eigenvalues", status=2)
        self.assertRegex(done.stdout, r"lambda 1: 48 ")

    def test_refusals(self):
        self.refuse([*problem("u'''' + lambda*u'' = 0", "free(0); free(1)"), *FILES], "singular", status=2)
        self.refuse([*BEAM, "-eps_nev", "5000", *FILES], "limit of 1000")
        self.refuse([*BEAM, "-eps_target", "pi", *FILES], "-eps_target needs a number")
        self.refuse([*BEAM, "-eps_interval", "0,1000", *FILES], "use -eps_target")
        self.refuse([*BEAM, "-bvp4_type", "clamped", *FILES], "clamped")


if __name__ == "__main__":
    unittest.main()
