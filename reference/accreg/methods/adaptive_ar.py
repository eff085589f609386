"""Algorithm 4.1: accumulative regularization with no knowledge of L."""

from collections.abc import Callable
from itertools import count

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.events import EpochStarted, Iteration
from accreg.methods.epoch import Epoch
from accreg.methods.outcome import Run
from accreg.methods.settings import Settings
from accreg.steps.subproblem import Subproblem
from accreg_spec.formulas import parameter_free


def adaptive_ar(problem: Subproblem, start: Point, sigma_1: mpf, M: mpf, settings: Settings) -> Run:
    """Let the line search set each epoch's length, and stop once the regulariser outweighs its estimate.

    A certified contraction, or an epoch solved to rounding level, gives the same accuracy, and ends the run.
    """
    spec, subproblem, x = problem.spec, problem, start
    enough = settings.enough(problem)
    for s in count(1):
        sigma = spec(parameter_free.epoch_sigma, s=s, sigma_1=sigma_1)
        subproblem = subproblem.with_center(x, sigma)
        yield EpochStarted(epoch=s, x=x, sigma=sigma)
        epoch = Epoch(s, subproblem, x, settings.subroutine.run(subproblem, x, M), enough)
        yield from epoch.run(_long_enough(subproblem))
        end = epoch.last
        x, M = end.x, _handed_on(end, settings) or M
        if epoch.reason != "rule":
            break
        final = yield from epoch.run_window()
        limit = spec(
            parameter_free.TERMINATION[settings.edition],
            s=s,
            N=end.k,
            sigma=sigma,
            sigma_1=sigma_1,
            L_N=end.estimate or M,
        )
        stops = epoch.reason != "rule" or final.estimate is None or final.estimate <= limit
        yield epoch.window_ended(stops=stops)
        if stops:
            break
    return epoch.outcome(M)


def _long_enough(subproblem: Subproblem) -> Callable[[Iteration], bool]:
    def rule(iteration: Iteration) -> bool:
        if iteration.k < parameter_free.shortest_epoch or iteration.estimate is None:
            return False
        return iteration.k >= subproblem.spec(
            parameter_free.epoch_rule, L_k=iteration.estimate, sigma=subproblem.sigma
        )

    return rule


def _handed_on(iteration: Iteration, settings: Settings) -> mpf | None:
    if settings.reading.hands_on_estimate:
        return iteration.estimate
    return iteration.step.M if iteration.step and iteration.weight else None
