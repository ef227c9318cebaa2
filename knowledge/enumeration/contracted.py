"""Every contracted graph with a given number of loops.

A graph without a cut vertex is one with a loop fewer, plus an ear: a new edge between two places,
each a vertex or a point on an edge. A graph is kept only when the ear is the very edge that a
fixed rule would take off again, so it has one parent, and parents can be worked on apart
(canonical augmentation). Graphs with cut vertices are glued together from those without.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, product

from knowledge.graphs.canonical import Form, Pairs, Permutation
from knowledge.graphs.contraction import contracted_form

_Place = tuple[int, int]
"""A point on an edge, named by the ends of the edge, or a vertex v, written (v, -1)."""

_Edges = list[tuple[int, int]]


@dataclass(frozen=True, order=True)
class ContractedGraph:
    """A multigraph in its canonical numbering, with all its symmetries, the identity first."""

    size: int
    edges: Pairs
    symmetries: tuple[Permutation, ...]

    def degrees(self) -> list[int]:
        """Return the number of edge ends at each vertex."""
        counts = [0] * self.size
        for first, second in self.edges:
            counts[first] += 1
            counts[second] += 1
        return counts


SINGLE_LOOP = ContractedGraph(1, ((0, 0),), ((0,),))
_TWO_LOOPS = ContractedGraph(2, ((0, 1),) * 3, ((0, 1), (1, 0)))


@cache
def contracted_graphs(loops: int) -> tuple[ContractedGraph, ...]:
    """Return the contracted graphs that have no cut vertex.

    >>> [len(contracted_graphs(loops)) for loops in (2, 3, 4)]
    [1, 4, 17]
    """
    if loops <= 2:
        return (SINGLE_LOOP,) if loops == 1 else (_TWO_LOOPS,)
    return tuple(sorted(g for parent in contracted_graphs(loops - 1) for g in with_ear(parent)))


def with_ear(parent: ContractedGraph) -> list[ContractedGraph]:
    """Return the graphs of one more loop that have this parent, itself of two loops or more."""
    found = {}
    for size, edges in _ears(parent):
        rivals = _rivals(size, edges)
        if rivals is None:
            continue
        form = contracted_form(size, edges)
        if form.edges not in found and _is_first(form, edges[-1], rivals):
            found[form.edges] = _canonical(form)
    return sorted(found.values())


@cache
def fractionated_graphs(loops: int, most_blocks: int) -> tuple[ContractedGraph, ...]:
    """Return the graphs that cut vertices part into blocks, a bridge being a block too."""
    found: dict[Pairs, ContractedGraph] = {}
    for leaf_loops in range(1, loops if most_blocks > 1 else 0):
        for bridged in (False, True)[: most_blocks - 1]:
            rest = loops - leaf_loops
            trunks = contracted_graphs(rest) + fractionated_graphs(rest, most_blocks - 1 - bridged)
            for trunk, leaf in product(trunks, contracted_graphs(leaf_loops)):
                for size, edges in _glued(trunk, leaf, bridged):
                    form = contracted_form(size, edges)
                    if form.edges not in found:
                        found[form.edges] = _canonical(form)
    return tuple(sorted(found.values()))


def _canonical(form: Form) -> ContractedGraph:
    return ContractedGraph(len(form.numbers), form.edges, tuple(form.canonical_symmetries()))


def _places(graph: ContractedGraph) -> list[_Place]:
    points = [] if graph == SINGLE_LOOP else list(dict.fromkeys(graph.edges))
    return [(vertex, -1) for vertex in range(graph.size)] + points


def _image(place: _Place, symmetry: Permutation) -> _Place:
    if place[1] < 0:
        return symmetry[place[0]], -1
    first, second = symmetry[place[0]], symmetry[place[1]]
    return (first, second) if first < second else (second, first)


def _vertex_at(place: _Place, size: int, edges: _Edges) -> tuple[int, int]:
    """Return the vertex at a place and the new size, splitting an edge in ``edges`` if need be."""
    if place[1] < 0:
        return place[0], size
    edges.remove(place)
    edges += (place[0], size), (place[1], size)
    return size, size + 1


def _ears(graph: ContractedGraph) -> Iterator[tuple[int, _Edges]]:
    """Yield the graph with each distinct ear as its last edge."""
    places = _places(graph)
    parallel = {edge for edge, count in Counter(graph.edges).items() if count > 1}
    seen: set[tuple[_Place, _Place]] = set()
    for start, end in [*combinations(places, 2), *((edge, edge) for edge in sorted(parallel))]:
        if (start, end) in seen or (end, start) in seen:
            continue
        seen.update((_image(start, each), _image(end, each)) for each in graph.symmetries[1:])
        edges = list(graph.edges)
        first, size = _vertex_at(start, graph.size, edges)
        second, size = _vertex_at(end, size, edges)
        edges.append((first, second))
        if edges.count(edges[-1]) > 1 or parallel <= {start, end}:
            yield size, edges
    for first, second in places[graph.size :]:
        edges, new = list(graph.edges), graph.size
        edges.remove((first, second))
        yield new + 2, [*edges, (first, new), (second, new + 1), (new, new + 1), (new, new + 1)]


def _rivals(size: int, edges: _Edges) -> _Edges | None:
    """Return the removable edges that rank with the last one, or None if one ranks above it."""
    degrees, around = [0] * size, [0] * size
    for first, second in edges:
        degrees[first] += 1
        degrees[second] += 1
    for first, second in edges:
        around[first] += degrees[second]
        around[second] += degrees[first]
    ranks = {
        (a, b): (count, degrees[a] + degrees[b], degrees[a] * degrees[b], around[a] + around[b])
        for (a, b), count in Counter(edges).items()
    }
    own = ranks.pop(edges[-1])
    rivals = []
    for edge, rank in ranks.items():
        if rank >= own and (rank[0] > 1 or _removable(size, edges, edge)):
            if rank > own:
                return None
            rivals.append(edge)
    return rivals


def _removable(size: int, edges: _Edges, edge: tuple[int, int]) -> bool:
    """Say whether the ends of a single edge stay on one loop without it."""
    neighbours = [0] * size
    for first, second in edges:
        if (first, second) != edge:
            neighbours[first] |= 1 << second
            neighbours[second] |= 1 << first
    start, goal = 1 << edge[0], 1 << edge[1]
    if (neighbours[edge[0]] & neighbours[edge[1]]).bit_count() > 1:
        return True
    cuts = (1 << vertex for vertex in range(size) if vertex not in edge)
    return all(_reaches(neighbours, start, goal, cut) for cut in cuts)


def _reaches(neighbours: Sequence[int], front: int, goal: int, barred: int) -> bool:
    while front:
        vertex = front.bit_length() - 1
        if neighbours[vertex] & goal:
            return True
        barred |= 1 << vertex
        front = (front | neighbours[vertex]) & ~barred
    return False


def _is_first(form: Form, ear: tuple[int, int], rivals: _Edges) -> bool:
    """Say whether the ear is, up to symmetry, the first of its rivals in canonical order."""
    if not rivals:
        return True
    first = min([ear, *rivals], key=lambda edge: _image(edge, form.numbers))
    return any(_image(ear, each) == first for each in form.symmetries())


def _glued(
    trunk: ContractedGraph, leaf: ContractedGraph, bridged: bool
) -> Iterator[tuple[int, _Edges]]:
    """Yield the graphs in which the two share a vertex, or are joined by a bridge."""
    for on_trunk, on_leaf in product(_distinct_places(trunk), _distinct_places(leaf)):
        edges, added = list(trunk.edges), list(leaf.edges)
        root, size = _vertex_at(on_trunk, trunk.size, edges)
        stalk, leaf_size = _vertex_at(on_leaf, leaf.size, added)
        numbers = list(range(size, size + leaf_size - 1))
        numbers.insert(stalk, size + leaf_size - 1 if bridged else root)
        edges += [(numbers[first], numbers[second]) for first, second in added]
        yield size + leaf_size - 1 + bridged, edges + [(root, numbers[stalk])] * bridged


def _distinct_places(graph: ContractedGraph) -> list[_Place]:
    return [p for p in _places(graph) if all(p <= _image(p, each) for each in graph.symmetries)]
