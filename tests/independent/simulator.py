"""A second simulator, which shares no code and no method with the product's.

It drives a mechanism document from its reference position by Newton continuation on the poses of
all links. A step counts only if every eigenvalue of (old Jacobian)⁻¹ (new Jacobian) is near 1.
That test does not depend on any scale, and it keeps the determinant's sign, so steps shrink
towards a singular position and never cross one or land on another branch.

Input values are degrees for a pin and lengths for a slider. Points are complex numbers.

>>> from tests.independent.samples import four_bar
>>> simulator = Simulator(four_bar(25, 55, 40, 50))
>>> simulator.turns_fully()
True
>>> simulator.at([0, 90]).place("A").round(6) + 0
array([  0.+25.j, -25. +0.j])
>>> Simulator(four_bar(40, 55, 25, 50)).drive_to(360).kind
'dead point'
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tests.independent.equations import (
    Planar,
    Spherical,
    conjugate,
    product,
    rotate,
    unit_axis,
    unit_direction,
)

SINGULAR = 1e-6  # The Jacobian's least over its greatest singular value.
MOST_TURNS = 24

_LARGEST_MOVE = 0.2
_LARGEST_CHANGE = 0.35
_LEAP = 2e-3
_MOST_STEPS = 50_000


@dataclass(frozen=True)
class Stop:
    """Where the input can go no further, and why.

    ``kind`` is "dead point", "change point", "singular reference position" or "runaway".
    """

    kind: str
    input: float

    def __str__(self):
        return f"a {self.kind} at input {self.input:.6g}"


class UnreachableError(Exception):
    """Positions were asked for beyond a :class:`Stop`."""


class MobilityError(Exception):
    """The joints do not leave exactly one degree of freedom."""


@dataclass(frozen=True)
class _Node:
    input: float
    state: np.ndarray
    rate: np.ndarray
    jacobian: np.ndarray
    inverse: np.ndarray
    leapt: bool = False


class Simulator:
    """One mechanism, traced as far as it is asked to go in either direction.

    With ``change_points`` it goes straight through a change point, keeping its velocities.
    """

    def __init__(self, mechanism, change_points=False):
        self.mechanism = mechanism
        self.change_points = change_points
        spherical = mechanism.get("space") == "spherical"
        self.equations = (Spherical if spherical else Planar)(mechanism)
        start = self.equations.start
        jacobian = self.equations.evaluate(start[None], np.zeros(1))[1][0]
        if len(jacobian) != len(start):
            raise MobilityError(f"it has {len(start) - len(jacobian) + 1} degrees of freedom")
        self._nodes, self._stops = {1: [], -1: []}, {}
        if self._conditioning(jacobian) < SINGULAR:
            self._stops = dict.fromkeys((1, -1), Stop("singular reference position", 0.0))
        else:
            first = self._correct(start, 0.0)
            self._nodes = {1: [first], -1: [first]}

    def drive_to(self, value):
        """Drive the input to ``value``. Return None, or the :class:`Stop` that is in the way."""
        goal = value / self.equations.unit
        sense = 1 if goal >= 0 else -1
        nodes = self._nodes[sense]
        if sense not in self._stops:
            self._trace(nodes, sense, goal)
        return None if nodes and sense * (nodes[-1].input - goal) >= 0 else self._stops[sense]

    def at(self, values):
        """Return the :class:`Positions` at the given input values, which may be in any order."""
        values = np.atleast_1d(np.asarray(values, dtype=float))
        if stop := self.drive_to(values.min()) or self.drive_to(values.max()):
            raise UnreachableError(str(stop))
        inputs = values / self.equations.unit
        states, regular = self._interpolate(inputs)
        for _ in range(12):
            if not regular.any():
                break
            residuals, jacobians, _ = self.equations.evaluate(states[regular], inputs[regular])
            moves = np.linalg.solve(jacobians, residuals[:, :, None])[:, :, 0]
            states[regular] -= moves
            regular[regular] = np.abs(moves).max(axis=1) > 1e-9
        return Positions(self, values, states)

    def turns_fully(self):
        """Whether the input is a crank that can go on turning."""
        return self.cycle is not None

    @cached_property
    def cycle(self):
        """The input turns after which the motion repeats (at most ``MOST_TURNS``), or None."""
        if self.equations.input["kind"] != "R":
            return None
        for turns in range(1, MOST_TURNS + 1):
            if self.drive_to(360 * turns):
                return None
            if self.equations.is_start(self.at(360 * turns).states[0]):
                break
        return turns

    def trace(self):
        """Return the positions at all steps taken so far, by rising input."""
        nodes = self._nodes[-1][:0:-1] + self._nodes[1]
        values = np.array([node.input for node in nodes]) * self.equations.unit
        return Positions(self, values, np.array([node.state for node in nodes]))

    def _trace(self, nodes, sense, goal):
        step = np.inf
        while sense * (goal - nodes[-1].input) > 0:
            last = nodes[-1]
            reach = max(1.0, np.abs(last.state[: 2 * self.equations.moving]).max() / 4)
            limit = _LARGEST_MOVE * (reach if self._slides else 1.0)
            step = min(step, limit / max(1.0, np.abs(last.rate).max()))
            node = self._correct(last.state + sense * step * last.rate, last.input + sense * step)
            change = _change(last, node) if node else np.inf
            if change < _LARGEST_CHANGE:
                nodes.append(node)
            step *= min(2.0, max(0.25, 0.75 * _LARGEST_CHANGE / max(change, 1e-9)))
            if len(nodes) > _MOST_STEPS or reach > 1e6:
                self._stops[sense] = Stop("runaway", last.input * self.equations.unit)
                return
            if step < 1e-13 or (step < 1e-3 and self._conditioning(nodes[-1].jacobian) < SINGULAR):
                if not self._pass(nodes, sense):
                    return
                step = _LEAP / 4

    @cached_property
    def _slides(self):
        return any(joint["kind"] == "P" for joint in self.mechanism["joints"])

    def _pass(self, nodes, sense):
        """At a singular position, leap over it if that is possible and allowed; else stop."""
        here = nodes[-1].input
        kept = max(1, sum(sense * (here - node.input) >= _LEAP for node in nodes))
        before, beyond = nodes[kept - 1], here + sense * _LEAP
        guess = before.state + (beyond - before.input) * before.rate
        after = self._correct(guess, beyond)
        smooth = after and np.abs(after.rate - before.rate).max() < 0.1 * np.abs(before.rate).max()
        if smooth and self.change_points:
            nodes[kept:] = [_Node(**vars(after) | {"leapt": True})]
            return True
        kind = "change point" if smooth else "dead point"
        self._stops[sense] = Stop(kind, here * self.equations.unit)
        return False

    def _correct(self, state, value):
        """Return the solution near ``state``, or None if Newton's method does not contract."""
        allowed = np.inf
        for _ in range(10):
            residual, jacobian, by_input = self.equations.evaluate(state[None], np.array([value]))
            try:
                inverse = np.linalg.inv(jacobian[0])
            except np.linalg.LinAlgError:
                return None
            move = inverse @ residual[0]
            state, distance = state - move, np.abs(move).max()
            if distance < 1e-9 * max(1.0, np.abs(state).max()):
                return _Node(value, state, -inverse @ by_input[0], jacobian[0], inverse)
            if not distance < allowed:
                return None
            allowed = distance / 2
        return None

    def _conditioning(self, jacobian):
        scaled = jacobian / self.equations.column_scale
        lengths = np.linalg.norm(scaled, axis=1, keepdims=True)
        values = np.linalg.svd(scaled / np.maximum(lengths, 1e-300), compute_uv=False)
        return values[-1] / values[0]

    def _interpolate(self, inputs):
        """Return Hermite's cubic between the steps, and where Newton's method may refine it."""
        if len(self._nodes[1]) == 1:
            self._trace(self._nodes[1], 1, 1e-12)
        backward, forward = self._nodes[-1], self._nodes[1]
        nodes = backward[:0:-1] + forward
        leaps = np.array([node.leapt for node in backward[:0:-1] + forward[1:]])
        knots = np.array([node.input for node in nodes])
        states, rates = np.array([n.state for n in nodes]), np.array([n.rate for n in nodes])
        left = np.clip(np.searchsorted(knots, inputs) - 1, 0, len(knots) - 2)
        width = (knots[left + 1] - knots[left])[:, None]
        t = (inputs - knots[left])[:, None] / width
        first = (1 + 2 * t) * states[left] + t * width * rates[left]
        second = (3 - 2 * t) * states[left + 1] + (t - 1) * width * rates[left + 1]
        return (1 - t) ** 2 * first + t**2 * second, ~leaps[left]


def _change(before, after):
    return np.abs(np.linalg.eigvals(before.inverse @ after.jacobian) - 1).max()


class Positions:
    """The mechanism at several input values. Each method gives one entry for each of them."""

    def __init__(self, simulator, inputs, states):
        self.simulator, self.inputs, self.states = simulator, inputs, states
        self._equations = simulator.equations
        self._poses = self._equations.poses(states)
        self._output = simulator.mechanism.get("output", {})

    def point(self, link, at):
        """Where a point of ``link`` is, given its [x, y] in the reference position."""
        equations, number = self._equations, self._equations.index[link]
        return equations.origin + equations.size * self._local(number, equations.local(at))

    def rotation(self, link):
        """How far a planar link has turned, in degrees, counting whole turns."""
        return np.degrees(self._poses[1][:, self._equations.index[link]])

    def quaternion(self, link):
        """How a spherical link has turned from the reference position."""
        return self._poses[:, self._equations.index[link]]

    def place(self, name):
        """Where a joint is: a point in the plane, or a unit vector on the sphere."""
        joint = self._equations.joints[name]
        if "axis" in joint:
            return rotate(self.quaternion(joint["links"][1]), unit_axis(joint))
        return self.point(joint["links"][1], joint["at"])

    def direction(self, name):
        """The unit vector along which a slider slides."""
        joint = self._equations.joints[name]
        return unit_direction(joint) * np.exp(1j * np.radians(self.rotation(joint["links"][0])))

    def value(self, name):
        """A joint's value: degrees, counting whole turns, or a slider's length."""
        joint = self._equations.joints[name]
        first, second = joint["links"][:2]
        if "axis" in joint:
            trace = self.simulator.trace()
            rough = np.interp(self.inputs, trace.inputs, trace._unwrapped_twist(joint))
            return rough + (self._twist(joint) - rough + 180) % 360 - 180
        if joint["kind"] != "P":
            return self.rotation(second) - self.rotation(first)
        a, b = self._equations.ends(joint)
        gap = self._local(b, 0j) - self._local(a, 0j)
        return self._equations.size * (gap / self.direction(name)).real

    @property
    def output_point(self):
        return self.point(self._output["link"], self._output["point"])

    @property
    def output_angle(self):
        return self._output.get("angle", 0.0) + self.rotation(self._output["link"])

    @property
    def output_orientation(self):
        return product(self.quaternion(self._output["link"]), self._output["orientation"])

    @property
    def output_value(self):
        return self.value(self._output["joint"])

    def _local(self, number, at):
        centres, angles = self._poses
        arm = at - self._equations.centres[number]
        return centres[:, number] + arm * np.exp(1j * angles[:, number])

    def _twist(self, joint):
        first, second = (self.quaternion(link) for link in joint["links"][:2])
        relative = product(conjugate(first), second)
        return np.degrees(2 * np.arctan2(relative[:, 1:] @ unit_axis(joint), relative[:, 0]))

    def _unwrapped_twist(self, joint):
        twist = np.unwrap(self._twist(joint), period=360)
        return twist - twist[np.abs(self.inputs).argmin()]
