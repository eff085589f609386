"""The bounds that large data get from float64, against spectra that are known in closed form."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy import sparse
from scipy.linalg import hadamard

from accreg.arithmetic.data import Data
from accreg.problems.data_bounds import DataBounds


def with_singular_values(values, copies=64):
    """Orthogonal columns of those lengths, turned by a Hadamard matrix. Every entry is exact."""
    size = len(values)
    block = (hadamard(size) * np.array(values, dtype=float)) @ hadamard(size)
    return np.tile(block, (copies, 1)), copies * size**2


@pytest.mark.parametrize("scale", [1, 2.0**-70, 2.0**-700, 2.0**700])
@pytest.mark.parametrize("least", [1, 2.0**-12, 2.0**-22, 2.0**-40])
def test_the_extreme_eigenvalues_are_bounded_closely(least, scale):
    A, factor = with_singular_values([least, *range(2, 33)], copies=20)
    bounds, unit = DataBounds(Data(A * scale)), factor * Fraction(scale) ** 2
    assert 0.9 <= bounds.least_eigenvalue / (unit * Fraction(least) ** 2) <= 1
    assert 1 <= bounds.largest_eigenvalue / (unit * 32**2) <= 1.1


def test_singular_data_get_no_positive_bound():
    A, _ = with_singular_values(range(32))
    assert DataBounds(Data(A)).least_eigenvalue == 0
    assert DataBounds(Data(A, normalize=True, intercept=True)).least_eigenvalue == 0


@pytest.mark.parametrize("size", [400, 20_000])
def test_a_chain_of_differences(size):
    bounds = DataBounds(Data(sparse.eye(size) - sparse.eye(size, k=1)))
    least, largest = (4 * mpmath.sin(mpmath.pi * k / (4 * size + 2)) ** 2 for k in (1, 2 * size - 1))
    assert largest <= float(bounds.largest_eigenvalue) <= 1.001 * largest
    assert (0.99 * least if size == 400 else 0) <= float(bounds.least_eigenvalue) <= least
