"""Every way to each verdict on one fact, in each edition."""

import pytest
from sympy import Max, Rational, ceiling, log

from accreg_proofs import checker as checking
from accreg_proofs import rules
from accreg_proofs.checker import Checker, own_constants
from accreg_spec import axioms
from accreg_spec.constants import constant
from accreg_spec.language import big_o
from accreg_spec.language.facts import Axiom, Fact
from checker.made_up import (
    a,
    assume,
    b,
    e,
    function,
    k,
    mended,
    n,
    reason,
    size,
    specialise,
    step,
    three,
    u,
    verdict,
    x,
)


def test_a_proof_names_its_methods_and_keeps_its_evidence():
    outcome = Checker().outcome(step(e(0) <= 1, given=[e(0) <= 0], by=[e(0) <= 0]))
    assert (outcome.verdict, outcome.methods, outcome.refutation) == ("proved", ("linear",), None)
    assert [each.goal for each in outcome.evidence] == [e(0) <= 0, e(0) <= 1]
    assert (outcome.brief().verdict, outcome.brief().evidence) == ("proved", ())


def test_a_stuck_proof_says_what_it_knew():
    outcome = Checker().outcome(step(e(0) <= 0, given=[e(0) <= 1]))
    assert (outcome.verdict, outcome.reason) == ("undecided", "cannot prove the claim: e(0) <= 0")
    assert (outcome.premises, outcome.brief().premises) == ((e(0) <= 1,), ())


def test_a_false_step_about_plain_numbers_is_refuted_without_a_witness():
    outcome = Checker().outcome(step(k <= 2, given=[k <= 3]))
    assert (outcome.verdict, outcome.reason, outcome.refutation.values) == ("refuted", "", {"k": "3"})


def test_a_faulty_witness_is_reported_beside_the_one_that_was_found():
    outcome = Checker().outcome(step(k <= 2, given=[k <= 3], witness={k: 1}))
    assert (outcome.verdict, outcome.refutation.values) == ("refuted", {"k": "3"})
    assert "witness fails" in outcome.reason


def test_a_true_step_is_proved_in_spite_of_a_witness():
    assert verdict(step(k <= 3, given=[k <= 2], witness={k: 4})) == "proved"


@pytest.mark.parametrize(
    "values",
    [
        {a: 1, e: lambda _: 0},
        {a: -1, e: lambda _: 0},
        {a: 1, e: lambda _: 2},
        {a: 1, e: lambda i: 2 if i == 5 else 0},
        {a: 1},
        {a: 1, e: lambda _: 1 // 0},
    ],
    ids=["claim holds", "out of range", "against hypothesis", "two functions", "incomplete", "division"],
)
def test_a_faulty_witness_refutes_nothing(values):
    assert "witness fails" in reason(step(e(5) <= a, by=[assume(e(n) <= 0, over=[n])], witness=values))


def test_a_witness_is_exact_at_a_ceiling():
    claim = ceiling(log(a) / log(4)) <= Max(e(0), 0)
    assert verdict(step(claim, witness={a: 4**20 + Rational(1, 10**30), e: lambda _: 20})) == "refuted"
    assert "witness fails" in reason(step(claim, witness={a: 4**20, e: lambda _: 20}))


def test_a_family_must_beat_every_constant():
    claim = k / a**2 <= big_o(k) / a
    assert verdict(step(claim, witness={k: 1, a: 1 / (big_o(1) + 1)})) == "refuted"
    assert "witness fails" in reason(step(claim, witness={k: 1, a: Rational(1, 10**9)}))
    assert "numbers" in reason(step(k <= big_o(k), witness={k: ceiling(big_o(1)) + 1}))


@pytest.mark.parametrize(
    ("fact", "persists"),
    [(step(e(0) <= 0), True), (step(k <= 2), False), (step(e(0) <= 0, witness={}), False)],
    ids=["open", "counterexample", "witness"],
)
def test_the_costly_round_is_spent_only_on_a_step_that_may_be_true(monkeypatch, fact, persists):
    asked = []
    monkeypatch.setattr(rules, "derive", lambda fact, constants, persist: asked.append(persist()) or [])
    Checker().locally(fact)
    assert asked == [persists]


def test_a_step_is_no_better_than_its_sources():
    open_step, false_step = step(e(0) <= 0, "open"), step(k <= 2, "false", witness={k: 3})
    for source, claim, status in ((open_step, e(0) <= 1, "undecided"), (false_step, k <= 3, "refuted")):
        fact = step(claim, by=[source])
        assert Checker().locally(fact).verdict == "proved"
        assert reason(fact) == f"it rests on {source.id}, which is {status}"
    assert "rests on trial/open" in reason(specialise(open_step, {x: 1}))
    assert verdict(step(k <= 1, by=[false_step], witness={k: 2})) == "refuted"


def test_only_hypotheses_and_the_axioms_on_file_are_taken_on_trust():
    assert verdict(axioms.triangle) == verdict(assume(e(0) <= three)) == "proved"
    for forged in (Axiom("triangle", e(0) <= 0), Axiom("new", e(0) <= 0), Fact("plain", e(0) <= 0)):
        assert "not in the file of axioms" in reason(forged)
    assert reason(assume(u <= 1)).startswith("error")
    assert reason(assume(x <= 1, given=[u <= 1])).startswith("error")


def test_a_reader_cannot_change_an_axiom(monkeypatch):
    axiom = Axiom("tunable", three * b <= 3 * b)
    monkeypatch.setitem(checking.AXIOMS, axiom.id, axiom)
    assert verdict(axiom, trial_three=Rational(4)) == "undecided"


def test_a_constant_takes_its_editions_value_or_the_readers():
    fact = step(mended * size(0) >= 4 * size(0))
    assert (verdict(fact), verdict(fact, "repaired")) == ("undecided", "proved")
    assert verdict(fact, trial_mended=Rational(4)) == "proved"
    assert verdict(fact, "repaired", trial_mended=Rational(399, 100)) == "undecided"


def test_a_constant_is_declared_once():
    with pytest.raises(ValueError, match="twice"):
        constant("trial_three", "", 2)


def test_a_fact_that_reads_alike_in_both_editions_is_proved_with_the_repaired_constants():
    inner = step(mended * e(0) >= 4, given=[e(0) >= 1])
    outer = step(e(0) >= three - 2, given=[e(0) >= 1], by=[inner])
    assert (verdict(inner), verdict(outer)) == ("undecided", "proved")
    walked = [(home.edition, fact) for home, fact in Checker().walk([outer, inner, outer])]
    assert walked == [("repaired", inner), ("repaired", outer), ("printed", inner)]


def test_a_fact_does_not_read_alike_if_its_hypothesis_differs():
    fact = step(e(0) >= 4, by=[assume(e(0) >= mended)])
    assert (verdict(fact), verdict(fact, "repaired")) == ("undecided", "proved")


def test_a_witness_is_checked_anew_for_each_value_of_a_constant_that_its_function_hides():
    fact, memory = step(e(0) <= 3, witness={e: lambda _: mended}), {}
    checkers = [
        Checker("printed", {}, memory),
        Checker("repaired", {}, memory),
        Checker("printed", {"trial_mended": Rational(4)}, memory),
    ]
    assert [each.outcome(fact).verdict for each in checkers] == ["undecided", "refuted", "refuted"]


def test_a_check_is_repeated_only_if_one_of_its_own_constants_changes():
    fact, memory = step(three * size(0) >= size(0)), {}
    first = Checker("printed", {}, memory).locally(fact)
    assert Checker("repaired", {"trial_mended": Rational(9)}, memory).locally(fact) is first
    assert Checker("printed", {"trial_three": Rational(1, 2)}, memory).locally(fact).verdict == "undecided"


def test_the_constants_of_a_check():
    hidden = step(e(0) <= 9, by=[assume(e(0) <= mended)])
    deep = step(e(0) <= 9, by=[step(e(0) <= 8, by=[e(0) <= three])])
    assert own_constants(step(x <= 1, by=[x <= three])) == {three}
    assert own_constants(step(x <= 1, witness={x: three, k: 1})) == {three}
    assert own_constants(step(x <= 1, by=[hidden])) == {mended}
    assert own_constants(specialise(hidden, {e: function(0)})) == {mended}
    assert own_constants(deep) == set()


def test_a_walk_stops_at_a_fact_that_it_may_not_enter():
    first = step(x <= 1)
    second = step(x <= 2, by=[first])
    last = step(x <= 3, by=[second])
    assert [fact for _, fact in Checker().walk([last], lambda fact: fact is not second)] == [last]
