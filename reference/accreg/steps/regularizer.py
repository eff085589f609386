"""Sums of powers of distances: the accumulated regulariser, and a step's own regularisation."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Generic

from accreg.arithmetic.base import Arithmetic, Matrix, S, Vector


@dataclass(frozen=True)
class Pull(Generic[S]):
    """weight |x - center|^power / power."""

    weight: S
    center: Vector[S]
    power: Fraction


@dataclass(frozen=True)
class Regularizer(Generic[S]):
    pulls: tuple[Pull[S], ...] = ()

    def plus(self, weight: S, center: Vector[S], power: Fraction) -> Regularizer[S]:
        pulls: list[Pull[S]] = list(self.pulls)
        pulls.append(Pull(weight, center, power))
        return Regularizer(tuple(pulls))

    def at(self, x: Vector[S]) -> Pulled[S]:
        return Pulled(self.pulls, x)


class Pulled(Generic[S]):
    """A regulariser at one point."""

    def __init__(self, pulls: tuple[Pull[S], ...], x: Vector[S]) -> None:
        self._arithmetic: Arithmetic[S] = x.arithmetic
        self._terms: list[tuple[Fraction, Vector[S], S, S]] = []  # power, offset, distance, stiffness
        for pull in pulls:
            offset = x - pull.center
            distance = offset.norm()
            stiffness = pull.weight * self._arithmetic.power(distance, pull.power - 2)
            self._terms.append((pull.power, offset, distance, stiffness))

    def value(self) -> S:
        total = self._arithmetic.number(0)
        for power, _, distance, stiffness in self._terms:
            total += stiffness * distance * distance * power.denominator / power.numerator
        return total

    def added_to(self, gradient: Vector[S]) -> Vector[S]:
        for _, offset, _, stiffness in self._terms:
            gradient = gradient + offset * stiffness
        return gradient

    def strength(self) -> S:
        """The sum of the norms of the terms' gradients: the paper's Term II."""
        return sum(
            (stiffness * distance for _, _, distance, stiffness in self._terms), self._arithmetic.number(0)
        )

    def stiffness(self) -> S:
        return sum((stiffness for *_, stiffness in self._terms), self._arithmetic.number(0))

    def curved(self, hessian: Matrix[S]) -> Matrix[S]:
        """`hessian` plus the regulariser's."""
        for power, offset, distance, stiffness in self._terms:
            if power != 2 and distance > 0:
                unit = offset * (1 / distance)
                hessian = hessian + unit.outer(unit * (stiffness * self._arithmetic.number(power - 2)))
        return hessian.shifted(self.stiffness()) if self._terms else hessian

    def turned(self, product: Vector[S], direction: Vector[S]) -> Vector[S]:
        """`product` plus the regulariser's Hessian times `direction`."""
        for power, offset, distance, stiffness in self._terms:
            bend = stiffness * self._arithmetic.number(power - 2)
            if distance > 0:
                product = product + offset * (bend * offset.dot(direction) / (distance * distance))
            else:  # at the centre itself, only the size of this part is known
                size = self._arithmetic.nearest(4 * bend * direction.norm())
                product = product.shifted(self._arithmetic.around_zero(size))
        return product + direction * self.stiffness() if self._terms else product
