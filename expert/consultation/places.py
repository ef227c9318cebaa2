"""The sentence that explains a design's place in the list."""

import math

from expert.consultation.wording import error_text
from kinematics.verification.design import Design

Penalties = dict[str, float]
"""What counts against a design, by aspect."""

_NOTICEABLE = 0.03


def place(index: int, chosen: list[tuple[Design, Penalties]]) -> str:
    """Hold a design against the first, or the first against the second."""
    design, own = chosen[index]
    if len(chosen) == 1:
        return "The only design of its quality that the search found."
    rival, theirs = chosen[0 if index else 1]
    gaps = {aspect: own[aspect] - theirs[aspect] for aspect in own}
    worse, better = max(gaps, key=lambda a: gaps[a]), min(gaps, key=lambda a: gaps[a])
    against = _contrast(worse, design, rival, False) if gaps[worse] > _NOTICEABLE else None
    favour = _contrast(better, design, rival, True) if gaps[better] < -_NOTICEABLE else None
    name = "no. 1" if index else "no. 2"
    main, rest = (against, favour) if index else (favour, against)
    if main is None:
        return f"About as good as {name}, with other dimensions."
    return f"{'Behind' if index else 'Ahead of'} {name} because {main}" + (
        f", though {rest}." if rest else "."
    )


def _contrast(aspect: str, design: Design, rival: Design, better: bool) -> str:
    """Say how a design differs from its rival in one aspect."""
    mine, theirs = design.mechanism, rival.mechanism
    if aspect == "drive":
        return _drive_contrast(design, rival, better)
    angles = [math.degrees(each.working_transmission_angle) for each in (design, rival)]
    if (angles[0] > angles[1]) != better:
        angles = [math.degrees(each.min_transmission_angle) for each in (design, rival)]
    if aspect == "transmission" and (angles[0] > angles[1]) != better:
        return f"{'the other has' if better else 'it has'} a block that runs close to its pivot"
    digits = next((n for n in (3, 4) if error_text(design, n) != error_text(rival, n)), 5)
    fewer = "fewer" if better else "more"
    return {
        "error": f"its error is {'smaller' if better else 'larger'} "
        f"({error_text(design, digits)} against {error_text(rival, digits)})",
        "transmission": f"it passes force {'better' if better else 'worse'} "
        f"(transmission angle {int(angles[0] + 1e-6)}° against {int(angles[1] + 1e-6)}°)",
        "ratio": f"its links are {'more' if better else 'less'} alike in length "
        f"(ratio {design.link_ratio:.1f} against {rival.link_ratio:.1f})",
        "size": f"it is {'more' if better else 'less'} compact for its links and its task",
        "simplicity": f"it has {fewer} links ({len(mine.links)} against {len(theirs.links)})"
        if len(mine.links) != len(theirs.links)
        else f"it has {fewer} sliders or gears",
        "name": f"{'it' if better else 'that one'} is the linkage that you named",
        "custom": f"{'it' if better else 'that one'} is the usual form for this task",
        "rules": f"the rules {'favour its type' if better else 'favour the other type'}",
    }[aspect]


def _drive_contrast(design: Design, rival: Design, better: bool) -> str:
    if design.mechanism.input_turns != rival.mechanism.input_turns:
        return f"it is driven at a {'pin' if design.mechanism.input_turns else 'slider'}"
    if design.change_point != rival.change_point:
        return f"it has {'a' if design.change_point else 'no'} change point"
    if design.turns_freely != rival.turns_freely:
        return "a motor can turn its crank fully" if better else "its input cannot turn fully"
    return f"it runs {'more' if better else 'less'} freely through the rest of the turn"
