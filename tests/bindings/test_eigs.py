"""bvp4.eigs and its results. Between pins, the modes are sin(k pi x)."""

import pickle

import bvp4
import numpy as np
import pytest
from beams import PINS, X, assert_near, needs_slepc

pytestmark = needs_slepc
WAVES = np.pi * np.arange(1, 4)


@pytest.mark.parametrize("mass", [2, lambda x: 2])
def test_values_and_modes(mass):
    found = bvp4.eigs("u'''' = lambda*m*u", (0, 1), PINS, define={"m": mass}, count=3, output="w = sqrt(2*lambda)", samples=X)
    for modes in found, pickle.loads(pickle.dumps(found)):
        assert_near(modes.values, WAVES**4 / 2)
        assert np.iscomplexobj(modes.values) == bvp4.COMPLEX
        assert np.all(modes.error_estimates < 1e-12)
        assert_near([mode(X) for mode in modes], np.sqrt(2) * np.sin(np.outer(WAVES, X)), 1e-11)
        assert_near(modes[-1].moment(X), -np.sqrt(2) * WAVES[2] ** 2 * np.sin(WAVES[2] * X), 1e-11)
        assert_near(modes.table["mode2"], np.sqrt(2) * np.sin(WAVES[1] * X), 1e-11)
        assert_near(modes.results["w"], WAVES**2)
        assert "<svg" in modes._repr_svg_()


def test_target_scale_and_condition():
    modes = bvp4.eigs("u'''' = lambda*u", (0, 1), PINS, target=1500, normalize="peak", two_sided=True)
    assert_near(modes.values, [WAVES[1] ** 4])
    assert_near(modes[0](0.25), 1, 1e-11)
    assert_near(modes.conditions, [1], 1e-6)  # a left mode has about two thirds of the digits


def test_a_gradient():
    modes = bvp4.eigs("EI*u'''' = lambda*u", (0, 1), PINS, define={"EI": 2}, count=3, gradient="lambda")
    assert_near(modes.gradient["EI"], WAVES**4, 1e-9)  # it takes a left mode, which has about two thirds of the digits


def test_the_largest_real_part():
    assert_near(bvp4.eigs("-u'''' = lambda*u", (0, 1), PINS, target=-1500, which="largest_real").values, [-(np.pi**4)])


def test_a_complex_pair():
    modes = bvp4.eigs("u'''' + 2*lambda*u + lambda^2*u = 0", (0, 1), PINS, count=2)
    assert_near(np.sort(modes.values.imag), np.sqrt(np.pi**4 - 1) * np.array([-1, 1]))
    assert_near(modes.values.real, [-1, -1], 1e-12)
    assert_near(modes[0](X), np.sqrt(2) * np.sin(np.pi * X), 1e-11)


def test_a_mode_that_is_not_real():
    """u = exp(2 pi i x) has lambda = (2 pi)^4 + 2 pi i."""
    periodic = "; ".join(f"u{primes}(0) = u{primes}(1)" for primes in ("", "'", "''", "'''"))
    mode = bvp4.eigs("u'''' + u' = lambda*u", (0, 1), periodic, target=1500, count=2)[0]
    assert_near(mode(X), np.exp(1j * mode.value.imag * X), 1e-10)


def test_a_sweep():
    rows = bvp4.eigs("u'''' + k*u = lambda*u", (0, 1), PINS, define={"k": 0}, count=2, sweep=("k", [0, 10]))
    assert_near(rows["lambda2"], WAVES[1] ** 4 + np.array([0, 10]))


def test_too_few_are_in_the_exception():
    with pytest.raises(bvp4.SolveError, match="`count`") as caught:
        bvp4.eigs("u'''' = lambda*delta(x - 0.5)*u", (0, 1), PINS, count=2)
    assert_near(caught.value.partial.values, [48])


def test_each_function_names_the_other():
    with pytest.raises(bvp4.InputError, match=r"bvp4\.eigs"):
        bvp4.solve("u'''' = lambda*u", (0, 1), PINS)
    with pytest.raises(bvp4.InputError, match=r"bvp4\.solve"):
        bvp4.eigs("u'''' = 1", (0, 1), PINS)
