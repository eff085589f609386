"""Checks of every proved step by other means. CI takes a spread of the steps; `make soundness` takes all."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import count, filterfalse
from pathlib import Path
from random import Random

import cvc5
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from accreg_proofs import export, rules, structure
from accreg_proofs.audit import audit_statement
from accreg_proofs.checker import Checker, Outcome
from accreg_proofs.context import Context, Stuck
from accreg_proofs.syntax import Malformed, misleads
from accreg_spec.constants import resolve
from accreg_spec.language import Step
from accreg_spec.language.facts import Instance, Specialised
from accreg_spec.language.proof import explicit
from accreg_spec.language.terms import variables
from proofs.numeric import CAMPAIGN, Undefined, holds, is_plain, mp, some, value

pytestmark = pytest.mark.xdist_group("audit")

TINY = sympy.Rational(1, 10**30)
WHOLE = [1, 2, 3, 0, 4, 7, 30, -1]
REAL = [*WHOLE, 0.5, 0.25, 0.9, 1.5, 2.5, 2.0001, 1e-3, 1e-9, 100, 1e4, -0.5]


def derivable(twin, fact, checker):
    """Whether an altered fact is proved. A campaign allows it as many costly rounds as the true one takes.

    With fewer it could stop at a hint, short of its claim. One more would be spent in vain on every claim.
    """
    constants, asked = checker.constants(fact), count()

    def persist():
        return CAMPAIGN and next(asked) < costly_rounds(fact, frozenset(constants.items()))

    try:
        rules.derive(twin, constants, persist)
    except (Stuck, Malformed):
        return False
    return True


@cache
def costly_rounds(fact, constants):
    asked = count()
    rules.derive(fact, dict(constants), persist=lambda: next(asked) >= 0)
    return next(asked)


@cache
def as_numbers(fact, edition):
    """The conditions and the claim of a step about plain numbers, or None."""
    hypotheses = structure.hypotheses(fact)
    formulas = [*(each.claim for each in hypotheses), *fact.given, explicit(fact)]
    if is_plain(*formulas) and not any(each.over or each.given for each in hypotheses):
        return [resolve(each, edition) for each in formulas]
    return None


def point(conditions, claim, choose):
    """Values that meet the conditions, or None. An equation for a variable defines it."""
    values = {}
    for symbol in sorted(variables(claim, *conditions), key=str):
        options = WHOLE if symbol.is_integer else REAL
        least = 0 if symbol.is_nonnegative else -1
        values[symbol] = mp.mpf(
            choose([each for each in options if each > least or (each == least and not symbol.is_positive)])
        )
    try:
        for each in conditions:
            if isinstance(each, sympy.Eq) and each.lhs.is_Symbol:
                found = values[each.lhs] = value(each.rhs, values)
                if (each.lhs.is_integer and found % 1) or (each.lhs.is_nonnegative and found <= 0):
                    return None
        if not all(holds(each, values, lenient=False) for each in conditions):
            return None
        holds(claim, values)  # a sum may be too long to add up
    except Undefined:
        return None
    return values


@pytest.fixture(scope="module")
def plain(proved_steps):
    return [(step, found) for step in proved_steps if (found := as_numbers(step.fact, step.checker.edition))]


def test_hypothesis_finds_no_counterexample(plain):
    tried = Counter()

    @settings(max_examples=400 if CAMPAIGN else 40)
    @given(st.integers(0, 2**32))
    def search(seed):
        random = Random(seed)
        for step, (*conditions, claim) in plain:
            if values := point(conditions, claim, random.choice):
                tried[step.id] += 1
                assert holds(claim, values), (step.id, values)

    search()
    print(f"{len(tried)} of {len(plain)} steps about plain numbers had their conditions met")
    assert len(tried) > 0.6 * len(plain) > 60


def sharpened(conditions, claim):
    """The claim with a factor that makes it fail by one part in 10^30 at a sampled point."""
    if not isinstance(claim, sympy.Le | sympy.Ge):
        return None
    random = Random(0)
    points = filter(None, (point(conditions, claim, random.choice) for _ in range(60)))
    sides = [(value(claim.lts, each), value(claim.gts, each)) for each in points]
    ratios = [low / high for low, high in sides if 1e-20 * high < low and high > 0]
    if not ratios:
        return None
    factor = sympy.Rational(int(max(ratios) * (1 - mp.mpf(10) ** -30) * 10**55), 10**55)
    return sympy.Le(claim.lts, factor * claim.gts, evaluate=False)


def test_a_twin_with_a_sharper_constant_is_not_proved(plain):
    steps = [(step, found) for step, found in plain if isinstance(step.fact, Step)]
    twins = [
        (step, twin)
        for step, (*given, claim) in some(steps, 18)
        if (twin := sharpened(given, claim)) is not None
    ]
    assert len(twins) >= 6
    assert [
        step.id
        for step, twin in twins
        if derivable(replace(step.fact, claim=twin, constant=None), step.fact, step.checker)
    ] == []


def test_a_twin_that_contradicts_the_step_is_not_proved(proved_steps):
    """This reaches the steps about sequences too, and would expose hints that contradict each other."""

    def opposite(fact):
        claim = explicit(fact)
        off = isinstance(claim, sympy.Le | sympy.Ge)
        twin = (
            sympy.Ge(claim.lts, claim.gts + TINY, evaluate=False) if off else sympy.Not(claim, evaluate=False)
        )
        return replace(fact, claim=twin, constant=None)

    steps = some((step for step in proved_steps if isinstance(step.fact, Step)), 10)
    assert [step.id for step in steps if derivable(opposite(step.fact), step.fact, step.checker)] == []


def test_a_result_is_unproved_without_any_one_step_behind_it(audits, checker):
    for audit in audits.values():
        edition, statement = audit.proved_edition, audit.best.statement
        needed = [
            (home, fact)
            for home, fact in checker.of(edition).walk(statement.claims)
            if isinstance(fact, Step | Specialised)
        ]
        assert needed
        for home, fact in some(needed, 3):
            memory = checker.memory | {home.job(fact)[0]: Outcome("undecided", "removed")}
            assert audit_statement(statement, Checker(edition, memory=memory)).verdict == "undecided", fact.id


def test_a_claim_does_not_follow_once_its_steps_are_struck_out(audits, checker):
    def is_step(hint):
        return isinstance(hint.fact if isinstance(hint, Instance) else hint, Step | Specialised)

    claims = [
        (checker.of(audit.proved_edition).home(claim), claim)
        for audit in audits.values()
        for claim in audit.best.statement.claims
        if isinstance(claim, Step) and any(map(is_step, claim.by)) and structure.hypotheses(claim)
    ]

    def struck(claim):
        by, ambient = (tuple(filterfalse(is_step, hints)) for hints in (claim.by, claim.ambient))
        return replace(claim, by=by, ambient=ambient)

    chosen = [
        (home, each) for home, each in claims if not (is_plain(each.claim) or each.cases or each.induction)
    ]
    assert len(chosen) >= 10
    assert [claim.id for home, claim in some(chosen, 10) if derivable(struck(claim), claim, home)] == []


def test_no_hypothesis_grants_a_hidden_condition(audits):
    """Where a hypothesis could seem to allow an undefined term, the plain hypotheses must rule that out."""
    for edition, checked in (pair for audit in audits.values() for pair in audit.editions.items()):
        hypotheses = checked.statement.hypotheses
        known = [
            resolve(each.claim, edition)
            for each in hypotheses
            if not (each.over or each.given or misleads(each.claim))
        ]
        for each in (each for each in hypotheses if misleads(each.claim)):
            context = Context().assuming(*known, *(resolve(part, edition) for part in each.given))
            context.require_defined(resolve(each.claim, edition), each.id)


def second_opinion(script):
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("rlimit-per", "200000" if CAMPAIGN else "20000")
    if "QF_NRA" in script:  # here cvc5 leaves work uncounted; running out of time is only "unknown"
        solver.setOption("nl-cov", "false")  # that method can ignore both limits
        solver.setOption("nl-ext", "full")
        solver.setOption("tlimit-per", "20000" if CAMPAIGN else "500")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(
        cvc5.InputLanguage.SMT_LIB_2_6, script.replace("(set-info :status unsat)", ""), "obligation"
    )
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer = command.invoke(solver, parser.getSymbolManager())
    return answer.split()[0]


def test_cvc5_confirms_the_obligations(audits):
    files = dict(export.obligations(list(audits.values())))
    answers = {name: second_opinion(files[name]) for name in some(files, 120)}
    counts = Counter(answers.values())
    print(f"{len(files)} obligations; cvc5 was given {len(answers)}: {dict(counts)}")
    assert [name for name, answer in answers.items() if answer not in ("unsat", "unknown")] == []
    assert all(answer == "unsat" for name, answer in answers.items() if "QF_LRA" in files[name])
    assert counts["unsat"] > len(answers) / 2 > 50


def test_exported_files_need_their_goal(command):
    assert command("audit", "lemma-3.1", "--smtlib", "out")[0] == 0
    scripts = [path.read_text() for path in sorted(Path("out").iterdir())]
    assert {second_opinion(each) for each in scripts if "QF_LRA" in each} == {"unsat"}
    without_goal = (each[: each.rindex("(assert")] + "(check-sat)" for each in scripts if "QF_LRA" in each)
    assert "sat" in set(map(second_opinion, without_goal))
