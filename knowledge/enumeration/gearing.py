"""The ways to put gear pairs into a chain of one degree of freedom.

A gear pair takes away one freedom, as a binary link with its two pins does. Its wheels must turn
on a common third link, the carrier.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations, product

from knowledge.enumeration.chains import chains
from knowledge.enumeration.request import Request
from knowledge.graphs.chain import Chain, moved
from knowledge.graphs.identity import canonical_numbers
from knowledge.graphs.roles import Roles

Geared = tuple[Chain, Roles]
"""A chain in its canonical numbering, and the carriers of its gear pairs if it has any."""


def geared_chains(links: int, gears: int) -> list[Geared]:
    """Return the chains with so many links and gear pairs, and no rigid subchain.

    >>> [len(geared_chains(links, gears=1)) for links in (3, 5)]
    [1, 2]
    """
    found = (
        geared
        for entry in chains(Request(links + gears))
        for chain in _with_links_replaced(entry.chain, gears)
        for geared in _with_carriers(chain)
    )
    return _distinct(found)


def gearings(chain: Chain) -> list[Geared]:
    """Turn just so many of a chain's joints into gear pairs that it has one degree of freedom."""
    simple = [joint for joint in chain.joints if len(joint) == 2]
    found: list[Geared] = []
    for gears in combinations(simple, 1 - chain.mobility):
        joints = tuple(joint for joint in chain.joints if joint not in gears)
        found += _with_carriers(Chain(chain.links, joints, chain.gears + gears))
    return _distinct(found)


def _with_links_replaced(chain: Chain, gears: int) -> Iterator[Chain]:
    neighbours = chain.neighbours()
    binary = [link for link in range(chain.links) if len(neighbours[link]) == 2]
    for replaced in combinations(binary, gears):
        if all(neighbours[link].isdisjoint(replaced) for link in replaced):
            numbers = [link - sum(gone < link for gone in replaced) for link in range(chain.links)]
            joints = (joint for joint in chain.joints if set(joint).isdisjoint(replaced))
            meshes = (tuple(neighbours[link]) for link in replaced)
            yield Chain(chain.links - gears, moved(joints, numbers), moved(meshes, numbers))


def _with_carriers(chain: Chain) -> Iterator[Geared]:
    pinned = chain.without_gears.neighbours()
    choices = [[(a, b, c) for c in sorted(pinned[a] & pinned[b])] for a, b in chain.gears]
    for carriers in product(*choices):
        yield chain, Roles(carriers)


def _distinct(found: Iterable[Geared]) -> list[Geared]:
    canonical: dict[Geared, None] = {}
    for chain, roles in found:
        numbers = canonical_numbers(chain, roles)
        canonical[chain.renumbered(numbers), roles.renumbered(numbers)] = None
    return list(canonical)
