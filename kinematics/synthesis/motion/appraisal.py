"""Judge many candidate guides at once. The verifier has the last word on the few that are kept."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from kinematics.analysis.classification import Types, classify_batch
from kinematics.arrays import Flags, Floats, Indices, Points, beyond_box
from kinematics.simulation.batch import Batch
from kinematics.simulation.positions import solve_positions
from kinematics.synthesis import merit
from kinematics.synthesis.motion.dyads import DyadKind
from kinematics.synthesis.motion.layouts import Layout
from kinematics.synthesis.solver import Search
from kinematics.verification.verifier import JAMMING_ANGLE
from knowledge.structure import JointKind

_ON_BRANCH = 1e-5
_SPARE = 1e-7
"""Requirements are met with this to spare, so that rounding cannot undo them."""


@dataclass(frozen=True)
class Appraisal:
    """Working designs, with their penalties and how far they ``lack`` the requirements."""

    designs: Points
    inputs: Floats
    types: Types
    penalty: Floats
    lack: Floats

    def __len__(self) -> int:
        return len(self.designs)

    def take(self, rows: Flags | Indices) -> "Appraisal":
        """Return some of the designs."""
        return Appraisal(*(column[rows] for column in vars(self).values()))

    def joined(self, other: "Appraisal") -> "Appraisal":
        """Return these designs, then the others."""
        columns = zip(vars(self).values(), vars(other).values(), strict=True)
        return Appraisal(*(np.concatenate(both) for both in columns))

    def ranked(self) -> "Appraisal":
        """Return the designs best first: by what they lack, then by penalty."""
        return self.take(np.lexsort((self.penalty.round(9), self.lack.round(9))))


def ordered_inputs(values: Floats, slides: bool) -> Floats:
    """Return inputs that keep rising or keep falling within one turn; NaN for an order defect."""
    steps = np.diff(values, axis=1)
    if not slides:
        steps = steps % (2 * np.pi)
        backwards = steps.sum(axis=1, keepdims=True) > np.pi * steps.shape[1]
        steps = steps - 2 * np.pi * backwards
        steps[np.abs(steps.sum(axis=1)) > 2 * np.pi] = np.nan
    steps[~((steps > 1e-7).all(axis=1) | (steps < -1e-7).all(axis=1))] = np.nan
    return np.cumsum(np.hstack([0 * steps[:, :1], steps]), axis=1)


def appraise(layout: Layout, designs: Points, search: Search) -> Appraisal | None:
    """Return those of the designs that meet the poses in order on one branch, if any do."""
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        designs = designs[np.isfinite(designs).all(axis=1)]
        if not len(designs):
            return None
        inputs = ordered_inputs(layout.input_values(designs), layout.slides)
        keep = np.isfinite(inputs[:, -1])
        keep[keep] = _on_one_branch(layout, designs[keep], inputs[keep])
        if not keep.any():
            return None
        appraisal = _weigh(layout, designs[keep], inputs[keep], search)
    usable = np.isfinite(appraisal.penalty) & np.isin(appraisal.types, list(search.types))
    return appraisal.take(usable) if usable.any() else None


def _on_one_branch(layout: Layout, designs: Points, inputs: Floats) -> Flags:
    if not len(designs):
        return np.zeros(0, bool)
    batch = layout.batch(designs)
    positions = solve_positions(batch, inputs)
    misses = np.abs(positions.point(layout.body, 0j) - layout.motion.shift)
    misses += np.abs(positions.turn(layout.body) - layout.motion.turn)
    return np.asarray((misses.max(axis=1) <= _ON_BRANCH) | _changes_mode(classify_batch(batch)))


def _changes_mode(types: Types) -> Flags:
    """These pass smoothly through their change points, so the mode need not be the same."""
    return np.asarray((types == "parallelogram") | (types == "antiparallelogram"))


def critical_inputs(layout: Layout, designs: Points, inputs: Floats) -> Floats:
    """Return inputs at which the transmission angle may be least.

    For a crank these are exactly the two where it lies along the frame, or across the slide.
    """
    if layout.slides:
        return np.asarray(inputs[:, -1:] * np.linspace(0, 1, 25))
    if layout.driver is DyadKind.RR:
        a0, a, b0 = designs[:, :1], designs[:, 1:2], designs[:, 2:3]
        line = b0 - a0 if layout.follower.finite[0] else b0 * (1j if layout.body == "slider" else 1)
        angles = np.angle(line * (a - a0).conj()) + np.array([0, np.pi])
    else:
        angles = np.linspace(0, 2 * np.pi, 48, endpoint=False) + 0 * inputs[:, :1]
    sense = np.sign(inputs[:, -1:])
    return np.asarray(sense * ((sense * angles) % (2 * np.pi)))


def _weigh(layout: Layout, designs: Points, inputs: Floats, search: Search) -> Appraisal:
    batch, require = layout.batch(designs), search.require
    types = classify_batch(batch)
    shares = np.linspace(0, 1, max(2, 13 // (inputs.shape[1] - 1)), endpoint=False)
    between = inputs[:, :-1, None] + np.diff(inputs)[..., None] * shares
    route = np.hstack([between.reshape(len(inputs), -1), inputs[:, -1:]])
    probes = np.hstack([route, critical_inputs(layout, designs, inputs)])
    positions = solve_positions(batch, probes)
    sines = np.sqrt(np.clip(positions.least_slack(), 0, 1))
    clearance = np.arcsin(np.sqrt(np.clip(np.nan_to_num(positions.clearance[0]), 0, 1)))
    clear = clearance > 1.5 * JAMMING_ANGLE
    working = np.abs(probes) <= np.abs(inputs[:, -1:])
    angle = np.arcsin(np.where(working, sines, 1).min(axis=1))
    whole_turn = np.arcsin(sines.min(axis=1))
    turns = (clear.all(axis=1) | _changes_mode(types)) & (not layout.slides)
    works = (clear | ~working).all(axis=1) | _changes_mode(types)
    ease = merit.ease(angle, np.where(working, clearance, np.pi).min(axis=1))
    whole_ease = merit.ease(whole_turn, clearance.min(axis=1))
    if require.full_rotation:
        angle, ease = np.where(turns, [whole_turn, whole_ease], [angle, ease])
    path = positions.point(layout.body, 0j)[:, : route.shape[1]]
    spin = positions.turn(layout.body)[:, : route.shape[1]]
    detour = _length(path, spin) / _length(layout.motion.shift[None], layout.motion.turn[None])
    shortest, longest, extent = proportions(batch)
    penalty = (
        merit.transmission_penalty(ease)
        + merit.drive_penalty(turns, whole_ease, layout.slides, search.input_motion)
        + merit.ratio_penalty(longest / shortest)
        + merit.size_penalty(extent, extent / shortest)
        + 0.5 * np.log(np.fmax(detour, 1))
    )
    lack = np.maximum(0, outside_box(layout, batch, search) - 1e-12)
    if require.full_rotation:
        gap = np.clip(-positions.least_slack().min(axis=1), 0, 1)
        lack += np.where(turns, 0, 1 + gap)
    if require.min_transmission_angle:
        lack += np.maximum(0, 1 + _SPARE - angle / require.min_transmission_angle)
    if require.max_link_ratio:
        lack += np.maximum(0, np.log(longest / shortest / require.max_link_ratio))
    return Appraisal(designs, inputs, types, np.where(works, penalty, np.inf), lack)


def _length(path: Points, spin: Points) -> Floats:
    """Return how far a body travels, a radian of turning counting as half the task's size."""
    return np.asarray(np.hypot(np.abs(np.diff(path)), np.abs(np.diff(spin)) / 2).sum(axis=1))


def proportions(batch: Batch) -> tuple[Floats, Floats, Floats]:
    """Return the shortest and the longest link, and the extent of the pins and the body's point."""
    pins = [pair for pair in batch.structure.pairs if pair.kind is JointKind.R]
    points = np.hstack([np.zeros((len(batch), 1)), *(batch.at_of(pin.name) for pin in pins)])
    extent = np.abs(points[:, :, None] - points[:, None]).max(axis=(1, 2))
    lengths = [
        np.abs(batch.at_of(one.name) - batch.at_of(other.name))[:, 0]
        for one, other in combinations(pins, 2)
        if set(one.links) & set(other.links)
    ] or [extent]
    return np.min(lengths, axis=0), np.max(lengths, axis=0), extent


def outside_box(layout: Layout, batch: Batch, search: Search) -> Floats:
    """Return how far the fixed pivots lie outside the user's box; negative where all are inside."""
    farthest = np.full(len(batch), -1.0)
    box = search.require.fixed_pivots_within
    if box is None:
        return farthest
    for pair in batch.structure.pairs:
        if pair.kind is JointKind.R and "frame" in pair.links:
            pivot = layout.motion.to_world(batch.at_of(pair.name)[:, 0])
            outside = beyond_box(pivot, box)
            farthest = np.maximum(farthest, outside / abs(layout.motion.unit))
    return farthest
