"""Decides whether premises imply a goal, by trying each method in turn."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import sympy
from sympy import Not, false, true
from sympy.logic.boolalg import Boolean

from accreg_proofs import exact, intervals, smt
from accreg_proofs.encoding import Encoding, View
from accreg_proofs.normal import Normaliser
from accreg_proofs.polynomials import TooLarge
from accreg_proofs.premises import Evidence, Premises
from accreg_proofs.rewriting import rewritten
from accreg_spec.language.analysis import Operation
from accreg_spec.language.terms import Total, sequences, variables

_Round = Sequence[tuple[smt.Engine, int]]  # each engine, with the steps that it may take

_LINEAR: _Round = (("linear", smt.LINEAR_STEPS),)
_LIGHT: _Round = (("lemmas", 60_000), ("cells", 150_000))
_COSTLY: _Round = (("cells", 2_000_000), ("lemmas", 600_000))


def decide(premises: Premises, goal: Boolean, persist: Callable[[], bool]) -> Evidence | None:
    """Evidence for a goal whose terms are known to be defined. `persist` is asked before the costly round."""
    if goal is true or goal in premises.formulas:
        return Evidence(goal, "given")
    if not (variables(goal) or sequences(goal) or goal.has(Total, Operation)) and exact.compare(goal):
        return Evidence(goal, "evaluation")
    try:
        return premises.plainly(goal) or _search(premises, goal, persist)
    except TooLarge:
        return None


@lru_cache(maxsize=1 << 12)
def contradictory(formulas: tuple[Boolean, ...]) -> bool:
    """Whether a light search finds that the formulas cannot all hold."""
    return decide(Premises(formulas), false, persist=lambda: False) is not None


def _search(premises: Premises, goal: Boolean, persist: Callable[[], bool]) -> Evidence | None:
    forms = [_Form(*each) for each in (rewritten(premises, goal), (premises, goal)) if each]
    views = forms[0].views()
    if evidence := _by_solver(forms, ["linear"], _LINEAR) or _by_solver(forms, views, _LIGHT):
        return evidence
    if any(intervals.proves(form.premises.formulas, form.goal) for form in forms):
        return Evidence(goal, "intervals")
    return _by_solver(forms, views, _COSTLY) if persist() else None


def _by_solver(forms: Sequence["_Form"], views: Sequence[View], engines: _Round) -> Evidence | None:
    return next(filter(None, (form.closed(view, engines) for view in views for form in forms)), None)


class _Form:
    """One way to put an obligation, with the views of it that are still worth a try."""

    def __init__(self, premises: Premises, goal: Boolean) -> None:
        self.premises, self.goal = premises, goal
        self._normaliser = Normaliser(premises.is_above_zero)
        self._encoded: dict[View, tuple[str, Encoding]] = {}
        self._satisfiable: set[View] = set()

    def views(self) -> list[View]:
        powers = (
            each for formula in (self.goal, *self.premises.formulas) for each in formula.atoms(sympy.Pow)
        )
        if self.goal.has(sympy.log, sympy.exp) or any(not power.exp.is_Integer for power in powers):
            return ["logarithms", "polynomial", "both"]
        return ["polynomial", "logarithms"]

    def closed(self, view: View, engines: _Round) -> Evidence | None:
        if view in self._satisfiable:
            return None
        if view not in self._encoded:
            encoding = Encoding(self._normaliser, view)
            denial = Not(self.goal, evaluate=False)
            self._encoded[view] = encoding.script([*self.premises.formulas, denial]), encoding
        script, encoding = self._encoded[view]
        for engine, steps in engines:
            answer = smt.solve(script, engine, steps)
            if answer == "unsat":
                return Evidence(self.goal, view, script, encoding.legend())
            if answer == "sat":
                self._satisfiable.add(view)
                break
        return None
