"""Vectors and matrices in float64, on NumPy and LAPACK. Overflow gives infinities, which callers test for."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from math import sqrt

import numpy as np

from accreg.arithmetic.base import Design, Elementwise, Exact, Matrix, Point, Vector
from accreg.arithmetic.data import Data
from accreg.arithmetic.flint_linear import FlintVector, square_of
from accreg.arithmetic.float_data import FloatData
from accreg.arithmetic.layout import Array
from accreg.arithmetic.precision import FLOAT64_BITS
from accreg.arithmetic.real import mpf
from accreg.arithmetic.rounding import Rounding
from accreg.errors import InputError

_quiet = np.errstate(all="ignore")

_ELEMENTWISE: dict[Elementwise, Callable[[Array], Array]] = {
    "exp": np.exp,
    "sigmoid": lambda t: 1 / (1 + np.exp(-t)),
    "softplus": lambda t: np.maximum(t, 0) + np.log1p(np.exp(-np.abs(t))),
}


class Float64(Rounding):
    def __init__(self) -> None:
        super().__init__(FLOAT64_BITS)

    def __reduce__(self) -> tuple[type[Rounding], tuple[()]]:
        return Float64, ()

    def vector(self, values: Iterable[Exact]) -> Point:
        return FloatVector(self, _floats(list(values)))

    def matrix(self, rows: Sequence[Sequence[Exact]]) -> Matrix[mpf]:
        return FloatMatrix(self, _floats(rows))

    def convert(self, vector: Point) -> Point:
        if isinstance(vector, FlintVector):
            return FloatVector(self, np.array(vector.floats()))
        return FloatVector(self, array_of(vector))

    def convert_matrix(self, matrix: Matrix[mpf]) -> Matrix[mpf]:
        """A matrix of higher precision, rounded."""
        raw = square_of(matrix)
        return FloatMatrix(self, np.fromiter(map(float, raw.entries()), np.float64).reshape(raw.nrows(), -1))

    def scaled_matrix(self, matrix: Matrix[mpf]) -> tuple[Matrix[mpf], mpf]:
        """A matrix of higher precision, as its rough norm and the rounded quotient."""
        rounded = self.convert_matrix(matrix)
        size = rounded.norm()
        if 1e-200 < size < 1e200:
            return rounded * (1 / size), matrix.arithmetic.number(size)
        size = matrix.norm()
        return self.convert_matrix(matrix * (1 / size)) if size else rounded, size

    def inverse(self, matrix: Matrix[mpf]) -> Matrix[mpf]:
        """Of a matrix that is known to be well conditioned."""
        return FloatMatrix(self, np.asarray(np.linalg.inv(array_of(matrix)), np.float64))

    def design(self, data: Data) -> Design[mpf]:
        return FloatDesign(self, data.floats)

    def gram_entries(self, data: Data, weights: Point) -> list[float] | None:
        """For weights of any precision. None if the data or the result are near the ends of the range."""
        try:
            gram = array_of(self.design(data).gram(self.convert(weights)))
        except InputError:
            return None
        return list(gram.ravel().tolist()) if 1e-200 < np.abs(gram).max() < 1e200 else None

    def softness(self, matrix: Matrix[mpf]) -> mpf:
        """How much a definite matrix of norm near 1 magnifies errors that scale with its diagonal."""
        rounded = array_of(matrix)
        if not rounded.diagonal().min() > 1e-80:
            return self.context.inf
        scales = rounded.diagonal() ** -0.5
        least = float(np.linalg.eigvalsh(rounded * scales * scales[:, None])[0])
        return 1 / self.number(least) if least > 0 else self.context.inf

    def split(self, array: Array) -> tuple[Array, mpf]:
        """An array as a scale and entries of size at most 1, whose products cannot overflow."""
        largest = float(np.abs(array).max(initial=0))
        return (array / largest if largest else array), self.number(largest)


def _floats(values: Sequence[object]) -> Array:
    try:
        return np.array(values, dtype=np.float64)
    except OverflowError:
        raise InputError("a number is too large for float64: give digits instead") from None


def array_of(value: Point | Matrix[mpf]) -> Array:
    if not isinstance(value, FloatVector | FloatMatrix):
        raise TypeError("values of different back ends do not mix")
    return value.raw


def _scaled(array: Array, factor: mpf | int) -> Array:
    """A product that is right even when the factor alone is outside float64's range."""
    plain = float(factor)
    if isinstance(factor, int) or 1e-300 < abs(plain) < 1e300 or not factor._mpf_[1]:
        return array * plain
    negative, mantissa, exponent, size = factor._mpf_
    shift = max(-5000, min(5000, exponent + size))
    return np.asarray(np.ldexp(array * ((-1) ** negative * int(mantissa) / 2**size), shift))


class FloatVector(Vector[mpf]):
    def __init__(self, arithmetic: Float64, raw: Array) -> None:
        self.arithmetic: Float64 = arithmetic
        self.raw = raw

    def __len__(self) -> int:
        return len(self.raw)

    def entries(self) -> list[mpf]:
        return list(map(self.arithmetic.context.mpf, self.raw.tolist()))

    def floats(self) -> list[float]:
        return list(self.raw.tolist())

    def entry(self, index: int) -> mpf:
        return self.arithmetic.number(float(self.raw[index]))

    @_quiet
    def __add__(self, other: Point) -> Point:
        return FloatVector(self.arithmetic, self.raw + array_of(other))

    @_quiet
    def __sub__(self, other: Point) -> Point:
        return FloatVector(self.arithmetic, self.raw - array_of(other))

    @_quiet
    def __mul__(self, factor: mpf | int) -> Point:
        return FloatVector(self.arithmetic, _scaled(self.raw, factor))

    @_quiet
    def dot(self, other: Point) -> mpf:
        plain = float(self.raw @ array_of(other))
        if 1e-250 < abs(plain) < 1e300:
            return self.arithmetic.number(plain)
        (left, left_scale), (right, right_scale) = map(self.arithmetic.split, (self.raw, array_of(other)))
        return left_scale * right_scale * float(left @ right)

    @_quiet
    def norm(self) -> mpf:
        square = float(self.raw @ self.raw)
        if 1e-250 < square < 1e300:
            return self.arithmetic.number(sqrt(square))
        return self.arithmetic.context.sqrt(self.dot(self))

    @_quiet
    def total(self) -> mpf:
        return self.arithmetic.number(float(self.raw.sum()))

    @_quiet
    def times(self, other: Point) -> Point:
        return FloatVector(self.arithmetic, self.raw * array_of(other))

    @_quiet
    def shifted(self, amount: mpf | int) -> Point:
        return FloatVector(self.arithmetic, self.raw + float(amount))

    @_quiet
    def each(self, function: Elementwise) -> Point:
        return FloatVector(self.arithmetic, _ELEMENTWISE[function](self.raw))

    @_quiet
    def powers(self, exponent: Fraction, *, signed: bool = False) -> Point:
        sizes = np.abs(self.raw) ** float(exponent)
        return FloatVector(self.arithmetic, sizes * np.sign(self.raw) if signed else sizes)

    @_quiet
    def outer(self, other: Point) -> Matrix[mpf]:
        return FloatMatrix(self.arithmetic, np.outer(self.raw, array_of(other)))

    def argmax(self) -> int:
        return int(self.raw.argmax())

    def without(self, index: int) -> Point:
        copy = self.raw.copy()
        copy[index] = 0
        return FloatVector(self.arithmetic, copy)


class FloatMatrix(Matrix[mpf]):
    def __init__(self, arithmetic: Float64, raw: Array) -> None:
        self.arithmetic: Float64 = arithmetic
        self.raw = raw

    def rows(self) -> list[list[mpf]]:
        return [FloatVector(self.arithmetic, row).entries() for row in self.raw]

    @_quiet
    def __add__(self, other: Matrix[mpf]) -> Matrix[mpf]:
        return FloatMatrix(self.arithmetic, self.raw + array_of(other))

    @_quiet
    def __mul__(self, factor: mpf | int) -> Matrix[mpf]:
        return FloatMatrix(self.arithmetic, _scaled(self.raw, factor))

    @_quiet
    def __matmul__(self, vector: Point) -> Point:
        return FloatVector(self.arithmetic, self.raw @ array_of(vector))

    def transposed(self) -> Matrix[mpf]:
        return FloatMatrix(self.arithmetic, self.raw.T)

    @_quiet
    def shifted(self, amount: mpf) -> Matrix[mpf]:
        copy = self.raw.copy()
        copy.ravel()[:: len(copy) + 1] += float(amount)
        return FloatMatrix(self.arithmetic, copy)

    def norm(self) -> mpf:
        return FloatVector(self.arithmetic, self.raw.ravel()).norm()

    def restricted(self, indices: Sequence[int]) -> Matrix[mpf]:
        return FloatMatrix(self.arithmetic, self.raw[np.ix_(indices, indices)])

    def solve(self, right: Point) -> Point | None:
        try:
            solution = np.linalg.solve(self.raw, array_of(right))
        except np.linalg.LinAlgError:
            return None
        return FloatVector(self.arithmetic, np.asarray(solution)) if np.isfinite(solution).all() else None

    def is_positive_definite(self) -> bool:
        try:
            return bool(np.isfinite(np.linalg.cholesky(self.raw)).all())
        except np.linalg.LinAlgError:
            return False

    def spectrum(self) -> tuple[Point, Matrix[mpf]]:
        values, vectors = np.linalg.eigh(self.raw)
        return FloatVector(self.arithmetic, values), FloatMatrix(self.arithmetic, vectors)


class FloatDesign(Design[mpf]):
    def __init__(self, arithmetic: Float64, data: FloatData) -> None:
        self._arithmetic, self._data = arithmetic, data

    @_quiet
    def apply(self, x: Point) -> Point:
        return FloatVector(self._arithmetic, self._data.apply(array_of(x)))

    @_quiet
    def adjoint(self, weights: Point) -> Point:
        return FloatVector(self._arithmetic, self._data.adjoint(array_of(weights)))

    @_quiet
    def gram(self, weights: Point) -> Matrix[mpf]:
        return FloatMatrix(self._arithmetic, self._data.gram(array_of(weights)))

    def column_norms(self) -> Point:
        return FloatVector(self._arithmetic, self._data.column_norms)

    def longest_row(self) -> mpf:
        return self._arithmetic.number(float(self._data.row_norms.max()))
