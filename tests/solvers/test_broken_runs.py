"""Every contract is violated by some broken run.

A sound run is recorded once. Each case then tampers with its events, or with what the monitor is told.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

import mpmath
import pytest

import accreg
from accreg import EpochEnded, EpochStarted, Finished, Iteration, RoundEnded, RoundStarted, WindowEnded
from accreg.contracts.monitor import Monitor
from accreg.solving.solver import Solver
from accreg_spec.formulas import framework
from support import small_logistic

CHAIN, PARABOLA = accreg.power_chain(2), accreg.quadratic([[1, 0], [0, 30]], x0=[1, 1])
RUNS = {
    "cubic-newton": (small_logistic(), {"method": "cubic-newton", "eps": "1e-3"}),
    "acnm": (small_logistic(), {"method": "acnm", "eps": "0.03"}),
    "cubic-ar": (CHAIN, {"method": "cubic-ar", "eps": 20}),
    "cubic-ar, early": (CHAIN, {"method": "cubic-ar", "eps": "0.9", "early_exit": True}),
    "tensor": (PARABOLA, {"method": "ar", "order": 1, "eps": 100, "D": 2}),
    "tensor, early": (PARABOLA, {"method": "ar", "order": 1, "eps": 20, "early_exit": True}),
    "agd": (PARABOLA, {"method": "ar", "subroutine": "agd", "eps": 100, "D": 2}),
    "agd, early": (PARABOLA, {"method": "ar", "subroutine": "agd", "eps": 20, "early_exit": True}),
    "superfast": (
        CHAIN,
        {"method": "ar", "subroutine": "superfast", "eps": 9, "L": 30, "D": 3, "holder": 1, "max_calls": 40},
    ),
    "adaptive-ar": (PARABOLA, {"method": "adaptive-ar", "order": 1, "sigma": 20, "eps": 29, "L": 31}),
    "adaptive-ar, early": (
        PARABOLA,
        {"method": "adaptive-ar", "order": 1, "sigma": 5, "eps": 1, "early_exit": True},
    ),
    "guess-and-check": (
        PARABOLA,
        {"method": "guess-and-check", "order": 1, "eps": "0.9", "L_0": 999, "early_exit": True},
    ),
    "auto": (small_logistic(), {"eps": "1e-20", "L": 3}),
    "restart": (
        accreg.quadratic([[1, 0], [0, 2]], x0=[1, 1]),
        {"method": "restart", "order": 1, "eps": "0.1"},
    ),
    "adaptive-restart": (
        PARABOLA,
        {"method": "adaptive-restart", "order": 1, "sigma": "0.9", "eps": 1, "early_exit": True},
    ),
}


@dataclass(frozen=True)
class Recording:
    plan: object
    events: list
    contracts: frozenset


@cache
def recorded(name):
    plans = []
    solver = Solver(*RUNS[name], plans.append)
    events = []
    result = solver.run(events.append)
    return Recording(plans[0], events, frozenset(entry.id for entry in result.contracts))


def is_violated(contract, name, tamper=list, problem=None, **values):
    plan = recorded(name).plan
    settings = replace(
        plan.settings, values={**plan.settings.values, **{k: Fraction(v) for k, v in values.items()}}
    )
    monitor = Monitor(problem or plan.problem, settings, plan.start)
    events = tamper(recorded(name).events)
    return any(found.contract == contract for event in events for found in monitor.observe(event))


def edit(kind, change, where=lambda event: True):
    """Replace each chosen event by `change` of it, which may be a list of events."""

    def tamper(events):
        for event in events:
            changed = change(event) if isinstance(event, kind) and where(event) else event
            yield from changed if isinstance(changed, list) else [changed]

    return tamper


def both(first, second):
    return lambda events: second(first(events))


def moved(amount):
    def change(event):
        x = event.x.shifted(event.x.arithmetic.number(amount))
        if isinstance(event, Iteration) and event.step:
            return replace(event, x=x, step=replace(event.step, x=x))
        return replace(event, x=x)

    return change


def scaled(field, factor):
    return lambda event: replace(event, **{field: getattr(event, field) * factor})


def changed(**fields):
    return lambda event: replace(event, **fields)


def step_with(field, factor):
    return lambda event: replace(event, step=scaled(field, factor)(event.step))


def at(k, epoch=None):
    return lambda event: event.k == k and epoch in (None, event.epoch)


def dropped(event):
    return []


def in_epoch(epoch):
    return lambda event: event.epoch == epoch


def standing(events):
    """A method that never leaves its start, and reports bare iterates."""
    events = list(events)
    for event in events:
        extra = {"step": None, "subgradient": None} if isinstance(event, Iteration) else {}
        yield replace(event, x=events[0].x, **extra)


def rounds_repeated(times):
    def tamper(events):
        started, ended = (
            next(e for e in events if isinstance(e, kind)) for kind in (RoundStarted, RoundEnded)
        )
        return [started, replace(ended, x=started.x)] * times + events[-1:]

    return tamper


def second_epoch_elsewhere(events):
    started = moved(1)(scaled("sigma", 2)(events[0]))
    return [*events[:-1], started, *events[1:-1]]


def bare(times):
    """Many more iterations in the first epoch."""
    return edit(Iteration, lambda event: [replace(event, step=None, subgradient=None)] * times, at(1, 1))


EARLY_CLAIM = both(
    edit(Iteration, dropped, lambda e: e.k > 1),
    edit(EpochEnded, lambda e: moved(1)(replace(e, reason="contracted"))),
)
FAR_END = both(edit(EpochEnded, moved(50)), edit(Iteration, moved(50), lambda e: e.k > 2))
WRONG_CENTRE = edit(EpochStarted, moved(1), in_epoch(2))
SHORT_EPOCH = edit(Iteration, dropped, at(3))
TINY_ESTIMATES = edit(Iteration, scaled("estimate", 1e-30))


def scheduled(name, result, closer, contraction):
    return [
        (f"{result}/schedule", name, edit(EpochStarted, scaled("sigma", 1.001)), {}),
        (f"{result}/schedule", name, SHORT_EPOCH, {}),
        (f"{result}/schedule", name, WRONG_CENTRE, {}),
        (f"{result}/schedule", name, lambda events: [e for e in events if getattr(e, "epoch", 1) == 1], {}),
        (f"{result}/distance", name, list, {"D": "0.01", "eps": "1e-4"}),
        (f"{closer}/closer-start", name, WRONG_CENTRE, {}),
        (f"{contraction}/contraction", name, standing, {}),
        (f"{result}/first-term", name, FAR_END, {}),
        (f"{result}/second-term", name, FAR_END, {}),
        (f"{result}/gradient", name, edit(Finished, moved(50)), {}),
        (f"{result}/count", name, bare(300), {}),
        (f"{result}/early-exit", f"{name}, early", EARLY_CLAIM, {}),
    ]


def envelope(name, result):
    return [
        (f"{result}/subgradient", name, edit(Iteration, step_with("subgradient", 1.001)), {}),
        (f"{result}/step-error", name, edit(Iteration, step_with("y", 2), at(2)), {}),
        (f"{result}/potential", name, edit(Iteration, scaled("weight", 1000), at(2)), {}),
        (f"{result}/growth", name, edit(Iteration, scaled("weight", 0.001), at(1)), {}),
    ]


CASES = [
    ("lemma-2.1/cubic-step", "cubic-newton", list, {"M": 1}),
    ("lemma-2.1/cubic-step", "acnm", edit(Iteration, moved(1e-25), at(4)), {}),
    ("lemma-2.1/taylor-bound", "cubic-newton", list, {"L": "0.1"}),
    ("lemma-2.1/descent", "cubic-newton", edit(Iteration, moved(1), at(3)), {}),
    ("lemma-2.1/lower-relation", "acnm", edit(Iteration, moved(1), at(3)), {}),
    ("lemma-2.1/upper-relation", "acnm", edit(Iteration, moved(30), at(1)), {}),
    ("lemma-2.1/rate", "acnm", edit(Iteration, moved(30), at(5)), {}),
    *scheduled("cubic-ar", "prop-2.2", "prop-2.2", "prop-2.2"),
    *scheduled("tensor", "thm-3.4", "lemma-3.2", "lemma-3.3"),
    *scheduled("agd", "thm-3.7", "lemma-3.2", "lemma-3.6"),
    ("thm-3.4/schedule", "tensor", lambda events: events[:-3] + events[-2:], {}),
    ("lemma-3.2/drift", "tensor", FAR_END, {}),
    ("lemma-3.3/assumption-1-gap", "tensor", standing, {}),
    ("thm-3.4/assumption-1-window", "tensor", FAR_END, {}),
    ("lemma-3.6/assumption-2-gap", "agd", standing, {}),
    ("thm-3.7/assumption-2-window", "agd", FAR_END, {}),
    *envelope("tensor", "cor-3.5"),
    *envelope("agd", "cor-3.8"),
    *envelope("superfast", "cor-3.9"),
    ("cor-3.5/taylor-bound", "tensor", list, {"L": 10}),
    ("cor-3.8/taylor-bound", "agd", list, {"L": 10}),
    ("cor-3.5/step", "tensor", list, {"L": 40}),
    ("cor-3.8/step", "agd", list, {"L": 40}),
    ("cor-3.5/progress", "tensor", edit(Iteration, moved(1), at(2)), {}),
    ("cor-3.9/progress", "superfast", edit(Iteration, moved(9), at(2)), {}),
    ("thm-4.1/schedule", "adaptive-ar", list, {"sigma_1": 21}),
    ("thm-4.1/epoch-rule", "adaptive-ar", edit(Iteration, dropped, lambda e: 2 < e.k < 9), {}),
    ("thm-4.1/epoch-rule", "adaptive-ar", TINY_ESTIMATES, {}),
    ("thm-4.1/contraction", "adaptive-ar", standing, {}),
    ("thm-4.1/assumption-3-cap", "adaptive-ar", edit(Iteration, scaled("estimate", 100)), {}),
    ("thm-4.1/assumption-3-gap", "adaptive-ar", TINY_ESTIMATES, {}),
    ("thm-4.1/assumption-3-window", "adaptive-ar", TINY_ESTIMATES, {}),
    ("thm-4.1/termination", "adaptive-ar", edit(WindowEnded, changed(stops=False)), {}),
    ("thm-4.1/termination", "adaptive-ar", edit(Iteration, scaled("estimate", 1000)), {}),
    ("thm-4.1/accuracy", "adaptive-ar", edit(Finished, moved(50)), {}),
    ("thm-4.1/count", "adaptive-ar", bare(300), {}),
    ("thm-4.1/early-exit", "adaptive-ar, early", EARLY_CLAIM, {}),
    ("thm-4.1/closer-start", "adaptive-ar", second_epoch_elsewhere, {}),
    ("thm-4.2/parameters", "guess-and-check", edit(RoundStarted, scaled("D", 2), lambda e: e.D), {}),
    ("thm-4.2/parameters", "guess-and-check", edit(RoundStarted, scaled("sigma", 3), lambda e: e.D), {}),
    ("thm-4.2/first-guess", "guess-and-check", TINY_ESTIMATES, {}),
    ("thm-4.2/count", "guess-and-check", TINY_ESTIMATES, {}),
    ("thm-4.2/termination", "guess-and-check", edit(Finished, moved(1)), {}),
    ("thm-4.2/termination", "guess-and-check", list, {"eps": 29}),
    ("thm-4.2/newton-descent", "auto", edit(Iteration, moved(1), at(2)), {}),
    ("thm-4.2/newton-subgradient", "auto", edit(Iteration, step_with("subgradient", 2)), {}),
    ("thm-4.2/newton-taylor-bound", "auto", list, {"L": "0.01"}),
    ("prop-5.1/parameters", "restart", edit(RoundStarted, scaled("D", 2)), {}),
    ("prop-5.1/parameters", "restart", edit(RoundStarted, scaled("eps", 2)), {}),
    ("prop-5.1/halving", "restart", standing, {}),
    ("prop-5.1/superlinear", "restart", edit(RoundEnded, moved(9)), {}),
    ("prop-5.1/round-count", "restart", bare(200), {}),
    ("prop-5.1/count", "restart", bare(600), {}),
    ("prop-5.1/rounds", "restart", rounds_repeated(7), {}),
    ("prop-5.1/termination", "restart", edit(Finished, moved(1)), {}),
    ("thm-5.2/parameters", "adaptive-restart", edit(RoundStarted, scaled("guess", 0.25)), {}),
    ("thm-5.2/parameters", "adaptive-restart", edit(RoundStarted, moved(1)), {}),
    ("thm-5.2/halving", "adaptive-restart", both(standing, edit(RoundEnded, changed(reason="rule"))), {}),
    ("thm-5.2/round-count", "adaptive-restart", both(TINY_ESTIMATES, bare(60)), {}),
    ("thm-5.2/rounds", "adaptive-restart", rounds_repeated(7), {}),
    ("thm-5.2/termination", "adaptive-restart", edit(Finished, moved(1)), {}),
]


@pytest.mark.parametrize(("contract", "name", "tamper", "values"), CASES, ids=[case[0] for case in CASES])
def test_a_broken_run_violates(contract, name, tamper, values):
    assert is_violated(contract, name, tamper, **values)


def test_a_concave_objective_violates_uniform_convexity():
    concave = accreg.from_callables(
        lambda x: -50 * mpmath.fdot(x, x), lambda x: [-100 * t for t in x], x0=[1, 1]
    )
    plan, events = recorded("tensor").plan, recorded("tensor").events
    monitor = Monitor(concave, plan.settings, plan.start)
    with pytest.raises(accreg.NotConvexError):  # the monitor's own solve meets the curvature next
        for event in events:
            monitor.observe(event)
    assert "lemma-3.1/uniform-convexity" in [entry.id for entry in monitor.reports if entry.violated]


def test_too_small_a_constant_in_the_spec_violates_the_regularisers_smoothness(monkeypatch):
    recorded("tensor")
    monkeypatch.setattr(framework, "prox_holder", framework.prox_holder / 3)
    assert is_violated("lemma-3.1/smoothness", "tensor")


@pytest.mark.parametrize("name", RUNS)
def test_every_contract_of_a_sound_run_has_a_broken_run(name):
    broken = {case[0] for case in CASES} | {"lemma-3.1/uniform-convexity", "lemma-3.1/smoothness"}
    assert len(recorded(name).contracts) >= 3
    assert recorded(name).contracts <= broken
