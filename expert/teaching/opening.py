"""A mechanism driven to a position that shows it clearly, whichever link is then held still.

Designs often start with links in line. That is hard to read, and is a dead point for some inputs.
"""

from dataclasses import replace
from itertools import combinations

import numpy as np

from kinematics.analysis.classification import classify
from kinematics.arrays import Points, cross, dot
from kinematics.model.mechanism import Joint, Mechanism, Output
from kinematics.simulation.planar import PlanarSimulation
from knowledge.structure import JointKind

_TRIALS = 25
_FLAT = 1e-3


def opened(mechanism: Mechanism) -> Mechanism:
    """Return a planar mechanism, without its output, where its pins are farthest from in line."""
    simulation = PlanarSimulation(mechanism)
    inputs = np.linspace(simulation.travel.low, simulation.travel.high, _TRIALS + 2)[1:-1]
    positions = simulation.positions(inputs)
    joints = [joint for joint in mechanism.joints if joint.kind is not JointKind.GEAR]
    places = {joint: _row(positions.point(joint.links[1], joint.at)) for joint in joints}
    turns = {joint: _row(positions.turn(joint.links[1])) for joint in joints}
    pins = [places[joint] / mechanism.size for joint in joints if joint.kind is JointKind.R]
    slides = [turns[joint] * joint.direction for joint in joints if joint.kind is JointKind.P]
    areas = [cross(b - a, c - a) for a, b, c in combinations(pins, 3)]
    areas += [
        product(slide, b - a)
        for slide in slides
        for a, b in combinations(pins, 2)
        for product in (cross, dot)
    ]
    if not areas:
        return mechanism
    best = int(np.nan_to_num(np.log(np.abs(areas) + _FLAT).sum(axis=0), nan=-np.inf).argmax())

    def moved(joint: Joint) -> Joint:
        if joint not in places:
            return joint
        direction = complex(turns[joint][best] * joint.direction)
        return replace(joint, at=complex(places[joint][best]), direction=direction)

    result = replace(mechanism, joints=tuple(map(moved, mechanism.joints)), output=Output())
    return result if classify(result) == classify(mechanism) else mechanism


def _row(values: Points) -> Points:
    return np.broadcast_to(values, (1, _TRIALS)).ravel()
