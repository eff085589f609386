"""The three fixed schedules, on x^2 / 2 from 2 with L = 1, D = 2 and C_A = 2.

With eps = 4 both theorems have one epoch with sigma_1 = 1, whose minimiser is 1. N_1 is 9 in Theorem 3.4
and 8 in Theorem 3.7. With eps = 2 Theorem 3.4 has sigma = 1/2, 1 and N = 13, 9.
"""

from math import sqrt

import pytest

from accreg.contracts.ledger import Miscount
from contracts.scripted import HAIR, Run, both_sides, claiming, near, parabola

SCHEDULE, GAP, WINDOW = "thm-3.4/schedule", "lemma-3.3/assumption-1-gap", "thm-3.4/assumption-1-window"


def ar(assumption=1, x0=2, **values):
    return Run(parabola(), "ar", x0, claiming(assumption), **{"L": 1, "D": 2, "eps": 4, "C_A": 2} | values)


def cubic_ar(**values):
    """With eps = 16, S = 1, sigma_1 = 1 and N_1 = 54. The minimiser is 1 again."""
    return Run(parabola(), "cubic-ar", 2, **{"p": 2, "L": 1, "D": 2, "eps": 16} | values)


def whole(run, N, end=1, window=1):
    return run.whole_epoch(1, end, N).iterate(window, N).end_window()


def miscounts(run):
    return [(found.subject, found.left, found.right) for found in run.violations if found.subject]


def test_the_checks_of_a_run_of_theorem_3_4():
    run = (
        ar(eps=2).whole_epoch(0.5, 0.75, 13).whole_epoch(1, 0.6875, 9).iterate(times=9).end_window().finish()
    )
    once = ("distance", "assumption-1-window", "first-term", "second-term", "gradient", "count")
    assert run.made() == {
        SCHEDULE: 6,
        **dict.fromkeys(
            (GAP, "lemma-3.3/contraction", "lemma-3.1/uniform-convexity", "lemma-3.1/smoothness"), 2
        ),
        **dict.fromkeys(("lemma-3.2/closer-start", "lemma-3.2/drift", *(f"thm-3.4/{w}" for w in once)), 1),
    }
    assert not run.violations


def test_the_checks_of_a_run_of_theorem_3_7():
    run = whole(ar(2), 8).finish()
    assert {name for name in run.made() if not name.startswith("lemma-3.1")} == {
        *(f"thm-3.7/{w}" for w in ["schedule", "distance", "first-term", "second-term", "gradient", "count"]),
        *("thm-3.7/assumption-2-window", "lemma-3.6/assumption-2-gap"),
        *("lemma-3.6/contraction", "lemma-3.2/drift"),
    }
    assert not run.violations


def test_the_checks_of_a_run_of_proposition_2_2():
    run = cubic_ar().whole_epoch(1, 1.125, 1).finish()
    assert {name for name in run.made() if not name.startswith("lemma-2.1")} == {
        f"prop-2.2/{w}"
        for w in ["schedule", "distance", "contraction", "first-term", "second-term", "gradient", "count"]
    }
    assert miscounts(run) == [(Miscount.LENGTH, 1, 54)]
    assert run.last("prop-2.2/contraction").sides == near((1 / 8, 1 / 4))
    assert run.last("prop-2.2/first-term").sides == near((1.125 - 0.875**2, 0.014 * 16))
    assert run.last("prop-2.2/second-term").sides == near((0.875**2, 125 / 144 * 16))


def test_an_epoch_of_proposition_2_2_runs_algorithm_2_1_with_L_plus_4_sigma():
    """The first step has M = 5, and leads to where x = 5 (2 - x)^2 / 2."""
    run = cubic_ar().start_epoch(1).iterate(2 - 4 / (1 + sqrt(21)))
    assert run.verdicts("lemma-2.1/cubic-step") == ["held"]
    calls = run.judge.meter.calls.hessian
    assert run.end_epoch().judge.meter.calls.hessian == calls, "one solve serves the lemma and the epoch"


@pytest.mark.parametrize("factor", [1 - HAIR, 1 + HAIR])
def test_sigma_is_the_value_that_is_due(factor):
    run = ar(eps=2).whole_epoch(0.5, 0.75, 13).start_epoch(factor)
    assert miscounts(run) == [("parameter", factor, 1)]


@pytest.mark.parametrize(
    ("length", "reason", "verdicts"),
    [
        (12, "rule", ["violated"]),
        (13, "rule", ["held"]),
        (14, "rule", ["violated"]),
        (12, "contracted", []),
        (13, "contracted", []),
        (14, "contracted", ["violated"]),
        (12, "stalled", []),
        (14, "stalled", ["violated"]),
        (12, "reached", []),
    ],
)
def test_an_epoch_is_N_s_long_unless_it_has_a_reason_to_be_shorter(length, reason, verdicts):
    assert ar(eps=2).whole_epoch(0.5, 2 / 3, length, reason).verdicts(SCHEDULE)[1:] == verdicts


@pytest.mark.parametrize(("reason", "found"), [("contracted", [(Miscount.LENGTH, 8, 9)]), ("stalled", [])])
def test_a_contraction_does_not_end_the_last_epoch(reason, found):
    assert miscounts(ar().whole_epoch(1, 1, 8, reason).finish()) == found


def test_a_run_has_S_epochs():
    assert miscounts(ar(eps=2).whole_epoch(0.5, 0.75, 13).finish()) == [(Miscount.EPOCHS, 1, 2)]
    assert miscounts(whole(ar(), 9).whole_epoch(2, 1, 1).finish()) == [(Miscount.EPOCHS, 2, 1)]


def test_a_printed_schedule_with_a_negative_S_has_no_epochs():
    run = cubic_ar(eps=64, edition="printed").finish()
    assert run.checks("prop-2.2/schedule")[0].sides == (0, 0)
    assert set(run.made()) == {"prop-2.2/schedule", "prop-2.2/gradient", "prop-2.2/count"}
    assert run.last("prop-2.2/count").left == 0


def test_a_run_that_leaves_out_its_window_violates_the_schedule():
    assert miscounts(ar().whole_epoch(1, 1, 9).finish()) == [(Miscount.WINDOW, 0, 9)]


def test_a_window_that_stalls_may_be_short():
    run = ar().whole_epoch(1, 1, 9).iterate(1).end_window("stalled").finish()
    assert not run.violations
    assert not run.checks(WINDOW)


@both_sides
def test_D_bounds_the_distance_to_the_first_minimiser(factor, verdict):
    run = ar(x0=4 * factor).whole_epoch(1, 2, 9)
    assert (run.verdicts("thm-3.4/distance"), run.last("thm-3.4/distance").sides) == ([verdict], near((2, 2)))


def test_a_violation_of_D_quotes_it():
    (violation,) = ar(D="0.1234567", eps="0.2469134").whole_epoch(1, 1, 9).violations[:1]
    assert violation.meaning == "D = 0.123457 is less than the distance to the minimisers"


@both_sides
@pytest.mark.parametrize(("assumption", "N", "contract"), [(1, 9, GAP), (2, 8, "lemma-3.6/assumption-2-gap")])
def test_the_gap_that_an_assumption_promises(assumption, N, contract, factor, verdict):
    """The gap is (x - 1)^2, and both bounds are C_A L R^2 / 64."""
    check = ar(assumption).whole_epoch(1, 1 + factor / sqrt(32), N).last(contract)
    assert (check.verdict, check.sides) == (verdict, near((1 / 32, 1 / 32)))


@pytest.mark.parametrize(("x", "verdict"), [(1.125, "held"), (1.25, "undecided")])
def test_an_epoch_that_ended_early_cannot_violate_the_gap_of_the_full_length(x, verdict):
    check = ar().whole_epoch(1, x, 3, "contracted").last(GAP)
    assert (check.verdict, check.right) == (verdict, near(1 / 32))


@both_sides
@pytest.mark.parametrize(
    ("assumption", "N", "contract", "bound"),
    [(1, 9, WINDOW, 2 / 8), (2, 8, "thm-3.7/assumption-2-window", 2 / 8**1.5)],
)
def test_the_subgradient_that_an_assumption_promises(assumption, N, contract, bound, factor, verdict):
    check = whole(ar(assumption), N, window=1 + bound / 2 * factor).last(contract)
    assert (check.verdict, check.sides) == (verdict, near((bound, bound)))


def test_a_subroutine_is_held_to_its_own_constant_and_not_to_the_schedules_larger_one():
    assert ar(C_A=1.5).whole_epoch(1, 1, 9).last(GAP).right == near(1.5 / 64)


def test_under_assumption_3_the_constant_is_the_cap_over_L():
    assert ar(3, C_A=0.5, L_0=4).whole_epoch(1, 1, 9).last(GAP).right == near(2 / 64)


def test_the_drift_of_lemma_3_2():
    """2 sigma_S D / 4^(S-2) + 9 D times the sum of the increments over 4^s."""
    run = ar(eps=2).whole_epoch(0.5, 0.75, 13).whole_epoch(1, 0.5, 9)
    assert run.last("lemma-3.2/drift").sides == near((0.5 * 1.5 + 0.5 * 0.25, 4 + 18 * (0.5 / 4 + 0.5 / 16)))


@both_sides
@pytest.mark.parametrize(
    ("assumption", "N", "result", "shares"),
    [(1, 9, "thm-3.4", (1 / 8, 3 / 4)), (2, 8, "thm-3.7", (0.05, 0.9))],
)
def test_the_two_terms_have_their_shares_of_eps_at_the_windows_best_point(
    assumption, N, result, shares, factor, verdict
):
    first, second = (4 * share for share in shares)
    check = whole(ar(assumption), N, window=1 + first / 2 * factor).finish().last(f"{result}/first-term")
    assert (check.verdict, check.sides) == (verdict, near((first, first)))
    check = whole(ar(assumption), N, window=2 - second * factor).finish().last(f"{result}/second-term")
    assert (check.verdict, check.sides) == (verdict, near((second, second)))


def test_of_two_equally_good_points_of_the_window_the_first_counts():
    run = ar().whole_epoch(1, 1, 9).iterate(1.125).iterate(0.875, 8).end_window().finish()
    assert run.last("thm-3.4/second-term").left == near(2 - 1.125)


@both_sides
@pytest.mark.parametrize("reason", ["rule", "reached"])
def test_the_answer_is_within_eps(reason, factor, verdict):
    assert whole(ar(), 9).finish(4 * factor, reason).verdicts("thm-3.4/gradient") == [verdict]


def test_a_run_that_reached_eps_owes_nothing_else_but_its_count():
    assert ar().finish(reason="reached").made() == {"thm-3.4/gradient": 1, "thm-3.4/count": 1}


@pytest.mark.parametrize(("window", "verdict"), [(22, "held"), (23, "violated")])
def test_the_count_includes_the_window(window, verdict):
    """8 / (1 - 2^(-1/2)) + 4 = 31.3."""
    check = ar().whole_epoch(1, 1, 9).iterate(1, window).end_window().finish().last("thm-3.4/count")
    assert (check.verdict, check.sides) == (verdict, (9 + window, 31))


def test_the_printed_count_leaves_the_window_out():
    assert whole(ar(edition="printed"), 9).finish().last("thm-3.4/count").sides == (9, 110)
