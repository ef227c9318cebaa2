"""Lists of types and families, as ``[require] types`` holds them."""

from collections.abc import Iterable

from knowledge.catalogue.entries import EIGHT_BAR, catalogue, families
from knowledge.catalogue.names import family_of, type_named
from knowledge.fields import Document

_SPHERICAL = "spherical"


def members(names: Iterable[str]) -> set[str]:
    """Return the types that these names cover. A family with no listed types stands for itself."""
    found: set[str] = set()
    for name in map(type_named, names):
        found |= {each.id for each in catalogue().values() if each.family == name} or {name}
    return found


def on_offer(flat: Document) -> set[str]:
    """Return the types that are tried when none is named.

    To list eight-bars or spherical linkages is to ask for them, so they count only where the
    answers already call for them.
    """
    held_back = set()
    if (flat.get("max_links") or 0) < 8:
        held_back.add(EIGHT_BAR)
    if flat.get("task") != "spherical-motion" and not flat.get("shaft_angle"):
        held_back.add(_SPHERICAL)
    return members(families().keys() - held_back)


def others(names: Iterable[str], flat: Document | None = None) -> list[str]:
    """Return every type and family on offer but these.

    >>> others(["four-bar", "slider", "guide-bar", "geared", "scotch-yoke", "oldham"])
    ['six-bar', 'tangent', 'elliptic-trammel']
    """
    return compact(on_offer(flat or {}) - members(names))


def is_exclusion(names: Iterable[str]) -> bool:
    """Say whether a list is better told by what it leaves out."""
    return 2 * len(members(names) & on_offer({})) > len(on_offer({}))


def compact(types: set[str]) -> list[str]:
    """Return the types in the catalogue's order, with each whole family under its own name."""
    whole = [family for family in families() if members([family]) <= types]
    order = {name: place for place, name in enumerate(catalogue())}
    rest = (name for name in types if family_of(name) not in whole)
    return whole + sorted(rest, key=lambda name: (order.get(name, len(order)), name))
