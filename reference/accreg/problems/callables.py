"""An objective made of a user's own functions. They cannot be enclosed, so their rounding is estimated."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic

from accreg.arithmetic.base import Arithmetic, Matrix, S, Vector
from accreg.arithmetic.data import Rows
from accreg.arithmetic.exact import Number
from accreg.arithmetic.precision import FLOAT64_BITS
from accreg.arithmetic.real import mpf
from accreg.problems.objective import Jet, Objective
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
        sizes = _Sizes(arithmetic, min(arithmetic.bits, FLOAT64_BITS) if self.float64 else arithmetic.bits)
        return lambda x: _CalledJet(self.functions, sizes, x)


class _Sizes(Generic[S]):
    """The largest value, gradient and curvature seen so far: all that shows of a function's inner terms."""

    def __init__(self, arithmetic: Arithmetic[S], bits: int) -> None:
        self.arithmetic: Arithmetic[S] = arithmetic
        self.bits = bits
        self.roundoff = arithmetic.context.ldexp(1, 1 - bits)
        self.value = self.gradient = self.curvature = arithmetic.context.mpf(0)
        self._last: tuple[Vector[S], Vector[S]] | None = None

    def norm(self, item: Vector[S] | Matrix[S]) -> mpf:
        size = self.arithmetic.nearest(item.norm())
        return size if self.arithmetic.context.isfinite(size) else self.roundoff * 0

    def see_gradient(self, x: Vector[S], gradient: Vector[S]) -> None:
        self.gradient = max(self.gradient, self.norm(gradient))
        if self._last and (apart := self.norm(x - self._last[0])) > _MARGIN * self.roundoff * self.norm(x):
            self.curvature = max(self.curvature, self.norm(gradient - self._last[1]) / apart)
        self._last = x, gradient

    def gradient_error(self, x: Vector[S]) -> mpf:
        return self.roundoff * (self.gradient + self.curvature * self.norm(x))

    def doubt(self, error: mpf) -> S:
        return self.arithmetic.around_zero(_MARGIN * error)


class _CalledJet(Jet[S]):
    def __init__(self, functions: Functions, sizes: _Sizes[S], x: Vector[S]) -> None:
        self._functions = functions
        self._sizes: _Sizes[S] = sizes
        self._x: Vector[S] = x
        self._spread = x.arithmetic.spread(x) + sizes.roundoff * sizes.norm(x)

    def value(self) -> S:
        sizes, arithmetic = self._sizes, self._x.arithmetic
        answer = call(self._functions.value, sizes.bits, self._x)
        value = arithmetic.number(read_number(answer, "the value returned", sizes.bits))
        if arithmetic.is_finite(value):
            sizes.value = max(sizes.value, abs(arithmetic.nearest(value)))
        return value + sizes.doubt(sizes.roundoff * sizes.value + sizes.gradient * self._spread)

    def gradient(self) -> Vector[S]:
        sizes, x = self._sizes, self._x
        answer = call(self._functions.gradient, sizes.bits, x)
        gradient = read_vector(x.arithmetic, answer, "the gradient returned", len(x), sizes.bits)
        sizes.see_gradient(x, gradient)
        return gradient.shifted(sizes.doubt(sizes.gradient_error(x) + sizes.curvature * self._spread))

    def hessian(self) -> Matrix[S]:
        matrix = self._matrix(self._functions.hessian, "the Hessian returned", self._x)
        self._sizes.curvature = max(self._sizes.curvature, self._sizes.norm(matrix))
        return self._doubted(matrix, self._sizes.curvature)

    def tensor(self, order: int, direction: Vector[S]) -> Matrix[S]:
        matrix = self._matrix(self._functions.third, "the third derivative returned", self._x, direction)
        return self._doubted(matrix, self._sizes.norm(matrix))

    def noise(self) -> S:
        return self._x.arithmetic.number(self._sizes.gradient_error(self._x))

    def _matrix(self, function: Callable[..., Rows] | None, what: str, *arguments: Vector[S]) -> Matrix[S]:
        if function is None:
            raise TypeError(f"no function gives {what}")
        return self._x.arithmetic.matrix(
            read_rows(call(function, self._sizes.bits, *arguments), what, len(self._x))
        )

    def _doubted(self, matrix: Matrix[S], size: mpf) -> Matrix[S]:
        ones = self._x.arithmetic.zeros(len(self._x)).shifted(1)
        return matrix + ones.outer(ones * self._sizes.doubt(self._sizes.roundoff * size))
