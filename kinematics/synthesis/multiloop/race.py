"""The search: layouts race each other in rounds of many short descents.

A round screens thousands of starts, and then halves the field as the descents grow longer. Rounds
from random starts alternate with rounds from variations of the best designs so far. Layouts that
fall behind get fewer rounds.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from numpy.random import Generator

from kinematics.simulation.positions import needs_guide
from kinematics.synthesis.descent import Stop
from kinematics.synthesis.multiloop.designs import Scored
from kinematics.synthesis.multiloop.finish import finish
from kinematics.synthesis.multiloop.goal import Goal
from kinematics.synthesis.multiloop.layout import Layout
from kinematics.synthesis.multiloop.model import improve
from kinematics.synthesis.multiloop.objective import Emphasis, Objective
from kinematics.synthesis.multiloop.penalties import Pressure
from kinematics.synthesis.multiloop.starts import draw, screen, vary
from kinematics.verification.design import Proposal

_TIMED_SAMPLES = 24
_FREE_SAMPLES = 20
_FINE = 2e-4
_ROUGH_WHILE_EXACT = 3e-3
_STARTS = 5000
_HEATS = ((128, 6), (48, 12), (16, 30))
"""How many designs run in each heat of a round, and for how many steps."""

_KEPT = 8
_FLAWLESS = 0.3
_PATIENCE = 0.4
_NEWTON_FIELD = 0.4
_NEWTON_COST = 3.0

Progress = Callable[[float], float]
"""Gives the share of a race that is over, from the work spent on it."""


@dataclass(eq=False)
class Entrant:
    """One layout with its goal, and the best designs that it has so far."""

    goal: Goal
    objective: Objective
    best: Scored | None = None
    rounds: int = 0

    @classmethod
    def of(cls, layout: Layout, goal: Goal) -> "Entrant":
        """Return an entrant that has not run yet."""
        floor = _FINE if goal.tolerance is None else max(goal.tolerance / 4, _FINE / 20)
        emphasis = Emphasis(_ROUGH_WHILE_EXACT if goal.exact.all() else floor, aligned=True)
        rough = goal.thinned(_FREE_SAMPLES if goal.timing is None else _TIMED_SAMPLES)
        return cls(goal, Objective(layout, rough, emphasis))

    @property
    def slow(self) -> bool:
        """Whether its positions need Newton's method."""
        return needs_guide(self.objective.layout.structure)

    @property
    def cost(self) -> float:
        """The work of a round, compared with one of a structure of dyads."""
        return _NEWTON_COST if self.slow else 1.0

    @property
    def excess(self) -> float:
        """How far its best merit is above that of a flawless design."""
        if self.best is None:
            return math.inf
        return float(self.best.merit[0]) - 2 * math.log(self.objective.emphasis.floor)

    @property
    def accurate(self) -> bool:
        """Whether its best design's error is as small as there is any call for."""
        floor = self.objective.emphasis.floor
        return self.best is not None and bool(self.best.loss[0] < 2.5 * floor**2)

    def run(self, random: Generator, stop: Stop) -> None:
        """Run one round."""
        objective, share = self.objective, _NEWTON_FIELD if self.slow else 1.0
        if self.best is None or self.rounds % 2 == 0:
            starts = draw(objective, _STARTS, random)
        else:
            starts = vary(objective, self.best, _STARTS // 8, random)
        self.rounds += 1
        field = screen(objective, starts, round(share * _HEATS[0][0]))
        if field is None:
            return
        for heat, (count, steps) in enumerate(_HEATS, 1):
            field = field.best(round(share * count))
            if heat == len(_HEATS) and self.best is not None:
                field = Scored.joined(field, self.best[:2])
            field = improve(objective, field, steps, stop)
        self.best = Scored.joined(field, self.best or field).best(_KEPT, apart=0.02)

    def relax(self, preference: float) -> None:
        """Let the preferences count less from now on, for the sake of the requirements."""
        emphasis = replace(self.objective.emphasis, pressure=Pressure(preference))
        self.objective = replace(self.objective, emphasis=emphasis)
        if self.best is not None:
            self.best = self.objective.score(self.best).best(_KEPT) or None

    def proposals(self, count: int, steps: int, stop: Stop) -> Iterator[Proposal]:
        """Polish its best designs."""
        if self.best is not None:
            yield from finish(self.objective, self.goal, self.best[:count], steps, stop)


def race(
    entrants: list[Entrant], progress: Progress, random: Generator, stop: Stop
) -> Iterator[Entrant]:
    """Run rounds until the progress reaches 1, and yield the leader after each.

    Newcomers enter in their order during the first half. The race ends early with an accurate
    design: at first only a flawless one, and later one that merely is a good machine.
    """
    spent = 0.0
    while (done := progress(spent)) < 1 and not stop():
        standings = sorted((each for each in entrants if each.rounds), key=lambda e: e.excess)
        due = {e: e.rounds * e.cost * (4 + behind**2) for behind, e in enumerate(standings)}
        waiting = [each for each in entrants if not each.rounds and (done < 0.5 or not due)]
        runner = waiting[0] if waiting else min(due, key=due.__getitem__)
        runner.run(random, stop)
        spent += runner.cost
        leader = min(entrants, key=lambda entrant: entrant.excess)
        if leader.accurate and leader.excess < _FLAWLESS + _PATIENCE * spent:
            return
        yield leader
