"""What the spec proves at the points of a run. None where it proves nothing, or a value is unknown."""

from fractions import Fraction

from accreg.arithmetic.scalars import Ball
from accreg.cli.history import Ending
from accreg.contracts.judge import Enclosed, Judge
from accreg.contracts.minimizer import solve
from accreg.events import Iteration
from accreg.solving.plan import Plan
from accreg_spec import symbols
from accreg_spec.formulas import acnm, cubic_ar, framework, parameter_free, uniformly_convex


def gap_bound(f_s: Enclosed, R: Ball, iteration: Iteration) -> Ball | None:
    """What the epoch's subroutine promises of f_s at this iterate."""
    spec, inner, k = f_s.judge.spec, f_s.judge.settings.inner, iteration.k
    if inner is None:
        return spec(acnm.bound, L=spec(cubic_ar.subproblem_L, sigma=f_s.sigma), R=R, k=k)
    if inner.assumption == 2:
        return spec(framework.optimal_gap, R=R, k=k)
    if k < 2:
        return None
    if inner.assumption == 1:
        return spec(framework.tensor_gap, R=R, k=k)
    if iteration.estimate is None:
        return None
    return spec(parameter_free.adaptive_gap, L_k=f_s.judge.balls.number(iteration.estimate), R=R, k=k)


def gradient_bound(f_s: Enclosed, R: Ball, iteration: Iteration) -> Ball:
    """Lemma 2.1's measure is the gap plus a multiple of grad^(3/2), so its bound covers the gradient too."""
    spec = f_s.judge.spec
    L = spec(cubic_ar.subproblem_L, sigma=f_s.sigma)
    return (spec(acnm.bound, L=L, R=R, k=iteration.k) / spec(acnm.measure, L=L, gap=0, grad=1)).root(3) ** 2


def gradient_at_end(judge: Judge, plan: Plan, ending: Ending) -> Ball | None:
    """At the point that a round, or a run with no rounds, returns. The proofs are of the repaired edition."""
    settings, spec, reason = plan.settings, judge.spec, ending.event.reason
    if settings.edition == "printed" or reason == "stalled":
        return None
    start, sigma_1 = ending.first_epoch.centers[0]
    if settings.method == "restart":
        target = spec(uniformly_convex.restart_target, grad=Enclosed(judge).at(start).gradient_norm)
        return target.max(spec(symbols.eps)) if settings.early_exit else target
    if reason == "reached":
        return spec(symbols.eps)
    if schedule := plan.schedule:
        return spec(schedule.formulas.term_one + schedule.formulas.term_two, **schedule.values)
    # Theorem 4.1 holds with the distance to the first subproblem's minimiser, which always exists.
    minimizer = solve(Enclosed(judge, ending.first_epoch.centers), ending.event.x)
    if minimizer is None:
        return None
    dist = minimizer.distance(judge.balls.convert(start))
    return spec(parameter_free.accuracy, sigma_1=judge.balls.number(sigma_1), dist=dist)


def iterations_to_eps(judge: Judge, plan: Plan, dist: Ball | None) -> Fraction | None:
    """Of a fixed schedule, or of Algorithm 4.2. `dist` is from the start to the minimiser."""
    settings = plan.settings
    if settings.edition == "printed":
        return None
    if plan.schedule:
        return Fraction(plan.schedule.total)
    if settings.method not in ("auto", "guess-and-check") or dist is None:
        return None
    L = settings.values.get("L", plan.problem.objective.smoothness(settings.order, settings.power))
    if L is None:
        return None
    cap = judge.spec(parameter_free.estimate_cap, L=L)
    count = judge.spec(parameter_free.guess_iterations, dist=dist, L_max=cap, sigma_1=1)
    return judge.balls.ceiling(count) if count.is_finite() else None
