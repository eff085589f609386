"""Algorithm 2.2: third-order accumulative regularization."""

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.events import EpochStarted
from accreg.methods.acnm import acnm
from accreg.methods.epoch import Epoch, after
from accreg.methods.outcome import Run, standing_still
from accreg.methods.schedules import Schedule
from accreg.steps.subproblem import Subproblem
from accreg_spec.formulas.cubic_ar import subproblem_L


def cubic_ar(problem: Subproblem, start: Point, schedule: Schedule, enough: mpf | None) -> Run:
    """Solve ever more regularised subproblems with Algorithm 2.1, each from the last one's answer."""
    subproblem, outcome = problem, standing_still(problem, start)
    for s, sigma, length in schedule.epochs(problem.spec):
        x = outcome.x
        subproblem = subproblem.with_center(x, sigma)
        yield EpochStarted(epoch=s, x=x, sigma=sigma, length=length)
        epoch = Epoch(s, subproblem, x, acnm(subproblem, x, problem.spec(subproblem_L, sigma=sigma)), enough)
        yield from epoch.run(after(length), may_contract=s < schedule.S, may_reach=s == schedule.S)
        outcome = epoch.outcome()
        if outcome.reason == "reached":
            break
    return outcome
