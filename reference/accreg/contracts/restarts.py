"""The contracts of Algorithms 5.1 and 5.2, Proposition 5.1 and Theorem 5.2."""

from accreg.arithmetic.base import Point
from accreg.arithmetic.scalars import Ball, fraction
from accreg.contracts.adaptive import AdaptiveWatch
from accreg.contracts.judge import Enclosed, Seen
from accreg.contracts.ledger import UNKNOWN
from accreg.contracts.rounds import RoundsWatch
from accreg.contracts.scheduled import ScheduleWatch
from accreg.events import Event, RoundEnded, RoundStarted
from accreg.methods.schedules import schedule_of
from accreg_spec import symbols
from accreg_spec.formulas import uniformly_convex as theory

_NOT_HALVED = "the round did not halve the subgradient"


def _doubt(event: RoundEnded, answer: Seen) -> Ball:
    return answer.noise + answer.gradient_norm if event.reason == "stalled" else answer.noise


class RestartWatch(RoundsWatch):
    _run: ScheduleWatch

    def __init__(self, problem: Enclosed, start: Point) -> None:
        super().__init__("prop-5.1", problem, start)

    def begin(self, event: RoundStarted) -> None:
        spec, balls, grad = self.judge.spec, self.judge.balls, self.latest.gradient_norm
        D = self.check_parameter(event.D, spec(theory.distance, grad=grad), "D")
        eps = self.check_parameter(event.eps, spec(theory.restart_target, grad=grad), "the round's eps")
        schedule = schedule_of(
            self.judge.settings, D=fraction(balls.nearest(D)), eps=fraction(balls.nearest(eps))
        )
        self._run = ScheduleWatch(self.problem, self.latest.x, schedule)

    def within(self, event: Event) -> None:
        self._run.observe(event)

    def end(self, event: RoundEnded, answer: Seen) -> None:
        spec, ledger, before = self.judge.spec, self.judge.ledger, self.latest.gradient_norm
        self.latest, after = answer, answer.gradient_norm
        if self.judge.settings.reading.restart_cut is None:
            self._run.finish(event.x, event.reason)
        if event.reason != "reached" or after > spec(symbols.eps):
            doubt = _doubt(event, answer)
            ledger.at_most("prop-5.1/halving", after, spec(theory.halving) * before, _NOT_HALVED, doubt)
            meaning = "the subgradient exceeds L D^p"
            ledger.at_most(
                "prop-5.1/superlinear", after, spec(theory.superlinear, grad=before), meaning, doubt
            )
        cost = spec(theory.budget_cost) * spec(theory.restart_budget, grad=before)
        self.check_count("round-count", self._run.iterations, cost)

    def check_totals(self, answer: Seen) -> None:
        settings, grad_0 = self.judge.settings, self.first.gradient_norm
        excess = settings.values["degree"] - settings.power
        regime: theory.Regime = "sublinear" if excess > 0 else "superlinear" if excess < 0 else "linear"
        self.check_count("rounds", self.rounds, self.judge.spec(theory.restarts, grad_0=grad_0))
        self.check_count(
            "count", self.iterations, self.judge.spec(theory.restart_iterations[regime], grad_0=grad_0)
        )


class AdaptiveRestartWatch(RoundsWatch):
    """The bounds of Theorem 5.2 are decided where the modulus of degree p + 1 is known."""

    _run: AdaptiveWatch

    def __init__(self, problem: Enclosed, start: Point) -> None:
        super().__init__("thm-5.2", problem, start)
        values = self.judge.settings.values
        self._knows_modulus = values.get("degree") == values["q"]
        self._guess = self.judge.spec(theory.guess_0)

    def begin(self, event: RoundStarted) -> None:
        spec = self.judge.spec
        self._guess = self.check_parameter(event.guess, self._guess, "the guess of the modulus")
        sigma_1 = self.check_parameter(event.sigma, spec(theory.call_sigma, guess=self._guess), "sigma_1")
        self._run = AdaptiveWatch(
            self.problem, self.latest.x if event.x == self.latest.x else self._moved(event), sigma_1
        )

    def _moved(self, event: RoundStarted) -> Point:
        """A round from another point than the monitor expected is in order only if that point is as good."""
        start, meaning = self.problem.at(event.x), "the round does not start from the better point"
        self.judge.ledger.at_most(
            "thm-5.2/parameters", start.gradient_norm, self.latest.gradient_norm, meaning
        )
        self.latest = start
        return event.x

    def within(self, event: Event) -> None:
        self._run.observe(event)

    def end(self, event: RoundEnded, answer: Seen) -> None:
        spec, ledger, after = self.judge.spec, self.judge.ledger, answer.gradient_norm
        self._run.finish(event.x, event.reason)
        half = spec(theory.halving) * self.latest.gradient_norm
        if self._knows_modulus and self._guess <= spec(theory.modulus) and event.reason != "reached":
            ledger.at_most("thm-5.2/halving", after, half, _NOT_HALVED, _doubt(event, answer))
        lowered = spec(theory.lowered_guess, guess=self._guess)
        if after > half:
            self._guess = lowered
        elif not after <= half:  # rounding hides whether it halved, so either guess may follow
            self._guess = lowered.union(self._guess)
        if (
            after.mid() < self.latest.gradient_norm.mid()
            or not self.judge.settings.reading.keeps_better_point
        ):
            self.latest = answer
        estimates = self._run.estimates
        bound = spec(theory.call_iterations, L_max=estimates.largest) if self._knows_modulus else UNKNOWN
        self.check_count("round-count", self._run.iterations, bound, estimates.doubt)

    def check_totals(self, answer: Seen) -> None:
        grad_0 = self.first.gradient_norm
        bound = self.judge.spec(theory.calls, grad_0=grad_0) if self._knows_modulus else UNKNOWN
        self.check_count("rounds", self.rounds, bound)
