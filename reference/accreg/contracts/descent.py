"""The contracts of the two monotone sequences: cubic Newton, and the one that `auto` races."""

from accreg.arithmetic.base import Point
from accreg.contracts.cubic import CubicStep
from accreg.contracts.judge import Enclosed
from accreg.contracts.ledger import SLACK, ZERO
from accreg.contracts.taylor import SeenStep
from accreg.events import Iteration
from accreg_spec import symbols


class CubicNewtonWatch:
    def __init__(self, problem: Enclosed, start: Point) -> None:
        self._problem, self.last = problem, problem.at(start)

    def iterate(self, iteration: Iteration) -> None:
        judge, before = self._problem.judge, self.last
        self.last = self._problem.at(iteration.x, beside=before.around.norm())
        step = CubicStep(judge, before, self.last.around, drift=ZERO, L=ZERO, k=0)
        step.check(self.last, judge.spec(symbols.M))
        meaning = "f rose, so M is below the Lipschitz constant of the Hessian"
        doubt = (self.last.noise + step.noise + step.allowed / SLACK) * step.r
        judge.ledger.at_most("lemma-2.1/descent", ZERO, before.value - self.last.value, meaning, doubt)


class NewtonWatch:
    def __init__(self, problem: Enclosed, start: Point) -> None:
        self._problem, self.last = problem, problem.at(start)

    def iterate(self, iteration: Iteration) -> None:
        judge, before = self._problem.judge, self.last
        if iteration.step is None:
            self.last = self._problem.at(iteration.x)
            move = self.last.around - before.around
        else:
            step = SeenStep(self._problem, iteration.step)
            step.check_subgradient("thm-4.2/newton-subgradient")
            if judge.knows("L"):
                step.check_taylor("thm-4.2/newton-taylor-bound")
            self.last, move = step.end, step.move
        fall = before.value - self.last.value
        doubt = self.last.noise * move.norm() if fall < 0 else ZERO  # it costs a gradient
        judge.ledger.at_most("thm-4.2/newton-descent", ZERO, fall, "f rose along the Newton sequence", doubt)
