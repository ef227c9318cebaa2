"""Four-link path generators that are driven at their slider, for a user whose input slides.

The closed forms of the other four-link solver hold for a crank, so the general optimiser sizes
these.
"""

from collections.abc import Iterator
from dataclasses import replace

from kinematics.synthesis.fitting.loops import GuideBar, SliderCrank, as_rocking_block
from kinematics.synthesis.solver import Search
from kinematics.tasks.path import PathTask
from kinematics.verification.design import Proposal
from knowledge.lazy import resolve


def propose(task: PathTask, search: Search) -> Iterator[Proposal]:
    """Yield slider-cranks with a point on the rod, and cylinders with one on the piston rod."""
    in_angles = task.timing is not None or task.output_angles is not None
    if search.input_motion != "sliding" or in_angles or task.closed or search.require.full_rotation:
        return
    size = resolve("kinematics.synthesis.multiloop.solver:size_structure")
    for mechanism, link, types in (
        (SliderCrank.template, "coupler", SliderCrank.types),
        (as_rocking_block(GuideBar.template), "rod", ("rocking-block",)),
    ):
        if not search.types.isdisjoint(types):
            structure = replace(mechanism.structure, input="S", output_link=link, output_joint=None)
            yield from size(structure, task, search)
