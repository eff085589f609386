"""The truth of formulas and hypotheses under exact values."""

from collections.abc import Sequence

import sympy
from sympy import And, Basic, Dummy, Implies, Integer, Not, Or, Rational, Symbol
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from accreg_proofs import exact
from accreg_proofs.context import Context, Stuck
from accreg_proofs.display import brief
from accreg_proofs.syntax import Malformed, sort_of
from accreg_proofs.tables import Unmet
from accreg_proofs.values import MOST_TERMS, Bound, Valuation
from accreg_spec.language.analysis import Property
from accreg_spec.language.facts import Hypothesis
from accreg_spec.language.terms import big_o, variables

# What a model raises where values fail. The last two come from sympy, or from a witness's own function.
FAILURES = (Unmet, ValueError, ArithmeticError)


class Model(Valuation):
    def require(self, formula: Boolean, role: str) -> None:
        """The formula is defined and true, for all values of the variables that are left."""
        self._require(formula, (), {}, role)

    def require_hypothesis(self, hypothesis: Hypothesis) -> None:
        if absent := self.missing(hypothesis.claim, *hypothesis.given, bound=hypothesis.over):
            raise Unmet(f"{hypothesis.id} needs a value for {', '.join(absent)}")
        self._for_all(hypothesis, list(hypothesis.over), {})
        self.require(sympy.true, hypothesis.id)  # the limits of an empty range may still be owed

    def _require(self, formula: Boolean, given: Sequence[Boolean], bound: Bound, role: str) -> None:
        context = Context(persist=lambda: False)
        try:
            for condition in given:
                _refuse_properties(condition, denied=True)
                premise = self.value(condition, bound)
                self._pay(context)  # before the condition is assumed, or it could excuse its own terms
                truth = exact.compare(premise) if _is_closed(premise) else None
                if truth is False:
                    return
                context = context if truth else context.assuming(premise)
            _refuse_properties(formula, denied=False)
            for goal in self.domain(formula, bound):
                _show(goal, context, role)
            _show(self.value(formula, bound), context, role)
            self._pay(context)
        except (Stuck, Malformed) as problem:
            raise Unmet(f"{role}: {problem}") from problem

    def _pay(self, context: Context) -> None:
        """Show each value defined and in range. Only a quantified variable's may rely on the conditions."""
        owed, self._owed = dict.fromkeys(self._owed), []
        for goal in owed:
            _show(goal, context if goal.has(Dummy) else Context(), "the range of a value")

    def _for_all(self, hypothesis: Hypothesis, left: list[Symbol], bound: Bound) -> None:
        """Try each value of an integer with a bounded range, and prove the claim for any other variable."""
        for symbol in left:
            others = [each for each in left if each != symbol]
            span = self._span(symbol, [each for each in hypothesis.given if not each.has(*others)], bound)
            if span is not None:
                for number in span:
                    self._for_all(hypothesis, others, {**bound, symbol: Integer(number)})
                return
        fresh = {symbol: Dummy(symbol.name, **symbol.assumptions0) for symbol in left}
        counters = [each for each in left if each.is_integer and each.is_nonnegative]
        self._for_any(hypothesis, counters, {**bound, **fresh})

    def _for_any(self, hypothesis: Hypothesis, counters: list[Symbol], bound: Bound) -> None:
        """Failing a proof for all values at once, take the least value of a counter apart from the others."""
        tables = {key: table.copy() for key, table in self._tables.items()}
        saved = (tables, dict(self._cache), list(self._owed))
        try:
            self._require(hypothesis.claim, hypothesis.given, bound, hypothesis.id)
        except Unmet:
            if not counters:
                raise
            self._tables, self._cache, self._owed = saved
            counter, *others = counters
            least = Integer(1 if counter.is_positive else 0)
            for value in (least, least + Dummy(counter.name, integer=True, positive=True)):
                self._for_any(hypothesis, others, {**bound, counter: value})

    def _span(self, symbol: Symbol, given: Sequence[Boolean], bound: Bound) -> range | None:
        """A short range that holds every value of the integer at which the conditions can be true."""
        if not symbol.is_integer:
            return None
        lows = [1] if symbol.is_positive else [0] if symbol.is_nonnegative else []
        highs: list[int] = []
        for relation in given:
            if isinstance(relation, Relational) and relation.rel_op not in ("==", "!="):
                slack = relation.gts - relation.lts
                for limit, whole, found in (
                    (symbol - slack, sympy.ceiling, lows),
                    (symbol + slack, sympy.floor, highs),
                ):
                    if not limit.has(symbol) and isinstance(value := self.value(limit, bound), Rational):
                        found.append(int(whole(value)))
        if lows and highs and min(highs) - max(lows) < MOST_TERMS:
            return range(max(lows), min(highs) + 1)
        return None


def _is_closed(formula: Boolean) -> bool:
    return not (variables(formula) or formula.has(big_o))


def _show(goal: Boolean, context: Context, role: str) -> None:
    if not _is_closed(goal) or context.premises.formulas:
        context.prove(goal, "it")
    elif not exact.compare(goal):
        raise Unmet(f"{role} does not hold: {brief(goal)}")


def _refuse_properties(formula: Basic, denied: bool) -> None:
    """The meaning of a property speaks of all points, so it can be shown but not assumed or denied."""
    if isinstance(formula, And | Or | Not | Implies):
        for place, part in enumerate(formula.args):
            _refuse_properties(part, denied or (isinstance(formula, Not | Implies) and place == 0))
    elif denied and (formula.has(Property) or "objective" in map(sort_of, formula.args)):
        raise Unmet(f"cannot assume or deny {formula}")
