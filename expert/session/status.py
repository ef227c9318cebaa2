"""The line that shows where the conversation stands."""

from expert.commands.workspace import Workspace
from expert.language.answers import flatten
from expert.language.phrasing import written
from kinematics.tasks.brief import read_brief

_NOT_SHOWN = ("task", "title", "unit", "input", "output")


def status_line(workspace: Workspace) -> str:
    """Return the kind of task, how far it has got, and the answers in short.

    >>> status_line(Workspace({"task": "dwell", "swing": 40.0}))
    'dwell | needs dwell | swing=40'
    """
    brief, outcome = read_brief(workspace.answers), workspace.outcome
    if brief.missing:
        progress = f"needs {' or '.join(brief.missing[0])}"
    elif outcome and outcome.sized:
        progress = f"{len(outcome.designs)} design(s)"
    else:
        progress = "ready to design"
    answers = [
        f"{key}[{len(value)}]" if isinstance(value, list) else f"{key}={written(value)}"
        for key, value in flatten(workspace.answers).items()
        if key not in _NOT_SHOWN
    ]
    return " | ".join(filter(None, (brief.kind, progress, " ".join(answers))))
