"""The four-link function generators, each as a rule that places its joints from two vectors.

The *driving* vector belongs to the input's side and the *driven* one to the output's. Where that
side turns, the vector points along its link, so its angle is that link's start angle. The frame's
line is the x axis.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from kinematics.arrays import Points
from kinematics.model.mechanism import Mechanism, Output, pin, slider
from kinematics.simulation.batch import Batch
from kinematics.synthesis.fitting.loops import (
    FourBar,
    GuideBar,
    Loop,
    SliderCrank,
    as_rocking_block,
)
from knowledge.structure import JointKind

_Joints = tuple[tuple[Any, Any], ...]
"""For each joint its place, and a vector along its slide or else 1."""


@dataclass(frozen=True)
class Family:
    """One structure with its input and output.

    ``uses`` tells which of the driving vector's length and angle, and of the driven vector's, it
    depends on. A ``loop`` tells its ``types`` apart; its joints then come in that loop's order.
    """

    template: Mechanism
    types: tuple[str, ...]
    joints: Callable[[Points, Points], _Joints]
    uses: tuple[bool, bool, bool, bool] = (True, True, True, True)
    loop: Loop | None = None

    @property
    def slides(self) -> tuple[bool, bool]:
        """Whether the input slides, and whether the output does."""
        output = self.template.joint(str(self.template.output.joint))
        return not self.template.input_turns, output.kind is JointKind.P

    @property
    def crank_driven(self) -> bool:
        """Whether the input is the loop's crank, so that its closed forms hold."""
        return self.loop is not None and self.template.input == "A0"

    def batch(self, driving: Points, driven: Points) -> Batch:
        """Return the designs for rows of vectors."""
        at, along = np.empty((2, len(driving), 4), complex)
        for column, joint in enumerate(self.joints(driving, driven)):
            at[:, column], along[:, column] = joint
        along /= np.abs(along)
        return Batch(self.template.structure, at, along, np.zeros(at.shape))

    def parts(self, batch: Batch) -> Points:
        """Return a batch as the first four parts of its loop."""
        slides = [joint.kind is JointKind.P for joint in self.template.joints]
        return np.where(slides, batch.direction, batch.at).T


def _driven(template: Mechanism, at: str, output: str) -> Mechanism:
    return replace(template, input=at, output=Output(joint=output))


def _double_slider(second: tuple[str, str], third: tuple[str, str], slot_first: bool) -> Mechanism:
    middle = (
        (slider("T", second, 1j, 1j), pin("B", third, 1j))
        if slot_first
        else (pin("A", second, 1j), slider("T", third, 1j, 1j))
    )
    last = "slider" if slot_first else "yoke"
    joints = (pin("A0", ("frame", second[0]), 0), *middle, slider("S", ("frame", last), 1j, 1))
    return Mechanism(joints, "frame", "A0", Output(joint="S"))


def _slider_crank(crank: Points, rod: Points) -> _Joints:
    return (0, 1), (crank, 1), (crank + rod, 1), (crank + rod, 1)


def _yoke(crank: Points, _: Points) -> _Joints:
    return (0, 1), (crank, 1), (crank, 1j), (crank.real + 2 * np.abs(crank), 1)


def _tangent(lever: Points, _: Points) -> _Joints:
    return (0, 1), (lever, lever), (lever, 1), (lever, 1)


def _swapped(joints: Callable[[Points, Points], _Joints]) -> Callable[[Points, Points], _Joints]:
    return lambda driving, driven: joints(driven, driving)


_FOUR_BAR, _SLIDER, _GUIDE = FourBar(), SliderCrank(), GuideBar()
_YOKE = _double_slider(("crank", "block"), ("yoke", "block"), slot_first=False)
_TANGENT = _double_slider(("lever", "block"), ("block", "slider"), slot_first=True)
_TRAMMEL = Mechanism(
    (
        slider("S", ("frame", "slider"), 1, 1),
        pin("A", ("slider", "bar"), 1),
        pin("B", ("bar", "follower"), 1j),
        slider("T", ("frame", "follower"), 1j, 1j),
    ),
    "frame",
    "S",
    Output(joint="T"),
)
_FIRST, _SECOND = (True, True, False, False), (False, False, True, True)

FOUR_BAR = Family(
    _FOUR_BAR.template,
    _FOUR_BAR.types,
    lambda crank, rocker: ((0, 1), (crank, 1), (1 + rocker, 1), (1, 1)),
    loop=_FOUR_BAR,
)
CRANK_TO_SLIDER = Family(_SLIDER.template, _SLIDER.types, _slider_crank, loop=_SLIDER)
SLIDER_TO_CRANK = Family(
    _driven(_SLIDER.template, "S", "A0"), _SLIDER.types, _swapped(_slider_crank), loop=_SLIDER
)
CYLINDER = Family(
    _driven(as_rocking_block(_GUIDE.template), "S", "A0"),
    ("rocking-block", "rocking-block"),
    lambda frame, crank: ((0, 1), (crank, 1), (-frame, crank + frame), (-frame, 1)),
    (True, False, True, True),
    _GUIDE,
)
FAMILIES = (
    FOUR_BAR,
    Family(
        _GUIDE.template,
        _GUIDE.types,
        lambda crank, slot: ((0, 1), (crank, 1), (crank, slot), (1, 1)),
        (True, True, False, True),
        _GUIDE,
    ),
    Family(
        _driven(_GUIDE.template, "B0", "A0"),
        _GUIDE.types,
        lambda slot, crank: ((1, 1), (1 + crank, 1), (1 + crank, slot), (0, 1)),
        (False, True, True, True),
        _GUIDE,
    ),
    CRANK_TO_SLIDER,
    Family(_YOKE, ("scotch-yoke",), _yoke, _FIRST),
    Family(_TANGENT, ("tangent",), _tangent, _FIRST),
    SLIDER_TO_CRANK,
    CYLINDER,
    Family(_driven(_YOKE, "S", "A0"), ("scotch-yoke",), _swapped(_yoke), _SECOND),
    Family(_driven(_TANGENT, "S", "A0"), ("tangent",), _swapped(_tangent), _SECOND),
    Family(
        _TRAMMEL,
        ("elliptic-trammel",),
        lambda bar, guide: ((0, 1), (0, 1), (bar, 1), (bar, guide)),
        (True, True, False, True),
    ),
)
