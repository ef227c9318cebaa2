"""Every chain that a request asks for, in pieces of work that do not depend on each other."""

from collections.abc import Iterator
from dataclasses import dataclass

from knowledge.enumeration.contracted import (
    ContractedGraph,
    contracted_graphs,
    fractionated_graphs,
    with_ear,
)
from knowledge.enumeration.family import Entry, Family, family
from knowledge.enumeration.multiple import MultipleFamily, multiple_families
from knowledge.enumeration.request import Request
from knowledge.graphs.planarity import is_planar

_FRACTIONATED_GRAPHS_PER_PIECE = 16


@dataclass(frozen=True)
class Piece:
    """The chains on some contracted graphs, or with ``grow`` on those that are one ear larger."""

    request: Request
    graphs: tuple[ContractedGraph, ...]
    grow: bool = False

    def families(self) -> Iterator[Family | MultipleFamily]:
        """Yield the chains by their contracted graphs."""
        request = self.request
        graphs = self._allowed(self.graphs)
        if self.grow:
            graphs = self._allowed(tuple(child for each in graphs for child in with_ear(each)))
        for graph in graphs:
            if request.multiple_joints:
                yield from (
                    f for f in multiple_families(graph, request.links, request.dof) if f.count
                )
            elif (found := family(graph, request.links, request.dof)).members:
                yield found

    def _allowed(self, graphs: tuple[ContractedGraph, ...]) -> tuple[ContractedGraph, ...]:
        return tuple(g for g in graphs if not self.request.planar or is_planar(g.edges))


def pieces(request: Request) -> list[Piece]:
    """Split a request into pieces, always the same ones in the same order."""
    loops = request.loops
    if loops <= 2:
        found = [Piece(request, contracted_graphs(loops))]
    else:
        found = [Piece(request, (parent,), grow=True) for parent in contracted_graphs(loops - 1)]
    if request.fractionated:
        # Each block adds at least one freedom.
        graphs, step = fractionated_graphs(loops, request.dof), _FRACTIONATED_GRAPHS_PER_PIECE
        found += [Piece(request, graphs[at : at + step]) for at in range(0, len(graphs), step)]
    return found


def chains(request: Request, with_frames: bool = False) -> Iterator[Entry]:
    """Yield every chain once. ``with_frames`` adds one link for each of its inversions.

    >>> [len(entry.frames) for entry in chains(Request(links=6), with_frames=True)]
    [2, 3]
    """
    for piece in pieces(request):
        for found in piece.families():
            yield from found.entries(with_frames)


def count_chains(request: Request) -> int:
    """Count the chains without listing them.

    >>> count_chains(Request(links=10))
    230
    """
    return sum(found.count for piece in pieces(request) for found in piece.families())
