"""The rules' verdict on each type, with what came of sizing it."""

from dataclasses import dataclass

from expert.consultation.outcome import Outcome
from expert.exports.subject import heading
from expert.inference.advice import Candidate, Reason
from kinematics.verification.design import Design
from knowledge.catalogue.names import display_name

_STATUS = {
    "met": "sized and verified",
    "missed": "sized, but falls short",
    "none": "no working design found",
    "unsupported": "not sized for this kind of task",
}


@dataclass(frozen=True)
class Verdict:
    """One type. ``shown`` says whether a design of it is on the page."""

    name: str
    status: str
    reasons: tuple[Reason, ...]
    shown: bool


def outcome_designs(outcome: Outcome) -> tuple[Design, ...]:
    """Return the designs that the page shows: the ranked ones, or else the nearest misses."""
    return tuple(ranked.design for ranked in outcome.designs) or outcome.misses


def verdicts(outcome: Outcome, kind: str) -> list[Verdict]:
    """Return the ``kept`` or the ``rejected`` types, in the rules' order."""
    candidates = outcome.advice.candidates
    return [_verdict(each, outcome) for each in candidates if each.verdict == kind]


def _verdict(candidate: Candidate, outcome: Outcome) -> Verdict:
    statuses = {result.type: _STATUS[result.status] for result in outcome.results}
    decisive = tuple(reason for reason in candidate.reasons if reason.effect == "rejects")
    return Verdict(
        heading(display_name(candidate.type)),
        statuses.get(candidate.type, ""),
        decisive or candidate.reasons,
        any(design.type == candidate.type for design in outcome_designs(outcome)),
    )
