"""The chains that share one contracted graph.

A string of x binary links adds 3x − 2(x + 1) = x − 2 freedoms to the links that it connects. So
the subchain on a set S of vertices and a set E of edges has mobility 3(|S| − 1) + Σ(x − 2), and
is rigid unless Σx ≥ 2|E| − 3|S| + 4. The tightest subchain on S takes each edge with x < 2, so
it is enough to test each S with all its edges, counting at most two links on each.

Of the placements that a symmetry of the graph turns into each other, the least is kept.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

from knowledge.enumeration.contracted import SINGLE_LOOP, ContractedGraph
from knowledge.enumeration.placements import Placements, placements
from knowledge.graphs.canonical import Permutation
from knowledge.graphs.chain import Chain, Edge
from knowledge.graphs.identity import adjacency_bit, spell_adjacency


class Entry(NamedTuple):
    """A chain in the numbering of its id. ``frames``, if asked for, has a link per inversion."""

    id: str
    chain: Chain
    frames: tuple[int, ...] = ()


@dataclass(frozen=True)
class Family:
    """``members`` is the set of those placements on ``graph`` that make distinct, sound chains."""

    graph: ContractedGraph
    placements: Placements
    members: int

    @property
    def count(self) -> int:
        """The number of chains."""
        return self.members.bit_count()

    @property
    def inversions(self) -> int:
        """The number of distinct choices of frame, over all the chains."""
        return sum(members.bit_count() for _, _, members in self._frames)

    def degrees(self) -> list[int]:
        """Return the number of joints on each link, which is the same in all the chains."""
        return self.graph.degrees() + [2] * self.placements.total

    def entries(self, with_frames: bool = False) -> Iterator[Entry]:
        """Yield the chains."""
        size = self.graph.size
        links = size + self.placements.total
        strings = [_strings(*edge, size, links, self.placements.most) for edge in self.graph.edges]
        rows = self.placements.members(self.members)
        frames = self._frames_of(rows) if with_frames else [()] * len(rows)
        for row, distinct in zip(rows, frames, strict=True):
            joints: list[Edge] = []
            bits, used = 0, 0
            for choices, count in zip(strings, row, strict=True):
                added, added_bits = choices[used][count]
                joints += added
                bits += added_bits
                used += count
            joints.sort()
            yield Entry(spell_adjacency(links, bits), Chain(links, tuple(joints)), distinct)

    def _frames_of(self, rows: Sequence[bytes]) -> list[tuple[int, ...]]:
        numbers = list(self.placements.numbers(self.members))
        found = [tuple(range(self.graph.size + self.placements.total))] * len(rows)
        repeats: dict[int, list[tuple[int, int]]] = {}
        for edge, step, members in self._frames:
            present = self.members & (self.placements.at_least(edge, step + 1) if edge >= 0 else -1)
            for number in self.placements.numbers(present ^ members):
                repeats.setdefault(number, []).append((edge, step))
        for index, (number, row) in enumerate(zip(numbers, rows, strict=True)):
            if number in repeats:
                left_out = {
                    step if edge < 0 else self.graph.size + sum(row[:edge]) + step
                    for edge, step in repeats[number]
                }
                found[index] = tuple(link for link in found[index] if link not in left_out)
        return found

    @cached_property
    def _frames(self) -> list[tuple[int, int, int]]:
        """For each place of a link, the chains in which it is the first of its similar links.

        A place is an edge and a step along it, or −1 and a vertex.
        """
        graph, table, members = self.graph, self.placements, self.members
        vertices = [members] * graph.size
        edges = [members * (graph != SINGLE_LOOP)] * len(graph.edges)
        mirrored = [members * (first == second) for first, second in graph.edges]
        for edge in _parallel_to_previous(graph):
            edges[edge] ^= edges[edge] & table.ordered(edge, edge - 1)
        for symmetry in graph.symmetries[1:]:
            images = _edge_images(graph, symmetry)
            fixed = _fixed_by(table, members, images)
            for vertex, image in enumerate(symmetry if fixed else ()):
                if image < vertex:
                    vertices[vertex] ^= vertices[vertex] & fixed
            for edge, image in enumerate(images if fixed else ()):
                if image < edge:
                    edges[edge] ^= edges[edge] & fixed
                elif image == edge and symmetry[graph.edges[edge][0]] != graph.edges[edge][0]:
                    mirrored[edge] |= fixed
        found = [(-1, vertex, first) for vertex, first in enumerate(vertices)]
        for edge, (first, mirror) in enumerate(zip(edges, mirrored, strict=True)):
            for step in range(table.most):
                reaching = (first ^ (first & mirror)) & table.at_least(edge, step + 1)
                in_near_half = first & mirror & table.at_least(edge, 2 * step + 1)
                found.append((edge, step, reaching | in_near_half))
        return found


def family(graph: ContractedGraph, links: int, dof: int) -> Family:
    """Return the chains on a contracted graph in which no proper subchain is rigid."""
    # Without a string of x links the mobility is dof − (x − 2), and that must stay positive.
    most = links - 1 if graph == SINGLE_LOOP else dof + 1
    table = placements(len(graph.edges), links - graph.size, most, 2)
    members = table.all
    if graph != SINGLE_LOOP:
        for edge, (first, second) in enumerate(graph.edges):
            if first == second:
                members &= table.at_least(edge, 3)
        for edges, least in _demands(graph, whole=dof > 0):
            members &= table.holding(edges, least)
    return Family(graph, table, distinct(graph, graph.symmetries, table, members))


def distinct(
    graph: ContractedGraph, symmetries: Sequence[Permutation], table: Placements, members: int
) -> int:
    """Keep the placements that no symmetry, and no swap of parallel edges, can make less."""
    for edge in _parallel_to_previous(graph):
        members &= table.ordered(edge - 1, edge)
    for symmetry in symmetries[1:]:
        tied = members
        for edge, image in enumerate(_edge_images(graph, symmetry)):
            if image != edge and tied:
                not_more = tied & table.ordered(edge, image)
                members ^= tied ^ not_more
                tied = not_more & table.ordered(image, edge)
    return members


def _demands(graph: ContractedGraph, whole: bool) -> Iterator[tuple[int, int]]:
    """Yield sets of edges, each with the fewest binary links that keep it from being rigid."""
    touching = [0] * graph.size
    for edge, (first, second) in enumerate(graph.edges):
        if first != second:
            touching[first] |= 1 << edge
            touching[second] |= 1 << edge
    for subset in _closed_subsets(graph):
        size = subset.bit_count()
        edges = seen = 0
        for vertex in _vertices_in(subset):
            edges |= seen & touching[vertex]
            seen |= touching[vertex]
        least = 2 * edges.bit_count() - 3 * size + 4
        if least > 0 and (whole or size < graph.size):
            yield edges, least


def _closed_subsets(graph: ContractedGraph) -> Iterator[int]:
    """Yield the pairs with parallel edges, and the sets in which each vertex has two neighbours.

    Any other set is no tighter than one of these. Here too, one integer holds a bit for each set.
    """
    containing = _subsets_containing(graph.size)
    one, two = [0] * graph.size, [0] * graph.size
    for first, second in dict.fromkeys(graph.edges):
        if first == second:
            continue
        if graph.edges.count((first, second)) > 1:
            yield 1 << first | 1 << second
        for vertex, other in (first, second), (second, first):
            two[vertex] |= one[vertex] & containing[other]
            one[vertex] |= containing[other]
    closed = (1 << (1 << graph.size)) - 2
    for inside, enough in zip(containing, two, strict=True):
        closed &= ~inside | enough
    while closed:
        subset = closed.bit_length() - 1
        closed ^= 1 << subset
        yield subset


@cache
def _subsets_containing(size: int) -> list[int]:
    subsets = range((1 << size) - 1, -1, -1)
    return [int("".join("01"[s >> vertex & 1] for s in subsets), 2) for vertex in range(size)]


@cache
def _vertices_in(subset: int) -> list[int]:
    return [vertex for vertex in range(subset.bit_length()) if subset >> vertex & 1]


def _parallel_to_previous(graph: ContractedGraph) -> list[int]:
    return [k for k in range(1, len(graph.edges)) if graph.edges[k] == graph.edges[k - 1]]


def _edge_images(graph: ContractedGraph, symmetry: Permutation) -> list[int]:
    """Return where a symmetry takes each edge, keeping parallel edges in their order."""
    edges = graph.edges
    images: list[int] = []
    for edge, (first, second) in enumerate(edges):
        if edge and edges[edge - 1] == edges[edge]:
            images.append(images[-1] + 1)
        else:
            start, end = symmetry[first], symmetry[second]
            images.append(edges.index((start, end) if start < end else (end, start)))
    return images


def _fixed_by(table: Placements, members: int, images: Sequence[int]) -> int:
    """Keep the placements that a symmetry leaves alone: round a cycle, never less means equal."""
    for edge, image in enumerate(images):
        if image != edge:
            members &= table.ordered(edge, image)
    return members


@cache
def _strings(
    start: int, end: int, size: int, links: int, most: int
) -> list[list[tuple[list[Edge], int]]]:
    """Return at [u][x] the joints and id bits of x binary links, when u have been used before."""

    def string(first: int, count: int) -> tuple[list[Edge], int]:
        path = [start, *range(first, first + count), end]
        joints: list[Edge] = [(min(a, b), max(a, b)) for a, b in pairwise(path)]
        return joints, sum(adjacency_bit(*joint) for joint in joints)

    return [[string(first, count) for count in range(most + 1)] for first in range(size, links + 1)]
