"""The monitor of one run."""

from collections.abc import Callable
from typing import Protocol, TypeGuard

from accreg.arithmetic.base import Point
from accreg.contracts.acnm import AcnmWatch
from accreg.contracts.adaptive import AdaptiveWatch
from accreg.contracts.descent import CubicNewtonWatch, NewtonWatch
from accreg.contracts.guessing import GuessWatch
from accreg.contracts.judge import Enclosed, Judge
from accreg.contracts.ledger import ContractReport, Place, Violation
from accreg.contracts.restarts import AdaptiveRestartWatch, RestartWatch
from accreg.contracts.scheduled import ScheduleWatch
from accreg.events import Event, Finished, Iteration, Reason
from accreg.methods.schedules import schedule_of
from accreg.methods.settings import Settings
from accreg.problems.problem import Problem
from accreg.steps.meter import Meter
from accreg_spec import symbols


class Watch(Protocol):
    def observe(self, event: Event) -> None: ...

    def finish(self, x: Point, reason: Reason) -> None: ...


class SingleLoop:
    """A method with no end of its own promises nothing about its last point."""

    def __init__(self, steps: AcnmWatch | CubicNewtonWatch) -> None:
        self.steps = steps

    def observe(self, event: Event) -> None:
        if isinstance(event, Iteration):
            self.steps.iterate(event)

    def finish(self, x: Point, reason: Reason) -> None:
        return None


def _is_newtons(event: Event) -> TypeGuard[Iteration]:
    return isinstance(event, Iteration) and event.sequence == "newton"


class Race:
    """`auto`: two sequences that share only their start and their answer."""

    def __init__(self, problem: Enclosed, start: Point) -> None:
        self._newton, self._accelerated = NewtonWatch(problem, start), GuessWatch(problem, start)

    def observe(self, event: Event) -> None:
        if _is_newtons(event):
            self._newton.iterate(event)
        else:
            self._accelerated.observe(event)

    def finish(self, x: Point, reason: Reason) -> None:
        self._accelerated.finish(x, reason)


def _scheduled(f: Enclosed, x0: Point) -> Watch:
    return ScheduleWatch(f, x0, schedule_of(f.judge.settings))


_WATCHES: dict[str, Callable[[Enclosed, Point], Watch]] = {
    "auto": Race,
    "cubic-newton": lambda f, x0: SingleLoop(CubicNewtonWatch(f, x0)),
    "acnm": lambda f, x0: SingleLoop(AcnmWatch(f, x0, f.judge.spec(symbols.L))),
    "cubic-ar": _scheduled,
    "ar": _scheduled,
    "adaptive-ar": lambda f, x0: AdaptiveWatch(f, x0, f.judge.spec(symbols.sigma_1)),
    "guess-and-check": GuessWatch,
    "restart": RestartWatch,
    "adaptive-restart": AdaptiveRestartWatch,
}


class Monitor:
    """Judges a run that starts at `start` and computes in that point's precision."""

    def __init__(
        self, problem: Problem, settings: Settings, start: Point, meter: Meter | None = None
    ) -> None:
        self.judge = Judge(problem, settings, start.arithmetic.bits, meter or Meter())
        self._round: int | None = None
        with self.judge.balls.working:
            self.watch = _WATCHES[settings.method](Enclosed(self.judge), start)

    @property
    def reports(self) -> tuple[ContractReport, ...]:
        return tuple(self.judge.ledger.reports.values())

    def observe(self, event: Event) -> list[Violation]:
        """The contracts that this event violates."""
        ledger = self.judge.ledger
        self._round = getattr(event, "round", self._round)
        within = None if isinstance(event, Finished) or _is_newtons(event) else self._round
        ledger.place = Place(within, getattr(event, "epoch", None), getattr(event, "k", None))
        with self.judge.balls.working:
            if isinstance(event, Finished):
                self.watch.finish(event.x, event.reason)
            else:
                self.watch.observe(event)
        violations, ledger.fresh = ledger.fresh, []
        return violations
