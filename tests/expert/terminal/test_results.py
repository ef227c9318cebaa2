import json
from pathlib import Path


def verified(linkwright, **keys):
    task = {"task": "quick-return", "require": {"types": ["crank-rocker"]}} | keys
    Path("task.json").write_text(json.dumps(task))
    return " ".join(linkwright("design", "task.json").out.split())


def test_a_least_angle_is_never_rounded_up(linkwright):
    text = verified(linkwright, time_ratio=1.2, swing=40)  # The best angle is 45.77°.
    assert "The transmission angle is at least 45.7°." in text


def test_measured_angles_have_their_unit_and_no_rounding_noise(linkwright):
    text = verified(linkwright, time_ratio=1, swing=110, frame=250)
    assert "swing 110°, extreme position angle 0°." in text
