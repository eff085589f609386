"""A simple convex term h, added to a smooth objective."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeVar

from accreg.arithmetic.base import Point, S, Vector
from accreg.arithmetic.real import mpf
from accreg.errors import InputError

_Entry = TypeVar("_Entry")


class Term(ABC):
    """h, as the solvers and the monitor use it."""

    enclosable = True
    floor: Fraction | None = Fraction(0)

    @abstractmethod
    def value(self, x: Vector[S]) -> S:
        """h at a point of its domain."""

    @abstractmethod
    def prox(self, x: Point, step: mpf) -> Point: ...

    @abstractmethod
    def nearest_subgradient(self, x: Point, around: Vector[S], target: Vector[S]) -> Vector[S]:
        """The subgradient at x that is nearest to `target`. `around` is x in the target's arithmetic."""

    def fitted(self, dimension: int) -> "Term":
        """This term for a problem in `dimension` variables."""
        return self

    def pinned(self, x: Point) -> dict[int, Fraction]:
        """The exact values of the components that sit on a bound."""
        return {}

    def onto_constraint(self, x: Point, around: Vector[S]) -> Vector[S]:
        """The point that x stands for, exactly on the constraints that x meets up to rounding."""
        pinned = self.pinned(x)
        return around.arithmetic.vector(pinned.get(index, at) for index, at in enumerate(around.entries()))

    def describes(self, x: Point, exact_x: Sequence[Fraction]) -> bool:
        """Whether the subgradients that are used at x are exactly those of `exact_x`, a rounding of it."""
        return True

    def reach(self, x0: Sequence[Fraction]) -> Fraction | None:
        """The square of a bound on the distance from x0 to any point of the domain."""
        return None


def stretched(values: tuple[_Entry, ...], dimension: int, what: str) -> tuple[_Entry, ...]:
    if len(values) not in (1, dimension):
        raise InputError(f"{what} has {len(values)} entries, but there are {dimension} variables")
    return values * dimension if len(values) == 1 else values
