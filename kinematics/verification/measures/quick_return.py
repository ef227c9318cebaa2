"""The error of a quick-return drive, in its swing or stroke and in its time ratio."""

import math

from kinematics.analysis.strokes import strokes
from kinematics.simulation.simulation import Simulation
from kinematics.tasks.quick_return import QuickReturnTask
from kinematics.verification.design import Accuracy, Defect, DefectKind, Proposal
from knowledge.structure import JointKind


def measure(task: QuickReturnTask, simulation: Simulation, proposal: Proposal) -> Accuracy | Defect:
    """Return the error in the swing or stroke, or that in K as the same share of it if larger."""
    mechanism, joint = proposal.mechanism, proposal.mechanism.output.joint
    kind = JointKind.R if task.stroke is None else JointKind.P
    if joint is None or mechanism.joint(joint).kind is not kind:
        return Defect(DefectKind.TASK, "its output does not move in the way that was asked")
    found = strokes(simulation, joint)
    if found is None or found.time_ratio is None or found.reversals != 2:
        return Defect(DefectKind.TASK, "its output does not go out and back once in each turn")
    span = math.degrees(found.span) if task.stroke is None else found.span
    error = max(abs(span - task.size), abs(found.time_ratio / task.time_ratio - 1) * task.size)
    details = {
        "time_ratio": found.time_ratio,
        "swing" if task.stroke is None else "stroke": span,
        "extreme_position_angle": math.degrees(found.extreme_angle or 0.0),
    }
    return Accuracy(error, error, "degrees" if task.stroke is None else "length", details=details)
