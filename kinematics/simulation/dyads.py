"""The five dyads in closed form, from the intersections of circles and lines.

Each returns its two links' poses and its *slack*: the squared sine of its transmission angle,
which falls to zero at a singular position and is negative where the dyad cannot be assembled.
``mode`` is the sign that the reference position gives to the choice between two solutions.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kinematics.arrays import Floats, Points, cross
from kinematics.simulation.pose import Pose

Root = Callable[[Floats], Floats]
"""Takes the square root of a slack, and decides what a negative one gives."""


class Pinned(NamedTuple):
    """A link whose point ``anchor`` is pinned at ``origin``."""

    origin: Points
    anchor: Points


class Sliding(NamedTuple):
    """A link that slides from ``pose`` along the unit vector ``along``."""

    pose: Pose
    along: Points


class Closed(NamedTuple):
    """A solved dyad."""

    first: Pose
    second: Pose
    slack: Floats


def close_rrr(first: Pinned, second: Pinned, pin: Points, mode: Floats, root: Root) -> Closed:
    """Two links that meet at a pin: the intersection of two circles."""
    arm, other = pin - first.anchor, pin - second.anchor
    length, other_length = np.abs(arm), np.abs(other)
    product = length * other_length
    span = second.origin - first.origin
    span_square = np.abs(span)
    span_square *= span_square
    cosine = (length**2 + other_length**2) - span_square
    cosine *= 0.5 / product
    slack = cosine * cosine
    # Arrays that have served are written over, so that the work stays in the cache.
    np.subtract(1, slack, out=slack)
    scale = product / span_square
    reach = np.empty(np.broadcast_shapes(slack.shape, mode.shape), complex)
    np.multiply(np.subtract(length / other_length, cosine, out=cosine), scale, out=reach.real)
    scale *= root(slack)
    np.multiply(mode, scale, out=reach.imag)
    reach *= span
    return Closed(Pose(reach, *first, 1 / arm), Pose(reach - span, *second, 1 / other), slack)


def close_rrp(first: Pinned, second: Sliding, pin: Points, mode: Floats, root: Root) -> Closed:
    """A link pinned to a slider: the intersection of a circle and a line."""
    arm = pin - first.anchor
    length = np.abs(arm)
    start = (second.pose.carry(pin) - first.origin) * second.along.conj()
    slack = 1 - (start.imag / length) ** 2
    along = mode * length * root(slack)
    turn = (along + 1j * start.imag) * (second.along / arm)
    return Closed(
        Pose(turn, *first), second.pose.shifted((along - start.real) * second.along), slack
    )


def close_rpr(first: Pinned, second: Pinned, slot: Points, mode: Floats, root: Root) -> Closed:
    """Two pinned links that slide on each other: a tangent from one pin to the offset circle."""
    offset = cross(slot, second.anchor - first.anchor)
    span = second.origin - first.origin
    distance = np.abs(span)
    sine = offset / distance
    slack = 1 - sine * sine
    turn = span * (mode * root(slack) - 1j * sine) * slot.conj() / distance
    return Closed(Pose(turn, *first), Pose(turn, *second), slack)


def close_prp(first: Sliding, second: Sliding, pin: Points, mode: Floats, root: Root) -> Closed:
    """Two sliders pinned together: the intersection of two lines."""
    gap = second.pose.carry(pin) - first.pose.carry(pin)
    slack, sine = _crossing(first.along, second.along, mode, root)
    return Closed(
        first.pose.shifted(first.along * (cross(gap, second.along) / sine)),
        second.pose.shifted(second.along * (cross(gap, first.along) / sine)),
        slack,
    )


def close_rpp(first: Pinned, second: Sliding, slot: Points, mode: Floats, root: Root) -> Closed:
    """A pinned block in a sliding yoke, which keeps the block from turning."""
    block = Pose(second.pose.turn, *first)
    gap = first.origin - second.pose.carry(first.anchor)
    across = second.pose.turn * slot
    slack, sine = _crossing(second.along, across, mode, root)
    return Closed(block, second.pose.shifted(second.along * (cross(gap, across) / sine)), slack)


def _crossing(a: Points, b: Points, mode: Floats, root: Root) -> tuple[Floats, Floats]:
    sine = cross(a, b)
    slack = mode * sine * np.abs(sine)
    return slack, mode * root(slack)
