"""A program that is not linked with bvp4 gains its preconditioners through -dll_append."""

import math
import os
import unittest

from programs import RANKS, numbers, refuse, run

PROGRAM = os.environ["BVP4_PROGRAM"]
LOAD = ("-dll_append", os.environ["BVP4_LIBRARY"])
BEAM = ("-pc_type", "bvp4", "-pc_bvp4_interval", "0,1", "-pc_bvp4_equation", "u''''=0", "-pc_bvp4_conditions", "clamped(0); clamped(1)")


class Plugin(unittest.TestCase):
    def test_without_the_library_the_types_are_unknown(self):
        self.assertIn("PC type bvp4band", refuse(PROGRAM, "-pc_type", "bvp4band"))

    def test_help_lists_the_types_and_their_options(self):
        text = run(PROGRAM, *LOAD, *BEAM, "-pc_bvp4_m", 2, "-pc_bvp4_n", 4, "-size", 8, "-help")
        types = text.split("-pc_type <")[1].split("(PCSetType)")[0].split()
        self.assertLessEqual({"bvp4", "bvp4band"}, set(types))
        self.assertRegex(text, "-pc_bvp4_derivative:? <")
        self.assertRegex(text, "-pc_bvp4_equation:? <")

    def test_band_solves_an_assembled_matrix(self):
        # The solver is backward stable, and the two neutral modes make the condition number grow like the number of blocks.
        for ranks in RANKS:
            for blocks in 3, 1000:
                text = run(PROGRAM, *LOAD, "-pc_type", "bvp4band", "-blocks", blocks, "-ksp_view", ranks=ranks)
                self.assertIn("type: bvp4band", text)
                for error in numbers("error in epsilons:", text):
                    self.assertLessEqual(error, 10 * blocks)

    def test_band_refuses_another_pattern(self):
        for ranks in RANKS:
            self.assertIn("pattern", refuse(PROGRAM, *LOAD, "-pc_type", "bvp4band", "-stray", ranks=ranks))

    def test_solution_operator_on_vectors_that_split_a_panel(self):
        inner, outer = (math.sqrt(3 / 7 + sign * 2 / 7 * math.sqrt(6 / 5)) for sign in (-1, 1))
        nodes = [(2 * i + 1 + t) / 10 for i in range(5) for t in (-outer, -inner, inner, outer)]
        exact = {0: lambda x: (x * (1 - x)) ** 2 / 24, 3: lambda x: x - 0.5}
        for ranks, j in zip(RANKS, exact):
            options = ("-pc_bvp4_m", 5, "-pc_bvp4_n", 4, "-pc_bvp4_derivative", j, "-size", 20, "-ksp_view")
            text = run(PROGRAM, *LOAD, *BEAM, *options, ranks=ranks)
            self.assertIn("BVP4 Object: (pc_)", text)
            values = numbers("\nx:", text)
            self.assertEqual(len(values), 20)
            for x, value in zip(nodes, values):
                self.assertLessEqual(abs(value - exact[j](x)), 1e-14 * abs(exact[j](0.25)))

    def test_solution_operator_says_what_it_lacks(self):
        self.assertIn("-bvp4_m", refuse(PROGRAM, *LOAD, *BEAM, "-size", 20))
        self.assertIn("one unknown for each node", refuse(PROGRAM, *LOAD, *BEAM, "-pc_bvp4_m", 5, "-size", 20))


if __name__ == "__main__":
    unittest.main()
