"""The solver for up to five positions with six links."""

from collections.abc import Iterator

import numpy as np

from kinematics.synthesis.six_bar.evolution import Runs
from kinematics.synthesis.six_bar.positions import wanted_of
from kinematics.synthesis.six_bar.precision import Precision
from kinematics.synthesis.six_bar.search import generator
from kinematics.synthesis.solver import Search
from kinematics.tasks.task import Task
from kinematics.verification.design import Design, Proposal
from kinematics.verification.shortfalls import EXACT
from kinematics.verification.verifier import verify

_NEWTON = "stephenson-2"
"""Its simulation is far slower, so it is tried only where the other types do not serve."""

_SAMPLES, _MOST_SAMPLES = 400, 2000
_HEATS = ((3, 6, 5), (2, 3, 14))
"""How many recipes go on, with how many runs each, for how many generations."""

_SERVES = 2.8
_FINALISTS = 4
_FAR_BEHIND = 1.5
_EFFORTS = (1, 3)


def propose(task: Task, search: Search) -> Iterator[Proposal]:
    """Yield the best designs of each type. A longer search follows one that finds none good."""
    wanted = wanted_of(task)
    if wanted is None:
        return
    pivots = len(search.require.fixed_pivots)
    entrants = [
        Precision(recipe, wanted, search, task.needs_crank)
        for recipe in wanted.recipes
        if recipe.type in search.types and sum("frame" in j for j in recipe.joints) >= pivots
    ]
    by_dyads = [each for each in entrants if each.recipe.type != _NEWTON]
    by_newton = [each for each in entrants if each.recipe.type == _NEWTON]
    rounds = [(by_dyads, effort) for effort in _EFFORTS] + [(by_newton, 1)]
    served = np.inf
    for field, effort in rounds:
        standings = _race(field, effort * (3 if search.thorough else 1), search)
        for cost, design in _finalists(task, search, standings):
            yield design.proposal
            served = served if design.shortfalls else min(served, cost)
        if served < _SERVES * (1 if effort == 1 else 2) or search.out_of_time:
            return


def _finalists(
    task: Task, search: Search, standings: dict[Precision, Runs]
) -> Iterator[tuple[float, Design]]:
    """Yield the leaders that are exact in the verifier's finer simulation too."""
    leaders = [
        (float(cost), entrant, row)
        for entrant, runs in standings.items()
        for cost, row in zip(runs.cost[:2], runs.best, strict=False)
    ]
    leaders.sort(key=lambda leader: leader[0])
    for cost, entrant, row in leaders[:_FINALISTS]:
        for proposal in entrant.proposals(row) if cost < leaders[0][0] + _FAR_BEHIND else ():
            found = verify(task, search.require, proposal)
            if isinstance(found, Design) and found.relative_error <= EXACT:
                yield cost, found


def _race(entrants: list[Precision], effort: int, search: Search) -> dict[Precision, Runs]:
    random = {each: generator(search, f"{each.recipe} {effort}") for each in entrants}
    field = {
        e: e.sampled(effort * _SAMPLES, effort * _HEATS[0][1], random[e], effort * _MOST_SAMPLES)
        for e in entrants
    }
    field = {entrant: runs for entrant, runs in field.items() if len(runs.cost)}
    for recipes, count, generations in _HEATS:
        for each in sorted(field, key=lambda entrant: field[entrant].cost[0])[:recipes]:
            runs = field[each].leading(count * min(effort, 2))
            field[each] = each.bred(runs, generations * min(effort, 3), random[each], search)
    return field
