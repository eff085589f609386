"""The contracts of Algorithm 4.1, Assumption 3 and Theorem 4.1."""

from accreg.arithmetic.base import Point
from accreg.arithmetic.scalars import Ball
from accreg.contracts.epochs import EpochsWatch
from accreg.contracts.estimates import Estimates
from accreg.contracts.judge import Enclosed
from accreg.contracts.ledger import UNKNOWN
from accreg.events import EpochEnded, EpochStarted, Event, Iteration, Reason, WindowEnded
from accreg_spec import symbols
from accreg_spec.formulas import parameter_free


class AdaptiveWatch:
    """The bounds use the largest estimate seen, and the first subproblem's minimiser for the distance.

    Both are what the proof uses, and neither exceeds what the theorem states.
    """

    def __init__(self, problem: Enclosed, start: Point, sigma_1: Ball) -> None:
        self._judge, self._sigma_1 = problem.judge, sigma_1
        self._epochs = EpochsWatch("thm-4.1", problem, start)
        self.estimates = Estimates(problem.judge)
        self._at_end = self._distance = UNKNOWN
        self._announced: bool | None = None  # whether the last window said that the run stops

    @property
    def iterations(self) -> int:
        return self._epochs.iterations

    def observe(self, event: Event) -> None:
        epochs, spec = self._epochs, self._judge.spec
        match event:
            case EpochStarted():
                self._leave_epoch(stops=False)
                epochs.begin(
                    event, spec(parameter_free.epoch_sigma, s=epochs.count + 1, sigma_1=self._sigma_1)
                )
            case Iteration():
                self._iterate(event)
            case EpochEnded():
                epochs.end(event, has_window=True)
                if event.reason != "reached":
                    self._check_epoch(event.reason)
            case WindowEnded():
                self._end_window(event.reason, stops=event.stops)

    def finish(self, x: Point, reason: Reason) -> None:
        judge, epochs, estimates = self._judge, self._epochs, self.estimates
        self._leave_epoch(stops=True)
        if reason == "reached":
            contract, bound = "thm-4.1/early-exit", judge.spec(symbols.eps)
            meaning = "the run ended early with its gradient above eps"
        else:
            contract, meaning = "thm-4.1/accuracy", "the gradient exceeds the bound of Theorem 4.1"
            bound = judge.spec(parameter_free.accuracy, sigma_1=self._sigma_1, dist=self._distance)
        judge.ledger.at_most(contract, epochs.answer(x).gradient_norm, bound, meaning, epochs.noise)
        bound = judge.spec(parameter_free.iterations, sigma_1=self._sigma_1, L_max=estimates.largest)
        judge.ledger.counts_at_most("thm-4.1/count", epochs.iterations, bound, estimates.doubt)

    def _rule(self) -> Ball:
        sigma = self._epochs.epoch.subproblem.sigma
        return self._judge.spec(parameter_free.epoch_rule, L_k=self.estimates.latest, sigma=sigma)

    def _iterate(self, iteration: Iteration) -> None:
        judge, epoch = self._judge, self._epochs.epoch
        if not epoch.length and epoch.k >= parameter_free.shortest_epoch:
            meaning = "the epoch went on after its rule was met"
            judge.ledger.at_most("thm-4.1/epoch-rule", judge.balls.number(epoch.k), self._rule(), meaning)
        self._epochs.iterate(iteration)
        self.estimates.see(iteration)
        self.estimates.check_cap()

    def _check_epoch(self, reason: Reason) -> None:
        judge, epoch = self._judge, self._epochs.epoch
        self._at_end = self.estimates.latest
        if self._epochs.count == 1:
            self._distance = epoch.R
        if reason == "rule":
            length, meaning = judge.balls.number(epoch.length), "the epoch ended before its rule was met"
            judge.ledger.at_most(
                "thm-4.1/epoch-rule", self._rule().max(parameter_free.shortest_epoch), length, meaning
            )
        bound = UNKNOWN
        if epoch.length >= parameter_free.shortest_epoch:
            bound = judge.spec(parameter_free.adaptive_gap, L_k=self._at_end, R=epoch.R, k=epoch.length)
        epoch.check_gap("thm-4.1/assumption-3-gap", bound)

    def _end_window(self, reason: Reason, *, stops: bool) -> None:
        self._epochs.end_window(reason)
        if reason == "rule":
            epoch, L_2N = self._epochs.epoch, self.estimates.latest
            bound = self._judge.spec(parameter_free.adaptive_window, L_2N=L_2N, R=epoch.R, N=epoch.length)
            epoch.check_window("thm-4.1/assumption-3-window", bound)
            self._check_termination(stops=stops)
            self._announced = stops

    def _leave_epoch(self, *, stops: bool) -> None:
        """The run is held to what it does, whatever it has announced."""
        if self._epochs.owes_window:
            self._end_window("rule", stops=stops)
        elif self._announced is (not stops):
            self._check_termination(stops=stops)
        self._announced = None

    def _check_termination(self, *, stops: bool) -> None:
        judge, epoch, estimate = self._judge, self._epochs.epoch, self.estimates.latest
        limit = judge.spec(
            parameter_free.TERMINATION[judge.settings.edition],
            s=self._epochs.count,
            N=epoch.length,
            sigma=epoch.subproblem.sigma,
            sigma_1=self._sigma_1,
            L_N=self._at_end,
        )
        contract = "thm-4.1/termination"
        if stops:
            judge.ledger.at_most(contract, estimate, limit, "the run stopped before its test was met")
        else:
            judge.ledger.at_most(contract, limit, estimate, "the run went on after its test was met")
