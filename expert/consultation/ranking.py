"""Put verified designs in order, leave out near copies, and explain each place."""

import math
from collections.abc import Sequence

import numpy as np

from expert.consultation.outcome import Ranked
from expert.consultation.places import Penalties, place
from expert.inference.advice import Advice
from kinematics.model.dimensions import output_distances, pin_distances
from kinematics.model.mechanism import Mechanism
from kinematics.synthesis import merit
from kinematics.tasks.brief import Brief
from kinematics.tasks.task import Task
from kinematics.verification.design import Design
from kinematics.verification.shortfalls import EXACT
from knowledge.structure import JointKind

_PLACED_TASKS = ("motion", "path")
"""These fix where the mechanism stands and how large it is; the others fix only its shape."""

_ERROR_WEIGHT = 30.0
_TIED_ERROR = 1.002
_FINE_ERROR = 2e-3
_REPEATED_TYPE = 0.3
_NOT_NAMED = 1e4
_NEAR = 0.12


def weighed_error(design: Design, task: Task) -> float:
    """Return the relative error that ranks a design. All exact designs tie."""
    by_squares = task.kind == "path" or getattr(task, "method", None) == "least-squares"
    error = design.error.rms / task.size if by_squares else design.relative_error
    return max(error, EXACT)


def rank(designs: Sequence[Design], brief: Brief, advice: Advice, top: int) -> tuple[Ranked, ...]:
    """Return the best different designs among those that meet every requirement."""
    task = brief.complete_task()
    met = [design for design in designs if not design.shortfalls]
    least = min((weighed_error(design, task) for design in met), default=EXACT)
    if not brief.require.tolerant:
        worst = 10 * least if task.kind == "motion" else max(10 * least, _FINE_ERROR)
        worst = EXACT if worst <= 10 * EXACT else worst
        met = [d for d in met if weighed_error(d, task) <= worst or _is_named(d, brief)]
    waiting = [(design, _penalties(design, brief, advice, least)) for design in met]
    chosen: list[tuple[Design, Penalties]] = []
    named = any(_is_named(design, brief) for design in met)
    while waiting and len(chosen) < top:
        listed = [design.type for design, _ in chosen]
        costs = [sum(p.values()) + _REPEATED_TYPE * listed.count(d.type) for d, p in waiting]
        if not chosen and not named and not brief.require.tolerant:
            for n, (design, _) in enumerate(waiting):
                if weighed_error(design, task) > _TIED_ERROR * least:
                    costs[n] = math.inf
        chosen.append(waiting.pop(int(np.argmin(np.round(costs, 6)))))
        waiting = [each for each in waiting if not _near_copy(each[0], chosen[-1][0], task)]
    return tuple(Ranked(design, place(n, chosen)) for n, (design, _) in enumerate(chosen))


def nearest_misses(designs: Sequence[Design], task: Task, most: int = 3) -> tuple[Design, ...]:
    """Return the nearest miss, then the nearest ones that miss other requirements instead."""

    def distance(design: Design) -> tuple[float, float]:
        excess = sum(0.2 + each.excess for each in design.shortfalls)
        poor = 0.05 * merit.transmission_penalty(design.working_transmission_angle)
        unequal = 0.05 * merit.ratio_penalty(design.link_ratio)
        return round(excess + poor + unequal, 6), weighed_error(design, task)

    by_keys: dict[frozenset[str], Design] = {}
    for design in sorted(designs, key=distance):
        keys = frozenset(each.key for each in design.shortfalls)
        if keys and not any(known <= keys for known in by_keys):
            by_keys[keys] = design
    return tuple(by_keys.values())[:most]


def _is_named(design: Design, brief: Brief) -> bool:
    return design.proposal.variant in brief.require.forms


def _penalties(design: Design, brief: Brief, advice: Advice, least_error: float) -> Penalties:
    """Error comes first, unless the user has said how much is good enough."""
    task, mechanism = brief.complete_task(), design.mechanism
    structure = mechanism.structure
    whole_turn = merit.ease(design.min_transmission_angle, design.clearance)
    working = merit.ease(design.working_transmission_angle, design.working_clearance)
    angle = whole_turn if brief.require.full_rotation else working
    error = math.log(weighed_error(design, task) / least_error)
    scores = {each.type: each.score for each in advice.candidates if each.verdict == "kept"}
    high, low = max(scores.values(), default=0), min(scores.values(), default=0)
    drive = merit.drive_penalty(
        design.turns_freely,
        whole_turn,
        not mechanism.input_turns,
        brief.values.get("input"),
    )
    return {
        "error": 0.1 * error if brief.require.tolerant else _ERROR_WEIGHT * error,
        "transmission": min(
            float(merit.transmission_penalty(angle)), 4 if design.change_point else 99
        ),
        "drive": float(drive)
        + float(design.change_point or design.full_rotation != design.turns_freely),
        "ratio": float(merit.ratio_penalty(design.link_ratio)),
        "size": _size_penalty(mechanism, task),
        "simplicity": 0.4 * (len(structure.links) - 4)
        + merit.SLIDER * structure.count(JointKind.P)
        + 0.3 * structure.count(JointKind.GEAR),
        "name": _NOT_NAMED if brief.require.forms and not _is_named(design, brief) else 0.0,
        "custom": 0.0 if design.proposal.usual else 0.5,
        "rules": 0.4 * (high - scores.get(design.type, low)) / ((high - low) or 1),
    }


def _size_penalty(mechanism: Mechanism, task: Task) -> float:
    if mechanism.space != "planar":
        return 0.0
    shortest = min((each.length for each in pin_distances(mechanism)), default=mechanism.size)
    measurable = task.kind in (*_PLACED_TASKS, "straight-line")
    bulk = mechanism.size / task.size if measurable else 1.0
    return float(merit.size_penalty(bulk, mechanism.size / shortest))


def _near_copy(design: Design, other: Design, task: Task) -> bool:
    one, two = design.mechanism, other.mechanism
    if design.proposal.variant != other.proposal.variant:
        return False
    if len(one.joints) != len(two.joints) or one.input_turns != two.input_turns:
        return False
    if one.space == "planar" and task.kind in _PLACED_TASKS:
        pivots = [[pin.at for pin in each.pins(each.frame)] for each in (one, two)]
        scale = min(one.size, two.size)
        if len(pivots[0]) != len(pivots[1]) or any(
            min(abs(pivot - near) for near in pivots[1]) > _NEAR * scale for pivot in pivots[0]
        ):
            return False
    elif design.type != other.type:
        return False
    shapes = [
        np.sort([d.length for d in (*pin_distances(m), *output_distances(m))]) for m in (one, two)
    ]
    if len(shapes[0]) != len(shapes[1]):
        return False
    first, second = (shape / (shape.max(initial=0) or 1) for shape in shapes)
    return bool((np.abs(first - second) <= _NEAR * np.maximum(first, 0.2)).all())
