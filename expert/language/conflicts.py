"""Pairs of answers that cannot both hold."""

import math
from collections.abc import Callable, Iterator

from expert.language.phrasing import phrase
from expert.language.type_lists import members
from knowledge.catalogue.entries import EIGHT_BAR, MechanismType, catalogue
from knowledge.fields import Document
from knowledge.structure import JointKind

_Conflict = tuple[str, str, str]


def contradictions(flat: Document, changed: set[str]) -> list[str]:
    """Return a sentence for each contradictory pair that has a key among ``changed``.

    >>> print(contradictions({"sliders": False, "stroke": 9}, {"sliders"})[0])
    "a stroke of 9" contradicts "no sliders": a sliding output is a slider. Change one of them.
    """
    return [
        f'"{phrase(first, flat[first], flat)}" contradicts "{phrase(second, flat[second], flat)}": '
        f"{why}. Change one of them."
        for first, second, why in (*_of_motions(flat), *_of_types(flat))
        if changed & {first, second}
    ]


def _of_motions(flat: Document) -> Iterator[_Conflict]:
    if flat.get("sliders") is False:
        if "stroke" in flat or flat.get("output") == "sliding":
            yield (
                "stroke" if "stroke" in flat else "output",
                "sliders",
                "a sliding output is a slider",
            )
        if flat.get("input") == "sliding":
            yield "input", "sliders", "a sliding input is a slider"
    if flat.get("input") in ("oscillating", "sliding"):
        if flat.get("full_rotation"):
            yield "input", "full_rotation", "only a crank turns all the way round"
        elif flat.get("task") in ("quick-return", "dwell"):
            yield "input", "task", "this task is timed by a crank"
    if "swing" in flat and flat.get("output") in ("sliding", "rotating"):
        yield "swing", "output", "only a rocking output has a swing"
    if "stroke" in flat and flat.get("output") in ("oscillating", "rotating"):
        yield "stroke", "output", "only a sliding output has a stroke"


def _of_types(flat: Document) -> Iterator[_Conflict]:
    names = members(flat.get("types", ()))
    most = flat.get("max_links", math.inf)
    if names == {EIGHT_BAR} and most < 8:
        yield "types", "max_links", "that takes more links"
    if not names or not names <= catalogue().keys():
        return

    def every(test: Callable[[MechanismType], object]) -> bool:
        return all(test(catalogue()[name]) for name in names)

    if flat.get("sliders") is False and every(lambda each: each.structure.count(JointKind.P)):
        yield "types", "sliders", "that takes a sliding joint"
    if flat.get("gears") is False and every(lambda each: each.structure.count(JointKind.GEAR)):
        yield "types", "gears", "that takes a pair of gears"
    if every(lambda each: len(each.structure.links) > most):
        yield "types", "max_links", "that takes more links"
    if flat.get("full_rotation") and every(lambda each: each.crank == "never"):
        yield "types", "full_rotation", "its input only rocks or slides"
