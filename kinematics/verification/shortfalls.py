"""Hold a working design against each key of ``[require]``."""

import math
from collections.abc import Iterator

from kinematics.arrays import beyond_box
from kinematics.tasks.requirements import Requirements
from kinematics.tasks.task import Task
from kinematics.verification.design import Design, Shortfall
from knowledge.catalogue.names import display_name, is_wanted, types_covering
from knowledge.graphs.identity import is_id
from knowledge.structure import JointKind

EXACT = 1e-6
"""An error up to this share of the task's size, or this many radians, counts as none."""

_ROUNDING = 1e-9


def shortfalls(design: Design, task: Task, require: Requirements) -> tuple[Shortfall, ...]:
    """Return each requirement that the design does not meet."""
    return (
        *_structural(design, require),
        *_quality(design, require),
        *_accuracy(design, task, require),
        *_pivots(design, require),
    )


def _structural(design: Design, require: Requirements) -> Iterator[Shortfall]:
    structure = design.mechanism.structure
    if not is_wanted(design.type, structure, require.types):
        text = f"its type, {display_name(design.type)}, is not among those asked for"
        if any(is_id(name) and design.type in types_covering(name) for name in require.types):
            text = "its joints or its input are not those of the structure asked for"
        yield Shortfall("types", text, 1.0)
    links = len(structure.links)
    if require.max_links is not None and links > require.max_links:
        yield Shortfall("max_links", f"it has {links} links, not {require.max_links}", 1.0, links)
    slides = structure.count(JointKind.P) or design.type == "spherical-slider-crank"
    if slides and not require.sliders:
        yield Shortfall("sliders", "it has a slider", 1.0)
    if structure.count(JointKind.GEAR) and not require.gears:
        yield Shortfall("gears", "it has gears", 1.0)
    if require.full_rotation and not design.turns_freely:
        yield Shortfall("full_rotation", "its input cannot be turned all the way round", 0.5)


def _quality(design: Design, require: Requirements) -> Iterator[Shortfall]:
    wanted = require.min_transmission_angle
    whole_turn = design.min_transmission_angle
    angle = whole_turn if require.full_rotation else design.working_transmission_angle
    if wanted and angle < wanted - _ROUNDING:
        yield Shortfall(
            "min_transmission_angle",
            f"its transmission angle falls to {math.degrees(angle):.1f}°, "
            f"below the {math.degrees(wanted):g}° required",
            1 - angle / wanted,
            math.degrees(angle),
        )
    ratio, most = design.link_ratio, require.max_link_ratio
    if most is not None and ratio > most * (1 + _ROUNDING):
        text = f"its link ratio is {ratio:.3g}, above the {most:g} allowed"
        yield Shortfall("max_link_ratio", text, 1 - most / ratio, ratio)


def _accuracy(design: Design, task: Task, require: Requirements) -> Iterator[Shortfall]:
    """A task that can be exact must be, unless the user has allowed some error."""
    error, angle = design.error.max, design.error.angle
    exact = task.exact and not require.tolerant
    unit = "°" if design.error.unit == "degrees" else ""
    allowed = EXACT * task.size if exact else require.tolerance
    if allowed is not None and error > max(allowed, _ROUNDING * task.size):
        limit = "and no tolerance allows that" if exact else f"above the {allowed:g}{unit} allowed"
        text = f"its error is {error:.3g}{unit}, {limit}"
        yield Shortfall("tolerance", text, min(1.0, (error - allowed) / task.size * 10), error)
    allowed = EXACT if exact else require.angle_tolerance
    if angle is not None and allowed is not None and angle > max(allowed, _ROUNDING):
        degrees, most = math.degrees(angle), math.degrees(allowed)
        limit = "and no tolerance allows that" if exact else f"above the {most:g}° allowed"
        text = f"its orientation is off by {degrees:.3g}°, {limit}"
        yield Shortfall("angle_tolerance", text, min(1.0, (angle - allowed) * 10), degrees)


def _pivots(design: Design, require: Requirements) -> Iterator[Shortfall]:
    mechanism = design.mechanism
    pivots = [joint.at for joint in mechanism.pins(mechanism.frame)]
    for given in require.fixed_pivots:
        distance = min((abs(pivot - given) for pivot in pivots), default=mechanism.size)
        if distance > EXACT * mechanism.size:
            text = f"it has no fixed pivot at ({given.real:g}, {given.imag:g})"
            yield Shortfall("fixed_pivots", text, min(1.0, distance / mechanism.size))
    if require.fixed_pivots_within is None:
        return
    for pivot in pivots:
        outside = float(beyond_box(pivot, require.fixed_pivots_within))
        if outside > _ROUNDING * mechanism.size:
            text = f"its fixed pivot at ({pivot.real:.4g}, {pivot.imag:.4g}) is outside the box"
            yield Shortfall("fixed_pivots_within", text, min(1.0, outside / mechanism.size))
