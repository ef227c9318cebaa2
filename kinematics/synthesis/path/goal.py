"""A path task and its requirements, in coordinates where the path has size 1 about the origin."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from kinematics.arrays import Floats, Indices, Points
from kinematics.synthesis import merit
from kinematics.tasks.path import PathTask
from kinematics.tasks.requirements import Requirements

_SAME = 1e-9


@dataclass(frozen=True, eq=False)
class Goal:
    """What a search aims at. ``timing`` and ``output_angles`` count from the first point.

    A path that ``returns`` to its first point takes exactly one turn. ``angle_weight`` is the
    distance that counts as much as one radian of the output link. ``frame`` bounds the frame's
    length, for a path that may itself be placed anywhere.
    """

    points: Points
    require: Requirements
    timing: Floats | None = None
    output_angles: Floats | None = None
    closed: bool = False
    returns: bool = False
    angle_weight: float = 1.0
    frame: tuple[float, float] | None = None
    centre: complex = 0j
    size: float = 1.0

    @classmethod
    def of(cls, task: PathTask, require: Requirements) -> Self:
        """Return the goal of a task."""
        centre, size = complex(task.points.mean()), task.size
        points, box = (task.points - centre) / size, require.fixed_pivots_within
        scaled = replace(
            require,
            tolerance=require.tolerance and require.tolerance / size,
            fixed_pivots=tuple((pivot - centre) / size for pivot in require.fixed_pivots),
            fixed_pivots_within=box and ((box[0] - centre) / size, (box[1] - centre) / size),
        )
        return cls(
            points,
            scaled,
            None if task.timing is None else task.timing - task.timing[0],
            None if task.output_angles is None else task.output_angles - task.output_angles[0],
            task.closed,
            task.timing is None and abs(points[-1] - points[0]) <= _SAME,
            merit.angle_weight(scaled.tolerance, scaled.angle_tolerance),
            centre=centre,
            size=size,
        )

    @property
    def needs_crank(self) -> bool:
        """Whether only an input that turns fully will do."""
        long = self.timing is not None and abs(self.timing[-1]) >= math.tau
        return self.closed or self.require.full_rotation or long

    @property
    def senses(self) -> tuple[int, ...]:
        """The ways in which the input may run, relative to any timing."""
        return (1,) if self.timing is not None and self.output_angles is not None else (1, -1)

    @property
    def surplus(self) -> int:
        """How many more conditions there are than a four-bar has free dimensions."""
        count = len(self.key_rows(len(self.points))) - self.returns
        conditions = count + 1 if self.timing is None else 2 * count
        conditions += 0 if self.output_angles is None else count - 1
        return conditions + 2 * len(self.require.fixed_pivots) - 10

    @property
    def progress(self) -> Floats:
        """Rises from 0 to 1 along the points, half by their count and half by their spacing."""
        steps = np.abs(np.diff(self.points))
        moves = steps > _SAME if self.timing is None else np.ones(len(steps))
        return np.asarray(np.append(0, np.cumsum(steps / steps.sum() + moves / moves.sum())) / 2)

    def key_rows(self, most: int) -> Indices:
        """Return up to ``most`` points that stand for the path, without untimed repeats."""
        progress = self.progress
        rows = np.flatnonzero(np.diff(progress, prepend=-1) > _SAME)
        if len(rows) <= most:
            return rows
        places = np.interp(np.linspace(0, 1, most), progress[rows], np.arange(len(rows)))
        return np.asarray(rows[np.unique(places.round().astype(int))])

    def at(self, rows: Indices) -> Self:
        """Return the goal with only some of its points, the first and last among them."""
        return replace(
            self,
            points=self.points[rows],
            timing=None if self.timing is None else self.timing[rows],
            output_angles=None if self.output_angles is None else self.output_angles[rows],
        )
