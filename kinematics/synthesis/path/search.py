"""The search for the loops that fit a few key points: rounds of many starts, thinned as they go."""

import math
from dataclasses import dataclass, field
from itertools import permutations

import numpy as np

from kinematics.synthesis.cognates import cognate_pins
from kinematics.synthesis.fitting.choice import EXACT, leaders, standing
from kinematics.synthesis.fitting.loops import LOOPS, FourBar, Loop, wanted_numbers
from kinematics.synthesis.fitting.model import improve
from kinematics.synthesis.fitting.refinement import in_tiers
from kinematics.synthesis.fitting.tiers import ACCURATE, COMFORTABLE, COMPACT, STRAINED
from kinematics.synthesis.fitting.trials import Trials
from kinematics.synthesis.motion.burmester import algebraic_dyads
from kinematics.synthesis.motion.displacements import Displacements
from kinematics.synthesis.motion.dyads import DyadKind
from kinematics.synthesis.path.atlas import Order, look_up, new_trials
from kinematics.synthesis.path.fit import Fit
from kinematics.synthesis.path.goal import Goal
from kinematics.synthesis.path.limits import Limits
from kinematics.synthesis.solver import Search

CLOSE = 1e-4
"""Where a path has too many points to be met exactly, a fit this close ends the search."""

_STARTS, _ENTRIES = 150, 1200
_SHARE_FOR_SLIDERS = 0.3
_ROUNDS, _ROUNDS_FOR_EXACTNESS = 8, 10
_IN_THE_RUNNING = 2.0


@dataclass
class Hunt:
    """The search with one loop, and the best that it has found."""

    fit: Fit
    type_numbers: tuple[int, ...]
    found: Trials | None = None
    records: list[float] = field(default_factory=list)

    @property
    def error(self) -> float:
        """The least error so far, of a design that keeps its limits."""
        return min(self.records, default=math.inf)

    @property
    def settled(self) -> bool:
        """Whether four rounds have ended at the same best design."""
        return sum(record <= 1.005 * self.error for record in self.records) >= 4

    def round(self, effort: float, tier: int, random: np.random.Generator) -> None:
        """Descend from fresh starts."""
        fit, types = self.fit, len(self.type_numbers)
        starts, entries = math.ceil(effort * _STARTS / types), math.ceil(effort * _ENTRIES / types)
        trials = look_up(fit, Order(self.type_numbers, tier, starts, entries), random)
        if fit.goal.surplus < 0:
            easy = Order(self.type_numbers, COMFORTABLE, starts // 2 + 1, entries // 2 + 1)
            trials = Trials.joined(trials, look_up(fit, easy, random))
        if len(trials):
            trials = leaders(fit, improve(fit, trials, 6, 1e2), round(50 * effort), 3)
            trials = leaders(fit, improve(fit, trials, 12, 1e3), round(16 * effort), 2)
            self.add(trials, 36 if effort >= 1 else 6)

    def add(self, trials: Trials, steps: int) -> None:
        """Descend from these trials, and keep the best."""
        trials = improve(self.fit, trials, steps, 1e4, gain=0.01)
        self.records.append(math.sqrt(standing(trials).min(initial=math.inf)))
        self.found = leaders(self.fit, Trials.joined(self.found or trials[:0], trials), 8, 3)


def hunts_for(goal: Goal, search: Search, limits: Limits) -> list[Hunt]:
    """Return a hunt for each loop that has a wanted type which can do what the goal asks."""
    hunts = [Hunt(Fit(loop, goal, limits), _type_numbers(loop, goal, search)) for loop in LOOPS]
    return [hunt for hunt in hunts if hunt.type_numbers]


def _type_numbers(loop: Loop, goal: Goal, search: Search) -> tuple[int, ...]:
    """A loop with one pivot cannot stand on two. It is then sized only to have a miss to show."""
    others_wanted = not search.types <= {*loop.types}
    two_pivots = len(goal.require.fixed_pivots) > 1 and others_wanted
    if len(loop.pivots) < 2 and (goal.output_angles is not None or two_pivots):
        return ()
    types = loop.types[: loop.cranks] if goal.needs_crank or goal.returns else loop.types
    return wanted_numbers(types, search.types)


def explore(hunts: list[Hunt], search: Search, random: np.random.Generator) -> None:
    """Run rounds until a design is good enough, or more rounds seem to bring nothing."""
    goal = hunts[0].fit.goal
    can_be_exact = goal.surplus <= 0
    enough = EXACT if can_be_exact else min(CLOSE, (goal.require.tolerance or 1) / 3)
    for hunt in hunts:
        hunt.round(1 if hunt is hunts[0] else _SHARE_FOR_SLIDERS, ACCURATE, random)
    _add_algebraic(hunts[0])
    if hunts[0].error < (goal.require.tolerance or 0):
        hunts[0].round(1, COMPACT, random)
    rounds = (_ROUNDS_FOR_EXACTNESS if can_be_exact else _ROUNDS) * (3 if search.thorough else 1)
    for number in range(1, rounds):
        best = min(hunt.error for hunt in hunts)
        if best <= max(enough, EXACT) * 1.001 or search.out_of_time:
            return
        tier = STRAINED if can_be_exact and number % 3 == 0 else ACCURATE
        for hunt in hunts:
            first = hunt is hunts[0]
            due = first or (hunt.error <= _IN_THE_RUNNING * best and number % 2 == 1)
            if due and (search.thorough or not hunt.settled):
                hunt.round(1 if first else _SHARE_FOR_SLIDERS, tier, random)


def _add_algebraic(hunt: Hunt) -> None:
    """Add every four-bar through five timed points.

    Read the timing as a body's angles. Any two of that body's Burmester dyads make a four-bar
    whose coupler keeps the timing, so its cognate's crank does.
    """
    fit, goal = hunt.fit, hunt.fit.goal
    if goal.timing is None or len(goal.points) != 5 or not isinstance(fit.loop, FourBar):
        return
    if goal.require.fixed_pivots or goal.output_angles is not None:
        return
    point, designs, inputs = goal.points[0], [], []
    with np.errstate(all="ignore"):
        for sense in goal.senses:
            motion = Displacements.of(goal.points, sense * goal.timing)
            dyads = motion.to_world(algebraic_dyads(DyadKind.RR, motion))
            for (a0, a), (b0, b) in permutations(dyads, 2):
                designs.append((*cognate_pins(a0, a, b, b0, point), point))
                inputs.append(sense * goal.timing)
        if not designs:
            return
        trials = new_trials(fit, np.array(designs).T, np.array(inputs), ACCURATE)
    usable = np.isin(trials.type_number, hunt.type_numbers) & np.isfinite(trials.unknowns).all(1)
    if usable.any():
        hunt.add(in_tiers(trials[usable], ACCURATE, STRAINED), 12)
