"""How good a machine each design of a batch is, in the terms of the ranking and of [require]."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from kinematics.arrays import Floats
from kinematics.simulation.positions import Positions
from kinematics.synthesis import merit
from kinematics.synthesis.measures import Proportions
from kinematics.tasks.requirements import Requirements
from knowledge.structure import JointKind

_CLEAR = math.radians(3)
_ANGLE_MARGIN = math.radians(0.25)
"""The transmission angle is sampled, and may be lower by this much between two samples."""

_RATIO_MARGIN = 1.003
_USUAL_RATIO = 9.5


@dataclass(frozen=True)
class Quality:
    """The least angles over some positions, which are negative where a loop does not close."""

    angle: Floats
    clearance: Floats
    shortest: Floats
    ratio: Floats
    extent: Floats

    @classmethod
    def of(cls, positions: Positions) -> Self:
        """Measure designs that stand near the origin."""
        shortest, longest, extent = Proportions.of(positions.batch)
        angles = least_angle(positions.slack), least_angle(positions.clearance)
        return cls(*angles, shortest, longest / shortest, extent)

    @property
    def ease(self) -> Floats:
        """The transmission angle, or less where a block runs close to its pivot."""
        return np.asarray(merit.ease(self.angle, self.clearance))

    def penalty(self, size: Floats | float) -> Floats:
        """Return what the ranking holds against each design, for a task of this size."""
        return np.asarray(
            merit.transmission_penalty(self.ease)
            + merit.ratio_penalty(self.ratio)
            + merit.size_penalty(self.extent / size, self.extent / self.shortest)
            + wall(1 - self.clearance / _CLEAR)
        )

    def lack(self, require: Requirements) -> Floats:
        """Return a steep cost for missing a requirement, and a mild one for a large link ratio."""
        most = require.max_link_ratio
        excess = np.log(self.ratio * _RATIO_MARGIN / (most or _USUAL_RATIO))
        lack = wall(excess) if most else 6 * np.maximum(excess, 0)
        if least := require.min_transmission_angle:
            lack = lack + wall(1 - (self.angle - _ANGLE_MARGIN) / least)
        return np.asarray(lack)


def least_angle(slacks: list[Floats]) -> Floats:
    """Return the least angle that the groups' slacks stand for."""
    least = np.fmax(np.min([slack.min(axis=1) for slack in slacks], axis=0), -1)
    return np.asarray(np.sign(least) * np.arcsin(np.sqrt(np.minimum(np.abs(least), 1))))


def wall(excess: Floats) -> Floats:
    """Return a cost that no preference outweighs where ``excess`` is positive."""
    return np.where(excess <= 0, 0, 1 + 15 * np.log1p(2 * np.abs(excess)))


def output_values(positions: Positions) -> Floats:
    """Return the value of the last joint, with whole turns counted along the inputs."""
    joint = positions.batch.structure.pairs[-1]
    values = positions.value(joint.name)
    if joint.kind is JointKind.P:
        return values
    turns = np.rint(np.diff(values, prepend=values[:, :1]) / math.tau)
    return np.asarray(values - math.tau * np.cumsum(turns, axis=1))
