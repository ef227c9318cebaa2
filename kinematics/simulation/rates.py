"""Velocities and accelerations, from the first and second derivatives of the loop equations."""

import numpy as np

from kinematics.arrays import Floats, Points
from kinematics.model.mechanism import checked_point
from kinematics.simulation.kernels import solve
from kinematics.simulation.loops import Loops
from kinematics.simulation.positions import Positions
from knowledge.structure import JointKind


class Rates:
    """First and second derivatives by the input, with shape (designs, inputs).

    They are the velocity and the acceleration when the input moves steadily at one radian, or one
    unit of length, in a unit of time. For an input speed v and acceleration a, the velocity is
    ``first * v`` and the acceleration ``second * v**2 + first * a``. A dead point gives NaN.
    """

    def __init__(self, positions: Positions) -> None:
        self._positions = positions
        batch, structure = positions.batch, positions.batch.structure
        joints = [pair.name for pair in structure.pairs]
        self._loops = loops = Loops(batch, structure.links[1:], joints, {structure.frame})
        angles = [np.angle(positions.turn(link)) for link in loops.links]
        slides = [positions.value(joint) / batch.size for joint in loops.sliders]
        with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
            _, derivatives = loops.columns(np.stack(angles + slides, axis=-1))
            jacobian = loops.jacobian(derivatives)

            def along(rates: Floats) -> Points:
                return (derivatives @ rates[..., None])[..., 0]

            def closing(vectors: Points) -> Floats:
                free = solve(jacobian, -loops.residual(vectors)[..., None])[..., 0]
                return free @ loops.basis.mT

            driven = loops.particular(np.ones((1, 1)), {structure.frame: np.zeros((1, 1))})
            first = driven + closing(along(driven))
            bent = loops.curvature(derivatives, first)
            second = closing(bent)
            self._unknowns = first, second
            self._origins = loops.origins(along(first)), loops.origins(along(second) + bent)

    def link(self, link: str) -> tuple[Floats, Floats]:
        """Return a link's angular velocity and acceleration."""
        if link not in self._loops.links:
            return np.zeros(self._positions.shape), np.zeros(self._positions.shape)
        column = self._loops.links.index(link)
        return self._unknowns[0][..., column], self._unknowns[1][..., column]

    def point(self, link: str, point: Points | complex) -> tuple[Points, Points]:
        """Return the velocity and acceleration of a link's point, given as in the reference."""
        if link not in self._loops.links:
            still = np.zeros(self._positions.shape, complex)
            return still, still
        column = self._loops.links.index(link)
        arm = self._positions.turn(link) * (point - self._positions.batch.centre)
        spin, spin_rate = self.link(link)
        return (
            self._origins[0][..., column] + 1j * spin * arm,
            self._origins[1][..., column] + (1j * spin_rate - spin**2) * arm,
        )

    def joint(self, joint: str) -> tuple[Floats, Floats]:
        """Return the rates of a joint's value."""
        batch = self._positions.batch
        pair = batch.structure.pair(joint)
        if pair.kind is JointKind.P:
            column = len(self._loops.links) + self._loops.sliders.index(joint)
            first, second = (rates[..., column] * batch.size for rates in self._unknowns)
            return first, second
        start, end = self.link(pair.links[0]), self.link(pair.links[1])
        return end[0] - start[0], end[1] - start[1]


class DesignRates:
    """The :class:`Rates` of a single design: each pair holds two rows, one value for each input."""

    def __init__(self, positions: Positions) -> None:
        self._rates, self._structure = Rates(positions), positions.batch.structure

    def link(self, link: str) -> tuple[Floats, Floats]:
        """Return a link's angular velocity and acceleration."""
        first, second = self._rates.link(self._structure.link(link))
        return first[0], second[0]

    def point(self, link: str, point: complex) -> tuple[Points, Points]:
        """Return the velocity and acceleration of a link's point, given as in the reference."""
        at = checked_point(point, "the point")
        first, second = self._rates.point(self._structure.link(link), at)
        return first[0], second[0]

    def joint(self, joint: str) -> tuple[Floats, Floats]:
        """Return the rates of a joint's value."""
        first, second = self._rates.joint(joint)
        return first[0], second[0]
