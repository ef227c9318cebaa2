import numpy as np
import pytest

from kinematics.simulation.kernels import invert, rotation, work_along_rows


def test_rotation_is_the_complex_exponential():
    angles = np.r_[np.linspace(-50, 50, 2001), np.pi, -np.pi, 0]
    assert np.abs(rotation(angles) - np.exp(1j * angles)).max() < 1e-14


@pytest.mark.parametrize("order", [2, 4, 6])
@pytest.mark.parametrize("count", [3, 500])
def test_invert_agrees_with_lapack_also_where_the_diagonal_is_zero(order, count):
    stack = np.random.default_rng(order).normal(size=(count, order, order))
    stack[0] = np.eye(order)[::-1]
    inverses, determinants = invert(stack.transpose(1, 2, 0).copy())
    assert inverses.transpose(2, 0, 1) == pytest.approx(np.linalg.inv(stack), rel=1e-6, abs=1e-8)
    assert determinants == pytest.approx(np.linalg.det(stack), rel=1e-6)


def test_the_callers_buffer_size_comes_back():
    before = np.getbufsize()
    with np.errstate():
        work_along_rows(360)
        assert np.getbufsize() <= 360
    assert np.getbufsize() == before
