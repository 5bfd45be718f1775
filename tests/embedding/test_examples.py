"""The embedding examples against closed forms. They print doubles, so 1e-14 is the tolerance in any precision."""

import os
import unittest
from math import cos, cosh, sin, sinh

from programs import RANKS, numbers, run


def example(name, *options, ranks=1):
    return run(os.path.join(os.environ["BVP4_BIN"], name), *options, ranks=ranks)


def midspan(k, length):
    """u at the middle for u'''' + k u = k, between pinned and between clamped ends."""
    h = (k / 4) ** 0.25 * length / 2
    pinned = 1 - 2 * cosh(h) * cos(h) / (cosh(2 * h) + cos(2 * h))
    clamped = 1 - 2 * (sinh(h) * cos(h) + cosh(h) * sin(h)) / (sinh(2 * h) + sin(2 * h))
    return pinned, clamped


class Examples(unittest.TestCase):
    def test_embed_beam(self):
        for ranks in RANKS:
            text = example("embed_beam", ranks=ranks)
            self.assertLessEqual(abs(numbers("u(1.5):", text)[0] - midspan(4, 3)[1]), 1e-14)
            self.assertLessEqual(numbers("error estimate:", text)[0], 1e-13)

    def test_swift_hohenberg_factors_once_and_is_of_second_order(self):
        errors = []
        for ranks, steps in (1, 16), (RANKS[-1], 32):
            text = example("swift_hohenberg", "-ts_dt", 1 / steps, "-log_view", ranks=ranks)
            self.assertEqual(numbers("steps:", text), [steps])
            self.assertEqual(numbers("\nBVP4Factor", text), [1])
            errors += numbers("\nerror:", text)
            # The midpoint rule replaces u by the mean of two steps, which is off by dt^2 u_tt / 8.
            self.assertLessEqual(errors[-1], 1 / steps**2 / 8)
        self.assertLessEqual(abs(errors[0] / errors[1] - 4), 0.1)

    def test_nonlinear_beam_converges_quadratically(self):
        for ranks in RANKS:
            text = example("nonlinear_beam", "-snes_monitor", ranks=ranks)
            self.assertLessEqual(abs(numbers("u(0.5):", text)[0] - 1), 1e-13)
            norms = numbers("SNES Function norm", text)
            relative = [norm / norms[0] for norm in norms]
            steps = [(old, new) for old, new in zip(relative, relative[1:]) if old < 0.1]
            self.assertGreaterEqual(len(steps), 3)
            for old, new in steps:
                self.assertLessEqual(new, max(old**2, 1e-14))

    def test_nonlinear_beam_has_the_exact_inverse_as_its_preconditioner(self):
        text = example("nonlinear_beam", "-ksp_type", "gmres", "-ksp_rtol", 1e-4, "-ksp_converged_reason")
        self.assertEqual(set(numbers("CONVERGED_RTOL iterations", text)), {1})

    def test_parameter_sweep(self):
        for ranks in RANKS:
            rows = [line.split() for line in example("parameter_sweep", ranks=ranks).splitlines()[1:]]
            self.assertEqual([int(row[0]) for row in rows], [4**i for i in range(1, 9)])
            for k, *values in rows:
                for value, exact in zip(values, midspan(int(k), 1)):
                    self.assertLessEqual(abs(float(value) - exact), 1e-14)

    def test_parameter_sweep_keeps_the_options_of_its_solvers_apart(self):
        text = example("parameter_sweep", "-pinned_bvp4_m", 1, "-pinned_bvp4_n", 4, "-bvp4_view")
        k, pinned, clamped = map(float, text.splitlines()[8].split())
        self.assertGreater(abs(pinned - midspan(k, 1)[0]), 1e-3)
        self.assertLessEqual(abs(clamped - midspan(k, 1)[1]), 1e-14)


if __name__ == "__main__":
    unittest.main()
