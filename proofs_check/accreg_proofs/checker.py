"""Gives each fact its verdict under one choice of the named constants."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

from sympy import Basic, Expr, Symbol

from accreg_proofs import refute, rules, structure
from accreg_proofs.context import Stuck
from accreg_proofs.decide import Evidence
from accreg_proofs.model import Constants, Unmet
from accreg_proofs.syntax import Malformed, check
from accreg_spec import axioms
from accreg_spec.constants import Edition, Named
from accreg_spec.language.facts import Axiom, Fact, Hypothesis, Specialised, Step

Verdict = Literal["proved", "refuted", "undecided"]

AXIOMS = {axiom.id: axiom for axiom in vars(axioms).values() if isinstance(axiom, Axiom)}


@dataclass(frozen=True)
class Outcome:
    verdict: Verdict
    reason: str = ""
    evidence: tuple[Evidence, ...] = ()
    refutation: refute.Refutation | None = None
    premises: tuple[Basic, ...] = ()  # what was known where the proof stopped
    blocked: bool = False  # its own reasoning was not at fault: it cites what is not proved


@cache
def own_constants(fact: Fact) -> frozenset[Named]:
    """The constants on which the check of this one fact depends."""
    near = [*structure.cited(fact), *structure.hypotheses(fact)]
    if isinstance(fact, Specialised):
        near += [fact.source, *structure.hypotheses(fact.source)]
    formulas = [*structure.written(fact), *(part for each in near for part in (each.claim, *each.given))]
    formulas += [each.constant for each in near if isinstance(each, Step) and each.constant is not None]
    if isinstance(fact, Step) and fact.witness:
        formulas += [each for each in fact.witness.values.values() if isinstance(each, Basic)]
    return frozenset(named for formula in formulas for named in formula.atoms(Named))


Memory = dict[tuple[Fact, frozenset[tuple[Symbol, Expr]]], Outcome]


@dataclass
class Checker:
    """Checkers that share `memory` do not repeat a check whose constants have the same values."""

    edition: Edition = "printed"
    overrides: Mapping[str, Expr] = field(default_factory=dict)
    memory: Memory = field(default_factory=dict)
    _outcomes: dict[Fact, Outcome] = field(default_factory=dict)

    def value(self, named: Named) -> Expr:
        return self.overrides.get(named.name, named.constant.value(self.edition))

    def constants(self, facts: Sequence[Fact]) -> dict[Symbol, Expr]:
        return {named: self.value(named) for fact in facts for named in own_constants(fact)}

    def outcome(self, fact: Fact) -> Outcome:
        for each in structure.behind(fact):
            if each not in self._outcomes:
                self._outcomes[each] = self._combine(each)
        return self._outcomes[fact]

    def _combine(self, fact: Fact) -> Outcome:
        own = self.locally(fact)
        sources = [fact.source] if isinstance(fact, Specialised) else []
        weak = [
            each for each in (*sources, *structure.cited(fact)) if self._outcomes[each].verdict != "proved"
        ]
        if own.verdict != "proved" or not weak:
            return own
        return Outcome(
            "undecided", f"it rests on {weak[0].id}, which is {self._outcomes[weak[0]].verdict}", blocked=True
        )

    def locally(self, fact: Fact) -> Outcome:
        """The verdict if all that the fact cites were proved."""
        constants = self.constants([fact])
        key = fact, frozenset(constants.items())
        if key not in self.memory:
            self.memory[key] = _check(fact, constants, self.value)
        return self.memory[key]


def _check(fact: Fact, constants: Mapping[Symbol, Expr], value: Constants) -> Outcome:
    problem = ""
    if isinstance(fact, Step) and fact.witness:
        try:
            return Outcome(
                "refuted", refutation=refute.verify(fact, fact.witness, refute.relevant(fact), value)
            )
        except (Unmet, Malformed) as unmet:
            problem = f"its witness fails ({unmet}); "
    try:
        return Outcome("proved", evidence=tuple(_evidence(fact, constants)))
    except Malformed as malformed:
        return Outcome("undecided", f"{problem}error: {malformed}")
    except Stuck as stuck:
        refutation = refute.search(fact, value) if isinstance(fact, Step) else None
        if refutation:
            return Outcome("refuted", problem, refutation=refutation)
        return Outcome("undecided", f"{problem}{stuck}", premises=tuple(stuck.premises.formulas))


def _evidence(fact: Fact, constants: Mapping[Symbol, Expr]) -> list[Evidence]:
    if isinstance(fact, Step | Specialised):
        return rules.derive(fact, constants)
    for formula in (fact.claim, *fact.given):
        check(formula)
    if not isinstance(fact, Hypothesis) and AXIOMS.get(fact.id) is not fact:
        raise Malformed(f"{fact.id} is not in the file of axioms")
    return []
