"""The constraint equations of a mechanism document, in the poses of all its moving links.

These are the absolute-coordinate equations of multibody kinematics. Nothing here knows of dyads or
loops. ``evaluate`` takes a batch of states and input values, and returns the residuals, their
Jacobian and their derivative by the input. A state holds numbers of order one, whatever the
mechanism's size and place.
"""

import numpy as np


class Equations:
    """What the plane and the sphere share. The frame is the last link."""

    def __init__(self, mechanism):
        self.joints = {joint["name"]: joint for joint in mechanism["joints"]}
        named = dict.fromkeys(link for joint in self.joints.values() for link in joint["links"])
        self.links = [link for link in named if link != mechanism["frame"]] + [mechanism["frame"]]
        self.index = {link: number for number, link in enumerate(self.links)}
        self.input = self.joints[mechanism["input"]]
        self.unit = 180 / np.pi  # The user's input value for one unit of ours.

    def ends(self, joint):
        return self.index[joint["links"][0]], self.index[joint["links"][1]]

    def pin_pairs(self):
        for joint in self.joints.values():
            if joint["kind"] == "R":
                first, *others = (self.index[link] for link in joint["links"])
                yield from ((joint, first, other) for other in others)

    def difference(self, first, second):
        """Return the row that takes the first link's quantity from the second's."""
        row = np.zeros(len(self.links))
        row[second] += 1
        row[first] -= 1
        return row


class Planar(Equations):
    """A state is the x, then the y, then the rotation of each moving link's centre."""

    def __init__(self, mechanism):
        super().__init__(mechanism)
        pins = [joint for joint in self.joints.values() if joint["kind"] == "R"]
        places = np.array([complex(*pin["at"]) for pin in pins] or [0j])
        self.origin = places.mean()
        self.size = 2 * np.abs(places - self.origin).max() or 1.0
        own = [[self.local(p["at"]) for p in pins if link in p["links"]] for link in self.links]
        self.centres = np.array([np.mean(points) if points else 0j for points in own])
        radii = [max((abs(p - points[0]) for p in points), default=0) or 1.0 for points in own]
        self.moving = count = len(self.links) - 1
        self.start = np.r_[self.centres[:-1].real, self.centres[:-1].imag, np.zeros(count)]
        self.column_scale = np.r_[np.ones(2 * count), radii[:-1]]
        self._assemble([joint for joint in self.joints.values() if joint["kind"] == "P"])

    def local(self, at):
        return (complex(*at) - self.origin) / self.size

    def _assemble(self, sliders):
        # A gap is the vector between the two links' copies of one reference point.
        gaps = [(self.local(joint["at"]), a, b) for joint, a, b in self.pin_pairs()]
        self.pin_count = len(gaps)
        gaps += [(self.centres[self.ends(joint)[1]], *self.ends(joint)) for joint in sliders]
        self.shift = np.array([self.difference(a, b) for _, a, b in gaps])
        self.arms = self.shift * (np.array([at for at, _, _ in gaps])[:, None] - self.centres)
        self.guides = np.array([self.ends(joint)[0] for joint in sliders], dtype=int)
        self.directions = np.array([unit_direction(joint) for joint in sliders], dtype=complex)
        turns = [self.difference(*self.ends(joint)) for joint in sliders]
        for joint in self.joints.values():
            if joint["kind"] == "gear":
                (a, b), carrier = self.ends(joint), self.index[joint["carrier"]]
                turns.append(
                    self.difference(carrier, b) - joint["ratio"] * self.difference(carrier, a)
                )
        self.driven_slider = sliders.index(self.input) if self.input in sliders else None
        if self.driven_slider is None:
            turns.append(self.difference(*self.ends(self.input)))
        else:
            self.unit = self.size
        self.turns = np.array(turns)[:, :-1]
        self.turn_rows = np.hstack([np.zeros((len(turns), 2 * self.moving)), self.turns])
        self.shift_rows = np.hstack([self.shift[:, :-1], 1j * self.shift[:, :-1]])

    def poses(self, states):
        """Return every link's centre and rotation, the frame's too."""
        count = self.moving
        centres = np.empty((len(states), count + 1), dtype=complex)
        centres[:, :-1] = states[:, :count] + 1j * states[:, count : 2 * count]
        centres[:, -1] = self.centres[-1]
        angles = np.zeros(centres.shape)
        angles[:, :-1] = states[:, 2 * count :]
        return centres, angles

    def evaluate(self, states, inputs):
        count, pins = self.moving, self.pin_count
        centres, angles = self.poses(states)
        spins = np.exp(1j * angles)
        # Each row holds its derivatives and, last, its value.
        gaps = np.empty((len(states), len(self.shift), 3 * count + 1), dtype=complex)
        gaps[:, :, : 2 * count] = self.shift_rows
        gaps[:, :, 2 * count : -1] = 1j * self.arms[:, :-1] * spins[:, None, :-1]
        gaps[:, :, -1] = centres @ self.shift.T + spins @ self.arms.T
        turns = np.empty((len(states), len(self.turns), 3 * count + 1))
        turns[:, :, :-1] = self.turn_rows
        turns[:, :, -1] = angles[:, :-1] @ self.turns.T
        slides = gaps[:, pins:]
        for number, guide in enumerate(self.guides):
            slides[:, number] *= np.conj(self.directions[number] * spins[:, guide, None])
            if guide < count:
                slides[:, number, 2 * count + guide] -= 1j * slides[:, number, -1]
        blocks = [gaps[:, :pins].real, gaps.imag, turns]
        if self.driven_slider is not None:
            blocks.append(slides[:, self.driven_slider, None].real)
        rows = np.concatenate(blocks, axis=1)
        rows[:, -1, -1] -= inputs
        by_input = np.zeros(rows.shape[:2])
        by_input[:, -1] = -1
        return rows[:, :, -1], rows[:, :, :-1], by_input

    def is_start(self, state):
        centres, angles = self.poses(state[None])
        moved = np.abs(centres - self.centres) + np.abs(np.exp(1j * angles) - 1)
        return moved.max() < 1e-6


class Spherical(Equations):
    """A state is each moving link's quaternion. Every equation is a quadratic form in it."""

    def __init__(self, mechanism):
        super().__init__(mechanism)
        self.moving = len(self.links) - 1
        self.start = np.tile([1.0, 0, 0, 0], self.moving)
        self.column_scale = np.ones(len(self.start))
        forms = [self._form(link, link, [1, 0, 0, 0]) for link in range(self.moving)]
        for joint, a, b in self.pin_pairs():
            across = np.linalg.svd([joint["axis"]])[2][1:]
            forms += [self._form(a, b, [0, *direction]) for direction in across]
        ends = self.ends(self.input)
        forms.append(self._form(*ends, [0, *unit_axis(self.input)]))
        forms.append(self._form(*ends, [1, 0, 0, 0]))
        self.forms = np.array(forms)

    def _form(self, first, second, part):
        """Return the form that measures ``part`` of the second link's turn on the first."""
        basis = np.eye(4)
        form = np.zeros((len(self.links), 4, len(self.links), 4))
        form[first, :, second] = product(conjugate(basis)[:, None], basis[None]) @ part
        form = form.reshape(4 * len(self.links), -1)
        return form + form.T

    def poses(self, states):
        """Return every link's quaternion, the frame's too."""
        frame = np.tile([1.0, 0, 0, 0], (len(states), 1))
        return np.hstack([states, frame]).reshape(len(states), -1, 4)

    def evaluate(self, states, inputs):
        whole = self.poses(states).reshape(len(states), -1)
        slopes = np.moveaxis(self.forms @ whole.T, -1, 0)
        values = (slopes @ whole[:, :, None]) / 2
        values[:, : self.moving] -= 1
        rows = np.concatenate([slopes[:, :, :-4], values], axis=2)
        cos, sin = np.cos(inputs / 2), np.sin(inputs / 2)
        by_input = np.zeros((len(states), len(self.forms) - 1))
        by_input[:, -1] = -(sin * rows[:, -2, -1] + cos * rows[:, -1, -1]) / 2
        rows[:, -2] = cos[:, None] * rows[:, -2] - sin[:, None] * rows[:, -1]
        return rows[:, :-1, -1], rows[:, :-1, :-1], by_input

    def is_start(self, state):
        return np.abs(state.reshape(-1, 4)[:, 1:]).max() < 1e-6


def unit_direction(joint):
    direction = complex(*joint["direction"])
    return direction / abs(direction)


def unit_axis(joint):
    return np.array(joint["axis"], dtype=float) / np.linalg.norm(joint["axis"])


def conjugate(quaternions):
    return np.asarray(quaternions) * [1, -1, -1, -1]


def product(first, second):
    """Return Hamilton's product of quaternions w, x, y, z."""
    a, b, c, d = np.moveaxis(np.asarray(first, dtype=float), -1, 0)
    w, x, y, z = np.moveaxis(np.asarray(second, dtype=float), -1, 0)
    parts = [
        a * w - b * x - c * y - d * z,
        a * x + b * w + c * z - d * y,
        a * y - b * z + c * w + d * x,
        a * z + b * y - c * x + d * w,
    ]
    return np.stack(parts, axis=-1)


def rotate(quaternions, vector):
    return product(product(quaternions, [0, *vector]), conjugate(quaternions))[..., 1:]
