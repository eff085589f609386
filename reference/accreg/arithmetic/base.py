"""What an arithmetic offers. Code above this package is written once, against these classes.

`S` is the scalar: `mpf` where the arithmetic rounds, and `Ball` where it encloses. Vectors and matrices are
immutable.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Generic, Literal, TypeAlias, TypeVar, overload

from accreg.arithmetic.precision import FlintPrecision, shared_context
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import Ball
from accreg.lazy import cached_property

if TYPE_CHECKING:
    from accreg.arithmetic.data import Data

S = TypeVar("S", mpf, Ball)
Exact: TypeAlias = int | float | Fraction | mpf
Elementwise: TypeAlias = Literal["exp", "sigmoid", "softplus"]


class Arithmetic(ABC, Generic[S]):
    """A kind of number at a fixed precision. Arithmetic on bare balls belongs inside `with working:`."""

    encloses = False

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.working = FlintPrecision(bits)
        self.context = shared_context(bits)  # not mpmath's own, so no caller's setting reaches our scalars

    @cached_property
    def roundoff(self) -> S:
        """The spacing of the numbers near 1."""
        return self.number(Fraction(2, 2**self.bits))

    @abstractmethod
    def number(self, value: Exact | S) -> S: ...

    @abstractmethod
    def nearest(self, value: S) -> mpf:
        """A scalar's best single value, for choices that any answer leaves valid."""

    @abstractmethod
    def export(self, value: S) -> S:
        """A scalar as a caller gets it."""

    @abstractmethod
    def is_finite(self, value: S) -> bool: ...

    @abstractmethod
    def power(self, base: S, exponent: Fraction) -> S:
        """A power of a quantity that is known not to be negative. 0^0 is 1."""

    @abstractmethod
    def function(self, name: str, argument: S) -> S:
        """An elementary function by its name in FLINT. Outside its domain the result is not finite."""

    @abstractmethod
    def maximum(self, first: S, second: S) -> S: ...

    @abstractmethod
    def vector(self, values: Iterable[Exact | S]) -> Vector[S]: ...

    @abstractmethod
    def matrix(self, rows: Sequence[Sequence[Exact | S]]) -> Matrix[S]: ...

    def symmetric_part(self, rows: Sequence[Sequence[Exact | S]]) -> Matrix[S]:
        matrix = self.matrix(rows)
        return (matrix + matrix.transposed()) * self.number(Fraction(1, 2))

    @abstractmethod
    def design(self, data: Data) -> Design[S]: ...

    def rough_gram(self, data: Data, weights: Vector[S]) -> Matrix[S] | None:
        """A' diag(weights) A to float64's accuracy, where that is both allowed and much the cheaper."""
        return None

    def around_zero(self, radius: mpf) -> S:
        """Zero, give or take `radius` in an arithmetic that keeps track of errors."""
        return self.number(0)

    def spread(self, vector: Vector[S]) -> mpf:
        """How far a vector may lie from its nearest single value."""
        return self.context.mpf(0)

    @abstractmethod
    def convert(self, vector: Vector[mpf]) -> Vector[S]:
        """Another arithmetic's vector in this one."""

    def zeros(self, length: int) -> Vector[S]:
        return self.vector([0] * length)

    def axis(self, index: int, length: int) -> Vector[S]:
        """The unit vector along one coordinate."""
        return self.vector(int(each == index) for each in range(length))


class Vector(Sequence[S]):
    """A point or a gradient. As a sequence it gives plain `mpmath.mpf` values."""

    arithmetic: Arithmetic[S]

    @abstractmethod
    def entries(self) -> list[S]:
        """The components, as scalars that compute at this vector's precision."""

    @abstractmethod
    def floats(self) -> list[float]:
        """The components, rounded to float64."""

    @abstractmethod
    def __add__(self, other: Vector[S]) -> Vector[S]: ...

    @abstractmethod
    def __sub__(self, other: Vector[S]) -> Vector[S]: ...

    @abstractmethod
    def __mul__(self, factor: S | int) -> Vector[S]: ...

    @abstractmethod
    def dot(self, other: Vector[S]) -> S: ...

    @abstractmethod
    def norm(self) -> S: ...

    @abstractmethod
    def total(self) -> S: ...

    @abstractmethod
    def times(self, other: Vector[S]) -> Vector[S]:
        """The product, component by component."""

    @abstractmethod
    def shifted(self, amount: S | int) -> Vector[S]:
        """`amount` added to each component."""

    @abstractmethod
    def each(self, function: Elementwise) -> Vector[S]: ...

    @abstractmethod
    def powers(self, exponent: Fraction, *, signed: bool = False) -> Vector[S]:
        """|t|^exponent of each component t, times its sign if `signed`."""

    @abstractmethod
    def outer(self, other: Vector[S]) -> Matrix[S]: ...

    @abstractmethod
    def argmax(self) -> int: ...

    @abstractmethod
    def entry(self, index: int) -> S: ...

    @abstractmethod
    def without(self, index: int) -> Vector[S]:
        """This vector with one component set to zero."""

    def softplus_total(self) -> S:
        return self.each("softplus").total()

    def __neg__(self) -> Vector[S]:
        return self * -1

    @overload
    def __getitem__(self, index: int) -> S: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[S]: ...
    def __getitem__(self, index: int | slice) -> S | Sequence[S]:
        if isinstance(index, slice):
            return tuple(self)[index]
        return self.arithmetic.export(self.entry(range(len(self))[index]))

    def __iter__(self) -> Iterator[S]:
        return map(self.arithmetic.export, self.entries())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Vector) and self.entries() == other.entries()

    def __hash__(self) -> int:
        return hash(tuple(self.entries()))

    def __reduce__(self) -> tuple[Callable[[list[S]], Vector[S]], tuple[list[S]]]:
        """As plain numbers, since a back end's own storage cannot be pickled."""
        return self.arithmetic.vector, (list(self),)

    def __repr__(self) -> str:
        return f"Vector([{', '.join(map(str, self.entries()))}])"


class Matrix(ABC, Generic[S]):
    """A square matrix: a Hessian, or a higher derivative applied to a direction."""

    arithmetic: Arithmetic[S]

    @abstractmethod
    def rows(self) -> list[list[S]]: ...

    @abstractmethod
    def __add__(self, other: Matrix[S]) -> Matrix[S]: ...

    @abstractmethod
    def __mul__(self, factor: S | int) -> Matrix[S]: ...

    @abstractmethod
    def __matmul__(self, vector: Vector[S]) -> Vector[S]: ...

    @abstractmethod
    def transposed(self) -> Matrix[S]: ...

    @abstractmethod
    def shifted(self, amount: S) -> Matrix[S]:
        """This matrix plus `amount` times the identity."""

    @abstractmethod
    def norm(self) -> S:
        """The Frobenius norm, which bounds the operator norm."""

    @abstractmethod
    def restricted(self, indices: Sequence[int]) -> Matrix[S]:
        """The principal submatrix on `indices`."""

    @abstractmethod
    def solve(self, right: Vector[S]) -> Vector[S] | None:
        """The solution of a linear system, or None if the matrix looks singular."""

    @abstractmethod
    def is_positive_definite(self) -> bool: ...

    @abstractmethod
    def spectrum(self) -> tuple[Vector[S], Matrix[S]]:
        """Approximate eigenvalues of a symmetric matrix, ascending, and its eigenvectors as columns."""


class Design(ABC, Generic[S]):
    """A data matrix A, with a row for each observation."""

    @abstractmethod
    def apply(self, x: Vector[S]) -> Vector[S]:
        """A x."""

    @abstractmethod
    def adjoint(self, weights: Vector[S]) -> Vector[S]:
        """A' weights."""

    @abstractmethod
    def gram(self, weights: Vector[S]) -> Matrix[S]:
        """A' diag(weights) A."""

    @abstractmethod
    def column_norms(self) -> Vector[S]:
        """Approximate ones, for estimates of rounding errors."""

    @abstractmethod
    def longest_row(self) -> S:
        """The largest norm of a row."""


Point: TypeAlias = Vector[mpf]
