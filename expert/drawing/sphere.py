"""Shapes on the unit sphere, and their view from outside."""

from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from expert.drawing.shapes import Box, Circle, Colour, Curve, Dot, Drawing, Label, Role, Shape
from kinematics.arrays import Floats
from kinematics.spherical.rotations import unit

VIEW = Box(-1.04 - 1.04j, 1.04 + 1.04j)
_HORIZON = -1e-9


@dataclass(frozen=True, eq=False)
class Wire:
    """Points in space, of shape (n, 3): a curve, or with one point a dot and its ``name``."""

    points: Floats
    role: Role = Role.LINE
    colour: Colour = Colour.INK
    _: KW_ONLY
    link: str | None = None
    closed: bool = False
    name: str = ""

    def turned(self, rotation: Floats) -> Self:
        """Return the wire after a rotation, given as a matrix."""
        return replace(self, points=self.points @ rotation.T)

    def label(self, at: complex) -> Label:
        """Return a dot's name, for its place in the picture."""
        role = Role.NOTE if self.role is Role.TARGET else Role.NAME
        return Label(at, self.name, role=role, colour=self.colour, link=self.link)


def great_arc(start: ArrayLike, end: ArrayLike) -> Floats:
    """Return points along the shorter great arc between two unit vectors."""
    a, b = np.asarray(start, dtype=float), np.asarray(end, dtype=float)
    angle = float(np.arccos(np.clip(a @ b, -1, 1)))
    steps = np.linspace(0, angle, 2 + int(angle * 14))[:, None]
    return np.asarray(np.cos(steps) * a + np.sin(steps) * np.nan_to_num(unit(b - (a @ b) * a)))


def facing(points: Floats) -> Floats:
    """Return the rotation, to right, up and towards the eye, that best shows these unit vectors."""
    turns = np.arange(200)
    heights = 1 - (turns + 0.5) / 100
    around = np.sqrt(1 - heights**2) * np.exp(1j * np.pi * (3 - np.sqrt(5)) * turns)
    eyes = np.stack([around.real, around.imag, heights], axis=1)
    depths = eyes @ points[np.isfinite(points).all(axis=1)].T
    eye = eyes[(depths.min(axis=1) + depths.mean(axis=1)).argmax()]
    right = unit(np.cross([0.0, 0.0, 1.0], eye))
    return np.array([right, np.cross(eye, right), eye])


def graticule() -> Iterator[Wire]:
    """Yield circles of latitude and longitude, 30° apart."""
    turn = np.linspace(0, 2 * np.pi, 73)
    cos, sin = np.cos(turn), np.sin(turn)
    for angle in np.radians([-60, -30, 0, 30, 60, 90]):
        meridian = [np.cos(angle) * cos, np.sin(angle) * cos, sin]
        yield Wire(np.stack(meridian, axis=1), Role.GRID, Colour.GREY)
        if angle < 1.5:
            parallel = [np.cos(angle) * cos, np.cos(angle) * sin, np.sin(angle) + 0 * turn]
            yield Wire(np.stack(parallel, axis=1), Role.GRID, Colour.GREY)


def globe(wires: Iterable[Wire], view: Floats) -> Drawing:
    """Return the sphere as seen after the rotation ``view``. What lies behind is faint."""
    shapes = [shape for wire in wires for shape in _projected(wire.turned(view))]
    return Drawing((Circle(0j, 1.0, role=Role.AREA, colour=Colour.GREY), *shapes), view=VIEW)


def _projected(wire: Wire) -> Iterator[Shape]:
    flat, front = wire.points[:, 0] + 1j * wire.points[:, 1], wire.points[:, 2] > _HORIZON
    if len(flat) == 1:
        dot = Dot(flat[0], role=wire.role, colour=wire.colour, link=wire.link, faint=not front[0])
        yield dot
        if wire.name:
            yield replace(wire.label(dot.at), faint=dot.faint)
        return
    curve = Curve(flat, wire.closed, role=wire.role, colour=wire.colour, link=wire.link)
    if wire.closed:
        yield replace(curve, faint=front.mean() < 0.5)
        return
    yield replace(curve, points=np.where(front, flat, np.nan))
    if wire.role is not Role.GRID:
        behind = np.convolve(~front, np.ones(3))[1:-1] > 0
        yield replace(curve, points=np.where(behind, flat, np.nan), faint=True)
