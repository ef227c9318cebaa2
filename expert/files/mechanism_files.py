"""Mechanisms from files: a mechanism document, or a saved result of ``design --json``."""

from pathlib import Path

from expert.files.documents import read_document
from expert.files.messages import within
from expert.numbering import numbered_design
from kinematics.model.documents import read_mechanism
from kinematics.model.mechanism import Mechanism
from knowledge import fields
from knowledge.errors import InputError
from knowledge.fields import Document

RESULT_FORMAT = 1


def read_mechanism_file(path: Path) -> Mechanism:
    """Return the file's mechanism; from a saved result, that of the first design."""
    document = read_document(path)
    with within(path):
        return mechanism_in(document)


def holds_mechanism(document: Document) -> bool:
    """Say whether a document is a mechanism, a design or a result, and so no task."""
    return bool(document.keys() & {"joints", "mechanism", "designs", "candidates"})


def mechanism_in(document: Document, number: int = 1) -> Mechanism:
    """Return a document's mechanism; from a saved result, that of design ``number``, from 1."""
    entry = numbered_design(_entries(document), number)
    return read_mechanism(entry.get("mechanism", entry) if isinstance(entry, dict) else entry)


def _entries(document: Document) -> list[object]:
    if "designs" in document:
        fields.format_number(document, "the result", RESULT_FORMAT)
        designs = list(fields.items(document["designs"], "designs"))
        if not designs:
            raise InputError("this result holds no design. Save one that found a design.")
        return designs
    if "candidates" in document:
        raise InputError("this is advice, which sizes nothing. Save the result of 'design --json'.")
    if "task" in document and not holds_mechanism(document):
        raise InputError(
            "this is a task, not a mechanism. Run 'design' on it with --json and save the result."
        )
    return [document]
