import sys

import pytest
import sympy
from sympy import Rational, exp, log, sqrt

from accreg_spec import growth
from accreg_spec.parsing import FormulaError, names_in, parse_formula, parse_relation

x, y, lam = sympy.symbols("x y lambda", real=True)
SYMBOLS = {"x": x, "y": y, "lambda": lam}


@pytest.mark.parametrize("evaluate", [True, False])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("log(exp(x) + exp(-y)) + (x^2 + y**2)/2", log(exp(x) + exp(-y)) + (x**2 + y**2) / 2),
        ("-x^2 + 2^-1 + 2^3^2", -(x**2) + Rational(1025, 2)),
        ("x - y - 1 + x/y/2*3", x - y - 1 + 3 * x / (2 * y)),
        ("0.1*lambda + 1e-30 + 007", lam / 10 + Rational(1, 10**30) + 7),
        ("x \u2212 2\u00d7y\n + pi", x - 2 * y + sympy.pi),
        ("Max(x, y, 1) + ceil(x) + abs(y)", sympy.Max(x, y, 1) + sympy.ceiling(x) + abs(y)),
        (
            "log(x, 4) + log2(y) + log1p(x) + sqrt(y)",
            log(x) / log(4) + log(y) / log(2) + log(1 + x) + sqrt(y),
        ),
        ("ceil(log(1e300)) + floor(log(8, 2))", sympy.Integer(691 + 3)),
        ("+".join(["x"] * 1200), 1200 * x),
        ("exp(x - 1e200) + cosh(y + 20000)", exp(x - 10**200) + sympy.cosh(y + 20000)),
    ],
    ids=range(10),
)
def test_formulas(text, expected, evaluate):
    assert parse_formula(text, SYMBOLS, evaluate=evaluate).doit() == expected


def test_as_typed_a_formula_keeps_its_domain():
    assert parse_formula("x/x + sqrt(y)^2", SYMBOLS) == 1 + y
    powers = parse_formula("x/x + sqrt(y)^2 + 0*log(x)", SYMBOLS, evaluate=False).atoms(sympy.Pow, log)
    assert {1 / x, sqrt(y), log(x)} <= powers


def test_relations():
    assert parse_relation("0 < x <= 1 or y = 2", SYMBOLS).subs({x: 1, y: 0}) == sympy.true
    assert parse_relation("0 < x <= 1 or y = 2", SYMBOLS).subs({x: 0, y: 0}) == sympy.false
    assert parse_relation("x^2 ≥ 0", SYMBOLS) == sympy.Ge(x**2, 0, evaluate=False)
    with pytest.raises(FormulaError, match="needs a comparison"):
        parse_relation("x + 1", SYMBOLS)


def test_names():
    assert names_in("b*log(a) + pi < 1e3*b and lambda > e") == ["b", "a", "lambda", "e"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("9^9^9^9", "exponent"),
        ("((9^999)^999)^999", "digits"),
        ("(x^9999)^9999", "exponent"),
        ("exp(1e9*log(9))", "exponent"),
        ("exp(x + 1e9*log(9))", "exponent"),
        ("ceil(exp(exp(exp(9))))", "digits"),
        ("12^0.7123456789", "too many digits"),
        ("1e999999999", "digits"),
        ("ceil(log10(1e300 + 0.123457))", "too near an integer"),
        ("acos(cos(1e300))", "cannot be worked out"),
        ("0.5^1e-300", "too many digits"),
        ("1e999*" * 500 + "x", "digits"),
        ("(" * 300 + "x" + ")" * 300, "nested"),
        ("-" * 4000 + "x", "nested"),
        ("sin(" * 40 + "x" + ")" * 40, "nested"),
        ("x+" * 3000 + "x", "more than 5,000"),
        ("2x", "operator is missing before 'x'"),
        ("(x)(y)", "operator is missing"),
        ("x²", "cannot stand"),
        ("x.real", "cannot stand"),
        ("x if y else 1", "operator is missing"),
        ("epx(x)", "did you mean exp"),
        ("lamda", "did you mean lambda"),
        ("e^x", r"write exp\(x\)"),
        ("exp", "is a function"),
        ("exp(x, y)", "one argument"),
        ("exp(*x)", "not complete"),
        ("0,5*x", "not 0,5"),
        ("x < 1", "comparison"),
        ("1/(x - x)", "divides by zero"),
        ("sqrt(-1)", "not a real number"),
        ("(x", "brackets"),
        ("", "empty"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, message):
    with pytest.raises(FormulaError, match=message):
        parse_formula(text, SYMBOLS)


def test_work_is_bounded(monkeypatch):
    monkeypatch.setattr(growth, "MAX_WORK", 10)
    with pytest.raises(FormulaError, match="too long"):
        parse_formula("sqrt(x + 12345)", SYMBOLS)
    assert sys.getprofile() is None


def test_a_formula_is_never_executed(tmp_path):
    with pytest.raises(FormulaError):
        parse_formula(f"open({str(tmp_path / 'made')!r}, 'w')", SYMBOLS)
    assert not list(tmp_path.iterdir())


def test_the_work_of_joining_comparisons_is_bounded_too(monkeypatch):
    monkeypatch.setattr(growth, "MAX_WORK", 10)
    with pytest.raises(FormulaError, match="too long"):
        parse_relation("x < y and y < x", SYMBOLS)


def test_a_maximum_that_sympy_cannot_compare_as_typed():
    text = "min(min(1/3, x^y*(1e-300/pi)) - 2, (1e300 + floor(1e999 - 1/3)) - log1p(acos(y + x)))"
    with pytest.raises(FormulaError, match="cannot be worked out"):
        parse_formula(text, SYMBOLS, evaluate=False)
