"""Dwell: the output of a steady crank stands nearly still for part of each turn."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Self

from kinematics.tasks.quick_return import SWING
from kinematics.tasks.task import Key, Task, gaps
from knowledge import fields
from knowledge.fields import Document


@dataclass(frozen=True)
class DwellTask(Task):
    """The crank angle over which the output rests, and the output's whole swing."""

    dwell: float
    swing: float

    kind = "dwell"
    keys = (
        Key(
            "dwell",
            "the crank angle over which the output rests",
            partial(fields.between, low=1, high=330),
        ),
        SWING,
    )

    @classmethod
    def missing(cls, values: Document) -> tuple[tuple[str, ...], ...]:
        return gaps(values, ("dwell",), ("swing",))

    @classmethod
    def build(cls, values: Document) -> Self:
        return cls(math.radians(values["dwell"]), math.radians(values["swing"]))

    @property
    def size(self) -> float:
        return math.degrees(self.swing)

    @property
    def needs_crank(self) -> bool:
        return True
