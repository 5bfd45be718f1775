"""Sweeps through the command: failures, warnings, envelopes, limits and progress."""

import json
import os
import pty
import subprocess
import unittest
from xml.etree import ElementTree

from harness import COMMAND, RANKS, CommandTest, problem, real

TWO_SPANS = [*problem("u'''' = -delta(x - a)", "pinned(0); support(1); pinned(2)", "0,2"), "-bvp4_define", "a = 9"]


class Sweeps(CommandTest):
    def test_a_value_that_fails_loses_no_other(self):
        """A free beam on soil sinks by 1/k."""
        words = [*problem("u'''' + k*u = 1", "free(0); free(1)"), "-bvp4_define", "k = 1", "-bvp4_sweep", "k = [2, 0, 4]"]
        files = ["-bvp4_view_sweep", "s.csv", "-bvp4_view_summary", "s.json", "-bvp4_plot", "s.svg"]
        done = self.run_command(*words, *files, "-bvp4_output", "status = u(0)", status=2)
        self.assertRegex(done.stderr, "^error: for k = 0: The problem is singular")
        self.assertRegex(done.stdout, "failed: 1\n(.*\n)*max status.*: 0.5 for k = 2\n")
        rows = self.read("s.csv")
        self.assertEqual([(row["status"], f"{float(row['max_u']):.12g}") for row in rows], [("0", "0.5"), ("2", "nan"), ("0", "0.25")])
        summary = json.loads((self.folder / "s.json").read_text())
        self.assertEqual((summary["columns"]["max_u"][1], summary["messages"][0]["value"]), (None, 0))
        ElementTree.parse(self.folder / "s.svg")

    def test_an_envelope_with_both_sides_of_a_support(self):
        """A load in the middle of one span gives the pier the moment -3/32."""
        words = [*TWO_SPANS, "-bvp4_sweep", "a = [0.5, 1.5, 3]", "-bvp4_sample", "2", "-bvp4_sample_peaks", "-bvp4_plot", "e.svg"]
        self.run_command(*words, "-bvp4_view_envelope", "e.csv", "-bvp4_view_sweep", "s.csv", "-bvp4_output", "V = 32*shear; at = V(0.5)")
        rows = [[round(float(row[name]), 11) for name in ("x", "min_V", "max_V")] for row in self.read("e.csv")]
        self.assertEqual(rows, [[0, -3, 13], [1, -19, 0], [1, 0, 19], [2, -13, 3]])
        self.assertEqual([f"{float(real(row, 'at')):.12g}" for row in self.read("s.csv")], ["nan", "-3", "0"])
        texts = {text.text for text in ElementTree.parse(self.folder / "e.svg").iterfind("{*}text")}
        self.assertLessEqual({"envelope", "a", "reaction force", "-0.09375 at 1"}, texts)

    def test_warnings_of_values_reach_the_summary(self):
        words = [*problem("u'''' + P*u'' = 1 + delta(x - 7)"), "-bvp4_define", "P = 0", "-bvp4_sweep", "P = 0, 12, 4"]
        self.assertRegex(
            self.run_command(*words).stdout, "warning: for P = 12, the beam is compressed .*\nwarning: a point load is outside"
        )

    @unittest.skipIf(RANKS > 1, "one rank is enough")
    def test_bad_input(self):
        for words, message in [
            (["a = 0, 1, 100001"], "limit of 100000"),
            (["a = 0, 1, 0.1"], "number of values"),
            (["a = 1, 2"], "first value, the last"),
            (["b = [1]"], r"\bb\b"),
            (["a = [1]; b = [2]"], "one constant"),
            (["a = [1]", "-bvp4_conditions", "pinned(0)"], "condition"),
            (["a = [1]", "-bvp4_output", "nope"], "-bvp4_output"),
            (["a = [1]", "-bvp4_view_solution", "u.csv"], "does not apply"),
        ]:
            with self.subTest(words):
                self.refuse([*TWO_SPANS, "-bvp4_view_sweep", "s.csv", "-bvp4_sweep", *words], message)

    @unittest.skipIf(RANKS > 1, "mpiexec gives its ranks no terminal")
    def test_progress_shows_on_a_terminal(self):
        """The sweep would take minutes, and is ended when it first speaks."""
        ours, theirs = pty.openpty()
        words = [*TWO_SPANS, "-bvp4_m", "2000", "-bvp4_sweep", "a = 0, 2, 100000"]
        with subprocess.Popen([COMMAND, *words], stdout=subprocess.DEVNULL, stderr=theirs) as process:
            os.close(theirs)
            try:
                self.assertRegex(os.read(ours, 200).decode(), r"^\r\d+ of 100000 values")
            finally:
                process.kill()
                os.close(ours)


if __name__ == "__main__":
    unittest.main()
