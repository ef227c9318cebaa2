"""Unit vectors and unit quaternions (w, x, y, z), along the last axis of arrays that broadcast.

SciPy's ``Rotation`` refuses NaN, which here stands for a position out of reach.
"""

import numpy as np
from numpy.typing import ArrayLike

from kinematics.arrays import Floats

IDENTITY = np.array([1.0, 0.0, 0.0, 0.0])


def inner(a: Floats, b: Floats) -> Floats:
    """Return the scalar product."""
    return np.asarray(np.einsum("...i,...i->...", a, b))


def normal(a: Floats, b: Floats) -> Floats:
    """Return the vector product, several times faster than ``np.cross`` on small arrays."""
    x, y, z, u, v, w = a[..., 0], a[..., 1], a[..., 2], b[..., 0], b[..., 1], b[..., 2]
    return np.stack([y * w - z * v, z * u - x * w, x * v - y * u], axis=-1)


def unit(vectors: Floats) -> Floats:
    """Return the vectors with length 1; a zero vector gives NaN."""
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.asarray(vectors / np.sqrt(inner(vectors, vectors))[..., None])


def arc(a: Floats, b: Floats) -> Floats:
    """Return the angle between two vectors, from 0 to π."""
    across = normal(a, b)
    return np.asarray(np.arctan2(np.sqrt(inner(across, across)), inner(a, b)))


def angle_about(axis: Floats, start: Floats, end: Floats) -> Floats:
    """Return the turn about a unit axis that carries the meridian of ``start`` to ``end``'s."""
    cosine = inner(start, end) - inner(axis, start) * inner(axis, end)
    return np.asarray(np.arctan2(inner(axis, normal(start, end)), cosine))


def tangents(axes: Floats) -> Floats:
    """Return two unit vectors that make a right-handed frame with each axis, as (..., 2, 3)."""
    first = unit(normal(axes, np.eye(3)[np.abs(axes).argmin(axis=-1)]))
    return np.stack([first, normal(axes, first)], axis=-2)


def about(axis: Floats, angle: ArrayLike) -> Floats:
    """Return the rotation about a unit axis."""
    half = np.asarray(angle, dtype=float)[..., None] / 2
    vector = np.sin(half) * axis
    return np.concatenate([np.cos(half) + 0 * vector[..., :1], vector], axis=-1)


def compose(second: Floats, first: Floats) -> Floats:
    """Return the rotation ``first`` followed by ``second``."""
    a, u, b, v = second[..., :1], second[..., 1:], first[..., :1], first[..., 1:]
    return np.concatenate([a * b - inner(u, v)[..., None], a * v + b * u + normal(u, v)], axis=-1)


def inverse(rotation: Floats) -> Floats:
    """Return the rotation that undoes this one."""
    return np.asarray(rotation * np.array([1.0, -1.0, -1.0, -1.0]))


def rotate(rotation: Floats, vector: Floats) -> Floats:
    """Return where a rotation takes a vector.

    >>> rotate(about(np.array([0.0, 0, 1]), np.pi / 2), np.array([1.0, 0, 0])).round(9) + 0
    array([0., 1., 0.])
    """
    twice = 2 * normal(rotation[..., 1:], vector)
    return np.asarray(vector + rotation[..., :1] * twice + normal(rotation[..., 1:], twice))


def matrices(rotations: Floats) -> Floats:
    """Return the rotations as matrices, with shape (..., 3, 3)."""
    return rotate(rotations[..., None, :], np.eye(3)).mT


def angle_between(first: Floats, second: Floats) -> Floats:
    """Return the angle of the rotation from one orientation to another; q and −q are the same."""
    step = compose(second, inverse(first))
    sine = np.sqrt(inner(step[..., 1:], step[..., 1:]))
    return np.asarray(2 * np.arctan2(sine, np.abs(step[..., 0])))


def carrying(start: Floats, other: Floats, new_start: Floats, new_other: Floats) -> Floats:
    """Return the rotation that takes two axes of a link to their new places."""
    # Half a turn about the bisector swaps two axes. Near the antipode the bisector is lost, so
    # the link is first turned over.
    over = inner(start, new_start)[..., None] < 0
    first = np.where(over, about(unit(normal(start, other)), np.pi), IDENTITY)
    swing = compose(about(unit(np.where(over, -start, start) + new_start), np.pi), first)
    twist = angle_about(new_start, rotate(swing, other), new_other)
    return compose(about(new_start, twist), swing)


def from_globe(longitude: ArrayLike, latitude: ArrayLike, heading: ArrayLike) -> Floats:
    """Return the orientation of a body at a place on the globe (Li and Zhang, 1988).

    Its x axis points at the place. Its z axis is the reference line: north at heading 0, and
    turning counter-clockwise as seen from outside. At a pole, north is the direction in which
    the meridian of the given longitude arrives.
    """
    x, y, z = np.eye(3)
    return compose(compose(about(z, longitude), about(-y, latitude)), about(x, heading))


def to_globe(axis: Floats) -> tuple[float, float]:
    """Return the longitude and latitude of one axis."""
    x, y, z = axis
    return float(np.arctan2(y, x)), float(np.arctan2(z, np.hypot(x, y)))
