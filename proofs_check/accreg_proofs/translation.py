"""Turns formulas into SMT-LIB over the reals, and collects facts about each term that it meets.

Each monomial becomes a variable. Each fact is true of the terms that its variables stand for.
"""

from collections.abc import Iterable
from fractions import Fraction

import sympy
from sympy import Basic, Eq, Expr, Integer, Ne, S
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanAtom

from accreg_proofs import enclosure, piecewise, smtlib
from accreg_proofs.exponents import is_symbolic_integer
from accreg_proofs.normal import Normaliser
from accreg_proofs.polynomials import Base, Monomial, Polynomial, Product, content, divided, single, subtract
from accreg_proofs.smtlib import join
from accreg_proofs.syntax import compared_sort
from accreg_spec.language.terms import norm

_CONNECTIVES: dict[type[Basic], str] = {
    sympy.And: "and",
    sympy.Or: "or",
    sympy.Not: "not",
    sympy.Implies: "=>",
}
Legend = tuple[tuple[str, tuple[tuple[Expr, Expr], ...]], ...]  # the powers that each variable stands for


class Translation:
    def __init__(self, normaliser: Normaliser, with_logs: bool) -> None:
        """`with_logs` states each comparison of two products in logarithms as well."""
        self._normal = normaliser
        self._with_logs = with_logs
        self._names: dict[Monomial, str] = {}
        self._opaque: list[Expr] = []  # the bases that are not sums
        self._exact: set[Base] = set()  # the bases whose products matter to the logarithms
        self._orders: dict[tuple[Expr, Expr], str] = {}
        self._facts: set[str] = set()
        self._new_names: list[str] = []
        self._new_facts: list[str] = []

    def news(self) -> str:
        """The declarations and facts that have arisen since the last call."""
        names, facts, self._new_names, self._new_facts = self._new_names, self._new_facts, [], []
        return "".join(f"(declare-const {name} Real)\n" for name in names) + smtlib.assertions(facts)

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
        if isinstance(formula, Eq):
            return self._equal(formula)
        if isinstance(formula, Ne):
            return f"(not {self._equal(formula)})"
        if formula.rel_op in ("<", ">"):
            return f"(not {self._at_most(formula.gts, formula.lts)})"
        return self._at_most(formula.lts, formula.gts)

    def _equal(self, relation: Relational) -> str:
        sort, (left, right) = compared_sort(relation), relation.args
        if sort == "number":
            return f"(and {self._at_most(left, right)} {self._at_most(right, left)})"
        if sort == "vector":
            return self._at_most(norm(left - right), S.Zero)
        # Distinct objectives may be labelled by distinct numbers, so their labels can be compared.
        return f"(= {self._value(self._normal.atom(left))} {self._value(self._normal.atom(right))})"

    def _at_most(self, left: Expr, right: Expr) -> str:
        if (left, right) not in self._orders:
            difference = subtract(self._normal.polynomial(left), self._normal.polynomial(right))
            order = self._orders[left, right] = f"(<= {self._sum(difference)} 0.0)"
            self._note_integer(difference)
            if len(simpler := self._normal.cleared(difference)) < len(difference):
                self._know(f"(= {order} (<= {self._sum(simpler)} 0.0))")
            if self._with_logs:
                self._link(order, self._normal.product(left), self._normal.product(right))
                if len(difference) == 2:
                    added, taken = sorted(difference, key=lambda monomial: -difference[monomial])
                    self._link(order, (difference[added], dict(added)), (-difference[taken], dict(taken)))
        return self._orders[left, right]

    def _link(self, order: str, left: Product, right: Product) -> None:
        """Products of nonnegative factors compare as their logarithms do, unless one of them is zero."""
        (a, low), (b, high) = left, right
        if min(a, b) <= 0 or not all(map(self._normal.is_nonnegative, [*low, *high])):
            return
        gap = subtract(self._normal.logarithm(a, low), self._normal.logarithm(b, high))
        self._exact.update(base for monomial in gap for base, _ in monomial)
        zero_left, zero_right = self._vanishes(low.items()), self._vanishes(high.items())
        self._know(f"(= {order} (or {zero_left} (and (not {zero_right}) (<= {self._sum(gap)} 0.0))))")

    def _know(self, fact: str) -> None:
        if fact not in self._facts:
            self._facts.add(fact)
            self._new_facts.append(fact)

    def _note_integer(self, polynomial: Polynomial) -> None:
        """An integer lies in neither (0, 1) nor (-1, 0)."""
        powers = [power for monomial in polynomial for power in monomial]
        if powers and all(
            base.term.is_integer and each.is_integer and each.is_nonnegative for base, each in powers
        ):
            whole = self._sum(divided(polynomial, content(polynomial.values())))
            self._know(f"(or (<= {whole} (- 1.0)) (= {whole} 0.0) (>= {whole} 1.0))")

    def _sum(self, polynomial: Polynomial) -> str:
        return join("+", (self._term(monomial, number) for monomial, number in polynomial.items()))

    def _term(self, monomial: Monomial, number: Fraction) -> str:
        if not monomial:
            return smtlib.number(number)
        name = self._variable(monomial)
        return name if number == 1 else f"(* {smtlib.number(number)} {name})"

    def _value(self, base: Base) -> str:
        return self._sum(single(base))

    def _variable(self, monomial: Monomial) -> str:
        if monomial not in self._names:
            name = self._names[monomial] = f"v{len(self._names)}"
            self._new_names.append(name)
            match monomial:
                case [(base, S.One)]:
                    self._describe_base(name, base)
                case _:
                    self._describe_product(name, monomial)
        return self._names[monomial]

    def _vanishes(self, powers: Iterable[tuple[Base, Expr]]) -> str:
        return join(
            "or",
            (
                f"(= {self._value(base)} 0.0)"
                if exponent.is_positive
                else f"(and (= {self._value(base)} 0.0) (not {self._at_most(exponent, S.Zero)}))"
                for base, exponent in powers
                if not self._normal.is_positive(base)
            ),
        )

    def _describe_product(self, name: str, monomial: Monomial) -> None:
        """Its sign, and the size of its irrational constant."""
        values = {base: self._value(base) for base, _ in monomial}
        self._know(f"(= (= {name} 0.0) {self._vanishes(monomial)})")
        signed = [(base, each) for base, each in monomial if not self._normal.is_nonnegative(base)]
        odd = [
            f"(< {values[base]} 0.0)" for base, each in signed if isinstance(each, Integer) and each.is_odd
        ]
        sign = f"(ite {join('xor', odd)} (<= {name} 0.0) (>= {name} 0.0))"
        # sympy writes (y^2)^k as y^(2k), so a negative base can stand under an exponent of unknown parity.
        free = [f"(< {values[base]} 0.0)" for base, each in signed if is_symbolic_integer(each)]
        self._know(join("or", [*free, sign]))
        constant = {base: each for base, each in monomial if base.term.is_number and each.is_number}
        if constant:
            powers = (sympy.Pow(base.term, each, evaluate=False) for base, each in constant.items())
            rest = tuple((base, each) for base, each in monomial if base not in constant)
            self._enclose(name, sympy.Mul(*powers, evaluate=False), rest)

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
        if base.parts is not None:
            self._know(f"(= {name} {self._sum(base.parts)})")
        else:
            self._opaque.append(term)
            if term.is_number:
                self._enclose(name, term)
            if isinstance(term, sympy.log):
                self._exact.add(base)
                self._describe_logarithm(name, term.args[0])
                return
        if term.is_positive or isinstance(term, sympy.gamma):
            self._know(f"(> {name} 0.0)")
        elif term.is_nonnegative:
            self._know(f"(>= {name} 0.0)")
        if term.is_integer and not term.is_number:
            self._note_integer(single(base))
            if self._with_logs and term.is_positive:
                self._at_most(S.One, term)
        if base.parts is None and (definition := piecewise.definition(term)) is not None:
            self._know(self.formula(definition))

    def _describe_logarithm(self, name: str, argument: Expr) -> None:
        """Where the argument is not positive the variable stands for any number, and nothing is said."""
        if not argument.is_number:
            value = self._sum(self._normal.polynomial(argument))
            floor = f"(=> (>= {value} 1.0) (>= {name} 0.0))"
            self._know(f"(=> (> {value} 0.0) (and (<= {name} (- {value} 1.0)) {floor}))")
            self._know(f"(=> (> {value} 1.0) (> {name} 0.0))")
