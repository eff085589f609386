"""The solver's obligations as SMT-LIB files, for a second opinion."""

from collections.abc import Iterator, Sequence
from itertools import starmap

from sympy import Expr

from accreg_proofs.audit import ResultAudit
from accreg_proofs.premises import Evidence


def obligations(audits: Sequence[ResultAudit]) -> Iterator[tuple[str, str]]:
    """A file name and its text for each goal that z3 closed. The audit must have run in this process."""
    seen = set()
    for audit in audits:
        for step in audit.steps:
            for number, evidence in enumerate(step.checker.locally(step.fact).evidence, 1):
                if evidence.script is not None and (step.fact, evidence.script) not in seen:
                    seen.add((step.fact, evidence.script))
                    yield (
                        f"{step.id.replace('/', '.')}.{step.edition}.{number}.smt2",
                        _text(step.id, evidence),
                    )


def _power(base: Expr, exponent: Expr) -> str:
    return f"({base})" if exponent == 1 else f"({base})^({exponent})"


def _text(name: str, evidence: Evidence) -> str:
    legend = (f"; {variable} = {' * '.join(starmap(_power, powers))}" for variable, powers in evidence.legend)
    return "\n".join(
        [
            f"; {name}: the last assertion denies the goal, so `unsat` proves it.",
            f"; goal: {evidence.goal}",
            *legend,
            f"(set-logic {'QF_LRA' if evidence.method == 'linear' else 'QF_NRA'})",
            "(set-info :status unsat)",
            f"{evidence.script}(check-sat)\n",
        ]
    )
