"""The curvature of the paths of a moving plane (Liang and Chen, 1993, chapter 6).

By the input, the n-th derivative of the path of the point now at z is vₙ + kₙ z. A path inflects
where z′ × z″ = 0, and its curvature is stationary where (z′ × z‴)|z′|² = 3 (z′ × z″)(z′ · z″).
``Rates`` gives the first two derivatives, and central differences of the second give the third.
"""

import math
from dataclasses import dataclass

import numpy as np

from kinematics.arrays import Floats, Points, cross, dot
from kinematics.geometry.cubics import Cubic
from kinematics.geometry.elements import AtInfinity, Circle, Coordinates, Line, Place
from kinematics.geometry.instant_centres import in_the_plane
from kinematics.model.mechanism import checked_point
from kinematics.simulation.batch import Batch
from kinematics.simulation.planar import PlanarSimulation
from kinematics.simulation.rates import Rates
from kinematics.simulation.simulation import Simulation
from knowledge.errors import InputError

_STEP = 2e-4
"""With the five-point stencil, this balances rounding against the error of the differences."""
_STENCIL = np.array([0.0, -2, -1, 1, 2])
_WEIGHTS = np.array([0.0, 1, -8, 8, -1]) / 12
_NOUGHT = 1e-7
"""Rates are scaled to a speed of 1; one below this is the noise of the third derivative."""


@dataclass(frozen=True, eq=False)
class InstantMotion:
    """A link's motion at one instant. Points are given and returned where they stand just then.

    ``shifts`` and ``turns`` are vₙ and kₙ for n = 1, 2, 3, in the coordinates ``axes``.
    """

    shifts: Points
    turns: Points
    axes: Coordinates

    @classmethod
    def of(cls, simulation: Simulation, link: str, value: float = 0.0) -> "InstantMotion":
        """Return the motion of a link relative to the frame, at a value of the input."""
        shifts, turns, axes = _derivatives(in_the_plane(simulation), link, value)
        if not np.isfinite(shifts).all():
            raise InputError(
                "that input is out of reach, or at a dead point, where the rates are not finite. "
                "Choose another."
            )
        speed = math.hypot(abs(shifts[0]), abs(turns[0]))
        if speed <= _NOUGHT:
            raise InputError(
                f"the link {link!r} stands still there, so its paths have no direction. "
                "Choose another link, or another input."
            )
        pace = speed ** np.arange(1, 4)
        return cls(shifts / pace, turns / pace, axes)

    def inverse(self) -> "InstantMotion":
        """Return the frame's motion as the link sees it."""
        (v1, v2, v3), (k1, k2, k3) = self.shifts, self.turns
        l1, l2, l3 = -k1, 2 * k1**2 - k2, 6 * k1 * k2 - 6 * k1**3 - k3
        shifts = -np.array([v1, v2 + 2 * v1 * l1, v3 + 3 * v2 * l1 + 3 * v1 * l2])
        return InstantMotion(shifts, np.array([l1, l2, l3]), self.axes)

    @property
    def pole(self) -> Place:
        """The instant centre; at infinity while the link does not turn."""
        if abs(self.turns[0]) <= _NOUGHT:
            return AtInfinity.along(1j * self.shifts[0] * self.axes.unit)
        return complex(self.axes.origin - self.axes.unit * self.shifts[0] / self.turns[0])

    @property
    def inflection_pole(self) -> complex | None:
        """The point of the inflection circle opposite the instant centre, if that is finite."""
        if isinstance(pole := self.pole, AtInfinity):
            return None
        return pole + complex(self.axes.unit * self._rates(pole)[1] / abs(self.turns[0]) ** 2)

    def inflection_circle(self) -> Circle | Line | None:
        """Return the points whose paths are straight just now: a line if the pole is at infinity.

        None means that the link translates, so that all paths bend alike.
        """
        pole, far = self.pole, self.inflection_pole
        if far is not None and not isinstance(pole, AtInfinity):
            return Circle((pole + far) / 2, abs(far - pole) / 2)
        if abs(spin_rate := self.turns[1].imag) <= _NOUGHT:
            return None
        first = complex(self.shifts[0])
        return self.axes.circle(0.0, spin_rate * first, float(cross(first, self.shifts[1])))

    def centre_of_curvature(self, point: complex) -> Place:
        """Return the centre of curvature of a point's path, by the equation of Euler and Savary.

        Along the ray from the pole P, with W on the inflection circle, 1/PA − 1/PA₀ = 1/PW.
        The pole's own path has a cusp, and so is its own centre.
        """
        pole, far, point = self.pole, self.inflection_pole, checked_point(point, "the point")
        if far is None or isinstance(pole, AtInfinity):
            first, second, _ = self._rates(point)
            way = complex(1j * first * self.axes.unit / abs(first) / abs(self.axes.unit))
            bend = float(cross(first, second) / abs(first) ** 3 / abs(self.axes.unit))
        elif (distance := abs(point - pole)) <= 1e-12 * abs(self.axes.unit):
            return pole
        else:
            way = (point - pole) / distance
            bend = (float(dot(way, far - pole)) - distance) / distance**2
        straight = abs(bend * self.axes.unit) <= 0.1 * _NOUGHT
        return AtInfinity.along(way) if straight else point + way / bend

    def centrode_centre(self) -> Place | None:
        """Return the fixed centrode's centre of curvature; :meth:`inverse` gives the moving one's.

        Differentiating z′ = k₁ (z − P) twice, at the point in the pole, gives P′ and P″.
        None means that the pole is at infinity, or stands still.
        """
        if isinstance(pole := self.pole, AtInfinity):
            return None
        (_, second, third), (k1, k2, _) = self._rates(pole), self.turns
        if abs(second) <= _NOUGHT:
            return None
        along = -second / k1
        bend = float(cross(along, second - (third + 2 * (k2 - k1**2) * along) / k1))
        normal = complex(1j * along * self.axes.unit)
        if abs(bend) <= _NOUGHT * abs(along) ** 3:
            return AtInfinity.along(normal)
        return pole + normal * float(abs(along)) ** 2 / bend

    def stationary_curvature(self) -> Cubic:
        """Return the points whose paths keep their curvature for the moment."""

        def change(points: Points) -> Floats:
            first, second, third = self._rates(points)
            steady = cross(first, third) * dot(first, first)
            return np.asarray(steady - 3 * cross(first, second) * dot(first, second))

        return Cubic.of(change, self.axes, _NOUGHT * (1 + abs(self.turns[1]) ** 2))

    def centre_point_curve(self) -> Cubic:
        """Return the centres of curvature of the points of stationary curvature."""
        return self.inverse().stationary_curvature()

    def ball_point(self) -> complex | Circle | Line | None:
        """Return the point whose path is straight to the third order.

        In a Cardan position every point of the inflection circle is one, and that is returned.
        None means that it has gone to infinity, or into the pole.
        """
        pole, inflection = self.pole, self.inflection_circle()
        if isinstance(pole, AtInfinity):
            if not isinstance(inflection, Line):
                return None
            first, _, third = self._rates(inflection.through)
            return inflection if abs(cross(first, third)) <= 10 * _NOUGHT else None
        if not isinstance(inflection, Circle) or inflection.radius <= _NOUGHT * abs(self.axes.unit):
            return None
        # The circles z′ × z″ = 0 and z′ × z‴ = 0 meet in the pole, and again along their chord.
        _, second, third = self._rates(pole)
        diameter = second / -self.turns[1].real
        across_chord = third + self.turns[2].real * diameter
        if abs(across_chord) <= 10 * _NOUGHT * (1 + abs(self.turns[1]) ** 2):
            return inflection
        along = 1j * across_chord / abs(across_chord)
        point = complex(pole + self.axes.unit * along * dot(along, diameter))
        return point if abs(point - pole) > _NOUGHT * abs(self.axes.unit) else None

    def _rates(self, points: Points | complex) -> list[Points]:
        own = (np.asarray(points) - self.axes.origin) / self.axes.unit
        return [shift + turn * own for shift, turn in zip(self.shifts, self.turns, strict=True)]


def _derivatives(
    simulation: PlanarSimulation, link: str, value: float
) -> tuple[Points, Points, Coordinates]:
    """Return vₙ and kₙ, and their axes. A sliding input is counted in the mechanism's size."""
    simulation.mechanism.structure.link(link)
    size = Batch.of(simulation.mechanism).size.item()
    unit = 1.0 if simulation.mechanism.input_turns else size
    step = _STEP * unit
    positions = simulation.positions(value + step * _STENCIL)
    rates, centre = Rates(positions), positions.batch.centre
    velocity, acceleration = (row[0] for row in rates.point(link, centre))
    spin, spin_rate = (row[0] for row in rates.link(link))
    jerk, spin_jerk = acceleration @ _WEIGHTS / step, spin_rate @ _WEIGHTS / step
    w, a = spin[0], spin_rate[0]
    shifts = np.array([velocity[0], acceleration[0], jerk]) / size
    turns = np.array([1j * w, 1j * a - w**2, 1j * (spin_jerk - w**3) - 3 * w * a])
    pace = unit ** np.arange(1, 4)
    origin = complex(positions.point(link, centre)[0, 0])
    return shifts * pace, turns * pace, Coordinates(origin, size)
