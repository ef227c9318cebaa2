"""The counts of one-freedom chains are the published ones (Tuttle 1996 and later work), those of
Assur groups up to eight links are from Liang and Chen 1993, section 1-2, and the rest were computed
by independent programs."""

from collections import Counter, defaultdict
from functools import cache
from itertools import combinations

import networkx
import pytest

from knowledge.enumeration import placements
from knowledge.enumeration.chains import chains, count_chains, pieces
from knowledge.enumeration.cospectral import cospectral_chains
from knowledge.enumeration.request import Request, assur_request
from knowledge.errors import InputError
from knowledge.graphs.chain import make_chain
from knowledge.graphs.identity import chain_id
from knowledge.graphs.polynomial import characteristic_polynomial
from knowledge.graphs.symmetry import similar_links

# dof, links, not fractionated, of which planar, their inversions, fractionated
COUNTS = [
    (1, 4, 1, 1, 1, 0),
    (1, 6, 2, 2, 5, 0),
    (1, 8, 16, 16, 71, 0),
    (1, 10, 230, 219, 1834, 0),
    (1, 12, 6856, 5918, 75397, 0),
    (2, 7, 3, 3, 11, 1),
    (2, 9, 35, 35, 220, 5),
    (2, 11, 753, 727, 7156, 86),
    (3, 8, 5, 5, 18, 2),
    (3, 10, 74, 74, 517, 24),
]


def count_inversions(request):
    return sum(family.inversions for piece in pieces(request) for family in piece.families())


@pytest.mark.parametrize(("dof", "links", "whole", "planar", "inversions", "fractionated"), COUNTS)
def test_counts(dof, links, whole, planar, inversions, fractionated):
    request = Request(links, dof)
    assert count_chains(request) == len({entry.id for entry in chains(request)}) == whole
    assert count_chains(Request(links, dof, planar=True)) == planar
    assert count_inversions(request) == inversions
    assert count_chains(Request(links, dof, fractionated=True)) == whole + fractionated
    assert 1 / 3 < 10**request.size_exponent / whole < 3


@pytest.mark.parametrize(
    ("links", "groups", "trusses"),
    [(2, 1, 1), (4, 2, 1), (6, 10, 3), (8, 173, 28), (10, 5438, 562)],
)
def test_assur_groups_and_baranov_trusses(links, groups, trusses):
    assert count_inversions(assur_request(links, trusses=False)) == groups
    assert count_chains(assur_request(links + 1, trusses=True)) == trusses


@pytest.mark.parametrize(("links", "count"), [(4, 0), (6, 2), (8, 44), (10, 2415)])
def test_chains_with_multiple_joints(links, count):
    found = list(chains(Request(links, multiple_joints=True)))
    assert len(found) == len({entry.id for entry in found}) == count


@pytest.mark.parametrize(("links", "dof"), [(10, 1), (9, 2), (10, 3), (11, 4), (9, 0), (7, 4)])
def test_listed_ids_and_frames_are_those_found_from_the_graph_alone(links, dof):
    for entry in chains(Request(links, dof, fractionated=True), with_frames=True):
        assert entry.id == chain_id(make_chain(entry.chain.joints))
        assert entry.frames == tuple(similar[0] for similar in similar_links(entry.chain))


@cache
def every_graph(size):
    """Every graph up to seven vertices; with eight, those that have a binary link."""
    if size < 8:
        return [graph for graph in networkx.graph_atlas_g() if len(graph) == size]
    smaller = [g for g in every_graph(7) if len(g.edges) <= 8 and networkx.is_connected(g)]
    ends = list(combinations(range(7), 2))
    return [networkx.Graph([*g.edges, (a, 7), (b, 7)]) for g in smaller for a, b in ends]


def mobility(links, joints):
    return 3 * (len(links) - 1) - 2 * sum(max(0, len(joint & links) - 1) for joint in joints)


def by_brute_force(size, dof):
    """Links on one pin are all adjacent and a triangle is rigid, so joints are the cliques."""
    links, found = set(range(size)), defaultdict(set)
    proper = [set(s) for count in range(2, size) for s in combinations(links, count)]
    for graph in every_graph(size):
        joints = [set(clique) for clique in networkx.find_cliques(graph)]
        if mobility(links, joints) != dof or min(sum(n in j for j in joints) for n in links) < 2:
            continue
        if networkx.is_connected(graph) and all(mobility(part, joints) > 0 for part in proper):
            incidence = networkx.Graph((n, frozenset(j)) for j in joints for n in j)
            kind = max(map(len, joints)) > 2, not networkx.is_biconnected(incidence)
            found[kind].add(chain_id(make_chain(joints)))
    return found


@pytest.mark.parametrize(
    ("links", "dof"),
    [(4, 1), (6, 1), (8, 1), (5, 2), (7, 2), (6, 3), (8, 3), (7, 4), (5, 0), (7, 0)],
)
def test_small_sizes_against_brute_force(links, dof):
    expected = by_brute_force(links, dof)
    assert expected[False, False]
    for multiple in (False, True) if links < 8 and dof else (False,):
        for fractionated in False, True:
            request = Request(links, dof, fractionated=fractionated, multiple_joints=multiple)
            wanted = expected[multiple, False] | expected[multiple, fractionated]
            assert sorted(entry.id for entry in chains(request)) == sorted(wanted)


def test_counts_do_not_depend_on_what_is_remembered(monkeypatch):
    monkeypatch.setattr(placements, "_MOST_REMEMBERED_BITS", 20_000)
    placements.placements.cache_clear()
    assert count_chains(Request(12)) == 6856
    placements.placements.cache_clear()


def test_two_pairs_of_ten_link_chains_share_a_polynomial():
    sharing = defaultdict(list)
    for entry in chains(Request(10)):
        sharing[characteristic_polynomial(entry.chain)].append(entry)
    pairs = {polynomial: entries for polynomial, entries in sharing.items() if entries[1:]}
    assert set(pairs) == {
        (1, 0, -13, 0, 52, -4, -76, 8, 32, 0, 0),
        (1, 0, -13, 0, 53, -8, -82, 26, 39, -16, 0),
    }
    for first, second in pairs.values():
        assert cospectral_chains(first.chain) == (second.id,)
    assert cospectral_chains(next(chains(Request(8))).chain) == ()


def test_408_twelve_link_chains_share_a_polynomial():
    counts = Counter(characteristic_polynomial(entry.chain) for entry in chains(Request(12)))
    assert sum(count for count in counts.values() if count > 1) == 408


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"links": 7}, r"F = 3\(n − 1\) − 2j gives j = 8.5 joints.*6 or 8 links"),
        ({"links": 8, "dof": 2}, r"j = 9.5 joints.*7 or 9 links"),
        ({"links": 2}, "too few to close a loop. Ask for 4 links"),
        ({"links": 0}, "above 0"),
        ({"links": 20}, r"about [\d,]+ chains, and the limit is 18"),
        ({"links": 19, "dof": 2}, "Ask for 17 or fewer"),
        ({"links": 10**400}, r"more than 10\^10000 chains"),
        ({"links": 12, "multiple_joints": True}, "with multiple joints is 10"),
    ],
)
def test_impossible_and_oversized_requests(arguments, message):
    with pytest.raises(InputError, match=message):
        Request(**arguments)


def test_trusses_with_multiple_joints_are_refused_and_not_counted_as_none():
    with pytest.raises(InputError, match="simple joints only"):
        Request(7, dof=0, multiple_joints=True)
