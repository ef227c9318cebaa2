"""Measures of a mechanism document and of its simulated motion. Angles are in degrees."""

from itertools import combinations

import numpy as np

from tests.independent.equations import unit_axis


def greatest(function, start, end, samples=361, peaks=3):
    """Return where a function of arrays is greatest on a range, and its value there."""
    grid = np.linspace(min(start, end), max(start, end), samples)
    values = function(grid)
    padded = np.r_[-np.inf, values, -np.inf]
    tops = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))
    centres, width = grid[tops[np.argsort(-values[tops])[:peaks]]], grid[1] - grid[0]
    for _ in range(4):
        close = np.clip(centres[:, None] + np.linspace(-width, width, 33), grid[0], grid[-1])
        values = function(close.ravel()).reshape(close.shape)
        centres, width = close[np.arange(len(close)), values.argmax(axis=1)], width / 16
    return float(centres[values.max(axis=1).argmax()]), float(values.max())


def least(function, start, end, **options):
    where, value = greatest(lambda inputs: -function(inputs), start, end, **options)
    return where, -value


def links(mechanism):
    return {link for joint in mechanism["joints"] for link in joint["links"]}


def pins(mechanism, link):
    return [j for j in mechanism["joints"] if j["kind"] == "R" and link in j["links"]]


def distance(first, second):
    """Return the length between two pins; on the sphere, the arc."""
    if "axis" in first:
        return float(np.degrees(_between(unit_axis(first), unit_axis(second))))
    return abs(complex(*first["at"]) - complex(*second["at"]))


def link_ratio(mechanism):
    """Return the longest over the shortest distance between two pins of one link."""
    lengths = [
        distance(*pair)
        for link in links(mechanism)
        for pair in combinations(pins(mechanism, link), 2)
    ] or [1.0]
    return max(lengths) / min(lengths) if min(lengths) else np.inf


def loop(mechanism):
    """Return a four-link mechanism's joints in order from the input, or None for any other."""
    joints = mechanism["joints"]
    if len(joints) != 4 or any(j["kind"] == "gear" or len(j["links"]) != 2 for j in joints):
        return None
    order = [next(joint for joint in joints if joint["name"] == mechanism["input"])]
    link = next(link for link in order[0]["links"] if link != mechanism["frame"])
    for _ in range(3):
        order.append(next(j for j in joints if link in j["links"] and j is not order[-1]))
        link = next(other for other in order[-1]["links"] if other != link)
    return order


def transmission_angles(positions):
    """Return the acute transmission angle of a four-link mechanism.

    It belongs to the three joints other than the input. For three pins it is the angle at the
    middle one or, if the input is off the frame (a cylinder), at the one that moves. For two pins
    and a slider it lies between the pins' line and the slider's normal. For two sliders it is the
    angle between them.
    """
    mechanism = positions.simulator.mechanism
    driven = loop(mechanism)[1:]
    free = [joint for joint in driven if mechanism["frame"] not in joint["links"]]
    if len(free) == 1:
        first, second = (joint for joint in driven if joint is not free[0])
        driven = [first, free[0], second]
    places = [positions.place(joint["name"]) for joint in driven if joint["kind"] == "R"]
    slides = [positions.direction(joint["name"]) for joint in driven if joint["kind"] == "P"]
    if "axis" in driven[0]:
        angle = _between(np.cross(places[1], places[0]), np.cross(places[1], places[2]))
    elif not slides:
        angle = np.angle((places[0] - places[1]) * np.conj(places[2] - places[1]))
    elif len(slides) == 1:
        angle = np.angle((places[0] - places[1]) / (1j * slides[0]))
    else:
        angle = np.angle(slides[0] / slides[1])
    return 90 - np.abs(np.degrees(np.abs(angle)) - 90)


def least_transmission_angle(simulator, start, end):
    """Return the least transmission angle on a range, or None beyond four links."""
    if loop(simulator.mechanism) is None:
        return None
    return least(lambda inputs: transmission_angles(simulator.at(inputs)), start, end)[1]


def grashof_type(mechanism):
    """Return the type of a planar four-bar driven at the frame; None at a change point."""
    order = loop(mechanism)
    if not order or any("at" not in j or j["kind"] != "R" for j in order):
        return None
    if mechanism["frame"] not in order[0]["links"]:
        return None
    lengths = [distance(order[n], order[(n + 1) % 4]) for n in range(4)]
    margin = sum(lengths) - 2 * (min(lengths) + max(lengths))
    if abs(margin) < 1e-9 * max(lengths):
        return None
    shortest = ("crank-rocker", "double-rocker", "rocker-crank", "double-crank")
    return shortest[np.argmin(lengths)] if margin > 0 else "triple-rocker"


def best_line(points):
    """Return the points along (real) and across (imaginary) their minimax line."""
    centred = points - points.mean()
    angle, width = np.angle((centred**2).sum()) / 2, 0.5
    for _ in range(14):
        angles = angle + np.linspace(-width, width, 17)
        spreads = np.ptp((centred * np.exp(-1j * angles[:, None])).imag, axis=1)
        angle, width = angles[spreads.argmin()], width / 8
    turned = centred * np.exp(-1j * angle)
    return turned - 0.5j * (turned.imag.max() + turned.imag.min())


def _between(first, second):
    return np.arctan2(np.linalg.norm(np.cross(first, second), axis=-1), (first * second).sum(-1))
