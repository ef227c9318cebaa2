"""The unknowns of a path generator, and its limits as margins that are negative when broken.

The unknowns are x and y of the five parts, the input's signed travel from the first point to the
last, and the output link's start angle.
"""

import math

import numpy as np

from kinematics.arrays import Floats, Points
from kinematics.synthesis.fitting.loops import A0, B0, PARTS, A, Loop, P
from kinematics.synthesis.fitting.tiers import (
    SAFETY,
    TIERS,
    Bounds,
    Tier,
    bounds_table,
    shape_margins,
)
from kinematics.synthesis.fitting.trials import Trials
from kinematics.synthesis.path.goal import Goal

SPAN, OFFSET = 2 * PARTS, 2 * PARTS + 1
UNKNOWNS = 2 * PARTS + 2


def parts_of(unknowns: Floats) -> Points:
    """Return the parts, with shape (5, ...), of unknowns with shape (..., 12)."""
    return np.ascontiguousarray(np.moveaxis(unknowns[..., :SPAN].view(complex), -1, 0))


def inputs_of(trials: Trials) -> Floats:
    """Return each design's input at each point."""
    return trials.unknowns[:, SPAN, None] * trials.shares


def into_box(points: Points, box: tuple[complex, complex]) -> Points:
    """Return the nearest points inside a box."""
    low, high = box
    x, y = np.clip(points.real, low.real, high.real), np.clip(points.imag, low.imag, high.imag)
    return np.asarray(x + 1j * y)


class Limits:
    """The user's requirements together with each tier's proportions."""

    def __init__(self, goal: Goal, tiers: tuple[Tier, ...] = TIERS) -> None:
        self._box, self._frame = goal.require.fixed_pivots_within, goal.frame
        self._table = bounds_table(goal.require, tiers)
        distances = [abs(pivot) for pivot in goal.require.fixed_pivots]
        if self._box:
            distances.append(abs(into_box(np.zeros(1, complex), self._box)[0]))
        if self._frame:
            distances.append(self._frame[0])
        self._table[Bounds._fields.index("reach")] += 1.5 * max(distances, default=0.0)

    def bounds(self, tier: int | np.ndarray) -> Bounds:
        """Return the bounds of one tier, or of each design's."""
        return Bounds(*self._table[:, tier])

    def margins(self, loop: Loop, trials: Trials, unknowns: Floats) -> Floats:
        """Return margins of shape (limits, ..., designs) for unknowns of (..., designs, 12)."""
        parts, span, bounds = parts_of(unknowns), unknowns[..., SPAN], self.bounds(trials.tier)
        longest = loop.lengths(parts).max(axis=0)
        rows = [
            shape_margins(loop, parts, span, trials.stuck, bounds),
            *self._placing(loop, trials, parts),
            1 - np.abs(parts[list(loop.places)]) / bounds.reach,
            1 - np.abs(parts[P : P + 1] - parts[A]) / (bounds.arm * longest),
            np.where(trials.free[:, SPAN], 1 - np.abs(span) / math.tau, 1.0)[None],
        ]
        return np.asarray(np.concatenate(rows) - SAFETY)

    def _placing(self, loop: Loop, trials: Trials, parts: Points) -> list[Floats]:
        rows = []
        for pivot in loop.pivots if self._box else ():
            assert self._box is not None
            above, below = parts[pivot] - self._box[0], self._box[1] - parts[pivot]
            free_x, free_y = trials.free[:, 2 * pivot : 2 * pivot + 2].T
            rows.append(np.where(free_x, [above.real, below.real], 1.0))
            rows.append(np.where(free_y, [above.imag, below.imag], 1.0))
        if self._frame is not None and B0 in loop.pivots:
            frame, (shortest, longest) = np.abs(parts[B0] - parts[A0]), self._frame
            rows.append(np.array([frame - shortest, longest - frame]) / longest)
        return rows
