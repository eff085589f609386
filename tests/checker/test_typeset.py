"""A typeset formula says what the formula says."""

import pytest
import sympy
from sympy import Abs, And, Eq, Implies, Max, Ne, Not, Or, Rational, S, Symbol, ceiling, floor, log, sqrt

from accreg_proofs.reports.notation import LaTeX, MathML
from accreg_proofs.reports.typeset import Typesetter
from accreg_spec.language import (
    adds_power,
    analysis,
    big_o,
    convex,
    cubic_step,
    gradient,
    hessian,
    inner,
    minimises,
    minimises_power,
    norm,
    sequence,
    smooth,
    subgradient,
    total,
    uniformly_convex,
    value,
    vector,
)
from checker.made_up import a, b, e, f, h, k, m, n, u, v, x, y

w = vector("w")


class Words(LaTeX):
    """LaTeX, with words and names left bare."""

    def text(self, words):
        return words

    def name(self, word):
        return word


def latex(formula):
    return Typesetter(Words())(formula).replace(r"\allowbreak", "")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (S.Zero, "0"),
        (S.One, "1"),
        (S.NegativeOne, "-1"),
        (Rational(-3, 4), r"-\frac{3}{4}"),
        (sympy.E + sympy.pi, "e+pi"),
        (2 - x - 3 * y, "2-x-3y"),
        (-x - y, "-x-y"),
        (-2 * x * (y + 1), "-2x(y+1)"),
        (sqrt(2) * 3 * x, r"3\sqrt{2}x"),
        (3 * 2**k, r"3\cdot2^{k}"),
        (2**k * x, "2^{k}x"),
        (3 * x**2 * y, "3x^{2}y"),
        (x / (2 * y), r"\frac{x}{2y}"),
        (1 / (x + 1), r"\frac{1}{(x+1)}"),
        (x / y**2, r"\frac{x}{y^{2}}"),
        (1 / sqrt(a), r"\frac{1}{\sqrt{a}}"),
        (2**-k / 3, r"\frac{1}{3\cdot2^{k}}"),
        (a ** Rational(3, 2), "a^{3/2}"),
        (a ** (x - 1), "a^{x-1}"),
        ((x + 1) ** 2, "(x+1)^{2}"),
        ((-2) ** k, "(-2)^{k}"),
        (Rational(2, 3) ** k, r"\bigl(\frac{2}{3}\bigr)^{k}"),
        (e(k) ** 2, "{{e}_{k}}^{2}"),
        (norm(u) ** 2, r"\Vertu\Vert^{2}"),
        (inner(u, v), r"\langleu,v\rangle"),
        (Abs(x) + ceiling(y) + floor(a), r"\vertx\vert+\lceily\rceil+\lfloora\rfloor"),
        (log(a) * Max(x, y), "ln(a)max(x,y)"),
        (sympy.exp(x), "exp(x)"),
        (big_o(k, a), "{O}_{k,a}"),
        (total(e(m) + 1, m, 2, n), r"\sum_{{i}_{1}=2}^{n}({e}_{{i}_{1}}+1)"),
        (total(-a, m, 2, n) * log(a), r"ln(a)\sum_{{i}_{1}=2}^{n}(-a)"),
        (value(f, u), "f(u)"),
        (gradient(f, u), "nablaf(u)"),
        (hessian(f, u, v), "nabla^{2}f(u)(v)"),
        (Symbol("x_star"), "x^{star}"),
        (Symbol("L_0_star"), "{{L}_{0}}^{star}"),
        (sequence("weight")(k) * sequence("length")(k), "{N}_{k}{sigma}_{k}"),
        (Ne(x, y), r"x\ney"),
        (Implies(And(x < 1, y >= 2), x > y), r"(y\ge2andx<1)impliesx>y"),
        (Or(x <= 1, Eq(y, 2)), r"y=2orx\le1"),
        (Not(x < 1, evaluate=False), "not(x<1)"),
        (sympy.false, "false"),
        (Eq(analysis.Convex(f), 0), "Convex(f)=0"),
    ],
    ids=str,
)
def test_a_formula_in_latex(formula, expected):
    assert latex(formula).replace(" ", "") == expected


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (convex(f), "f is convex"),
        (uniformly_convex(f, a, b), "f is uniformly convex of degree a with modulus b"),
        (smooth(f, k, b, a), "derivative k of f is Hoelder with exponent b and constant a"),
        (subgradient(f, u, v), "v is a subgradient of f at u"),
        (minimises(f, u), "u minimises f"),
        (adds_power(h, f, b, u, a), "h is f plus the power term of weight b about u of degree a"),
        (cubic_step(f, a, u, v), "v is the cubic step for f with weight a from u"),
        (
            minimises_power(v, b, u, a, w),
            "w minimises the slope v plus the power term of weight b about u of degree a",
        ),
    ],
    ids=str,
)
def test_a_property_in_words(formula, expected):
    assert latex(formula) == expected


def test_a_digit_in_a_name_is_a_number():
    assert Typesetter(MathML())(Symbol("L_0")) == "<msub><mi>L</mi><mn>0</mn></msub>"


def test_a_line_may_break_at_the_outermost_signs():
    assert Typesetter(Words()).pieces(x + 2 * sqrt(y + 1) < 3) == ["x", "+", r"2 \sqrt{y + 1}", "< ", "3"]
