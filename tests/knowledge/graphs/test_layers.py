from dataclasses import replace

import pytest

from knowledge.catalogue.entries import catalogue
from knowledge.enumeration.chains import chains
from knowledge.enumeration.request import Request
from knowledge.graphs.layers import first_difference, layers, simplified_code


def structure(name):
    return catalogue()[name].structure


@pytest.mark.parametrize(
    ("first", "second", "layer"),
    [
        ("crank-rocker", "watt-1", "assortment"),
        ("watt-1", "stephenson-1", "chain"),
        ("crank-rocker", "slider-crank", "joints"),
        ("scotch-yoke", "tangent", "joints"),
        ("slider-crank", "rotating-guide-bar", "frame"),
        ("stephenson-1", "stephenson-2", "frame"),
    ],
)
def test_types_part_at_the_expected_layer(first, second, layer):
    difference = first_difference(layers(structure(first)), layers(structure(second)))
    assert [each.name for each in difference] == [layer, layer]


def test_another_input_shows_only_in_the_last_layer():
    given = structure("stephenson-3")
    other = next(p.name for p in given.pairs if given.frame not in p.links)
    assert first_difference(layers(given), layers(given)) is None
    assert first_difference(layers(given), layers(replace(given, input=other)))[0].name == "drive"


def test_each_layer_divides_the_classes_of_the_one_above():
    found = [entry.chain for entry in chains(Request(10))]
    codes = [tuple(layer.code for layer in layers(chain)) for chain in found]
    for depth in range(3):
        assert len({each[depth] for each in codes}) == len({each[: depth + 1] for each in codes})
    assert [len(set(column)) for column in zip(*codes, strict=True)] == [7, 15, 230]
    assert 1 < len({simplified_code(chain) for chain in found}) < 15
