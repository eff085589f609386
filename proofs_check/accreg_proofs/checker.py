"""Gives each fact its verdict under one choice of the named constants."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Literal

from sympy import Basic, Expr, Symbol

from accreg_proofs import refute, rules, structure
from accreg_proofs.context import Stuck
from accreg_proofs.model import FAILURES
from accreg_proofs.premises import Evidence
from accreg_proofs.syntax import Malformed, check
from accreg_proofs.values import Constants
from accreg_spec import axioms
from accreg_spec.constants import Edition, Named
from accreg_spec.language.facts import Axiom, Fact, Hypothesis, Specialised, Step, Witness
from accreg_spec.language.proof import explicit

Verdict = Literal["proved", "refuted", "undecided"]

AXIOMS = {axiom.id: axiom for axiom in vars(axioms).values() if isinstance(axiom, Axiom)}


@dataclass(frozen=True)
class Outcome:
    verdict: Verdict
    reason: str = ""
    refutation: refute.Refutation | None = None
    methods: tuple[str, ...] = ()
    evidence: tuple[Evidence, ...] = ()
    premises: tuple[Basic, ...] = ()  # what was known where the proof stopped

    def brief(self) -> "Outcome":
        """Without the sympy objects, to be sent between processes."""
        return replace(self, evidence=(), premises=())


def witness_of(fact: Fact) -> Witness | None:
    return fact.witness if isinstance(fact, Step) else None


def constants_of(facts: Iterable[Fact]) -> set[Named]:
    """The constants in what these facts say, as opposed to how they are proved."""
    return {named for fact in facts for part in (explicit(fact), *fact.given) for named in part.atoms(Named)}


@cache
def own_constants(fact: Fact) -> frozenset[Named]:
    """The constants on which the check of this one fact depends."""
    near = [fact, *structure.sources(fact), *structure.hypotheses(fact)]
    near += structure.hypotheses(fact.source) if isinstance(fact, Specialised) else []
    terms = list(structure.written(fact))
    if witness := witness_of(fact):
        terms += [each for each in witness.values.values() if isinstance(each, Basic)]
    return frozenset(constants_of(near).union(*(term.atoms(Named) for term in terms)))


@cache
def _says_the_same(fact: Fact) -> bool:
    """Whether the fact, with its hypotheses, reads alike in both editions."""
    named = constants_of([fact, *structure.hypotheses(fact)])
    return not witness_of(fact) and all(each.constant.printed == each.constant.repaired for each in named)


Memory = dict[Hashable, Outcome]
Job = tuple[Hashable, Callable[[], Outcome]]


@dataclass(frozen=True)
class Checker:
    """Checkers that share `memory` do not repeat a check whose constants have the same values."""

    edition: Edition = "printed"
    overrides: Mapping[str, Expr] = field(default_factory=dict)
    memory: Memory = field(default_factory=dict)
    _outcomes: dict[tuple[Edition, Fact], Outcome] = field(default_factory=dict)

    def value(self, named: Named) -> Expr:
        return self.overrides.get(named.name, named.constant.value(self.edition))

    @property
    def setting(self) -> Hashable:
        """What fixes the value of every constant."""
        return (self.edition, *self.overrides.items())

    def constants(self, fact: Fact) -> dict[Symbol, Expr]:
        return {named: self.value(named) for named in own_constants(fact)}

    def of(self, edition: Edition) -> "Checker":
        return replace(self, edition=edition)

    def home(self, fact: Fact) -> "Checker":
        """A fact that reads alike in both editions is proved once, with the repaired constants."""
        return self.of("repaired") if _says_the_same(fact) else self

    def walk(
        self, roots: Iterable[Fact], enter: Callable[[Fact], bool] = lambda _: True
    ) -> list[tuple["Checker", Fact]]:
        """The roots and what they rest on, each after its sources, with the checker that decides it."""
        found: dict[tuple[Edition, Fact], Checker] = {}

        def visit(caller: Checker, fact: Fact) -> None:
            checker = caller.home(fact)
            if (checker.edition, fact) not in found and enter(fact):
                for source in structure.sources(fact):
                    visit(checker, source)
                found[checker.edition, fact] = checker

        for root in roots:
            visit(self, root)
        return [(checker, fact) for (_, fact), checker in found.items()]

    def outcome(self, fact: Fact) -> Outcome:
        checker = self.home(fact)
        if (checker.edition, fact) not in self._outcomes:
            self._outcomes[checker.edition, fact] = checker._combine(fact)
        return self._outcomes[checker.edition, fact]

    def _combine(self, fact: Fact) -> Outcome:
        own = self.locally(fact)
        for source in structure.sources(fact) if own.verdict == "proved" else ():
            if (verdict := self.outcome(source).verdict) != "proved":
                return Outcome("undecided", f"it rests on {source.id}, which is {verdict}")
        return own

    def locally(self, fact: Fact) -> Outcome:
        """The verdict if all that the fact cites were proved."""
        return self.run(self.job(fact))

    def job(self, fact: Fact) -> Job:
        constants = self.constants(fact)
        hidden = self.setting if witness_of(fact) else None  # its Python functions may mention any constant
        return (fact, frozenset(constants.items()), hidden), lambda: _check(fact, constants, self.value)

    def run(self, job: Job) -> Outcome:
        key, work = job
        if key not in self.memory:
            self.memory[key] = work()
        return self.memory[key]


def _check(fact: Fact, constants: Mapping[Symbol, Expr], value: Constants) -> Outcome:
    problem = ""
    if witness := witness_of(fact):
        try:
            return Outcome("refuted", refutation=refute.verify(fact, witness, refute.relevant(fact), value))
        except FAILURES as unmet:
            problem = f"its witness fails ({unmet}); "

    @cache
    def counterexample() -> refute.Refutation | None:
        return refute.search(fact, value) if isinstance(fact, Step) else None

    try:
        evidence = _evidence(fact, constants, persist=lambda: not problem and counterexample() is None)
    except (ValueError, ArithmeticError) as error:  # `Malformed`, or a number that sympy cannot compare
        return Outcome("undecided", f"{problem}error: {error}")
    except Stuck as stuck:
        if refutation := counterexample():
            return Outcome("refuted", problem, refutation)
        return Outcome("undecided", f"{problem}{stuck}", premises=tuple(stuck.premises.formulas))
    methods = sorted({each.method for each in evidence} - {"given"})
    return Outcome("proved", methods=tuple(methods), evidence=tuple(evidence))


def _evidence(fact: Fact, constants: Mapping[Symbol, Expr], persist: Callable[[], bool]) -> list[Evidence]:
    if isinstance(fact, Step | Specialised):
        return rules.derive(fact, constants, persist)
    for formula in (fact.claim, *fact.given):
        check(formula)
    if not isinstance(fact, Hypothesis) and AXIOMS.get(fact.id) is not fact:
        raise Malformed(f"{fact.id} is not in the file of axioms")
    if isinstance(fact, Axiom) and constants:
        raise Malformed(f"{fact.id} is an axiom, and may not rest on a constant that a reader can change")
    return []
