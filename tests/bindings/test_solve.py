"""bvp4.solve and its results."""

import copy
import pickle
import xml.etree.ElementTree as ET
from concurrent.futures import ThreadPoolExecutor

import bvp4
import numpy as np
import pytest
from beams import PINS, X, assert_near, complex_only, sag, sine_load


def test_a_beam_has_its_deflection_forces_and_reactions():
    u = bvp4.solve("EI*u'''' = -q", (0, 6), "pinned(0); pinned(6)", define={"EI": 2e6, "q": 5000})
    x = 6 * X
    assert_near(u(x), -5000 * 6**4 / 2e6 * sag(X))
    assert_near(u(x, 2), 2500 * x * (6 - x) / 2e6)
    assert_near(u.moment(x), 2500 * x * (6 - x))
    assert_near(u.shear(x), 5000 * (3 - x))
    assert_near(u.reactions.x, [0, 6])
    assert_near(u.reactions.force, [15000, 15000])
    assert_near(u.extremes["moment"]["max"], 22500)
    assert u.interval == (0, 6)
    assert 0 < u.error_estimate < 1e-13


def test_values_have_the_shape_of_the_points():
    u = bvp4.solve("u'''' = 1", (0, 1), ["pinned(0)", "pinned(1)"])
    grid = np.linspace(0, 1, 12).reshape(3, 4)
    for x in 0.5, 1, [0.25, 0.5], grid, grid.T, grid[::2, ::-1], np.float32(0.5):
        assert_near(u(x) + 1, sag(np.asarray(x, float)) + 1)
    assert np.isscalar(u(0.5))
    assert u([]).shape == (0,)


def test_either_side_of_a_jump():
    u = bvp4.solve("u'''' = 2*delta(x - 0.5)", (0, 1), PINS)
    assert_near([u.shear(0.5, "left"), u.shear(0.5), u(0.5, 3, side="left")], [-1, 1, -1])
    assert_near(u.table["shear"][u.table["x"] == 0.5], [-1, 1])


@pytest.mark.parametrize("q", [3, np.float32(3), np.array(3.0), "1 + 2", lambda x: 3, lambda x: 3 + 0 * x, ([0, 1], [3, 3])])
def test_each_kind_of_definition(q):
    assert_near(bvp4.solve("u'''' = q", (0, "L"), PINS, define={"L": 1, "q": q})(X), 3 * sag(X))


def test_a_number_reaches_the_library_exactly():
    q = np.nextafter(-1 / 3, 0)
    assert bvp4.solve("u'''' = 1", (0, 1), PINS, define={"q": q}, output={"p": "q"}).values["p"] == q


def test_a_table_from_a_file(tmp_path):
    (tmp_path / "load.csv").write_text("x,q\n0,2\n1,2\n")
    for tables in tmp_path / "load.csv", {"q": tmp_path / "load.csv"}:
        assert_near(bvp4.solve("u'''' = q", (0, 1), PINS, tables=tables)(X), 2 * sag(X))


def test_a_solution_as_a_definition():
    first = bvp4.solve("u'''' = q", (0, 1), PINS, define={"q": sine_load})
    assert_near(bvp4.solve("u'''' = pi^4*v", (0, 1), PINS, define={"v": first})(X), np.sin(np.pi * X))


def test_an_infinite_beam():
    u = bvp4.solve("u'''' + 4*u = 8*delta(x)", (-np.inf, np.inf), "decays(-inf); decays(inf)")
    for same in u, pickle.loads(pickle.dumps(u)):
        assert_near(same(5 * X), np.exp(-5 * X) * (np.cos(5 * X) + np.sin(5 * X)))
        assert same.interval == (-np.inf, np.inf)


@complex_only
def test_complex_data():
    for q in 1 - 2j, lambda x: 1 - 2j:
        u = bvp4.solve("u'''' = q", (0, 1), PINS, define={"q": q}, output="mid = u(0.5)", samples=X)
        assert_near(u(X), (1 - 2j) * sag(X))
        assert_near(u.table["u"], (1 - 2j) * sag(X))
        assert_near(u.values["mid"], (1 - 2j) * sag(0.5))


def test_settings_reach_the_solver():
    u = bvp4.solve("u'''' = 1", (0, 1), PINS, panels=4, nodes=8, breakpoints=[0.1], title="A & B", units={"x": "m"}, samples=3)
    assert u.summary["panels"] == 5
    assert "A & B" in str(u)
    assert "A & B" in "".join(ET.fromstring(u._repr_svg_()).itertext())
    assert_near(u.table["x"], [0, 0.5, 1])


def test_named_results():
    u = bvp4.solve("u'''' = 1", (0, 1), PINS, output={"twice": "2*u", "area": "integral(u)"}, samples=X)
    assert_near(u.values["area"], 1 / 120)
    assert_near(u.table["twice"], 2 * sag(X))


def test_a_gradient():
    u = bvp4.solve(
        "EI*u'''' = q", (0, 1), PINS, define={"EI": 2, "q": 3, "k": 0}, output="mid = u(0.5)", gradient="mid", gradient_by=["EI", "q"]
    )
    assert list(u.gradient) == ["EI", "q"]
    assert_near(list(u.gradient.values()), np.array([-3 / 4, 1 / 2]) * sag(0.5), 1e-11)


def test_a_result_does_not_follow_its_callback():
    stiffness = [2]
    u = bvp4.solve("(EI*u'')'' = 1", (0, 1), PINS, define={"EI": lambda x: stiffness[0]})
    stiffness[0] = 5
    assert_near(u(X, 2), (X**2 - X) / 4)
    assert_near(u.table["d2u"], (u.table["x"] ** 2 - u.table["x"]) / 4)


@pytest.mark.parametrize("q", [1, lambda x: 1])
def test_a_result_pickles_copies_and_detaches(q):
    u = bvp4.solve("u'''' = q", (0, 1), PINS, define={"q": q})
    copies = pickle.loads(pickle.dumps(u)), copy.deepcopy(u)
    u.detach()
    for same in u, *copies:
        assert_near(same(X), sag(X))
        assert_near(same.reactions.force, [-0.5, -0.5])
        assert (same.svg, str(same), same.error_estimate) == (u.svg, str(u), u.error_estimate)


def test_threads_take_turns():
    def middle(height):
        return bvp4.solve("u'''' = q", (0, 1), PINS, define={"q": lambda x: height * sine_load(x)})(0.5)

    with ThreadPoolExecutor(3) as pool:
        assert_near(list(pool.map(middle, range(1, 7))), range(1, 7))


def test_a_nonlinear_problem():
    u = bvp4.solve("u'''' + u^3 = q + sin(pi*x)^3", (0, 1), PINS, define={"q": sine_load})
    assert_near(u(X), np.sin(np.pi * X))


def test_each_kind_of_guess_chooses_the_mode():
    def mode(guess):
        return bvp4.solve("u'''' = k*u", (0, 1), f"{PINS}; u'(0) = 2*pi", unknowns={"k": 1500}, guess=guess)

    fine = np.linspace(0, 1, 41)
    for guess in "sin(2*pi*x)", lambda x: np.sin(2 * np.pi * x), (fine, np.sin(2 * np.pi * fine)), mode("sin(2*pi*x)"):
        u = mode(guess)
        assert_near(u.values["k"], (2 * np.pi) ** 4)
        assert_near(u(X), np.sin(2 * np.pi * X))


def test_a_sweep_and_its_envelope():
    loads = np.array([1.0, -2, 4])
    rows = bvp4.solve("u'''' = q", (0, 1), PINS, define={"q": 1}, output="mid = u(0.5)", sweep=("q", loads), samples=X)
    rows = pickle.loads(pickle.dumps(rows))
    assert_near(rows["q"], loads)
    assert_near(rows["mid"], loads * sag(0.5))
    assert_near(rows.envelope["max_u"], 4 * sag(X))
    assert rows.messages == ["", "", ""]
    assert ET.fromstring(rows._repr_svg_()).tag.endswith("svg")


def test_a_sweep_goes_on_past_a_singular_value():
    with pytest.warns(bvp4.SolveWarning, match="1 of 3 values failed; for k = 0: .*singular"):
        rows = bvp4.solve("u'''' + k*u = 1", (0, 1), "free(0); free(1)", define="k = 1", output="end = u(0)", sweep=("k", [2, 0, 4]))
    assert_near(rows["end"][::2], [1 / 2, 1 / 4])
    assert np.isnan(rows["end"][1])
    assert list(rows["status"]) == [0, 2, 0]


# u = A sin(pi x) with A (1 - A) = p, which has a fold at p = 1/4.
FOLD = "u'''' = pi^4*(p + u(0.5)^2)*sin(pi*x)", (0, 1), PINS


def test_a_branch_goes_around_its_fold():
    branch = bvp4.solve(*FOLD, define={"p": 0}, output="A = u(0.5)", continuation=("p", 0.09, 1))
    branch = pickle.loads(pickle.dumps(branch))
    assert_near(branch.folds, [0.25])
    assert_near(branch["A"] * (1 - branch["A"]), branch["p"], 1e-11)
    assert_near(branch.last(0.5), 0.9)
    assert ET.fromstring(branch._repr_svg_()).tag.endswith("svg")


def test_a_branch_that_ends_early_is_in_the_exception():
    with pytest.raises(bvp4.SolveError, match="`max_points`") as caught:
        bvp4.solve(*FOLD, define={"p": 0}, continuation=("p", 0.09, 1), max_points=3)
    assert len(caught.value.partial["p"]) == 3
