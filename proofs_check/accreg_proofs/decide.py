"""Decides whether premises imply a goal, by trying each method in turn."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import sympy
from sympy import And, Eq, Expr, Ge, Gt, Not, Symbol, false, true
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from accreg_proofs import exact, intervals, smt
from accreg_proofs.encoding import Encoding, Legend, View
from accreg_proofs.normal import Normaliser, TooLarge, declared_sign
from accreg_proofs.syntax import Malformed, check, conditions
from accreg_spec.language.analysis import Operation, Property
from accreg_spec.language.terms import Total, rebuild, sequences, variables

_ROUNDS: tuple[tuple[tuple[smt.Engine, int], ...], ...] = (
    (("lemmas", 60_000), ("cells", 150_000)),
    (("cells", 2_000_000), ("lemmas", 600_000)),
)


@dataclass(frozen=True)
class Evidence:
    """How a goal was closed. `script` is the text that z3 found unsatisfiable."""

    goal: Boolean
    method: str
    script: str | None = None
    legend: Legend = ()


class Premises:
    """Formulas known to be true, and hence defined."""

    def __init__(self, formulas: Sequence[Boolean]) -> None:
        parts = [
            part for formula in formulas for part in (formula.args if isinstance(formula, And) else [formula])
        ]
        granted = [found.formula for part in parts for found in conditions(part) if not found.within]
        self.formulas = [part for part in dict.fromkeys([*parts, *granted]) if part is not true]
        self._signs: dict[tuple[Expr, bool], bool] = {}

    def plus(self, *more: Boolean) -> "Premises":
        return Premises([*self.formulas, *more])

    @cached_property
    def _linear(self) -> tuple[Encoding, smt.Session, list[str]]:
        encoding = Encoding(Normaliser(), "linear")
        return encoding, smt.Session(), [encoding.script(self.formulas)]

    def plainly(self, goal: Boolean) -> Evidence | None:
        """Try linear arithmetic with the declared signs alone."""
        encoding, session, written = self._linear
        negated = f"(not {encoding.formula(goal)})"
        written.append(encoding.news())
        lasting = written[-1] if len(written) > 2 else "".join(written)
        if not session.refutes(lasting, negated):
            return None
        return Evidence(goal, "linear", f"{''.join(written)}(assert {negated})\n", encoding.legend())

    def is_above_zero(self, term: Expr, strictly: bool) -> bool:
        if (term, strictly) not in self._signs:
            self._signs[term, strictly] = self._sign(term, strictly)
        return self._signs[term, strictly]

    def _sign(self, term: Expr, strictly: bool) -> bool:
        if term.is_number:
            return exact.sign(term) in ((1,) if strictly else (0, 1))
        if declared_sign(term, strictly):
            return True
        return self.plainly((Gt if strictly else Ge)(term, 0, evaluate=False)) is not None


def decide(premises: Premises, goal: Boolean, persist: Callable[[], bool]) -> Evidence | None:
    """Evidence for a goal whose terms are known to be defined. `persist` is asked before the costly round."""
    if goal is true or goal in premises.formulas:
        return Evidence(goal, "given")
    if not (variables(goal) or sequences(goal) or goal.has(Total, Operation)) and exact.compare(goal):
        return Evidence(goal, "evaluation")
    try:
        return _search(premises, goal, persist)
    except TooLarge:
        return None


def _search(premises: Premises, goal: Boolean, persist: Callable[[], bool]) -> Evidence | None:
    if evidence := premises.plainly(goal):
        return evidence
    forms = [_Form(premises, goal)]
    if rewritten := _rewritten(premises, goal):
        forms.insert(0, _Form(*rewritten))
    for form in forms:
        if smt.solve(form.script("linear"), "linear", 2_000_000) == "unsat":
            return form.evidence("linear")
    for number, engines in enumerate(_ROUNDS):
        if number > 0 and not persist():
            break
        for view in forms[0].views():
            for form in forms:
                if form.closes(view, engines):
                    return form.evidence(view)
        if number == 0 and any(intervals.proves(form.premises.formulas, form.goal) for form in forms):
            return Evidence(goal, "intervals")
    return None


class _Form:
    """One way to put an obligation, with the views of it that are still worth a try."""

    def __init__(self, premises: Premises, goal: Boolean) -> None:
        self.premises, self.goal = premises, goal
        self._normaliser = Normaliser(premises.is_above_zero)
        self._scripts: dict[View, str] = {}
        self._legends: dict[View, Legend] = {}
        self._satisfiable: set[View] = set()

    def views(self) -> list[View]:
        powers = [
            *self.goal.atoms(sympy.Pow),
            *(each for known in self.premises.formulas for each in known.atoms(sympy.Pow)),
        ]
        if self.goal.has(sympy.log, sympy.exp) or any(not power.exp.is_Integer for power in powers):
            return ["logarithms", "polynomial", "both"]
        return ["polynomial", "logarithms"]

    def script(self, view: View) -> str:
        if view not in self._scripts:
            formulas = [*self.premises.formulas, Not(self.goal, evaluate=False)]
            encoding = Encoding(self._normaliser, view)
            self._scripts[view] = encoding.script(formulas)
            self._legends[view] = encoding.legend()
        return self._scripts[view]

    def evidence(self, view: View) -> Evidence:
        return Evidence(self.goal, view, self._scripts[view], self._legends[view])

    def closes(self, view: View, engines: Sequence[tuple[smt.Engine, int]]) -> bool:
        for engine, steps in engines:
            if view in self._satisfiable:
                break
            answer = smt.solve(self.script(view), engine, steps)
            if answer == "unsat":
                return True
            if answer == "sat":
                self._satisfiable.add(view)
        return False


def _rewritten(premises: Premises, goal: Boolean) -> tuple[Premises, Boolean] | None:
    """Use each equation that defines a variable or a sequence's term, and keep the equation too."""
    formulas, kept = [goal, *premises.formulas], []
    while (equation := next(_definitions(formulas), None)) is not None:
        kept.append(equation)
        formulas = [formulas[0], *(formula for formula in formulas[1:] if formula != equation)]
        formulas = [_replace(formula, equation.lhs, equation.rhs) for formula in formulas]
    try:
        for formula in formulas:
            check(formula)
        return (Premises([*formulas[1:], *kept]), formulas[0]) if kept else None
    except Malformed:
        return None


def _definitions(formulas: Sequence[Boolean]) -> Iterator[Eq]:
    for formula in formulas[1:]:
        if isinstance(formula, Eq) and not isinstance(formula.lhs, Property):
            named = isinstance(formula.lhs, Symbol | AppliedUndef | Operation | Total)
            if named and not formula.rhs.has(formula.lhs):
                yield formula


def _replace(term: Boolean, old: Expr, new: Expr) -> Boolean:
    arguments = [new if argument == old else _replace(argument, old, new) for argument in term.args]
    return term if arguments == list(term.args) else rebuild(term, arguments)


@lru_cache(maxsize=1 << 12)
def contradictory(formulas: tuple[Boolean, ...]) -> bool:
    """Whether a light search finds that the formulas cannot all hold."""
    return decide(Premises(formulas), false, persist=lambda: False) is not None
