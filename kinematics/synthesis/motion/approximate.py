"""The best approximation, for poses that no four-link mechanism meets as required.

Starts are pairs of dyads that meet three of the poses, or that fit all of them algebraically. They
descend on the true error of the simulated body: first its squares, then its largest value.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from kinematics.analysis.classification import classify_batch
from kinematics.arrays import Floats, Points, evenly_chosen
from kinematics.synthesis.least_squares import least_squares
from kinematics.synthesis.motion.burmester import algebraic_dyads
from kinematics.synthesis.motion.dyads import DyadKind, project
from kinematics.synthesis.motion.fit import Fit
from kinematics.synthesis.solver import Search

_MOST_POSES = 24
"""More poses than this are thinned out until the last descent."""


class Effort(NamedTuple):
    """How many starts are drawn, how many are kept for how many steps, and the minimax rounds."""

    starts: int
    descents: tuple[tuple[int, int], ...]
    sharpenings: int


USUAL = Effort(800, ((16, 8), (6, 25)), 2)
THOROUGH = Effort(1600, ((32, 8), (6, 25)), 2)


def approximations(fit: Fit, search: Search, effort: Effort) -> Floats:
    """Return the best fit of each wanted type."""
    random = np.random.default_rng([search.seed, len(fit.layout.motion)])
    coarse = fit.of_poses(evenly_chosen(len(fit.layout.motion), _MOST_POSES))
    with np.errstate(all="ignore"):
        rows = _starts(coarse, random, effort.starts)
        for kept, steps in effort.descents:
            if not len(rows := _best(coarse, rows, search, kept)):
                return rows
            rows = least_squares(coarse.residuals, rows, steps)
        rows = _best(coarse, rows, search, 3)
        for _ in range(effort.sharpenings if len(rows) else 0):
            minimax = partial(fit.residuals, largest=fit.largest(rows) + 1e-12)
            rows = least_squares(minimax, rows, 12)
        return _best(fit, rows, search, 3)


def _best(fit: Fit, rows: Floats, search: Search, count: int) -> Floats:
    """Return the best designs, drawing on each wanted type in turn."""
    if not len(rows):
        return rows
    cost = (fit.residuals(rows[:, None])[:, 0] ** 2).sum(axis=1)
    types = classify_batch(fit.layout.batch(fit.designs(rows)))
    order = np.argsort(cost, kind="stable")
    order = order[np.isfinite(cost[order]) & np.isin(types[order], list(search.types))]
    order = order[np.diff(np.log(cost[order] + 1e-300), prepend=-np.inf) > 1e-3]
    place_in_type = np.zeros(len(order))
    for name in np.unique(types[order]):
        place_in_type[types[order] == name] = np.arange((types[order] == name).sum())
    fair = np.argsort(np.arange(len(order)) * 0.5 + 3 * place_in_type, kind="stable")
    return np.asarray(rows[order[np.sort(fair[:count])]])


def _starts(fit: Fit, random: np.random.Generator, count: int) -> Floats:
    layout, motion = fit.layout, fit.layout.motion
    three = motion.subset(np.unique([0, len(motion) // 2, len(motion) - 1]))
    pools = []
    for kind, pivot in zip((layout.driver, layout.follower), layout.pivots, strict=True):
        ends = random.normal(size=(120, 4)).view(complex) * random.lognormal(0, 0.5, (120, 1))
        ends[:, 0] = ends[:, 0] + motion.shift.mean() if pivot is None else pivot
        ends = project(kind, ends, three, pivot is not None, steps=8)
        fitted = project(kind, ends[:40], motion, pivot is not None, steps=6)
        roots = algebraic_dyads(kind, motion) if kind is not DyadKind.PP else fitted[:0]
        pools.append((roots, np.vstack([roots, fitted, ends])))
    if fit.timing is not None:
        pools[0] = (timed := _timed_driver(fit, fit.timing), timed)
    (driver_roots, drivers), (follower_roots, followers) = pools
    pairs = [np.hstack([one, other]) for one in driver_roots for other in follower_roots]
    drawn = np.hstack([random.choice(drivers, count), random.choice(followers, count)])
    designs = np.vstack([*pairs, drawn])
    return np.hstack([designs.view(float), np.zeros((len(designs), 3))])


def _timed_driver(fit: Fit, timing: Floats) -> Points:
    """With its rotations e given, a crank's equations t + r m − f = e (m − f) are linear."""
    motion, turned = fit.layout.motion, np.exp(1j * timing)
    matrix = np.column_stack([turned - 1, motion.turn - turned])
    return np.asarray(np.linalg.lstsq(matrix, -motion.shift)[0][None], dtype=complex)
