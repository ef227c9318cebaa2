"""Two pictures of a chain, as positions: its graph, and a linkage of bars and plates.

Neither has a crossing if the graph is planar. A sketch shows what is joined to what; its lengths
mean nothing.
"""

import cmath
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from random import Random

import networkx

from expert.atlas.layout import arrange
from knowledge.graphs.chain import Chain

_EMBEDDINGS_TRIED = 5

_Rings = Mapping[int, Sequence[int]]


@dataclass(frozen=True)
class Sketch:
    """``joints`` has a point for each of the chain's edges, and ``links`` each link's corners."""

    joints: tuple[complex, ...]
    links: tuple[tuple[complex, ...], ...]


@lru_cache(maxsize=256)
def graph_positions(chain: Chain) -> tuple[complex, ...]:
    """Return a point for each link, and then for each multiple joint."""
    size, pairs = chain.incidence()
    return tuple(_lying(_arranged(size, dict(enumerate(pairs)))[0]))


@lru_cache(maxsize=256)
def sketch_chain(chain: Chain, frame: int | None = None, open_frame: bool = False) -> Sketch:
    """Lay a chain out, with the frame at the bottom. An ``open_frame`` takes up no room."""
    corners: dict[int, list[int]] = {link: [] for link in range(chain.links)}
    for joint, edge in enumerate(chain.edges):
        for link in edge:
            corners[link].append(joint)
    size = len(chain.edges)
    for held in corners.values():
        if len(held) == 1:  # A free end gives the link a length.
            held.append(size)
            size += 1
    drawn = {link: held for link, held in corners.items() if not (open_frame and link == frame)}
    if not _holds_together(size, drawn):
        return sketch_chain(chain, frame)
    points, rings = _arranged(size, drawn)
    points = _lying(points) if frame is None else _standing(points, corners[frame], open_frame)
    links = (tuple(points[joint] for joint in rings.get(link, ())) for link in range(chain.links))
    return Sketch(tuple(points[: len(chain.edges)]), tuple(links))


def _arranged(size: int, rings: _Rings) -> tuple[list[complex], _Rings]:
    """Place the corners of bars and plates, and return each one's corners in order round it.

    If they cannot lie flat, one bar is lifted to pass over the rest, where that is enough.
    """
    bars = [key for key, ring in rings.items() if len(ring) == 2]
    for lifted in None, *bars:
        flat = {key: ring for key, ring in rings.items() if key != lifted}
        if _holds_together(size, flat) and (embedding := _roomiest_embedding(size, flat)):
            flat = {key: list(embedding.neighbors_cw_order(size + key)) for key in flat}
            faces = [[vertex for vertex in face if vertex < size] for face in _faces(embedding)]
            over = [] if lifted is None else [rings[lifted]]
            return arrange(size, list(flat.values()), faces, over), {**rings, **flat}
    points = arrange(size, list(rings.values()), None)
    return points, {key: _untwisted(ring, points) for key, ring in rings.items()}


def _incidence(size: int, rings: _Rings) -> list[tuple[int, int]]:
    return [(size + key, corner) for key, ring in rings.items() for corner in ring]


def _holds_together(size: int, rings: _Rings) -> bool:
    graph = networkx.Graph(_incidence(size, rings))
    return len(graph) == size + len(rings) and bool(networkx.is_connected(graph))


def _roomiest_embedding(size: int, rings: _Rings) -> networkx.PlanarEmbedding | None:
    """Of several ways to lie in the plane, take the one with the longest outer face."""
    pairs, random, found = _incidence(size, rings), Random(0), []
    for _ in range(_EMBEDDINGS_TRIED):
        random.shuffle(pairs)
        planar, embedding = networkx.check_planarity(networkx.Graph(pairs))
        if not planar:
            return None
        found.append(embedding)
    return max(found, key=lambda each: max(map(len, _faces(each))))


def _faces(embedding: networkx.PlanarEmbedding) -> list[list[int]]:
    walked: set[tuple[int, int]] = set()
    return [embedding.traverse_face(*e, walked) for e in embedding.edges if e not in walked]


def _lying(points: Sequence[complex]) -> list[complex]:
    """Turn points round their mean, the origin, so that they spread most from left to right."""
    turn = cmath.rect(1, -cmath.phase(sum(point * point for point in points)) / 2)
    return [point * turn for point in points]


def _standing(points: Sequence[complex], pivots: Sequence[int], spread: bool) -> list[complex]:
    """Turn points so that the pivots are low, and two of them level unless they are spread out."""
    if spread and len(pivots) > 2:
        down = sum(points[pivot] for pivot in pivots)
        return [point * cmath.rect(1, -cmath.phase(down * 1j)) for point in points]
    ends = [points[pivot] for pivot in pivots]
    sides = [(a, b) for side in pairwise([*ends, ends[0]]) for a, b in (side, side[::-1])]
    turns = [(cmath.rect(1, -cmath.phase(b - a)), a) for a, b in sides]
    turn, _ = min(turns, key=lambda each: (each[0] * each[1]).imag)
    return [point * turn for point in points]


def _untwisted(ring: Sequence[int], points: Sequence[complex]) -> list[int]:
    centre = sum(points[corner] for corner in ring) / len(ring)
    return sorted(ring, key=lambda corner: cmath.phase(points[corner] - centre))
