"""The examples of the manual and of the docstring, and plots with matplotlib."""

import doctest
import re
from pathlib import Path

import bvp4
import pytest
from beams import PINS, assert_near, needs_slepc, real_only, sag
from matplotlib import pyplot


@real_only
@needs_slepc
def test_the_manual_runs():
    page = (Path(__file__).parents[2] / "docs/python.md").read_text()
    names = {}
    for block in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(block, names)
    assert_near(names["u"](3), -5 * 5000 * 6**4 / (384 * 2e6))
    assert doctest.testmod(bvp4).failed == 0
    pyplot.close("all")


def test_plots():
    u = bvp4.solve("u'''' = 1", (0, 1), PINS, output="twice = 2*u")
    figure = u.plot()
    assert [axes.get_ylabel() for axes in figure.axes] == ["u", "du", "moment", "shear", "twice"]
    assert u.plot(ax=figure.axes[0], color="red") is figure
    x, y = figure.axes[0].lines[1].get_data()
    assert_near(y, sag(x))
    with pytest.raises(bvp4.InputError, match="the columns are x, u"):
        u.plot("stress")
    rows = bvp4.solve("u'''' = q", (0, 1), PINS, define="q = 1", output="mid = u(0.5)", sweep=("q", [1, 2]))
    assert_near(rows.plot().axes[0].lines[0].get_ydata(), [sag(0.5), 2 * sag(0.5)])
    pyplot.close("all")
