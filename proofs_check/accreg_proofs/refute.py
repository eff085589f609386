"""Checks a counterexample, and looks for one when a step over plain variables is not proved."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, product
from random import Random

from sympy import Expr, Integer, Not, Pow, Rational, Symbol

from accreg_proofs import structure
from accreg_proofs.model import Constants, Model
from accreg_proofs.syntax import Malformed, sort_of
from accreg_proofs.tables import Unmet, brief
from accreg_spec.constants import Named
from accreg_spec.language.facts import Fact, Hypothesis, Step, Values, Witness
from accreg_spec.language.terms import big_o, sequences, variables

_TRIES = 150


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
    formulas = [part for fact in (step, *hypotheses) for part in (fact.claim, *fact.given)]
    free = variables(step.claim, *step.given).union(*map(structure.free_in, hypotheses))
    free = {symbol for symbol in free if not isinstance(symbol, Named)}
    if sequences(*formulas) or step.claim.has(big_o) or any(sort_of(each) == "objective" for each in free):
        return None
    exponents = variables(*(power.exp for formula in formulas for power in formula.atoms(Pow)))
    for values in islice(_samples(sorted(free, key=str), exponents), _TRIES):
        try:
            return verify(step, Witness(values), hypotheses, constants)
        except (Unmet, Malformed):
            continue
    return None


def _candidates(symbol: Symbol, in_exponent: bool) -> list[Expr]:
    whole: list[Expr] = [Integer(number) for number in (1, 2, 3, 0, 4, 10, -1, 100)]
    parts = [
        Rational(1, 2),
        Rational(3, 2),
        Rational(1, 10),
        Integer(10**6),
        Rational(1, 10**6),
        Rational(-1, 2),
    ]
    found = whole if symbol.is_integer else whole + parts
    if in_exponent:  # where an extreme value would make a number of a million digits
        found = [each for each in found if each == 0 or Rational(1, 2) <= abs(each) <= 10]
    return [
        each
        for each in found
        if (each > 0 or not symbol.is_positive) and (each >= 0 or not symbol.is_nonnegative)
    ]


def _samples(symbols: Sequence[Symbol], exponents: set[Symbol]) -> Iterator[Values]:
    """Small values first, since they make the plainest witnesses."""
    options = [_candidates(symbol, symbol in exponents) for symbol in symbols]
    for values in islice(
        product(*(some[: 3 if len(symbols) > 2 else None] for some in options)), _TRIES // 2
    ):
        yield dict(zip(symbols, values, strict=True))
    random = Random(0)
    while len(symbols) > 1:
        yield {symbol: random.choice(some) for symbol, some in zip(symbols, options, strict=True)}
