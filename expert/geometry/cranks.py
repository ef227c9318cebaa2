"""The loci of cranks: those of a given length, and Burmester's curves and points."""

from functools import partial

import numpy as np

from expert.drawing.shapes import Colour, Curve, Role
from expert.geometry import parts
from expert.geometry.panel import Panel
from expert.geometry.request import Request
from expert.geometry.study import Study, branches
from expert.terminal.tables import figure
from kinematics.geometry.burmester import Stretches, Use, burmester_curve, survey
from kinematics.geometry.correspondence import Correspondence
from kinematics.geometry.picking import Pick
from kinematics.geometry.tracing import trace
from kinematics.synthesis.motion.burmester import burmester_dyads
from kinematics.synthesis.motion.displacements import Displacements
from kinematics.synthesis.motion.dyads import Dyad
from knowledge.errors import InputError

_CURVES = ("Centre points", "Circle points")
_LOOKS = {
    Use.OUT_OF_ORDER: (Colour.GREY, Role.CONSTRUCTION),
    Use.IN_ORDER: (Colour.PURPLE, Role.LINE),
    Use.ONE_BRANCH: (Colour.BLUE, Role.BOLD),
    Use.FULL_CRANK: (Colour.GREEN, Role.BAR),
}
_LEGEND = (
    "Grey dashes: out of order. Purple: in order. Blue: also free of branch defects. "
    "Green: also a full crank."
)


def radius(request: Request) -> Study:
    """The curves R_M and R¹: where the ends of a crank of a given length can be."""
    motion, length = request.motion(3, 3, picks=2), request.length
    if length is None:
        raise InputError("'radius' needs the crank's length. Add --length.")
    study = Study(f"Cranks of length {figure(length)}", abs(motion.unit))
    names = (("R_M", "their fixed pivots"), ("R¹", "their moving pins, in pose 1"))
    panels = [parts.pose_panel(study, motion, f"{name}: {what}.") for name, what in names]
    dyads = parts.picked_dyads(study, request, motion, panels[0])
    for panel, label, (name, _), fixed in zip(panels, _CURVES, names, (True, False), strict=True):
        parts.draw_poles(panel, motion, images=not fixed)
        view = panel.freeze(1 + min(2, length / panel.view.side))
        excess = partial(Correspondence(motion, fixed).radius_excess, radius=length)
        points = trace(excess, view.centre, view.side / 2, 260)
        panel.curve(points, name, Colour.GREEN, Role.BOLD)
        study.data[label.lower().replace(" ", "_")] = {"branches": branches(points)}
        where = "poles" if fixed else "image poles"
        text = f"the sextic {name}, with double points at the {where}"
        study.say(label, text if len(points) else "none within the figure")
    _invite(study, request)
    parts.judge_pair(study, request, motion, dyads)
    return study


def burmester(request: Request) -> Study:
    """Four poses: both curves with their usable stretches. Five: the Burmester points."""
    motion = request.motion(4, 5, picks=2)
    study = Study(f"Burmester {'curves' if len(motion) == 4 else 'points'}", abs(motion.unit))
    dyads = _curves(study, request, motion) if len(motion) == 4 else _points(study, request, motion)
    _invite(study, request)
    parts.judge_pair(study, request, motion, dyads)
    return study


def _invite(study: Study, request: Request) -> None:
    if len(request.picks) < 2 and not study.status:
        study.say("Pick", "two points, each with --fixed X Y or --moving X Y, to get the four-bar.")


def _curves(study: Study, request: Request, motion: Displacements) -> list[Dyad]:
    captions = (f"The centre-point curve. {_LEGEND}", "The circle-point curve, in pose 1.")
    panels = [parts.pose_panel(study, motion, caption) for caption in captions]
    for panel, images in zip(panels, (False, True), strict=True):
        parts.draw_poles(panel, motion, images=images)
    dyads = parts.picked_dyads(study, request, motion, panels[0])
    for side, dyad in enumerate(dyads):
        letter, colour = parts.SIDES[side]
        panels[1].draw(complex(dyad.moving), f"{letter}₁", colour)
    panels[0].marked += panels[1].marked
    view = panels[1].frozen = panels[0].freeze(1.25)
    pinned = dyads and dyads[0].direction is None
    driver = np.array([dyads[0].fixed, dyads[0].moving]) if pinned else None
    found = survey(motion, view.centre, view.side / 2, driver)
    both = (found.centre_points, found.circle_points)
    for panel, label, marked, fixed in zip(panels, _CURVES, both, (True, False), strict=True):
        study.state_cubic(label, burmester_curve(motion, fixed), marked.points)
        study.data[label.lower().replace(" ", "_")]["usable"] = _mark(panel, marked)
    role = "as the follower of that driver" if pinned else "as the driver, with its best follower"
    uses = found.centre_points.uses[np.isfinite(found.centre_points.points)]
    if len(uses):
        shares = [f"{np.mean(uses >= use):.0%}" for use in list(Use)[1:]]
        study.say(
            "Stretches",
            f"Each point is tried {role}. Of the centre points in the figure, {shares[0]} are in "
            f"order, {shares[1]} also free of branch defects, and {shares[2]} also give a crank.",
        )
    if found.best and len(dyads) < 2:
        line = request.with_picks((Pick(point, True) for point in found.best), study.size)
        study.next_steps.append(line)
        study.say("Best tried", " and ".join(map(study.words, found.best)) + " as fixed pivots")
    return dyads


def _mark(panel: Panel, marked: Stretches) -> dict[str, list[list[list[float]]]]:
    """Draw each stretch in its colour, and return those of each use or better."""
    usable = {}
    for use, (colour, role) in _LOOKS.items():
        own = marked.uses == use
        own[1:] |= own[:-1] & (marked.uses[1:] > use)
        own[:-1] |= (marked.uses[1:] == use) & (marked.uses[:-1] > use)
        panel.shapes.append(Curve(np.where(own, marked.points, np.nan), role=role, colour=colour))
        if use:
            usable[use.name.lower()] = branches(np.where(marked.uses >= use, marked.points, np.nan))
    return usable


def _points(study: Study, request: Request, motion: Displacements) -> list[Dyad]:
    caption = (
        "The centre-point curves of poses 1234 (green) and 1235 (purple) meet at three poles "
        "and at the Burmester points."
    )
    panel, found = parts.pose_panel(study, motion, caption), burmester_dyads(motion)
    parts.draw_poles(panel, motion.subset([0, 1, 2]))
    for number, dyad in enumerate(found.dyads):
        if not request.picks:
            parts.state_dyad(study, f"Point {number + 1}", dyad)
        if dyad.kind.finite[0]:
            panel.draw(complex(dyad.fixed), parts.numbered("M", [number]), Colour.RED)
    dyads = parts.picked_dyads(study, request, motion, panel) if found.dyads else []
    for last, colour in ((3, Colour.GREEN), (4, Colour.PURPLE)):
        panel.cubic(burmester_curve(motion.subset([0, 1, 2, last]), True), "", colour)
    study.data["infinite"] = found.infinite
    if found.infinite:
        study.say("Special", "Endlessly many dyads meet these poses; these are some of each kind.")
    if not found.dyads:
        study.fail("No real dyad meets these five poses. Move one of them.")
    return dyads
