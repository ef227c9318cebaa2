"""Instant centres of any planar mechanism, and centrodes (Liang and Chen, 1993, section 6-1).

The centre of two links is the point that has the same velocity on both. It comes from the
velocities themselves, so it is found even where Kennedy's construction cannot reach it.
"""

from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from kinematics.arrays import Points
from kinematics.geometry.elements import Coordinates, Place
from kinematics.simulation.planar import PlanarSimulation
from kinematics.simulation.positions import Positions
from kinematics.simulation.rates import Rates
from kinematics.simulation.simulation import Simulation
from knowledge.errors import InputError

_AT_REST = 1e-8


def in_the_plane(simulation: Simulation) -> PlanarSimulation:
    """Return the simulation, if it is that of a planar mechanism."""
    if not isinstance(simulation, PlanarSimulation):
        raise InputError(
            "instant centres and curvature are found in the plane. Give simulate(mechanism) for "
            "a planar mechanism."
        )
    return simulation


def instant_centres(
    simulation: Simulation, value: float = 0.0
) -> dict[tuple[str, str], Place | None]:
    """Return the centre of each two links, at a value of the input.

    For links at rest on each other, as a rocker is at its limit, the accelerations decide.
    None is left for links that do not even begin to move apart.
    """
    positions, mechanism = in_the_plane(simulation).positions([value]), simulation.mechanism
    rates, origin = Rates(positions), positions.batch.centre.item()
    axes = Coordinates(origin, mechanism.size)
    pace = (1.0 if mechanism.input_turns else mechanism.size) ** np.arange(1, 3)[:, None]
    fields = {}
    for link in mechanism.links:
        body_point = _in_reference(positions, link, np.full((1, 1), origin))
        shifts = np.ravel(rates.point(link, body_point)) / mechanism.size
        spin, spin_rate = np.ravel(rates.link(link))
        fields[link] = np.column_stack([shifts, [1j * spin, 1j * spin_rate - spin**2]]) * pace
    if not np.isfinite(list(fields.values())).all():
        raise InputError("that input is out of reach, or at a dead point. Choose another.")

    def centre(first: str, second: str) -> Place | None:
        for shift, turn in fields[second] - fields[first]:
            if abs(shift) + abs(turn) > _AT_REST:
                return axes.place(np.array([-shift.imag, shift.real, turn.imag]))
        pins = [pin for pin in mechanism.pins(first) if second in pin.links]
        return complex(positions.point(first, pins[0].at).item()) if pins else None

    return {(first, second): centre(first, second) for first, second in combinations(fields, 2)}


def centrodes(simulation: Simulation, link: str, inputs: ArrayLike) -> tuple[Points, Points]:
    """Return the fixed centrode, and the moving one as it stands in the reference position.

    The second rolls on the first. Both are NaN where the centre is at infinity.
    """
    positions = in_the_plane(simulation).positions(inputs)
    simulation.mechanism.structure.link(link)
    rates, centre = Rates(positions), positions.batch.centre
    velocity, spin = rates.point(link, centre)[0], rates.link(link)[0]
    turning = np.abs(spin) * simulation.mechanism.size > _AT_REST * np.abs(velocity)
    arm = np.where(turning, 1j * velocity / np.where(turning, spin, 1), np.nan)
    fixed = positions.point(link, centre) + arm
    return fixed[0], _in_reference(positions, link, fixed)[0]


def _in_reference(positions: Positions, link: str, points: Points) -> Points:
    return np.asarray((points - positions.point(link, 0j)) * positions.turn(link).conj())
