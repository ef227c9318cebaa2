"""Path generators whose curves are conics: the parallelogram's circle, the trammel's ellipse.

A parallelogram's coupler translates, so its frame may stand anywhere. A trammel's bar moves as a
circle of radius |p| that rolls inside one twice as large (Cardan's circles): its middle is at
c + p e and it turns by ē. Every point of that circle runs along a line through c, and any two of
them can be the sliders. Exchanging p and q gives a second trammel for the same ellipse.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kinematics.model.four_link import four_bar_at
from kinematics.model.mechanism import Mechanism, Output, pin, slider
from kinematics.synthesis.fitting.tiers import ACCURATE, TIERS
from kinematics.synthesis.path.conic_fit import Arc, fitted_arc, least_possible_error
from kinematics.synthesis.path.goal import Goal
from kinematics.synthesis.path.limits import into_box
from kinematics.synthesis.path.proposals import timing_notes
from kinematics.synthesis.path.search import CLOSE
from kinematics.synthesis.placement import transformed
from kinematics.synthesis.solver import Search
from kinematics.tasks.path import PathTask
from kinematics.verification.design import Proposal

_FRAME_IN_CRANKS = 1.5
_SHORTEST_BAR = 0.1
"""Of the two trammels, one whose bar is under this share of the other's is too small to make."""

_NEARLY_HALF_A_TURN = 0.9 * math.pi


def propose(task: PathTask, search: Search) -> Iterator[Proposal]:
    """Yield the closest parallelogram and trammels.

    In both, the transmission angle falls from 90° by as much as the arc turns from its middle.
    """
    goal, least = Goal.of(task, search.require), search.require.min_transmission_angle
    if goal.output_angles is not None:
        return
    found: list[Proposal] = []
    if "parallelogram" in search.types and _contends(goal, search, circular=True):
        arc = fitted_arc(goal, True, math.pi - 2 * least if least else math.tau)
        found.append(_parallelogram(goal, arc))
    can_slide = goal.timing is None and not goal.needs_crank
    if "elliptic-trammel" in search.types and can_slide and _contends(goal, search, circular=False):
        least = least or math.radians(TIERS[ACCURATE].working_angle)
        found.extend(_trammels(fitted_arc(goal, False, math.pi - 2 * least)))
    for proposal in found:
        mechanism = transformed(proposal.mechanism, goal.size, goal.centre)
        unit = 1.0 if mechanism.input_turns else goal.size
        inputs = tuple(unit * value for value in proposal.inputs)
        yield replace(proposal, mechanism=mechanism, inputs=inputs)


def _contends(goal: Goal, search: Search, circular: bool) -> bool:
    """A conic that is sure to fit badly is sized only where the user narrows the choice."""
    if search.require.types or search.input_motion == "sliding":
        return True
    return least_possible_error(goal, circular) <= (goal.require.tolerance or CLOSE)


def _parallelogram(goal: Goal, arc: Arc) -> Proposal:
    crank = arc.forward
    a0, b0 = _pivots(goal, arc)
    mechanism = four_bar_at(a0, a0 + crank, b0 + crank, b0, Output("coupler", arc.centre + crank))
    inputs, notes = tuple(arc.angles.tolist()), timing_notes(goal, arc.angles)
    return Proposal(mechanism, inputs, _method(arc, "circle"), notes=notes)


def _pivots(goal: Goal, arc: Arc) -> tuple[complex, complex]:
    """The frame is square to the cranks in the middle of a short arc, else at the start."""
    require, span = goal.require, float(arc.angles[-1])
    upright = cmath.rect(1, span / 2 if abs(span) < _NEARLY_HALF_A_TURN else 0)
    ratio = min(_FRAME_IN_CRANKS, (1 + (require.max_link_ratio or math.inf)) / 2)
    frame, box = 1j * ratio * arc.forward * upright, require.fixed_pivots_within
    middle = (box[0] + box[1]) / 2 if box else arc.centre
    ends = np.array([middle - frame / 2, middle + frame / 2])
    if given := require.fixed_pivots:
        side = min((1, -1), key=lambda sign: abs(given[0] + sign * frame - middle))
        ends = np.array([*given, given[0] + side * frame][:2])
    first, second = into_box(ends, box) if box else ends
    return complex(first), complex(second)


def _trammels(arc: Arc) -> Iterator[Proposal]:
    """The driven slider crosses the centre in the middle of the arc, and the guides are square."""
    centre, point = arc.centre, arc.centre + arc.forward + arc.backward
    for arm, angles in (arc.forward, arc.angles), (arc.backward, -arc.angles):
        if abs(arm) < _SHORTEST_BAR * max(abs(arc.forward), abs(arc.backward)):
            continue
        half, bar = float(angles[-1]) / 2, 2 * abs(arm)
        across = arm / abs(arm) * cmath.rect(1, half)
        slides = bar * np.sin(angles - half)
        a, b = centre + 1j * across * slides[0], centre + across * bar * math.cos(half)
        joints = (
            slider("S", ("frame", "slider"), a, 1j * across),
            pin("A", ("slider", "bar"), a),
            pin("B", ("bar", "follower"), b),
            slider("T", ("frame", "follower"), b, across),
        )
        mechanism = Mechanism(joints, "frame", "S", Output("bar", point))
        yield Proposal(mechanism, tuple((slides - slides[0]).tolist()), _method(arc, "ellipse"))


def _method(arc: Arc, curve: str) -> str:
    return f"the {curve} through every point" if arc.exact else f"the {curve} that fits best"
