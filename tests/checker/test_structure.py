"""What a fact cites, assumes and mentions."""

from sympy import Lambda

from accreg_proofs import structure
from accreg_spec import axioms
from accreg_spec.language import Proof, big_o, have, last_term, previous, total
from checker.made_up import assume, e, g, m, n, specialise, step, t, x, y


def test_a_step_cites_the_facts_in_every_part_of_its_proof():
    proof = Proof("trial")
    ambient, base, plain, nested, case = (assume(e(i) <= x, over=[x]) for i in range(5))
    proof.ambient.append(ambient)
    fact = proof.step(
        "step",
        e(n) <= 0,
        induct=(n, 0),
        base=[base],
        by=[plain(x=1), y > 0, have(y > 0, have(y > 1, nested)), plain],
        cases={y > 0: [case]},
    )
    assert structure.sources(fact) == (ambient, base, plain, nested, case)


def test_a_specialised_fact_rests_on_its_source_and_its_hints():
    source, shared, own = assume(e(0) <= x), assume(g(0) <= 0), assume(g(1) <= 0)
    special = specialise(source, {x: 1}, by=[shared], discharge={source: [own]})
    assert structure.sources(special) == (source, shared, own)
    assert structure.hypotheses(special) == (shared, own)


def test_each_fact_stands_once_behind_a_step_and_after_its_sources():
    known = assume(e(0) <= 0)
    middle = step(e(0) <= 1, by=[known, axioms.triangle])
    last = step(e(0) <= 2, by=[middle, known])
    assert structure.behind(last) == (known, axioms.triangle, middle, last)
    assert structure.hypotheses(last) == (known,)


def test_a_hypothesis_is_inherited_unless_it_is_changed_or_named():
    known = assume(e(n) <= x, over=[n], given=[g(n) <= y])
    for unchanged in ({t: 1}, {n: 1}):
        assert structure.hypotheses(specialise(known, unchanged)) == (known,)
    for changed in ({x: 1}, {y: 1}, {e: Lambda(t, t)}, {g: Lambda(t, t)}):
        assert structure.hypotheses(specialise(known, changed)) == ()
    assert structure.hypotheses(specialise(known, {t: 1}, discharge={known: []})) == ()


def test_a_hypothesis_fixes_all_its_variables_but_those_it_runs_over():
    assert structure.fixed(step(t <= 0, by=[assume(e(n) <= x, over=[n], given=[n <= y])])) == {x, y}


def test_every_formula_and_term_of_a_proof_is_found():
    known, whole = assume(g(0) <= x, over=[x]), total(e(m), m, 1, n)
    hints = [known, known(x=e(1)), previous({y: e(2)}), have(e(3) > 0, e(4) > 0), last_term(whole)]
    fact = step(y <= big_o(), given=[y > 0], by=hints, cases={y > 1: []}, induct=(n, m), constant=7)
    expected = {y <= big_o(), y > 0, y > 1, m, 7, e(1), e(2), e(3) > 0, e(4) > 0, whole}
    assert set(structure.written(fact)) == expected
    assert set(structure.written(step(y > 0))) == {y > 0}
    assert set(structure.written(specialise(known, {x: y, t: 1}))) == {g(0) <= y, y}
