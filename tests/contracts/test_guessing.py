"""Algorithm 4.2 on x^2 / 2 from 8, with eps = 1/2. The probe ends at 6 with the estimate 3, so D_0 = 2."""

from math import sqrt

import pytest

import accreg
from contracts.scripted import HAIR, Run, both_sides, claiming, near, parabola

PARAMETERS, FIRST, COUNT, TERMINATION = (
    f"thm-4.2/{words}" for words in ("parameters", "first-guess", "count", "termination")
)


def guessing(problem=None, x0=8, inner=None, **values):
    return Run(problem or parabola(), "guess-and-check", x0, inner or claiming(3), **{"eps": 0.5} | values)


def probed(estimate=3, steps=2, x=6, **values):
    return guessing(**values).start_round(index=0).iterate(x, steps, estimate=estimate).end_round()


def test_each_guess_is_four_times_the_last_and_sets_sigma_1():
    run = probed().start_round(8, D=8, sigma=0.5 / 216).end_round(3).start_round(8, D=32, sigma=0.5 / 864)
    assert [check.right for check in run.checks(PARAMETERS)] == near([8, 0.5 / 216, 32, 0.5 / 864])
    assert not run.violations


@pytest.mark.parametrize("name", ["D", "sigma"])
def test_a_wrong_parameter_is_violated(name):
    due = {"D": 8, "sigma": 0.5 / 216}
    assert probed().start_round(8, **{name: due[name] * (1 + HAIR)}).verdicts(PARAMETERS) == ["violated"]


def test_a_round_goes_by_the_values_that_it_reports_and_else_by_those_that_are_due():
    def sigma_1(**reported):
        return probed().start_round(8, **reported).start_epoch(1).last("thm-4.1/schedule").right

    assert [sigma_1(), sigma_1(D=10), sigma_1(sigma=3)] == near([0.5 / 216, 0.5 / 270, 3])


@pytest.mark.parametrize(("x", "verdicts"), [(8, ["held"]), (6, ["held", "violated"])])
def test_each_round_starts_from_the_first_point_again(x, verdicts):
    assert probed().start_round(x, sigma=1).start_epoch(1).verdicts("thm-4.1/schedule") == verdicts


@pytest.mark.parametrize("flaw", [{"estimate": None}, {"steps": 1}, {"steps": 3}], ids=str)
def test_a_flawed_probe_gives_no_first_guess(flaw):
    run = probed(**flaw).start_round(8, D=5, sigma=0.5 / 135).end_round(0).finish()
    assert (run.verdicts(PARAMETERS), run.verdicts(FIRST)) == (["undecided", "held"], [])


def test_the_probe_is_checked_as_a_subroutine():
    run = guessing(inner="adaptive-tensor", L=2, L_0=1, C_A=2).start_round(index=0)
    run.step(8, 6, 6, M=4, weight=1 / 8, estimate=5)
    assert (run.verdicts("cor-3.5/potential"), run.verdicts("thm-4.1/assumption-3-cap")) == (
        ["held"],
        ["violated"],
    )


def test_a_round_is_checked_as_a_run_of_algorithm_4_1():
    run = probed(L=2, L_0=1, C_A=2).start_round(8, sigma=1).whole_epoch(1, 4, 2, "contracted", estimate=1)
    assert run.end_round().last("thm-4.1/accuracy").sides == near((4, 27 * 4))
    assert run.made()["thm-4.1/assumption-3-cap"] == 4


@both_sides
def test_the_first_guess_is_at_most_the_distance(factor, verdict):
    check = probed(estimate=0.75 / factor).finish(0).last(FIRST)
    assert (check.verdict, check.sides) == (verdict, near((8, 8)))


def test_the_count_takes_the_largest_estimate_of_the_probe_and_all_rounds():
    def count(estimate):
        run = probed().start_round(8, sigma=1).whole_epoch(1, 4, 3, "contracted", estimate=estimate)
        return run.end_round().finish(0).last(COUNT).sides

    for estimate, largest in ((1, 3), (12, 12)):
        assert count(estimate) == near((5, 2 + 267 * sqrt(largest * 27 * 8 / 0.5)))


@pytest.mark.parametrize(("estimate", "verdict"), [(1e-12, "violated"), (None, "undecided")])
def test_a_withheld_estimate_excuses_the_count(estimate, verdict):
    assert probed(1e-12).iterate(6, estimate=estimate).finish(0).verdicts(COUNT) == [verdict]


def test_uniform_convexity_encloses_the_minimiser_with_no_solve():
    run = probed().finish(0.25)
    assert (run.verdicts(FIRST), run.judge.meter.calls.hessian) == (["held"], 0)


@pytest.mark.parametrize(("n", "verdict"), [(30, "held"), (31, "undecided")])
def test_otherwise_it_is_sought_in_up_to_30_variables(n, verdict):
    identity = [[int(i == j) for j in range(n)] for i in range(n)]
    problem = accreg.from_callables(
        lambda x: sum((t - 1) ** 2 for t in x) / 2,
        lambda x: [t - 1 for t in x],
        lambda x: identity,
        x0=[0] * n,
    )
    run = probed(problem=problem, x0=[8] * n, x=[6] * n, bits=64).finish([1] * n)
    assert run.verdicts(FIRST) == run.verdicts(COUNT) == [verdict]


def test_the_probe_comes_before_any_test_of_the_gradient():
    assert not probed(x0=0.25, x=0.125).finish().violations


@both_sides
def test_a_round_begins_only_while_the_gradient_exceeds_eps(factor, verdict):
    assert probed(x=0.5 / factor).start_round(8).verdicts(TERMINATION) == [verdict]


def test_a_gradient_of_exactly_eps_does_not_pass_for_a_larger_one():
    run = probed(problem=parabola(c=[0.5]), x=0).start_round(8)
    assert run.verdicts(TERMINATION) == ["undecided"]


@both_sides
@pytest.mark.parametrize("reason", ["rule", "reached"])
def test_the_run_ends_within_eps(reason, factor, verdict):
    assert probed().finish(0.5 * factor, reason).verdicts(TERMINATION) == [verdict]


@pytest.mark.parametrize(("x", "verdict"), [(0.25, "held"), (1, "undecided")])
def test_a_run_that_stalled_may_end_above_eps(x, verdict):
    assert probed().finish(x, "stalled").verdicts(TERMINATION) == [verdict]


def test_a_run_with_no_round_has_no_totals():
    assert guessing().finish(0).made() == {TERMINATION: 1}
