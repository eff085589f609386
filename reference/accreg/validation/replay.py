"""Replaying a recorded trace to the monitor, method by method."""

from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

from accreg.events import Reason
from accreg.methods.schedules import schedule_of
from accreg.validation import rounds
from accreg.validation.epochs import Answer, adaptive, scheduled
from accreg.validation.recording import Recording, Segment
from accreg.validation.session import Session
from accreg_spec import symbols


class _Rounds(Protocol):
    def __call__(self, session: Session, segments: list[Segment], *, closed: bool) -> Answer | None: ...


def _single_loop(session: Session, recording: Recording, closed: bool) -> None:
    """Such a method has no end of its own, so any rows are a whole run, unless they miss a declared eps."""
    (segment,) = recording.segments
    session.check_start(segment, session.start)
    for row in segment:
        session.iterate(row, session.problem)
    eps = session.spec(symbols.eps) if session.judge.knows("eps") else None
    x = session.answer(segment.last, session.point(segment.last.vectors["x"]), eps)
    if closed or eps is None or session.is_within(x, eps, leniently=False):
        session.finish(x, "rule", segment.last)


def _scheduled(session: Session, recording: Recording, closed: bool) -> None:
    enough = session.spec(symbols.eps) if session.settings.early_exit else None
    schedule = schedule_of(session.settings)
    if answer := scheduled(session, recording.segments, session.start, schedule, enough, closed=closed):
        session.finish(answer.x, answer.reason, answer.row)


def _adaptive(session: Session, recording: Recording, closed: bool) -> None:
    if answer := adaptive(
        session, recording.segments, session.start, session.spec(symbols.sigma_1), closed=closed
    ):
        session.finish(answer.x, answer.reason, answer.row)


def _in_rounds(play: _Rounds) -> Callable[[Session, Recording, bool], None]:
    def replay_rounds(session: Session, recording: Recording, closed: bool) -> None:
        if answer := play(session, recording.segments, closed=closed):
            _finish_at_eps(session, answer, closed)

    return replay_rounds


def _race(session: Session, recording: Recording, closed: bool) -> None:
    """The two sequences share nothing, so they can be replayed in turn. The loser is cut off."""
    newton, eps, answers = recording.newton, session.spec(symbols.eps), []
    if newton:
        session.check_start(newton, session.start)
        for row in newton:
            session.iterate(row, session.problem, "newton")
        answers.append(Answer(session.candidate(newton.last), "rule", newton.last))
    won = bool(answers) and session.is_within(answers[0].x, eps, leniently=closed)
    if answer := rounds.guess_and_check(session, recording.segments, closed=False):
        answers.append(answer)
    elif session.unjudged and not won:
        answers.append(rounds.best_of(session, recording.segments[-1]))
    if session.unjudged and won:  # Newton's sequence has been judged, and is all that mattered
        session.untested[session.unjudged], session.unjudged = None, None
    session.untested["the equation of Newton's steps, and each sequence's share of the iterations"] = None
    if answers:
        within = [answer for answer in answers if session.is_within(answer.x, eps, leniently=closed)]
        best = (within or answers)[0]
        x = session.answer(newton.last, best.x, eps) if newton else best.x
        _finish_at_eps(session, replace(best, x=x), closed)


def _finish_at_eps(session: Session, answer: Answer, closed: bool) -> None:
    """These methods end exactly when the gradient is within eps, unless rounding stops them first."""
    reason: Reason = "reached"
    if not session.is_within(answer.x, session.spec(symbols.eps), leniently=closed):
        if not closed:
            return
        stalled = answer.reason == "stalled" or session.has_stalled(session.problem.at(answer.x), answer.row)
        reason = "stalled" if stalled else "rule"
    session.finish(answer.x, reason, answer.row)


REPLAYS: dict[str, Callable[[Session, Recording, bool], None]] = {
    "auto": _race,
    "cubic-newton": _single_loop,
    "acnm": _single_loop,
    "cubic-ar": _scheduled,
    "ar": _scheduled,
    "adaptive-ar": _adaptive,
    "guess-and-check": _in_rounds(rounds.guess_and_check),
    "restart": _in_rounds(rounds.restart),
    "adaptive-restart": _in_rounds(rounds.adaptive_restart),
}
