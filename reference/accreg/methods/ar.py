"""Algorithm 3.1: accumulative regularization of any order, around any subroutine."""

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.events import EpochStarted
from accreg.methods.epoch import Epoch, after
from accreg.methods.outcome import Run, standing_still
from accreg.methods.schedules import Schedule
from accreg.steps.subproblem import Subproblem
from accreg.subroutines.catalog import Inner


def ar(problem: Subproblem, start: Point, schedule: Schedule, subroutine: Inner, enough: mpf | None) -> Run:
    """Solve ever more regularised subproblems, then return the best point of the last epoch's window."""
    subproblem, outcome, M = problem, standing_still(problem, start), problem.spec(subroutine.M)
    for s, sigma, length in schedule.epochs(problem.spec):
        x = outcome.x
        subproblem = subproblem.with_center(x, sigma)
        yield EpochStarted(epoch=s, x=x, sigma=sigma, length=length)
        epoch = Epoch(s, subproblem, x, subroutine.run(subproblem, x, M), enough)
        yield from epoch.run(after(length), may_contract=s < schedule.S, may_reach=s == schedule.S)
        if s == schedule.S and epoch.reason == "rule":
            yield from epoch.run_window()
            yield epoch.window_ended(stops=True)
        outcome = epoch.outcome()
        if outcome.reason == "reached":
            break
    return outcome
