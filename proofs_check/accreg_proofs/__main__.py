"""For authors of proofs: `python -m accreg_proofs MODULE [WORD] [-v]` checks the steps of one module."""

import argparse
import importlib
import sys
import time

from accreg_proofs.audit import audit_result, roots
from accreg_proofs.checker import Checker, Outcome, own_constants
from accreg_spec.language.facts import Fact, Specialised, Step
from accreg_spec.language.proof import Proof, Result

_SLOW_SECONDS = 1.0


def _steps(names: dict[str, object], checker: Checker) -> list[tuple[Checker, Fact]]:
    """The steps that a module names, and those behind them that belong to the same proofs."""
    own = tuple(f"{each.id}/" for each in names.values() if isinstance(each, Proof | Result)) or ""
    found: list[tuple[Checker, Fact]] = []
    for result in (each for each in names.values() if isinstance(each, Result)):
        found += [
            pair for edition, facts in roots(result).items() for pair in checker.of(edition).walk(facts)
        ]
    reached = {fact for _, fact in found}
    for each in names.values():
        for fact in each.links if isinstance(each, Proof) else [each] if isinstance(each, Fact) else []:
            found += (
                [] if fact in reached else checker.of("printed" if fact.line else "repaired").walk([fact])
            )
    unique = {home.job(fact)[0]: (home, fact) for home, fact in found if fact.id.startswith(own)}
    return [(home, fact) for home, fact in unique.values() if isinstance(fact, Step | Specialised)]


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
    checker = Checker()
    verdicts = []
    for home, fact in _steps(names, checker):
        if options.word in fact.id:
            differ = any(named.constant.printed != named.constant.repaired for named in own_constants(fact))
            started = time.process_time()
            outcome = home.locally(fact)
            _show(
                fact, f" [{home.edition}]" * differ, outcome, time.process_time() - started, options.verbose
            )
            verdicts.append(outcome.verdict)
    print(
        ", ".join(f"{verdicts.count(each)} {each}" for each in ("proved", "refuted", "undecided")),
        "(each step by itself)",
    )
    for result in (each for each in names.values() if isinstance(each, Result) and not options.word):
        audit = audit_result(result, checker)
        print(f"{result.id}: {audit.verdict}")
        for edition, statement in audit.editions.items():
            print(f"  {edition}: {statement.verdict} {statement.reason}")
        for step in audit.steps:
            if step.outcome.verdict == "undecided":
                print(f"  undecided: {step.fact.id} [{step.edition}] {step.outcome.reason[:150]}")
    return int("undecided" in verdicts)


if __name__ == "__main__":
    sys.exit(main())
