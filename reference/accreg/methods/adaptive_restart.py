"""Algorithm 5.2: restarting Algorithm 4.1, with no knowledge of L or of the modulus of convexity."""

from dataclasses import replace
from itertools import count

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.events import RoundStarted
from accreg.methods.adaptive_ar import adaptive_ar
from accreg.methods.outcome import Run, standing_still
from accreg.methods.settings import Settings
from accreg.steps.subproblem import Subproblem
from accreg_spec import symbols
from accreg_spec.formulas import uniformly_convex


def adaptive_restart(problem: Subproblem, start: Point, settings: Settings) -> Run:
    """A round that fails to halve the gradient shows that the guess of the modulus was too large."""
    spec, best = problem.spec, standing_still(problem, start)
    eps, M, guess = spec(symbols.eps), spec(symbols.L_0), spec(uniformly_convex.guess_0)
    for t in count(1):
        if best.is_final(eps):
            break
        sigma_1 = spec(uniformly_convex.call_sigma, guess=guess)
        yield RoundStarted(round=t, x=best.x, sigma=sigma_1, guess=guess)
        outcome = yield from adaptive_ar(problem, best.x, sigma_1, M, settings)
        yield outcome.as_round(t)
        if outcome.gradient_norm > spec(uniformly_convex.halving) * best.gradient_norm:
            guess = spec(uniformly_convex.lowered_guess, guess=guess)
        if outcome.gradient_norm < best.gradient_norm or not settings.reading.keeps_better_point:
            best = outcome
        best, M = replace(best, reason=outcome.reason), outcome.M or M
    return best.judged(eps)


def secant_guess(problem: Subproblem, start: Point, M: mpf) -> mpf:
    """A first guess of the modulus that is never too small, from the subgradients at two points."""
    first = problem.visit(start)
    second = problem.step(problem.expand(start), M, M * 0)
    if not second.length:
        return M
    change = (second.subgradient - first.subgradient).norm()
    return problem.spec(uniformly_convex.secant_guess, grad=change, r=second.length) or M
