"""What the searches measure on many planar designs at once, for :mod:`.merit` to weigh."""

from functools import lru_cache
from itertools import combinations
from typing import NamedTuple, Self

import numpy as np

from kinematics.arrays import Flags, Floats, Indices, Points, dot
from kinematics.simulation.batch import Batch
from knowledge.structure import JointKind, Structure


class Proportions(NamedTuple):
    """The shortest and the longest link, and the extent of the pins together with the origin."""

    shortest: Floats
    longest: Floats
    extent: Floats

    @classmethod
    def of(cls, batch: Batch) -> Self:
        """Measure designs whose task stands at the origin."""
        first, second, linked = _spans(batch.structure)
        points = np.vstack([batch.at.T, np.zeros(len(batch))])
        distances = np.abs(points[first] - points[second])
        lengths = distances[linked] if linked.any() else distances.max(axis=0, keepdims=True)
        return cls(lengths.min(axis=0), lengths.max(axis=0), distances.max(axis=0))

    @property
    def ratio(self) -> Floats:
        """The link ratio."""
        return self.longest / self.shortest


@lru_cache(maxsize=128)
def _spans(structure: Structure) -> tuple[Indices, Indices, Flags]:
    """Return the columns of each two pins (the origin is last), and whether a link has both."""
    pins = {n: {*pair.links} for n, pair in enumerate(structure.pairs) if pair.kind is JointKind.R}
    pins[len(structure.pairs)] = set()
    spans = list(combinations(pins, 2))
    first, second = np.array(spans).T
    return first, second, np.array([bool(pins[one] & pins[other]) for one, other in spans])


def fixed_pivots(batch: Batch) -> Points:
    """Return the pins on the frame, as (designs, pivots)."""
    frame = batch.structure.frame
    held = [pair.kind is JointKind.R and frame in pair.links for pair in batch.structure.pairs]
    return batch.at[:, held]


def travelled(path: Points, turn: Points) -> Floats:
    """Return how far a body goes along the last axis. A radian counts as half the task's size."""
    steps, turns = np.diff(path), np.diff(turn)
    return np.asarray(np.sqrt(dot(steps, steps) + 0.25 * dot(turns, turns)).sum(axis=-1))
