"""The built-in problems against their definitions, differentiated numerically by mpmath."""

import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from mpmath import mp, mpf

import accreg
from accreg.arithmetic.balls import Balls
from accreg.arithmetic.choice import arithmetic_for

A, B = [[1, 2], [3, -1], [-1, 1]], [1, -1, 1]


def residuals(x):
    return [mpmath.fdot(a, x) - b for a, b in zip(A, B, strict=True)]


def logistic(x):
    losses = (mpmath.log1p(mpmath.exp(-b * mpmath.fdot(a, x))) for a, b in zip(A, B, strict=True))
    return sum(losses) / 3 + mpmath.fdot(x, x) / 20


FAMILIES = {
    "logistic": (accreg.logistic(A, B, l2="0.1"), logistic),
    "squares": (accreg.squares(A, B), lambda x: sum(r**2 for r in residuals(x)) / 2),
    "power-sum 2.5": (
        accreg.power_sum(A, B, "2.5"),
        lambda x: sum(abs(r) ** 2.5 for r in residuals(x)) / 2.5,
    ),
    "power-sum 3.5": (
        accreg.power_sum(A, B, "3.5"),
        lambda x: sum(abs(r) ** 3.5 for r in residuals(x)) / 3.5,
    ),
    "power-sum 4": (accreg.power_sum(A, B, 4), lambda x: sum(r**4 for r in residuals(x)) / 4),
    "log-sum-exp": (accreg.log_sum_exp(A, B), lambda x: mpmath.log(sum(map(mpmath.exp, residuals(x))))),
    "quadratic": (
        accreg.quadratic([[2, 2], [0, 3]], [1, -1]),
        lambda x: x[0] ** 2 + x[0] * x[1] + 1.5 * x[1] ** 2 + x[0] - x[1],
    ),
    "power-chain": (accreg.power_chain(2), lambda x: (abs(x[0] - x[1]) ** 3 + abs(x[1]) ** 3) / 3 - x[0]),
    "quartic": (
        accreg.expression("x^4 + (x - y)^4 + y^2"),
        lambda x: x[0] ** 4 + (x[0] - x[1]) ** 4 + x[1] ** 2,
    ),
    "functions": (
        accreg.expression(
            "2^x + cosh(y) + sqrt(1 + x^2) + max(x, y, 0)^6 + (3 + x)^(3 + y) + abs(log(2 + y))^5.5"
        ),
        lambda x: (
            2 ** x[0]
            + mpmath.cosh(x[1])
            + mpmath.sqrt(1 + x[0] ** 2)
            + max(*x, 0) ** 6
            + (3 + x[0]) ** (3 + x[1])
            + abs(mpmath.log(2 + x[1])) ** 5.5
        ),
    ),
    "formula": (
        accreg.expression("log(exp(x) + exp(-y)) + abs(x - y)**3"),
        lambda x: mpmath.log(mpmath.exp(x[0]) + mpmath.exp(-x[1])) + abs(x[0] - x[1]) ** 3,
    ),
}


def along(f, x, d, order):
    return mpmath.diff(lambda t: f([a + t * b for a, b in zip(x, d, strict=True)]), 0, order)


def derivative(jet, d, order):
    if order < 2:
        return jet.gradient().dot(d) if order else jet.value()
    return ((jet.hessian() if order == 2 else jet.tensor(order, d)) @ d).dot(d)


@pytest.mark.parametrize(("digits", "tolerance"), [(40, 1e-38), ("float64", 1e-12)])
@pytest.mark.parametrize("name", FAMILIES)
def test_derivatives_are_exact(name, digits, tolerance):
    (problem, f), arithmetic = FAMILIES[name], arithmetic_for(digits)
    x, d = [0.375, -0.75], [0.5, 1.25]
    jet = problem.objective.bind(arithmetic)(arithmetic.vector(x))
    with mp.workdps(60):
        for order in range(min(problem.objective.order, 5) + 1):
            expected = along(f, x, d, order)
            assert abs(expected - derivative(jet, arithmetic.vector(d), order)) <= tolerance * (
                1 + abs(expected)
            )
            if order > 1:
                quick = jet.directional(order, arithmetic.vector(d)).dot(arithmetic.vector(d))
                assert abs(expected - quick) <= tolerance * (1 + abs(expected))


@pytest.mark.parametrize("name", FAMILIES)
def test_balls_enclose_the_gradient(name):
    (problem, f), balls = FAMILIES[name], Balls(60)
    with balls.working, mp.workdps(60):
        slope = problem.objective.bind(balls)(balls.vector([Fraction(1, 3), 2])).gradient().entry(0)
        assert balls.lower(slope) <= along(f, [mpf(1) / 3, 2], [1, 0], 1) <= balls.upper(slope)
        assert slope.rad() < 1e-13


SMOOTHNESS = [(1, "2"), (2, "2"), (2, "2.5"), (2, "3"), (3, "3"), (3, "3.5"), (3, "4")]


@pytest.mark.parametrize("name", [name for name in FAMILIES if name not in ("formula", "functions")])
def test_no_pair_of_points_exceeds_a_bound_on_L(name):
    (problem, f), generator = FAMILIES[name], random.Random(1)
    bounds = {(p, Fraction(q)): problem.objective.smoothness(p, Fraction(q)) for p, q in SMOOTHNESS}
    bounds = {key: bound for key, bound in bounds.items() if bound is not None}
    assert bounds
    with mp.workdps(20):
        for (p, q), bound in bounds.items():
            for _ in range(25):
                x, y = ([mpf(generator.gauss(0, 1)) for _ in range(2)] for _ in range(2))
                angle = generator.uniform(0, 3.2)
                d = [mpmath.cos(angle), mpmath.sin(angle)]
                apart = mpmath.hypot(x[0] - y[0], x[1] - y[1])
                assert (
                    abs(along(f, x, d, p) - along(f, y, d, p)) <= float(bound) * apart ** float(q - p) + 1e-12
                )


@pytest.mark.parametrize(
    ("problem", "p", "q", "sharp"),
    [
        (accreg.logistic([[2]], [1]), 1, "2", 1),
        (accreg.logistic([[2]], [1]), 2, "3", 8 / (6 * 3**0.5)),
        (accreg.logistic([[2]], [1]), 3, "4", 2),
        (accreg.log_sum_exp([[1], [-1]]), 2, "3", 8 / (6 * 3**0.5)),
        (accreg.power_sum([[1]], [0], 3), 2, "3", 2),
        (accreg.power_sum([[1]], [0], "3.5"), 3, "3.5", 2.5 * 1.5 * 2**0.5),
        (accreg.expression("x^4"), 3, "4", 24),
    ],
)
def test_bounds_on_L_are_sharp_in_one_variable(problem, p, q, sharp):
    assert sharp <= problem.objective.smoothness(p, Fraction(q)) <= sharp * 1.0001


@pytest.mark.parametrize(
    "name", ["logistic", "squares", "power-sum 2.5", "power-sum 4", "quadratic", "power-chain"]
)
def test_the_modulus_of_convexity_is_valid(name):
    (problem, f), generator = FAMILIES[name], random.Random(2)
    known = problem.objective.convexity()
    for _ in range(40):
        x, d = ([mpf(generator.gauss(0, 2)) for _ in range(2)] for _ in range(2))
        bregman = f([x[0] + d[0], x[1] + d[1]]) - f(x) - along(f, x, d, 1)
        assert bregman >= float(known.modulus / known.degree) * mpmath.hypot(*d) ** float(known.degree)


@pytest.mark.parametrize(
    "problem",
    [
        accreg.squares([[1, 2], [2, 4], [3, 6]], [1, 2, 3]),
        accreg.quadratic([[1, 1], [1, 1]]),
        accreg.quadratic([[1, 0], [0, -1]]),
        accreg.expression("(x/3 + y)^2"),
    ],
)
def test_no_modulus_is_claimed_without_strict_convexity(problem):
    assert problem.objective.convexity() is None


def test_log_sum_exp_neither_overflows_nor_loses_a_small_term():
    arithmetic = arithmetic_for(30)
    at = accreg.log_sum_exp([[1, 0], [0, 1]]).objective.bind(arithmetic)
    with mp.workdps(40):
        assert abs(10**10 + mpmath.log(2) - at(arithmetic.vector([1e10, 1e10])).value()) < 1e-20
        assert list(at(arithmetic.vector([1e10, 1e10])).gradient()) == [0.5, 0.5]
        assert abs(mpf("1.3838965267367375306e-87") - at(arithmetic.vector([0, -200])).value()) < 1e-106


def test_a_string_is_its_decimal_and_a_float_its_binary_value():
    for number, expected in (
        ("0.1", Fraction(1, 10)),
        (0.1, Fraction(0.1)),
        (np.float32(0.1), 13421773 / Fraction(2**27)),
    ):
        result = accreg.minimize(accreg.squares([[1]], [number]), eps="1e-40")
        assert abs(Fraction(result.decimals[0]) - expected) <= Fraction(1, 10**40)


@pytest.mark.parametrize("labels", [[0, 1, 0], [1, 2, 1], np.array([-1.0, 1.0, -1.0])])
def test_any_two_labels_count_as_minus_and_plus_one(labels):
    expected = accreg.minimize(accreg.logistic(A, [-1, 1, -1], l2=1), eps="1e-20").decimals
    assert accreg.minimize(accreg.logistic(np.array(A), labels, l2=1), eps="1e-20").decimals == expected


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: accreg.logistic([[1], [2], [3]], [0, 1, 2]), "two labels"),
        (lambda: accreg.logistic([[1]], [5]), "class is unclear"),
        (lambda: accreg.squares([[1, 2], [3]], [1, 2]), r"A\[1\] has 1 entries"),
        (lambda: accreg.squares([[1], [2]], [1]), "b has 1 entries, but there are 2 rows"),
        (lambda: accreg.squares([], []), "A is empty"),
        (lambda: accreg.squares(np.array([[1.0], [np.nan]]), [1, 2]), r"A\[1\]\[0\] must be finite"),
        (lambda: accreg.squares([[1]], [1], l2=-1), "l2 must not be negative"),
        (lambda: accreg.squares([[1]], [1], l1=1, h=accreg.box(0, 1)), "one simple term"),
        (lambda: accreg.squares([[1]], [1], h=accreg.box(1, 0)), "box is empty"),
        (lambda: accreg.squares([[1]], [1], h=accreg.box([0, 0], 1)), "2 entries, but there are 1"),
        (lambda: accreg.squares([[1]], [1], h="l1"), "value and prox"),
        (lambda: accreg.squares([[1]], [1], x0=[1, 2]), "x0 has 2 entries"),
        (lambda: accreg.quadratic([[1, 2]]), "square"),
        (lambda: accreg.power_sum([[1]], [1], "1.5"), "power must be from 2"),
        (lambda: accreg.power_chain(0), "dimension"),
        (lambda: accreg.ball(0), "radius"),
        (lambda: accreg.expression("x + z", ["x", "y"]), "z"),
        (lambda: accreg.expression("3"), "no variables"),
        (lambda: accreg.from_callables(1, 2, x0=[0]), "value must be a function"),
    ],
)
def test_bad_arguments_are_refused_with_their_cause(build, cause):
    with pytest.raises(accreg.InputError, match=cause):
        build()
