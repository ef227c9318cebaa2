"""Proportions to keep where the user has set none, and the margins by which a loop keeps them."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from kinematics.arrays import Flags, Floats, Indices, Points
from kinematics.synthesis.fitting.loops import Loop
from kinematics.tasks.requirements import Requirements


@dataclass(frozen=True)
class Tier:
    """Least transmission angles in degrees, and greatest ratios.

    ``reach`` is the distance of any joint from the task's centre, in sizes of the task; ``arm`` is
    that of a tracing point from the crank pin, in longest links. A ``lenient`` tier takes the
    user's own angle and ratio even where those are laxer than its own.
    """

    working_angle: float
    whole_turn_angle: float
    link_ratio: float
    reach: float
    arm: float
    lenient: bool = False


TIERS = (
    Tier(55, 40, 4, 2, 1.5),
    Tier(40.1, 25, 6, 3, 2),
    Tier(25, 15, 8, 5, 3),
    Tier(10, 5, 10, 10, 4, lenient=True),
    Tier(2, 2, 50, 40, 10, lenient=True),
    Tier(30, 15, 6, 0.9, 1.5),
)
AMPLE, COMFORTABLE, FAIR, ACCURATE, STRAINED, COMPACT = range(len(TIERS))

SAFETY = 2e-5
"""Margins are narrowed by this much, so that what a penalty leaves over does not break a limit."""

_CLEARLY_STUCK = 1.01
_LEAST_CLEARANCE = 0.03
_PAIRS = {count: np.triu_indices(count, 1) for count in (2, 4)}


class Bounds(NamedTuple):
    """A tier with the user's requirements in it: numbers, or arrays with one for each design.

    The transmission angles are given by their cosines, and the link ratio by its logarithm.
    """

    working: Any
    whole_turn: Any
    ratio: Any
    clearance: Any
    reach: Any
    arm: Any


def bounds_table(require: Requirements, tiers: tuple[Tier, ...] = TIERS) -> Floats:
    """Return the fields of :class:`Bounds` as rows, with a column for each tier."""
    return np.array([_bounds(tier, require) for tier in tiers]).T


def _bounds(tier: Tier, require: Requirements) -> Bounds:
    least, most = require.min_transmission_angle or 0.0, require.max_link_ratio
    working, own_turn = math.radians(tier.working_angle), math.radians(tier.whole_turn_angle)
    ratio = min(tier.link_ratio, most or math.inf)
    if least and tier.lenient:
        working = math.radians(TIERS[STRAINED].working_angle)
    if most and tier.lenient:
        ratio = min(most, 10 * tier.link_ratio)
    working = max(working, least)
    whole_turn = max(min(own_turn, working), least * require.full_rotation)
    clearance = _LEAST_CLEARANCE + 0.6 * own_turn
    return Bounds(
        math.cos(working), math.cos(whole_turn), math.log(ratio), clearance, tier.reach, tier.arm
    )


def types_of(loop: Loop, parts: Points) -> tuple[Indices, Flags]:
    """Return each design's type number, and whether it sticks at phases 0 and π."""
    lengths = loop.lengths(parts)
    stuck = loop.obliquity(parts, lengths, np.array([[1.0], [-1.0]])) > 1
    return loop.type_numbers(lengths, stuck), stuck.T


def working_obliquity(loop: Loop, parts: Points, span: Any) -> Floats:
    """Return the cosine of the least transmission angle over the input's travel."""
    cosines = _extreme_cosines(loop.phase(parts), span)[2:]
    return np.asarray(loop.obliquity(parts, loop.lengths(parts), cosines).max(axis=0))


def shape_margins(loop: Loop, parts: Points, span: Any, stuck: Flags, bounds: Bounds) -> Floats:
    """Return the margins (limits, ..., designs) that do not depend on size or place."""
    lengths = loop.lengths(parts)
    obliquity = loop.obliquity(parts, lengths, _extreme_cosines(loop.phase(parts), span))
    stuck = stuck.T[:, None] if parts.ndim > 2 else stuck.T
    passable = np.where(stuck[0] | stuck[1], 1 / _CLEARLY_STUCK, bounds.whole_turn)
    logarithms = np.log(lengths)
    one, other = _PAIRS[len(lengths)]
    return np.concatenate(
        [
            bounds.working - obliquity[2:],
            np.where(stuck, obliquity[:2] - _CLEARLY_STUCK, passable - obliquity[:2]),
            bounds.ratio - np.abs(logarithms[one] - logarithms[other]),
            (loop.clearance(lengths) - bounds.clearance)[None],
        ]
    )


def _extreme_cosines(phase: Floats, span: Any) -> Floats:
    """Return the greatest and least cosine of the phase over a turn, then over the travel."""
    middle, half = np.abs((phase + span / 2 + np.pi) % math.tau - np.pi), np.abs(span) / 2
    one = np.ones_like(middle)
    nearest, farthest = np.maximum(middle - half, 0), np.minimum(middle + half, np.pi)
    return np.array([one, -one, np.cos(nearest), np.cos(farthest)])
