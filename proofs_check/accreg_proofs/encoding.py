"""Turns premises and a negated goal into one SMT-LIB script, with the facts that tie its terms together.

Every fact is true, so `unsat` proves the goal, while `sat` says nothing. The facts fall into layers, which a
`View` selects.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import Literal

import sympy
from sympy import Eq, Expr, Rational
from sympy.logic.boolalg import Boolean

from accreg_proofs.exponents import dependencies, is_small_natural
from accreg_proofs.normal import Normaliser
from accreg_proofs.polynomials import Base
from accreg_proofs.smtlib import assertions, join
from accreg_proofs.syntax import sort_of
from accreg_proofs.translation import Translation
from accreg_spec.language.terms import Total

View = Literal["linear", "logarithms", "polynomial", "both"]


class Encoding(Translation):
    def __init__(self, normaliser: Normaliser, view: View) -> None:
        super().__init__(normaliser, with_logs=view in ("logarithms", "both"))
        self._with_products = view in ("polynomial", "both")

    def script(self, formulas: Sequence[Boolean]) -> str:
        """Declarations, facts about the terms, and the formulas."""
        asserted = [self.formula(formula) for formula in formulas]
        self._relate_values()
        if self._with_logs:
            self._relate_logarithms()
        self._define_products()
        return self.news() + assertions(asserted)

    def _relate_values(self) -> None:
        """Equal arguments give equal values."""
        for first, second in combinations(self._opaque, 2):
            if not isinstance(first, sympy.log) and (same := self._same_arguments(first, second)):
                self._know(f"(=> {same} {self._equal(Eq(first, second, evaluate=False))})")

    def _same_arguments(self, first: Expr, second: Expr) -> str | None:
        """A condition under which two terms of one shape are equal, or None if they plainly differ."""
        if first.func != second.func or len(first.args) != len(second.args) or not first.args:
            return None
        if isinstance(first, Total) and first.args[:2] != second.args[:2]:  # the summand and its index
            return None
        parts = [self._same(a, b) for a, b in zip(first.args, second.args, strict=True)]
        return None if None in parts else join("and", filter(None, parts))

    def _same(self, a: Expr, b: Expr) -> str | None:
        if a == b:
            return "true"
        if sort_of(a) == sort_of(b) == "number":
            gap = a - b
            return None if gap.is_number else f"(= {self._sum(self._normal.polynomial(gap))} 0.0)"
        return self._same_arguments(a, b)

    def _relate_logarithms(self) -> None:
        """The logarithm keeps the order of related bases."""
        arguments = [term.args[0] for term in self._opaque if isinstance(term, sympy.log)]
        for first, second in combinations(arguments, 2):
            if _related(first, second):
                self._at_most(first, second)
                self._at_most(second, first)

    def _define_products(self) -> None:
        """A monomial is the product of its powers, and powers of one base multiply as their exponents add."""
        exponents: dict[Base, dict[Expr, None]] = {}
        for monomial, name in list(self._names.items()):
            if self._with_products or (self._with_logs and all(self._is_exact(base) for base, _ in monomial)):
                if (product := self._product(monomial)) != name:
                    self._know(f"(= {name} {product})")
                for base, each in monomial:
                    if _is_worth_relating(base, each):
                        exponents.setdefault(base, {})[each] = None
        for base, found in exponents.items():
            for sides in dependencies(tuple(found)):
                above, below = (self._product([(base, each) for each in side]) for side in sides)
                self._know(f"(= {above} {below})")

    def _is_exact(self, base: Base) -> bool:
        inside = [each for monomial in base.parts or () for each, _ in monomial]
        return base in self._exact or (bool(inside) and all(map(self._is_exact, inside)))

    def _product(self, powers: Sequence[tuple[Base, Expr]]) -> str:
        factors = []
        for base, each in powers:
            small = is_small_natural(each)
            factors += [self._value(base)] * int(each) if small else [self._variable(((base, each),))]
        return join("*", factors)


def _is_worth_relating(base: Base, exponent: Expr) -> bool:
    """z3 is slow with higher roots of numbers, and their enclosures serve as well."""
    higher_root = base.term.is_number and isinstance(exponent, Rational) and exponent.q > 2
    return not (higher_root or is_small_natural(exponent))


def _related(first: Expr, second: Expr) -> bool:
    """A sum is compared with 2 and with what shares a variable with it, and an integer with 2."""
    pair = (first, second)
    has_sum = any(isinstance(term, sympy.Add) for term in pair)
    if 2 in pair:
        return has_sum or any(term.is_integer and not term.is_number for term in pair)
    return has_sum and bool(first.free_symbols & second.free_symbols)
