"""Problems as engineers and analysts type them, against closed forms."""

import math
import unittest

from harness import CommandTest, problem, real

# The closed forms are evaluated in doubles, so all builds are held to the accuracy promised for double precision.
TOLERANCE = 1e-12


def propped(x, load):
    """A beam on [0, 1], clamped at 0 and pinned at 1. load(x, j) is the j-th derivative of a solution with u = u' = 0 at 0."""
    cubic = (2 * load(1, 0) - load(1, 2)) / 4
    return load(x, 0) - (load(1, 0) + cubic) * x**2 + cubic * x**3


class Problems(CommandTest):
    def compare(self, words, exact, points="0,0.125,0.3,0.5,0.75,1"):
        """The error must be small, and at most ten times the estimate."""
        summary = self.summary(*words, "-bvp4_sample_points", points, "-bvp4_view_solution", "u.csv")
        pairs = [(float(real(row, "u")), exact(float(row["x"]))) for row in self.read("u.csv")]
        self.assertEqual(len(pairs), points.count(",") + 1)
        allowed = min(TOLERANCE, 10 * float(summary["error estimate"]) + 1e-14) * max(abs(wanted) for _, wanted in pairs)
        for got, wanted in pairs:
            self.assertLessEqual(abs(got - wanted), allowed)

    def test_a_spike_that_no_grid_would_see(self):
        """Away from it, a Gaussian of width 1e-9 acts as a point load, to 1e-18. At 0 its nodes are not rounded coarsely."""
        words = problem("u'''' = 1 + exp(-(x/1e-9)^2)/(1e-9*sqrt(pi))", "clamped(-0.25); free(1)", "-0.25,1")

        def exact(x):
            s = x + 0.25
            return s * s * (s * s - 5 * s + 9.375) / 24 + (s * s * (0.75 - s) + max(x, 0) ** 3) / 6

        self.compare(words, exact, "-0.125,0.3,1")

    def test_a_load_that_is_infinite_at_an_end(self):
        def load(x, j):
            return 4 / 3 * (1 - x) ** 1.5 if j else 16 / 105 * ((1 - x) ** 3.5 - 1 + 3.5 * x)

        self.compare(problem("u'''' = 1/sqrt(1 - x)", "clamped(0); pinned(1)"), lambda x: propped(x, load))

    def test_a_ring_load_on_a_disc(self):
        def exact(r):
            return (2 * (r * r + 0.25) * math.log(max(r, 0.5)) + (1.25 * (1 - r * r) if r > 0.5 else 0.75 * (1 + r * r))) / 8

        self.compare(problem("(x*((x*u')'/x)')' = delta(x - 0.5)", "u'(0) = u'''(0) = 0; clamped(1)"), exact)

    def test_the_wall_of_a_tall_tank(self):
        def exact(x):
            return (1e5 - x - math.exp(-x) * (1e5 * math.cos(x) + (1e5 - 1) * math.sin(x))) / 4

        self.compare(problem("u'''' + 4*u = 1e5 - x", "clamped(0); free(1e5)", "0,1e5"), exact, "0.3,1,2.5,7,5e4,1e5")

    def test_a_plate_of_the_earth_in_metres(self):
        k = (2.3e4 / 4e23) ** 0.25

        def exact(x):
            return -1e12 * k / 2.3e4 * math.exp(-k * x) * (math.cos(k * x) + math.sin(k * x))

        self.compare(problem("1e23*u'''' + 2.3e4*u = -1e12*delta(x)", "guided(0); free(4e6)", "0,4e6"), exact, "0,5e4,2e5,1e6")

    def test_a_nanowire_in_metres(self):
        words = problem("1e-28*u'''' = 1e-12*delta(x - 5e-9)", "clamped(0); clamped(1e-8)", "0,1e-8")
        self.compare(words, lambda x: 1e16 * x * x * (3e-8 - 4 * x) / 48, "1e-9,3e-9,5e-9")

    def test_a_nearly_rigid_half(self):
        words = problem("((1 + 1e14*step(x - 0.5))*u'')'' = delta(x - 1)", "clamped(0); free(1)")
        self.compare(words, lambda x: x * x * (3 - x) / 6 if x < 0.5 else 5 / 48 + 3 / 8 * (x - 0.5) + 1e-14 * (x - 0.5) ** 2 * (2 - x) / 6)

    def test_mechanisms_and_a_buckling_load(self):
        for equation, conditions in [
            ("u'''' = 0", "pinned(0); hinge(0.5); pinned(1)"),
            ("u'''' = 1", "free(0); support(0.5); free(1)"),
            ("u'''' + pi^2*u'' = sin(2*pi*x)", "pinned(0); pinned(1)"),
        ]:
            with self.subTest(conditions):
                self.refuse(problem(equation, conditions), "singular", status=2)


if __name__ == "__main__":
    unittest.main()
