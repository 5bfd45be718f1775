"""Diagrams with matplotlib, which is imported only here."""

from __future__ import annotations

import importlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._errors import InputError
from ._library import Array


def plot(table: Mapping[str, Array], names: Sequence[str], ax: Any, style: dict[str, Any]) -> Any:
    """Draws columns against the first: all in `ax`, or each in its own axes of a new figure. Returns the figure."""
    if unknown := [name for name in names if name not in table]:
        raise InputError(f"There is no column {unknown[0]!r}; the columns are {', '.join(table)}")
    if ax is None:
        try:
            pyplot = importlib.import_module("matplotlib.pyplot")
        except ImportError:
            raise ImportError("plot() needs matplotlib; without it, `svg` holds a drawing") from None
        size = (7, 1 + 1.6 * len(names))
        axes = list(pyplot.subplots(len(names), sharex=True, squeeze=False, figsize=size, constrained_layout=True)[1].flat)
    else:
        axes = [ax] * len(names)
    first = next(iter(table))
    for name, where in zip(names, axes):
        values = table[name]
        if np.any(values.imag):
            where.plot(table[first], values.real, **{"label": f"Re {name}", **style})
            where.plot(table[first], values.imag, **{"label": f"Im {name}", **style, "linestyle": "--"})
        else:
            where.plot(table[first], values.real, **{"label": name, **style})
        if ax is None or len(names) == 1:
            where.set_ylabel(name)
        if len(where.lines) > 1:
            where.legend()
    axes[-1].set_xlabel(first)
    return axes[0].figure
