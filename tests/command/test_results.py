"""Named results, the JSON summary, samples at the peaks, the scale of modes, and what plots show of them."""

import json
import math
import unittest
from xml.etree import ElementTree

from harness import COMPLEX, SLEPC, CommandTest, problem, real

POINT_LOAD = problem("u'''' = -delta(x - 0.25)")
HOSTILE = '</text><script>"\\ & \u00e9\nwarning: no'


class Results(CommandTest):
    def json(self, *words):
        return json.loads(self.run_command(*words, "-bvp4_view_summary").stdout)

    def plot(self, *words):
        self.run_command(*words, "-bvp4_plot", "plot.svg")
        root = ElementTree.parse(self.folder / "plot.svg").getroot()
        return root, {text.text: text for text in root.iterfind("{*}text")}

    def test_the_summary_as_text_and_as_json(self):
        words = [*POINT_LOAD, "-bvp4_output", "s = 16*moment; half = s(0.5); bad = integral(u/x^2)", "-bvp4_title", HOSTILE]
        lines = self.summary(*words, "-bvp4_units", "x = m", "-bvp4_view_summary", "a:b.json")
        self.assertEqual((lines["max s"], lines["half"]), ("3 at x = 0.25", "2"))
        self.assertRegex(lines["warning"], "^bad .*diverges")
        summary = json.loads((self.folder / "a:b.json").read_text(encoding="utf-8"))
        self.assertEqual([summary[key] for key in ("format", "title", "units", "interval")], [1, HOSTILE, {"x": "m"}, [0, 1]])
        self.assertEqual((summary["value_errors"]["bad"], len(summary["warnings"])), ("inf", 1))
        found = [summary["values"]["half"], summary["extremes"]["s"]["max"], *(reaction["force"] for reaction in summary["reactions"])]
        for value, exact in zip(found, [2, 3, 0.75, 0.25], strict=True):
            self.assertAlmostEqual(value, exact, delta=1e-14)

    def test_samples_at_the_peaks(self):
        rows = self.table(*POINT_LOAD, "-bvp4_output", "s = moment*step(x - 0.75)", "-bvp4_sample", "2", "-bvp4_sample_peaks")
        exact = [(0, 0.75, 0), (0.25, 0.75, 0), (0.25, -0.25, 0), (1 - math.sqrt(5) / 4, -0.25, 0), (0.75, -0.25, 0), (0.75, -0.25, 1 / 16)]
        for row, values in zip(rows, [*exact, (1, -0.25, 0)], strict=True):
            for text, value in zip((row["x"], real(row, "shear"), real(row, "s")), values):
                self.assertAlmostEqual(float(text), value, delta=1e-13)

    def test_bad_input_is_refused_before_the_solve(self):
        singular = problem("u'''' = 1", "free(0); free(1)")
        for words, message in [
            (["-bvp4_output", "a = nope*u"], "unknown name 'nope'"),
            (["-bvp4_output", "du = 2*u"], "column du already"),
            (["-bvp4_output", "f = sqrt(lambda)"], "holds lambda"),
            (["-bvp4_view_summary", "s.csv"], r"\.json"),
            (["-bvp4_view_envelope", "e.csv"], "without -bvp4_sweep"),
            (["-bvp4_units", "x: m"], "names and units"),
            (["-bvp4_normalize", "tip"], "l2, mass or peak"),
        ]:
            with self.subTest(words):
                self.refuse([*singular, *words], message)

    def test_marks_labels_and_units(self):
        beam = problem("u'''' = -1", "clamped(0); hinge(1); support(2); spring(3, 9); rotational_spring(4, 9); guided(5)", "0,5")
        root, texts = self.plot(*beam, "-bvp4_title", HOSTILE)
        marks = [path.get("class") for path in root.iterfind("{*}path[@class]")]
        self.assertEqual(marks, ["clamp", "hinge", "pin", "spring", "coil", "guide"])
        self.assertIn(HOSTILE.replace("\n", " "), texts)
        _, texts = self.plot(*POINT_LOAD, "-bvp4_units", "x = m; moment = N m; shear = N", "-bvp4_output", "s = 16*moment")
        self.assertLessEqual({"x [m]", "moment M [N m]", "0.1875 N m at 0.25", "R = 0.75 N", "R = 0.25 N", "s", "3 at 0.25"}, set(texts))

    def test_depth_runs_downward(self):
        root, _ = self.plot(*problem("u'''' = 1", "free(0); clamped(1)"), "-bvp4_plot_downward")
        (head_x, head_y), *_, (toe_x, toe_y) = (map(int, point.split(",")) for point in root.find("{*}polyline").get("points").split())
        self.assertTrue(head_y < toe_y and head_x > toe_x)

    @unittest.skipUnless(SLEPC, "needs SLEPc")
    def test_modes_by_mass(self):
        ends = "clamped(0); moment(1) = lambda*u'(1)/10; shear(1) = -2*lambda*u(1)"
        mass = "m = integral(3*u^2) + 5*u(0.5)^2 + 2*u(1)^2 + u'(1)^2/10"
        cases = [(f"({c}*u'')'' = lambda*(3 + 5*delta(x - 0.5))*u", ends, mass) for c in ("2", "(2 + x)")]
        cases += [(f"({c}*u'')'' + lambda*u'' = 0", "clamped(0); free(1)", "m = integral(u'^2)") for c in ("2", "(2 + x)")]
        for equation, conditions, output in cases:
            summary = self.json(*problem(equation, conditions), "-eps_nev", "2", "-bvp4_normalize", "mass", "-bvp4_output", output)
            for value in summary["values"]["m"]:
                self.assertAlmostEqual(value["re"] if isinstance(value, dict) else value, 1, delta=1e-12, msg=equation)

    @unittest.skipUnless(SLEPC, "needs SLEPc")
    def test_modes_by_their_peak(self):
        """They are sin(k pi x)."""
        words = [*problem("u'''' = lambda*u"), "-eps_nev", "3", "-bvp4_normalize", "peak", "-bvp4_output", "k = lambda^0.25/pi; M = moment"]
        row = self.table(*words, "-bvp4_sample_points", "0.1")[0]
        for k in 1, 2, 3:
            self.assertAlmostEqual(float(real(row, f"mode{k}")), math.sin(k * math.pi / 10), delta=1e-13)
            self.assertAlmostEqual(float(real(row, f"M{k}")) / (k * math.pi) ** 2, -math.sin(k * math.pi / 10), delta=1e-12)
        self.assertIn("lambda = 1558.55; k = 2", self.plot(*words)[1])

    @unittest.skipUnless(SLEPC, "needs SLEPc")
    def test_complex_eigenvalues(self):
        """They are -1 +- i sqrt(pi^4 - 1). A real build has no results for them, and says so."""
        words = [*problem("u'''' + 2*lambda*u + lambda^2*u = 0"), "-eps_nev", "2", "-bvp4_output", "decay = -real(lambda)"]
        self.assertLessEqual({"Re lambda", "Im lambda", "lambda = -1+9.81881i" + "; decay = 1" * COMPLEX}, set(self.plot(*words)[1]))
        summary = self.json(*words)
        if COMPLEX:
            self.assertAlmostEqual(summary["values"]["decay"][0], 1, delta=1e-13)
        else:
            self.assertEqual(summary["values"]["decay"], [None, None])
            self.assertIn("complex build", summary["warnings"][0])

    @unittest.skipUnless(COMPLEX, "needs complex scalars")
    def test_amplitude_and_phase(self):
        values = self.json(*problem("u'''' = 384*(3 + 4i)"), "-bvp4_output", "z = u(0.5); gain = abs(z); phase = arg(z)")["values"]
        for value, exact in zip([values["z"]["im"], values["gain"], values["phase"]], [20, 25, math.atan2(4, 3)]):
            self.assertAlmostEqual(value, exact, delta=1e-13)


if __name__ == "__main__":
    unittest.main()
