"""Run a whole consultation, and hold every design shown against the independent judge."""

from expert.consultation.documents import outcome_document
from expert.consultation.pipeline import Options, consult
from kinematics.tasks.brief import read_brief
from tests.independent.judge import judge


def designed(task, **options):
    """Return the JSON result, once the judge has found no fault in any of its designs."""
    result = outcome_document(consult(read_brief(task), Options(**options)))
    for design in result["designs"]:
        assert judge(task, design).faults == [], design["type"]
    return result


def motion(poses, **require):
    """Return a motion task that is kept to four links."""
    return {"task": "motion", "poses": poses, "require": {"max_links": 4} | require}


def fixed_pivots(mechanism):
    return [j["at"] for j in mechanism["joints"] if j["kind"] == "R" and "frame" in j["links"]]
