"""What the viewing options print in a program that only calls BVP4SetFromOptions()."""

import os
import tempfile
import unittest
from math import cos, cosh, sin, sinh
from pathlib import Path

from programs import RANKS, numbers, refuse, run

PROGRAM = os.environ["BVP4_PROGRAM"]


class Viewers(unittest.TestCase):
    def test_the_library_prints_nothing_unasked(self):
        self.assertEqual([line.split(":")[0] for line in run(PROGRAM).splitlines()], ["u(1.5)", "error estimate"])

    def test_view_appears_once_and_names_what_is_in_use(self):
        for ranks in RANKS:
            text = run(PROGRAM, "-bvp4_view", "-bvp4_m", "13", "-bvp4_n", "11", "-bvp4_kernel", "portable", ranks=ranks)
            self.assertEqual(text.count("BVP4 Object"), 1)
            for word in "type: causal", "uniform", "13", "11", "portable", "(bvp4_match_)", "bvp4band":
                self.assertIn(word, text)

    def test_each_viewer_writes_to_its_own_file(self):
        with tempfile.TemporaryDirectory() as folder:
            words = {"view": "BVP4 Object", "converged_reason": "CONVERGED_", "monitor": "residual"}
            text = run(PROGRAM, *(word for name in words for word in (f"-bvp4_{name}", f":{folder}/{name}")), ranks=RANKS[-1])
            self.assertEqual(len(text.splitlines()), 2)
            for name, word in words.items():
                self.assertIn(word, Path(folder, name).read_text())

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs a file that takes no bytes")
    def test_a_file_that_cannot_be_written_is_an_error(self):
        for ranks in RANKS:
            for name in "view", "converged_reason", "monitor", "match_mat_view":
                self.assertIn("Cannot write to /dev/full", refuse(PROGRAM, f"-bvp4_{name}", ":/dev/full", ranks=ranks))

    def test_the_match_is_viewed_with_its_entries(self):
        for ranks in RANKS:
            for option in "-bvp4_match_mat_view", "-bvp4_match_ksp_view_mat":
                text = run(PROGRAM, "-bvp4_m", 2, option, ranks=ranks)
                self.assertRegex(text, r"row 11: +\(4, .*\(11, -\d")
                self.assertNotIn("row 12:", text)

    def test_the_smallest_match_tells_its_reason(self):
        self.assertIn("bvp4_match_ solve converged", run(PROGRAM, "-bvp4_m", 1, "-bvp4_match_ksp_converged_reason"))

    def test_the_viewers_of_the_match_outlast_a_partition(self):
        text = run(PROGRAM, "-bvp4_n", 6, "-bvp4_tol", 1e-13, "-bvp4_match_ksp_view")
        self.assertGreater(len(set(numbers("rows=", text.replace("rows=", "rows= ").replace(",", " ")))), 1)

    def test_a_solve_writes_the_table_and_the_plot(self):
        for ranks in RANKS:
            with tempfile.TemporaryDirectory() as folder:
                table, plot = Path(folder, "u.csv"), Path(folder, "u.svg")
                run(PROGRAM, "-bvp4_view_solution", f":{table}:ascii_csv:append", "-bvp4_sample", 3, "-bvp4_plot", plot, ranks=ranks)
                rows = [line.split(",") for line in table.read_text().splitlines()]
                self.assertEqual([row[0] for row in rows], ["x", "0", "1.5", "3"])
                exact = 1 - 2 * (sinh(1.5) * cos(1.5) + cosh(1.5) * sin(1.5)) / (sinh(3) + sin(3))
                self.assertAlmostEqual(float(rows[2][1]), exact, delta=1e-13)
                self.assertIn("</svg>", plot.read_text())

    def test_a_solve_that_fails_writes_nothing(self):
        with tempfile.TemporaryDirectory() as folder:
            resonant = ["-bvp4_equation", "u'''' - (pi/3)^4*u = 1", "-bvp4_conditions", "pinned(0); pinned(3)", "-bvp4_m", 64]
            self.assertIn("singular", refuse(PROGRAM, *resonant, "-bvp4_view_solution", f":{folder}/u.csv"))
            self.assertEqual(list(Path(folder).iterdir()), [])

    def test_help_shows_the_first_values_and_the_inner_solver(self):
        text = run(PROGRAM, "-help")
        self.assertRegex(text, r"-bvp4_max_panels:? <[^>]*262144")
        self.assertIn("-bvp4_match_ksp_type", text)

    def test_log_view_shows_the_events(self):
        text = run(PROGRAM, "-log_view", "-bvp4_m", "4")
        self.assertRegex(text, r"\nBVP4Solve +1 ")
        self.assertRegex(text, r"\nBVP4Factor +1 ")


if __name__ == "__main__":
    unittest.main()
