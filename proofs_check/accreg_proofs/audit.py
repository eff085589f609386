"""From the verdicts on steps to the verdict on a result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from sympy import Basic, Expr

from accreg_proofs import structure
from accreg_proofs.checker import Checker, Memory, Outcome, Verdict
from accreg_proofs.model import Model, Unmet
from accreg_proofs.syntax import Malformed
from accreg_spec.constants import Edition
from accreg_spec.language.facts import Axiom, Fact, Hypothesis, Step
from accreg_spec.language.proof import Result, Statement
from accreg_spec.language.terms import substitute

ResultVerdict = Literal["holds", "proof-repaired", "false", "undecided"]


@dataclass(frozen=True)
class StepAudit:
    fact: Fact
    edition: Edition
    outcome: Outcome
    claim: Basic  # with the constants' values, as are the conditions
    given: tuple[Basic, ...]
    stated: bool  # a claim of the statement, and not only a step towards one


@dataclass(frozen=True)
class StatementAudit:
    statement: Statement
    verdict: Verdict
    reason: str = ""


@dataclass(frozen=True)
class ResultAudit:
    result: Result
    verdict: ResultVerdict
    editions: Mapping[Edition, StatementAudit]
    steps: tuple[StepAudit, ...]
    axioms: tuple[Axiom, ...]

    @property
    def proved_edition(self) -> Edition | None:
        return next((name for name, each in self.editions.items() if each.verdict == "proved"), None)


def audit_result(
    result: Result, overrides: Mapping[str, Expr] | None = None, memory: Memory | None = None
) -> ResultAudit:
    shared: Memory = {} if memory is None else memory
    checkers: dict[Edition, Checker] = {
        name: Checker(name, overrides or {}, shared) for name in ("printed", "repaired")
    }
    editions: dict[Edition, StatementAudit] = {
        "printed": _audit_statement(result.printed, checkers["printed"])
    }
    if result.repaired:
        editions["repaired"] = _audit_statement(result.repaired, checkers["repaired"])
    steps = _steps(result, checkers)
    proved = [each.statement for each in editions.values() if each.verdict == "proved"]
    claims = [
        claim for statement in proved or [result.repaired or result.printed] for claim in statement.claims
    ]
    used = {fact.id: fact for claim in claims for fact in structure.behind(claim) if isinstance(fact, Axiom)}
    return ResultAudit(
        result,
        _verdict(result, editions, steps, checkers),
        editions,
        steps,
        tuple(used[name] for name in sorted(used)),
    )


def _verdict(
    result: Result,
    editions: Mapping[Edition, StatementAudit],
    steps: Sequence[StepAudit],
    checkers: Mapping[Edition, Checker],
) -> ResultVerdict:
    if editions["printed"].verdict == "refuted":
        return "false"
    repaired = (
        "repaired" in editions
        and editions["repaired"].verdict == "proved"
        and _same_statement(result, checkers)
    )
    if editions["printed"].verdict != "proved" and not repaired:
        return "undecided"
    if any(
        isinstance(claim, Step) and claim.only
        for claim in (result.repaired if repaired and result.repaired else result.printed).claims
    ):
        return "undecided"
    faulty = any(step.edition == "printed" and step.outcome.verdict == "refuted" for step in steps)
    return "proof-repaired" if faulty or editions["printed"].verdict != "proved" else "holds"


def _same_statement(result: Result, checkers: Mapping[Edition, Checker]) -> bool:
    """Whether the repair changes only the proof: it assumes no more, and claims no less."""

    def texts(facts: Sequence[Fact], edition: Edition) -> set[tuple[object, ...]]:
        values = checkers[edition].constants(facts)
        return {
            (
                frozenset(getattr(fact, "over", ())),
                *(substitute(each, values) for each in (fact.claim, *fact.given)),
            )
            for fact in facts
        }

    assert result.repaired
    assumes_no_more = texts(result.repaired.hypotheses, "repaired") <= texts(
        result.printed.hypotheses, "printed"
    )
    return assumes_no_more and texts(result.printed.claims, "printed") <= texts(
        result.repaired.claims, "repaired"
    )


def _audit_statement(statement: Statement, checker: Checker) -> StatementAudit:
    outcomes = {claim: checker.outcome(claim) for claim in statement.claims}
    problems = [] if outcomes else ["it claims nothing"]
    for claim, outcome in outcomes.items():
        foreign = [each.id for each in structure.hypotheses(claim) if each not in statement.hypotheses]
        if outcome.refutation:
            problem = unmet_hypothesis(
                outcome.refutation.witness.values, statement.hypotheses, checker, claim
            )
            if not problem:
                return StatementAudit(statement, "refuted", f"{claim.id} is refuted")
            problems.append(
                f"{claim.id} fails, but its witness is not shown to meet every hypothesis: {problem}"
            )
        elif outcome.verdict != "proved":
            problems.append(f"{claim.id} is undecided: {outcome.reason}")
        elif foreign:
            problems.append(f"{claim.id} assumes {', '.join(foreign)}, which the statement does not")
    if not problems and (problem := unmet_hypothesis(statement.example, statement.hypotheses, checker)):
        problems.append(f"the hypotheses are not shown to be consistent: {problem}")
    return StatementAudit(statement, "undecided" if problems else "proved", "; ".join(problems))


def unmet_hypothesis(
    values: Mapping[object, object], hypotheses: Sequence[Hypothesis], checker: Checker, *more: Fact
) -> str:
    model = Model(values, checker.value)
    try:
        for hypothesis in hypotheses:
            model.require_hypothesis(hypothesis)
    except (Unmet, Malformed) as problem:
        return str(problem)
    return ""


def _steps(result: Result, checkers: Mapping[Edition, Checker]) -> tuple[StepAudit, ...]:
    """Each step once for each different verdict: the links first, in the paper's order."""
    stated = {*result.printed.claims, *(result.repaired.claims if result.repaired else ())}
    roots: dict[Edition, list[Fact]] = {
        "printed": [*result.links, *result.printed.claims],
        "repaired": [*(result.repaired.claims if result.repaired else ()), *result.extras],
    }
    found: dict[tuple[object, ...], StepAudit] = {}
    for edition, facts in roots.items():
        checker = checkers[edition]
        for fact in dict.fromkeys(each for root in facts for each in structure.behind(root)):
            if isinstance(fact, Axiom | Hypothesis):
                continue
            values, outcome = checker.constants([fact]), checker.outcome(fact)
            claim, *given = (substitute(each, values) for each in (fact.claim, *fact.given))
            outcome = _with_scope(outcome, result, checker)
            found.setdefault(
                (fact, claim, *given, outcome.verdict),
                StepAudit(fact, edition, outcome, claim, tuple(given), fact in stated),
            )
    return tuple(found.values())


def _with_scope(outcome: Outcome, result: Result, checker: Checker) -> Outcome:
    """A witness may be called a run only if it meets every hypothesis of the printed statement."""
    if outcome.refutation and outcome.refutation.witness.kind != "numbers":
        problem = unmet_hypothesis(outcome.refutation.witness.values, result.printed.hypotheses, checker)
        if problem:
            return Outcome("undecided", f"its witness is not a run: {problem}")
    return outcome
