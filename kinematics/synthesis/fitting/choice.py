"""Which few trial designs are worth keeping, and which are worth proposing."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from kinematics.arrays import Flags, Floats, Indices, Points
from kinematics.synthesis import merit
from kinematics.synthesis.fitting.loops import Loop
from kinematics.synthesis.fitting.tiers import SAFETY, STRAINED
from kinematics.synthesis.fitting.trials import Problem, Trials

EXACT = 1e-8
"""An error up to this share of the task's size is none."""

_EACH_TYPE = 3
_WORTH_THE_STRAIN = 3
"""A design in strained proportions must have this many times less error than the others."""

_WORTH_A_LOOK = 5
"""A better machine is offered with up to this many times the least error of its type."""


@dataclass(frozen=True, eq=False)
class Scored:
    """Trials with each one's error, its worst miss over the tolerance (or 0), and its demerit."""

    trials: Trials
    marks: Points
    error: Floats
    overshoot: Floats
    penalty: Floats

    @property
    def feasible(self) -> Flags:
        """Whether each design keeps its limits."""
        return self.trials.violation <= SAFETY


def shape_penalty(loop: Loop, lengths: Floats, angle: Floats) -> Floats:
    """Return what the ranking holds against loops with these lengths and transmission angles."""
    return np.asarray(
        merit.transmission_penalty(merit.ease(angle, loop.clearance(lengths)))
        + merit.ratio_penalty(lengths.max(axis=0) / lengths.min(axis=0))
    )


def standing(trials: Trials) -> Floats:
    """Return the cost, raised for a limit that is clearly broken."""
    broken = np.clip(trials.violation, 0, 1e3) ** 2
    return np.asarray((np.maximum(trials.cost, EXACT**2) + 1e-6 * broken) * (1 + 1e3 * broken))


def leaders(problem: Problem, trials: Trials, overall: int, each_type: int) -> Trials:
    """Return the best different designs, together with the best of each type and tier."""
    ranked = np.argsort(standing(trials), kind="stable")
    trials = trials[ranked[np.isfinite(trials.cost[ranked])]]
    trials = trials[_is_new(problem.marks(trials), 0.05, trials.tier)]
    kept = np.arange(len(trials)) < overall
    niches = trials.type_number + 100 * trials.tier
    for niche in np.unique(niches):
        kept[np.flatnonzero(niches == niche)[:each_type]] = True
    return trials[kept]


def strain_bar(groups: Iterable[Scored]) -> float:
    """Return the error that a strained design must beat; any will do if no other one passes."""
    sound = (
        each.error[each.feasible & (each.trials.tier != STRAINED) & (each.overshoot <= 1)]
        for each in groups
    )
    least = min((errors.min(initial=math.inf) for errors in sound), default=math.inf)
    return float(max(least, EXACT)) / _WORTH_THE_STRAIN


def chosen(scored: Scored, bar: float = math.inf) -> Indices:
    """Return for each type the closest fit, the best machine that fits well enough, and more.

    The rows come best first.
    """
    trials, feasible, error = scored.trials, scored.feasible, np.maximum(scored.error, EXACT)
    enough = (error <= EXACT) | ((scored.overshoot > 0) & (scored.overshoot <= 1))
    ranked = np.lexsort((scored.penalty, error, np.maximum(scored.overshoot, 1), ~feasible))
    ranked = ranked[(((trials.tier != STRAINED) & np.isfinite(error)) | (error < bar))[ranked]]
    kept = np.zeros(len(trials), bool)
    for number in np.unique(trials.type_number[ranked]):
        rows = ranked[trials.type_number[ranked] == number]
        best = rows[0]
        good = enough if enough[best] else error <= _WORTH_A_LOOK * error[best]
        rows = rows[good[rows] & (feasible[rows] == feasible[best])]
        rows = np.concatenate([[best, rows[scored.penalty[rows].argmin()]], rows])
        kept[rows[_is_new(scored.marks[:, rows], 0.1, 0 * rows)][:_EACH_TYPE]] = True
    return np.asarray(ranked[kept[ranked]])


def _is_new(marks: Points, alike: float, groups: Indices) -> Flags:
    """Return which designs differ from every earlier one of their group."""
    gaps = np.abs(marks[:, :, None] - marks[:, None]) / (1 + np.abs(marks[:, None]))
    same = (gaps.max(axis=0) < alike) & (groups[:, None] == groups)
    return np.asarray(~np.tril(same, -1).any(axis=1))
