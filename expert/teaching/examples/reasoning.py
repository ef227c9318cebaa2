"""Examples about the rules."""

from functools import cache

from expert.inference.advisor import advise
from expert.teaching.page import Figures
from kinematics.tasks.brief import read_brief
from knowledge.catalogue.names import display_name


@cache
def ram() -> Figures:
    """The advice on a mild quick return, with and without requirements."""
    task = {"task": "quick-return", "time_ratio": 1.2, "stroke": 100}
    candidates = advise(read_brief(task)).candidates
    limited = advise(read_brief(task | {"require": {"max_links": 4}})).candidates
    yoke = next(each for each in candidates if each.type == "scotch-yoke")
    heavy = advise(read_brief(task | {"load": "heavy"})).candidates[0]
    return {
        "task": "a stroke of 100 with K = 1.2",
        "kept": sum(each.verdict == "kept" for each in candidates),
        "all": len(candidates),
        "limited": sum(each.verdict == "kept" for each in limited),
        "first": display_name(candidates[0].type),
        "score": f"{candidates[0].score:g}",
        "heavy": display_name(heavy.type),
        "heavy_score": f"{heavy.score:g}",
        "rule": yoke.reasons[0].rule,
        "reason": yoke.reasons[0].text,
    }
