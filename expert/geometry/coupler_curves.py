"""A page of a coupler-curve atlas, for one mechanism."""

import math

import numpy as np

from expert.drawing.shapes import Colour
from expert.geometry.instant import Instant
from expert.geometry.study import Study
from kinematics.arrays import Floats, Points, xy
from knowledge.errors import InputError

_STEPS_IN_A_TURN = 72
_DASH = np.linspace(0, 0.5, 3)
_ROWS = (1j, 0.4j, -0.6j)
_ALONG = (-0.5, 0.15, 0.85, 1.5)
_COLOURS = (Colour.ORANGE, Colour.GREEN, Colour.PURPLE, Colour.RED)


def curves(instant: Instant) -> Study:
    """The paths of a grid of a link's points, in dashes whose lengths show the speed."""
    inputs, step = _steps(instant)
    if not len(inputs):
        raise InputError("the input moves less than 5°, so there is no curve. Drive another joint.")
    turns = instant.mechanism.input_turns
    caption = f"One dash for each {'5°' if turns else f'{step:.3g}'} of the input."
    study = Study("Coupler curves", instant.mechanism.size)
    study.say("Link", instant.link)
    shown = np.degrees(inputs) if turns else inputs
    study.data |= {"link": instant.link, "inputs": shown.tolist(), "curves": []}
    dashed = (inputs[:, None] + step * _DASH).ravel()
    for row in _grid(instant):
        panel = instant.panel(study, caption)
        for point, colour in zip(row.tolist(), _COLOURS, strict=False):
            dashes = instant.path(point, dashed).reshape(len(inputs), -1)
            study.data["curves"].append({"point": xy(point), "path": [*map(xy, dashes[:, 0])]})
            name = str(len(study.data["curves"]))
            panel.subject = np.append(panel.subject, dashes)
            gaps = np.full(len(dashes), np.nan)
            panel.curve(np.column_stack([dashes, gaps]).ravel(), colour=colour)
            panel.draw(point, name, colour)
            study.say(f"Point {name}", study.words(point))
    if instant.named_point is None:
        study.say("Pick", "one point with --point X Y. --out FILE draws all three rows.")
    return study


def _steps(instant: Instant) -> tuple[Floats, float]:
    """Return the input at the start of each dash, and the step from one to the next."""
    travel = instant.simulation.travel
    span = travel.high - travel.low
    step = (math.tau if instant.mechanism.input_turns else span) / _STEPS_IN_A_TURN
    count = math.floor(span / step + 1e-6)
    return travel.low + (span - count * step) / 2 + step * np.arange(count), step


def _grid(instant: Instant) -> list[Points]:
    """Return rows of points that run along the line of the link's first two pins."""
    if instant.named_point is not None:
        return [np.array([instant.named_point])]
    pins = [pin.at for pin in instant.mechanism.pins(instant.link)] or [0j]
    start = pins[0]
    end = next((pin for pin in pins if pin != start), start + instant.mechanism.size / 2)
    return [instant.carried(start + (end - start) * (np.array(_ALONG) + row)) for row in _ROWS]
