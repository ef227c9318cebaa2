"""Turn trial designs into proposals in the user's coordinates, and offer their cognates."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kinematics.arrays import Floats
from kinematics.model.mechanism import Mechanism
from kinematics.simulation.planar import PlanarSimulation
from kinematics.synthesis.cognates import cognates
from kinematics.synthesis.fitting.loops import Loop, P, as_wanted
from kinematics.synthesis.fitting.trials import Trials
from kinematics.synthesis.path.fit import Fit
from kinematics.synthesis.path.goal import Goal
from kinematics.synthesis.path.limits import inputs_of, parts_of
from kinematics.synthesis.solver import Search
from kinematics.tasks.path import PathTask
from kinematics.verification.design import Design, Proposal
from kinematics.verification.verifier import verify
from knowledge.errors import InputError

_NOT_EXHAUSTIVE = "The search is not exhaustive: other linkages may meet these points too."
_NOT_FOUND = (
    "So few points can often be met exactly, but no linkage of these proportions was found that "
    "does so. The search is not exhaustive."
)
_CLEARLY_BETTER = math.radians(3)


def proposal_of(fit: Fit, trial: Trials, exact: bool, search: Search) -> Proposal:
    """Return the proposal for one trial."""
    goal, loop = fit.goal, fit.loop
    mechanism = mechanism_of(loop, trial, goal.centre, goal.size, search)
    notes = []
    if exact and goal.timing is None and goal.surplus <= 0:
        notes.append(_NOT_EXHAUSTIVE)
    elif not exact and goal.surplus <= 0 and goal.require.tolerance is None:
        notes.append(_NOT_FOUND)
    inputs = inputs_of(trial)[0]
    return Proposal(
        mechanism,
        tuple(inputs.tolist()),
        "an exact fit through every point" if exact else "the best fit to the points in order",
        notes=(*notes, *timing_notes(goal, inputs)),
    )


def timing_notes(goal: Goal, inputs: Floats) -> tuple[str, ...]:
    """Return a note if the input runs against the timing."""
    if goal.timing is not None and inputs[-1] * goal.timing[-1] < 0:
        return ("The input turns against the sense in which the timing is written.",)
    return ()


def mechanism_of(
    loop: Loop, trial: Trials, origin: complex, unit: complex, search: Search
) -> Mechanism:
    """Return one trial's mechanism, with its point z at ``origin + unit * z``."""
    parts = parts_of(trial.unknowns)[:, 0] * unit
    parts[[*loop.places, P]] += origin
    return as_wanted(loop.mechanism(parts), loop.types[trial.type_number[0]], search.types)


def better_cognates(task: PathTask, search: Search, proposal: Proposal) -> Iterator[Proposal]:
    """Yield the cognates that meet more requirements, transmit better, or stand nearer the path."""
    try:
        others = cognates(proposal.mechanism)
    except InputError:
        return
    original = verify(task, search.require, proposal)
    if not isinstance(original, Design):
        return
    simulation = PlanarSimulation(proposal.mechanism)
    for cognate in others:
        inputs = tuple(simulation.angle(cognate.follows, np.array(proposal.inputs)).tolist())
        other = replace(proposal, mechanism=cognate.mechanism, inputs=inputs)
        design = verify(task, search.require, other)
        if isinstance(design, Design) and (gain := _advantage(task, design, original)):
            note = f"It is a cognate of a {original.type}: the same curve, with {gain}."
            yield replace(other, method=f"cognate, {other.method}", notes=(note, *other.notes))


def _advantage(task: PathTask, design: Design, original: Design) -> str | None:
    if len(design.shortfalls) != len(original.shortfalls):
        return (
            "more requirements met" if len(design.shortfalls) < len(original.shortfalls) else None
        )
    gain = design.working_transmission_angle - original.working_transmission_angle
    if gain > _CLEARLY_BETTER:
        return "a better transmission angle"
    centre = task.points.mean()
    near, far = (
        max(abs(pivot.at - centre) for pivot in each.mechanism.pins(each.mechanism.frame))
        for each in (design, original)
    )
    return "pivots nearer the path" if gain > -_CLEARLY_BETTER and near < 0.8 * far else None
