"""Testing the known mistakes against a trace.

Each mistake is a rival account of the rows, and is dropped at the first row that it cannot explain. One that
explains a deviation is its likely cause. One that outlives a faultless trace was too slight for it to show.
"""

import math
from abc import ABC, abstractmethod
from fractions import Fraction
from functools import cache

from accreg.arithmetic.base import Point, Vector
from accreg.arithmetic.evaluator import upper_bound
from accreg.arithmetic.scalars import Ball
from accreg.contracts.cubic import lowest_point, step_from
from accreg.contracts.judge import Enclosed, Smooth
from accreg.contracts.ledger import SLACK
from accreg.events import EpochEnded, EpochStarted, Event, Iteration, RoundStarted
from accreg.subroutines.estimate_function import EstimateFunction
from accreg.validation.mistakes import MISTAKES, OF_THE_REGULARIZER, Centers, Mistake
from accreg_spec import symbols
from accreg_spec.formulas import acnm, cubic_ar

HORIZON = 12  # steps of each epoch in which the rivals are followed. The first steps are the longest.
_CLEARLY = 8  # the factor by which one regulariser must fit an epoch's end better than another


class Rivals(ABC):
    def __init__(self, problem: Enclosed, start: Point) -> None:
        self._problem, self._judge, self._start = problem, problem.judge, start
        self._centers: Centers = ()

    @abstractmethod
    def observe(self, event: Event, line: int) -> None: ...

    @abstractmethod
    def explaining(self, line: int) -> list[Mistake]:
        """The mistakes that best account for a deviation on this line."""

    @abstractmethod
    def unrefuted(self) -> list[Mistake]:
        """The mistakes that the trace would not have shown."""


@cache
def _a(k: int) -> Fraction:
    return upper_bound(acnm.a_k, "printed", {"k": Fraction(k)})


@cache
def _A(k: int) -> Fraction:
    return upper_bound(acnm.A_k, "printed", {"k": Fraction(k)})


class _Rival:
    """One run of cubic Newton or of Algorithm 2.1, with a mistake in it."""

    def __init__(self, mistake: Mistake, problem: Enclosed, centers: Centers, x0: Point) -> None:
        self._mistake, self._judge = mistake, problem.judge
        judge, number = problem.judge, problem.judge.balls.number
        self._subproblem = Enclosed(judge, mistake.centers(centers) if mistake.centers else centers)
        start = centers[-1][0] if centers and mistake.cold != "start" else x0
        self._x, self._anchor = judge.balls.blurred(start), judge.balls.blurred(x0 if mistake.cold else start)
        self._accelerated = judge.settings.method != "cubic-newton"
        sigma = number(centers[-1][1] if centers else 0) * number(mistake.sigma * mistake.smoothness)
        self._L = judge.spec(cubic_ar.subproblem_L, sigma=sigma) if self._accelerated else sigma
        weight = judge.spec(acnm.prox_stiffness, L=self._L) * number(mistake.C)
        self._estimate = EstimateFunction(self._anchor, weight, judge.settings.power)

    def fits(self, k: int, x: Point) -> bool | None:
        mistake, judge, y = self._mistake, self._judge, self._base(k - 1)
        self._x = judge.balls.blurred(x, y.norm())
        step = step_from(self._subproblem, y, self._x, self._L, k)
        if mistake.flat:
            step.slope = step.base.pulled.added_to(step.model)
        if not self._accelerated:
            return step.fits(judge.spec(symbols.M) * judge.balls.number(mistake.M))
        if k == 1:
            return step.fits(judge.spec(acnm.first_M, L=self._L) * judge.balls.number(mistake.first_M))
        at = Smooth(self._subproblem, y if mistake.tangent == "base" else self._x)
        gradient = at.local.gradient if mistake.tangent == "objective" else at.gradient
        self._estimate.tilt(judge.balls.number(_a(k - 1 + mistake.tangent_shift)), gradient)
        return step.fits(judge.spec(acnm.M, L=self._L) * judge.balls.number(mistake.M))

    def _base(self, k: int) -> Vector[Ball]:
        if k == 0 or not self._accelerated:
            return self._x
        balls, wrong = self._judge.balls, self._mistake.share
        share = balls.number(wrong(_a, _A, k) if wrong else _a(k) / _A(k + 1))
        return self._x * (1 - share) + lowest_point(balls, self._estimate, self._anchor) * share


class StepRivals(Rivals):
    """For the three cubic methods, whose every step is fixed."""

    def __init__(self, problem: Enclosed, start: Point) -> None:
        super().__init__(problem, start)
        method = self._judge.settings.method
        self._lives: dict[Mistake, float] = dict.fromkeys(
            MISTAKES[method], math.inf
        )  # the line that refuted it
        self._followed: dict[int, list[Mistake]] = {}  # for each line within the horizon, those that fit it
        self._running: dict[Mistake, _Rival] = {}
        if method != "cubic-ar":
            self._begin()

    def observe(self, event: Event, line: int) -> None:
        if isinstance(event, EpochStarted):
            self._centers = (*self._centers, (event.x, event.sigma))
            self._begin()
        elif isinstance(event, Iteration) and event.k <= HORIZON:
            fits = {mistake: rival.fits(event.k, event.x) for mistake, rival in self._running.items()}
            self._followed[line] = [mistake for mistake in fits if fits[mistake]]
            for mistake in (mistake for mistake in fits if fits[mistake] is False):
                self._lives[mistake] = line
                del self._running[mistake]

    def explaining(self, line: int) -> list[Mistake]:
        fitting = self._followed.get(line, [])
        longest = max((self._lives[mistake] for mistake in fitting), default=0)
        return [mistake for mistake in fitting if self._lives[mistake] == longest]

    def unrefuted(self) -> list[Mistake]:
        return [mistake for mistake, life in self._lives.items() if life == math.inf]

    def _begin(self) -> None:
        with self._judge.balls.working:
            self._running = {
                mistake: _Rival(mistake, self._problem, self._centers, self._start)
                for mistake in self.unrefuted()
                if mistake.first_epoch <= len(self._centers)
            }


class EpochRivals(Rivals):
    """Where the subroutine is free: an epoch's end is nearly stationary for the subproblem that it solved."""

    def __init__(self, problem: Enclosed, start: Point) -> None:
        super().__init__(problem, start)
        self._standing = list(OF_THE_REGULARIZER)
        self._better: list[tuple[int, int, list[Mistake]]] = []  # an epoch's lines, and what fits it better
        self._first_line = 0

    def observe(self, event: Event, line: int) -> None:
        if isinstance(event, RoundStarted):
            self._centers = ()
        elif isinstance(event, EpochStarted):
            self._centers, self._first_line = (*self._centers, (event.x, event.sigma)), line
        elif isinstance(event, EpochEnded) and event.reason != "reached":
            self._compare(event.x, line)

    def explaining(self, line: int) -> list[Mistake]:
        return next((mistakes for first, last, mistakes in self._better if first <= line <= last), [])

    def unrefuted(self) -> list[Mistake]:
        return self._standing

    def _compare(self, x: Point, line: int) -> None:
        due = self._misfit(self._centers, x)
        misfits = {
            mistake: self._misfit(mistake.centers(self._centers), x)
            for mistake in self._standing
            if mistake.centers and mistake.first_epoch <= len(self._centers)
        }
        self._standing = [m for m in self._standing if m not in misfits or not misfits[m] > _CLEARLY * due]
        if better := [mistake for mistake, misfit in misfits.items() if _CLEARLY * misfit < due]:
            least = min(misfits[mistake] for mistake in better)
            self._better.append((self._first_line, line, [m for m in better if misfits[m] <= 2 * least]))

    def _misfit(self, centers: Centers, x: Point) -> Ball:
        seen = Enclosed(self._judge, centers).at(x)
        return (seen.subgradient.norm() + SLACK * seen.noise).mid()
