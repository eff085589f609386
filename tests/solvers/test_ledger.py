"""The three outcomes of a single check."""

import pytest
from flint import arb

from accreg.arithmetic.balls import Balls
from accreg.contracts.ledger import Ledger


def outcome(check):
    ledger = Ledger(Balls(100))
    with ledger.balls.working:
        check(ledger)
    (report,) = ledger.reports.values()
    assert len(ledger.fresh) == report.violated
    return {(1, 0, 0): "held", (0, 1, 0): "violated", (0, 0, 1): "undecided"}[
        report.held, report.violated, report.undecided
    ]


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        (arb(1), arb(1), "held"),
        (arb(1, 0.01), arb(2), "held"),
        (arb(1, 0.01), arb(1.005), "undecided"),
        (arb(1.005, 0.01), arb(1), "undecided"),
        (arb(1.6, 0.01), arb(1), "undecided"),
        (arb(1.7, 0.01), arb(1), "violated"),
        (arb(1 + 2.0**-50), arb(1), "violated"),
        (arb.nan(), arb(1), "undecided"),
        (arb(1), arb.nan(), "undecided"),
    ],
)
def test_an_inequality(left, right, expected):
    assert outcome(lambda ledger: ledger.at_most("c", left, right, "")) == expected


def test_doubt_excuses_a_failure_but_makes_nothing_hold():
    assert outcome(lambda ledger: ledger.at_most("c", arb(2), arb(1), "", arb(1))) == "undecided"


@pytest.mark.parametrize(
    ("residual", "signal", "expected"),
    [
        (arb(0, 1e-20), 1, "held"),
        (arb(0, 1e-20), 1e-19, "undecided"),
        (arb(1e-17, 1e-20), 1, "violated"),
        (arb.nan(), 1, "undecided"),
    ],
)
def test_an_equation_holds_only_where_it_tests_something(residual, signal, expected):
    assert (
        outcome(lambda ledger: ledger.vanishes("c", ledger.balls.vector([residual]), arb(signal), ""))
        == expected
    )


def test_the_worst_ratio_is_the_largest_decided_one():
    ledger = Ledger(Balls(100))
    for left in (arb(1), arb(3), arb(2), arb(4, 1)):
        ledger.at_most("c", left, arb(4), "")
    assert ledger.reports["c"].worst_ratio == 0.75


@pytest.mark.parametrize(
    ("residual", "signal", "allowed", "expected"),
    [
        (arb(1), 4, 1, "held"),
        (arb(1.25), 4, 1, "violated"),
        (arb(1), 1, 1, "undecided"),
        (arb(0, 0.75), 1024, 0, "held"),
        (arb(0, 0.75), 512, 0, "undecided"),
    ],
)
def test_an_allowance_and_the_rounding_must_both_stay_below_the_signal(residual, signal, allowed, expected):
    def check(ledger):
        ledger.vanishes("c", ledger.balls.vector([residual]), arb(signal), "", arb(allowed))

    assert outcome(check) == expected


@pytest.mark.parametrize(
    ("found", "expected", "verdict"),
    [
        (arb(3), arb(3), "held"),
        (arb(3 + 2.0**-50), arb(3), "violated"),
        (arb(3), arb(3, 0.01), "undecided"),
        (arb(3), arb.nan(), "undecided"),
    ],
)
def test_a_parameter(found, expected, verdict):
    assert outcome(lambda ledger: ledger.agrees("c", found, expected, "")) == verdict


@pytest.mark.parametrize(("left", "expected"), [(1, "held"), (2, "held"), (3, "undecided")])
def test_a_sufficient_condition_is_never_violated(left, expected):
    assert outcome(lambda ledger: ledger.at_most_if_so("c", arb(left), arb(2))) == expected


def test_a_violation_carries_both_sides_and_its_meaning():
    ledger = Ledger(Balls(100))
    ledger.at_most("c", arb(1), arb(0.5), lambda: "too large")
    ledger.at_most("c", arb(0), arb(0), "")
    assert str(ledger.fresh[0]) == "c is violated at the end: too large (1 against 0.5)"
    assert ledger.reports["c"].worst_ratio == 2
