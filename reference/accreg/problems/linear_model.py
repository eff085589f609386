"""Objectives that add up one function of each a.x: the logistic loss and sums of powers."""

from abc import abstractmethod
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from math import floor, prod

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.base import Arithmetic, Design, Matrix, S, Vector
from accreg.arithmetic.data import Data
from accreg.arithmetic.scalars import fraction, rounded
from accreg.lazy import cached_property
from accreg.problems.data_bounds import BOUND_BITS, DataBounds, softplus_smoothness
from accreg.problems.objective import Convexity, Jet, Objective


class RowSumJet(Jet[S]):
    """Derivatives of the sum over the rows a of phi(a.x), from those of phi."""

    def __init__(self, data: Data, design: Design[S], x: Vector[S]) -> None:
        self.data = data
        self.design: Design[S] = design
        self.x: Vector[S] = x

    @abstractmethod
    def weights(self, order: int) -> Vector[S]:
        """The derivative of phi at each row."""

    def gradient(self) -> Vector[S]:
        return self.design.adjoint(self.weights(1))

    def hessian(self) -> Matrix[S]:
        return self.design.gram(self.weights(2))

    def rough_hessian(self) -> Matrix[S] | None:
        return self.x.arithmetic.rough_gram(self.data, self.weights(2))

    def tensor(self, order: int, direction: Vector[S]) -> Matrix[S]:
        return self.design.gram(self._along(order, direction, order - 2))

    def directional(self, order: int, direction: Vector[S]) -> Vector[S]:
        return self.design.adjoint(self._along(order, direction, order - 1))

    def _along(self, order: int, direction: Vector[S], times: int) -> Vector[S]:
        weights, moves = self.weights(order), self.design.apply(direction)
        for _ in range(times):
            weights = weights.times(moves)
        return weights

    def noise(self) -> S:
        columns = self.design.column_norms()
        slopes, curvature = self.sizes()
        size = slopes + curvature * columns.dot(self.x.powers(Fraction(1)))
        return self.x.arithmetic.roundoff * columns.norm() * size

    def sizes(self) -> tuple[S, S]:
        """The norm of the rows' slopes, and their largest curvature."""
        curvatures = self.weights(2)
        return self.weights(1).norm(), curvatures.entry(curvatures.argmax())


class _LogisticJet(RowSumJet[S]):
    def __init__(
        self, data: Data, design: Design[S], x: Vector[S], signs: Vector[S], shares: Vector[S]
    ) -> None:
        RowSumJet.__init__(self, data, design, x)
        self._shares: Vector[S] = shares  # -b / m
        self._losses: Vector[S] = signs.times(design.apply(x))

    @cached_property
    def _errors(self) -> Vector[S]:
        return self._losses.each("sigmoid")

    def _variances(self, factor: S) -> Vector[S]:
        """`factor` times the variance of each row's label."""
        return self._errors.times(self._errors.shifted(-1)) * -factor

    def sizes(self) -> tuple[S, S]:
        """The curvature is largest at the row that is nearest to the boundary."""
        distances = list(map(abs, self._losses.floats()))
        error = self._errors.entry(distances.index(min(distances)))
        return self._errors.norm() / len(self._losses), error * (1 - error) / len(self._losses)

    def value(self) -> S:
        return self._losses.softplus_total() / len(self._losses)

    def weights(self, order: int) -> Vector[S]:
        if order == 1:
            return self._errors.times(self._shares)
        if order == 2:
            return self._variances(self.x.arithmetic.number(1) / len(self._losses))
        return (
            self._variances(self.x.arithmetic.number(1))
            .times((self._errors * -2).shifted(1))
            .times(self._shares)
        )


class Logistic(Objective):
    """The mean of log(1 + exp(-b a.x)), for labels b of -1 and 1."""

    order = 3
    floor = Fraction(0)

    def __init__(self, data: Data, labels: tuple[int, ...]) -> None:
        self.data, self._labels, self._bounds = data, labels, DataBounds(data)
        self.dimension = data.columns

    def bind(self, arithmetic: Arithmetic[S]) -> Callable[[Vector[S]], Jet[S]]:
        design, signs = arithmetic.design(self.data), -arithmetic.vector(self._labels)
        shares = signs * arithmetic.number(Fraction(1, len(signs)))
        return lambda x: _LogisticJet(self.data, design, x, signs, shares)

    def smoothness(self, order: int, power: Fraction) -> Fraction | None:
        balls = Balls(BOUND_BITS)
        with balls.working:
            link = softplus_smoothness(balls, order, power)
            if link is None:
                return None
            return balls.ceiling(link * self._bounds.power_sum(balls, power) / self.data.rows)


def _falling(power: Fraction, order: int) -> Fraction:
    """The factor in the derivative of `order` of |t|^power / power."""
    return prod((power - j for j in range(1, order)), start=Fraction(1))


class _PowerJet(RowSumJet[S]):
    def __init__(
        self, data: Data, design: Design[S], x: Vector[S], offsets: Vector[S], power: Fraction
    ) -> None:
        RowSumJet.__init__(self, data, design, x)
        self._residuals: Vector[S] = design.apply(x) - offsets
        self._power = power

    def value(self) -> S:
        return self._residuals.dot(self.weights(1)) / self.x.arithmetic.number(self._power)

    def weights(self, order: int) -> Vector[S]:
        if self._power == 2:
            return self._residuals if order == 1 else (self._residuals * 0).shifted(int(order == 2))
        powers = self._residuals.powers(self._power - order, signed=order % 2 == 1)
        return powers * self.x.arithmetic.number(_falling(self._power, order))


class _SquaresJet(_PowerJet[S]):
    def __init__(
        self,
        data: Data,
        design: Design[S],
        x: Vector[S],
        offsets: Vector[S],
        hessian: Callable[[], Matrix[S]],
    ) -> None:
        _PowerJet.__init__(self, data, design, x, offsets, Fraction(2))
        self._hessian: Callable[[], Matrix[S]] = hessian

    def hessian(self) -> Matrix[S]:
        return self._hessian()


class PowerSum(Objective):
    """The sum of |a.x - b|^exponent / exponent. With the exponent 2 it is least squares."""

    floor = Fraction(0)

    def __init__(self, data: Data, offsets: tuple[Fraction, ...], exponent: Fraction) -> None:
        self.data, self._offsets, self._exponent, self._bounds = data, offsets, exponent, DataBounds(data)
        self.dimension = data.columns
        self.order = 3 if exponent == 2 else floor(exponent)
        self.power = exponent if exponent > 2 else None

    def bind(self, arithmetic: Arithmetic[S]) -> Callable[[Vector[S]], Jet[S]]:
        design, offsets = arithmetic.design(self.data), arithmetic.vector(self._offsets)
        if self._exponent != 2:
            return lambda x: _PowerJet(self.data, design, x, offsets, self._exponent)
        hessian = cache(lambda: design.gram((offsets * 0).shifted(1)))
        return lambda x: _SquaresJet(self.data, design, x, offsets, hessian)

    def smoothness(self, order: int, power: Fraction) -> Fraction | None:
        if self._exponent == 2 and order >= 2:
            return Fraction(0)
        if power != self._exponent:
            return None
        balls = Balls(BOUND_BITS)
        with balls.working:
            # |t|^nu has Hoelder constant 1, and sign(t) |t|^nu has 2^(1 - nu).
            link = balls.power(balls.number(2), (1 - (power - order)) * (order % 2))
            return balls.ceiling(
                link * balls.number(_falling(power, order)) * self._bounds.power_sum(balls, power)
            )

    def convexity(self) -> Convexity | None:
        """Each term is uniformly convex with modulus 2^(2 - q), and the power mean sums them."""
        least, q = self._bounds.least_eigenvalue, self._exponent
        if not least:
            return None
        balls = Balls(BOUND_BITS)
        with balls.working:
            spread = balls.power(balls.number(4 * self.data.rows), 1 - q / 2)
            modulus = balls.lower(spread * balls.power(balls.number(least), q / 2))
        return Convexity(q, Fraction(rounded(fraction(modulus), 6, "down")))
