"""What an algorithm hands back to the one that called it."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.events import Event, Finished, Reason, RoundEnded
from accreg.steps.subproblem import Subproblem


@dataclass(frozen=True)
class Outcome:
    x: Point
    gradient_norm: mpf
    reason: Reason = "rule"
    M: mpf | None = None  # the line-search value to go on with

    def is_final(self, eps: mpf) -> bool:
        """Whether another round would be needless, or in vain."""
        return self.gradient_norm <= eps or self.reason == "stalled"

    def judged(self, eps: mpf) -> "Outcome":
        return replace(self, reason="reached") if self.gradient_norm <= eps else self

    def as_round(self, index: int) -> RoundEnded:
        return RoundEnded(round=index, x=self.x, gradient_norm=self.gradient_norm, reason=self.reason)


Run: TypeAlias = Generator[Event, None, Outcome]


def finishing(run: Run) -> Iterator[Event]:
    """An algorithm's events, and then its answer."""
    outcome = yield from run
    yield Finished(x=outcome.x, gradient_norm=outcome.gradient_norm, reason=outcome.reason)


def standing_still(problem: Subproblem, x: Point) -> Outcome:
    return Outcome(x, problem.visit(x).gradient_norm)
