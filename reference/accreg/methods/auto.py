"""The default: Algorithm 4.2 with early exit, raced against the monotone Newton sequence.

Newton's sequence supplies the speed, and Algorithm 4.2 the worst-case bound. With a fixed share of the
iterations each, the race takes at most 1 + newton_share times the iterations of Algorithm 4.2.
"""

from collections.abc import Iterator

from accreg.arithmetic.base import Point
from accreg.errors import DomainError
from accreg.events import Event, Finished, Iteration, Reason
from accreg.methods.guess_and_check import guess_and_check
from accreg.methods.outcome import finishing
from accreg.methods.settings import Settings
from accreg.steps.mixed import Mixed
from accreg.steps.subproblem import Subproblem
from accreg.subroutines.early_steps import newton_from_floats
from accreg.subroutines.newton_sequence import newton_sequence
from accreg_spec import symbols


def newton_share(order: int) -> int:
    """Newton's steps for each accelerated one. At order 1 they are plain gradient steps, and earn no more."""
    return 1 if order == 1 else 4


def auto(problem: Subproblem, start: Point, settings: Settings) -> Iterator[Event]:
    eps, share = problem.spec(symbols.eps), newton_share(settings.order)
    problem = Mixed.of(problem, eps)
    # Given L, the monitor tests it on every step, which it can do at the run's own precision only.
    newton = newton_sequence if "L" in settings.values else newton_from_floats
    accelerated = _while_defined(finishing(guess_and_check(problem, start, settings)))
    for last in newton(problem, start, problem.spec(symbols.L_0), eps):
        yield last
        if last.gradient_norm <= eps:
            break
        if last.k % share:
            continue
        for event in accelerated:
            if isinstance(event, Finished) and event.reason != "reached":
                break
            yield event
            if isinstance(event, Finished):
                return
            if isinstance(event, Iteration) and event.gradient_norm > eps:
                break
    reason: Reason = "reached" if last.gradient_norm <= eps else "stalled"
    yield Finished(x=last.x, gradient_norm=last.gradient_norm, reason=reason, sequence="newton")


def _while_defined(events: Iterator[Event]) -> Iterator[Event]:
    """Extrapolation may leave the domain of a formula. Newton's sequence then goes on alone."""
    try:
        yield from events
    except DomainError:
        return
