"""Starts for the descent, looked up in an atlas of coupler motions that is drawn on each run.

The atlas holds loops with a unit crank, of every wanted type. For given inputs the traced point is
a + u e + p c, with e and c the turns of crank and coupler. That is linear in the place a, the scale
and direction u, and the coupler point p. So an entry stands for all its coupler curves in every
placement, and the best of them follows from three sums. Without timing, each entry is tried with
many guesses at it; a matrix product makes all the sums at once.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kinematics.arrays import Floats, Indices, Points
from kinematics.synthesis.fitting.loops import A0, B0, PARTS, A, P
from kinematics.synthesis.fitting.tiers import shape_margins, types_of, working_obliquity
from kinematics.synthesis.fitting.trials import Trials, in_order
from kinematics.synthesis.path.fit import Fit
from kinematics.synthesis.path.goal import Goal
from kinematics.synthesis.path.limits import OFFSET, SPAN, UNKNOWNS, into_box

Anchoring = dict[int, complex]
"""The parts that stand on given pivots."""

_STEPS = 72
_GUESSES = 40
_DRAWS_FOR_AN_ENTRY = 8


@dataclass(frozen=True)
class Order:
    """How many starts of which types to look up, in an atlas with so many entries for each."""

    type_numbers: tuple[int, ...]
    tier: int
    starts: int
    entries: int


class _Placing(NamedTuple):
    """For each entry and guess: the linear parameters, the output's offset, and the misfit."""

    place: Points
    scale: Points
    arm: Points
    offset: Floats
    misfit: Floats


def look_up(fit: Fit, order: Order, random: np.random.Generator) -> Trials:
    """Return the most promising starts, shared among the senses and the uses of given pivots."""
    ways = [(sense, each) for sense in fit.goal.senses for each in _anchorings(fit)]
    starts = math.ceil(order.starts / len(ways))
    found = []
    with np.errstate(all="ignore"):
        shapes = _draw(fit, order, random)
        for sense, anchoring in ways:
            grid, guesses = _guesses(fit.goal, random)
            inputs = sense * grid[guesses]
            placing = _place(fit, shapes, sense * grid, guesses, anchoring)
            misfit = placing.misfit * _strain(fit, shapes, placing, inputs[:, -1], order.tier)
            entries, columns = _best(misfit, types_of(fit.loop, shapes)[0], order, starts)
            place, scale, arm = (each[entries, columns] for each in placing[:3])
            parts = _placed(fit, shapes[:, entries], place, scale, arm)
            trials = new_trials(fit, parts, inputs[columns], order.tier)
            trials.unknowns[:, OFFSET] = placing.offset[entries, columns]
            found.append(_anchored(fit, trials, anchoring))
    return Trials.joined(*found)


def new_trials(fit: Fit, parts: Points, inputs: Floats, tier: int) -> Trials:
    """Return trials from parts (5, designs) and inputs (designs, points), keeping their types."""
    goal, loop, count = fit.goal, fit.loop, parts.shape[1]
    unknowns, free = np.zeros((count, UNKNOWNS)), np.ones((count, UNKNOWNS), bool)
    unknowns[:, :SPAN], unknowns[:, SPAN] = np.ascontiguousarray(parts.T).view(float), inputs[:, -1]
    free[:, SPAN] = goal.timing is None and not goal.returns
    shares = inputs / inputs[:, -1:]
    shares = shares if goal.timing is not None else in_order(shares)
    return Trials.fresh(unknowns, free, shares, tier, types_of(loop, parts))


def _anchorings(fit: Fit) -> list[Anchoring]:
    given, pivots = fit.goal.require.fixed_pivots, fit.loop.pivots
    orders = [pivots, pivots[::-1]] if given and len(pivots) > 1 else [pivots]
    return [dict(zip(each, given, strict=False)) for each in orders]


def _draw(fit: Fit, order: Order, random: np.random.Generator) -> Points:
    """Return the atlas: for each type, the random loops that keep the tier's limits best."""
    count = _DRAWS_FOR_AN_ENTRY * order.entries * len(fit.loop.types)
    sizes = random.normal(0.5, 0.8, count) + random.normal(0, 0.35, (2, count))
    vectors = np.exp(sizes + 1j * random.uniform(0, math.tau, (2, count)))
    loop, bounds = fit.loop, fit.limits.bounds(order.tier)
    parts = loop.shapes(*vectors)
    numbers, stuck = types_of(loop, parts)
    breaks = np.maximum(0, -shape_margins(loop, parts, 0.0, stuck, bounds).min(axis=0))
    if fit.goal.needs_crank or fit.goal.returns:
        breaks[stuck.any(axis=1)] = np.inf
    ranked = np.argsort(breaks, kind="stable")[: np.isfinite(breaks).sum()]
    rows = [ranked[numbers[ranked] == number][: order.entries] for number in order.type_numbers]
    return parts[:, np.concatenate(rows)]


def _guesses(goal: Goal, random: np.random.Generator) -> tuple[Floats, Indices]:
    """Return a grid of inputs, and for each guess at the timing each point's place in the grid."""
    if goal.timing is not None:
        return goal.timing, np.arange(len(goal.timing))[None]
    chords = np.abs(np.diff(goal.points, append=goal.points[0]))
    along = np.linspace(0, math.tau, len(chords), endpoint=False)
    waves = np.array([wave(n * along) / n for n in (1, 2) for wave in (np.sin, np.cos)])
    warp = random.normal(size=(_GUESSES, 4)) @ waves * random.uniform(0, 0.5, (_GUESSES, 1))
    steps = (chords / chords.max() + 0.01) ** random.uniform(0, 1, (_GUESSES, 1)) * np.exp(warp)
    marks = np.cumsum(steps, axis=1) - steps
    round_trip = marks[:, -1] / steps.sum(axis=1)
    spans = random.uniform(0.15, 1, _GUESSES) ** 0.8
    looped = goal.closed or chords[-1] < 1.5 * chords[:-1].max()
    spans = np.where(random.random(_GUESSES) < (0.6 if looped else 0.1), round_trip, spans)
    spans = np.ones(_GUESSES) if goal.returns else np.clip(spans, 0.1, 1 - 1 / _STEPS)
    places = marks / marks[:, -1:] * spans[:, None] * _STEPS
    return np.linspace(0, math.tau, _STEPS + 1), places.round().astype(np.intp)


def _best(misfit: Floats, numbers: Indices, order: Order, count: int) -> tuple[Indices, Indices]:
    """Return the entries and guesses that fit best, so many for each type."""
    misfit = np.where(np.isnan(misfit), np.inf, misfit)
    entries, guesses = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)]
    for number in order.type_numbers:
        if (of_type := np.flatnonzero(numbers == number)).size:
            rows, columns = _spread(misfit[of_type], count)
            entries.append(of_type[rows])
            guesses.append(columns)
    return np.concatenate(entries), np.concatenate(guesses)


def _placed(fit: Fit, shapes: Points, place: Points, scale: Points, arm: Points) -> Points:
    is_pin = np.isin(np.arange(PARTS), fit.loop.places)[:, None]
    parts = np.where(is_pin, place + shapes * scale, shapes * scale / np.abs(scale))
    parts[P] = parts[A] + arm
    return parts


def _anchored(fit: Fit, trials: Trials, anchoring: Anchoring) -> Trials:
    """Hold the given pivots, and any coordinate for which the box leaves no room."""
    if box := fit.goal.require.fixed_pivots_within:
        for axis, (low, high) in enumerate([np.real(box), np.imag(box)]):
            if high - low < 1e-3:
                columns = [2 * pivot + axis for pivot in fit.loop.pivots]
                trials.unknowns[:, columns], trials.free[:, columns] = (low + high) / 2, False
    for part, pivot in anchoring.items():
        trials.unknowns[:, 2 * part : 2 * part + 2] = pivot.real, pivot.imag
        trials.free[:, 2 * part : 2 * part + 2] = False
    return trials


def _spread(misfit: Floats, count: int) -> tuple[Indices, Indices]:
    """Return the best cells of a table, but only a few from any one guess."""
    each = min(len(misfit), math.ceil(2 * count / misfit.shape[1]))
    rows = np.argpartition(misfit, each - 1, axis=0)[:each]
    columns = np.broadcast_to(np.arange(misfit.shape[1]), rows.shape)
    values = misfit[rows, columns].ravel()
    best = np.argsort(values, kind="stable")[: min(count, np.isfinite(values).sum())]
    return rows.ravel()[best], columns.ravel()[best]


def _strain(fit: Fit, shapes: Points, placing: _Placing, spans: Floats, tier: int) -> Floats:
    """Return a factor that grows as a placed entry breaks its limits; infinite if it sticks."""
    loop, parts, bounds = fit.loop, shapes[..., None], fit.limits.bounds(tier)
    bulk = np.abs(parts[list(loop.places)]).max(axis=0) * np.abs(placing.scale)
    far = (np.maximum(np.abs(placing.place), bulk) + np.abs(placing.arm) / 2) / bounds.reach
    obliquity = working_obliquity(loop, parts, spans)
    steep = np.maximum(0, obliquity - bounds.working)
    return np.where(obliquity < 0.999, (1 + (far * far) ** 2) * (1 + 100 * steep**2), np.inf)


def _place(fit: Fit, parts: Points, grid: Floats, guesses: Indices, given: Anchoring) -> _Placing:
    """Solve the normal equations of z ≈ a + u e + p c, with p eliminated first."""
    goal, count = fit.goal, guesses.shape[1]
    turns = fit.loop.turns(parts, grid[None])
    z, e = goal.points, np.exp(1j * grid[guesses])

    def sums(turn: Points, factors: Points) -> Points:
        spread = np.zeros((len(grid), len(guesses)), complex)
        np.add.at(spread, (guesses, np.arange(len(guesses))[:, None]), factors)
        return np.asarray(turn @ spread)

    coupler = np.nan_to_num(turns.coupler)
    c1, ce, zc = (
        sums(coupler, np.ones(1, complex)),
        sums(coupler, e.conj()),
        sums(coupler, z.conj()).conj(),
    )
    m11, m22 = count - _square(c1) / count, count - _square(ce) / count
    m12 = e.sum(axis=1) - c1 * ce.conj() / count
    b1, b2 = z.sum() - c1 * zc / count, e.conj() @ z - ce * zc / count
    place, scale = _pivoted(fit, parts, (m11, m12, m22), (b1, b2), given)
    misfit = _square(z).sum() - _square(zc) / count + m11 * _square(place) + m22 * _square(scale)
    misfit += 2 * (place.conj() * (m12 * scale - b1) - scale.conj() * b2).real
    arm, offset = (zc - c1.conj() * place - ce.conj() * scale) / count, np.zeros(misfit.shape)
    if goal.output_angles is not None:
        agreement = sums(np.nan_to_num(turns.output), np.exp(-1j * goal.output_angles))
        misfit += 2 * (count - np.abs(agreement)) * goal.angle_weight**2
        offset = np.angle(agreement)
    return _Placing(place, scale, arm, offset, np.abs(misfit) + 1e-6)


def _pivoted(
    fit: Fit,
    parts: Points,
    matrix: tuple[Floats, Points, Floats],
    right: tuple[Points, Points],
    given: Anchoring,
) -> tuple[Points, Points]:
    """Return the best a and u for which the pivots a and a + u B0 stand where they may."""
    (m11, m12, m22), (b1, b2) = matrix, right
    box, frame = fit.goal.require.fixed_pivots_within, parts[B0, :, None]
    m11, m22 = m11 + 1e-7, m22 + 1e-7
    place: Points
    if A0 in given:
        place = np.full(m12.shape, given[A0])
    elif B0 in given:
        pull = b2 - m12.conj() * given[B0] - frame.conj() * (b1 - m11 * given[B0])
        stiffness = m11 * _square(frame) + m22 - 2 * (frame.conj() * m12).real
        place = given[B0] - frame * pull / stiffness
    else:
        place = (m22 * b1 - m12 * b2) / (m11 * m22 - _square(m12))
    place = into_box(place, box) if box else place
    scale = (b2 - m12.conj() * place) / m22
    if B0 in given:
        scale = (given[B0] - place) / frame
    elif box and B0 in fit.loop.pivots:
        scale = (into_box(place + scale * frame, box) - place) / frame
    return place, np.where(np.abs(scale) > 1e-6, scale, np.nan)


def _square(values: Points) -> Floats:
    return np.asarray(values.real**2 + values.imag**2)
