"""Function generation: make the output a given function of the input."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from kinematics.arrays import Floats
from kinematics.tasks.task import MAX_ROWS, Key, Task, gaps
from knowledge import fields
from knowledge.fields import Document

METHODS = ("precision", "least-squares", "minimax")


@dataclass(frozen=True, eq=False)
class FunctionTask(Task):
    """An expression over a range with both sweeps, or a table of input and output ``pairs``."""

    function: str | None
    x: tuple[float, float] | None
    input_sweep: float
    output_sweep: float
    pairs: Floats | None
    method: str | None
    precision_points: int | None

    kind = "function"
    keys = (
        Key("function", "the output as an expression in x", fields.text),
        Key("x", "the range of x", partial(fields.row, columns=("from", "to"))),
        Key("input_sweep", "how far the input turns over the range, signed", fields.number),
        Key("output_sweep", "how far the output turns over the range, signed", fields.number),
        Key(
            "pairs",
            "corresponding input and output angles",
            partial(fields.rows, columns=("input", "output"), least=2, most=MAX_ROWS),
            ("input", "output"),
        ),
        Key("method", "how to fit", partial(fields.choice, choices=METHODS), choices=METHODS),
        Key("precision_points", "how many points are exact", partial(fields.whole, low=3, high=5)),
    )

    @classmethod
    def missing(cls, values: Document) -> tuple[tuple[str, ...], ...]:
        if "pairs" in values:
            return ()
        return gaps(values, ("function", "pairs"), ("x",), ("input_sweep",), ("output_sweep",))

    @classmethod
    def build(cls, values: Document) -> Self:
        method, count = values.get("method"), values.get("precision_points")
        if "pairs" in values:
            pairs = np.radians(values["pairs"])
            return cls(
                None,
                None,
                pairs[-1, 0] - pairs[0, 0],
                pairs[-1, 1] - pairs[0, 1],
                pairs,
                method,
                count,
            )
        sweeps = math.radians(values["input_sweep"]), math.radians(values["output_sweep"])
        return cls(values["function"], tuple(values["x"]), *sweeps, None, method, count)

    @property
    def size(self) -> float:
        return abs(math.degrees(self.output_sweep))
