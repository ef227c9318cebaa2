"""The catalogue type of a sized mechanism, read from its dimensions and never from its solver."""

from dataclasses import astuple

from kinematics.arrays import cross
from kinematics.model.four_link import FourBarLengths, four_bar_lengths, loop_joints
from kinematics.model.mechanism import Joint, Mechanism
from knowledge.catalogue.names import type_of
from knowledge.lazy import resolve
from knowledge.structure import JointKind

EQUAL = 1e-9
"""Lengths that differ by less than this share of the longest are equal."""

_BY_SHORTEST_LINK = ("crank-rocker", "double-rocker", "rocker-crank", "double-crank")
_DOUBLE_SLIDERS = {
    "RRPP": "scotch-yoke",
    "PPRR": "scotch-yoke",
    "RPRP": "tangent",
    "PRPR": "tangent",
    "PRRP": "elliptic-trammel",
    "RPPR": "oldham",
}


def classify(mechanism: Mechanism) -> str:
    """Return the type id.

    >>> from kinematics.model.four_link import four_bar
    >>> classify(four_bar(25, 55, 40, 50))
    'crank-rocker'
    """
    if mechanism.space == "spherical":
        return str(resolve("kinematics.spherical.classification:classify")(mechanism))
    loop = loop_joints(mechanism)
    if loop is None:
        return type_of(mechanism.structure)
    if lengths := four_bar_lengths(mechanism):
        return _four_bar_type(lengths, loop)
    kinds = "".join(joint.kind for joint in loop)
    if kinds.count("P") > 1:
        return _DOUBLE_SLIDERS.get(kinds) or type_of(mechanism.structure)
    if kinds.index("P") < 2:
        loop = loop[::-1]
    return _slider_type(loop) if loop[3].kind is JointKind.P else _guide_type(mechanism, loop)


def _four_bar_type(lengths: FourBarLengths, loop: tuple[Joint, ...]) -> str:
    sides = astuple(lengths)
    equal = EQUAL * max(sides)
    if abs(sides[0] - sides[2]) <= equal and abs(sides[1] - sides[3]) <= equal:
        a0, a, b, b0 = (joint.at for joint in loop)
        return "parallelogram" if abs(a - a0 - b + b0) <= 1e3 * equal else "antiparallelogram"
    if lengths.grashof_excess < -equal:
        return "triple-rocker"
    shortest = [n for n in (3, 0, 2, 1) if sides[n] <= min(sides) + equal]
    return _BY_SHORTEST_LINK[shortest[0]]


def _slider_type(loop: tuple[Joint, ...]) -> str:
    a0, a, b, guide = loop
    crank, coupler = abs(a.at - a0.at), abs(b.at - a.at)
    offset = abs(cross(guide.direction, b.at - a0.at))
    if crank + offset <= coupler * (1 + EQUAL):
        return "slider-crank"
    return "fixed-block" if coupler + offset <= crank else "slider-rocker"


def _guide_type(mechanism: Mechanism, loop: tuple[Joint, ...]) -> str:
    """The oscillating guide bar and the rocking block differ only in which link is the block."""
    a0, a, slide, b0 = loop
    crank, frame = abs(a.at - a0.at), abs(b0.at - a0.at)
    if mechanism.input == slide.name:
        return "rocking-block"
    if frame + abs(cross(slide.direction, a.at - b0.at)) <= crank * (1 + EQUAL):
        return "rotating-guide-bar"
    block_on_frame = abs(slide.at - b0.at) < abs(slide.at - a.at)
    return "rocking-block" if block_on_frame else "oscillating-guide-bar"
