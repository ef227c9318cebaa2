"""Mechanism documents from closed formulas, and tasks sampled from them.

``random`` is a seed or a ``numpy.random.Generator``. A random mechanism has a crank that turns
fully, a link ratio of at most 6 and a transmission angle of at least 30°. It stands at a random
place, turn and scale, in either assembly mode.

>>> mechanism = random_mechanism(7)
>>> len(poses(mechanism, random_inputs(7, 5)))
5
"""

import cmath
import math

import numpy as np

from tests.independent.simulator import Simulator

MAX_LINK_RATIO = 6
MIN_TRANSMISSION_ANGLE = 30

_COSINE = math.cos(math.radians(MIN_TRANSMISSION_ANGLE))


def pin(name, links, at):
    return {"name": name, "kind": "R", "links": links.split(), "at": _xy(at)}


def slider(name, links, at, direction):
    return pin(name, links, at) | {"kind": "P", "direction": _xy(direction)}


def document(joints, link, point, angle=0.0):
    """Return a planar mechanism that is driven at its first joint."""
    output = {"link": link, "point": _xy(point), "angle": angle}
    head = {"format": 1, "space": "planar", "frame": "frame", "input": joints[0]["name"]}
    return head | {"joints": joints, "output": output}


def apex(first, first_length, second, second_length, mode=1):
    """Return the point at two distances from two points, to the left of them for mode 1."""
    base = abs(second - first)
    cosine = (first_length**2 + base**2 - second_length**2) / (2 * first_length * base)
    return first + cmath.rect(first_length, cmath.phase(second - first) + mode * math.acos(cosine))


def four_bar(crank, coupler, rocker, frame, angle=90.0, mode=1, point=0.5 + 0.5j):
    """Return a four-bar with its crank at ``angle``; ``point`` is in coupler lengths from A."""
    a = cmath.rect(crank, math.radians(angle))
    b = apex(a, coupler, frame, rocker, mode)
    joints = [
        pin("A0", "frame crank", 0),
        pin("A", "crank coupler", a),
        pin("B", "coupler rocker", b),
        pin("B0", "frame rocker", frame),
    ]
    return document(joints, "coupler", a + point * (b - a))


def slider_crank(crank, rod, offset=0.0, angle=90.0, mode=1, point=0.5 + 0.5j):
    """Return a slider-crank whose slider runs along y = ``offset``."""
    a = cmath.rect(crank, math.radians(angle))
    b = complex(a.real + mode * math.sqrt(rod**2 - (offset - a.imag) ** 2), offset)
    joints = [
        pin("A0", "frame crank", 0),
        pin("A", "crank rod", a),
        pin("B", "rod slider", b),
        slider("S", "frame slider", b, 1),
    ]
    return document(joints, "rod", a + point * (b - a))


def guide_bar(crank, frame, offset=0.0, angle=90.0, mode=1, point=0.5 + 0.5j):
    """Return a guide bar whose slot passes ``offset`` from its pivot; the block is the output."""
    a = cmath.rect(crank, math.radians(angle))
    slot = cmath.rect(1, cmath.phase(a - frame) + mode * math.asin(offset / abs(a - frame)))
    joints = [
        pin("A0", "frame crank", 0),
        pin("A", "crank block", a),
        slider("S", "guide block", a, slot),
        pin("B0", "frame guide", frame),
    ]
    return document(joints, "block", a + point * slot * max(crank, frame))


def placed(mechanism, shift=0j, turn=0.0, scale=1.0):
    """Return a planar mechanism scaled, turned by ``turn`` degrees and then shifted."""
    spin = cmath.rect(1, math.radians(turn))

    def moved(entry):
        new = {
            k: _xy(shift + scale * spin * complex(*entry[k]))
            for k in entry.keys() & {"at", "point"}
        }
        if "direction" in entry:
            new["direction"] = _xy(spin * complex(*entry["direction"]))
        if "angle" in entry:
            new["angle"] = entry["angle"] + turn
        return entry | new

    joints = [moved(joint) for joint in mechanism["joints"]]
    return mechanism | {"joints": joints, "output": moved(mechanism["output"])}


def random_four_bar(random, double_crank=None):
    """Return a crank-rocker or, one time in three unless told, a double crank."""
    random = np.random.default_rng(random)
    if double_crank is None:
        double_crank = random.random() < 1 / 3
    while True:
        other, coupler, rocker = random.uniform(1.2, MAX_LINK_RATIO, 3)
        diagonals = np.array([other - 1, other + 1])
        cosines = (coupler**2 + rocker**2 - diagonals**2) / (2 * coupler * rocker)
        if np.abs(cosines).max() <= _COSINE:
            crank, frame = (other, 1.0) if double_crank else (1.0, other)
            return _anywhere(random, four_bar, crank, coupler, rocker, frame)


def random_slider_crank(random):
    random = np.random.default_rng(random)
    rod = random.uniform(1.5, MAX_LINK_RATIO)
    offset = random.uniform(-1, 1) * min(1.5, rod * _COSINE - 1)
    return _anywhere(random, slider_crank, 1.0, rod, offset)


def random_guide_bar(random, rotating=None):
    """Return an oscillating or, one time in two unless told, a rotating guide bar."""
    random = np.random.default_rng(random)
    if rotating is None:
        rotating = random.random() < 0.5
    longer = random.uniform(1.4, MAX_LINK_RATIO)
    offset = random.uniform(-1, 1) * (longer - 1) * _COSINE
    return _anywhere(random, guide_bar, *((longer, 1.0) if rotating else (1.0, longer)), offset)


def random_mechanism(random):
    """Return a four-bar, a slider-crank or a guide bar, each as likely as the others."""
    random = np.random.default_rng(random)
    return (random_four_bar, random_slider_crank, random_guide_bar)[random.integers(3)](random)


def random_spherical_four_bar(random):
    """Return a spherical crank-rocker, turned at random, whose coupler is the output."""
    random = np.random.default_rng(random)
    while True:
        crank, coupler, rocker, frame = np.radians(
            random.uniform([15, 35, 35, 35], [40, 90, 90, 90])
        )
        diagonals = np.cos([frame - crank, frame + crank])
        cosines = (diagonals - np.cos(coupler) * np.cos(rocker)) / (
            np.sin(coupler) * np.sin(rocker)
        )
        if np.abs(cosines).max() <= _COSINE and crank < min(coupler, rocker, frame):
            break
    arcs = np.degrees([crank, coupler, rocker, frame])
    mechanism = spherical_four_bar(*arcs, random.uniform(0, 360), random.choice([-1, 1]))
    turn = np.linalg.qr(random.normal(size=(3, 3)))[0]
    for joint in mechanism["joints"]:
        joint["axis"] = (turn @ joint["axis"]).tolist()
    body = random.normal(size=4)
    mechanism["output"]["orientation"] = (body / np.linalg.norm(body)).tolist()
    return mechanism


def spherical_four_bar(crank, coupler, rocker, frame, angle=90.0, mode=1):
    """Return a spherical four-bar from its arcs in degrees. The crank turns about z."""
    crank, coupler, rocker, frame, angle = np.radians([crank, coupler, rocker, frame, angle])
    a = np.array([np.sin(crank) * np.cos(angle), np.sin(crank) * np.sin(angle), np.cos(crank)])
    b0 = np.array([np.sin(frame), 0, np.cos(frame)])
    foot = np.linalg.solve([[1, a @ b0], [a @ b0, 1]], np.cos([coupler, rocker])) @ [a, b0]
    normal = np.cross(a, b0)
    b = foot + mode * normal * np.sqrt((1 - foot @ foot) / (normal @ normal))
    mechanism = four_bar(1, 3, 3, 3) | {"space": "spherical"}
    for joint, axis in zip(mechanism["joints"], (np.eye(3)[2], a, b, b0), strict=True):
        del joint["at"]
        joint["axis"] = axis.tolist()
    return mechanism | {"output": {"link": "coupler", "orientation": [1.0, 0.0, 0.0, 0.0]}}


def random_inputs(random, count, even=None, whole_turn=None):
    """Return crank angles in order, in either sense. What is not told is chosen at random.

    They cover a whole turn (short of coming back to the first), or from 90° to 300° of one.
    """
    random = np.random.default_rng(random)
    even = random.random() < 0.5 if even is None else even
    whole_turn = random.random() < 0.5 if whole_turn is None else whole_turn
    gaps = np.ones(count) if even else random.uniform(0.3, 1.7, count)
    marks = np.r_[0, np.cumsum(gaps)]
    span = 360 / marks[-1] if whole_turn else random.uniform(90, 300) / marks[-2]
    return (random.choice([-1, 1]) * span * marks[:-1]).tolist()


def poses(mechanism, inputs):
    """Return rows of x, y and angle; the angle is brought within ±180°."""
    positions = Simulator(mechanism).at(inputs)
    point, angle = positions.output_point, (positions.output_angle + 180) % 360 - 180
    return np.column_stack([point.real, point.imag, angle]).tolist()


def points(mechanism, inputs):
    return [row[:2] for row in poses(mechanism, inputs)]


def orientations(mechanism, inputs):
    return Simulator(mechanism).at(inputs).output_orientation.tolist()


def _anywhere(random, build, *lengths):
    point = 0.5 + cmath.rect(random.uniform(0.2, 1.2), random.uniform(0, math.tau))
    mechanism = build(*lengths, random.uniform(0, 360), random.choice([-1, 1]), point)
    mechanism["output"]["angle"] = random.uniform(-180, 180)
    scale = 10 ** random.uniform(-1, 2)
    return placed(
        mechanism, scale * complex(*random.uniform(-10, 10, 2)), random.uniform(0, 360), scale
    )


def _xy(point):
    return [float(complex(point).real), float(complex(point).imag)]
