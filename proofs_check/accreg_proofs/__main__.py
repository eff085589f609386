"""For authors of proofs: `python -m accreg_proofs MODULE [WORD] [-v]` checks the steps of one module."""

import argparse
import importlib
import sys
import time

from accreg_proofs import structure
from accreg_proofs.audit import audit_result
from accreg_proofs.checker import Checker, Memory, Outcome, own_constants
from accreg_spec.language.facts import Fact, Specialised, Step
from accreg_spec.language.proof import Proof, Result

_SLOW_SECONDS = 1.0


def _steps(names: dict[str, object]) -> list[Fact]:
    """The steps that a module names, and those behind them that belong to the same proofs."""
    roots: list[Fact] = []
    for each in names.values():
        if isinstance(each, Result):
            roots += [
                *each.links,
                *each.printed.claims,
                *(each.repaired.claims if each.repaired else ()),
                *each.extras,
            ]
        roots += each.links if isinstance(each, Proof) else [each] if isinstance(each, Fact) else []
    own = tuple(f"{each.id}/" for each in names.values() if isinstance(each, Proof | Result))
    found = dict.fromkeys(fact for root in roots for fact in structure.behind(root))
    return [
        fact
        for fact in found
        if isinstance(fact, Step | Specialised) and (fact.id.startswith(own) or not own)
    ]


def _show(fact: Fact, label: str, outcome: Outcome, seconds: float, verbose: bool) -> None:
    if outcome.verdict == "proved" and not verbose and seconds < _SLOW_SECONDS:
        return
    values = dict(outcome.refutation.values) if outcome.refutation else ""
    print(f"{outcome.verdict:9} {fact.id}{label} ({seconds:.2f} s) {values} {outcome.reason}", flush=True)
    for premise in outcome.premises if verbose else ():
        print(f"            {premise}")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m accreg_proofs", description=__doc__)
    parser.add_argument("module")
    parser.add_argument("word", nargs="?", default="", help="check only the steps whose name contains it")
    parser.add_argument("-v", "--verbose", action="store_true")
    options = parser.parse_args()
    names = vars(importlib.import_module(options.module))
    memory: Memory = {}
    verdicts = []
    for fact in (each for each in _steps(names) if options.word in each.id):
        differ = any(named.constant.printed != named.constant.repaired for named in own_constants(fact))
        for checker in [Checker("printed", memory=memory), Checker("repaired", memory=memory)][: 1 + differ]:
            started = time.process_time()
            outcome = checker.locally(fact)
            _show(
                fact,
                f" [{checker.edition}]" * differ,
                outcome,
                time.process_time() - started,
                options.verbose,
            )
            verdicts.append(outcome.verdict)
    print(
        ", ".join(f"{verdicts.count(each)} {each}" for each in ("proved", "refuted", "undecided")),
        "(each step by itself)",
    )
    for result in (each for each in names.values() if isinstance(each, Result) and not options.word):
        audit = audit_result(result, memory=memory)
        print(f"{result.id}: {audit.verdict}")
        for edition, statement in audit.editions.items():
            print(f"  {edition}: {statement.verdict} {statement.reason}")
        for step in audit.steps:
            if step.outcome.verdict == "undecided":
                print(f"  undecided: {step.fact.id} [{step.edition}] {step.outcome.reason[:150]}")
    return int("undecided" in verdicts)


if __name__ == "__main__":
    sys.exit(main())
