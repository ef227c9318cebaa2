"""The path solver: search on key points, finish on all of them, and propose the best few."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kinematics.arrays import Indices
from kinematics.synthesis.fitting.choice import EXACT, Scored, chosen, leaders, strain_bar
from kinematics.synthesis.fitting.model import improve
from kinematics.synthesis.fitting.refinement import in_tiers, level, polish
from kinematics.synthesis.fitting.tiers import ACCURATE, AMPLE, COMFORTABLE, COMPACT, FAIR, STRAINED
from kinematics.synthesis.fitting.trials import Trials, in_order
from kinematics.synthesis.path.fit import Fit
from kinematics.synthesis.path.goal import Goal
from kinematics.synthesis.path.limits import Limits
from kinematics.synthesis.path.proposals import better_cognates, proposal_of
from kinematics.synthesis.path.scores import score
from kinematics.synthesis.path.search import CLOSE, explore, hunts_for
from kinematics.synthesis.solver import Search
from kinematics.tasks.path import PathTask
from kinematics.verification.design import Proposal

_KEY_POINTS, _MORE_POINTS = 18, 64
_FAR_BEHIND = 10
_MANY_TYPES = 5
"""With so many types to fill the list, fewer designs of each are worth verifying."""


def propose(task: PathTask, search: Search) -> Iterator[Proposal]:
    """Yield a few different designs of each wanted type."""
    goal = Goal.of(task, search.require)
    limits = Limits(goal)
    if goal.returns and not hunts_for(goal, search, limits):
        goal = replace(goal, returns=False)
    keys = goal.key_rows(_KEY_POINTS)
    hunts = hunts_for(goal.at(keys), search, limits)
    if not hunts:
        return
    explore(hunts, search, np.random.default_rng(search.seed))
    best = min(hunt.error for hunt in hunts)
    finished = []
    for hunt in hunts:
        if not hunt.found:
            continue
        fit = Fit(hunt.fit.loop, goal, limits)
        if hunt.error <= _FAR_BEHIND * max(best, goal.require.tolerance or 0):
            steps = 24 if hunt is hunts[0] else 12
            trials = _on_all_points(fit, _varied(hunt.fit, hunt.found, best, steps), keys, steps)
        else:
            trials = _on_all_points(fit, leaders(fit, hunt.found, 0, 1), keys, 6)
        finished.append((fit, _levelled(fit, trials)))
    yield from _proposals(task, search, finished)


def _proposals(
    task: PathTask, search: Search, finished: list[tuple[Fit, Scored]]
) -> Iterator[Proposal]:
    """Yield the best of each type, and others only where they may reach the list."""
    bar = strain_bar(scored for _, scored in finished)
    least = min((s.error[s.feasible].min(initial=np.inf) for _, s in finished), default=0.0)
    each_type = 3 if len(search.types) < _MANY_TYPES else 2
    for fit, scored in finished:
        contends = scored.error <= _FAR_BEHIND * max(least, CLOSE)
        contends |= (scored.overshoot > 0) & (scored.overshoot <= 1)
        offered = Counter[int]()
        for row in chosen(scored, bar):
            number, first = scored.trials.type_number[row], not offered
            offered[number] += 1
            if offered[number] > (each_type if contends[row] else 1):
                continue
            proposal = proposal_of(fit, scored.trials[[row]], scored.error[row] <= EXACT, search)
            yield proposal
            if first and contends[row]:
                yield from better_cognates(task, search, proposal)


def _varied(fit: Fit, trials: Trials, best_error: float, steps: int) -> Trials:
    """Try the leaders in other proportions."""
    tiers = [AMPLE, COMFORTABLE, FAIR, COMPACT] if fit.goal.surplus < 0 else [COMFORTABLE, FAIR]
    if (trials.tier == STRAINED).any():
        tiers.append(ACCURATE)
    if best_error > 2 * EXACT:
        tiers.append(STRAINED)
    varied = improve(
        fit, in_tiers(leaders(fit, trials, 4, 1), *tiers), min(steps, 18), 1e3, gain=0.02
    )
    return leaders(fit, Trials.joined(trials, varied), 12, 2)


def _on_all_points(whole: Fit, trials: Trials, known: Indices, steps: int) -> Trials:
    """Fit some more points than are ``known``, and then with the best designs all of them."""
    goal = whole.goal
    more, everything = goal.key_rows(_MORE_POINTS), np.arange(len(goal.points))
    fit = replace(whole, goal=goal.at(more))
    trials = polish(fit, _extended(whole, trials, known, more), steps)
    if len(more) < len(everything):
        trials = trials[chosen(score(fit, trials))]
        trials = polish(whole, _extended(whole, trials, more, everything), min(steps, 12))
    return trials[np.isfinite(trials.cost)]


def _extended(whole: Fit, trials: Trials, known: Indices, wanted: Indices) -> Trials:
    """Return the same designs with an input for each of the wanted points."""
    if len(wanted) == len(known):
        return trials
    goal, weights = whole.goal, np.full((len(trials), len(wanted)), len(wanted) ** -0.5)
    if goal.timing is not None:
        shares = np.tile(goal.timing[wanted] / goal.timing[-1], (len(trials), 1))
        return replace(trials, shares=shares, weights=weights)
    progress = goal.progress
    between = [np.interp(progress[wanted], progress[known], row) for row in trials.shares]
    held = replace(
        trials,
        shares=in_order(np.reshape(between, weights.shape)),
        weights=weights,
        free=np.zeros_like(trials.free),
    )
    return replace(polish(replace(whole, goal=goal.at(wanted)), held, 3), free=trials.free)


def _levelled(fit: Fit, trials: Trials) -> Scored:
    """Where least squares misses the tolerance, make the worst miss least instead."""
    scored = score(fit, trials)
    overshoot = np.where(scored.feasible, scored.overshoot, np.inf)
    within_reach = max(3, 1.5 * overshoot.min(initial=np.inf))
    narrow = np.flatnonzero((overshoot > 1) & (overshoot < within_reach))
    narrow = narrow[np.argsort(overshoot[narrow], kind="stable")[:8]]
    if not narrow.size:
        return scored
    return score(fit, Trials.joined(trials, level(fit, trials[narrow], 20)))
