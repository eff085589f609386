"""The Newton sequence of a high-precision run, with its first steps in float64."""

from collections.abc import Iterator
from dataclasses import replace

from accreg.arithmetic.base import Point
from accreg.arithmetic.choice import arithmetic_for
from accreg.arithmetic.real import mpf
from accreg.errors import InputError
from accreg.events import Iteration
from accreg.problems.separable import Separable
from accreg.steps.oracle import Oracle
from accreg.steps.subproblem import Step, Subproblem
from accreg.subroutines.newton_sequence import RELAXATION, newton_sequence

_MARGIN = 2**12  # over the rounding error, for a float64 step to be believed


def newton_from_floats(problem: Subproblem, start: Point, M: mpf, eps: mpf) -> Iterator[Iteration]:
    """An early iteration has no `step` or `subgradient`, since they would be good to float64 only."""
    x, k = start, 0
    for k, step in enumerate(_early_steps(problem, start, M, eps), 1):
        x, M = _raised(problem, step.x), problem.arithmetic.number(step.M) / RELAXATION
        yield Iteration(
            k=k, x=x, gradient_norm=problem.arithmetic.number(step.gradient_norm), sequence="newton"
        )
    for iteration in newton_sequence(problem, x, M, eps):
        yield replace(iteration, k=k + iteration.k)


def _early_steps(problem: Subproblem, start: Point, M: mpf, eps: mpf) -> Iterator[Step]:
    """Only where a float64 Hessian is on offer, which shows that the problem is large and within range."""
    simple = problem.h is None or isinstance(problem.h, Separable)
    if problem.order != 2 or not simple or problem.oracle.at(start).rough_hessian is None:
        return
    floats = arithmetic_for("float64")
    try:
        oracle = Oracle(problem.oracle.objective, floats, problem.oracle.meter)
        low = Subproblem(oracle, problem.h, problem.order, problem.power, problem.spec.using(floats))
        x = floats.convert(start)
        if low.visit(x).gradient_norm <= _MARGIN * low.noise(x):
            return
        for iteration in newton_sequence(low, x, floats.number(M)):
            # Whether eps is reached is for the full precision to say.
            if not (iteration.step and iteration.gradient_norm > 2 * eps and _is_sure(low, iteration.step)):
                return
            yield iteration.step
    except (InputError, ArithmeticError):  # out of float64's range
        return


def _is_sure(low: Subproblem, step: Step) -> bool:
    """Whether the gradient and the descent both stand well clear of float64's rounding errors."""
    noise, reach = _MARGIN * low.noise(step.x), step.length + step.x.norm()
    if not step.gradient_norm > noise:
        return False
    blur = _MARGIN * low.arithmetic.roundoff * reach * step.gradient_norm
    if step.subgradient.dot(step.y - step.x) > noise * step.length + blur:  # by convexity, f fell by as much
        return True
    before = low.value(step.y)
    return before - low.value(step.x) > _MARGIN * (low.arithmetic.roundoff * abs(before)) + noise * reach


def _raised(problem: Subproblem, x: Point) -> Point:
    """x at the run's precision. A component on a bound stays on it."""
    if problem.h is None:
        return problem.arithmetic.convert(x)
    pinned = problem.h.pinned(x)
    return problem.arithmetic.vector(pinned.get(index, entry) for index, entry in enumerate(x.floats()))
