"""The error of a straight-line guide: how far the traced point strays from its best line."""

import numpy as np

from kinematics.arrays import Points
from kinematics.simulation.planar import PlanarSimulation
from kinematics.tasks.straight_line import StraightLineTask
from kinematics.verification.design import Accuracy, Defect, DefectKind, Proposal

_SAMPLES = 2001
_TILTS = np.linspace(-1, 1, 9)


def measure(
    task: StraightLineTask, simulation: PlanarSimulation, proposal: Proposal
) -> Accuracy | Defect:
    """Measure across the middle line of the narrowest strip that holds the path."""
    output = proposal.mechanism.output
    if output.link is None or output.point is None:
        return Defect(DefectKind.TASK, "its output is not a point of a link")
    inputs = np.linspace(proposal.inputs[0], proposal.inputs[-1], _SAMPLES)
    path = simulation.point(output.link, output.point, inputs)
    if not np.isfinite(path).all():
        return Defect(DefectKind.CIRCUIT, "it cannot be assembled everywhere in its task")
    origin, direction = best_line(path)
    seen = (path - origin) / direction
    length = float(np.ptp(seen.real))
    if length < task.length * (1 - 1e-6):
        return Defect(DefectKind.TASK, f"its straight part is only {length:.4g} long")
    ends = [origin + direction * along for along in (seen.real.min(), seen.real.max())]
    return Accuracy(
        float(np.abs(seen.imag).max()),
        float(np.sqrt(np.mean(seen.imag**2))),
        curve=tuple(zip(inputs[::20].tolist(), seen.imag[::20].tolist(), strict=True)),
        details={"length": length, "line": [[float(end.real), float(end.imag)] for end in ends]},
    )


def best_line(path: Points) -> tuple[complex, complex]:
    """Return a point and the direction of the line from which a path strays least.

    The direction points from the path's start towards its end.
    """
    centred = path - path.mean()
    angle, reach = float(np.angle((centred**2).sum())) / 2, 0.5
    for _ in range(22):
        angles = angle + reach * _TILTS
        widths = np.ptp((centred * np.exp(-1j * angles[:, None])).imag, axis=1)
        angle, reach = angles[widths.argmin()], reach / 4
    direction = complex(np.exp(1j * angle))
    if ((path[-1] - path[0]) / direction).real < 0:
        direction = -direction
    across = (centred / direction).imag
    return complex(path.mean() + 0.5j * (across.max() + across.min()) * direction), direction
