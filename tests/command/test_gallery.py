"""Each options file in examples/, against an answer found without bvp4."""

import cmath
import json
import math
import unittest
from decimal import Decimal, getcontext
from fractions import Fraction
from pathlib import Path

from harness import EXAMPLES, QUAD, SLEPC, CommandTest, real

getcontext().prec = 50

# Most references are evaluated in doubles, so all builds are held to the accuracy promised for double precision.
TOLERANCE = 1e-12


def solve(rows):
    """Gauss-Jordan on equations r[:-1] . c + r[-1] = 0, in the numbers' own arithmetic."""
    for k in range(len(rows)):
        rows[k:] = sorted(rows[k:], key=lambda row: -abs(row[k]))
        pivot = [value / rows[k][k] for value in rows[k]]
        rows = [pivot if i == k else [value - row[k] * p for value, p in zip(row, pivot)] for i, row in enumerate(rows)]
    return [*(-row[-1] for row in rows), 1]


def dot(a, b):
    return sum(p * q for p, q in zip(a, b))


def integral(f, b):
    """From 0 to b by the tanh-sinh rule, which is exact to rounding for these analytic functions."""
    steps = [k / 32 for k in range(-112, 113)]
    nodes = [(math.tanh(math.pi / 2 * math.sinh(t)), math.cosh(t) / math.cosh(math.pi / 2 * math.sinh(t)) ** 2) for t in steps]
    return b * math.pi / 128 * math.fsum(w * f(b * (1 + t) / 2) for t, w in nodes)


class Gallery(CommandTest):
    def compare(self, name, exact, *words, column="u"):
        rows = self.table(str(EXAMPLES / f"{name}.opts"), "-bvp4_sample", "41", *words)
        wanted = [float(exact(float(row["x"]))) for row in rows]
        self.assertGreater(len(rows), 3)
        for row, value in zip(rows, wanted):
            self.assertLessEqual(abs(float(real(row, column)) - value), TOLERANCE * max(map(abs, wanted)), row)

    def test_every_file_has_a_test(self):
        self.assertEqual([path.name for path in EXAMPLES.glob("*.opts") if not hasattr(self, "test_" + path.stem)], [])

    def test_beam(self):
        """The moment is the load integrated twice, plus a line; u is moment / EI integrated twice."""
        moments = [lambda s: 1, lambda s: s, lambda s: s * s / 2 - math.sin(2 * math.pi * s) / (2 * math.pi) ** 2]

        def terms(x, power):
            return [integral(lambda s, m=m: (x - s) ** power * m(s) / (1 + (s - 0.5) ** 2), x) for m in moments]

        weights = solve([terms(1, 0), terms(1, 1)])
        self.compare("beam", lambda x: dot(weights, terms(x, 1)))

    def compare_with_case(self, name, case):
        """The cases hold solutions that were found in higher precision. Returns the case and the summary."""
        cases = json.loads((Path(__file__).parents[1] / "cases" / "nonlinear.json").read_text())
        case = next(one for one in cases if one["name"] == case)
        rows = self.table(
            str(EXAMPLES / f"{name}.opts"), "-bvp4_sample_points", ",".join(case.get("x", ["0"])), "-bvp4_view_summary", "s.json"
        )
        for row, value in zip(rows, case.get("u", [])):
            self.assertLessEqual(abs(float(real(row, "u")) - float(value)), TOLERANCE * max(abs(float(u)) for u in case["u"]))
        return case, json.loads((self.folder / "s.json").read_text())

    def test_sand_pile(self):
        self.compare_with_case("sand_pile", "pile-in-sand")

    def test_channel(self):
        self.assertIn("A", self.compare_with_case("channel", "channel-pressure")[1]["values"])

    def test_microbeam(self):
        case, summary = self.compare_with_case("microbeam", "mems-fold")
        self.assertEqual(len(summary["folds"]), 1)
        self.assertLessEqual(abs(summary["folds"][0]["value"] / float(case["folds"][0]) - 1), TOLERANCE)

    def test_multispan(self):
        """Macaulay's brackets, in fractions. The unknowns are the clamp's couple, three reactions and the hinge's kink."""

        def terms(x, j=0):
            def bracket(c, power):
                return (Fraction(x) - Fraction(c)) ** (power - j) / math.factorial(power - j) if x >= c and power >= j else Fraction(0)

            loads = -4000 * bracket(0, 4) - 12000 * (bracket(6, 4) - bracket(14, 4)) - 60000 * bracket(3, 3)
            return [bracket(0, 2), bracket(0, 3), bracket(6, 3), bracket(14, 3), bracket(15.5, 1), loads]

        weights = solve([terms(6), terms(14), terms(15.5, 2), terms(20), terms(20, 2)])
        self.compare("multispan", lambda x: dot(weights, terms(x)) / (210 * 231000), "-bvp4_view_reactions", ":reactions.csv:ascii_csv")
        forces = [*weights[1:4], 4000 * 20 + 12000 * 8 + 60000 - sum(weights[1:4])]
        rows = self.read("reactions.csv")
        self.assertEqual([row["x"] for row in rows], ["0", "6", "14", "20"])
        for row, force, couple in zip(rows, forces, [weights[0], 0, 0, 0]):
            self.assertLessEqual(abs(float(real(row, "force")) - force), TOLERANCE * max(forces))
            self.assertLessEqual(abs(float(real(row, "couple")) - couple), TOLERANCE * abs(weights[0]))

    def test_settling_support(self):
        """Macaulay's brackets for EI u. The unknowns are the slope at the wall, which gives its couple, and two reactions."""
        stiffness, wall = Fraction(30 * 10**9 * 27, 12000), 2 * 10**7

        def terms(x, j=0):
            def bracket(c, power):
                return (Fraction(x) - c) ** (power - j) / math.factorial(power - j) if x >= c and power >= j else Fraction(0)

            return [stiffness * bracket(0, 1) + wall * bracket(0, 2), bracket(0, 3), bracket(6, 3), -7500 * bracket(0, 4)]

        weights = solve([[*terms(6)[:3], terms(6)[3] + stiffness / 100], terms(12), terms(12, 2)])
        self.compare("settling_support", lambda x: dot(weights, terms(x)) / stiffness)

    def test_bridge(self):
        """The equation of three moments, with both axles in the middle span."""
        left = sum(load * (70 - at) * (40**2 - (70 - at) ** 2) / 40 for load, at in ((8e4, 52), (1.2e5, 47.7)))
        right = sum(load * (at - 30) * (40**2 - (at - 30) ** 2) / 40 for load, at in ((8e4, 52), (1.2e5, 47.7)))
        rows = self.table(str(EXAMPLES / "bridge.opts"), "-bvp4_sample_points", "30,70")
        for row, exact in zip(rows, solve([[140, 40, left], [40, 140, right]])):
            self.assertAlmostEqual(float(real(row, "moment")) / exact, 1, delta=TOLERANCE)

    def test_tower(self):
        """The sway is the integral of M (H - z) / EI, with M from statics, by Simpson's rule."""
        _, *rows = (EXAMPLES / "tower.csv").read_text().splitlines()
        _, _, stiffness, _, wind = zip(*(map(float, row.split(",")) for row in rows))

        def at(column, z):
            k = min(int(z / 22), 3)
            return column[k] + (column[k + 1] - column[k]) * (z / 22 - k)

        def simpson(f, start, steps):
            pieces = [(max(start, 22 * k), 22 * k + 22) for k in range(4) if start < 22 * k + 22]
            points = [(a + (b - a) * k / steps, (b - a) / steps) for a, b in pieces for k in range(steps)]
            return math.fsum(h / 6 * (f(z) + 4 * f(z + h / 2) + f(z + h)) for z, h in points)

        def moment(z):
            return 7e5 * (88 - z) + simpson(lambda s: at(wind, s) * (s - z), z, 1)

        sway = simpson(lambda z: moment(z) * (88 - z) / at(stiffness, z), 0, 500)
        self.assertAlmostEqual(float(self.summary(str(EXAMPLES / "tower.opts"))["sway"]) / sway, 1, delta=1e-11)  # 12 digits are printed

    def test_pile(self):
        """Power series across each layer, in which k is linear, with 50 digits."""
        stiffness = Decimal(30e9 * math.pi * 0.8**4 / 64)
        layers = [(0, 2, 0, 8), (2, 7, 3, 6), (7, 18, 60, 140)]

        def carry(state, x):
            for top, bottom, upper, lower in layers:
                depth = min(Decimal(x), bottom) - top
                if depth <= 0:
                    break
                k, dk = upper * 10**6 / stiffness, (lower - upper) * 10**6 / stiffness / (bottom - top)
                d = [Decimal(value) for value in state]
                for n in range(100):
                    d.append(-k * d[n] - n * dk * d[n - 1])
                state = [sum(d[n + j] * Decimal(depth) ** n / math.factorial(n) for n in range(100)) for j in range(4)]
            return state

        starts = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 150000 / stiffness]]
        weights = solve([[carry(start, 18)[j] for start in starts] for j in (2, 3)])
        self.compare("pile", lambda x: dot(weights, [carry(start, x)[0] for start in starts]))

    def test_rail(self):
        """An endless rail, and the two even waves that free its ends."""
        z = complex(1, 1) * (40e6 / (4 * 6.4e6)) ** 0.25

        def terms(x, j=0):
            wheels = sum((1 + 1j) * (-z) ** j * cmath.exp(-z * abs(x - c)) for c in (-1.25, 1.25))
            wave = z**j * (cmath.exp(z * (x - 12)) + (-1) ** j * cmath.exp(-z * (x + 12)))
            return [wave.real, wave.imag, -110e3 * z.real / (2 * 40e6) * wheels.real]

        weights = solve([terms(12, 2), terms(12, 3)])
        self.compare("rail", lambda x: dot(weights, terms(x)))

    def test_infinite_rail(self):
        z = complex(1, 1) * (40e6 / (4 * 6.4e6)) ** 0.25
        self.compare(
            "infinite_rail", lambda x: -110e3 * z.real / 80e6 * sum((1 + 1j) * cmath.exp(-z * abs(x - c)) for c in (-1.25, 1.25)).real
        )

    def test_slab(self):
        """Bessel's functions I and K, from their integrals by the trapezoidal rule."""
        z, c = cmath.sqrt(1j) * (50e6 * 12 * (1 - 0.15**2) / (30e9 * 0.2**3)) ** 0.25, 0.15

        def i(n, r):
            return sum(cmath.exp(z * r * math.cos(k * math.pi / 16)) * math.cos(n * k * math.pi / 16) for k in range(32)) / 32

        def k(n, r):
            return sum(cmath.exp(-z * r * math.cosh(t / 16)) * math.cosh(n * t / 16) for t in range(-160, 161)) / 32

        def shape(r):
            return 1 - (z * c * k(1, c) * i(0, r)).real if r < c else (z * c * i(1, c) * k(0, r)).real

        self.compare("slab", lambda r: -50e3 / (math.pi * c * c * 50e6) * shape(r))

    @unittest.skipUnless(SLEPC, "needs SLEPc")
    def test_laplace(self):
        case = json.loads((Path(__file__).parents[1] / "cases" / "truncated_laplace.json").read_text())[0]
        done = self.run_command(str(EXAMPLES / "laplace.opts"), "-bvp4_view_eigenvalues", ":chi.csv:ascii_csv", "-info", ":bvp4")
        self.assertNotIn("recedes", done.stdout)  # the first cut is far enough
        for row, chi in zip(self.read("chi.csv"), case["chi"], strict=True):
            self.assertLessEqual(abs(float(row["re"]) / float(chi) - 1), TOLERANCE)

    def test_wrong_conditions_at_a_singular_end(self):
        for name in ["slab", "laplace"] if SLEPC and not QUAD else ["slab"]:  # that refusal takes minutes in quad
            self.refuse([str(EXAMPLES / f"{name}.opts"), "-bvp4_conditions", "clamped(0); decays(inf)"], r"write regular\(\)", 2)

    def test_plate(self):
        rigidity = 210e9 * 0.01**3 / (12 * (1 - 0.3**2))
        self.compare("plate", lambda r: -2e4 * (0.25 - r * r) * (5.3 / 1.3 * 0.25 - r * r) / (64 * rigidity))

    def test_layer(self):
        d, points = 1e-5, ["-bvp4_sample_points", "0,1e-6,1e-5,1e-4,0.25,0.5"]
        self.compare("layer", lambda x: (x * x - x - d * math.expm1(-x / d)) / 2, *points)
        self.compare("layer", lambda x: 1 - math.exp(-x / d) / (2 * d), *points, column="d2u")

    @unittest.skipUnless(SLEPC, "needs SLEPc")
    def test_buckling(self):
        self.run_command(str(EXAMPLES / "buckling.opts"), "-bvp4_view_eigenvalues", ":loads.csv:ascii_csv")
        rows = self.read("loads.csv")
        self.assertEqual(len(rows), 4)
        for k, row in enumerate(rows):
            self.assertLessEqual(abs(float(row["re"]) / (210e9 * 3.2e-6 * ((k + 0.5) * math.pi / 8) ** 2) - 1), TOLERANCE)

    @unittest.skipUnless(SLEPC, "needs SLEPc")
    def test_pipe_flow(self):
        """Two power series leave the clamp. The secant step on their determinant at the tip is the error of an eigenvalue."""

        def determinant(s):
            tips = []
            for d in ([0, 0, 1, 0], [0, 0, 0, 1]):
                for n in range(80):
                    d.append(-36 * d[n + 2] - 12 * math.sqrt(0.2) * s * d[n + 1] - s * s * d[n])
                tips.append([sum(d[n + j] / math.factorial(n) for n in range(80)) for j in (2, 3)])
            return tips[0][0] * tips[1][1] - tips[0][1] * tips[1][0]

        self.run_command(str(EXAMPLES / "pipe_flow.opts"), "-bvp4_view_eigenvalues", ":values.csv:ascii_csv")
        values = [complex(float(row["re"]), float(row["im"])) for row in self.read("values.csv")]
        self.assertEqual([s.real > 0 for s in values], [True, True, False, False])
        for s in values:
            self.assertLessEqual(abs(1e-6 * determinant(s) / (determinant(s + 1e-6) - determinant(s))), TOLERANCE * abs(s))

    @unittest.skipUnless(SLEPC, "needs SLEPc")
    def test_vibration(self):
        """Each span vibrates in turn as if pinned (sin k = 0) and as if clamped (tan k = tanh k) at the support."""
        self.run_command(str(EXAMPLES / "vibration.opts"), "-bvp4_view_eigenvalues", ":values.csv:ascii_csv")
        rows = self.read("values.csv")
        self.assertEqual(len(rows), 6)
        for n, row in enumerate(rows):
            k = 5 * (float(row["re"]) * 18 / (210e9 * 8e-6)) ** 0.25
            self.assertLessEqual(abs((n // 2 + 1) * math.pi + n % 2 * math.atan(math.tanh(k)) - k), TOLERANCE * k)


if __name__ == "__main__":
    unittest.main()
