import pytest

from knowledge.catalogue.entries import catalogue
from knowledge.errors import InputError
from knowledge.graphs.chain import chain_of, make_chain


@pytest.mark.parametrize("entry", catalogue().values(), ids=lambda entry: entry.id)
def test_a_chain_has_the_links_and_mobility_of_its_structure(entry):
    chain = chain_of(entry.structure)
    assert (chain.links, chain.mobility) == (len(entry.structure.links), 1)
    assert len(chain.edges) == len(entry.structure.pairs)


def test_a_pin_through_three_links_counts_as_two_joints():
    chain = make_chain([(0, 1), (1, 2), (2, 3, 4), (3, 0), (4, 5), (5, 0)])
    assert (chain.mobility, chain.loops, chain.simple) == (1, 2, False)
    assert chain.degrees() == [3, 2, 2, 2, 2, 2]


@pytest.mark.parametrize(
    ("joints", "message"),
    [
        ([(0, 1), (1, 1), (1, 2), (2, 3)], "link crank is joined to itself"),
        ([(0, 1), (1, 0), (1, 2), (2, 3)], "link frame and link crank are joined twice"),
        ([(0, 1, 2), (1, 2), (2, 3)], "link crank and link rod are joined twice"),
        ([(0, 1), (1, 3)], "disconnected: no joints lead from link rod to link frame"),
        ([], "needs joints"),
    ],
)
def test_a_faulty_graph_is_refused_by_the_name_of_the_link(joints, message):
    with pytest.raises(InputError, match=message):
        make_chain(joints, names=["frame", "crank", "rod", "rocker"])


@pytest.mark.parametrize(
    ("joints", "gears", "message"),
    [
        ([("a", "b")], [], "numbered from 0"),
        ([(0, 1.5)], [], "numbered from 0"),
        ([0, 1], [], "numbered from 0"),
        ([(0, 10**12)], [], "leaves gaps"),
        ([(0, 1), (1, 2)], [(0, 1, 2)], "a gear pair joins two links"),
    ],
)
def test_what_is_no_list_of_edges_is_bad_input(joints, gears, message):
    with pytest.raises(InputError, match=message):
        make_chain(joints, gears)
