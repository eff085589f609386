"""An objective plus a linear term and a ridge penalty."""

from collections.abc import Callable
from fractions import Fraction

from accreg.arithmetic.base import Arithmetic, Matrix, S, Vector
from accreg.lazy import cached_property
from accreg.problems.objective import Convexity, Jet, Objective


class _PenalisedJet(Jet[S]):
    def __init__(self, inner: Jet[S], x: Vector[S], ridge: S, linear: Vector[S]) -> None:
        self._inner: Jet[S] = inner
        self._x: Vector[S] = x
        self._ridge: S = ridge
        self._linear: Vector[S] = linear

    def value(self) -> S:
        return self._inner.value() + self._linear.dot(self._x) + self._ridge * self._x.dot(self._x) / 2

    def gradient(self) -> Vector[S]:
        return self._inner.gradient() + self._linear + self._x * self._ridge

    def hessian(self) -> Matrix[S]:
        return self._inner.hessian().shifted(self._ridge)

    def rough_hessian(self) -> Matrix[S] | None:
        inner = self._inner.rough_hessian()
        return None if inner is None else inner.shifted(self._ridge)

    def tensor(self, order: int, direction: Vector[S]) -> Matrix[S]:
        return self._inner.tensor(order, direction)

    def directional(self, order: int, direction: Vector[S]) -> Vector[S]:
        inner = self._inner.directional(order, direction)
        return inner + direction * self._ridge if order == 2 else inner

    def noise(self) -> S:
        size = self._linear.norm() + self._ridge * self._x.norm()
        return self._inner.noise() + self._x.arithmetic.roundoff * size


class Penalised(Objective):
    """g(x) + linear.x + ridge |x|^2 / 2."""

    def __init__(self, inner: Objective, ridge: Fraction, linear: tuple[Fraction, ...] | None = None) -> None:
        self.inner, self._ridge, self._linear = inner, ridge, linear
        self.dimension, self.order, self.power = inner.dimension, inner.order, inner.power
        self.convex, self.enclosable = inner.convex, inner.enclosable
        self.floor = None if linear and any(linear) else inner.floor

    def bind(self, arithmetic: Arithmetic[S]) -> Callable[[Vector[S]], Jet[S]]:
        inner, ridge = self.inner.bind(arithmetic), arithmetic.number(self._ridge)
        linear = arithmetic.vector(self._linear) if self._linear else arithmetic.zeros(self.dimension)
        return lambda x: _PenalisedJet(inner(x), x, ridge, linear)

    def smoothness(self, order: int, power: Fraction) -> Fraction | None:
        inner = self.inner.smoothness(order, power)
        return inner + self._ridge if inner is not None and order == 1 else inner

    @cached_property
    def _convexity(self) -> Convexity | None:
        return self.inner.convexity_with(self._ridge) if self._ridge else self.inner.convexity()

    def convexity(self) -> Convexity | None:
        return self._convexity
