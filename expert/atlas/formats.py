"""The text formats of an atlas. Each is a head, records with a separator between, and a tail."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from knowledge.fields import Document
from knowledge.graphs.chain import Chain, Edge

SHEETS = ("svg", "pdf")
SUFFIXES = {
    ".txt": "table",
    ".csv": "csv",
    ".json": "json",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".g6": "graph6",
    ".graph6": "graph6",
    ".graphml": "graphml",
    ".svg": "svg",
    ".pdf": "pdf",
}


class Record(NamedTuple):
    """One chain. ``frames`` has a link for each inversion; ``frame`` makes it an Assur group."""

    id: str
    chain: Chain
    assortment: str
    frames: tuple[int, ...] = ()
    frame: int | None = None

    def document(self) -> Document:
        """Return the record for JSON."""
        document: Document = {"id": self.id, "edges": self.chain.joints}
        if self.frames:
            document["frames"] = self.frames
        if self.frame is not None:
            document["frame"] = self.frame
        return document


@dataclass(frozen=True)
class Format:
    """``tail`` is given the summary of the run, as the counts are known only at the end."""

    record: Callable[[Record], str]
    head: bytes = b""
    separator: bytes = b""
    tail: Callable[[Document], str] = lambda summary: ""

    def body(self, records: Iterable[Record]) -> bytes:
        """Return some records as text."""
        return self.separator.decode().join(map(self.record, records)).encode()


def joints_text(chain: Chain) -> str:
    """Write the joints as 'identify' reads them back.

    >>> joints_text(Chain(4, ((0, 1), (0, 3), (1, 2), (2, 3))))
    '0-1 0-3 1-2 2-3'
    """
    return " ".join(map(_dashed, chain.joints))


def frames_text(record: Record) -> str:
    """Write the frame of a group, or the distinct frames of a chain."""
    return " ".join(map(str, record.frames)) if record.frame is None else str(record.frame)


@cache
def _dashed(joint: Edge) -> str:
    return "-".join(map(str, joint))


@cache
def _bracketed(links: tuple[int, ...]) -> str:
    return f"[{','.join(map(str, links))}]"


def _table_row(record: Record) -> str:
    cells = record.id, record.assortment, joints_text(record.chain), frames_text(record)
    return "\t".join(cells).rstrip() + "\n"


def _csv_row(record: Record) -> str:
    # The assortment is left out, as spreadsheets would take 4.4 for a number or a date.
    return f"{record.id},{joints_text(record.chain)},{frames_text(record)}\n"


def _json_object(record: Record) -> str:
    rest = f',"frames":{_bracketed(record.frames)}' if record.frames else ""
    if record.frame is not None:
        rest = f',"frame":{record.frame}'
    return (
        f'{{"id":"{record.id}","edges":[{",".join(map(_bracketed, record.chain.joints))}]{rest}}}'
    )


def _graph6_line(record: Record) -> str:
    """The upper triangle by columns, six bits to a character. A group's frame becomes vertex 0."""
    chain = record.chain
    if record.frame:
        numbers = list(range(chain.links))
        numbers[0], numbers[record.frame] = record.frame, 0
        chain = chain.renumbered(numbers)
    line = bytearray(b"?" * ((chain.links * (chain.links - 1) // 2 + 5) // 6))
    for first, second in chain.joints:
        position = second * (second - 1) // 2 + first
        line[position // 6] += 32 >> position % 6
    return f"{chr(63 + chain.links)}{line.decode()}\n"


def _graphml_graph(record: Record) -> str:
    size, pairs = record.chain.incidence()
    roles = dict.fromkeys(range(record.chain.links, size), "multiple joint")
    roles |= dict.fromkeys(record.frames, "distinct frame")
    if record.frame is not None:
        roles[record.frame] = "frame"
    name = record.id
    lines = [f'<graph id="{name}" edgedefault="undirected"><data key="id">{name}</data>']
    for vertex in range(size):
        role = f'<data key="role">{roles[vertex]}</data>' if vertex in roles else ""
        lines.append(f'<node id="{name}.{vertex}">{role}</node>')
    lines += [f'<edge source="{name}.{a}" target="{name}.{b}"/>' for a, b in pairs]
    return "\n".join([*lines, "</graph>\n"])


_GRAPHML_HEAD = b"""<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="id" for="graph" attr.name="id" attr.type="string"/>
<key id="role" for="node" attr.name="role" attr.type="string"/>
"""

FORMATS = {
    "table": Format(_table_row, b"id\tassortment\tjoints\tframes\n"),
    "csv": Format(_csv_row, b"id,joints,frames\n"),
    "json": Format(
        _json_object, b'{"chains": [\n', b",\n", lambda summary: f"\n], {json.dumps(summary)[1:]}\n"
    ),
    "jsonl": Format(lambda record: _json_object(record) + "\n"),
    "graph6": Format(_graph6_line),
    "graphml": Format(_graphml_graph, _GRAPHML_HEAD, tail=lambda summary: "</graphml>\n"),
    "count": Format(lambda record: "", tail=lambda summary: json.dumps(summary) + "\n"),
}
