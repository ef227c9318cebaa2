"""A function, path or motion task in the one form that the optimiser works with."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from kinematics.arrays import Flags, Floats, Points
from kinematics.geometry.precision import precision_inputs
from kinematics.synthesis import merit
from kinematics.tasks.function import MOST_PRECISION_POINTS, FunctionTask
from kinematics.tasks.motion import MotionTask
from kinematics.tasks.path import PathTask
from kinematics.tasks.requirements import Requirements
from kinematics.tasks.task import Task

_FUNCTION_SAMPLES = 241
_AS_GOOD_AS_EXACT = 1e-4
_FRAME_LENGTH = 100.0


@dataclass(frozen=True, eq=False)
class Goal:
    """Samples of what the output should do. Places are counted from ``origin``, in ``unit``.

    At each sample there may be one of the ``points``, and one of the ``values``: the turn of the
    output link, or with ``of_joint`` the value of the output joint, less any constant. An error in
    a value counts ``value_weight`` times. Without ``timing`` the optimiser chooses the inputs.
    ``marks`` rise along the samples, in proportion to a first guess at the inputs, and ``rest`` is
    the same for the way back to the first. ``exact`` flags the samples that allow no error.
    ``tolerance`` is in the units of the weighted errors.
    """

    task: Task
    require: Requirements
    marks: Floats
    exact: Flags
    points: Points | None = None
    values: Floats | None = None
    timing: Floats | None = None
    value_weight: float = 1.0
    of_joint: bool = False
    reversible: bool = True
    crank: bool = False
    rest: float | None = None
    minimax: bool = True
    tolerance: float | None = None
    origin: complex = 0j
    unit: float = 1.0
    sense: Literal[1, -1] = 1

    def __len__(self) -> int:
        return len(self.marks)

    @property
    def slides(self) -> tuple[bool, bool]:
        """Whether the task's input, and its output, are lengths."""
        task = self.task
        if isinstance(task, FunctionTask):
            return task.input_slides, task.output_slides
        return False, False

    def local(self, place: complex) -> complex:
        """Return a place of the task in the optimiser's units."""
        return (place - self.origin) / self.unit

    def thinned(self, most: int) -> "Goal":
        """Return the goal with about so many samples, keeping the ends and the exact ones."""
        if len(self) <= most:
            return self
        shares = np.linspace(0, 1, most)
        if self.points is None:
            # A fitted function's error swings fastest near the ends of its range.
            shares = (shares + np.sin(shares * np.pi / 2) ** 2) / 2
            spread = np.arange(len(self), dtype=float)
        else:
            spread = np.arange(len(self)) / len(self) + self.marks / self.marks[-1]
        chosen = np.interp(shares * spread[-1], spread, np.arange(len(self))).round().astype(int)
        kept = np.union1d(chosen, np.flatnonzero(self.exact))
        return replace(
            self,
            marks=self.marks[kept],
            exact=self.exact[kept],
            points=None if self.points is None else self.points[kept],
            values=None if self.values is None else self.values[kept],
            timing=None if self.timing is None else self.timing[kept],
        )


def goals(task: Task, require: Requirements) -> list[Goal]:
    """Return the task as a goal; as two, if its output may move in either sense."""
    if isinstance(task, FunctionTask):
        goal = _function_goal(task, require)
        assert goal.values is not None
        return [goal, replace(goal, values=-goal.values, sense=-1)][: 1 + task.either_sense]
    assert isinstance(task, PathTask | MotionTask)
    return [_placed_goal(task, require)]


def _placed_goal(task: PathTask | MotionTask, require: Requirements) -> Goal:
    origin = complex(task.points.mean())
    points = (task.points - origin) / task.size
    path = task if isinstance(task, PathTask) else None
    angles = task.angles if isinstance(task, MotionTask) else task.output_angles
    values = None if angles is None else np.unwrap(angles) - angles[0]
    timing = None if task.timing is None else task.timing - task.timing[0]
    steps = np.abs(np.diff(points, append=points[0]))
    if values is not None:
        steps = np.hypot(steps, 0.5 * np.diff(values, append=values[-1]))
    # Halfway between even steps of the input and an even speed along the path.
    steps = np.sqrt(np.maximum(steps / steps.mean(), 1e-14))
    distance, angle = require.tolerance, require.angle_tolerance
    tolerance = angle if distance is None else distance / task.size
    return Goal(
        task,
        require,
        np.r_[0, np.cumsum(steps[:-1])] if timing is None else np.abs(timing),
        np.full(len(points), task.exact and (tolerance or 0) < _AS_GOOD_AS_EXACT),
        points,
        values,
        timing,
        value_weight=merit.angle_weight(distance and distance / task.size, angle),
        of_joint=path is not None,
        reversible=timing is None or values is None or path is None,
        crank=task.needs_crank or require.full_rotation,
        rest=float(steps[-1]) if task.needs_crank else None,
        minimax=path is None or tolerance is not None,
        tolerance=tolerance,
        origin=origin,
        unit=task.size,
    )


def _function_goal(task: FunctionTask, require: Requirements) -> Goal:
    origin, unit = _function_place(task, require)
    count = task.precision_points or MOST_PRECISION_POINTS
    precise = precision_inputs(task, count) if task.method == "precision" else np.zeros(0)
    moved = np.unique(np.abs(np.r_[task.samples(_FUNCTION_SAMPLES), precise]))
    timing = math.copysign(1, task.input_sweep) * moved
    value_unit = unit if task.output_slides else 1.0
    return Goal(
        task,
        require,
        moved,
        np.isin(timing, precise),
        values=task.wanted(timing) / value_unit,
        timing=timing / (unit if task.input_slides else 1.0),
        value_weight=value_unit * task.error_scale / task.size,
        of_joint=True,
        reversible=False,
        crank=require.full_rotation and not task.input_slides,
        minimax=task.method != "least-squares",
        tolerance=None if require.tolerance is None else require.tolerance / task.size,
        origin=origin,
        unit=unit,
    )


def _function_place(task: FunctionTask, require: Requirements) -> tuple[complex, float]:
    """A function fixes no place, and no size unless something slides."""
    origin, unit = 0j, _FRAME_LENGTH
    if require.fixed_pivots_within is not None:
        low, high = require.fixed_pivots_within
        origin, unit = (low + high) / 2, abs(high - low) / 3 or unit
    if pivots := require.fixed_pivots:
        origin, unit = pivots[0], abs(pivots[-1] - pivots[0]) or unit
    if task.output_slides or task.input_slides:
        unit = task.size if task.output_slides else abs(task.input_sweep)
    return origin, unit
