"""Where a command's task comes from."""

from pathlib import Path

from expert.commands.workspace import Workspace
from expert.files.task_files import read_task_file
from knowledge.errors import InputError
from knowledge.fields import Document
from knowledge.lazy import resolve


def current_answers(name: str | None, workspace: Workspace) -> Document:
    """Return the task in a file or a shipped example, or else the session's answers."""
    if name is not None:
        path = Path(name).expanduser()
        example = None if path.is_file() else resolve("expert.examples:example_path")(name)
        return read_task_file(example or path)
    if not workspace.answers and not workspace.in_session:
        raise InputError("no task is given. Name a task file; 'linkwright example' lists some.")
    return workspace.answers
