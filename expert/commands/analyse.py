"""The handler of ``analyse``."""

from argparse import Namespace
from pathlib import Path

from expert.commands.command import Reply
from expert.commands.workspace import Workspace
from expert.files.mechanism_files import read_mechanism_file
from kinematics.analysis import analysis
from kinematics.analysis.documents import analysis_document
from kinematics.model.four_link import FourBarLengths, four_bar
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
    parts = " ".join(words).replace(",", " ").split()
    if len(words) > 1 or (parts and all(map(_is_number, parts))):
        return _from_lengths(parts, frame)
    if frame is not None:
        raise InputError("--frame goes with four lengths, as in 'analyse 30 40 55 50 --frame 55'.")
    if words:
        return read_mechanism_file(Path(words[0]).expanduser())
    if workspace.mechanism is None:
        raise InputError("name a mechanism file, or give four lengths: 'analyse 25 55 40 50'.")
    return workspace.mechanism


def _is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True


def _from_lengths(words: list[str], frame: float | None) -> Mechanism:
    """The lengths go round the loop, and the one after the frame is the input."""
    if len(words) != 4:
        raise InputError(
            f"{len(words)} values are given. Give one file, or four lengths: "
            "input, coupler, output, frame."
        )
    lengths = [
        fields.positive(float(word) if _is_number(word) else word, f"length {n}")
        for n, word in enumerate(words, 1)
    ]
    if frame is not None:
        if frame not in lengths:
            raise InputError(f"--frame is {frame:g}. Give one of the four lengths.")
        after = 4 - lengths[::-1].index(frame)
        lengths = lengths[after:] + lengths[:after]
    sides = FourBarLengths(*lengths)
    turns = sides.grashof_excess > 1e-6 * max(lengths) and min(lengths) in lengths[::3]
    # A crank starts along the frame, so that the input is the textbook's crank angle.
    return four_bar(sides.crank, sides.coupler, sides.rocker, sides.frame, 0.0 if turns else None)
