"""Each kind of hint, and what must be proved before it adds anything."""

import pytest
from sympy import Eq, Implies, Lambda, Rational, Symbol, false, log

from accreg_spec.language import Proof, first_term, have, last_term, no_terms, total
from checker.made_up import a, assume, b, e, g, j, k, m, n, reason, step, t, three, verdict, x, y


def test_an_instance_owes_its_conditions():
    known = assume(e(m) <= 0, over=[m], given=[m >= 2])
    assert verdict(step(e(2) <= 0, by=[known(m=2)])) == "proved"
    assert "a condition of trial/assumed" in reason(step(e(1) <= 0, by=[known(m=1)]))
    assert "a condition of trial/assumed" in reason(step(e(m) <= 0, by=[known]))


def test_an_instance_cannot_cancel_a_zero_denominator():
    nonzero = step(y**2 > 0, given=[x / y >= 1])
    assert verdict(nonzero) == "proved"
    assert "is defined" in reason(step(e(t) ** 2 > 0, by=[nonzero(x=e(t), y=e(t))]))


def test_a_term_must_be_defined_and_lie_in_the_range_of_the_variable_it_replaces():
    below, whole = step(log(a) < a), step((m - Rational(1, 2)) ** 2 >= Rational(1, 4))
    assert "range of a" in reason(step(e(0) > 0, by=[below(a=e(0))]))
    assert "is defined" in reason(step(e(0) > 0, by=[below(a=1 + 1 / e(0) ** 2)]))
    assert "integer" in reason(step(e(0) > 0, by=[whole(m=Rational(1, 2))]))


def test_a_variable_with_an_unusual_assumption_cannot_be_replaced():
    fact = step(Symbol("c", negative=True) < e(0), given=[e(0) >= 0])
    assert "declared" in reason(step(e(0) > 0, by=[fact(c=2)]))


def test_an_instance_cannot_replace_a_sequence():
    known = assume(e(0) <= 0)
    assert reason(step(g(0) <= 0, by=[known.at({e: Lambda(t, g(t))})])).startswith("error")


def test_a_hypothesis_fixes_its_variables():
    other, small = assume(y <= 1, "other"), assume(x <= 1, "small")
    for source in (small, step(x + y <= 2, by=[other, small])):
        assert reason(step(e(0) <= 2, by=[source(x=e(0))])).endswith("it is fixed by trial/small")


def test_a_named_constant_cannot_be_instantiated():
    fact = step(three * b <= 3 * b)
    assert reason(step(e(0) <= 0, by=[fact(trial_three=4, b=1)])).endswith("it is fixed by its value")


def test_a_bare_formula_is_proved_from_all_before_it():
    known = assume(e(0) <= 0)
    assert verdict(step(e(0) <= 2, by=[known, e(0) <= 1])) == "proved"
    assert "a hint" in reason(step(e(0) <= 2, by=[e(0) <= 1, known]))


def test_a_have_is_proved_from_the_conditions_and_its_own_hints():
    known = assume(e(0) <= 0)
    assert verdict(step(e(0) <= 2, by=[have(e(0) <= 1, known)])) == "proved"
    assert verdict(step(e(0) <= 2, given=[e(0) <= 0], by=[have(e(0) <= 1)])) == "proved"
    assert "have" in reason(step(e(0) <= 2, by=[known, have(e(0) <= 1)]))
    assert "have" in reason(step(e(0) <= 2, by=[known], cases={e(0) <= 5: [have(e(0) <= 1)]}))
    assert "the claim" in reason(step(e(0) <= 0, by=[have(e(0) <= 1, known)]))


def test_a_have_in_a_case_knows_the_case():
    assert (
        verdict(step(e(0) ** 2 >= 2 * e(0) - 1, cases={e(0) >= 1: [have(e(0) >= 0)], e(0) < 1: []}))
        == "proved"
    )


def test_ambient_facts_are_lent_to_each_step_that_is_not_alone():
    proof = Proof("trial")
    proof.assume("known", e(0) <= 0, line=1, ambient=True)
    assert verdict(proof.step("lent", e(0) <= 1)) == "proved"
    assert verdict(proof.step("alone", e(0) <= 1, alone=True)) == "undecided"


@pytest.mark.parametrize(
    ("hint", "right", "wrong"),
    [
        (first_term, e(j) + total(e(m), m, j + 1, j + n), e(j) + total(e(m), m, j, j + n)),
        (last_term, e(j + n) + total(e(m), m, j, j + n - 1), e(j + n) + total(e(m), m, j, j + n)),
    ],
    ids=["first", "last"],
)
def test_a_sum_gives_up_one_term(hint, right, wrong):
    whole = total(e(m), m, j, j + n)
    assert verdict(step(Eq(whole, right), by=[hint(whole)])) == "proved"
    assert verdict(step(Eq(whole, wrong), by=[hint(whole)])) == "undecided"


def test_sums_unfold_only_where_they_have_terms():
    whole, empty = total(e(m), m, 1, n), total(e(m), m, n + 1, n)
    assert "has a term" in reason(step(e(0) <= 0, by=[last_term(whole)]))
    assert "empty" in reason(step(Eq(whole, 0), given=[n <= 1], by=[no_terms(whole)]))
    assert verdict(step(Eq(empty, 0), by=[no_terms(empty)])) == "proved"
    assert verdict(step(Eq(empty, 1), by=[no_terms(empty)])) == "undecided"


def test_only_a_defined_sum_unfolds():
    assert "not a sum" in reason(step(e(0) <= 0, by=[last_term(e(0))]))
    assert "a sum is defined" in reason(step(e(1) ** 2 > 0, by=[last_term(total(1 / e(m), m, 1, 1))]))


def test_contradictory_conditions_are_an_error_unless_that_is_the_claim():
    conditions = [e(0) <= 0, e(0) >= 1]
    assert "contradict" in reason(step(g(0) <= 0, given=conditions))
    assert verdict(step(false, given=conditions)) == "proved"
    assert verdict(step(false, given=conditions[:1])) == "undecided"


@pytest.mark.parametrize(
    ("condition", "hidden"),
    [
        (Implies(e(0) > 0, 1 / e(0) <= 1), e(0) ** 2 > 0),
        (e(0) ** k <= 1, e(0) >= 0),
        (total(e(k), k, m, 5) <= 1, m >= 1),
    ],
    ids=["implication", "power", "sum"],
)
def test_a_condition_does_not_grant_what_a_reader_would_not_expect(condition, hidden):
    assert "a condition is defined" in reason(step(hidden, given=[condition]))
    assert verdict(step(condition, given=[condition, hidden])) == "proved"
