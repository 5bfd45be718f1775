"""Exit statuses and their messages."""

import re
import unittest

from harness import QUAD, SLEPC, CommandTest, problem

OUTPUTS = ["-bvp4_view_solution", ":u.csv:ascii_csv", "-bvp4_plot", "u.svg"]


class Status(CommandTest):
    def setUp(self):
        super().setUp()
        (self.folder / "u.csv").write_text("earlier")

    def test_usage_and_version(self):
        self.assertIn("Usage: bvp4", self.run_command(status=1).stdout)
        self.assertRegex(self.run_command("--version").stdout, r"\Abvp4 \d+\.\d+\.\d+ .*\n\Z")

    def test_every_option_in_the_help_is_known(self):
        """No option of the library may be taken for a slip."""
        names = set(re.findall(r"^ +(-bvp4_(?!match_)\w+)", self.run_command("-help", "all").stdout, re.M))
        self.assertLessEqual({"-bvp4_equation", "-bvp4_n", "-bvp4_tol", "-bvp4_plot"}, names)
        self.run_command(*(word for name in names for word in (name, "1")), "-version")

    def test_the_help_fits_two_screens(self):
        text = self.run_command("-help").stdout
        self.assertLessEqual(len(text.splitlines()), 48)
        self.assertLessEqual(max(map(len, text.splitlines())), 80)
        for word in ["clamped(c)", "delta(x - c)", "-bvp4_set", "-help all"]:
            self.assertIn(word, text)
        self.assertNotIn("gmres", text)
        self.assertIn("gmres", self.run_command("-help", "all").stdout)

    def test_a_second_define_drops_the_first(self):
        words = [*problem("u'''' = q*k"), "-bvp4_define", "q = 1; k(x) = x"]
        self.refuse([*words, "-bvp4_define", "q = 2"], "k was in an earlier -bvp4_define.*-bvp4_set")
        self.assertNotIn("-bvp4_set", self.refuse([*words, "-bvp4_define", "q = k; k = 2"], "unknown name 'k'").stderr)
        self.assertNotIn("-bvp4_set", self.refuse([*words, "-bvp4_define", "q = a; k = 2"], "unknown name 'a'").stderr)

    def test_a_lone_run_needs_no_session_folder(self):
        """Runs that start side by side would race to make and remove it."""
        self.run_command(*problem(), env={"OMPI_MCA_orte_tmpdir_base": str(self.folder / "u.csv" / "folder")})

    def test_missing_parts(self):
        for start, word in [(0, "no equation"), (2, "no conditions"), (4, "no interval")]:
            self.refuse(problem()[:start] + problem()[start + 2 :], word)

    def test_caret(self):
        lines = self.refuse([*problem("u'''' = 1 + $"), *OUTPUTS], "-bvp4_equation").stderr.splitlines()
        self.assertEqual(lines[-2][lines[-1].index("^")], "$")

    def test_misspelt_options(self):
        for wrong, right in [("-bvp4_equaton", "equation"), ("-bvp_tol", "tol"), ("-conditions", "conditions"), ("-bvp4_bc", None)]:
            self.refuse([*problem(), wrong, "1", *OUTPUTS], f"{wrong}; " + (f"did you mean -bvp4_{right}" if right else "bvp4 -help"))
        (self.folder / "a.opts").write_text("-bvp4_n 8\n-bvp4_colour red\n-frobnicate\n")
        self.refuse([*problem(), "a.opts"], "a.opts:2: Unknown option -bvp4_colour")
        self.refuse([*problem(), "-bvp4_match_pc_foo", "1", *OUTPUTS], "-bvp4_match_pc_foo")
        self.refuse(problem(), "did you mean -bvp4_sample", env={"PETSC_OPTIONS": "-bvp4_samples 3"})
        self.assertEqual(self.summary(*problem(), "-frobnicate")["warning"], "the option -frobnicate was not used")

    def test_bad_values(self):
        for words, pattern in [
            (["-bvp4_n"], "-bvp4_n needs a value"),
            (["-bvp4_n", "many"], "-bvp4_n needs a finite number"),
            (["-bvp4_n", "7.5"], "whole number"),
            (["-bvp4_n", "3"], "3"),
            (["-bvp4_m", "4294967298"], "limit"),
            (["-bvp4_tol", "nan"], "finite"),
            (["-bvp4_partition", "random"], "random"),
            (["-bvp4_type", "random"], "random"),
            (["-bvp4_define", "a", "=", "1"], "quotes"),
            (["-bvp4_error_if_not_converged", "maybe"], "-bvp4_error_if_not_converged takes true or false"),
            (["-bvp4_monitor", "log.txt"], "-bvp4_monitor takes no value, or an ASCII viewer"),
        ]:
            with self.subTest(words):
                self.refuse([*problem(), *words, *OUTPUTS], pattern)

    def test_a_log_that_cannot_be_written(self):
        self.refuse([*problem(), "-bvp4_view", ":view.txt", "-bvp4_monitor", ":absent/log"], "-bvp4_monitor .*absent/log: No such file")

    def test_a_geometric_option_without_its_partition(self):
        self.assertIn("-bvp4_partition geometric", self.summary(*problem(), "-bvp4_m", "4", "-bvp4_geometric_ratio", "3")["warning"])

    def test_singular(self):
        rigid = problem(conditions="pinned(0); free(1)")
        for more in ([], ["-bvp4_m", "3"], ["-bvp4_error_if_not_converged"]):
            self.assertEqual(self.refuse([*rigid, *more, *OUTPUTS], "singular", status=2).stdout, "")

    def test_out_of_panels(self):
        self.refuse([*problem("u'''' = sin(2000*x)"), "-bvp4_max_panels", "8", *OUTPUTS], "-bvp4_max_panels", status=2)

    def test_warnings(self):
        wavy = problem("u'''' = sin(40*x)")
        self.assertNotIn("warning", self.summary(*wavy))
        self.assertNotIn("warning", self.summary(*wavy, "-bvp4_tol", "1e-4", "-bvp4_n", "6"))
        self.assertIn("partition is fixed", self.summary(*wavy, "-bvp4_m", "2", "-bvp4_n", "6")["warning"])
        self.assertIn("tolerance", self.summary(*wavy, "-bvp4_m", "64", "-bvp4_tol", "1e-40")["warning"])
        resonant = problem(f"u'''' - pi^4*(1 - {1e-24 if QUAD else 1e-11})*u = 1")
        self.assertIn("Rounding", self.summary(*resonant)["warning"])

    @unittest.skipIf(SLEPC, "this build solves eigenproblems")
    def test_eigenproblem_without_slepc(self):
        self.refuse(problem("u'''' = lambda*u"), "SLEPc")


if __name__ == "__main__":
    unittest.main()
