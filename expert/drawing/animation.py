"""A scene laid out once, so that every frame has the same view and its labels hold still."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from numpy.typing import ArrayLike

from expert.drawing.layout import Sheet, lay_out, typeset
from expert.drawing.mechanisms import Scene, opening_input
from expert.drawing.scene import PlanarScene
from expert.drawing.shapes import Box, Drawing, Label, Shape, outline
from kinematics.arrays import Points

_MOST_WIDENING = 1.6


class Animation:
    """``sheet`` shows the scene at the input ``opening``, with any ``extras`` that stand still."""

    def __init__(
        self,
        scene: Scene,
        size: tuple[float, float] | None = None,
        unit: str = "",
        extras: Sequence[Shape] = (),
        caption: str = "",
    ) -> None:
        self.scene, self.opening = scene, opening_input(scene)
        self._size, self._unit, self._extras, self._caption = size, unit, extras, caption
        self.sheet = lay_out(self._drawing(self.opening), size=size)

    def frame(self, value: float) -> Sheet:
        """Return the sheet at another input."""
        if isinstance(self.scene, PlanarScene):
            moves = self.sheet_moves(self.scene, [value])
            marks = (
                mark.moved(*(part.item() for part in moves[mark.link])) if mark.link else mark
                for mark in self.sheet.marks
            )
            return replace(self.sheet, marks=tuple(marks))
        drawing = self._drawing(value)
        shapes = (self._fixed(s) if isinstance(s, Label) else s for s in drawing.shapes)
        return lay_out(replace(drawing, shapes=tuple(shapes)), size=self._size)

    def sheet_moves(
        self, scene: PlanarScene, inputs: ArrayLike
    ) -> dict[str, tuple[Points, Points]]:
        """Return the turn and shift that take each link's marks from the opening to each input."""
        first, moves, sheet = scene.moves([self.opening]), {}, self.sheet
        for link, (turn, shift) in scene.moves(inputs).items():
            turned = turn / first[link][0]
            shifted = shift - turned * first[link][1]
            moves[link] = turned, sheet.scale * shifted + (1 - turned) * sheet.origin
        return moves

    @cached_property
    def label_offsets(self) -> dict[str, complex]:
        """How far each label stands from its point on the opening sheet, by its text."""
        sheet = self.sheet
        places = {mark.text: mark.at for mark in sheet.marks if isinstance(mark, Label)}
        return {
            shape.text: places[typeset(shape)] - sheet.scale * shape.at - sheet.origin
            for shape in self._drawing(self.opening).shapes
            if isinstance(shape, Label) and typeset(shape) in places
        }

    def _fixed(self, label: Label) -> Label:
        offset = self.label_offsets[label.text] / self.sheet.scale
        return replace(label, at=label.at + offset, centred=True)

    def _drawing(self, value: float) -> Drawing:
        drawing = self.scene.at(value).plus(*self._extras).measured_in(self._unit)
        view = self.scene.view
        wider = Box.around([*view, *outline(self._extras)])
        view = wider if wider.side < _MOST_WIDENING * view.side else view
        return replace(drawing, view=view, caption=self._caption)
