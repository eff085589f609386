"""Deciding single checks, and keeping count of them.

Both sides of a check are balls whose radius is the run's own rounding error. A check holds if it holds on
the whole of them. It is violated only if it fails by many times their radius. Otherwise it is undecided.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.base import Vector
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import Ball, public, text

SLACK = 64  # how many times the rounding error a check must fail by
_SENSITIVITY = 16  # an equation holds only if its tolerance is this far below the term that it is to test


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

    def at_most(
        self, contract: str, left: Ball, right: Ball, meaning: Meaning, doubt: Ball | None = None
    ) -> None:
        """`doubt` is a further rounding error of the run that the radii do not show."""
        margin = right - left
        if margin >= 0:
            self._held(contract, left, right)
        elif margin.mid() + SLACK * (margin.rad() + (doubt.abs_upper() if doubt else 0)) < 0:
            self._violated(contract, left, right, meaning)
        else:
            self.skip(contract)

    def at_most_if_so(self, contract: str, left: Ball, right: Ball) -> None:
        """A sufficient condition for a contract: its failure decides nothing."""
        if right - left >= 0:
            self._held(contract, left, right)
        else:
            self.skip(contract)

    def vanishes(
        self,
        contract: str,
        residual: Vector[Ball],
        signal: Ball,
        meaning: Meaning,
        allowed: Ball | None = None,
    ) -> None:
        """An equation, up to rounding and `allowed`. `signal` is the size of the term that it is to test."""
        size, tolerance = self.measure(residual, allowed)
        if size > tolerance:
            self._violated(contract, size, tolerance, meaning)
        elif size <= tolerance < signal and _SENSITIVITY * SLACK * self.balls.radius(residual) <= signal:
            self._held(contract, size, tolerance)
        else:
            self.skip(contract)

    def measure(self, residual: Vector[Ball], allowed: Ball | None = None) -> tuple[Ball, Ball]:
        """A residual's size, and the most that rounding and `allowed` excuse."""
        rounding = SLACK * self.balls.radius(residual)
        tolerance = rounding + allowed if allowed else rounding
        return self.balls.middle(residual).norm().mid(), tolerance.upper()

    def agrees(self, contract: str, found: Ball, expected: Ball, meaning: str) -> None:
        """Two values of one parameter."""
        error = abs(found - expected)
        tolerance = SLACK * (error.rad() + self.balls.roundoff * abs(expected)).upper()
        if error.mid() > tolerance:
            self._violated(contract, found, expected, meaning)
        elif _SENSITIVITY * tolerance <= abs(expected):
            self._held(contract, found, expected)
        else:
            self.skip(contract)

    def equal(self, contract: str, found: int, expected: int, meaning: str) -> None:
        left, right = self.balls.number(found), self.balls.number(expected)
        if found == expected:
            self._held(contract, left, right)
        else:
            self._violated(contract, left, right, meaning)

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

    def _violated(self, contract: str, left: Ball, right: Ball, meaning: Meaning) -> None:
        report, worst = self._report(contract), self._worst(self._report(contract), left, right)
        self.reports[contract] = replace(report, violated=report.violated + 1, worst_ratio=worst)
        sides = (public(self.balls.nearest(left)), public(self.balls.nearest(right)))
        self.fresh.append(
            Violation(contract, *sides, meaning if isinstance(meaning, str) else meaning(), self.place)
        )

    def _worst(self, report: ContractReport, left: Ball, right: Ball) -> mpf | None:
        if not right.mid() > 0:
            return report.worst_ratio
        ratio = public(self.balls.nearest(left.mid() / right.mid()))
        return ratio if report.worst_ratio is None else max(ratio, report.worst_ratio)
