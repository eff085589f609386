"""Rigorous bounds on the extreme eigenvalues of A'A, from float64 with its rounding errors bounded.

They rest on one fact: a float64 sum of k products, in any order, errs by at most k 2^-53 / (1 - k 2^-53)
times the sum of their sizes, unless something underflows. Each bound below has a factor 2 to spare.
"""

from fractions import Fraction

import numpy as np

from accreg.arithmetic.data import Data
from accreg.arithmetic.layout import Array
from accreg.lazy import cached_property

_TWO_ROUNDINGS = 2.0**-52
_LEAST_GAP = 2.0**-24  # between a computed eigenvalue and the bound that is to be verified, relatively
_USABLE_SCALE = Fraction(10**30)


class FloatBounds:
    def __init__(self, data: Data) -> None:
        self._data = data
        # An entry is rounded, and divided by a rounded length. Then a column of products is added up.
        self._error = _TWO_ROUNDINGS * (data.rows + 2 * data.columns + 16)

    @staticmethod
    def of(data: Data) -> "FloatBounds | None":
        """None unless the entries are so far inside float64's range that no product of two can leave it."""
        usable = (
            data.integers is not None and 1 / _USABLE_SCALE**2 < data.integers.table.scale < _USABLE_SCALE
        )
        return FloatBounds(data) if usable else None

    @cached_property
    def _gram(self) -> tuple[Array, Array]:
        gram = self._data.floats.gram(np.ones(self._data.floats.layout.shape[0]))
        return gram, np.asarray(np.linalg.eigvalsh(gram), np.float64)

    def least(self) -> tuple[Fraction, Fraction] | None:
        """A lower bound on the least eigenvalue, and about how much too low it is."""
        gram, values = self._gram
        return self._verified(gram, float(values[0]))

    def largest(self) -> Fraction | None:
        gram, values = self._gram
        found = self._verified(-gram, -float(values[-1]))
        return None if found is None else -found[0]

    def crude_largest(self) -> Fraction:
        """With no Gram matrix: the trace, or the largest row sum of |A|'|A|."""
        layout, sizes = self._data.floats.layout, np.abs(self._data.floats.values)
        matrix = layout.matrix(sizes)
        sums = matrix.T @ (matrix @ np.ones(layout.shape[1]))
        bound = min(float(sums.max()), float(layout.sums(sizes, sizes, 1).sum()))
        return Fraction(bound) * (1 + 2 * Fraction(self._error))

    def _verified(self, matrix: Array, least: float) -> tuple[Fraction, Fraction] | None:
        """If matrix - shift I = R R' + E, then no eigenvalue is below shift - |E|, whatever R is."""
        size, trace = len(matrix), abs(float(matrix.trace()))
        shift = least - _LEAST_GAP * abs(least) - _TWO_ROUNDINGS * size * trace
        shifted = (matrix - shift * np.eye(size)) / trace
        try:
            factor = np.linalg.cholesky(shifted)
        except np.linalg.LinAlgError:
            return None
        terms = float(np.linalg.norm(factor) ** 2 + np.linalg.norm(shifted))
        residual = (
            2 * float(np.linalg.norm(shifted - factor @ factor.T)) + _TWO_ROUNDINGS * (size + 4) * terms
        )
        bound = Fraction(shift) - Fraction(trace) * (Fraction(residual) + Fraction(self._error))
        return bound, Fraction(least) - bound
