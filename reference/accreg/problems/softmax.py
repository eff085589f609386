"""The log-sum-exp of affine functions."""

from collections.abc import Callable
from fractions import Fraction

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.base import Arithmetic, Design, Matrix, S, Vector
from accreg.arithmetic.data import Data
from accreg.lazy import cached_property
from accreg.problems.data_bounds import BOUND_BITS, DataBounds, softplus_smoothness
from accreg.problems.objective import Jet, Objective


class _SoftmaxJet(Jet[S]):
    """The derivatives are the cumulants of a row drawn with the softmax probabilities."""

    def __init__(self, design: Design[S], x: Vector[S], offsets: Vector[S]) -> None:
        self._design: Design[S] = design
        self._x: Vector[S] = x
        scores = design.apply(x) - offsets
        leader = scores.argmax()
        self._largest: S = scores.entry(leader)
        self._terms: Vector[S] = scores.shifted(-self._largest).each("exp")
        self._others: S = self._terms.without(leader).total()  # kept apart from the leader's 1, or it is lost

    @cached_property
    def _chances(self) -> Vector[S]:
        return self._terms * (1 / (1 + self._others))

    @cached_property
    def _mean(self) -> Vector[S]:
        return self._design.adjoint(self._chances)

    def _centred(self, direction: Vector[S]) -> Vector[S]:
        moves = self._design.apply(direction)
        return self._chances.times(moves.shifted(-self._chances.dot(moves)))

    def value(self) -> S:
        return self._largest + self._x.arithmetic.function("log1p", self._others)

    def gradient(self) -> Vector[S]:
        return self._mean

    def hessian(self) -> Matrix[S]:
        return self._design.gram(self._chances) + self._mean.outer(-self._mean)

    def tensor(self, order: int, direction: Vector[S]) -> Matrix[S]:
        weights = self._centred(direction)
        cross = self._design.adjoint(weights).outer(-self._mean)
        return self._design.gram(weights) + cross + cross.transposed()

    def directional(self, order: int, direction: Vector[S]) -> Vector[S]:
        if order == 2:
            return self._design.adjoint(self._centred(direction))
        return self.tensor(order, direction) @ direction

    def noise(self) -> S:
        columns = self._design.column_norms()
        doubt = self._others / (1 + self._others)
        reach = columns.dot(self._x.powers(Fraction(1))) + abs(self._largest)
        return self._x.arithmetic.roundoff * columns.norm() * (1 + doubt * reach)


class LogSumExp(Objective):
    """log of the sum of exp(a.x - b)."""

    order = 3

    def __init__(self, data: Data, offsets: tuple[Fraction, ...]) -> None:
        self.data, self._offsets, self._bounds = data, offsets, DataBounds(data)
        self.dimension = data.columns

    def bind(self, arithmetic: Arithmetic[S]) -> Callable[[Vector[S]], Jet[S]]:
        design, offsets = arithmetic.design(self.data), arithmetic.vector(self._offsets)
        return lambda x: _SoftmaxJet(design, x, offsets)

    def smoothness(self, order: int, power: Fraction) -> Fraction | None:
        """Cumulants scale with the span of a.h over the rows, which is at most twice the longest row."""
        balls = Balls(BOUND_BITS)
        with balls.working:
            link = softplus_smoothness(balls, order, power)
            if link is None:
                return None
            return balls.ceiling(link * balls.power(balls.number(2 * self._bounds.longest_row), power))
