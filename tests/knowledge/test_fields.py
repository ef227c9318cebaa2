from fractions import Fraction

import numpy as np
import pytest

from knowledge import fields
from knowledge.errors import InputError


@pytest.mark.parametrize("value", [3, 3.0, np.int64(3), np.float32(3), Fraction(6, 2)])
def test_any_real_number_is_a_number(value):
    assert type(fields.number(value, "x")) is float
    assert fields.whole(value, "x", 0, 9) == 3


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (True, "not a number"),
        (np.True_, "not a number"),
        (1j, "not a number"),
        (np.float32("nan"), "finite"),
        (-np.inf, "finite"),
        (10**400, "beyond"),
        (2**32, "is 4294967296. Give a number from 0 to 4294967295"),
        (1.0000001, "is 1.0000001. Give a whole number"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_is_no_whole_number_in_range_is_quoted_exactly(value, message):
    with pytest.raises(InputError, match=message):
        fields.whole(value, "the seed", 0, 2**32 - 1)
