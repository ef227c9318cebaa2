"""Follow a recipe from rows of free choices to every six-bar that they give."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from kinematics.arrays import Floats, Indices, Points, cross
from kinematics.simulation.batch import Batch
from kinematics.synthesis.six_bar.assembly import Place, assembled
from kinematics.synthesis.six_bar.links import POSITIONS, Motion, dyads
from kinematics.synthesis.six_bar.positions import Wanted
from kinematics.synthesis.six_bar.recipes import Recipe
from kinematics.synthesis.six_bar.search import share

_FARTHEST = 15
_SHORTEST = 0.02
"""Pins are kept within, and links above, these multiples of the task's size."""


class Choices:
    """Deals out the columns of rows, and counts them."""

    def __init__(self, rows: Floats) -> None:
        self.rows, self.used = rows, 0

    def take(self, count: int) -> Floats:
        """Return the next columns."""
        self.used += count
        return self.rows[:, self.used - count : self.used]

    def point(self) -> Points:
        """Return the next two columns as a point."""
        x, y = self.take(2).T
        return np.asarray(x + 1j * y)


@dataclass
class Chains:
    """Designs in the making. Each comes from one of the ``rows``, and a row may give several."""

    rows: Indices
    motions: dict[str, Motion]
    pins: dict[str, Points]
    crank: Floats | None = None

    @classmethod
    def start(
        cls, recipe: Recipe, wanted: Wanted, choices: Choices, pivot: complex | None
    ) -> "Chains":
        """Return the links whose motion is given or chosen. ``pivot`` fixes the first one's."""
        still = np.zeros((len(choices.rows), POSITIONS), complex)
        chains = cls(np.arange(len(still)), {"frame": Motion(still, np.ones_like(still))}, {})
        if wanted.points is not None:
            x, y = (
                wanted.filled(part, 0.15 * choices.take(len(wanted.added)))
                for part in (wanted.points.real, wanted.points.imag)
            )
            chains.motions["body"] = Motion.through(x + 1j * y, _angles("body", wanted, choices))
        for joint in recipe.pivots:
            name, holder, link = joint.split()
            if wanted.points is None and name in ("A0", "D0"):
                at: Points = np.full(len(still), name == "D0", complex)
            elif pivot is not None and joint == recipe.pivots[0]:
                at = np.full(len(still), pivot)
            else:
                at = choices.point() + (0.5 if wanted.points is None else wanted.points.mean())
            angles = _angles(link, wanted, choices)
            chains.pins[joint] = at
            chains.motions[link] = Motion.through(chains.motions[holder].carry(at), angles)
            if link == "crank":
                chains.crank = angles
        return chains

    def take(self, rows: Indices) -> "Chains":
        """Return some of the designs."""
        return Chains(
            self.rows[rows],
            {link: motion.take(rows) for link, motion in self.motions.items()},
            {joint: at[rows] for joint, at in self.pins.items()},
            None if self.crank is None else self.crank[rows],
        )

    def joined(self, step: Sequence[str]) -> "Chains":
        """Return the designs with one more link, in each way that it can be added."""
        (_, base, link), (_, moving, _) = (joint.split() for joint in step)
        rows, *ends = dyads(self.motions[base], self.motions[moving])
        usable = np.abs(ends[0] - ends[1]) > _SHORTEST
        for holder, end in zip((base, moving), ends, strict=True):
            usable &= np.abs(end) < _FARTHEST
            # This also drops the dyad that a link already between the two stands for.
            for joint, at in self.pins.items():
                if holder in joint.split():
                    usable &= np.abs(end - at[rows]) > _SHORTEST
        chains, (first, second) = self.take(rows[usable]), (end[usable] for end in ends)
        chains.pins |= dict(zip(step, (first, second), strict=True))
        paths = chains.motions[base].carry(first), chains.motions[moving].carry(second)
        chains.motions[link] = Motion.between(*paths)
        return chains

    def on_one_branch(self, joints: Sequence[str]) -> "Chains":
        """Return the designs in which the dyad of three joints is never flipped over."""
        start, middle, end = (self.motions[j.split()[1]].carry(self.pins[j]) for j in joints)
        sides = cross(middle - start, end - start) > 0
        return self.take(np.flatnonzero((sides == sides[:, :1]).all(axis=1)))

    def batch(self, recipe: Recipe) -> Batch:
        """Return the finished designs."""
        return assembled([Place(joint, self.pins[joint]) for joint in recipe.joints])


def _angles(link: str, wanted: Wanted, choices: Choices) -> Floats:
    """Return a link's five angles. A crank's keep rising or falling, as the row's switch says."""
    sense, given = choices.rows[:, -1:], wanted.angles.get(link)
    if given is not None and link == "crank":
        even = wanted.filled(given, np.zeros((len(sense), len(wanted.added))))
        return even * (sense if wanted.reversible else 1)
    if given is not None:
        return wanted.filled(given, 0.2 * choices.take(len(wanted.added)))
    if link == "crank":
        steps = np.exp(0.5 * choices.take(POSITIONS - 1))
        steps *= sense * math.tau * share(choices.take(1) - 0.3) / steps.sum(axis=1, keepdims=True)
    else:
        steps = 0.25 * (choices.take(POSITIONS - 1) + 1.5 * choices.take(1))
    return np.cumsum(np.hstack([0 * sense, steps]), axis=1)
