"""The three outcomes of a single check."""

import pytest
from flint import arb

from accreg.arithmetic.balls import Balls
from accreg.contracts.ledger import UNKNOWN, ContractReport, Ledger, Miscount, Place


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


def test_a_violation_carries_both_sides_and_its_meaning():
    ledger = Ledger(Balls(100))
    ledger.at_most("c", arb(1), arb(0.5), lambda: "too large")
    ledger.at_most("c", arb(0), arb(0), "")
    assert str(ledger.fresh[0]) == "c is violated at the end: too large (1 against 0.5)"
    assert ledger.reports["c"].worst_ratio == 2


@pytest.mark.parametrize(("excess", "expected"), [(64, "undecided"), (64.5, "violated")])
@pytest.mark.parametrize("doubt", [1, -1])
def test_a_violation_exceeds_64_times_the_doubt(excess, expected, doubt):
    assert outcome(lambda ledger: ledger.at_most("c", arb(excess), arb(0), "", arb(doubt))) == expected


@pytest.mark.parametrize(("excess", "expected"), [(191, "undecided"), (193, "violated")])
def test_the_radius_and_the_doubt_add_up(excess, expected):
    assert outcome(lambda ledger: ledger.at_most("c", arb(excess, 1), arb(0), "", arb(2))) == expected


@pytest.mark.parametrize(("left", "expected"), [(1, "held"), (1e300, "undecided")])
def test_an_unknown_doubt_excuses_any_failure(left, expected):
    assert outcome(lambda ledger: ledger.at_most("c", arb(left), arb(1), "", UNKNOWN)) == expected


@pytest.mark.parametrize(("count", "expected"), [(7, "held"), (8, "violated")])
def test_a_count_may_reach_its_bound(count, expected):
    assert outcome(lambda ledger: ledger.counts_at_most("c", count, 7)) == expected


@pytest.mark.parametrize(("factor", "expected"), [(1.001, "held"), (0.999, "undecided")])
def test_an_equation_holds_only_with_its_term_1024_roundings_large(factor, expected):
    def check(ledger):
        ledger.vanishes("c", ledger.balls.vector([arb(0, 1)]), arb(1024 * factor), "")

    assert outcome(check) == expected


def test_an_equation_holds_with_its_term_exactly_1024_roundings_large():
    def check(ledger):
        residual = ledger.balls.vector([arb(0, 1)])
        ledger.vanishes("c", residual, 1024 * ledger.balls.radius(residual), "")

    assert outcome(check) == "held"


@pytest.mark.parametrize(("size", "expected"), [(66.5, "held"), (67.5, "violated")])
def test_an_equation_may_miss_by_64_roundings_and_its_allowance(size, expected):
    def check(ledger):
        ledger.vanishes("c", ledger.balls.vector([arb(size, 1)]), arb(10**6), "", arb(3))

    assert outcome(check) == expected


@pytest.mark.parametrize(("roundings", "expected"), [(64, "held"), (-64, "held"), (65, "violated")])
def test_a_parameter_may_be_off_by_64_roundings(roundings, expected):
    def check(ledger):
        ledger.agrees("c", arb(4) + arb(4 * roundings * 2.0**-99), arb(4), "")

    assert outcome(check) == expected


@pytest.mark.parametrize(("radius", "expected"), [(0.99, "held"), (1.01, "undecided")])
def test_a_parameter_holds_only_if_it_is_known_to_one_part_in_1024(radius, expected):
    assert outcome(lambda ledger: ledger.agrees("c", arb(1024, radius), arb(1024), "")) == expected


def test_a_parameter_of_exactly_zero_holds():
    assert outcome(lambda ledger: ledger.agrees("c", arb(0), arb(0), "")) == "held"


@pytest.mark.parametrize(("found", "expected"), [(2, "violated"), (3, "held"), (4, "violated")])
def test_whole_numbers_are_equal_or_not(found, expected):
    assert outcome(lambda ledger: ledger.equal("c", found, 3, "")) == expected


def test_a_violation_names_its_subject():
    ledger = Ledger(Balls(100))
    for miscount in Miscount:
        ledger.equal("c", 1, 2, miscount)
    ledger.equal("c", 1, 2, "something else")
    ledger.agrees("c", arb(1), arb(2), "")
    ledger.at_most("c", arb(2), arb(1), "")
    assert [violation.subject for violation in ledger.fresh] == [*Miscount, None, "parameter", None]
    assert {type(violation.meaning) for violation in ledger.fresh} == {str}


def test_each_contract_counts_its_own_verdicts():
    ledger = Ledger(Balls(100))
    for left in (1, 1, 1, 8, 8, UNKNOWN):
        ledger.at_most("c", arb(left), arb(2), "")
    ledger.skip("d")
    assert list(ledger.reports.values()) == [ContractReport("c", 3, 2, 1, 4), ContractReport("d", 0, 0, 1)]


@pytest.mark.parametrize("right", [0, -1])
def test_a_bound_that_is_not_positive_gives_no_ratio(right):
    ledger = Ledger(Balls(100))
    ledger.at_most("c", arb(-2), arb(right), "")
    assert ledger.reports["c"].worst_ratio is None


def test_a_place_names_what_it_has():
    assert str(Place(0, 2, 3)) == "round 0, epoch 2, iteration 3"
    assert str(Place(k=3)) == "iteration 3"
