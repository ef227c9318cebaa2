"""The descent's model of the objective about designs of one layout."""

from functools import partial

import numpy as np

from kinematics.arrays import Flags, Floats
from kinematics.simulation.kernels import solve
from kinematics.synthesis.descent import Patience, Stop, descend
from kinematics.synthesis.multiloop.designs import Designs, Scored
from kinematics.synthesis.multiloop.objective import Objective

_FIRST_DAMPING = 3.0
_LEAST_DAMPING = 1e-7
_PATIENCE = Patience(steps=14, gain=3e-3)
_BLOCK = 64
"""Designs that take a step together: more would not stay in the processor's cache."""


def improve(objective: Objective, scored: Scored, steps: int, stop: Stop) -> Scored:
    """Return the designs after a descent of so many steps; fewer, if they settle or time is up."""
    model, found = partial(_Model, objective), []
    for block in np.array_split(np.arange(len(scored)), max(1, round(len(scored) / _BLOCK))):
        damping = np.full(len(block), _FIRST_DAMPING)
        found.append(descend(model, scored[block], damping, steps, _PATIENCE, stop).designs)
    return Scored.joined(*found)


class _Model:
    def __init__(self, objective: Objective, here: Scored, damping: Floats) -> None:
        self._objective, self._here = objective, here
        self._jacobian, self._weigh = objective.jacobian(here), _Weighing(objective, here)
        self._weighed = self._weigh(self._jacobian)
        self._matrix = self._weighed.mT @ self._weighed
        diagonal = np.arange(self._matrix.shape[1])
        added = np.maximum(damping, _LEAST_DAMPING)[:, None] * _metric(objective, here)
        self._matrix[:, diagonal, diagonal] += added

    def move(self, residuals: Floats) -> Floats:
        gradient = self._weighed.mT @ self._weigh(residuals[..., None])
        return -solve(self._matrix, gradient)[..., 0]

    def effect(self, move: Floats) -> Floats:
        return np.asarray((self._jacobian @ move[..., None])[..., 0])

    def probe(self, move: Floats) -> Floats:
        self._probed = self._moved(move)
        return self._probed.residuals

    def attempt(self, straight: Floats, bent: Floats) -> tuple[Scored, Flags]:
        """The probe has already scored the straight move."""
        other = self._moved(bent)
        there = self._probed.unless(other.merit < self._probed.merit, other)
        return there, there.merit < self._here.merit

    def _moved(self, move: Floats) -> Scored:
        here = self._here
        rows = here.rows + np.where(np.isfinite(move), move, 0)
        return self._objective.score(Designs(rows, here.ratios, here.cycle), here.track)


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
