"""What ``steps`` and ``invert`` are asked about: some words, or the session's last result."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from expert.atlas.graph_files import read_graph
from expert.atlas.graphs import Graph
from expert.commands.mechanism_source import from_lengths, numbers_in
from expert.commands.workspace import Workspace
from expert.consultation.outcome import Outcome
from expert.consultation.pipeline import MOST_DESIGNS
from expert.examples import example_path
from expert.exports.sources import from_file, from_session
from expert.exports.subject import Subject
from expert.files.decoding import decode, read_bytes
from expert.files.documents import read_document
from knowledge import fields
from knowledge.catalogue.names import find_entry
from knowledge.enumeration.request import Request, assur_request
from knowledge.errors import InputError

_DOCUMENT_KEYS = {"task", "designs", "mechanism", "require"}
_SIZING = ("design", "advise", "show", "analyse")
_NUMBER = re.compile(r"[-+]?[\d.]+(?:e[-+]?\d+)?|nan|inf", re.IGNORECASE)


@dataclass(frozen=True)
class Graphs:
    """One chain, or two to compare. ``name`` is what the user called the first."""

    name: str
    first: Graph
    second: Graph | None = None


@dataclass(frozen=True)
class Listing:
    """A list of chains or trusses, or of the Assur ``groups`` in those."""

    request: Request
    groups: bool = False


Source = Subject | Outcome | Graphs | Listing
"""An outcome is one that has no design to show."""


def find_source(words: Sequence[str], workspace: Workspace, command: str) -> Source:
    """Read four lengths, a file, an example, a graph or a design's number; else the last result."""
    if not words:
        return _last_result(workspace, command)
    if (numbers := numbers_in(words)) and len(numbers) > 1:
        return Subject(from_lengths(numbers))
    number = None
    if words[-1].isdecimal() and len(words[-1]) < 20 and not find_entry(" ".join(words)):
        number = fields.whole(int(words[-1]), "the design's number", 1, MOST_DESIGNS)
        words = words[:-1]
    if not words:
        if workspace.outcome is None:
            raise InputError("there is no list of designs to choose from. Run 'design' first.")
        return _design(workspace.outcome, number or 1)
    name = " ".join(words)
    if path := _design_file(name):
        found = from_file(path, number or 1, workspace)
        return found if isinstance(found, Subject) else _design(found, number or 1)
    if number is not None:
        raise InputError(f"{fields.shown(name)} is not a task or a result, so it has no number.")
    return _graphs(words)


def _design_file(name: str) -> Path | None:
    """Return the path of a task, a result or a mechanism. Any other file may hold a graph."""
    try:
        path = Path(name).expanduser()
        if not path.is_file():
            return example_path(name)
    except (OSError, RuntimeError, ValueError):
        return None
    suffix = path.suffix.lower()
    is_object = suffix == ".json" and decode(read_bytes(path)).text.lstrip().startswith("{")
    if suffix != ".toml" and not is_object:
        return None
    keys = read_document(path).keys()
    return path if keys & _DOCUMENT_KEYS or ("joints" in keys and "edges" not in keys) else None


def six_bar_named(name: str) -> str | None:
    """Return a type on the chain that is called Watt's or Stephenson's.

    >>> six_bar_named("Watt's chain"), six_bar_named("Watt's linkage")
    ('watt-1', None)
    """
    found = re.fullmatch(r"(watt|stephenson)(?:'s)?(?:[ -]chain)?", name.lower())
    return f"{found[1]}-1" if found else None


def _graphs(words: Sequence[str]) -> Graphs:
    name = six_bar_named(" ".join(words)) or " ".join(words)
    if len(words) == 2 and not find_entry(name):
        try:
            first = read_graph(words[0])
        except InputError:
            return Graphs(name, read_graph(name))
        return Graphs(words[0], first, read_graph(words[1]))
    return Graphs(name, read_graph(name))


def _design(outcome: Outcome, number: int) -> Subject | Outcome:
    if not outcome.designs:
        return outcome
    if number > len(outcome.designs):
        raise InputError(f"there is no design {number}. Choose from 1 to {len(outcome.designs)}.")
    return Subject.of(outcome, outcome.designs[number - 1].design)


def _last_result(workspace: Workspace, command: str) -> Source:
    for name, given in reversed(workspace.history):
        if name in _SIZING:
            break
        if name == "identify":
            graph = read_graph(given.graph)
            graph = graph if given.frame is None else graph.framed(given.frame, "--frame")
            graph = graph if given.input is None else graph.driven(given.input, "--input")
            return Graphs(given.graph, graph, given.other and read_graph(given.other))
        if name == "chains":
            flags = given.planar, given.fractionated, given.multiple_joints
            return Listing(Request(given.links, given.dof, *flags))
        if name == "assur":
            return Listing(
                assur_request(given.links, given.trusses, given.planar), not given.trusses
            )
    if workspace.outcome is None and workspace.mechanism is None:
        raise InputError(
            "there is no result yet. Name a task, a mechanism, a type or a graph, or give four "
            f"lengths, as in '{command} 25 55 40 50'."
        )
    found = from_session(workspace, listed=False)
    return found if isinstance(found, Subject) else _design(found, 1)
