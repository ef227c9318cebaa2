"""Motion generation: carry a body through poses."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from kinematics.arrays import Floats, Points, extent, wrap
from kinematics.tasks.path import PathTask
from kinematics.tasks.task import Key, Task, gaps
from knowledge import fields
from knowledge.errors import InputError
from knowledge.fields import Document

MAX_POSES = 2000
MOST_EXACT_POSES = 5
MOST_TIMED_POSES = 3

_COLUMNS = ("x", "y", "angle")


def _check_poses(value: object, place: str) -> list[list[float]]:
    rows = fields.rows(value, place, _COLUMNS, 2, MAX_POSES)
    task = MotionTask.build({"poses": rows})
    for later in range(1, len(rows)):
        same = np.abs(task.points[:later] - task.points[later]) <= 1e-9 * task.size
        same &= np.abs(wrap(task.angles[:later] - task.angles[later])) <= 1e-9
        if same.any():
            raise InputError(
                f"{place} rows {same.argmax() + 1} and {later + 1} are the same pose. Remove one; "
                "for a motion that comes back to its start, require full_rotation."
            )
    return rows


@dataclass(frozen=True, eq=False)
class MotionTask(Task):
    """Where a point of the body stands, and how the body is turned, in each pose in order.

    ``timing`` is the input angle at each pose; only its differences count, in either sense.
    """

    points: Points
    angles: Floats
    timing: Floats | None = None

    kind = "motion"
    keys = (
        Key("poses", "x, y and angle of the body, in order", _check_poses, _COLUMNS),
        *(key for key in PathTask.keys if key.name == "timing"),
    )

    @classmethod
    def missing(cls, values: Document) -> tuple[tuple[str, ...], ...]:
        return gaps(values, ("poses",))

    @classmethod
    def build(cls, values: Document) -> Self:
        x, y, angle = np.array(values["poses"], dtype=float).T
        timing = np.radians(values["timing"]) if "timing" in values else None
        if timing is not None and len(timing) != len(x):
            raise InputError(
                f"timing has {len(timing)} values for {len(x)} poses. Give one for each pose."
            )
        return cls(x + 1j * y, np.radians(angle), timing)

    @cached_property
    def size(self) -> float:
        return extent(self.points) or 1.0

    @property
    def exact(self) -> bool:
        return len(self.points) <= (MOST_EXACT_POSES if self.timing is None else MOST_TIMED_POSES)
