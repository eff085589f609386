"""The contracts of Section 2's steps and of Lemma 2.1. They need the iterates alone."""

from dataclasses import replace

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.base import Point, Vector
from accreg.arithmetic.scalars import Ball, public
from accreg.contracts.judge import Enclosed, Judge, Seen, Smooth
from accreg.contracts.ledger import SLACK, StepFit
from accreg.contracts.minimizer import Minimizer, distance_bound, solve
from accreg.contracts.taylor import check_taylor, taylor_gradient
from accreg.events import Iteration
from accreg.lazy import cached_property
from accreg.subroutines.estimate_function import EstimateFunction
from accreg_spec import symbols
from accreg_spec.formulas import acnm


class CubicStep:
    """The equation that makes `end` the step T_M from `base`. Its residual is the step's backward error.

    The true base may lie up to `drift` from `base`. The equation hardly depends on it: the gradient and the
    Hessian change in step, and only the third derivative, at most L, is left. `k` counts the gradients whose
    rounding errors have gone into the base.
    """

    def __init__(self, judge: Judge, base: Smooth, end: Vector[Ball], drift: Ball, L: Ball, k: int) -> None:
        self._judge, self.base, self._drift, self._L = judge, base, drift, L
        self.move = end - base.around
        self.r = self.move.norm()
        self.model = taylor_gradient(judge, base.local, self.move, 2)
        self.slope = base.pulled.turned(base.pulled.added_to(self.model), self.move)
        # A ball can be exact where floating point cancels, so the oracle's own estimate counts as well.
        noise = base.local.noise
        self.noise = noise.abs_upper() if noise.is_finite() else L * 0
        self._noise_share = self.noise * (k + 16) / (2 * SLACK)
        self.allowed = judge.spec(symbols.theta) * self.r * self.r
        if tolerance := judge.settings.values.get("step_tolerance"):
            self.allowed += judge.balls.number(tolerance) * base.gradient.norm()

    def pull(self, M: Ball) -> Ball:
        return self._judge.spec(acnm.model_stiffness, M=M) * self.r

    def residual(self, M: Ball) -> Vector[Ball]:
        doubt = (self._L + abs(M)) * (self.r + self._drift) * self._drift + self._noise_share
        return self._judge.balls.widened(self.slope + self.move * self.pull(M), doubt)

    def fits(self, M: Ball) -> bool | None:
        """Whether this is the step for M, or None if the balls are too wide to say."""
        size, tolerance = self._judge.ledger.measure(self.residual(M), self.allowed)
        return True if size <= tolerance else False if size > tolerance else None

    def check(self, end: Seen, M: Ball) -> None:
        """The equation, and Taylor's bound between the two points."""
        judge, ledger, earlier = self._judge, self._judge.ledger, len(self._judge.ledger.fresh)
        meaning, residual = "the point is not the cubic step", self.residual(M)
        ledger.vanishes("lemma-2.1/cubic-step", residual, self.pull(M) * self.r, meaning, self.allowed)
        if len(ledger.fresh) > earlier:
            ledger.fresh[-1] = replace(ledger.fresh[-1], fit=self._fit(residual, M))
        if judge.knows("L"):
            bound = judge.spec(acnm.taylor_gradient_error, r=self.r)
            check_taylor(judge, "lemma-2.1/taylor-bound", end.local.gradient - self.model, bound)

    def _fit(self, residual: Vector[Ball], M: Ball) -> StepFit:
        """Least squares in M, in which the residual is linear."""
        nearest = self._judge.balls.nearest
        factor = (-self.slope.dot(self.move) / (self.pull(M) * self.r * self.r)).mid()
        error = residual.norm().mid() / self.base.gradient.norm().mid()
        return StepFit(public(nearest(factor)) if self.fits(M * factor) else None, public(nearest(error)))


def lowest_point(balls: Balls, estimate: EstimateFunction[Ball], start: Vector[Ball]) -> Vector[Ball]:
    """nu_k. Once the slope is lost in rounding its direction is unknown, but its reach is still short."""
    point, reach = estimate.minimizer(), estimate.reach()
    return point if balls.radius(point) <= reach.upper() else balls.widened(start, reach)


def step_from(subproblem: Enclosed, y: Vector[Ball], end: Vector[Ball], L: Ball, k: int) -> CubicStep:
    """The step from a base that is known only to lie in the ball y."""
    balls = subproblem.judge.balls
    middle = balls.middle(y)
    base = Smooth(subproblem, balls.widened(middle, middle.norm() * balls.roundoff))
    return CubicStep(subproblem.judge, base, end, balls.radius(y), L, k)


class CubicNewtonWatch:
    def __init__(self, problem: Enclosed, start: Point) -> None:
        self._problem, self.last = problem, problem.at(start)

    def iterate(self, iteration: Iteration) -> None:
        judge, before = self._problem.judge, self.last
        zero = judge.balls.number(0)
        self.last = self._problem.at(iteration.x, beside=before.around.norm())
        step = CubicStep(judge, before, self.last.around, zero, zero, 0)
        step.check(self.last, judge.spec(symbols.M))
        meaning = "f rose, so M is below the Lipschitz constant of the Hessian"
        doubt = (self.last.noise + step.noise + step.allowed / SLACK) * step.r
        judge.ledger.at_most("lemma-2.1/descent", zero, before.value - self.last.value, meaning, doubt)


class AcnmWatch:
    """Algorithm 2.1 on one subproblem. Each y_k is rebuilt from the run's own earlier iterates."""

    def __init__(self, subproblem: Enclosed, start: Point, L: Ball) -> None:
        self._subproblem, self._judge, self._L = subproblem, subproblem.judge, L
        self.last = self._start = subproblem.at(start)
        weight = self._judge.spec(acnm.prox_stiffness, L=L)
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
        lowest = lowest_point(self._judge.balls, self._estimate, self._start.around)
        return self.last.around * (1 - share) + lowest * share

    def iterate(self, iteration: Iteration) -> None:
        spec, L = self._judge.spec, self._L
        y = self.next_base()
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
