"""The simulation of a planar mechanism."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from kinematics.arrays import Floats, Points
from kinematics.model.mechanism import Mechanism, checked_point
from kinematics.simulation.batch import Batch
from kinematics.simulation.guide import Guide
from kinematics.simulation.positions import (
    Positions,
    make_guide,
    needs_guide,
    solve_positions,
)
from kinematics.simulation.rates import DesignRates
from kinematics.simulation.simulation import Simulation
from kinematics.simulation.travel import ChangePoint, Travel

_GUIDE_STEPS = np.radians([1.5, 0.25, 0.04])
"""A finer step is taken only when a coarser one loses the way, at a near-singular position."""

_DEAD = math.sin(math.radians(0.05)) ** 2
"""Where the way ends with more slack than this, it has not come to a dead point."""


class PlanarSimulation(Simulation):
    """Positions, velocities and accelerations. Each method takes and returns a row of values."""

    def __init__(self, mechanism: Mechanism, reach: float = 0.0) -> None:
        super().__init__(mechanism, reach)
        self._batch = Batch.of(mechanism)
        self._guide: Guide | None = None
        self._guide_step = _GUIDE_STEPS[0]
        self._guided: tuple[float, float, set[ChangePoint]] = (0.0, 0.0, set())

    def positions(self, inputs: ArrayLike) -> Positions:
        """Return all links at once, as a batch of one design."""
        return self._solve(self._reduced(inputs), self.travel.change_points)

    def point(self, link: str, point: complex, inputs: ArrayLike) -> Points:
        """Return the path of a link's point, given in the reference position."""
        self.mechanism.structure.link(link)
        path: Points = self.positions(inputs).point(link, checked_point(point, "the point"))[0]
        return path

    def angle(self, link: str, inputs: ArrayLike) -> Floats:
        """Return a link's rotation from the reference position, with whole turns counted."""
        self.mechanism.structure.link(link)
        passed = self.travel.change_points
        return self._unwrapped(lambda row: np.angle(self._solve(row, passed).turn(link)[0]), inputs)

    def rates(self, inputs: ArrayLike) -> DesignRates:
        """Return first and second derivatives by the input."""
        return DesignRates(self.positions(inputs))

    def _find_travel(self) -> Travel:
        for step in _GUIDE_STEPS:
            self._guide, self._guide_step = None, step
            travel = super()._find_travel()
            if self._guide is None or self._ends_are_dead(travel):
                break
        return travel

    def _ends_are_dead(self, travel: Travel) -> bool:
        ends = np.array([travel.low, travel.high])[list(travel.stops)]
        if not ends.size:
            return True
        return bool((self._clearance(ends, travel.change_points).min(axis=0) < _DEAD).all())

    def _solve(self, inputs: Floats, change_points: Sequence[ChangePoint]) -> Positions:
        guide = self._guide_for(inputs, change_points)
        return solve_positions(self._batch, inputs, change_points=change_points, guide=guide)

    def _guide_for(self, inputs: Floats, change_points: Sequence[ChangePoint]) -> Guide | None:
        if not needs_guide(self.mechanism.structure):
            return None
        low, high, passed = self._guided
        wanted = np.append(np.nan_to_num(inputs), [low, high])
        needed = (float(wanted.min()), float(wanted.max()), set(change_points))
        if self._guide is None or needed != (low, high, passed):
            self._guide = make_guide(self._batch, wanted[None], self._guide_step, change_points)
            self._guided = needed
        return self._guide
