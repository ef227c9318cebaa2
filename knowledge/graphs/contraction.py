"""The contracted graph, in which each string of binary links has shrunk to one edge."""

from collections.abc import Sequence
from dataclasses import dataclass

from knowledge.graphs.canonical import Form, Pairs, canonical_form


@dataclass(frozen=True)
class Contraction:
    """Vertex i stands for ``branches[i]``, and edge k for the binary links ``strings[k]``.

    A string is listed from the first end of its edge. A single loop keeps one of its links.
    """

    branches: tuple[int, ...]
    edges: Pairs
    strings: tuple[tuple[int, ...], ...]


def contract(size: int, edges: Sequence[tuple[int, int]]) -> Contraction:
    """Contract a connected graph.

    >>> contract(4, [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]).strings
    ((1,), (3,), ())
    """
    exits: list[list[tuple[int, int]]] = [[] for _ in range(size)]
    for index, (first, second) in enumerate(edges):
        exits[first].append((index, second))
        exits[second].append((index, first))
    branches = [vertex for vertex in range(size) if len(exits[vertex]) != 2] or [0]
    number = {vertex: index for index, vertex in enumerate(branches)}
    walked = set()
    contracted, strings = [], []
    for start in branches:
        for index, vertex in exits[start]:
            if index in walked:
                continue
            string = []
            while vertex not in number:
                string.append(vertex)
                index, vertex = exits[vertex][exits[vertex][0][0] == index]
            walked.add(index)
            contracted.append((number[start], number[vertex]))
            strings.append(tuple(string))
    return Contraction(tuple(branches), tuple(contracted), tuple(strings))


def contracted_form(size: int, edges: Sequence[tuple[int, int]]) -> Form:
    """Return the canonical form of a contracted graph: the vertices with most edges come first."""
    colours = [0] * size
    for first, second in edges:
        colours[first] -= 1
        colours[second] -= 1
    return canonical_form(colours, edges)
