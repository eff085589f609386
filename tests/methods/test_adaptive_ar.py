"""Algorithm 4.1 at p = 1, where N_s is the first k >= 2 with k >= 8 sqrt(L_k / (2 sigma_s)) + 1."""

import pytest

from accreg.events import EpochEnded, EpochStarted, WindowEnded
from accreg.methods.adaptive_ar import adaptive_ar
from accreg.methods.settings import Settings
from accreg.steps.subproblem import Step
from methods.scripts import Script, drained, iteration, only, settings
from subproblems import number, subproblem, vector


def run(line, edition="repaired", early_exit=False):
    script, problem = Script(line), subproblem("x^2/2", 1, edition=edition, eps=1)
    options = settings("adaptive-ar", script.inner, edition=edition, early_exit=early_exit)
    return script, *drained(adaptive_ar(problem, vector(10), number(2), number(3), options))


@pytest.mark.parametrize(("estimate", "length"), [(1, 5), ("1.001", 6), ("0.001", 2), (0, 2)])
def test_the_length_of_an_epoch(estimate, length):
    _, events, outcome = run(lambda s, k: iteration(k, 9, estimate=estimate))
    assert only(EpochEnded, events, "epoch", "iterations") == [(1, length)]
    assert (outcome.x, outcome.reason) == (vector(length + 1), "rule")


def test_the_run_stops_once_the_last_estimate_is_within_the_limit():
    # N_1 = 5, so the limit is sigma_1 (2 N - 1)^(3/2) = 54.
    def line(last):
        return lambda s, k: iteration(k, 9, estimate=last if (s, k) == (1, 10) else 1)

    assert only(WindowEnded, run(line(54))[1], "stops") == [True]
    script, events, _ = run(line("54.001"))
    assert only(WindowEnded, events, "stops") == [False, True]
    assert only(EpochStarted, events, "epoch", "sigma") == [(1, 2), (2, 4)]
    assert [start for _, start, _ in script.calls] == [10, 5]


@pytest.mark.parametrize(("last", "stops"), [("0.249", True), ("0.251", False)])
def test_the_printed_limit(last, stops):
    # (sigma L_N^3)^(1/4) is 1/4 at sigma = 2 and L_N = 1/8, for which N = 3.
    def line(s, k):
        return iteration(k, 9, estimate=last if k == 6 else "0.125") if s == 1 or k == 1 else None

    assert only(WindowEnded, run(line, "printed")[1], "stops")[0] is stops


@pytest.mark.parametrize(
    ("edition", "weight", "M"), [("printed", 1, 1), ("repaired", 1, 7), ("repaired", None, 3)]
)
def test_the_line_search_value_that_is_handed_on(edition, weight, M):
    step = Step(vector(5), vector(9), number(9), vector(0), number(7))
    assert run(lambda s, k: iteration(k, 9, estimate=1, step=step, weight=weight), edition)[2].M == M


def test_a_stall_ends_the_run():
    _, events, outcome = run(lambda s, k: iteration(k, 9) if k < 4 else None)
    assert (only(EpochEnded, events, "iterations"), only(WindowEnded, events, "stops")) == ([3], [])
    assert outcome.reason == "stalled"
    _, events, _ = run(lambda s, k: iteration(k, 9, estimate=1 if k < 6 else 99) if k < 8 else None)
    assert only(WindowEnded, events, "stops", "reason") == [(True, "stalled")]


def test_a_window_that_ends_with_no_estimate_ends_the_run():
    _, events, _ = run(lambda s, k: iteration(k, 9, estimate=1 if k < 10 else None))
    assert only(WindowEnded, events, "stops", "reason") == [(True, "rule")]


@pytest.mark.parametrize(("early_exit", "end"), [(True, (1, "reached")), (False, (5, "rule"))])
def test_eps_matters_only_with_early_exit(early_exit, end):
    _, events, _ = run(lambda s, k: iteration(k, 1, estimate=1), early_exit=early_exit)
    assert only(EpochEnded, events, "iterations", "reason") == [end]


def test_by_default_nothing_ends_a_run_early():
    assert Settings("adaptive-ar").enough(subproblem("x", eps=1)) is None
