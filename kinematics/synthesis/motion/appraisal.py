"""Judge many candidate guides at once. The verifier has the last word on the few that are kept."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kinematics.analysis.classification import Types, classify_batch
from kinematics.arrays import Flags, Floats, Indices, Points, beyond_box
from kinematics.simulation.batch import Batch
from kinematics.simulation.positions import solve_positions
from kinematics.synthesis import merit
from kinematics.synthesis.measures import Proportions, fixed_pivots, travelled
from kinematics.synthesis.motion.dyads import DyadKind
from kinematics.synthesis.motion.layouts import Layout
from kinematics.synthesis.population import Population
from kinematics.synthesis.solver import Search
from kinematics.verification.verifier import JAMMING_ANGLE

_ON_BRANCH = 1e-5
_SPARE = 1e-7
"""Requirements are met with this to spare, so that rounding cannot undo them."""


_CLEAR = 1.5 * JAMMING_ANGLE
"""The clearance is sampled, so it keeps farther from a jam than the verifier asks."""


@dataclass(frozen=True, eq=False)
class Appraisal(Population):
    """Working designs, with their penalties and how far they ``lack`` the requirements.

    ``rows`` says where each stood among the designs that were appraised.
    """

    rows: Indices
    designs: Points
    inputs: Floats
    types: Types
    penalty: Floats
    lack: Floats

    def ranked(self) -> "Appraisal":
        """Return the designs best first: by what they lack, then by penalty."""
        return self[np.lexsort((self.penalty.round(9), self.lack.round(9)))]


class _Run(NamedTuple):
    """What driving each design shows. The angles are the least over the range that counts."""

    works: Flags
    turns: Flags
    angle: Floats
    ease: Floats
    whole_turn_ease: Floats
    gap: Floats
    detour: Floats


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
        rows = np.flatnonzero(np.isfinite(designs).all(axis=1))
        if not len(rows):
            return None
        inputs = ordered_inputs(layout.input_values(designs[rows]), layout.slides)
        in_order = np.isfinite(inputs[:, -1])
        rows, inputs = rows[in_order], inputs[in_order]
        if not len(rows):
            return None
        batch = layout.batch(designs[rows])
        types = classify_batch(batch)
        keep = _on_one_branch(layout, batch, inputs) | _changes_mode(types)
        keep &= np.isin(types, list(search.types))
        if not keep.any():
            return None
        rows, inputs, types = rows[keep], inputs[keep], types[keep]
        penalty, lack = _weighed(layout, designs[rows], inputs, types, search)
    found = Appraisal(rows, designs[rows], inputs, types, penalty, lack)[np.isfinite(penalty)]
    return found if len(found) else None


def _on_one_branch(layout: Layout, batch: Batch, inputs: Floats) -> Flags:
    positions = solve_positions(batch, inputs)
    misses = np.abs(positions.point(layout.body, 0j) - layout.motion.shift)
    misses += np.abs(positions.turn(layout.body) - layout.motion.turn)
    return np.asarray(misses.max(axis=1) <= _ON_BRANCH)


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


def _weighed(
    layout: Layout, designs: Points, inputs: Floats, types: Types, search: Search
) -> tuple[Floats, Floats]:
    """Return the penalties, which are endless for a design that jams, and the lacks."""
    batch, require = layout.batch(designs), search.require
    critical = critical_inputs(layout, designs, inputs)
    run = _driven(layout, batch, inputs, critical, _changes_mode(types), require.full_rotation)
    sizes = Proportions.of(batch)
    penalty = (
        merit.transmission_penalty(run.ease)
        + merit.drive_penalty(run.turns, run.whole_turn_ease, layout.slides, search.input_motion)
        + merit.ratio_penalty(sizes.ratio)
        + merit.size_penalty(sizes.extent, sizes.extent / sizes.shortest)
        + 0.5 * np.log(np.fmax(run.detour, 1))
    )
    # Through a change point, an antiparallelogram's follower turns this many times as fast.
    whip = np.where(types == "antiparallelogram", (sizes.ratio + 1) / (sizes.ratio - 1), 1)
    penalty += 0.5 * np.log(whip)
    lack = np.maximum(0, outside_box(layout, batch, search) - 1e-12)
    if require.full_rotation:
        lack += np.where(run.turns, 0, 1 + run.gap)
    if require.min_transmission_angle:
        lack += np.maximum(0, 1 + _SPARE - run.angle / require.min_transmission_angle)
    if require.max_link_ratio:
        lack += np.maximum(0, np.log(sizes.ratio / require.max_link_ratio))
    return np.where(run.works, penalty, np.inf), lack


def _driven(
    layout: Layout, batch: Batch, inputs: Floats, critical: Floats, changes: Flags, cranked: bool
) -> _Run:
    """Drive the designs through the poses, and to their ``critical`` inputs."""
    shares = np.linspace(0, 1, max(2, 13 // (inputs.shape[1] - 1)), endpoint=False)
    between = inputs[:, :-1, None] + np.diff(inputs)[..., None] * shares
    route = np.hstack([between.reshape(len(inputs), -1), inputs[:, -1:]])
    probes = np.hstack([route, critical])
    positions = solve_positions(batch, probes)
    slack = positions.least_slack()
    angles, clearance = (
        np.arcsin(np.sqrt(np.fmin(np.fmax(each, 0), 1))) for each in (slack, positions.clearance[0])
    )
    eases, clear = merit.ease(angles, clearance), (clearance > _CLEAR) | changes[:, None]
    working = np.abs(probes) <= np.abs(inputs[:, -1:])
    turns = np.asarray(clear.all(axis=1) & (not layout.slides))
    counted = working | (turns & cranked)[:, None]
    way, motion = np.s_[:, : route.shape[1]], layout.motion
    length = travelled(positions.point(layout.body, 0j)[way], positions.turn(layout.body)[way])
    return _Run(
        works=(clear | ~working).all(axis=1),
        turns=turns,
        angle=np.where(counted, angles, np.pi).min(axis=1),
        ease=np.where(counted, eases, np.pi).min(axis=1),
        whole_turn_ease=eases.min(axis=1),
        gap=np.clip(-slack.min(axis=1), 0, 1),
        detour=length / travelled(motion.shift, motion.turn),
    )


def outside_box(layout: Layout, batch: Batch, search: Search) -> Floats:
    """Return how far the fixed pivots lie outside the user's box; negative where all are inside."""
    box = search.require.fixed_pivots_within
    if box is None:
        return np.full(len(batch), -1.0)
    outside = beyond_box(layout.motion.to_world(fixed_pivots(batch)), box)
    return np.asarray((outside / abs(layout.motion.unit)).max(axis=1, initial=-1))
