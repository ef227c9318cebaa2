from math import factorial

import networkx
import pytest

from knowledge.graphs.chain import make_chain
from knowledge.graphs.roles import Roles
from knowledge.graphs.symmetry import similar_links, symmetry


def test_the_group_is_that_which_networkx_finds_for_every_graph_of_six_vertices():
    for graph in networkx.graph_atlas_g()[3:209]:
        if networkx.is_connected(graph):
            found = networkx.vf2pp_all_isomorphisms(graph, graph)
            expected = {tuple(each[v] for v in range(len(graph))) for each in found}
            form = symmetry(make_chain(graph.edges))
            assert (form.order, set(form.symmetries())) == (len(expected), expected)


@pytest.mark.parametrize(
    ("graph", "order"),
    [
        (networkx.petersen_graph(), 120),
        (networkx.dodecahedral_graph(), 120),
        (networkx.heawood_graph(), 336),
        (networkx.frucht_graph(), 1),
        (networkx.complete_bipartite_graph(2, 20), 2 * factorial(20)),
    ],
)
def test_known_group_orders(graph, order):
    assert symmetry(make_chain(graph.edges)).order == order


def test_a_slider_breaks_the_symmetry_of_the_four_link_chain():
    square = make_chain([(0, 1), (1, 2), (2, 3), (3, 0)])
    assert similar_links(square) == [(0, 1, 2, 3)]
    assert similar_links(square, Roles(sliders=((0, 1),))) == [(0, 1), (2, 3)]
