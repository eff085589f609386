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
from accreg.contracts.ledger import UNKNOWN
from accreg.errors import DomainError
from accreg.events import Iteration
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
_NARROWER = 16  # than the run's rounding error, for an enclosure to be good enough
_UNBOUNDED = Ball.pos_inf()
_CUBIC = {"p": Fraction(2), "q": Fraction(3)}


@dataclass(frozen=True)
class Minimizer:
    """The minimiser lies within `error` of `point`. An infinite error leaves every check on it undecided."""

    balls: Balls
    point: Point
    error: Ball
    value: Ball

    @property
    def around(self) -> Vector[Ball]:
        return self.balls.widened(self.balls.convert(self.point), self.error)

    def distance(self, x: Vector[Ball]) -> Ball:
        blur = self.balls.around_zero(self.balls.upper(self.error))
        return (x - self.balls.convert(self.point)).norm() + blur


def distance_bound(subproblem: Enclosed, gradient: Ball) -> Ball:
    """How far from the minimiser a point with such a subgradient can be, by all that is known beforehand."""
    judge, bounds = subproblem.judge, []
    gradient = gradient.abs_upper()
    if subproblem.centers:
        bounds.append(judge.spec(framework.distance_from_gradient, grad=gradient, sigma=subproblem.sigma))
    if known := judge.convexity:
        bounds.append(
            judge.spec(uniformly_convex.distance, grad=gradient, degree=known.degree, modulus=known.modulus)
        )
    return min((bound.upper() for bound in bounds), default=_UNBOUNDED)


def enclosure_at(subproblem: Enclosed, seen: Seen) -> Minimizer:
    """What one point shows, with no solving."""
    return _minimizer(subproblem.judge.balls, seen, distance_bound(subproblem, seen.subgradient.norm()))


def enclose(subproblem: Enclosed, start: Point) -> Minimizer:
    return solve(subproblem, start) or Minimizer(subproblem.judge.balls, start, _UNBOUNDED, UNKNOWN)


def solve(subproblem: Enclosed, start: Point) -> Minimizer | None:
    """None if no enclosure can be had, as when there is no minimiser, or more than one."""
    if len(start) > LARGEST_DIMENSION:
        return None
    fine = _finer(subproblem)
    try:
        with fine.judge.balls.working:
            found = _solved(fine, start, subproblem.judge.balls)
    except (ArithmeticError, DomainError):
        return None
    return found if found.error.is_finite() else None


def _solved(fine: Enclosed, start: Point, coarse: Balls) -> Minimizer:
    wanted = coarse.roundoff / _NARROWER
    last = _newton(fine, start, wanted)
    seen = fine.at(last.x, None if fine.judge.problem.enclosable else last.subgradient)
    reach = (wanted * seen.around.norm().max(coarse.convert(start).norm())).upper()
    error = distance_bound(fine, seen.subgradient.norm())
    return _minimizer(coarse, seen, error if error <= reach else min(error, _local_bound(fine, seen, reach)))


def _minimizer(balls: Balls, seen: Seen, error: Ball) -> Minimizer:
    """By convexity the least value is no further below the point's than its tangent falls."""
    return Minimizer(balls, seen.x, error, seen.value.union(seen.value - seen.subgradient.norm() * error))


def _finer(subproblem: Enclosed) -> Enclosed:
    """A gradient e locates the minimiser to e^(1/(q-1)), so the precision is multiplied."""
    judge = subproblem.judge
    bits = judge.balls.bits
    if judge.problem.enclosable or bits > FLOAT64_BITS:  # a user's float64 code can do no better
        bits = ceil(judge.settings.power) * bits
    return replace(subproblem, judge=Judge(judge.problem, judge.settings, bits, judge.meter))


def _newton(fine: Enclosed, start: Point, wanted: Ball) -> Iteration:
    """Newton's sequence, until the error is the share `wanted` of the points' size."""
    judge, balls, h = fine.judge, fine.judge.balls, fine.judge.problem.h
    arithmetic = Multiprecision(balls.bits) if balls.bits > FLOAT64_BITS else arithmetic_for("float64")
    regularizer = Regularizer[mpf]()
    for (center, _), pull in zip(fine.centers, fine.regularizer.pulls, strict=True):
        weight = arithmetic.number(balls.nearest(pull.weight))
        regularizer = regularizer.plus(weight, arithmetic.convert(center), pull.power)
    oracle = Oracle(judge.problem.objective, arithmetic, judge.meter)
    spec = Evaluator(arithmetic, "repaired", _CUBIC)
    subproblem = Subproblem(oracle, h, int(_CUBIC["p"]), _CUBIC["q"], spec, regularizer)
    x = arithmetic.convert(start)
    if h and h.enclosable:
        x = h.prox(x, arithmetic.number(0))
    steps = newton_sequence(Mixed.of(subproblem, subproblem.noise(x)), x, first_value(subproblem, x))
    for iteration in islice(
        steps, _MOST_STEPS if fine.centers or judge.convexity else _MOST_STEPS_WITHOUT_BOUND
    ):
        size = balls.number(iteration.subgradient.norm()) if iteration.subgradient else UNKNOWN
        if distance_bound(fine, size) <= wanted * balls.number(max(x.norm(), iteration.x.norm())):
            break
    return iteration


def _local_bound(fine: Enclosed, seen: Seen, reach: Ball) -> Ball:
    """If the Hessian is at least mu within `reach`, and 2 |v| / mu is less, the minimiser is that near."""
    judge, balls = fine.judge, fine.judge.balls
    if judge.problem.objective.order < 2:
        return _UNBOUNDED
    hessian = judge.oracle.at(balls.widened(balls.convert(seen.x), reach)).hessian
    bound = (2 * seen.subgradient.norm() / balls.least_eigenvalue(hessian)).upper()
    return bound if bound < reach else _UNBOUNDED
