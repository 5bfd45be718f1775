"""Conditions inside the interval, joints and powers of lambda through the command, against closed forms."""

import cmath
import math
import unittest
from fractions import Fraction

from harness import QUAD, SLEPC, CommandTest, problem, real

# The references are rounded to doubles, so all builds are held to the accuracy promised for double precision.
TOLERANCE = 1e-12
U, SLOPE, M, V = range(4)


class Affine(tuple):
    """Weights on the unknowns, and last a constant."""

    def __add__(self, other):
        other = other if isinstance(other, Affine) else [0] * (len(self) - 1) + [other]
        return Affine(p + q for p, q in zip(self, other))

    def __rmul__(self, factor):
        return Affine(factor * p for p in self)

    def __sub__(self, other):
        return self + -1 * other


class Beam:
    """(c (u'' - kappa))'' = 1 on 0,3 in fractions, with a stiffness for each unit span. The unknowns are the spans' first states."""

    def __init__(self, stiffness, kappa):
        self.stiffness, self.kappa = stiffness, kappa

    def state(self, span, t, j):
        """A component at t in the span; j = -1 gives the integral of u up to there."""

        def power(n):
            return Fraction(t) ** (n - j) / math.factorial(n - j) if n >= j else 0

        c = Fraction(self.stiffness[span] if j < M else 1)
        weights = [0] * 4 * span + [power(0), power(1), power(2) / c, power(3) / c] + [0] * 4 * (2 - span)
        return Affine([*weights, power(4) / c + (self.kappa * power(2) if j < M else 0)])

    def at(self, x, j):
        return self.state(min(int(x), 2), x - min(int(x), 2), j)

    def before(self, x, j):
        return self.state(x - 1, 1, j)

    def jump(self, x, j):
        return self.at(x, j) - self.before(x, j)

    def smooth(self, x, *components):
        return [self.jump(x, j) for j in components or range(4)]

    def solve(self, rows):
        for k in range(len(rows)):
            rows[k:] = sorted(rows[k:], key=lambda row: row[k] == 0)
            pivot = (1 / Fraction(rows[k][k])) * rows[k]
            rows = [pivot if i == k else row - row[k] * pivot for i, row in enumerate(rows)]
        return lambda form: float(form[-1] - sum(w * row[-1] for w, row in zip(form, rows)))


class Conditions(CommandTest):
    def compare(self, words, exact, points):
        rows = self.table(*words, "-bvp4_sample_points", ",".join(map(str, points)))
        self.assertEqual(len(rows), len(points))
        for row, x in zip(rows, points):
            self.assertLessEqual(abs(float(real(row, "u")) - exact(x)), TOLERANCE * max(abs(exact(x)) for x in points), (words, x))

    def beam(self, conditions, rows, held):
        """One beam that is solved in derivatives, and one in forces. `held` are the places that have a reaction."""
        for equation, beam in ("2*u'''' = 1", Beam([2, 2, 2], 0)), ("((2 + 3*step(x - 1))*(u'' - 1))'' = 1", Beam([2, 5, 5], 1)):
            value = beam.solve(rows(beam))
            words = [*problem(equation, conditions, "0,3"), "-bvp4_view_reactions", ":reactions.csv:ascii_csv"]
            self.compare(words, lambda x, beam=beam, value=value: value(beam.at(x, U)), [k / 4 for k in range(13)])
            found = self.read("reactions.csv")
            self.assertEqual([float(row["x"]) for row in found], held)
            jumps = {j: [value(beam.jump(x, j) if 0 < x < 3 else (-1 if x else 1) * beam.at(x, j)) for x in held] for j in (M, V)}
            size = max(map(abs, jumps[M] + jumps[V]))
            for name, j in ("force", V), ("couple", M):
                for row, jump in zip(found, jumps[j]):
                    self.assertLessEqual(abs(float(real(row, name)) - jump), TOLERANCE * size, (equation, row))

    def joint(self, conditions, rows, reacts=True):
        """At x = 1, in a beam that is clamped on the left and pinned on the right."""
        self.beam(
            f"clamped(0); {conditions}; pinned(3)",
            lambda b: [b.at(0, U), b.at(0, SLOPE), b.at(3, U), b.at(3, M), *b.smooth(2), *rows(b)],
            [0, 1, 3] if reacts else [0, 3],
        )

    def test_supports(self):
        self.joint("4*u(1) = -1", lambda b: [b.at(1, U) + Fraction(1, 4), *b.smooth(1, U, SLOPE, M)])
        self.joint("pinned(1)", lambda b: [b.at(1, U), *b.smooth(1, U, SLOPE, M)])
        self.joint("u(1) = 1; hinge(1)", lambda b: [b.at(1, U) - 1, b.at(1, M), *b.smooth(1, U, M)])

    def test_held_slopes(self):
        self.joint("u'(1) = 2", lambda b: [b.at(1, SLOPE) - 2, *b.smooth(1, U, SLOPE, V)])
        self.joint("clamped(1)", lambda b: [b.at(1, U), b.at(1, SLOPE), *b.smooth(1, U, SLOPE)])
        self.joint("u(1) = u'(1) = 3", lambda b: [b.at(1, U) - 3, b.at(1, SLOPE) - 3, *b.smooth(1, U, SLOPE)])

    def test_springs(self):
        self.joint("rotational_spring(1, 7)", lambda b: [b.jump(1, M) - 7 * b.at(1, SLOPE), *b.smooth(1, U, SLOPE, V)])
        for k in 0, 7, 10**14:
            self.joint(f"hinge(1, {k})", lambda b, k=k: [b.at(1, M) - k * b.jump(1, SLOPE), *b.smooth(1, U, M, V)], reacts=False)
        self.beam(
            "pinned(0); rotational_spring(0, 3); free(3); rotational_spring(3, 4)",
            lambda b: [
                b.at(0, U),
                b.at(0, M) - 3 * b.at(0, SLOPE),
                b.at(3, V),
                b.at(3, M) + 4 * b.at(3, SLOPE),
                *b.smooth(1),
                *b.smooth(2),
            ],
            [0, 3],
        )

    def test_springs_resist_a_negative_stiffness(self):
        conditions, points = "clamped(0); hinge(1, 7); rotational_spring(2, 3); pinned(3)", [0.5, 1, 2.5]
        b = Beam([2, 2, 2], 0)
        hinge = [b.at(1, M) - 7 * b.jump(1, SLOPE), *b.smooth(1, U, M, V)]
        spring = [b.jump(2, M) - 3 * b.at(2, SLOPE), *b.smooth(2, U, SLOPE, V)]
        value = b.solve([b.at(0, U), b.at(0, SLOPE), b.at(3, U), b.at(3, M), *hinge, *spring])
        self.compare(problem("-2*u'''' = -1", conditions, "0,3"), lambda x: value(b.at(x, U)), points)

    def test_interface(self):
        self.joint(
            "u(1+) = u(1-); u'(1+) = 2*u'(1-) + u(1); moment(1+) - moment(1-) = 3; shear(1+) = 5*shear(1-)",
            lambda b: [
                b.jump(1, U),
                b.at(1, SLOPE) - 2 * b.before(1, SLOPE) - b.at(1, U),
                b.jump(1, M) - 3,
                b.at(1, V) - 5 * b.before(1, V),
            ],
            reacts=False,
        )

    def test_values_inside(self):
        def curvature(b, x):
            return Fraction(1, b.stiffness[int(x)]) * b.at(x, M) + b.kappa

        self.beam(
            "u(0) + u(1.5) = 1; u''(0.5) = 2; moment(2.5) = 3; shear(1.25) = u'(3)",
            lambda b: [
                b.at(0, U) + b.at(1.5, U) - 1,
                curvature(b, 0.5) - 2,
                b.at(2.5, M) - 3,
                b.at(1.25, V) - b.at(3, SLOPE),
                *b.smooth(1),
                *b.smooth(2),
            ],
            [0, 3],
        )

    def test_sides_of_a_support(self):
        self.beam(
            "clamped(0); support(1); u(3) = 0; shear(1+) - shear(1-) = 5",
            lambda b: [b.at(0, U), b.at(0, SLOPE), b.at(3, U), b.jump(1, V) - 5, b.at(1, U), *b.smooth(1, U, SLOPE, M), *b.smooth(2)],
            [0, 1, 3],
        )

    def test_integrals(self):
        """The integrals of u'', x u'' and u''' are values at their limits."""

        def rows(b):
            areas = [b.state(span, 1, -1) for span in range(3)]
            return [
                areas[0] + areas[1] + areas[2] - 9,
                areas[2] + b.at(3, SLOPE) - b.at(0, SLOPE),
                3 * b.at(3, SLOPE) - b.at(3, U) + b.at(0, U) - 1,
                Fraction(1, b.stiffness[2]) * (b.at(3, M) - b.at(2, M)) + 2,
                *b.smooth(1),
                *b.smooth(2),
            ]

        self.beam("integral(u - x^2) = 0; integral(step(x - 2)*u + u'') = 0; integral(x*u'') = 1; integral(u''', 3, 2) = 2", rows, [0, 3])

    def test_integral_with_a_varying_frame(self):
        """u = exp(x) in forces, with every part of the frame in the weights."""
        operator = "((2 + x)*(%s'' - x^2))'' + ((1 + x)*%s' + sin(x))'"
        equation = f"{operator % ('u', 'u')} = {operator % ('w', 'w')}"
        conditions = "u(0) = 1; u'''(0.5) = w(0.5); integral(x*u''') = 1; integral(u'', 0, 0.25) = w(0.25) - 1"
        self.compare([*problem(equation, conditions), "-bvp4_define", "w = exp(x)"], math.exp, [0, 0.3, 1])

    def test_held_slope_in_a_general_equation(self):
        """u''' + u'' is continuous across it, so u = a + b x + c x^2 + d exp(-x) has the same c on both sides."""

        def exact(x):
            return x * x + (math.exp(-x) + x - 1) * (3 if x > 0 else 1)

        conditions = "u(-1) = e - 1; u'(-1) = -1 - e; u(1) = 1 + 3/e; u'(1) = 5 - 3/e; u'(0) = 0"
        self.compare(problem("u'''' + u''' = 0", conditions, "-1,1"), exact, [-0.5, 0, 0.25, 0.75])

    def test_support_beside_an_infinite_end(self):
        def exact(x):
            return math.exp(-abs(x)) * (math.cos(x) + math.sin(abs(x)))

        for ends in "decays(-inf); decays(inf)", "u(-\u221e) = 0; u(infinity) = u'(inf) = 0":
            words = [*problem("u'''' + 4*u = 0", f"{ends}; u(0) = 1", "-inf,inf"), "-bvp4_view_reactions", ":reactions.csv:ascii_csv"]
            self.compare(words, exact, [-2, 0, 1])
            [reaction] = self.read("reactions.csv")
            self.assertLessEqual(abs(float(real(reaction, "force")) - 8), 8 * TOLERANCE)
        self.compare(problem("u'''' + 4*u = 0", "u'(0) = 0; u(pi) = -exp(-pi); decays(inf)", "0,inf"), exact, [0, 1, 5])

    def test_free_tip_without_stiffness(self):
        """M = x^3 in each."""
        for power, exact in (1, lambda x: (x**4 - 4 * x + 3) / 12), (2, lambda x: (x**3 - 3 * x + 2) / 6), (3, lambda x: (x - 1) ** 2 / 2):
            self.compare(problem(f"(x^{power}*u'')'' = 6*x", "free(0); clamped(1)"), exact, [0, 0.5, 0.9])

    def test_steep_stiffness_in_derivatives(self):
        """The estimate is at least epsilon |x| length (c'/c)^2, where c'/c reaches 1 / width."""

        def disc(width):
            return problem(f"(x*(2 + max(-1, min(1, (x - 0.4)/{width})))*u'')'' - (u'/x)' = -x", "u'(0) = 0; u'''(0) = 0; clamped(1)")

        self.refuse(disc(1e-20 if QUAD else 1e-12), r"too steep at x = 0\.4.*step\(\)")
        estimate = float(self.summary(*disc(1e-14 if QUAD else 1e-5))["error estimate"].split()[0])
        self.assertGreater(estimate, 7e-7)

    def eigenvalues(self, words, exact):
        self.run_command(*words, "-eps_nev", str(len(exact)), "-bvp4_view_eigenvalues", ":values.csv:ascii_csv")
        found = [complex(float(row["re"]), float(row["im"])) for row in self.read("values.csv")]
        for value in exact:
            self.assertLessEqual(min(abs(value - z) for z in found), TOLERANCE * abs(value), (words, found))

    @unittest.skipUnless(SLEPC, "needs SLEPc")
    def test_powers_of_lambda(self):
        """With rotary inertia, whose term is part of the shear, u = cos(pi x / 2) is guided at 0 and pinned at 1."""
        k = math.pi / 2
        root = cmath.sqrt(1 - 4 * (1 + k * k) * k**4)
        words = [*problem("u'''' - s*u'' + (s + lambda)*u = 0", "guided(0); pinned(1)"), "-bvp4_define", "s = lambda^2"]
        self.eigenvalues(words, [(-1 + sign * root) / (2 + 2 * k * k) for sign in (1, -1)])

    @unittest.skipUnless(SLEPC, "needs SLEPc")
    def test_powers_of_lambda_at_points(self):
        """A beam without mass holds one at its tip, with the stiffness 3, or 1 / (integral of (1 - x)^2 / c) if c varies."""
        for c, stiffness in ("1", 3), ("1/(1 + x)", 12 / 5):
            roots = [(-1 + sign * cmath.sqrt(1 - 8 * stiffness)) / 4 for sign in (1, -1)]
            self.eigenvalues(problem(f"({c}*u'')'' = 0", "clamped(0); free(1); spring(1, lambda + 2*lambda^2)"), roots)
            self.eigenvalues(problem(f"({c}*u'')'' = 0", "clamped(0); moment(1) = 0; shear(1) = (lambda + 2*lambda^2)*u(1)"), roots)
            self.eigenvalues(problem(f"({c}*u'')'' + lambda*(1 + 2*lambda)*delta(x - 1)*u = 0", "clamped(0); free(2)", "0,2"), roots)

    @unittest.skipUnless(SLEPC, "needs SLEPc")
    def test_lambda_across_a_hinge(self):
        """Between two clamps, a moment M at the middle kinks the beam by -2 M, so the spring there has k = -1/2."""
        hinge = "u(1+) = u(1-); u''(1+) = u''(1-); u'''(1+) = u'''(1-); u''(1) = lambda^2*(u'(1+) - u'(1-))"
        for joint in "hinge(1, lambda^2)", hinge:
            self.eigenvalues(problem("u'''' = 0", f"clamped(0); clamped(2); {joint}", "0,2"), [1j * 0.5**0.5, -1j * 0.5**0.5])


if __name__ == "__main__":
    unittest.main()
