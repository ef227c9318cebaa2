"""All that ``analyse`` says of a mechanism, measured by simulation."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from kinematics.analysis.classification import EQUAL, classify
from kinematics.analysis.motion_table import MotionTable, motion_table, output_joint, output_rates
from kinematics.analysis.strokes import Strokes, strokes
from kinematics.arrays import Floats
from kinematics.model.four_link import FourBarLengths, four_bar_lengths
from kinematics.model.mechanism import Mechanism
from kinematics.simulation.extremes import least
from kinematics.simulation.simulation import Simulation, simulate
from kinematics.simulation.travel import Travel
from knowledge.structure import JointKind


class Grashof(StrEnum):
    """How the shortest and longest links together compare with the other two."""

    GRASHOF = "Grashof"
    CHANGE_POINT = "change point"
    NON_GRASHOF = "non-Grashof"


@dataclass(frozen=True)
class Analysis:
    """Inputs are counted from the reference position, and angles are in radians.

    ``least_transmission`` and ``least_advantage`` each hold an input and the value there. The
    mechanical advantage is the output's force or torque over the input's, without friction.
    """

    mechanism: Mechanism
    type: str
    lengths: FourBarLengths | None
    grashof: Grashof | None
    turning_joints: tuple[str, ...]
    travel: Travel
    output: str | None
    strokes: Strokes | None
    least_transmission: tuple[float, float]
    greatest_transmission: float
    least_advantage: tuple[float, float] | None
    table: MotionTable

    @property
    def dead_points(self) -> tuple[float, ...]:
        """The inputs beyond which the input cannot drive the mechanism."""
        ends = zip((self.travel.low, self.travel.high), self.travel.stops, strict=True)
        return tuple(value for value, stops in ends if stops)

    @property
    def limit_positions(self) -> tuple[float, ...]:
        """The inputs at which the output turns back. Driven from the output, they are dead."""
        if self.strokes is None or not self.strokes.reversals:
            return ()
        travel = self.travel
        if travel.cycle is not None:
            return tuple(value % travel.cycle for value in self.strokes.inputs)
        margin = 1e-6 * (travel.high - travel.low)
        return tuple(
            v for v in self.strokes.inputs if travel.low + margin < v < travel.high - margin
        )


def analyse(mechanism: Mechanism, steps: int = 12) -> Analysis:
    """Drive a mechanism through its whole travel.

    >>> from kinematics.model.four_link import four_bar
    >>> analyse(four_bar(50, 30, 40, 55)).turning_joints
    ('A', 'B')
    """
    simulation = simulate(mechanism)
    travel, output = simulation.travel, output_joint(mechanism)
    lengths, inputs = four_bar_lengths(mechanism), simulation.samples(travel.low, travel.high)
    greatest = -least(lambda row: -np.nan_to_num(simulation.transmission(row))[None], inputs)[1]
    return Analysis(
        mechanism=mechanism,
        type=classify(mechanism),
        lengths=lengths,
        grashof=_grashof(lengths) if lengths else None,
        turning_joints=tuple(
            joint.name
            for joint in mechanism.joints
            if joint.kind is JointKind.R and _turns_fully(simulation, joint.name)
        ),
        travel=travel,
        output=output,
        strokes=strokes(simulation, output) if output else None,
        least_transmission=simulation.least_transmission(travel.low, travel.high),
        greatest_transmission=greatest,
        least_advantage=_least_advantage(simulation, output, inputs) if output else None,
        table=motion_table(simulation, steps),
    )


def _grashof(lengths: FourBarLengths) -> Grashof:
    if abs(lengths.grashof_excess) <= EQUAL * max(vars(lengths).values()):
        return Grashof.CHANGE_POINT
    return Grashof.GRASHOF if lengths.grashof_excess > 0 else Grashof.NON_GRASHOF


def _turns_fully(simulation: Simulation, joint: str) -> bool:
    """An input that rocks shows only one branch, so then the joint itself is tried as the input."""
    mechanism, cycle = simulation.mechanism, simulation.travel.cycle
    if cycle is not None and not simulation.travel.change_points:
        return bool(abs(simulation.value(joint, [cycle])[0]) > math.pi)
    if lengths := four_bar_lengths(mechanism):
        # The joint's two links must both fold and stretch against the other two.
        sides = {link: _length(mechanism, link) for link in mechanism.links}
        a, b = (sides.pop(link) for link in mechanism.joint(joint).links)
        c, d = sides.values()
        equal = EQUAL * max(vars(lengths).values())
        return bool(a + b <= c + d + equal and abs(a - b) >= abs(c - d) - equal)
    if len(mechanism.links) > 4:
        return cycle is not None and bool(abs(simulation.value(joint, [cycle])[0]) > math.pi)
    redriven = simulate(replace(mechanism, input=joint))
    return not redriven.starts_singular and redriven.travel.cycle is not None


def _length(mechanism: Mechanism, link: str) -> float:
    one, other = mechanism.pins(link)
    return abs(one.at - other.at)


def _least_advantage(
    simulation: Simulation, joint: str, inputs: Floats
) -> tuple[float, float] | None:
    """It is the input's speed over the output's, so it falls to zero at a dead point."""
    travel = simulation.travel
    if any(travel.stops):
        return (travel.low if travel.stops[0] else travel.high), 0.0

    def slowness(row: Floats) -> Floats:
        speed = np.abs(output_rates(simulation, joint, row)[0])
        regular = simulation.transmission(row) > 1e-3
        return -np.where(regular, np.nan_to_num(speed), 0)[None]

    where, speed = least(slowness, inputs, rounds=3)
    return (where, -1 / speed) if speed else None
