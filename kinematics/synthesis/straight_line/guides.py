"""The straight-line solver.

A guide with a slider needs a straight edge before it can draw one. So it is offered only where it
is asked for by type, or where pins alone cannot do the task.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from kinematics.simulation.planar import PlanarSimulation
from kinematics.synthesis.fitting.loops import FourBar
from kinematics.synthesis.solver import Search
from kinematics.synthesis.straight_line.fitted import fitted_guides
from kinematics.synthesis.straight_line.named import (
    assemblies,
    longest_stretch,
    straight_line_forms,
)
from kinematics.synthesis.straight_line.stretch import Stretch
from kinematics.tasks.straight_line import StraightLineTask
from kinematics.verification.design import Design, Proposal
from kinematics.verification.verifier import verify
from knowledge.catalogue.entries import EIGHT_BAR, Form

_PINS_ONLY = frozenset({*FourBar.types, EIGHT_BAR})
_USUAL_STRAIGHTNESS = 1.5e-3
_USUAL_ANGLE = math.radians(30)
_EXACT_WITH_A_SLIDER = (
    "If a slider will do, the Scott Russell linkage draws an exact line: "
    'require types = ["slider-crank"].'
)


def propose(task: StraightLineTask, search: Search) -> Iterator[Proposal]:
    """Yield the named linkages that are wanted, and a few guides of each type."""
    require, met = search.require, False
    held_back = require.sliders and not require.types and "slider-crank" in search.types
    for proposal in _guides(task, replace(search, types=search.types & _PINS_ONLY)):
        yield replace(proposal, notes=(*proposal.notes, *[_EXACT_WITH_A_SLIDER] * held_back))
        met = met or (isinstance(d := verify(task, require, proposal), Design) and not d.shortfalls)
    if require.types or not met:
        yield from _guides(task, replace(search, types=search.types - _PINS_ONLY))


def _guides(task: StraightLineTask, search: Search) -> Iterator[Proposal]:
    for form in straight_line_forms():
        if form.type in search.types and (stretch := _named_stretch(form, task, search)):
            guide = stretch.guide(task.length, search.require)
            yield Proposal(guide, stretch.inputs, "classical proportions", form.id)
    for mechanism, travel in fitted_guides(task.length, search):
        simulation = PlanarSimulation(mechanism)
        if not simulation.starts_singular and simulation.travel.reaches(travel):
            guide = Stretch.of(simulation, 0.0, travel).guide(task.length, search.require)
            yield Proposal(guide, (0.0, travel), "least deviation for its size")


def _named_stretch(form: Form, task: StraightLineTask, search: Search) -> Stretch | None:
    """Return the stretch that makes the smallest guide, or that suits two given pivots."""
    require, enough = search.require, None
    allowed = _USUAL_STRAIGHTNESS if require.tolerance is None else require.tolerance / task.length
    if len(given := require.fixed_pivots) > 1:
        if "frame" not in form.proportions:
            return None
        enough = task.length * form.proportions["frame"] / abs(given[1] - given[0])
    angle = require.min_transmission_angle or _USUAL_ANGLE
    stretches = [
        longest_stretch(mechanism, max(0.99 * allowed, 1e-12), angle, enough)
        for mechanism in assemblies(form)
    ]
    found = [stretch for stretch in stretches if stretch is not None]
    if enough is not None:
        return min(found, key=lambda stretch: stretch.deviation, default=None)
    return max(found, key=lambda stretch: stretch.length, default=None)
