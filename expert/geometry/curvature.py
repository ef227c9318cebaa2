"""Instant centres, centrodes, the inflection circle and the Ball point."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from expert.drawing.mechanisms import draw_mechanism
from expert.drawing.shapes import Colour, Role, outline
from expert.geometry.elements import as_json, degrees
from expert.geometry.panel import Panel
from expert.geometry.parts import numbered
from expert.geometry.study import Study, branches
from expert.terminal.tables import figure
from kinematics.arrays import Floats, Points
from kinematics.geometry.curvature import InstantMotion
from kinematics.geometry.elements import AtInfinity, Circle, Line, join
from kinematics.geometry.instant_centres import centrodes as both_centrodes
from kinematics.geometry.instant_centres import instant_centres
from kinematics.model.mechanism import Mechanism
from kinematics.simulation.planar import PlanarSimulation
from knowledge import fields
from knowledge.errors import InputError


@dataclass(frozen=True)
class Instant:
    """A mechanism at a value of its input, with the link and the point that the user named."""

    mechanism: Mechanism
    value: float
    named_link: str | None
    named_point: complex | None

    @cached_property
    def simulation(self) -> PlanarSimulation:
        """The simulation, once it is known to reach the value."""
        simulation = PlanarSimulation(self.mechanism, abs(self.value))
        if not (travel := simulation.travel).reaches(self.value):
            shown = degrees if self.mechanism.input_turns else figure
            ends = f"{shown(travel.low)} to {shown(travel.high)}"
            raise InputError(f"--at is out of reach. Give a value from {ends}.")
        return simulation

    @cached_property
    def link(self) -> str:
        """The named link; else the output link, or the first that is not joined to the frame."""
        mechanism = self.mechanism
        if self.named_link is not None:
            return fields.choice(self.named_link, "--link", mechanism.links[1:])
        held = {link for j in mechanism.joints if mechanism.frame in j.links for link in j.links}
        floating = [link for link in mechanism.links if link not in held]
        return mechanism.output.link or next(iter(floating), mechanism.links[-1])

    @cached_property
    def point(self) -> complex | None:
        """The named point, or else the output point if it is on the link."""
        output = self.mechanism.output
        if self.named_point is not None or output.point is None or output.link != self.link:
            return self.named_point
        return complex(self.carried(np.array([output.point]))[0])

    def carried(self, points: Points) -> Points:
        """Return where points of the link stand now, from where they stand in the reference."""
        positions = self.simulation.positions([self.value])
        return np.asarray(positions.poses[self.link].carry(points)).ravel()

    def path(self, point: complex, inputs: Floats | None = None) -> Points:
        """Return the path of the link's point that now stands here; by default, all of it."""
        inputs = self.inputs if inputs is None else inputs
        origin, ahead = self.carried(np.array([0j, 1 + 0j]))
        return self.simulation.point(self.link, (point - origin) / (ahead - origin), inputs)

    @property
    def inputs(self) -> Floats:
        """Inputs over the whole travel."""
        return self.simulation.samples(self.simulation.travel.low, self.simulation.travel.high)

    def begin(self, title: str, caption: str) -> tuple[Study, Panel]:
        """Begin a study with the mechanism drawn in it."""
        study = Study(title, self.simulation.mechanism.size)
        return study, self.panel(study, caption)

    def panel(self, study: Study, caption: str) -> Panel:
        """Add a drawing of the mechanism to a study."""
        drawing = draw_mechanism(self.mechanism, self.value, paths=False)
        panel = study.panel(outline(drawing.shapes), caption)
        panel.shapes += drawing.shapes
        return panel


def centres(instant: Instant) -> Study:
    """The instant centre of each two links."""
    caption = "Any three links have their three centres on one line (Kennedy's theorem)."
    study, panel = instant.begin("Instant centres", caption)
    links, found = instant.mechanism.links, instant_centres(instant.simulation, instant.value)
    study.say("Links", ", ".join(f"{number} {link}" for number, link in enumerate(links, 1)))
    study.data["centres"] = [{"links": list(pair), "at": as_json(at)} for pair, at in found.items()]
    joined = [set(joint.links) for joint in instant.mechanism.joints]
    for (first, second), at in found.items():
        numbers = [numbered("", [links.index(link)]) for link in (first, second)]
        name = "I" + ("," if len(links) > 9 else "").join(numbers)
        study.say(name, "anywhere: they move as one" if at is None else study.words(at))
        panel.draw(at, name, Colour.PURPLE)
        if (
            isinstance(at, complex)
            and len(links) == 4
            and not any({first, second} <= j for j in joined)
        ):
            for other in [
                place for pair, place in found.items() if len({first, second, *pair}) == 3
            ]:
                if isinstance(other, complex):
                    panel.curve([at, other], colour=Colour.GREY, role=Role.CONSTRUCTION)
    return study


def centrodes(instant: Instant) -> Study:
    """The fixed centrode, and the moving one that rolls on it."""
    link, simulation = instant.link, instant.simulation
    caption = "The moving centrode (purple) rolls on the fixed one (green), touching it at P."
    study, panel = instant.begin("Centrodes", caption)
    pole = instant_centres(simulation, instant.value)[instant.mechanism.frame, link]
    study.say("Link", link)
    study.data["link"] = link
    study.state("Pole", pole, "anywhere: the link does not move")
    panel.draw(pole, "P")
    fixed, moving = both_centrodes(simulation, link, instant.inputs)
    reach = panel.freeze(1.5).side
    for name, points, colour in (
        ("fixed", fixed, Colour.GREEN),
        ("moving", instant.carried(moving), Colour.PURPLE),
    ):
        # Where the centre passes through infinity, two samples are not joined.
        whole = np.insert(points, np.flatnonzero(np.abs(np.diff(points)) > reach) + 1, np.nan)
        panel.curve(whole, f"{name} centrode", colour, Role.BOLD)
        study.data[f"{name}_centrode"] = {"branches": branches(whole)}
    _state_curvatures(study, instant)
    return study


def _state_curvatures(study: Study, instant: Instant) -> None:
    try:
        motion = InstantMotion.of(instant.simulation, instant.link, instant.value)
    except InputError:
        return  # A link that stands still has centrodes, but no motion to bend them by.
    for name, seen in (("fixed", motion), ("moving", motion.inverse())):
        centre = seen.centrode_centre()
        study.data[f"{name}_centrode"]["centre_of_curvature"] = as_json(centre)
        if isinstance(centre, complex) and isinstance(pole := motion.pole, complex):
            radius = figure(abs(centre - pole))
            study.say(name.title(), f"radius {radius} at P, about {study.words(centre)}")
        elif centre is not None:
            study.say(name.title(), "straight at P")


def inflection(instant: Instant) -> Study:
    """The inflection circle, and a point's centre of curvature by Euler and Savary."""
    caption = "Points of the inflection circle (green) move straight for the moment."
    study, panel, motion = _with_inflection_circle(instant, "The inflection circle", caption)
    pole, far = motion.pole, motion.inflection_pole
    study.state("Inflection pole", far, "at infinity")
    if far is not None and isinstance(normal := join(pole, far), Line):
        panel.draw(far, "W", Colour.GREEN)
        panel.draw(Line(normal.through, 1j * normal.direction), "pole tangent", Colour.GREY)
    if (point := instant.point) is None:
        study.say("Pick", "a point of the link with --point X Y, to get its centre of curvature.")
        return study
    centre = motion.centre_of_curvature(point)
    study.state("Point", point)
    study.state("Centre of curvature", centre)
    panel.curve(instant.path(point), colour=Colour.ORANGE, role=Role.BOLD)
    panel.draw(point, "C", Colour.ORANGE)
    panel.draw(centre, "C₀", Colour.ORANGE)
    radius = None if isinstance(centre, AtInfinity) else abs(centre - point)
    study.data["radius"] = radius
    study.say("Radius", "infinite" if radius is None else figure(radius, study.size))
    panel.freeze()
    if isinstance(centre, complex):
        panel.draw(Circle(centre, abs(centre - point)), "", Colour.ORANGE, Role.CONSTRUCTION)
    panel.draw(join(pole, point), colour=Colour.GREY, role=Role.CONSTRUCTION)
    return study


def ball(instant: Instant) -> Study:
    """The cubic of stationary curvature, its centre-point curve, and the Ball point."""
    caption = (
        "The cubic of stationary curvature (purple), its centre points (blue) and the inflection "
        "circle (green). The Ball point U traces the orange path."
    )
    study, panel, motion = _with_inflection_circle(instant, "The Ball point", caption)
    found = motion.ball_point()
    whole = "" if isinstance(found, complex) else ": every point of it is one"
    study.state("Ball point", found, "none: it is at infinity, or in the pole", whole)
    if isinstance(found, complex):
        panel.draw(found, "U", Colour.ORANGE)
        panel.curve(instant.path(found), colour=Colour.ORANGE, role=Role.BOLD)
    panel.freeze(1.15)
    for label, cubic, colour in (
        ("Stationary curvature", motion.stationary_curvature(), Colour.PURPLE),
        ("Centre points", motion.centre_point_curve(), Colour.BLUE),
    ):
        study.state_cubic(label, cubic, panel.cubic(cubic, "", colour, Role.LINE))
    return study


def _with_inflection_circle(
    instant: Instant, title: str, caption: str
) -> tuple[Study, Panel, InstantMotion]:
    motion = InstantMotion.of(instant.simulation, instant.link, instant.value)
    study, panel = instant.begin(title, caption)
    study.say("Link", instant.link)
    study.data["link"] = instant.link
    study.state("Pole", motion.pole)
    circle = motion.inflection_circle()
    study.state("Inflection circle", circle, "none: the link translates, so all paths bend alike")
    panel.draw(motion.pole, "P")
    panel.draw(circle, colour=Colour.GREEN)
    return study, panel, motion
