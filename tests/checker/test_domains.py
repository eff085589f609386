"""Where a term is defined, and what puts it in a variable's range."""

import pytest
from sympy import And, Ge, Implies, Ne, Not, Or, Pow, Rational, S, Symbol, exp, gamma, log, sqrt

from accreg_proofs.syntax import Malformed, conditions, misleads, range_conditions
from accreg_spec.language import sequence, total
from checker.made_up import a, b, e, f, j, k, m, n, size, u, v, x, y


@pytest.mark.parametrize(
    ("term", "needed"),
    [
        (x**2 + exp(x) + a**x + log(a) + sqrt(b) + b**n, []),
        (Pow(x, 0, evaluate=False), []),
        (1 / x, [Ne(x, 0)]),
        (1 / b**2, [Ne(b, 0)]),
        (sqrt(x), [x >= 0]),
        (x**n, [x >= 0]),
        (1 / sqrt(x), [x > 0]),
        (b**-a, [b > 0]),
        (x**y, [Or(x > 0, And(x >= 0, y >= 0))]),
        (log(b), [b > 0]),
        (gamma(x), [x > 0]),
        (log(log(x)), [x > 0, log(x) > 0]),
        (e(1 / x) <= 2 / x, [Ne(x, 0)]),
    ],
    ids=str,
)
def test_the_domain_of_a_term_innermost_first(term, needed):
    assert [(each.formula, each.within) for each in conditions(term)] == [(each, ()) for each in needed]


def test_a_sum_needs_its_terms_defined_within_its_range():
    (found,) = conditions(total(1 / e(m), m, j, n))
    (index,) = found.formula.free_symbols
    assert (found.formula, found.within) == (Ne(e(index), 0), (Ge(index, j), Ge(n, index)))
    assert index.is_integer


def test_an_inner_sum_needs_both_ranges():
    (found,) = conditions(total(total(1 / e(m, j), j, 1, m), m, 2, n))
    outer, inner = found.formula.lhs.args
    assert found.within == (Ge(outer, 2), Ge(n, outer), Ge(inner, 1), Ge(outer, inner))


def test_a_sum_needs_its_limits_defined_and_its_start_in_the_range_of_its_index():
    count = sequence("count", integer=True)
    found = conditions(total(e(k), k, count(1 / x), count(1 / y)))
    assert [each.formula for each in found] == [Ne(x, 0), Ne(y, 0), count(1 / x) > 0]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (1 / x <= sqrt(y), False),
        (x**a <= 1, False),
        (b**k <= 1, False),
        (x**k <= 1, True),
        (x**k + b**k <= 1, True),
        (And(x > 0, 1 / y <= 1), False),
        (And(y > 0, x**k <= 1), True),
        (Or(x > 0, y > 0), False),
        (Or(x <= 0, log(x) > 1), True),
        (Implies(x > 0, 1 / x <= 1), True),
        (Not(And(x > 0, 1 / x <= 1)), True),
        (total(e(k), k, 1, m) <= 1, False),
        (total(e(k), k, 1, m) <= total(e(k), k, m, 5), True),
    ],
    ids=str,
)
def test_what_would_grant_more_than_a_reader_expects(formula, expected):
    assert misleads(formula) is expected


@pytest.mark.parametrize(
    ("holder", "term", "needed"),
    [
        (x, y, []),
        (a, b, [b > 0]),
        (a, b + 1, []),
        (b, x, [x >= 0]),
        (b, x**2, []),
        (m, j + 1, []),
        (n, m, [m >= 0]),
        (k, n, [n > 0]),
        (size(1), x, [x >= 0]),
        (e(1), x, []),
        (u, v / 2, []),
        (u, S.Zero, []),
    ],
    ids=str,
)
def test_the_range_of_a_variable(holder, term, needed):
    assert range_conditions(holder, term) == needed


@pytest.mark.parametrize(
    ("holder", "term", "words"),
    [
        (x, u, "sorts differ"),
        (u, x, "sorts differ"),
        (f, S.Zero, "sorts differ"),
        (m, Rational(1, 2), "integer"),
        (m, x, "integer"),
        (Symbol("c", negative=True), -a, "declared"),
        (Symbol("c", even=True), 2 * m, "declared"),
        (Symbol("c", real=True, integer=False), x, "declared"),
        (sequence("c", nonzero=True)(1), a, "declared"),
    ],
    ids=str,
)
def test_a_term_that_cannot_stand_for_a_variable(holder, term, words):
    with pytest.raises(Malformed, match=words):
        range_conditions(holder, term)
