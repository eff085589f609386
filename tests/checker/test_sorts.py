"""Which terms and formulas are well formed."""

import pytest
import sympy
from sympy import And, Eq, Float, Function, Implies, Le, Ne, Not, Or, Rational, Symbol, log, true

from accreg_proofs.syntax import Malformed, check, compared, compared_sort, sort_of
from accreg_proofs.syntax.sorts import has_sort
from accreg_spec.language import big_o, gradient, hessian, inner, norm, sequence, total, value
from accreg_spec.language.terms import Objective, Vector
from checker.made_up import a, e, f, h, m, n, u, v, x, y

point, stage = sequence("point", "vector"), sequence("stage", "objective")

SORTS = {
    "number": [
        *(x, Rational(1, 3), sympy.E, sympy.pi, x + y, x * y, x**a, log(a), big_o(n), e(u, f, 1)),
        *(norm(u), inner(u, v), value(f, u), value(stage(n), 0), total(e(m), m, 1, n), sympy.Max(x, y)),
    ],
    "vector": [u, u + v, u + v + point(1), x * u, x * y * (u - v), gradient(f, u), hessian(f, u, v)],
    "objective": [f, stage(n)],
}


@pytest.mark.parametrize("sort", SORTS)
def test_the_sort_of_a_term(sort):
    assert [term for term in SORTS[sort] if sort_of(term) != sort] == []


@pytest.mark.parametrize(
    "term",
    [
        *(Float(0.5), sympy.oo, sympy.zoo, sympy.I, Symbol("z"), sympy.sin(x), Function("plain")(x)),
        *(u + x, u + v + x, u * v, u**2, x / u, f + h, x * f, sympy.exp(u), e(u * v)),
        *(norm(x), inner(u, x), value(u, u), value(f, x), value(f, 1), value(f), value(f, u, v)),
        *(total(u, m, 1, n), total(e(m), m, x, n), total(e(m), m, 1, x), log(a, x, evaluate=False)),
    ],
    ids=str,
)
def test_an_ill_formed_term_has_no_sort(term):
    with pytest.raises(Malformed):
        sort_of(term)


@pytest.mark.parametrize("assumption", ["nonnegative", "nonpositive", "nonzero", "rational"])
def test_only_a_number_has_a_sign_or_a_range(assumption):
    declared = {"real": True, assumption: True}
    assert sort_of(Symbol("w", **declared)) == sort_of(sequence("w", **{assumption: True})(1)) == "number"
    ranged = sequence("w", "vector", **{assumption: True})
    for term in (Vector("w", **declared), Objective("w", **declared), ranged(1)):
        with pytest.raises(Malformed, match="no sign"):
            sort_of(term)


def test_zero_is_a_vector_too():
    zero, one = sympy.S.Zero, sympy.S.One
    assert has_sort(zero, "number") and has_sort(zero, "vector")
    assert not (has_sort(zero, "objective") or has_sort(one, "vector") or has_sort(u, "number"))


def test_vectors_and_objectives_are_equal_or_not_but_never_ordered():
    relations = [x <= y, Eq(u, v), Ne(u, 0), compared(Eq, sympy.S.Zero, u), Eq(f, h)]
    assert list(map(compared_sort, relations)) == ["number", "vector", "vector", "vector", "objective"]
    for relation, words in (
        (u <= v, "orders"),
        (f < h, "orders"),
        (Eq(u, x), "differ"),
        (Eq(f, 0), "differ"),
    ):
        with pytest.raises(Malformed, match=words):
            check(relation)


def test_a_formula_is_comparisons_under_connectives():
    check(Implies(And(x > 0, Or(y > 0, Eq(u, v))), Not(And(x > 1, y > 1))))
    check(true)
    for formula in (x, x + 1, And(x > 0, u > 0), sympy.Xor(x > 0, y > 0)):
        with pytest.raises(Malformed):
            check(formula)


def test_a_comparison_is_left_for_the_checker_to_decide():
    assert compared(Le, sympy.sqrt(2), 1).args == (sympy.sqrt(2), 1)
