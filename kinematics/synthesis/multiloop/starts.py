"""Designs to start a descent from: drawn at random, or near good ones."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import product

import numpy as np
from numpy.random import Generator

from kinematics.arrays import Flags, Floats, Points
from kinematics.simulation.positions import needs_guide
from kinematics.synthesis.geared.ratios import (
    RATIOS,
    fastest_speed,
    is_practical,
    simplicity,
    turns_in_cycle,
)
from kinematics.synthesis.multiloop.designs import Designs, Scored
from kinematics.synthesis.multiloop.goal import Goal
from kinematics.synthesis.multiloop.layout import Layout
from kinematics.synthesis.multiloop.objective import Objective
from knowledge.graphs.decomposition import decompose
from knowledge.structure import Structure

_SLACK_AT_START = math.sin(math.radians(20)) ** 2
_WIDE_SWEEP = math.radians(150)
_BLOCK = 400
_MOST_GEARINGS = 1500
_MOST_TURNS_OF_A_WHEEL = 6


def draw(objective: Objective, count: int, random: Generator) -> Designs:
    """Return random designs, many with the short crank or short frame that lets an input turn."""
    layout, goal = objective.layout, objective.goal
    at = _normal(random, (count, len(layout.structure.pairs)))
    wide = goal.crank or goal.timing is None or abs(goal.timing[-1]) > _WIDE_SWEEP
    _shorten(layout, at, 0.9 if wide else 0.4, random)
    rows = np.zeros((count, layout.offset + 1 + len(goal) * (goal.timing is None)))
    layout.places(rows)[:, : len(layout.free_pins)] = _placed(layout, at)[:, layout.free_pins]
    rows[:, layout.directions] = random.uniform(0, math.tau, (count, len(layout.sliders)))
    if goal.timing is None:
        layout.steps(rows)[:] = _steps(goal, count, random)
    ratios, turns = _gearing(layout, goal, count, random)
    signs = random.choice([-1.0, 1.0], count) if goal.reversible else 1.0
    return Designs(rows, ratios, signs * turns * math.tau)


def vary(objective: Objective, parents: Designs, count: int, random: Generator) -> Designs:
    """Return copies of good designs in which some pins have been moved, a little or a lot."""
    layout, goal = objective.layout, objective.goal
    picks = (len(parents) * random.random(count) ** 2).astype(np.intp)
    chosen = Designs(parents.rows, parents.ratios, parents.cycle)[picks]
    rows = chosen.rows
    places = layout.places(rows)
    strength = np.exp(random.uniform(math.log(0.08), 0, (count, 1)))
    moved = random.random(places.shape) < random.uniform(0.15, 0.8, (count, 1))
    moved |= np.arange(places.shape[1]) == (len(layout.free_pins) * random.random((count, 1))) // 1
    size = layout.batch(rows, chosen.ratios).size
    places += 0.5 * size * strength * moved * _normal(random, places.shape)
    rows[:, layout.directions] += strength * random.normal(size=(count, len(layout.sliders)))
    ratios, turns = _gearing(layout, goal, count, random, chosen.ratios)
    regeared = Designs(rows, ratios, np.sign(chosen.cycle) * turns * math.tau)
    return chosen.unless(random.random(count) < 0.5, regeared)


def screen(objective: Objective, designs: Designs, count: int) -> Scored | None:
    """Return the best of those that start clear of a dead point, if there are any."""
    batch = objective.layout.batch(designs.rows, designs.ratios)
    still = np.zeros((len(designs), 1))
    clear = objective.simulate(batch, still, None).least_slack()[:, 0] > _SLACK_AT_START
    designs = designs[clear]
    block = _BLOCK * (8 if needs_guide(batch.structure) else 1)
    scored = [objective.score(designs[n : n + block]) for n in range(0, len(designs), block)]
    best = Scored.joined(*(part.best(count) for part in scored)).best(count) if scored else None
    return best or None


def _normal(random: Generator, shape: tuple[int, ...]) -> Points:
    return random.normal(0, math.sqrt(0.5), (*shape, 2)).view(complex)[..., 0]


def _shorten(layout: Layout, at: Points, share: float, random: Generator) -> None:
    """Draw the pins of the driven link, or in a few designs those of the frame, to the input.

    Links that gears turn are cranks too, so in some designs their pins are drawn to their axles.
    """

    def shrink(link: str, centre: int, chosen: Flags) -> None:
        pins = layout.pins_of(link)
        scale = np.where(chosen, random.uniform(0.12, 0.6, chosen.shape), 1)
        at[:, pins] = at[:, [centre]] + scale * (at[:, pins] - at[:, [centre]])

    structure = layout.structure
    pivot = layout.number(structure.input)
    if pivot not in layout.pins:
        return
    luck = random.random((len(at), 1)) / share
    links = sorted(structure.pair(structure.input).links[:2], key=lambda n: n == structure.frame)
    shrink(links[0], pivot, luck < 0.8)
    shrink(links[1], pivot, (luck > 0.6) & (luck < 1))
    for group in decompose(structure):
        if group.kind == "gear":
            axle = layout.number(group.joints[0])
            shrink(group.links[0], axle, random.random(luck.shape) < share / 3)


def _placed(layout: Layout, at: Points) -> Points:
    """Move each design as a whole, to put up to two of its pivots where they are fixed."""
    fixed = [(at[:, [layout.number(joint)]], place) for joint, place in layout.fixed.items()]
    if not fixed:
        return at
    (drawn, place), (other, far) = fixed[0], fixed[-1]
    scale = (far - place) / (other - drawn) if len(fixed) > 1 else 1
    return np.asarray(place + scale * (at - drawn))


def _steps(goal: Goal, count: int, random: Generator) -> Floats:
    """Return paces that swell and ebb along the samples, over more or less of the turn."""
    along = np.arange(len(goal)) / len(goal)
    waves = np.exp(1j * math.tau * np.outer([1, 2], along))
    steps = 0.3 * (_normal(random, (count, 2)) @ waves).real
    if goal.rest is None:
        steps[:, -1] = random.uniform(-2, 1.5, count)
    return np.asarray(steps)


def _gearing(
    layout: Layout, goal: Goal, count: int, random: Generator, near: Floats | None = None
) -> tuple[Floats, Floats]:
    """Return random gear ratios, and the input turns in a cycle of each.

    They differ from those that they are to be ``near`` in one gear pair at most.
    """
    if not layout.gears:
        return np.zeros((count, 0)), np.ones(count)
    ratios, turns, weights = _gearings(layout.structure, len(layout.gears), goal.crank)
    if goal.rest is not None:
        # A closed path is one whole cycle.
        span = 1 if goal.timing is None else math.ceil(abs(goal.timing[-1]) / math.tau - 1e-6)
        fitting = turns <= 2 if goal.timing is None else turns == span
        weights = weights * fitting if fitting.any() else weights
    if near is None:
        chosen = random.choice(len(turns), count, p=weights / weights.sum())
    else:
        odds = (weights * ((near[:, None] != ratios).sum(axis=2) <= 1)).cumsum(axis=1)
        chosen = (odds <= odds[:, -1:] * random.random((count, 1))).sum(axis=1)
    return ratios[chosen], turns[chosen]


@lru_cache(maxsize=64)
def _gearings(structure: Structure, gears: int, crank: bool) -> tuple[Floats, Floats, Floats]:
    simple_first = sorted(RATIOS, key=simplicity, reverse=True)
    each = simple_first[: max(2, int(_MOST_GEARINGS ** (1 / gears)))]
    found = [ratios for ratios in product(each, repeat=gears) if is_practical(structure, ratios)]
    if crank:
        found = [r for r in found if _busiest(structure, r) <= _MOST_TURNS_OF_A_WHEEL]
    turns = [turns_in_cycle(structure, ratios) for ratios in found]
    weights = [math.prod(map(simplicity, ratios)) for ratios in found]
    return np.array(found, dtype=float), np.array(turns, dtype=float), np.array(weights)


def _busiest(structure: Structure, ratios: Sequence[Fraction]) -> Fraction:
    """Return the most turns that any wheel makes in a cycle."""
    return fastest_speed(structure, ratios) * turns_in_cycle(structure, ratios)
