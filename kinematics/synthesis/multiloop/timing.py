"""The inputs at which a design meets the samples, when the task leaves them free.

Each step of the input has a number: the logarithm of its length over the goal's first guess. The
last is for the rest of the turn. The steps share out one turn, so whatever the numbers, the inputs
are in order and within one cycle: an order defect cannot arise.
"""

import numpy as np

from kinematics.arrays import Floats
from kinematics.synthesis.multiloop.goal import Goal


def shares(goal: Goal, steps: Floats) -> Floats:
    """Return the input at each sample, as a share of the turn."""
    sizes = _sizes(goal, steps)
    return np.cumsum(sizes, axis=1) - sizes


def share_rates(goal: Goal, steps: Floats) -> Floats:
    """Return the derivatives of the shares, with shape (designs, samples, steps)."""
    before = np.tri(len(goal), k=-1)
    return np.asarray(_sizes(goal, steps)[:, None] * (before - shares(goal, steps)[..., None]))


def steps_for(goal: Goal, wanted: Floats) -> Floats:
    """Return the numbers that give the wanted shares."""
    steps = np.log(np.maximum(np.diff(wanted, append=1), 1e-12) / _guess(goal))
    return np.asarray(steps - np.median(steps[:, :-1], axis=1, keepdims=True))


def resampled(goal: Goal, steps: Floats, finer: Goal) -> Floats:
    """Return the shares at the samples of another version of the goal, by interpolation."""
    return np.array([np.interp(finer.marks, goal.marks, row) for row in shares(goal, steps)])


def _guess(goal: Goal) -> Floats:
    """An open task is first taken to use half of the turn."""
    return np.append(np.diff(goal.marks), goal.marks[-1] if goal.rest is None else goal.rest)


def _sizes(goal: Goal, steps: Floats) -> Floats:
    sizes = _guess(goal) * np.exp(np.clip(steps, -15, 15))
    return np.asarray(sizes / sizes.sum(axis=1, keepdims=True))
