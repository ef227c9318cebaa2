import pytest

from knowledge.catalogue.entries import catalogue
from knowledge.errors import InputError
from knowledge.graphs.decomposition import decompose
from knowledge.graphs.inversion import inversion_id, inversions, invert
from knowledge.structure import JointKind, Pair, Structure


def build(kinds, edges=("ab", "bc", "cd", "da")):
    pairs = (Pair(e, JointKind(kind), tuple(e)) for kind, e in zip(kinds, edges, strict=True))
    return Structure(tuple(pairs), "a", "ab")


def derived(structure):
    planar = [entry for entry in catalogue().values() if entry.space == "planar"]
    return sorted(
        sorted(e.id for e in planar if inversion_id(e.structure) == inversion_id(inversion))
        for inversion in inversions(structure)
    )


def test_the_four_pin_chain_has_one_inversion_whose_types_differ_only_in_lengths():
    family = sorted(entry.id for entry in catalogue().values() if entry.family == "four-bar")
    assert derived(build("RRRR")) == [family]


def test_inversions_of_the_chains_with_sliders():
    assert derived(build("RRRP")) == [
        ["fixed-block", "slider-crank", "slider-rocker"],
        ["oscillating-guide-bar", "rocking-block", "rotating-guide-bar"],
    ]
    assert derived(build("RRPP")) == [["elliptic-trammel"], ["oldham"], ["scotch-yoke"]]
    assert derived(build("RPRP")) == [["tangent"]]


def test_inversions_of_the_six_link_chains():
    watt = build("R" * 7, ("ab", "bc", "cd", "da", "de", "ef", "fa"))
    stephenson = build("R" * 7, ("ab", "bc", "cd", "da", "ce", "ef", "fa"))
    assert derived(watt) == [["watt-1"], ["watt-2"]]
    assert derived(stephenson) == [["stephenson-1"], ["stephenson-2"], ["stephenson-3"]]


@pytest.mark.parametrize("entry", catalogue().values(), ids=lambda entry: entry.id)
def test_every_inversion_is_driven_on_its_frame_and_can_be_solved(entry):
    first, *others = inversions(entry.structure)
    assert first == entry.structure
    for other in others:
        assert other.frame in other.pair(other.input).links
        assert sum(len(group.links) for group in decompose(other)) == len(other.links) - 1


def test_an_unknown_frame_is_refused():
    with pytest.raises(InputError, match="no link 'z'"):
        invert(build("RRRR"), "z")
