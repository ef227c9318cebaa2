"""How a row of numbers stands for a design of one structure.

The row holds the pins' places in the reference position and the output point, as x and y; then the
sliders' directions; then the constant of the goal's values; then, if the goal has no timing, one
number for each step of the input (see timing.py). Any row is assembled at its reference position.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, permutations

import numpy as np

from kinematics.arrays import Floats, Indices, Points, dot
from kinematics.simulation.batch import Batch
from kinematics.simulation.kernels import rotation
from kinematics.synthesis.multiloop.goal import Goal
from kinematics.tasks.function import FunctionTask
from knowledge.structure import JointKind, Structure


@dataclass(frozen=True, eq=False)
class Layout:
    """A structure, and the pins of it that are ``fixed`` and so have no numbers in the row."""

    structure: Structure
    fixed: Mapping[str, complex]
    start_angles: tuple[tuple[str, float], ...] = ()

    @cached_property
    def pins(self) -> list[int]:
        """The numbers of the joints that are pins."""
        return self._numbers(JointKind.R)

    @cached_property
    def sliders(self) -> list[int]:
        """The numbers of the joints that are sliders."""
        return self._numbers(JointKind.P)

    @cached_property
    def gears(self) -> list[int]:
        """The numbers of the joints that are gear pairs."""
        return self._numbers(JointKind.GEAR)

    @cached_property
    def free_pins(self) -> list[int]:
        """The numbers of the pins whose places are in the row."""
        return [n for n in self.pins if self.structure.pairs[n].name not in self.fixed]

    @cached_property
    def place_count(self) -> int:
        """How many places the row holds. The last is the output point, if there is one."""
        return len(self.free_pins) + (self.structure.output_link is not None)

    @cached_property
    def directions(self) -> slice:
        """Where the row holds the sliders' directions."""
        return slice(2 * self.place_count, self.offset)

    @cached_property
    def offset(self) -> int:
        """Where the row holds the constant of the goal's values."""
        return 2 * self.place_count + len(self.sliders)

    @cached_property
    def spans(self) -> Indices:
        """Each two pins of one link, with shape (2, pairs)."""
        on_links = (self.pins_of(link) for link in self.structure.links)
        pairs = [pair for pins in on_links for pair in combinations(pins, 2)]
        return np.array(pairs, dtype=np.intp).reshape(-1, 2).T

    def pins_of(self, link: str) -> list[int]:
        """Return the numbers of a link's pins."""
        return [n for n in self.pins if link in self.structure.pairs[n].links]

    def number(self, joint: str) -> int:
        """Return a joint's number."""
        return self.structure.pairs.index(self.structure.pair(joint))

    def places(self, rows: Floats) -> Points:
        """Return the free pins and the output point, as a view of the rows."""
        return rows[:, : 2 * self.place_count].view(complex)

    def steps(self, rows: Floats) -> Floats:
        """Return the numbers that set the inputs, as a view of the rows."""
        return rows[:, self.offset + 1 :]

    def batch(self, rows: Floats, ratios: Floats) -> Batch:
        """Return the designs that the rows stand for, given their gear ratios."""
        at = np.zeros((len(rows), len(self.structure.pairs)), complex)
        at[:, self.free_pins] = self.places(rows)[:, : len(self.free_pins)]
        for number, place in self._fixed_numbers:
            at[:, number] = place
        direction, ratio = np.ones_like(at), np.zeros(at.shape)
        ratio[:, self.gears] = ratios
        if self.sliders:
            direction[:, self.sliders] = rotation(rows[:, self.directions])
        for joint, angle in self.start_angles:
            self._aim(at, direction, joint, angle)
        at[:, self.sliders] = at[:, self._slider_seats]
        return Batch(self.structure, at, direction, ratio)

    def _aim(self, at: Points, direction: Points, joint: str, angle: float) -> None:
        """Put the first arm of a pivoted link at its start angle to the frame's line."""
        ends = [self.number(self.structure.input), self.number(str(self.structure.output_joint))]
        sliding = [end for end in ends if end in self.sliders]
        line = direction[:, sliding[0]] if sliding else at[:, ends[1]] - at[:, ends[0]]
        along = line / np.abs(line) * np.exp(1j * angle)
        pivot, link = self.number(joint), self.structure.pair(joint).links[1]
        arms = (*self.pins, *self.sliders)
        arm = next((n for n in arms if n != pivot and link in self.structure.pairs[n].links), None)
        if arm in self.sliders:
            direction[:, arm] = along
        elif arm is not None:
            at[:, arm] = at[:, pivot] + along * np.abs(dot(along, at[:, arm] - at[:, pivot]))

    @cached_property
    def _fixed_numbers(self) -> list[tuple[int, complex]]:
        return [(self.number(joint), place) for joint, place in self.fixed.items()]

    @cached_property
    def _slider_seats(self) -> list[int]:
        """A slider's place has no effect on the motion; it is drawn at a pin of its block."""
        links = (self.structure.pairs[n].links for n in self.sliders)
        return [
            [*self.pins_of(block), *self.pins_of(guide), *self.pins][0] for guide, block in links
        ]

    def _numbers(self, kind: JointKind) -> list[int]:
        return [n for n, pair in enumerate(self.structure.pairs) if pair.kind is kind]


def layouts(structure: Structure, goal: Goal) -> Iterator[Layout]:
    """Yield a layout for each way to put the structure's pivots on the given ones."""
    pivots = [
        pair.name
        for pair in structure.pairs
        if pair.kind is JointKind.R and structure.frame in pair.links
    ]
    angles: tuple[tuple[str, float], ...] = ()
    if isinstance(task := goal.task, FunctionTask):
        ends = structure.input, str(structure.output_joint)
        given = zip(ends, (task.input_start_angle, task.output_start_angle), strict=True)
        angles = tuple((joint, angle) for joint, angle in given if angle is not None)
    places = [goal.local(pivot) for pivot in goal.require.fixed_pivots][: len(pivots)]
    free_standing = goal.points is None and goal.require.fixed_pivots_within is None
    if free_standing and not places:
        shafts = [joint for joint in (structure.input, structure.output_joint) if joint in pivots]
        standard = [0j] if any(goal.slides) else [0j, 1 + 0j]
        yield Layout(structure, dict(zip(map(str, shafts), standard, strict=False)), angles)
        return
    for chosen in permutations(pivots, len(places)):
        yield Layout(structure, dict(zip(chosen, places, strict=True)), angles)
