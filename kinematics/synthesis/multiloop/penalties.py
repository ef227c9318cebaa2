"""What makes an accurate design a poor machine, as residuals that are zero for a good one.

Their squares are added to the logarithm of the squared error. So a preference that costs 1.4 is
given up only to halve the error, however small that is. A requirement is a far steeper wall.
The weights are judgements, not measurements.
"""

import math
from dataclasses import dataclass

import numpy as np

from kinematics.arrays import Floats, Points
from kinematics.simulation.batch import Batch
from kinematics.synthesis.multiloop.goal import Goal
from kinematics.synthesis.multiloop.layout import Layout

_AMPLE_ANGLE = math.radians(45)
_LEAST_ANGLE = math.radians(12)
_ANGLE_MARGIN = math.radians(0.3)
_AMPLE_RATIO = 5.0
_LARGEST_RATIO = 15.0
_RATIO_MARGIN = 0.995
_AMPLE_REACH = 2.5
_AMPLE_SPREAD = 8.0
_AMPLE_OVERHANG = 2.0
_AMPLE_DETOUR = 0.3
_SHORT = 0.15
_BOX_MARGIN = 0.01
_UNEVEN_STEP = math.log(2.5)
_UNEVEN_REST = 2.5


@dataclass(frozen=True)
class Pressure:
    """How much the preferences count, and how steep the walls are."""

    preference: float = 1.0
    wall: float = 1.0


def transmission(slack: Floats, goal: Goal, pressure: Pressure) -> Floats:
    """Penalise small transmission angles, and groups that do not close."""
    wanted = goal.require.min_transmission_angle
    least = max(wanted + _ANGLE_MARGIN, _LEAST_ANGLE / 3) if wanted else _LEAST_ANGLE
    sine = _sine(slack)
    lack = _beyond(_sine(math.sin(_AMPLE_ANGLE) ** 2) / np.maximum(sine, 0.05), 1)
    short = _over(_sine(math.sin(least) ** 2) - sine) / max(math.cos(least), 0.2)
    return 1.7 * pressure.preference * lack + 10 * pressure.wall * short


def proportions(layout: Layout, batch: Batch, goal: Goal, pressure: Pressure) -> Floats:
    """Penalise each length by how far it lies from the middle of the longest and the shortest."""
    first, second = layout.spans
    if not len(first):
        return np.zeros((len(batch), 0))
    lengths = np.log(np.abs(batch.at[:, first] - batch.at[:, second]))
    shortest, longest = lengths.min(axis=1, keepdims=True), lengths.max(axis=1, keepdims=True)
    ratios = np.abs(2 * lengths - shortest - longest)
    most = math.log(_RATIO_MARGIN * (goal.require.max_link_ratio or _LARGEST_RATIO))
    uneven = 0.7 * pressure.preference * _over(ratios - math.log(_AMPLE_RATIO))
    spread = pressure.preference * _over(np.log(batch.size / _AMPLE_SPREAD) - shortest)
    return np.hstack([uneven + 4 * pressure.wall * _over(ratios - most), spread])


def placement(
    layout: Layout, batch: Batch, point: Points, goal: Goal, pressure: Pressure
) -> Floats:
    """Penalise bulk beside the task, a long reach to the output point, and pivots off the box."""
    parts = [np.zeros((len(batch), 0))]
    if goal.points is not None or any(goal.slides):
        pins = batch.at[:, layout.pins]
        reach = np.sqrt((np.abs(pins) ** 2).mean(axis=1, keepdims=True))
        parts.append(1.5 * pressure.preference * _beyond(reach, _AMPLE_REACH))
    if goal.points is not None:
        overhang = np.maximum(np.abs(point - batch.centre), 1) / batch.size
        parts.append(1.5 * pressure.preference * _beyond(overhang, _AMPLE_OVERHANG))
    if box := goal.require.fixed_pivots_within:
        low, high = map(goal.local, box)
        free = [n for n in layout.pins_of(layout.structure.frame) if n in layout.free_pins]
        off, half = batch.at[:, free] - (low + high) / 2, (high - low) / 2 * (1 - _BOX_MARGIN)
        outside = np.hstack([np.abs(off.real) - half.real, np.abs(off.imag) - half.imag])
        parts.append(4 * pressure.wall * _over(outside) / min(max(abs(half), 0.05), 1))
    return np.hstack(parts)


def detours(path: Points, inputs: Floats, goal: Goal) -> Floats:
    """Return how far the path strays at the inputs that follow the samples' own.

    That is how much longer it is to go from one wanted point to the next by way of the path than
    straight, as a share of the straight way.
    """
    assert goal.points is not None
    count, travelled = len(goal), np.abs(inputs)
    step = (travelled[:, count:, None] >= travelled[:, None, 1:count]).sum(axis=2)
    start, end = goal.points[step], np.roll(goal.points, -1)[step]
    between, chord = path[:, count:], np.abs(end - start)
    longer = (np.abs(between - start) + np.abs(end - between) - chord) / np.maximum(chord, _SHORT)
    return np.where((step < count - 1) | (goal.rest is not None), longer, 0)


def straying(detour: Floats, pressure: Pressure) -> Floats:
    """Penalise loops and spikes between the wanted points."""
    return 2.5 * pressure.preference * np.log1p(_over(detour - _AMPLE_DETOUR))


def unevenness(steps: Floats, goal: Goal, pressure: Pressure) -> tuple[Floats, Floats]:
    """Penalise an input that dawdles or races between two samples. Return the slopes too."""
    limits = np.full(steps.shape[1], _UNEVEN_STEP)
    if goal.rest is None:
        limits[-1:] = _UNEVEN_REST
    excess = _over(np.abs(steps) - limits)
    return pressure.preference * excess, pressure.preference * np.sign(steps) * (excess > 0)


def _sine(slack: Floats | float) -> Floats:
    """Nearly the sine of the transmission angle, but smooth through a dead point."""
    return np.asarray(slack / np.sqrt(np.abs(slack) + 0.01))


def _beyond(amount: Floats, ample: float) -> Floats:
    return np.log(np.maximum(amount / ample, 1))


def _over(excess: Floats) -> Floats:
    return np.maximum(excess, 0)
