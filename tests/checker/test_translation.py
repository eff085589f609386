"""Each row is a claim that the facts prove, then false twins for which they must leave room."""

import pytest

from accreg_proofs.normal import Normaliser
from accreg_proofs.syntax import Malformed
from accreg_proofs.translation import Translation
from checker.shorthand import answer, read, twins

LINEAR = twins(
    ("true", "false"),
    ("x < y => x <= y", "x <= y => x < y"),
    ("x > y => y < x", "x >= y => y < x"),
    ("x <= y; x >= y => x == y", "x <= y => x == y", "x >= y => x == y"),
    ("x < y => x != y", "x <= y => x != y"),
    ("x < 0 or y < 0; not x < 0 => y < 0 and x >= 0", "x < 0 or y < 0 => y < 0"),
    ("Implies(x > 0, y > 0); x > 0 => y > 0", "Implies(x > 0, y > 0); y > 0 => x > 0"),
    ("3*x <= 1 => x <= 1/3", "3*x <= 1 => x <= 1/3 - 10^-30"),
    ("u == v => 2*v == 2*u", "u == v => u == -v", "norm(u) == norm(v) => u == v"),
    ("u == v => norm(u - v) == 0", "u == v => norm(u + v) == 0"),
    ("F == G => G == F", "F == G"),
    # Declared ranges.
    ("p > 0", "p >= 1", "s > 0"),
    ("s >= 0", "x >= 0"),
    ("gamma(x) > 0",),
    ("k > j => k >= j + 1", "x > y => x >= y + 1", "k > j => k > j + 1", "k < j => k < j - 1"),
    ("2*k < 2*j => k <= j - 1", "k/2 > 0 => k/2 >= 1", "k < x => k <= x - 1"),
    ("k^2 > 0 => k^2 >= 1", "1/n > 0 => 1/n >= 1", "2^s > 1 => 2^s >= 2"),
    ("x >= n => x >= 1", "x >= i => x >= 1"),
    # Signs of products.
    ("x^2 >= 0", "x^2 > 0", "x^3 >= 0"),
    ("x < 0; y < 0 => x*y > 0", "x < 0; y > 0 => x*y >= 0", "x < 0; y <= 0 => x*y > 0"),
    ("x < 0 => 1/x < 0", "x < 0 => s*x < 0"),
    ("x == 0; q > 0 => x^q == 0", "x == 0; q >= 0 => x^q == 0", "x == 0; q >= 0 => x^q > 0"),
    ("s == 0 => s^p == 0", "s == 0 => s^t == 0"),
    ("x >= 0 => x^k >= 0", "(y + 1)*(y + 1)^(2*k) >= 0"),
    ("y < 0 => (y + 1)^q*y <= 0", "y < 0 => (y + 1)^q*y < 0"),
    # Numbers.
    ("sqrt(2) < 1.4143 and pi > 3.1415 and log(2) < 0.6932", "sqrt(2) < 1.4142", "pi > 3.1416"),
    ("x > 0 => sqrt(2)*x < 1.5*x", "sqrt(2)*x <= 1.5*x", "x > 0 => sqrt(2)*x < 1.4*x"),
    ("x < 0 => sqrt(2)*x > 1.5*x", "x < 0 => sqrt(2)*x > 1.4*x"),
    ("sqrt(3)*2^q < 2*2^q", "sqrt(3)*2^q < 2"),
    ("exp(10^6/3) > 0", "exp(10^6/3) < 1"),
    # Denominators, piecewise functions and logarithms.
    ("p/(p + 1) < 1", "p/(p + 1) < 1/2", "x/(x + 1) < 1"),
    ("Max(x, y) + Min(x, y) == x + y", "Max(x, y) == x"),
    ("log(p) <= p - 1", "log(p) < p - 1"),
    ("x >= 1 => log(x) >= 0", "x >= 1 => log(x) > 0", "x >= 1/2 => log(x) >= 0"),
    ("x > 1 => log(x) > 0", "x > 1 => log(x) > 1/10"),
)

LOGARITHMS = twins(
    ("s <= t => s^3 <= t^3", "s <= t => s^3 < t^3", "s <= t => s^3 <= t^2"),
    ("p <= r => 1/r <= 1/p", "x <= y => 1/y <= 1/x", "x <= s => x^2 <= s^2"),
    ("s^2 <= 4*t^2 => s <= 2*t", "s^2 <= 4*t^2 => s <= t", "s*t <= s*p => t <= p"),
    ("s^2 - 4*t^2 <= 0 => s <= 2*t", "s^2 - 4*t^2 <= 0 => s <= t", "s^2 + 4*t^2 >= 0 => s >= 2*t"),
    ("-s^2 >= -t^2/4 => 2*s <= t", "-s^2 >= -t^2/4 => 3*s <= t"),
    ("(p + 1)^2*(r + 1) <= 4*(r + 1)^3 => p + 1 <= 2*(r + 1)",),
    ("s*t > 0 => s > 0", "s*t >= 0 => s > 0"),
    ("n^3 >= n^2", "n^3 > n^2", "p^3 >= p^2"),
)


@pytest.mark.parametrize(("claim", "true"), LINEAR)
def test_linear_facts(claim, true):
    assert answer(claim, "linear") == ("unsat" if true else "sat")


@pytest.mark.parametrize(("claim", "true"), LOGARITHMS)
def test_facts_in_logarithms(claim, true):
    assert answer(claim, "logarithms") == ("unsat" if true else "sat")


def test_a_vector_is_not_compared_with_a_number():
    with pytest.raises(Malformed):
        Translation(Normaliser(), False).formula(read("u == 1"))


def test_each_variable_and_fact_is_news_once():
    translation = Translation(Normaliser(), False)
    assert translation.formula(read("p <= 2*x")) == "(<= (+ v0 (* (- 2.0) v1)) 0.0)"
    assert translation.news() == "(declare-const v0 Real)\n(declare-const v1 Real)\n(assert (> v0 0.0))\n"
    translation.formula(read("p <= x"))
    assert translation.news() == ""


def test_the_legend_gives_the_powers_behind_each_variable():
    translation = Translation(Normaliser(), False)
    translation.formula(read("x^2*y <= 0"))
    x, y = read("x"), read("y")
    assert translation.legend() == (("v0", ((y, 1), (x, 2))), ("v1", ((y, 1),)), ("v2", ((x, 1),)))
