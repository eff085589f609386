"""Nesterov's estimating function: weighted tangents plus a power of the distance from the start."""

from fractions import Fraction
from typing import Generic

from accreg.arithmetic.base import S, Vector


class EstimateFunction(Generic[S]):
    """constant + slope.(x - start) + weight |x - start|^power / power."""

    def __init__(self, start: Vector[S], weight: S, power: Fraction) -> None:
        self._start: Vector[S] = start
        self._weight: S = weight
        self._power = power
        self.constant: S = weight * 0
        self.slope: Vector[S] = start.arithmetic.zeros(len(start))

    def tilt(self, a: S, gradient: Vector[S]) -> None:
        """Add a tangent's slope alone, which is all that the minimiser depends on."""
        self.slope = self.slope + gradient * a

    def add_tangent(self, a: S, x: Vector[S], value: S, gradient: Vector[S]) -> None:
        self.tilt(a, gradient)
        self.constant += a * (value + gradient.dot(self._start - x))

    def reach(self) -> S:
        """The distance from the start to the minimiser."""
        return self._start.arithmetic.power(self.slope.norm() / self._weight, 1 / (self._power - 1))

    def minimizer(self) -> Vector[S]:
        if self._power == 2:
            return self._start - self.slope * (1 / self._weight)
        size = self.slope.norm()
        return self._start if size == 0 else self._start - self.slope * (self.reach() / size)

    def minimum(self) -> S:
        share = self._start.arithmetic.number(1 - 1 / self._power)
        return self.constant - share * self.slope.norm() * self.reach()

    def at(self, x: Vector[S]) -> S:
        arithmetic, offset = x.arithmetic, x - self._start
        growth = arithmetic.power(offset.norm(), self._power) / arithmetic.number(self._power)
        return self.constant + self.slope.dot(offset) + self._weight * growth
