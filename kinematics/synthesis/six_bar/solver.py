"""The solver for up to five positions with six links."""

import math
from collections.abc import Generator, Iterator
from typing import NamedTuple

from kinematics.synthesis.evolution import Runs
from kinematics.synthesis.merit import FAIR_TRANSMISSION
from kinematics.synthesis.six_bar.precision import Precision
from kinematics.synthesis.six_bar.wanted import wanted_of
from kinematics.synthesis.solver import Search
from kinematics.tasks.task import Task
from kinematics.verification.design import Defect, Design, Proposal
from kinematics.verification.shortfalls import EXACT
from kinematics.verification.verifier import verify


class _Heat(NamedTuple):
    """The best few ``recipes`` go on, each with its best ``runs``."""

    recipes: int
    runs: int
    generations: int


class _Race(NamedTuple):
    """Random rows of each recipe, then heats. A fair design under ``enough`` ends the search."""

    samples: int
    heats: tuple[_Heat, ...]
    enough: float = math.inf


_GOOD = 2.6
"""The cost of a compact design with a transmission angle of about 25°."""

_BY_DYADS = (
    _Race(600, (_Heat(4, 10, 4), _Heat(3, 4, 5), _Heat(2, 3, 14)), _GOOD),
    _Race(1200, (_Heat(3, 20, 5), _Heat(2, 6, 7), _Heat(2, 3, 14))),
    _Race(3600, (_Heat(4, 24, 7), _Heat(3, 8, 10), _Heat(2, 4, 20))),
)
_BY_NEWTON = (
    _Race(1800, (_Heat(1, 8, 6), _Heat(1, 4, 14)), _GOOD),
    _Race(9000, (_Heat(1, 12, 8), _Heat(1, 4, 16))),
)
_NEWTON = "stephenson-2"
"""Its simulation is far slower, so it is tried only where the other types do not serve."""

_THOROUGH = 3
_FINALISTS = 4
_FAR_BEHIND = 1.5

_Standings = dict[Precision, Runs]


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
    if by_dyads and (yield from _contest(task, search, by_dyads, _BY_DYADS)):
        return
    if by_newton:
        yield from _contest(task, search, by_newton, _BY_NEWTON[:1] if by_dyads else _BY_NEWTON)


def _contest(
    task: Task, search: Search, field: list[Precision], races: tuple[_Race, ...]
) -> Generator[Proposal, None, bool]:
    """Yield each race's finalists until one is good enough. Return whether any does the task."""
    standings: _Standings = {}
    seen: set[float] = set()
    served, best = False, math.inf
    for race in races:
        if search.out_of_time:
            break
        standings = _run(race, field, standings, search)
        for cost, proposal in _finalists(standings, seen):
            # Verifying is slow and is done again later, so it stops here at the first fair design.
            if cost < best:
                design = verify(task, search.require, proposal)
                if isinstance(design, Defect) or design.relative_error > EXACT:
                    continue
                served = served or not design.shortfalls
                best = cost if _is_fair(design) else best
            yield proposal
        if best < race.enough:
            break
    return served


def _run(race: _Race, field: list[Precision], earlier: _Standings, search: Search) -> _Standings:
    """Return each recipe's runs. An ``earlier`` race's leaders join in after the first heat."""
    effort = _THOROUGH if search.thorough else 1
    random = {each: search.random(f"{each.recipe} {race.samples}") for each in field}
    samples, most = effort * race.samples, effort * race.heats[0].runs
    standings = {each: each.sampled(samples, most, random[each]) for each in field}
    standings = {each: runs for each, runs in standings.items() if len(runs)}
    for heat in race.heats:
        ranked = sorted(standings, key=lambda entrant: standings[entrant].cost[0])
        for each in ranked[: heat.recipes]:
            runs = standings[each].leading(effort * heat.runs)
            standings[each] = each.bred(runs, heat.generations, random[each], search)
        for each, runs in earlier.items():
            standings[each] = Runs.joined(runs[:2], standings.get(each, runs[:0])).leading()
        earlier = {}
    return standings


def _finalists(standings: _Standings, seen: set[float]) -> Iterator[tuple[float, Proposal]]:
    """Yield the leading designs with their costs, best first, unless they have been ``seen``."""
    leaders = [
        (float(cost), entrant, row)
        for entrant, runs in standings.items()
        for cost, row in zip(runs.cost[:2], runs.best, strict=False)
    ]
    leaders.sort(key=lambda leader: leader[0])
    for cost, entrant, row in leaders[:_FINALISTS]:
        if cost < leaders[0][0] + _FAR_BEHIND and cost not in seen:
            seen.add(cost)
            yield from ((cost, proposal) for proposal in entrant.proposals(row))


def _is_fair(design: Design) -> bool:
    return not design.shortfalls and design.working_transmission_angle >= FAIR_TRANSMISSION
