"""Facts, and the hints from which the checker derives one fact from others. Nothing here decides anything."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from sympy import Basic, Expr, Symbol, false, sympify, true
from sympy.logic.boolalg import Boolean

from accreg_spec.language.terms import Replacement, Term, Total, variables

# Values in one variable: a vector is a number, an objective a `Lambda`, a sequence any callable.
Values = Mapping[Any, Term | Callable[..., Basic | int]]


@dataclass(frozen=True, eq=False, repr=False)
class Fact:
    """`claim` holds wherever every formula of `given` does."""

    id: str
    claim: Boolean
    given: tuple[Boolean, ...] = ()
    line: int | None = None  # in the paper's LaTeX source
    note: str = ""

    def __post_init__(self) -> None:
        for formula in (self.claim, *self.given):
            if not isinstance(formula, Boolean) or isinstance(formula, Symbol):
                raise TypeError(f"{self.id}: {formula!r} is not a formula; write Eq(a, b) for a == b")

    def __repr__(self) -> str:
        return f"<{self.id}>"  # a proof spelt out in full is exponentially long

    @property
    def name(self) -> str:
        """The id without that of its proof."""
        return self.id.partition("/")[2]

    def __call__(self, **terms: Term) -> "Instance":
        """This fact with terms in place of the variables of those names."""
        named = {symbol.name: symbol for symbol in variables(self.claim, *self.given)}
        if unknown := sorted(set(terms) - set(named)):
            raise TypeError(f"{self.id} has no variable {unknown[0]}; it has {', '.join(sorted(named))}")
        return self.at({named[name]: term for name, term in terms.items()})

    def at(self, terms: Mapping[Symbol, Term]) -> "Instance":
        return Instance(self, {symbol: sympify(term, strict=True) for symbol, term in terms.items()})


@dataclass(frozen=True, eq=False, repr=False)
class Axiom(Fact):
    """A fact of analysis or a cited result, for all values of its variables."""


@dataclass(frozen=True, eq=False, repr=False)
class Hypothesis(Fact):
    """An assumption or definition of the paper, for all values of `over`. Its other variables are fixed."""

    over: tuple[Symbol, ...] = ()


@dataclass(frozen=True, eq=False)
class Instance:
    fact: Fact
    terms: Mapping[Symbol, Expr]


@dataclass(frozen=True, eq=False)
class Have:
    """A formula proved on the way, from the step's conditions and `by` alone."""

    claim: Boolean
    by: tuple["Hint", ...]


@dataclass(frozen=True, eq=False)
class Unfold:
    """The definition of a sum: its first or last term split off, or zero for an empty range."""

    sum: Total
    end: Literal["first", "last", "empty"]


@dataclass(frozen=True, eq=False)
class Previous:
    """The induction hypothesis, with terms in place of its other variables."""

    terms: Mapping[Symbol, Expr]


# A bare formula is proved from everything that stands before it in the list.
Hint = Fact | Instance | Have | Unfold | Previous | Boolean


@dataclass(frozen=True, eq=False)
class Witness:
    """Values at which a claim fails. Variables left free in them make it a family."""

    values: Values
    # "numbers": the inequality is false as such. "run": the paper's own algorithm does this.
    # "worst-case": it takes a subroutine that the assumption allows.
    kind: Literal["numbers", "run", "worst-case"] = "numbers"
    note: str = ""


@dataclass(frozen=True, eq=False)
class Induction:
    variable: Symbol
    start: Expr
    base: tuple[Hint, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Step(Fact):
    """A claim with its proof, or its counterexample. One that has a line is printed in the paper."""

    by: tuple[Hint, ...] = ()
    ambient: tuple[Fact, ...] = ()
    cases: tuple[tuple[Boolean, tuple[Hint, ...]], ...] = ()
    induction: Induction | None = None
    termwise: Symbol | None = None
    only: tuple[Symbol, tuple[int, ...]] | None = None
    constant: Expr | None = None  # the value of the claim's `big_o`
    witness: Witness | None = None


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Specialised(Fact):
    """`source` about other objects, with each hypothesis that the replacement changes proved anew."""

    source: Fact
    replacement: Replacement
    context: tuple[Boolean, ...]
    by: tuple[Hint, ...] = ()
    ambient: tuple[Fact, ...] = ()
    discharge: Mapping[Hypothesis, Sequence[Hint]] = field(default_factory=dict)


def formula(claim: Boolean | bool) -> Boolean:
    """Refuse Python's own booleans, which come from `==`, `and` or a chained comparison."""
    if isinstance(claim, bool):
        raise TypeError(f"{claim} is not a formula; write Eq(a, b), or sympy's {true} and {false}")
    return claim


def have(claim: Boolean, *by: Hint) -> Have:
    return Have(formula(claim), by)


def first_term(of: Total) -> Unfold:
    return Unfold(of, "first")


def last_term(of: Total) -> Unfold:
    return Unfold(of, "last")


def no_terms(of: Total) -> Unfold:
    return Unfold(of, "empty")


def previous(terms: Mapping[Symbol, Term]) -> Previous:
    return Previous({symbol: sympify(term, strict=True) for symbol, term in terms.items()})
