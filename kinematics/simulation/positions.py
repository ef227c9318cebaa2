"""Place every link of many designs at many inputs, one Assur group after another."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from kinematics.arrays import Floats, Points, cross, dot, wrap
from kinematics.simulation import dyads
from kinematics.simulation.batch import Batch
from kinematics.simulation.continuation import Problem, march, reference_mode, settle
from kinematics.simulation.dyads import Closed, Pinned, Sliding
from kinematics.simulation.guide import Guide
from kinematics.simulation.kernels import rotation, unbuffered
from kinematics.simulation.loops import Loops
from kinematics.simulation.pose import AT_REST, Pose
from kinematics.simulation.travel import ROUNDING, ChangePoint, mode_changes
from knowledge.graphs.decomposition import Group, decompose
from knowledge.structure import JointKind, Structure

BATCH_STEP = math.radians(4)
_BLOCK = 30_000
"""Positions that are solved together when tracing: their arrays stay in the processor's cache."""


@dataclass(frozen=True, eq=False)
class Positions:
    """The result of :func:`solve_positions`. Arrays broadcast to (designs, inputs).

    ``slack`` holds, for each Assur group, the squared sine of its transmission angle; it is
    negative or NaN where the group does not close. ``clearance`` is the same, but also falls to
    zero where a block passes through its guide's pivot. ``track`` holds the angles that depend
    on the way to a position (see :func:`needs_guide`), to seed the solution of similar designs.
    """

    batch: Batch
    shape: tuple[int, int]
    poses: dict[str, Pose]
    slack: list[Floats]
    clearance: list[Floats]
    track: list[Floats] = field(default_factory=list)

    def point(self, link: str, point: Points | complex) -> Points:
        """Return the path of a link's point, given in the reference position."""
        return np.broadcast_to(self.poses[link].carry(point), self.shape)

    def turn(self, link: str) -> Points:
        """Return a link's rotation from the reference position, as a unit complex number."""
        return np.broadcast_to(self.poses[link].turn, self.shape)

    def value(self, joint: str) -> Floats:
        """Return a joint's value; a pin's is between −π and π."""
        pair = self.batch.structure.pair(joint)
        first, second = pair.links[:2]
        if pair.kind is not JointKind.P:
            return np.angle(self.turn(second) * self.turn(first).conj())
        at, along = self.batch.at_of(joint), self.turn(first) * self.batch.direction_of(joint)
        slide: Floats = dot(along, self.point(second, at) - self.point(first, at))
        return slide

    def least_slack(self) -> Floats:
        """Return the slack of the worst group."""
        least = np.ones(self.shape)
        for slack in self.slack:
            least = np.fmin(least, np.nan_to_num(slack, nan=-ROUNDING * 2))
        return least


def solve_positions(
    batch: Batch,
    inputs: ArrayLike,
    *,
    stretch: bool = False,
    change_points: Sequence[ChangePoint] = (),
    guide: Guide | None = None,
    near: Floats | None = None,
) -> Positions:
    """Place all links at inputs of shape (inputs,) or (designs, inputs).

    Each group keeps the assembly mode of the reference position, and changes it only at the given
    ``change_points``. A dyad that does not close gives NaN; with ``stretch`` it gives its nearest
    position, so that an optimiser sees a continuous function. Nothing is checked between the
    inputs: that is the work of :class:`~kinematics.simulation.simulation.Simulation`.
    ``near`` takes the place of a guide: it is the ``track`` of similar designs at similar inputs.
    """
    values = np.atleast_2d(np.asarray(inputs, dtype=float))
    if near is None and needs_guide(batch.structure):
        near = (guide or make_guide(batch, values, BATCH_STEP, change_points)).at(values)
    return _Placement(batch, values, stretch, change_points, near).run()


def trace_point(batch: Batch, inputs: ArrayLike, link: str, points: Points) -> Points:
    """Return the path of one point of a link for each design, in little memory."""
    values = np.atleast_2d(np.asarray(inputs, dtype=float))
    paths = np.empty((len(batch), values.shape[1]), complex)
    designs = len(batch) if needs_guide(batch.structure) else max(1, _BLOCK // values.shape[1])
    with unbuffered(values.shape[1]):
        for start in range(0, len(batch), designs):
            rows = slice(start, start + designs)
            positions = solve_positions(batch[rows], values[rows] if len(values) > 1 else values)
            paths[rows] = positions.point(link, points[rows, None])
    return paths


@lru_cache(maxsize=512)
def needs_guide(structure: Structure) -> bool:
    """Whether a position depends on the way to it, and not on the input's value alone."""
    counted = {structure.frame}
    for group in decompose(structure):
        if group.kind == "general":
            return True
        if group.kind == "gear":
            gear = structure.pair(group.joints[1])
            if not {*gear.links, gear.carrier} <= {*counted, *group.links}:
                return True
        if group.kind in ("input", "gear"):
            counted.update(group.links)
    return False


def make_guide(
    batch: Batch, inputs: Floats, step: float, change_points: Sequence[ChangePoint] = ()
) -> Guide:
    """Run from the reference position over all the inputs, in steps of radians or of sizes."""
    slides = batch.structure.pair(batch.structure.input).kind is JointKind.P
    steps = step * batch.size / 2 if slides else np.full((len(batch), 1), step)
    counts = np.nan_to_num(inputs / steps)
    first, last = math.floor(counts.min(initial=0)), math.ceil(counts.max(initial=0))
    grid = steps * np.arange(first, last + 1)
    track = _Placement(batch, grid, False, change_points, None, -first).run().track
    return Guide(steps, -first, np.reshape(track, (len(track), *grid.shape)))


@dataclass
class _Placement:
    """One pass through the groups.

    Without a track to stay ``near``, it follows the inputs in turn from the reference at ``start``.
    """

    batch: Batch
    inputs: Floats
    stretch: bool
    change_points: Sequence[ChangePoint]
    near: Floats | None
    start: int = 0

    def __post_init__(self) -> None:
        self.structure = self.batch.structure
        self.shape = (len(self.batch), self.inputs.shape[1])
        self.driven = self.structure.pair(self.structure.input).links[:2]
        self.poses = {self.structure.frame: AT_REST}
        self.angles: dict[str, Floats] = {self.structure.frame: np.zeros((1, 1))}
        self.positions = Positions(self.batch, self.shape, self.poses, [], [])

    def run(self) -> Positions:
        with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
            for group in decompose(self.structure):
                if group.kind == "input":
                    self._place_input(group)
                elif group.kind == "gear":
                    self._place_gear(group)
                elif group.kind == "general":
                    self._place_general(group)
                else:
                    self._place_dyad(group)
        return self.positions

    def _place_input(self, group: Group) -> None:
        (link,) = group.links
        self.poses[link] = self._across_input(link, AT_REST)
        turns = self.structure.pair(self.structure.input).kind is JointKind.R
        self.angles[link] = self._input_towards(link) if turns else np.zeros((1, 1))

    def _input_towards(self, link: str) -> Floats:
        return self.inputs if link == self.driven[1] else -self.inputs

    def _across_input(self, link: str, partner: Pose) -> Pose:
        """Return the pose of one of the input joint's links from that of the other."""
        joint, value = self.structure.input, self._input_towards(link)
        if self.structure.pair(joint).kind is JointKind.P:
            return partner.shifted(partner.turn * self.batch.direction_of(joint) * value)
        at = self.batch.at_of(joint)
        return Pose(partner.turn * rotation(value), partner.carry(at), at)

    def _place_gear(self, group: Group) -> None:
        (link,), (axle, mesh) = group.links, group.joints
        pair, ratio = self.structure.pair(mesh), self.batch.ratio_of(mesh)
        terms = {pair.links[0]: -ratio, pair.links[1]: 1 + 0 * ratio, str(pair.carrier): ratio - 1}
        known = sum(share * self._angle(other) for other, share in terms.items() if other != link)
        self.angles[link] = -known / terms[link]
        self.poses[link] = Pose(rotation(self.angles[link]), *self._pinned(axle, link))

    def _angle(self, link: str) -> Floats:
        """Return a placed link's rotation with its whole turns counted."""
        if link not in self.angles:
            wrapped = np.angle(self.positions.turn(link))
            if self.near is None:
                total = np.cumsum(np.nan_to_num(wrap(np.diff(wrapped, prepend=0))), axis=1)
                rough = total - total[:, [self.start]]
            else:
                rough = self.near[len(self.positions.track)]
            self.angles[link] = wrapped + math.tau * np.round((rough - wrapped) / math.tau)
            self.positions.track.append(self.angles[link])
        return self.angles[link]

    def _holder(self, joint: str) -> Pose:
        return next(self.poses[n] for n in self.structure.pair(joint).links if n in self.poses)

    def _pinned(self, joint: str, link: str) -> Pinned:
        at = self.batch.at_of(joint)
        origin = self._holder(joint).carry(at)
        if link in self.structure.pair(joint).links:
            return Pinned(origin, at)
        return Pinned(origin, self._across_input(self._partner(link), AT_REST).carry(at))

    def _sliding(self, joint: str, link: str) -> Sliding:
        pose = self._holder(joint)
        along = pose.turn * self.batch.direction_of(joint)
        if link in self.structure.pair(joint).links:
            return Sliding(pose, along)
        return Sliding(self._across_input(link, pose), along)

    def _partner(self, link: str) -> str:
        return self.driven[1 - self.driven.index(link)]

    def _root(self, slack: Floats) -> Floats:
        if slack.min(initial=0) >= 0:
            return np.sqrt(slack)
        root: Floats = np.sqrt(np.maximum(slack, 0))
        if not self.stretch:
            root[slack < -ROUNDING] = np.nan
        return root

    def _place_dyad(self, group: Group) -> None:
        closed = self._close(group)
        self.poses.update(zip(group.links, closed[:2], strict=False))
        for link in group.links[2:]:
            self.poses[link] = self._across_input(link, self.poses[self._partner(link)])
        clearance = closed.slack
        if group.kind == "RPR":
            span = (closed.second.origin - closed.first.origin) / self._loop_size(group)
            clearance = np.fmin(clearance, dot(span, span))
        self.positions.slack.append(closed.slack)
        self.positions.clearance.append(clearance)

    def _loop_size(self, group: Group) -> Floats:
        """Return the extent of a dyad's two pins and the pins of the links that carry them."""
        pairs, ends = self.structure.pairs, {group.joints[0], group.joints[2]}
        carriers = {n for pair in pairs if pair.name in ends for n in pair.links} - {*group.links}
        pins = [p.name for p in pairs if p.kind is JointKind.R and carriers & {*p.links}]
        at = np.hstack([self.batch.at_of(name) for name in pins])
        return np.asarray(
            2 * np.abs(at - at.mean(axis=1, keepdims=True)).max(axis=1, keepdims=True)
        )

    def _close(self, group: Group) -> Closed:
        (one, two), (start, middle, end) = group.links[:2], group.joints
        at, direction = self.batch.at_of, self.batch.direction_of
        changes = mode_changes(self.change_points, len(self.positions.slack), self.inputs)
        if group.kind == "PRP":
            mode = np.sign(cross(direction(start), direction(end)))
            sides = self._sliding(start, one), self._sliding(end, two)
            return dyads.close_prp(*sides, at(middle), mode, self._root)
        first, arm = self._pinned(start, one), at(middle) - at(start)
        if group.kind == "RRR":
            mode = np.copysign(1, cross(at(end) - at(start), arm)) * changes
            return dyads.close_rrr(first, self._pinned(end, two), at(middle), mode, self._root)
        if group.kind == "RRP":
            mode = np.copysign(1, dot(direction(end), arm)) * changes
            return dyads.close_rrp(first, self._sliding(end, two), at(middle), mode, self._root)
        slot = direction(middle)
        if group.kind == "RPR":
            mode = np.copysign(1, dot(slot, at(end) - at(start))) * changes
            return dyads.close_rpr(first, self._pinned(end, two), slot, mode, self._root)
        mode = np.sign(cross(direction(end), slot))
        return dyads.close_rpp(first, self._sliding(end, two), slot, mode, self._root)

    def _place_general(self, group: Group) -> None:
        joints = list(group.joints)
        if self.driven[0] in group.links and self.structure.input not in joints:
            joints.append(self.structure.input)
        loops = Loops(self.batch, group.links, joints, self.poses)
        anchors = loops.anchors(self.poses, self.shape[1])
        particular = loops.particular(self.inputs, {n: self._angle(n) for n in loops.geared_to})
        gaps = np.moveaxis(loops.gaps(anchors), -1, 0).copy()
        problem = Problem(loops, gaps, np.moveaxis(particular, -1, 0).copy(), reference_mode(loops))
        if self.near is None:
            free, slack = march(problem, self.start)
        else:
            guess = self.near[len(self.positions.track) :][: loops.basis.shape[2]]
            free, slack = settle(problem, guess)
        self.positions.track.extend(free)
        unknowns = loops.unknowns(np.moveaxis(free, 0, -1), particular)
        self.poses.update(zip(group.links, loops.place(unknowns, anchors), strict=True))
        self.angles.update({link: unknowns[..., n] for n, link in enumerate(group.links)})
        self.positions.slack.append(slack)
        self.positions.clearance.append(slack)
