"""From good rough designs to proposals: all the samples, the largest error, exact requirements."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kinematics.arrays import Floats, dot, wrap
from kinematics.model.mechanism import Output
from kinematics.simulation.batch import Batch
from kinematics.synthesis.descent import Stop
from kinematics.synthesis.fitting.trials import in_order
from kinematics.synthesis.geared.teeth import describe_gears
from kinematics.synthesis.multiloop import timing
from kinematics.synthesis.multiloop.designs import Designs, Scored
from kinematics.synthesis.multiloop.goal import Goal
from kinematics.synthesis.multiloop.model import improve
from kinematics.synthesis.multiloop.objective import Emphasis, Objective
from kinematics.synthesis.multiloop.penalties import Pressure
from kinematics.tasks.function import FunctionTask
from kinematics.tasks.motion import MotionTask
from kinematics.verification.design import Proposal

_TIMED_SAMPLES = 120
_FREE_SAMPLES = 64
_GUARDS = 150
_FINEST = 1e-14
_CHASE = 5
"""The stage that chases the last digits has so many times the steps: its valley is long."""

_STEEP = 12.0


def finish(
    rough: Objective, goal: Goal, designs: Designs, steps: int, stop: Stop
) -> Iterator[Proposal]:
    """Polish designs that were found on a thinned goal, and yield them, best first."""
    layout = rough.layout
    fine = goal.thinned(_FREE_SAMPLES if goal.timing is None else _TIMED_SAMPLES)
    if goal.timing is None and len(fine) != len(rough.goal):
        shares = timing.resampled(rough.goal, layout.steps(designs.rows), fine)
        rows = np.hstack([designs.rows[:, : layout.offset + 1], timing.steps_for(fine, shares)])
        designs = Designs(rows, designs.ratios, designs.cycle)
    track = None
    for emphasis in _stages(goal, rough.emphasis):
        objective = Objective(layout, fine, emphasis)
        scored = objective.score(designs, track).best(len(designs), apart=0)
        # Exactness takes few steps, and a design without it is only a miss.
        halt = (lambda: False) if emphasis.insistence == math.inf else stop
        most = steps if emphasis.pressure.preference else _CHASE * steps
        designs = scored = improve(objective, scored, most, halt).best(len(designs), apart=0)
        track = scored.track
        if not len(scored):
            return
    for number in range(len(scored)):
        yield _proposal(objective, goal, scored[number : number + 1])


def _stages(goal: Goal, rough: Emphasis) -> Iterator[Emphasis]:
    loose = goal.tolerance is not None or goal.exact.all()
    floor = rough.floor if loose else rough.floor / 4
    steep = Pressure(rough.pressure.preference, _STEEP)
    stage = Emphasis(floor, replace(steep, wall=_STEEP / 3), guards=_GUARDS)
    yield stage
    stage = replace(stage, pressure=steep)
    if goal.exact.all():
        yield replace(stage, floor=floor / 30)
    elif goal.exact.any():
        for insistence in (10.0, 100.0):
            yield replace(stage, floor=floor / insistence, insistence=insistence, power=4.0)
    elif goal.minimax:
        yield from (replace(stage, power=power) for power in (8.0, 40.0))
    else:
        yield stage
    if goal.exact.any():
        yield replace(stage, floor=_FINEST, insistence=math.inf, pressure=Pressure(0, _STEEP))
    elif goal.tolerance is not None and goal.tolerance < 2 * floor:
        yield replace(stage, floor=max(goal.tolerance / 4, _FINEST), pressure=Pressure(0, _STEEP))


def _proposal(objective: Objective, goal: Goal, design: Scored) -> Proposal:
    layout, structure, task = objective.layout, objective.layout.structure, goal.task
    local = layout.batch(design.rows, design.ratios)
    batch = Batch(structure, goal.origin + goal.unit * local.at, local.direction, local.ratio)
    offset = float(design.rows[0, layout.offset])
    output = Output(joint=structure.output_joint)
    if goal.points is not None:
        point = goal.origin + goal.unit * complex(layout.places(design.rows)[0, -1])
        angle = float(wrap(task.angles[0] - offset)) if isinstance(task, MotionTask) else None
        output = Output(structure.output_link, point, angle)
    mechanism = batch.mechanism(0, output)
    notes, details = describe_gears(mechanism, goal.crank)
    if isinstance(task, FunctionTask):
        inputs = np.array([0.0, task.input_sweep])
        details["output_sweep"] = goal.sense * task.output_sweep * task.error_scale
        if goal.exact.any():
            details["output_start"] = offset * goal.value_weight * task.size
    elif goal.timing is None:
        inputs = objective.true_inputs(batch, _all_inputs(objective, goal, design))[0]
    else:
        inputs = np.sign(design.cycle[0]) * goal.timing
    return Proposal(mechanism, tuple(inputs.tolist()), _method(goal), None, notes, details)


def _all_inputs(objective: Objective, goal: Goal, design: Scored) -> Floats:
    """Return an input for every sample, also those that were left out of the fit."""
    layout, turn = objective.layout, objective.turn(design)
    shares = timing.resampled(objective.goal, layout.steps(design.rows), goal)
    if len(goal) == len(objective.goal):
        return np.asarray(turn * shares)
    assert goal.points is not None
    batch, link = layout.batch(design.rows, design.ratios), str(layout.structure.output_link)
    nudge, reach, last = 1e-6, 0.5 / len(objective.goal), shares[0, -1]
    for _ in range(6):
        positions = objective.simulate(batch, turn * np.hstack([shares, shares + nudge]), None)
        path, ahead = np.split(positions.point(link, layout.places(design.rows)[:, -1:]), 2, 1)
        speed = (ahead - path) / nudge
        pull, stiffness = dot(speed, goal.points - path), dot(speed, speed) + 1e-6
        if goal.values is not None and not goal.of_joint:
            angles, later = np.split(np.angle(positions.turn(link)), 2, 1)
            spin = goal.value_weight * wrap(later - angles) / nudge
            lag = wrap(goal.values + design.rows[0, layout.offset] - angles)
            pull, stiffness = pull + spin * goal.value_weight * lag, stiffness + spin * spin
        slide = np.clip(np.nan_to_num(pull / stiffness), -reach, reach)
        slide[:, -1] = 0
        shares = last * in_order((shares + slide) / last)
    return np.asarray(turn * shares)


def _method(goal: Goal) -> str:
    if goal.exact.all() and goal.points is not None:
        return "exact at every pose, by optimisation from many starts"
    if goal.exact.any():
        return f"{goal.exact.sum()} precision points, by optimisation from many starts"
    return f"{'minimax' if goal.minimax else 'least-squares'} fit from many starts"
