"""Sets a formula in a notation."""

from collections.abc import Iterable, Sequence

import sympy
from sympy import Add, Basic, Eq, Expr, Mul, Pow, Rational, S, Symbol
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanAtom

from accreg_proofs.reports.notation import Notation
from accreg_spec.language import analysis
from accreg_spec.language.terms import Total, big_o, inner, norm

_FENCES: dict[type[Basic], tuple[str, str]] = {
    norm: ("||", "||"),
    inner: ("<(", ")>"),
    sympy.Abs: ("|", "|"),
    sympy.ceiling: ("|^", "^|"),
    sympy.floor: ("|_", "_|"),
}
_FUNCTIONS: dict[type[Basic], str] = {
    sympy.Max: "max",
    sympy.Min: "min",
    sympy.log: "ln",
    sympy.gamma: "Gamma",
}

_AS_IN_THE_PAPER = {"weight": "sigma", "length": "N"}

# A number stands for that argument, and a string for words.
_PHRASES: dict[type[Basic], tuple[int | str, ...]] = {
    analysis.Convex: (0, "is convex"),
    analysis.UniformlyConvex: (0, "is uniformly convex of degree", 1, "with modulus", 2),
    analysis.Smooth: ("derivative", 1, "of", 0, "is Hoelder with exponent", 2, "and constant", 3),
    analysis.Subgradient: (2, "is a subgradient of", 0, "at", 1),
    analysis.Minimises: (1, "minimises", 0),
    analysis.AddsPower: (0, "is", 1, "plus the power term of weight", 2, "about", 3, "of degree", 4),
    analysis.CubicStep: (3, "is the cubic step for", 0, "with weight", 1, "from", 2),
    analysis.MinimisesPower: (
        4,
        "minimises the slope",
        0,
        "plus the power term of weight",
        1,
        "about",
        2,
        "of degree",
        3,
    ),
}


class Typesetter:
    def __init__(self, notation: Notation) -> None:
        self._to = notation

    def pieces(self, formula: Basic) -> list[str]:
        """The formula cut at its outermost signs, where a line may break."""
        to = self._to
        if isinstance(formula, Eq) and formula.lhs.func in _PHRASES and formula.rhs == 1:
            arguments = formula.lhs.args
            return [
                self(arguments[each]) if isinstance(each, int) else to.text(each)
                for each in _PHRASES[formula.lhs.func]
            ]
        if isinstance(formula, Relational):
            return [*self.pieces(formula.lhs), to.sign(formula.rel_op), *self.pieces(formula.rhs)]
        if isinstance(formula, sympy.And | sympy.Or | sympy.Implies):
            joint = to.text(
                "implies" if isinstance(formula, sympy.Implies) else type(formula).__name__.lower()
            )
            parts = (
                [self._bracketed(each)] if not isinstance(each, Relational) else self.pieces(each)
                for each in formula.args
            )
            return [piece for part in parts for piece in (joint, *part)][1:]
        return self._terms(formula) if isinstance(formula, Add) else [self._single(formula)]

    def __call__(self, formula: Basic) -> str:
        return self._to.row(*self.pieces(formula))

    def _terms(self, total: Add) -> list[str]:
        found: list[str] = []
        for term in sorted(total.as_ordered_terms(), key=_is_negated):
            sign = [self._to.sign("-")] if _is_negated(term) else [self._to.sign("+")] if found else []
            size = -term if _is_negated(term) else term
            found += [*sign, self._factor(size)]
        return found

    def _single(self, term: Basic) -> str:
        to = self._to
        if isinstance(term, BooleanAtom):
            return to.text(str(term).lower())
        if isinstance(term, sympy.Not):
            return to.row(to.text("not"), self._bracketed(term.args[0]))
        if isinstance(term, Symbol):
            return self._name(term.name)
        if isinstance(term, Mul | Rational) or (isinstance(term, Pow) and _is_negated(term.exp)):
            return self._product(term)
        if isinstance(term, Pow):
            if term.exp == S.Half:
                return to.root(self(term.base))
            plain = isinstance(term.base, Symbol | sympy.Integer | AppliedUndef) or term.base.func in _FENCES
            return to.above(
                self(term.base) if plain and not _is_negated(term.base) else self._bracketed(term.base),
                self._exponent(term.exp),
            )
        if isinstance(term, Total):
            summand, index, low, high = term.args
            return to.row(
                to.sum(to.row(self(index), to.sign("=="), self(low)), self(high)), self._factor(summand)
            )
        if term.func in _FENCES:
            return to.fence(_FENCES[term.func][0], self._list(term.args), _FENCES[term.func][1])
        return self._application(term)

    def _application(self, term: Basic) -> str:
        to = self._to
        if isinstance(term, AppliedUndef):
            return self._name(term.name, term.args)
        if isinstance(term, big_o):
            return self._name("O", term.args)
        if isinstance(term, analysis.value | analysis.gradient | analysis.hessian):
            order = (analysis.value, analysis.gradient, analysis.hessian).index(type(term))
            marks = ([], [to.name("nabla")], [to.above(to.name("nabla"), to.number("2"))])[order]
            return to.row(*marks, self(term.args[0]), *map(self._bracketed, term.args[1:]))
        if not term.args:
            return to.name({"E": "e"}.get(str(term), str(term)))
        name = self._name(_FUNCTIONS.get(term.func, term.func.__name__))
        return to.row(name, to.fence("(", self._list(term.args), ")"))

    def _name(self, name: str, indices: Sequence[Basic] = ()) -> str:
        to = self._to
        base, *marks = (part for part in _AS_IN_THE_PAPER.get(name, name).split("_") if part)
        scripts = [to.number(each) if each.isdigit() else to.name(each) for each in marks if each != "star"]
        scripts += map(self, indices)
        plain = to.below(to.name(base), self._joined(scripts)) if scripts else to.name(base)
        return to.above(plain, to.name("star")) if "star" in marks else plain

    def _exponent(self, exponent: Expr) -> str:
        if isinstance(exponent, Rational) and exponent.q > 1:
            return self._to.number(f"{exponent.p}/{exponent.q}")
        return self(exponent)

    def _product(self, product: Expr) -> str:
        to = self._to
        coefficient, rest = product.as_coeff_Mul()
        assert isinstance(coefficient, Rational)
        top, bottom = ([to.number(str(n))] * (n != 1) for n in (abs(coefficient.p), coefficient.q))
        factors = (
            []
            if rest == 1
            else sorted(
                Mul.make_args(rest),
                key=lambda each: (each.has(Total), not each.is_number, sympy.default_sort_key(each)),
            )
        )
        for factor in factors:
            base, exponent = (factor.base, factor.exp) if isinstance(factor, Pow) else (factor, S.One)
            side, part = (bottom, base**-exponent) if _is_negated(exponent) else (top, factor)
            if side and base.is_Rational and exponent != S.Half:
                side.append(to.sign("*"))
            side.append(self._factor(part))
        above = to.row(*top) if top else to.number("1")
        size = to.fraction(above, to.row(*bottom)) if bottom else above
        return to.row(to.sign("-"), size) if coefficient.p < 0 else size

    def _factor(self, term: Expr) -> str:
        return self._bracketed(term) if isinstance(term, Add) or _is_negated(term) else self(term)

    def _bracketed(self, term: Basic) -> str:
        return self._to.fence("(", self(term), ")")

    def _list(self, terms: Iterable[Basic]) -> str:
        return self._joined(map(self, terms))

    def _joined(self, parts: Iterable[str]) -> str:
        return self._to.row(*[piece for part in parts for piece in (self._to.sign(","), part)][1:])


def _is_negated(term: Expr) -> bool:
    return bool(term.as_coeff_Mul()[0].is_negative)
