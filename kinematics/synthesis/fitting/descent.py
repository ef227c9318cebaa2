"""Levenberg–Marquardt descent on many designs at once, within their limits.

Each point's own input touches only that point's error, so it is eliminated by a Schur complement,
and a step costs time in proportion to the number of points. Limits enter as one-sided penalties
whose weight follows the cost. A second solve with the same matrix bends each step along the
narrow, curved valleys that are typical of linkages.
"""

from dataclasses import replace

import numpy as np

from kinematics.arrays import Flags, Floats, Indices
from kinematics.synthesis.fitting.trials import Problem, Slopes, Trials, Values

_NEGLIGIBLE_COST = 1e-21
_COST_FLOOR = 1e-8
_PATIENCE = 6


def descend(
    problem: Problem, trials: Trials, steps: int, strictness: float, gain: float = 1e-3
) -> Trials:
    """Return the trials after at most so many steps.

    Breaking a limit by v multiplies the cost by 1 + ``strictness`` v². A design is left alone once
    several steps together have lowered its cost by less than the share ``gain``.
    """
    trials = trials.copy()
    moving = np.arange(len(trials))
    if not moving.size:
        return trials
    with np.errstate(all="ignore"):
        state = _State(problem, trials[moving], strictness)
        for step in range(steps + 1):
            if step % _PATIENCE == 0 or step == steps:
                goes_on = state.record(trials, moving, gain)
                if step == steps or not goes_on.any():
                    break
                moving = moving[goes_on]
                state.keep(goes_on)
            state.step()
    return trials


class _State:
    def __init__(self, problem: Problem, trials: Trials, strictness: float) -> None:
        self.problem, self.trials, self.strictness = problem, trials, strictness
        self.values, self.slopes = problem.linearised(trials, trials.unknowns, trials.shares)
        self.earlier = np.full(len(trials), np.inf)

    def record(self, results: Trials, rows: Indices, gain: float) -> Flags:
        """Write the present state into the results, and return which designs still improve."""
        cost = np.nan_to_num(_cost(self.values), nan=np.inf)
        results.unknowns[rows], results.shares[rows] = self.trials.unknowns, self.trials.shares
        results.cost[rows], results.damping[rows] = cost, self.trials.damping
        results.violation[rows] = np.nan_to_num(-self.values.margins.min(axis=1), nan=np.inf)
        merit = self._merit(self.values, self._penalty())
        improves = (merit < self.earlier * (1 - gain)) & (merit > _NEGLIGIBLE_COST)
        self.earlier = merit
        return np.asarray(improves)

    def keep(self, rows: Flags) -> None:
        self.trials, self.earlier = self.trials[rows], self.earlier[rows]
        self.values = Values(*(each[rows] for each in self.values))
        self.slopes = Slopes(*(each[rows] for each in self.slopes))

    def _penalty(self) -> Floats:
        return self.strictness * (_cost(self.values) + _COST_FLOOR)

    @staticmethod
    def _merit(values: Values, penalty: Floats) -> Floats:
        return np.asarray(
            _cost(values) + penalty * (np.minimum(values.margins, 0) ** 2).sum(axis=1)
        )

    def step(self) -> None:
        trials, penalty = self.trials, self._penalty()
        model = _Model(self.slopes, trials.damping, penalty)
        move, slide = model.solve(self.values)
        found = self.problem.values(trials, *self._moved(move, slide))
        bent = model.solve(model.without(found, move, slide))
        short = ((bent[0] - move) ** 2).sum(axis=1) < (move**2).sum(axis=1)
        move, slide = (
            np.where(short[:, None], bent[0], move),
            np.where(short[:, None], bent[1], slide),
        )
        unknowns, shares = self._moved(move, slide)
        values, slopes = self.problem.linearised(trials, unknowns, shares)
        better = self._merit(values, penalty) < self._merit(self.values, penalty)
        olds = (trials.unknowns, trials.shares, *self.values, *self.slopes)
        for old, new in zip(olds, (unknowns, shares, *values, *slopes), strict=True):
            old[better] = new[better]
        damping = np.clip(trials.damping * np.where(better, 0.25, 6.0), 1e-15, 1e6)
        self.trials = replace(trials, damping=damping)

    def _moved(self, move: Floats, slide: Floats) -> tuple[Floats, Floats]:
        unknowns = self.trials.unknowns + move
        return unknowns, self.problem.slid(unknowns, self.trials.shares, slide)


class _Model:
    """The damped normal equations, with each point's own input eliminated."""

    def __init__(self, slopes: Slopes, damping: Floats, penalty: Floats) -> None:
        self.slopes, self.penalty = slopes, penalty[:, None]
        count, unknowns, _, points = slopes.errors.shape
        self.flat = slopes.errors.reshape(count, unknowns, -1)
        self.give = 1 / ((slopes.along**2).sum(axis=1) + damping[:, None] / points)
        self.coupling = np.einsum("bkmn,bmn->bkn", slopes.errors, slopes.along)
        self.matrix = self.flat @ self.flat.mT
        floor = 1e-15 * np.trace(self.matrix, axis1=1, axis2=2)
        self.matrix -= (self.coupling * self.give[:, None]) @ self.coupling.mT
        self.matrix += (damping + floor)[:, None, None] * np.eye(unknowns)
        self.binding: Flags | None = None

    def solve(self, values: Values) -> tuple[Floats, Floats]:
        """Return the change in the unknowns and in each input that lowers the linear model most."""
        pull = (self.slopes.along * values.errors).sum(axis=1)
        gradient = self.flat @ values.errors.reshape(len(pull), -1, 1)
        gradient -= self.coupling @ (pull * self.give)[..., None]
        normals, margins = self.slopes.margins, values.margins
        binding = margins < 0 if self.binding is None else self.binding
        move = np.zeros(gradient.shape[:2])
        rows = np.arange(len(pull))
        for _ in range(4):
            weighted = normals[rows] * (binding[rows] * self.penalty[rows])[:, None]
            matrix = self.matrix[rows] + weighted @ normals[rows].mT
            move[rows] = -_solve(matrix, gradient[rows] + weighted @ margins[rows, :, None])
            broken = margins + (move[:, None] @ normals)[:, 0] < 0
            rows, binding = np.flatnonzero((broken != binding).any(axis=1)), broken
            if not rows.size:
                break
        self.binding = binding
        return move, -(pull + (move[:, None] @ self.coupling)[:, 0]) * self.give

    def without(self, found: Values, move: Floats, slide: Floats) -> Values:
        """Return the values at the start from which the linear model would predict ``found``."""
        change = (move[:, None] @ self.flat).reshape(found.errors.shape)
        errors = found.errors - change - self.slopes.along * slide[:, None]
        return Values(errors, found.margins - (move[:, None] @ self.slopes.margins)[:, 0])


def _cost(values: Values) -> Floats:
    return np.asarray(np.einsum("bmn,bmn->b", values.errors, values.errors))


def _solve(matrix: Floats, right: Floats) -> Floats:
    try:
        return np.asarray(np.linalg.solve(matrix, right)[..., 0], dtype=float)
    except np.linalg.LinAlgError:
        usable = np.nan_to_num(matrix, posinf=0, neginf=0)
        return np.asarray((np.linalg.pinv(usable, hermitian=True) @ right)[..., 0])
