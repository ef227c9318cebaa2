"""Mechanisms from files: a mechanism document, or a saved result of ``design --json``."""

from pathlib import Path

from expert.files.documents import read_document
from expert.files.messages import within
from kinematics.model.documents import read_mechanism
from kinematics.model.mechanism import Mechanism
from knowledge import fields
from knowledge.errors import InputError
from knowledge.fields import Document

RESULT_FORMAT = 1


def read_mechanism_file(path: Path, number: int = 1) -> Mechanism:
    """Return the file's mechanism; from a saved result, that of design ``number``, from 1."""
    document = read_document(path)
    with within(path):
        entries = _entries(document)
        if not 1 <= number <= len(entries):
            raise InputError(
                f"there is no design {number}; it holds {len(entries)}. "
                f"Choose from 1 to {len(entries)}."
            )
        entry = entries[number - 1]
        return read_mechanism(entry.get("mechanism", entry) if isinstance(entry, dict) else entry)


def _entries(document: Document) -> list[object]:
    if "designs" in document:
        fields.format_number(document, "the result", RESULT_FORMAT)
        designs = list(fields.items(document["designs"], "designs"))
        if not designs:
            raise InputError("this result holds no design. Save one that found a design.")
        return designs
    if "task" in document and not document.keys() & {"joints", "mechanism"}:
        raise InputError(
            "this is a task, not a mechanism. Run 'design' on it with --json and save the result."
        )
    return [document]
