"""Which plots a design gets: its error, its transmission angle and its output's motion."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from expert.drawing.mechanisms import Scene
from expert.drawing.motion import working_ranges
from expert.drawing.scene import PlanarScene
from expert.drawing.shapes import Colour, Role
from expert.drawing.targets import chosen
from expert.drawing.text import round_step
from expert.reports.charts import Chart, Series
from expert.reports.film import shown_input
from kinematics.analysis.motion_table import output_joint
from kinematics.arrays import Floats
from kinematics.tasks.function import FunctionTask
from kinematics.tasks.task import Task
from kinematics.verification.design import Design
from kinematics.verification.shortfalls import EXACT
from kinematics.verification.verifier import GOOD_TRANSMISSION
from knowledge.structure import JointKind

_MOST_POINTS = 600


def plots(scene: Scene, design: Design | None, unit: str) -> list[Chart]:
    """Return the plots of a design, or of a mechanism that has no task."""
    inputs = np.linspace(scene.inputs[0], scene.inputs[-1], 2 * len(scene.inputs) - 1)
    x = shown_input(scene, inputs)
    ranges = shown_input(scene, np.array(working_ranges(scene.task, scene.working)))
    shaded = tuple((a, b) for a, b in ranges if abs(b - a) < 0.999 * abs(x[-1] - x[0]))
    blank = Chart("", (), (x[0], x[-1]), scene.mechanism.input_turns, shaded)
    charts = [_transmission(blank, scene, inputs)]
    if isinstance(scene.task, FunctionTask):
        inputs = np.linspace(scene.working[0], scene.working[-1], 121)
        blank = replace(blank, span=(ranges[0, 0], ranges[0, 1]), shaded=())
    charts += _outputs(blank, scene, design, inputs, unit)
    if design is not None and scene.task is not None and design.error.curve:
        charts.insert(0, _error(blank, scene, design, scene.task, unit))
    return charts


def _titled(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def _error(blank: Chart, scene: Scene, design: Design, task: Task, unit: str) -> Chart:
    curve = np.array(design.error.curve)
    kept = np.union1d(chosen(len(curve), _MOST_POINTS), [np.abs(curve[:, 1]).argmax()])
    inputs, errors = curve[kept].T
    x, exact = shown_input(scene, inputs), design.error.max <= EXACT * task.size
    separate = len(curve) == len(design.inputs) or getattr(task, "pairs", None) is not None
    span = x[0], x[-1]
    for start, _ in working_ranges(task, design.inputs)[:0:-1]:
        gap = int(np.abs(inputs - start).argmin())
        x, errors = np.insert(x, gap, np.nan), np.insert(errors, gap, np.nan)
    return replace(
        blank,
        title=_titled("Error", "°" if design.error.unit == "degrees" else unit),
        series=(Series(x, errors, Colour.ORANGE, Role.TARGET if separate else Role.BOLD),),
        span=span,
        shaded=(),
        reach=(0.0, round_step(task.size / 100)) if exact else (0.0,),
        remark="none, but for rounding" if exact else "",
    )


def _transmission(blank: Chart, scene: Scene, inputs: Floats) -> Chart:
    x, usual = shown_input(scene, inputs), np.full(2, np.degrees(GOOD_TRANSMISSION))
    series = (
        Series(x[[0, -1]], usual, Colour.GREY, Role.CONSTRUCTION, "usual least"),
        Series(x, np.degrees(scene.simulation.transmission(inputs)), Colour.PURPLE),
    )
    return replace(blank, title="Transmission angle (°)", series=series, reach=(0.0, 90.0))


def _outputs(
    blank: Chart, scene: Scene, design: Design | None, inputs: Floats, unit: str
) -> Iterator[Chart]:
    output, x = scene.mechanism.output, shown_input(scene, inputs)
    if isinstance(scene, PlanarScene) and output.link is not None and output.point is not None:
        path = scene.simulation.point(output.link, output.point, inputs)
        series = Series(x, path.real, name="x"), Series(x, path.imag, Colour.GREEN, name="y")
        yield replace(blank, title=_titled("Output point", unit), series=series)
        if output.angle is not None:
            angles = np.degrees(output.angle + scene.simulation.angle(output.link, inputs))
            curve = Series(x, angles.round(6))
            yield replace(blank, title="Output body's angle (°)", series=(curve,))
        if output.joint is None:
            return
    if (joint := output_joint(scene.mechanism)) is None:
        return
    turns = scene.mechanism.joint(joint).kind is JointKind.R
    values = scene.simulation.value(joint, inputs) * (180 / np.pi if turns else 1)
    curves = (Series(x, values), *_wanted(scene, design))
    yield replace(blank, title=_titled(f"Output at {joint}", "°" if turns else unit), series=curves)
    if scene.task is None or scene.task.kind in ("quick-return", "dwell"):
        speed = Series((x[1:] + x[:-1]) / 2, (np.diff(values) / np.diff(x)).round(9))
        per = "per degree of input" if blank.degrees else "per unit of input"
        yield replace(blank, title="Output speed", series=(speed,), reach=(0.0,), remark=per)


def _wanted(scene: Scene, design: Design | None) -> Iterator[Series]:
    """Yield points of the function that the output should follow."""
    task = scene.task
    if design is None or not isinstance(task, FunctionTask):
        return
    details, moved = design.error.details, task.samples(11)
    sense = -1 if details["output_sweep"] * task.output_sweep < 0 else 1
    values = details["output_start"] + sense * task.wanted(moved) * task.error_scale
    x = shown_input(scene, design.inputs[0] + moved)
    yield Series(x, values, Colour.ORANGE, Role.TARGET, "wanted")
