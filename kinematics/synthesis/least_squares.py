"""Levenberg–Marquardt descent of many starts at once."""

from collections.abc import Callable

import numpy as np

from kinematics.arrays import Floats

Residuals = Callable[[Floats], Floats]
"""Takes parameters of shape (starts, trials, p), and returns residuals (starts, trials, m)."""

_STEP = 1e-7
_DAMPINGS = np.array([0.01, 0.2, 5.0])


def least_squares(residuals: Residuals, starts: Floats, steps: int) -> Floats:
    """Return the starts, each moved to a smaller sum of squares. Each step tries three dampings."""
    rows, eye = np.arange(len(starts)), np.eye(starts.shape[1])
    probes = _STEP * np.vstack([0 * eye[0], eye])
    here, damping = starts, np.full(len(starts), 1e-2)
    for _ in range(steps):
        values = np.nan_to_num(residuals(here[:, None] + probes))
        slopes = (values[:, 1:] - values[:, :1]) / _STEP
        square, cost = slopes @ slopes.mT, (values[:, 0] ** 2).sum(axis=1)
        scale = np.trace(square, axis1=1, axis2=2) + 1e-30
        damped = square[:, None] + np.multiply.outer(np.outer(damping * scale, _DAMPINGS), eye)
        tried = (
            here[:, None] - np.linalg.solve(damped, (slopes @ values[:, :1].mT)[:, None])[..., 0]
        )
        costs = np.nan_to_num((residuals(tried) ** 2).sum(axis=2), nan=np.inf)
        best = costs.argmin(axis=1)
        better = costs[rows, best] < cost
        here = np.where(better[:, None], tried[rows, best], here)
        damping = np.clip(damping * np.where(better, _DAMPINGS[best], 100), 1e-13, 1e3)
        if ((costs[rows, best] > (1 - 1e-6) * cost) & (better | (damping > 1))).all():
            break
    return here


def sharpened(errors: Floats, sizes: Floats, largest: Floats, power: int) -> Floats:
    """Return residuals whose squares add up as ``sizes ** power``; a high power gives minimax."""
    return np.asarray(errors * np.minimum(sizes / largest, 1e3) ** (power / 2 - 1))
