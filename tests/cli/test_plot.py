import math
from pathlib import Path

import pytest

from accreg import problems
from accreg.cli import history, plot
from accreg.solving.solver import Solver

pytest.importorskip("matplotlib")


def curves_of(problem, **options):
    record = history.History()
    Solver(problem, {"check": False, **options}, record.on_plan).run(record.on_event)
    return record.curves()


def test_the_gap_and_the_bound_of_lemma_2_1():
    curves = curves_of(problems.quadratic([[1]], x0=[2]), method="acnm", L=3, eps="0.01")
    gradients, gaps, bounds = (
        curves.gradients["accelerated"],
        curves.gaps["accelerated"],
        curves.gap_bounds[0],
    )
    for k, ((_, gradient), (_, gap), (_, bound)) in enumerate(zip(gradients, gaps, bounds, strict=True), 1):
        assert gap == pytest.approx(2 * gradient - math.log10(2))
        assert 10**bound == pytest.approx(80 * 3 * 2**3 / (k * (k + 1) * (k + 2)))
    assert 10 ** curves.gradient_bound[0][1] == pytest.approx((320 * 3) ** (2 / 3))


@pytest.mark.parametrize(
    "options",
    [
        {"method": "cubic-ar", "eps": "0.5", "max_calls": 1200},
        {"method": "ar", "subroutine": "tensor", "eps": "0.5", "max_calls": 60},
        {"method": "ar", "subroutine": "anpe", "eps": "0.5"},
        {"method": "adaptive-ar", "eps": "0.5", "sigma": "0.1"},
    ],
    ids=lambda options: options.get("subroutine", options["method"]),
)
def test_the_measured_curves_lie_under_the_proved_ones(options):
    curves = curves_of(problems.power_chain(2), **options)
    pairs = [
        (gap, dict(bounds)[calls])
        for gaps, bounds in zip(curves.subproblem_gaps, curves.gap_bounds, strict=True)
        for calls, gap in gaps
        if calls in dict(bounds)
    ]
    assert pairs
    assert all(gap <= bound for gap, bound in pairs)
    contractions = curves.contractions + curves.contraction_limits
    assert all(ratio <= math.log10(1 / 4) for _, ratio in contractions)
    assert contractions or options.get("subroutine") == "tensor"


def test_a_long_run_is_thinned(monkeypatch):
    monkeypatch.setattr(history, "_MOST_SAMPLES", 20)
    monkeypatch.setattr(history, "_MOST_EPOCHS", 1)
    curves = curves_of(problems.power_chain(3), method="acnm", eps="1e-9", max_calls=400)
    calls = [calls for calls, _ in curves.gradients["accelerated"]]
    assert 10 < len(calls) < 30
    assert calls[0] <= 2 and calls[-1] >= 399


@pytest.mark.parametrize(
    ("options", "name", "mark"),
    [
        ("--method cubic-ar --eps 0.1", "run.svg", b"Contraction"),
        ("--eps 1e-400", "run.PNG", b"\x89PNG"),
        ("--eps 10", "run.pdf", b"%PDF"),
    ],
)
def test_a_file_is_drawn(accreg, options, name, mark):
    assert accreg(f"solve --example logistic {options} --plot {name}").status == 0
    assert mark in Path(name).read_bytes()


def test_without_matplotlib_the_extra_is_named(refused, monkeypatch):
    monkeypatch.setattr(plot, "find_spec", lambda name: None)
    assert "accreg[plot]" in refused("solve --example logistic --plot run.png")
