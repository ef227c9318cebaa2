"""The three loops that trace a coupler curve, as arrays of designs.

A design is five complex *parts* in the reference position: A0, A, B, B0 and the tracing point P.
A slider-crank has its slide's direction in place of B0, and a guide bar its slot's in place of B.

The simulator places the links. Derivatives come from differentiating the loop equation
(e − 1)(A − A0) + (c − 1)(B − A) = (r − 1)(B − B0), where e, c and r are the turns of the crank,
coupler and rocker. A gradient by a part is the complex number g with d(angle) = g · d(part).
"""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import ClassVar, NamedTuple

import numpy as np

from kinematics.arrays import Flags, Floats, Indices, Points, cross, dot
from kinematics.model.four_link import four_bar_at, guide_bar_at, slider_crank_at
from kinematics.model.mechanism import Mechanism, Output
from kinematics.simulation.batch import Batch
from kinematics.simulation.positions import solve_positions

A0, A, B, B0, P = range(5)
PARTS = 5

_OSCILLATING = "oscillating-guide-bar"


class Turns(NamedTuple):
    """The turns of the crank, the coupler and the output link, with shape (designs, inputs)."""

    crank: Points
    coupler: Points
    output: Points


class Gradient(NamedTuple):
    """An angle's derivatives by the first four parts, and by the input."""

    parts: tuple[Points, ...]
    input: Floats


class Loop(ABC):
    """One kind of loop. ``parts`` has shape (5, ...), so that a part is one index away.

    The first ``cranks`` of its ``types`` can turn fully. ``places`` are the parts that are pins.
    """

    template: ClassVar[Mechanism]
    coupler: ClassVar[str]
    output: ClassVar[str]
    types: ClassVar[tuple[str, ...]]
    cranks: ClassVar[int] = 2
    pivots: ClassVar[tuple[int, ...]] = (A0, B0)
    places: ClassVar[tuple[int, ...]]

    def turns(self, parts: Points, inputs: Floats, stretch: bool = False) -> Turns:
        """Simulate designs with parts of shape (5, designs)."""
        positions = solve_positions(self._batch(parts), inputs, stretch=stretch)
        return Turns(*(positions.turn(link) for link in ("crank", self.coupler, self.output)))

    def mechanism(self, parts: Points) -> Mechanism:
        """Return one design."""
        output = Output(self.coupler, complex(parts[P]))
        return self._batch(parts[:, None]).mechanism(0, output)

    @abstractmethod
    def _batch(self, parts: Points) -> Batch: ...

    @abstractmethod
    def lengths(self, parts: Points) -> Floats:
        """Return the distances between the pins of each link, the crank's first."""

    @abstractmethod
    def phase(self, parts: Points) -> Floats:
        """Return the crank's angle from a position where the transmission angle is extreme."""

    @abstractmethod
    def obliquity(self, parts: Points, lengths: Floats, cosines: Floats) -> Floats:
        """Return the transmission angle's cosine, given that of the phase; above 1 it is stuck."""

    def clearance(self, lengths: Floats) -> Floats:
        """Return how far, from 0 to 1, a block stays from its guide's pivot."""
        return np.asarray(np.ones_like(lengths[0]))

    @abstractmethod
    def type_numbers(self, lengths: Floats, stuck: Flags) -> Indices:
        """Return each design's place in ``types``, given whether it sticks at phases 0 and π."""

    @abstractmethod
    def gradients(self, parts: Points, turns: Turns, of_output: bool = False) -> Gradient:
        """Return the derivatives of the coupler's angle, or of the output link's."""

    @abstractmethod
    def shapes(self, first: Points, second: Points) -> Points:
        """Return the designs with a unit crank at the origin that two free vectors describe."""


class FourBar(Loop):
    """Four pins."""

    template = four_bar_at(0, 1j, 2 + 2j, 2)
    coupler, output = "coupler", "rocker"
    types = ("crank-rocker", "double-crank", "triple-rocker", "double-rocker", "rocker-crank")
    places = (A0, A, B, B0)

    def _batch(self, parts: Points) -> Batch:
        at = parts[:4].T
        return Batch(self.template.structure, at, np.zeros_like(at), np.zeros(at.shape))

    def lengths(self, parts: Points) -> Floats:
        return np.asarray(np.abs(parts[[A, B, B0, A0]] - parts[:4]))

    def phase(self, parts: Points) -> Floats:
        return np.asarray(np.angle((parts[A] - parts[A0]) * (parts[B0] - parts[A0]).conj()))

    def obliquity(self, parts: Points, lengths: Floats, cosines: Floats) -> Floats:
        crank, coupler, rocker, frame = lengths
        rest = coupler**2 + rocker**2 - crank**2 - frame**2
        return np.asarray(np.abs(rest + 2 * crank * frame * cosines) / (2 * coupler * rocker))

    def type_numbers(self, lengths: Floats, stuck: Flags) -> Indices:
        crank, coupler, rocker, frame = lengths
        return np.asarray(np.choose(stuck.sum(axis=0), [frame < crank, 2, 3 + (rocker < coupler)]))

    def gradients(self, parts: Points, turns: Turns, of_output: bool = False) -> Gradient:
        e, c, r = turns
        coupler, rocker = c * (parts[B] - parts[A]), r * (parts[B] - parts[B0])
        probe = (coupler if of_output else rocker) / cross(rocker, coupler)
        by_parts = tuple(probe * factor.conj() for factor in (1 - e, e - c, c - r, r - 1))
        return Gradient(by_parts, cross(e * (parts[A] - parts[A0]), probe))

    def shapes(self, first: Points, second: Points) -> Points:
        zero = np.zeros_like(first)
        return np.array([zero, zero + 1, 1 + first, 1 + first - second, zero])


class SliderCrank(Loop):
    """A slider on the frame."""

    template = slider_crank_at(0, 1j, 2, 1)
    coupler, output = "coupler", "slider"
    types = ("slider-crank", "slider-rocker", "fixed-block")
    cranks, pivots = 1, (A0,)
    places = (A0, A, B)

    def _batch(self, parts: Points) -> Batch:
        at = parts[[A0, A, B, B]].T
        direction = np.zeros_like(at)
        direction[:, 3] = parts[B0] / np.abs(parts[B0])
        return Batch(self.template.structure, at, direction, np.zeros(at.shape))

    def lengths(self, parts: Points) -> Floats:
        return np.asarray(np.abs(parts[[A, B]] - parts[:2]))

    def phase(self, parts: Points) -> Floats:
        return np.asarray(np.angle((parts[A] - parts[A0]) * (1j * parts[B0]).conj()))

    def obliquity(self, parts: Points, lengths: Floats, cosines: Floats) -> Floats:
        offset = cross(parts[B0], parts[B] - parts[A0]) / np.abs(parts[B0])
        return np.asarray(np.abs(offset - lengths[0] * cosines) / lengths[1])

    def type_numbers(self, lengths: Floats, stuck: Flags) -> Indices:
        return np.asarray(stuck.sum(axis=0))

    def gradients(self, parts: Points, turns: Turns, of_output: bool = False) -> Gradient:
        e, c, _ = turns
        crank, coupler = parts[A] - parts[A0], parts[B] - parts[A]
        scale = -1j / dot(parts[B0], c * coupler) * (not of_output)
        probe, slide = scale * parts[B0], (e - 1) * crank + (c - 1) * coupler
        by_pins = (probe * factor.conj() for factor in (1 - e, e - c, c - 1))
        return Gradient((*by_pins, -scale * slide), cross(e * crank, probe))

    def shapes(self, first: Points, second: Points) -> Points:
        zero = np.zeros_like(first)
        return np.array([zero, zero + 1, 1 + first, second / np.abs(second), zero])


class GuideBar(Loop):
    """A block on the crank pin that slides along a pivoted guide, and carries the point."""

    template = guide_bar_at(0, 1j, 2, 1j - 2)
    coupler, output = "block", "guide"
    types = (_OSCILLATING, "rotating-guide-bar")
    places = (A0, A, B0)

    def _batch(self, parts: Points) -> Batch:
        at = parts[[A0, A, A, B0]].T
        direction = np.zeros_like(at)
        direction[:, 2] = parts[B] / np.abs(parts[B])
        return Batch(self.template.structure, at, direction, np.zeros(at.shape))

    def lengths(self, parts: Points) -> Floats:
        return np.asarray(np.abs(parts[[A, B0]] - parts[A0]))

    phase = FourBar.phase

    def obliquity(self, parts: Points, lengths: Floats, cosines: Floats) -> Floats:
        crank, frame = lengths
        offset = cross(parts[B], parts[A] - parts[B0]) / np.abs(parts[B])
        square = crank**2 + frame**2 - 2 * crank * frame * cosines
        return np.asarray(np.abs(offset) / np.sqrt(np.maximum(square, 1e-12 * crank**2)))

    def clearance(self, lengths: Floats) -> Floats:
        crank, frame = lengths
        return np.asarray(np.abs(crank - frame) / (crank + frame))

    def type_numbers(self, lengths: Floats, stuck: Flags) -> Indices:
        return np.asarray((lengths[1] < lengths[0]) & ~stuck.any(axis=0), dtype=np.intp)

    def gradients(self, parts: Points, turns: Turns, of_output: bool = False) -> Gradient:
        e, c, _ = turns
        crank, slot = e * (parts[A] - parts[A0]), parts[B]
        span = parts[A0] + crank - parts[B0]
        scale = 1j / dot(c * slot, span)
        probe, start = scale * c * slot, scale * slot
        by_slot = scale * (parts[A] - parts[B0] - span * c.conj())
        by_parts = (probe * (1 - e).conj(), probe * e.conj() - start, by_slot, start - probe)
        return Gradient(by_parts, cross(crank, probe))

    def shapes(self, first: Points, second: Points) -> Points:
        zero = np.zeros_like(first)
        return np.array([zero, zero + 1, second / np.abs(second), first, zero])


LOOPS = (FourBar(), SliderCrank(), GuideBar())


def wanted_numbers(types: tuple[str, ...], wanted: frozenset[str]) -> tuple[int, ...]:
    """Return the places of the wanted types. A rocking block is sized as a guide bar."""
    names = wanted | {_OSCILLATING} if "rocking-block" in wanted else wanted
    return tuple(number for number, name in enumerate(types) if name in names)


def as_wanted(mechanism: Mechanism, sized_as: str, wanted: frozenset[str]) -> Mechanism:
    """Return a design as it was sized, or as a rocking block if it was sized only for that."""
    stands_in = sized_as == _OSCILLATING and sized_as not in wanted
    return as_rocking_block(mechanism) if stands_in else mechanism


def as_rocking_block(guide_bar: Mechanism) -> Mechanism:
    """Return the same motion with the block on the fixed pivot, and a rod sliding through it."""
    a0, a, slide, b0 = guide_bar.joints
    joints = (
        a0,
        replace(a, links=("crank", "rod")),
        replace(slide, links=("block", "rod"), at=b0.at),
        replace(b0, links=("frame", "block")),
    )
    output = guide_bar.output
    return replace(guide_bar, joints=joints, output=replace(output, link=output.link and "rod"))
