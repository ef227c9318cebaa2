import csv
import json
import re
from xml.etree import ElementTree

import networkx
import pytest
from networkx.readwrite.graphml import GraphMLReader

from knowledge.graphs.chain import make_chain
from knowledge.graphs.identity import chain_id


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("chains --links 10", {"count": 230}),
        ("chains --links 10 --planar", {"count": 219}),
        ("chains --links 8 --inversions", {"count": 16, "inversions": 71}),
        ("chains --links 9 --dof 2 --fractionated", {"count": 40}),
        ("chains --links 8 --multiple-joints", {"count": 44}),
        ("chains --links 4 --multiple-joints", {"count": 0}),
        ("assur --links 2", {"count": 1}),
        ("assur --links 8", {"count": 173}),
        ("assur --links 9 --trusses", {"count": 28}),
    ],
)
def test_lists_and_counts_agree(linkwright, words, expected):
    listed = linkwright(*words.split(), "--json").json
    assert expected.items() <= listed.items()
    assert len({entry["id"] for entry in listed.pop("chains")}) == expected["count"]
    assert linkwright(*words.split(), "--count", "--json").json == listed
    assert sum(row["count"] for row in listed["assortments"]) == expected["count"]
    assert re.search(rf"^{expected['count']} \w+", linkwright(*words.split()).out, re.MULTILINE)


def test_the_eight_link_assortments(linkwright):
    rows = linkwright("chains", "--links", 8, "--count", "--json").json["assortments"]
    assert {row["assortment"]: row["count"] for row in rows} == {"4.4": 9, "5.2.1": 5, "6.0.2": 2}


def test_an_assur_group_has_no_freedom_on_its_frame_and_its_id_leads_back(linkwright):
    for group in linkwright("assur", "--links", 6, "--json").json["chains"]:
        assert 2 * len(group["edges"]) == 3 * 6
        found = linkwright("identify", group["id"], "--json").json
        assert (found["edges"], found["layers"]["frame"]) == (group["edges"], group["id"])
        assert group["id"].endswith(f"-f{group['frame']}")


def edge_lists(form, text):
    if form == "json":
        return [entry["edges"] for entry in json.loads(text)["chains"]]
    if form == "jsonl":
        return [json.loads(line)["edges"] for line in text.splitlines()]
    if form == "graph6":
        return [networkx.from_graph6_bytes(line.encode()).edges for line in text.splitlines()]
    if form == "graphml":
        graphs = GraphMLReader()(string=text)
        return [networkx.convert_node_labels_to_integers(graph).edges for graph in graphs]
    rows = csv.DictReader(text.splitlines(), delimiter="," if form == "csv" else "\t")
    return [[map(int, joint.split("-")) for joint in row["joints"].split()] for row in rows]


@pytest.mark.parametrize("form", ["json", "jsonl", "graph6", "graphml", "csv", "table"])
def test_other_programs_read_each_format(linkwright, tmp_path, form):
    ids = [entry["id"] for entry in linkwright("chains", "--links", 8, "--json").json["chains"]]
    printed = linkwright("chains", "--links", 8, "--format", form).out
    assert [chain_id(make_chain(edges)) for edges in edge_lists(form, printed)] == ids
    assert linkwright("chains", "--links", 8, "--format", form, "--out", "atlas").status == 0
    assert (tmp_path / "atlas").read_text() == printed


@pytest.mark.parametrize("words", ["assur --links 4", "chains --links 4 --multiple-joints"])
def test_a_json_file_is_the_document_that_json_prints(linkwright, tmp_path, words):
    linkwright(*words.split(), "--out", "atlas.json")
    saved = json.loads((tmp_path / "atlas.json").read_text())
    assert saved == linkwright(*words.split(), "--json").json


def test_in_graph6_the_frame_of_a_group_is_vertex_0(linkwright):
    lines = linkwright("assur", "--links", 4, "--format", "graph6").out.split()
    assert [networkx.from_graph6_bytes(line.encode()).degree[0] for line in lines] == [3, 2]


def test_the_sheet_shows_each_chain_twice(linkwright, tmp_path):
    assert linkwright("chains", "--links", 8, "--out", "atlas.svg").status == 0
    root = ElementTree.parse(tmp_path / "atlas.svg").getroot()
    texts = [text.text for text in root.findall(".//{*}text")]
    ids = {entry["id"] for entry in linkwright("chains", "--links", 8, "--json").json["chains"]}
    assert {text.split()[-1] for text in texts if "c8-" in text} == ids
    assert texts.count("7") == 2 * 16
    assert len(root.findall(".//{*}circle")) == 16 * (8 + 10)


def test_a_pdf_sheet_has_pages(linkwright, tmp_path, monkeypatch):
    monkeypatch.setattr("expert.atlas.sheet._ROWS_ON_A_PAGE", 1)
    assert linkwright("chains", "--links", 7, "--dof", 2, "--out", "atlas.pdf").status == 0
    assert b"/Count 2" in (tmp_path / "atlas.pdf").read_bytes()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("chains --links 7", "F = 3(n − 1) − 2j gives j = 8.5"),
        ("chains --links 40 --count", "10^34 chains, and the limit is 18"),
        ("chains --links 16", "about 20,000,000 chains"),
        ("chains --links 18 --out a.g6", "Add --count"),
        ("chains --links 14 --out a.svg", "a sheet holds at most"),
        ("chains --links 9 --dof 0", "assur --trusses"),
        ("chains --links 8 --dof 5", "from 1 to 4"),
        ("chains --links 8 --out a.doc", ".jsonl"),
        ("chains --links 8 --out missing/a.json", "cannot write"),
        ("chains --links 8 --format svg", "needs a file"),
        ("chains --links 8 --format jsonl --json", "both print"),
        ("chains --links 8 --count --out a.svg", "End its name in .json"),
        ("chains --links 8 --multiple-joints --format graph6", "cannot hold"),
        ("chains --links 8 --workers 0", "from 1 to"),
        ("assur --links 5", "F = 3n − 2j = 0"),
        ("assur --links 6 --trusses", "5 or 7 links"),
        ("assur --links 20", "groups, and the limit is 16"),
    ],
)
def test_refusals(linkwright, tmp_path, words, message):
    run = linkwright(*words.split())
    assert (run.status, message in run.err, list(tmp_path.iterdir())) == (2, True, [])
