"""Relative poles for a function, Alt's construction for dead centres, the pole curve for a path."""

import math

import numpy as np

from expert.drawing.mechanisms import draw_mechanism
from expert.drawing.shapes import Colour, Role, outline
from expert.drawing.targets import point_targets
from expert.geometry import parts
from expert.geometry.elements import degrees
from expert.geometry.request import Request
from expert.geometry.study import Study
from expert.terminal.tables import figure
from kinematics.geometry.burmester import best_follower, burmester_curve
from kinematics.geometry.dead_centres import AltConstruction
from kinematics.geometry.picking import four_bar_from, picked_dyad
from kinematics.geometry.pole_curve import coupler_poses, pole_curve
from kinematics.geometry.poles import poles
from kinematics.geometry.relative import RelativeMotion
from kinematics.model.four_link import four_bar_lengths, loop_joints
from kinematics.model.mechanism import Mechanism, Output
from kinematics.synthesis.motion.displacements import Displacements
from kinematics.synthesis.motion.dyads import Dyad, DyadKind
from kinematics.synthesis.quick_return.four_link import propose
from kinematics.synthesis.solver import Search
from kinematics.tasks.brief import read_brief
from kinematics.tasks.function import FunctionTask
from kinematics.tasks.path import PathTask
from kinematics.tasks.quick_return import QuickReturnTask
from kinematics.verification.design import Design, Proposal
from kinematics.verification.verifier import verify
from knowledge.errors import InputError


def relative(request: Request) -> Study:
    """The relative poles of two to five corresponding positions, and a coupler that suits them."""
    assert isinstance(request.task, FunctionTask)
    found = RelativeMotion.of(request.task, request.length)
    motion, slides = found.motion, request.task.output_slides
    request.check(len(motion), 2, 5, picks=2 if len(motion) == 2 else 1)
    study = Study("Relative poles", found.frame)
    panel = study.panel([0j, complex(found.frame)], "The relative poles, with the input link held.")
    panel.draw(0j, "A₀")
    if not slides:
        panel.draw(complex(found.frame), "B₀")
        panel.curve([0j, complex(found.frame)], colour=Colour.GREY, role=Role.CONSTRUCTION)
    parts.state_poles(study, poles(motion), "R")
    parts.draw_poles(panel, motion, "R")
    coupler = _coupler(request, motion) if request.picks else found.best_coupler()
    if coupler is not None:
        parts.state_dyad(study, "Coupler", coupler, request.picks[0] if request.picks else None)
        panel.subject = np.append(panel.subject, [coupler.fixed, coupler.moving])
        panel.curve([0j, coupler.fixed], colour=Colour.RED, role=Role.BOLD)
        panel.curve([coupler.fixed, coupler.moving], role=Role.BOLD)
        if not slides:
            panel.curve([coupler.moving, complex(found.frame)], colour=Colour.BLUE, role=Role.BOLD)
        panel.draw(complex(coupler.fixed), "A₁", Colour.RED)
        panel.draw(complex(coupler.moving), "B₁", Colour.BLUE)
    for last in range(3, len(motion)):
        curve = burmester_curve(motion.subset([0, 1, 2, last]), True)
        points = panel.cubic(curve, "crank pins", (Colour.GREEN, Colour.PURPLE)[last - 3])
        if len(motion) == 4:
            study.state_cubic("Crank pins", curve, points)
    if coupler is None:
        return study.fail("No coupler tried takes all these positions in one motion. Try fewer.")
    parts.give_verdict(study, request.task, request.require, found.proposal(coupler))
    return study


def _coupler(request: Request, motion: Displacements) -> Dyad:
    """With two positions, a second pick chooses among the first one's line of partners."""
    first, *others = request.picks
    if not others:
        return picked_dyad(motion, first)
    if first.fixed == others[0].fixed:
        raise InputError("pick the crank pin with --fixed, and the output's pin with --moving.")
    return picked_dyad(motion, first, toward=others[0].point)


def dead_centres(request: Request) -> Study:
    """Alt's circles for a quick-return task, or for the dead centres of a mechanism."""
    request.check(2, 2, 2, picks=1)
    source = request.mechanism or _quick_return(request)
    study = Study("Alt's dead-centre construction", source.size if source else 1.0)
    if source is None:
        study.panel([0j])
        return study.fail(
            "No crank-rocker or slider-crank has these dead centres; 'design' says why."
        )
    alt = AltConstruction.of(source)
    mechanism = alt.through(request.picks[0].point) if request.picks else alt.mechanism
    pins = [mechanism.joint(joint.name).at for joint in alt.loop]
    slides = bool(alt.loop[3].direction)
    caption = "The outer dead centre: any line through A₀ gives A and B."
    panel = study.panel([*pins, alt.pole], caption)
    travel = abs(alt.travel if slides else math.degrees(alt.travel))
    study.data |= {
        "crank_angle": math.degrees(alt.crank_angle),
        "stroke" if slides else "swing": travel,
    }
    moved = f"slides {figure(travel)}" if slides else f"swings {figure(travel)}°"
    study.say("Dead centres", f"the crank turns {degrees(alt.crank_angle)} as the output {moved}")
    study.state("Relative pole", alt.pole)
    study.state("Crank pins", alt.crank_pins)
    study.state("Output pins", alt.output_pins)
    for name, point in zip(("A₀", "A", "B", "B₀"), pins[: 4 - slides], strict=False):
        panel.draw(complex(point), name)
    panel.draw(alt.pole, "R", Colour.GREEN)
    panel.curve(pins, role=Role.BOLD)
    panel.curve(
        [pins[0], alt.pole, *pins[3 : 4 - slides]], colour=Colour.GREY, role=Role.CONSTRUCTION
    )
    panel.draw(alt.crank_pins, "crank pins", Colour.RED)
    panel.draw(alt.output_pins, "output pins", Colour.BLUE)
    slow = max(alt.crank_angle, math.tau - alt.crank_angle)
    keys = {"time_ratio": slow / (math.tau - slow), "stroke" if slides else "swing": travel}
    task = read_brief({"task": "quick-return", **keys}).complete_task()
    sense = 1 if alt.loop[0].links[0] == mechanism.frame else -1
    end = sense * (slow if slow == alt.crank_angle else -slow)
    parts.give_verdict(study, task, request.require, Proposal(mechanism, (0, end), study.title))
    return study


def _quick_return(request: Request) -> Mechanism | None:
    """Return the solver's best linkage, which places the construction and sets its size."""
    assert isinstance(request.task, QuickReturnTask)
    search = Search(frozenset({"crank-rocker", "slider-crank"}), request.require)
    results = (verify(request.task, request.require, p) for p in propose(request.task, search))
    designs = [d for d in results if isinstance(d, Design) and d.type in search.types]
    designs.sort(key=lambda design: (len(design.shortfalls), -design.min_transmission_angle))
    return designs[0].mechanism if designs else None


def path_poles(request: Request) -> Study:
    """A four-bar's pole curve; or for a path, the four-bar whose pole curve holds its poles."""
    if request.mechanism is not None:
        return _of_four_bar(request, request.mechanism)
    assert isinstance(request.task, PathTask)
    task, picks = request.task, request.picks
    request.check(len(task.points), 3, 5, picks=3)
    pivots, pins = ([pick for pick in picks if pick.fixed == kind] for kind in (True, False))
    if not pivots or not pins:
        raise InputError("choose the crank: its pivot with --fixed X Y, its pin with --moving X Y.")
    crank = Dyad(DyadKind.RR, pivots[0].point, pins[0].point)
    motion = coupler_poses(task.points, crank.fixed, crank.moving)
    study = Study("The pole curve", task.size)
    panel = study.panel(task.points, "The rocker is chosen so that the pole curve meets each pole.")
    panel.shapes += point_targets(task, task.size / 16)
    parts.state_dyad(study, "Crank", crank)
    parts.draw_dyad(panel, motion, crank, 0)
    from_first = poles(motion)[: len(motion) - 1]
    parts.state_poles(study, from_first)
    for each in from_first:
        panel.draw(each.at, parts.numbered("P", each.poses))
    others = [*pivots[1:], *pins[1:]]
    rocker = picked_dyad(motion, others[0]) if others else best_follower(motion, crank)
    if rocker is None:
        return study.fail("No pinned rocker suits this crank. Choose another crank.")
    parts.state_dyad(study, "Rocker", rocker)
    parts.draw_dyad(panel, motion, rocker, 1)
    curve = pole_curve(crank.fixed, crank.moving, rocker.moving, rocker.fixed)
    study.state_cubic("Pole curve", curve, panel.cubic(curve, "pole curve", Colour.GREEN))
    found = four_bar_from(motion, crank, rocker, Output("coupler", complex(task.points[0])))
    parts.give_verdict(study, task, request.require, found)
    return study


def _of_four_bar(request: Request, mechanism: Mechanism) -> Study:
    request.check(2, 2, 2, picks=0)
    loop = loop_joints(mechanism)
    if loop is None or four_bar_lengths(mechanism) is None:
        raise InputError("the pole curve belongs to a planar four-bar. Give one, or a path task.")
    study, drawing = Study("The pole curve", mechanism.size), draw_mechanism(mechanism, paths=False)
    caption = "The coupler's pole from this position to any other lies on the green curve."
    panel = study.panel(outline(drawing.shapes), caption)
    panel.shapes += drawing.shapes
    panel.freeze(1.6)
    curve = pole_curve(*(joint.at for joint in loop))
    study.state_cubic("Pole curve", curve, panel.cubic(curve, "pole curve", Colour.GREEN))
    return study
