import pytest

from knowledge import InputError, mechanism_type


def test_an_unknown_joint_or_link_is_refused_with_the_nearest_name():
    structure = mechanism_type("crank-rocker").structure
    assert (structure.pair("B").links, structure.link("crank")) == (("coupler", "rocker"), "crank")
    with pytest.raises(InputError, match=r"no joint 'a0'\. Did you mean 'A0'"):
        structure.pair("a0")
    with pytest.raises(InputError, match=r"no link 'crnk'\. Did you mean 'crank'"):
        structure.link("crnk")
