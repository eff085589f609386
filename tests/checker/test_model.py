"""Whether values meet a formula, or a hypothesis at every value of its variables."""

import pytest
from sympy import And, Eq, Implies, Ne, Not, Or, Rational, log, sqrt

from accreg_proofs.tables import Unmet
from accreg_spec.language import big_o, convex, sequence, total
from checker.made_up import a, assume, b, e, f, function, g, h, holds, j, k, m, model, n, size, t, unmet, x, y


def meets(values, claim, **options):
    try:
        model(values).require_hypothesis(assume(claim, **options))
    except Unmet:
        return False
    return True


def visited(**options):
    """The numbers at which a hypothesis about e is tried."""
    seen = []
    assert meets({e: lambda i: seen.append(i) or 0, x: Rational(7, 2)}, e(options["over"][0]) <= 0, **options)
    return [each for each in seen if each.is_number]


def test_a_formula_is_decided_exactly():
    assert holds(x**2 <= 2, {x: sqrt(2)})
    assert not holds(x**2 < 2, {x: sqrt(2)})
    with unmet("it does not hold: 4 <= 2"):
        model({x: 2}).require(x**2 <= 2, "it")


def test_a_formula_must_hold_for_all_values_of_what_is_left_free():
    assert holds(x >= 2 * y - 1, {x: y**2})
    assert not holds(x >= 2 * y, {x: y**2})
    assert holds(x > big_o(), {x: big_o() + 1})
    assert not holds(x > big_o(), {x: 10**9})


def test_a_formula_must_be_defined():
    for formula in (1 / (1 + 1 / x) <= 1, sqrt(x - 1) * sqrt(x - 4) <= 2):
        assert holds(formula, {x: 4})
        assert not holds(formula, {x: 0})


def test_each_term_of_a_sum_must_be_defined():
    for summand in (1 / (1 + 1 / e(m)), sqrt(e(m) - 1) * sqrt(e(m) - 4)):
        assert holds(total(summand, m, 1, 2) <= 9, {e: lambda i: 3 + i})
        assert not holds(total(summand, m, 1, 2) <= 9, {e: lambda i: 8 - 4 * i})
    assert holds(total(1 / m, m, 0, j) <= 0, {j: -1})


@pytest.mark.parametrize(
    ("term", "inside", "outside"),
    [
        (a, {a: Rational(1, 9)}, {a: 0}),
        (b, {b: 0}, {b: -1}),
        (m, {m: -1}, {m: Rational(1, 2)}),
        (size(1), {size: lambda _: 0}, {size: lambda _: -1}),
        (x, {x: log(a)}, {x: log(y)}),
    ],
    ids=["positive", "nonnegative", "integer", "sequence", "defined"],
)
def test_a_value_lies_in_the_range_of_what_it_stands_for(term, inside, outside):
    formula = term * t <= t
    assert holds(formula, inside | {t: 0})
    assert not holds(formula, outside | {t: 0})


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (And(convex(f), x > 0), True),
        (Or(convex(h), convex(f)), True),
        (Implies(x > 0, convex(f)), True),
        (Implies(convex(f), x > 0), False),
        (Implies(x > 0, Implies(convex(f), x > 0)), False),
        (Not(Or(convex(h), x < 0)), False),
        (Not(Eq(f, h), evaluate=False), False),
        (Not(Or(x > 1, x < 0)), True),
    ],
    ids=str,
)
def test_a_property_can_be_shown_but_not_assumed_or_denied(formula, expected):
    values = {f: function(t**2), h: function(-(t**2)), x: 1}
    if expected:
        assert holds(formula, values)
    else:
        with unmet("cannot assume or deny"):
            model(values).require(formula, "it")


def test_a_property_is_no_condition_of_a_hypothesis():
    assert not meets({f: function(t**2), x: 1}, x > 0, given=[convex(f)])


def test_a_hypothesis_needs_a_value_for_each_fixed_variable():
    with unmet("needs a value for x, y"):
        model({}).require_hypothesis(assume(x <= t, over=[t], given=[y <= t]))


def test_a_hypothesis_holds_where_a_condition_fails():
    assert meets({x: 5, y: 0}, x <= 1, given=[x > 0, y > 0])
    assert not meets({x: 5, y: 1}, x <= 1, given=[x > 0, y > 0])
    assert meets({x: 0}, 1 / x > 0, given=[x > 0])


def test_a_condition_that_is_left_open_is_assumed():
    assert meets({x: 2}, t**2 >= x, over=[t], given=[t >= x])
    assert not meets({x: Rational(1, 2)}, t**2 >= x, over=[t], given=[t >= x])
    assert meets({x: 2}, x <= 1, over=[t], given=[t >= x, t <= 1])
    assert meets({x: 2}, big_o() >= x, given=[big_o() >= x + 1])
    assert not meets({x: 2}, x <= 1, given=[big_o() >= x])


def test_a_quantified_variable_is_not_the_one_that_has_a_value():
    assert not meets({t: 0}, t <= 0, over=[t])


@pytest.mark.parametrize(
    ("variable", "given", "expected"),
    [
        (k, [k <= 3], [1, 2, 3]),
        (n, [n < 3], [0, 1, 2]),
        (m, [m >= -1, m <= 1], [-1, 0, 1]),
        (n, [n >= x, n + x <= 9, n >= 2, n <= 8], [4, 5]),
        (k, [k <= 4, Ne(k, 2), Or(k < 4, k > 9)], [1, 3]),
        (k, [k <= 4, 2 * k >= 5], [3, 4]),
        (m, [m >= 10**9, m <= 10**9], [10**9]),
        (n, [n >= -2, n <= 1], [0, 1]),
        (m, [m >= -(10**9), m >= 1, m <= 2, m <= 10**9], [1, 2]),
        (k, [k <= 0], []),
        (k, [k <= 10**9], []),
        (m, [m <= 3], []),
        (b, [b <= 3], []),
    ],
    ids=str,
)
def test_an_integer_in_a_short_range_is_tried_at_each_value(variable, given, expected):
    assert visited(over=[variable], given=given) == expected


def test_one_value_in_the_range_is_enough_to_fail():
    for bad in (0, 1, 2):
        assert not meets({e: lambda i, bad=bad: int(i == bad)}, e(n) <= 0, over=[n], given=[n <= 2])


def test_a_range_may_depend_on_another_quantified_integer():
    seen = []
    values = {e: lambda *at: seen.append(at) or 0}
    assert meets(values, e(k, n) <= 0, over=[n, k], given=[n <= k, k <= 2])
    assert seen == [(1, 0), (1, 1), (2, 0), (2, 1), (2, 2)]


def test_the_limit_of_an_empty_range_lies_in_its_own_range():
    assert meets({n: 0}, k >= 5, over=[k], given=[k <= n])
    assert not meets({n: -1}, k >= 5, over=[k], given=[k <= n])


@pytest.mark.parametrize(("counter", "least"), [(n, 0), (k, 1)], ids=str)
def test_the_least_value_of_a_counter_may_be_a_case_of_its_own(counter, least):
    claim = e(counter - least) <= 1
    assert meets(stepped(1, 0), claim, over=[counter])
    assert not meets(stepped(2, 0), claim, over=[counter])
    assert not meets(stepped(0, 2), claim, over=[counter])


def stepped(first, later):
    """A sequence that has no one formula for 0 and for the positive integers."""
    return {e: lambda i: {(True, False): first, (False, True): later}[i.is_zero, i.is_positive]}


def test_the_later_values_of_a_counter_are_integers():
    count = sequence("count", integer=True)
    assert meets({count: lambda i: {True: 1, False: i}[i.is_zero]}, count(n) >= 1, over=[n])


def test_every_later_value_of_a_counter_is_covered():
    assert not meets({}, Ne(n, 1), over=[n])
    assert not meets({}, n <= 1, over=[n])


@pytest.mark.parametrize("variable", [b, m], ids=str)
def test_a_variable_that_is_no_counter_is_not_split(variable):
    assert not meets({}, Or(Eq(variable, 0), variable >= 1), over=[variable])


def test_only_the_terms_that_a_hypothesis_reaches_lie_in_range():
    values = {size: lambda i: i - 3}
    assert meets(values, size(n) <= n, over=[n], given=[n >= 3])
    assert not meets(values, size(n) <= n, over=[n], given=[n >= 2])


def test_a_condition_does_not_excuse_the_range_of_its_own_terms():
    """Any nonnegative sequence would meet the conditions, and so break the hypothesis."""
    assert not meets({size: lambda i: -1 - i**2, x: 1}, x < 0, over=[t], given=[size(t) >= -x / 2])
    values = {size: lambda i: -1 - i**2, g: lambda i: -(i**2), x: 1}
    assert not meets(values, x < 0, over=[t], given=[size(t) - g(t) >= 0, g(t) <= 0])


def test_contradictory_conditions_do_not_excuse_a_value_at_a_number():
    assert not meets({a: -1}, a <= t, over=[t], given=[t > 1, t < 0])
