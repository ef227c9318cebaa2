"""Size any structure of one freedom for a function, a path or a motion."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from kinematics.synthesis.multiloop.choices import has_circle_point, structures
from kinematics.synthesis.multiloop.goal import Goal, goals
from kinematics.synthesis.multiloop.layout import layouts
from kinematics.synthesis.multiloop.race import Entrant, Progress, race
from kinematics.synthesis.solver import Search
from kinematics.tasks.motion import MotionTask
from kinematics.tasks.task import Task
from kinematics.verification.design import Design, Proposal
from kinematics.verification.verifier import verify
from knowledge.structure import Structure

_WORK = 12.0
"""Rounds for a type with few layouts. It grows with their number, up to ``_MOST_WORK``."""

_MOST_WORK = 48.0
_THOROUGH = 2.5
_GEARED = 1.5
_NEWS = 1.4
"""A gain in merit that is worth a proposal before the race is over: half the error."""

_RELAXED = 0.3
_WITHIN_REACH = 4.0
_VERY_NEAR = 1.35
_NEARLY_EXACT = 1e-4
_FINALISTS = (4, 2)
_QUICK_POLISH, _FULL_POLISH = 8, 40


def propose(task: Task, search: Search) -> Iterator[Proposal]:
    """Yield designs of each wanted type as they improve, and the best few at the end."""
    for name in sorted(search.types):
        yield from _quietly(_size_type(name, task, search))


def size_structure(structure: Structure, task: Task, search: Search) -> Iterator[Proposal]:
    """Yield designs of one structure, whose input and output are settled."""
    sizing = _Sizing([structure], goals(task, search.require), search, search.random(""))
    yield from _quietly(sizing.run())


def _quietly(proposals: Iterator[Proposal]) -> Iterator[Proposal]:
    """Random designs overflow and fail to close, and their merit says so without a warning."""
    while True:
        with np.errstate(all="ignore"):
            proposal = next(proposals, None)
        if proposal is None:
            return
        yield proposal


def _size_type(name: str, task: Task, search: Search) -> Iterator[Proposal]:
    """A user who has a motor gets a crank, unless only a rocker can meet the requirements."""
    wanted, random = goals(task, search.require), search.random(name)
    if search.input_motion == "rotating" and not wanted[0].crank:
        with_crank = [replace(goal, crank=True) for goal in wanted]
        cranked = _Sizing(structures(name, with_crank[0]), with_crank, search, random)
        yield from cranked.run()
        if cranked.met:
            return
    yield from _Sizing(structures(name, wanted[0]), wanted, search, random).run()


class _Sizing:
    """The search among the structures of one type."""

    def __init__(
        self, choices: list[Structure], wanted: list[Goal], search: Search, random: Generator
    ) -> None:
        self._search, self._random, self._goal = search, random, wanted[0]
        self._entrants = _entrants(choices, wanted, random)
        self._work = min(_WORK + 1.5 * len(self._entrants), _MOST_WORK)
        self._work *= _THOROUGH if search.thorough else 1
        self._work *= _GEARED if any(e.objective.layout.gears for e in self._entrants) else 1
        self._found: list[Design] = []

    @property
    def met(self) -> bool:
        """Whether some design has met every requirement."""
        return any(not design.shortfalls for design in self._found)

    def run(self) -> Iterator[Proposal]:
        """Race; and if the requirements are only just missed, give up some quality for them."""
        if not self._entrants:
            return
        yield from self._race(self._progress(self._work, 0.6))
        if self._out_of_time() or self.met or not self._within(_WITHIN_REACH):
            return
        for entrant in self._entrants:
            entrant.relax(_RELAXED)
        yield from self._finals((2,))
        if not self.met and self._within(_VERY_NEAR):
            yield from self._race(self._progress(self._work / 2, 0.7))

    def _progress(self, work: float, share_of_time: float) -> Progress:
        """With a time budget, the clock takes the place of the fixed work."""
        start = time.time()
        seconds = share_of_time * (self._search.deadline - start)
        if math.isinf(seconds):
            return lambda spent: spent / work
        return lambda spent: (time.time() - start) / max(seconds, 1e-9) if spent else 0.0

    def _race(self, progress: Progress) -> Iterator[Proposal]:
        shown = math.inf
        for leader in race(self._entrants, progress, self._random, self._out_of_time):
            if leader.excess < shown - _NEWS:
                shown = leader.excess
                yield from self._noted(leader.proposals(1, _QUICK_POLISH, self._out_of_time))
        yield from self._finals((1,) if self._out_of_time() else _FINALISTS)

    def _finals(self, counts: tuple[int, ...]) -> Iterator[Proposal]:
        standings = sorted(self._entrants, key=lambda entrant: entrant.excess)
        for entrant, count in zip(standings, counts, strict=False):
            if entrant.excess <= standings[0].excess + 2 * _NEWS:
                yield from self._noted(entrant.proposals(count, _FULL_POLISH, self._out_of_time))

    def _noted(self, proposals: Iterator[Proposal]) -> Iterator[Proposal]:
        """Verify proposals until one meets the requirements, to know whether to go on."""
        for proposal in proposals:
            yield proposal
            if not self.met and not self._out_of_time():
                found = verify(self._goal.task, self._search.require, proposal)
                self._found += [found] if isinstance(found, Design) else []

    def _within(self, tolerances: float) -> bool:
        """Whether some design's error is at most so many times the tolerance."""
        errors = (design.error.max / self._goal.task.size for design in self._found)
        aim = math.inf if self._goal.tolerance is None else max(self._goal.tolerance, _NEARLY_EXACT)
        return min(errors, default=0) < tolerances * aim

    def _out_of_time(self) -> bool:
        return self._search.out_of_time


def _entrants(choices: list[Structure], wanted: list[Goal], random: Generator) -> list[Entrant]:
    """Return the layouts, the most promising first: a large family has more than can be tried."""
    entrants = [
        Entrant.of(layout, goal)
        for structure in choices
        for goal in wanted
        for layout in layouts(structure, goal)
    ]
    entrants[1:] = [entrants[1 + n] for n in random.permutation(len(entrants[1:]))]
    many_poses = isinstance(task := wanted[0].task, MotionTask) and not task.exact

    def handicap(entrant: Entrant) -> tuple[bool, bool]:
        return many_poses and has_circle_point(entrant.objective.layout.structure), entrant.slow

    return sorted(entrants, key=handicap)
