"""Spherical dyads: Burmester's curves and points, and sliders (Li and Zhang, 1988).

A moving axis stands as in the first orientation. An axis and its antipode count once.
"""

from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from kinematics.arrays import Floats
from kinematics.geometry.cubics import solvable_where
from kinematics.model.mechanism import Vector
from kinematics.spherical.four_bar import is_quarter
from kinematics.spherical.rotations import angle_between, arc, compose, inner, inverse, rotate, unit
from kinematics.synthesis.spherical.conditions import (
    SOLVED,
    conditions,
    distinct,
    partners,
    settle,
    six_roots,
)
from kinematics.tasks.spherical_motion import SphericalMotionTask
from knowledge.errors import InputError

_WORDS = {2: "two", 3: "three", 4: "four", 5: "five"}


@dataclass(frozen=True)
class SphericalDyad:
    """A link of ``arc`` radians, at most 90°, between unit axes. One of 90° is a slider, PR."""

    kind: Literal["RR", "PR"]
    fixed: Vector
    moving: Vector
    arc: float


@dataclass(frozen=True, eq=False)
class Cones:
    """The cubic cones of fixed and of moving axes, as the ten terms of ``cubics.TERMS``."""

    fixed: Floats
    moving: Floats


@dataclass(frozen=True)
class SphericalPole:
    """The axis about which the body turns from one orientation to another, by at most 180°.

    ``image`` is the body's own axis that lies there, as it stands in the first orientation.
    """

    poses: tuple[int, int]
    axis: Vector
    image: Vector
    rotation: float


def poles(task: SphericalMotionTask) -> list[SphericalPole]:
    """Return the pole of each two orientations."""
    turns, found = task.turns, []
    for first, second in combinations(range(len(turns)), 2):
        step = compose(turns[second], inverse(turns[first]))
        axis = unit(step[1:]) * np.copysign(1, step[0])
        ends = _vector(axis), _vector(rotate(inverse(turns[first]), axis))
        rotation = float(angle_between(turns[first], turns[second]))
        found.append(SphericalPole((first, second), *ends, rotation))
    return found


def all_dyads(task: SphericalMotionTask) -> list[SphericalDyad]:
    """Return every real dyad for five orientations: up to six, the shortest first."""
    return _isolated(_conditions(task, 5, "Burmester points"))


def slider_dyads(task: SphericalMotionTask) -> list[SphericalDyad]:
    """Return the points, up to six, that lie on a great circle in four orientations."""
    return _isolated(_conditions(task, 4, "slider points", slider=True))


def burmester_cones(task: SphericalMotionTask) -> Cones:
    """Return the centre-point and circle-point curves of four orientations."""
    forms = _conditions(task, 4, "Burmester curves")
    return Cones(solvable_where(forms.mT), solvable_where(forms))


def slider_cones(task: SphericalMotionTask) -> Cones:
    """Return the curves of sliders' axes and of slider points for three orientations."""
    forms = _conditions(task, 3, "curves of slider points", slider=True)
    return Cones(solvable_where(forms.mT), solvable_where(forms))


def dyad_with(task: SphericalMotionTask, axis: ArrayLike, fixed: bool) -> SphericalDyad:
    """Return the dyad of three orientations that has a chosen fixed or moving axis."""
    forms = _conditions(task, 3, "dyads with a chosen axis")
    forms, chosen = forms.mT if fixed else forms, unit(np.asarray(axis, dtype=float))
    if not np.isfinite(chosen).all() or np.linalg.matrix_rank(forms @ chosen, 1e-9) < 2:
        raise InputError(
            "the chosen axis is zero, or is a pole, which a whole great circle of axes suits. "
            "Choose another axis."
        )
    other = partners(forms, chosen)
    return dyad_of(chosen, other) if fixed else dyad_of(other, chosen)


def isolated_dyads(forms: Floats) -> tuple[Floats, Floats]:
    """Return the six dyads nearest to the first four conditions, and what all of them leave."""
    moving = six_roots(forms[:4])
    moving = moving[np.isfinite(moving).all(axis=1)]
    return settle(forms, np.stack([partners(forms, moving), moving], axis=1), steps=30)


def _conditions(task: SphericalMotionTask, count: int, sought: str, slider: bool = False) -> Floats:
    if len(task.orientations) != count:
        raise InputError(
            f"{sought} belong to {_WORDS[count]} orientations, and the task has "
            f"{len(task.orientations)}. Give {_WORDS[count]}, or use 'design'."
        )
    if task.common_axis is not None:
        x, y, z = task.common_axis.round(4) + 0.0
        raise InputError(
            f"all the orientations are turns about one axis, [{x:g}, {y:g}, {z:g}], so they have "
            f"no {sought} of their own. Mount the body on one pin with that axis."
        )
    forms = conditions(task.turns, slider)
    if len(forms) < count - 1 + slider:
        raise InputError(
            f"one orientation follows from the others, so there are endless {sought}. "
            "Remove or change one, or use 'design'."
        )
    return forms


def _isolated(forms: Floats) -> list[SphericalDyad]:
    dyads, residuals = isolated_dyads(forms)
    real = dyads[residuals <= SOLVED]
    found = [dyad_of(*real[row]) for row in distinct(real, 1e-5)]
    return sorted(found, key=lambda dyad: dyad.arc)


def dyad_of(fixed: Floats, moving: Floats) -> SphericalDyad:
    """Take the fixed axis's upper end, and the moving axis's nearer end."""
    fixed = fixed * np.sign(next(part for part in fixed[::-1] if abs(part) > 1e-12))
    moving = -moving if inner(fixed, moving) < 0 else moving
    length = float(arc(fixed, moving))
    return SphericalDyad(
        "PR" if is_quarter(length) else "RR", _vector(fixed), _vector(moving), length
    )


def _vector(axis: Floats) -> Vector:
    x, y, z = (axis + 0.0).tolist()
    return x, y, z
