from pathlib import Path

import pytest

from knowledge.catalogue.entries import catalogue, families, forms, read
from knowledge.catalogue.names import type_of
from knowledge.errors import InputError
from knowledge.graphs.chain import chain_of
from knowledge.graphs.decomposition import decompose
from knowledge.graphs.inversion import inversion_id, inversions
from knowledge.graphs.polynomial import characteristic_polynomial
from knowledge.structure import JointKind, Pair, Structure

PUBLIC_IDS = {
    "four-bar": "crank-rocker rocker-crank double-crank double-rocker triple-rocker parallelogram "
    "antiparallelogram",
    "slider": "slider-crank slider-rocker fixed-block",
    "guide-bar": "oscillating-guide-bar rotating-guide-bar rocking-block",
    "double-slider": "scotch-yoke tangent elliptic-trammel oldham",
    "geared": "geared-five-bar geared-eight-bar",
    "six-bar": "watt-1 watt-2 stephenson-1 stephenson-2 stephenson-3",
    "eight-bar": "",
    "spherical": "spherical-four-bar spherical-slider-crank",
}


def chain(edges, kinds):
    joints = zip(edges.split(), kinds, strict=True)
    pairs = tuple(Pair(f"J{edge}", JointKind(kind), tuple(edge)) for edge, kind in joints)
    return Structure(pairs, "0", pairs[0].name)


def types_by_inversion(structure):
    planar = [each for each in catalogue().values() if each.space == "planar"]
    return {
        frozenset(each.id for each in planar if inversion_id(each.structure) == inversion_id(found))
        for found in inversions(structure)
    }


def test_every_public_id_is_in_its_family():
    found = {name: [t.id for t in catalogue().values() if t.family == name] for name in families()}
    assert found == {name: ids.split() for name, ids in PUBLIC_IDS.items()}


@pytest.mark.parametrize("entry", catalogue().values(), ids=catalogue())
def test_a_type_is_described_and_one_input_drives_it(entry):
    assert entry.motions and entry.strengths and entry.limits and entry.uses
    assert any("一" <= letter <= "鿿" for letter in entry.chinese)
    placed = {link for group in decompose(entry.structure) for link in group.links}
    assert placed == set(entry.structure.links[1:])


@pytest.mark.parametrize(
    ("edges", "kinds", "expected"),
    [
        ("01 12 23 30", "RRRR", [PUBLIC_IDS["four-bar"]]),
        ("01 12 23 30", "RRRP", [PUBLIC_IDS["slider"], PUBLIC_IDS["guide-bar"]]),
        ("01 12 23 30", "RRPP", ["scotch-yoke", "elliptic-trammel", "oldham"]),
        ("01 12 23 30", "RPRP", ["tangent"]),
        ("01 12 23 30 34 45 50", "R" * 7, ["watt-1", "watt-2"]),
        ("01 12 23 30 24 45 50", "R" * 7, ["stephenson-1", "stephenson-2", "stephenson-3"]),
    ],
)
def test_inversion_derives_the_catalogue(edges, kinds, expected):
    assert types_by_inversion(chain(edges, kinds)) == {frozenset(ids.split()) for ids in expected}


def test_the_polynomial_tells_watt_from_stephenson():
    found = {
        name: characteristic_polynomial(chain_of(catalogue()[name].structure))
        for name in PUBLIC_IDS["six-bar"].split()
    }
    assert found["watt-1"] == found["watt-2"] == (1, 0, -7, 0, 7, 0, -1)
    assert found["stephenson-1"] == found["stephenson-3"] == (1, 0, -7, 0, 9, -4, 0)


@pytest.mark.parametrize("name", PUBLIC_IDS["six-bar"].split())
def test_a_body_pinned_to_a_link_on_the_frame_meets_five_poses(name):
    """That pin moves on a circle, so Burmester's limit holds however many links there are."""
    entry = catalogue()[name]
    joined = [set(pair.links) for pair in entry.structure.pairs]
    pivoted = {link for links in joined if "frame" in links for link in links}
    on_a_circle = any(entry.structure.output_link in links and links & pivoted for links in joined)
    assert (entry.exact["motion"] == 5) == on_a_circle


def test_a_form_with_its_own_graph_is_of_its_type():
    larger = [f for f in forms().values() if f.structure and len(f.structure.links) > 4]
    assert [type_of(form.structure) for form in larger] == [form.type for form in larger]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('crank = "always"', 'crank = "often"', "slider.toml type 1 crank"),
        ('"A R crank rod"', '"A R crank"', "name kind link link"),
        ('"rotating to sliding"', '"rotating to slidng"', "Did you mean 'sliding'"),
        ('"A R crank rod"', '"A R crank rd"', "slider.toml type 1 has 4 degrees of freedom"),
        ('input = "A0"', 'input = "AO"', "slider.toml type 1: the input, 'AO', is not a joint"),
        ('crank = "always"', "crank = always", "slider.toml is not valid TOML.*line"),
        ("[family]", '[family]\nspace = "sphere"', "Did you mean 'spherical'"),
        ("uses = ", "usess = ", "Did you mean 'uses'"),
    ],
)
def test_a_slip_in_an_entry_is_named(tmp_path, old, new, message):
    original = Path(__file__).parents[3] / "knowledge/catalogue/types/slider.toml"
    copy = tmp_path / "slider.toml"
    copy.write_text(original.read_text("utf-8").replace(old, new, 1), "utf-8")
    with pytest.raises(InputError, match=message):
        list(read(copy))
