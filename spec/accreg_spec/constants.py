"""The paper's named numbers, and their value in each edition.

Formulas mention a constant by its symbol. `resolve` puts in the numbers, so that one change here, or one
`accreg audit --set`, reaches every formula that uses it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeVar

from sympy import Basic, Expr, Rational, Symbol

Edition = Literal["printed", "repaired"]

_Formula = TypeVar("_Formula", bound=Basic)


@dataclass(frozen=True)
class Constant:
    """A number with a name. `repaired` equals `printed` where the paper's value stands."""

    symbol: Symbol
    meaning: str
    printed: Expr
    repaired: Expr

    def value(self, edition: Edition) -> Expr:
        return self.printed if edition == "printed" else self.repaired


class Named(Symbol):
    """The symbol of a constant. It carries its values, so no table of constants has to be kept in step."""

    constant: Constant


_DECLARED: dict[str, Constant] = {}


def constant(name: str, meaning: str, printed: Expr | int, repaired: Expr | int | None = None) -> Symbol:
    """Declare a positive constant and return its symbol."""

    def exact(value: Expr | int) -> Expr:
        return Rational(value) if isinstance(value, int) else value

    symbol = Named(name, positive=True)
    declared = Constant(symbol, meaning, exact(printed), exact(printed if repaired is None else repaired))
    if _DECLARED.setdefault(name, declared) != declared:  # sympy takes two symbols of one name for the same
        raise ValueError(f"the constant {name} is declared twice")
    symbol.constant = declared
    return symbol


def constants_in(formula: Basic) -> list[Constant]:
    """The constants that a formula mentions, by name."""
    return sorted((named.constant for named in formula.atoms(Named)), key=lambda found: found.symbol.name)


def resolve(formula: _Formula, edition: Edition, overrides: Mapping[str, Expr] | None = None) -> _Formula:
    """Replace each constant by its value in `edition`, or by the value that `overrides` gives its name."""
    chosen = overrides or {}
    return formula.xreplace(
        {found.symbol: chosen.get(found.symbol.name, found.value(edition)) for found in constants_in(formula)}
    )
