"""A quadratic form x.Qx / 2."""

from collections.abc import Callable
from fractions import Fraction

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.base import Arithmetic, Matrix, S, Vector
from accreg.lazy import cached_property
from accreg.problems.data_bounds import BOUND_BITS, least_eigenvalue
from accreg.problems.objective import Convexity, Jet, Objective


class _QuadraticJet(Jet[S]):
    def __init__(self, matrix: Matrix[S], sizes: Matrix[S], x: Vector[S]) -> None:
        self._matrix: Matrix[S] = matrix
        self._sizes: Matrix[S] = sizes
        self._x: Vector[S] = x

    def value(self) -> S:
        return self._x.dot(self.gradient()) / 2

    def gradient(self) -> Vector[S]:
        return self._matrix @ self._x

    def hessian(self) -> Matrix[S]:
        return self._matrix

    def tensor(self, order: int, direction: Vector[S]) -> Matrix[S]:
        return self._matrix * 0

    def noise(self) -> S:
        return self._x.arithmetic.roundoff * (self._sizes @ self._x.powers(Fraction(1))).norm()


class QuadraticForm(Objective):
    """Only the symmetric part of Q enters the function, so that is what is kept."""

    order = 3
    convex = False

    def __init__(self, rows: list[list[Fraction]]) -> None:
        self.dimension = len(rows)
        self._rows = [[(row[j] + rows[j][i]) / 2 for j in range(len(rows))] for i, row in enumerate(rows)]

    def bind(self, arithmetic: Arithmetic[S]) -> Callable[[Vector[S]], Jet[S]]:
        matrix = arithmetic.matrix(self._rows)
        sizes = arithmetic.matrix([[abs(entry) for entry in row] for row in self._rows])
        return lambda x: _QuadraticJet(matrix, sizes, x)

    def smoothness(self, order: int, power: Fraction) -> Fraction | None:
        if order > 1:
            return Fraction(0)
        balls = Balls(BOUND_BITS)
        return balls.ceiling(balls.largest_eigenvalue(balls.matrix(self._rows)))

    @cached_property
    def _convexity(self) -> Convexity | None:
        return self.convexity_with(Fraction(0))

    def convexity(self) -> Convexity | None:
        return self._convexity

    def convexity_with(self, ridge: Fraction) -> Convexity | None:
        least = least_eigenvalue(
            lambda balls: balls.matrix(self._rows).shifted(balls.number(ridge)), self.dimension
        )
        return Convexity(Fraction(2), least) if least else None
