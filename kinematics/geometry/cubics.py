"""Cubic curves, and the ways in which a circular cubic falls into pieces."""

import cmath
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import combinations_with_replacement, product

import numpy as np

from kinematics.arrays import Floats, Points
from kinematics.geometry.elements import Circle, Coordinates, Hyperbola, Line, upwards

TERMS = tuple(combinations_with_replacement(range(3), 3))
"""A cubic's terms as indices of coordinates: x³, x²y, x²w, xy², xyw, xw², y³, y²w, yw², w³."""

Piece = Circle | Line | Hyperbola
Loop = Callable[[Floats], Points]
"""Gives the points of a closed curve, which may pass through infinity, for shares from 0 to 1."""

_TO_TERMS = np.array(
    [[tuple(sorted(each)) == term for term in TERMS] for each in product(range(3), repeat=3)], float
)
_DEGREES = np.array([3 - term.count(2) for term in TERMS])
_NODES = np.add.outer(np.linspace(-1, 1, 4), np.linspace(-1j, 1j, 4)).ravel()
_NOUGHT = 1e-7
"""Among terms of length 1, one this small is what rounding leaves of special poses."""


def solvable_where(forms: Floats) -> Floats:
    """Return the terms of the cubic in m on which some f has fᵀBm = 0 for three matrices B."""
    mixed = np.cross(forms[1].T[:, None], forms[2].T[None])
    return np.asarray(np.einsum("ai,jka->ijk", forms[0], mixed).reshape(27) @ _TO_TERMS)


def monomials(vectors: Floats) -> Floats:
    """Return the value of each of the ten terms at homogeneous coordinates."""
    return np.asarray(vectors[..., np.array(TERMS)].prod(axis=-1))


@dataclass(frozen=True, eq=False)
class Cubic:
    """A circular cubic. Its ``terms`` have length 1, or are all zero if every point is on it."""

    terms: Floats
    axes: Coordinates

    @classmethod
    def scaled(cls, terms: Floats, axes: Coordinates, noise: float) -> "Cubic":
        """Return the cubic with these terms, which count as zero if no larger than ``noise``."""
        length = float(np.linalg.norm(terms))
        return cls(terms / length if length > noise else 0 * terms, axes)

    @classmethod
    def of(cls, function: Callable[[Points], Floats], axes: Coordinates, noise: float) -> "Cubic":
        """Return the cubic on which a function of degree three is zero."""
        nodes = axes.origin + axes.unit * _NODES
        terms = np.linalg.lstsq(monomials(axes.lifted(nodes)), function(nodes))[0]
        return cls.scaled(np.asarray(terms, float), axes, noise)

    def __call__(self, points: Points | complex) -> Floats:
        """Return a value that is zero on the curve."""
        return np.asarray(monomials(self.axes.lifted(points)) @ self.terms)

    @property
    def everywhere(self) -> bool:
        """Whether the condition holds at every point, so that there is no curve."""
        return not self.terms.any()

    def coefficients(self) -> Floats:
        """Return the ten terms in the user's x and y, scaled to make the leading one 1.

        That is the larger term of the highest degree that the curve has.
        """
        own = self.axes.lifted(np.array([1, 1j, 0]) * abs(self.axes.unit))
        change = np.column_stack([*((own[:2] - own[2]) / abs(self.axes.unit)), own[2]])
        expanded = np.zeros(len(TERMS))
        sizes = np.where(np.abs(self.terms) > 1e-3 * _NOUGHT, self.terms, 0)
        for size, term in zip(sizes, TERMS, strict=True):
            expanded += size * np.einsum("i,j,k->ijk", *change[list(term)]).ravel() @ _TO_TERMS
        highest = _DEGREES[sizes != 0].max(initial=0) == _DEGREES
        return np.asarray(expanded / (max(expanded[highest], key=abs) or 1.0))

    def pieces(self) -> tuple[Piece, ...] | None:
        """Return the lines and conics into which it falls, or None for a true cubic.

        The line at infinity, and a circle with no real point, are left out.
        """
        if (upright := self.upright()) is None:
            return self._conic()
        # The only line that it can hold is its asymptote.
        a, b, c, d, e, f = upright.terms
        rest = d - c * (a - c)
        if abs(e - b * c) + abs(f - c * rest) > _NOUGHT * (1 + abs(c)) / abs(self._leading):
            return None
        circle = upright.axes.circle(1.0, complex(a - c, b), rest)
        return (upright.asymptote,) if circle is None else (circle, upright.asymptote)

    def upright(self) -> "UprightCubic | None":
        """Return it in axes that make its asymptote upright; None if it has no cubic terms."""
        if abs(self._leading) <= _NOUGHT:
            return None
        axes = Coordinates(self.axes.origin, self.axes.unit * self._leading / abs(self._leading))
        turned = Cubic.of(self, axes, 0.0).terms
        _, _, a, _, b, d, _, c, e, f = (turned / turned[0]).tolist()
        return UprightCubic((a, b, c, d, e, f), axes)

    def loops(self) -> list[Loop]:
        """Return all of its real points, as closed curves."""
        upright, pieces = self.upright(), self.pieces()
        if upright is not None and pieces is None:
            return upright.loops()
        return [partial(piece.points, size=abs(self.axes.unit)) for piece in pieces or ()]

    @property
    def _leading(self) -> complex:
        return complex(self.terms[0], self.terms[6])

    def _conic(self) -> tuple[Piece, ...]:
        """It is a circle, or Re(q z²) + slope · z + constant = 0."""
        _, _, a, _, b, d, _, c, e, f = self.terms.tolist()
        q, slope, axes = complex(a - c, -b) / 2, complex(d, e), self.axes
        if abs(q) <= _NOUGHT:
            round_one = axes.circle(a if abs(a) > _NOUGHT else 0.0, slope, f)
            return () if round_one is None else (round_one,)
        middle = -slope.conjugate() / (2 * q)
        level, centre = (q * middle**2).real - f, axes.origin + axes.unit * middle
        if abs(level) > _NOUGHT:
            return (Hyperbola(centre, centre + axes.unit * cmath.sqrt(level / q)),)
        along = cmath.sqrt(1j / q) * axes.unit
        return tuple(Line(centre, way * along / abs(along)) for way in (1, 1j))


@dataclass(frozen=True)
class UprightCubic:
    """The curve x(x² + y²) + Ax² + Bxy + Cy² + Dx + Ey + F = 0, whose ``terms`` are A to F.

    An upright line cuts it in two points at most: (x + C) y² + (Bx + E) y + x³ + Ax² + Dx + F = 0.
    """

    terms: tuple[float, float, float, float, float, float]
    axes: Coordinates

    @property
    def asymptote(self) -> Line:
        """The line x = −C."""
        return Line(self.axes.origin - self.axes.unit * self.terms[2], upwards(1j * self.axes.unit))

    @property
    def focus(self) -> complex:
        """The singular focus, where the tangents at the two circular points meet."""
        a, b, c, *_ = self.terms
        return self.axes.origin + self.axes.unit * complex(c - a, -b) / 2

    def loops(self) -> list[Loop]:
        """Return the part that runs to infinity and any oval, each between two upright tangents."""
        a, b, c, d, e, f = self.terms
        roots = np.roots(
            np.polysub(4 * np.polymul([1, c], [1, a, d, f]), [b * b, 2 * b * e, e * e])
        )
        real = np.flatnonzero(roots.imag == 0)
        pairs = real[np.argsort(roots.real[real])].reshape(-1, 2)
        return [
            partial(self._points, roots.real[pair].tolist(), np.delete(roots, pair))
            for pair in pairs
        ]

    def _points(self, span: list[float], other_roots: Points, shares: Floats) -> Points:
        a, b, c, d, e, f = self.terms
        half, angles = (span[1] - span[0]) / 2, 2 * np.pi * shares
        x = sum(span) / 2 + half * np.cos(angles)
        root = 2 * half * np.sin(angles) * np.sqrt(np.abs((x[:, None] - other_roots).prod(axis=1)))
        slope = b * x + e
        with np.errstate(invalid="ignore", divide="ignore"):
            # Of the two forms of a quadratic's root, each is taken where it loses no digits.
            y = np.where(
                root * slope < 0,
                (root - slope) / (2 * (x + c)),
                -2 * np.polyval([1, a, d, f], x) / (root + slope),
            )
            return np.asarray(self.axes.origin + self.axes.unit * (x + 1j * y))
