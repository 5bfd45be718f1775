"""Nonlinear problems in the command, against closed forms."""

import json
import math
import os
import subprocess
import unittest
import xml.etree.ElementTree as ET

from harness import QUAD, CommandTest, problem, real

TOLERANCE = 1e-12
PI = math.pi


def stretched(force, load):
    """A pinned beam that stretches. Its solution A sin(pi x) has A^3 + (1 - force) A = load."""
    return problem(f"u''''/pi^4 + ({force} - 2*integral(u'^2)/pi^2)*u''/pi^2 = {load}*sin(pi*x)")


class Nonlinear(CommandTest):
    def values(self, *words, output):
        self.run_command(*words, "-bvp4_output", output, "-bvp4_view_summary", "s.json")
        self.json = json.loads((self.folder / "s.json").read_text())
        return {name: value["re"] if isinstance(value, dict) else value for name, value in self.json["values"].items()}

    def expect(self, *words, **wanted):
        """Each keyword is a named result: its formula and its value."""
        found = self.values(*words, output="; ".join(f"{name} = {formula}" for name, (formula, _) in wanted.items()))
        for name, (_, value) in wanted.items():
            self.assertLessEqual(abs(found[name] - value), TOLERANCE * abs(value), name)

    def reactions(self, *words):
        self.run_command(*words, "-bvp4_view_reactions", ":r.csv:ascii_csv")
        return [float(real(row, name)) for row in self.read("r.csv") for name in ("force", "couple")]

    def test_a_buckled_beam_stays_on_the_side_of_its_load(self):
        """Newton's method alone finds the nearly straight beam, past one buckling load or past two."""
        for force, size in (2, 1.001), (5, 2.0001):
            self.expect(*stretched(force, repr(size**3 + (1 - force) * size)), A=("u(1/2)", size))
            self.assertEqual(self.json["warnings"], [])

    def test_a_straight_beam_past_buckling_is_called_unstable(self):
        for force in 2, 5:
            self.assertIn("unstable", self.summary(*stretched(force, 0))["warning"])
        self.assertNotIn("warning", self.summary(*stretched(0.5, 0)))

    def test_a_guess_chooses_the_branch(self):
        self.expect(*stretched(5, 0), "-bvp4_guess", "-x*(1 - x)*10", A=("u(1/2)", -2))
        (self.folder / "g.csv").write_text("0,0\n0.5,2.5\n1,0\n")
        self.expect(*stretched(5, 0), "-bvp4_tables", "g=g.csv", "-bvp4_guess", "g", A=("u(1/2)", 2))

    def test_steps_toward_zero_end_there(self):
        self.assertEqual(self.summary(*stretched(0.5, 0), "-bvp4_guess", "sin(pi*x)")["max u"], "0 at x = 0")

    def test_a_nonlinear_moment_follows_from_statics(self):
        """A cantilever with a stepped stiffness, a force inside, and a force and a couple on its tip."""
        words = problem(
            "((1 + step(x - 1))*(u'' + u''^3))'' = 3*delta(x - 1/2) + 2*delta(x - 2) - 6*delta'(x - 2)", "clamped(0); free(2)", "0,2"
        )
        self.expect(*words, M=("moment(0)", 11.5), V=("shear(1/4)", -5), kinked=("u''(1-)^3 + u''(1-) - (u''(1+)^3 + u''(1+))", 4))
        for found, wanted in zip(self.reactions(*words), [-5, 11.5]):
            self.assertLessEqual(abs(found - wanted), TOLERANCE * 11.5)

    def test_a_hinge_and_a_hardening_spring(self):
        """The span beyond the hinge turns about it, and so the spring carries half of its load: 8 u^3 = 1."""
        words = problem("u'''' + 8*u^3*delta(x - 2) = 2*step(x - 1)", "clamped(0); hinge(1); free(2)", "0,2")
        self.expect(*words, tip=("u(2)", 0.5), at_hinge=("u(1)", 1 / 3))
        for found, wanted in zip(self.reactions(*words), [-1, 1, -1, 0]):
            self.assertLessEqual(abs(found - wanted), TOLERANCE)

    def test_a_spring_resists_where_an_unknown_stiffness_is_negative(self):
        """A unit force on a cantilever with a spring of 3 moves its tip by 1 / (3 |c| + 3)."""
        words = problem("c*u'''' = -delta(x - 1)", "clamped(0); free(1); spring(1, 3); u(1) + integral(u) = 11/72")
        self.expect(*words, "-bvp4_unknowns", "c = -1.5", stiffness=("c", -2))

    def test_a_support_that_is_not_linear(self):
        """A force of 48 lifts the middle of this span by 1."""
        words = problem("u'''' = 0", "pinned(0); u(1/2)^3 + u(1/2) = 2; pinned(1)")
        self.assertLessEqual(abs(self.reactions(*words)[2] - 48), 48 * TOLERANCE)

    def test_an_interface(self):
        words = problem(
            "u'''' = 0",
            "clamped(0); u(1) = 4; u'(1) = 0; u(1/2+) = u(1/2-) + u(1/2-)^2 + 4; "
            "u'(1/2+) = u'(1/2-); u''(1/2+) = u''(1/2-); u'''(1/2+) = u'''(1/2-)",
        )
        self.expect(*words, right=("u(3/4)", 4))

    def test_a_value_in_the_equation_and_an_unknown_in_a_result(self):
        """u(1/2) is 5/384 of the load."""
        words = problem("u'''' = 384/5*(Q - u(1/2)^2)", "pinned(0); pinned(1); u(1/2) = 2")
        self.expect(*words, "-bvp4_unknowns", "Q = 1", twice=("2*Q", 12))

    def test_powers_of_an_integral_and_of_a_moment(self):
        """A cantilever under a load q has the moment q/2 at its root and the area q/20."""
        for load in "10 + 2 - 8*integral(u)^2", "10 + 25 - moment(0)^2":
            self.expect(*problem(f"u'''' = {load}", "clamped(0); free(1)"), M=("moment(0)", 5))

    def test_a_corner_that_moves_is_a_breakpoint(self):
        """The beam lifts off at pi/2 from the force, and beyond that it is straight. Halving alone would take many panels."""
        words = problem("u'''' + 4*max(u, 0) = 8*delta(x)", "free(-3); free(4)", "-3,4")
        self.expect(*words, middle=("u(0)", 1 / math.tanh(PI / 2)))
        self.assertLessEqual(self.json["panels"], 16 if self.json["error_estimate"] > 1e-20 else 200)

    def test_a_derivative_that_is_no_number_at_the_start(self):
        self.expect(*problem("u'''' + u*abs(u)^0.5 = pi^4*sin(pi*x) + sin(pi*x)^1.5"), A=("u(1/2)", 1))

    def test_a_narrow_load(self):
        words = problem("(u'' + u''^3)'' = exp(-((x - 0.3)/1e-4)^2)/(1e-4*sqrt(pi))", "clamped(0); free(1)")
        self.expect(*words, V=("shear(0)", -1))

    @unittest.skipIf(QUAD, "quad precision solves it")
    def test_a_stiffness_too_steep_to_solve_is_named(self):
        words = problem("((1 + min(1, max(0, (x - 0.5)/1e-6)))*u'')'' + u^3 = 1", "clamped(0); free(1)")
        self.refuse(words, "steep stiffness at x = 0.5", 2)

    def test_a_steep_stiffness_costs_digits_that_the_estimate_counts(self):
        words = problem("((1 - 0.75*min(1, max(0, (x - 0.79)/1e-4)))*u'')'' = 1 + 1e-200*u^3", "clamped(0); free(1)")
        self.assertLessEqual(abs(2 * self.values(*words, output="M = moment(0)")["M"] - 1), self.json["error_estimate"])
        self.assertNotIn("unstable", str(self.json["warnings"]))

    def test_infinite_ends(self):
        """u = sech(x)^2, and u = 1 - exp(-x)."""
        words = problem("u'''' - 16*u + 120*u^2 - 120*u^3 = 0", "u'(0) = 0; u'''(0) = 0; decays(inf)", "0,inf")
        self.expect(*words, "-bvp4_guess", "1.02/cosh(x)^2", top=("u(0)", 1), area=("integral(u)", 1))
        words = problem("u'''' + u^3 = (1 - exp(-x))^3 - exp(-x)", "u(0) = 0; u'(0) = 1; bounded(inf)", "0,inf")
        self.expect(*words, far=("u(100)", 1), near=("u(1)", 1 - math.exp(-1)))
        self.refuse(problem("u'''' + 4*u + u^3 = 1", "clamped(0); decays(inf)", "0,inf"), "does not decay", status=2)

    def test_a_sweep_passes_through_a_linear_value(self):
        words = [*problem("u''''/pi^4 - k*integral(u'^2)/pi^4*2*u'' = 10*sin(pi*x)"), "-bvp4_define", "k = 1"]
        self.run_command(*words, "-bvp4_sweep", "k = [0, 1, 9]", "-bvp4_output", "A = u(1/2)", "-bvp4_view_sweep", ":s.csv:ascii_csv")
        for row, size in zip(self.read("s.csv"), [10, 2, 1]):
            self.assertLessEqual(abs(float(row.get("A") or row["A_re"]) - size), TOLERANCE * size)

    def test_crossings_and_the_table_and_plot_of_a_branch(self):
        words = [*stretched("P", 0), "-bvp4_define", "P = 0", "-bvp4_continue", "P = 0, 5", "-bvp4_view_summary", "s.json"]
        self.run_command(*words, "-bvp4_view_sweep", ":b.csv:ascii_csv", "-bvp4_plot", "b.svg")
        summary, rows = json.loads((self.folder / "s.json").read_text()), self.read("b.csv")
        self.assertEqual(summary["folds"], [])
        self.assertEqual([round(crossing["value"], 5) for crossing in summary["crossings"]], [1, 4])
        self.assertEqual([float(rows[k]["P"]) for k in (0, -1)], [0, 5])
        self.assertTrue(ET.parse(self.folder / "b.svg").getroot().tag.endswith("svg"))

    def test_a_branch_that_becomes_vertical_is_kept_and_has_no_fold(self):
        words = [
            *problem("u'''' = q*u + 1"),
            "-bvp4_define",
            "q = 0",
            "-bvp4_continue",
            "q = 0, 200",
            "-bvp4_view_sweep",
            ":b.csv:ascii_csv",
        ]
        done = self.run_command(*words, status=2)
        self.assertIn("converge", done.stderr)
        self.assertNotIn("fold:", done.stdout)
        self.assertLessEqual(abs(float(self.read("b.csv")[-1]["q"]) - PI**4), 1e-6)

    def test_the_options_of_the_snes(self):
        words = stretched(0, 2)
        self.assertIn("1 SNES Function norm", self.run_command(*words, "-snes_monitor").stdout)
        for more in ["-snes_linesearch_type", "bt"], ["-snes_linesearch_type", "nleqerr"], ["-snes_mf_operator", "-ksp_type", "gmres"]:
            self.expect(*words, *more, A=("u(1/2)", 1))

    def test_a_fixed_partition_is_kept_and_its_error_is_told(self):
        words = [*stretched(0, 2), "-bvp4_m", "1", "-bvp4_n", "8"]
        error = abs(self.values(*words, output="A = u(1/2)")["A"] - 1)
        self.assertEqual(self.json["panels"], 1)
        self.assertTrue(TOLERANCE < error <= self.json["error_estimate"] < 1e-2)

    def test_no_solution(self):
        self.refuse(problem("u'''' = u^2 + 1", "free(0); free(1)"), "did not converge.*got as far as", status=2)
        self.refuse(problem("u'''' + u^3 = 1", "clamped(0); 2*u(0) = 3*u'(0); u(1) = 0"), "converge.*singular", status=2)
        self.refuse(problem("u'''' = 1/u"), "cannot converge from its start", status=2)

    def test_bad_input(self):
        cubic = [*problem("u'''' + k*u^3 = 1"), "-bvp4_define", "k = 1; L = 1"]
        for words, pattern in [
            (problem("u'''' = lambda*u^3"), "takes no lambda"),
            (problem("(min(u'', 1))'' = 1"), "one prime at most"),
            (problem("u'''' = delta(x - u(1/2))"), "place of a delta"),
            (problem("u'''' = u'''(1/2)^2 + delta(x - 1/2)"), "choose a side"),
            (problem("u'''' = real(u)^2 + arg(u)"), "results only"),
            (problem("u'''' + u'''/x = u^2", "regular(0); clamped(1)"), "write out what it means"),
            (problem("u'''' = 1", "clamped(0); u(1) = 0; u^2 = 1"), "at an end or another place"),
            ([*problem("u'''' = A*u^2"), "-bvp4_unknowns", "A = 1"], "5 in all"),
            ([*problem("u'''' = u^2", "pinned(0); pinned(1); u'(0) = 1"), "-bvp4_unknowns", "A = 1"], "A stands neither"),
            ([*cubic, "-bvp4_guess", "u"], "without the unknown"),
            ([*cubic, "-bvp4_guess", "log(x - 2)*1/(x - x)"], "finite"),
            ([*cubic, "-bvp4_continue", "k = 1"], "other edge"),
            ([*cubic, "-bvp4_continue", "m = 1, 2"], "not a constant"),
            ([*cubic, "-bvp4_continue", "L = 1, 2", "-bvp4_interval", "0,L"], "constant of a continuation"),
            ([*cubic, "-bvp4_continue", "k = 1, 2", "-bvp4_sweep", "L = [1]"], "give one of them"),
        ]:
            with self.subTest(pattern):
                self.refuse(words, pattern)

    def test_the_example(self):
        """The fold of the case mems-fold. In quad, panels that chased the noise of its difference quotients would run out."""
        text = subprocess.run([os.environ["BVP4_EXAMPLE"], "-bvp4_max_panels", "40"], capture_output=True, text=True, check=True).stdout
        self.assertLessEqual(abs(float(text.split("V = ")[1].split()[0]) - 70.0950482853618887), 70 * TOLERANCE)


if __name__ == "__main__":
    unittest.main()
