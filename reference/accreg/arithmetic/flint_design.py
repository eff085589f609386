"""A data matrix on FLINT, in the form that suits its size."""

from flint import arb, arb_mat

from accreg.arithmetic.base import Design, Matrix, S, Vector
from accreg.arithmetic.data import Data
from accreg.arithmetic.flint_linear import FlintArithmetic, FlintMatrix, FlintVector, balls_of, column_of
from accreg.arithmetic.precision import FlintPrecision
from accreg.arithmetic.scalars import Ball, ball
from accreg.lazy import cached_property

LARGE_ENTRIES = 20_000  # from here on, exact products in BLAS are the faster
_SPARSE_SHARE = 16  # entries for each nonzero one, beyond which a loop over the latter is the faster


def flint_design(arithmetic: FlintArithmetic[S], data: Data) -> Design[S]:
    large = data.rows * data.source.columns >= LARGE_ENTRIES
    if large and data.integers is not None:
        from accreg.arithmetic.integer_design import IntegerDesign  # it imports NumPy

        return IntegerDesign(arithmetic, data, data.integers)
    if data.enclosed is None or data.enclosed.bits < arithmetic.bits:
        data.enclosed = EnclosedData(data, 4 * arithmetic.bits)  # enough for the monitor's finer solves
    nonzeros = sum(len(columns) for columns, _ in data.enclosed.nonzeros)
    sparse = large and data.rows * data.columns > _SPARSE_SHARE * nonzeros
    return (SparseDesign if sparse else DenseDesign)(arithmetic, data.enclosed)


class EnclosedData:
    """The entries of a data matrix as balls. One copy serves every precision up to `bits`."""

    def __init__(self, data: Data, bits: int) -> None:
        self.bits, self.rows, self.columns = bits, data.rows, data.columns
        self.nonzeros: list[tuple[list[int], list[Ball]]] = []
        with FlintPrecision(bits):
            for indices, values in data.features():
                row = list(map(ball, values))
                if data.normalize and any(values):
                    row = list(map(_square(row).rsqrt().__mul__, row))
                columns = [j + data.intercept for j in indices]
                self.nonzeros.append(([0, *columns], [arb(1), *row]) if data.intercept else (columns, row))

    @cached_property
    def matrix(self) -> arb_mat:
        matrix = arb_mat(self.rows, self.columns)
        for i, (columns, row) in enumerate(self.nonzeros):
            for j, entry in zip(columns, row, strict=True):
                matrix[i, j] = entry
        return matrix

    @cached_property
    def column_norms(self) -> list[Ball]:
        with FlintPrecision(64):
            squares = [arb(0)] * self.columns
            for columns, row in self.nonzeros:
                for j, entry in zip(columns, row, strict=True):
                    squares[j] += entry * entry
            return [square.sqrt() for square in squares]


def _square(row: list[Ball]) -> Ball:
    return sum(map(arb.__mul__, row, row), arb(0))


class DenseDesign(Design[S]):
    def __init__(self, arithmetic: FlintArithmetic[S], data: EnclosedData) -> None:
        self._arithmetic: FlintArithmetic[S] = arithmetic
        self._data = data

    def apply(self, x: Vector[S]) -> Vector[S]:
        with self._arithmetic.working:
            return FlintVector(self._arithmetic, self._data.matrix * column_of(x))

    def adjoint(self, weights: Vector[S]) -> Vector[S]:
        entries = balls_of(weights)
        with self._arithmetic.working:
            product = arb_mat(1, len(entries), entries) * self._data.matrix
            return FlintVector(self._arithmetic, product.transpose())

    def gram(self, weights: Vector[S]) -> Matrix[S]:
        weighted = arb_mat(self._data.columns, self._data.rows)
        with self._arithmetic.working:
            for i, weight in enumerate(balls_of(weights)):
                for j, entry in zip(*self._data.nonzeros[i], strict=True):
                    weighted[j, i] = entry * weight
            return FlintMatrix(self._arithmetic, weighted * self._data.matrix)

    def column_norms(self) -> Vector[S]:
        return self._arithmetic.column(self._data.column_norms)

    def longest_row(self) -> S:
        with self._arithmetic.working:
            longest = arb(0)
            for _, row in self._data.nonzeros:
                longest = longest.max(_square(row))
            return self._arithmetic.root(longest)


class SparseDesign(DenseDesign[S]):
    """It never forms the matrix. Its long sums have guard bits, since each addition rounds."""

    @cached_property
    def _guarded(self) -> FlintPrecision:
        return FlintPrecision(self._arithmetic.bits + 32)

    def apply(self, x: Vector[S]) -> Vector[S]:
        entry, zero = balls_of(x).__getitem__, arb(0)
        with self._guarded:
            sums = [sum(map(arb.__mul__, row, map(entry, at)), zero) for at, row in self._data.nonzeros]
        return self._rounded(sums)

    def adjoint(self, weights: Vector[S]) -> Vector[S]:
        sums = [arb(0)] * self._data.columns
        with self._guarded:
            for weight, (columns, row) in zip(balls_of(weights), self._data.nonzeros, strict=True):
                for j, entry in zip(columns, row, strict=True):
                    sums[j] += entry * weight
        return self._rounded(sums)

    def gram(self, weights: Vector[S]) -> Matrix[S]:
        sums = arb_mat(self._data.columns, self._data.columns)
        with self._guarded:
            for weight, (columns, row) in zip(balls_of(weights), self._data.nonzeros, strict=True):
                for j, weighted in zip(columns, map(weight.__mul__, row), strict=True):
                    for k, entry in zip(columns, row, strict=True):
                        sums[j, k] += entry * weighted
        return FlintMatrix(self._arithmetic, sums) * 1

    def _rounded(self, sums: list[Ball]) -> Vector[S]:
        return self._arithmetic.column(sums) * 1
