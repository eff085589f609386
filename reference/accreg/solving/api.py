"""The public entry points."""

import warnings
from collections.abc import Callable, Iterator
from typing import Unpack

from accreg.events import Event, exported
from accreg.problems.problem import Problem
from accreg.solving.options import Options
from accreg.solving.plan import Plan
from accreg.solving.result import Result
from accreg.solving.solver import Solver

_LONG_SCHEDULE = 1_000_000  # iterations


def minimize(
    problem: Problem, *, callback: Callable[[Event], object] | None = None, **options: Unpack[Options]
) -> Result:
    """Find a point whose least subgradient has norm at most eps. `callback` sees each event.

    Raises `InputError` on bad input, `ContractViolation` if the run breaks a promise of the theory, and
    `Interrupted`, a `KeyboardInterrupt`, on Ctrl-C. The last two carry the best point so far.
    """

    def on_event(event: Event) -> None:
        if callback:
            callback(exported(event))

    return Solver(problem, options, None if options.get("max_calls") else _announce).run(on_event)


def iterate(problem: Problem, **options: Unpack[Options]) -> Iterator[Event]:
    """The events of a run, checked as they come. With no eps, `cubic-newton` and `acnm` never end."""
    return map(exported, Solver(problem, options).events())


def _announce(plan: Plan) -> None:
    if plan.schedule and plan.schedule.total > _LONG_SCHEDULE and not plan.settings.early_exit:
        advice = "early_exit=True or the method auto will be far quicker"
        warnings.warn(f"the schedule has {plan.schedule.total:,} iterations; {advice}", stacklevel=6)
