"""What the viewing options print in a program that only calls BVP4SetFromOptions()."""

import os
import tempfile
import unittest
from pathlib import Path

from programs import RANKS, run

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

    def test_help_shows_the_first_values_and_the_inner_solver(self):
        text = run(PROGRAM, "-help")
        self.assertRegex(text, r"-bvp4_max_panels <[^>]*262144")
        self.assertIn("-bvp4_match_ksp_type", text)

    def test_log_view_shows_the_events(self):
        text = run(PROGRAM, "-log_view", "-bvp4_m", "4")
        self.assertRegex(text, r"\nBVP4Solve +1 ")
        self.assertRegex(text, r"\nBVP4Factor +1 ")


if __name__ == "__main__":
    unittest.main()
