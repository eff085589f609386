import math
from pathlib import Path

import pytest

from accreg import problems
from accreg.cli import history, plot
from accreg.cli.curves import curves_of as measured
from accreg.solving.solver import Solver

pytest.importorskip("matplotlib")


def curves_of(problem, **options):
    record = history.History()
    Solver(problem, {"check": False, **options}, record.on_plan).run(record.on_event)
    return measured(record)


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
    assert 10 ** curves.gradient_bounds[0][0][1] == pytest.approx((320 * 3) ** (2 / 3))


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


def values(curve):
    return [10**height for _, height in curve]


def test_the_gradient_bounds_of_algorithm_2_2():
    """With S = 1, sigma_1 is eps / (4 D^2) = 1, and x^2 / 2 + |x - 2|^3 / 3 is least at 1."""
    curves = curves_of(problems.quadratic([[1]], x0=[2]), method="cubic-ar", L=3, D=2, eps=16)
    (bounds,), (gradients,) = curves.gradient_bounds, curves.subproblem_gradients
    L = 3 + 4
    due = [(80 * L / (k * (k + 1) * (k + 2)) * (3 * L) ** 0.5) ** (2 / 3) for k in range(1, len(bounds) + 1)]
    assert values(bounds) == pytest.approx(due)
    assert all(height <= dict(bounds)[calls] for calls, height in gradients)
    assert values(curves.answer_bounds) == pytest.approx([16 * (14 / 1000 + 125 / 144)])
    assert curves.iterations_to_eps == math.ceil(4 * (480 * L) ** (1 / 3))


def test_the_bound_of_theorem_4_1():
    """The first subproblem, x^2 / 2 + (x - 2)^2 / 2, is least at distance 1 from the start."""
    curves = curves_of(problems.quadratic([[1]], x0=[2]), method="adaptive-ar", order=1, sigma=1, eps="1e-3")
    assert values(curves.answer_bounds) == pytest.approx([3 * 9])


def test_each_restart_is_bounded_by_half_the_last_gradient():
    """On x^2 / 2 the other bound, L D, is the whole of the last gradient."""
    curves = curves_of(problems.quadratic([[1]], x0=[2]), method="restart", order=1, eps="1e-2")
    answers = values(curves.answers)
    assert len(answers) > 1
    assert values(curves.answer_bounds) == pytest.approx([norm / 2 for norm in [2, *answers[:-1]]])


def test_the_count_of_theorem_4_2():
    """Its cap on the estimates is C_A L, at the distance 2."""
    plans, record = [], history.History()
    options = {"order": 1, "L": 4, "L_0": 4, "eps": "1e-3", "check": False, "max_calls": 9, "x0": [2]}
    solver = Solver(problems.quadratic([[1]]), options, plans.append)
    solver.run(record.on_event)
    record.on_plan(plans[0])
    cap = 4 * plans[0].settings.values["C_A"]
    assert measured(record).iterations_to_eps == pytest.approx(2 + 267 * (cap * 3 * 9 * 2 * 1000) ** 0.5)


def test_nothing_is_called_proved_of_a_printed_schedule():
    curves = curves_of(problems.quadratic([[1]], x0=[2]), method="cubic-ar", L=3, D=2, eps=16, printed=True)
    assert curves.epoch_starts and (curves.answer_bounds, curves.iterations_to_eps) == ([], None)


def test_a_long_run_is_thinned(monkeypatch):
    monkeypatch.setattr(history, "_MOST_SAMPLES", 20)
    monkeypatch.setattr(history, "MOST_EPOCHS", 1)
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
