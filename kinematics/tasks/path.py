"""Path generation: lead a point through positions."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Self

import numpy as np

from kinematics.arrays import Floats, Points, extent
from kinematics.tasks.task import MAX_ROWS, Key, Task, gaps
from knowledge import fields
from knowledge.errors import InputError
from knowledge.fields import Document


def _check_timing(value: object, place: str) -> list[float]:
    given = fields.items(value, place)
    timing = [fields.number(each, f"{place} value {n}") for n, each in enumerate(given, 1)]
    steps = np.diff(timing)
    wrong = np.flatnonzero(steps * steps[:1] <= 0)
    if wrong.size:
        raise InputError(
            f"{place} value {wrong[0] + 2} turns back or stands still. "
            "The input angles must keep rising or keep falling; write 370, not 10, after 350."
        )
    return timing


@dataclass(frozen=True, eq=False)
class PathTask(Task):
    """Points in order, perhaps with the input angle at each; only its differences count."""

    points: Points
    timing: Floats | None = None
    closed: bool = False

    kind = "path"
    keys = (
        Key(
            "points",
            "x and y of each point, in order",
            partial(fields.rows, columns=("x", "y"), least=3, most=MAX_ROWS),
            ("x", "y"),
        ),
        Key("timing", "the input angle at each point", _check_timing, ("timing",)),
        Key("closed", "whether the path returns to its start", fields.flag),
    )

    @classmethod
    def missing(cls, values: Document) -> tuple[tuple[str, ...], ...]:
        return gaps(values, ("points",))

    @classmethod
    def build(cls, values: Document) -> Self:
        x, y = np.array(values["points"], dtype=float).T
        timing = np.radians(values["timing"]) if "timing" in values else None
        if timing is not None and len(timing) != len(x):
            raise InputError(
                f"timing has {len(timing)} values for {len(x)} points. Give one for each point."
            )
        return cls(x + 1j * y, timing, values.get("closed", False))

    @cached_property
    def size(self) -> float:
        return extent(self.points) or 1.0

    @property
    def needs_crank(self) -> bool:
        return self.closed
