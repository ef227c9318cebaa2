"""The dyads that may stand on each side of a four-bar, given what the designer has chosen."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from kinematics.arrays import Floats
from kinematics.spherical.rotations import unit
from kinematics.synthesis.spherical.conditions import conditions, distinct, partners, settle
from kinematics.synthesis.spherical.dyads import isolated_dyads
from kinematics.tasks.spherical_motion import SphericalMotionTask


@dataclass(frozen=True, eq=False)
class Side:
    """One side link: the axes chosen for it, if any, and whether it is a slider."""

    fixed: Floats | None = None
    moving: Floats | None = None
    slider: bool = False

    @property
    def held(self) -> tuple[bool, bool]:
        """Whether the fixed and the moving axis are chosen."""
        return self.fixed is not None, self.moving is not None

    def holding(self, dyads: Floats) -> Floats:
        """Return dyads of shape (..., 2, 3) with the chosen axes put in."""
        dyads = dyads.copy()
        for end, axis in enumerate((self.fixed, self.moving)):
            if axis is not None:
                dyads[..., end, :] = axis
        return dyads

    def dyads(
        self, turns: Floats, count: int, random: np.random.Generator
    ) -> tuple[Floats, Floats]:
        """Return about ``count`` dyads over all that there are, nearest first, with residuals."""
        forms = conditions(turns, self.slider)
        seeds = self.holding(unit(random.normal(size=(count, 2, 3))))
        if len(forms) > 1 and self.held[0] and not self.held[1]:
            seeds[0, 1] = partners(forms.mT, seeds[0, 0])
        elif len(forms) > 1 and not self.held[0]:
            seeds[::2, 0] = partners(forms, seeds[::2, 1])
        isolated = len(forms) > 3 and not any(self.held)
        dyads, residuals = settle(forms, seeds[:24] if isolated else seeds, self.held)
        if isolated:
            roots, left = isolated_dyads(forms)
            dyads, residuals = np.concatenate([roots, dyads]), np.concatenate([left, residuals])
        order = np.argsort(residuals)
        kept = order[distinct(dyads[order], 1e-4)]
        return dyads[kept], residuals[kept]


class Layout(NamedTuple):
    """The two sides of a four-bar."""

    driver: Side = Side()
    follower: Side = Side()


def layouts(task: SphericalMotionTask, slider: bool) -> Iterator[Layout]:
    """Yield each way to share the chosen axes between the two sides. A slider is the driven one."""
    for fixed, moving in product(_shares(task.fixed_axes), _shares(task.moving_axes)):
        yield Layout(Side(fixed[0], moving[0]), Side(fixed[1], moving[1], slider))


def pairs(drivers: Floats, followers: Floats) -> Floats:
    """Return the axes A0, A, B, B0 of each driver with each follower, as (..., pairs, 4, 3)."""
    first, second = np.broadcast_arrays(drivers[..., None, :, :], followers[..., None, :, ::-1, :])
    joined = np.concatenate([first, second], axis=-2)
    return joined.reshape(*drivers.shape[:-3], first.shape[-4] * first.shape[-3], 4, 3)


def _shares(axes: Floats) -> list[tuple[Floats | None, ...]]:
    return list(permutations([*axes, None][:2])) if len(axes) else [(None, None)]
