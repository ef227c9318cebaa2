"""The exact stretches of the circle-point curve, in words, in JSON and in a drawing."""

from expert.drawing.shapes import Colour
from expert.geometry.elements import as_json
from expert.geometry.panel import Panel
from expert.geometry.parts import numbered
from expert.geometry.study import Study, key_of
from kinematics.arrays import xy
from kinematics.geometry.stretches import Cause, Condition, End, Stretch, stretches
from knowledge.fields import Document


def state_stretches(study: Study, panel: Panel, conditions: dict[str, Condition]) -> None:
    """List the stretches that meet each labelled condition, and mark their ends."""
    names: dict[str, str] = {}

    def in_words(end: End) -> str:
        place, (cause, poses) = study.words(end.moving), (end.limit.cause, end.limit.poses)
        if cause is Cause.IMAGE_POLE:
            return f"{numbered('P', poses)}{'¹' * (poses[0] > 0)} {place}"
        if place not in names:
            names[place] = numbered("E", [len(names)])
            panel.draw(end.moving, names[place], Colour.RED)
        listed = " to ".join(str(pose + 1) for pose in poses)
        reason = {
            Cause.HALF_TURN: f"180° on the body from pose {listed}",
            Cause.DEAD_POINT: f"a dead point in pose {listed}",
            Cause.CHANGE_POINT: "Grashof's limit",
        }[cause]
        return f"{names[place]} {place} [{reason}]"

    study.data["stretches"] = {}
    for label, condition in conditions.items():
        found = stretches(condition)
        study.data["stretches"][key_of(label)] = [_document(stretch) for stretch in found]
        for stretch in found:
            through = f"through {study.words(stretch.through.moving)}"
            if stretch.ends:
                start, end = map(in_words, stretch.ends)
                study.say(label, f"from {start} {through} to {end}")
            else:
                study.say(label, f"the whole part {through}")
        if not found:
            study.say(label, "no stretch")


def _document(stretch: Stretch) -> Document:
    ends = [
        {
            "fixed": as_json(end.fixed),
            "moving": as_json(end.moving),
            "cause": str(end.limit.cause),
            "poses": [pose + 1 for pose in end.limit.poses],
        }
        for end in stretch.ends
    ]
    through = {"fixed": xy(stretch.through.fixed), "moving": xy(stretch.through.moving)}
    return {"ends": ends, "through": through}
