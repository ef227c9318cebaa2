"""What a revised answer did to the ranking."""

from collections.abc import Sequence

from expert.consultation.outcome import Outcome
from expert.phrases import series
from expert.session.interview import LEADERS
from knowledge.catalogue.names import display_name

UNCHANGED = "Nothing: the designs and their order are the same."

_MOST_NAMED = 4


def type_changes(before: Sequence[str], after: Sequence[str]) -> str:
    """Compare two rankings of types.

    >>> type_changes(["slider-crank", "crank-rocker"], ["crank-rocker"])
    'The crank-rocker now leads (it was number 2). Out: slider-crank.'
    """
    before, after = list(dict.fromkeys(before)), list(dict.fromkeys(after))
    sentences = []
    if after and before[:1] != after[:1]:
        was = f" (it was number {before.index(after[0]) + 1})" if after[0] in before else ""
        sentences.append(f"The {display_name(after[0])} now leads{was}.")
    if gone := [name for name in before if name not in after]:
        sentences.append(f"Out: {_names(gone)}.")
    if new := [name for name in after[1:] if name not in before]:
        sentences.append(f"In: {_names(new)}.")
    if not sentences and before[:LEADERS] != after[:LEADERS]:
        sentences.append(f"The order is now {_names(after[:LEADERS])}.")
    return " ".join(sentences)


def design_changes(before: Outcome, after: Outcome) -> str:
    """Compare two lists of designs. There is nothing to say if the answers are the same."""
    if before.brief.values == after.brief.values:
        return ""
    old, new = ([each.design for each in outcome.designs] for outcome in (before, after))
    if not new:
        return "No design is left. 'undo' goes back." if old else "There is still no design."
    if not old:
        return "There are designs now."
    if changes := type_changes([each.type for each in old], [each.type for each in new]):
        return changes
    if [each.mechanism for each in old] == [each.mechanism for each in new]:
        return UNCHANGED
    if old[0].mechanism == new[0].mechanism:
        return "The first design is the same; the list below it has changed."
    return "The same types, in the same order, with new dimensions."


def _names(types: Sequence[str]) -> str:
    names = [display_name(name) for name in types]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more"]
    return series(names)
