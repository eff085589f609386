"""The constraint to a Euclidean ball."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from accreg.arithmetic.base import Point, S, Vector
from accreg.arithmetic.exact import Number, exact, exact_vector
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import text
from accreg.errors import InputError
from accreg.problems.term import Term, stretched


@dataclass(frozen=True)
class EuclideanBall(Term):
    radius: Fraction
    center: tuple[Fraction, ...]

    def fitted(self, dimension: int) -> Term:
        return EuclideanBall(self.radius, stretched(self.center, dimension, "the ball's center"))

    def value(self, x: Vector[S]) -> S:
        return x.arithmetic.number(0)

    def prox(self, x: Point, step: mpf) -> Point:
        center, radius = x.arithmetic.vector(self.center), x.arithmetic.number(self.radius)
        distance = (x - center).norm()
        return x if distance <= radius else center + (x - center) * (radius / distance)

    def touches(self, x: Point) -> bool:
        """Whether x is on the sphere, up to rounding. The center never is, however small the ball."""
        center, radius = x.arithmetic.vector(self.center), x.arithmetic.number(self.radius)
        distance = (x - center).norm()
        return distance > 0 and distance >= radius - 8 * x.arithmetic.roundoff * (radius + center.norm())

    def onto_constraint(self, x: Point, around: Vector[S]) -> Vector[S]:
        if not self.touches(x):
            return around
        center = around.arithmetic.vector(self.center)
        normal = around - center
        return center + normal * (around.arithmetic.number(self.radius) / normal.norm())

    def nearest_subgradient(self, x: Point, around: Vector[S], target: Vector[S]) -> Vector[S]:
        arithmetic = target.arithmetic
        if not self.touches(x):
            return arithmetic.zeros(len(x))
        normal = around - arithmetic.vector(self.center)
        return normal * (arithmetic.maximum(arithmetic.number(0), normal.dot(target)) / normal.dot(normal))

    def describes(self, x: Point, exact_x: Sequence[Fraction]) -> bool:
        square = sum((at - middle) ** 2 for at, middle in zip(exact_x, self.center, strict=True))
        return square == self.radius**2 if self.touches(x) else square <= self.radius**2

    def reach(self, x0: Sequence[Fraction]) -> Fraction | None:
        return (2 * self.radius) ** 2


def ball(radius: Number, center: Iterable[Number] | None = None) -> Term:
    """The constraint |x - center| <= radius. The center defaults to the origin."""
    size = exact(radius, "the ball's radius")
    if size <= 0:
        raise InputError(f"the ball's radius must be positive, and is {text(size)}")
    return EuclideanBall(
        size, (Fraction(0),) if center is None else exact_vector(center, "the ball's center")
    )
