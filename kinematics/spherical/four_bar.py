"""The spherical four-bar from its axes or its arcs, and its arcs from a mechanism."""

import math
from dataclasses import astuple, dataclass
from itertools import product

import numpy as np

from kinematics.arrays import Floats
from kinematics.model.four_link import loop_joints
from kinematics.model.mechanism import Joint, Mechanism, Output
from kinematics.spherical.rotations import about, angle_about, arc, normal, rotate, unit
from knowledge.errors import InputError
from knowledge.structure import JointKind

RIGHT_ANGLE = 1e-6
"""An arc within this many radians of 90° is a quarter of a great circle."""

QUADRANT = "quadrant"
"""The name of a link of 90° that is built as a pinned link, and not as a slider."""

ANTIPODES = np.array([(1.0, *signs) for signs in product((1.0, -1.0), repeat=3)])
"""The eight ways to choose ends of the axes A, B and B0. All give the same motion."""


@dataclass(frozen=True)
class Arcs:
    """The links of a spherical four-bar in radians, in order round the loop from the input."""

    crank: float
    coupler: float
    rocker: float
    frame: float

    @property
    def turning_joints(self) -> tuple[bool, ...]:
        """Whether each joint round the loop, starting between frame and crank, turns fully.

        It does if the two opposite links can span every diagonal that its own two links make.
        This is Grashof's rule in a form that needs no arc replaced by its supplement.
        """
        sides = astuple(self)
        spans = [_span(sides[n - 1], sides[n]) for n in range(4)]
        return tuple(
            spans[n - 2][0] <= low + 1e-9 and high <= spans[n - 2][1] + 1e-9
            for n, (low, high) in enumerate(spans)
        )


def four_bar_on(axes: Floats, output: Output | None = None, sliders: bool = True) -> Mechanism:
    """Return the four-bar with the axes A0, A, B and B0, driven at A0.

    A side link of 90° is named a slider, or without ``sliders`` a quadrant.
    """
    crank, rocker = "crank", "rocker"
    quarter = [is_quarter(float(arc(axes[n], axes[n + 1]))) for n in (0, 2)]
    if quarter[0] != quarter[1]:
        name = "slider" if sliders else QUADRANT
        crank, rocker = (name, rocker) if quarter[0] else (crank, name)
    pairs = (("frame", crank), (crank, "coupler"), ("coupler", rocker), ("frame", rocker))
    joints = tuple(
        Joint(name, JointKind.R, links, axis=(x + 0.0, y + 0.0, z + 0.0))
        for name, links, (x, y, z) in zip(("A0", "A", "B", "B0"), pairs, axes.tolist(), strict=True)
    )
    return Mechanism(joints, "frame", "A0", output or Output(joint="B0"), "spherical")


def spherical_four_bar(arcs: Arcs, angle: float = math.pi / 2, mode: int = 1) -> Mechanism:
    """Return the four-bar whose crank turns about z and stands at ``angle`` from the frame."""
    if not all(0 < side < math.pi for side in astuple(arcs)):
        raise InputError("an arc is not between 0° and 180°. Give four arcs in that range.")
    _, y, a0 = np.eye(3)
    a = rotate(about(a0, angle), rotate(about(y, arcs.crank), a0))
    b0 = rotate(about(y, arcs.frame), a0)
    diagonal, (low, high) = float(arc(a, b0)), _span(arcs.coupler, arcs.rocker)
    if not low < diagonal < high:
        raise InputError(
            f"the loop does not close with the crank at {math.degrees(angle):g}°. "
            "Choose another angle, or other arcs."
        )
    cosine = math.cos(arcs.rocker) - math.cos(arcs.coupler) * math.cos(diagonal)
    lean = math.acos(cosine / (math.sin(arcs.coupler) * math.sin(diagonal)))
    b = rotate(about(a, mode * lean), rotate(about(unit(normal(a, b0)), arcs.coupler), a))
    return four_bar_on(np.array([a0, a, b, b0]))


def hookes_joint(shaft_angle: float) -> Mechanism:
    """Return Hooke's joint between shafts that are out of line by ``shaft_angle`` radians."""
    if not 0 < shaft_angle < math.pi / 2:
        raise InputError(
            f"the shaft angle is {shaft_angle:g}. Give it in radians, above 0 and below π/2."
        )
    return spherical_four_bar(Arcs(math.pi / 2, math.pi / 2, math.pi / 2, shaft_angle), 0.0)


def arcs_of(mechanism: Mechanism) -> Arcs | None:
    """Return the arcs of a spherical four-bar, or None for any other mechanism."""
    loop = loop_joints(mechanism)
    if loop is None or mechanism.space != "spherical":
        return None
    return Arcs(*loop_arcs(np.array([joint.axis for joint in loop])).tolist())


def start_angle(mechanism: Mechanism, pivot: str) -> float:
    """Return the direction of the side link at a fixed pivot, in the reference position.

    As in the plane, it is counted from the frame's line, which runs from input to output.
    """
    loop = loop_joints(mechanism)
    if loop is None:
        return math.nan
    a0, a, b, b0 = (np.array(joint.axis) for joint in loop)
    return float(angle_about(a0, b0, a) if pivot == loop[0].name else angle_about(b0, -a0, b))


def loop_arcs(axes: Floats) -> Floats:
    """Return crank, coupler, rocker and frame for axes of shape (..., 4, 3)."""
    return arc(axes, np.roll(axes, -1, axis=-2))


def shortest_links(
    arcs: Floats, most_ratio: float | None = None, ends: Floats = ANTIPODES
) -> tuple[Floats, Floats]:
    """Choose between each axis and its antipode, for arcs of shape (..., 4).

    Return the signs for the four axes, and the new arcs. The links' total length is the least,
    among those ``ends`` that keep to ``most_ratio`` if there are any.
    """
    kept = ends * np.roll(ends, -1, axis=1) > 0
    choices = np.where(kept, arcs[..., None, :], np.pi - arcs[..., None, :])
    total = choices.sum(axis=-1)
    if most_ratio is not None:
        total += 4 * np.pi * (choices.max(axis=-1) > most_ratio * choices.min(axis=-1))
    best = total.round(9).argmin(axis=-1)
    return ends[best], np.where(kept[best], arcs, np.pi - arcs)


def is_quarter(side: float) -> bool:
    """Whether an arc is 90°, so that the far end of a side link runs on a great circle."""
    return abs(side - math.pi / 2) <= RIGHT_ANGLE


def _span(a: float, b: float) -> tuple[float, float]:
    """Return the shortest and the longest diagonal across two jointed arcs."""
    return abs(a - b), min(a + b, math.tau - a - b)
