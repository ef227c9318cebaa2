"""Alt's dead-centre construction (Li, sections 6.3-14 and 6.3-15).

Let R be the relative pole of the two dead centres. In the outer one, crank and coupler lie on a
line through A0, and R sees the crank under a right angle. So the crank pin A lies on the circle
with the diameter A0–R. R sees the coupler as it sees the frame, so the pin B lies on a second
circle through A0 and R. Each line through A0 gives a linkage with the same swing and time ratio.
"""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np

from kinematics.analysis.strokes import strokes
from kinematics.arrays import cross, dot
from kinematics.geometry.arm import elbows
from kinematics.geometry.elements import Circle, Line, upwards
from kinematics.model.four_link import loop_joints
from kinematics.model.mechanism import Joint, Mechanism, Output
from kinematics.simulation.planar import PlanarSimulation
from knowledge.errors import InputError
from knowledge.structure import JointKind


@dataclass(frozen=True)
class AltConstruction:
    """``mechanism`` stands in its outer dead centre, and its crank turns by ``crank_angle`` to
    the inner one. Meanwhile its output turns, or slides, by ``travel``.
    """

    mechanism: Mechanism
    loop: tuple[Joint, ...]
    crank_angle: float
    travel: float
    pole: complex
    crank_pins: Circle
    output_pins: Circle | Line

    @classmethod
    def of(cls, mechanism: Mechanism) -> "AltConstruction":
        """Return the construction for all linkages with the dead centres that this one has."""
        loop = loop_joints(mechanism) if mechanism.space == "planar" else None
        kinds = "".join(joint.kind for joint in loop or ())
        if loop is None or kinds not in ("RRRR", "RRRP") or loop[0].name != mechanism.input:
            raise InputError(_NEEDS)
        simulation = PlanarSimulation(mechanism)
        if simulation.travel.cycle is None or strokes(simulation, loop[3].name) is None:
            raise InputError(_NEEDS)
        a0, a, b, guide = loop
        crank, coupler = abs(a.at - a0.at), abs(b.at - a.at)
        outer, inner = (_dead_centre(loop, coupler + way * crank) for way in (1, -1))
        crank_angle = cmath.phase((a0.at - inner) / (outer - a0.at)) % math.tau
        back = cmath.rect(1, -crank_angle)
        if kinds == "RRRR":
            travel = cmath.phase((inner - guide.at) / (outer - guide.at))
            turn = back * cmath.rect(1, travel)
        else:
            travel, turn = float(dot(guide.direction, inner - outer)), back
        pole = (a0.at + back * (inner - a0.at) - turn * outer) / (1 - turn)
        sight = guide.at - pole if kinds == "RRRR" else 1j * guide.direction
        lean, middle = sight / (a0.at - pole), (a0.at + pole) / 2
        if abs(lean.real) < 1e-9 * abs(lean):
            locus: Circle | Line = Line(pole, upwards(pole - a0.at))
        else:
            centre = pole + (middle - pole) * lean / lean.real
            locus = Circle(centre, abs(centre - pole))
        posed = _with_pins(mechanism, loop, a0.at + crank * _unit(outer - a0.at), outer)
        return cls(
            posed, loop, crank_angle, travel, pole, Circle(middle, abs(middle - pole)), locus
        )

    @property
    def slides(self) -> bool:
        """Whether the output is a slider."""
        return self.loop[3].kind is JointKind.P

    def through(self, point: complex) -> Mechanism:
        """Return the linkage whose pin B, in the outer dead centre, is nearest to a point."""
        pivot, b = self.loop[0].at, self.output_pins.nearest(point)
        a = Line(pivot, _unit(b - pivot or 1)).nearest(self.pole)
        return _with_pins(self.mechanism, self.loop, a, b)


_NEEDS = (
    "Alt's construction needs a crank-rocker or a slider-crank, driven at its crank. "
    "Give one, or a quick-return task."
)


def _dead_centre(loop: tuple[Joint, ...], reach: float) -> complex:
    """Return the place of B at this distance from A0, on the linkage's own circuit."""
    a0, a, b, guide = loop
    if guide.direction:
        foot = Line(b.at, guide.direction).nearest(a0.at)
        along = math.sqrt(max(reach**2 - abs(foot - a0.at) ** 2, 0))
        return foot + guide.direction * math.copysign(along, dot(guide.direction, b.at - a.at))
    mode = 1 if cross(guide.at - a.at, b.at - a.at) > 0 else -1
    return complex(elbows(a0.at, reach, np.array([guide.at]), abs(b.at - guide.at), mode)[0])


def _with_pins(mechanism: Mechanism, loop: tuple[Joint, ...], a: complex, b: complex) -> Mechanism:
    places = {loop[1].name: a, loop[2].name: b} | ({loop[3].name: b} if loop[3].direction else {})
    joints = tuple(
        replace(joint, at=places.get(joint.name, joint.at)) for joint in mechanism.joints
    )
    return replace(mechanism, joints=joints, output=Output(joint=loop[3].name))


def _unit(vector: complex) -> complex:
    return vector / abs(vector)
