"""Sensitivities and forces, for a person at a terminal."""

import math
from collections.abc import Iterator

import numpy as np
from rich.console import Console

from expert.drawing.text import printable
from expert.exports.subject import Subject
from expert.terminal.tables import figure, table
from kinematics.analysis.forces.equilibrium import loaded_joint
from kinematics.analysis.forces.statics import Forces
from kinematics.analysis.tolerances.sensitivity import NEAR_DEAD_POINT, Band, Built, Sensitivity
from kinematics.arrays import Floats
from kinematics.model.mechanism import Mechanism
from knowledge.structure import JointKind

_FIRST_ORDER = 0.05
"""Beyond this share of the mechanism's size, or this many radians, a band is only a rough one."""


def show_sensitivity(console: Console, subject: Subject, found: Sensitivity, built: Built) -> None:
    """Print the bands and what follows from them, then the dimensions, the weightiest first."""
    unit = _length_unit(subject)
    console.print(printable(subject.caption), style="bold")
    console.print(printable(f"With every dimension made to ±{built.tolerance:g}{unit}:") + "\n")
    header = ["Error in", "As designed", "Likely (3σ)", "Worst case"]
    console.print(table(header, map(_band_row, built.bands), right=(1, 2, 3)))
    console.print("\n" + printable(" ".join(_verdicts(subject, found, built))))
    first = found.figures[0]
    console.print(
        "\nThe most that an error of 1 in a dimension adds to each error, and the dimension's "
        f"share of the likely scatter in {first.name}:\n"
    )
    slopes = np.array([each.sensitivities for each in found.figures])
    squares = (slopes[0] * found.shares) ** 2
    rows = [
        [
            printable(found.dimensions[n].link),
            printable(found.dimensions[n].name) + (" (°)" if found.dimensions[n].is_angle else ""),
            *(figure(own[n], max(np.abs(own).max(), 1e-9), 3) for own in slopes),
            f"{squares[n] / (squares.sum() or 1):.0%}",
        ]
        for n in np.argsort(-squares.round(12), kind="stable")
    ]
    names = [each.name.capitalize() + " (°)" * (each.unit == "degrees") for each in found.figures]
    console.print(table(["Link", "Dimension", *names, "Share"], rows, range(2, len(names) + 3)))


def _length_unit(subject: Subject) -> str:
    return "°" if subject.mechanism.space != "planar" else f" {subject.unit}".rstrip()


def _band_row(band: Band) -> list[str]:
    mark, scale = "°" * (band.figure.unit == "degrees"), max(band.worst_case, 1e-9)
    values = (band.figure.designed, band.statistical, band.worst_case)
    return [band.figure.name, *(figure(value, scale, 3) + mark for value in values)]


def _verdicts(subject: Subject, found: Sensitivity, built: Built) -> Iterator[str]:
    unit = _length_unit(subject)
    for band in built.bands:
        if band.allowed is None:
            continue
        limit = f"the {band.allowed:g}{'°' * (band.figure.unit == 'degrees')} allowed"
        if band.worst_case <= band.allowed:
            yield f"In {band.figure.name}, every build keeps within {limit}."
        elif band.statistical <= band.allowed:
            yield f"In {band.figure.name}, all but the worst builds keep within {limit}."
        else:
            yield f"In {band.figure.name}, some builds will exceed {limit}."
        if band.largest_tolerance:
            yield f"All keep within it up to ±{_rounded_down(band.largest_tolerance)}{unit}."
    if found.jamming_tolerance == 0:
        yield "It passes a change point, where any error can jam it unless its joints have play."
    elif found.jamming_tolerance is not None:
        limit = f"±{_rounded_down(found.jamming_tolerance)}{unit}"
        yield (
            f"It may jam: beyond about {limit}, a build can meet a dead point."
            if built.may_jam
            else f"It will not jam: a dead point would take errors of about {limit}."
        )
    scales = {"length": subject.mechanism.size, "degrees": math.degrees(1), "ratio": math.inf}
    if any(
        b.worst_case - b.figure.designed > _FIRST_ORDER * scales[b.figure.unit] for b in built.bands
    ):
        yield "The bands are first-order estimates, and rough for errors as large as these."
    if subject.design is None:
        angle = math.degrees(NEAR_DEAD_POINT)
        yield f"Positions with a transmission angle under {angle:.0f}° are left out."


def _rounded_down(value: float) -> str:
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return figure(math.floor(value / step) * step, digits=2)


def show_forces(console: Console, subject: Subject, rows: Forces, fine: Forces) -> None:
    """Print the input's effort position by position, then the peak in each joint."""
    mechanism = subject.mechanism
    effort = "torque" if mechanism.input_turns else "force"
    kind = "force" if mechanism.space == "planar" else "moment"
    console.print(printable(subject.caption), style="bold")
    console.print(printable(_load_sentence(subject, rows.load)) + "\n")
    header = ["Input", f"Input {effort}", f"Largest joint {kind}", "In"]
    console.print(table(header, _force_rows(mechanism, rows, kind), right=(0, 1, 2)))
    if peak := fine.peak(fine.effort):
        where = _input(mechanism, peak[0])
        console.print(f"\nThe input {effort} peaks at {figure(peak[1], digits=4)}, at {where}.")
        if np.isnan(fine.effort).any():
            console.print("Towards a dead point the forces grow without bound.")
        header = ["Joint", "On", "Load", "Peak", "At input"]
        console.print()
        console.print(table(header, _peak_rows(mechanism, fine), right=(3, 4)))


def _force_rows(mechanism: Mechanism, rows: Forces, kind: str) -> Iterator[list[str]]:
    loaded = [each for each in rows.reactions if kind in each.sizes]
    sizes = np.array([each.sizes[kind] for each in loaded])
    for value, effort, own in zip(rows.inputs, rows.effort, sizes.T, strict=True):
        if math.isfinite(effort):
            joint = printable(loaded[np.argmax(own >= own.max() * (1 - 1e-9))].joint)
            amounts = figure(effort, _size(rows.effort), 4), figure(own.max(), _size(sizes), 4)
            yield [_input(mechanism, value), *amounts, joint]
        else:
            yield [_input(mechanism, value), "dead point", "", ""]


def _peak_rows(mechanism: Mechanism, fine: Forces) -> Iterator[list[str]]:
    largest = max(_size(own) for each in fine.reactions for own in each.sizes.values())
    for each in fine.reactions:
        for name, own in each.sizes.items():
            if (peak := fine.peak(own)) and peak[1] > 1e-9 * largest:
                names = printable(each.joint), printable(each.link), name
                yield [*names, figure(peak[1], digits=4), _input(mechanism, peak[0])]


def _size(values: Floats) -> float:
    return float(np.abs(np.nan_to_num(values)).max()) or 1.0


def _input(mechanism: Mechanism, value: float) -> str:
    if mechanism.input_turns:
        return f"{figure(math.degrees(value), 100, 4)}°"
    return figure(value, mechanism.size, 4)


def _load_sentence(subject: Subject, load: tuple[float, ...]) -> str:
    mechanism, parts = subject.mechanism, [f"{part:g}" for part in load]
    if name := loaded_joint(mechanism):
        slides = mechanism.joint(name).kind is JointKind.P
        what = (
            f"a force of {parts[0]} along {name}" if slides else f"a torque of {parts[0]} at {name}"
        )
    elif mechanism.space == "planar":
        what = f"a force of ({parts[0]}, {parts[1]}) at the output point"
        what += f" and a torque of {parts[2]}" * bool(load[2])
    else:
        what = f"a moment of ({', '.join(parts)}) on the body"
    units = f" Torques are in force × {subject.unit}." * bool(subject.unit)
    return f"Holding {what}, without friction, weight or inertia.{units}"
