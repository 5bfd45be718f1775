"""Runs the reference problems in the file that BVP4_CASES names, whose answers have about 30 digits, through the command.

Each has its options, in which $CASES is this folder. It expects the exit status and a word of a refusal, or any of: samples (x, u, d2u,
moment, shear), reactions, eigenvalues, named values, the places of folds, columns of a sweep, and a word of a warning.
"force" is the scale of moments, shears and reactions that are all zero.
Its tolerance is for double precision.
"""

import json
import os
import unittest
from decimal import Decimal, getcontext
from pathlib import Path

from harness import COMPLEX, QUAD, CommandTest

getcontext().prec = 60

FOLDER = str(Path(__file__).resolve().parent)

HELD_IN_QUAD = dict.fromkeys(
    ["steel-beam-si", "conte-stiff", "rail-two-wheels", "cantilever-modes", "slab-on-grade", "laplace-as-printed-1-2", "papkovich-fadle"],
    1e-26,
)
# An error below this need not show in the estimate: 50 roundings in double, and the references' own accuracy in quad.
SHORT_REFERENCES = ("steep.json", "nonlinear.json", "as_typed.json")  # which have as few as 22 digits
REFERENCE_ERROR = 1e-21 if os.environ["BVP4_CASES"] in SHORT_REFERENCES else 1e-26
UNSEEN = REFERENCE_ERROR if QUAD else 1e-14


def size(real_part, imaginary_part):
    return (real_part**2 + imaginary_part**2).sqrt()


class Cases(CommandTest):
    def test_each(self):
        for case in json.loads(Path(__file__).with_name(os.environ["BVP4_CASES"]).read_text()):
            words = [word.replace("$CASES", FOLDER) for option in case["options"].items() for word in option if word]
            tolerance = HELD_IN_QUAD.get(case["name"], case.get("tolerance")) if QUAD else case.get("tolerance")
            with self.subTest(case["name"]):
                if COMPLEX and case["name"] == "nan-coefficient":  # the root of a negative number is then a fine coefficient
                    self.assertLess(float(self.summary(*words)["error estimate"]), 1e-10)
                elif "status" in case:
                    self.refuse([*words, "-bvp4_view_solution", ":none.csv:ascii_csv"], "(?i)" + case["message"], case["status"])
                else:
                    self.compare(words, case, tolerance)

    def compare(self, words, case, tolerance):
        self.assertTrue({"x", "reactions", "eigenvalues", "values", "folds", "sweep", "warning"} & set(case))
        if "x" in case:
            self.compare_samples(words, case, tolerance)
        if "reactions" in case:
            self.run_command(*words, "-bvp4_view_reactions", ":r.csv:ascii_csv")
            self.assertLessEqual(self.error(self.read("r.csv"), "force", case["reactions"], case.get("force", 0)), tolerance)
        if "eigenvalues" in case:
            self.compare_eigenvalues(words, case["eigenvalues"], tolerance)
        if "values" in case or "folds" in case:
            self.compare_summary(words, case, tolerance)
        if "sweep" in case:
            self.run_command(*words, "-bvp4_view_sweep", ":sweep.csv:ascii_csv")
            for name, wanted in case["sweep"].items():
                self.assertLessEqual(self.error(self.read("sweep.csv"), name, wanted), tolerance, name)
        if "warning" in case:
            self.assertIn(case["warning"], self.summary(*words)["warning"])

    def compare_summary(self, words, case, tolerance):
        self.run_command(*words, "-bvp4_view_summary", "summary.json")
        summary = json.loads((self.folder / "summary.json").read_text(), parse_float=Decimal)
        for name, wanted in case.get("values", {}).items():
            self.assertLessEqual(self.error([summary["values"]], name, [wanted]), tolerance, name)
        if "folds" in case:
            self.assertLessEqual(self.error(summary["folds"], "value", case["folds"]), tolerance)

    def error(self, rows, name, wanted, scale=0):
        """The largest miss over the largest value, or over the scale if that is larger."""
        exact = [Decimal(value) for value in wanted]
        self.assertEqual(len(rows), len(exact))
        parts = [(row[name] if name in row else row[name + "_re"], row.get(name + "_im", 0)) for row in rows]
        misses = [size(Decimal(re) - value, Decimal(im)) for (re, im), value in zip(parts, exact)]
        self.assertTrue(all(miss.is_finite() for miss in misses))
        return float(max(misses) / max(Decimal(scale), *map(abs, exact)))

    def compare_samples(self, words, case, tolerance):
        """The estimate may be 10 times too small, or 1e4 too large."""
        summary = self.summary(*words, "-bvp4_sample_points", ",".join(case["x"]), "-bvp4_view_solution", ":u.csv:ascii_csv")
        rows, estimate = self.read("u.csv"), float(summary["error estimate"])
        errors = [self.error(rows, name, case[name]) for name in ("u", "d2u")]
        for name in {"moment", "shear"} & set(case):
            self.assertLessEqual(self.error(rows, name, case[name], case.get("force", 0)), tolerance, name)
        self.assertLessEqual(max(errors), tolerance)
        self.assertLessEqual(max(errors), 10 * estimate + UNSEEN)
        self.assertLessEqual(estimate, max(1e4 * max(errors), 100 * tolerance))

    def compare_eigenvalues(self, words, wanted, tolerance):
        """Each error is relative to its eigenvalue, or for a zero to the largest."""
        exact = [[Decimal(part) for part in (value + ",0").split(",")[:2]] for value in wanted]
        self.run_command(*words, "-eps_nev", str(len(exact)), "-bvp4_view_eigenvalues", ":lambda.csv:ascii_csv")
        rows = self.read("lambda.csv")
        self.assertGreaterEqual(len(rows), len(exact))
        for row, (re, im) in zip(rows, exact):
            scale = size(re, im) or max(size(*value) for value in exact)
            error = float(size(Decimal(row["re"]) - re, Decimal(row["im"]) - im) / scale)
            self.assertLessEqual(error, tolerance, row)
            self.assertLessEqual(error, 10 * float(row["error_estimate"]) + 1e-14, row)  # some references have 17 digits


if __name__ == "__main__":
    unittest.main()
