"""Which design or mechanism a command's words stand for."""

from dataclasses import replace

from expert.commands.command import Reply, say
from expert.commands.task_source import source_path
from expert.commands.workspace import Workspace
from expert.consultation.pipeline import MOST_DESIGNS
from expert.drawing.text import printable
from expert.exports.sources import from_file, from_session
from expert.exports.subject import Subject
from knowledge import fields
from knowledge.errors import InputError


def source_and_number(words: list[str]) -> tuple[str | None, int | None]:
    """Tell a source's name from a design's number, in either order."""
    numbers = [word for word in words if word.removeprefix("-").isdecimal() and len(word) < 20]
    names = [word for word in words if word not in numbers]
    if len(names) > 1 or len(numbers) > 1:
        raise InputError(
            f"{' and '.join(words)} are both given. Give one source, then a design's number."
        )
    number = (
        fields.whole(int(numbers[0]), "the design's number", 1, MOST_DESIGNS) if numbers else None
    )
    return names[0] if names else None, number


def chosen_subject(source: str | None, number: int | None, workspace: Workspace) -> Subject | Reply:
    """Return the chosen design, or the reply that says why the task has none."""
    if source is None:
        found = from_session(workspace, listed=number is not None)
    else:
        found = from_file(source_path(source), number or 1, workspace)
    if isinstance(found, Subject):
        return found
    if not found.sized:
        raise InputError("no type has been sized yet. Run 'design' first.")
    if not found.designs:
        sentences = ("No design meets the task.", *found.summary, "'report' shows the misses.")
        return replace(say(printable(" ".join(sentences))), status=1)
    if (number or 1) > len(found.designs):
        count = len(found.designs)
        raise InputError(f"there is no design {number}. Choose from 1 to {count}.")
    return Subject.of(found, found.designs[(number or 1) - 1].design)
