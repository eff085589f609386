"""The contracts of a built-in subroutine: its steps, its potential, and the growth of its weights."""

from fractions import Fraction

from accreg.arithmetic.base import Point
from accreg.arithmetic.scalars import Ball
from accreg.contracts.judge import Enclosed
from accreg.contracts.ledger import ZERO
from accreg.contracts.taylor import SeenStep
from accreg.events import Iteration
from accreg.subroutines.estimate_function import EstimateFunction
from accreg_spec import symbols
from accreg_spec.formulas import subroutines


class EnvelopeWatch:
    """One run of a subroutine. Of a user's own, and of bare iterates, only the points are known."""

    def __init__(self, subproblem: Enclosed, start: Point) -> None:
        self._subproblem, self._judge = subproblem, subproblem.judge
        self._inner, balls = self._judge.settings.subroutine, self._judge.balls
        self._adaptive = self._inner.assumption == 3
        self.last = self.candidate = subproblem.at(start)
        power = self._judge.settings.power if self._inner.variant is None else Fraction(2)
        self._estimate = EstimateFunction(self.last.around, balls.number(1), power)
        self._A = self._spent = self._doubt = ZERO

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
        M = judge.reported(iteration.step.M) if self._adaptive else judge.spec(self._inner.M)
        self._check_step(step, M)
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

    def _check_step(self, step: SeenStep, M: Ball) -> None:
        judge, power = self._judge, self._judge.settings.power
        step.check_subgradient(self._name("subgradient"))
        sees_taylor = judge.knows("L") and not self._inner.second_order
        error = step.check_taylor(self._name("taylor-bound")) if sees_taylor else None
        if self._adaptive:  # any point that passes (A) will do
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
        if not self._adaptive:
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
