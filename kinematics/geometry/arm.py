"""The open chain as a closed one (Liang and Chen, 1993, section 1-4).

A line from the hand back to the shoulder closes a three-pin arm into a four-bar, whose input is
the hand's angle. The four-bar's two assembly modes are the arm's two inverse solutions.
"""

import cmath
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from kinematics.arrays import Points, wrap
from kinematics.model.mechanism import checked_point
from kinematics.simulation.dyads import Pinned, close_rrr
from knowledge import fields
from knowledge.errors import InputError

_ROUNDING = 1e-12


@dataclass(frozen=True)
class Posture:
    """Shoulder, elbow, wrist and hand, and each joint's angle from the link before it."""

    points: tuple[complex, complex, complex, complex]
    angles: tuple[float, float, float]


def postures(lengths: Sequence[float], hand: complex, angle: float) -> list[Posture]:
    """Return the postures of an arm whose shoulder is at the origin.

    There are two, or one at the edge of its reach, or none beyond that.

    >>> [round(each.points[1].imag, 6) for each in postures((5, 5, 1), 7 + 0j, 0.0)]
    [4.0, -4.0]
    """
    upper, lower, last = fields.row(list(lengths), "the arm", ("upper arm", "forearm", "hand"))
    hand, angle = checked_point(hand, "the hand"), fields.number(angle, "the hand's angle")
    if min(upper, lower) <= 0 or last < 0:
        raise InputError(f"a length is {min(lengths):g}. Give the arm's lengths above 0.")
    wrist, margin = hand - cmath.rect(last, angle), _ROUNDING * sum(lengths)
    room = min(upper + lower - abs(wrist), abs(wrist) - abs(upper - lower))
    if room < -margin:
        return []
    if abs(wrist) <= margin:
        raise InputError(
            "the wrist is on the shoulder, so the elbow can be anywhere on its circle. "
            "Move the hand, or turn it."
        )
    found = []
    for mode in (1, -1) if room > margin else (1,):
        elbow = complex(elbows(0j, upper, np.array([wrist]), lower, mode)[0])
        first, second = cmath.phase(elbow), cmath.phase(wrist - elbow)
        angles = (first, float(wrap(second - first)), float(wrap(angle - second)))
        found.append(Posture((0j, elbow, wrist, hand), angles))
    return found


def elbows(pivot: complex, first: float, ends: Points, second: float, mode: int) -> Points:
    """Return the pin between two links that reach from a pivot to each end; NaN if they cannot.

    With ``mode`` 1 it lies to the left of the line from the pivot to the end.
    """
    origin, start, middle, end = np.array([[pivot], [0], [first], [first + second]], complex)
    sides = Pinned(origin, start), Pinned(ends, end)
    with np.errstate(invalid="ignore", divide="ignore"):
        closed = close_rrr(
            *sides,
            middle,
            np.array(float(mode)),
            lambda slack: np.sqrt(np.where(slack > -1e-9, np.maximum(slack, 0), np.nan)),
        )
        return closed.first.carry(middle)
