"""From the verdicts on steps to the verdict on a result."""

from sympy import Rational

from accreg_proofs.audit import audit_result, audit_statement, jobs
from accreg_proofs.checker import Checker
from accreg_spec import axioms
from accreg_spec.language import Statement, Witness, convex, gradient, norm
from accreg_spec.language.facts import Axiom
from checker.made_up import (
    assume,
    audited,
    e,
    f,
    function,
    g,
    k,
    mended,
    n,
    result,
    specialise,
    step,
    t,
    three,
    u,
    x,
    y,
)

ZERO = {e: lambda _: 0}


def true_step(name="true", **options):
    return step(e(0) <= 1, name, given=[e(0) <= 0], **options)


def false_step(name="false", **options):
    return step(x <= 1, name, witness={x: 2}, **options)


def open_step(name="open", **options):
    return step(e(0) <= 1, name, **options)


def listed(steps):
    return [(each.id, each.edition, each.outcome.verdict) for each in steps]


def test_a_result_holds_if_it_is_proved_and_no_printed_step_is_refuted():
    for links in ([], [true_step(line=2)], [open_step(line=2)]):
        audit = audited([true_step()], links=links)
        assert (audit.verdict, audit.proved_edition, audit.best.reason) == ("holds", "printed", "")


def test_a_refuted_link_calls_for_a_repair_of_the_proof():
    assert audited([true_step()], links=[true_step(line=2), false_step(line=3)]).verdict == "proof-repaired"


def test_a_refuted_extra_or_a_link_refuted_outside_the_hypotheses_does_not():
    assert audited([true_step()], extras=[false_step()]).verdict == "holds"
    assert audited([true_step()], [assume(x <= 1)], {x: 0}, [false_step(line=3)]).verdict == "holds"
    assert audited([true_step()], [assume(k >= 2)], {k: 2}, [step(k >= 2, line=3)]).verdict == "holds"


def test_an_extra_is_not_held_to_the_printed_hypotheses():
    audit = audited([true_step()], [assume(x <= 1)], {x: 0}, extras=[false_step()])
    assert ("trial/false", "repaired", "refuted") in listed(audit.steps)


def test_a_false_statement_may_have_a_proved_repair():
    audit = audited([true_step(), false_step()], repaired=Statement([], [true_step()], {}))
    assert (audit.verdict, audit.proved_edition, audit.best.verdict) == ("false", "repaired", "proved")
    assert audit.editions["printed"].reason == "trial/false is refuted"


def test_an_open_statement_is_undecided_whatever_its_repair():
    audit = audited([open_step()], repaired=Statement([], [true_step()], {}))
    assert (audit.verdict, audit.proved_edition) == ("undecided", "repaired")


def test_the_best_edition_is_the_first_that_is_proved_or_else_the_repair():
    repaired = Statement([], [open_step("repair")], {})
    assert audited([true_step()], repaired=repaired).best.verdict == "proved"
    unproved = audited([false_step()], repaired=repaired)
    assert (unproved.proved_edition, unproved.best.reason) == (None, "trial/repair is not proved")
    assert audited([false_step()]).best.verdict == "refuted"


def test_a_statement_is_false_only_at_values_that_meet_all_its_hypotheses():
    def statement(body):
        claim = step(norm(gradient(f, u)) <= 1, witness=Witness({f: function(body), u: 1}, "run"))
        return audited([claim], [assume(convex(f))], {f: function(t**2)})

    assert (statement(t**2).verdict, statement(-(t**2)).verdict) == ("false", "undecided")
    assert "not at values shown to meet" in statement(-(t**2)).best.reason


def test_a_true_statement_is_not_called_false_on_a_function_that_tells_symbols_from_numbers():
    claim = step(e(5) <= 0, witness={e: lambda i: 2 if i == 5 else 0})
    assert audited([claim], [assume(e(n) <= 0, over=[n])], ZERO).verdict == "undecided"


def test_a_statement_is_false_only_by_its_own_witness():
    for claim in (step(k >= 2), step(k >= 2, witness={k: 5})):
        assert audited([claim]).best.reason == "trial/step is not proved"


def test_a_proof_for_a_few_values_says_so():
    audit = audited([true_step(), step(k <= 3, only=(k, [1, 3]))])
    assert (audit.verdict, audit.restrictions) == ("undecided", ["k = 1, 3 only"])
    assert audit.proved_edition == "printed"


def test_a_statement_must_claim_something():
    assert audited([]).best.reason == "it claims nothing"


def test_a_statement_may_rest_only_on_its_own_hypotheses_and_the_axioms():
    smuggled = assume(e(0) <= 0, "smuggled")
    claim = step(e(0) <= 1, by=[smuggled])
    assert audited([claim, smuggled], [smuggled], ZERO).verdict == "holds"
    assert "assumes trial/smuggled" in audited([claim]).best.reason
    assert audited([step(e(0) <= 1, by=[Axiom("triangle", e(0) <= 0)])]).verdict == "undecided"


def test_true_but_unconnected_steps_prove_nothing():
    known = assume(e(0) <= 0)
    link = step(e(0) <= 1, by=[known], line=2)
    assert audited([step(e(0) <= 2)], [known], ZERO, [link]).verdict == "undecided"


def test_conditions_may_not_contradict_the_hypotheses():
    large = assume(x > three)
    for limit, expected in ((3, "undecided"), (4, "holds")):
        audit = audited([step(x > 0, given=[x < limit], by=[large])], [large], {x: 4})
        assert audit.verdict == expected
        assert ("contradict" in audit.best.reason) == (limit == 3)


def test_a_hypothesis_with_conditions_or_a_range_is_not_read_as_a_plain_fact():
    claim = step(x < 1, given=[x < 0, e(n) > 0])
    hypotheses = [assume(x > 1, given=[y > 0]), assume(g(n) <= 0, over=[n])]
    assert audited([claim], hypotheses, {x: -1, y: 0, g: lambda _: 0}).verdict == "holds"


def test_contradictory_hypotheses_prove_no_statement():
    rises, bounded = assume(e(n + 1) >= e(n) + 1, over=[n]), assume(e(n) <= 10**6, over=[n])
    audit = audited([step(e(1) >= e(0), by=[rises(n=0)])], [rises, bounded], {e: lambda i: i})
    assert (audit.verdict, audit.proved_edition) == ("undecided", None)
    assert "consistent" in audit.best.reason


def test_the_breaks_are_the_steps_whose_own_reasoning_fails():
    claim = step(e(0) + x <= 2, by=[open_step(), false_step(of="other")])
    checked = audit_statement(Statement([], [claim], {}), Checker())
    assert listed(checked.breaks) == [
        ("trial/open", "printed", "undecided"),
        ("other/false", "printed", "refuted"),
    ]


def test_the_printed_steps_come_in_the_papers_order_and_then_the_repair():
    helper, shared = true_step("helper"), true_step("shared")
    late, early = true_step("late", line=9, by=[helper(), shared]), false_step("early", line=4)
    claim, repair = open_step("claim"), true_step("repair", by=[shared, late])
    audit = audited([claim], links=[late, early], repaired=Statement([], [repair], {}))
    assert listed(audit.steps) == [
        ("trial/early", "printed", "refuted"),
        ("trial/late", "printed", "proved"),
        ("trial/claim", "printed", "undecided"),
        ("trial/helper", "repaired", "proved"),
        ("trial/shared", "repaired", "proved"),
        ("trial/repair", "repaired", "proved"),
    ]
    assert [each.fact for each in audit.links] == [early, late]
    assert [each.fact for each in audit.faults] == [early, claim]


def test_an_unprinted_step_is_neither_a_link_nor_a_fault():
    link = step(e(0) <= 2, line=3, by=[open_step()])
    audit = audited([true_step()], links=[link], extras=[open_step("extra", line=5)])
    assert ("trial/open", "printed", "undecided") in listed(audit.steps)
    assert [each.fact for each in audit.links] == [each.fact for each in audit.faults] == [link]


def test_a_step_is_listed_in_each_edition_whose_constants_differ():
    claim = step(mended * e(0) >= 4, given=[e(0) >= 1])
    audit = audited([claim], repaired=Statement([], [claim], {}))
    assert [(each.edition, each.outcome.verdict, each.valued(claim.claim)) for each in audit.steps] == [
        ("printed", "undecided", 2 * e(0) >= 4),
        ("repaired", "proved", 5 * e(0) >= 4),
    ]


def test_another_results_steps_are_listed_only_where_they_are_named():
    cited, named = true_step("cited", of="lemma-3.1"), true_step("named", of="lemma-2.1")
    own = true_step(of="lemma-3.2", by=[cited, true_step("tool", of="common")])
    audit = audited([own, named], name="lemma-3.2")
    assert {each.id for each in audit.steps} == {
        "lemma-3.2/true",
        "lemma-3.2/common-tool",
        "lemma-3.2/lemma-2.1-named",
    }
    assert audit.uses == ("lemma-2.1", "lemma-3.1")


def test_the_axioms_and_results_listed_are_those_behind_the_best_edition():
    known = assume(x <= 1, of="lemma-3.1")
    repair = specialise(true_step(by=[axioms.triangle, axioms.log_tangent, known]), {y: 1})
    audit = audited([false_step(by=[axioms.homogeneity])], repaired=Statement([known], [repair], {x: 0}))
    assert (audit.axioms, audit.uses) == ((axioms.log_tangent, axioms.triangle), ())


def test_a_step_gives_its_own_note_and_its_witnesss_once_each():
    def notes(own, witness):
        return audited([step(x <= 1, note=own, witness=Witness({x: 2}, note=witness))]).steps[0].notes

    assert [notes("A.", "B."), notes("A.", "A."), notes("", "B.")] == ["A. B.", "A.", "B."]
    assert audited([true_step(note="A.")]).steps[0].notes == "A."


def test_a_step_prints_without_all_that_its_checker_remembers():
    assert "memory" not in repr(audited([true_step()]).steps[0])


def test_the_jobs_are_exactly_the_checks_of_the_audit():
    foreign = step(y <= 1, of="lemma-3.1", witness={y: 2})
    links = [false_step(line=2), step(y <= 2, line=3, by=[foreign], given=[y <= mended])]
    repaired = Statement([assume(x <= 5)], [true_step()], {x: 0})
    whole = result([false_step("claim")], links=links, repaired=repaired, extras=[false_step("extra")])
    checker = Checker(overrides={"trial_three": Rational(4)})
    planned = {key for key, _ in jobs(whole, checker)}
    assert audit_result(whole, checker).overrides == {"trial_three": 4}
    assert planned - set(checker.memory) == {next(jobs(whole, checker))[0]}  # a false one needs no example
    assert set(checker.memory) <= planned
