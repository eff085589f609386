"""Exact values in one variable for all that a formula mentions, and what a term then comes to."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import sympy
from sympy import Abs, Add, Basic, Eq, Expr, Integer, Lambda, Symbol, sympify
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from accreg_proofs import exact, meanings
from accreg_proofs.display import brief
from accreg_proofs.syntax import conditions, range_conditions, sort_of
from accreg_proofs.tables import Table, Unmet
from accreg_spec.constants import Named
from accreg_spec.language.analysis import Operation, Property
from accreg_spec.language.facts import Values
from accreg_spec.language.terms import Total, inner, norm, rebuild, variables

MOST_TERMS = 2_000  # of a sum, or of a range that is tried one value at a time

Constants = Callable[[Named], Expr]
Bound = Mapping[Symbol, Expr]


class Valuation:
    """Evaluates terms, and notes in `_owed` what must hold for the answers to count."""

    def __init__(self, values: Values, constants: Constants) -> None:
        self._values = values
        self._constants = constants
        self._cache: dict[Basic, Any] = {}
        self._tables: dict[object, Table] = {}
        self._owed: list[Boolean] = []

    def describe(self) -> dict[str, str]:
        """The variables' values, and the first few terms of each sequence that were looked at."""
        shown = {str(key): self.value(key) for key in self._values if isinstance(key, Symbol)}
        for table in self._tables.values():
            shown |= table.first_terms()
        return {name: brief(meanings.body(value), longest=3000) for name, value in shown.items()}

    def missing(self, *formulas: Basic, bound: Sequence[Symbol] = ()) -> list[str]:
        needed = variables(*formulas) | {
            term.func for formula in formulas for term in formula.atoms(AppliedUndef)
        }
        return sorted(str(each) for each in needed - {*self._values, *bound} if not isinstance(each, Named))

    def value(self, term: Basic, bound: Bound | None = None) -> Any:
        """The term as plain arithmetic. `bound` gives the quantified variables, hiding other values."""
        if bound:
            return self._evaluate(term, bound)
        if term not in self._cache:
            self._cache[term] = self._evaluate(term, {})
        return self._cache[term]

    def _evaluate(self, term: Basic, bound: Bound) -> Any:
        if isinstance(term, Symbol):
            return bound[term] if term in bound else self._variable(term)
        if isinstance(term, Total):
            return self._sum(term, bound)
        if isinstance(term, Eq) and isinstance(term.lhs, Property) and term.rhs == 1:
            return meanings.holds(term.lhs.func, [self.value(each, bound) for each in term.lhs.args])
        arguments = [self.value(each, bound) for each in term.args]
        if isinstance(term, AppliedUndef):
            return self._member(term, arguments)
        if isinstance(term, Operation):
            return meanings.value(term.func, arguments)
        if isinstance(term, norm | inner):
            return Abs(arguments[0]) if isinstance(term, norm) else arguments[0] * arguments[1]
        if isinstance(term, Eq) and sort_of(term.lhs) == "objective":
            return meanings.same(*arguments)
        if isinstance(term, sympy.ceiling | sympy.floor) and arguments[0].is_number:
            return exact.whole(term.func(arguments[0], evaluate=False))
        return rebuild(term, arguments) if arguments else term

    def _variable(self, symbol: Symbol) -> Expr:
        if isinstance(symbol, Named):
            return self._constants(symbol)
        found = self._given(symbol, self._values[symbol]) if symbol in self._values else symbol
        self._owe(symbol, found)
        return found

    def _member(self, term: AppliedUndef, arguments: list[Expr]) -> Expr:
        function = self._values.get(term.func)
        if not callable(function):
            raise Unmet(f"no function is given for {term.func}")
        table = self._tables.setdefault(
            term.func, Table(term.func.name, lambda *at: self._given(term, function(*at)))
        )
        found = exact.fold(table.at(arguments))
        self._owe(term, found)
        return found

    def _owe(self, holder: Expr, found: Expr) -> None:
        if sort_of(holder) != "objective":
            self._owed += [each.formula for each in conditions(found)]
        if sort_of(holder) == "number":
            self._owed += range_conditions(holder, found)

    def _given(self, holder: Expr, value: object) -> Any:
        """A value that the author gave, checked against the range of what it stands for."""
        term = sympify(value, strict=True)
        if sort_of(holder) == "objective":
            if not isinstance(term, Lambda):
                raise Unmet(f"{holder} needs a Lambda")
            x = meanings.point()
            return Lambda(x, self.value(term.expr, {term.variables[0]: x}))
        return holder if term == holder else self.value(term)

    def _sum(self, term: Total, bound: Bound) -> Basic:
        low, high = (self.value(limit, bound) for limit in term.limits)
        if not (isinstance(low, Integer) and isinstance(high, Integer) and high.p - low.p < MOST_TERMS):
            raise Unmet(f"cannot add up {term} from {low} to {high}")
        summand, index = term.args[:2]
        places = [{**bound, index: Integer(i)} for i in range(low.p, high.p + 1)]
        for place in places:  # first, since sympy takes 1/(1 + 1/0) for 0
            self._owed += self.domain(summand, place)
        return Add(*(self.value(summand, place) for place in places))

    def domain(self, term: Basic, bound: Bound) -> list[Boolean]:
        """What makes the term defined. A sum owes the conditions of its terms as it is added up."""
        return [self.value(each.formula, bound) for each in conditions(term) if not each.within]
