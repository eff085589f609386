"""Holds examples and counterexamples to the hypotheses of a statement."""

from collections.abc import Callable, Hashable
from dataclasses import replace

from accreg_proofs import refute
from accreg_proofs.checker import Checker, Job, Outcome, witness_of
from accreg_proofs.model import FAILURES, Model
from accreg_spec.constants import Named
from accreg_spec.language.facts import Fact, Step, Witness
from accreg_spec.language.proof import Statement
from accreg_spec.language.terms import sequences, variables


def example_job(statement: Statement, checker: Checker) -> Job:
    """Does the example meet every hypothesis?"""

    def work() -> None:
        model = Model(statement.example, checker.value)
        for each in statement.hypotheses:
            model.require_hypothesis(each)

    return _job(frozenset(statement.example.items()), statement, checker, work)


def witness_job(step: Fact, witness: Witness, statement: Statement, checker: Checker) -> Job:
    """Does the witness meet every hypothesis? Mere numbers against a link need only meet those they settle.

    The step is broken anew in the same model, which alone holds a Python function to being one sequence.
    """
    partial = witness.kind == "numbers" and step not in statement.claims

    def work() -> None:
        model = Model(witness.values, checker.value)
        wanted = [
            each
            for each in statement.hypotheses
            if not (partial and model.missing(each.claim, *each.given, bound=each.over))
        ]
        refute.verify(step, witness, wanted, checker.value)

    return _job((step, partial), statement, checker, work)


def _job(name: Hashable, statement: Statement, checker: Checker, work: Callable[[], None]) -> Job:
    def outcome() -> Outcome:
        try:
            work()
        except FAILURES as problem:
            return Outcome("undecided", str(problem))
        return Outcome("proved")

    return (name, *statement.hypotheses, checker.setting), outcome


def own_witness(fact: Fact, outcome: Outcome) -> Witness | None:
    """The step's witness, if that refuted it. Where the witness fails, the outcome gives a reason."""
    return witness_of(fact) if outcome.verdict == "refuted" and not outcome.reason else None


def confined(fact: Fact, outcome: Outcome, statement: Statement, checker: Checker) -> Outcome:
    """The outcome, but a counterexample counts only if the statement's hypotheses allow it."""
    if witness := own_witness(fact, outcome):
        scope = checker.run(witness_job(fact, witness, statement, checker))
        if scope.verdict != "proved":
            return Outcome("undecided", f"its witness is outside the hypotheses: {scope.reason}")
    elif isinstance(fact, Step) and outcome.refutation:
        return _search_within(fact, outcome, statement, checker)
    return outcome


def _search_within(step: Step, outcome: Outcome, statement: Statement, checker: Checker) -> Outcome:
    """Search again, under the plain hypotheses about the variables of the counterexample that was found."""
    used = refute.relevant(step)
    known = variables(step.claim, *step.given, *(each.claim for each in used))
    settled = [
        each
        for each in statement.hypotheses
        if not (each.over or each.given or sequences(each.claim))
        and all(symbol in known or isinstance(symbol, Named) for symbol in variables(each.claim))
    ]
    found = refute.search(replace(step, ambient=(*step.ambient, *settled)), checker.value)
    if found is None:
        return Outcome("undecided", "it fails, but only outside the hypotheses as far as the search went")
    return replace(outcome, refutation=found)
