"""The summary, against closed forms."""

import math
import unittest

from harness import COMPLEX, QUAD, CommandTest, problem


class Summary(CommandTest):
    def test_propped_cantilever(self):
        summary = self.summary(*problem("2*u'''' = -3", "clamped(0); pinned(8)", "0,8"))
        place = (15 - math.sqrt(33)) / 2
        sag, at = map(float, summary.pop("min u").split(" at x = "))
        self.assertAlmostEqual(at, place, delta=1e-11)
        self.assertAlmostEqual(sag, -(place**2) * (8 - place) * (24 - 2 * place) / 32, delta=1e-10)
        self.assertEqual(list(summary)[:5], ["equation", "conditions", "interval", "panels", "error estimate"])
        self.assertEqual(
            list(summary.items())[5:],
            [
                ("max u", "0 at x = 0"),
                ("min moment", "-24 at x = 0"),
                ("max moment", "13.5 at x = 5"),
                ("min shear", "-9 at x = 8"),
                ("max shear", "15 at x = 0"),
                ("reaction at x = 0", "force 15, couple -24"),
                ("reaction at x = 8", "force 9"),
                ("sum of reactions", "24"),
            ],
        )

    def test_pure_bending_has_no_shear(self):
        summary = self.summary(*problem("2e8*u'''' = 0", "u(0) = u(10) = 0; 2e8*u''(0) = 2e8*u''(10) = 1e3", "0,10"))
        self.assertEqual([summary[name].split()[0] for name in ("min moment", "min shear", "max shear")], ["1000", "0", "0"])

    def test_a_quantity_that_is_only_rounding_has_no_place_of_its_own(self):
        summary = self.summary(*problem("u'''' + 2*u'' = delta'(x-1)", "clamped(0); free(1)"))
        self.assertEqual([summary["min shear"], summary["max shear"]], ["0 at x = 0"] * 2)

    def test_a_loaded_tip_is_no_support(self):
        summary = self.summary(*problem("u'''' + 2*u'' = 0", "clamped(0); u''(1) = 0; u'''(1) + 2*u'(1) = 1"))
        self.assertEqual([name for name in summary if "reaction" in name], ["reaction at x = 0"])

    def test_the_equation_as_understood(self):
        plate = self.summary(*problem("(x*((x*u')'/x)')'/x = 1", "u'(0) = u'''(0) = 0; clamped(1)"))
        self.assertEqual(plate["equation"], "u'''' + 2/x*u''' - 1/x^2*u'' + 1/x^3*u' = 1")
        self.assertEqual(self.summary(*problem("(3*(u'' - 2))'' = 0"))["equation"], "(3*u'' - 6)'' = 0")

    def test_other_equations_have_no_moment(self):
        self.assertEqual(list(self.summary(*problem("u'''' + u' = 1")))[5:], ["min u", "max u"])

    def test_many_supports_give_a_short_summary(self):
        """Between clamps, equal spans all act as if clamped, so each inner support carries one span."""
        spans = 200 if QUAD else 2000  # quad is slow
        supports = "; ".join(f"support({k})" for k in range(1, spans))
        done = self.run_command(*problem(conditions=f"clamped(0); {supports}; clamped({spans})", interval=f"0,{spans}"))
        self.assertLess(len(done.stdout), 2000)
        self.assertRegex(done.stdout, rf"max reaction at x = 1: force 1\nreactions: {spans + 1};.*\nsum of reactions: {spans}\n")

    @unittest.skipUnless(COMPLEX, "needs complex scalars")
    def test_complex_solution(self):
        summary = self.summary(*problem("u'''' = 384*(3+4i)"))
        self.assertEqual(summary["max |u|"], "25 at x = 0.5")
        self.assertEqual(summary["reaction at x = 1"], "force -576-768i")


if __name__ == "__main__":
    unittest.main()
