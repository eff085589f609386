"""Enclosing a subproblem's minimiser: solve at higher precision, and bound the error by convexity."""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from math import ceil

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.base import Point, Vector
from accreg.arithmetic.choice import arithmetic_for
from accreg.arithmetic.evaluator import Evaluator
from accreg.arithmetic.multiprecision import Multiprecision
from accreg.arithmetic.precision import FLOAT64_BITS
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import Ball
from accreg.contracts.judge import Enclosed, Judge, Seen
from accreg.steps.mixed import Mixed
from accreg.steps.oracle import Oracle
from accreg.steps.regularizer import Regularizer
from accreg.steps.subproblem import Subproblem
from accreg.subroutines.line_search import first_value
from accreg.subroutines.newton_sequence import newton_sequence
from accreg_spec.formulas import framework, uniformly_convex

LARGEST_DIMENSION = 500  # beyond it the checks that need a minimiser stay undecided
_MOST_STEPS = 200
_MOST_STEPS_WITHOUT_BOUND = 60  # there may be no minimiser at all
_CUBIC = {"p": Fraction(2), "q": Fraction(3)}


@dataclass(frozen=True)
class Minimizer:
    """The minimiser lies within `error` of `point`."""

    balls: Balls
    point: Point
    error: Ball
    value: Ball

    def distance(self, x: Vector[Ball]) -> Ball:
        return (x - self.balls.convert(self.point)).norm() + self.balls.around_zero(
            self.balls.upper(self.error)
        )


def distance_bound(subproblem: Enclosed, gradient: Ball) -> Ball | None:
    """How far from the minimiser a point with such a subgradient can be, by all that is known beforehand."""
    judge, bounds = subproblem.judge, []
    gradient = gradient.abs_upper()
    if subproblem.centers:
        bounds.append(judge.spec(framework.distance_from_gradient, grad=gradient, sigma=subproblem.sigma))
    if known := judge.problem.objective.convexity():
        bounds.append(
            judge.spec(uniformly_convex.distance, grad=gradient, degree=known.degree, modulus=known.modulus)
        )
    return min((bound.upper() for bound in bounds), default=None)


def enclosure_at(subproblem: Enclosed, seen: Seen) -> Minimizer | None:
    """What one point shows, with no solving."""
    size = seen.subgradient.norm()
    return _minimizer(subproblem.judge.balls, seen, size, distance_bound(subproblem, size))


def solve(subproblem: Enclosed, start: Point) -> Minimizer | None:
    """None if no enclosure can be had, as when there is no minimiser, or more than one."""
    judge = subproblem.judge
    if len(start) > LARGEST_DIMENSION:
        return None
    fine = _finer(subproblem)
    wanted = judge.balls.roundoff / 16
    try:
        point, subgradient = _newton(fine, start, wanted)
    except ArithmeticError:
        return None
    with fine.judge.balls.working:
        seen = fine.at(point, None if judge.problem.enclosable else subgradient)
        size, scale = seen.subgradient.norm(), seen.around.norm().max(judge.balls.convert(start).norm())
        error = distance_bound(fine, size)
        if error is None or not error <= wanted * scale:
            local = _local_bound(fine, point, size, (wanted * scale).upper())
            error = local if error is None or (local is not None and local < error) else error
        return _minimizer(judge.balls, seen, size, error)


def _minimizer(balls: Balls, seen: Seen, size: Ball, error: Ball | None) -> Minimizer | None:
    if error is None or not error.is_finite():
        return None
    return Minimizer(balls, seen.x, error, seen.value.union(seen.value - size * error))


def _finer(subproblem: Enclosed) -> Enclosed:
    """A gradient e locates the minimiser to e^(1/(q-1)), so the precision is multiplied."""
    judge = subproblem.judge
    bits = judge.balls.bits
    if judge.problem.enclosable or bits > FLOAT64_BITS:  # a user's float64 code can do no better
        bits = ceil(judge.settings.power) * bits
    return replace(subproblem, judge=Judge(judge.problem, judge.settings, bits, judge.meter))


def _newton(fine: Enclosed, start: Point, wanted: Ball) -> tuple[Point, Point]:
    judge, balls = fine.judge, fine.judge.balls
    arithmetic = Multiprecision(balls.bits) if balls.bits > FLOAT64_BITS else arithmetic_for("float64")
    regularizer, before = Regularizer[mpf](), arithmetic.number(0)
    for center, sigma in fine.centers:
        regularizer = regularizer.plus(
            arithmetic.number(sigma) - before, arithmetic.convert(center), judge.settings.power
        )
        before = arithmetic.number(sigma)
    oracle = Oracle(judge.problem.objective, arithmetic, judge.meter)
    spec = Evaluator(arithmetic, "repaired", _CUBIC)
    subproblem = Subproblem(oracle, judge.problem.h, 2, _CUBIC["q"], spec, regularizer)
    x = arithmetic.convert(start)
    if judge.problem.h and judge.problem.h.enclosable:
        x = judge.problem.h.prox(x, before * 0)
    bounded = distance_bound(fine, balls.number(1)) is not None
    steps = newton_sequence(Mixed.of(subproblem, subproblem.noise(x)), x, first_value(subproblem, x))
    for iteration in islice(steps, _MOST_STEPS if bounded else _MOST_STEPS_WITHOUT_BOUND):
        subgradient = iteration.subgradient or iteration.x
        error = distance_bound(fine, balls.number(subgradient.norm()))
        if error is not None and error <= wanted * balls.number(max(x.norm(), iteration.x.norm())):
            break
    return iteration.x, subgradient


def _local_bound(fine: Enclosed, point: Point, size: Ball, radius: Ball) -> Ball | None:
    """If the Hessian is at least mu within `radius`, and 2 size / mu is less, the minimiser is that near."""
    judge, balls = fine.judge, fine.judge.balls
    if judge.problem.objective.order < 2 or not radius > 0:
        return None
    hessian = judge.oracle.at(balls.widened(balls.convert(point), radius)).hessian
    least = balls.least_eigenvalue(hessian)
    return (2 * size / least).upper() if least > 0 and 2 * size / least < radius else None
