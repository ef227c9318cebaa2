"""Levenberg–Marquardt descent of many designs at once, each with its own damping.

The valleys of a linkage's error are long and curved. So each step is followed by a second one that
corrects for the curvature which the first has revealed, with the same Jacobian.
"""

from collections.abc import Callable

import numpy as np

from kinematics.arrays import Floats
from kinematics.simulation.kernels import solve
from kinematics.synthesis.multiloop.designs import Designs, Scored
from kinematics.synthesis.multiloop.objective import Objective

_FIRST_DAMPING = 3.0
_LEAST_DAMPING = 1e-7
_STUCK_DAMPING = 1e7
_LEAST_GAIN = 2e-4
_BLOCK = 64
"""Designs that take a step together: more would not stay in the processor's cache."""

Stop = Callable[[], bool]


def descend(objective: Objective, scored: Scored, steps: int, stop: Stop) -> Scored:
    """Return the designs after so many steps; fewer, where they have settled or time is up."""
    blocks = np.array_split(np.arange(len(scored)), max(1, round(len(scored) / _BLOCK)))
    return Scored.joined([_descend(objective, scored[block], steps, stop) for block in blocks])


def _descend(objective: Objective, scored: Scored, steps: int, stop: Stop) -> Scored:
    damping, gain = np.full(len(scored), _FIRST_DAMPING), np.ones(len(scored))
    settled = []
    for _ in range(steps):
        if not len(scored) or stop():
            break
        trial = _step(objective, scored, damping)
        better = trial.merit < scored.merit
        gain = 0.6 * gain + 0.4 * np.where(better, scored.merit - trial.merit, 0.5 * gain)
        damping = np.maximum(damping * np.where(better, 0.3, 6), _LEAST_DAMPING)
        scored = scored.unless(better, trial)
        going = (gain > _LEAST_GAIN) & (damping < _STUCK_DAMPING)
        if not going.all():
            settled.append(scored[~going])
            scored, damping, gain = scored[going], damping[going], gain[going]
    return Scored.joined([scored, *settled])


def _step(objective: Objective, scored: Scored, damping: Floats) -> Scored:
    jacobian = objective.jacobian(scored)
    weigh = _Weighing(objective, scored)
    weighed = weigh(jacobian)
    normal = weighed.mT @ weighed
    diagonal = np.arange(normal.shape[1])
    normal[:, diagonal, diagonal] += damping[:, None] * _metric(objective, scored)

    def move(residuals: Floats) -> Floats:
        return -solve(normal, weighed.mT @ weigh(residuals[..., None]))[..., 0]

    def attempt(change: Floats) -> Scored:
        rows = scored.rows + np.where(np.isfinite(change), change, 0)
        return objective.score(Designs(rows, scored.ratios, scored.cycle), scored.track)

    straight = move(scored.residuals)
    first = attempt(straight)
    bend = first.residuals - scored.residuals - (jacobian @ straight[..., None])[..., 0]
    second = attempt(straight + move(bend))
    return first.unless(second.merit < first.merit, second)


def _metric(objective: Objective, scored: Scored) -> Floats:
    """Return how much a change in each number counts. Places count in sizes of their design."""
    layout = objective.layout
    metric = np.ones_like(scored.rows)
    size = layout.batch(scored.rows, scored.ratios).size
    metric[:, : 2 * layout.place_count] = (4 / size) ** 2
    layout.steps(metric)[:] = 0.3
    return metric


class _Weighing:
    """Scales residuals so that their least squares has the merit's gradient and curvature.

    A p-norm curves p − 1 times as much along each error as across it, except when all errors
    shrink together, in which it is linear.
    """

    def __init__(self, objective: Objective, scored: Scored) -> None:
        self._count, self._power = objective.error_count, objective.emphasis.power
        self._errors = scored.residuals[:, : self._count, None]
        squares = objective.squares(self._errors[..., 0]) + 1e-300
        self._distances = self._count - squares.shape[1]
        total = (scored.loss + objective.emphasis.floor**2) * squares.shape[1]
        self._scale = 1 / np.sqrt(total)[:, None, None]
        if self._power != 2:
            # The x and the y of a point share their distance.
            squares = np.hstack([squares[:, : self._distances], squares])[..., None]
            shares = squares / (scored.loss[:, None, None] + 1e-300)
            self._scale = self._scale * shares ** (self._power / 4 - 0.5)
            self._along = self._errors / np.sqrt(squares)

    def __call__(self, residuals: Floats) -> Floats:
        weighed = residuals.copy()
        errors = weighed[:, : self._count]
        errors *= self._scale
        if self._power != 2:
            radial, count = self._along * errors, self._distances
            radial[:, :count] += radial[:, count : 2 * count]
            radial[:, count : 2 * count] = radial[:, :count]
            whole = self._scale * self._errors
            whole /= np.linalg.norm(whole, axis=1, keepdims=True) + 1e-300
            together = whole * (whole.mT @ errors)
            errors += (np.sqrt(self._power - 1) - 1) * (self._along * radial - together)
        return weighed
