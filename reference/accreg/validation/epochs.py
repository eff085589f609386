"""Replaying the epochs of Algorithms 2.2, 3.1 and 4.1.

A trace does not say why an epoch ended, and would not be believed if it did. The reason is read off its
last point, and the monitor then holds the epoch to what that reason promises.
"""

from dataclasses import dataclass

from accreg.arithmetic.base import Point
from accreg.arithmetic.scalars import Ball
from accreg.contracts.judge import Enclosed
from accreg.contracts.ledger import Miscount
from accreg.events import EpochEnded, EpochStarted, Reason, WindowEnded
from accreg.formats.trace_structs import Record
from accreg.methods.schedules import Schedule
from accreg.validation.ration import OutOfRation
from accreg.validation.recording import Segment
from accreg.validation.session import UNREPORTED, Session
from accreg_spec import symbols
from accreg_spec.formulas import framework, parameter_free

_STALLED = "the full length of an epoch that stopped at rounding level"
# Each epoch makes the next one dearer, and a wrong k can make an epoch of every row.
_MOST_AFTER_DEVIATION = 24


@dataclass(frozen=True)
class Answer:
    """What a run of epochs returns. `row` is its last."""

    x: Point
    reason: Reason
    row: Record


class Epoch:
    """One epoch's rows, with any window after them."""

    def __init__(
        self, session: Session, result: str, segment: Segment, earlier: Enclosed, start: Point, due: Ball
    ) -> None:
        if session.findings and len(earlier.centers) >= _MOST_AFTER_DEVIATION:
            raise OutOfRation
        self._session, self._segment, self._schedule = session, segment, f"{result}/schedule"
        self._index, self._start, self.count = segment.first.epoch or 1, start, segment.count
        reported = session.given(segment.first, "sigma")
        sigma = reported or session.nearest(due)
        self.subproblem, self.end = earlier.with_center(start, sigma), start
        self._best: tuple[Ball, Point] | None = None
        session.check_start(segment, start)
        with session.uncounted(self._schedule, unless=reported is not None):
            session.emit(EpochStarted(epoch=self._index, x=start, sigma=sigma), segment.first)

    def has_reached(self, enough: Ball | None, *, leniently: bool) -> bool:
        return enough is not None and self._session.is_within(
            self._answer("reached"), enough, leniently=leniently
        )

    def has_stalled(self) -> bool:
        last = self._segment.last
        return self._session.has_stalled(self.subproblem.at(self._session.candidate(last)), last)

    def has_contracted(self) -> bool:
        session = self._session
        seen = self.subproblem.at(session.point(self._segment.last.vectors["x"]))
        moved = (seen.around - session.judge.balls.convert(self._start)).norm()
        limit = session.spec(framework.exit_gradient, sigma=self.subproblem.sigma, r=moved)
        return seen.subgradient.norm().mid() <= limit.mid()

    def ruled_length(self) -> Record | None:
        """The row at which the estimates meet Algorithm 4.1's rule for N_s."""
        for k, row in enumerate(self._segment, 1):
            if (estimate := self._session.given(row, "estimate")) is None:
                return None
            L_k = self._session.judge.reported(estimate)
            if (
                k >= parameter_free.shortest_epoch
                and not self._session.spec(parameter_free.epoch_rule, L_k=L_k, sigma=self.subproblem.sigma)
                > k
            ):
                return row
        return None

    def play(self, length: int, reason: Reason | None, *, window: bool, stops: bool = True) -> None:
        """The rows after `length` are the window, if there is one. With no `reason` the trace breaks off."""
        session, due = self._session, 2 * length if window else length
        for k, row in enumerate(self._segment, 1):
            if k == due + 1:
                with session.checking(row):
                    what = Miscount.WINDOW if window else Miscount.LENGTH
                    session.ledger.equal(self._schedule, self.count - (due - length), length, what)
            session.iterate(row, self.subproblem)
            if window and k > length:
                self._consider(session.candidate(row))
            elif window and k == length and (k < self.count or reason != "reached"):
                self._end(row, "rule")
            elif k == self.count and reason:
                self._end(row, reason)
                window = False
        if window and reason and self.count >= length:
            x = self._answer(reason)
            ended = WindowEnded(epoch=self._index, x=x, gradient_norm=UNREPORTED, stops=stops, reason=reason)
            session.emit(ended, self._segment.last)
        if reason == "stalled":
            session.untested[_STALLED] = None

    def answer(self, reason: Reason, enough: Ball | None = None) -> Answer:
        """A run that has reached `enough` may return any point within it."""
        row = self._segment.last
        x = self._session.answer(row, self._answer(reason), enough if reason == "reached" else None)
        return Answer(x, reason, row)

    def _answer(self, reason: Reason) -> Point:
        session, last = self._session, self._segment.last
        x = session.point(last.vectors["x"])
        if reason == "reached":
            return session.least((x, session.candidate(last)))
        return self._best[1] if self._best and reason == "rule" else x

    def _consider(self, x: Point) -> None:
        norm = self._session.problem.at(x).gradient_norm.mid()
        if self._best is None or norm < self._best[0]:
            self._best = norm, x

    def _end(self, row: Record, reason: Reason) -> None:
        session = self._session
        self.end = session.point(row.vectors["x"])
        ended = EpochEnded(
            epoch=self._index, x=self.end, gradient_norm=UNREPORTED, iterations=row.k or 0, reason=reason
        )
        session.emit(ended, row)


def scheduled(
    session: Session,
    segments: list[Segment],
    start: Point,
    schedule: Schedule,
    enough: Ball | None,
    *,
    closed: bool,
) -> Answer | None:
    """None if the run breaks off. `closed` says that it is known to have ended, so that it cannot."""
    subproblem, x, S, answer = session.problem, start, schedule.S, None
    for s, segment in enumerate(segments, 1):
        is_last = s == len(segments)
        if s == max(S, 0) + 1:
            with session.checking(segment.first):
                session.ledger.equal(f"{schedule.result}/schedule", len(segments), s - 1, Miscount.EPOCHS)
        sigma = session.spec(schedule.formulas.sigma, **schedule.values, s=s)
        epoch = Epoch(session, schedule.result, segment, subproblem, x, sigma)
        length, window = schedule.N[s - 1] if s <= S else segment.count, s == S and schedule.window > 0
        reason: Reason | None = "rule"
        if is_last and epoch.has_reached(enough, leniently=closed):
            reason = "reached"
        elif segment.count >= length * (1 + window):
            reason = "rule"
        elif is_last and not closed:
            reason = None
        elif schedule.result != "prop-2.2" and epoch.has_stalled():
            reason = "stalled"
        elif enough is not None and s < S:
            reason = "contracted"
        epoch.play(length, reason, window=window)
        subproblem, x = epoch.subproblem, epoch.end
        if is_last and reason and (closed or reason == "reached" or s >= S):
            answer = epoch.answer(reason, enough)
    return answer


def adaptive(
    session: Session, segments: list[Segment], start: Point, sigma_1: Ball, *, closed: bool
) -> Answer | None:
    """An epoch's rows include its window, so N_s is half their number unless the run stopped early."""
    subproblem, x = session.problem, start
    for s, segment in enumerate(segments, 1):
        sigma = session.spec(parameter_free.epoch_sigma, s=s, sigma_1=sigma_1)
        epoch = Epoch(session, "thm-4.1", segment, subproblem, x, sigma)
        ruled, count, is_last = epoch.ruled_length(), segment.count, s == len(segments)
        N = ruled.k if ruled else None
        if is_last and (early := _early_end(session, epoch, N, closed=closed)):
            epoch.play(N or count, early, window=N is not None)
            return epoch.answer(early, session.spec(symbols.eps) if early == "reached" else None)
        if is_last and not closed and (N is None or count < 2 * N):
            epoch.play(N or count, None, window=N is not None)
            return None
        stops = is_last and (
            closed or (ruled is not None and _meets_test(session, epoch, ruled, segment.last, sigma_1))
        )
        length = N if N and (count % 2 or count == N) else (count + 1) // 2
        epoch.play(length, "rule", window=True, stops=stops)
        if stops:
            return epoch.answer("rule")
        subproblem, x = epoch.subproblem, epoch.end
    return None


def _early_end(session: Session, epoch: Epoch, N: int | None, *, closed: bool) -> Reason | None:
    early_exit = session.settings.early_exit
    if early_exit and epoch.has_reached(session.spec(symbols.eps), leniently=closed):
        return "reached"
    if N is not None and epoch.count >= 2 * N:
        return None
    if closed and epoch.has_stalled():
        return "stalled"
    return "contracted" if early_exit and N is None and epoch.has_contracted() else None


def _meets_test(session: Session, epoch: Epoch, end: Record, final: Record, sigma_1: Ball) -> bool:
    if "estimate" not in final.scalars:
        return False
    limit = session.spec(
        parameter_free.TERMINATION[session.settings.edition],
        s=end.epoch or 1,
        N=end.k or 1,
        sigma=epoch.subproblem.sigma,
        sigma_1=sigma_1,
        L_N=end.scalars["estimate"],
    )
    return session.judge.balls.number(final.scalars["estimate"]) <= limit
