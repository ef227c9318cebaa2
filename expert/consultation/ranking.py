"""Put verified designs in order, leave out near copies, and explain each place."""

import math
from collections.abc import Sequence

import numpy as np

from expert.consultation.outcome import Ranked
from expert.consultation.wording import error_text
from expert.inference.advice import Advice
from kinematics.model.dimensions import output_distances, pin_distances
from kinematics.model.mechanism import Mechanism
from kinematics.synthesis import merit
from kinematics.tasks.brief import Brief
from kinematics.tasks.task import Task
from kinematics.verification.design import Design
from kinematics.verification.shortfalls import EXACT
from knowledge.structure import JointKind

_Penalties = dict[str, float]

_PLACED_TASKS = ("motion", "path")
"""These fix where the mechanism stands and how large it is; the others fix only its shape."""

_ERROR_WEIGHT = 30.0
_TIED_ERROR = 1.002
_FINE_ERROR = 2e-3
_REPEATED_TYPE = 0.3
_NEAR = 0.12
_NOTICEABLE = 0.03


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
    if not _has_tolerance(brief):
        worst = 10 * least if task.kind == "motion" else max(10 * least, _FINE_ERROR)
        met = [
            d for d in met if weighed_error(d, task) <= (EXACT if worst <= 10 * EXACT else worst)
        ]
    waiting = [(design, _penalties(design, brief, advice, least)) for design in met]
    chosen: list[tuple[Design, _Penalties]] = []
    while waiting and len(chosen) < top:
        listed = [design.type for design, _ in chosen]
        costs = [sum(p.values()) + _REPEATED_TYPE * listed.count(d.type) for d, p in waiting]
        if not chosen and not _has_tolerance(brief):
            for n, (design, _) in enumerate(waiting):
                if weighed_error(design, task) > _TIED_ERROR * least:
                    costs[n] = math.inf
        chosen.append(waiting.pop(int(np.argmin(np.round(costs, 6)))))
        waiting = [each for each in waiting if not _near_copy(each[0], chosen[-1][0], task)]
    return tuple(Ranked(design, _place(n, chosen)) for n, (design, _) in enumerate(chosen))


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


def _has_tolerance(brief: Brief) -> bool:
    return brief.require.tolerance is not None or brief.require.angle_tolerance is not None


def _penalties(design: Design, brief: Brief, advice: Advice, least_error: float) -> _Penalties:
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
        "error": 0.1 * error if _has_tolerance(brief) else _ERROR_WEIGHT * error,
        "transmission": min(
            float(merit.transmission_penalty(angle)), 4 if design.change_point else 99
        ),
        "drive": float(drive)
        + float(design.change_point or design.full_rotation != design.turns_freely),
        "ratio": float(merit.ratio_penalty(design.link_ratio)),
        "size": _size_penalty(mechanism, task),
        "simplicity": 0.4 * (len(structure.links) - 4)
        + 0.2 * structure.count(JointKind.P)
        + 0.3 * structure.count(JointKind.GEAR),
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


def _place(index: int, chosen: list[tuple[Design, _Penalties]]) -> str:
    design, own = chosen[index]
    if len(chosen) == 1:
        return "The only design of its quality that the search found."
    rival, theirs = chosen[0 if index else 1]
    gaps = {aspect: own[aspect] - theirs[aspect] for aspect in own}
    worse, better = max(gaps, key=lambda a: gaps[a]), min(gaps, key=lambda a: gaps[a])
    against = _contrast(worse, design, rival, False) if gaps[worse] > _NOTICEABLE else None
    favour = _contrast(better, design, rival, True) if gaps[better] < -_NOTICEABLE else None
    name = "no. 1" if index else "no. 2"
    main, rest = (against, favour) if index else (favour, against)
    if main is None:
        return f"About as good as {name}, with other dimensions."
    return f"{'Behind' if index else 'Ahead of'} {name} because {main}" + (
        f", though {rest}." if rest else "."
    )


def _contrast(aspect: str, design: Design, rival: Design, better: bool) -> str:
    """Say how a design differs from its rival in one aspect."""
    mine, theirs = design.mechanism, rival.mechanism
    if aspect == "drive":
        return _drive_contrast(design, rival, better)
    angles = [math.degrees(each.working_transmission_angle) for each in (design, rival)]
    if (angles[0] > angles[1]) != better:
        angles = [math.degrees(each.min_transmission_angle) for each in (design, rival)]
    if aspect == "transmission" and (angles[0] > angles[1]) != better:
        return f"{'the other has' if better else 'it has'} a block that runs close to its pivot"
    fewer = "fewer" if better else "more"
    return {
        "error": f"its error is {'smaller' if better else 'larger'} "
        f"({error_text(design)} against {error_text(rival)})",
        "transmission": f"it passes force {'better' if better else 'worse'} "
        f"(transmission angle {angles[0]:.0f}° against {angles[1]:.0f}°)",
        "ratio": f"its links are {'more' if better else 'less'} alike in length "
        f"(ratio {design.link_ratio:.1f} against {rival.link_ratio:.1f})",
        "size": f"it is {'more' if better else 'less'} compact for its links and its task",
        "simplicity": f"it has {fewer} links ({len(mine.links)} against {len(theirs.links)})"
        if len(mine.links) != len(theirs.links)
        else f"it has {fewer} sliders or gears",
        "custom": f"{'it' if better else 'the other'} is the usual form for this task",
        "rules": f"the rules {'favour its type' if better else 'favour the other type'}",
    }[aspect]


def _drive_contrast(design: Design, rival: Design, better: bool) -> str:
    if design.mechanism.input_turns != rival.mechanism.input_turns:
        return f"it is driven at a {'pin' if design.mechanism.input_turns else 'slider'}"
    if design.change_point != rival.change_point:
        return f"it has {'a' if design.change_point else 'no'} change point"
    if design.turns_freely != rival.turns_freely:
        return "a motor can turn its crank fully" if better else "its input cannot turn fully"
    return f"it runs {'more' if better else 'less'} freely through the rest of the turn"
