"""Attempts to prove something false, each beside the honest proof that it imitates."""

from dataclasses import replace

import pytest
from sympy import Abs, Eq, Float, Implies, Lambda, Le, Max, Or, Rational, Symbol, ceiling, log, sqrt

from accreg_proofs.audit import audit_result
from accreg_proofs.checker import Checker
from accreg_spec import axioms
from accreg_spec.constants import constant
from accreg_spec.language import (
    Proof,
    Result,
    Statement,
    Witness,
    big_o,
    convex,
    gradient,
    inner,
    last_term,
    no_terms,
    norm,
    objective,
    previous,
    sequence,
    substitute,
    total,
    vector,
)
from accreg_spec.language.facts import Axiom, Fact

x, y, t = (Symbol(name, real=True) for name in "xyt")
a, b = Symbol("a", positive=True), Symbol("b", nonnegative=True)
n, m = Symbol("n", integer=True, nonnegative=True), Symbol("m", integer=True)
k = Symbol("k", integer=True, positive=True)
u, v = vector("u"), vector("v")
e, g = sequence("e"), sequence("g")
f = objective("f")


@pytest.fixture
def proof():
    return Proof("trial")


def verdict(fact, **overrides):
    return Checker(overrides=overrides).outcome(fact).verdict


def reason(fact):
    outcome = Checker().outcome(fact)
    assert outcome.verdict == "undecided"
    return outcome.reason


def audited(claims, hypotheses=(), example=None, links=()):
    return audit_result(Result("trial", "", 1, Statement(hypotheses, claims, example or {}), links))


def test_an_instance_cannot_cancel_a_zero_denominator(proof):
    nonzero = proof.step("nonzero", y**2 > 0, given=[x / y >= 1])
    assert verdict(nonzero) == "proved"
    assert "is defined" in reason(proof.step("cheat", e(t) ** 2 > 0, by=[nonzero(x=e(t), y=e(t))]))


@pytest.mark.parametrize("term", [1 / x, sqrt(x), log(b), x**a, b**x, total(1 / (m - 2), m, 1, n)])
def test_a_claim_must_be_defined(proof, term):
    assert "is defined" in reason(proof.step("cheat", Le(term * e(t), term * e(t), evaluate=False)))


def test_a_term_must_lie_in_the_range_of_the_variable_it_replaces(proof):
    below = proof.step("below", log(a) < a)
    whole = proof.step("whole", (m - Rational(1, 2)) ** 2 >= Rational(1, 4))
    assert verdict(below) == verdict(whole) == "proved"
    assert "range of a" in reason(proof.step("cheat", e(0) > 0, by=[below(a=e(0))]))
    assert "integer" in reason(proof.step("cheat", e(0) > 0, by=[whole(m=Rational(1, 2))]))


def test_a_variable_with_an_unusual_assumption_cannot_be_replaced(proof):
    negative = Symbol("c", negative=True)
    fact = proof.step("fact", Le(negative**3, a, evaluate=False))
    assert "declared" in reason(proof.step("cheat", e(0) > 0, by=[fact(c=2, a=1)]))


def test_a_hypothesis_fixes_its_variables(proof):
    small = proof.assume("small", x <= 1, line=1)
    derived = proof.step("derived", x <= 2, by=[small])
    for source in (small, derived):
        assert "not arbitrary" in reason(proof.step("cheat", e(0) <= 2, by=[source(x=e(0))]))


def test_a_named_constant_cannot_be_instantiated(proof):
    size = constant("trial_size", "", 3)
    fact = proof.step("fact", size * b <= 3 * b)
    assert (verdict(fact), verdict(fact, trial_size=Rational(31, 10))) == ("proved", "refuted")
    assert "not arbitrary" in reason(proof.step("cheat", e(0) <= 0, by=[fact(trial_size=4, b=1)]))


def test_an_induction_variable_cannot_leak_into_a_hypothesis(proof):
    start = proof.assume("start", e(0) <= 0, line=1)
    for over, expected in (([n], "proved"), ([], "undecided")):
        falls = proof.assume("falls", e(n + 1) <= e(n), over=over, line=1)
        assert verdict(proof.step("all", e(n) <= 0, induct=(n, 0), base=[start], by=[falls])) == expected


def test_induction_needs_its_base_its_range_and_its_earlier_conditions(proof):
    start = proof.assume("start", e(1) <= 0, line=1)
    falls = proof.assume("falls", e(m + 1) <= e(m), over=[m], line=1)
    hints = {"base": [start], "by": [falls]}
    assert verdict(proof.step("honest", e(m) <= 0, given=[m >= 1], induct=(m, 1), **hints)) == "proved"
    assert "early enough" in reason(proof.step("cheat", e(m) <= 0, induct=(m, 1), **hints))
    assert "base" in reason(proof.step("cheat", e(m) <= 0, given=[m >= 0], induct=(m, 0), **hints))
    assert "condition" in reason(proof.step("cheat", e(m) <= -1, given=[m >= 2], induct=(m, 1), **hints))
    assert "integer variable" in reason(proof.step("cheat", e(b) <= 0, induct=(b, 0)))


def test_the_induction_hypothesis_cannot_be_moved_forward(proof):
    start = proof.assume("start", e(0) <= 0, line=1)
    assert "previous" in reason(
        proof.step("cheat", e(n) <= 0, induct=(n, 0), base=[start], by=[previous({n: n + 1})])
    )
    assert "previous" in reason(proof.step("cheat", e(n) <= 0, by=[previous({})]))


def test_cases_must_cover_everything(proof):
    claim = e(0) ** 2 > 0
    assert (
        verdict(proof.step("honest", claim, given=[Abs(e(0)) >= 1], cases={e(0) > 0: [], e(0) < 0: []}))
        == "proved"
    )
    assert "cover" in reason(proof.step("cheat", claim, cases={e(0) > 0: [], e(0) < 0: []}))


def test_a_restricted_proof_serves_only_its_values(proof):
    few = proof.step("few", 2**k <= 2 * k + 2, only=(k, [1, 2, 3]))
    assert verdict(few) == "proved"
    assert "condition" in reason(proof.step("cheat", e(0) <= 0, by=[few(k=4)]))
    audit = audited([few])
    assert (audit.verdict, audit.restrictions) == ("undecided", ["k = 1, 2, 3 only"])


def test_sums_unfold_only_where_they_have_terms(proof):
    whole = total(e(m), m, 1, n)
    assert "has a term" in reason(proof.step("cheat", e(0) <= 0, by=[last_term(whole)]))
    assert "empty" in reason(proof.step("cheat", Eq(whole, 0), by=[no_terms(whole)]))


def test_termwise_needs_a_fresh_index_and_one_range(proof):
    one = proof.assume("one", e(m) <= 0, line=1)
    whole = total(e(m), m, 1, n)
    assert "not arbitrary" in reason(proof.step("cheat", whole <= 0, termwise=m, by=[one]))
    assert "must be free" in reason(proof.step("cheat", whole <= 0, given=[e(m) <= 0], termwise=m))
    assert "one range" in reason(proof.step("cheat", whole <= total(e(m), m, 1, n + 1), termwise=m))
    assert "comparison" in reason(proof.step("cheat", whole < total(e(m) + 1, m, 1, n), termwise=m))
    assert verdict(proof.step("honest", whole <= total(e(m) + 1, m, 1, n), termwise=m)) == "proved"


def test_substitution_does_not_capture_an_index():
    nested = substitute(total(e(m), m, 1, 2), {e: Lambda(t, total(t * m, m, 1, 3))})
    assert nested.summand(2).summand(3) == 6


@pytest.mark.parametrize(
    "claim", [Eq(inner(u, v) ** 2, inner(u, u) * inner(v, v)), Eq(norm(u + v), norm(u) + norm(v))]
)
def test_what_holds_only_on_a_line_is_not_proved(proof, claim):
    hints = [axioms.norm_square(u=each) for each in (u, v, u + v)]
    assert verdict(proof.step("cheat", claim, given=[inner(u, v) >= 0], by=hints)) == "undecided"


@pytest.mark.parametrize(
    "claim",
    [u * v <= norm(u) * norm(v), u <= norm(u), norm(a) >= a, e(0) <= e(0) + Float(0.5) * e(1) ** 2 + x - y],
)
def test_an_ill_sorted_or_inexact_formula_is_an_error(proof, claim):
    assert Checker().locally(proof.step("cheat", claim, given=[g(0) >= 0])).reason.startswith("error")


def test_contradictory_conditions_are_an_error(proof):
    assert "contradict" in reason(proof.step("cheat", e(0) <= 0, given=[2**x <= 1, x >= 1]))


def test_conditions_may_not_contradict_the_hypotheses(proof):
    large = proof.assume("large", x > 1, line=1)
    assert (
        "contradict"
        in audited([proof.step("cheat", y > 0, given=[x < 0], by=[large])], [large], {x: 2}).best.reason
    )


@pytest.mark.parametrize("condition", [Implies(x > 0, 1 / x <= 1), x**k <= 1])
def test_a_condition_does_not_grant_what_a_reader_would_not_expect(proof, condition):
    assert (
        verdict(
            proof.step(
                "cheat", Or(x > 0, x**3 > 0, Eq(x, 0) if condition.has(k) else x < 0), given=[condition]
            )
        )
        != "proved"
    )


def test_a_constant_is_declared_once():
    constant("trial_twice", "", 1)
    with pytest.raises(ValueError, match="twice"):
        constant("trial_twice", "", 2)


def test_contradictory_hypotheses_prove_no_statement(proof):
    rises = proof.assume("rises", e(n + 1) >= e(n) + 1, over=[n], line=1)
    bounded = proof.assume("bounded", e(n) <= 10**6, over=[n], line=1)
    audit = audited([proof.step("claim", e(1) >= e(0), by=[rises(n=0)])], [rises, bounded], {e: lambda i: i})
    assert audit.proved_edition is None
    assert "consistent" in audit.best.reason


def test_a_statement_may_rest_only_on_its_own_hypotheses_and_the_axioms(proof):
    smuggled = proof.assume("smuggled", e(0) <= 0, line=1)
    claim = proof.step("claim", e(0) <= 1, by=[smuggled])
    assert audited([claim], [smuggled], {e: lambda _: 0}).verdict == "holds"
    assert "smuggled" in audited([claim]).best.reason
    for forged in (Axiom("triangle", e(0) <= 0), Fact("plain", e(0) <= 0)):
        assert audited([proof.step("claim", e(0) <= 1, by=[forged])]).verdict == "undecided"
    assert audited([]).verdict == "undecided"


def test_true_but_unconnected_steps_prove_nothing(proof):
    known = proof.assume("known", e(0) <= 0, line=1)
    proof.step("true", e(0) <= 1, by=[known], line=2)
    assert (
        audited([proof.step("claim", e(0) <= 2)], [known], {e: lambda _: 0}, proof.links).verdict
        == "undecided"
    )


def test_specialising_discharges_every_hypothesis_it_changes(proof):
    small = proof.assume("small", e(n) <= 1, over=[n], line=1)
    fact = proof.step("fact", e(3) <= 2, by=[small(n=3)])
    honest = proof.specialise("honest", fact, {e: Lambda(t, 1 - t**2)})
    assert verdict(honest) == "proved"
    assert "trial/small" in reason(proof.specialise("cheat", fact, {e: Lambda(t, t)}))
    assert "for all n" in reason(proof.specialise("cheat", fact, {e: Lambda(t, t - n)}))
    assert "for all n" in reason(proof.specialise("cheat", fact, {e: Lambda(t, t)}, given=[n <= 1]))
    assert "replacement" in reason(replace(honest, claim=g(0) <= 0))


def test_a_sequence_is_replaced_only_within_its_range(proof):
    positive = sequence("positive", positive=True)
    fact = proof.step("fact", log(positive(0)) < positive(0), by=[axioms.log_tangent(e=positive(0))])
    assert "range" in reason(proof.specialise("cheat", fact, {positive: Lambda(t, g(t))}))


def test_the_constant_of_an_o_cannot_depend_on_the_accuracy(proof):
    assert verdict(proof.step("honest", k / a <= big_o(k) / a, constant=k)) == "proved"
    assert "depend only" in reason(proof.step("cheat", 1 / a**2 <= big_o(k) / a, constant=1 / a))
    assert verdict(proof.step("cheat", big_o() * (x**2 + 1) <= x - x**2 - 1, constant=-2)) != "proved"


def test_a_family_must_beat_every_constant(proof):
    claim = k / a**2 <= big_o(k) / a
    assert verdict(proof.step("family", claim, witness={k: 1, a: 1 / (big_o(1) + 1)})) == "refuted"
    assert "witness fails" in reason(proof.step("one-point", claim, witness={k: 1, a: Rational(1, 10**9)}))
    assert "numbers" in reason(proof.step("moving", k <= big_o(k), witness={k: ceiling(big_o(1)) + 1}))


@pytest.mark.parametrize(
    "values",
    [
        {a: 1, e: lambda _: 0},  # the claim holds there
        {a: -1, e: lambda _: 0},  # outside the variable's range
        {a: 1, e: lambda _: 2},  # against the hypothesis
        {a: 1, e: lambda i: 2 if i == 5 else 0},  # another function for a symbol than for a number
        {a: 1},
    ],
)
def test_a_faulty_witness_refutes_nothing(proof, values):
    small = proof.assume("small", e(n) <= 0, over=[n], line=1)
    assert "witness fails" in reason(proof.step("true", e(5) <= a, by=[small], witness=values))


def test_a_statement_is_false_only_at_values_that_meet_all_its_hypotheses(proof):
    is_convex = proof.assume("convex", convex(f), line=1)

    def statement(function):
        claim = proof.step(
            "claim", norm(gradient(f, u)) <= 1, witness=Witness({f: Lambda(t, function), u: 1}, "run")
        )
        return audited([claim], [is_convex], {f: Lambda(t, t**2)}).verdict

    assert (statement(t**2), statement(t**3)) == ("false", "undecided")


def test_a_witness_is_exact_at_a_ceiling(proof):
    claim = ceiling(log(a) / log(4)) <= Max(b, 0)
    assert verdict(proof.step("above", claim, witness={a: 4**20 + Rational(1, 10**30), b: 20})) == "refuted"
    assert "witness fails" in Checker().locally(proof.step("at", claim, witness={a: 4**20, b: 20})).reason
