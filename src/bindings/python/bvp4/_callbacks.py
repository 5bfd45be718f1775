"""Python functions as callbacks. Each is sampled at an array of points, and may return a number for a constant."""

from __future__ import annotations

import itertools
import traceback
from collections.abc import Sequence
from ctypes import CFUNCTYPE, POINTER, c_double, c_int, c_void_p
from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike

from . import _library as c
from ._errors import IN_CALLBACK, InputError

DefinitionFn = Callable[[c.Array], ArrayLike]
RightHandSideFn = DefinitionFn
CoefficientsFn = Callable[[c.Array], Sequence[ArrayLike]]  # a0 to a4
WeightsFn = CoefficientsFn  # those of u to u'''
BeamFn = CoefficientsFn  # c, P and k
MonitorFn = Callable[[int, int, float], object]  # takes the event, the step and the value
SweepMonitorFn = Callable[[int, int], object]  # takes the numbers of values done and of all
NonlinearFn = Callable[[c.Array, c.Array, c.Array], Any]  # takes x, u[j] and the constants; gives F, or F and dF

# The context of a callback is its key here. The C library says when it is done with one, since it may outlive its Python object.
functions: dict[int, Callable[..., Any]] = {}
_keys = itertools.count(1)


def keep(function: Callable[..., Any]) -> c_void_p:
    if not callable(function):
        raise InputError(f"Expected a function, not {function!r}")
    key = next(_keys)
    functions[key] = function
    return c_void_p(key)


def _release(ctx: Any, kept: dict[int, Callable[..., Any]] = functions) -> int:
    kept.pop(ctx[0], None)
    return 0


release = c.forever(CFUNCTYPE(c_int, POINTER(c_void_p))(_release))


def _fill(pointer: int, count: int, values: ArrayLike) -> None:
    array = c.SCALAR.array(values, "what a callback returns")
    if array.shape not in ((), (count,)):
        raise InputError(f"A callback must return a number, or one for each of its {count} points, not the shape {array.shape}")
    c.SCALAR.view(pointer, count)[...] = array


def _fill_rows(pointers: Sequence[int], count: int, rows: Sequence[ArrayLike]) -> None:
    if not hasattr(rows, "__len__") or len(rows) != len(pointers):
        raise InputError(f"This callback must return {len(pointers)} arrays or numbers")
    for pointer, row in zip(pointers, rows):
        _fill(pointer, count, row)


def _points(x: int, count: int) -> c.Array:
    """A copy, which the function may keep or change."""
    return c.REAL.view(x, count).copy()


def _sample(function: DefinitionFn, count: int, x: int, values: int) -> None:
    _fill(values, count, function(_points(x, count)))


def _coefficients(function: CoefficientsFn, count: int, x: int, a: Any) -> None:
    _fill_rows(a[:5], count, function(_points(x, count)))


def _weights(function: WeightsFn, count: int, x: int, w: Any) -> None:
    _fill_rows(w[:4], count, function(_points(x, count)))


def _beam(function: BeamFn, count: int, x: int, *data: int) -> None:
    _fill_rows(data, count, function(_points(x, count)))


def _monitor(function: Callable[..., object], *news: float) -> None:
    function(*news)


def _nonlinear(function: Callable[..., Any], count: int, x: int, u: Any, constants: int, F: int, dF: Any) -> None:
    answer = function(_points(x, count), np.array([c.SCALAR.view(row, count) for row in u[:5]]), constants)
    values, derivatives = answer if isinstance(answer, tuple) else (answer, ())
    _fill(F, count, values)
    if dF:
        _fill_rows(dF[:5], count, derivatives)


def _prototype(serve: Callable[..., None], *types: Any) -> Any:
    """`types` are those between the object and the context."""

    def _trampoline(_: int, *arguments: Any) -> int:
        try:
            if c.State.depth and c.State.pending is not None:
                return IN_CALLBACK
            serve(functions[arguments[-1]], *arguments[:-1])
        except BaseException as error:
            if c.State.depth:
                c.State.pending = error
            else:  # petsc4py has called the library, and will raise its own error
                traceback.print_exc()
            return IN_CALLBACK
        return 0

    return c.forever(CFUNCTYPE(c_int, c_void_p, *types, c_void_p)(_trampoline))


_INT, _ROWS = c.INT.ctype, POINTER(c_void_p)
TRAMPOLINES = {
    "DefinitionFn": _prototype(_sample, _INT, c_void_p, c_void_p),
    "RightHandSideFn": _prototype(_sample, _INT, c_void_p, c_void_p),
    "CoefficientsFn": _prototype(_coefficients, _INT, c_void_p, _ROWS),
    "WeightsFn": _prototype(_weights, _INT, c_void_p, _ROWS),
    "BeamFn": _prototype(_beam, _INT, c_void_p, c_void_p, c_void_p, c_void_p),
    "MonitorFn": _prototype(_monitor, c_int, _INT, c_double),
    "SweepMonitorFn": _prototype(_monitor, _INT, _INT),
    "NonlinearFn": _prototype(_nonlinear, _INT, c_void_p, _ROWS, c_void_p, c_void_p, _ROWS),
}
