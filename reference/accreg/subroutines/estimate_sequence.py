"""The estimate-sequence envelope, with rate k^-q: Assumption 1 for a fixed M, and Assumption 3 adaptively."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.events import Iteration
from accreg.steps.subproblem import Step, Subproblem
from accreg.subroutines.estimate_function import EstimateFunction
from accreg.subroutines.line_search import RELATIVE_INEXACTNESS, search
from accreg.subroutines.reporting import iteration_at
from accreg_spec import symbols
from accreg_spec.formulas import subroutines

Stepper = Callable[[Subproblem, Point, mpf], Step]


class _Envelope:
    def __init__(self, subproblem: Subproblem, start: Point, stepper: Stepper) -> None:
        self._subproblem, self._stepper, self._x = subproblem, stepper, start
        self._estimate = EstimateFunction(start, subproblem.arithmetic.number(1), subproblem.power)
        self.A = self._a = subproblem.arithmetic.number(0)

    def trial(self, M: mpf) -> Step:
        self._a = a = self._weight(M)
        y = self._x + (self._estimate.minimizer() - self._x) * (a / (self.A + a)) if self.A else self._x
        return self._stepper(self._subproblem, y, M)

    def accept(self, k: int, step: Step) -> Iteration:
        self.A, self._x = self.A + self._a, step.x
        self._estimate.tilt(self._a, step.subgradient)
        return replace(iteration_at(k, step), weight=self._a)

    def _weight(self, M: mpf) -> mpf:
        """Solve a^q = c (A + a)^(q-1). With t = a / (A + a) it is A t^q = c (1 - t), and convex."""
        arithmetic, q = self._subproblem.arithmetic, self._subproblem.power
        c = self._subproblem.spec(subroutines.weight_scale, M=M)
        t = arithmetic.power(c / max(c, self.A), 1 / q)
        while True:
            bend = arithmetic.power(t, q - 1)
            following = t - (self.A * bend * t - c * (1 - t)) / (self.A * bend * arithmetic.number(q) + c)
            if not following < t:
                return c / bend
            t = following


def fixed(subproblem: Subproblem, start: Point, M: mpf, stepper: Stepper) -> Iterator[Iteration]:
    envelope = _Envelope(subproblem, start, stepper)
    for k in count(1):
        step = envelope.trial(M)
        yield envelope.accept(k, step)
        if subproblem.has_stalled(step):
            return


def _inexact_step(subproblem: Subproblem, y: Point, M: mpf) -> Step:
    theta = max(subproblem.spec(symbols.theta), M * subproblem.arithmetic.number(RELATIVE_INEXACTNESS))
    return subproblem.step(subproblem.expand(y), M, theta)


def adaptive(subproblem: Subproblem, start: Point, M: mpf) -> Iterator[Iteration]:
    spec, envelope = subproblem.spec, _Envelope(subproblem, start, _inexact_step)
    window: deque[mpf] = deque()
    W = M * 0
    for k in count(1):
        step, passed = search(subproblem, M, envelope.trial, subproblem.makes_progress)
        if not passed:
            yield iteration_at(k, step)
            return
        iteration = envelope.accept(k, step)
        window.append(spec(subroutines.window_term, A=envelope.A, M=step.M))
        W += window[-1]
        if k % 2 == 0:
            dropped = window.popleft()
            W = W - dropped if 2 * dropped < W else sum(window, W * 0)  # afresh, where it would cancel
        yield replace(iteration, estimate=spec(subroutines.local_estimate, k=k, A=envelope.A, W=W))
        if subproblem.has_stalled(step):
            return
        M = step.M / 2
