"""Preparing a run: its precision, its start, its eps and its parameters."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from accreg.arithmetic.base import Point
from accreg.arithmetic.choice import Digits, arithmetic_for
from accreg.arithmetic.evaluator import Evaluator
from accreg.arithmetic.multiprecision import Multiprecision
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import fraction, is_huge, rounded
from accreg.errors import DomainError, InputError
from accreg.lazy import cached_property
from accreg.limits import MAX_EXPONENT
from accreg.methods.catalog import SCHEDULED
from accreg.methods.schedules import Schedule, schedule_of
from accreg.methods.settings import Settings
from accreg.problems.problem import Problem
from accreg.solving.parameters import bound_to, completed
from accreg.steps.curvature import require_convex_hessian
from accreg.steps.meter import BudgetExhausted, Meter
from accreg.steps.oracle import Oracle
from accreg.steps.subproblem import Subproblem, Visit
from accreg.subroutines.line_search import natural_length

LEAST_DIGITS = 33  # the most that FLINT holds in two machine words
_SPARE_DIGITS = 5

# The default eps, over the first gradient's norm. The paper's own methods take a power of 1 / eps iterations.
_AUTO_SHARE = Fraction(1, 10**25)
_PAPER_SHARE = Fraction(1, 10**3)
_NOISE_MARGIN = 10**5
_LEAST_NOISE_MARGIN = 10**3  # where the first gradient is itself near its rounding error


@dataclass(frozen=True)
class Opening:
    """The problem at its start, in one precision."""

    digits: Digits
    plain: Subproblem
    start: Visit

    def digits_for(self, eps: Fraction, x: Point | None = None) -> int:
        """The precision at which the gradient's rounding error at x, or at the start, is well below eps."""
        arithmetic, x = self.plain.arithmetic, x or self.start.x
        scale = max(self.noise(x) / arithmetic.roundoff, self.plain.visit(x).gradient_norm)
        if not scale:
            return 1
        return (
            math.ceil(arithmetic.context.mag(scale / arithmetic.number(eps)) * math.log10(2)) + _SPARE_DIGITS
        )

    def default_eps(self, method: str) -> Fraction:
        share = self.plain.arithmetic.number(_AUTO_SHARE if method == "auto" else _PAPER_SHARE)
        slope, noise = self.start.gradient_norm, self._first_noise()
        level = min(_NOISE_MARGIN * noise, max(_LEAST_NOISE_MARGIN * noise, slope / _NOISE_MARGIN))
        eps = max(slope * share, level) or share
        return Fraction(10) ** (-MAX_EXPONENT if is_huge(eps) else rounded(fraction(eps), 1).adjusted())

    def _first_noise(self) -> mpf:
        """Near the minimiser a user's gradient hides the size of its terms, until its curvature is seen."""
        plain, x = self.plain, self.start.x
        if plain.oracle.objective.enclosable:
            return self.noise(x)
        with suppress(BudgetExhausted):
            natural_length(plain, x)
        return plain.oracle.jet_at(x).noise() + plain.noise(x)

    def noise(self, x: Point) -> mpf:
        """The gradient's rounding error, without its jump at a kink."""
        return self.plain.noise(x) * (self.plain.arithmetic.roundoff if self.is_kink(x) else 1)

    def is_kink(self, x: Point) -> bool:
        """At a kink of a formula the noise is the gradient's jump, which more digits do not shrink."""
        objective, noise = self.plain.oracle.objective, self.plain.noise(x)
        if objective.convex or not objective.enclosable or not noise:
            return False
        finer = Multiprecision(2 * x.arithmetic.bits)
        return 2 * objective.bind(finer)(finer.convert(x)).noise() > noise


@dataclass(frozen=True)
class Plan:
    problem: Problem
    settings: Settings
    digits: Digits
    plain: Subproblem
    start: Point

    @cached_property
    def schedule(self) -> Schedule | None:
        """Of a method whose length is known beforehand."""
        return schedule_of(self.settings) if self.settings.method in SCHEDULED else None


def open_at(
    problem: Problem, settings: Settings, digits: Digits, meter: Meter, x: Point | None = None
) -> Opening:
    """A start outside the domain of h is projected onto it, which brings it no further from any minimiser."""
    arithmetic = arithmetic_for(digits)
    oracle = Oracle(problem.objective, arithmetic, meter)
    spec = Evaluator(arithmetic, settings.edition, settings.values)
    plain = Subproblem(oracle, problem.h, settings.order, settings.power, spec)
    start = arithmetic.vector(problem.x0) if x is None else arithmetic.convert(x)
    if problem.h:
        start = problem.h.prox(
            start, arithmetic.number(0) if problem.h.enclosable else arithmetic.roundoff**2
        )
    try:
        visit = plain.visit(start)
    except DomainError as error:
        overflow = ", or digits if float64 overflows" * (digits == "float64")
        raise DomainError(f"{error}; give a start x0 (--x0) inside its domain{overflow}") from error.__cause__
    if is_huge(visit.gradient_norm) and not visit.gradient_norm < 1:
        raise InputError("the gradient at x0 is out of range: start nearer to the minimiser")
    return Opening(digits, plain, visit)


def require_convex_at(problem: Problem, x: Point) -> None:
    """A method may stop at a stationary point without ever seeing a Hessian there."""
    objective = problem.objective
    if objective.enclosable and not objective.convex:
        oracle = Oracle[mpf](objective, x.arithmetic, Meter())
        require_convex_hessian(oracle, oracle.at(x))


def plan_for(problem: Problem, opening: Opening, settings: Settings) -> Plan:
    settings = completed(problem, opening.plain, opening.start.x, settings)
    return Plan(problem, settings, opening.digits, bound_to(opening.plain, settings), opening.start.x)


def with_eps(settings: Settings, opening: Opening) -> Settings:
    if "eps" in settings.values:
        return settings
    return replace(settings, values={**settings.values, "eps": opening.default_eps(settings.method)})
