from itertools import combinations
from random import Random

import networkx
import pytest

from knowledge.enumeration.chains import chains
from knowledge.enumeration.request import Request
from knowledge.graphs.chain import make_chain
from knowledge.graphs.rigidity import Freedom, kind_of_freedom, rigid_subchain


def subchains(graph):
    """Yield every set of links with its joint count and mobility."""
    for size in range(2, len(graph) + 1):
        for links in combinations(graph, size):
            joints = sum(a in links and b in links for a, b in graph.edges)
            yield set(links), joints, 3 * (size - 1) - 2 * joints


def test_the_rigid_subchain_agrees_with_trying_every_subset():
    outcomes = set()
    for seed in range(120):
        graph = networkx.gnm_random_graph(8, Random(seed).randint(8, 11), seed)
        if networkx.is_connected(graph):
            rigid = [links for links, _, mobility in subchains(graph) if mobility < 1]
            found = rigid_subchain(make_chain(graph.edges))
            outcomes.add(found is None)
            assert (found is None) == (not rigid)
            assert found is None or [links for links in rigid if links <= {*found}] == [{*found}]
    assert outcomes == {True, False}


def test_a_rigid_part_without_a_triangle_is_found_in_a_long_chain():
    truss = [(0, 2), (0, 3), (0, 4), (1, 2), (1, 3), (1, 4)]
    loop = [(link, link + 1) for link in range(4, 59)] + [(59, 2)]
    assert rigid_subchain(make_chain(truss + loop)) == (0, 1, 2, 3, 4)


def test_multiple_joints_and_gears():
    assert rigid_subchain(make_chain([(0, 1, 2), (1, 3), (2, 3)])) == (1, 2, 3)
    assert all(rigid_subchain(e.chain) is None for e in chains(Request(8, multiple_joints=True)))
    assert rigid_subchain(make_chain([(0, 1), (0, 2)], [(1, 2)])) is None
    assert rigid_subchain(make_chain([(0, 1), (0, 2)], [(1, 2), (1, 2)])) == (0, 1, 2)


@pytest.mark.parametrize(("links", "dof"), [(7, 2), (9, 2), (8, 3), (9, 4)])
def test_the_kind_of_freedom_follows_its_definition(links, dof):
    for entry in chains(Request(links, dof, fractionated=True)):
        graph = networkx.Graph(entry.chain.joints)
        tight = [
            s for s, joints, mobility in subchains(graph) if joints >= len(s) and mobility < dof
        ]
        kind, evidence = kind_of_freedom(entry.chain)
        if not networkx.is_biconnected(graph):
            assert kind is Freedom.FRACTIONATED
            assert set(evidence) <= set(networkx.articulation_points(graph))
        elif tight:
            assert (kind, set(evidence) in tight) == (Freedom.PARTIAL, True)
        else:
            assert kind is Freedom.TOTAL
