"""An expression as a tree of whitelisted operations on arrays."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from kinematics.arrays import Floats

FUNCTIONS: dict[str, Callable[..., Floats]] = {
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "cot": lambda x: 1 / np.tan(x),
    "sec": lambda x: 1 / np.cos(x),
    "csc": lambda x: 1 / np.sin(x),
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "exp": np.exp,
    "ln": np.log,
    "log2": np.log2,
    "log10": np.log10,
    "sqrt": np.sqrt,
    "cbrt": np.cbrt,
    "abs": np.abs,
}
_OPERATIONS: dict[str, Callable[..., Floats]] = FUNCTIONS | {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
}


@dataclass(frozen=True)
class Expression:
    """The variable ``x``, a ``number`` with its value, or an operation on its operands."""

    operation: str
    operands: tuple["Expression", ...] = ()
    value: float = 0.0

    def __call__(self, x: ArrayLike) -> Floats:
        """Return the value at each x; it is not finite where the expression is undefined."""
        values = np.asarray(x, dtype=float)
        with np.errstate(all="ignore"):
            return np.asarray(self._at(values) + np.zeros_like(values))

    def _at(self, x: Floats) -> Floats:
        if not self.operands:
            return x if self.operation == "x" else np.asarray(self.value)
        return _OPERATIONS[self.operation](*[operand._at(x) for operand in self.operands])

    @property
    def is_number(self) -> bool:
        """Whether it does not depend on x."""
        return self.operation == "number"

    def parts(self) -> Iterator["Expression"]:
        """Yield every subexpression, operands before their operation."""
        for operand in self.operands:
            yield from operand.parts()
        yield self


X = Expression("x")


def number(value: float) -> Expression:
    """Return a constant."""
    return Expression("number", value=value)


def combine(operation: str, *operands: Expression) -> Expression:
    """Return an operation on its operands, worked out at once if they are all numbers."""
    result = Expression(operation, operands)
    return number(float(result(0.0))) if all(each.is_number for each in operands) else result
