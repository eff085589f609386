"""Nesterov and Polyak's cubic regularisation of Newton's method."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.events import Iteration
from accreg.steps.subproblem import Subproblem
from accreg.subroutines.reporting import iteration_at


def cubic_newton(problem: Subproblem, start: Point, M: mpf) -> Iterator[Iteration]:
    """x <- T_M(x), without end."""
    x = start
    for k in count(1):
        step = problem.cubic_step(x, M)
        yield replace(iteration_at(k, step), sequence="newton")
        x = step.x
