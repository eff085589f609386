"""Vectors and matrices on FLINT's `arb_mat`, for both high precision and enclosures."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain

from flint import arb, arb_mat

from accreg.arithmetic.base import Arithmetic, Elementwise, Exact, Matrix, S, Vector
from accreg.arithmetic.elementwise import FUNCTIONS, nonnegative_power, nonnegative_powers, softplus_total
from accreg.arithmetic.precision import new_context
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import Ball, ball, parts
from accreg.lazy import cached_property

_ZERO, _ONE = arb(0), arb(1)


def as_balls(values: Iterable[Exact | Ball]) -> list[Ball]:
    return [ball(value) if type(value) is Fraction else arb(value) for value in values]  # type: ignore[arg-type]


class FlintArithmetic(Arithmetic[S]):
    """An arithmetic whose kernels are FLINT's. Subclasses say what becomes of the error bounds."""

    @abstractmethod
    def keep(self, result: arb_mat) -> arb_mat:
        """What is kept of a kernel's result."""

    @abstractmethod
    def keep_each(self, results: Iterable[Ball]) -> list[Ball]: ...

    @abstractmethod
    def scalar(self, result: Ball) -> S:
        """A kernel's scalar result as this arithmetic's number."""

    @abstractmethod
    def linear_solve(self, matrix: arb_mat, right: arb_mat) -> arb_mat:
        """Raises ZeroDivisionError on a singular matrix."""

    def vector(self, values: Iterable[Exact | S]) -> Vector[S]:
        with self.working:
            return self.column(as_balls(values))

    def convert(self, vector: Vector[mpf]) -> Vector[S]:
        if isinstance(vector, FlintVector):
            return FlintVector(self, vector.raw)
        return FlintVector(self, arb_mat(len(vector), 1, vector.floats()))

    def column(self, entries: Iterable[Ball]) -> Vector[S]:
        return _ListedVector(self, self.keep_each(entries))

    def matrix(self, rows: Sequence[Sequence[Exact | S]]) -> Matrix[S]:
        with self.working:
            entries = as_balls(chain.from_iterable(rows))
            return FlintMatrix(self, arb_mat(len(rows), len(rows), entries))

    def root(self, square: Ball) -> S:
        return self.scalar(square.sqrt() if square > _ZERO else nonnegative_power(square, Fraction(1, 2)))


def column_of(vector: Vector[S]) -> arb_mat:
    if not isinstance(vector, FlintVector):
        raise TypeError("vectors of different back ends do not mix")
    return vector.raw


def balls_of(vector: Vector[S]) -> list[Ball]:
    """The components, in a list that must not be changed."""
    if not isinstance(vector, FlintVector):
        raise TypeError("vectors of different back ends do not mix")
    return vector.balls()


def square_of(matrix: Matrix[S]) -> arb_mat:
    if not isinstance(matrix, FlintMatrix):
        raise TypeError("matrices of different back ends do not mix")
    return matrix.raw


class FlintVector(Vector[S]):
    def __init__(self, arithmetic: FlintArithmetic[S], raw: arb_mat) -> None:
        self.arithmetic: FlintArithmetic[S] = arithmetic
        self.raw = arithmetic.keep(raw)

    def __len__(self) -> int:
        return self.raw.nrows()

    def balls(self) -> list[Ball]:
        return self.raw.entries()

    def entries(self) -> list[S]:
        return list(map(self.arithmetic.scalar, self.balls()))

    def floats(self) -> list[float]:
        return list(map(float, self.balls()))

    def entry(self, index: int) -> S:
        return self.arithmetic.scalar(self.raw[index, 0])

    def __add__(self, other: Vector[S]) -> Vector[S]:
        with self.arithmetic.working:
            return FlintVector(self.arithmetic, self.raw + column_of(other))

    def __sub__(self, other: Vector[S]) -> Vector[S]:
        with self.arithmetic.working:
            return FlintVector(self.arithmetic, self.raw - column_of(other))

    def __mul__(self, factor: S | int) -> Vector[S]:
        with self.arithmetic.working:
            return FlintVector(self.arithmetic, self.raw * arb(factor))

    def dot(self, other: Vector[S]) -> S:
        with self.arithmetic.working:
            return self.arithmetic.scalar((self.raw.transpose() * column_of(other))[0, 0])

    def norm(self) -> S:
        with self.arithmetic.working:
            return self.arithmetic.root((self.raw.transpose() * self.raw)[0, 0])

    def total(self) -> S:
        with self.arithmetic.working:
            return self.arithmetic.scalar((arb_mat(1, len(self), [_ONE] * len(self)) * self.raw)[0, 0])

    def times(self, other: Vector[S]) -> Vector[S]:
        with self.arithmetic.working:
            return self.arithmetic.column(map(arb.__mul__, self.balls(), balls_of(other)))

    def shifted(self, amount: S | int) -> Vector[S]:
        with self.arithmetic.working:
            return self.arithmetic.column(map(arb(amount).__add__, self.balls()))

    def each(self, function: Elementwise) -> Vector[S]:
        with self.arithmetic.working:
            return self.arithmetic.column(FUNCTIONS[function](self.balls()))

    def softplus_total(self) -> S:
        with self.arithmetic.working:
            total = softplus_total(self.balls())
        return Vector.softplus_total(self) if total is None else self.arithmetic.scalar(total)

    def powers(self, exponent: Fraction, *, signed: bool = False) -> Vector[S]:
        with self.arithmetic.working:
            entries = self.balls()
            sizes = nonnegative_powers(list(map(abs, entries)), exponent)
            if signed:
                sizes = [size * t.sgn() for size, t in zip(sizes, entries, strict=True)]
            return self.arithmetic.column(sizes)

    def outer(self, other: Vector[S]) -> Matrix[S]:
        with self.arithmetic.working:
            return FlintMatrix(self.arithmetic, self.raw * column_of(other).transpose())

    def argmax(self) -> int:
        middles = list(map(arb.mid, self.balls()))
        return max(range(len(middles)), key=middles.__getitem__)

    def without(self, index: int) -> Vector[S]:
        copy = arb_mat(self.raw)
        copy[index, 0] = 0
        return FlintVector(self.arithmetic, copy)


class _ListedVector(FlintVector[S]):
    """The result of work on each component. It becomes a matrix only when a kernel asks for one."""

    def __init__(self, arithmetic: FlintArithmetic[S], balls: list[Ball]) -> None:
        self.arithmetic, self._balls = arithmetic, balls

    @cached_property
    def raw(self) -> arb_mat:  # type: ignore[override]
        return arb_mat(len(self._balls), 1, self._balls)

    def __len__(self) -> int:
        return len(self._balls)

    def balls(self) -> list[Ball]:
        return self._balls

    def entry(self, index: int) -> S:
        return self.arithmetic.scalar(self._balls[index])

    def __mul__(self, factor: S | int) -> Vector[S]:
        with self.arithmetic.working:
            return self.arithmetic.column(map(arb(factor).__mul__, self._balls))


class FlintMatrix(Matrix[S]):
    def __init__(self, arithmetic: FlintArithmetic[S], raw: arb_mat) -> None:
        self.arithmetic: FlintArithmetic[S] = arithmetic
        self.raw = arithmetic.keep(raw)

    def rows(self) -> list[list[S]]:
        return [list(map(self.arithmetic.scalar, row)) for row in self.raw.tolist()]

    def __add__(self, other: Matrix[S]) -> Matrix[S]:
        with self.arithmetic.working:
            return FlintMatrix(self.arithmetic, self.raw + square_of(other))

    def __mul__(self, factor: S | int) -> Matrix[S]:
        with self.arithmetic.working:
            return FlintMatrix(self.arithmetic, self.raw * arb(factor))

    def __matmul__(self, vector: Vector[S]) -> Vector[S]:
        with self.arithmetic.working:
            return FlintVector(self.arithmetic, self.raw * column_of(vector))

    def transposed(self) -> Matrix[S]:
        return FlintMatrix(self.arithmetic, self.raw.transpose())

    def shifted(self, amount: S) -> Matrix[S]:
        with self.arithmetic.working:
            return FlintMatrix(self.arithmetic, self.raw + arb(amount))

    def norm(self) -> S:
        with self.arithmetic.working:
            entries = self.raw.entries()
            row = arb_mat(1, len(entries), entries)
            return self.arithmetic.root((row * row.transpose())[0, 0])

    def restricted(self, indices: Sequence[int]) -> Matrix[S]:
        entries = [self.raw[i, j] for i in indices for j in indices]
        return FlintMatrix(self.arithmetic, arb_mat(len(indices), len(indices), entries))

    def solve(self, right: Vector[S]) -> Vector[S] | None:
        with self.arithmetic.working:
            try:
                return FlintVector(self.arithmetic, self.arithmetic.linear_solve(self.raw, column_of(right)))
            except ZeroDivisionError:
                return None

    def is_positive_definite(self) -> bool:
        with self.arithmetic.working:
            return self._is_definite(self.raw.tolist())

    def _is_definite(self, rows: list[list[Ball]]) -> bool:
        """FLINT has no Cholesky: test the leading block, then its Schur complement."""
        if len(rows) == 1:
            return rows[0][0] > _ZERO
        half = len(rows) // 2
        leading = [row[:half] for row in rows[:half]]
        if not self._is_definite(leading):
            return False
        coupling = arb_mat([row[half:] for row in rows[:half]])
        try:
            solved = self.arithmetic.linear_solve(arb_mat(leading), coupling)
        except ZeroDivisionError:
            return False
        complement = arb_mat([row[half:] for row in rows[half:]]) - coupling.transpose() * solved
        return self._is_definite(self.arithmetic.keep(complement).tolist())

    def spectrum(self) -> tuple[Vector[S], Matrix[S]]:
        """FLINT's `eig` fails on repeated eigenvalues, so this is mpmath's."""
        context = new_context(self.arithmetic.bits)  # eigsy changes its context's precision while it works
        rows = [[context.make_mpf(parts(entry)) for entry in row] for row in self.raw.tolist()]
        values, vectors = context.eigsy(context.matrix(rows))
        return self.arithmetic.vector(row[0] for row in values.tolist()), self.arithmetic.matrix(
            vectors.tolist()
        )
