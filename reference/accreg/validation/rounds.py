"""Replaying the rounds of Algorithms 4.2, 5.1 and 5.2. What a round's first row omits is recomputed."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, product

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import Ball, fraction
from accreg.contracts.ledger import SLACK
from accreg.events import RoundEnded, RoundStarted
from accreg.methods.schedules import Schedule, schedule_of
from accreg.validation.epochs import Answer, adaptive, scheduled
from accreg.validation.recording import Segment
from accreg.validation.session import UNREPORTED, Session
from accreg_spec import symbols
from accreg_spec.formulas import parameter_free, uniformly_convex

_NO_GUESS = (
    "the epochs, since their sigma is unknown: give `estimate` on the rows of round 0, "
    "or `sigma` on the first row of round 1"
)


def _rounds(segments: list[Segment], *, closed: bool) -> Iterator[tuple[int, list[Segment], bool]]:
    """Each round's number and epochs, and whether it is known to have ended."""
    for index, group in groupby(segments, lambda segment: segment.first.round or 0):
        epochs = list(group)
        yield index, epochs, closed or epochs[-1] is not segments[-1] or "answer" in epochs[-1].last.vectors


def _begin(session: Session, result: str, event: RoundStarted, segment: Segment) -> None:
    reported = any(name in segment.first.scalars for name in ("D", "eps", "guess", "sigma"))
    with session.uncounted(f"{result}/parameters", unless=reported):
        session.emit(event, segment.first)


def _end(session: Session, index: int, answer: Answer) -> Answer:
    """A stall is the round's only if f itself has stalled. Otherwise a subproblem is simply solved."""
    if answer.reason == "stalled" and not session.has_stalled(session.problem.at(answer.x), answer.row):
        answer = replace(answer, reason="rule")
    session.emit(
        RoundEnded(round=index, x=answer.x, gradient_norm=UNREPORTED, reason=answer.reason), answer.row
    )
    return answer


def guess_and_check(session: Session, segments: list[Segment], *, closed: bool) -> Answer | None:
    spec, balls = session.spec, session.judge.balls
    answer, guess = None, None
    for t, epochs, ended in _rounds(segments, closed=closed):
        if t == 0:
            answer, guess = _probe(session, epochs[0], closed=ended)
            continue
        if segments[0].first.round:
            session.untested["the probe and the first guess, since the trace has no round 0"] = None
        D, sigma = session.given(epochs[0].first, "D"), session.given(epochs[0].first, "sigma")
        if D is None and sigma is not None:  # sigma_1 is a constant times D^(1-q)
            ratio = spec(parameter_free.guess_sigma, D=1) / balls.number(sigma)
            D = session.nearest(balls.power(ratio, 1 / (session.settings.power - 1)))
        elif D is None and guess is not None:
            D = session.nearest(spec(parameter_free.next_guess, D=guess))
        if D is None or not D > 0:
            session.unjudged = _NO_GUESS
            return best_of(session, segments[-1]) if closed else None
        guess = balls.number(D)
        sigma_1 = balls.number(sigma) if sigma else spec(parameter_free.guess_sigma, D=guess)
        _begin(session, "thm-4.2", RoundStarted(round=t, x=session.start, D=D, sigma=sigma), epochs[0])
        answer = adaptive(session, epochs, session.start, sigma_1, closed=ended)
        answer = answer and _end(session, t, answer)
    return answer


def _probe(session: Session, segment: Segment, *, closed: bool) -> tuple[Answer | None, Ball | None]:
    """Round 0, and the guess D_0 if its estimate is given."""
    session.emit(RoundStarted(round=0, x=session.start), segment.first)
    session.check_start(segment, session.start)
    for row in segment:
        session.iterate(row, session.problem)
    last, steps = segment.last, parameter_free.probe_steps
    if segment.count < steps and not closed:
        return None, None
    seen = session.problem.at(session.point(last.vectors["x"]))
    stalled = session.has_stalled(seen, last)
    if segment.count > steps or not stalled:
        with session.checking(last):
            session.ledger.equal("thm-4.2/probe", segment.count, steps, "the probe has the wrong length")
    estimate = last.scalars.get("estimate")
    guess = (
        session.spec(parameter_free.first_guess, grad=seen.gradient_norm, L_k=estimate) if estimate else None
    )
    x = session.answer(last, seen.x, session.spec(symbols.eps))
    return _end(session, 0, Answer(x, "stalled" if stalled else "rule", last)), guess


def best_of(session: Session, segment: Segment) -> Answer:
    """The answer of an epoch that could not be judged."""
    if "answer" in segment.last.vectors:
        x = session.point(segment.last.vectors["answer"])
    else:
        x = session.least(map(session.candidate, segment))
    session.check_feasible(x, segment.last)
    return Answer(x, "rule", segment.last)


def restart(session: Session, segments: list[Segment], *, closed: bool) -> Answer | None:
    spec, x, answer = session.spec, session.start, None
    for index, epochs, ended in _rounds(segments, closed=closed):
        grad = session.problem.at(x).gradient_norm
        if not grad.mid() > 0:
            session.unjudged = f"round {index}, which starts where the gradient is zero or undefined"
            return answer
        D, target, schedule = _round_schedule(session, grad, epochs)
        _begin(session, "prop-5.1", RoundStarted(round=index, x=x, D=D, eps=target), epochs[0])
        enough = (
            spec(symbols.eps).max(session.judge.balls.number(target)) if session.settings.early_exit else None
        )
        cut = session.settings.reading.restart_cut
        if cut is not None and sum(epoch.count for epoch in epochs) >= spec(cut, grad=grad).lower():
            answer = _cut_short(session, epochs, x, schedule, enough, spec(cut, grad=grad))
        else:
            answer = scheduled(session, epochs, x, schedule, enough, closed=ended)
        if answer is None:
            return None
        answer, x = _end(session, index, answer), answer.x
    return answer


def _cut_short(
    session: Session, epochs: list[Segment], x: Point, schedule: Schedule, enough: Ball | None, budget: Ball
) -> Answer:
    """The printed algorithm breaks each round off after m_k iterations."""
    scheduled(session, epochs, x, schedule, enough, closed=False)
    last, count = epochs[-1].last, session.judge.balls.number(sum(epoch.count for epoch in epochs))
    if count > budget:
        with session.checking(last):
            session.ledger.at_most("prop-5.1/schedule", count, budget.upper(), "the round is longer than m_k")
    return Answer(session.answer(last, session.point(last.vectors["x"])), "rule", last)


def _round_schedule(session: Session, grad: Ball, epochs: list[Segment]) -> tuple[mpf, mpf, Schedule]:
    """D, eps and their schedule. Where rounding decides one of its ceilings, the trace's choice stands."""
    first, spec, nearest = epochs[0].first, session.spec, session.nearest
    options, given = [], session.given(first, "D") and session.given(first, "eps")
    for sway, nudge in product((0, -1, 1), repeat=2):
        size = grad.mid() + sway * (8 * grad.rad()).min(grad.mid() / 2)
        target = spec(uniformly_convex.restart_target, grad=size) * (
            1 + nudge * session.judge.balls.roundoff * SLACK / 4
        )
        D = session.given(first, "D") or nearest(spec(uniformly_convex.distance, grad=size))
        eps = session.given(first, "eps") or nearest(target)
        schedule = schedule_of(session.settings, D=fraction(D), eps=fraction(eps))
        due = [*schedule.N[:-1], schedule.window * 2]
        longer = sum(epoch.count > length for epoch, length in zip(epochs, due, strict=False))
        misfit = abs(len(epochs) - schedule.S) + longer
        options.append((misfit, D, eps, schedule))
        if given or not misfit:
            break
    return min(options, key=lambda option: option[0])[1:]


def adaptive_restart(session: Session, segments: list[Segment], *, closed: bool) -> Answer | None:
    spec, balls = session.spec, session.judge.balls
    best, guess, answer = session.problem.at(session.start), spec(uniformly_convex.guess_0), None
    for t, epochs, ended in _rounds(segments, closed=closed):
        reported, sigma = session.given(epochs[0].first, "guess"), session.given(epochs[0].first, "sigma")
        if reported or sigma:
            guess = balls.number(reported or sigma or 0) / (
                1 if reported else spec(uniformly_convex.call_sigma, guess=1)
            )
        event = RoundStarted(round=t, x=best.x, sigma=sigma, guess=session.nearest(guess))
        _begin(session, "thm-5.2", event, epochs[0])
        sigma_1 = balls.number(sigma) if sigma else spec(uniformly_convex.call_sigma, guess=guess)
        answer = adaptive(session, epochs, best.x, sigma_1, closed=ended)
        if answer is None:
            return None
        answer, seen = _end(session, t, answer), session.problem.at(answer.x)
        after, before = seen.gradient_norm.mid(), best.gradient_norm.mid()
        if after > spec(uniformly_convex.halving) * before:
            guess = spec(uniformly_convex.lowered_guess, guess=guess)
        if after < before or not session.settings.reading.keeps_better_point:
            best = seen
    return answer and replace(answer, x=best.x)
