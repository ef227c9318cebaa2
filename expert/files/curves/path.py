"""The one path in a drawing, as points in the order in which it was drawn."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from expert.files.curves.strokes import Stroke
from knowledge.errors import InputError
from knowledge.lazy import resolve

SAMPLES = 60

_GAP = 1e-4  # Ends this close, as a share of the drawing's size, are joined.


@dataclass(frozen=True)
class Curve:
    """Points along a path. A closed one does not repeat its first point."""

    points: list[complex]
    closed: bool
    warnings: tuple[str, ...] = ()


def read_curve(data: bytes, suffix: str) -> Curve:
    """Return a polyline's corners, ``SAMPLES`` points evenly along a curve, or lone points."""
    read: Callable[[bytes], list[Stroke]] = resolve(f"expert.files.curves{suffix}:read_strokes")
    strokes = [stroke for stroke in read(data) if stroke.points]
    everything = np.array([point for stroke in strokes for point in stroke.points])
    if not strokes:
        raise InputError("it holds no visible line or curve. Draw the path, or give a table.")
    if not (np.abs(everything) < 1e100).all():
        raise InputError("it has a coordinate that is not a usable number. Save it again.")
    lines = [stroke for stroke in strokes if len(set(stroke.points)) > 1]
    if not lines:
        return Curve([stroke.points[0] for stroke in strokes], False)
    drawn = np.array([point for stroke in lines for point in stroke.points])
    gap = _GAP * float(np.hypot(np.ptp(drawn.real), np.ptp(drawn.imag)))
    points = _joined(lines, gap)
    closed = abs(points[0] - points[-1]) <= gap
    if any(stroke.curved for stroke in lines) or len(points) < 3:
        points = _evenly(points, SAMPLES + closed)
    lone = len(strokes) - len(lines)
    warnings = (f"{lone} lone point(s) beside the curve are not used.",) if lone else ()
    return Curve(points[:-1] if closed else points, closed, warnings)


def _joined(strokes: list[Stroke], gap: float) -> list[complex]:
    """Chain the strokes end to end, in the direction of the first."""
    ends = np.array([(stroke.points[0], stroke.points[-1]) for stroke in strokes])
    free = np.ones(ends.shape, dtype=bool)
    free[0] = False
    points = list(strokes[0].points)
    for _ in range(2):
        while abs(points[0] - points[-1]) > gap or len(points) < 3:
            distances = np.where(free, np.abs(ends - points[-1]), np.inf)
            index, end = divmod(int(distances.argmin()), 2)
            if distances[index, end] > gap:
                break
            points += strokes[index].points[:: -1 if end else 1][1:]
            free[index] = False
        points.reverse()
    if free.any():
        first, other = points[0], ends[free][0]
        raise InputError(
            f"it holds more than one curve: one starts at ({first.real:g}, {first.imag:g}) and "
            f"another at ({other.real:g}, {other.imag:g}). Join them, or hide all but the path."
        )
    return points


def _evenly(points: list[complex], count: int) -> list[complex]:
    along = np.concatenate([[0], np.cumsum(np.abs(np.diff(points)))])
    return [complex(point) for point in np.interp(np.linspace(0, along[-1], count), along, points)]
