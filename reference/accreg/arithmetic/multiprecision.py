"""Arbitrary precision: mpmath's scalars, and FLINT's kernels with their error bounds dropped."""

from collections.abc import Iterable, Sequence
from itertools import chain

from flint import arb, arb_mat

from accreg.arithmetic.base import Design, Exact, Matrix, Point
from accreg.arithmetic.data import Data
from accreg.arithmetic.flint_design import flint_design
from accreg.arithmetic.flint_linear import FlintArithmetic, FlintMatrix, as_balls
from accreg.arithmetic.real import mpf
from accreg.arithmetic.rounding import Rounding
from accreg.arithmetic.scalars import Ball, parts

ROUGH_FROM = 20_000  # multiplications in a Gram matrix; for fewer, NumPy is not worth importing


class Multiprecision(Rounding, FlintArithmetic[mpf]):
    def __reduce__(self) -> tuple[type[Rounding], tuple[int]]:
        return Multiprecision, (self.bits,)

    def keep(self, result: arb_mat) -> arb_mat:
        return result.mid()

    def keep_each(self, results: Iterable[Ball]) -> list[Ball]:
        return list(map(arb.mid, results))

    def scalar(self, result: Ball) -> mpf:
        return self.context.make_mpf(parts(result))

    def linear_solve(self, matrix: arb_mat, right: arb_mat) -> arb_mat:
        return matrix.solve(right, algorithm="approx")

    def symmetric_part(self, rows: Sequence[Sequence[Exact]]) -> Matrix[mpf]:
        """An mpf is slow to convert, so a table that is symmetric already has only one half converted."""
        keys = [tuple([getattr(entry, "_mpf_", entry) for entry in row]) for row in rows]
        if keys != list(zip(*keys, strict=True)):
            return super().symmetric_part(rows)
        with self.working:
            lower = [as_balls(row[: i + 1]) for i, row in enumerate(rows)]
        whole = [row + [below[i] for below in lower[i + 1 :]] for i, row in enumerate(lower)]
        return FlintMatrix(self, arb_mat(len(rows), len(rows), list(chain.from_iterable(whole))))

    def design(self, data: Data) -> Design[mpf]:
        return flint_design(self, data)

    def rough_gram(self, data: Data, weights: Point) -> Matrix[mpf] | None:
        if data.rows * data.columns**2 < ROUGH_FROM:
            return None
        from accreg.arithmetic.float64 import Float64  # it imports NumPy

        scale = weights.norm() or self.number(1)
        entries = Float64().gram_entries(data, weights * (1 / scale))
        if entries is None:
            return None
        return FlintMatrix(self, arb_mat(data.columns, data.columns, entries)) * scale
