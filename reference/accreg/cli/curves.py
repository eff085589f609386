"""The curves of a plot: what a run measured, and what the spec proves of it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

from accreg.arithmetic.scalars import Ball
from accreg.cli.bounds import gap_bound, gradient_at_end, gradient_bound, iterations_to_eps
from accreg.cli.history import MOST_EPOCHS, Epoch, History, Sample
from accreg.contracts.judge import Enclosed, Judge
from accreg.contracts.minimizer import Minimizer, solve
from accreg.solving.plan import Plan
from accreg.steps.meter import Meter

# Oracle calls, and the decimal logarithm of a value, which need not fit a float.
Curve: TypeAlias = list[tuple[int, float]]


@dataclass
class Curves:
    """A value that rounding leaves in doubt has no point."""

    gradients: dict[str, Curve] = field(default_factory=dict)  # by sequence
    gaps: dict[str, Curve] = field(default_factory=dict)
    gradient_bounds: list[Curve] = field(default_factory=list)  # at each iterate, by Lemma 2.1
    subproblem_gradients: list[Curve] = field(default_factory=list)
    answers: Curve = field(default_factory=list)  # the gradient of what each round, or the run, returns
    answer_bounds: Curve = field(default_factory=list)
    iterations_to_eps: Fraction | None = None
    gap_bounds: list[Curve] = field(default_factory=list)  # of each subproblem, or of f in a single loop
    subproblem_gaps: list[Curve] = field(default_factory=list)
    epoch_starts: list[int] = field(default_factory=list)
    contractions: list[tuple[int, float]] = field(default_factory=list)  # by epoch
    contraction_limits: list[tuple[int, float]] = field(default_factory=list)  # where x_s rounds to x_s*


def curves_of(history: History) -> Curves:
    """This solves for x* and each x_s* as the monitor does, and counts none of that work."""
    plan, samples = history.plan, history.samples
    curves = Curves(epoch_starts=[epoch.calls for epoch in history.epochs])
    if plan is None or not samples:
        return curves
    judge = Judge(plan.problem, plan.settings, plan.start.arithmetic.bits, Meter())
    with judge.balls.working:
        _measure_problem(curves, Enclosed(judge), plan, samples)
        for place, epoch in enumerate(history.epochs[:MOST_EPOCHS]):
            within = [sample for sample in samples if sample.epoch == place]
            _measure_epoch(curves, Enclosed(judge, epoch.centers), place, epoch, within)
        for ending in history.endings[:MOST_EPOCHS]:
            if (height := _logarithm(gradient_at_end(judge, plan, ending))) is not None:
                curves.answer_bounds.append((ending.calls, height))
                reached = _logarithm(judge.balls.number(ending.event.gradient_norm))
                curves.answers += [] if reached is None else [(ending.calls, reached)]
    return curves


def _measure_problem(curves: Curves, f: Enclosed, plan: Plan, samples: list[Sample]) -> None:
    judge = f.judge
    minimizer = solve(f, min((sample.iteration for sample in samples), key=lambda it: it.gradient_norm).x)
    for name in dict.fromkeys(sample.iteration.sequence for sample in samples):
        own = [sample for sample in samples if sample.iteration.sequence == name]
        curves.gradients[name] = _curve(own, (judge.balls.number(it.iteration.gradient_norm) for it in own))
        if minimizer:
            curves.gaps[name] = _gaps(f, minimizer, own)
    R = minimizer.distance(judge.balls.convert(plan.start)) if minimizer else None
    if R is not None and judge.settings.method == "acnm":
        curves.gap_bounds.append(_curve(samples, (gap_bound(f, R, it.iteration) for it in samples)))
        curves.gradient_bounds.append(_curve(samples, (gradient_bound(f, R, it.iteration) for it in samples)))
    curves.iterations_to_eps = iterations_to_eps(judge, plan, R)


def _measure_epoch(curves: Curves, f_s: Enclosed, place: int, epoch: Epoch, samples: list[Sample]) -> None:
    start, balls = epoch.centers[-1][0], f_s.judge.balls
    minimizer = solve(f_s, samples[-1].iteration.x if samples else start)
    if minimizer is None:
        return
    R = minimizer.distance(balls.blurred(start))
    if gaps := _gaps(f_s, minimizer, samples):
        curves.subproblem_gaps.append(gaps)
        curves.gap_bounds.append(_curve(samples, (gap_bound(f_s, R, sample.iteration) for sample in samples)))
    if f_s.judge.settings.inner is None:
        norms = (f_s.at(sample.iteration.x).gradient.norm() for sample in samples)
        if gradients := _curve(samples, norms):
            curves.subproblem_gradients.append(gradients)
            curves.gradient_bounds.append(
                _curve(samples, (gradient_bound(f_s, R, it.iteration) for it in samples))
            )
    if epoch.end is not None:
        ratio = minimizer.distance(balls.blurred(epoch.end)) / R
        if (height := _logarithm(ratio)) is not None:
            curves.contractions.append((place + 1, height))
        elif 4 * R.rad() < R and (height := _logarithm(ratio.upper())) is not None:
            curves.contraction_limits.append((place + 1, height))


def _gaps(f: Enclosed, minimizer: Minimizer, samples: list[Sample]) -> Curve:
    return _curve(samples, (f.at(sample.iteration.x).value - minimizer.value for sample in samples))


def _curve(samples: list[Sample], values: Iterable[Ball | None]) -> Curve:
    points = zip((sample.calls for sample in samples), map(_logarithm, values), strict=True)
    return [(calls, height) for calls, height in points if height is not None]


def _logarithm(value: Ball | None) -> float | None:
    if value is None or not value > 4 * value.rad():
        return None
    return float(value.mid().log()) / math.log(10)
