import pytest

from accreg_proofs.context import Context, Stuck
from accreg_proofs.syntax import Malformed
from checker.shorthand import read, read_all


def knowing(text):
    return Context().assuming(*read_all(text))


def put(**terms):
    return {read(name): read(text) for name, text in terms.items()}


def test_a_context_persists_unless_told_otherwise():
    assert Context().persist() is True


def test_each_part_of_a_goal_leaves_evidence_in_the_root():
    root, goal = Context(), read("x > 0 and x >= 1")
    assert root.assuming(read("x >= 1")).prove(goal, "it") == goal
    assert {each.goal for each in root.evidence} == set(goal.args)
    assert root.premises.formulas == []


def test_the_part_that_fails_is_named_with_what_was_known():
    with pytest.raises(Stuck, match="cannot prove the claim: x > 1") as caught:
        knowing("x >= 1").prove(read("x > 0 and x > 1"), "the claim")
    assert (caught.value.goal, caught.value.premises.formulas) == (read("x > 1"), read_all("x >= 1"))


def test_a_goal_is_proved_after_its_replacement():
    assert Context().prove(read("x > 0"), "it", put(x="p + 1")) == read("p + 1 > 0")


def test_a_goal_owes_its_domain():
    goal = read("sqrt(x) >= 0")
    assert knowing("x >= 0").prove(goal, "it") == goal
    with pytest.raises(Stuck, match="that it is defined"):
        Context().prove(goal, "it")


def test_a_denominator_that_the_replacement_cancels_is_still_owed():
    assert knowing("y > 0").prove(read("x/y == 1"), "it", put(x="y")) == read("1 == 1")
    with pytest.raises(Stuck, match="defined"):
        knowing("x > 0; y > 0").prove(read("x/y == 1"), "it", put(x="z", y="z"))


def test_a_summand_need_be_defined_only_within_the_limits():
    whole = read("total(1/(x - i), i, 0, k)")
    context = knowing("y > 3")
    context.require_defined(whole, "it", put(x="y", k="3"))
    with pytest.raises(Stuck, match="defined"):
        context.require_defined(whole, "it", put(x="y", k="4"))


def test_a_term_must_lie_in_the_range_of_its_variable():
    context = knowing("x >= 0")
    context.require_in_range(put(s="x", p="x + 1", y="-x"), "it")
    with pytest.raises(Stuck, match="the range of p"):
        context.require_in_range(put(p="x"), "it")
    with pytest.raises(Stuck, match="defined"):
        context.require_in_range(put(y="1/x"), "it")


def test_what_is_malformed_is_neither_assumed_nor_proved():
    with pytest.raises(Malformed):
        knowing("u <= v")
    with pytest.raises(Malformed):
        Context().prove(read("x <= x"), "it", put(x="u"))
