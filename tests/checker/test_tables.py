"""A Python function counts as a sequence only while its answers agree."""

import pytest
from sympy import Lambda, Rational, S, Symbol, ceiling, log, sympify

from accreg_proofs.tables import Table
from checker.made_up import a, b, k, m, n, t, unmet, x


def table(function):
    return Table("e", lambda *at: sympify(function(*at), strict=True))


def ask(function, *points):
    found = table(function)
    return [found.at([S(each) for each in point]) for point in points]


def marks(number):
    """1 at that number, written so, and 0 at any other and at any symbol."""
    return lambda *at: int(at[-1] == number)


def test_an_answer_for_a_symbol_is_a_formula():
    assert ask(lambda i, j: i - 2 * j, (k + 1, x), (3, m), (x, x)) == [k + 1 - 2 * x, 3 - 2 * m, -x]


def test_the_function_is_asked_once_at_a_point():
    answers = iter(range(9))
    assert ask(lambda _: next(answers), (1,), (2,), (1,)) == [0, 1, 0]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("symbol", "number"), [(k, 2), (n, 0), (m, -1), (a, S.Half), (x, -S.Half)], ids=str)
def test_a_number_must_agree_with_the_formula_for_its_range(symbol, number, order):
    with unmet("answers differently"):
        ask(marks(number), *[(symbol,), (7,), (number,)][::order])


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("symbol", "number"), [(k, 0), (n, -1), (m, S.Half), (a, 0), (b, -S.Half)], ids=str)
def test_a_number_outside_that_range_need_not(symbol, number, order):
    assert ask(marks(number), *[(symbol,), (number,)][::order]) == [0, 1][::order]


def test_two_formulas_must_agree_where_their_ranges_meet():
    assert ask(lambda i: abs(i) if i.is_integer else i, (m,), (b,)) == [abs(m), b]
    assert ask(lambda i: i if i.is_integer else ceiling(i), (m,), (b,)) == [m, ceiling(b)]
    with unmet("answers differently"):
        ask(lambda i: abs(i) if i.is_integer else i, (m,), (x,))


def test_a_number_has_one_answer_however_it_is_written():
    two = log(36) / (log(2) + log(3))
    for points in ([(2,), (two,)], [(two,), (2,)]):
        with unmet("answers differently"):
            ask(marks(2), *points)
    assert ask(marks(2), (2,), (log(7),)) == [1, 0]


def test_points_meet_only_if_they_do_in_every_place():
    assert ask(marks(2), (1, k), (3, 2)) == [0, 1]
    assert ask(marks(2), (k,), (3, 2)) == [0, 1]
    for general in ((3, k), (k, k)):
        with unmet("answers differently"):
            ask(marks(2), general, (3, 2))


def test_answers_may_differ_in_form():
    assert ask(lambda i: (i + 1) ** 2 if i.is_integer else i**2 + 2 * i + 1, (m,), (x,))[0] == (m + 1) ** 2


def test_objectives_are_compared_as_functions():
    assert len(ask(lambda i: Lambda(t, 2 * t) if i == 2 else Lambda(x, i * x), (k,), (2,))) == 2
    with unmet("answers differently"):
        ask(lambda i: Lambda(t, 3 * t) if i == 2 else Lambda(x, i * x), (k,), (2,))


@pytest.mark.parametrize("point", [5, k], ids=str)
def test_a_function_may_have_no_answer(point):
    with unmet("has no value"):
        ask(lambda i: [1, 2][i], (point,))


def test_a_copy_goes_its_own_way():
    first = table(marks(2))
    second = first.copy()
    assert (first.at([k]), second.at([S(2)])) == (0, 1)


def test_the_first_terms_are_the_general_one_and_the_earliest():
    found = table(lambda i: Rational(1, 2) * i)
    for point in (9, 2, k, 1, 7, x, 4):
        found.at([S(point)])
    expected = [("e(j)", Symbol("j") / 2), ("e(1)", S.Half), ("e(2)", 1), ("e(4)", 2)]
    assert list(found.first_terms().items()) == expected


def test_each_place_has_a_letter_of_its_own():
    found = table(lambda first, second, third: first + second * third)
    found.at([k, S(5), k])
    found.at([k, S(6), k])
    assert found.first_terms() == {"e(j, 5, l)": Symbol("j") + 5 * Symbol("l")}
