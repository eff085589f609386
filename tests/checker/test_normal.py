from fractions import Fraction

import pytest
from sympy import Add, Mul, Rational, S, expand, log

from accreg_proofs.normal import Normaliser, declared_sign
from accreg_proofs.polynomials import TooLarge
from checker.shorthand import read, read_all, twins


def as_term(polynomial):
    return Add(
        *(
            Rational(c) * Mul(*(base.term**each for base, each in monomial))
            for monomial, c in polynomial.items()
        )
    )


def product(text, signs=declared_sign):
    coefficient, powers = Normaliser(signs).product(read(text))
    return coefficient, {str(base.term): each for base, each in powers.items()}


@pytest.mark.parametrize(
    ("equation", "identical"),
    twins(
        ("(x + 2*y)^2 == x^2 + 4*x*y + 4*y^2", "(x + 2*y)^2 == x^2 + 4*y^2"),
        ("3*x/(2*x + 2) == 1.5*x/(x + 1)", "3*x/(2*x + 2) == 3*x/(x + 1)"),
        ("1/(2*x + 2)^2 == 1/(4*(x + 1)^2)", "1/(2*x + 2)^2 == 1/(2*(x + 1)^2)"),
        ("1/(-p - 1) == -1/(p + 1)", "1/(-p - 1) == 1/(p + 1)"),
        ("(s*t)^q == s^q*t^q", "(x*y)^q == x^q*y^q", "(s*y)^q == s^q*y^q"),
        ("(12*p)^q == 4^q*3^q*p^q", "(-12*p)^q == 12^q*p^q"),
        ("(p/2)^q == 2^-q*p^q", "(p/2)^q == 2^q*p^q"),
        ("(s^2 + 2*s + 1)^q == (s + 1)^(2*q)", "(x^2 + 2*x + 1)^q == (x + 1)^(2*q)"),
        ("(1 + 1/p)^q == (p + 1)^q*p^-q", "(1 + 1/x)^q == (x + 1)^q*x^-q"),
        ("(s*t + s)^q == s^q*(t + 1)^q", "(s*x + s)^q == s^q*(x + 1)^q"),
        ("(s*p^q + s)^q == (s*p^q + s)^q", "(s*p^q + s)^q == s^q"),
        ("4^(q + 1) == 4*2^(2*q)", "4^(q + 1) == 2^(2*q)"),
        ("x^(1 + 1/q) == x^((q + 1)/q)", "x^(1 + 1/q) == x^(1/q)"),
        ("exp(x)*exp(y)^2 == exp(x + 2*y)", "exp(x)*exp(y)^2 == exp(x + y)"),
        ("((x + 1)^2 - x^2 - 2*x - 1)*y == 0", "((x + 1)^2 - x^2 - 2*x - 1)^q == 0"),
        ("((x + 1)^2 - x^2 - 2*x - 1)^2 == 0", "((x + 1)^2 - x^2 - 2*x - 1)^-1 == 0"),
        ("y/((x + 1)^2 - x^2 - 1) == y/(2*x)", "y/((x + 1)^2 - x^2 - 1) == y/x"),
        ("log(p*r) == log(p) + log(r)", "log(x*y) == log(x) + log(y)", "log(p*s) == log(p) + log(s)"),
        ("log(p^q/6) == q*log(p) - log(2) - log(3)", "log(x^2) == 2*log(x)"),
        ("log(p*exp(x)) == log(p) + x", "log(p*exp(x)) == log(p) + 1"),
        ("log(x*(y + 1)) == log(x*y + x)", "log(x*(y + 1)) == log(x*y + y)"),
        ("log(p/(10^70 + 1)) == log(p) - log(10^70 + 1)", "log(p/(10^70 + 1)) == log(p) + log(10^70 + 1)"),
        ("a(2*(x + 1)^2) == a(2*x^2 + 4*x + 2)", "a(x) == a(y)", "a(x) == b(x)", "a(x, y) == a(y, x)"),
        ("Max(x*(y + 1), z) == Max(x*y + x, z)", "Max(x, z) == Min(x, z)"),
        ("total(x*(i + 1), i, 0, n*(m + 1)) == total(x*i + x, i, 0, n*m + n)",),
        ("total(a(i), i, 0, n) == total(a(i), i, 0, n)", "total(a(i), i, 0, n) == total(a(i), i, 1, n)"),
        ("total(a(i), i, 0, n) == total(a(i), i, 0, n)", "total(a(i), i, 0, n) == total(b(i), i, 0, n)"),
        ("inner(u + 2*v, u - 2*v) == inner(u, u) - 4*inner(v, v)", "inner(u, v) == inner(u, w)"),
        ("inner(x*(u + y*v), w) == x*inner(w, u) + x*y*inner(w, v)", "inner(x*u, w) == inner(u, w)"),
        ("inner(x*u + y*u, w) == (x + y)*inner(u, w)", "inner(x*u + y*u, w) == (x - y)*inner(u, w)"),
        ("norm(2*u - 4*v) == 2*norm(2*v - u)", "norm(u - v) == norm(u + v)", "norm(-2*u) == -2*norm(u)"),
        ("norm(u/3) == norm(u)/3", "norm(x*u) == x*norm(u)"),
        ("norm(X(k*(k + 1)) - X(k^2 + k)) == 0", "norm(X(k*(k + 1)) + X(k^2 + k)) == 0"),
        ("norm(u*x/(x + 1) + u/(x + 1)) == norm(u)", "norm(u*x/(x + 1)) == norm(u)"),
        ("value(F, x*(u + v)) == value(F, x*u + x*v)", "value(F, u) == value(G, u)"),
        ("value(F, x*(u + v) - x*u - x*v) == value(F, 0)", "value(F, u) == value(F, 0)"),
    ),
)
def test_terms_share_a_normal_form_only_if_they_are_equal(equation, identical):
    left, right = map(Normaliser().polynomial, read(equation).args)
    assert (left == right) is identical


@pytest.mark.parametrize(
    "text",
    [
        "7/3",
        "3*x*y",
        "x/(2*y + 4)",
        "x/(-2*p - 4)",
        "sqrt(6*s)",
        "x^q",
        "log(x)",
        "log(-p)",
        "norm(3*u)/3 - norm(u) + x",
    ],
)
def test_the_normal_form_has_the_value_of_the_term(text):
    term = read(text)
    point = dict(
        zip(read_all("x; y; p; s; q; norm(3*u); norm(u)"), map(S, (5, 7, 11, 2, 3, 39, 13)), strict=True)
    )
    assert as_term(Normaliser().polynomial(term)).xreplace(point).doit() == term.xreplace(point)


def test_the_logarithm_of_zero_is_not_taken_apart():
    term = read("log((x + 1)^2 - x^2 - 2*x - 1)")
    assert as_term(Normaliser().polynomial(term)) == term


def test_a_huge_number_is_not_factorised():
    assert product("(p*(10^70 + 1)/3)^q") == (
        1,
        {"p": read("q"), str(10**70 + 1): read("q"), "3": read("-q")},
    )


def test_a_sum_is_turned_round_only_if_it_is_known_to_be_negative():
    assert product("-2*p - 4*r") == (-2, {"p + 2*r": 1})
    assert product("-2*x - 4*y") == (2, {"-x - 2*y": 1})
    assert product("-2*s - 4*sqrt(t)") == (-2, {"s + 2*sqrt(t)": 1})
    assert product("x - y", lambda term, strictly: not strictly) == (1, {"x - y": 1})


def test_a_factor_that_cancels_leaves_the_product():
    assert product("(2*p + 2)/(p + 1)") == (2, {})


def test_signs_that_are_known_let_a_power_be_split():
    assert product("(x*y)^q", lambda term, strictly: not strictly) == (1, {"x": read("q"), "y": read("q")})
    assert product("(x*y)^q") == (1, {"x*y": read("q")})


def test_a_huge_whole_power_is_refused():
    with pytest.raises(TooLarge):
        Normaliser().polynomial(read("(2*x + 2)^-(10^6)"))


def test_a_logarithm_is_linear_in_the_exponents():
    normal = Normaliser()
    found = as_term(normal.logarithm(Fraction(9, 2), normal.product(read("s^q"))[1]))
    assert found.doit() == 2 * log(3) - log(2) + read("q*log(s)")


@pytest.mark.parametrize(
    ("term", "cleared"),
    [
        ("x/(p + 1) - 3", "x - 3*(p + 1)"),
        ("x/(p + 1)^2 + y/(p + 1)", "x + y*(p + 1)"),
        ("x/(p + 1) + y/(p + 1)^3", "x*(p + 1)^2 + y"),
        ("x/(p + 1) + y/(r + 1)", "x*(r + 1) + y*(p + 1)"),
        ("x/(y + 1) - 3", "x/(y + 1) - 3"),  # that would turn an inequality round where y < -1
        ("x/(s + t) - 3", "x/(s + t) - 3"),
        ("x/p - sqrt(p + 1)", "x/p - sqrt(p + 1)"),
    ],
)
def test_only_positive_sums_are_cleared_from_denominators(term, cleared):
    normal = Normaliser()
    assert expand(as_term(normal.cleared(normal.polynomial(read(term))))) == expand(read(cleared))


def test_a_sum_is_factorised_only_into_nonnegative_factors():
    assert product("s*t + s") == (1, {"s": 1, "t + 1": 1})
    assert product("s*x + s") == (1, {"s*x + s": 1})


@pytest.mark.parametrize("text", ["sqrt(t)*s + s", "s*Abs(x) + s", "s**1000 + s"])
def test_sympy_is_left_to_factorise_only_small_rational_functions(text):
    assert product(text) == (1, {str(read(text)): 1})


def test_clearing_many_denominators_is_not_tried():
    normal = Normaliser()
    polynomial = normal.polynomial(Add(*(read(f"1/(p + {each})") for each in range(1, 9))))
    assert normal.cleared(polynomial) == polynomial


def test_the_logarithm_of_a_base_that_is_zero_stays_a_real_term():
    normal = Normaliser()
    ((_, (base, _)),) = normal.logarithm(*normal.product(read("0^q")))
    assert base.term == log(0, evaluate=False)
