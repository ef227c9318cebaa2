"""The function solver: size every family that moves as asked, and try the opposite sense too."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kinematics.arrays import Floats
from kinematics.geometry.precision import precision_inputs
from kinematics.model.mechanism import Mechanism
from kinematics.synthesis.fitting.choice import EXACT, Scored, chosen, strain_bar
from kinematics.synthesis.fitting.loops import as_wanted, wanted_numbers
from kinematics.synthesis.fitting.trials import Trials
from kinematics.synthesis.function.couplings import couplings
from kinematics.synthesis.function.families import FAMILIES
from kinematics.synthesis.function.fit import OFFSET, FunctionFit
from kinematics.synthesis.function.search import explore, finish, rippled
from kinematics.synthesis.placement import placed, transformed
from kinematics.synthesis.solver import Search
from kinematics.tasks.function import MOST_PRECISION_POINTS, FunctionTask
from kinematics.verification.design import Design, Proposal
from kinematics.verification.verifier import verify
from knowledge.fields import Document

_FRAME = 100.0
"""The frame's length where nothing sets a scale."""

_MUCH_BETTER = 2.0
_IN_THE_RUNNING = 10.0

_Found = list[tuple[float, Proposal]]
"""Proposals with their errors over the task's size, best first."""


def propose(task: FunctionTask, search: Search) -> Iterator[Proposal]:
    """Yield a few different designs of each wanted type."""
    if task.shaft_angle is not None:
        return
    found = _sized(task, search)
    turns = not (task.input_slides or task.output_slides)
    least = found[0][0] if found else math.inf
    if not turns or least <= EXACT or search.out_of_time:
        yield from (proposal for _, proposal in found)
        return
    opposite = _opposite(task)
    others = _sized(opposite, search, math.inf if task.either_sense else least / _MUCH_BETTER)
    if task.either_sense:
        yield from (proposal for _, proposal in found)
        yield from (_as_opposite(opposite, proposal) for _, proposal in others)
        return
    offer = _offer(
        opposite, search, [each for error, each in others if _MUCH_BETTER * error < least]
    )
    for _, proposal in found:
        yield replace(proposal, notes=(*proposal.notes, *offer))


def _opposite(task: FunctionTask) -> FunctionTask:
    pairs = None if task.pairs is None else task.pairs * (1, -1)
    return replace(task, output_sweep=-task.output_sweep, pairs=pairs)


def _as_opposite(opposite: FunctionTask, proposal: Proposal) -> Proposal:
    details = proposal.details | {"output_sweep": math.degrees(opposite.output_sweep)}
    note = "The output turns in the opposite sense to the one written in the task."
    return replace(proposal, notes=(note, *proposal.notes), details=details)


def _offer(opposite: FunctionTask, search: Search, proposals: list[Proposal]) -> tuple[str, ...]:
    """Return a note on the best of these designs that works, if one does."""
    for proposal in proposals:
        if design := _usable(opposite, search, proposal):
            return (
                f"If the output may turn the opposite way, a {design.type} does much better: its "
                f"error is {design.error.max:.3g}°. To see it, set either_sense = true.",
            )
    return ()


def _sized(task: FunctionTask, search: Search, to_beat: float = math.inf) -> _Found:
    """Where no usable linkage has so many precision points, take fewer, and say so."""
    wanted = (mechanism for name, mechanism in couplings(task) if name in search.types)
    in_place = (_in_place(mechanism, _FRAME, task, search) for mechanism in wanted)
    found = [(0.0, Proposal(each, (0.0, task.input_sweep), "exact")) for each in in_place]
    if task.method != "precision":
        return found + _by_family(task, search, np.zeros(0), to_beat)
    given = sum(angle is not None for angle in (task.input_start_angle, task.output_start_angle))
    most = min(MOST_PRECISION_POINTS - given, len(task.samples(MOST_PRECISION_POINTS)))
    asked = task.precision_points or most
    for count in (*range(asked, min(3, asked) - 1, -1), 0):
        exact = precision_inputs(task, count) if count else np.zeros(0)
        sized = _by_family(task, search, exact, to_beat)
        if math.isfinite(to_beat) or any(_usable(task, search, proposal) for _, proposal in sized):
            break
    if count < asked:
        instead = f"has {count}" if count else "makes the largest error least instead"
        note = f"No usable linkage was found through {asked} precision points; this one {instead}."
        sized = [(error, replace(each, notes=(note, *each.notes))) for error, each in sized]
    return found + sized


def _usable(task: FunctionTask, search: Search, proposal: Proposal) -> Design | None:
    """Return the design if it works and meets every requirement, the tolerance aside."""
    design = verify(task, search.require, proposal)
    if isinstance(design, Design) and all(each.key == "tolerance" for each in design.shortfalls):
        return design
    return None


def _by_family(task: FunctionTask, search: Search, exact: Floats, to_beat: float) -> _Found:
    groups: list[tuple[FunctionFit, Scored]] = []
    for family in FAMILIES:
        types = wanted_numbers(family.types, search.types)
        if types and family.slides == (task.input_slides, task.output_slides):
            fit = FunctionFit(family, task, search.require, exact)
            trials = explore(fit, types, exact, search, to_beat)
            if trials and (scored := finish(fit, trials, exact)).trials:
                groups.append((fit, scored))
    least = min((s.error[s.feasible].min(initial=math.inf) for _, s in groups), default=math.inf)
    for place, (fit, scored) in enumerate(groups):
        rows = np.union1d(chosen(scored), chosen(scored, 0.0))
        narrow = (scored.overshoot > 1) & (scored.overshoot < 2)
        worth = narrow | (scored.error <= _IN_THE_RUNNING * least)
        groups[place] = fit, rippled(fit, scored, exact, rows[worth[rows]])
    every_root = len(exact) == MOST_PRECISION_POINTS
    bar = math.inf if every_root else strain_bar(scored for _, scored in groups)
    found = [
        (float(scored.error[row]), _proposal(fit, scored.trials[[row]], search))
        for fit, scored in groups
        for row in chosen(scored, bar)
    ]
    return sorted(found, key=lambda each: each[0])


def _proposal(fit: FunctionFit, trial: Trials, search: Search) -> Proposal:
    task, family, exact = fit.task, fit.family, fit.inputs
    mechanism = fit.batch(trial.unknowns).mechanism(0, family.template.output)
    mechanism = as_wanted(mechanism, family.types[trial.type_number[0]], search.types)
    mechanism = _in_place(mechanism, fit.unit if any(family.slides) else _FRAME, task, search)
    details: Document = {}
    if exact.size or task.output_start_angle is not None:
        details["output_start"] = float(trial.unknowns[0, OFFSET]) * fit.units[1] * task.error_scale
    method = "least squares" if task.method == "least-squares" else "minimax"
    if exact.size:
        method = f"{len(exact)} precision points"
        details["precision_inputs"] = (exact if task.input_slides else np.degrees(exact)).tolist()
    return Proposal(mechanism, (0.0, task.input_sweep), method, details=details)


def _in_place(mechanism: Mechanism, scale: float, task: FunctionTask, search: Search) -> Mechanism:
    scalable = not (task.input_slides or task.output_slides)
    return placed(transformed(mechanism, scale), search.require, scalable)
