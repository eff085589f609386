"""An objective made of a user's own functions. They cannot be enclosed, so their rounding is estimated."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from accreg.arithmetic.base import Arithmetic, Matrix, S, Vector
from accreg.arithmetic.data import Rows
from accreg.arithmetic.exact import Number
from accreg.arithmetic.precision import FLOAT64_BITS
from accreg.arithmetic.real import mpf
from accreg.problems.objective import Jet, Objective
from accreg.problems.term_sizes import TermSizes
from accreg.problems.user_code import Argument, call, read_number, read_rows, read_vector

# How far a function's rounding error is allowed to exceed one rounding of the largest term that it has shown.
_MARGIN = 64


@dataclass(frozen=True)
class Functions:
    value: Callable[[Argument], Number]
    gradient: Callable[[Argument], Iterable[Number]]
    hessian: Callable[[Argument], Rows] | None
    third: Callable[[Argument, Argument], Rows] | None


@dataclass
class Callables(Objective):
    functions: Functions
    dimension: int
    float64: bool = False  # the functions compute in float64, whatever they are handed

    def __post_init__(self) -> None:
        self.order = 1 if self.functions.hessian is None else 2 if self.functions.third is None else 3
        self.convex = self.enclosable = False

    def bind(self, arithmetic: Arithmetic[S]) -> Callable[[Vector[S]], Jet[S]]:
        sizes = TermSizes(arithmetic, min(arithmetic.bits, FLOAT64_BITS) if self.float64 else arithmetic.bits)
        return lambda x: _CalledJet(self.functions, sizes, x)


class _CalledJet(Jet[S]):
    def __init__(self, functions: Functions, sizes: TermSizes[S], x: Vector[S]) -> None:
        self._functions = functions
        self._sizes: TermSizes[S] = sizes
        self._x: Vector[S] = x
        self._slope = sizes.roundoff * 0  # the gradient's norm, once it is known

    def value(self) -> S:
        sizes, arithmetic = self._sizes, self._x.arithmetic
        answer = call(self._functions.value, sizes.bits, self._x)
        sizes.see_type(answer)
        value = arithmetic.number(read_number(answer, "the value returned", sizes.bits))
        if not arithmetic.encloses:
            return value
        curvature = sizes.curvature(self._x)
        gradient = self._slope + sizes.gradient(curvature)
        # A quadratic that is multiplied out has terms of the last size, however small its value.
        size = sizes.see_value(value) + sizes.value(gradient) + curvature * sizes.norm(self._x) ** 2 / _MARGIN
        return value + self._doubt(sizes.roundoff * size + gradient * self._spread())

    def gradient(self) -> Vector[S]:
        sizes, x = self._sizes, self._x
        answer = call(self._functions.gradient, sizes.bits, x)
        sizes.see_type(answer)
        gradient = read_vector(x.arithmetic, answer, "the gradient returned", len(x), sizes.bits)
        sizes.see_gradient(x, gradient)
        self._slope = sizes.norm(gradient)
        return gradient.shifted(self._doubt(self._gradient_error())) if x.arithmetic.encloses else gradient

    def hessian(self) -> Matrix[S]:
        sizes, matrix = self._sizes, self._matrix(self._functions.hessian, "the Hessian returned", self._x)
        sizes.see_curvature(self._x, sizes.roundoff * 0, sizes.norm(matrix))
        return self._doubted(matrix)

    def tensor(self, order: int, direction: Vector[S]) -> Matrix[S]:
        return self._doubted(
            self._matrix(self._functions.third, "the third derivative returned", self._x, direction)
        )

    def noise(self) -> S:
        return self._x.arithmetic.number(self._gradient_error())

    def _spread(self) -> mpf:
        """How far the point that the function saw may be from any point that x stands for."""
        return self._x.arithmetic.spread(self._x) + self._sizes.roundoff * self._sizes.norm(self._x)

    def _gradient_error(self) -> mpf:
        curvature = self._sizes.curvature(self._x)
        return (
            self._sizes.roundoff * (self._slope + self._sizes.gradient(curvature))
            + curvature * self._spread()
        )

    def _matrix(self, function: Callable[..., Rows] | None, what: str, *arguments: Vector[S]) -> Matrix[S]:
        if function is None:
            raise TypeError(f"no function gives {what}")
        return self._x.arithmetic.matrix(
            read_rows(call(function, self._sizes.bits, *arguments), what, len(self._x))
        )

    def _doubt(self, error: mpf) -> S:
        return self._x.arithmetic.around_zero(_MARGIN * error)

    def _doubted(self, matrix: Matrix[S]) -> Matrix[S]:
        if not self._x.arithmetic.encloses:
            return matrix
        ones = self._x.arithmetic.zeros(len(self._x)).shifted(1)
        return matrix + ones.outer(ones * self._doubt(self._sizes.roundoff * self._sizes.norm(matrix)))
