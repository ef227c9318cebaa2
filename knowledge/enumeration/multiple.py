"""Chains with multiple joints, in which one pin passes through three links or more.

Such a pin is a vertex of the contracted graph that has two freedoms where a link has three. So a
subchain with m of them is rigid unless Σx ≥ 2|E| − 3|S| + m + 4. A link with its own pins counts
as rigid by that measure, so here the sets of edges that form loops are tested one by one.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from knowledge.enumeration.contracted import SINGLE_LOOP, ContractedGraph
from knowledge.enumeration.family import Entry, distinct
from knowledge.enumeration.placements import placements
from knowledge.graphs.chain import Chain
from knowledge.graphs.identity import canonical_numbers, spell
from knowledge.graphs.symmetry import similar_links


@dataclass(frozen=True)
class MultipleFamily:
    """The chains on one contracted graph with one choice of the vertices that are pins."""

    chains: tuple[Chain, ...]

    @property
    def count(self) -> int:
        """The number of chains."""
        return len(self.chains)

    @property
    def inversions(self) -> int:
        """The number of distinct choices of frame, over all the chains."""
        return sum(len(similar_links(chain)) for chain in self.chains)

    def degrees(self) -> list[int]:
        """Return the number of joints on each link, which is the same in all the chains."""
        return self.chains[0].degrees()

    def entries(self, with_frames: bool = False) -> Iterator[Entry]:
        """Yield the chains."""
        for found in self.chains:
            chain = found.renumbered(canonical_numbers(found))
            frames = [links[0] for links in similar_links(chain)] if with_frames else []
            yield Entry(spell(chain), chain, tuple(frames))


def multiple_families(graph: ContractedGraph, links: int, dof: int) -> Iterator[MultipleFamily]:
    """Yield the chains on a contracted graph that have a multiple joint and no rigid subchain."""
    if graph == SINGLE_LOOP:
        return
    looped = list(_looped_sets(graph))
    for count in range(1, graph.size + 1):
        table = placements(len(graph.edges), links - graph.size + count, dof + 1, dof + 1)
        for pins in combinations(range(graph.size), count):
            images = [tuple(sorted(each[pin] for pin in pins)) for each in graph.symmetries]
            if min(images) < pins:
                continue
            members = table.all
            for edge, ends in enumerate(graph.edges):
                members &= table.at_least(edge, int(set(ends) <= set(pins)))
            for edges, vertices in looped:
                least = 2 * edges.bit_count() - 3 * len(vertices) + len(vertices & {*pins}) + 4
                members &= table.holding(edges, max(0, least))
            keeping = [
                g for g, image in zip(graph.symmetries, images, strict=True) if image == pins
            ]
            rows = table.members(distinct(graph, keeping, table, members))
            yield MultipleFamily(tuple(_chain(graph, pins, row) for row in rows))


def _looped_sets(graph: ContractedGraph) -> Iterator[tuple[int, set[int]]]:
    """Yield each set of edges with no loose end, and its vertices."""
    for edges in range(1, 1 << len(graph.edges)):
        ends = Counter(v for k, edge in enumerate(graph.edges) if edges >> k & 1 for v in edge)
        if min(ends.values()) > 1:
            yield edges, set(ends)


def _chain(graph: ContractedGraph, pins: Sequence[int], row: bytes) -> Chain:
    joints = []
    through: dict[int, list[int]] = {pin: [] for pin in pins}
    size = graph.size
    for (start, end), count in zip(graph.edges, row, strict=True):
        for first, second in pairwise([start, *range(size, size + count), end]):
            if first in through:
                through[first].append(second)
            elif second in through:
                through[second].append(first)
            else:
                joints.append([first, second])
        size += count
    number = {v: link for link, v in enumerate(v for v in range(size) if v not in through)}
    numbered = (sorted(number[v] for v in joint) for joint in [*joints, *through.values()])
    return Chain(len(number), tuple(map(tuple, numbered)))
