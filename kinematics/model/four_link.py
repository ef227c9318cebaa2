"""Four-link mechanisms from their textbook lengths, and those lengths from a mechanism.

The constructors name the fixed pivots A0 and B0 and the moving pins A and B, and put A0 at the
origin with the frame along the x axis. ``angle`` is the crank's direction, and ``mode`` (1 or −1)
picks one of the two ways to close the loop.
"""

import cmath
import math
from dataclasses import astuple, dataclass

from kinematics.model.mechanism import Joint, Mechanism, Output, checked_point, pin, slider
from knowledge import fields
from knowledge.errors import InputError
from knowledge.structure import JointKind


@dataclass(frozen=True)
class FourBarLengths:
    """The lengths of a four-bar, in order round the loop from the input link."""

    crank: float
    coupler: float
    rocker: float
    frame: float

    @property
    def grashof_excess(self) -> float:
        """Return (p + q) − (s + l). Where it is positive, the shortest link turns fully."""
        shortest, one, other, longest = sorted(astuple(self))
        return float(one + other - shortest - longest)


def four_bar_at(
    a0: complex, a: complex, b: complex, b0: complex, output: Output | None = None
) -> Mechanism:
    """Return the four-bar with these pins, driven at A0."""
    for name, at in {"A0": a0, "A": a, "B": b, "B0": b0}.items():
        checked_point(at, f"the pin {name}")
    joints = (
        pin("A0", ("frame", "crank"), a0),
        pin("A", ("crank", "coupler"), a),
        pin("B", ("coupler", "rocker"), b),
        pin("B0", ("frame", "rocker"), b0),
    )
    return Mechanism(joints, "frame", "A0", output or Output(joint="B0"))


def four_bar(
    crank: float,
    coupler: float,
    rocker: float,
    frame: float,
    angle: float | None = None,
    mode: int = 1,
) -> Mechanism:
    """Return the four-bar with these lengths; by default, far from its dead points.

    >>> four_bar(3, 4, 3, 4).joint("B0").at
    (4+0j)
    """
    lengths = (crank, coupler, rocker, frame)
    _check(angle or 0.0, mode, crank=crank, coupler=coupler, rocker=rocker, frame=frame)
    if 2 * max(lengths) >= sum(lengths):
        raise InputError(
            f"the longest link, {max(lengths):g}, is no shorter than the other three together, "
            "so the loop cannot close and move. Shorten it."
        )
    if angle is None:
        shortest = max(abs(frame - crank), abs(coupler - rocker))
        longest = min(frame + crank, coupler + rocker)
        angle = _angle_between(crank, frame, math.sqrt((shortest**2 + longest**2) / 2))
    a = cmath.rect(crank, angle)
    span = frame - a
    if not abs(coupler - rocker) < abs(span) < coupler + rocker:
        raise InputError(
            f"the loop does not close with the crank at {math.degrees(angle):g}°. "
            "Choose another angle."
        )
    lean = _angle_between(coupler, abs(span), rocker)
    return four_bar_at(0, a, a + cmath.rect(coupler, cmath.phase(span) + mode * lean), frame)


def slider_crank_at(
    a0: complex, a: complex, b: complex, direction: complex, output: Output | None = None
) -> Mechanism:
    """Return the slider-crank whose slider S carries the pin B along ``direction``."""
    joints = (
        pin("A0", ("frame", "crank"), a0),
        pin("A", ("crank", "coupler"), a),
        pin("B", ("coupler", "slider"), b),
        slider("S", ("frame", "slider"), b, direction),
    )
    return Mechanism(joints, "frame", "A0", output or Output(joint="S"))


def slider_crank(
    crank: float, coupler: float, offset: float = 0.0, angle: float = 0.0, mode: int = 1
) -> Mechanism:
    """Return the slider-crank whose slider runs along the line y = ``offset``."""
    _check(angle, mode, crank=crank, coupler=coupler)
    a = cmath.rect(crank, angle)
    rise = fields.number(offset, "the offset") - a.imag
    if abs(rise) >= coupler:
        raise InputError("the coupler does not reach the slider's line. Lengthen it.")
    b = a + complex(mode * math.sqrt(coupler**2 - rise**2), rise)
    return slider_crank_at(0, a, b, 1)


def guide_bar_at(
    a0: complex, a: complex, b0: complex, direction: complex, output: Output | None = None
) -> Mechanism:
    """Return the guide bar pivoted at B0, along which the block on the crank pin A slides."""
    joints = (
        pin("A0", ("frame", "crank"), a0),
        pin("A", ("crank", "block"), a),
        slider("S", ("guide", "block"), a, direction),
        pin("B0", ("frame", "guide"), b0),
    )
    return Mechanism(joints, "frame", "A0", output or Output(joint="B0"))


def guide_bar(crank: float, frame: float, angle: float = math.pi) -> Mechanism:
    """Return the guide bar whose slot passes through its pivot."""
    a = cmath.rect(crank, angle)
    return guide_bar_at(0, a, frame, a - frame)


def loop_joints(mechanism: Mechanism) -> tuple[Joint, ...] | None:
    """Return a four-link mechanism's joints round the loop, starting on the frame at the input.

    Any other mechanism gives None.
    """
    joints = mechanism.joints
    if len(joints) != 4 or any(j.kind is JointKind.GEAR or len(j.links) > 2 for j in joints):
        return None
    if any(sum(link in joint.links for joint in joints) != 2 for link in mechanism.links):
        return None
    link, loop = mechanism.frame, list[Joint]()
    for _ in joints:
        joint = next((j for j in joints if link in j.links and j not in loop), None)
        if joint is None:
            return None
        loop.append(joint)
        link = joint.links[1 - joint.links.index(link)]
    backwards = mechanism.input in (loop[2].name, loop[3].name)
    return tuple(reversed(loop) if backwards else loop)


def four_bar_lengths(mechanism: Mechanism) -> FourBarLengths | None:
    """Return the lengths of a planar four-bar, or None for any other mechanism."""
    loop = loop_joints(mechanism)
    if loop is None or mechanism.space != "planar" or any(j.kind is JointKind.P for j in loop):
        return None
    return FourBarLengths(*(abs(loop[n].at - loop[(n + 1) % 4].at) for n in range(4)))


def _check(angle: float, mode: int, **lengths: float) -> None:
    for link, length in lengths.items():
        fields.positive(length, f"the length of the {link}")
    fields.number(angle, "the crank's angle")
    if mode not in (1, -1):
        raise InputError(f"the assembly mode is {fields.shown(mode)}. Give 1 or −1.")


def _angle_between(a: float, b: float, opposite: float) -> float:
    return math.acos(max(-1.0, min(1.0, (a * a + b * b - opposite * opposite) / (2 * a * b))))
