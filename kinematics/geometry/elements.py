"""Points, lines and circles of the plane, with the points at infinity."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from kinematics.arrays import Floats, Points, cross, dot

FAR = 1e8
"""A point more than this many times the problem's size away is at infinity."""


@dataclass(frozen=True)
class AtInfinity:
    """The point where all lines along a unit ``direction`` meet."""

    direction: complex

    @classmethod
    def along(cls, vector: complex) -> "AtInfinity":
        """Return the point in this direction, or the opposite one, from 0° up to 180°."""
        return cls(upwards(vector))


Place = complex | AtInfinity


@dataclass(frozen=True)
class Line:
    """The line through a point along a unit direction."""

    through: complex
    direction: complex

    def nearest(self, point: complex) -> complex:
        """Return the foot of the perpendicular from a point."""
        return self.through + self.direction * float(dot(self.direction, point - self.through))

    def mirrored(self, point: complex) -> complex:
        """Return a point's mirror image."""
        return 2 * self.nearest(point) - point

    def points(self, shares: Floats, size: float) -> Points:
        """Return points of the whole line as ``shares`` run from 0 to 1."""
        return np.asarray(self.through + size * self.direction * np.tan(np.pi * (shares - 0.5)))


@dataclass(frozen=True)
class Circle:
    """A circle; its radius may be zero."""

    centre: complex
    radius: float

    def nearest(self, point: complex) -> complex:
        """Return the point of the circle that is nearest to another."""
        return self.centre + cmath.rect(self.radius, cmath.phase(point - self.centre))

    def points(self, shares: Floats, size: float = 1.0) -> Points:
        """Return points of the whole circle as ``shares`` run from 0 to 1."""
        return np.asarray(self.centre + self.radius * np.exp(2j * np.pi * shares))


@dataclass(frozen=True)
class Hyperbola:
    """A right-angled hyperbola, by its centre and one vertex."""

    centre: complex
    vertex: complex

    def points(self, shares: Floats, size: float = 1.0) -> Points:
        """Return points of both arms as ``shares`` run from 0 to 1."""
        angles = 2 * np.pi * shares
        own = (1 + 1j * np.sin(angles)) / np.cos(angles)
        return np.asarray(self.centre + (self.vertex - self.centre) * own)


@dataclass(frozen=True)
class Coordinates:
    """Axes in which a problem is of size 1: their point z is ``origin + unit * z``."""

    origin: complex
    unit: complex

    def lifted(self, points: Points | complex) -> Floats:
        """Return homogeneous coordinates (x, y, 1), along a new last axis."""
        own = (np.asarray(points) - self.origin) / self.unit
        return np.stack([own.real, own.imag, np.ones(own.shape)], axis=-1)

    def lowered(self, vectors: Floats) -> Points:
        """Return the points with these homogeneous coordinates; NaN for those at infinity."""
        own, weight = vectors[..., 0] + 1j * vectors[..., 1], vectors[..., 2]
        finite = np.abs(own) < FAR * np.abs(weight)
        return np.where(finite, self.origin + self.unit * own / np.where(finite, weight, 1), np.nan)

    def place(self, vector: Floats) -> Place:
        """Return the point with these homogeneous coordinates."""
        point = complex(self.lowered(vector))
        return AtInfinity.along(complex(*vector[:2]) * self.unit) if cmath.isnan(point) else point

    def circle(self, square: float, slope: complex, constant: float) -> Circle | Line | None:
        """Return where square |z|² + slope · z + constant = 0; None if nowhere, or everywhere."""
        if abs(slope) < FAR * abs(square):
            centre = -slope / (2 * square)
            reach = abs(centre) ** 2 - constant / square
            radius = math.sqrt(max(reach, 0.0)) * abs(self.unit)
            return Circle(self.origin + self.unit * centre, radius) if reach > -1e-9 else None
        if abs(constant) >= FAR * abs(slope):
            return None
        through = self.origin - self.unit * constant / slope.conjugate()
        return Line(through, upwards(1j * slope * self.unit))


def upwards(vector: complex) -> complex:
    """Return the unit vector along a line, pointing between 0° and 180°."""
    along = complex(vector / abs(vector))
    return along if (round(along.imag, 12), along.real) > (0, 0) else -along


def join(first: Place, second: Place) -> Line | None:
    """Return the line through two points; None if they coincide or are both at infinity."""
    if isinstance(first, AtInfinity):
        return None if isinstance(second, AtInfinity) else Line(second, first.direction)
    if isinstance(second, AtInfinity):
        return Line(first, second.direction)
    apart = abs(second - first) > 1e-12 * (abs(first) + abs(second))
    return Line(first, upwards(second - first)) if apart else None


def meet(first: Line, second: Line) -> Place:
    """Return where two lines cross.

    >>> meet(Line(0j, 1 + 0j), Line(1j, 1 + 0j))
    AtInfinity(direction=(1+0j))
    """
    sine = float(cross(first.direction, second.direction))
    if abs(sine) * FAR < 1:
        return AtInfinity.along(first.direction)
    along = float(cross(second.through - first.through, second.direction)) / sine
    return first.through + along * first.direction


def viewing_angle(eye: complex, start: Place, end: Place) -> float:
    """Return the turn, from 0 up to π, that takes the line of sight of one point to another's."""
    first, second = (p.direction if isinstance(p, AtInfinity) else p - eye for p in (start, end))
    return cmath.phase(second * first.conjugate()) % math.pi
