from dataclasses import replace

import pytest

from knowledge.catalogue.entries import catalogue, families, forms
from knowledge.catalogue.names import (
    check_type_name,
    display_name,
    family_of,
    find_entry,
    is_wanted,
    type_of,
)
from knowledge.enumeration.constraints import Constraints
from knowledge.enumeration.specialisation import specialise
from knowledge.errors import InputError
from knowledge.graphs.identity import structure_id
from knowledge.graphs.layers import layers
from knowledge.structure import JointKind, Pair, Structure


def structure(name):
    return catalogue()[name].structure


def test_every_name_leads_back_to_its_entry():
    for entry in [*catalogue().values(), *families().values(), *forms().values()]:
        for name in (entry.id, entry.name, entry.chinese, *entry.other_names):
            assert find_entry(name) is entry, name


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Crank_Rocker", "crank-rocker"),
        ("STEPHENSON III", "stephenson-3"),
        ("six bars", "six-bar"),
        ("four-bar linkages", "four-bar"),
        ("曲柄摇杆", "crank-rocker"),
        ("导杆机构", "guide-bar"),
        ("eight-bar", "eight-bar"),
        ("Watt linkage", "watt-linkage"),
        ("geared", "geared"),
        (" C4-1D ", "c4-1d"),
    ],
)
def test_names_as_people_write_them(name, expected):
    assert check_type_name(name, "types") == expected


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("crank-roker", "Did you mean 'crank-rocker'"),
        ("c4-zzz", "not the id"),
        ("?", "Choose"),
        ("c6-jgf", "a rigid part, links"),
        ("c2-1", "no loop"),
        ("Watt", "which is meant: watt-1, watt-2, watt-linkage"),
    ],
)
def test_an_unknown_name_is_refused_with_its_place(name, message):
    with pytest.raises(InputError, match=message) as caught:
        check_type_name(name, "require.types")
    assert "require.types" in str(caught.value)


def test_types_and_families_are_wanted():
    watt = structure("watt-2")
    assert all(is_wanted("watt-2", watt, names) for names in ((), ["watt-2"], ["six-bar"]))
    assert not is_wanted("watt-2", watt, ["watt-1", "four-bar", "eight-bar"])


def test_an_id_is_matched_on_the_layers_that_it_settles():
    def wanted_by(name, layer):
        code = next(each.code for each in layers(structure(name)) if each.name == layer)
        return {t.id for t in catalogue().values() if is_wanted(t.id, t.structure, [code])}

    assert wanted_by("watt-2", "chain") == {"watt-1", "watt-2"}
    assert wanted_by("watt-2", "frame") == {"watt-2"}
    assert wanted_by("oldham", "joints") == {"oldham", "scotch-yoke", "elliptic-trammel"}
    assert wanted_by("slider-crank", "drive") == {"slider-crank", "slider-rocker"}


def test_every_six_link_structure_has_a_six_bar_type_whatever_its_joints():
    found = specialise(6, Constraints(max_sliders=2, output="none"))
    by_type = {}
    for each in found.assignments():
        pins = tuple(replace(pair, kind=JointKind.R) for pair in each.structure.pairs)
        frame = layers(replace(each.structure, pairs=pins))[4].code
        by_type.setdefault(type_of(each.structure), set()).add(frame)
    six_bars = [each for each in catalogue().values() if each.family == "six-bar"]
    assert by_type == {each.id: {layers(each.structure)[4].code} for each in six_bars}


def test_a_screen_drive_with_a_pin_of_three_links_is_a_watt_2():
    joints = ["frame crank", "crank coupler", "coupler follower rod", "frame follower", "rod ram"]
    pairs = [Pair(f"J{n}", JointKind.R, tuple(links.split())) for n, links in enumerate(joints)]
    screen = Structure((*pairs, Pair("S", JointKind.P, ("frame", "ram"))), "frame", "J0")
    assert type_of(screen) == "watt-2"


def test_larger_structures():
    eight = next(specialise(8).assignments())
    ten = next(specialise(10, Constraints(output="none")).assignments())
    assert type_of(eight.structure) == family_of(eight.id) == "eight-bar"
    assert type_of(ten.structure) == display_name(ten.id) == structure_id(ten.structure)
    for name in ("geared-five-bar", "geared-eight-bar"):
        assert type_of(structure(name)) == name
        assert family_of(structure_id(structure(name))) == "geared"
