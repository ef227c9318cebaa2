import hashlib
import re
from dataclasses import replace
from random import Random

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from knowledge.catalogue.entries import catalogue, forms
from knowledge.enumeration.chains import chains
from knowledge.enumeration.request import Request
from knowledge.errors import InputError
from knowledge.graphs.chain import Chain, chain_of, make_chain
from knowledge.graphs.identity import (
    chain_from_id,
    chain_id,
    is_id,
    read_id,
    structure_from_id,
    structure_id,
)
from knowledge.graphs.roles import Roles
from knowledge.structure import JointKind, Pair, Structure

STRUCTURES = {e.id: e.structure for e in (*catalogue().values(), *forms().values()) if e.structure}


def shuffled(chain, random):
    numbers = random.sample(range(chain.links), chain.links)
    other = chain.renumbered(numbers)
    joints = tuple(random.sample(other.joints, len(other.joints)))
    return Chain(chain.links, joints, other.gears), numbers


@st.composite
def graphs_with_roles(draw):
    """Any connected graph, some with a multiple joint or gear pairs, and any roles."""
    size = draw(st.integers(4, 14))
    link = st.integers(0, size - 1)
    pair = st.sets(link, min_size=2, max_size=2).map(lambda links: tuple(sorted(links)))
    joints = {(draw(st.integers(0, new - 1)), new) for new in range(1, size)}
    joints |= draw(st.sets(pair, max_size=6))
    if draw(st.booleans()):
        pin = draw(st.sets(link, min_size=3, max_size=3))
        joints = {joint for joint in joints if not set(joint) <= pin} | {tuple(sorted(pin))}
    meshes = draw(st.lists(st.lists(link, min_size=3, max_size=3, unique=True), max_size=2))
    chain = make_chain(sorted(joints), [mesh[:2] for mesh in meshes])
    joint = st.sampled_from(chain.joints)
    sliders = tuple(each for each in draw(st.sets(joint, max_size=3)) if len(each) == 2)
    places = (draw(link),), draw(joint)[:2], (draw(link),)
    return chain, Roles(tuple(map(tuple, meshes)), sliders, *places)


@given(graphs_with_roles(), st.randoms(use_true_random=False))
def test_ids_survive_any_renumbering_and_lead_back(case, random):
    chain, roles = case
    other, numbers = shuffled(chain, random)
    name = chain_id(chain, roles)
    assert chain_id(other) == chain_id(chain)
    assert chain_id(other, roles.renumbered(numbers)) == name
    assert name.startswith(chain_id(chain) + "-")
    assert chain_id(*read_id(name)) == name
    assert structure_id(structure_from_id(name)) == name


def test_every_ten_link_chain_keeps_its_listed_id_when_renumbered():
    random = Random(1)
    for entry in chains(Request(10)):
        assert chain_id(shuffled(entry.chain, random)[0]) == entry.id
        assert chain_from_id(entry.id) == entry.chain


def test_all_995_connected_graphs_of_two_to_seven_vertices_have_different_ids():
    graphs = [g for g in networkx.graph_atlas_g()[3:] if networkx.is_connected(g)]
    assert len({chain_id(make_chain(graph.edges)) for graph in graphs}) == len(graphs) == 995


@pytest.mark.parametrize(
    "graph",
    [networkx.complete_graph(12), networkx.star_graph(40), networkx.cycle_graph(50)],
    ids=["complete", "star", "loop"],
)
def test_large_groups_and_long_chains(graph):
    chain, roles = make_chain(graph.edges), Roles(frame=(3,), input=(0, 1))
    other, numbers = shuffled(chain, Random(2))
    assert chain_id(other, roles.renumbered(numbers)) == chain_id(chain, roles)
    assert networkx.is_isomorphic(networkx.Graph(chain_from_id(chain_id(other)).joints), graph)


@pytest.mark.parametrize("name", STRUCTURES)
def test_a_structure_keeps_its_id_under_new_names_and_comes_back_from_it(name):
    structure = STRUCTURES[name]

    def renamed(word):
        return word and word[::-1] + "'"

    pairs = [
        Pair(renamed(p.name), p.kind, tuple(map(renamed, p.links)), renamed(p.carrier))
        for p in reversed(structure.pairs)
    ]
    roles = structure.frame, structure.input, structure.output_link, structure.output_joint
    text = structure_id(structure)
    assert structure_id(Structure(tuple(pairs), *map(renamed, roles))) == text
    assert re.fullmatch(r"[a-z0-9-]+", text)
    back = structure_from_id(text.upper())
    assert structure_id(back) == text
    assert [back.count(kind) for kind in JointKind] == [structure.count(k) for k in JointKind]


def test_each_role_changes_the_id():
    crank = catalogue()["slider-crank"].structure
    slide = next(pair.name for pair in crank.pairs if pair.kind is JointKind.P)
    variants = [
        crank,
        replace(crank, frame="crank"),
        replace(crank, input=slide),
        replace(crank, output_link="crank"),
        replace(crank, output_joint=None),
        catalogue()["crank-rocker"].structure,
    ]
    assert len({structure_id(each) for each in variants}) == len(variants)
    assert len({chain_id(chain_of(each)) for each in variants}) == 1


def test_ids_never_change():
    """Users store ids. If this fails, mend the code and not the test."""
    watt = make_chain([(0, 1), (1, 2), (2, 3), (3, 0), (3, 4), (4, 5), (5, 0)])
    assert chain_id(watt) == "c6-j3k"
    assert chain_id(watt, Roles((), ((0, 5),), (0,), (0, 1), (5,))) == "c6-j3k-p02-f0-i04-o2"
    geared = make_chain([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)], [(1, 4)])
    assert chain_id(geared, Roles(((1, 4, 0),), (), (0,), (0, 1))) == "c5-me-g01-k2-f2-i02"
    requests = Request(10), Request(9, 2, fractionated=True), Request(8, multiple_joints=True)
    listed = sorted(entry.id for request in requests for entry in chains(request))
    listed.append(chain_id(make_chain(networkx.complete_bipartite_graph(3, 40).edges)))
    assert hashlib.sha256(" ".join(listed).encode()).hexdigest()[:16] == "6fe239d29785fc1e"


@pytest.mark.parametrize(
    "text",
    [
        "c6-j3",
        "c6-j3m",
        "c6-000",
        "c1-0",
        "c6-j3k-f9",
        "c6-j3k-f1",
        "c6-j3k-f0-f0",
        "c6-j3k-p05",
        "c6-j3k-f0-i00",
        "c6-j3k-k1",
        "c6-j3k-j0",
        "c6-j3k-g00",
        "watt",
    ],
)
def test_a_miscopied_id_is_refused(text):
    with pytest.raises(InputError, match="not the id of a chain"):
        read_id(text)


def test_names_of_types_and_files_are_not_taken_for_ids():
    assert is_id(" C6-J3K-f0 ")
    assert not any(map(is_id, [*catalogue(), "c6.json", "c6-j3k.json", ""]))


def test_a_chain_alone_is_no_structure():
    with pytest.raises(InputError, match="no frame and input"):
        structure_from_id("c6-j3k")
