"""The motion of a mechanism, input by input."""

import math
from dataclasses import dataclass

import numpy as np

from kinematics.arrays import Floats
from kinematics.model.four_link import loop_joints
from kinematics.model.mechanism import Mechanism
from kinematics.simulation.planar import PlanarSimulation
from kinematics.simulation.simulation import Simulation
from knowledge.structure import JointKind

_DEGREES = 180 / math.pi


@dataclass(frozen=True)
class MotionTable:
    """Named columns, with angles in degrees and NaN where a value does not exist.

    Velocities and accelerations are for an input that moves steadily at one radian, or one unit
    of length, in a unit of time; angular ones are in radians.
    """

    columns: dict[str, Floats]

    def rows(self) -> list[dict[str, float | None]]:
        """Return the table row by row, with None for NaN."""
        cells = np.column_stack(list(self.columns.values())).tolist()
        return [
            {
                n: v + 0.0 if math.isfinite(v) else None
                for n, v in zip(self.columns, row, strict=True)
            }
            for row in cells
        ]


def output_joint(mechanism: Mechanism) -> str | None:
    """Return the output joint: the one named, or else a four-link mechanism's last on the frame."""
    loop = loop_joints(mechanism)
    return mechanism.output.joint or (loop[-1].name if loop else None)


def motion_table(simulation: Simulation, steps: int) -> MotionTable:
    """Return the table over the whole travel, in equal steps, both ends included."""
    mechanism, travel = simulation.mechanism, simulation.travel
    inputs = np.linspace(travel.low, travel.high, steps + 1)
    dead = np.zeros(len(inputs), bool)
    dead[[0, -1]] = travel.stops
    for point in travel.change_points:
        dead |= np.abs(inputs - point.input) < 1e-6 * (travel.high - travel.low)
    undefined = np.where(dead, np.nan, 0.0)
    columns = {"input": inputs * (_DEGREES if mechanism.input_turns else 1)}
    if joint := output_joint(mechanism):
        turns = mechanism.joint(joint).kind is JointKind.R
        columns["output"] = simulation.value(joint, inputs) * (_DEGREES if turns else 1)
        velocity, acceleration = output_rates(simulation, joint, inputs)
        columns["velocity"], columns["acceleration"] = (
            velocity + undefined,
            acceleration + undefined,
        )
        speed = np.abs(columns["velocity"])
        still = speed <= 1e-9 * np.nanmax(np.append(speed, 0))
        columns["mechanical_advantage"] = 1 / np.where(still, np.nan, speed)
    columns["transmission_angle"] = simulation.transmission(inputs) * _DEGREES
    columns["pressure_angle"] = 90 - columns["transmission_angle"]
    link, start = mechanism.output.link, mechanism.output.point
    if isinstance(simulation, PlanarSimulation) and link is not None and start is not None:
        path, rates = simulation.point(link, start, inputs), simulation.rates(inputs)
        columns |= {"x": path.real, "y": path.imag}
        turned = simulation.angle(link, inputs) + (mechanism.output.angle or 0.0)
        columns["angle"] = turned * _DEGREES
        for name, rate in zip("va", rates.point(link, start), strict=True):
            columns |= {f"{name}x": rate.real + undefined, f"{name}y": rate.imag + undefined}
    return MotionTable(columns)


def output_rates(simulation: Simulation, joint: str, inputs: Floats) -> tuple[Floats, Floats]:
    """Return a joint's first and second derivative by the input; on the sphere, by differences."""
    if isinstance(simulation, PlanarSimulation):
        return simulation.rates(inputs).joint(joint)
    step = 1e-4
    before, now, after = (simulation.value(joint, inputs + shift) for shift in (-step, 0, step))
    return (after - before) / (2 * step), (after - 2 * now + before) / step**2
