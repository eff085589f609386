from fractions import Fraction
from math import inf

import mpmath
import pytest

from accreg_proofs.enclosure import Encloser, Unenclosed, bounds, sign
from checker.shorthand import read


def ends(text, low, high=None, **options):
    encloser = Encloser((read("x"), Fraction(low), high and Fraction(high)), **options)
    interval = encloser.factor(read(text))
    return float(interval.a), float(interval.b)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "1/3",
            "E",
            "pi",
            "sqrt(2)",
            "3^(-2/3)",
            "log(3)",
            "exp(-7/2)",
            "exp(exp(-2))",
            "2^pi",
            "gamma(7/3)",
        ),
        *("pi*E - 1", "(1 - pi)^3", "(1 - pi)^-2", "(pi/3)^2000", "log(1 + sqrt(3))", "log(2^pi)"),
    ],
)
def test_bounds_hold_a_number_tightly(text):
    number = read(text)
    value = Fraction(str(number.evalf(60)))
    low, high = bounds(number)
    assert low < value < high < low + abs(value) / 10**9


@pytest.mark.parametrize("text", ["exp(1/3)", "log(3)", "gamma(7/3)"])
def test_bounds_allow_for_mpmath_being_off_by_a_few_bits(text):
    number = read(text)
    value, (low, high) = Fraction(str(number.evalf(60))), bounds(number, 64)
    assert low < value * (1 - Fraction(8, 2**64)) < value * (1 + Fraction(8, 2**64)) < high


@pytest.mark.parametrize("text", ["0", "-3/4", "2^1000", "-2^-1000"])
def test_a_binary_fraction_is_its_own_bound(text):
    assert bounds(read(text)) == (Fraction(str(read(text))),) * 2


@pytest.mark.parametrize("text", ["exp(10^6)", "exp(-10^6)", "exp(exp(100))", "Max(0, exp(-exp(100)))", "x"])
def test_there_are_no_rational_bounds_of_absurd_length(text):
    with pytest.raises(Unenclosed):
        bounds(read(text))


def test_the_callers_precision_plays_no_part():
    with mpmath.workprec(5):
        low, high = ends("log(x)", 2, 2)
        assert mpmath.mp.prec == 5
    assert (low, high) == pytest.approx((0.6931471805599453,) * 2, rel=1e-15)


@pytest.mark.parametrize(
    ("text", "low", "high", "expected"),
    [
        ("x", "-1/4", "3", (-0.25, 3)),
        ("2*x + 1", "1", "3", (3, 7)),
        ("x^2", "-2", "3", (0, 9)),
        ("Pow(x, 0, false)", "-2", "3", (1, 1)),  # as written, so that 0^0 is 1
        ("x^3", "-2", "3", (-8, 27)),
        ("1/x", "-4", "-2", (-0.5, -0.25)),
        ("sqrt(x)", "4", "9", (2, 3)),
        ("sqrt(x)", "0", "9", (0, 3)),
        ("sqrt(x)", "0", "1/4", (0, 0.5)),
        ("sqrt(x)", "0", "0", (0, 0)),
        ("x^(-1/2)", "1/4", "16", (0.25, 2)),
        ("x^(1/2000)", "0", "1", (0, 1)),
        ("2^x", "-1", "3", (0.5, 8)),
        ("-3*x*2^x", "1", "3", (-72, -6)),
        ("log(x)/log(2)", "1/2", "8", (-1, 3)),
        ("Abs(x)", "-3", "2", (0, 3)),
        ("Max(x, 1)", "-3", "2", (1, 2)),
        ("Min(x, 1)", "-3", "2", (-3, 1)),
        ("ceiling(x)", "-3/2", "5/2", (-1, 3)),
        ("floor(x)", "-3/2", "5/2", (-2, 2)),
        ("ceiling(x)", "0", "2", (0, 2)),
        ("gamma(x)", "3", "5", (2, 24)),
        ("gamma(x)", "1/2", "1", (1, 1.772453850905516)),
    ],
)
def test_a_range_is_mapped_to_the_range_of_values(text, low, high, expected):
    assert ends(text, low, high) == pytest.approx(expected, rel=1e-14, abs=0)


@pytest.mark.parametrize(
    ("text", "low", "high"),
    [
        *(("1/x", "0", "1"), ("x^-2", "-1", "1"), ("x^(-1/2)", "0", "1"), ("sqrt(x)", "-1/1000", "1")),
        *(("log(x)", "0", "1"), ("log(x^2)", "-1", "1"), ("x^x", "-2", "-1"), ("gamma(x)", "0", "1")),
        *(
            ("gamma(x)", "1", "1e20"),
            ("gamma(x)", "-3/4", "-1/4"),
            ("sign(x)", "1", "2"),
            ("x + y", "1", "2"),
        ),
    ],
)
def test_what_may_be_undefined_is_refused(text, low, high):
    with pytest.raises(Unenclosed):
        ends(text, low, high)


def test_an_even_power_has_a_logarithm_where_its_base_is_negative():
    assert ends("log(x^2)/log(2)", "-4", "-2") == pytest.approx((2, 4))


def test_a_huge_exponent_gives_a_safe_bound_at_once():
    huge, tiny = (Encloser().factor(read(text)) for text in ("exp(10^30)", "exp(-10^30)"))
    assert 10**100 < huge.a < inf == huge.b
    assert tiny.a == 0 < tiny.b < 1e-100


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x", (1, 1)),  # each is divided by its highest power of x
        ("x^2 - 4*x", (0.75, 1)),
        ("x*(x + 8) + x^2", (2, 2.5)),
        ("1 + 1/x", (1, 1.0625)),
        ("x - 2*sqrt(x)", (0.5, 1)),
        ("Max(sqrt(x), 1)", (4, inf)),
        ("Abs(32/x)", (0, 2)),
        ("sqrt(Max(x - 32, 0))", (0, inf)),
        ("2^-x", (0, 2**-16)),
        ("log(4*x^2)/log(2)", (10, inf)),
        ("log(1/x)/log(2)", (-inf, -4)),
        ("log(2 + 32/x)/log(2)", (1, 2)),
    ],
)
def test_a_tail_from_sixteen_is_enclosed(text, expected):
    assert ends(text, 16) == pytest.approx(expected, rel=1e-14, abs=0)


def test_on_a_tail_a_logarithm_is_below_a_multiple_of_the_root():
    assert ends("sqrt(x) - log(x)/log(2)", 64, small_logs=True) == pytest.approx((1 - 6 / 8, 1))
    assert ends("sqrt(x) - log(x)/log(2)", 64)[0] == -inf


def test_an_exponential_is_seen_to_beat_a_power():
    assert ends("x*2^-x", 16, small_logs=True) == pytest.approx((0, 16 / 2**16))
    assert ends("-x*exp(-x)", 16, small_logs=True) == pytest.approx((-16 * mpmath.exp(-16), 0))


def test_a_tail_starts_only_where_log_over_root_falls():
    assert ends("x", 8) == (1, 1)
    with pytest.raises(ValueError, match="tail"):
        ends("x", 7)  # e^2 is 7.39


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *(("0", 0), ("1/3", 1), ("-1/3", -1), ("pi - 3", 1), ("3 - pi", -1), ("floor(pi) - 3", 0)),
        ("log(1 + 10^-60) - 10^-60", -1),
        ("exp(10^-200) - 1 - 10^-200", 1),
        ("1/(exp(10^-60) - 1)", 1),
        ("log(6) - log(2) - log(3)", None),
        ("exp(-10^30)", None),
        ("-exp(-10^30)", None),
        ("1/(log(6) - log(2) - log(3))", None),
    ],
)
def test_a_sign_is_given_only_when_it_is_certain(text, expected):
    assert sign(read(text)) == expected


def test_a_logarithm_is_not_taken_to_fall_behind_a_cube_root_too_early():
    """The difference is positive at 8 and negative at 20."""
    assert ends("1.05*x^(1/3) - log(x)", 8, small_logs=True)[0] < 0
