"""A student's progress, kept between runs in the user's data folder.

A file that cannot be understood is never written over. The course then goes on without saving.
"""

import json
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from platformdirs import user_data_path

from expert.files.decoding import decode, read_bytes
from expert.files.documents import parse_json
from expert.files.writing import write_text
from expert.teaching.course.syllabus import Kind, Lesson
from knowledge import fields
from knowledge.errors import InputError

FORMAT = 1


@dataclass
class Progress:
    """The kinds of exercise that are ``solved``, and how many of each have been ``finished``.

    That count is the seed of the next one. ``trouble`` says why nothing is being saved.
    """

    path: Path
    solved: set[str] = field(default_factory=set)
    finished: Counter[str] = field(default_factory=Counter)
    trouble: str | None = None

    @classmethod
    def load(cls, path: Path | None = None) -> "Progress":
        """Return the saved progress, or a fresh start."""
        progress = cls(path or user_data_path("linkwright") / "progress.json")
        progress._merge_saved()
        return progress

    def left(self, lesson: Lesson) -> list[Kind]:
        """Return the lesson's exercises that are still to be solved."""
        return [kind for kind in lesson.kinds if kind.id not in self.solved]

    def record(self, kind: Kind, solved: bool) -> None:
        """Note that an exercise is over, and save that with what any other run has saved."""
        self._merge_saved()
        self.finished[kind.id] += 1
        if solved:
            self.solved.add(kind.id)
        self._save()

    def reset(self) -> None:
        """Forget everything."""
        self.solved, self.finished = set(), Counter()
        self._save()

    def _merge_saved(self) -> None:
        try:
            if self.trouble is None and self.path.exists():
                self._merge(parse_json(decode(read_bytes(self.path)).text))
        except (InputError, OSError) as error:
            self.trouble = (
                f"Progress is not saved, and {self.path} is left as it is: {error} "
                "Move that file away to start afresh."
            )

    def _merge(self, document: object) -> None:
        if not isinstance(document, dict) or "format" not in document:
            raise InputError("it is not a progress file.")
        fields.format_number(document, "it", FORMAT)
        keys = ("format", "solved", "finished")
        saved = fields.table(document, "it", keys, keys)
        solved = [fields.text(name, "solved") for name in fields.items(saved["solved"], "solved")]
        if not isinstance(saved["finished"], dict):
            raise InputError("'finished' is not a table.")
        counts = {n: fields.whole(count, n, 0, 10**9) for n, count in saved["finished"].items()}
        self.solved.update(solved)
        self.finished |= Counter(counts)

    def _save(self) -> None:
        if self.trouble:
            return
        saved = {"format": FORMAT, "solved": sorted(self.solved), "finished": self.finished}
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            write_text(self.path, json.dumps(saved, indent=2, sort_keys=True) + "\n")
        except (InputError, OSError):
            self.trouble = (
                f"Progress is not saved, as {self.path.parent} cannot be written to. Next time, "
                "name the lesson to go on from, as in 'tutor 4'."
            )
