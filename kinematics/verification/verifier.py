"""Drive a proposal from its reference position, and believe only what the simulation shows."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kinematics.analysis.classification import classify
from kinematics.arrays import wrap
from kinematics.model.dimensions import link_ratio
from kinematics.model.mechanism import Mechanism
from kinematics.simulation.simulation import Simulation, simulate
from kinematics.tasks.requirements import Requirements
from kinematics.tasks.task import Task
from kinematics.verification.design import Accuracy, Defect, DefectKind, Design, Proposal
from kinematics.verification.shortfalls import shortfalls
from knowledge.lazy import resolve
from knowledge.structure import JointKind

JAMMING_ANGLE = math.radians(1)
"""A position this near to a singular one counts as singular: play in the joints would cross it."""

GOOD_TRANSMISSION = math.radians(40)
"""The textbooks' usual lower bound for general machinery."""

_CHANGE_POINT_MARGIN = 0.2
"""Within this many radians, or sizes, of a change point, a small transmission angle is no jam."""

_NUDGE = 1e-4
_CLOSE_PASS = math.radians(6)
_LARGE_RATIO = 10
_LARGE_ERROR = 0.02


def verify(task: Task, require: Requirements, proposal: Proposal) -> Design | Defect:
    """Return the design with what was measured, or the defect that keeps it from working."""
    mechanism, inputs = proposal.mechanism, np.array(proposal.inputs)
    steps = np.diff(inputs)
    if not np.isfinite(inputs).all() or not ((steps > 0).all() or (steps < 0).all()):
        return Defect(DefectKind.ORDER, "the input has to turn back to meet the task in order")
    ratio = link_ratio(mechanism)
    simulation = simulate(mechanism, reach=float(np.abs(inputs).max()))
    if not math.isfinite(ratio) or simulation.starts_singular:
        return Defect(DefectKind.BRANCH, "it starts at a dead point, or a link has no length")
    travel = simulation.travel
    start, end = float(inputs.min()), float(inputs.max())
    if not (travel.reaches(start) and travel.reaches(end)):
        stop = _shown(travel.high if end > travel.high else travel.low, mechanism)
        return Defect(DefectKind.CIRCUIT, f"a dead point at input {stop} stops it short")
    cycle = travel.cycle
    turns_freely = cycle is not None and _jam(simulation, 0, cycle) is None
    if not turns_freely and (jam := _jam(simulation, min(start, 0), max(end, 0))) is not None:
        return Defect(DefectKind.BRANCH, f"it all but jams at input {_shown(jam, mechanism)}")
    if task.needs_crank and not turns_freely:
        return Defect(DefectKind.CRANK, "its input does not turn all the way round")
    module = task.kind.replace("-", "_")
    measure = resolve(f"kinematics.verification.measures.{module}:measure")
    error: Accuracy | Defect = measure(task, simulation, proposal)
    if isinstance(error, Defect):
        return error
    if not math.isfinite(error.max):
        return Defect(DefectKind.CIRCUIT, "it cannot be assembled everywhere in its task")
    whole = (0.0, cycle) if cycle else (start, end)
    working = whole if task.needs_crank else (start, end)
    angles = {span: simulation.least_transmission(*span)[1] for span in {whole, working}}
    clearances = {span: simulation.least_clearance(*span)[1] for span in angles}
    design = Design(
        type=classify(mechanism),
        proposal=proposal,
        error=error,
        relative_error=max(error.max / task.size, error.angle or 0.0),
        cycle=cycle,
        turns_freely=turns_freely,
        min_transmission_angle=angles[whole],
        working_transmission_angle=angles[working],
        link_ratio=ratio,
        clearance=clearances[whole],
        working_clearance=clearances[working],
        change_point=bool(_change_points(simulation, min(start, 0), max(end, cycle or 0))),
    )
    return replace(
        design,
        warnings=tuple(_warnings(design, task, require)),
        shortfalls=shortfalls(design, task, require),
    )


def _change_points(simulation: Simulation, start: float, end: float) -> list[float]:
    travel = simulation.travel
    values = [point.input for point in travel.change_points]
    if cycle := travel.cycle:
        laps = range(math.floor(start / cycle), math.ceil(end / cycle) + 1)
        values = [value + lap * cycle for value in values for lap in laps]
    return sorted(value for value in values if start <= value <= end)


def _jam(simulation: Simulation, start: float, end: float) -> float | None:
    """Return an input at which the mechanism is nearly singular, gentle change points aside."""
    mechanism = simulation.mechanism
    unit = 1.0 if mechanism.input_turns else mechanism.size
    margin, passed = _CHANGE_POINT_MARGIN * unit, _change_points(simulation, start, end)
    for point in _change_points(simulation, start - margin, end + margin):
        if _whips(simulation, point, unit):
            return point
    for point in (*passed, math.inf):
        if start <= point - margin:
            where, angle = simulation.least_clearance(start, min(end, point - margin))
            if angle < JAMMING_ANGLE:
                return where
        start = point + margin
        if start > end:
            break
    return None


def _whips(simulation: Simulation, where: float, unit: float) -> bool:
    """Whether a pin turns as fast at an input as it would within the jamming angle."""
    inputs = where + unit * np.array([-_NUDGE, _NUDGE])
    pins = (joint for joint in simulation.mechanism.joints if joint.kind is JointKind.R)
    moves = (abs(wrap(np.diff(simulation.value(pin.name, inputs)).item())) for pin in pins)
    return any(move * math.sin(JAMMING_ANGLE) > 2 * _NUDGE for move in moves)


def _shown(value: float, mechanism: Mechanism) -> str:
    return f"{math.degrees(value):.1f}°" if mechanism.input_turns else f"{value:.4g}"


def _warnings(design: Design, task: Task, require: Requirements) -> Iterator[str]:
    working = math.degrees(design.working_transmission_angle)
    overall = math.degrees(design.min_transmission_angle)
    if design.change_point:
        yield (
            "This is a change-point design: where its links fall into line it can go on in two "
            "ways. A flywheel or a second, parallel link must carry it through."
        )
    elif design.full_rotation and not design.turns_freely:
        yield "Keep the input within its working range: on a whole turn it all but jams."
    elif design.working_transmission_angle < GOOD_TRANSMISSION:
        yield f"The transmission angle falls to {working:.1f}°; under load, 40° or more is usual."
    elif design.min_transmission_angle < GOOD_TRANSMISSION:
        yield f"Outside the working range the transmission angle falls to {overall:.1f}°."
    if design.working_clearance < min(_CLOSE_PASS, design.working_transmission_angle - 1e-3):
        yield "A block passes close to its guide's pivot, where the guide whips round."
    if design.link_ratio > _LARGE_RATIO * (1 + 1e-6):
        yield f"The longest link is {design.link_ratio:.0f} times the shortest."
    if require.tolerance is None and design.error.max > _LARGE_ERROR * task.size:
        share = design.error.max / task.size
        yield f"It is only a rough fit: the error is {share:.0%} of the task's size."
    if require.angle_tolerance is None and (design.error.angle or 0) > _LARGE_ERROR:
        yield f"The body's angle is off by up to {math.degrees(design.error.angle or 0):.1f}°."
