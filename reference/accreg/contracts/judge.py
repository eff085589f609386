"""What every contract of a run shares, and a subproblem as the monitor sees it."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.base import Point, Vector
from accreg.arithmetic.evaluator import Evaluator
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import Ball
from accreg.contracts.ledger import UNKNOWN, ZERO, Ledger
from accreg.errors import DomainError
from accreg.lazy import cached_property
from accreg.methods.settings import Settings
from accreg.problems.objective import Convexity
from accreg.problems.problem import Problem
from accreg.steps.meter import Meter
from accreg.steps.oracle import Oracle
from accreg.steps.regularizer import Regularizer

_BESIDE = 1.001  # the multiple of a point at which its curvature is probed


class Judge:
    """Evaluates the problem and the spec in balls of the run's own precision, on a meter of its own."""

    def __init__(self, problem: Problem, settings: Settings, bits: int, meter: Meter) -> None:
        self.problem, self.settings, self.meter = problem, settings, meter
        self.balls = Balls(bits)
        self.oracle = Oracle(problem.objective, self.balls, meter)
        self.spec = Evaluator(self.balls, settings.edition, settings.values)
        self.ledger = Ledger(self.balls)
        self._knows_curvature = problem.objective.enclosable

    @cached_property
    def convexity(self) -> Convexity | None:
        return self.problem.objective.convexity()

    def probe(self, x: Point) -> None:
        """The rounding error of a user's functions is estimated from their curvature, so see some at once."""
        if self._knows_curvature or not x.norm():
            return
        self._knows_curvature = True
        with suppress(DomainError):
            for point in (x * x.arithmetic.number(_BESIDE), x):
                _ = self.oracle.at(self.balls.convert(point)).gradient

    def knows(self, *symbols: str) -> bool:
        return all(symbol in self.settings.values for symbol in symbols)

    def reported(self, number: mpf | Fraction | None) -> Ball:
        """A number that the run computed, with its last bit in doubt."""
        if number is None:
            return UNKNOWN
        value = self.balls.number(number)
        return value + value * self.balls.around_zero(self.balls.nearest(self.balls.roundoff))


@dataclass(frozen=True)
class Enclosed:
    """f plus a term at each centre. The second of each pair is sigma after that term."""

    judge: Judge
    centers: tuple[tuple[Point, mpf], ...] = ()

    def with_center(self, center: Point, sigma: mpf) -> Enclosed:
        return Enclosed(self.judge, (*self.centers, (center, sigma)))

    @property
    def sigma(self) -> Ball:
        return self.judge.balls.number(self.centers[-1][1]) if self.centers else ZERO

    @cached_property
    def regularizer(self) -> Regularizer[Ball]:
        balls, regularizer, before = self.judge.balls, Regularizer[Ball](), ZERO
        for center, sigma in self.centers:
            weight = self.judge.reported(sigma) - before
            regularizer = regularizer.plus(weight, balls.convert(center), self.judge.settings.power)
            before = balls.number(sigma)
        return regularizer

    def at(self, x: Point, reported: Point | None = None, beside: Ball | None = None) -> Seen:
        """At a point of the run, with any subgradient reported there, made from numbers up to `beside`."""
        self.judge.probe(x)
        return Seen(self, x, self.judge.balls.blurred(x, beside), reported)


class Smooth:
    """The smooth part of a subproblem over a ball of points."""

    def __init__(self, subproblem: Enclosed, around: Vector[Ball]) -> None:
        self.around = around
        self.local = subproblem.judge.oracle.at(around)
        self.pulled = subproblem.regularizer.at(around)

    @cached_property
    def gradient(self) -> Vector[Ball]:
        return self.pulled.added_to(self.local.gradient)


class Seen(Smooth):
    """A subproblem at a point of the run, and at all that round to it."""

    def __init__(self, subproblem: Enclosed, x: Point, around: Vector[Ball], reported: Point | None) -> None:
        super().__init__(subproblem, around)
        self.x, self.reported = x, reported
        self._h, self._balls = subproblem.judge.problem.h, subproblem.judge.balls

    @cached_property
    def value(self) -> Ball:
        smooth = self.local.value + self.pulled.value()
        return smooth + self._h.value(self.around) if self._h else smooth

    @cached_property
    def subgradient(self) -> Vector[Ball]:
        """The true one that is nearest to the reported one, or else the least."""
        if self._h is None:
            return self.gradient
        if self.reported is None:
            return self.gradient + self._h.nearest_subgradient(self.x, self.around, -self.gradient)
        reported = self._balls.convert(self.reported)
        if not self._h.enclosable:
            return self._balls.widened(reported, self.noise)
        return self.gradient + self._h.nearest_subgradient(self.x, self.around, reported - self.gradient)

    @cached_property
    def gradient_norm(self) -> Ball:
        """Of f itself: its least subgradient, where h lets that be found."""
        gradient = self.local.gradient
        if self._h is None:
            return gradient.norm()
        if self.reported is not None and not self._h.enclosable:
            return (gradient + self.subgradient - self.gradient).norm()
        return (gradient + self._h.nearest_subgradient(self.x, self.around, -gradient)).norm()

    @cached_property
    def noise(self) -> Ball:
        """The rounding error of a gradient here."""
        return self._balls.radius(self.gradient)
