"""The contracts of a built-in subroutine: its steps, its potential, and the growth of its weights."""

from fractions import Fraction

from accreg.arithmetic.base import Point, Vector
from accreg.arithmetic.scalars import Ball
from accreg.contracts.judge import Enclosed
from accreg.contracts.taylor import check_taylor, taylor_gradient
from accreg.events import Iteration
from accreg.steps.subproblem import Step
from accreg.subroutines.estimate_function import EstimateFunction
from accreg_spec import symbols
from accreg_spec.formulas import subroutines


class SeenStep:
    def __init__(self, subproblem: Enclosed, step: Step) -> None:
        self._judge = subproblem.judge
        self._y = self._judge.balls.blurred(step.y)
        self.end = subproblem.at(step.x, step.subgradient, self._y.norm())
        self.move = self.end.around - self._y
        self.r = self.move.norm()

    def check_subgradient(self, contract: str) -> None:
        end, balls, h = self.end, self._judge.balls, self._judge.problem.h
        if end.reported is None:
            return
        reported, meaning = balls.convert(end.reported), "the reported vector is not a subgradient"
        if h is None or h.enclosable:
            self._judge.ledger.vanishes(contract, end.subgradient - reported, reported.norm(), meaning)
            return
        # xi is a subgradient of h at x exactly when the prox takes x + t xi back to x.
        rounding, xi = end.x.arithmetic, reported - end.gradient
        middle = rounding.vector(map(balls.nearest, xi.entries()))
        t = (end.x.norm() or rounding.number(1)) / (middle.norm() + balls.nearest(end.gradient.norm()) or 1)
        back = balls.convert(h.prox(end.x + middle * t, t))
        residual = balls.widened((back - end.around) * (1 / balls.number(t)), end.noise)
        self._judge.ledger.vanishes(contract, residual, reported.norm(), meaning)

    def check_taylor(self, contract: str) -> Vector[Ball]:
        """Returns the error of the Taylor model's gradient."""
        judge = self._judge
        model = taylor_gradient(judge, judge.oracle.at(self._y), self.move, judge.settings.order)
        error = self.end.local.gradient - model
        check_taylor(judge, contract, error, judge.spec(subroutines.taylor_error, r=self.r))
        return error

    def progress(self, M: Ball) -> tuple[Ball, Ball]:
        """The two sides of (A), the smaller first."""
        v = self.end.subgradient
        return self._judge.spec(subroutines.progress, M=M, grad=v.norm()), -v.dot(self.move)


class EnvelopeWatch:
    """One run of a subroutine. Of a user's own, and of bare iterates, only the points are known."""

    def __init__(self, subproblem: Enclosed, start: Point) -> None:
        self._subproblem, self._judge = subproblem, subproblem.judge
        self._inner, balls = self._judge.settings.subroutine, self._judge.balls
        self.last = self.candidate = subproblem.at(start)
        power = self._judge.settings.power if self._inner.variant is None else Fraction(2)
        self._estimate = EstimateFunction(self.last.around, balls.number(1), power)
        self._A = self._spent = self._doubt = balls.number(0)

    def iterate(self, iteration: Iteration) -> None:
        if iteration.step is None or self._inner.corollary is None:
            self.last = self.candidate = self._subproblem.at(iteration.x, iteration.subgradient)
            return
        step, judge = SeenStep(self._subproblem, iteration.step), self._judge
        self.candidate = step.end
        if iteration.x is iteration.step.x:
            self.last = step.end
        elif iteration.x is not self.last.x:
            self.last = self._subproblem.at(iteration.x, iteration.subgradient)
        adaptive = self._inner.assumption == 3
        M = judge.reported(iteration.step.M) if adaptive else judge.spec(self._inner.M)
        self._check_step(step, M, adaptive)
        if iteration.weight is None:  # the step that stalled
            return
        a = judge.reported(iteration.weight)
        if self._inner.variant is None:
            self._check_estimate_sequence(iteration.k, step, M, a)
        else:
            damping = judge.reported(iteration.damping) if iteration.damping else judge.balls.number(1)
            self._check_proximal(iteration.k, step, M, a, damping, self._inner.variant)

    def _name(self, words: str) -> str:
        return f"{self._inner.corollary}/{words}"

    def _check_step(self, step: SeenStep, M: Ball, adaptive: bool) -> None:
        judge, power = self._judge, self._judge.settings.power
        step.check_subgradient(self._name("subgradient"))
        sees_taylor = judge.knows("L") and not self._inner.second_order
        error = step.check_taylor(self._name("taylor-bound")) if sees_taylor else None
        if adaptive:  # any point that passes (A) will do
            return
        pull = M * judge.balls.power(step.r, power - 2)
        defect = step.end.subgradient + step.move * pull
        if error is not None:
            allowed = judge.spec(symbols.theta) * judge.balls.power(step.r, power - 1)
            meaning = "the point does not minimise the step's model"
            judge.ledger.vanishes(self._name("step"), defect - error, pull * step.r, meaning, allowed)
        bound = judge.spec(subroutines.step_error, r=step.r, theta=judge.spec(self._inner.theta))
        meaning = "the step is too far from a proximal step, so L may be too small"
        judge.ledger.at_most(self._name("step-error"), defect.norm(), bound, meaning)

    def _check_estimate_sequence(self, k: int, step: SeenStep, M: Ball, a: Ball) -> None:
        judge, end = self._judge, step.end
        judge.ledger.at_most(self._name("progress"), *step.progress(M), "the step makes too little progress")
        self._A += a
        self._spent += judge.spec(subroutines.potential_term, A=self._A, M=M, grad=end.subgradient.norm())
        self._check_potential(step, a, self._spent)
        if self._inner.assumption != 3:
            least = judge.spec(subroutines.estimate_growth, k=k)
            judge.ledger.at_most(self._name("growth"), least, self._A, "the weights grow too slowly")

    def _check_proximal(
        self, k: int, step: SeenStep, M: Ball, a: Ball, damping: Ball, variant: subroutines.ProximalVariant
    ) -> None:
        judge = self._judge
        self._spent += (self._A + a) * damping * M * judge.balls.power(step.r, judge.settings.power)
        self._A += damping * a
        self._check_potential(step, damping * a, judge.spec(subroutines.b) * self._spent / 2)
        least = judge.spec(variant.growth, k=k, M=M, rho=judge.balls.root(self._spent))
        judge.ledger.at_most(self._name("growth"), least, self._A, "the weights grow too slowly")

    def _check_potential(self, step: SeenStep, a: Ball, spent: Ball) -> None:
        end = step.end
        self._estimate.add_tangent(a, end.around, end.value, end.subgradient)
        self._doubt += self._A * end.noise * step.r
        room = self._estimate.minimum() - self._A * self.last.value
        self._judge.ledger.at_most(self._name("potential"), spent, room, "the potential fails", self._doubt)


class NewtonWatch:
    """The monotone sequence that `auto` races."""

    def __init__(self, problem: Enclosed, start: Point) -> None:
        self._problem, self.last = problem, problem.at(start)

    def iterate(self, iteration: Iteration) -> None:
        judge, before = self._problem.judge, self.last
        if iteration.step is None:
            self.last = self._problem.at(iteration.x)
            fell = before.value >= self.last.value  # then no doubt is needed, and so no gradient
            doubt = None if fell else self.last.noise * (self.last.around - before.around).norm()
        else:
            step = SeenStep(self._problem, iteration.step)
            step.check_subgradient("thm-4.2/newton-subgradient")
            if judge.knows("L"):
                step.check_taylor("thm-4.2/newton-taylor-bound")
            self.last, doubt = step.end, step.end.noise * step.r
        fall = before.value - self.last.value
        judge.ledger.at_most(
            "thm-4.2/newton-descent", fall * 0, fall, "f rose along the Newton sequence", doubt
        )
