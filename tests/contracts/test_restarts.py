"""Algorithms 5.1 and 5.2 on x^2 / 2 from 8, where the gradient is x."""

from math import log2, sqrt

import pytest

from contracts.scripted import HAIR, Run, U, both_sides, claiming, near, parabola

COST = 12 * sqrt(2 * 2**2)  # of a restart, over m_k


def restart(x0=8, **values):
    """The first round has D = 8 and the target 4, so sigma_1 = 1/4."""
    values = {"L": 2, "modulus": 1, "degree": 2, "C_A": 2, "eps": 0.3} | values
    return Run(parabola(), "restart", x0, claiming(2), **values)


def test_a_round_takes_its_D_and_its_target_from_the_gradient():
    run = restart(modulus=0.5).start_round(D=16, eps=4).end_round(3, "reached").start_round(D=5, eps=1.25)
    assert [check.right for check in run.checks("prop-5.1/parameters")] == near([16, 4, 6, 1.5])
    assert run.verdicts("prop-5.1/parameters") == ["held", "held", "violated", "violated"]


def test_a_round_follows_its_own_schedule_from_the_last_rounds_end():
    run = restart().start_round().end_round(3, "reached").start_round(D=4, eps=1).start_epoch(1 / 8)
    assert run.verdicts("thm-3.7/schedule") == ["held"]


@both_sides
def test_a_round_halves_the_gradient(factor, verdict):
    check = restart().start_round().end_round(4 * factor).last("prop-5.1/halving")
    assert (check.verdict, check.sides, check.doubt) == (verdict, near((4, 4)), near(4 * U))


@both_sides
def test_a_round_brings_the_gradient_below_L_D(factor, verdict):
    assert restart(L=0.25).start_round().end_round(2 * factor).verdicts("prop-5.1/superlinear") == [verdict]


def test_a_stall_excuses_the_gradient_that_is_left():
    check = restart().start_round().end_round(6, "stalled").last("prop-5.1/halving")
    assert (check.verdict, check.doubt) == ("undecided", near(6))


@pytest.mark.parametrize(
    ("x", "reason", "halving"),
    [(5, "reached", []), (6, "reached", []), (7, "reached", ["violated"]), (5, "rule", ["violated"])],
)
def test_only_a_round_that_reached_the_eps_of_the_whole_run_need_not_halve(x, reason, halving):
    run = restart(eps=6).start_round().end_round(x, reason)
    assert run.verdicts("prop-5.1/halving") == halving
    assert run.last("thm-3.7/gradient").right == near(6 if reason == "reached" else 4)


def test_a_round_that_reached_exactly_eps_need_not_halve():
    run = Run(parabola(c=[6]), "restart", 2, claiming(2), L=2, modulus=1, degree=2, C_A=2, eps=6)
    assert not run.start_round().end_round(0, "reached").checks("prop-5.1/halving")


def test_a_printed_round_is_cut_short_and_so_owes_no_whole_schedule():
    run = restart(edition="printed").start_round().end_round(3)
    assert not [name for name in run.made() if name.startswith("thm-3.7")]


@pytest.mark.parametrize(("length", "verdict"), [(67, "held"), (68, "violated")])
def test_a_round_costs_a_constant_times_m_k(length, verdict):
    run = restart().start_round().start_epoch(0.25).iterate(3, length).end_round(reason="reached")
    check = run.last("prop-5.1/round-count")
    assert (check.verdict, check.sides) == (verdict, near((length, COST * 2)))


@pytest.mark.parametrize(("rounds", "verdict"), [(2, "held"), (3, "violated")])
def test_the_rounds_are_at_most_the_halvings_from_the_first_gradient_to_eps(rounds, verdict):
    run = restart(eps=3, edition="printed")
    for _ in range(rounds):
        run.start_round().end_round(4)
    check = run.finish(0).last("prop-5.1/rounds")
    assert (check.verdict, check.sides) == (verdict, (rounds, 2))


def total(**values):
    run = restart(edition="printed", **values).start_round().start_epoch(1).iterate(3, 2).end_round()
    return run.finish(0).last("prop-5.1/count").sides


def test_the_total_where_the_degree_is_p_plus_1():
    assert total() == near((2, COST * 2 * 5))


def test_the_total_where_the_degree_is_larger():
    last_budget = sqrt(3 * 2) * (3 * 0.3 / 2) ** -0.25
    assert total(degree=3) == near((2, COST * (5 + last_budget / (1 - 2**-0.25))))


def test_the_total_where_the_degree_is_smaller():
    a, eps = 2 / 7, 1e-3
    first_budget, rounds = (2 * 2) ** a * 8**a, 1 + log2(log2(eps / (2 * eps**2)))
    assert total(p=2, eps=eps) == near((2, 12 * 12**a * (rounds + first_budget / (1 - 2**-a))))


PARAMETERS, HALVING = "thm-5.2/parameters", "thm-5.2/halving"


def adaptive(x0=8, problem=None, known=True, **values):
    values = {"guess_0": 1, "eps": 0.3} | ({"modulus": 1, "degree": 2} if known else {}) | values
    return Run(problem or parabola(), "adaptive-restart", x0, claiming(3), **values)


def test_a_call_takes_its_sigma_1_from_the_guess():
    run = adaptive(guess_0=3).start_round(guess=3, sigma=3 / 54).start_epoch(3 / 54)
    assert [check.right for check in run.checks(PARAMETERS)] == near([3, 3 / 54])
    assert not run.violations


@pytest.mark.parametrize(("x", "guess"), [(4 - HAIR, 1), (4 + HAIR, 0.25)])
def test_the_guess_falls_fourfold_exactly_when_a_call_fails_to_halve(x, guess):
    check = adaptive().start_round().end_round(x).start_round(guess=guess).last(PARAMETERS)
    assert (check.verdict, check.right) == ("held", guess)


@pytest.mark.parametrize(
    ("reported", "verdict"),
    [({"guess": 1}, "undecided"), ({"sigma": 0.25 / 54}, "undecided"), ({"guess": 99}, "violated")],
    ids=str,
)
def test_where_rounding_hides_the_halving_either_guess_may_follow(reported, verdict):
    assert adaptive().start_round().end_round(4).start_round(**reported).verdicts(PARAMETERS) == [verdict]


@pytest.mark.parametrize(
    ("x", "edition", "start"), [(7, "repaired", 7), (9, "repaired", 8), (9, "printed", 9)]
)
def test_the_next_call_starts_from_the_better_point_except_as_printed(x, edition, start):
    run = adaptive(edition=edition).start_round().end_round(x).start_round(start)
    assert not run.checks(PARAMETERS)
    assert run.last("thm-5.2/termination").right == near(start)


def test_a_gradient_of_zero_has_halved():
    assert adaptive(0).start_round().end_round(0).start_round(guess=1).verdicts(PARAMETERS) == ["held"]


def test_a_call_that_gains_nothing_is_discarded():
    assert not adaptive().start_round().end_round(-8).start_round(8).checks(PARAMETERS)


@both_sides
def test_a_call_may_start_elsewhere_only_from_as_good_a_point(factor, verdict):
    run = adaptive().start_round(-8 * factor).start_epoch(1 / 54).end_round(1)
    assert run.verdicts(PARAMETERS) == [verdict]
    assert run.verdicts("thm-4.1/schedule") == ["held"]


@both_sides
def test_a_call_whose_guess_is_small_enough_halves_the_gradient(factor, verdict):
    check = adaptive().start_round().end_round(4 * factor).last(HALVING)
    assert (check.verdict, check.sides) == (verdict, near((4, 4)))


@pytest.mark.parametrize(
    ("values", "reason"),
    [({"guess_0": 1 + HAIR}, "rule"), ({"known": False}, "rule"), ({"degree": 3}, "rule"), ({}, "reached")],
    ids=str,
)
def test_no_other_call_need_halve(values, reason):
    assert not adaptive(**values).start_round().end_round(7, reason).checks(HALVING)


def one_call(**values):
    run = adaptive(guess_0=20, **values).start_round().start_epoch(20 / 54).iterate(3, 2, estimate=6)
    return run.end_round().finish(0)


def test_the_cost_of_a_call_and_the_number_of_calls():
    """The least guess is a quarter of the modulus. Three calls lower it from 20, and five halve 8 to eps."""
    run = one_call()
    assert run.last("thm-5.2/round-count").sides == near((2, 50 * sqrt(6 * 54 * 4)))
    assert run.last("thm-5.2/rounds").sides == (1, 3 + 5)


@pytest.mark.parametrize("values", [{"known": False}, {"degree": 3}], ids=str)
def test_both_need_the_modulus_of_degree_p_plus_1(values):
    run = one_call(**values)
    assert run.verdicts("thm-5.2/round-count") == run.verdicts("thm-5.2/rounds") == ["undecided"]
