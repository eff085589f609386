"""What a term comes to under a witness's values."""

import pytest
from sympy import Lambda, Rational, ceiling, floor, log, sqrt

from accreg_spec.language import inner, norm, sequence, total, value
from checker.made_up import e, f, function, g, j, m, mended, model, n, t, three, u, unmet, v, x, y


def test_a_vector_is_a_number():
    values = model({u: -2, v: 5})
    assert (values.value(norm(u)), values.value(inner(u, v - u))) == (2, -14)


def test_a_value_may_mention_other_values_and_constants():
    assert model({x: y + mended, y: three}).value(2 * x) == 10


def test_a_variable_without_a_value_or_with_itself_for_one_stays_free():
    assert model({x: x, t: 1}).value(x + y + t) == x + y + 1


def test_a_bound_variable_hides_a_value_but_not_inside_another_value():
    values = model({x: 1, y: x})
    assert [values.value(x + y), values.value(x + y, {x: Rational(5)}), values.value(x + y)] == [2, 6, 2]


def test_rounding_is_exact():
    values = model({x: 4**20, y: 4**20 + 1})
    found = [values.value(kind(log(each) / log(4))) for kind in (floor, ceiling) for each in (x, y)]
    assert found == [20, 20, 20, 21]
    assert values.value(ceiling(t / 2)) == ceiling(t / 2)


def test_a_sum_has_both_its_ends_and_may_be_empty():
    values = model({n: 4, e: lambda i: i**2})
    assert [values.value(total(e(m), m, low, n)) for low in (2, 4, 5, 9)] == [29, 16, 0, 0]
    assert values.value(total(total(j, j, 1, m), m, 1, n)) == 20


@pytest.mark.parametrize(("low", "high"), [(j, 3), (1, j), (1, 10**9), (-(10**9), 1)], ids=str)
def test_a_sum_needs_a_short_range_between_numbers(low, high):
    with unmet("cannot add up"):
        model({}).value(total(m, m, low, high))


def test_a_short_sum_may_lie_far_out():
    assert model({}).value(total(m, m, 10**9, 10**9 + 1)) == 2 * 10**9 + 1


def test_a_sequence_needs_a_function_and_an_objective_a_lambda():
    for values, term in (({}, e(1)), ({e: 1}, e(1)), ({f: 1, u: 0}, value(f, u))):
        with unmet("no function|needs a Lambda"):
            model(values).value(term)


def test_the_variable_of_an_objective_is_its_own():
    stage = sequence("stage", "objective")
    values = model({stage: lambda i: Lambda(x, i * x**2 + y), x: 100, y: 1, u: 2})
    assert values.value(value(stage(3), u)) == 13


def test_the_values_that_are_missing():
    values = model({x: 1, e: lambda i: i})
    assert values.missing(x + y <= three * e(n), total(g(m), m, 1, 2) > t, bound=[t]) == ["g", "n", "y"]


def test_the_description_shows_each_variable_and_the_terms_that_were_looked_at():
    values = model({x: y / 3, y: 1, f: function(t**2), e: lambda i: sqrt(i), g: lambda i: i})
    values.value(e(2))
    assert values.describe() == {"x": "1/3", "y": "1", "f": "x**2", "e(2)": "sqrt(2)"}


def test_the_description_keeps_a_long_number_exact():
    assert model({x: 1 + Rational(1, 10**60)}).describe() == {"x": f"{10**60 + 1}/{10**60}"}
