"""The handler of ``analyse``."""

from argparse import Namespace

from expert.commands.command import Reply
from expert.commands.mechanism_source import current_mechanism, from_lengths, numbers_in
from expert.commands.workspace import Workspace
from kinematics.analysis import analysis
from kinematics.analysis.documents import analysis_document
from kinematics.model.mechanism import Mechanism
from knowledge import fields
from knowledge.errors import InputError
from knowledge.lazy import resolve

MOST_STEPS = 36_000


def analyse(arguments: Namespace, workspace: Workspace) -> Reply:
    """Analyse a mechanism file, four lengths, or the mechanism last shown."""
    steps = fields.whole(arguments.steps, "--steps", 1, MOST_STEPS)
    mechanism = _mechanism(arguments.mechanism, arguments.frame, workspace)
    found = analysis.analyse(mechanism, steps)
    workspace.mechanism = mechanism
    return Reply(
        analysis_document(found),
        lambda console: resolve("expert.terminal.analysis:show_analysis")(console, found),
        next_steps=("steps", "invert", "export motion.csv"),
    )


def _mechanism(words: list[str], frame: float | None, workspace: Workspace) -> Mechanism:
    numbers = numbers_in(words)
    if numbers or len(words) > 1:
        return from_lengths(numbers or words, frame)
    if frame is not None:
        raise InputError("--frame goes with four lengths, as in 'analyse 30 40 55 50 --frame 55'.")
    return current_mechanism(words[0] if words else None, workspace)
