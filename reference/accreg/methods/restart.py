"""Algorithm 5.1: restarting Algorithm 3.1 on a uniformly convex problem."""

from itertools import count

from accreg.arithmetic.base import Point
from accreg.arithmetic.scalars import fraction
from accreg.events import Iteration, RoundStarted
from accreg.methods.ar import ar
from accreg.methods.outcome import Outcome, Run, standing_still
from accreg.methods.schedules import schedule_of
from accreg.methods.settings import Settings
from accreg.steps.subproblem import Subproblem
from accreg_spec import symbols
from accreg_spec.formulas import uniformly_convex


def restart(problem: Subproblem, start: Point, settings: Settings) -> Run:
    """Each subgradient bounds the distance that is left, and each round at least halves the subgradient."""
    spec, outcome = problem.spec, standing_still(problem, start)
    eps, cut = spec(symbols.eps), settings.reading.restart_cut
    for index in count(1):
        if outcome.is_final(eps):
            break
        grad = outcome.gradient_norm
        D, target = (
            spec(uniformly_convex.distance, grad=grad),
            spec(uniformly_convex.restart_target, grad=grad),
        )
        yield RoundStarted(round=index, x=outcome.x, D=D, eps=target)
        schedule = schedule_of(settings, D=fraction(D), eps=fraction(target))
        run = ar(
            problem,
            outcome.x,
            schedule,
            settings.subroutine,
            max(eps, target) if settings.early_exit else None,
        )
        outcome = yield from (run if cut is None else _cut_short(run, int(spec(cut, grad=grad))))
        yield outcome.as_round(index)
    return outcome.judged(eps)


def _cut_short(run: Run, iterations: int) -> Run:
    while True:
        try:
            event = next(run)
        except StopIteration as end:
            outcome: Outcome = end.value
            return outcome
        yield event
        if isinstance(event, Iteration) and (iterations := iterations - 1) <= 0:
            return Outcome(event.x, event.gradient_norm)
