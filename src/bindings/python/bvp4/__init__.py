"""Fourth-order boundary value and eigenvalue problems, typed as on paper and solved to full precision.

    >>> import bvp4
    >>> u = bvp4.solve("EI*u'''' = -q", (0, 6), "pinned(0); pinned(6)", define={"EI": 2e6, "q": 5000})
    >>> print(round(abs(u(3)), 10))
    0.0421875

`solve` and `eigs` take and give numpy arrays. Beneath them, `BVP4`, `Eigen`, `Nonlinear`, `Sweep`, `Gradient` and `Function` are the
classes of the C library, in the manner of petsc4py.
"""

from . import _classes, _library
from ._classes import *  # noqa: F403
from ._errors import Error, InputError, SolveError, SolveWarning
from ._results import Branch, Mode, Modes, Reactions, Solution, SweepResult
from ._solve import eigs, solve

__version__ = ".".join(map(str, _library.version()))

COMPLEX: bool = _library.COMPLEX
"""Whether the scalars of this build are complex."""
HAVE_SLEPC: bool = _library.HAVE_SLEPC
"""Whether this build solves eigenproblems."""

__all__ = ["COMPLEX", "HAVE_SLEPC", "Branch", "Error", "InputError", "Mode", "Modes", "Reactions", "Solution", "SolveError", "SolveWarning"]
__all__ += ["SweepResult", "eigs", "solve"]
__all__ += _classes.__all__
