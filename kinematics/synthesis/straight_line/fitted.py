"""Four-link guides sized for the task: path generation on a line, levelled to the least deviation.

A larger linkage is always straighter, so the tiers here differ mainly in size. The two largest are
tried only if the others fail.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kinematics.model.mechanism import Mechanism
from kinematics.synthesis.fitting.choice import Scored, chosen, leaders
from kinematics.synthesis.fitting.refinement import level, misses, polish
from kinematics.synthesis.fitting.tiers import Tier
from kinematics.synthesis.path.goal import Goal
from kinematics.synthesis.path.limits import SPAN, Limits
from kinematics.synthesis.path.proposals import mechanism_of
from kinematics.synthesis.path.scores import score
from kinematics.synthesis.path.search import Hunt, hunts_for
from kinematics.synthesis.solver import Search
from kinematics.tasks.requirements import Requirements

_TIERS = (
    Tier(40.1, 20, 6, 0.6, 2),
    Tier(40.1, 20, 6, 1.0, 2),
    Tier(40.1, 20, 6, 1.6, 2),
    Tier(20, 10, 10, 3, 3, lenient=True),
    Tier(10, 5, 10, 10, 4, lenient=True),
)
_USUAL_TIERS = 3
_LINE = -np.cos(np.linspace(0, math.pi, 25)) / 2 + 0j
_BETWEEN_POINTS = 1.1
"""How much the deviation may grow between the points of the line."""


def fitted_guides(length: float, search: Search) -> Iterator[tuple[Mechanism, float]]:
    """Yield guides for a line of about unit length, each with its input's travel."""
    require = search.require
    shape_only = replace(
        require,
        tolerance=require.tolerance and require.tolerance / length / _BETWEEN_POINTS,
        fixed_pivots=(),
        fixed_pivots_within=None,
    )
    frame = _frame(require, length)
    goal = Goal(_LINE * (1.01 if frame else 1), shape_only, frame=frame)
    random = np.random.default_rng(search.seed)
    for hunt in hunts_for(goal, search, Limits(goal, _TIERS)):
        scored = _sized(hunt, range(_USUAL_TIERS), search, random)
        if not (scored and (scored.feasible & (scored.overshoot <= 1)).any()):
            scored = _sized(hunt, range(_USUAL_TIERS, len(_TIERS)), search, random)
        if scored is None:
            continue
        for row in chosen(scored):
            trial = scored.trials[[row]]
            yield mechanism_of(hunt.fit.loop, trial, 0, 1, search), float(trial.unknowns[0, SPAN])


def _frame(require: Requirements, length: float) -> tuple[float, float] | None:
    """Return the lengths between which the frame can reach its pivots, in lengths of the line."""
    given, box = require.fixed_pivots, require.fixed_pivots_within
    if len(given) > 1:
        distance = abs(given[1] - given[0]) / length
        return 0.999 * distance, distance
    if box is None:
        return None
    corners = [complex(x.real, y.imag) for x in box for y in box]
    room = max(abs(corner - start) for corner in corners for start in given or corners)
    width = min((box[1] - box[0]).real, (box[1] - box[0]).imag)
    return 0.0, max(0.98 * room - 0.02 * width, 1e-3 * length) / length


def _sized(hunt: Hunt, tiers: range, search: Search, random: np.random.Generator) -> Scored | None:
    for tier in tiers:
        if not (hunt.found and search.out_of_time):
            hunt.round(2 if search.thorough else 1, tier, random)
    if not hunt.found:
        return None
    fit = hunt.fit
    trials = level(fit, polish(fit, leaders(fit, hunt.found, 4, 1), 30), 15, steps=2)
    worst = np.linalg.norm(misses(fit, trials), axis=1).max(axis=1)
    return replace(score(fit, trials), error=worst)
