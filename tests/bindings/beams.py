"""Problems with closed forms, which the tests share."""

import bvp4
import numpy as np
import pytest

PINS = "pinned(0); pinned(1)"
X = np.linspace(0, 1, 11)

# The closed forms are polynomials or sines, which the solver resolves to rounding; this is some hundreds of roundings.
TOLERANCE = 1e-13

real_only = pytest.mark.skipif(bvp4.COMPLEX, reason="the build is complex")
complex_only = pytest.mark.skipif(not bvp4.COMPLEX, reason="the build is real")
needs_slepc = pytest.mark.skipif(not bvp4.HAVE_SLEPC, reason="the build has no SLEPc")


def sag(x):
    """The solution of u'''' = 1 between pins."""
    return (x**4 - 2 * x**3 + x) / 24


def sine_load(x):
    """u'''' for u = sin(pi x)."""
    return np.pi**4 * np.sin(np.pi * x)


def assert_near(found, exact, tolerance=TOLERANCE):
    assert np.shape(found) == np.shape(exact)
    assert np.max(np.abs(np.subtract(found, exact))) <= tolerance * np.max(np.abs(exact))
