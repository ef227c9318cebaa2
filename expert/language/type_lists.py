"""Lists of types and families, as ``[require] types`` holds them."""

from collections.abc import Iterable

from knowledge.catalogue.entries import catalogue, families
from knowledge.catalogue.names import family_of


def members(names: Iterable[str]) -> set[str]:
    """Return the types that these names cover. A family with no listed types stands for itself."""
    found: set[str] = set()
    for name in names:
        found |= {each.id for each in catalogue().values() if each.family == name} or {name}
    return found


def others(names: Iterable[str]) -> list[str]:
    """Return every type and family but these.

    >>> [name for name in others(["scotch-yoke", "oldham"]) if name not in families()]
    ['tangent', 'elliptic-trammel']
    """
    return compact(members(families()) - members(names))


def compact(types: set[str]) -> list[str]:
    """Return the types in the catalogue's order, with each whole family under its own name."""
    whole = [family for family in families() if members([family]) <= types]
    order = {name: place for place, name in enumerate(catalogue())}
    rest = (name for name in types if family_of(name) not in whole)
    return whole + sorted(rest, key=lambda name: (order.get(name, len(order)), name))
