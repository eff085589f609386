"""The contracts of Lemma 2.1. They need the iterates alone."""

from accreg.arithmetic.base import Point, Vector
from accreg.arithmetic.scalars import Ball
from accreg.contracts.cubic import lowest_point, step_from
from accreg.contracts.judge import Enclosed, Seen
from accreg.contracts.ledger import ZERO
from accreg.contracts.minimizer import Minimizer, distance_bound, enclose
from accreg.events import Iteration
from accreg.lazy import cached_property
from accreg.subroutines.estimate_function import EstimateFunction
from accreg_spec.formulas import acnm


class AcnmWatch:
    """Algorithm 2.1 on one subproblem. Each y_k is rebuilt from the run's own earlier iterates."""

    def __init__(self, subproblem: Enclosed, start: Point, L: Ball) -> None:
        self._subproblem, self._judge, self._L = subproblem, subproblem.judge, L
        self.last = self._start = subproblem.at(start)
        weight = self._judge.spec(acnm.prox_stiffness, L=L)
        self._estimate = EstimateFunction(self._start.around, weight, self._judge.settings.power)
        self._first_term = self._terms = self._doubt = ZERO
        self._k = 0

    @cached_property
    def minimizer(self) -> Minimizer:
        return enclose(self._subproblem, self._start.x)

    def _next_base(self) -> Vector[Ball]:
        """The point y that the next step is due to start from."""
        if not self._k:
            return self._start.around
        share = self._judge.spec(acnm.a_k, k=self._k) / self._judge.spec(acnm.A_k, k=self._k + 1)
        lowest = lowest_point(self._judge.balls, self._estimate, self._start.around)
        return self.last.around * (1 - share) + lowest * share

    def iterate(self, iteration: Iteration) -> None:
        spec, L = self._judge.spec, self._L
        y = self._next_base()
        k = self._k = self._k + 1
        size = y.norm()
        seen = self.last = self._subproblem.at(iteration.x, beside=size if size.is_finite() else None)
        step = step_from(self._subproblem, y, seen.around, L, k)
        step.check(seen, spec(acnm.M if k > 1 else acnm.first_M, L=L))
        r = step.r + self._judge.balls.radius(y)
        A, term = spec(acnm.A_k, k=k), spec(acnm.gradient_term, grad=seen.gradient.norm(), L=L)
        self._doubt += A * (seen.noise + step.noise + step.allowed) * r
        if k == 1:  # R^1_1 is an identity
            self._first_term = self._terms = term
            self._estimate.constant = seen.value + term
        else:
            self._estimate.add_tangent(spec(acnm.a_k, k=k - 1), seen.around, seen.value, seen.gradient)
            self._terms += spec(acnm.gradient_weight) * A * term
            room = self._estimate.minimum() - A * seen.value
            self._judge.ledger.at_most(
                "lemma-2.1/lower-relation", self._terms, room, "R^1_k fails", self._doubt
            )
        self._check_upper_relation(A, seen.around, seen.value)
        self._check_rate(A, seen)

    def _check_upper_relation(self, A: Ball, x: Vector[Ball], value: Ball) -> None:
        """R^2_k speaks of every point. It is checked at the iterate and at the minimiser."""
        excess = self._judge.spec(acnm.upper_excess, L=self._L, R=(x - self._start.around).norm())
        left = self._estimate.at(x) - A * value - self._first_term
        self._judge.ledger.at_most("lemma-2.1/upper-relation", left, excess, "R^2_k fails", self._doubt)

    def _check_rate(self, A: Ball, seen: Seen) -> None:
        judge, best = self._judge, self.minimizer
        self._check_upper_relation(A, best.around, best.value)
        measure = judge.spec(acnm.measure, gap=seen.value - best.value, grad=seen.gradient.norm(), L=self._L)
        bound = judge.spec(acnm.bound, k=self._k, R=best.distance(self._start.around), L=self._L)
        wander = distance_bound(self._subproblem, seen.noise)
        doubt = self._doubt / A + (seen.noise * wander if wander.is_finite() else ZERO)
        judge.ledger.at_most("lemma-2.1/rate", measure, bound, "the bound of Lemma 2.1 fails", doubt)
