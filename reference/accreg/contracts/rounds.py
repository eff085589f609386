"""What the methods with rounds share: they go on exactly while the gradient exceeds eps."""

from abc import ABC, abstractmethod

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import Ball
from accreg.contracts.judge import Enclosed, Seen
from accreg.contracts.ledger import UNKNOWN, ZERO
from accreg.events import Event, Iteration, Reason, RoundEnded, RoundStarted
from accreg_spec import symbols


class RoundsWatch(ABC):
    def __init__(self, result: str, problem: Enclosed, start: Point) -> None:
        self.result, self.problem, self.judge = result, problem, problem.judge
        self.first = self.latest = problem.at(start)  # `latest` is the point that the method holds
        self.rounds = self.iterations = 0

    @abstractmethod
    def begin(self, event: RoundStarted) -> None: ...

    @abstractmethod
    def within(self, event: Event) -> None: ...

    @abstractmethod
    def end(self, event: RoundEnded, answer: Seen) -> None: ...

    @abstractmethod
    def check_totals(self, answer: Seen) -> None: ...

    def observe(self, event: Event) -> None:
        if isinstance(event, RoundStarted):
            if event.round:  # Algorithm 4.2 makes its probe, round 0, before any test
                self._check_going_on()
            self.begin(event)
            self.rounds += 1
        elif isinstance(event, RoundEnded):
            self.end(event, self.problem.at(event.x))
        else:
            self.iterations += isinstance(event, Iteration)
            self.within(event)

    def finish(self, x: Point, reason: Reason) -> None:
        judge, answer = self.judge, self.problem.at(x)
        meaning, doubt = (
            "the run stopped with its gradient above eps",
            UNKNOWN if reason == "stalled" else ZERO,
        )
        contract = f"{self.result}/termination"
        judge.ledger.at_most(contract, answer.gradient_norm, judge.spec(symbols.eps), meaning, doubt)
        if self.rounds:
            self.check_totals(answer)

    def _check_going_on(self) -> None:
        """The last bit of eps is in doubt, so that a gradient equal to it does not pass for a larger one."""
        eps = self.judge.reported(self.judge.settings.values["eps"])
        meaning = "a round began although the gradient was within eps"
        self.judge.ledger.at_most(f"{self.result}/termination", eps, self.latest.gradient_norm, meaning)

    def check_count(self, words: str, count: int, bound: Ball, doubt: Ball = ZERO) -> None:
        self.judge.ledger.counts_at_most(f"{self.result}/{words}", count, bound, doubt)

    def check_parameter(self, reported: mpf | None, due: Ball, what: str) -> Ball:
        """Returns the value that the round goes by."""
        if reported is None:
            return due
        value = self.judge.balls.number(reported)
        self.judge.ledger.agrees(
            f"{self.result}/parameters", value, due, f"{what} is not the value that is due"
        )
        return value
