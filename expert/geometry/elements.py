"""Points, lines and conics in words, and in JSON."""

import cmath
import math

from expert.terminal.tables import coordinates, figure
from kinematics.arrays import xy
from kinematics.geometry.elements import AtInfinity, Circle, Hyperbola, Line
from knowledge.fields import Document

Element = complex | AtInfinity | Line | Circle | Hyperbola


def degrees(angle: float) -> str:
    """Return an angle in words."""
    return f"{figure(math.degrees(angle), 100)}°"


def in_words(element: Element, size: float) -> str:
    """Describe an element to the digits that suit a figure of this size."""
    if isinstance(element, AtInfinity):
        return f"at infinity, towards {degrees(cmath.phase(element.direction))}"
    if isinstance(element, Line):
        slope = degrees(cmath.phase(element.direction))
        return f"the line through {in_words(element.through, size)} at {slope}"
    if isinstance(element, Circle):
        radius = figure(element.radius, size)
        return f"the circle about {in_words(element.centre, size)} of radius {radius}"
    if isinstance(element, Hyperbola):
        centre, vertex = (in_words(point, size) for point in (element.centre, element.vertex))
        return f"the right-angled hyperbola about {centre} with a vertex at {vertex}"
    return coordinates(xy(element), size)


def as_json(element: Element | None) -> list[float] | Document | None:
    """Return a point as [x, y], and anything else as an object that names its ``kind``."""
    if element is None:
        return None
    if isinstance(element, AtInfinity):
        return {"kind": "infinity", "direction": xy(element.direction)}
    if isinstance(element, Line):
        return {"kind": "line", "through": xy(element.through), "direction": xy(element.direction)}
    if isinstance(element, Circle):
        return {"kind": "circle", "centre": xy(element.centre), "radius": float(element.radius)}
    if isinstance(element, Hyperbola):
        return {"kind": "hyperbola", "centre": xy(element.centre), "vertex": xy(element.vertex)}
    return xy(element)
