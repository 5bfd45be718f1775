"""Gradients through the command, against closed forms."""

import cmath
import json
import math
import unittest

from harness import COMPLEX, SLEPC, CommandTest, problem

ACCURACY = 1e-10


def number(value):
    return complex(value["re"], value["im"]) if isinstance(value, dict) else value


class Gradients(CommandTest):
    def gradient(self, *words):
        text = self.run_command(*words, "-bvp4_view_summary", "summary.json").stdout
        return text, json.loads((self.folder / "summary.json").read_text())

    def expect(self, summary, name, exact):
        self.assertLessEqual(abs(number(summary["gradient"][name]) - exact), ACCURACY * abs(exact), name)
        self.assertLessEqual(summary["gradient_errors"][name], ACCURACY * abs(exact), name)

    def test_table_that_stretches_and_load_that_cannot_move(self):
        (self.folder / "ramp.csv").write_text("0,0\n0.5,0.5\n1,1\n")
        beam = problem("u'''' = q*ramp(x/L) + F*delta(x - a)", "clamped(0); free(L)", "0,L")
        words = [*beam, "-bvp4_tables", "ramp=ramp.csv", "-bvp4_define", "L = 2; q = 3; F = 5; a = 0", "-bvp4_output", "tip = u(L)"]
        text, summary = self.gradient(*words, "-bvp4_gradient", "tip", "-bvp4_gradient_by", "L, q, a")
        self.assertEqual(list(summary["gradient"]), ["d(tip)/d(L)", "d(tip)/d(q)", "d(tip)/d(a)"])
        self.expect(summary, "d(tip)/d(L)", 11 * 3 * 8 / 30)  # of 11 q L^4 / 120
        self.expect(summary, "d(tip)/d(q)", 11 * 16 / 120)
        self.assertIn(summary["gradient"]["d(tip)/d(a)"], (None, {"re": None, "im": 0}))
        self.assertRegex(text, r"d\(tip\)/d\(q\): 1\.46666666")
        self.assertRegex(text, r"warning: d\(tip\)/d\(a\) has no value: with a smaller a")

    @unittest.skipUnless(SLEPC, "needs SLEPc")
    def test_eigenvalues_that_are_not_real(self):
        words = [*problem("u'''' + (c*lambda + lambda^2)*u = 0"), "-bvp4_define", "c = 2", "-eps_nev", "2"]
        _, summary = self.gradient(*words, "-bvp4_gradient", "lambda")
        for k, entry in enumerate(summary["eigenvalues"], 1):
            value = -1 + math.copysign(1, entry["im"]) * cmath.sqrt(1 - math.pi**4)
            self.expect(summary, f"d(lambda {k})/d(c)", -value / (2 * value + 2))

    @unittest.skipUnless(SLEPC and not COMPLEX, "needs SLEPc and real numbers")
    def test_result_of_a_mode(self):
        words = [*problem("EI*u'''' = lambda*u"), "-bvp4_define", "EI = 4", "-bvp4_output", "omega = sqrt(lambda)", "-eps_nev", "1"]
        _, summary = self.gradient(*words, "-bvp4_gradient", "omega")
        self.expect(summary, "d(omega 1)/d(EI)", math.pi**2 / 4)

    def test_refusals(self):
        words = [*problem("u'''' = q"), "-bvp4_define", "q = 1", "-bvp4_output", "w = 2*u; J = u(0.5)", "-bvp4_gradient"]
        self.refuse([*words, "w"], "w is a function, not a number")
        self.refuse([*words, "J", "-bvp4_sweep", "q = 0, 1, 3"], "does not apply to a sweep")


if __name__ == "__main__":
    unittest.main()
