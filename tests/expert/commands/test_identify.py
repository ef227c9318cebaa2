import json

import pytest

# The only ten-link chains that share a characteristic polynomial, computed by two programs.
COSPECTRAL = [
    (
        [1, 0, -13, 0, 52, -4, -76, 8, 32, 0, 0],
        "0-4 4-1 0-5 5-1 0-6 6-2 1-7 7-2 0-8 8-3 1-9 9-3 2-3",
        "1-2 0-3 1-6 6-7 7-3 2-3 0-8 8-9 9-4 1-4 0-5 2-5 4-5",
    ),
    (
        [1, 0, -13, 0, 53, -8, -82, 26, 39, -16, 0],
        "0-5 5-2 0-6 6-2 1-2 0-3 1-7 7-3 0-4 1-4 3-8 8-9 9-4",
        "0-1 0-5 5-6 6-2 1-2 0-7 7-3 1-8 8-3 0-4 2-9 9-4 3-4",
    ),
]
STEPHENSON = "0-1 1-2 2-3 3-0 2-4 4-5 5-0"


def test_the_four_bar(linkwright, tmp_path):
    (tmp_path / "graph.json").write_text('{"edges": [[0, 1], [1, 2], [2, 3], [3, 0]]}')
    found = linkwright("identify", "graph.json", "--json").json
    listed = linkwright("chains", "--links", 4, "--json").json["chains"][0]
    expected = {
        "id": listed["id"],
        "name": "four-bar chain",
        "dof": 1,
        "polynomial": [1, 0, -4, 0, 0],
        "rigid_subchain": None,
        "symmetries": 8,
        "inversions": 1,
        "freedom": "total",
    }
    assert {key: found[key] for key in expected} == expected
    (tmp_path / "again.json").write_text(json.dumps(found))
    assert linkwright("identify", "again.json", "--json").json == found


@pytest.mark.parametrize(("polynomial", "first", "second"), COSPECTRAL)
def test_chains_that_share_a_polynomial_are_told_apart(linkwright, polynomial, first, second):
    found = linkwright("identify", first, second, "--json").json
    assert (found["isomorphic"], found["same_polynomial"], found["mapping"]) == (False, True, None)
    left, right = found["graphs"]
    assert left["polynomial"] == right["polynomial"] == polynomial
    assert (left["cospectral"], right["cospectral"]) == ([right["id"]], [left["id"]])
    assert left["layers"][found["differs_at"]] != right["layers"][found["differs_at"]]
    assert "share one characteristic polynomial" in linkwright("identify", first, second).out
    assert right["id"] in linkwright("identify", first).out


def test_the_mapping_takes_joints_to_joints(linkwright):
    found = linkwright("identify", STEPHENSON, "stephenson-2", "--json").json
    assert (found["isomorphic"], found["differs_at"]) == (True, None)
    first, second = (graph["edges"] for graph in found["graphs"])
    images = {frozenset(found["mapping"][str(link)] for link in edge) for edge in first}
    assert images == set(map(frozenset, second))


def test_the_mapping_keeps_the_layers_that_agree(linkwright):
    same = linkwright("identify", "slider-crank", "c4-1d-p01-f0", "--json").json
    assert same["mapping"] == {"frame": 0, "slider": 1, "rod": 2, "crank": 3}
    other = linkwright("identify", "watt-1", "watt-2", "--json").json
    assert (other["isomorphic"], other["differs_at"]) == (True, "frame")


@pytest.mark.parametrize(
    ("frame", "driven", "name", "groups"),
    [
        (0, 1, "Stephenson III", [("input", {1}), ("RRR", {2, 3}), ("RRR", {4, 5})]),
        (0, 5, "Stephenson III", [("input", {5}), ("general", {1, 2, 3, 4})]),
        (1, 0, "Stephenson I ", [("input", {0}), ("RRR", {2, 3}), ("RRR", {4, 5})]),
        (4, 5, "Stephenson II ", [("input", {5}), ("general", {0, 1, 2, 3})]),
        (0, "4-5", "Stephenson III", [("general", {1, 2, 3, 4, 5})]),
    ],
)
def test_the_assur_groups_depend_on_frame_and_input(linkwright, frame, driven, name, groups):
    found = linkwright("identify", STEPHENSON, "--frame", frame, "--input", driven, "--json").json
    assert found["name"].startswith(name)
    assert [(group["kind"], set(group["links"])) for group in found["assur_groups"]] == groups


def test_the_two_groups_of_four_links_are_those_that_assur_lists(linkwright):
    found = [
        linkwright("identify", STEPHENSON, "--frame", frame, "--input", 5, "--json").json
        for frame in (0, 4)
    ]
    listed = linkwright("assur", "--links", 4, "--json").json["chains"]
    assert [each["assur_groups"][1]["id"] for each in found] == [group["id"] for group in listed]


def test_a_rigid_subchain_is_given_in_the_users_numbers(linkwright):
    graph = "10-11 11-12 12-10 12-13 13-14 14-15 15-10"
    found = linkwright("identify", graph, "--frame", 10, "--input", 11, "--json").json
    assert (found["dof"], found["rigid_subchain"]) == (1, [10, 11, 12])
    assert found["assur_groups"] is None
    assert "lock" in found["obstacle"]
    assert "links 10, 11, 12 cannot move" in linkwright("identify", graph).out


@pytest.mark.parametrize(
    ("graph", "freedom", "words"),
    [
        ("0-1 1-2 2-3 3-4 4-0", "total", "total"),
        ("0-1 1-2 2-3 3-0 0-4 4-5 5-6 6-1", "partial", "links 0, 1, 2, 3 have F = 1"),
        ("0-1 1-2 2-3 3-0 3-4 4-5 5-6 6-3", "fractionated", "falls apart at link 3"),
        ("0-1 1-2 2-0", "none", "Baranov truss"),
    ],
)
def test_kinds_of_freedom(linkwright, graph, freedom, words):
    assert linkwright("identify", graph, "--json").json["freedom"] == freedom
    assert words in linkwright("identify", graph).out


@pytest.mark.parametrize("graph", ["watt-2", "slider-crank", "crank-rocker", "geared-eight-bar"])
def test_text_fits_eighty_columns(linkwright, graph):
    assert max(map(len, linkwright("identify", graph).out.splitlines())) <= 80


@pytest.mark.parametrize("suffix", ["json", "jsonl", "g6", "graphml", "csv", "txt"])
def test_a_file_of_one_chain_is_read_back(linkwright, suffix):
    linkwright("chains", "--links", 4, "--out", f"one.{suffix}")
    assert linkwright("identify", f"one.{suffix}", "--json").json["id"] == "c4-1d"
    linkwright("chains", "--links", 6, "--out", f"two.{suffix}")
    assert "holds 2 graphs" in linkwright("identify", f"two.{suffix}").err


def test_names_stay_text_in_a_drawing(linkwright, tmp_path):
    edges = [["<a>", "b"], ["b", "c"], ["c", "d"], ["d", "<a>"]]
    assert linkwright("identify", json.dumps(edges), "--out", "one.svg").status == 0
    assert (tmp_path / "one.svg").read_text().count("&lt;a&gt;") == 2


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--input", 1], "needs a frame"),
        (["--frame", 9], "no link"),
        (["--frame", 0, "--input", 2], "one of the links 1, 3, 5"),
        (["watt-1", "--frame", 0], "for one graph"),
        (["--out", "a.json"], ".svg or .pdf"),
    ],
)
def test_refusals(linkwright, words, message):
    run = linkwright("identify", STEPHENSON, *words)
    assert (run.status, message in run.err) == (2, True)


def test_watt_and_stephenson_name_their_six_link_chains(linkwright):
    graphs = linkwright("identify", "Watt", "Stephenson", "--json").json["graphs"]
    assert [each["id"] for each in graphs] == ["c6-j3k", "c6-j2y"]
    assert linkwright("identify", "Watt linkage", "--json").json["id"] == "c4-1d"
