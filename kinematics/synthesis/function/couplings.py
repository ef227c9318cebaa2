"""The linkages whose output turns exactly as their input does."""

import cmath
import math
from collections.abc import Iterator

import numpy as np

from kinematics.model.four_link import four_bar_at
from kinematics.model.mechanism import Mechanism, Output, pin, slider
from kinematics.tasks.function import FunctionTask


def couplings(task: FunctionTask) -> Iterator[tuple[str, Mechanism]]:
    """Yield the parallelogram and Oldham's coupling with their types, if the task is one to one."""
    inputs = task.samples(33)
    if task.input_slides or task.output_slides or not np.allclose(task.wanted(inputs), inputs):
        return
    sweep, given = task.input_sweep, (task.input_start_angle, task.output_start_angle)
    upright = math.pi / 2 - (sweep / 2 if abs(sweep) < 0.9 * math.pi else 0)
    along = cmath.rect(1, next((angle for angle in given if angle is not None), upright))
    yield "parallelogram", four_bar_at(0, along / 2, 1 + along / 2, 1)
    crossing = along * along.real
    joints = (
        pin("A0", ("frame", "hub"), 0),
        slider("S", ("hub", "disc"), crossing, along),
        slider("T", ("follower", "disc"), crossing, 1j * along),
        pin("B0", ("frame", "follower"), 1),
    )
    yield "oldham", Mechanism(joints, "frame", "A0", Output(joint="B0"))
