"""The contracts of Section 2's steps and of Lemma 2.1. They need the iterates alone."""

from functools import cached_property

from accreg.arithmetic.base import Point, Vector
from accreg.arithmetic.scalars import Ball
from accreg.contracts.judge import Enclosed, Seen, Smooth
from accreg.contracts.minimizer import Minimizer, distance_bound, solve
from accreg.contracts.taylor import check_taylor, taylor_gradient
from accreg.events import Iteration
from accreg.subroutines.estimate_function import EstimateFunction
from accreg_spec import symbols
from accreg_spec.formulas import acnm


def check_cubic_step(subproblem: Enclosed, base: Smooth, end: Seen, M: Ball) -> Ball:
    """That `end` is T_M of `base`, and Taylor's bound between them. Returns the step's length."""
    judge, move = subproblem.judge, end.around - base.around
    r = move.norm()
    model = taylor_gradient(judge, base.local, move, 2)
    if judge.knows("L"):
        bound = judge.spec(acnm.taylor_gradient_error, r=r)
        check_taylor(judge, "lemma-2.1/taylor-bound", end.local.gradient - model, bound)
    pull = 3 * judge.spec(acnm.model_weight, M=M) * r
    residual = base.pulled.turned(base.pulled.added_to(model), move) + move * pull
    allowed = judge.spec(symbols.theta) * r * r
    judge.ledger.vanishes(
        "lemma-2.1/cubic-step", residual, pull * r, "the point is not the cubic step", allowed
    )
    return r


class CubicNewtonWatch:
    def __init__(self, problem: Enclosed, start: Point) -> None:
        self._problem, self.last = problem, problem.at(start)

    def iterate(self, iteration: Iteration) -> None:
        judge, before = self._problem.judge, self.last
        self.last = self._problem.at(iteration.x, beside=before.around.norm())
        r = check_cubic_step(self._problem, before, self.last, judge.spec(symbols.M))
        meaning = "f rose, so M is below the Lipschitz constant of the Hessian"
        fall = before.value - self.last.value
        judge.ledger.at_most("lemma-2.1/descent", judge.balls.number(0), fall, meaning, self.last.noise * r)


class AcnmWatch:
    """Algorithm 2.1 on one subproblem. Each y_k is rebuilt from the run's own earlier iterates."""

    def __init__(self, subproblem: Enclosed, start: Point, L: Ball) -> None:
        self._subproblem, self._judge, self._L = subproblem, subproblem.judge, L
        self.last = self._start = subproblem.at(start)
        weight = 3 * self._judge.spec(acnm.prox_weight, L=L)
        self._estimate = EstimateFunction(self._start.around, weight, self._judge.settings.power)
        self._first_term = self._terms = self._doubt = L * 0
        self._k = 0

    @cached_property
    def minimizer(self) -> Minimizer | None:
        return solve(self._subproblem, self._start.x)

    def next_base(self) -> Vector[Ball]:
        """The point y that the next step is due to start from."""
        if not self._k:
            return self._start.around
        share = self._judge.spec(acnm.a_k, k=self._k) / self._judge.spec(acnm.A_k, k=self._k + 1)
        return self.last.around * (1 - share) + self._estimate.minimizer() * share

    def iterate(self, iteration: Iteration) -> None:
        spec, L = self._judge.spec, self._L
        base = Smooth(self._subproblem, self.next_base())
        k = self._k = self._k + 1
        size = base.around.norm()
        seen = self.last = self._subproblem.at(iteration.x, beside=size if size.is_finite() else None)
        r = check_cubic_step(self._subproblem, base, seen, spec(acnm.M if k > 1 else acnm.first_M, L=L))
        A, term = spec(acnm.A_k, k=k), spec(acnm.gradient_term, grad=seen.gradient.norm(), L=L)
        self._doubt += A * seen.noise * (r if r.is_finite() else self._estimate.reach())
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
        if best is None:
            judge.ledger.skip("lemma-2.1/rate")
            return
        self._check_upper_relation(
            A, judge.balls.widened(judge.balls.convert(best.point), best.error), best.value
        )
        measure = judge.spec(acnm.measure, gap=seen.value - best.value, grad=seen.gradient.norm(), L=self._L)
        bound = judge.spec(acnm.bound, k=self._k, R=best.distance(self._start.around), L=self._L)
        wander = None if bound >= measure else distance_bound(self._subproblem, seen.noise)
        doubt = self._doubt / A + (seen.noise * wander if wander else 0)
        judge.ledger.at_most("lemma-2.1/rate", measure, bound, "the bound of Lemma 2.1 fails", doubt)
