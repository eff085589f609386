"""Deciding single checks, and keeping count of them.

Both sides of a check are balls whose radius is the run's own rounding error. A check holds if it holds on
the whole of them. It is violated only if it fails by many times their radius. Otherwise it is undecided.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Literal

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.base import Vector
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import Ball, public, text

SLACK = 64  # how many times the rounding error a check must fail by
_SENSITIVITY = 16  # an equation holds only if its tolerance is this far below the term that it is to test

ZERO = Ball(0)
UNKNOWN = Ball.nan()  # as a side it leaves a check undecided, and as a doubt it excuses any failure


class Miscount(StrEnum):
    """The counts that a schedule fixes, each with the meaning of a wrong one."""

    EPOCHS = "the number of epochs is not S"
    LENGTH = "the epoch's length is not N_s"
    WINDOW = "the window is not as long as its epoch"


Subject = Miscount | Literal["parameter"] | None


@dataclass(frozen=True)
class ContractReport:
    """`worst_ratio` is the largest left side over right side among the decided checks."""

    id: str
    held: int = 0
    violated: int = 0
    undecided: int = 0
    worst_ratio: mpf | None = None


@dataclass(frozen=True)
class Place:
    round: int | None = None
    epoch: int | None = None
    k: int | None = None

    def __str__(self) -> str:
        parts = (("round", self.round), ("epoch", self.epoch), ("iteration", self.k))
        return ", ".join(f"{name} {value}" for name, value in parts if value is not None) or "the end"


@dataclass(frozen=True)
class StepFit:
    """What a wrong step is instead."""

    factor: mpf | None  # it is the right step for this multiple of M, if there is one
    relative_error: mpf  # its residual over the gradient where it began


@dataclass(frozen=True)
class Violation:
    """`left` should have been at most `right`, or for an exact check equal to it."""

    contract: str
    left: mpf
    right: mpf
    meaning: str
    place: Place
    fit: StepFit | None = None
    subject: Subject = None  # what should have been equal

    def __str__(self) -> str:
        sides = f"{text(self.left, 6)} against {text(self.right, 6)}"
        return f"{self.contract} is violated at {self.place}: {self.meaning} ({sides})"


Meaning = str | Callable[[], str]


class Ledger:
    def __init__(self, balls: Balls) -> None:
        self.balls = balls
        self.place = Place()
        self.reports: dict[str, ContractReport] = {}
        self.fresh: list[Violation] = []  # since the monitor last handed them on

    def at_most(self, contract: str, left: Ball, right: Ball, meaning: Meaning, doubt: Ball = ZERO) -> None:
        """`doubt` is a further rounding error of the run that the radii do not show."""
        margin = right - left
        if margin >= 0:
            self._held(contract, left, right)
        elif margin.mid() + SLACK * (margin.rad() + doubt.abs_upper()) < 0:
            self._violated(contract, left, right, meaning)
        else:
            self.skip(contract)

    def counts_at_most(self, contract: str, count: int, bound: Ball | int, doubt: Ball = ZERO) -> None:
        self.at_most(contract, Ball(count), Ball(bound), "the count exceeds its bound", doubt)

    def vanishes(
        self, contract: str, residual: Vector[Ball], signal: Ball, meaning: Meaning, allowed: Ball = ZERO
    ) -> None:
        """An equation, up to rounding and `allowed`. `signal` is the size of the term that it is to test."""
        size, tolerance = self.measure(residual, allowed)
        if size > tolerance:
            self._violated(contract, size, tolerance, meaning)
        elif size <= tolerance < signal and _SENSITIVITY * SLACK * self.balls.radius(residual) <= signal:
            self._held(contract, size, tolerance)
        else:
            self.skip(contract)

    def measure(self, residual: Vector[Ball], allowed: Ball = ZERO) -> tuple[Ball, Ball]:
        """A residual's size, and the most that rounding and `allowed` excuse."""
        tolerance = SLACK * self.balls.radius(residual) + allowed
        return self.balls.middle(residual).norm().mid(), tolerance.upper()

    def agrees(self, contract: str, found: Ball, expected: Ball, meaning: str) -> None:
        """Two values of one parameter."""
        error = abs(found - expected)
        tolerance = SLACK * (error.rad() + self.balls.roundoff * abs(expected)).upper()
        if error.mid() > tolerance:
            self._violated(contract, found, expected, meaning, "parameter")
        elif _SENSITIVITY * tolerance <= abs(expected):
            self._held(contract, found, expected)
        else:
            self.skip(contract)

    def equal(self, contract: str, found: int, expected: int, meaning: str) -> None:
        left, right = self.balls.number(found), self.balls.number(expected)
        if found == expected:
            self._held(contract, left, right)
        else:
            subject = meaning if isinstance(meaning, Miscount) else None
            self._violated(contract, left, right, str(meaning), subject)

    def skip(self, contract: str) -> None:
        report = self._report(contract)
        self.reports[contract] = replace(report, undecided=report.undecided + 1)

    def _report(self, contract: str) -> ContractReport:
        return self.reports.get(contract) or ContractReport(contract)

    def _held(self, contract: str, left: Ball, right: Ball) -> None:
        report = self._report(contract)
        self.reports[contract] = replace(
            report, held=report.held + 1, worst_ratio=self._worst(report, left, right)
        )

    def _violated(
        self, contract: str, left: Ball, right: Ball, meaning: Meaning, subject: Subject = None
    ) -> None:
        report = self._report(contract)
        self.reports[contract] = replace(
            report, violated=report.violated + 1, worst_ratio=self._worst(report, left, right)
        )
        found, due = (public(self.balls.nearest(side)) for side in (left, right))
        words = meaning() if callable(meaning) else str(meaning)
        self.fresh.append(Violation(contract, found, due, words, self.place, subject=subject))

    def _worst(self, report: ContractReport, left: Ball, right: Ball) -> mpf | None:
        if not right.mid() > 0:
            return report.worst_ratio
        ratio = public(self.balls.nearest(left.mid() / right.mid()))
        return ratio if report.worst_ratio is None else max(ratio, report.worst_ratio)
