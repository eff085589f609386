"""Algorithm 4.1 on x^2 / 2 from 2 with sigma_1 = 1. The first minimiser is 1, and R = 1.

The rule for an epoch's length is k >= 1 + 8 sqrt(L_k / (2 sigma)), so L_k = 1/8 makes it k >= 3.
"""

import pytest

from accreg.contracts.ledger import Miscount
from contracts.scripted import HAIR, Run, both_sides, claiming, near, parabola

RULE, TERMINATION, COUNT, ACCURACY = (
    f"thm-4.1/{w}" for w in ("epoch-rule", "termination", "count", "accuracy")
)
GAP, WINDOW, CAP = (f"thm-4.1/assumption-3-{part}" for part in ("gap", "window", "cap"))


def adaptive(inner=None, **values):
    return Run(parabola(), "adaptive-ar", 2, inner or claiming(3), **{"sigma_1": 1, "eps": 0.5} | values)


def with_window(L_2N, stops=True, run=None, sigma=1, x=1):
    """An epoch with N = 3, and its window."""
    run = (run or adaptive()).whole_epoch(sigma, 1, 3, estimate=0.1 * sigma)
    return run.iterate(x, 3, estimate=L_2N).end_window(stops=stops)


def test_the_checks_of_a_run_with_two_epochs():
    run = with_window(20, sigma=2, run=with_window(20, stops=False)).finish()
    assert run.made() == {
        "thm-4.1/schedule": 4,
        RULE: 4,
        GAP: 2,
        WINDOW: 2,
        TERMINATION: 2,
        "thm-4.1/contraction": 2,
        "lemma-3.1/uniform-convexity": 2,
        "lemma-3.1/smoothness": 2,
        "thm-4.1/closer-start": 1,
        ACCURACY: 1,
        COUNT: 1,
    }
    assert not run.violations


@both_sides
def test_an_epoch_does_not_end_before_its_rule_is_met(factor, verdict):
    check = adaptive().whole_epoch(1, 1, 3, estimate=factor / 8).last(RULE)
    assert (check.verdict, check.sides) == (verdict, near((3, 3)))


@both_sides
def test_an_epoch_does_not_go_on_after_its_rule_is_met(factor, verdict):
    run = adaptive().start_epoch(1).iterate(1, 3, estimate=1 / 8 / factor).iterate(1, estimate=99)
    assert (run.verdicts(RULE), run.last(RULE).sides) == (["held", verdict], near((3, 3)))


@pytest.mark.parametrize(("length", "verdict", "gap"), [(1, "violated", "undecided"), (2, "held", "held")])
def test_an_epoch_has_at_least_two_iterations(length, verdict, gap):
    run = adaptive().whole_epoch(1, 1, length, estimate=1e-6)
    assert (run.verdicts(RULE), run.verdicts(GAP)) == ([verdict], [gap])


@pytest.mark.parametrize("reason", ["contracted", "stalled"])
def test_an_early_end_owes_the_gap_but_neither_the_rule_nor_a_window(reason):
    run = adaptive().whole_epoch(1, 1, 2, reason, estimate=99).finish()
    assert [run.made()[contract] for contract in (GAP, RULE, WINDOW, TERMINATION)] == [1, 0, 0, 0]


@both_sides
def test_the_gap_of_assumption_3(factor, verdict):
    """(x - 1)^2 <= L_k R^2 / (k - 1)^2."""
    check = adaptive().whole_epoch(1, 1 + factor / 8, 3, estimate=1 / 16).last(GAP)
    assert (check.verdict, check.sides) == (verdict, near((1 / 64, 1 / 64)))


@both_sides
def test_the_window_of_assumption_3(factor, verdict):
    """2 (x - 1) <= L_2N R / (2 N - 1)^(3/2)."""
    check = with_window(5**1.5, x=1 + factor / 2).last(WINDOW)
    assert (check.verdict, check.sides) == (verdict, near((1, 1)))


@both_sides
def test_the_cap_of_assumption_3(factor, verdict):
    run = adaptive(L=3, L_0=1, C_A=2).start_epoch(1).iterate(1, estimate=6 * factor).iterate(1)
    assert run.verdicts(CAP) == [verdict]


@pytest.mark.parametrize("values", [{"L": 3}, {"L_0": 3}], ids=str)
def test_the_cap_needs_both_L_and_L_0(values):
    assert not adaptive(C_A=2, **values).start_epoch(1).iterate(1, estimate=99).checks(CAP)


@both_sides
def test_a_run_stops_exactly_when_its_test_is_met(factor, verdict):
    """L_2N <= sigma_1 4^(s-1) (2 N - 1)^(3/2)."""
    assert with_window(5**1.5 * factor).finish().verdicts(TERMINATION) == [verdict]
    assert with_window(5**1.5 / factor, stops=False).start_epoch(2).verdicts(TERMINATION) == [verdict]


def test_the_test_grows_fourfold_with_each_epoch():
    run = with_window(20, sigma=2, run=with_window(20, stops=False))
    assert run.last(TERMINATION).sides == near((20, 4 * 5**1.5))


def test_the_printed_test_takes_the_estimate_at_the_epochs_end():
    assert with_window(7, run=adaptive(edition="printed")).last(TERMINATION).sides == near((7, 0.1**0.75))


def test_a_run_is_held_to_what_it_does_and_not_to_what_it_announces():
    assert with_window(20, stops=False).finish().verdicts(TERMINATION) == ["held", "violated"]
    assert with_window(1, stops=True).start_epoch(2).verdicts(TERMINATION) == ["held", "violated"]


def test_an_announcement_binds_its_own_epoch_only():
    run = with_window(20, stops=False).whole_epoch(2, 1, 2, "stalled").finish()
    assert run.verdicts(TERMINATION) == ["held"]


@pytest.mark.parametrize(("stops", "verdict"), [(True, "held"), (False, "violated")])
def test_an_epoch_that_leaves_out_its_window_violates_the_schedule(stops, verdict):
    run = adaptive().whole_epoch(1, 1, 3, estimate=0.1)
    violation = (run.finish() if stops else run.start_epoch(2)).violations[0]
    assert (violation.subject, violation.left, violation.right) == (Miscount.WINDOW, 0, 3)
    assert run.verdicts(TERMINATION) == [verdict]


def test_without_estimates_the_checks_that_need_them_are_undecided():
    run = adaptive().whole_epoch(1, 1, 3).iterate(1, 3).end_window().finish()
    needy = (RULE, GAP, WINDOW, TERMINATION, COUNT)
    assert [set(run.verdicts(contract)) for contract in needy] == [{"undecided"}] * 5


@both_sides
def test_the_accuracy_is_27_sigma_1_times_the_first_R(factor, verdict):
    run = with_window(20, sigma=2, run=with_window(20, stops=False))
    assert run.finish(27 * factor).verdicts(ACCURACY) == [verdict]


def test_a_run_with_no_epoch_has_no_known_accuracy():
    assert adaptive().finish().verdicts(ACCURACY) == ["undecided"]


@both_sides
def test_a_run_that_claims_to_have_reached_eps_is_within_it(factor, verdict):
    run = adaptive().whole_epoch(1, 0.5 * factor, 1, "reached").finish(reason="reached")
    assert (run.verdicts("thm-4.1/early-exit"), run.verdicts(ACCURACY)) == ([verdict], [])


def long_epoch(length):
    run = adaptive().whole_epoch(1, 1, 2, "stalled", estimate=1.21 + HAIR)
    return run.iterate(1, length - 2, estimate=1)


@pytest.mark.parametrize(("length", "verdict"), [(55, "held"), (56, "violated")])
def test_the_count_is_50_times_the_root_of_the_largest_estimate(length, verdict):
    check = long_epoch(length).finish().last(COUNT)
    assert (check.verdict, check.sides) == (verdict, near((length, 55)))


@pytest.mark.parametrize(("length", "verdict"), [(54, "held"), (55, "undecided")])
def test_a_withheld_estimate_may_have_been_the_largest(length, verdict):
    assert long_epoch(length).iterate(1).finish().verdicts(COUNT) == [verdict]


@pytest.mark.parametrize(("weight", "verdict"), [(None, "violated"), (1, "undecided")])
def test_only_the_step_that_stalled_withholds_nothing(weight, verdict):
    assert long_epoch(55).step(1, 1, 0, weight=weight).finish().verdicts(COUNT) == [verdict]
