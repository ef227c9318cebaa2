"""The canonical numbering and the symmetries of a multigraph with coloured vertices.

The method is individualisation and refinement, with branches pruned by the symmetries found on
the way. Ids are built on the numbering that it picks and users store them, so the order of the
cells, the choice of the cell to split and the comparison of leaves must never change.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import prod

Permutation = tuple[int, ...]
Pairs = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Form:
    """Vertex i is ``numbers[i]`` in the canonical graph, whose sorted edges are ``edges``.

    ``generators`` generate the ``order`` symmetries, and act on the vertices as they were given.
    """

    numbers: Permutation
    edges: Pairs
    generators: tuple[Permutation, ...]
    order: int

    def symmetries(self) -> list[Permutation]:
        """Return every symmetry, the identity first. Look at ``order`` before asking."""
        found = [tuple(range(len(self.numbers)))]
        known = set(found)
        for element in found:
            for generator in self.generators:
                product = tuple([generator[vertex] for vertex in element])
                if product not in known:
                    known.add(product)
                    found.append(product)
        return found

    def canonical_symmetries(self) -> list[Permutation]:
        """Return every symmetry as it acts on the canonical graph."""
        given = inverse(self.numbers)
        return [tuple([self.numbers[each[v]] for v in given]) for each in self.symmetries()]


def canonical_form(colours: Sequence[int], edges: Sequence[tuple[int, int]]) -> Form:
    """Number a graph so that isomorphic graphs come out equal. Lower colours come first.

    >>> square = canonical_form([0, 0, 0, 0], [(0, 1), (1, 2), (2, 3), (3, 0)])
    >>> square.order, square.edges
    (8, ((0, 1), (0, 2), (1, 3), (2, 3)))
    """
    search = _Search(len(colours), edges)
    ranked = sorted(colours)
    search.visit([ranked.index(colour) for colour in colours], ())
    best = min(search.leaves)
    _, path = next(iter(search.leaves.values()))
    order = prod(len(orbit([v], search.fixing(path[:depth]))) for depth, v in enumerate(path))
    return Form(tuple(search.leaves[best][0]), best, tuple(search.generators), order)


def inverse(permutation: Sequence[int]) -> Permutation:
    """Return the permutation that undoes this one."""
    return tuple(sorted(range(len(permutation)), key=permutation.__getitem__))


def orbit(vertices: Iterable[int], generators: Sequence[Permutation]) -> set[int]:
    """Return every vertex to which the generators can carry the given ones."""
    queue = list(vertices)
    reached = set(queue)
    for vertex in queue:
        for generator in generators:
            if generator[vertex] not in reached:
                reached.add(generator[vertex])
                queue.append(generator[vertex])
    return reached


class _Search:
    """A partition is a list that gives each vertex the position at which its cell starts."""

    def __init__(self, size: int, edges: Sequence[tuple[int, int]]) -> None:
        self.size = size
        self.edges = edges
        self.digit = (2 * len(edges)).bit_length()
        self.leaves: dict[Pairs, tuple[list[int], tuple[int, ...]]] = {}
        self.generators: list[Permutation] = []

    def visit(self, cells: list[int], path: tuple[int, ...]) -> int:
        """Search below one node, and return the depth at which the search should go on."""
        cells = self._refined(cells)
        if len(set(cells)) == self.size:
            return self._leaf(cells, path)
        target = next(start for rank, start in enumerate(sorted(cells)) if start != rank)
        tried: list[int] = []
        for vertex in range(self.size):
            if cells[vertex] != target or (tried and vertex in orbit(tried, self.fixing(path))):
                continue
            tried.append(vertex)
            split = [start + (start == target) for start in cells]
            split[vertex] = target
            depth = self.visit(split, (*path, vertex))
            if depth < len(path):
                return depth
        return len(path)

    def fixing(self, path: tuple[int, ...]) -> list[Permutation]:
        """Return the known symmetries that move no vertex of the path."""
        return [each for each in self.generators if all(each[v] == v for v in path)]

    def _refined(self, cells: list[int]) -> list[int]:
        """Split cells until their vertices agree on how many neighbours each cell holds."""
        digit, top = self.digit, self.digit * self.size
        count = len(set(cells))
        while count < self.size:
            weights = [1 << digit * start for start in cells]
            keys = [start << top for start in cells]
            for first, second in self.edges:
                keys[first] += weights[second]
                keys[second] += weights[first]
            before, count = count, len(set(keys))
            if count == before:
                break
            cells = list(map(sorted(keys).index, keys))
        return cells

    def _leaf(self, numbers: list[int], path: tuple[int, ...]) -> int:
        ends = [(numbers[first], numbers[second]) for first, second in self.edges]
        graph = tuple(sorted([(a, b) if a < b else (b, a) for a, b in ends]))
        earlier, earlier_path = self.leaves.setdefault(graph, (numbers, path))
        if earlier is numbers:
            return len(path)
        vertex_at = inverse(earlier)
        self.generators.append(tuple([vertex_at[number] for number in numbers]))
        return next(depth for depth, vertex in enumerate(path) if vertex != earlier_path[depth])
