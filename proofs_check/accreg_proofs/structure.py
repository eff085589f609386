"""What a fact cites, read off its hints."""

from collections.abc import Iterable, Iterator
from functools import cache

from sympy import Basic, Symbol

from accreg_spec.language.facts import (
    Fact,
    Have,
    Hint,
    Hypothesis,
    Instance,
    Previous,
    Specialised,
    Step,
    Unfold,
)
from accreg_spec.language.terms import sequences, variables


def hints(fact: Fact) -> Iterator[Hint]:
    """Every hint of a proof, nested ones too."""
    if isinstance(fact, Step):
        base = fact.induction.base if fact.induction else ()
        yield from _flatten(
            [*fact.ambient, *base, *fact.by, *(hint for _, some in fact.cases for hint in some)]
        )
    elif isinstance(fact, Specialised):
        yield from _flatten(
            [*fact.ambient, *fact.by, *(hint for some in fact.discharge.values() for hint in some)]
        )


def _flatten(some: Iterable[Hint]) -> Iterator[Hint]:
    for hint in some:
        yield hint
        if isinstance(hint, Have):
            yield from _flatten(hint.by)


def cited(fact: Fact) -> list[Fact]:
    """The facts that the hints name."""
    found = [hint.fact if isinstance(hint, Instance) else hint for hint in hints(fact)]
    return list(dict.fromkeys(each for each in found if isinstance(each, Fact)))


@cache
def sources(fact: Fact) -> tuple[Fact, ...]:
    """The facts that must be proved for this one to be."""
    return (*([fact.source] if isinstance(fact, Specialised) else []), *cited(fact))


@cache
def behind(fact: Fact) -> tuple[Fact, ...]:
    """The fact and all that it rests on, each after those it cites."""
    return tuple(dict.fromkeys([*(each for used in sources(fact) for each in behind(used)), fact]))


@cache
def hypotheses(fact: Fact) -> tuple[Hypothesis, ...]:
    """The hypotheses that the fact is conditional on."""
    if isinstance(fact, Hypothesis):
        return (fact,)
    found = [each for used in cited(fact) for each in hypotheses(used)]
    if isinstance(fact, Specialised):
        found += [each for each in hypotheses(fact.source) if not is_discharged(each, fact)]
    return tuple(dict.fromkeys(found))


def is_discharged(hypothesis: Hypothesis, by: Specialised) -> bool:
    mentioned = free_in(hypothesis) | sequences(hypothesis.claim, *hypothesis.given)
    return hypothesis in by.discharge or not mentioned.isdisjoint(by.replacement)


@cache
def free_in(hypothesis: Hypothesis) -> frozenset[Symbol]:
    return frozenset(variables(hypothesis.claim, *hypothesis.given) - set(hypothesis.over))


@cache
def fixed(fact: Fact) -> frozenset[Symbol]:
    """The variables that a hypothesis pins down. The fact holds for all values of the others."""
    return frozenset(symbol for hypothesis in hypotheses(fact) for symbol in free_in(hypothesis))


def written(fact: Fact) -> Iterator[Basic]:
    """Every formula and term that stands in a fact and its proof."""
    yield from (fact.claim, *fact.given)
    if isinstance(fact, Step):
        yield from (case for case, _ in fact.cases)
        yield from [fact.induction.start] if fact.induction else []
        yield from [] if fact.constant is None else [fact.constant]
    if isinstance(fact, Specialised):
        yield from (term for term in fact.replacement.values() if isinstance(term, Basic))
    for hint in hints(fact):
        if isinstance(hint, Instance | Previous):
            yield from hint.terms.values()
        elif not isinstance(hint, Fact):
            yield hint.claim if isinstance(hint, Have) else hint.sum if isinstance(hint, Unfold) else hint
