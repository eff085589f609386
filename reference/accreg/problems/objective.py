"""The smooth part g of a problem: its derivatives in any arithmetic, and what is known about it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic

from accreg.arithmetic.base import Arithmetic, Matrix, S, Vector


@dataclass(frozen=True)
class Convexity:
    """The Bregman distance between points r apart is at least modulus r^degree / degree."""

    degree: Fraction
    modulus: Fraction


class Jet(ABC, Generic[S]):
    """An objective's derivatives at one point. Each is computed when it is asked for."""

    @abstractmethod
    def value(self) -> S: ...

    @abstractmethod
    def gradient(self) -> Vector[S]: ...

    @abstractmethod
    def hessian(self) -> Matrix[S]: ...

    @abstractmethod
    def tensor(self, order: int, direction: Vector[S]) -> Matrix[S]:
        """The derivative of an order above 2, applied order - 2 times to `direction`."""

    @abstractmethod
    def noise(self) -> S:
        """An estimate of the gradient's rounding error, from the size of the terms that form it."""

    def rough_hessian(self) -> Matrix[S] | None:
        """The Hessian to float64's accuracy, where that is much cheaper than the Hessian itself."""
        return None

    def directional(self, order: int, direction: Vector[S]) -> Vector[S]:
        """The derivative of an order above 1, applied order - 1 times to `direction`."""
        return (self.hessian() if order == 2 else self.tensor(order, direction)) @ direction


class Objective(ABC):
    """A smooth convex function on all of R^n."""

    dimension: int
    order: int  # the highest derivative on offer
    power: Fraction | None = None  # the only p + nu for which it is Hoelder smooth, if there is just one
    convex: bool = True  # by construction; otherwise each run watches for negative curvature
    enclosable: bool = True  # its balls are rigorous
    floor: Fraction | None = None  # a lower bound on its values

    @abstractmethod
    def bind(self, arithmetic: Arithmetic[S]) -> Callable[[Vector[S]], Jet[S]]:
        """The map from a point to the derivatives there."""

    def smoothness(self, order: int, power: Fraction) -> Fraction | None:
        """A valid Hoelder constant of the derivative of `order`, with exponent power - order."""
        return None

    def convexity(self) -> Convexity | None:
        return None

    def convexity_with(self, ridge: Fraction) -> Convexity | None:
        """Of this function plus ridge |x|^2 / 2."""
        return Convexity(Fraction(2), ridge) if self.convex else None
