"""The contracts of Algorithm 4.2 and Theorem 4.2."""

from accreg.arithmetic.base import Point
from accreg.arithmetic.scalars import Ball
from accreg.contracts.adaptive import AdaptiveWatch, seen_estimate
from accreg.contracts.envelopes import EnvelopeWatch
from accreg.contracts.judge import Enclosed, Seen
from accreg.contracts.minimizer import enclosure_at, solve
from accreg.contracts.rounds import RoundsWatch
from accreg.events import Event, Iteration, RoundEnded, RoundStarted
from accreg_spec.formulas import parameter_free

_LARGEST_SOLVED = 30  # variables, up to which a minimiser is sought when nothing bounds its distance


class GuessWatch(RoundsWatch):
    def __init__(self, problem: Enclosed, start: Point) -> None:
        super().__init__("thm-4.2", problem, start)
        self._probe = EnvelopeWatch(problem, start)
        self._run: AdaptiveWatch | None = None
        self._estimate: Ball | None = None
        self._first_guess: Ball | None = None
        self._guess: Ball | None = None
        self._largest = self.judge.balls.number(0)

    def begin(self, event: RoundStarted) -> None:
        if event.round == 0:
            return
        spec = self.judge.spec
        if self._guess is not None:
            self._guess = self.check_parameter(event.D, spec(parameter_free.next_guess, D=self._guess), "D_t")
        elif event.D is not None:
            self._guess = self.judge.reported(event.D)
        else:
            raise ValueError("a round of Algorithm 4.2 has no guess, and no probe came before it")
        sigma_1 = self.check_parameter(
            event.sigma, spec(parameter_free.guess_sigma, D=self._guess), "sigma_1"
        )
        self._run = AdaptiveWatch(self.problem, self.first.x, sigma_1)

    def within(self, event: Event) -> None:
        if self._run:
            self._run.observe(event)
            self._largest = self._largest.max(self._run.largest_estimate)
        elif isinstance(event, Iteration):
            self._probe.iterate(event)
            self._estimate = seen_estimate(self.judge, event)
            self._largest = self._largest.max(self._estimate or 0)

    def end(self, event: RoundEnded, answer: Seen) -> None:
        self.latest = answer
        if self._run:
            self._run.finish(event.x, event.reason)
        elif self._estimate and self.iterations == parameter_free.probe_steps:
            grad = self._probe.last.gradient_norm
            self._first_guess = self._guess = self.judge.spec(
                parameter_free.first_guess, grad=grad, L_k=self._estimate
            )

    def check_totals(self, answer: Seen) -> None:
        """Both bounds speak of the distance to a minimiser, so they stay undecided until one is enclosed."""
        best = enclosure_at(self.problem, answer)
        if best is None and len(answer.x) <= _LARGEST_SOLVED:
            best = solve(self.problem, answer.x)
        dist = best and best.distance(self.first.around)
        if dist and self._first_guess:
            meaning = "the first guess exceeds the distance to the minimisers"
            self.judge.ledger.at_most("thm-4.2/first-guess", self._first_guess, dist, meaning)
        elif self._first_guess:
            self.judge.ledger.skip("thm-4.2/first-guess")
        bound = None
        if dist and self._largest > 0:
            bound = self.judge.spec(
                parameter_free.guess_iterations, dist=dist, L_max=self._largest, sigma_1=1
            )
        self.check_count("count", self.iterations, bound)
