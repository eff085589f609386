"""What is known to be true, and what plainly follows from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from sympy import And, Basic, Expr, Ge, Gt, Pow, true
from sympy.logic.boolalg import Boolean

from accreg_proofs import exact, smt
from accreg_proofs.encoding import Encoding
from accreg_proofs.exponents import is_symbolic_integer
from accreg_proofs.normal import Normaliser, declared_sign
from accreg_proofs.smtlib import assertions
from accreg_proofs.syntax import conditions
from accreg_proofs.translation import Legend


@dataclass(frozen=True)
class Evidence:
    """How a goal was closed. `script` is the text that z3 found unsatisfiable."""

    goal: Boolean
    method: str
    script: str | None = None
    legend: Legend = ()


def conjuncts(formula: Boolean) -> Sequence[Boolean]:
    return formula.args if isinstance(formula, And) else [formula]


def whole_powers(formula: Basic) -> list[Pow]:
    """The powers with a symbolic integer exponent.

    sympy writes (y^2)^k and |y|^(2k) as y^(2k), so such a power is no sign that its base is nonnegative.
    """
    return [power for power in formula.atoms(Pow) if is_symbolic_integer(power.exp)]


def _granted(formula: Boolean) -> list[Boolean]:
    withheld = {
        condition
        for power in whole_powers(formula)
        for condition in set(conditions(power)).difference(*map(conditions, power.args))
    }
    return [each.formula for each in conditions(formula) if not each.within and each not in withheld]


class Premises:
    """Formulas known to be true, and hence defined."""

    def __init__(self, formulas: Sequence[Boolean]) -> None:
        parts = [part for formula in formulas for part in conjuncts(formula)]
        granted = [condition for part in parts for condition in _granted(part)]
        self.formulas = [part for part in dict.fromkeys([*parts, *granted]) if part is not true]
        self._signs: dict[tuple[Expr, bool], bool] = {}

    def plus(self, *more: Boolean) -> "Premises":
        return Premises([*self.formulas, *more])

    @cached_property
    def _linear(self) -> tuple[Encoding, smt.Session]:
        encoding = Encoding(Normaliser(), "linear")
        return encoding, smt.Session(encoding.script(self.formulas))

    def plainly(self, goal: Boolean) -> Evidence | None:
        """Try linear arithmetic with the declared signs alone."""
        encoding, session = self._linear
        denial = assertions([f"(not {encoding.formula(goal)})"])
        session.add(encoding.news())
        if not session.refutes(denial):
            return None
        return Evidence(goal, "linear", session.script + denial, encoding.legend())

    def is_above_zero(self, term: Expr, strictly: bool) -> bool:
        if (term, strictly) not in self._signs:
            self._signs[term, strictly] = self._sign(term, strictly)
        return self._signs[term, strictly]

    def _sign(self, term: Expr, strictly: bool) -> bool:
        if term.is_number:
            return exact.is_above_zero(term, strictly)
        if declared_sign(term, strictly):
            return True
        return self.plainly((Gt if strictly else Ge)(term, 0, evaluate=False)) is not None
