"""Algorithms 2.2 and 3.1, on schedules of three short epochs."""

from fractions import Fraction

import pytest

from accreg.events import EpochEnded, EpochStarted, Iteration, WindowEnded
from accreg.methods import cubic_ar
from accreg.methods.ar import ar
from accreg.methods.schedules import Schedule
from methods.scripts import Script, drained, iteration, only
from subproblems import exact_values, number, subproblem, vector


def run(algorithm, line, enough, monkeypatch, N=(3, 2, 2)):
    script, enough = Script(line, 1), None if enough is None else number(enough)
    order = 1 if algorithm == "3.1" else 2
    problem, values = subproblem("x^2/2", order, L=7, L_0=3), exact_values(order, eps=4, D=1, C_A=4)
    schedule = Schedule("thm-3.4" if order == 1 else "prop-2.2", "repaired", values, len(N), N, 0)
    if algorithm == "3.1":
        return script, *drained(ar(problem, vector(10), schedule, script.inner, enough))
    monkeypatch.setattr(cubic_ar, "acnm", script.run)
    return script, *drained(cubic_ar.cubic_ar(problem, vector(10), schedule, enough))


def test_algorithm_3_1_doubles_sigma_and_ends_with_a_window(monkeypatch):
    script, events, outcome = run("3.1", lambda s, k: iteration(k, 5 + k), None, monkeypatch)
    assert script.calls == [(1, 10, 3), (2, 3, 3), (4, 2, 3)]
    assert only(EpochStarted, events, "epoch", "length") == [(1, 3), (2, 2), (3, 2)]
    assert only(Iteration, events, "k") == [1, 2, 3, 1, 2, 1, 2, 3, 4]
    assert only(WindowEnded, events, "epoch", "stops") == [(3, True)]
    assert (outcome.x, outcome.gradient_norm, outcome.reason) == (vector(3), 8, "rule")


def test_algorithm_2_2_quadruples_sigma_and_passes_L_plus_4_sigma(monkeypatch):
    script, events, outcome = run("2.2", lambda s, k: iteration(k, 5 + k), None, monkeypatch)
    assert script.calls == [(1, 10, 11), (4, 3, 23), (16, 2, 71)]
    assert only(Iteration, events, "k") == [1, 2, 3, 1, 2, 1, 2]
    assert (outcome.x, outcome.reason) == (vector(2), "rule")


@pytest.mark.parametrize("algorithm", ["2.2", "3.1"])
class TestEarlyExit:
    def test_a_contraction_ends_any_epoch_but_the_last(self, algorithm, monkeypatch):
        _, events, _ = run(algorithm, lambda s, k: iteration(k, 9, subgradient=vector(0)), 1, monkeypatch)
        assert only(EpochEnded, events, "reason") == ["contracted", "contracted", "rule"]

    def test_eps_cuts_the_last_epoch_only(self, algorithm, monkeypatch):
        _, events, outcome = run(algorithm, lambda s, k: iteration(k, k), 1, monkeypatch)
        assert only(EpochEnded, events, "iterations", "reason") == [(3, "rule"), (2, "rule"), (1, "reached")]
        assert (only(WindowEnded, events, "epoch"), outcome.reason) == ([], "reached")

    def test_an_epoch_that_ends_within_eps_ends_the_run(self, algorithm, monkeypatch):
        _, events, outcome = run(algorithm, lambda s, k: iteration(k, 1), 1, monkeypatch)
        assert (only(EpochEnded, events, "epoch"), outcome.reason) == ([1], "reached")

    def test_no_epochs_leave_the_start(self, algorithm, monkeypatch):
        _, events, outcome = run(algorithm, None, Fraction(1), monkeypatch, N=())
        assert (events, outcome.x, outcome.gradient_norm, outcome.reason) == ([], vector(10), 10, "rule")
