"""Checks a counterexample, and looks for one when a step over plain variables is not proved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sympy import Basic, Not

from accreg_proofs import structure
from accreg_proofs.display import brief
from accreg_proofs.model import FAILURES, Model
from accreg_proofs.sampling import guesses
from accreg_proofs.tables import Unmet
from accreg_proofs.values import Constants
from accreg_spec.constants import Named
from accreg_spec.language.facts import Fact, Hypothesis, Step, Witness
from accreg_spec.language.terms import Objective, big_o, sequences, substitute, variables


@dataclass(frozen=True)
class Refutation:
    """A verified witness, as text."""

    values: Mapping[str, str]
    fails: str  # the claim at those values
    kind: str = "numbers"
    note: str = ""


def relevant(step: Fact) -> list[Hypothesis]:
    """The hypotheses behind a step that bear on it, directly or through one another."""

    def mentioned(fact: Fact) -> set[object]:
        free = structure.free_in(fact) if isinstance(fact, Hypothesis) else variables(fact.claim, *fact.given)
        return {
            *(symbol for symbol in free if not isinstance(symbol, Named)),
            *sequences(fact.claim, *fact.given),
        }

    reached, found = mentioned(step), list[Hypothesis]()
    while more := [
        each for each in structure.hypotheses(step) if each not in found and mentioned(each) & reached
    ]:
        found += more
        reached = reached.union(*map(mentioned, more))
    return found


def verify(
    step: Fact, witness: Witness, hypotheses: Sequence[Hypothesis], constants: Constants
) -> Refutation:
    """Raise `Unmet` unless the values meet the step's conditions and `hypotheses`, and break its claim."""
    model = Model(witness.values, constants)
    if absent := model.missing(step.claim, *step.given):
        raise Unmet(f"no value for {', '.join(absent)}")
    for hidden in step.claim.atoms(big_o):
        if not all(model.value(argument).is_number for argument in hidden.args):
            raise Unmet(f"a family must give numbers for the arguments of {hidden}")
    for condition in step.given:
        model.require(condition, "a condition")
    model.require(Not(step.claim, evaluate=False), "the opposite of the claim")
    for hypothesis in hypotheses:
        model.require_hypothesis(hypothesis)
    return Refutation(
        model.describe(),
        brief(model.value(step.claim)),
        "family" if step.claim.has(big_o) else witness.kind,
        witness.note,
    )


def search(step: Step, constants: Constants) -> Refutation | None:
    hypotheses = relevant(step)
    formulas = [Not(step.claim), *step.given, *(each.claim for each in hypotheses)]
    if any(each.over or each.given for each in hypotheses) or not all(map(_is_plain, formulas)):
        return None
    named = {each: constants(each) for formula in formulas for each in formula.atoms(Named)}
    for values in guesses([substitute(formula, named) for formula in formulas]):
        try:
            return verify(step, Witness(values), hypotheses, constants)
        except FAILURES:
            continue
    return None


def _is_plain(formula: Basic) -> bool:
    return not (sequences(formula) or formula.has(big_o, Objective))
