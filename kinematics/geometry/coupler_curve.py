"""The equation of a four-bar's coupler curve, and its double points (Liang and Chen, section 4-2).

Let a and b run from the coupler point to the pins A and B, and let the point move to z while the
coupler turns by the unit number t. The side links keep their lengths r and s if

    2 α · t = p,   with α = (z − A0) ā and p = r² − |a|² − |z − A0|²,
    2 β · t = q,   with β = (z − B0) b̄ and q = s² − |b|² − |z − B0|².

These fix t, and |t| = 1 is the sextic |q α − p β|² = 4 (α × β)². Two values of t can serve only
where both equations are one. That needs α × β = 0: the circle through the three singular foci.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import NDArray

from kinematics.arrays import Floats, Points, cross
from kinematics.geometry.elements import Circle, Coordinates, Line
from knowledge.errors import InputError

_ROUNDING = 1e-9
_LOST = 1e-13
"""A coefficient this small, for its degree, is what rounding leaves of a zero."""
_CUSP = 1e-7
"""Where the cosine between α and t is this near to ±1, its two solutions are one."""
_DOUBLE_ROOT = 1e-4
"""Rounding splits a triple root by its cube root; points closer than this share of size are one."""

_Terms = NDArray[Any]
"""A polynomial, whose entry [i, j] multiplies xⁱ yʲ."""


class Singularity(StrEnum):
    """The kinds of double point."""

    NODE = "node"
    TACNODE = "tacnode"
    CUSP = "cusp"
    ISOLATED = "isolated"
    CHANGE_POINT = "change-point"


class Position(NamedTuple):
    """How far each moving link has turned from the given pins."""

    crank: float
    coupler: float
    rocker: float


@dataclass(frozen=True)
class DoublePoint:
    """A double point, with each real position that puts the coupler point there."""

    at: complex
    kind: Singularity
    positions: tuple[Position, ...]


@dataclass(frozen=True)
class CouplerCurve:
    """The curve of a ``point``, in all assemblies of the four-bar that has these pins.

    >>> curve = CouplerCurve(0j, 1j, 3 + 2j, 3 + 0j, point=1.5 + 1.5j)
    >>> curve.foci
    (0j, (3+0j), (1.5+0j))
    """

    a0: complex
    a: complex
    b: complex
    b0: complex
    point: complex

    def __post_init__(self) -> None:
        if min(abs(self.point - self.a), abs(self.point - self.b)) <= _ROUNDING * self._size:
            raise InputError("the point lies on a pin, and traces only an arc. Choose another.")
        if abs(self.b0 - self.a0) <= _ROUNDING * self._size:
            raise InputError("the fixed pivots coincide, so every path is a circle. Move one.")

    def __call__(self, points: Points) -> Floats:
        """Return a value that is zero on the curve."""
        (alpha, p), (beta, q) = self._equations(points)
        excess = np.abs(q * alpha - p * beta) ** 2 - 4 * cross(alpha, beta) ** 2
        return np.asarray(excess / self._size**8)

    @property
    def foci(self) -> tuple[complex, complex, complex]:
        """The fixed pivots, and that of the cognates: their triangle is similar to the coupler."""
        shape = (self.point - self.a) / (self.b - self.a)
        return self.a0, self.b0, self.a0 + shape * (self.b0 - self.a0)

    @property
    def circle_of_foci(self) -> Circle | Line:
        """It is the frame's line if the point is in line with the coupler's pins."""
        arms = (self.a - self.point) * (self.b - self.point).conjugate()
        arms /= abs(arms)
        # With the frame from 0 to 1, α × β is Im(arms z̄ (z − 1)).
        locus = Coordinates(self.a0, self.b0 - self.a0).circle(arms.imag, 1j * arms, 0.0)
        assert locus is not None
        return locus

    def coefficients(self) -> dict[tuple[int, int], float]:
        """Return the factor of each xⁱ yʲ, scaled so that the leading terms are (x² + y²)³."""
        sides = []
        for pivot, arm, rest in self._sides():
            ray = np.array([[-pivot, 1j, 0], [1, 0, 0], [0, 0, 0]])
            power = -_times(ray, ray.conj())[:3, :3]
            power[0, 0] += rest
            sides.append((ray * arm.conjugate(), power))
        (alpha, p), (beta, q) = sides
        gap, area = _times(q, alpha) - _times(p, beta), _times(alpha.conj(), beta).imag
        terms = (_times(gap, gap.conj()) - 4 * _times(area, area)).real / abs(self.b - self.a) ** 2
        powers = [(i, degree - i) for degree in range(6, -1, -1) for i in range(degree, -1, -1)]
        noise = _LOST * self._size ** (6.0 - np.indices(terms.shape).sum(axis=0))
        terms[np.abs(terms) < noise] = 0
        return {power: float(terms[power]) for power in powers}

    def double_points(self) -> list[DoublePoint]:
        """Return the real ones: up to three on the circle of foci, then any change points."""
        found = list(self._change_points())
        changes, places = len(found), self._on_circle()
        for place in places.tolist():
            near = _DOUBLE_ROOT * self._size
            if all(abs(place - each.at) > near for each in found):
                same = places[np.abs(places - place) <= near]
                found.append(self._classified(complex(same.mean()), touches=len(same) > 1))
        return found[changes:] + found[:changes]

    @property
    def _size(self) -> float:
        return max(abs(pin - self.a0) for pin in (self.a, self.b, self.b0))

    def _sides(self) -> Iterator[tuple[complex, complex, float]]:
        """Yield A0, a and r² − |a|², then B0, b and s² − |b|²."""
        for pivot, pin in ((self.a0, self.a), (self.b0, self.b)):
            yield pivot, pin - self.point, abs(pin - pivot) ** 2 - abs(pin - self.point) ** 2

    def _equations(self, points: Points) -> list[tuple[Points, Floats]]:
        return [
            ((points - pivot) * arm.conjugate(), rest - np.abs(points - pivot) ** 2)
            for pivot, arm, rest in self._sides()
        ]

    def _on_circle(self) -> Points:
        """On the circle α = k β for a real k, and there p = k q is a cubic in k."""
        (a0, a, rest_a), (b0, b, rest_b) = self._sides()
        k, frame = Polynomial([0, 1]), abs(b0 - a0)
        divisor = (a.real - k * b.real) ** 2 + (a.imag - k * b.imag) ** 2
        cubic = (rest_a - k * rest_b) * divisor + frame**2 * k * (abs(a) ** 2 - k * abs(b) ** 2)
        roots = cubic.trim(_LOST * np.abs(cubic.coef).max()).roots()
        real = roots.real[np.abs(roots.imag) <= _DOUBLE_ROOT / 4 * np.abs(roots)]
        places = b0 + (a0 - b0) * (a / (a - real * b)).conj()
        # A root at infinity is the pivot B0.
        return np.append(places, [b0] * (3 - len(roots)))

    def _classified(self, place: complex, touches: bool) -> DoublePoint:
        """Solve for t by the equation whose pivot is farther away, since the other may be 0 = 0."""
        side = int(abs(place - self.b0) > abs(place - self.a0))
        (normal,), (power,) = self._equations(np.array([place]))[side]
        cosine = float(power / (2 * abs(normal)))
        if abs(cosine) > 1 + _CUSP:
            return DoublePoint(place, Singularity.ISOLATED, ())
        if abs(cosine) >= 1 - _CUSP:
            kind, leans = Singularity.CUSP, [math.acos(round(cosine))]
        else:
            kind = Singularity.TACNODE if touches else Singularity.NODE
            leans = [math.acos(cosine), -math.acos(cosine)]
        turns = (cmath.rect(1, cmath.phase(normal) + lean) for lean in leans)
        return DoublePoint(place, kind, tuple(self._position(place, turn) for turn in turns))

    def _change_points(self) -> Iterator[DoublePoint]:
        """Where all four links can lie in line, two motions cross, and so do their curves."""
        along = (self.b0 - self.a0) / abs(self.b0 - self.a0)
        for crank_way, coupler_way in product((along, -along), repeat=2):
            a = self.a0 + crank_way * abs(self.a - self.a0)
            b = a + coupler_way * abs(self.b - self.a)
            if abs(abs(b - self.b0) - abs(self.b - self.b0)) <= _ROUNDING * self._size:
                turn = (b - a) / (self.b - self.a)
                place = a + turn * (self.point - self.a)
                yield DoublePoint(place, Singularity.CHANGE_POINT, (self._position(place, turn),))

    def _position(self, place: complex, turn: complex) -> Position:
        crank, rocker = (
            cmath.phase((place + turn * arm - pivot) / (self.point + arm - pivot))
            for pivot, arm, _ in self._sides()
        )
        return Position(crank, cmath.phase(turn), rocker)


def _times(first: _Terms, second: _Terms) -> _Terms:
    rows, columns = second.shape
    terms = np.zeros(np.add(first.shape, second.shape) - 1, complex)
    for (i, j), factor in np.ndenumerate(first):
        terms[i : i + rows, j : j + columns] += factor * second
    return terms
