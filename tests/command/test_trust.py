"""The summary prints only digits that are true, and warns of a model that is unlikely to be the one meant."""

import math
import re
import unittest
from decimal import Decimal
from fractions import Fraction

from harness import CommandTest, problem


class Trust(CommandTest):
    def warnings(self, *words):
        return "\n".join(re.findall("^warning: .*", self.run_command(*words).stdout, re.M))

    def assert_true_digits(self, printed, exact, least):
        value = Decimal(printed)
        self.assertLessEqual(abs(Fraction(value) - exact), Fraction(10) ** value.as_tuple().exponent, printed)
        self.assertLessEqual(abs(Fraction(value) / exact - 1), 10**-least, printed)

    def force(self, summary, x):
        return re.match(r"force ([^,]+)", summary[f"reaction at x = {x}"])[1]

    def test_buckling(self):
        """Euler's loads, from a hair below to far above, where an even number of eigenvalues has been passed."""
        for conditions, load in [("pinned(0); pinned(1)", 1), ("clamped(0); free(1)", 0.25), ("clamped(0); clamped(1)", 4)]:
            for factor in (-3, 0.5, 0.999, 1.001, 5, 30):
                with self.subTest(conditions=conditions, factor=factor):
                    said = self.warnings(*problem(f"u'''' + ({factor * load * math.pi**2})*u'' = -1", conditions))
                    self.assertEqual("buckling load" in said, factor > 1, said)

    def test_buckling_under_its_own_weight(self):
        """Greenhill's column buckles at a weight of 7.837."""
        for weight, buckled in [(7.8, False), (7.9, True)]:
            said = self.warnings(*problem(f"u'''' + ({weight}*(1 - x)*u')' = -1", "clamped(0); free(1)"))
            self.assertEqual("buckling load" in said, buckled, said)

    def test_a_follower_force_is_not_judged(self):
        self.assertEqual(self.warnings(*problem("u'''' + 15*u'' = -1", "clamped(0); u''(1) = 0; u'''(1) = 0")), "")

    def test_a_stiffness_outside_the_bracket(self):
        self.assertIn("outside the bracket", self.warnings(*problem("(1 + x)*u'''' = -1")))
        for equation in ("((1 + x)*u'')'' = -1", "(1 + x)*u'''' + 2*u''' = -1", "2*u'''' = -1"):
            self.assertEqual(self.warnings(*problem(equation)), "")

    def test_a_stiff_spring_that_has_settled(self):
        """The beam's flexibility at its middle is 1/48."""
        for power in (0, 6, 12, 20, 30):
            summary = self.summary(*problem(f"u'''' + 1e{power}*delta(x - 0.5)*(u + 0.01) = 0"))
            self.assert_true_digits(self.force(summary, 0.5), -Fraction(1, 100) / (Fraction(1, 48) + Fraction(1, 10**power)), 11)

    def test_two_close_supports(self):
        """By the equation of three moments, for a uniform load on the spans a, gap and a. The inner supports share the load."""
        for power in (7, 20, 30):
            gap = Fraction(1, 2**power)
            a = (1 - gap) / 2
            moment = (a**3 + gap**3) / (4 * (2 * a + 3 * gap))
            summary = self.summary(*problem(conditions=f"pinned(0); support((1 - 2^-{power})/2); support((1 + 2^-{power})/2); pinned(1)"))
            inner = [name for name in summary if name.startswith("reaction at")][1:3]
            self.assert_true_digits(self.force(summary, 0), a / 2 - moment / a, 3)
            for name in inner:
                self.assert_true_digits(self.force(summary, name.split()[-1]), a / 2 + moment / a + gap / 2, 3)

    def test_a_disc_has_no_support_at_its_centre(self):
        summary = self.summary(*problem("(x*u'')'' - (u'/x)' = -x", "u'(0) = 0; u'''(0) = 0; clamped(1)"))
        self.assertEqual([name for name in summary if name.startswith("reaction at")], ["reaction at x = 1"])
        self.assert_true_digits(self.force(summary, 1), Fraction(1, 2), 11)

    def test_the_matrices_can_be_viewed(self):
        views = ["-bvp4_local_mat_view", ":panels.m:ascii_matlab", "-bvp4_match_mat_view", ":match.txt"]
        self.run_command(*problem(), "-bvp4_m", "4", "-bvp4_n", "16", *views)
        self.assertRegex((self.folder / "panels.m").read_text(), r"panels = zeros\(64,16\)")
        self.assertIn("row 19:", (self.folder / "match.txt").read_text())


if __name__ == "__main__":
    unittest.main()
