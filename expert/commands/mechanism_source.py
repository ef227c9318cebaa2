"""Where a bare mechanism comes from: a file, four lengths or the session.

Nothing is designed here, so that commands which only measure a mechanism start quickly.
"""

from collections.abc import Sequence

from expert.commands.task_source import source_path
from expert.commands.workspace import Workspace
from expert.files.mechanism_files import read_mechanism_file
from kinematics.model.four_link import FourBarLengths, four_bar
from kinematics.model.mechanism import Mechanism
from knowledge import fields
from knowledge.errors import InputError


def current_mechanism(name: str | None, workspace: Workspace) -> Mechanism:
    """Return the mechanism in a file, or else the one last shown."""
    if name is not None:
        return read_mechanism_file(source_path(name))
    if workspace.mechanism is None:
        raise InputError(
            "no mechanism is given. Name a mechanism file, or in the prompt session first show a "
            "design or type 'analyse 25 55 40 50'."
        )
    return workspace.mechanism


def numbers_in(words: Sequence[str]) -> list[str] | None:
    """Return the numbers, parted by spaces or commas, if the words hold nothing else."""
    parts = " ".join(words).replace(",", " ").split()
    return parts if parts and all(map(_is_number, parts)) else None


def from_lengths(words: Sequence[str], frame: float | None = None) -> Mechanism:
    """Return a four-bar from its lengths round the loop. The one after the frame is the input."""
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


def _is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True
