"""Algorithm 2.1: the accelerated cubic regularisation of Newton's method."""

from collections.abc import Iterator
from itertools import count

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.events import Iteration
from accreg.steps.subproblem import Subproblem
from accreg.subroutines.estimate_function import EstimateFunction
from accreg.subroutines.reporting import iteration_at
from accreg_spec.formulas import acnm as lemma


def acnm(problem: Subproblem, start: Point, L: mpf) -> Iterator[Iteration]:
    """Step from between the last iterate and the minimiser of the estimating function, without end."""
    spec = problem.spec
    estimate = EstimateFunction(start, spec(lemma.prox_stiffness, L=L), problem.power)
    M = spec(lemma.M, L=L)
    step = problem.cubic_step(start, spec(lemma.first_M, L=L))
    for k in count(1):
        yield iteration_at(k, step)
        a = spec(lemma.a_k, k=k)
        y = step.x + (estimate.minimizer() - step.x) * (a / spec(lemma.A_k, k=k + 1))
        step = problem.cubic_step(y, M)
        estimate.tilt(a, step.subgradient)
