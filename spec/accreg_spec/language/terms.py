"""Terms beyond sympy's real arithmetic: vectors, objectives, sequences, finite sums and O() constants."""

from collections.abc import Mapping
from typing import Literal, TypeVar, cast

from sympy import Basic, Expr, Function, Integer, Lambda, Symbol, sympify
from sympy.core.function import AppliedUndef, UndefinedFunction
from sympy.core.relational import Relational

Sort = Literal["number", "vector", "objective"]
Term = Expr | int
Replacement = Mapping[Symbol | UndefinedFunction, Term | Lambda]

_Formula = TypeVar("_Formula", bound=Basic)


class Vector(Symbol):
    """A variable that ranges over a Euclidean space of any dimension."""


class Objective(Symbol):
    """A variable that ranges over the functions on that space."""


class Index(Symbol):
    """The bound variable of a sum. It never occurs free, so no substitution can capture it."""


def vector(name: str) -> Vector:
    return Vector(name, real=True)


def objective(name: str) -> Objective:
    return Objective(name, real=True)


def sequence(name: str, sort: Sort = "number", **assumptions: bool) -> UndefinedFunction:
    """A function about which only the hypotheses say anything. `assumptions` hold at every argument."""
    return Function(name, real=True, sort=sort, **assumptions)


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


class Total(Function):
    """The sum of a term over low <= index <= high, which is zero when high < low. Built by `total`."""

    is_real = True

    @property
    def limits(self) -> tuple[Expr, Expr]:
        return self.args[2], self.args[3]

    def summand(self, at: Term) -> Expr:
        term, index = self.args[:2]
        assert isinstance(index, Index)
        return substitute(term, {index: at})

    def between(self, low: Term, high: Term) -> "Total":
        return Total(*self.args[:2], low, high)


def total(term: Term, variable: Symbol, low: Term, high: Term) -> Total:
    """Sum `term` over the integers low <= variable <= high."""
    if not variable.is_integer:
        raise TypeError(f"the variable {variable} of a sum must be an integer")
    summand = sympify(term, strict=True)
    depth = 1 + max((int(index.name[2:]) for index in summand.atoms(Index)), default=0)
    sign = next(({kind: True} for kind in ("positive", "nonnegative") if variable.assumptions0.get(kind)), {})
    index = Index(f"i_{depth}", integer=True, **sign)
    return Total(substitute(summand, {variable: index}), index, low, high)


def variables(*formulas: Basic) -> set[Symbol]:
    """The free variables, without the indices of sums."""
    return {found for formula in formulas for found in formula.atoms(Symbol) if not isinstance(found, Index)}


def sequences(*formulas: Basic) -> set[UndefinedFunction]:
    return {found.func for formula in formulas for found in formula.atoms(AppliedUndef)}


def rebuild(term: Basic, arguments: list[Basic]) -> Basic:
    """`term` with new arguments. A comparison stays a comparison, for the checker to decide."""
    if isinstance(term, Relational):
        return term.func(*arguments, evaluate=False)
    return term.func(*arguments)


def substitute(formula: _Formula, replacement: Replacement) -> _Formula:
    """Replace variables by terms and sequences by `Lambda`s, all at once."""
    values = {key: sympify(value, strict=True) for key, value in replacement.items()}

    def visit(term: Basic) -> Basic:
        if isinstance(term, Symbol):
            return values.get(term, term)
        if isinstance(term, Total) and term.args[1] in values:  # an inner sum that binds the same index
            outer = {key: value for key, value in values.items() if key != term.args[1]}
            return Total(substitute(term.args[0], outer), term.args[1], *map(visit, term.limits))
        arguments = [visit(argument) for argument in term.args]
        if isinstance(term, AppliedUndef) and term.func in values:
            return apply(values[term.func], arguments)
        return term if arguments == list(term.args) else rebuild(term, arguments)

    return cast(_Formula, visit(formula))


def apply(function: Basic, arguments: list[Basic]) -> Expr:
    if not isinstance(function, Lambda) or len(function.variables) != len(arguments):
        raise TypeError(f"a sequence with {len(arguments)} arguments cannot be replaced by {function}")
    values = [sympify(argument, strict=True) for argument in arguments]
    return substitute(function.expr, dict(zip(function.variables, values, strict=True)))
