"""An algorithm that calls another T times: the callee's hypotheses, assumed once for each call t."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

from sympy import And, Basic, Eq, Expr, Lambda, Symbol
from sympy.core.function import AppliedUndef, UndefinedFunction
from sympy.logic.boolalg import Boolean

from accreg_spec.language import Fact, Hint, Hypothesis, Proof, Term, Values, objective, sequence, substitute
from accreg_spec.language.terms import Vector
from accreg_spec.results.lifting import lift, sequence_like
from accreg_spec.results.regularized_epochs import F, x

t = Symbol("t", integer=True, positive=True)
T = Symbol("T", integer=True, nonnegative=True)
f = objective("f")  # the objective of every call
all_spent = sequence("all_spent")  # the iterations up to the end of call t

_Formula = TypeVar("_Formula", bound=Basic)
_Local = Symbol | UndefinedFunction


class Calls:
    """Every sequence of the callee, and each of its variables in `local`, gains the first argument t.

    `shared` replaces variables by terms that are the same in every call.
    """

    def __init__(
        self,
        proof: Proof,
        callee: Sequence[Hypothesis],
        local: Iterable[Symbol],
        line: int,
        shared: Mapping[Symbol, Expr] | None = None,
    ) -> None:
        self._proof = proof
        self._copies: dict[_Local, UndefinedFunction] = {}
        self._replacement: dict[_Local, Expr] = dict((shared or {}).items())
        for symbol in local:
            self._copies[symbol] = sequence_like(
                symbol, f"{symbol.name}_of_call", "vector" if isinstance(symbol, Vector) else "number"
            )
            self._replacement[symbol] = self._copies[symbol](t)
        for term in (
            term for each in callee for part in (each.claim, *each.given) for term in part.atoms(AppliedUndef)
        ):
            if term.func not in self._copies:
                copy = sequence_like(term, f"{term.func.__name__}_of_call", term.func.sort)
                self._copies[term.func] = copy
                places = tuple(Symbol(f"place_{place}", real=True) for place in range(len(term.args)))
                self._replacement[term.func] = Lambda(places, copy(t, *places))
        self._assumed = {
            each: lift(proof, f"each-call-{each.name}", each, self._replacement, {t: T}, line)
            for each in callee
        }

    def of(self, formula: _Formula, call: Term = t) -> _Formula:
        """One of the callee's formulas, in the given call."""
        return substitute(substitute(formula, self._replacement), {t: call})

    def in_each(self, name: str, claim: Boolean, line: int) -> Hypothesis:
        """Assume a claim about call t, for every call that has begun."""
        return self._proof.assume(name, claim, over=[t], given=[t <= T], line=line)

    def start_at(self, name: str, point: Expr, line: int) -> Hypothesis:
        """Call t minimises f from this point."""
        return self.in_each(name, And(Eq(self.of(F(0)), f), Eq(self.of(x(0)), point)), line)

    def spend(self, iterations: Expr, line: int) -> Hypothesis:
        """Call t adds the callee's iterations to `all_spent`."""
        return self.in_each("spending", Eq(all_spent(t), all_spent(t - 1) + self.of(iterations)), line)

    def hypotheses(self, callee: Iterable[Hypothesis]) -> list[Hypothesis]:
        return [self._assumed[each] for each in callee]

    def assumed(self, hypothesis: Hypothesis) -> Hypothesis:
        return self._assumed[hypothesis]

    def cite(
        self,
        name: str,
        fact: Fact,
        callee: Iterable[Hypothesis],
        derived: Mapping[Hypothesis, Sequence[Hint]],
    ) -> Fact:
        """The callee's fact in call t. The hypotheses of `callee` are assumed, those of `derived` proved."""
        assumed = {each: [self._assumed[each]] for each in callee if self._assumed[each] is not each}
        return self._proof.specialise(
            name, fact, self._replacement, given=[t <= T], discharge={**assumed, **derived}
        )

    def values(self, call: Callable[[Expr], Values]) -> Values:
        """Values for all calls, from a function that gives the callee's values in one."""

        def member(local: _Local) -> Callable[..., Basic | int]:
            def at(number: Expr, *arguments: Expr) -> Basic | int:
                found = call(number)[local]
                return found if isinstance(found, Basic | int) else found(*arguments)

            return at

        return {copy: member(local) for local, copy in self._copies.items()}
