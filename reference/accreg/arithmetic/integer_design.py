"""A large data matrix on FLINT: exact integer products, then the scales of the rows and the intercept."""

import numpy as np
from flint import arb, arb_mat

from accreg.arithmetic.base import Design, Matrix, S, Vector
from accreg.arithmetic.data import Data
from accreg.arithmetic.flint_linear import FlintArithmetic, FlintMatrix, balls_of
from accreg.arithmetic.integer_data import IntegerTable
from accreg.arithmetic.limbs import Fixed
from accreg.arithmetic.precision import FlintPrecision
from accreg.arithmetic.scalars import Ball, ball
from accreg.lazy import cached_property

_SCALE_BITS = 64  # beyond the working precision, so that the scales add no error that shows


class ScaledRows:
    """Row i of the features is row i of `table` times the i-th scale."""

    def __init__(self, table: IntegerTable, *, normalize: bool) -> None:
        self.table, self._normalize = table, normalize
        self._scales: tuple[int, list[Ball]] = 0, []

    def scales(self, bits: int) -> list[Ball]:
        known, scales = self._scales
        if known < bits:
            with FlintPrecision(bits + 2 * _SCALE_BITS):
                if self._normalize:
                    scales = [t if t.is_zero() else t.rsqrt() for t in self.table.row_squares()]
                else:
                    scales = [ball(self.table.scale)] * self.table.layout.shape[0]
            self._scales = bits + _SCALE_BITS, scales
        return scales

    @cached_property
    def column_norms(self) -> list[Ball]:
        """To the accuracy of float64."""
        layout, sizes = self.table.layout, self.table.sizes
        if self._normalize:
            sizes = sizes / layout.by_row(np.maximum(layout.norms(sizes, axis=1), 1))
        with FlintPrecision(64):
            scale = arb(1) if self._normalize else ball(self.table.scale)
            return [scale * norm for norm in layout.norms(sizes, axis=0).tolist()]

    def longest_square(self) -> Ball:
        if self._normalize:
            return arb(1)
        squares = self.table.row_squares()
        lower, upper = max(map(arb.lower, squares)), max(map(arb.upper, squares))
        return lower.union(upper) * ball(self.table.scale**2)


class IntegerDesign(Design[S]):
    def __init__(self, arithmetic: FlintArithmetic[S], data: Data, rows: ScaledRows) -> None:
        self._arithmetic: FlintArithmetic[S] = arithmetic
        self._data, self._rows, self._table = data, rows, rows.table
        self._scales: list[Ball] = rows.scales(arithmetic.bits)

    def _fixed(self, balls: list[Ball]) -> Fixed:
        return self._table.fixed(balls, self._arithmetic.bits, enclose=self._arithmetic.encloses)

    def _scaled(self, balls: list[Ball]) -> list[Ball]:
        return list(map(arb.__mul__, balls, self._scales))

    def apply(self, x: Vector[S]) -> Vector[S]:
        entries, intercept = balls_of(x), self._data.intercept
        with self._arithmetic.working:
            products = self._scaled(self._table.apply(self._fixed(entries[intercept:])))
            return self._arithmetic.column(list(map(entries[0].__add__, products)) if intercept else products)

    def adjoint(self, weights: Vector[S]) -> Vector[S]:
        with self._arithmetic.working:
            sums: list[Ball] = self._table.adjoint(self._fixed(self._scaled(balls_of(weights))))
            return self._arithmetic.column([arb(weights.total()), *sums] if self._data.intercept else sums)

    def gram(self, weights: Vector[S]) -> Matrix[S]:
        size = self._table.layout.shape[1]
        with self._arithmetic.working:
            entries = self._table.gram(self._fixed(self._scaled(self._scaled(balls_of(weights)))))
        rows: list[list[Ball]] = [entries[start : start + size] for start in range(0, len(entries), size)]
        if self._data.intercept:
            border: list[Ball] = balls_of(self.adjoint(weights))
            rows = [border, *([first, *row] for first, row in zip(border[1:], rows, strict=True))]
        return FlintMatrix(self._arithmetic, arb_mat(rows))

    def column_norms(self) -> Vector[S]:
        ones = [arb(self._data.rows**0.5)] * self._data.intercept
        return self._arithmetic.column(ones + self._rows.column_norms)

    def longest_row(self) -> S:
        with self._arithmetic.working:
            return self._arithmetic.root(self._rows.longest_square() + int(self._data.intercept))
