import copy

import pytest

from kinematics.model.documents import mechanism_document, read_mechanism
from knowledge.errors import InputError

SLIDER_CRANK = {
    "format": 1,
    "space": "planar",
    "frame": "frame",
    "input": "A0",
    "joints": [
        {"name": "A0", "kind": "R", "links": ["frame", "crank"], "at": [0, 0]},
        {"name": "A", "kind": "R", "links": ["crank", "rod"], "at": [0, 1]},
        {"name": "B", "kind": "R", "links": ["rod", "slider"], "at": [3, 0]},
        {"name": "S", "kind": "P", "links": ["frame", "slider"], "at": [3, 0], "direction": [1, 0]},
    ],
    "output": {"link": "rod", "point": [1.5, 1.2], "angle": 90},
}


def test_a_document_comes_back_as_it_was_read():
    assert mechanism_document(read_mechanism(SLIDER_CRANK)) == SLIDER_CRANK


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["format"], 2, "format 2.*Upgrade"),
        (["input"], "A00", "the input, 'A00', is not a joint. Did you mean"),
        (["frame"], "fram", "Did you mean 'frame'"),
        (["joints", 1, "name"], "A0", "two joints are called 'A0'"),
        (["joints", 1, "links"], ["rod", "rod"], "joint 'A' joins a link to itself"),
        (["joints", 1, "at"], [0, float("nan")], "joint 'A' at, y is nan"),
        (["joints", 1, "kind"], "gear", "joint 'A' lacks 'carrier'"),
        (["joints", 3, "direction"], [0, 0], "joint 'S' direction is all zeros"),
        (["output"], {"point": [0, 0]}, "output lacks 'link'"),
    ],
)
def test_a_fault_is_named_with_its_place(path, value, message):
    document = entry = copy.deepcopy(SLIDER_CRANK)
    for key in path[:-1]:
        entry = entry[key]
    entry[path[-1]] = value
    with pytest.raises(InputError, match=message):
        read_mechanism(document)
