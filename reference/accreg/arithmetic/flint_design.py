"""A data matrix on FLINT."""

from fractions import Fraction
from functools import cached_property

from flint import arb, arb_mat

from accreg.arithmetic.base import Design, Matrix, S, Vector
from accreg.arithmetic.data import Data
from accreg.arithmetic.flint_linear import FlintArithmetic, FlintMatrix, FlintVector, column_of
from accreg.arithmetic.precision import FlintPrecision
from accreg.arithmetic.scalars import Ball, ball


class EnclosedData:
    """The entries of a data matrix as balls. One copy serves every precision up to `bits`."""

    def __init__(self, data: Data, bits: int) -> None:
        self.bits = bits
        self.matrix = arb_mat(data.rows, data.columns)
        self.nonzeros: list[tuple[list[int], list[Ball]]] = []
        with FlintPrecision(bits):
            known: dict[Fraction | float, Ball] = {}
            for i, (indices, values) in enumerate(data.features()):
                row = [known.get(value) or known.setdefault(value, ball(value)) for value in values]
                if data.normalize and any(values):
                    scale = sum((entry * entry for entry in row), arb(0)).rsqrt()
                    row = [entry * scale for entry in row]
                columns = [j + data.intercept for j in indices]
                if data.intercept:
                    columns, row = [0, *columns], [arb(1), *row]
                self.nonzeros.append((columns, row))
                for j, entry in zip(columns, row, strict=True):
                    self.matrix[i, j] = entry

    @cached_property
    def column_norms(self) -> list[Ball]:
        with FlintPrecision(64):
            squares = [arb(0)] * self.matrix.ncols()
            for columns, row in self.nonzeros:
                for j, entry in zip(columns, row, strict=True):
                    squares[j] += entry * entry
            return [square.sqrt() for square in squares]


class FlintDesign(Design[S]):
    def __init__(self, arithmetic: FlintArithmetic[S], data: Data) -> None:
        if data.enclosed is None or data.enclosed.bits < arithmetic.bits:
            data.enclosed = EnclosedData(data, 4 * arithmetic.bits)  # enough for the monitor's finer solves
        self._arithmetic: FlintArithmetic[S] = arithmetic
        self._data = data.enclosed

    def apply(self, x: Vector[S]) -> Vector[S]:
        with self._arithmetic.working:
            return FlintVector(self._arithmetic, self._data.matrix * column_of(x))

    def adjoint(self, weights: Vector[S]) -> Vector[S]:
        with self._arithmetic.working:
            return FlintVector(
                self._arithmetic, (column_of(weights).transpose() * self._data.matrix).transpose()
            )

    def gram(self, weights: Vector[S]) -> Matrix[S]:
        matrix = self._data.matrix
        weighted = arb_mat(matrix.ncols(), matrix.nrows())
        with self._arithmetic.working:
            for i, weight in enumerate(column_of(weights).entries()):
                for j, entry in zip(*self._data.nonzeros[i], strict=True):
                    weighted[j, i] = entry * weight
            return FlintMatrix(self._arithmetic, weighted * matrix)

    def column_norms(self) -> Vector[S]:
        return self._arithmetic.column(self._data.column_norms)

    def longest_row(self) -> S:
        with self._arithmetic.working:
            longest = arb(0)
            for _, row in self._data.nonzeros:
                longest = longest.max(sum((entry * entry for entry in row), arb(0)))
            return self._arithmetic.root(longest)
