"""What the methods with rounds share: they go on exactly while the gradient exceeds eps."""

from abc import ABC, abstractmethod

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import Ball
from accreg.contracts.judge import Enclosed, Seen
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
            eps, meaning = self.judge.spec(symbols.eps), "a round began although the gradient was within eps"
            self.judge.ledger.at_most(f"{self.result}/termination", eps, self.latest.gradient_norm, meaning)
            self.begin(event)
            self.rounds += 1
        elif isinstance(event, RoundEnded):
            self.end(event, self.problem.at(event.x))
        else:
            self.iterations += isinstance(event, Iteration)
            self.within(event)

    def finish(self, x: Point, reason: Reason) -> None:
        answer, contract = self.problem.at(x), f"{self.result}/termination"
        eps = self.judge.spec(symbols.eps)
        if reason == "stalled":
            self.judge.ledger.at_most_if_so(contract, answer.gradient_norm, eps)
        else:
            self.judge.ledger.at_most(
                contract, answer.gradient_norm, eps, "the run stopped with its gradient above eps"
            )
        if self.rounds:
            self.check_totals(answer)

    def check_count(self, words: str, count: int, bound: Ball | None) -> None:
        contract = f"{self.result}/{words}"
        if bound is None:
            self.judge.ledger.skip(contract)
        else:
            self.judge.ledger.at_most(
                contract, self.judge.balls.number(count), bound, "the count exceeds its bound"
            )

    def check_parameter(self, reported: mpf | None, due: Ball, what: str) -> Ball:
        """Returns the value that the round goes by."""
        if reported is None:
            return due
        value = self.judge.balls.number(reported)
        self.judge.ledger.agrees(
            f"{self.result}/parameters", value, due, f"{what} is not the value that is due"
        )
        return value
