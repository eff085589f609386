"""A thinned record of a run, and the curves that are measured from it afterwards."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import Ball
from accreg.contracts.judge import Enclosed, Judge
from accreg.contracts.minimizer import Minimizer, solve
from accreg.events import EpochEnded, EpochStarted, Event, Iteration
from accreg.solving.plan import Plan
from accreg.steps.meter import Meter
from accreg_spec.formulas import acnm, cubic_ar, framework, parameter_free

_MOST_SAMPLES = 600
_MOST_EPOCHS = 40  # each costs a solve at higher precision
_FIRST_ITERATIONS = 8  # of an epoch; they are all kept, since the curves fall fastest there

# Oracle calls, and the decimal logarithm of a value, which need not fit a float.
Curve: TypeAlias = list[tuple[int, float]]


@dataclass
class _Epoch:
    calls: int
    centers: tuple[tuple[Point, mpf], ...]
    end: Point | None = None  # x_s, if the epoch promised a contraction


@dataclass(frozen=True)
class _Sample:
    number: int
    calls: int
    iteration: Iteration
    epoch: int | None  # its place in the whole run


@dataclass
class Curves:
    """A value that rounding leaves in doubt has no point."""

    gradients: dict[str, Curve] = field(default_factory=dict)  # by sequence
    gaps: dict[str, Curve] = field(default_factory=dict)
    gradient_bound: Curve = field(default_factory=list)
    gap_bounds: list[Curve] = field(default_factory=list)  # of each subproblem, or of f in a single loop
    subproblem_gaps: list[Curve] = field(default_factory=list)
    epoch_starts: list[int] = field(default_factory=list)
    contractions: list[tuple[int, float]] = field(default_factory=list)  # by epoch
    contraction_limits: list[tuple[int, float]] = field(default_factory=list)  # where x_s rounds to x_s*


class History:
    def __init__(self) -> None:
        self.plan: Plan | None = None
        self._samples: list[_Sample] = []
        self._epochs: list[_Epoch] = []
        self._last: _Sample | None = None
        self._stride = 1

    def on_plan(self, plan: Plan) -> None:
        self.plan = plan

    def on_event(self, event: Event) -> None:
        calls = self.plan.plain.oracle.meter.points if self.plan else 0
        match event:
            case EpochStarted():
                earlier = self._epochs[-1].centers if event.epoch > 1 else ()
                self._epochs.append(_Epoch(calls, (*earlier, (event.x, event.sigma))))
            case EpochEnded() if event.reason != "reached":
                self._epochs[-1].end = event.x
            case Iteration():
                number = self._last.number + 1 if self._last else 0
                self._last = _Sample(number, calls, event, len(self._epochs) - 1 if event.epoch else None)
                if self._is_kept(self._last):
                    self._samples.append(self._last)
                if len(self._samples) > _MOST_SAMPLES + _MOST_EPOCHS * _FIRST_ITERATIONS:
                    self._stride *= 2
                    self._samples = list(filter(self._is_kept, self._samples))

    def _is_kept(self, sample: _Sample) -> bool:
        early = sample.iteration.k <= _FIRST_ITERATIONS and sample.number < self._stride * _MOST_SAMPLES * 2
        return sample.number % self._stride == 0 or (early and (sample.epoch or 0) < _MOST_EPOCHS)

    def curves(self) -> Curves:
        """This solves for x* and each x_s* as the monitor does, and counts none of that work."""
        curves = Curves(epoch_starts=[epoch.calls for epoch in self._epochs])
        if self.plan is None or self._last is None:
            return curves
        samples = [*(sample for sample in self._samples if sample is not self._last), self._last]
        judge = Judge(self.plan.problem, self.plan.settings, self.plan.start.arithmetic.bits, Meter())
        with judge.balls.working:
            _measure_problem(curves, Enclosed(judge), self.plan.start, samples)
            for place, epoch in enumerate(self._epochs[:_MOST_EPOCHS]):
                within = [sample for sample in samples if sample.epoch == place]
                _measure_epoch(curves, Enclosed(judge, epoch.centers), place, epoch, within)
        return curves


def _measure_problem(curves: Curves, f: Enclosed, start: Point, samples: list[_Sample]) -> None:
    judge = f.judge
    minimizer = solve(f, min((sample.iteration for sample in samples), key=lambda it: it.gradient_norm).x)
    for name in dict.fromkeys(sample.iteration.sequence for sample in samples):
        own = [sample for sample in samples if sample.iteration.sequence == name]
        curves.gradients[name] = _curve(own, (judge.balls.number(it.iteration.gradient_norm) for it in own))
        if minimizer:
            curves.gaps[name] = _gaps(f, minimizer, own)
    if minimizer and judge.settings.method == "acnm":
        R = minimizer.distance(judge.balls.convert(start))
        bounds = [judge.spec(acnm.bound, R=R, k=sample.iteration.k) for sample in samples]
        curves.gap_bounds.append(_curve(samples, bounds))
        # The measure is the gap plus a multiple of grad^(3/2), so the bound covers the gradient too.
        unit = judge.spec(acnm.measure, gap=0, grad=1)
        curves.gradient_bound = _curve(samples, ((bound / unit).root(3) ** 2 for bound in bounds))


def _measure_epoch(curves: Curves, f_s: Enclosed, place: int, epoch: _Epoch, samples: list[_Sample]) -> None:
    start, balls = epoch.centers[-1][0], f_s.judge.balls
    minimizer = solve(f_s, samples[-1].iteration.x if samples else start)
    if minimizer is None:
        return
    R = minimizer.distance(balls.blurred(start))
    if gaps := _gaps(f_s, minimizer, samples):
        curves.subproblem_gaps.append(gaps)
        curves.gap_bounds.append(
            _curve(samples, (_gap_bound(f_s, R, sample.iteration) for sample in samples))
        )
    if epoch.end is not None:
        ratio = minimizer.distance(balls.blurred(epoch.end)) / R
        if (height := _logarithm(ratio)) is not None:
            curves.contractions.append((place + 1, height))
        elif 4 * R.rad() < R and (height := _logarithm(ratio.upper())) is not None:
            curves.contraction_limits.append((place + 1, height))


def _gap_bound(f_s: Enclosed, R: Ball, iteration: Iteration) -> Ball | None:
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


def _gaps(f: Enclosed, minimizer: Minimizer, samples: list[_Sample]) -> Curve:
    return _curve(samples, (f.at(sample.iteration.x).value - minimizer.value for sample in samples))


def _curve(samples: list[_Sample], values: Iterable[Ball | None]) -> Curve:
    points = zip((sample.calls for sample in samples), map(_logarithm, values), strict=True)
    return [(calls, height) for calls, height in points if height is not None]


def _logarithm(value: Ball | None) -> float | None:
    if value is None or not value > 4 * value.rad():
        return None
    return float(value.mid().log()) / math.log(10)
