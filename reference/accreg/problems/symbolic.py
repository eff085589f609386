"""An objective typed as a formula, with symbolic derivatives of any order."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache

import sympy

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.base import Arithmetic, Matrix, S, Vector
from accreg.arithmetic.program import Program
from accreg.arithmetic.scalars import Ball
from accreg.lazy import cached_property
from accreg.limits import MAX_ORDER
from accreg.problems.data_bounds import BOUND_BITS, least_eigenvalue
from accreg.problems.differentiation import Differentiation
from accreg.problems.objective import Convexity, Jet, Objective


class Symbolic(Objective):
    """A formula in the real symbols x0, x1, ... Directions are the symbols d0, d1, ...

    It has no value where one of `conditions` is negative.
    """

    order = MAX_ORDER
    convex = False

    def __init__(self, formula: sympy.Expr, dimension: int, conditions: Sequence[sympy.Expr] = ()) -> None:
        self.dimension = dimension
        self._roots: list[sympy.Expr] = [
            sympy.Pow(part, sympy.Rational(1, 2), evaluate=False) for part in conditions
        ]
        self._variables = self.variables(dimension)
        self._derivatives: list[list[sympy.Expr]] = [[formula]]

    @staticmethod
    def variables(dimension: int, letter: str = "x") -> list[sympy.Symbol]:
        return [sympy.Symbol(f"{letter}{i}", real=True) for i in range(dimension)]

    def derivative(self, order: int) -> list[sympy.Expr]:
        """The value, the gradient, or the entries of a matrix: the derivative along d, order - 2 times."""
        while len(self._derivatives) <= order:
            self._derivatives.append(self._following(self._derivatives[-1], len(self._derivatives)))
        return self._derivatives[order]

    def _following(self, last: list[sympy.Expr], order: int) -> list[sympy.Expr]:
        if order > 2:
            moves = zip(self._variables, self.variables(self.dimension, "d"), strict=True)
            return list(map(Differentiation(dict(moves)), last))
        partials = [Differentiation({x: sympy.Integer(1)}) for x in self._variables]
        if order == 1:
            return [partial(last[0]) for partial in partials]
        indices = range(self.dimension)
        return [partials[max(i, j)](last[min(i, j)]) for i in indices for j in indices]

    def bind(self, arithmetic: Arithmetic[S]) -> Callable[[Vector[S]], Jet[S]]:
        @cache
        def program(order: int) -> Program[S]:
            return Program(self.derivative(order) + (self._roots if order == 0 else []), arithmetic)

        @cache
        def enclosure() -> tuple[Balls, Program[Ball]]:
            balls = Balls(arithmetic.bits)
            return balls, Program(self.derivative(1), balls)

        def noise(x: Vector[S]) -> S:
            balls, gradient = enclosure()
            point = balls.vector(map(arithmetic.nearest, x.entries()))
            blurred = point.times(balls.widened(balls.zeros(len(x)), balls.roundoff).shifted(1))
            radius = balls.radius(balls.vector(gradient(_named("x", blurred))))
            return arithmetic.number(balls.upper(radius) if radius.is_finite() else 0)

        return lambda x: _SymbolicJet(program, noise, x)

    def _is_constant(self, order: int) -> bool:
        return not any(entry.has(*self._variables) for entry in self.derivative(order))

    @cached_property
    def _is_polynomial(self) -> bool:
        return bool(self.derivative(0)[0].is_polynomial(*self._variables))

    def smoothness(self, order: int, power: Fraction) -> Fraction | None:
        """Known for polynomials of degree at most order + 1, whose next derivative is constant."""
        if not self._is_polynomial:
            return None
        if order > 1 and self._is_constant(order):
            return Fraction(0)
        if power != order + 1 or not self._is_constant(order + 1):
            return None
        balls = Balls(BOUND_BITS)
        cube = balls.widened(balls.zeros(self.dimension), balls.number(1))  # it holds every unit direction
        entries = Program(self.derivative(order + 1), balls)(_named("d", cube))
        return balls.ceiling(balls.vector(abs(entry).upper() for entry in entries).norm())

    def convexity(self) -> Convexity | None:
        return self.convexity_with(Fraction(0))

    def convexity_with(self, ridge: Fraction) -> Convexity | None:
        if self._roots or not (self._is_polynomial and self._is_constant(2)):
            return None

        def hessian(balls: Balls) -> Matrix[Ball]:
            entries = Program(self.derivative(2), balls)({})
            return _square(balls, entries, self.dimension).shifted(balls.number(ridge))

        least = least_eigenvalue(hessian, self.dimension)
        return Convexity(Fraction(2), least) if least else None


def _named(letter: str, vector: Vector[S]) -> dict[str, S]:
    return {f"{letter}{i}": entry for i, entry in enumerate(vector.entries())}


def _square(arithmetic: Arithmetic[S], entries: Sequence[S], size: int) -> Matrix[S]:
    return arithmetic.matrix([entries[i * size : (i + 1) * size] for i in range(size)])


def _defined_value(arithmetic: Arithmetic[S], outputs: list[S]) -> S:
    """The first output is the value, and the rest are roots that are finite only inside the domain."""
    return next((root for root in outputs[1:] if not arithmetic.is_finite(root)), outputs[0])


class _SymbolicJet(Jet[S]):
    def __init__(
        self, program: Callable[[int], Program[S]], noise: Callable[[Vector[S]], S], x: Vector[S]
    ) -> None:
        self._program: Callable[[int], Program[S]] = program
        self._noise: Callable[[Vector[S]], S] = noise
        self._x: Vector[S] = x
        self._value: S = _defined_value(x.arithmetic, program(0)(_named("x", x)))

    def value(self) -> S:
        return self._value

    def gradient(self) -> Vector[S]:
        """Not finite where the value is not: 1/x is no derivative of log(x) at x = -1."""
        arithmetic = self._x.arithmetic
        if not arithmetic.is_finite(self._value):
            return arithmetic.vector([self._value] * len(self._x))
        return arithmetic.vector(self._entries(1, {}))

    def hessian(self) -> Matrix[S]:
        return _square(self._x.arithmetic, self._entries(2, {}), len(self._x))

    def tensor(self, order: int, direction: Vector[S]) -> Matrix[S]:
        return _square(self._x.arithmetic, self._entries(order, _named("d", direction)), len(self._x))

    def noise(self) -> S:
        return self._noise(self._x)

    def _entries(self, order: int, direction: dict[str, S]) -> list[S]:
        arithmetic = self._x.arithmetic
        entries = self._program(order)(_named("x", self._x) | direction)
        if order == 1 or isinstance(arithmetic, Balls) or all(map(arithmetic.is_finite, entries)):
            return entries
        # The Hessian of |x|^3 reads 0/0 at the origin. It is continuous there, so look just beside it.
        nudge = arithmetic.roundoff * (self._x.norm() or arithmetic.roundoff)
        beside = self._x + arithmetic.vector(range(1, len(self._x) + 1)) * nudge
        return self._program(order)(_named("x", beside) | direction)
