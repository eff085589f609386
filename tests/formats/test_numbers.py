import decimal
from decimal import Decimal
from fractions import Fraction as F

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from accreg.arithmetic.exact import exact, exact_vector
from accreg.errors import InputError
from accreg.formats.printing import exact_text

quick = settings(derandomize=True, deadline=None, max_examples=150)
TENTH_IN_BINARY = F(3602879701896397, 2**55)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("0.1", F(1, 10)),
        (" -1/3 ", F(-1, 3)),
        ("1.5D+03", 1500),
        ("\u22122.5e-1", F(-1, 4)),
        (".5", F(1, 2)),
        ("5.", 5),
        ("-0x1.8p-3", F(-3, 16)),
        ("0e999999999", 0),
        (0.1, TENTH_IN_BINARY),
        (Decimal("0.1"), F(1, 10)),
        (mpmath.mpf(-0.1), -TENTH_IN_BINARY),
        (np.float64(0.1), TENTH_IN_BINARY),
        (np.float32(0.1), F(13421773, 2**27)),
        (np.int8(-7), -7),
    ],
)
def test_exact_values(value, expected):
    result = exact(value, "x")
    assert result == expected
    assert type(result.numerator) is int


@pytest.mark.parametrize(
    "value",
    [
        *["", ".", "e5", "1e", "1_0", "1,5", "1/0", "1/2/3", "0x", "--1", "nan", "-Infinity", "1" * 60_000],
        *["1e999999999", "1e-999999999", "0x1p999999999", "1e" + "9" * 5000, "1e90000/1e-90000"],
        *[True, np.True_, None, 1j, [1], np.ones(2), float("nan"), float("inf"), np.float32("inf")],
        *[Decimal("NaN"), Decimal("1e999999999"), mpmath.inf, mpmath.nan, mpmath.ldexp(1, 10**12)],
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_is_no_finite_number_is_refused_by_name(value):
    with pytest.raises(InputError, match=r"^the weight "):
        exact(value, "the weight")


def test_numbers_longer_than_pythons_limit_on_integers():
    text = "0." + "3" * 9000
    assert exact(text, "x") == F(10**9000 // 3, 10**9000)
    assert exact_text(exact(text, "x")) == text


def test_vectors():
    assert exact_vector(np.array([1, 2]), "b") == exact_vector(["1", 2.0], "b") == (1, 2)
    with pytest.raises(InputError, match=r"b\[1\]"):
        exact_vector([1, "x"], "b")
    for wrong in ("12", 12, {1, 2}, np.array(1.0)):
        with pytest.raises(InputError, match="b must be a list"):
            exact_vector(wrong, "b")


@quick
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_floats_spellings_agree_with_python(number):
    assert exact(number.hex(), "x") == F(exact_text(F(number))) == F(number)
    assert exact(repr(number), "x") == F(repr(number))


@quick
@given(st.fractions(), st.integers(-400, 400))
def test_printed_numbers_read_back_exactly(fraction, shift):
    value = fraction * F(10) ** shift
    assert exact(exact_text(value), "x") == value


def test_printing_ignores_the_callers_decimal_context():
    with decimal.localcontext(prec=2, rounding=decimal.ROUND_DOWN, traps=[decimal.Inexact]):
        assert [exact_text(F(text)) for text in ("1234", "0.0000023", "1/3")] == ["1234", "2.3e-6", "1/3"]
