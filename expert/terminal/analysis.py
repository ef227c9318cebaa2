"""An analysis, for a person at a terminal."""

import cmath
import math
from collections.abc import Iterable, Iterator

from rich.console import Console

from expert.drawing.mechanisms import draw_mechanism
from expert.drawing.terminal import sketch
from expert.terminal.dimensions import dimension_lines
from expert.terminal.tables import figure, labelled, table
from kinematics.analysis.analysis import Analysis, Grashof
from kinematics.spherical.classification import rotatability
from kinematics.spherical.four_bar import arcs_of
from knowledge.catalogue.entries import catalogue
from knowledge.catalogue.names import display_name
from knowledge.structure import JointKind

_HEADINGS = {
    "input": "Input",
    "output": "Output",
    "velocity": "Velocity",
    "acceleration": "Accel.",
    "mechanical_advantage": "Advantage",
    "transmission_angle": "Transm.",
    "x": "x",
    "y": "y",
}
_RELATIONS = {Grashof.GRASHOF: "<", Grashof.CHANGE_POINT: "=", Grashof.NON_GRASHOF: ">"}


def show_analysis(console: Console, analysis: Analysis) -> None:
    """Print the type, a sketch, the measured figures and the motion table."""
    entry = catalogue().get(analysis.type)
    console.print(
        display_name(analysis.type) + (f" ({entry.chinese})" if entry else ""), style="bold"
    )
    drawing = draw_mechanism(analysis.mechanism)
    console.print(sketch(drawing, min(console.width, 78), 14, console.options.ascii_only))
    lines = [*dimension_lines(analysis.mechanism), *_travel(analysis), *_output(analysis)]
    console.print(labelled(line for line in (*lines, *_forces(analysis)) if line[1]))
    rows = analysis.table.rows()
    names = [name for name in _HEADINGS if name in rows[0]]
    cells = zip(*(_column([row[name] for row in rows]) for name in names), strict=True)
    console.print()
    console.print(table([_HEADINGS[name] for name in names], cells, right=range(len(names))))
    unit = "radian" if analysis.mechanism.input_turns else "unit of length"
    console.print(f"Angles are in degrees. Velocity and acceleration are per {unit} of input.")


def _column(values: list[float | None]) -> list[str]:
    typical = sorted(abs(value) for value in values if value is not None) or [0]
    size = typical[3 * len(typical) // 4]
    decimals = min(8, max(0, 3 - math.floor(math.log10(size)))) if size > 1e-12 else 0
    return ["-" if v is None else f"{round(v, decimals) + 0.0:.{decimals}f}" for v in values]


def _inputs(analysis: Analysis, values: Iterable[float], joiner: str = " and ") -> str:
    turns = analysis.mechanism.input_turns
    return joiner.join(f"{figure(math.degrees(v), 100)}°" if turns else figure(v) for v in values)


def _travel(analysis: Analysis) -> Iterator[tuple[str, str]]:
    mechanism, travel = analysis.mechanism, analysis.travel
    if analysis.lengths and analysis.grashof:
        shortest, one, other, longest = map(figure, sorted(vars(analysis.lengths).values()))
        relation = _RELATIONS[analysis.grashof]
        yield "Class", f"{analysis.grashof}: {shortest} + {longest} {relation} {one} + {other}"
    if arcs := arcs_of(mechanism):
        yield "Class", f"its links turn and rock as those of a {rotatability(arcs)}"
    yield "Turn fully", ", ".join(analysis.turning_joints) or "no joint"
    if travel.cycle is None:
        ends = _inputs(analysis, (travel.low, travel.high), " to ")
        span = f"runs from {ends}" + ("" if all(travel.stops) else " and farther")
    else:
        turns = round(travel.cycle / math.tau)
        again = "repeats" if travel.repeats else "has not repeated"
        span = "turns fully" + (f"; the motion {again} after {turns} turns" if turns > 1 else "")
    start = "the position drawn"
    if analysis.lengths and mechanism.joint(mechanism.input) is mechanism.joints[0]:
        a0, a = mechanism.joints[:2]
        if set(a0.links) & set(a.links) - {mechanism.frame}:
            direction = figure(math.degrees(cmath.phase(a.at - a0.at)), 100)
            start += f", where {a0.name}–{a.name} points at {direction}°"
    yield "Input", f"{mechanism.input} {span}, counted from {start}"
    dead = _inputs(analysis, analysis.dead_points)
    yield "Dead points", f"at input {dead}" if dead else "none"
    if travel.change_points:
        yield (
            "Change points",
            f"at input {_inputs(analysis, (p.input for p in travel.change_points))}",
        )


def _output(analysis: Analysis) -> Iterator[tuple[str, str]]:
    found, joint = analysis.strokes, analysis.output
    if joint is None:
        return
    if found is None:
        yield "Output", f"{joint} turns fully"
        return
    turns = analysis.mechanism.joint(joint).kind is JointKind.R
    span = (
        f"a swing of {math.degrees(found.span):.2f}°"
        if turns
        else f"a stroke of {figure(found.span)}"
    )
    yield "Output", f"{joint} has {span}"
    if limits := _inputs(analysis, analysis.limit_positions):
        yield "Limits", f"at input {limits}; these are dead points if {joint} drives"
    if found.time_ratio is not None and found.extreme_angle is not None:
        angle = math.degrees(found.extreme_angle)
        yield "Quick return", f"K = {found.time_ratio:.4f}; extreme-position angle {angle:.2f}°"


def _forces(analysis: Analysis) -> Iterator[tuple[str, str]]:
    where, least = analysis.least_transmission
    low, high = math.degrees(least), math.degrees(analysis.greatest_transmission)
    at = f", least at input {_inputs(analysis, [where])}" if high - low > 0.005 else ""
    yield "Transmission", f"{low:.2f}° to {high:.2f}°{at}"
    yield "Pressure", f"angle at most {90 - low:.2f}°"
    if analysis.least_advantage:
        where, advantage = analysis.least_advantage
        yield (
            "Advantage",
            f"at least {figure(advantage, digits=4)}, at input {_inputs(analysis, [where])}",
        )
