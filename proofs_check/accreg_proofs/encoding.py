"""Turns premises and a negated goal into SMT-LIB over the reals.

Each monomial becomes a variable. What is asserted about those variables is true of the terms they stand for,
so `unsat` proves the goal, while `sat` says nothing. The assertions fall into layers, which a `View` selects.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Literal

import sympy
from sympy import Basic, Eq, Expr, Integer, Ne, S
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean, BooleanAtom

from accreg_proofs import enclosure, piecewise
from accreg_proofs.exponents import dependencies
from accreg_proofs.normal import Base, Monomial, Normaliser, Polynomial, Powers, add, content, scaled
from accreg_proofs.syntax import compared_sort, sort_of
from accreg_spec.language.terms import Total, norm

View = Literal["linear", "logarithms", "polynomial", "both"]

_CONNECTIVES: dict[type[Basic], str] = {
    sympy.And: "and",
    sympy.Or: "or",
    sympy.Not: "not",
    sympy.Implies: "=>",
}
Legend = tuple[tuple[str, tuple[tuple[Expr, Expr], ...]], ...]  # the powers that each variable stands for
_Product = tuple[Fraction, Powers]


def _number(value: Fraction) -> str:
    size = (
        f"{abs(value.numerator)}.0"
        if value.denominator == 1
        else f"(/ {abs(value.numerator)}.0 {value.denominator}.0)"
    )
    return size if value >= 0 else f"(- {size})"


def _join(operator: str, parts: Iterable[str]) -> str:
    found = list(parts)
    if len(found) > 1:
        return f"({operator} {' '.join(found)})"
    return found[0] if found else {"+": "0.0", "*": "1.0", "and": "true", "or": "false"}[operator]


def _single(base: Base, exponent: Expr = S.One) -> Polynomial:
    return {((base, exponent),): Fraction(1)}


class Encoding:
    def __init__(self, normaliser: Normaliser, view: View) -> None:
        self.normal = normaliser
        self._with_logs = view in ("logarithms", "both")
        self._with_products = view in ("polynomial", "both")
        self._names: dict[Monomial, str] = {}
        self._bases: dict[Base, None] = {}
        self._exact: set[Base] = set()  # the bases whose products matter to the logarithms
        self._orders: dict[tuple[Expr, Expr], str] = {}
        self._facts: dict[str, None] = {}
        self._written = (0, 0)

    def script(self, formulas: Sequence[Boolean]) -> str:
        """Declarations, facts about the terms, and the formulas."""
        asserted = [self.formula(formula) for formula in formulas]
        self._relate_bases()
        self._define_products()
        return self.news() + "".join(f"(assert {formula})\n" for formula in asserted)

    def news(self) -> str:
        """The declarations and facts that have arisen since the last call."""
        names, facts = list(self._names.values())[self._written[0] :], list(self._facts)[self._written[1] :]
        self._written = len(self._names), len(self._facts)
        declared = "".join(f"(declare-const {name} Real)\n" for name in names)
        return declared + "".join(f"(assert {fact})\n" for fact in facts)

    def legend(self) -> Legend:
        return tuple(
            (name, tuple((base.term, each) for base, each in monomial))
            for monomial, name in self._names.items()
        )

    def formula(self, formula: Basic) -> str:
        if isinstance(formula, BooleanAtom):
            return "true" if formula else "false"
        if not isinstance(formula, Relational):
            return f"({_CONNECTIVES[type(formula)]} {' '.join(map(self.formula, formula.args))})"
        if isinstance(formula, Eq | Ne):
            compared_sort(formula)
            equal = self._equal(formula.lhs, formula.rhs)
            return equal if isinstance(formula, Eq) else f"(not {equal})"
        if formula.rel_op in "<>":
            return f"(not {self._at_most(formula.gts, formula.lts)})"
        return self._at_most(formula.lts, formula.gts)

    def _equal(self, left: Expr, right: Expr) -> str:
        sorts = {sort_of(left), sort_of(right)}
        if sorts == {"number"}:
            return f"(and {self._at_most(left, right)} {self._at_most(right, left)})"
        if "vector" in sorts:
            return self._at_most(norm(left - right), S.Zero)
        # Distinct objectives may be labelled by distinct numbers, so their labels can be compared.
        return (
            f"(= {self._sum(_single(self.normal.atom(left)))} {self._sum(_single(self.normal.atom(right)))})"
        )

    def _at_most(self, left: Expr, right: Expr) -> str:
        if (left, right) not in self._orders:
            difference = add([self.normal.polynomial(left), scaled(self.normal.polynomial(right), -1)])
            order = self._orders[left, right] = f"(<= {self._sum(difference)} 0.0)"
            self._note_integer(difference)
            if len(simpler := self.normal.cleared(difference)) < len(difference):
                self._know(f"(= {order} (<= {self._sum(simpler)} 0.0))")
            if self._with_logs:
                self._link(order, self.normal.product(left), self.normal.product(right))
                if len(difference) == 2:
                    (low, a), (high, b) = sorted(difference.items(), key=lambda item: -item[1])
                    self._link(order, (a, dict(low)), (-b, dict(high)))
        return self._orders[left, right]

    def _know(self, fact: str) -> None:
        self._facts[fact] = None

    def _note_integer(self, polynomial: Polynomial) -> None:
        """An integer lies in neither (0, 1) nor (-1, 0)."""
        powers = [power for monomial in polynomial for power in monomial]
        if powers and all(
            base.term.is_integer and each.is_integer and each.is_nonnegative for base, each in powers
        ):
            whole = self._sum(scaled(polynomial, 1 / content(polynomial.values())))
            self._know(f"(or (<= {whole} (- 1.0)) (= {whole} 0.0) (>= {whole} 1.0))")

    def _sum(self, polynomial: Polynomial) -> str:
        return _join("+", (self._term(monomial, number) for monomial, number in polynomial.items()))

    def _term(self, monomial: Monomial, number: Fraction) -> str:
        if not monomial:
            return _number(number)
        return (
            self._variable(monomial) if number == 1 else f"(* {_number(number)} {self._variable(monomial)})"
        )

    def _value(self, base: Base) -> str:
        return self._variable(((base, S.One),))

    def _variable(self, monomial: Monomial) -> str:
        if monomial not in self._names:
            name = self._names[monomial] = f"v{len(self._names)}"
            if len(monomial) == 1 and monomial[0][1] == 1:
                self._describe_base(name, monomial[0][0])
            else:
                self._describe_product(name, monomial)
        return self._names[monomial]

    def _vanishes(self, powers: Iterable[tuple[Base, Expr]]) -> str:
        return _join(
            "or",
            (
                f"(and (= {self._value(base)} 0.0) (not {self._at_most(exponent, S.Zero)}))"
                if not exponent.is_positive
                else f"(= {self._value(base)} 0.0)"
                for base, exponent in powers
                if not self.normal.is_above_zero(base, True)
            ),
        )

    def _describe_product(self, name: str, monomial: Monomial) -> None:
        """Its sign, and the size of its irrational constant."""
        values = {base: self._value(base) for base, _ in monomial}
        self._know(f"(= (= {name} 0.0) {self._vanishes(monomial)})")
        odd = [base for base, power in monomial if isinstance(power, Integer) and power.p % 2]
        negative = [f"(< {values[base]} 0.0)" for base in odd if not self.normal.is_above_zero(base, False)]
        self._know(f"(ite {_join('xor', negative) if negative else 'false'} (<= {name} 0.0) (>= {name} 0.0))")
        constant = tuple(power for power in monomial if power[0].term.is_number and power[1].is_number)
        if constant:
            rest = tuple(power for power in monomial if power not in constant)
            self._enclose(
                name,
                sympy.Mul(
                    *(sympy.Pow(base.term, each, evaluate=False) for base, each in constant), evaluate=False
                ),
                rest,
            )

    def _enclose(self, name: str, constant: Expr, rest: Monomial = ()) -> None:
        try:
            low, high = (self._term(rest, end) for end in enclosure.bounds(constant))
        except enclosure.Unenclosed:
            return
        self._know(
            f"(or (<= {low} {name} {high}) (<= {high} {name} {low}))" if rest else f"(<= {low} {name} {high})"
        )

    def _describe_base(self, name: str, base: Base) -> None:
        term = base.term
        self._bases[base] = None
        if base.parts is not None:
            self._know(f"(= {name} {self._sum(base.parts)})")
        elif term.is_number:
            self._enclose(name, term)
        if isinstance(term, sympy.log) and base.parts is None:
            self._exact.add(base)
            self._describe_logarithm(name, term.args[0])
            return
        if term.is_nonnegative or isinstance(term, sympy.gamma):
            self._know(f"({'>' if term.is_positive or isinstance(term, sympy.gamma) else '>='} {name} 0.0)")
        if term.is_integer and not term.is_number:
            self._note_integer(_single(base))
            if self._with_logs and term.is_positive:
                self._at_most(S.One, term)
        if base.parts is None and (definition := piecewise.definition(term)) is not None:
            self._know(self.formula(definition))

    def _describe_logarithm(self, name: str, argument: Expr) -> None:
        """Where the argument is not positive the variable stands for any number, and nothing is said."""
        if not argument.is_number:
            value = self._sum(self.normal.polynomial(argument))
            floor = f"(=> (>= {value} 1.0) (>= {name} 0.0))"
            self._know(f"(=> (> {value} 0.0) (and (<= {name} (- {value} 1.0)) {floor}))")
            self._know(f"(=> (> {value} 1.0) (> {name} 0.0))")

    def _link(self, order: str, left: _Product, right: _Product) -> None:
        """Products of nonnegative factors compare as their logarithms do, unless one of them is zero."""
        bases = [*left[1], *right[1]]
        if min(left[0], right[0]) <= 0 or not all(self.normal.is_above_zero(base, False) for base in bases):
            return
        gap = add([self.normal.logarithm(*left), scaled(self.normal.logarithm(*right), -1)])
        self._exact.update(base for monomial in gap for base, _ in monomial)
        zero_left, zero_right = self._vanishes(left[1].items()), self._vanishes(right[1].items())
        self._know(f"(= {order} (or {zero_left} (and (not {zero_right}) (<= {self._sum(gap)} 0.0))))")

    def _relate_bases(self) -> None:
        """Equal arguments give equal values, and the logarithm keeps the order of related bases."""
        for first, second in combinations([base.term for base in self._bases if base.parts is None], 2):
            if first.args and first.func == second.func and not isinstance(first, sympy.log):
                same = self._same_arguments(first, second)
                if same is not None:
                    self._know(f"(=> {same} {self._equal(first, second)})")
        logs = [
            base.term.args[0]
            for base in self._bases
            if isinstance(base.term, sympy.log) and base.parts is None
        ]
        for low, high in combinations(logs if self._with_logs else [], 2):
            if _related(low, high):
                self._at_most(low, high)
                self._at_most(high, low)

    def _same_arguments(self, first: Expr, second: Expr) -> str | None:
        """A condition under which two terms of one shape are equal, or None if they plainly differ."""
        if first == second:
            return "true"
        if first.func != second.func or len(first.args) != len(second.args) or not first.args:
            return None
        if isinstance(first, Total) and first.args[:2] != second.args[:2]:
            return None
        parts: list[str | None] = []
        for a, b in zip(first.args, second.args, strict=True):
            if a != b and sort_of(a) == sort_of(b) == "number":
                parts.append(
                    None if (a - b).is_number else f"(= {self._sum(self.normal.polynomial(a - b))} 0.0)"
                )
            else:
                parts.append(self._same_arguments(a, b))
        return None if None in parts else _join("and", (part for part in parts if part))

    def _define_products(self) -> None:
        """A monomial is the product of its powers, and powers of one base multiply as their exponents add."""
        exponents: dict[Base, dict[Expr, None]] = {}
        for monomial, name in list(self._names.items()):
            if self._with_products or (self._with_logs and all(self._is_exact(base) for base, _ in monomial)):
                factors = [factor for base, each in monomial for factor in self._factors(base, each)]
                if factors != [name]:
                    self._know(f"(= {name} {_join('*', factors)})")
                for base, each in monomial:
                    exponents.setdefault(base, {})[each] = None
        for base, found in exponents.items():
            for above, below in dependencies(tuple(each for each in found if _is_worth_relating(base, each))):
                sides = (
                    [factor for each in side for factor in self._factors(base, each)]
                    for side in (above, below)
                )
                self._know(f"(= {' '.join(_join('*', side) for side in sides)})")

    def _is_exact(self, base: Base) -> bool:
        inside = [each for monomial in base.parts or () for each, _ in monomial]
        return base in self._exact or (bool(inside) and all(map(self._is_exact, inside)))

    def _factors(self, base: Base, exponent: Expr) -> list[str]:
        if isinstance(exponent, Integer) and _is_small_natural(exponent):
            return [self._value(base)] * exponent.p
        return [self._variable(((base, exponent),))]


def _is_small_natural(exponent: Expr) -> bool:
    return isinstance(exponent, Integer) and 0 < exponent.p <= 12


def _is_worth_relating(base: Base, exponent: Expr) -> bool:
    """z3 is slow with higher roots of numbers, and their enclosures serve as well."""
    higher_root = base.term.is_number and isinstance(exponent, sympy.Rational) and exponent.q > 2
    return not (higher_root or _is_small_natural(exponent))


def _related(first: Expr, second: Expr) -> bool:
    if first.is_number or second.is_number:
        return 2 in (first, second) and any(
            isinstance(term, sympy.Add) or (term.is_integer and not term.is_number)
            for term in (first, second)
        )
    shared = first.free_symbols & second.free_symbols
    return bool(shared) and (isinstance(first, sympy.Add) or isinstance(second, sympy.Add))
