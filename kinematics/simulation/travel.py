"""How far the input can be driven from the reference position, and what it passes on the way."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kinematics.arrays import Floats
from kinematics.simulation.extremes import local_minima

ROUNDING = 1e-10
"""A slack this near to zero is zero."""


class ChangePoint(NamedTuple):
    """An input at which one group's two assembly modes touch. Smooth motion swaps them."""

    input: float
    group: int


Clearance = Callable[[Floats, Sequence[ChangePoint]], Floats]
"""Gives each group's clearance from a singular position, with shape (groups, inputs)."""


@dataclass(frozen=True)
class Travel:
    """The input runs from ``low`` to ``high``.

    With a ``cycle`` it turns fully, the motion repeats after that travel, and the range is one
    cycle. Otherwise ``stops`` tells for each end whether a dead point ends the travel there, or
    the search merely went no farther. An odd gear ratio may give a motion that never ``repeats``;
    its ``cycle`` is then just the turns that were followed.
    """

    low: float
    high: float
    cycle: float | None
    stops: tuple[bool, bool]
    change_points: tuple[ChangePoint, ...]
    repeats: bool = True

    def reaches(self, value: float) -> bool:
        """Whether the input can be driven to this value."""
        return (self.cycle is not None and self.repeats) or self.low <= value <= self.high


class Walk(NamedTuple):
    """One way from the reference position: how far it got, and whether a dead point ended it."""

    end: float
    stopped: bool
    change_points: tuple[ChangePoint, ...]


def mode_changes(change_points: Sequence[ChangePoint], group: int, inputs: Floats) -> Floats:
    """Return −1 where a group has passed an odd number of its change points, and 1 elsewhere."""
    sign = np.ones((1, 1))
    for point in change_points:
        if point.group == group:
            passed = inputs > point.input if point.input > 0 else inputs < point.input
            sign = np.where(passed, -sign, sign)
    return sign


def walk(clearance: Clearance, goal: float, step: float) -> Walk:
    """Drive the input from 0 towards ``goal``."""
    passed: tuple[ChangePoint, ...] = ()
    start = 0.0
    while True:
        inputs = np.linspace(start, goal, max(3, math.ceil(abs(goal - start) / step) + 1))
        event = _first_event(clearance, passed, inputs)
        if event is None:
            return Walk(goal, False, passed)
        if not isinstance(event, ChangePoint):
            return Walk(event, True, passed)
        passed += (event,)
        start = event.input + math.copysign(step / 8, goal)
        if abs(start) >= abs(goal):
            return Walk(goal, False, passed)


def _first_event(
    clearance: Clearance, passed: Sequence[ChangePoint], inputs: Floats
) -> ChangePoint | float | None:
    """Return the first change point along the inputs, or the last input before a dead point."""

    def curves(values: Floats) -> Floats:
        return clearance(values, passed)

    sampled = curves(inputs)
    closes = np.asarray((sampled >= -ROUNDING).all(axis=0))
    if not closes[0]:
        return float(inputs[0])
    count = len(inputs) if closes.all() else int(closes.argmin())
    minima = local_minima(curves, inputs[:count], sampled[:, :count])
    for where, group, value in sorted(minima, key=lambda each: abs(each[0])):
        if not value >= -ROUNDING:
            return _dead_point(curves, inputs[np.abs(inputs) < abs(where)][-1], where)
        if value <= ROUNDING and _closes_beyond(curves, where, inputs[1] - inputs[0]):
            return ChangePoint(where, group)
    return None if closes.all() else _dead_point(curves, inputs[count - 1], inputs[count])


def _closes_beyond(curves: Callable[[Floats], Floats], where: float, step: float) -> bool:
    return bool((curves(np.array([where + step / 8])) > 0).all())


def _dead_point(curves: Callable[[Floats], Floats], good: float, bad: float) -> float:
    for _ in range(7):
        inputs = np.linspace(good, bad, 33)
        closes = np.asarray((curves(inputs) >= 0).all(axis=0))
        first_bad = max(1, int(closes.argmin()))
        good, bad = inputs[first_bad - 1], inputs[first_bad]
    return float(good)
