"""Problems as people type them, through the command, against closed forms."""

import unittest

from harness import CommandTest, problem, real

TOLERANCE = 1e-12


class Typed(CommandTest):
    def expect(self, words, exact, column="u"):
        for row in self.table(*words):
            self.assertAlmostEqual(float(real(row, column)), exact(float(row["x"])), delta=TOLERANCE)

    def test_products_need_no_star(self):
        """Each load is 120 x, so u is x^5."""
        ends = "u(0) == 0, u'(0) == 0, u(1) == 1, u'(1) == 5"
        for load in ("120x", "k x", "2k x/2", "60(x + x)", "(k - 1)x + x", "(1 + x)(60 + 60x) - 60 - 60x^2", "k sin(pi/2) x"):
            with self.subTest(load):
                self.expect([*problem(f"2u'''' == 2({load})", ends), "-bvp4_define", "k = 120"], lambda x: x**5)

    def test_a_product_with_two_meanings_is_refused(self):
        for load, cause in (("1/2x", "denominator"), ("e^2x", "exponent"), ("k(1)", "factor or a place"), ("2 3", "operator is missing")):
            with self.subTest(load):
                self.refuse([*problem(f"u'''' = {load}"), "-bvp4_define", "k = 120"], cause)

    def test_the_unknown_and_the_variable_have_any_name(self):
        words = problem("phi'''' = 120 r", "fixed(0); phi(1) = 1; phi'(1) = 5", "r = 0, 1")
        self.expect(words, lambda x: x**5)
        self.assertRegex(self.summary(*words)["equation"], r"^phi'''' = 120\*r$")

    def test_a_forgotten_definition_is_neither_of_them(self):
        self.refuse(problem("w'''' = q"), "unknown name 'q'")
        self.refuse(problem("w'''' = t"), "'t'")
        self.refuse(problem("w'''' = q''"), "w and q both carry primes")

    def test_a_definition_wins_over_a_synonym(self):
        words = [*problem("u'''' = pin*roller*arg", "simply_supported(0); pinned(1)"), "-bvp4_define", "pin = 2; roller = 3; arg = 4"]
        self.expect(words, lambda x: x**4 - 2 * x**3 + x)

    def test_a_beam_may_be_multiplied_out(self):
        """((1 + x) u'')'' + ((1 - x) u')' with u = 6 x^2 - 4 x^3 + x^4, which is free at 1."""
        load = "48(x - 1) + 24(1 + x) + 12(1 - x)^3 - (12x - 12x^2 + 4x^3)"
        words = problem(f"(1 + x) u'''' + 2u''' + (1 - x) u'' - u' = {load}", "fixed(0); free(1)")
        self.expect(words, lambda x: 6 * x**2 - 4 * x**3 + x**4)
        self.expect(words, lambda x: 12 * (1 + x) * (1 - x) ** 2, "moment")


if __name__ == "__main__":
    unittest.main()
