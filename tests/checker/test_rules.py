"""Attempts to prove something false, each beside the honest proof that it imitates."""

from dataclasses import replace

import pytest
from sympy import Abs, Eq, Float, Lambda, Le, Ne, ceiling, log, sqrt

from accreg_spec import axioms
from accreg_spec.language import big_o, convex, inner, norm, previous, sequence, substitute, total, vector
from checker.made_up import (
    a,
    assume,
    b,
    e,
    f,
    g,
    h,
    j,
    k,
    m,
    n,
    reason,
    size,
    specialise,
    step,
    t,
    three,
    u,
    v,
    verdict,
    x,
    y,
)

# Plain steps.


@pytest.mark.parametrize("term", [1 / x, sqrt(x), log(b), x**a, b**x, total(1 / (m - 2), m, 1, n)], ids=str)
def test_a_claim_must_be_defined(term):
    assert "is defined" in reason(step(Le(term * e(t), term * e(t), evaluate=False)))


@pytest.mark.parametrize(
    "claim",
    [u * v <= norm(u) * norm(v), u <= norm(u), norm(a) >= a, e(0) <= e(0) + Float(0.5) * e(1) ** 2 + x - y],
    ids=str,
)
def test_an_ill_sorted_or_inexact_formula_is_an_error(claim):
    assert reason(step(claim, given=[g(0) >= 0])).startswith("error")


def test_what_holds_only_on_a_line_is_not_proved():
    for claim in (Eq(inner(u, v) ** 2, inner(u, u) * inner(v, v)), Eq(norm(u + v), norm(u) + norm(v))):
        assert verdict(step(claim, given=[inner(u, v) >= 0], by=[axioms.norm_square])) == "undecided"


# Cases.


def test_cases_must_cover_everything():
    cases = {e(0) > 0: [], e(0) < 0: []}
    assert verdict(step(Ne(e(0), 0), given=[Abs(e(0)) >= 1], cases=cases)) == "proved"
    assert "cover" in reason(step(Ne(e(0), 0), cases=cases))


def test_each_case_has_its_own_condition_and_hints_alone():
    above = assume(g(0) >= 1, given=[e(0) >= 0])
    below = assume(g(0) >= 2, given=[e(0) < 0])
    assert verdict(step(g(0) >= 1, cases={e(0) >= 0: [above], e(0) < 0: [below]})) == "proved"
    assert "in the case" in reason(step(g(0) >= 1, cases={e(0) >= 0: [above], e(0) < 0: []}))
    assert "a condition" in reason(step(g(0) >= 1, cases={e(0) >= 0: [above], e(0) < 0: [above]}))


def test_a_case_must_be_defined():
    assert "a case is defined" in reason(step(e(0) ** 2 > 0, cases={1 / e(0) > 0: [], 1 / e(0) <= 0: []}))


def test_a_restricted_proof_serves_only_its_values():
    few = step(2**k <= 2 * k + 2, only=(k, [1, 2, 3]))
    assert verdict(few) == "proved"
    assert "condition" in reason(step(e(0) <= 0, by=[few(k=4)]))
    assert "in the case Eq(k, 2)" in reason(step(k * size(0) <= size(0), only=(k, [1, 2])))


def test_written_cases_replace_those_of_a_restriction():
    known = assume(e(k) <= 0, over=[k])
    assert verdict(step(e(k) <= 0, only=(k, [1, 2]), cases={k <= 2: [known]})) == "proved"


# Induction.


def test_an_induction_steps_from_n_to_the_next_integer():
    start = assume(e(0) <= 0)
    for stride, expected in ((1, "proved"), (2, "undecided"), (-1, "undecided")):
        falls = assume(e(n + stride) <= e(n), over=[n])
        assert verdict(step(e(n) <= 0, induct=(n, 0), base=[start], by=[falls])) == expected


def test_the_induction_step_may_use_the_conditions_at_the_next_integer_and_no_more():
    start = assume(e(0) <= 0)
    for last, expected in ((4, "proved"), (3, "undecided")):
        falls = assume(e(n + 1) <= e(n), over=[n], given=[n <= last])
        assert verdict(step(e(n) <= 0, given=[n <= 5], induct=(n, 0), base=[start], by=[falls])) == expected


def test_the_induction_step_knows_that_n_has_reached_the_start_and_no_more():
    start = assume(e(2) <= 0)
    for first, expected in ((2, "proved"), (3, "undecided")):
        falls = assume(e(m + 1) <= e(m), over=[m], given=[m >= first])
        assert verdict(step(e(m) <= 0, given=[m >= 2], induct=(m, 2), base=[start], by=[falls])) == expected


def test_an_induction_variable_cannot_leak_into_a_hypothesis():
    start, falls = assume(e(0) <= 0), assume(e(n + 1) <= e(n))
    assert "not arbitrary" in reason(step(e(n) <= 0, induct=(n, 0), base=[start], by=[falls]))


def test_induction_needs_its_base_its_range_and_its_earlier_conditions():
    hints = {"base": [assume(e(1) <= 0)], "by": [assume(e(m + 1) <= e(m), over=[m])]}
    assert "early enough" in reason(step(e(m) <= 0, induct=(m, 1), **hints))
    assert "base" in reason(step(e(m) <= 0, given=[m >= 0], induct=(m, 0), **hints))
    assert "condition" in reason(step(e(m) <= -1, given=[m >= 2], induct=(m, 1), **hints))


def test_the_start_lies_in_the_range_whatever_the_conditions_say_at_n():
    known = assume(e(k) <= 0, over=[k])
    hints = {"induct": (k, m), "base": [known(k=m)], "by": [known(k=k + 1)]}
    assert verdict(step(e(k) <= 0, given=[m >= 1, k >= m], **hints)) == "proved"
    assert "range of k in the start" in reason(step(e(k) <= 0, given=[Eq(k, m)], **hints))


@pytest.mark.parametrize(
    "options", [{"induct": (b, 0)}, {"induct": (n, n)}, {"induct": (n, 0), "termwise": m}], ids=str
)
def test_an_induction_needs_an_integer_variable_and_a_start_without_it(options):
    assert "integer variable" in reason(step(e(n) <= e(b), **options))


def test_the_induction_hypothesis_holds_at_other_values_of_the_other_variables():
    start, shifts = assume(e(0, x) <= 0, over=[x]), assume(e(n + 1, x) <= e(n, x + 1), over=[n, x])
    hints = {"induct": (n, 0), "base": [start]}
    assert verdict(step(e(n, x) <= 0, by=[shifts, previous({x: x + 1})], **hints)) == "proved"
    assert "the claim" in reason(step(e(n, x) <= 0, by=[shifts], **hints))
    pinned = assume(e(0, x) <= 0)
    assert "not arbitrary" in reason(
        step(e(n, x) <= 0, induct=(n, 0), base=[pinned], by=[shifts, previous({x: x + 1})])
    )


def test_the_induction_hypothesis_cannot_be_moved_forward():
    start = assume(e(m) <= 0, over=[m], given=[Eq(m, j)])
    assert "previous" in reason(step(e(n) <= 0, by=[previous({})]))
    assert "previous" in reason(step(e(n) <= 0, induct=(n, 0), base=[previous({})]))
    assert "previous" in reason(
        step(e(n) <= 0, induct=(n, 0), base=[assume(e(0) <= 0)], by=[previous({n: n + 1})])
    )
    assert "previous" in reason(
        step(e(m) <= 0, given=[m >= j], induct=(m, j), base=[start(m=j)], by=[previous({j: m})])
    )


# Sums, term by term.


def test_termwise_needs_a_fresh_index_and_one_range():
    whole = total(e(m), m, 1, n)
    assert "not arbitrary" in reason(step(whole <= 0, termwise=m, by=[assume(e(m) <= 0)]))
    assert "must be free" in reason(step(whole <= 0, given=[e(m) <= 0], termwise=m))
    assert "one range" in reason(step(whole <= total(e(m), m, 1, n + 1), termwise=m))
    assert "one range" in reason(step(e(0) <= 0, termwise=m))
    assert "range of k" in reason(step(total(e(m), m, 0, n) <= 0, termwise=k))


def test_termwise_takes_no_comparison_that_empty_sums_break():
    low, high = total(e(m), m, 1, n), total(e(m) + 1, m, 1, n)
    assert verdict(step(low <= high, termwise=m)) == verdict(step(high >= low, termwise=m)) == "proved"
    for claim in (low < high, high > low, Ne(low, high)):
        assert "comparison" in reason(step(claim, termwise=m))
    assert "the claim" in reason(step(low >= high, termwise=m))


def test_termwise_knows_the_range_of_the_index_and_no_more():
    for low, high, expected in ((1, n, "proved"), (2, n, "undecided"), (1, n - 1, "undecided")):
        known = assume(e(m) <= 0, over=[m], given=[m >= low, m <= high])
        assert verdict(step(total(e(m), m, 1, n) <= 0, termwise=m, by=[known])) == expected


def test_termwise_keeps_each_weight():
    first, second = total(e(m), m, 1, n), total(g(m), m, 1, n)
    merged = total(2 * a * b * e(m) - a * b * g(m), m, 1, n)
    assert verdict(step(Eq(a * b * (2 * first - second), merged), termwise=m)) == "proved"
    assert verdict(step(Eq(a * b * (3 * first - second), merged), termwise=m)) == "undecided"


def test_termwise_proves_the_rest_by_itself():
    whole = total(size(m), m, 1, n)
    assert verdict(step(a * (whole + e(0)) >= 1, given=[a * e(0) >= 1], termwise=m)) == "proved"
    assert "outside the sums" in reason(step(a * (whole + e(0)) >= 2, given=[a * e(0) >= 1], termwise=m))
    assert "outside the sums" in reason(step(whole >= whole * total(g(m), m, 1, n), termwise=m))


def test_substitution_does_not_capture_an_index():
    nested = substitute(total(e(m), m, 1, 2), {e: Lambda(t, total(t * m, m, 1, 3))})
    assert nested.summand(2).summand(3) == 6


# The constant of an O().


def test_the_constant_of_an_o_must_suffice():
    claim = 3 * k * size(0) <= big_o(k) * size(0)
    assert verdict(step(claim, constant=three * k)) == "proved"
    assert verdict(step(claim, constant=2 * k)) == "undecided"


def test_the_constant_of_an_o_is_positive():
    assert "the O()" in reason(step(big_o() * size(0) <= 0, constant=-2))


@pytest.mark.parametrize(
    ("claim", "value"),
    [
        (size(0) / a**2 <= big_o(k) * size(0) / a, 1 / a),
        (size(0) <= big_o(), size(0) + 1),
        (big_o(k) * size(0) <= big_o() * size(0), k),
        (e(0) >= -1, 1),
    ],
    ids=["accuracy", "sequence", "two", "none"],
)
def test_the_constant_fills_one_o_and_depends_on_its_arguments_alone(claim, value):
    assert "depend only" in reason(step(claim, constant=value))


def test_a_later_step_gets_the_constant_itself():
    bound = step(e(0) <= big_o(), constant=2, by=[assume(e(0) <= 2)])
    assert verdict(step(e(0) <= 2, by=[bound])) == "proved"
    assert verdict(step(e(0) <= big_o(), by=[bound])) == "undecided"


# Another result's fact.


def test_specialising_discharges_every_hypothesis_it_changes():
    fact = step(e(3) <= 2, by=[assume(e(n) <= 1, "small", over=[n])(n=3)])
    assert verdict(specialise(fact, {e: Lambda(t, 1 - t**2)})) == "proved"
    assert "trial/small" in reason(specialise(fact, {e: Lambda(t, t)}))


def test_a_discharge_has_its_own_hints_and_the_conditions_of_the_hypothesis():
    small = assume(e(n) <= 1, "small", over=[n], given=[n <= 3])
    fact = step(e(3) <= 2, by=[small(n=3)])
    for last, expected in ((3, "proved"), (2, "undecided")):
        known = assume(g(n) <= 0, over=[n], given=[n <= last])
        assert verdict(specialise(fact, {e: Lambda(t, g(t))}, discharge={small: [known]})) == expected


def test_a_hypothesis_for_all_n_is_discharged_for_all_n():
    small = assume(e(n) <= x, "small", over=[n])
    fact = step(e(3) <= x + y**2, by=[small(n=3)])
    assert "for all n" in reason(specialise(fact, {e: Lambda(t, t - n), x: 0}))
    assert "for all n" in reason(specialise(fact, {e: Lambda(t, t), x: n}))
    assert "for all n" in reason(specialise(fact, {e: Lambda(t, t), x: 1}, given=[n <= 1]))
    assert "not arbitrary" in reason(specialise(fact, {e: Lambda(t, t), x: 1}, by=[assume(n <= 1)]))
    assert "trial/small" in reason(specialise(fact, {e: Lambda(t, t), x: 1, n: 0}))
    assert verdict(specialise(fact, {e: Lambda(t, -t), x: 0, y: n})) == "proved"


def test_a_term_that_enters_only_a_condition_may_not_use_the_bound_variable_either():
    small = assume(e(n) <= 0, over=[n], given=[n <= x])
    fact = step(e(3) <= 0, given=[x >= 3], by=[small(n=3)])
    assert "for all n" in reason(specialise(fact, {x: n - 1}))


def test_a_specialised_fact_is_what_the_replacement_makes_of_its_source():
    honest = specialise(step(e(0) <= x, given=[e(0) <= x - 1]), {x: 2})
    assert verdict(honest) == "proved"
    assert "replacement makes" in reason(replace(honest, claim=g(0) <= 0))
    assert "replacement makes" in reason(replace(honest, given=()))


def test_specialising_cannot_change_a_named_constant():
    assert "named constant" in reason(specialise(step(three * b <= 3 * b), {three: 4, b: 1}))


def test_specialising_cannot_cancel_a_zero_denominator():
    nonzero = step(y**2 > 0, given=[x / y >= 1])
    assert "is defined" in reason(specialise(nonzero, {x: e(0), y: e(0)}))
    assert verdict(specialise(nonzero, {x: e(0), y: e(0)}, given=[e(0) > 0])) == "proved"


def test_a_replacement_is_defined_and_in_range_at_every_argument():
    fact = step(e(0) < size(1) + a, given=[e(0) <= 0])
    assert verdict(specialise(fact, {size: Lambda(t, g(t) ** 2)})) == "proved"
    assert "range" in reason(specialise(fact, {size: Lambda(t, g(t))}))
    assert "range" in reason(specialise(fact, {size: Lambda(k, k)}))
    assert "range" in reason(specialise(fact, {size: Lambda(t, t)}, given=[t >= 0]))
    assert "defined" in reason(specialise(fact, {size: Lambda(t, 1 / t**2)}))
    assert "range of a" in reason(specialise(fact, {a: e(0)}))
    assert "only by a Lambda" in reason(specialise(fact, {g: 1}))


def test_a_sequence_of_integers_is_replaced_by_integers():
    count = sequence("count", integer=True)
    fact = step(count(x) >= 1, given=[count(x) > 0])
    assert verdict(specialise(fact, {count: Lambda(t, ceiling(t))})) == "proved"
    assert "integer" in reason(specialise(fact, {count: Lambda(t, t / 2)}))


@pytest.mark.parametrize("name", ["u", "u'", "u''"])
def test_nothing_is_known_of_the_vector_at_which_a_replacement_is_checked(name):
    fact = step(e(0) <= size(v), given=[e(0) <= 0])
    large = [norm(vector(name)) >= 1]
    assert verdict(specialise(fact, {size: Lambda(u, norm(u))}, given=large)) == "proved"
    assert "range" in reason(specialise(fact, {size: Lambda(u, norm(u) - 1)}, given=large))


def test_an_objective_is_replaced_where_its_properties_are_proved_anew():
    is_convex = assume(convex(f), "convex")
    assert verdict(specialise(is_convex, {f: h}, by=[assume(convex(h))])) == "proved"
    assert "trial/convex" in reason(specialise(is_convex, {f: h}))
