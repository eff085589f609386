"""The Monteiro-Svaiter envelope, with rate k^(-(3p+1)/2): Assumption 2.

A step is an approximate proximal step of strength lam = M r^(p-1), which is known only afterwards. The
variants differ in how they guess it beforehand.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.events import Iteration
from accreg.steps.subproblem import Step, Subproblem, Visit
from accreg.subroutines.estimate_sequence import Stepper
from accreg.subroutines.reporting import iteration_at

_MOST_TRIALS = 200


@dataclass(frozen=True)
class Trial:
    step: Step
    guess: mpf  # lam'
    strength: mpf  # lam
    a: mpf
    stalled: bool


Search = Callable[[Callable[[mpf], Trial], Trial], Trial]


def constant(trial: Callable[[mpf], Trial], last: Trial) -> Trial:
    """At order 1 the strength is M itself: accelerated gradient descent."""
    return trial(last.guess)


def log_free(trial: Callable[[mpf], Trial], last: Trial) -> Trial:
    """One trial, with the guess moved towards the last strength. Damping makes up for a wrong guess."""
    return trial(2 * last.guess if last.strength > last.guess else last.guess / 2)


def bisection(trial: Callable[[mpf], Trial], last: Trial) -> Trial:
    """Bracket the guess and bisect its logarithm, until guess / 2 <= strength <= guess."""
    guess, low, high = last.guess, None, None
    for _ in range(_MOST_TRIALS):
        tried = trial(guess)
        if tried.stalled or guess / 2 <= tried.strength <= guess:
            break
        low, high = (guess, high) if tried.strength > guess else (low, guess)
        if low is None or high is None:
            guess = 2 * guess if high is None else guess / 2
        else:
            guess = (low * high).sqrt()
    return tried


def proximal(
    subproblem: Subproblem, start: Point, M: mpf, stepper: Stepper, search: Search
) -> Iterator[Iteration]:
    A, z = M * 0, start

    def strength(step: Step) -> mpf:
        return M * step.length ** (subproblem.order - 1)

    def trial(guess: mpf) -> Trial:
        a = (1 + (1 + 4 * guess * A).sqrt()) / (2 * guess)
        step = stepper(subproblem, best.x + (z - best.x) * (a / (A + a)), M)
        return Trial(step, guess, strength(step), a, subproblem.has_stalled(step))

    first = stepper(subproblem, start, M)  # y is the start whatever the guess, so the guess can be exact
    lam = strength(first) or M
    tried = Trial(first, lam, lam, 1 / lam, subproblem.has_stalled(first))
    best: Visit = first
    least = subproblem.value(first.x)
    for k in count(1):
        if tried.stalled:
            yield iteration_at(k, tried.step)
            return
        damping = min(tried.guess, tried.strength) / tried.strength
        A, z = A + damping * tried.a, z - tried.step.subgradient * (damping * tried.a)
        value = subproblem.value(tried.step.x)
        if _is_no_worse(tried.step, value, best, least):
            best, least = tried.step, value
        yield replace(iteration_at(k, best, tried.step), weight=tried.a, damping=damping)
        tried = search(trial, tried)


def _is_no_worse(new: Visit, new_value: mpf, old: Visit, old_value: mpf) -> bool:
    """Where rounding hides the difference of two values, the slopes between the points still show it."""
    move, arithmetic = new.x - old.x, new.x.arithmetic
    least, most, rise = old.subgradient.dot(move), new.subgradient.dot(move), new_value - old_value
    resolution = 256 * arithmetic.roundoff * (abs(new_value) + abs(old_value))
    if least <= rise <= most and abs(rise) > resolution:
        return rise <= 0
    return least + most <= 0
