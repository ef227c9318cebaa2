"""The ``[require]`` table: the only things that reject a design that works."""

import math
from dataclasses import dataclass
from functools import partial

from kinematics.tasks.task import Key
from knowledge import fields
from knowledge.errors import InputError
from knowledge.fields import Document
from knowledge.lazy import resolve

_BOX = ("xmin", "ymin", "xmax", "ymax")


@dataclass(frozen=True)
class Requirements:
    """Limits on a design. Angles are in radians; ``tolerance`` is in the unit of the task's error.

    ``types`` holds type ids, families and structure ids as the user gave them; empty means any.
    A named linkage stands there as its type, and in ``forms`` as itself.
    """

    types: tuple[str, ...] = ()
    max_links: int | None = None
    sliders: bool = True
    gears: bool = True
    full_rotation: bool = False
    min_transmission_angle: float | None = None
    max_link_ratio: float | None = None
    tolerance: float | None = None
    angle_tolerance: float | None = None
    fixed_pivots: tuple[complex, ...] = ()
    fixed_pivots_within: tuple[complex, complex] | None = None
    forms: tuple[str, ...] = ()

    @property
    def tolerant(self) -> bool:
        """Whether the user has said how much error is good enough."""
        return self.tolerance is not None or self.angle_tolerance is not None


def _check_types(value: object, place: str) -> list[str]:
    names = [value] if isinstance(value, str) else fields.items(value, place)
    if not names:
        raise InputError(f"{place} is empty, which allows nothing. Name a type, or remove the key.")
    check_name = resolve("knowledge.catalogue.names:check_type_name")
    return [check_name(fields.text(name, place), place) for name in names]


def _check_box(value: object, place: str) -> list[float]:
    box = fields.row(value, place, _BOX)
    if box[0] > box[2] or box[1] > box[3]:
        raise InputError(f"{place} has a minimum above its maximum. Write [{', '.join(_BOX)}].")
    return box


def _check_pivots(value: object, place: str) -> list[list[float]]:
    pivots = fields.rows(value, place, ("x", "y"), 1, 4)
    if len(set(map(tuple, pivots))) < len(pivots):
        raise InputError(f"{place} gives the same point twice. Remove one.")
    return pivots


KEYS = (
    Key("types", "type ids or families to keep to", _check_types),
    Key("max_links", "the most links, frame included", partial(fields.whole, low=4, high=100)),
    Key("sliders", "whether sliding joints are allowed", fields.flag),
    Key("gears", "whether gears are allowed", fields.flag),
    Key("full_rotation", "whether the input must turn all the way round", fields.flag),
    Key(
        "min_transmission_angle",
        "the least transmission angle",
        partial(fields.between, low=0, high=90),
    ),
    Key(
        "max_link_ratio",
        "the longest link over the shortest, at most",
        partial(fields.between, low=1, high=1e9),
    ),
    Key("tolerance", "the largest error", partial(fields.between, low=0, high=1e12)),
    Key(
        "angle_tolerance",
        "the largest orientation error of a guided body",
        partial(fields.between, low=0, high=180),
    ),
    Key("fixed_pivots", "where the pivots on the frame must be", _check_pivots, ("x", "y")),
    Key("fixed_pivots_within", "a box that holds the pivots on the frame", _check_box),
)


def build_requirements(values: Document) -> Requirements:
    """Return the requirements from checked values."""
    given = dict(values)
    for key in given.keys() & {"min_transmission_angle", "angle_tolerance"}:
        given[key] = math.radians(given[key])
    if names := given.get("types"):
        type_named = resolve("knowledge.catalogue.names:type_named")
        given["types"] = tuple(dict.fromkeys(map(type_named, names)))
        given["forms"] = tuple(name for name in names if type_named(name) != name)
    given["fixed_pivots"] = tuple(complex(*point) for point in given.get("fixed_pivots", ()))
    if box := given.get("fixed_pivots_within"):
        given["fixed_pivots_within"] = (complex(*box[:2]), complex(*box[2:]))
        for x, y in values.get("fixed_pivots", ()):
            if not (box[0] <= x <= box[2] and box[1] <= y <= box[3]):
                raise InputError(
                    f"require.fixed_pivots has [{x:g}, {y:g}], which lies outside "
                    "require.fixed_pivots_within. Move the point or widen the box."
                )
    return Requirements(**given)
