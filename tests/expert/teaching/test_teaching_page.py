import re
import shlex
from pathlib import Path

import pytest

from expert.teaching.course.syllabus import lessons

PAGE = (Path(__file__).parents[3] / "docs" / "teaching.md").read_text("utf-8")


@pytest.mark.parametrize("line", re.findall(r"(?m)^linkwright (.*)$", PAGE))
def test_each_command_on_the_page_runs(linkwright, line):
    run = linkwright(*shlex.split(line, comments=True), "--json")
    assert (run.status, run.json["format"]) == (0, 1)


def test_the_page_lists_the_course_as_it_is():
    for lesson in lessons():
        kinds = ", ".join(f"`{kind.id}`" for kind in lesson.kinds)
        assert f"| {lesson.number} | `{lesson.id}` | {kinds} |" in PAGE
