"""Each row is a claim that the facts prove, then false twins for which they must leave room."""

import pytest

from checker.shorthand import answer, twins


@pytest.mark.parametrize(
    ("claim", "true"),
    twins(
        ("x == y => a(x) == a(y)", "x <= y => a(x) == a(y)", "x == y => a(x) == b(y)", "a(1) == a(2)"),
        ("x == y => a(x, z) == a(y, z)", "x == y => a(x, z) == a(y, q)", "x == y => a(x, 1) == a(y, 2)"),
        ("x == y; z == q => a(x, z) == a(y, q)", "x == y => a(x) == a(y, z)"),
        ("j == k => value(F, X(j)) == value(F, X(k))", "j == k => value(F, X(j)) == value(G, X(k))"),
        ("j == k => norm(X(j) - u) == norm(X(k) - u)", "j == k => norm(X(j) - u) == norm(X(k) - v)"),
        ("x == y => a(x, u) == a(y, u)", "a(u) == a(x)"),
        ("j == k; i == m => total(a(n), n, j, i) == total(a(n), n, k, m)",),
        (
            "m == n => total(a(i), i, 0, m) == total(a(i), i, 0, n)",
            "total(a(i), i, 0, m) == total(a(i), i, 0, n)",
        ),
    ),
)
def test_equal_arguments_give_equal_values(claim, true):
    assert answer(claim, "linear") == ("unsat" if true else "sat")


def test_the_index_of_a_sum_is_not_an_argument():
    """Were it a variable, it could make one summand equal the other."""
    assert answer("n == 1 => total(x*i, i, 0, 3) == total(x*i*n, i, 0, 3)", "polynomial") == "sat"


@pytest.mark.parametrize(
    ("claim", "true"),
    twins(
        ("x^2 + y^2 >= 2*x*y", "x^2 + y^2 > 2*x*y"),
        ("x == 2 => x^12 == 4096", "x == 2 => x^12 == 2048"),
        ("x == -2 => 1/x == -1/2", "x == -2 => 1/x == 1/2"),
        ("s == 8 => s^(2/3) == 4", "s == 8 => s^(2/3) == 2"),
        ("x == sqrt(2) => x^2 == 2", "x == sqrt(2) => x^2 == 3"),
        ("p^q == 3 => p^(2*q + 1) == 9*p", "p^q == 3 => p^(2*q + 1) == 9"),
        ("2^q == 3 => 4^q == 9", "2^q == 3 => 4^q == 6"),
    ),
)
def test_monomials_are_products(claim, true):
    assert answer(claim, "polynomial") == ("unsat" if true else "sat")


@pytest.mark.parametrize(
    ("claim", "true"),
    twins(
        ("p <= r; q >= 0 => p^q <= r^q", "p <= r => p^q <= r^q"),
        ("q >= 2 => 2^q >= 4", "q >= 2 => 2^q > 4"),
        ("log(p + 1) > log(p)", "log(p + 1) > log(r)"),
        ("log(p + 2) > log(2)", "log(p + 1) > log(2)"),
        ("n > 1 => log(n) >= log(2)", "log(n) >= log(2)"),
        ("log(p)/(log(2) + 1) >= 1 => log(p) >= 1", "log(p)/(log(2) + 1) >= 1 => log(p) >= 2"),
    ),
)
def test_logarithms_keep_order(claim, true):
    assert answer(claim, "logarithms") == ("unsat" if true else "sat")


@pytest.mark.parametrize(
    ("claim", "views"),
    [
        ("x + y >= x^2 => x + y >= 0", "linear logarithms polynomial both"),
        ("x^2 + y^2 >= 2*x*y", "polynomial both"),
        ("q >= 2 => 2^q >= 4", "logarithms both"),
        ("q >= 2 => 2^q >= 4 and x^2 + 1 >= 2*x", "both"),
        ("log(p + 1) > log(p)", "logarithms both"),
    ],
)
def test_each_view_holds_its_own_layers_and_no_others(claim, views):
    proving = [
        view for view in ("linear", "logarithms", "polynomial", "both") if answer(claim, view) == "unsat"
    ]
    assert proving == views.split()
