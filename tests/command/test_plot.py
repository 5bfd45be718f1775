"""The SVG plot, read back through its own axes."""

import unittest
from xml.etree import ElementTree

from harness import COMPLEX, EXAMPLES, CommandTest, problem

SVG = "{http://www.w3.org/2000/svg}"


class Plot(CommandTest):
    def plot(self, *words):
        self.run_command(*words, "-bvp4_plot", "plot.svg")
        return ElementTree.parse(self.folder / "plot.svg").getroot()

    def curves(self, root):
        """Each curve as points (x, value), by the labels of its diagram's ticks."""
        curves, ticks = [], {"middle": [], "end": []}

        def scale(marks, tenths):
            (p, low), (q, high) = marks[0], marks[-1]
            return low + (high - low) * (int(tenths) / 10 - p) / (q - p)

        for element in root:
            anchor = element.get("text-anchor")
            if anchor and element.get("font-size"):
                ticks = {"middle": [], "end": []}
            elif anchor:
                ticks[anchor].append((int(element.get("x")) if anchor == "middle" else int(element.get("y")) - 4, float(element.text)))
            elif element.tag == SVG + "polyline":
                points = [point.split(",") for point in element.get("points").split()]
                curves.append([(scale(ticks["middle"], x), scale(ticks["end"], y)) for x, y in points])
        return curves

    def test_labels_values_and_a_true_jump(self):
        root = self.plot(*problem("u'''' = -delta(x-0.3)"))
        self.assertLessEqual({"x", "deflection u", "slope u'", "moment M", "shear V"}, {text.text for text in root.iter(SVG + "text")})
        _, _, moment, shear = self.curves(root)
        for x, value in moment:  # ticks are placed to a pixel, a hundredth of the range
            self.assertAlmostEqual(value, min(0.7 * x, 0.3 * (1 - x)), delta=0.005)
        self.assertEqual([(round(x, 2), round(value, 1)) for x, value in shear], [(0, 0.7), (0.3, 0.7), (0.3, -0.3), (1, -0.3)])
        self.assertEqual(shear[1][0], shear[2][0])

    def test_a_thin_layer_shows_at_its_full_height(self):
        moment = self.curves(self.plot(str(EXAMPLES / "layer.opts")))[2]
        for half in ([v for x, v in moment if x < 0.5], [v for x, v in moment if x > 0.5]):
            self.assertAlmostEqual(min(half), -5e-6, delta=1e-7)

    def test_size_does_not_grow_with_the_panels(self):
        self.plot(*problem("u'''' = sin(3000*x)"), "-bvp4_m", "2000")
        self.assertLess((self.folder / "plot.svg").stat().st_size, 300_000)

    def test_zero_and_huge_solutions(self):
        self.assertTrue(all(abs(value) < 0.02 for curve in self.curves(self.plot(*problem("u'''' = 0"))) for _, value in curve))
        sag = self.curves(self.plot(*problem("u'''' = 384e200")))[0]
        self.assertAlmostEqual(max(value for _, value in sag) / 5e200, 1, delta=0.02)

    def test_a_file_name_in_the_problem_stays_text(self):
        (self.folder / "<b>&.csv").write_text("0,1\n1,2\n")
        root = self.plot(*problem("u'''' = q"), "-bvp4_tables", "q=<b>&.csv")
        self.assertEqual(
            {element.tag[len(SVG) :] for element in root.iter()}, {"svg", "title", "rect", "text", "path", "polygon", "polyline"}
        )

    @unittest.skipUnless(COMPLEX, "needs complex scalars")
    def test_complex_parts(self):
        curves = self.curves(self.plot(*problem("u'''' = 384*(1+2i)")))
        self.assertEqual([round(max(value for _, value in curve)) for curve in curves[:2]], [5, 10])


if __name__ == "__main__":
    unittest.main()
