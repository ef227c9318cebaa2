"""The descent's model of trial designs within their limits.

Each point's own input touches only that point's error, so it is eliminated by a Schur complement,
and a step costs time in proportion to the number of points. Limits enter as one-sided penalties
whose weight follows the cost.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from kinematics.arrays import Flags, Floats
from kinematics.simulation.kernels import solve
from kinematics.synthesis.descent import Measured, Patience, descend, likelier
from kinematics.synthesis.fitting.trials import Problem, Trials, Values

_PATIENT_STEPS = 6
_NEGLIGIBLE_COST = 1e-21
_COST_FLOOR = 1e-8
"""Keeps the limits in force for a design that has no error."""

_BINDING_ROUNDS = 4
"""Solves that may be spent on finding which limits a move runs into."""


def improve(
    problem: Problem, trials: Trials, steps: int, strictness: float, gain: float = 1e-3
) -> Trials:
    """Return the trials after a descent of at most so many steps, measured anew.

    Breaking a limit by v multiplies the cost by 1 + ``strictness`` v². A design is left alone once
    several steps together have lowered its cost by less than the share ``gain``.
    """
    if not trials:
        return trials
    with np.errstate(all="ignore"):
        first = _linearised(problem, trials, strictness, trials.unknowns, trials.shares)
    model, patience = partial(_Model, problem, strictness), Patience(_PATIENT_STEPS, gain)
    last, damping = descend(model, first, trials.damping, steps, patience)
    return replace(
        trials,
        unknowns=last.unknowns,
        shares=last.shares,
        cost=np.where(np.isnan(last.cost), np.inf, last.cost),
        violation=np.nan_to_num(last.violation, nan=np.inf),
        damping=damping,
    )


def measured(problem: Problem, trials: Trials) -> Trials:
    """Return the trials as they stand, with their cost and violation."""
    return improve(problem, trials, steps=0, strictness=0)


@dataclass(frozen=True, eq=False)
class _Linearised(Measured, Trials):
    """The residuals are the errors, then the margins. ``breach`` sums the squared violations."""

    breach: Floats
    error_slopes: Floats
    along: Floats
    margin_slopes: Floats


def _linearised(
    problem: Problem, trials: Trials, strictness: float, unknowns: Floats, shares: Floats
) -> _Linearised:
    values, slopes = problem.linearised(trials, unknowns, shares)
    cost = np.einsum("bmn,bmn->b", values.errors, values.errors)
    breach = (np.minimum(values.margins, 0) ** 2).sum(axis=1)
    total = cost + _penalty(strictness, cost) * breach
    return _Linearised(
        unknowns=unknowns,
        free=trials.free,
        shares=shares,
        type_number=trials.type_number,
        stuck=trials.stuck,
        weights=trials.weights,
        tier=trials.tier,
        cost=cost,
        violation=-values.margins.min(axis=1),
        damping=trials.damping,
        merit=np.where(total <= _NEGLIGIBLE_COST, -np.inf, np.log(total)),
        residuals=_flat(values),
        breach=breach,
        error_slopes=slopes.errors,
        along=slopes.along,
        margin_slopes=slopes.margins,
    )


def _penalty(strictness: float, cost: Floats) -> Floats:
    return strictness * (cost + _COST_FLOOR)


def _flat(values: Values) -> Floats:
    return np.hstack([values.errors.reshape(len(values.errors), -1), values.margins])


class _Model:
    """A move holds the change in the unknowns, and then that in each point's own input."""

    def __init__(
        self, problem: Problem, strictness: float, here: _Linearised, damping: Floats
    ) -> None:
        self._problem, self._strictness, self._here = problem, strictness, here
        self._penalty = _penalty(strictness, here.cost)
        count, self._unknowns, _, points = here.error_slopes.shape
        self._slopes = here.error_slopes.reshape(count, self._unknowns, -1)
        self._give = 1 / ((here.along**2).sum(axis=1) + damping[:, None] / points)
        self._coupling = np.einsum("bkmn,bmn->bkn", here.error_slopes, here.along)
        self._matrix = self._slopes @ self._slopes.mT
        rounding = 1e-15 * np.trace(self._matrix, axis1=1, axis2=2)
        self._matrix -= (self._coupling * self._give[:, None]) @ self._coupling.mT
        self._matrix += (damping + rounding)[:, None, None] * np.eye(self._unknowns)
        self._binding = here.residuals[:, self._slopes.shape[2] :] < 0

    def move(self, residuals: Floats) -> Floats:
        along, count = self._here.along, self._slopes.shape[2]
        errors, margins = residuals[:, :count], residuals[:, count:]
        pull = (along * errors.reshape(along.shape)).sum(axis=1)
        gradient = self._slopes @ errors[..., None]
        gradient -= self._coupling @ (pull * self._give)[..., None]
        change = self._within_limits(gradient, margins)
        return np.hstack([change, -(pull + (change[:, None] @ self._coupling)[:, 0]) * self._give])

    def _within_limits(self, gradient: Floats, margins: Floats) -> Floats:
        """Penalise the limits that bind, until those are the ones that the change breaks."""
        normals, binding = self._here.margin_slopes, self._binding
        change, rows = np.zeros(gradient.shape[:2]), np.arange(len(gradient))
        for _ in range(_BINDING_ROUNDS):
            weighted = normals[rows] * (binding[rows] * self._penalty[rows, None])[:, None]
            matrix = self._matrix[rows] + weighted @ normals[rows].mT
            side = gradient[rows] + weighted @ margins[rows, :, None]
            change[rows] = -solve(matrix, side)[..., 0]
            broken = margins + (change[:, None] @ normals)[:, 0] < 0
            rows, binding = np.flatnonzero((broken != binding).any(axis=1)), broken
            if not rows.size:
                break
        self._binding = binding
        return change

    def effect(self, move: Floats) -> Floats:
        here, change, slide = self._here, move[:, None, : self._unknowns], move[:, self._unknowns :]
        errors = (change @ self._slopes).reshape(here.along.shape) + here.along * slide[:, None]
        return _flat(Values(errors, (change @ here.margin_slopes)[:, 0]))

    def probe(self, move: Floats) -> Floats:
        return _flat(self._problem.values(self._here, *self._moved(move)))

    def attempt(self, straight: Floats, bent: Floats) -> tuple[_Linearised, Flags]:
        """Both designs are judged by the penalty that the model has."""
        here, move = self._here, likelier(straight, bent)
        there = _linearised(self._problem, here, self._strictness, *self._moved(move))
        return there, there.cost - here.cost < self._penalty * (here.breach - there.breach)

    def _moved(self, move: Floats) -> tuple[Floats, Floats]:
        unknowns = self._here.unknowns + move[:, : self._unknowns]
        return unknowns, self._problem.slid(unknowns, self._here.shares, move[:, self._unknowns :])
