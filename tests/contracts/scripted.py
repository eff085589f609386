"""Runs in one variable, built event by event, and the checks that the monitor makes of them.

Points are floats, so a run has 53 bits and the rounding error of x is U |x|.
"""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

import pytest
import sympy

import accreg
from accreg import EpochEnded, EpochStarted, Finished, Iteration, RoundEnded, RoundStarted, WindowEnded
from accreg.arithmetic.multiprecision import Multiprecision
from accreg.contracts.judge import Enclosed
from accreg.contracts.ledger import Ledger
from accreg.contracts.monitor import Monitor
from accreg.methods.settings import Settings
from accreg.steps.subproblem import Step
from accreg.subroutines.catalog import SUBROUTINES, Inner

U = 2.0**-52
HAIR = 2.0**-30  # far above the rounding error, and far below any wrong constant


def near(value, rel=1e-6):
    return pytest.approx(value, rel=rel, abs=1e-300)


def parabola(curvature=1, **options):
    return accreg.quadratic([[curvature]], **options)


def power(exponent, **options):
    """|x|^exponent / exponent."""
    return accreg.power_sum([[1]], [0], exponent, **options)


def own_parabola(seen=None, hessian=True, **options):
    """x^2 / 2 as a user's functions. `seen` collects the points at which the gradient is asked for."""

    def gradient(x):
        if seen is not None:
            seen.append(x[0])
        return [x[0]]

    return accreg.from_callables(
        lambda x: x[0] ** 2 / 2, gradient, (lambda x: [[1]]) if hessian else None, x0=[1], **options
    )


class OwnAbs:
    """weight |x| as a user's term."""

    def __init__(self, weight=1):
        self.weight = weight

    def value(self, x):
        return self.weight * abs(x[0])

    def prox(self, x, step):
        shrink = self.weight * step
        return [x[0] - max(-shrink, min(shrink, x[0]))]


def claiming(assumption):
    """A user's subroutine, of which only the points are known."""
    return Inner("own", None, assumption, sympy.Integer(2))


@dataclass
class Check:
    """For an equation, `left` is the residual and `right` its tolerance."""

    contract: str
    verdict: str
    left: float
    right: float
    doubt: float = 0
    signal: float | None = None

    @property
    def sides(self):
        return self.left, self.right


class Transcript(Ledger):
    """A ledger that also keeps each single check."""

    def __init__(self, balls):
        super().__init__(balls)
        self.checks = []

    def _keep(self, decide, contract, *numbers):
        before = self._report(contract)
        decide()
        after = self._report(contract)
        (verdict,) = (v for v in ("held", "violated", "undecided") if getattr(after, v) > getattr(before, v))
        self.checks.append(Check(contract, verdict, *map(float, numbers)))

    def at_most(self, contract, left, right, meaning, *doubt):
        def decide():
            Ledger.at_most(self, contract, left, right, meaning, *doubt)

        self._keep(decide, contract, left, right, *doubt)

    def vanishes(self, contract, residual, signal, meaning, *allowed):
        def decide():
            Ledger.vanishes(self, contract, residual, signal, meaning, *allowed)

        self._keep(decide, contract, *self.measure(residual, *allowed), 0, signal)

    def agrees(self, contract, found, due, meaning):
        self._keep(lambda: Ledger.agrees(self, contract, found, due, meaning), contract, found, due)

    def equal(self, contract, found, due, meaning):
        self._keep(lambda: Ledger.equal(self, contract, found, due, meaning), contract, found, due)


class Run:
    """`values` binds the spec's symbols. Each method shows the monitor one event, and returns the run."""

    def __init__(self, problem, method, x0, inner=None, edition="repaired", bits=53, p=1, **values):
        values = {"p": p, "q": p + 1, "theta": 0} | values
        inner = SUBROUTINES[inner] if isinstance(inner, str) else inner
        settings = Settings(method, {name: Fraction(value) for name, value in values.items()}, edition, inner)
        self.arithmetic = Multiprecision(bits)
        self.x = self.start = self.point(x0)
        self.monitor = Monitor(problem, settings, self.start)
        self.judge, self.violations = self.monitor.judge, []
        self.judge.ledger = Transcript(self.judge.balls)
        self.f = Enclosed(self.judge)
        self.k, self.epoch, self.round = 0, None, 0

    def point(self, x):
        if x is None:
            return self.x
        if isinstance(x, list):
            return self.arithmetic.vector(x)
        return x if hasattr(x, "entries") else self.arithmetic.vector([x])

    def number(self, value):
        return None if value is None else self.arithmetic.number(value)

    def subproblem(self, centers):
        """f with a term at each centre, which comes with sigma after it."""
        return Enclosed(self.judge, tuple((self.point(x), self.number(sigma)) for x, sigma in centers))

    def show(self, kind, x, **fields):
        self.x = self.point(x)
        if kind not in (EpochStarted, RoundStarted):
            fields["gradient_norm"] = None  # the monitor must not believe it
        self.violations += self.monitor.observe(kind(x=self.x, **fields))
        return self

    def iterate(self, x=None, times=1, sequence="accelerated", subgradient=None, step=None, **scalars):
        scalars = {name: self.number(value) for name, value in scalars.items()}
        v = None if subgradient is None else self.point(subgradient)
        for _ in range(times):
            self.k += 1
            fields = {"k": self.k, "epoch": self.epoch, "sequence": sequence, "subgradient": v, "step": step}
            self.show(Iteration, x, **fields, **scalars)
        return self

    def step(self, y, T, v, M=1, x=None, **fields):
        """From y to T, where it reports the subgradient v. The iterate is T unless x is given."""
        step = Step(self.point(T), None if v is None else self.point(v), None, self.point(y), self.number(M))
        return self.iterate(step.x if x is None else x, step=step, **fields)

    def start_epoch(self, sigma, x=None):
        self.k, self.epoch = 0, (self.epoch or 0) + 1
        return self.show(EpochStarted, x, epoch=self.epoch, sigma=self.number(sigma))

    def end_epoch(self, reason="rule", x=None):
        return self.show(EpochEnded, x, epoch=self.epoch, iterations=self.k, reason=reason)

    def whole_epoch(self, sigma, x, length, reason="rule", **fields):
        """It goes to x at once, and stays there."""
        return self.start_epoch(sigma).iterate(x, length, **fields).end_epoch(reason)

    def end_window(self, reason="rule", stops=True):
        return self.show(WindowEnded, None, epoch=self.epoch, stops=stops, reason=reason)

    def start_round(self, x=None, index=None, **parameters):
        self.k, self.epoch, self.round = 0, None, self.round + 1 if index is None else index
        parameters = {name: self.number(value) for name, value in parameters.items()}
        return self.show(RoundStarted, x, round=self.round, **parameters)

    def end_round(self, x=None, reason="rule"):
        return self.show(RoundEnded, x, round=self.round, reason=reason)

    def finish(self, x=None, reason="rule"):
        return self.show(Finished, x, reason=reason)

    def checks(self, contract):
        return [check for check in self.judge.ledger.checks if check.contract == contract]

    def verdicts(self, contract):
        return [check.verdict for check in self.checks(contract)]

    def last(self, contract):
        return self.checks(contract)[-1]

    def made(self):
        """How often each contract was checked."""
        return Counter(check.contract for check in self.judge.ledger.checks)


def both_sides(test):
    """Calls a test with the factors that put a quantity just inside, and just outside, its bound."""
    cases = [(1 - HAIR, "held"), (1 + HAIR, "violated")]
    return pytest.mark.parametrize(("factor", "verdict"), cases, ids=["inside", "outside"])(test)
