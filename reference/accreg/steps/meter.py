"""Counting oracle calls against a budget."""

from collections import Counter
from dataclasses import dataclass


@dataclass(frozen=True)
class Calls:
    """Evaluations of each derivative. `third` counts every higher one, once for each direction."""

    value: int = 0
    gradient: int = 0
    hessian: int = 0
    third: int = 0


class BudgetExhausted(Exception):
    """The method asked for one point more than it was allowed."""


class Meter:
    """The paper's oracle gives all derivatives at a point in one call, so the budget counts points."""

    def __init__(self, budget: int | None = None) -> None:
        self.budget = budget
        self.points = 0
        self.counts: Counter[str] = Counter()

    def visit(self) -> None:
        if self.budget is not None and self.points >= self.budget:
            raise BudgetExhausted
        self.points += 1

    def trial(self) -> None:
        """A step's model is tried at a point. That is no oracle call, but a subclass may limit it."""

    @property
    def calls(self) -> Calls:
        return Calls(**self.counts)
