"""Finding what to show: in a file, in an example, or in the session."""

from pathlib import Path

from expert.commands.workspace import Workspace
from expert.consultation.outcome import Outcome
from expert.consultation.pipeline import Options, consult
from expert.exports.saved import is_result, read_result
from expert.exports.subject import Subject
from expert.files.documents import read_document
from expert.files.mechanism_files import read_mechanism_file
from expert.files.messages import within
from expert.files.task_files import read_task_file
from expert.terminal.progress import progress
from expert.workers import cores
from kinematics.tasks.brief import read_brief
from knowledge.errors import InputError


def from_file(path: Path, number: int, workspace: Workspace) -> Outcome | Subject:
    """Return a saved result, a mechanism, or the outcome of designing for a task."""
    document = read_document(path)
    if is_result(document):
        with within(path):
            return read_result(document)
    if document.keys() & {"joints", "mechanism", "designs"}:
        return Subject(read_mechanism_file(path, number), title=str(document.get("title", "")))
    brief = read_brief(read_task_file(path))
    options = Options(
        top=max(number, Options.top),
        rule_files=tuple(workspace.rule_files),
        workers=cores(),
    )
    with progress() as report:
        outcome = consult(brief, options, report)
    if outcome.interrupted:
        raise KeyboardInterrupt
    return outcome


def from_session(workspace: Workspace, listed: bool) -> Outcome | Subject:
    """Return the mechanism last shown, or the last outcome if the ``listed`` ones are meant."""
    outcome, mechanism = workspace.outcome, workspace.mechanism
    if outcome is not None and (listed or mechanism is None):
        return outcome
    if mechanism is None:
        raise InputError(f"there is no design to show. {_cure(workspace)}")
    for ranked in outcome.designs if outcome else ():
        if outcome and ranked.design.mechanism == mechanism:
            return Subject.of(outcome, ranked.design)
    if listed:
        raise InputError("there is no list of designs to choose from. Run 'design' first.")
    return Subject(mechanism)


def _cure(workspace: Workspace) -> str:
    if not workspace.in_session:
        return "Name its file first, as in 'export task.toml part.dxf'."
    if workspace.answers and (missing := read_brief(workspace.answers).missing):
        lacks = " and ".join(" or ".join(gap) for gap in missing)
        return f"Your answers still lack {lacks}. Give that first."
    return "Run 'design' or 'analyse' first, or name a file, as in 'export task.toml part.dxf'."
