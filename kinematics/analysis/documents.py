"""An analysis as a JSON document, where angles are in degrees."""

import math
from dataclasses import asdict

from kinematics.analysis.analysis import Analysis
from kinematics.model.documents import mechanism_document
from knowledge.fields import Document
from knowledge.structure import JointKind

FORMAT = 1


def analysis_document(analysis: Analysis) -> Document:
    """Return what ``analyse --json`` prints."""
    mechanism, travel, found = analysis.mechanism, analysis.travel, analysis.strokes
    shown = math.degrees if mechanism.input_turns else float
    where, angle = analysis.least_transmission
    document: Document = {
        "format": FORMAT,
        "type": analysis.type,
        "lengths": asdict(analysis.lengths) if analysis.lengths else None,
        "grashof": analysis.grashof and str(analysis.grashof),
        "full_turning_joints": list(analysis.turning_joints),
        "full_rotation": travel.cycle is not None,
        "input_range": [shown(travel.low), shown(travel.high)],
        "dead_points": [shown(value) for value in analysis.dead_points],
        "change_points": [shown(point.input) for point in travel.change_points],
        "output": analysis.output,
        "limit_positions": [shown(value) for value in analysis.limit_positions],
        "swing": None,
        "stroke": None,
        "time_ratio": found and found.time_ratio,
        "extreme_position_angle": None,
        "min_transmission_angle": math.degrees(angle),
        "min_transmission_angle_at": shown(where),
        "max_transmission_angle": math.degrees(analysis.greatest_transmission),
        "max_pressure_angle": 90 - math.degrees(angle),
        "min_mechanical_advantage": analysis.least_advantage and analysis.least_advantage.value,
        "table": analysis.table.rows(),
        "mechanism": mechanism_document(mechanism),
    }
    if found and analysis.output:
        turns = mechanism.joint(analysis.output).kind is JointKind.R
        document |= {"swing": math.degrees(found.span)} if turns else {"stroke": found.span}
        if found.extreme_angle is not None:
            document["extreme_position_angle"] = math.degrees(found.extreme_angle)
    return document
