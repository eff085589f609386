"""What all accumulative methods promise of an epoch: its start is no worse than before, and it contracts."""

from accreg.arithmetic.base import Point
from accreg.arithmetic.scalars import Ball
from accreg.contracts.acnm import AcnmWatch
from accreg.contracts.envelopes import EnvelopeWatch
from accreg.contracts.judge import Enclosed, Seen
from accreg.contracts.ledger import UNKNOWN, ZERO, Miscount
from accreg.contracts.minimizer import Minimizer, distance_bound, enclose
from accreg.contracts.prox_function import check_prox_function
from accreg.events import EpochEnded, EpochStarted, Iteration, Reason
from accreg.lazy import cached_property
from accreg_spec.formulas import cubic_ar, framework

# The results that the two contracts are filed under, by the result that the run follows.
_SOURCES = {
    "prop-2.2": ("prop-2.2", "prop-2.2"),
    "thm-3.4": ("lemma-3.2", "lemma-3.3"),
    "thm-3.7": ("lemma-3.2", "lemma-3.6"),
    "thm-4.1": ("thm-4.1", "thm-4.1"),
}


class EpochWatch:
    """One epoch and its window. `start` is where the last epoch ended, whatever this one claims."""

    def __init__(self, result: str, earlier: Enclosed, start: Point, event: EpochStarted) -> None:
        self._result, self._judge = result, earlier.judge
        self.index, self.subproblem = event.epoch, earlier.with_center(event.x, event.sigma)
        self._start = self._judge.balls.blurred(start)
        self.inner: AcnmWatch | EnvelopeWatch
        if result == "prop-2.2":
            L = self._judge.spec(cubic_ar.subproblem_L, sigma=self.subproblem.sigma)
            self.inner = AcnmWatch(self.subproblem, event.x, L)
        else:
            self.inner = EnvelopeWatch(self.subproblem, event.x)
        self.k = self.length = 0  # the length is set when the epoch ends
        self.end = self.inner.last
        self.least: Seen | None = None  # the window's point of least subgradient
        self.noise = ZERO
        self._first: Seen | None = None

    @cached_property
    def minimizer(self) -> Minimizer:
        if isinstance(self.inner, AcnmWatch):
            return self.inner.minimizer
        return enclose(self.subproblem, self.inner.last.x)

    @cached_property
    def R(self) -> Ball:
        """The distance from the epoch's start to its minimiser."""
        return self.minimizer.distance(self._start)

    @property
    def window(self) -> int:
        """The iterations since the epoch ended."""
        return self.k - self.length

    @property
    def wander(self) -> Ball:
        """How far rounding alone can carry an iterate from the minimiser."""
        return distance_bound(self.subproblem, self.noise)

    def iterate(self, iteration: Iteration) -> None:
        self.k += 1
        self.inner.iterate(iteration)
        seen = self.inner.candidate if isinstance(self.inner, EnvelopeWatch) else self.inner.last
        self._first = self._first or seen
        if self.length and (
            self.least is None or seen.subgradient.norm().mid() < self.least.subgradient.norm().mid()
        ):
            self.least = seen

    def note(self, reason: Reason) -> None:
        """A stall excuses what so small a subgradient can explain, but makes nothing hold."""
        last = self.inner.last
        self.noise = self.noise.max(
            last.noise + last.subgradient.norm() if reason == "stalled" else last.noise
        )

    def finish(self, event: EpochEnded, earlier: "EpochWatch | None") -> None:
        self.length, last = self.k, self.inner.last
        self.end = last if event.x == last.x else self.subproblem.at(event.x)
        self.note(event.reason)
        if event.reason == "reached":
            return
        ledger, (closer, contraction) = self._judge.ledger, _SOURCES[self._result]
        if event.reason == "contracted":
            limit = self._judge.spec(
                framework.exit_gradient, sigma=self.subproblem.sigma, r=(self.end.around - self._start).norm()
            )
            meaning = "the epoch ended early with no certificate"
            ledger.at_most(f"{self._result}/early-exit", self.end.subgradient.norm(), limit, meaning)
        if self._first and self._result != "prop-2.2":
            check_prox_function(self.subproblem, self._first, self.end)
        if earlier:
            meaning = "the new minimiser is further from the epoch's start than the last one"
            ledger.at_most(f"{closer}/closer-start", self.R, earlier.minimizer.distance(self._start), meaning)
        left, limit = (
            self.minimizer.distance(self.end.around),
            self._judge.spec(framework.contraction) * self.R,
        )
        meaning = "the epoch did not get four times closer to its minimiser"
        ledger.at_most(f"{contraction}/contraction", left, limit, meaning, self.wander)

    def check_gap(self, contract: str, bound: Ball, *, binding: bool = True) -> None:
        """An assumption's bound on the value at x_s. One that is not binding can only hold."""
        meaning = "the subroutine's value is worse than its constant promises"
        doubt = self.wander * self.noise if binding else UNKNOWN
        self._judge.ledger.at_most(contract, self.end.value - self.minimizer.value, bound, meaning, doubt)

    def check_window(self, contract: str, bound: Ball) -> None:
        """An assumption's bound on the window's least subgradient."""
        least = self.least.subgradient.norm() if self.least else UNKNOWN
        meaning = "the subroutine's subgradients are larger than its constant promises"
        self._judge.ledger.at_most(contract, least, bound, meaning, self.noise)


class EpochsWatch:
    """The epochs of one run of Algorithm 2.2, 3.1 or 4.1."""

    def __init__(self, result: str, problem: Enclosed, start: Point) -> None:
        self.result, self.problem, self.judge, self.start = result, problem, problem.judge, start
        self.iterations = self.count = 0
        self.noise = ZERO  # summed over the epochs and windows
        self.owes_window = False
        self.current: EpochWatch | None = None
        self._earlier: EpochWatch | None = None

    @property
    def epoch(self) -> EpochWatch:
        if self.current is None:
            raise ValueError("an event of an epoch came before the epoch started")
        return self.current

    def begin(self, event: EpochStarted, sigma: Ball) -> None:
        """`sigma` is the value that is due."""
        self.count += 1
        ledger, balls, contract = self.judge.ledger, self.judge.balls, f"{self.result}/schedule"
        start = self.current.end.x if self.current else self.start
        ledger.agrees(contract, balls.number(event.sigma), sigma, "sigma_s is not the value that is due")
        if event.x != start:
            meaning = "the epoch does not start where the last one ended"
            ledger.vanishes(contract, balls.convert(event.x) - balls.blurred(start), ZERO, meaning)
        self._earlier = self.current
        self.current = EpochWatch(
            self.result, self.current.subproblem if self.current else self.problem, start, event
        )

    def iterate(self, iteration: Iteration) -> None:
        self.iterations += 1
        self.epoch.iterate(iteration)

    def end(self, event: EpochEnded, *, has_window: bool) -> None:
        """`has_window` says that the algorithm goes on for as long again, if the epoch ran in full."""
        self.epoch.finish(event, self._earlier)
        self.owes_window = has_window and event.reason == "rule"
        self.noise += self.epoch.noise

    def end_window(self, reason: Reason) -> None:
        epoch, self.owes_window = self.epoch, False
        epoch.note(reason)
        self.noise += epoch.noise
        if reason == "rule":
            self.judge.ledger.equal(f"{self.result}/schedule", epoch.window, epoch.length, Miscount.WINDOW)

    def answer(self, x: Point) -> Seen:
        """f at the run's answer, with the subgradient that the run reported there if the monitor saw it."""
        known = (self.current.end, self.current.least, self.current.inner.last) if self.current else ()
        return next((seen for seen in known if seen and seen.x is x), None) or self.problem.at(x)
