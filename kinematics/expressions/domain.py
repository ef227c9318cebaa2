"""Find where an expression is undefined in a range, also between any samples of it.

An expression can fail only where one of its operands reaches the edge of an operation's domain.
So each such operand is followed to its extremes, and the expression is tried there.
"""

from collections.abc import Iterator

import numpy as np

from kinematics.arrays import Flags, Floats
from kinematics.expressions.tree import Expression, combine, number
from kinematics.simulation.extremes import local_minima

_SAMPLES = 2001
_ROUNDS = 12
_ZEROS_OF = {"tan": "cos", "sec": "cos", "cot": "sin", "csc": "sin"}


def first_undefined(expression: Expression, start: float, end: float) -> float | None:
    """Return the x nearest to ``start`` at which no finite value is found, if there is one.

    >>> from kinematics.expressions.parser import parse
    >>> round(first_undefined(parse("tan x"), 0, 2), 6)
    1.570796
    """
    grid = np.linspace(start, end, _SAMPLES)
    suspects, failures = [grid], list[float]()
    for part in expression.parts():
        for margin, may_vanish in _margins(part):
            lowest = _minima(margin, grid)
            suspects.append(lowest)
            if not may_vanish:
                failures.extend(lowest[_vanishes(margin, lowest, start, end)])
    tried = np.concatenate(suspects)
    for part in expression.parts():
        failures.extend(tried[~np.isfinite(part(tried))])
    return float(min(failures, key=lambda x: abs(x - start))) if failures else None


def _margins(part: Expression) -> Iterator[tuple[Expression, bool]]:
    """Yield what must not fall below zero for an operation, and whether it may reach zero."""
    if not part.operands:
        return
    operation, first, last = part.operation, part.operands[0], part.operands[-1]
    if operation == "/":
        yield combine("abs", last), False
    elif operation in _ZEROS_OF:
        yield combine("abs", combine(_ZEROS_OF[operation], first)), False
    elif operation in ("ln", "log2", "log10", "sqrt"):
        yield first, operation == "sqrt"
    elif operation in ("asin", "acos"):
        yield combine("-", number(1.0), combine("abs", first)), True
    elif operation == "^":
        yield first, True
        if last.value < 0:
            yield combine("abs", first), False


def _minima(margin: Expression, grid: Floats) -> Floats:
    def curves(x: Floats) -> Floats:
        return np.arcsinh(np.nan_to_num(margin(x)))[None]

    return np.array([where for where, _, _ in local_minima(curves, grid, rounds=_ROUNDS)])


def _vanishes(margin: Expression, x: Floats, start: float, end: float) -> Flags:
    """A minimum is a zero, up to rounding, if the value is far larger a hair's breadth away."""
    inside = (x != start) & (x != end)
    hair = np.where(inside, 1e-7, 1e-12) * (end - start)
    beside = np.fmax(margin(x - hair), margin(x + hair))
    return np.asarray(margin(x) <= 0.01 * beside)
