"""Put a design where the user's fixed pivots are, for tasks that fix only its shape."""

import cmath
from dataclasses import replace

import numpy as np

from kinematics.arrays import Points, beyond_box
from kinematics.model.mechanism import Mechanism
from kinematics.tasks.requirements import Requirements
from knowledge.structure import JointKind


def transformed(mechanism: Mechanism, factor: complex, shift: complex = 0j) -> Mechanism:
    """Return a planar mechanism with each point z taken to ``factor * z + shift``."""
    turn = factor / abs(factor)
    joints = tuple(
        joint
        if joint.kind is JointKind.GEAR
        else replace(joint, at=factor * joint.at + shift, direction=joint.direction * turn)
        for joint in mechanism.joints
    )
    output = mechanism.output
    if output.point is not None:
        output = replace(output, point=factor * output.point + shift)
    if output.angle is not None:
        output = replace(output, angle=output.angle + cmath.phase(factor))
    return replace(mechanism, joints=joints, output=output)


def placed(mechanism: Mechanism, require: Requirements, scalable: bool) -> Mechanism:
    """Move, turn and, if ``scalable``, scale a design towards the pivots or the box required.

    The frame's pins take the given points in order. The verifier says whether that succeeded.
    """
    pivots = np.array([pin.at for pin in mechanism.pins(mechanism.frame)])
    given, box = require.fixed_pivots, require.fixed_pivots_within
    if not len(pivots) or not (given or box):
        return mechanism
    if len(given) > 1 and len(pivots) > 1:
        factor = (given[1] - given[0]) / (pivots[1] - pivots[0])
        factor = factor if scalable else factor / abs(factor)
        return transformed(mechanism, complex(factor), complex(given[0] - factor * pivots[0]))
    if box is None:
        return transformed(mechanism, 1, complex(given[0] - pivots[0]))
    scales = 0.9 ** np.arange(200 if scalable else 1)
    factors = (scales[:, None] * np.exp(1j * np.radians(np.arange(360)))).reshape(-1, 1)
    turned = factors * pivots
    shifts = given[0] - turned[:, :1] if given else (box[0] + box[1]) / 2 - _middle(turned)
    outside = beyond_box(turned + shifts, box).max(axis=1)
    best = np.maximum(outside, 0).argmin()
    return transformed(mechanism, complex(factors[best, 0]), complex(shifts[best, 0]))


def _middle(points: Points) -> Points:
    parts = np.stack([points.real, points.imag])
    x, y = (parts.min(axis=2, keepdims=True) + parts.max(axis=2, keepdims=True)) / 2
    return np.asarray(x + 1j * y)
