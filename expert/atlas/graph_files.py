"""Read a graph from wherever a user has one: a file, an id, a type's name, or typed edges."""

import os
import re
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import TypeVar

from expert.atlas.graph_tables import graph_of_grid
from expert.atlas.graphs import (
    MOST_LINKS,
    Graph,
    Name,
    check_size,
    graph_of_edges,
    graph_of_matrix,
    graph_of_structure,
    link_name,
)
from expert.files.decoding import decode, read_bytes
from expert.files.documents import parse_json, parse_toml
from expert.files.messages import within
from expert.files.table.grid import plain
from expert.files.table.splitting import split_text
from knowledge import fields
from knowledge.catalogue.entries import Form, MechanismType, catalogue
from knowledge.catalogue.names import find_entry
from knowledge.errors import InputError
from knowledge.fields import Document, shown
from knowledge.graphs.identity import is_id, read_id
from knowledge.graphs.inversion import inversion_id
from knowledge.lazy import resolve

_Item = TypeVar("_Item")

_DASHED = re.compile(r"\w++(?:-\w++)++(?:[\s,;]++\w++(?:-\w++)++)*+[\s,;]*+")
_GRAPH6 = re.compile(r"(?:>>graph6<<)?+([A-}])([?-~]++)")
_KEYS = ("edges", "adjacency", "matrix", "gears", "sliders", "links", "frame", "input")


def read_graph(name_or_id: str, folder: Path = Path()) -> Graph:
    """Return the graph in a file in ``folder``, or else the one that the text itself stands for.

    >>> read_graph("frame-crank crank-rod rod-rocker rocker-frame").labels
    ('frame', 'crank', 'rod', 'rocker')
    """
    text = name_or_id.strip()
    path = folder / os.path.expanduser(name_or_id)  # noqa: PTH111, as Path's own can raise
    if os.path.exists(path) and text:  # noqa: PTH110, as Path's own fails on a long name
        return _read_file(path)
    if is_id(text):
        return _from_id(text)
    entry = find_entry(text)
    if isinstance(entry, Form):
        return graph_of_structure(entry.structure or catalogue()[entry.type].structure)
    if isinstance(entry, MechanismType):
        return graph_of_structure(entry.structure)
    if entry is not None:
        return _of_family(entry.id)
    if text.startswith(("[", "{")) or (_DASHED.fullmatch(text) and re.search(r"[\s,;]", text)):
        return _from_text(text)
    raise InputError(
        f"{shown(name_or_id)} is not a file, an id or a type of mechanism. Name one of those, or "
        'type the joints in quotes, as in "0-1 1-2 2-3 3-0".'
    )


def _from_id(text: str) -> Graph:
    chain, roles = read_id(text)
    check_size(chain.links, len(chain.edges))
    return Graph(chain, tuple(range(chain.links)), roles)


def _of_family(family: str) -> Graph:
    types = [each for each in catalogue().values() if each.family == family]
    if len({inversion_id(each.structure) for each in types}) != 1:
        cure = ", ".join(each.id for each in types) or "an id that 'chains' lists"
        raise InputError(f"{family} is a family with several structures. Name one: {cure}.")
    return graph_of_structure(types[0].structure)


def _read_file(path: Path) -> Graph:
    data = read_bytes(path)
    with within(path):
        if data.startswith(b"PK\x03\x04"):
            return graph_of_grid(resolve("expert.files.table.workbooks:read_workbook")(data, 0))
        text = decode(data).text
        if not text.strip():
            raise InputError("the file is empty. Check that it was saved.")
        if path.suffix.lower() == ".toml":
            return _from_document(parse_toml(text))
        return _from_text(text)


def _from_text(content: str) -> Graph:
    content = re.sub(r"(?m)^ *+(```\w*+$|//.*)", "", content)
    text = re.sub(r"\A(\s*+#.*+)++", "", content).strip()
    if is_id(text) or re.match(r"id[,\t](joints|assortment)", text):
        return _from_id(_only(re.findall(r"(?mi)^c\d[\w-]++", text)))
    if text.startswith("<"):
        return _from_graphml(text)
    if all(map(_is_graph6, text.split())):
        return _from_graph6(_only(text.split()))
    if re.match(r'\{\s*["\'}\w]*["\'}:]|\[\s*[{[]', text):
        lines = text.splitlines()
        if all(line.startswith("{") and line.rstrip().endswith("}") for line in lines):
            text = _only(lines)
        return _from_json(parse_json(text))
    rows = [line.partition("#")[0].strip() for line in plain(text).splitlines()]
    bare = re.sub(r"(?<=\w)(?:-++>?| ++-++>? ++)(?=\w)", "-", "\n".join(rows).strip())
    if _DASHED.fullmatch(bare):
        edges = [word.split("-") for word in re.split(r"[\s,;]+", bare) if word]
        return graph_of_edges([[link_name(link, "a link") for link in edge] for edge in edges])
    # networkx writes each edge's attributes after it, in braces.
    return graph_of_grid(split_text(re.sub(r"(?m)(?<=\w) \{[^{}\n]*+\}$", "", content), 0))


def _from_rows(rows: Sequence[object]) -> Graph:
    """Tell a matrix from a list of edges: most edges have two links, and none has one twice."""
    listed = [fields.items(row, f"row {number}") for number, row in enumerate(rows, 1)]
    if listed and all(len(row) > 2 for row in listed):
        return _from_matrix(listed)
    return graph_of_edges(_edges(listed, "edge"))


def _from_matrix(value: object) -> Graph:
    rows = [fields.items(row, "a row of the matrix") for row in fields.items(value, "the matrix")]
    return graph_of_matrix(
        [
            [fields.number(cell, f"an entry in the row of link {link}") for cell in row]
            for link, row in enumerate(rows)
        ]
    )


def _from_json(value: object) -> Graph:
    if isinstance(value, list) and value and isinstance(value[0], dict):
        value = _only(value)
    return (
        _from_document(value) if isinstance(value, dict) else _from_rows(fields.items(value, "it"))
    )


def _from_document(document: Document) -> Graph:
    fields.format_number(document, "it", 1)
    if "chains" in document:
        return _from_json(_only(fields.items(document["chains"], "chains")))
    if "designs" in document:
        designs = fields.items(document["designs"], "designs")
        return _from_json(designs[0] if designs else _only(designs))
    if "mechanism" in document:
        return _from_json(document["mechanism"])
    if "joints" in document and "edges" not in document and "frame" in document:
        return graph_of_structure(
            resolve("kinematics.model.documents:read_mechanism")(document).structure
        )
    if is_id(str(document.get("id"))) and (document.get("carriers") or "edges" not in document):
        return _from_id(document["id"])
    if document.keys().isdisjoint(_KEYS[:3]):
        fields.table(document, "the graph", (*_KEYS, "format"))
    # Other keys are results, as 'identify' and 'chains' write them, or another program's notes.
    given = {key: document[key] for key in _KEYS if document.get(key) is not None}
    for key in document.keys() - {*_KEYS, "frames"}:
        if meant := get_close_matches(key.lower(), _KEYS, n=1, cutoff=0.8):
            raise InputError(f"the graph has no key {shown(key)}. Did you mean {meant[0]!r}?")
    graph = _listed_graph(given)
    if "sliders" in given:
        graph = graph.sliding(_edges(given["sliders"], "slider"))
    if "frame" in given:
        graph = graph.framed(given["frame"], "frame")
    return graph.driven(given["input"], "input") if "input" in given else graph


def _listed_graph(given: Document) -> Graph:
    if "edges" not in given:
        if given.keys().isdisjoint(("adjacency", "matrix")):
            raise InputError("the graph lacks 'edges'. Add them, as in [[0, 1], [1, 2], ...].")
        return _from_matrix(given.get("adjacency", given.get("matrix")))
    joints, gears = _edges(given["edges"], "edge"), _edges(given.get("gears", ()), "gear")
    if any(len(gear) != 2 for gear in gears):
        raise InputError("a gear pair joins two links. Write each as [a, b].")
    links = given.get("links", ())
    if isinstance(links, list | tuple):
        return graph_of_edges(joints, gears, [link_name(link, "a link") for link in links])
    named = {link for edge in joints + gears for link in edge}
    count = fields.whole(links, "links", len(named), max(len(named), MOST_LINKS))
    unnamed = [link for link in range(int(0 not in named), count + 1) if link not in named]
    return graph_of_edges(joints, gears, unnamed[: count - len(named)])


def _edges(value: object, word: str) -> list[list[Name]]:
    edges = []
    for number, edge in enumerate(fields.items(value, f"{word}s"), 1):
        links = fields.items(edge, f"{word} {number}")
        if len(links) < 2:
            raise InputError(
                f"{word} {number} has {len(links)} link(s). Give the two that it joins."
            )
        edges.append([link_name(link, f"a link of {word} {number}") for link in links])
    return edges


def _only(graphs: Sequence[_Item]) -> _Item:
    if len(graphs) != 1:
        raise InputError(f"it holds {len(graphs):,} graphs. Give one by itself, or give its id.")
    return graphs[0]


def _is_graph6(word: str) -> bool:
    match = _GRAPH6.fullmatch(word)
    size = ord(match[1]) - 63 if match else 0
    return match is not None and len(match[2]) == (size * (size - 1) // 2 + 5) // 6


def _from_graph6(word: str) -> Graph:
    import networkx

    graph = networkx.from_graph6_bytes(word.encode())
    return graph_of_edges(list(graph.edges), links=list(graph))


def _from_graphml(text: str) -> Graph:
    from xml.etree import ElementTree

    if "<!ENTITY" in text:
        raise InputError("it declares XML entities, which GraphML does not need. Remove them.")
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise InputError(f"it is not valid XML ({error}). Save it again as GraphML.") from error
    graph = _only(root.findall("{*}graph"))
    prefix = f"{graph.get('id')}."

    def name(node: ElementTree.Element, key: str) -> Name:
        return link_name(node.get(key, "").removeprefix(prefix), f"the {key} of a node or edge")

    roles = {name(n, "id"): n.findtext("{*}data[@key='role']") for n in graph.findall("{*}node")}
    ends = [[name(edge, "source"), name(edge, "target")] for edge in graph.findall("{*}edge")]
    pins = [node for node, role in roles.items() if role == "multiple joint"]
    joints = [edge for edge in ends if set(edge).isdisjoint(pins)]
    joints += [[n for edge in ends if pin in edge for n in edge if n != pin] for pin in pins]
    read = graph_of_edges(joints, links=[node for node in roles if node not in pins])
    frames = [node for node, role in roles.items() if role == "frame"]
    return read.framed(frames[0], "the frame") if frames else read
