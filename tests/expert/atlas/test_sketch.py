from itertools import combinations, pairwise

import networkx
import pytest

from expert.atlas.sheet import linkage_drawing
from expert.atlas.sketch import graph_positions, sketch_chain
from expert.drawing.shapes import Label, Role
from knowledge.catalogue.entries import catalogue
from knowledge.enumeration.chains import chains
from knowledge.enumeration.request import Request
from knowledge.graphs.chain import chain_of, make_chain
from knowledge.graphs.identity import chain_from_id

PLANAR = [
    *chains(Request(8)),
    *chains(Request(8, 3, fractionated=True)),
    *list(chains(Request(8, multiple_joints=True)))[::6],
    *list(chains(Request(12, planar=True)))[::900],
]


def turn(a, b, c):
    return ((b - a).conjugate() * (c - a)).imag


def crossings(sides):
    return sum(
        turn(a, b, c) * turn(a, b, d) < 0 and turn(c, d, a) * turn(c, d, b) < 0
        for (a, b), (c, d) in combinations(sides, 2)
        if not {a, b} & {c, d}
    )


def clearance(points, sides):
    def gap(point, a, b):
        return abs(point - a - min(1, max(0, ((point - a) / (b - a)).real)) * (b - a))

    return min(gap(point, *side) for point in points for side in sides if point not in side)


def outline(corners):
    return list(pairwise([*corners, corners[0]] if len(corners) > 2 else corners))


def inside(point, corners):
    return crossings([(point, point + 100 + 1j), *outline(corners)]) % 2 == 1


@pytest.mark.parametrize("entry", PLANAR, ids=lambda entry: entry.id)
def test_a_planar_chain_is_drawn_with_no_crossing_and_nothing_hidden(entry):
    chain = entry.chain
    points = graph_positions(chain)
    edges = [(points[a], points[b]) for a, b in chain.incidence()[1]]
    assert (crossings(edges), clearance(points, edges) > 0.2) == (0, True)
    sketch = sketch_chain(chain)
    sides = [side for corners in sketch.links for side in outline(corners)]
    assert (crossings(sides), clearance(sketch.joints, sides) > 0.2) == (0, True)
    for link, corners in enumerate(sketch.links):
        own = {at for at, joint in zip(sketch.joints, chain.joints, strict=True) if link in joint}
        assert set(corners) == own
        assert len(corners) == 2 or not any(inside(at, corners) for at in {*sketch.joints} - own)


@pytest.mark.parametrize(
    "chain",
    [chain_from_id("c10-j021h42cb"), make_chain(networkx.complete_graph(6).edges)],
    ids=["one crossing", "many"],
)
def test_where_edges_must_cross_none_runs_through_a_link(chain):
    points = graph_positions(chain)
    edges = [(points[a], points[b]) for a, b in chain.joints]
    assert crossings(edges) > 0
    assert clearance(points, edges) > 0.1
    assert [len(corners) for corners in sketch_chain(chain).links] == chain.degrees()


def test_open_chains_can_be_drawn():
    for joints in [(0, 1)], [(0, 1), (1, 2), (1, 3)]:
        for frame in None, 0, 1:
            sketch = sketch_chain(make_chain(joints), frame, open_frame=True)
            assert len(set(sketch.joints)) == len(joints)


@pytest.mark.parametrize("name", ["crank-rocker", "scotch-yoke", "watt-1", "geared-five-bar"])
def test_a_structure_stands_on_its_frame_with_its_own_names(name):
    structure = catalogue()[name].structure
    chain = chain_of(structure)
    sketch = sketch_chain(chain, frame=0)
    for point, edge in zip(sketch.joints, chain.edges, strict=True):
        assert all(point in sketch.links[link] for link in edge)
    first, second = sketch.links[0]
    assert first.imag == pytest.approx(second.imag)
    assert first.imag < 0
    shapes = linkage_drawing(structure).shapes
    names = {shape.text for shape in shapes if isinstance(shape, Label) and shape.role is Role.NOTE}
    assert names == set(structure.links[1:])
