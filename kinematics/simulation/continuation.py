"""Newton continuation for groups that have no closed form, such as Stephenson II's."""

from typing import NamedTuple

import numpy as np

from kinematics.arrays import Floats, Points
from kinematics.simulation.loops import Loops, solve

_CLOSED = 1e-11
_LONGEST_STEP = 0.3
_FARTHEST_FROM_GUESS = 0.6
_MOST_ITERATIONS = 24


class Problem(NamedTuple):
    """A group's loops with what the earlier groups give them, and its assembly mode."""

    loops: Loops
    anchors: Points
    particular: Floats
    mode: Floats

    def at(self, columns: list[int]) -> "Problem":
        """Return the problem at some of its inputs."""
        return Problem(self.loops, self.anchors[:, columns], self.particular[:, columns], self.mode)


def reference_mode(loops: Loops) -> Floats:
    """Return the sign of the Jacobian in the reference position. A branch keeps it."""
    _, derivatives = loops.columns(np.zeros((len(loops.batch), 1, loops.basis.shape[1])))
    mode: Floats = np.sign(np.linalg.det(loops.jacobian(derivatives)))
    return mode


def settle(problem: Problem, guess: Floats) -> Floats:
    """Return the solutions near ``guess`` on the reference branch, and NaN where there is none."""
    loops, free = problem.loops, guess
    for _ in range(_MOST_ITERATIONS):
        vectors, derivatives = loops.columns(loops.unknowns(free, problem.particular))
        residual, jacobian = loops.residual(vectors + problem.anchors), loops.jacobian(derivatives)
        gap = np.abs(residual).max(axis=-1, initial=0)
        if not (gap > _CLOSED).any():
            break
        step = solve(jacobian, residual[..., None])[..., 0]
        longest = np.abs(step).max(axis=-1, keepdims=True)
        free = free - step / np.maximum(1, longest / _LONGEST_STEP)
        free[np.abs(free - guess).max(axis=-1) > _FARTHEST_FROM_GUESS] = np.nan
    good = (gap <= 1e3 * _CLOSED) & (np.linalg.det(jacobian) * problem.mode > 0)
    return np.where(good[..., None], free, np.nan)


def march(problem: Problem, start: int) -> Floats:
    """Follow the solution both ways along evenly spaced inputs, from the reference at ``start``."""
    designs, count = problem.anchors.shape[:2]
    path = np.full((designs, count, problem.loops.basis.shape[2]), np.nan)
    path[:, start] = 0
    for way in (range(start + 1, count), range(start - 1, -1, -1)):
        last = before = path[:, [start]]
        for column in way:
            before, last = last, settle(problem.at([column]), 2 * last - before)
            path[:, [column]] = last
            if last.size and np.isnan(last).all():
                break
    return path


def group_slack(jacobian: Floats) -> Floats:
    """Return the squared sine of a group's transmission angle.

    That is the least angle between one column of the Jacobian and the span of the others: how
    nearly the rest of the group could make up for the motion of one link. For a dyad it is the
    usual transmission angle.
    """
    unit = jacobian / np.linalg.norm(jacobian, axis=-2, keepdims=True)
    inverse = solve(unit, np.eye(unit.shape[-1]))
    slack: Floats = 1 / (inverse**2).sum(axis=-1).max(axis=-1, initial=1)
    return slack
