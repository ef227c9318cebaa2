"""Join two moving links by a third, for thousands of five-position problems at once.

The new link is a dyad of the one link's motion relative to the other. The four dyad equations give
the fixed end f and the product m f̄ as linear functions of the moving end m and m̄. Equating the two
forms of that product gives m̄ = N(m) / D(m), and its conjugate a quartic in m, which Ferrari's
formula solves. :mod:`~kinematics.synthesis.motion.burmester` also copes with special poses and
sliders, but takes fifty times as long, and a search can simply drop what is special.
"""

from typing import NamedTuple, Self

import numpy as np

from kinematics.arrays import Floats, Indices, Points, dot
from kinematics.simulation.kernels import rotation, solve
from kinematics.synthesis.motion.displacements import Displacements
from kinematics.synthesis.motion.dyads import dyad_equations

POSITIONS = 5

_MEETS = 1e-9


class Motion(NamedTuple):
    """A link of many designs. Position k takes its point z to ``shift[:, k] + turn[:, k] * z``."""

    shift: Points
    turn: Points

    @classmethod
    def through(cls, path: Points, angles: Floats) -> Self:
        """Return the motion of a link that turns by ``angles`` while one point follows ``path``."""
        turn = rotation(angles)
        return cls(path - turn * path[:, :1], turn)

    @classmethod
    def between(cls, first: Points, second: Points) -> Self:
        """Return the motion of the link that holds two points, from their paths."""
        turn = (second - first) / (second - first)[:, :1]
        return cls(first - turn * first[:, :1], turn)

    def carry(self, point: Points) -> Points:
        """Return the path of one point of each design."""
        return self.shift + self.turn * point[:, None]

    def take(self, rows: Indices) -> "Motion":
        """Return some of the designs."""
        return Motion(self.shift[rows], self.turn[rows])


def dyads(base: Motion, moving: Motion) -> tuple[Indices, Points, Points]:
    """Return each real dyad's design, and its pins on ``base`` and on ``moving``."""
    back = base.turn.conj()
    shift, turn = ((moving.shift - base.shift) * back)[:, 1:], (moving.turn * back)[:, 1:]
    if len(shift) > 1 and (shift == shift[0]).all() and (turn == turn[0]).all():
        count, (_, *pins) = len(shift), _dyads(shift[:1], turn[:1])
        first, second = (np.tile(each, count) for each in pins)
        return np.repeat(np.arange(count), len(pins[0])), first, second
    return _dyads(shift, turn)


def _dyads(shift: Points, turn: Points) -> tuple[Indices, Points, Points]:
    equations = dyad_equations(Displacements(shift.ravel(), turn.ravel(), 0, 1)).reshape(-1, 4, 7)
    linear = solve(equations[..., 3:], -equations[..., :3])
    fixed, product = (_in_conjugates(linear[:, n] + 1j * linear[:, n + 1]) for n in (0, 2))
    above = np.stack([product[0], product[1] - fixed[0].conj(), -fixed[2].conj()])
    below = np.stack([-product[2], fixed[1].conj()])
    ends = _quartic_roots(_eliminated(above, below))
    pivots = fixed[0] + fixed[1] * ends + fixed[2] * ends.conj()
    arms = shift + turn * ends[..., None] - pivots[..., None]
    square = np.abs(ends - pivots) ** 2
    meets = np.abs(dot(arms, arms) - square[..., None]).max(axis=-1) < _MEETS * np.sqrt(square)
    rows, roots = np.nonzero(meets.T)
    return rows, pivots[roots, rows], ends[roots, rows]


def _in_conjugates(terms: Points) -> Points:
    """Turn the coefficients of 1, Re m and Im m into those of 1, m and m̄."""
    one, x, y = terms.T
    return np.stack([one, (x - 1j * y) / 2, (x + 1j * y) / 2])


def _eliminated(above: Points, below: Points) -> Points:
    """Return m D̄(m̄) − N̄(m̄), cleared of fractions, with the lowest power first."""
    (n0, n1, n2), (d0, d1) = above.conj(), below.conj()
    squared, mixed = _times(below, below), _times(above, below)
    quartic = -n2 * _times(above, above)
    quartic[:3] -= n0 * squared
    quartic[:4] -= n1 * mixed
    quartic[1:4] += d0 * squared
    quartic[1:] += d1 * mixed
    return np.asarray(quartic)


def _times(first: Points, second: Points) -> Points:
    product = np.zeros((len(first) + len(second) - 1, first.shape[1]), complex)
    for power, coefficient in enumerate(first):
        product[power : power + len(second)] += coefficient * second
    return product


def _quartic_roots(quartic: Points) -> Points:
    """Ferrari's formula, then two steps of Newton's method to repair its rounding."""
    d, c, b, a = quartic[:4] / quartic[4]
    p, q = b - 3 / 8 * a * a, c - a * (b / 2 - a * a / 8)
    first = b * b - 3 * a * c + 12 * d
    second = b * (2 * b * b - 9 * a * c - 72 * d) + 27 * (a * a * d + c * c)
    root = np.sqrt(second * second - 4 * first * first * first)
    cube = ((second + np.copysign(1, dot(second, root)) * root) / 2) ** (1 / 3)
    half = np.sqrt((cube + first / cube - 2 * p) / 3) * np.array([[0.5], [-0.5]])
    spread = np.sqrt(-4 * half * half - 2 * p - q / half) / 2
    roots = np.concatenate([half + spread, half - spread]) - a / 4
    for _ in range(2):
        value = (((roots + a) * roots + b) * roots + c) * roots + d
        roots = roots - value / (((4 * roots + 3 * a) * roots + 2 * b) * roots + c)
    return np.asarray(roots)
