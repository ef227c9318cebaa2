"""Whether a graph can be drawn without crossings."""

from collections.abc import Sequence


def is_planar(edges: Sequence[tuple[int, int]]) -> bool:
    """Say whether a connected multigraph is planar."""
    simple = {(min(edge), max(edge)) for edge in edges if edge[0] != edge[1]}
    vertices = {vertex for edge in simple for vertex in edge}
    # K₃,₃ has four independent loops and K₅ six, and a non-planar graph contains one of them.
    if len(simple) - len(vertices) + 1 < 4:
        return True
    import networkx

    return bool(networkx.is_planar(networkx.Graph(simple)))
