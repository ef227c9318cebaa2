"""Candidates with no catalogue entry, drawn from the atlas by specialisation."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice

from knowledge.enumeration.constraints import Constraints, InputKind, OutputKind
from knowledge.enumeration.specialisation import Assignment, specialise, specialise_chain
from knowledge.graphs.chain import Chain
from knowledge.graphs.decomposition import decompose
from knowledge.rules.rule import Facts

MOST_DRAWN = 3
MOST_LINKS = 8

_OUTPUTS: dict[object, OutputKind] = {
    "sliding": "slider",
    "rotating": "pin",
    "oscillating": "pin",
    "general": "floating",
}


def drawn_structures(facts: Facts, chains: Sequence[Chain]) -> list[str]:
    """Return the ids of a few structures that have the input and output which the rules ask for.

    They come from ``chains``, or else from all chains of as many links as the rules ask for.
    """
    driver: InputKind = "slider" if facts["need.input"] == "sliding" else "pin"
    driven = _OUTPUTS.get(facts["need.output"], "grounded")
    sliders = [driver, driven].count("slider")
    constraints = Constraints(sliders, input=driver, output=driven, no_idle_links=True)
    links = facts["atlas.links"]
    sources: list[Chain | int] = [chain for chain in chains if chain.links <= MOST_LINKS]
    if not chains and links in range(4, MOST_LINKS + 1, 2):
        sources.append(int(links))
    return [found for source in sources for found in _draw(source, constraints)]


@lru_cache(maxsize=64)
def _draw(source: Chain | int, constraints: Constraints) -> tuple[str, ...]:
    if isinstance(source, int):
        found = specialise(source, constraints)
    else:
        found = specialise_chain(source, constraints)
    return tuple(islice(_of_dyads(found.assignments(), isinstance(source, int)), MOST_DRAWN))


def _of_dyads(assignments: Iterable[Assignment], one_per_chain: bool) -> Iterator[str]:
    """Yield structures that fall into dyads, which are the easiest to size and to assemble."""
    used: set[Chain] = set()
    for assignment in assignments:
        if not (one_per_chain and assignment.chain in used) and _falls_into_dyads(assignment):
            used.add(assignment.chain)
            yield assignment.id


def _falls_into_dyads(assignment: Assignment) -> bool:
    return all(group.kind != "general" for group in decompose(assignment.structure))
