"""A counterexample counts against the paper only where the statement's hypotheses allow it."""

import pytest

from accreg_proofs import scope
from accreg_proofs.checker import Checker
from accreg_spec.language import Statement, Witness
from checker.made_up import assume, e, k, m, mended, n, step, three, x, y


def confined(fact, *hypotheses, claims=()):
    checker = Checker()
    return scope.confined(fact, checker.outcome(fact), Statement(hypotheses, claims, {}), checker)


def test_an_example_meets_every_hypothesis_with_the_editions_constants():
    statement, memory = Statement([assume(x >= 0), assume(x <= mended)], [], {x: 3}), {}
    printed, repaired = (
        checker.run(scope.example_job(statement, checker))
        for checker in (Checker("printed", {}, memory), Checker("repaired", {}, memory))
    )
    assert (printed.verdict, repaired.verdict) == ("undecided", "proved")
    assert "trial/assumed does not hold" in printed.reason


def test_a_witness_may_not_contradict_a_hypothesis():
    fact = step(x <= 1, witness={x: 3})
    assert confined(fact, assume(x <= 3)).verdict == "refuted"
    outside = confined(fact, assume(x <= 2))
    assert (outside.verdict, outside.refutation) == ("undecided", None)
    assert "outside the hypotheses" in outside.reason


@pytest.mark.parametrize(
    ("kind", "stated", "expected"),
    [
        ("numbers", False, "refuted"),
        ("numbers", True, "undecided"),
        ("run", False, "undecided"),
        ("worst-case", False, "undecided"),
    ],
)
def test_only_mere_numbers_against_a_link_may_leave_a_hypothesis_open(kind, stated, expected):
    fact = step(x <= 1, witness=Witness({x: 3}, kind))
    assert confined(fact, assume(y <= x), claims=[fact] * stated).verdict == expected


def test_a_witness_is_one_sequence_for_the_claim_and_for_the_hypotheses():
    small = assume(e(n) <= 0, over=[n])
    two_faced = step(e(5) <= 0, witness={e: lambda i: 2 if i == 5 else 0})
    assert "answers differently" in confined(two_faced, small, claims=[two_faced]).reason


def test_a_counterexample_that_was_searched_for_obeys_the_hypotheses_too():
    fact = step(k >= 3)
    assert confined(fact, assume(k >= 2)).refutation.values == {"k": "2"}
    assert confined(fact, assume(k >= three)).verdict == "undecided"
    assert confined(step(k >= 3, witness={k: 5}), assume(k >= 3)).verdict == "undecided"


def test_the_search_obeys_a_hypothesis_about_variables_that_the_step_reaches_through_another():
    fact = step(k >= 3, by=[assume(k >= m)])
    assert confined(fact, assume(m >= 2)).refutation.values["k"] == "2"


def test_the_search_leaves_out_the_hypotheses_that_its_numbers_cannot_settle():
    others = [assume(k <= e(0)), assume(k <= x), assume(k >= -n, over=[n]), assume(k >= 1, given=[k >= 7])]
    assert confined(step(k >= 2), *others).refutation.values == {"k": "1"}


def test_other_outcomes_are_left_alone():
    assert confined(step(x <= 1, given=[x <= 0], witness={x: 5}), assume(x <= 0)).verdict == "proved"
    assert confined(step(e(0) <= 1), assume(x <= 0)).reason.startswith("cannot prove")
