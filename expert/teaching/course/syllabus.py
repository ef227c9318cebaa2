"""The lessons of the course, and the kinds of exercise in each."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from random import Random
from typing import TYPE_CHECKING

from knowledge.errors import InputError, suggest
from knowledge.fields import shown
from knowledge.lazy import resolve

if TYPE_CHECKING:
    from expert.teaching.course.exercise import Exercise


@dataclass(frozen=True)
class Kind:
    """A kind of exercise. ``hint`` is for a student who has not yet tried it."""

    id: str
    make: str
    hint: str

    def exercise(self, seed: int | str) -> "Exercise":
        """Return the exercise with this seed, which is always the same one."""
        made: Exercise = resolve(f"{__package__}.{self.make}")(Random(f"{self.id} {seed}"))
        return made


@dataclass(frozen=True)
class Lesson:
    """A lesson is done once an exercise of each of its kinds has been answered rightly."""

    number: int
    id: str
    title: str
    chinese: str
    text: tuple[str, ...]
    kinds: tuple[Kind, ...]


@cache
def lessons() -> tuple[Lesson, ...]:
    """Return the lessons in order."""
    document = tomllib.loads(Path(__file__).with_name("lessons.toml").read_text("utf-8"))
    return tuple(
        Lesson(
            number,
            each["id"],
            each["title"],
            each["chinese"],
            tuple(each["text"]),
            tuple(Kind(**kind) for kind in each["exercise"]),
        )
        for number, each in enumerate(document["lesson"], 1)
    )


def find_lesson(name: str) -> tuple[Lesson, Kind | None]:
    """Return the lesson with this number or name; or an exercise, with its lesson.

    >>> find_lesson("Assur groups")[0].number, find_lesson("pivot-two")[0].number
    (7, 10)
    """
    key = "-".join(name.lower().split()).removeprefix("lesson-")
    for lesson in lessons():
        if key in (str(lesson.number), lesson.id, lesson.chinese):
            return lesson, None
        for kind in lesson.kinds:
            if key == kind.id:
                return lesson, kind
    for lesson in lessons():
        if len(key) > 1 and key in "-".join([*lesson.title.lower().split(), lesson.chinese]):
            return lesson, None
    cure = suggest(key, [lesson.id for lesson in lessons()])
    raise InputError(
        f"there is no lesson {shown(name)}. They run from 1 to {len(lessons())}. {cure}"
    )


def chosen_lessons(listed: str) -> list[Lesson]:
    """Return the lessons in a list of names, numbers and ranges.

    >>> [lesson.number for lesson in chosen_lessons("1-3,grashof")]
    [1, 2, 3, 6]
    """
    numbers: set[int] = set()
    for part in listed.split(","):
        ends = part.split("-") if part.replace("-", "").strip().isdecimal() else [part]
        found = [find_lesson(end)[0].number for end in ends]
        numbers.update(range(min(found), max(found) + 1))
    return [lesson for lesson in lessons() if lesson.number in numbers]
