"""The contracts of Algorithm 4.1, Assumption 3 and Theorem 4.1."""

from accreg.arithmetic.base import Point
from accreg.arithmetic.scalars import Ball
from accreg.contracts.epochs import EpochsWatch
from accreg.contracts.judge import Enclosed, Judge
from accreg.events import EpochEnded, EpochStarted, Event, Iteration, Reason, WindowEnded
from accreg_spec.formulas import parameter_free


def seen_estimate(judge: Judge, iteration: Iteration) -> Ball | None:
    """An iteration's L_{s,k}, checked against the cap of Assumption 3 where L is known."""
    if iteration.estimate is None:
        return None
    estimate = judge.reported(iteration.estimate)
    if judge.knows("L", "L_0"):
        meaning = "the subroutine's estimate exceeds its cap"
        judge.ledger.at_most(
            "thm-4.1/assumption-3-cap", estimate, judge.spec(parameter_free.estimate_cap), meaning
        )
    return estimate


class AdaptiveWatch:
    """The bounds use the largest estimate seen, and the first subproblem's minimiser for the distance.

    Both are what the proof uses, and neither exceeds what the theorem states.
    """

    def __init__(self, problem: Enclosed, start: Point, sigma_1: Ball) -> None:
        self._judge, self._sigma_1 = problem.judge, sigma_1
        self._epochs = EpochsWatch("thm-4.1", problem, start)
        self._estimate: Ball | None = None
        self._at_end: Ball | None = None
        self._distance: Ball | None = None
        self.largest_estimate = sigma_1 * 0

    @property
    def iterations(self) -> int:
        return self._epochs.iterations

    @property
    def noise(self) -> Ball:
        return self._epochs.noise

    def observe(self, event: Event) -> None:
        epochs, judge = self._epochs, self._judge
        match event:
            case EpochStarted():
                epochs.begin(
                    event, judge.spec(parameter_free.epoch_sigma, s=epochs.count + 1, sigma_1=self._sigma_1)
                )
            case Iteration():
                if not epochs.epoch.length and epochs.epoch.k >= 2 and (rule := self._rule()):
                    k = judge.balls.number(epochs.epoch.k)
                    judge.ledger.at_most(
                        "thm-4.1/epoch-rule", k, rule, "the epoch went on after its rule was met"
                    )
                epochs.iterate(event)
                self._estimate = seen_estimate(judge, event)
                self.largest_estimate = self.largest_estimate.max(self._estimate or 0)
            case EpochEnded():
                epochs.end(event)
                if event.reason != "reached":
                    self._check_epoch(event.reason)
            case WindowEnded():
                epochs.end_window(event.reason)
                if event.reason == "rule":
                    self._check_window(stops=event.stops)

    def finish(self, x: Point, reason: Reason) -> None:
        judge, epochs = self._judge, self._epochs
        if reason != "reached" and self._distance:
            bound = judge.spec(parameter_free.accuracy, sigma_1=self._sigma_1, dist=self._distance)
            meaning = "the gradient exceeds the bound of Theorem 4.1"
            judge.ledger.at_most(
                "thm-4.1/accuracy", epochs.answer(x).gradient_norm, bound, meaning, epochs.noise
            )
        elif reason != "reached":
            judge.ledger.skip("thm-4.1/accuracy")
        if self.largest_estimate > 0:
            bound = judge.spec(parameter_free.iterations, sigma_1=self._sigma_1, L_max=self.largest_estimate)
            total = judge.balls.number(epochs.iterations)
            judge.ledger.at_most("thm-4.1/count", total, bound, "the run took more iterations than promised")
        else:
            judge.ledger.skip("thm-4.1/count")

    def _rule(self) -> Ball | None:
        sigma = self._epochs.epoch.subproblem.sigma
        return self._estimate and self._judge.spec(parameter_free.epoch_rule, L_k=self._estimate, sigma=sigma)

    def _check_epoch(self, reason: Reason) -> None:
        judge, epoch = self._judge, self._epochs.epoch
        self._at_end = estimate = self._estimate
        if self._epochs.count == 1:
            self._distance = epoch.R
        if reason == "rule" and (rule := self._rule()):
            length = judge.balls.number(epoch.length)
            judge.ledger.at_most(
                "thm-4.1/epoch-rule", rule.max(2), length, "the epoch ended before its rule was met"
            )
        elif reason == "rule":
            judge.ledger.skip("thm-4.1/epoch-rule")
        usable = estimate if epoch.length >= 2 else None
        bound = (
            usable
            and epoch.R
            and judge.spec(parameter_free.adaptive_gap, L_k=usable, R=epoch.R, k=epoch.length)
        )
        epoch.check_gap("thm-4.1/assumption-3-gap", bound, binding=True)

    def _check_window(self, *, stops: bool) -> None:
        judge, epoch, estimate = self._judge, self._epochs.epoch, self._estimate
        bound = (
            estimate
            and epoch.R
            and judge.spec(parameter_free.adaptive_window, L_2N=estimate, R=epoch.R, N=epoch.length)
        )
        epoch.check_window("thm-4.1/assumption-3-window", bound)
        if estimate is None or self._at_end is None:
            judge.ledger.skip("thm-4.1/termination")
            return
        limit = judge.spec(
            parameter_free.TERMINATION[judge.settings.edition],
            s=self._epochs.count,
            N=epoch.length,
            sigma=epoch.subproblem.sigma,
            sigma_1=self._sigma_1,
            L_N=self._at_end,
        )
        if stops:
            judge.ledger.at_most(
                "thm-4.1/termination", estimate, limit, "the run stopped before its test was met"
            )
        else:
            judge.ledger.at_most(
                "thm-4.1/termination", limit, estimate, "the run went on after its test was met"
            )
