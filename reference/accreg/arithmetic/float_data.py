"""A data matrix in float64, dense or sparse."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from accreg.arithmetic.layout import Array
from accreg.lazy import cached_property

if TYPE_CHECKING:
    from accreg.arithmetic.data import Data

_FILLED_DENSITY = 0.07
_FILLED_ENTRIES = 20_000_000


class FloatData:
    """The final matrix, normalised and with its intercept."""

    def __init__(self, data: Data) -> None:
        layout, values = data.table.layout, data.table.floats()
        if data.normalize:
            lengths = layout.norms(values, axis=1)
            values = values / layout.by_row(np.where(lengths > 0, lengths, 1))
        self.layout, self.values = layout.after_ones(values) if data.intercept else (layout, values)
        self._matrix, self.adjoint = self.layout.matrix(self.values), self.layout.adjoint(self.values)

    def apply(self, x: Array) -> Array:
        return np.asarray(self._matrix @ x)

    def gram(self, weights: Array) -> Array:
        if self._filled is None:
            return self.layout.gram(self.values, weights)
        return np.asarray(self.layout.matrix(self.values * self.layout.by_row(weights)).T @ self._filled)

    @cached_property
    def _filled(self) -> Array | None:
        """A dense copy of a table that is barely sparse: sparse times dense is then the fastest product."""
        entries = self.layout.shape[0] * self.layout.shape[1]
        barely = _FILLED_DENSITY * entries < self.values.size < entries <= _FILLED_ENTRIES
        return np.asarray(self._matrix.toarray()) if barely else None

    @cached_property
    def column_norms(self) -> Array:
        return self.layout.norms(self.values, axis=0)

    @cached_property
    def row_norms(self) -> Array:
        return self.layout.norms(self.values, axis=1)
