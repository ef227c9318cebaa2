"""The JSON document of ``forces``. A value at a dead point is null."""

import math

import numpy as np

from kinematics.analysis.forces.statics import Forces, Reaction
from kinematics.arrays import Floats
from kinematics.model.mechanism import Mechanism
from knowledge.fields import Document

FORMAT = 1


def forces_document(mechanism: Mechanism, table: Forces, fine: Forces) -> Document:
    """Return the rows of ``table``, with the peaks that the closer samples of ``fine`` show."""
    scale = math.degrees(1) if mechanism.input_turns else 1.0

    def series(values: Floats, closer: Floats) -> Document:
        found = fine.peak(closer)
        peak = found and {"input": found[0] * scale + 0.0, "value": found[1]}
        return {"values": _listed(values), "peak": peak}

    def joint(own: Reaction, closer: Reaction) -> Document:
        document: Document = {"joint": own.joint, "link": own.link}
        for name, values in own.sizes.items():
            document[name] = series(values, closer.sizes[name])
        if own.components is not None:
            document["force"] |= dict(zip("xy", map(_listed, own.components.T), strict=True))
        return document

    return {
        "format": FORMAT,
        "load": list(table.load),
        "inputs": _listed(table.inputs * scale),
        "input_torque" if mechanism.input_turns else "input_force": series(
            table.effort, fine.effort
        ),
        "joints": [joint(*both) for both in zip(table.reactions, fine.reactions, strict=True)],
    }


def _listed(values: Floats) -> list[float | None]:
    return [float(value) + 0.0 if np.isfinite(value) else None for value in values]
