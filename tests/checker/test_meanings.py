"""The vocabulary of analysis on functions of one variable whose constants are known in closed form."""

import pytest
from sympy import Abs, Eq, Rational, exp, sqrt

from accreg_proofs import meanings
from accreg_proofs.syntax import Malformed
from accreg_spec.language import (
    adds_power,
    analysis,
    convex,
    cubic_step,
    gradient,
    hessian,
    minimises,
    minimises_power,
    smooth,
    subgradient,
    uniformly_convex,
    value,
)
from checker.made_up import f, function, h, holds, model, n, t, u, v, x

HALF, LITTLE = Rational(1, 2), Rational(1, 1000)


def jet(body, at, orders):
    values = model({f: function(body), u: at, v: 1})
    return [values.value(term) for term in (value(f, u), gradient(f, u), hessian(f, u, v))[:orders]]


@pytest.mark.parametrize(
    ("body", "at", "expected"),
    [
        (t**3 - 2 * t + 1, 2, [5, 10, 12]),
        (Abs(t) ** 3, -2, [8, -12, 12]),
        (5 * Abs(t - 1) ** 3 + t, 3, [43, 61, 60]),
        (Abs(3 * t + 1) ** Rational(5, 2), -Rational(5, 3), [32, -60, Rational(135, 2)]),
        (Abs(t) ** Rational(3, 2), -9, [27, -Rational(9, 2)]),
        (Abs(t) ** Rational(3, 2), 0, [0, 0]),
        (Abs(t), -3, [3]),
    ],
    ids=str,
)
def test_values_and_derivatives(body, at, expected):
    assert jet(body, at, len(expected)) == expected


def test_a_slope_is_written_without_the_sign_function_where_it_can_be():
    assert model({f: function(Abs(t) ** 3 / 3), u: x}).value(gradient(f, u)) == x * Abs(x)
    assert model({f: function(Abs(t) ** Rational(5, 2))}).value(gradient(f, u)) == 5 * u * sqrt(Abs(u)) / 2


@pytest.mark.parametrize(
    "body",
    [Abs(t), exp(t), 1 / t, t * Abs(t), Abs(t**2 - 1) ** 3, Abs(t) ** 3 * Abs(t - 1) ** 3, Abs(t) ** x],
    ids=str,
)
def test_a_function_that_is_not_plainly_differentiable_has_no_gradient(body):
    with pytest.raises(Malformed, match="smooth powers"):
        jet(body, 2, 2)


def test_the_body_of_a_function_is_a_term_in_a_real_x():
    assert (meanings.body(function(t**3)), meanings.body(t**3)) == (x**3, t**3)


def test_the_hessian_acts_on_its_direction():
    assert model({f: function(t**3), u: 2, v: 5}).value(hessian(f, u, v)) == 60


def test_the_gradient_of_a_taylor_model():
    """Around 1, 4 t^3 = 4 + 12 h + 12 h^2 + 4 h^3."""
    values = model({f: function(t**4), u: 1, v: 4})
    found = [values.value(analysis.model_gradient(f, order, u, v)) for order in (1, 2, 3, 4)]
    assert found == [4, 40, 148, 256]


@pytest.mark.parametrize(
    "term", [analysis.model_gradient(f, n, u, v), analysis.Convex(f), value(h, u)], ids=str
)
def test_what_has_no_value(term):
    with pytest.raises(Malformed):
        model({f: function(t**2), u: 1, v: 2}).value(term)


def test_a_property_without_a_meaning_never_holds():
    with pytest.raises(Malformed, match="no meaning"):
        meanings.holds(analysis.Property, [])


@pytest.mark.parametrize(
    ("body", "true", "false"),
    [
        (t**2, uniformly_convex(f, 2, 2), uniformly_convex(f, 2, 2 + LITTLE)),
        (t**4, uniformly_convex(f, 4, 1), uniformly_convex(f, 4, 1 + LITTLE)),
        (t**2, uniformly_convex(f, 1, 0), uniformly_convex(f, HALF, 0)),
        (t**2, uniformly_convex(f, 2, 0), uniformly_convex(f, 2, -LITTLE)),
        (t**2, smooth(f, 1, 1, 2), smooth(f, 1, 1, 2 - LITTLE)),
        (-(t**3), smooth(f, 2, 1, 6), smooth(f, 2, 1, 6 - LITTLE)),
        (t**2, smooth(f, 2, 2, 1), smooth(f, 1, 2, 1)),
        (t**3, smooth(f, 3, 1, 0), smooth(f, 1, 1, 1000)),
        (t, smooth(f, 1, 1, 1), smooth(f, 0, 1, 1)),
        (t**2, smooth(f, 2, 1, 1), smooth(f, Rational(5, 2), 1, 1)),
        (t**2, subgradient(f, u, 2 * u), subgradient(f, u, u)),
        ((t - 3) ** 2, minimises(f, u), minimises(f, 0)),
    ],
    ids=str,
)
def test_a_property_with_its_sharp_constant(body, true, false):
    values = {f: function(body), u: 3}
    assert holds(true, values)
    assert not holds(false, values)


def test_convexity():
    assert [holds(convex(f), {f: function(body)}) for body in (t, t**4, t**3, -(t**2))] == [1, 1, 0, 0]


def test_a_stationary_point_of_a_concave_function_is_no_minimiser():
    assert not holds(minimises(f, u), {f: function(-(t**2)), u: 0})


def test_two_objectives_are_the_same_only_if_they_are_everywhere():
    assert holds(Eq(f, h), {f: function((t + 1) ** 2), h: function(t**2 + 2 * t + 1)})
    assert not holds(Eq(f, h), {f: function(t**2), h: function(t**3)})


def test_a_power_is_added_with_its_weight_over_its_degree():
    values = {f: function(t), h: function(t + 3 * (t - 5) ** 4), u: 5}
    assert holds(adds_power(h, f, 12, u, 4), values)
    assert not holds(adds_power(h, f, 3, u, 4), values)


@pytest.mark.parametrize(
    ("body", "weight", "start", "end", "expected"),
    [
        (t**2, 2, Rational(15, 2), Rational(9, 2), True),  # 15 + 2 h + |h| h = 0 at h = -3
        (t**2, 2, Rational(15, 2), 0, False),
        (t**2, 0, 3, 0, True),
        (-9 * t, 2, 1, 4, True),
        (t - t**2, 2, 0, 1, False),  # stationary, but the model is least at h = -1 - sqrt(2)
        (t + t**2, -2, 0, -1, False),  # stationary, but the model has no minimum
    ],
    ids=str,
)
def test_a_cubic_step_minimises_the_model(body, weight, start, end, expected):
    assert holds(cubic_step(f, weight, u, v), {f: function(body), u: start, v: end}) is expected


@pytest.mark.parametrize(
    ("slope", "weight", "degree", "end", "expected"),
    [
        (54, 2, 4, 2, True),  # 54 + 2 (z - 5)^3 = 0
        (54, 2, 4, 8, False),
        (6, 2, 2, 2, True),
        (0, 0, 3, 9, True),
        (-54, -2, 4, 2, False),  # a maximum
        (1, 2, HALF, 1, False),  # stationary, but the power is concave
    ],
    ids=str,
)
def test_the_minimiser_of_a_slope_plus_a_power(slope, weight, degree, end, expected):
    claim = minimises_power(slope * u, weight, 5 * u, degree, v)
    assert holds(claim, {u: 1, v: end}) is expected
