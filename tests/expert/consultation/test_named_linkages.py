import pytest

from expert import design

DRIVE = {"task": "quick-return", "time_ratio": 1.5, "stroke": 200}
GUIDE = {"task": "straight-line", "length": 80}


@pytest.mark.parametrize(
    ("task", "name", "form"),
    [
        (DRIVE, "shaper", "shaper-drive"),
        (DRIVE, "toggle-press", "toggle-press"),
        (GUIDE, "Hoeken", "hoeken"),
        (GUIDE, "peaucellier", "peaucellier"),
    ],
)
def test_a_named_linkage_comes_first_and_keeps_its_name_in_the_task(task, name, form):
    result = design(task | {"require": {"types": [name]}}).data
    first, *others = result["designs"]
    assert first["variant"] == form
    assert result["task"]["require"]["types"] == [form]
    assert all("the linkage that you named" in each["place"] for each in others)


def test_the_reply_says_when_the_named_linkage_cannot_do_the_task():
    result = design(DRIVE | {"require": {"types": ["shaper", "hoeken"]}}).data
    assert "No Hoeken linkage that meets the task was found." in result["summary"]
    assert not any("shaper drive that meets" in sentence for sentence in result["summary"])
