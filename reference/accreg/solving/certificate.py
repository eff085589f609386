"""The answer in decimals, and a rigorous bound on the least subgradient at exactly those decimals."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.base import Point, Vector
from accreg.arithmetic.evaluator import Evaluator
from accreg.arithmetic.precision import exact_digits
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import Ball, fraction, is_huge, rounded, terminating
from accreg.problems.problem import Problem
from accreg_spec.formulas import uniformly_convex

_EXTRA_BITS = 40


@dataclass(frozen=True)
class Certificate:
    """`exact` is False where no decimal lies on the active constraint. The bound is then for one beside."""

    value: mpf
    gradient_norm: mpf
    exact: bool
    distance: mpf | None


def decimals(problem: Problem, x: Point) -> tuple[Decimal, ...]:
    """Enough digits to read x back, and the exact value of a bound that x sits on."""
    digits = exact_digits(x.arithmetic.bits)
    pinned = problem.h.pinned(x) if problem.h else {}
    written = []
    for index, entry in enumerate(x.entries()):
        bound = terminating(pinned[index]) if index in pinned else None
        written.append(
            rounded(Fraction(0) if is_huge(entry) else fraction(entry), digits) if bound is None else bound
        )
    return tuple(written)


def certify(problem: Problem, x: Point, written: tuple[Decimal, ...]) -> Certificate | None:
    """One enclosure covers x, its decimals, and the point of a constraint that they round.

    None if the objective is not defined on all of it.
    """
    balls, h = Balls(x.arithmetic.bits + _EXTRA_BITS), problem.h
    exact_x = [Fraction(entry) for entry in written]
    on_constraint = h is None or h.describes(x, exact_x)
    with balls.working:
        around = _hull(balls.vector(exact_x), balls.convert(x))
        if h and not on_constraint:
            around = _hull(around, h.onto_constraint(x, around))
        if not around.norm().is_finite():  # the constraint is finer than the precision
            return Certificate(x.arithmetic.context.nan, x.arithmetic.context.inf, False, None)
        jet = problem.objective.bind(balls)(around)
        value, gradient = jet.value(), jet.gradient()
        if not gradient.norm().is_finite():
            return None
        if h:
            value, gradient = value + h.value(around), gradient + h.nearest_subgradient(x, around, -gradient)
        norm = gradient.norm()
    exact = norm.is_finite() and on_constraint
    distance = None
    if exact and (known := problem.objective.convexity()):
        spec = Evaluator(balls, "repaired", {"degree": known.degree, "modulus": known.modulus})
        with balls.working:
            distance = balls.upper(spec(uniformly_convex.distance, grad=norm) + 2 * balls.radius(around))
    return Certificate(x.arithmetic.number(balls.nearest(value)), balls.upper(norm), exact, distance)


def _hull(first: Vector[Ball], second: Vector[Ball]) -> Vector[Ball]:
    pairs = zip(first.entries(), second.entries(), strict=True)
    return first.arithmetic.vector(one.union(other) for one, other in pairs)
