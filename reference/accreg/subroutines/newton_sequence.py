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
_REUSE_FROM = 32  # variables; with fewer, a Hessian costs too little to save
_REUSE_MARGIN = 8  # a step on the last Hessian shrinks the gradient about half as much as the last step did
_VALUE_ROUNDINGS = 32
_PATIENCE = 2  # steps at rounding level that bring no gain, before the sequence gives up


def newton_sequence(subproblem: Subproblem, start: Point, M: mpf, eps: mpf | int = 0) -> Iterator[Iteration]:
    """The caller will stop at `eps`. A step that should get there on the last Hessian takes no new one."""
    x, least, idle, spare = start, subproblem.arithmetic.context.inf, 0, None
    for k in count(1):
        at = subproblem.expand(x) if spare is None else subproblem.oracle.at(x).with_curvature_of(spare)
        step, passed = _descend(subproblem, at, M)
        yield replace(iteration_at(k, step), sequence="newton")
        # The estimate of the noise is generous, so it ends the sequence only once the gains have stopped too.
        size = step.subgradient.norm()
        gained = 4 * size < 3 * least
        idle = 0 if gained or not subproblem.is_noise(step) else idle + 1
        if not size or idle >= _PATIENCE or not (passed or gained):
            return
        will_do = k > 1 and len(x) >= _REUSE_FROM and _REUSE_MARGIN * size * size <= eps * least
        spare = at if will_do and spare is None else None
        x, M, least = step.x, step.M / RELAXATION, min(least, size)


def _descend(subproblem: Subproblem, at: Local[mpf], M: mpf) -> tuple[Step, bool]:
    def descends(step: Step) -> bool:
        if subproblem.makes_progress(step):
            return True
        decrease = subproblem.spec(subroutines.newton_decrease, M=step.M, r=step.length)
        return subproblem.value(at.x) - subproblem.value(step.x) >= decrease or _gains_unseen(
            subproblem, step
        )

    return search(subproblem, M, lambda M: subproblem.step(at, M, M * 0), descends)


def _gains_unseen(subproblem: Subproblem, step: Step) -> bool:
    """Whether the subgradient halves, on a step too short for f to change beyond its rounding error.

    The last steps on an inexact Hessian pass no other test.
    """
    slope = subproblem.visit(step.y).subgradient.norm()
    if not 2 * step.subgradient.norm() <= slope:
        return False
    rounding = _VALUE_ROUNDINGS * subproblem.arithmetic.roundoff * abs(subproblem.value(step.y))
    return slope * step.length <= rounding + subproblem.noise(step.y) * step.y.norm()
