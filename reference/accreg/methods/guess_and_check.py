"""Algorithm 4.2: Algorithm 4.1 with ever larger guesses of the distance to the minimisers."""

from itertools import count, islice

from accreg.arithmetic.base import Point
from accreg.events import RoundStarted
from accreg.methods.adaptive_ar import adaptive_ar
from accreg.methods.outcome import Outcome, Run
from accreg.methods.settings import Settings
from accreg.steps.subproblem import Subproblem
from accreg_spec import symbols
from accreg_spec.formulas import parameter_free


def guess_and_check(problem: Subproblem, start: Point, settings: Settings) -> Run:
    """The first guess comes from a probe of f itself, since the printed one would need its own sigma_1."""
    spec = problem.spec
    eps, M = spec(symbols.eps), spec(symbols.L_0)
    yield RoundStarted(round=0, x=start)
    for probe in islice(settings.subroutine.run(problem, start, M), parameter_free.probe_steps):
        yield probe
    stalled = probe.k < parameter_free.probe_steps or probe.estimate is None
    outcome = Outcome(probe.x, probe.gradient_norm, "stalled" if stalled else "rule")
    yield outcome.as_round(0)
    D = spec(parameter_free.first_guess, grad=probe.gradient_norm, L_k=probe.estimate or M)
    for t in count(1):
        if outcome.is_final(eps):
            break
        D = spec(parameter_free.next_guess, D=D)
        sigma_1 = spec(parameter_free.guess_sigma, D=D)
        yield RoundStarted(round=t, x=start, D=D, sigma=sigma_1)
        outcome = yield from adaptive_ar(problem, start, sigma_1, outcome.M or M, settings)
        yield outcome.as_round(t)
    return outcome.judged(eps)
