"""Carry good designs further: to other proportions, to the end, to the least worst miss."""

from dataclasses import replace

import numpy as np

from kinematics.arrays import Floats
from kinematics.synthesis.fitting.model import improve
from kinematics.synthesis.fitting.tiers import SAFETY
from kinematics.synthesis.fitting.trials import Problem, Trials

_STRICT = 1e7
_RESTART_DAMPING = 1e-5


def in_tiers(trials: Trials, *tiers: int) -> Trials:
    """Return a copy of the trials for each tier."""
    damping = np.full(len(trials), 1e-3)
    copies = (replace(trials, tier=np.full(len(trials), n), damping=damping) for n in tiers)
    return Trials.joined(*copies)


def polish(problem: Problem, trials: Trials, steps: int) -> Trials:
    """Descend to the end, and strictly within the limits."""
    damping = np.minimum(trials.damping, _RESTART_DAMPING)
    return improve(problem, replace(trials, damping=damping), steps, _STRICT, gain=2e-3)


def misses(problem: Problem, trials: Trials) -> Floats:
    """Return the errors without their weights, with shape (designs, components, points)."""
    unweighted = replace(trials, weights=np.ones_like(trials.weights))
    with np.errstate(all="ignore"):
        return problem.values(unweighted, trials.unknowns, trials.shares).errors


def level(problem: Problem, trials: Trials, rounds: int, steps: int = 3) -> Trials:
    """Lower each design's worst miss by Lawson's method: weigh each point by its past misses."""
    best, least = trials.copy(), np.full(len(trials), np.inf)
    for remaining in reversed(range(rounds + 1)):
        errors = misses(problem, trials)
        sizes = np.maximum(np.linalg.norm(errors[:, :2], axis=1), np.abs(errors).max(axis=1))
        worst = sizes.max(axis=1) * (1 + 1e6 * np.clip(trials.violation - SAFETY, 0, 1))
        better = worst < least
        least[better], best.violation[better] = worst[better], trials.violation[better]
        best.unknowns[better], best.shares[better] = trials.unknowns[better], trials.shares[better]
        if remaining:
            squares = trials.weights**2 * (np.nan_to_num(sizes) + 1e-15)
            squares += 1e-4 * squares.mean(axis=1, keepdims=True)
            weights = np.sqrt(squares / squares.sum(axis=1, keepdims=True))
            trials = polish(problem, replace(trials, weights=weights), steps)
    return best
