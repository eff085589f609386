"""The contracts of Algorithm 4.2 and Theorem 4.2."""

from accreg.arithmetic.base import Point
from accreg.arithmetic.scalars import Ball
from accreg.contracts.adaptive import AdaptiveWatch
from accreg.contracts.envelopes import EnvelopeWatch
from accreg.contracts.estimates import Estimates
from accreg.contracts.judge import Enclosed, Seen
from accreg.contracts.ledger import UNKNOWN
from accreg.contracts.minimizer import enclose, enclosure_at
from accreg.contracts.rounds import RoundsWatch
from accreg.events import Event, Iteration, RoundEnded, RoundStarted
from accreg_spec.formulas import parameter_free

_LARGEST_SOLVED = 30  # variables, up to which a minimiser is sought when nothing bounds its distance


class GuessWatch(RoundsWatch):
    def __init__(self, problem: Enclosed, start: Point) -> None:
        super().__init__("thm-4.2", problem, start)
        self._probe = EnvelopeWatch(problem, start)
        self._run: AdaptiveWatch | None = None
        self._estimates = Estimates(self.judge)
        self._first_guess: Ball | None = None
        self._guess = UNKNOWN

    def begin(self, event: RoundStarted) -> None:
        if event.round == 0:
            return
        spec = self.judge.spec
        self._guess = self.check_parameter(event.D, spec(parameter_free.next_guess, D=self._guess), "D_t")
        sigma_1 = self.check_parameter(
            event.sigma, spec(parameter_free.guess_sigma, D=self._guess), "sigma_1"
        )
        self._run = AdaptiveWatch(self.problem, self.first.x, sigma_1)

    def within(self, event: Event) -> None:
        if isinstance(event, Iteration):
            self._estimates.see(event)
        if self._run:
            self._run.observe(event)
        elif isinstance(event, Iteration):
            self._probe.iterate(event)
            self._estimates.check_cap()

    def end(self, event: RoundEnded, answer: Seen) -> None:
        self.latest, estimate = answer, self._estimates.latest
        if self._run:
            self._run.finish(event.x, event.reason)
        elif estimate.is_finite() and self.iterations == parameter_free.probe_steps:
            grad = self._probe.last.gradient_norm
            self._first_guess = self._guess = self.judge.spec(
                parameter_free.first_guess, grad=grad, L_k=estimate
            )

    def check_totals(self, answer: Seen) -> None:
        """Both bounds speak of the distance to a minimiser, so they stay undecided until one is enclosed."""
        best, estimates = enclosure_at(self.problem, answer), self._estimates
        if not best.error.is_finite() and len(answer.x) <= _LARGEST_SOLVED:
            best = enclose(self.problem, answer.x)
        dist = best.distance(self.first.around)
        if self._first_guess is not None:
            meaning = "the first guess exceeds the distance to the minimisers"
            self.judge.ledger.at_most("thm-4.2/first-guess", self._first_guess, dist, meaning)
        bound = self.judge.spec(parameter_free.guess_iterations, dist=dist, L_max=estimates.largest)
        self.check_count("count", self.iterations, bound, estimates.doubt)
