"""Fit an arc of a circle or an ellipse to a path's points, in their order.

An ellipse is z = c + p e + q ē, where e turns evenly from 1 through the arc's span; a circle has
q = 0. For given angles that is linear in c, p and q, which gives the starts. The unknowns are x and
y of the three, and then the span.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kinematics.arrays import Floats, Points
from kinematics.synthesis.fitting.choice import EXACT, standing
from kinematics.synthesis.fitting.model import improve, measured
from kinematics.synthesis.fitting.refinement import level, misses, polish
from kinematics.synthesis.fitting.tiers import ACCURATE, SAFETY, TIERS
from kinematics.synthesis.fitting.trials import Slopes, Trials, Values, in_order
from kinematics.synthesis.path.goal import Goal

_SPAN = 6
_FIRST_SPANS = np.radians([80, 50, 110, 140, 25, 180, 220, 260, 300, 330])
"""Those that make the best machines come first, and win a tie."""

_STARTS = 3
_LARGEST = TIERS[ACCURATE].reach


class Arc(NamedTuple):
    """A fitted arc: c, p and q, the angle of e at each point, and whether it meets them all."""

    centre: complex
    forward: complex
    backward: complex
    angles: Floats
    exact: bool


def fitted_arc(goal: Goal, circular: bool, longest_span: float) -> Arc:
    """Return the arc of least squares, or of least largest error if that misses the tolerance."""
    fit = _ConicFit(goal, circular, longest_span)
    trials = _best(improve(fit, fit.starts(), 18, 1e3, gain=0.05), 1)
    trials = polish(fit, trials, 60)
    if (tolerance := goal.require.tolerance) and _largest_error(fit, trials) > tolerance:
        trials = level(fit, trials, 12)
    centre, forward, backward = map(complex, fit.marks(trials)[:, 0])
    angles = trials.unknowns[0, _SPAN] * trials.shares[0]
    return Arc(centre, forward, backward, angles, _largest_error(fit, trials) <= EXACT)


def least_possible_error(goal: Goal, circular: bool) -> float:
    """Return a root mean square distance that no circle, or no conic, can beat.

    A conic's polynomial with coefficients of unit length has a slope below 3 where the points lie,
    and its least root mean square on them is a singular value.
    """
    x, y = goal.points.real, goal.points.imag
    squares = [x * x + y * y] if circular else [x * x, x * y, y * y]
    terms = np.array([*squares, x, y, np.ones_like(x)])
    return math.sqrt(max(np.linalg.eigvalsh(terms @ terms.T / len(x))[0], 0)) / 3


def _best(trials: Trials, count: int) -> Trials:
    return trials[np.argsort(standing(trials), kind="stable")[:count]]


def _largest_error(fit: "_ConicFit", trial: Trials) -> float:
    return float(np.linalg.norm(misses(fit, trial), axis=1).max())


@dataclass(frozen=True)
class _ConicFit:
    goal: Goal
    circular: bool
    longest_span: float

    @property
    def _spans_freely(self) -> bool:
        return self.goal.timing is None and not (self.goal.returns and self.circular)

    def starts(self) -> Trials:
        """Return the best fits for an even speed along the path, or for its timing."""
        goal, terms = self.goal, 2 if self.circular else 3
        if goal.timing is None:
            along = np.append(0, np.cumsum(np.abs(np.diff(goal.points))))
            shares, spans = in_order(along[None] / along[-1]), np.array([math.tau])
            if self._spans_freely:
                spans = np.minimum(_FIRST_SPANS, self.longest_span)
        else:
            shares, spans = goal.timing[None] / goal.timing[-1], goal.timing[-1:]
        spans = np.outer(spans, (1, -1) if self.circular else 1).ravel()
        shares, unknowns = shares.repeat(len(spans), axis=0), np.zeros((len(spans), _SPAN + 1))
        unknowns[:, _SPAN] = spans
        basis = _basis(unknowns, shares)[:, :terms].mT
        unknowns[:, : 2 * terms] = (np.linalg.pinv(basis) @ goal.points).view(float)
        free = np.tile([*(np.arange(_SPAN) < 2 * terms), self._spans_freely], (len(spans), 1))
        return _best(measured(self, Trials.fresh(unknowns, free, shares, ACCURATE)), _STARTS)

    def values(self, trials: Trials, unknowns: Floats, shares: Floats) -> Values:
        return self.linearised(trials, unknowns, shares)[0]

    def linearised(self, trials: Trials, unknowns: Floats, shares: Floats) -> tuple[Values, Slopes]:
        terms, basis = unknowns[:, None, :_SPAN].view(complex), _basis(unknowns, shares)
        errors = (terms @ basis)[:, 0] - self.goal.points
        speed = (terms * [0, 1j, -1j]) @ basis
        by_terms = np.stack([basis, 1j * basis], axis=2).reshape(len(basis), _SPAN, -1)
        slopes = np.hstack([by_terms, speed * shares[:, None]]) * trials.free[..., None]
        along = speed[:, 0] * (self.goal.timing is None)
        along[:, [0, -1]] = 0
        margins, margin_slopes = self._margins(unknowns)
        weights = trials.weights
        return Values(_xy(errors * weights), margins), Slopes(
            _xy(slopes * weights[:, None]),
            _xy(along * weights),
            margin_slopes * trials.free[..., None],
        )

    def _margins(self, unknowns: Floats) -> tuple[Floats, Floats]:
        """Limit the arc's size, |p|² + |q|², and its span."""
        arms, span = unknowns[:, 2:_SPAN] / _LARGEST, unknowns[:, _SPAN]
        spare = self.longest_span - np.abs(span) if self._spans_freely else np.ones_like(span)
        slopes = np.zeros((*unknowns.shape, 2))
        slopes[:, 2:_SPAN, 0], slopes[:, _SPAN, 1] = -2 * arms / _LARGEST, -np.sign(span)
        return np.column_stack([1 - (arms**2).sum(axis=1), spare]) - SAFETY, slopes

    def slid(self, unknowns: Floats, shares: Floats, slide: Floats) -> Floats:
        timed = self.goal.timing is not None
        return shares if timed else in_order(shares + slide / unknowns[:, _SPAN, None])

    def marks(self, trials: Trials) -> Points:
        return trials.unknowns[:, :_SPAN].view(complex).T


def _basis(unknowns: Floats, shares: Floats) -> Points:
    """Return 1, e and ē, with shape (designs, 3, points)."""
    turn = np.exp(1j * unknowns[:, _SPAN, None] * shares)
    return np.stack([np.ones_like(turn), turn, turn.conj()], axis=1)


def _xy(values: Points) -> Floats:
    return np.stack([values.real, values.imag], axis=-2)
