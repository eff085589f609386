"""What each kind of hint adds to a context, and what must be proved before it may."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from sympy import Basic, Eq, Expr, Le, Lt, Symbol, false
from sympy.logic.boolalg import Boolean

from accreg_proofs import structure
from accreg_proofs.context import Context
from accreg_proofs.decide import contradictory
from accreg_proofs.syntax import Malformed, compared, misleads
from accreg_spec.constants import Named
from accreg_spec.language.facts import Fact, Have, Hint, Instance, Previous, Unfold
from accreg_spec.language.proof import explicit
from accreg_spec.language.terms import Replacement, Total, substitute

_Formula = TypeVar("_Formula", bound=Basic)


@dataclass(frozen=True)
class Reader:
    """Follows the hints of one fact's proof."""

    fact: Fact
    constants: Mapping[Symbol, Expr]
    root: Context
    held: frozenset[Symbol] | None = None  # in an induction step: its variable, and those of its start

    def _valued(self, formula: _Formula, replacement: Replacement | None = None) -> _Formula:
        return substitute(formula, {**(replacement or {}), **self.constants})

    def _prove(
        self, context: Context, goal: Boolean, role: str, replacement: Replacement | None = None
    ) -> Boolean:
        return context.prove(goal, role, {**(replacement or {}), **self.constants})

    def _require_generic(self, symbols: Iterable[Symbol], fact: Fact) -> None:
        for symbol in symbols:
            if symbol in structure.fixed(fact) or isinstance(symbol, Named):
                holder = next(
                    (each.id for each in structure.hypotheses(fact) if symbol in structure.free_in(each)),
                    "its value",
                )
                raise Malformed(f"{symbol} is not arbitrary in {fact.id}: it is fixed by {holder}")

    def _open(self, ambient: Sequence[Fact], given: Iterable[Boolean], wanted: Boolean) -> Context:
        stated = list(given)
        context = self._follow(self.root, ambient).assuming(*(each for each in stated if not misleads(each)))
        for each in filter(misleads, stated):
            context.require_defined(each, "a condition")
            context = context.assuming(each)
        if wanted is not false and stated and contradictory(tuple(context.premises.formulas)):
            raise Malformed("its conditions contradict each other")
        return context

    def _follow(self, context: Context, hints: Iterable[Hint], start: Context | None = None) -> Context:
        start = start or context
        for hint in hints:
            context = context.assuming(self._use(hint, context, start))
        return context

    def _use(self, hint: Hint, context: Context, start: Context) -> Boolean:
        if isinstance(hint, Fact):
            return self._instance(hint, {}, context)
        if isinstance(hint, Instance):
            self._require_generic(hint.terms, hint.fact)
            return self._instance(hint.fact, hint.terms, context)
        if isinstance(hint, Previous):
            if self.held is None or not self.held.isdisjoint(hint.terms):
                raise Malformed(
                    "`previous` belongs in an induction step, and cannot move its variable or start"
                )
            self._require_generic(hint.terms, self.fact)
            return self._instance(self.fact, hint.terms, context)
        if isinstance(hint, Unfold):
            return self._unfold(hint, context)
        if isinstance(hint, Have):
            return self._prove(self._follow(start, hint.by), hint.claim, "a `have`")
        return self._prove(context, hint, "a hint")

    def _instance(self, fact: Fact, terms: Mapping[Symbol, Expr], context: Context) -> Boolean:
        valued = self._terms(terms, context, fact.id)
        for condition in fact.given:
            context = context.assuming(self._prove(context, condition, f"a condition of {fact.id}", valued))
        return self._valued(explicit(fact), valued)

    def _terms(self, terms: Mapping[Symbol, Expr], context: Context, role: str) -> dict[Symbol, Expr]:
        for term in terms.values():
            context.require_defined(term, f"{term} in {role}", self.constants)
        valued = {symbol: self._valued(term) for symbol, term in terms.items()}
        context.require_in_range(valued, role)
        return valued

    def _unfold(self, hint: Unfold, context: Context) -> Boolean:
        whole = self._valued(hint.sum)
        if not isinstance(whole, Total):
            raise Malformed(f"{hint.sum} is not a sum")
        low, high = whole.limits
        context.require_defined(hint.sum, "a sum", self.constants)
        if hint.end == "empty":
            context.prove(compared(Lt, high, low), "that a sum is empty")
            return compared(Eq, whole, 0)
        context.prove(compared(Le, low, high), "that a sum has a term")
        if hint.end == "first":
            return compared(Eq, whole, whole.summand(low) + whole.between(low + 1, high))
        return compared(Eq, whole, whole.between(low, high - 1) + whole.summand(high))
