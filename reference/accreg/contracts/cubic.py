"""Section 2's step T_M, judged from its two ends alone."""

from dataclasses import replace

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.base import Vector
from accreg.arithmetic.scalars import Ball, public
from accreg.contracts.judge import Enclosed, Judge, Seen, Smooth
from accreg.contracts.ledger import SLACK, ZERO, StepFit
from accreg.contracts.taylor import check_taylor, taylor_gradient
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
        self.noise = noise.abs_upper() if noise.is_finite() else ZERO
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
        return size <= tolerance if tolerance.is_finite() else None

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
