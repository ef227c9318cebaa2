import pytest

from expert.numbering import numbered_design
from knowledge.errors import InputError


@pytest.mark.parametrize(
    ("designs", "number", "message"),
    [
        ("abc", 4, "there is no design 4. Choose from 1 to 3."),
        ("abc", 0, "there is no design 0. Choose from 1 to 3."),
        ("abc", -1, "there is no design -1. Choose from 1 to 3."),
        ("a", 2, "there is no design 2. There is only design 1."),
        ("", 1, "there is no design 1. The list is empty."),
    ],
)
def test_a_place_outside_the_list_is_refused_with_the_places_there_are(designs, number, message):
    with pytest.raises(InputError) as refusal:
        numbered_design(designs, number)
    assert str(refusal.value) == message
