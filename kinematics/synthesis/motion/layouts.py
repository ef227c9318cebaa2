"""The ways to make a four-link mechanism that carries the body.

A design is a row of four complex numbers: the fixed and moving end of the driving dyad, then those
of the following dyad, all in the first pose.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kinematics.arrays import Floats, Points, dot
from kinematics.simulation.batch import Batch
from kinematics.simulation.positions import solve_positions
from kinematics.synthesis.motion.burmester import MEETS
from kinematics.synthesis.motion.displacements import Displacements
from kinematics.synthesis.motion.dyads import DyadKind, dyad_errors, project
from knowledge.structure import JointKind, Pair, Structure

_Placed = tuple[Pair, Points, Points]
"""A joint, with its position and its direction in each design."""

_R, _P = JointKind.R, JointKind.P


@dataclass(frozen=True)
class Layout(ABC):
    """A structure, and which of its two fixed pivots the user has given."""

    motion: Displacements
    driver: DyadKind
    follower: DyadKind
    pivots: tuple[complex | None, complex | None] = (None, None)
    slides: bool = False

    @property
    def body(self) -> str:
        """The link that is carried through the poses."""
        return "coupler"

    @abstractmethod
    def batch(self, designs: Points) -> Batch:
        """Return the mechanisms."""

    @abstractmethod
    def input_values(self, designs: Points) -> Floats:
        """Return the input's value in each pose; a pin's only up to whole turns."""

    @abstractmethod
    def repair(self, designs: Points) -> Points:
        """Return nearby designs that meet the poses, with NaN where none is found."""

    def forms(self) -> tuple["Layout", ...]:
        """Return the ways to build the same designs."""
        return (self,)

    def _assembled(self, joints: list[_Placed], driven: int) -> Batch:
        pairs, at, direction = zip(*joints, strict=True)
        structure = Structure(pairs, "frame", pairs[driven].name, self.body)
        places = np.column_stack(at)
        return Batch(structure, places, np.column_stack(direction), np.zeros(places.shape))


@dataclass(frozen=True)
class Coupler(Layout):
    """The body is the coupler between two dyads. With ``slides``, a slider is the input."""

    block_on_frame: bool = True

    def batch(self, designs: Points) -> Batch:
        start = self._dyad(self.driver, "A", "crank", designs[:, :2], designs[:, 0])
        end = self._dyad(self.follower, "B", "rocker", designs[:, 2:], designs[:, 1])
        return self._assembled(start + end[::-1], int(self.slides and self.driver is DyadKind.RP))

    def input_values(self, designs: Points) -> Floats:
        fixed, moving, motion = designs[:, :1], designs[:, 1:2], self.motion
        if self.driver is DyadKind.RR:
            return np.angle((motion.carry(designs[:, 1]) - fixed) * (moving - fixed).conj())
        if self.driver is DyadKind.PR:
            return np.asarray(dot(1j * fixed, motion.carry(designs[:, 1]) - moving))
        if self.slides:
            return np.asarray(dot(1j * moving * motion.turn, fixed - motion.carry(designs[:, 0])))
        return np.angle(motion.turn * np.ones_like(fixed))

    def repair(self, designs: Points) -> Points:
        return np.hstack([self._repaired(0, designs[:, :2]), self._repaired(1, designs[:, 2:])])

    def forms(self) -> tuple[Layout, ...]:
        """A rocking block is a guide bar with the block and its guide exchanged."""
        if self.block_on_frame and (self.driver, self.follower) == (DyadKind.RR, DyadKind.RP):
            return self, replace(self, block_on_frame=False)
        return (self,)

    def _repaired(self, side: int, ends: Points) -> Points:
        kind, pivot = (self.driver, self.follower)[side], self.pivots[side]
        if pivot is not None:
            ends = np.column_stack([np.full(len(ends), pivot), ends[:, 1]])
        ends = project(kind, ends, self.motion, pivot is not None, steps=5)
        return np.where(dyad_errors(kind, ends, self.motion)[:, None] <= MEETS, ends, np.nan)

    def _dyad(
        self, kind: DyadKind, end: str, link: str, ends: Points, near: Points
    ) -> list[_Placed]:
        """Return the joint on the frame, then the joint on the body."""
        (fixed, moving), slide = ends.T, "S" if end == "B" else "T"
        if kind is DyadKind.RR:
            links = (link, self.body) if end == "A" else (self.body, link)
            pivot = Pair(f"{end}0", _R, ("frame", link))
            return [(pivot, fixed, fixed), (Pair(end, _R, links), moving, moving)]
        if kind is DyadKind.PP:
            return [
                (Pair("T", _P, ("frame", "yoke")), near + 2 * fixed * np.abs(near - moving), fixed),
                (Pair("S", _P, ("yoke", self.body)), near, 1j * fixed),
            ]
        second = " 2" if end == "B" and self.driver is self.follower else ""
        if kind is DyadKind.PR:
            return [
                (Pair(slide, _P, ("frame", f"slider{second}")), moving, 1j * fixed),
                (Pair(end, _R, (self.body, f"slider{second}")), moving, moving),
            ]
        link = f"block{second}" if self.block_on_frame else "guide"
        links = (self.body, link) if self.block_on_frame else (link, self.body)
        return [
            (Pair(f"{end}0", _R, ("frame", link)), fixed, fixed),
            (Pair(slide, _P, links), fixed if self.block_on_frame else near, 1j * moving),
        ]


@dataclass(frozen=True)
class Antiparallelogram(Coupler):
    """The follower is the driver's mirror image in a line through the poles, ends exchanged."""

    def repair(self, designs: Points) -> Points:
        driver = self._repaired(0, designs[:, :2])
        pole, *others = self._poles
        along = np.exp(2j * np.angle(others[0] - pole if others else designs[:, 2] - pole))
        mirrored = pole + np.reshape(along, (-1, 1)) * (driver[:, ::-1] - pole).conj()
        return np.hstack([driver, mirrored])

    @cached_property
    def _poles(self) -> Points:
        return np.asarray(self.motion.shift[1:3] / (1 - self.motion.turn[1:3]))


@dataclass(frozen=True)
class OnFrame(Layout):
    """A body that only turns about one point, or slides along one line, needs no coupler motion.

    It is itself the rocker or the slider, and a crank drives it through a rod.
    """

    @property
    def body(self) -> str:
        return "rocker" if self.follower is DyadKind.RR else "slider"

    def batch(self, designs: Points) -> Batch:
        return self._assembled(self._joints(designs), 0)

    def input_values(self, designs: Points) -> Floats:
        """Drive the mechanism from the body; each time that turns back, the crank folds over."""
        turns = self.follower is DyadKind.RR
        along = dot(self.motion.shared_direction or 1, self.motion.shift)
        values = np.unwrap(np.angle(self.motion.turn)) if turns else along
        backwards = self._assembled(self._joints(designs), 3)
        crank = solve_positions(backwards, values).turn("crank") * (
            designs[:, 1:2] - designs[:, :1]
        )
        line = self.motion.carry(designs[:, 3]) - designs[:, :1]
        steps = np.diff(values)
        folded = np.append(False, steps * steps[0] < 0)
        crank = np.where(folded, (crank * line.conj()).conj() * line, crank)
        return np.angle(crank * (designs[:, 1:2] - designs[:, :1]).conj())

    def repair(self, designs: Points) -> Points:
        repaired = designs.copy()
        if self.pivots[0] is not None:
            repaired[:, 0] = self.pivots[0]
        turns = self.follower is DyadKind.RR
        repaired[:, 2] = self.motion.shared_pole if turns else self.motion.shared_direction
        return repaired

    def _joints(self, designs: Points) -> list[_Placed]:
        a0, a, guide, b = designs.T
        turns = self.follower is DyadKind.RR
        last = Pair("B0" if turns else "S", _R if turns else _P, ("frame", self.body))
        return [
            (Pair("A0", _R, ("frame", "crank")), a0, a0),
            (Pair("A", _R, ("crank", "coupler")), a, a),
            (Pair("B", _R, ("coupler", self.body)), b, b),
            (last, guide if turns else b, guide),
        ]
