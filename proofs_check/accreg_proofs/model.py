"""Exact values in one variable for all that a formula mentions, and the truth of formulas under them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import sympy
from sympy import Abs, Add, And, Basic, Eq, Expr, Implies, Integer, Lambda, Not, Or, Rational, Symbol, sympify
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from accreg_proofs import exact, meanings
from accreg_proofs.context import Context, Stuck
from accreg_proofs.syntax import Malformed, conditions, range_conditions, sort_of
from accreg_proofs.tables import Table, Unmet, brief
from accreg_spec.constants import Named
from accreg_spec.language.analysis import Operation, Property
from accreg_spec.language.facts import Hypothesis, Values
from accreg_spec.language.terms import Total, big_o, inner, norm, rebuild, variables

_LONGEST_RANGE = 2_000

Constants = Callable[[Named], Expr]


class Model:
    def __init__(self, values: Values, constants: Constants) -> None:
        self._values = values
        self._constants = constants
        self._cache: dict[Basic, Any] = {}
        self._tables: dict[object, Table] = {}
        self._ranges: list[Boolean] = []  # what the terms of sequences owe to their declarations

    def describe(self) -> dict[str, str]:
        """The variables' values, and the first few terms of each sequence that were looked at."""
        shown = {str(key): self.value(key) for key in self._values if isinstance(key, Symbol)}
        for table in self._tables.values():
            shown |= table.first_terms()
        return {
            name: brief(value.expr if isinstance(value, Lambda) else value, longest=3000).replace("_x", "x")
            for name, value in shown.items()
        }

    def missing(self, *formulas: Basic, bound: Sequence[Symbol] = ()) -> list[str]:
        needed = variables(*formulas) | {
            term.func for formula in formulas for term in formula.atoms(AppliedUndef)
        }
        return sorted(str(each) for each in needed - {*self._values, *bound} if not isinstance(each, Named))

    def value(self, term: Basic, bound: Mapping[Symbol, Expr] | None = None) -> Any:
        """The term as plain arithmetic. `bound` gives the quantified variables, hiding other values."""
        if not bound:
            if term not in self._cache:
                self._cache[term] = self._evaluate(term, {})
            return self._cache[term]
        return self._evaluate(term, bound)

    def _evaluate(self, term: Basic, bound: Mapping[Symbol, Expr]) -> Any:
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
        if isinstance(term, Eq) and isinstance(arguments[0], Lambda):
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
            self._ranges += [each.formula for each in conditions(found)]
        if sort_of(holder) == "number":
            self._ranges += range_conditions(holder, found)

    def _given(self, holder: Expr, value: object) -> Any:
        """A value that the author gave, checked against the range of what it stands for."""
        term = sympify(value, strict=True)
        if sort_of(holder) == "objective":
            if not isinstance(term, Lambda):
                raise Unmet(f"{holder} needs a Lambda")
            x = meanings.point()
            return Lambda(x, self.value(term.expr, {term.variables[0]: x}))
        return holder if term == holder else self.value(term)

    def _sum(self, term: Total, bound: Mapping[Symbol, Expr]) -> Basic:
        low, high = (self.value(limit, bound) for limit in term.limits)
        if not (isinstance(low, Integer) and isinstance(high, Integer) and high.p - low.p < _LONGEST_RANGE):
            raise Unmet(f"cannot add up {term} from {low} to {high}")
        return Add(
            *(self.value(term.args[0], {**bound, term.args[1]: Integer(i)}) for i in range(low.p, high.p + 1))
        )

    def require(
        self,
        formula: Boolean,
        role: str,
        bound: Mapping[Symbol, Expr] | None = None,
        given: Sequence[Boolean] = (),
    ) -> None:
        """The formula is defined and true, for all values of the variables that are left."""
        _refuse_properties(formula, denied=False)
        goals = [each.formula for each in conditions(formula) if not each.within]
        try:
            context = Context(persist=lambda: False).assuming(*(self._premise(each, bound) for each in given))
            for goal in (*goals, formula):
                self._show(self.value(goal, bound), context, role)
            self._pay(context)
        except (Stuck, Malformed) as problem:
            raise Unmet(f"{role}: {problem}") from problem

    def _pay(self, context: Context) -> None:
        """Show each value to lie in its range. Only a quantified variable's may rely on the conditions."""
        owed, self._ranges = dict.fromkeys(self._ranges), []
        for goal in owed:
            self._show(goal, context if goal.has(sympy.Dummy) else Context(), "the range of a value")

    def _premise(self, condition: Boolean, bound: Mapping[Symbol, Expr] | None) -> Boolean:
        _refuse_properties(condition)
        premise: Boolean = self.value(condition, bound)
        return premise

    def _show(self, goal: Boolean, context: Context, role: str) -> None:
        if variables(goal) or goal.has(big_o) or context.premises.formulas:
            context.prove(goal, "it")
        elif exact.compare(goal) is not True:
            raise Unmet(f"{role} does not hold: {brief(goal)}")

    def require_hypothesis(self, hypothesis: Hypothesis) -> None:
        if absent := self.missing(hypothesis.claim, *hypothesis.given, bound=hypothesis.over):
            raise Unmet(f"{hypothesis.id} needs a value for {', '.join(absent)}")
        self._for_all(hypothesis, list(hypothesis.over), {})
        self._ranges = [goal for goal in self._ranges if not goal.has(sympy.Dummy)]
        self.require(sympy.true, hypothesis.id)

    def _for_all(self, hypothesis: Hypothesis, left: list[Symbol], bound: dict[Symbol, Expr]) -> None:
        """Try each value of an integer with a bounded range, and prove the claim for any other variable."""
        for symbol in left:
            others = [each for each in left if each != symbol]
            usable = (
                [each for each in hypothesis.given if not each.has(*others)] if others else hypothesis.given
            )
            span = self._span(symbol, usable, bound)
            if span is not None:
                for number in span:
                    self._for_all(hypothesis, others, {**bound, symbol: Integer(number)})
                return
        self._for_any(hypothesis, {**bound, **{symbol: _fresh(symbol) for symbol in left}}, left)

    def _for_any(self, hypothesis: Hypothesis, bound: dict[Symbol, Expr], left: list[Symbol]) -> None:
        """Failing a proof for all values at once, take the least value of a counter apart from the others."""
        counter = next((each for each in left if each.is_integer and each.is_nonnegative), None)
        saved = (
            {key: table.copy() for key, table in self._tables.items()},
            dict(self._cache),
            list(self._ranges),
        )
        try:
            self._at(hypothesis, bound)
        except Unmet:
            if counter is None:
                raise
            self._tables, self._cache, self._ranges = saved
            least = Integer(1 if counter.is_positive else 0)
            for value in (least, least + sympy.Dummy(counter.name, integer=True, positive=True)):
                self._for_any(
                    hypothesis, {**bound, counter: value}, [each for each in left if each != counter]
                )

    def _at(self, hypothesis: Hypothesis, bound: dict[Symbol, Expr]) -> None:
        open_conditions = []
        for condition in hypothesis.given:
            _refuse_properties(condition)
            instance = self.value(condition, bound)
            truth = None if variables(instance) or instance.has(big_o) else exact.compare(instance)
            if truth is False:
                return
            open_conditions += [] if truth else [condition]
        self.require(hypothesis.claim, hypothesis.id, bound, open_conditions)

    def _span(self, symbol: Symbol, given: Sequence[Boolean], bound: Mapping[Symbol, Expr]) -> range | None:
        if not symbol.is_integer:
            return None
        lows = [1] if symbol.is_positive else [0] if symbol.is_nonnegative else []
        highs: list[int] = []
        for relation in given:
            if isinstance(relation, Relational) and relation.rel_op not in ("==", "!="):
                slack = relation.gts - relation.lts
                for direction, found in ((1, lows), (-1, highs)):
                    limit = symbol - direction * slack
                    if not limit.has(symbol) and isinstance(value := self.value(limit, bound), Rational):
                        found.append(int(sympy.ceiling(value) if direction == 1 else sympy.floor(value)))
        if lows and highs and min(highs) - max(lows) < _LONGEST_RANGE:
            return range(max(lows), min(highs) + 1)
        return None


def _fresh(symbol: Symbol) -> Symbol:
    return sympy.Dummy(symbol.name, **symbol.assumptions0)


def _refuse_properties(formula: Basic, denied: bool = True) -> None:
    """The meaning of a property speaks of all points, so it can be shown but not assumed or denied."""
    if isinstance(formula, And | Or | Not | Implies):
        for place, part in enumerate(formula.args):
            _refuse_properties(part, denied or (isinstance(formula, Not | Implies) and place == 0))
    elif (denied and any(sort_of(each) == "objective" for each in formula.args)) or (
        denied and formula.has(Property)
    ):
        raise Unmet(f"cannot assume or deny {formula}")
