"""From the verdicts on steps to the verdict on a result."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import inf
from typing import Literal

from sympy import Expr
from sympy.logic.boolalg import Boolean

from accreg_proofs import scope, structure
from accreg_proofs.checker import Checker, Job, Outcome, Verdict, witness_of
from accreg_proofs.decide import contradictory
from accreg_spec.constants import Edition, Named
from accreg_spec.language.facts import Axiom, Fact, Specialised, Step
from accreg_spec.language.proof import Result, Statement
from accreg_spec.language.terms import substitute
from accreg_spec.results import MODULES

ResultVerdict = Literal["holds", "proof-repaired", "false", "undecided"]


@dataclass(frozen=True)
class StepAudit:
    id: str
    fact: Fact
    edition: Edition
    outcome: Outcome
    checker: Checker = field(repr=False)

    @property
    def notes(self) -> str:
        witness = self.outcome.refutation.note if self.outcome.refutation else ""
        return " ".join(dict.fromkeys(each for each in (self.fact.note, witness) if each))

    def valued(self, formula: Boolean) -> Boolean:
        """A formula of this step, with its constants' values."""
        return substitute(formula, self.checker.constants(self.fact))


@dataclass(frozen=True)
class StatementAudit:
    statement: Statement
    verdict: Verdict
    reason: str = ""
    breaks: tuple[StepAudit, ...] = ()  # the steps, of any result, whose own reasoning fails


@dataclass(frozen=True)
class ResultAudit:
    result: Result
    editions: Mapping[Edition, StatementAudit]
    steps: tuple[StepAudit, ...]
    overrides: Mapping[str, Expr]  # the constants that the reader changed

    @property
    def verdict(self) -> ResultVerdict:
        printed = self.editions["printed"].verdict
        if printed == "refuted":
            return "false"
        if printed != "proved" or self.restrictions:
            return "undecided"
        faulty = any(step.edition == "printed" and step.outcome.verdict == "refuted" for step in self.steps)
        return "proof-repaired" if faulty else "holds"

    @property
    def links(self) -> list[StepAudit]:
        """The steps that are printed in the paper."""
        return [step for step in self.steps if step.edition == "printed" and step.fact.line is not None]

    @property
    def faults(self) -> list[StepAudit]:
        """The printed steps and claims that are not proved."""
        claims = self.result.printed.claims
        printed = (
            step
            for step in self.steps
            if step.edition == "printed" and (step.fact.line or step.fact in claims)
        )
        return [step for step in printed if step.outcome.verdict != "proved"]

    @property
    def best(self) -> StatementAudit:
        """The edition that is proved, or else the one that should be."""
        return self.editions[self.proved_edition or ("repaired" if self.result.repaired else "printed")]

    @property
    def restrictions(self) -> list[str]:
        """Where the best edition is proved for a few values only."""
        limits = [each.only for each in self.best.statement.claims if isinstance(each, Step) and each.only]
        return list(
            dict.fromkeys(f"{symbol} = {', '.join(map(str, values))} only" for symbol, values in limits)
        )

    @property
    def proved_edition(self) -> Edition | None:
        return next((name for name, each in self.editions.items() if each.verdict == "proved"), None)

    @property
    def axioms(self) -> tuple[Axiom, ...]:
        """Those behind the best edition."""
        found = (fact for fact in self._behind() if isinstance(fact, Axiom))
        return tuple(sorted(found, key=lambda axiom: axiom.id))

    @property
    def uses(self) -> tuple[str, ...]:
        """The other results that the proof of the best edition cites."""
        owners = {_owner(fact) for fact in self._behind() if isinstance(fact, Step | Specialised)}
        return tuple(name for name in MODULES if name in owners and name != self.result.id)

    def _behind(self) -> set[Fact]:
        return {fact for claim in self.best.statement.claims for fact in structure.behind(claim)}


def statements(result: Result) -> dict[Edition, Statement]:
    return (
        {"printed": result.printed, "repaired": result.repaired}
        if result.repaired
        else {"printed": result.printed}
    )


def roots(result: Result) -> dict[Edition, list[Fact]]:
    repaired = result.repaired.claims if result.repaired else ()
    return {"printed": [*result.links, *result.printed.claims], "repaired": [*repaired, *result.extras]}


def jobs(result: Result, checker: Checker) -> Iterator[Job]:
    """The checks that `audit_result` will ask for. They are independent of each other."""
    for edition, statement in statements(result).items():
        yield scope.example_job(statement, checker.of(edition))
    for edition, facts in roots(result).items():
        for home, fact in checker.of(edition).walk(facts):
            yield home.job(fact)
            if home.edition == "printed" and _is_own(fact, result) and (witness := witness_of(fact)):
                yield scope.witness_job(fact, witness, result.printed, home)


def audit_result(result: Result, checker: Checker | None = None) -> ResultAudit:
    checker = checker or Checker()
    editions = {name: audit_statement(each, checker.of(name)) for name, each in statements(result).items()}
    return ResultAudit(result, editions, _steps(result, checker), checker.overrides)


def audit_statement(statement: Statement, checker: Checker) -> StatementAudit:
    problems = [] if statement.claims else ["it claims nothing"]
    for claim in statement.claims:
        outcome = checker.outcome(claim)
        foreign = [each.id for each in structure.hypotheses(claim) if each not in statement.hypotheses]
        if witness := scope.own_witness(claim, outcome):
            within = checker.run(scope.witness_job(claim, witness, statement, checker))
            if within.verdict == "proved":
                return StatementAudit(statement, "refuted", f"{claim.id} is refuted")
            problems.append(
                f"{claim.id} fails, but not at values shown to meet every hypothesis: {within.reason}"
            )
        elif outcome.verdict != "proved":
            problems.append(f"{claim.id} is not proved")
        elif foreign:
            problems.append(f"{claim.id} assumes {', '.join(foreign)}, which the statement does not")
        elif claim.given and _is_vacuous(claim, statement, checker):
            problems.append(f"error: the conditions of {claim.id} contradict the hypotheses")
    example = checker.run(scope.example_job(statement, checker))
    if example.verdict != "proved":
        problems.append(f"the hypotheses are not shown to be consistent: {example.reason}")
    checked = (
        StepAudit(fact.id, fact, checker.edition, home.locally(fact), home)
        for home, fact in checker.walk(statement.claims)
    )
    breaks = tuple(step for step in checked if step.outcome.verdict != "proved")
    return StatementAudit(statement, "undecided" if problems else "proved", "; ".join(problems), breaks)


def _is_vacuous(claim: Fact, statement: Statement, checker: Checker) -> bool:
    known = [*(each.claim for each in statement.hypotheses if not (each.over or each.given)), *claim.given]
    values = {named: checker.value(named) for each in known for named in each.atoms(Named)}
    return contradictory(tuple(substitute(each, values) for each in known))


def _owner(fact: Fact) -> str:
    return fact.id.partition("/")[0]


def _name(fact: Fact, result: Result) -> str:
    """A step that several results share is listed under each."""
    return fact.id if _owner(fact) == result.id else f"{result.id}/{fact.id.replace('/', '-')}"


def _is_own(fact: Fact, result: Result) -> bool:
    return _owner(fact) == result.id or _owner(fact) not in MODULES


def _steps(result: Result, checker: Checker) -> tuple[StepAudit, ...]:
    """The printed steps in the paper's order, and then the steps of the repair."""
    starts = roots(result)
    named = {*starts["printed"], *starts["repaired"]}
    reached = {
        edition: checker.of(edition).walk(facts, lambda fact: _is_own(fact, result) or fact in named)
        for edition, facts in starts.items()
    }
    in_repair = {(home.edition, fact) for home, fact in reached["repaired"]}
    found: dict[tuple[object, ...], StepAudit] = {}
    for edition, facts in reached.items():
        for home, fact in facts:
            if isinstance(fact, Step | Specialised):
                shared = fact not in starts["printed"] and (home.edition, fact) in in_repair
                listed: Edition = "repaired" if shared else edition
                outcome = home.outcome(fact)
                if listed == "printed":
                    outcome = scope.confined(fact, outcome, result.printed, checker.of("printed"))
                step = StepAudit(_name(fact, result), fact, listed, outcome, home)
                found.setdefault((fact, frozenset(home.constants(fact).items()), outcome.verdict), step)
    return tuple(sorted(found.values(), key=lambda step: (step.edition, step.fact.line or inf)))
