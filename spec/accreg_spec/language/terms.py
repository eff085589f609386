"""Terms beyond sympy's real arithmetic: vectors, objectives, sequences, finite sums and O() constants."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeVar, cast

from sympy import Basic, Expr, Function, Integer, Lambda, Symbol, ceiling, floor, sympify
from sympy.core.function import AppliedUndef, UndefinedFunction
from sympy.core.relational import Relational

Sort = Literal["number", "vector", "objective"]
Term = Expr | int
Replacement = Mapping[Any, Term]  # from variables to terms, and from sequences to `Lambda`s

_Formula = TypeVar("_Formula", bound=Basic)


class Vector(Symbol):
    """A variable that ranges over a Euclidean space of any dimension."""


class Objective(Symbol):
    """A variable that ranges over the functions on that space."""


class Index(Symbol):
    """The bound variable of a sum. Outside its sum it never occurs."""


def vector(name: str) -> Vector:
    return Vector(name, real=True)


def objective(name: str) -> Objective:
    return Objective(name, real=True)


def sequence(name: str, sort: Sort = "number", **assumptions: bool) -> UndefinedFunction:
    """A function about which only the hypotheses say anything. `assumptions` hold at every argument."""
    return UndefinedFunction(name, real=True, sort=sort, **assumptions)


class norm(Function):
    """The Euclidean norm of a linear combination of vectors."""

    is_real = True
    is_nonnegative = True

    @classmethod
    def eval(cls, u: Expr) -> Expr | None:
        return Integer(0) if u == 0 else None


class inner(Function):
    """The inner product of two linear combinations of vectors."""

    is_real = True

    @classmethod
    def eval(cls, u: Expr, v: Expr) -> Expr | None:
        return Integer(0) if u == 0 or v == 0 else None


class big_o(Function):
    """The constant hidden in an O(). Its arguments are all that it may depend on."""

    is_real = True
    is_positive = True
    is_number = False


class Total(Function):
    """The sum of a term over low <= index <= high, which is zero when high < low. Built by `total`."""

    is_real = True

    @property
    def limits(self) -> tuple[Expr, Expr]:
        return self.args[2], self.args[3]

    def summand(self, at: Term) -> Expr:
        term: Expr = self.args[0]
        return substitute(term, {self.args[1]: at})

    def between(self, low: Term, high: Term) -> "Total":
        return Total(*self.args[:2], low, high)


def total(term: Term, variable: Symbol, low: Term, high: Term) -> Total:
    """Sum `term` over the integers low <= variable <= high."""
    if not variable.is_integer:
        raise TypeError(f"the variable {variable} of a sum must be an integer")
    summand = sympify(term, strict=True)
    sign = next(({kind: True} for kind in ("positive", "nonnegative") if variable.assumptions0.get(kind)), {})
    index = Index(_unused_name(summand), integer=True, **sign)
    return Total(substitute(summand, {variable: index}), index, low, high)


def variables(*formulas: Basic) -> set[Symbol]:
    """The free variables, without the indices of sums."""
    return {found for formula in formulas for found in formula.atoms(Symbol) if not isinstance(found, Index)}


def sequences(*formulas: Basic) -> set[UndefinedFunction]:
    return {found.func for formula in formulas for found in formula.atoms(AppliedUndef)}


def rebuild(term: _Formula, arguments: Sequence[Basic]) -> _Formula:
    """`term` with new arguments. Comparisons and roundings are left to the checker, which is exact."""
    rounds_number = (
        isinstance(term, ceiling | floor) and arguments[0].is_number and not arguments[0].is_Rational
    )
    as_written = {"evaluate": False} if isinstance(term, Relational) or rounds_number else {}
    return cast(_Formula, term.func(*arguments, **as_written))


def substitute(formula: _Formula, replacement: Replacement) -> _Formula:
    """Replace variables by terms and sequences by `Lambda`s, all at once."""
    values = {key: sympify(value, strict=True) for key, value in replacement.items()}

    def visit(term: Basic) -> Basic:
        if isinstance(term, Symbol):
            return values.get(term, term)
        if isinstance(term, Total):
            summand, index = _clear_of(term, values)
            outer = {key: value for key, value in values.items() if key != index}
            return Total(substitute(summand, outer), index, *map(visit, term.limits))
        arguments = [visit(argument) for argument in term.args]
        if isinstance(term, AppliedUndef) and term.func in values:
            return apply(values[term.func], arguments)
        return term if arguments == list(term.args) else rebuild(term, arguments)

    return cast(_Formula, visit(formula))


def _clear_of(whole: Total, values: Mapping[Any, Expr]) -> tuple[Expr, Index]:
    """A sum's term and index, renamed if a value mentions an outer sum's index of the same name."""
    summand, index = whole.args[:2]
    if not any(_occurs_free(index, value) for value in values.values()):
        return summand, index
    fresh = Index(_unused_name(whole, *values.values()), **index.assumptions0)
    return substitute(summand, {index: fresh}), fresh


def _occurs_free(index: Index, term: Basic) -> bool:
    parts = term.limits if isinstance(term, Total) and term.args[1] == index else term.args
    return term == index or any(_occurs_free(index, part) for part in parts)


def _unused_name(*terms: Basic) -> str:
    return f"i_{1 + max((int(index.name[2:]) for term in terms for index in term.atoms(Index)), default=0)}"


def apply(function: Basic, arguments: list[Basic]) -> Expr:
    if not isinstance(function, Lambda) or len(function.variables) != len(arguments):
        raise TypeError(f"a sequence with {len(arguments)} arguments cannot be replaced by {function}")
    values = [sympify(argument, strict=True) for argument in arguments]
    return substitute(function.expr, dict(zip(function.variables, values, strict=True)))
