"""Decides a reader's own inequality."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from sympy import Add, And, Basic, Mul, Not, Pow, Symbol, false
from sympy.logic.boolalg import Boolean

from accreg_proofs import deadline, smt
from accreg_proofs.checker import Verdict
from accreg_proofs.context import Context, Stuck
from accreg_proofs.decide import decide
from accreg_proofs.display import brief
from accreg_proofs.encoding import Encoding
from accreg_proofs.exponents import is_small_natural
from accreg_proofs.model import FAILURES, Model
from accreg_proofs.normal import Normaliser
from accreg_proofs.polynomials import TooLarge
from accreg_proofs.premises import Premises
from accreg_proofs.sampling import guesses
from accreg_proofs.syntax import check, conditions
from accreg_spec.language.terms import rebuild, variables
from accreg_spec.parsing import FormulaError, names_in, parse_relation

SECONDS = 30


@dataclass(frozen=True)
class Decision:
    verdict: Verdict
    reason: str = ""
    witness: Mapping[str, str] = field(default_factory=dict)


def decide_in_time(
    claim: str, given: Sequence[str], integers: Sequence[str], seconds: float = SECONDS
) -> Decision:
    """`decide_text`, or undecided if that takes too long."""
    try:
        answer = deadline.within(seconds, partial(_answer, claim, given, integers))
    except TimeoutError:
        return Decision("undecided", f"no answer within the limit of {seconds:g} seconds")
    except EOFError:
        return Decision("undecided", "the prover stopped without an answer")
    if isinstance(answer, FormulaError):
        raise answer
    return answer


def _answer(claim: str, given: Sequence[str], integers: Sequence[str]) -> Decision | FormulaError:
    try:
        return decide_text(claim, given, integers)
    except FormulaError as error:
        return error


def decide_text(claim: str, given: Sequence[str] = (), integers: Sequence[str] = ()) -> Decision:
    """Does the claim hold for all real values, and integer values of `integers`, that meet `given`?"""
    names = [name for text in (claim, *given) for name in names_in(text)]
    if unused := [name for name in integers if name not in names]:
        raise FormulaError(f"{unused[0]!r} is declared an integer but stands in no formula")
    symbols = {
        name: Symbol(name, integer=True) if name in integers else Symbol(name, real=True) for name in names
    }
    hypotheses = [part for text in given for part in read(text, symbols)]
    return _decide(hypotheses, read(claim, symbols), list(symbols.values()))


@dataclass(frozen=True)
class Typed:
    """A formula, simplified, with the conditions under which it is defined as it was typed."""

    domain: tuple[Boolean, ...]
    formula: Boolean


def read(text: str, symbols: Mapping[str, Symbol]) -> list[Typed]:
    """The parts of the text that `and` joins."""
    whole = parse_relation(text, symbols, evaluate=False)
    assert isinstance(whole, Boolean)
    found = []
    try:
        for typed in whole.args if isinstance(whole, And) else [whole]:
            check(typed)
            *domain, formula = map(_simplified, (*(each.formula for each in conditions(typed)), typed))
            for part in (*domain, formula):
                check(part)
            found.append(Typed(tuple(domain), formula))
    except (ValueError, ArithmeticError) as error:
        known = "+ - * / ^, sqrt, exp, log, abs, min, max, ceil and floor"
        raise FormulaError(f"{error}; a claim takes {known}") from None
    return found


def _simplified(formula: Boolean) -> Boolean:
    return rebuild(formula, [_simplified(each) for each in formula.args]) if formula.args else formula


def _decide(given: list[Typed], claims: list[Typed], symbols: list[Symbol]) -> Decision:
    premises = Premises([part for each in given for part in (*each.domain, each.formula)])
    example = _satisfy(premises.formulas, symbols)
    for claim in claims:
        if model := _satisfy([*premises.formulas, *claim.domain, Not(claim.formula)], symbols):
            return Decision(
                "refuted", f"there it reads {brief(model.value(claim.formula))}", model.describe()
            )
    try:
        context = _admit(given)
        if example is None and decide(context.premises, false, context.persist):
            raise FormulaError("the hypotheses contradict each other, so anything would follow from them")
        for condition in (each for claim in claims for each in claim.domain):
            context.prove(condition, "it")
    except Stuck as stuck:
        return Decision(
            "undecided", f"a term may be undefined: the hypotheses are not shown to give {stuck.goal}"
        )
    try:
        for claim in claims:
            context.prove(claim.formula, "it")
    except Stuck:
        return Decision("undecided", "neither a proof nor a counterexample was found")
    if example is None and not _has_solution(premises):
        return Decision(
            "undecided", "it follows from the hypotheses, but no values were found that meet them"
        )
    return Decision("proved")


def _admit(given: list[Typed]) -> Context:
    """Assume each hypothesis once the others show it to be defined, or x^k <= 1 would grant x >= 0."""
    context, waiting = Context(), sorted(given, key=lambda each: len(each.domain))
    while waiting:
        refused: dict[Typed, Stuck] = {}
        for each in waiting:
            try:
                for condition in each.domain:
                    context.prove(condition, "it")
                context = context.assuming(each.formula)
            except Stuck as stuck:
                refused[each] = stuck
        if refused.keys() == set(waiting):
            raise refused[waiting[0]]
        waiting = list(refused)
    return context


def _satisfy(formulas: Sequence[Boolean], symbols: Sequence[Symbol]) -> Model | None:
    parts = [part for each in formulas for part in (each.args if isinstance(each, And) else [each])]
    for guess in guesses(parts):
        model = Model(dict.fromkeys(symbols, 1) | guess, lambda named: named)
        try:
            for part in parts:
                model.require(part, "a formula")
        except FAILURES:
            continue
        return model
    return None


def _has_solution(premises: Premises) -> bool:
    """For real polynomials the encoding is exact, so z3's `sat` counts. It finds irrational points."""
    if any(each.is_integer for each in variables(*premises.formulas)) or not all(
        map(_is_polynomial, premises.formulas)
    ):
        return False
    try:
        return smt.sample(Encoding(Normaliser(), "polynomial").script(premises.formulas)) is not None
    except TooLarge:
        return False


def _is_polynomial(term: Basic) -> bool:
    if isinstance(term, Pow):
        return isinstance(term.base, Symbol) and is_small_natural(term.exp)
    plain = isinstance(term, Add | Mul | Boolean | Symbol) or term.is_Rational
    return plain and all(map(_is_polynomial, term.args))
