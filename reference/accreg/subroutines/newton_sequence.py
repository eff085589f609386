"""The monotone regularised Newton sequence. It is not accelerated, but converges superlinearly."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.events import Iteration
from accreg.steps.oracle import Local
from accreg.steps.subproblem import Step, Subproblem
from accreg.subroutines.line_search import search
from accreg.subroutines.reporting import iteration_at
from accreg_spec.formulas import subroutines

RELAXATION = 4
_PATIENCE = 2  # steps at rounding level that bring no gain, before the sequence gives up


def newton_sequence(subproblem: Subproblem, start: Point, M: mpf) -> Iterator[Iteration]:
    x, least, idle = start, subproblem.arithmetic.context.inf, 0
    for k in count(1):
        step, passed = _descend(subproblem, subproblem.expand(x), M)
        yield replace(iteration_at(k, step), sequence="newton")
        # The estimate of the noise is generous, so it ends the sequence only once the gains have stopped too.
        size = step.subgradient.norm()
        gained = 4 * size < 3 * least
        idle = 0 if gained or not subproblem.is_noise(step) else idle + 1
        if not size or idle >= _PATIENCE or not (passed or gained):
            return
        x, M, least = step.x, step.M / RELAXATION, min(least, size)


def _descend(subproblem: Subproblem, at: Local[mpf], M: mpf) -> tuple[Step, bool]:
    def descends(step: Step) -> bool:
        if subproblem.makes_progress(step):
            return True
        decrease = subproblem.spec(subroutines.newton_decrease, M=step.M, r=step.length)
        return subproblem.value(at.x) - subproblem.value(step.x) >= decrease

    return search(subproblem, M, lambda M: subproblem.step(at, M, M * 0), descends)
