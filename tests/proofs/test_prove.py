"""`accreg prove`, and random false claims put straight to the decision procedure."""

import json

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from accreg_proofs import claim as claims
from accreg_proofs.context import Context, Stuck
from accreg_proofs.syntax import Malformed
from proofs.numeric import CAMPAIGN, Undefined, mp, value


def decide(line):
    """ "claim; hypothesis; ...", in which k and n are integers."""
    claim, *hypotheses = line.split(";")
    return claims.decide_text(
        claim, hypotheses, [name for name in "kn" if name in claims.names_in(line.replace(";", " and "))]
    )


def kernel_proves(hypotheses, goal):
    """Without the search for a counterexample, which would hide a wrong proof."""
    context = Context(persist=lambda: False).assuming(*hypotheses)
    try:
        for part in goal:
            context.prove(part, "it")
    except (Stuck, Malformed):
        return False
    return True


@pytest.mark.parametrize(
    "line",
    [
        "x^2 + y^2 >= 2*x*y",
        "(k+1)*(k+2)*(k+3)/6 / ((k+1)*(k+2)/2)^(3/2) >= sqrt(2)/3; k >= 1",
        "2^k >= k^2; k >= 4",
        "k*(k - 1) >= 0",
        "k^2 != 2",
        "exp(x) >= 1 + x",
        "log2(x) <= x; x > 0",
        "q^(1/q) <= 1.46; q >= 1",
        "2^(q-1) / 4^q / (2^(q-2)*(2^(q-1) - 1) + 2^(q-1)) <= 1/24; q >= 2",
        "4^(n-1) >= K; n = ceil(log(K, 4)) + 1; K > 0",
        "x^q <= y^q; 0 <= x <= y; q >= 2",
        "x/x = 1; x != 0",
        "x < 3/2; x^2 = 2",
        "38 + 24*sqrt(2) < 72",
        "ceil(log(4^6)/log(4)) = 6",
    ],
)
def test_a_true_claim_is_proved(line):
    assert decide(line).verdict == "proved"


FALSE = [
    "k^2 <= 10^60*k; k >= 1",  # only at a huge k
    "log(k) <= 1000; k >= 1",
    "1.000001^k <= 10^100*k^5; k >= 1",
    "(x - 1/3)^2 >= 10^-60",  # only in a tiny interval
    "exp(x) - 1 - x >= 10^-40; x >= -1; x <= 1",
    "abs(2^q - 3^(3/2)) >= 10^-35; q >= 2",
    "x^2 + y^2 >= (2 + 10^-30)*x*y",  # only by 1e-30
    "sqrt(2) <= 1.414213562373095048801688724209",
    "2^(1-q) <= 1/2 - 10^-30; q >= 2",
    "ceil(log(4^30 + 1)/log(4)) = 30",
    "(k+3)/sqrt((k+1)*(k+2)) >= 1 + 10^-30; k >= 1",
    "sqrt(x^2) = x",  # what a careless simplification would accept
    "(x^2)^(3/2) = x^3",
    "sqrt(x*y) <= sqrt(abs(x))*y; x*y >= 0",
    "log(x^2) <= 2*x - 2; x != 0",
    "x^q < y^q; 0 <= x < y; q >= 0",
    "x^q = 0; x = 0; q >= 0",
    "x^q >= x; x > 0; q >= 1",
    "1/x <= 1/y; y <= x; x*y != 0",
    "floor(k/2) = k/2",
]
UNDEFINED = [
    "x/x = 1",
    "sqrt(x)^2 = x",
    "0*log(x) = 0",
    "1/x^2 > 0",
    "exp(log(x)) = x",
    "(x^(1/3))^3 = x",
    "x^k*x^-k = 1",
    "1/x < 1 or 1/x >= 1",
    "(sqrt(x) < 1 and sqrt(x) >= 1) or x^2 >= 0",
]


@pytest.mark.parametrize("line", FALSE + UNDEFINED)
def test_a_false_or_undefined_claim_is_never_proved(line):
    symbols = {name: sympy.Symbol(name, **{"integer" if name in "kn" else "real": True}) for name in "xyqkn"}
    goal, *hypotheses = (
        [part for typed in claims.read(text, symbols) for part in (*typed.domain, typed.formula)]
        for text in line.split(";")
    )
    assert not kernel_proves([part for each in hypotheses for part in each], goal)


@pytest.mark.parametrize("line", [FALSE[0], FALSE[3], FALSE[6], FALSE[7], FALSE[11]])
def test_a_witness_breaks_the_claim_in_exact_arithmetic(line):
    decision = decide(line)
    values = {sympy.Symbol(name): sympy.Rational(text) for name, text in decision.witness.items()}
    claim = claims.parse_relation(line.split(";")[0], {symbol.name: symbol for symbol in values})
    assert decision.verdict == "refuted"
    assert claim.func(*(side.xreplace(values) for side in claim.args)) is sympy.false


def test_the_command_gives_each_exit_status(command):
    assert command("prove", "2^k >= k + 1", "--given", "k >= 0", "--integer", "k")[:2] == (0, "proved\n")
    status, out, _ = command("prove", "2^k >= k + 1", "--given", "k >= 0", "--json")
    assert (status, json.loads(out)["witness"]) == (1, {"k": "1/2"})
    assert command("prove", "x/x = 1")[0] == 3


@pytest.mark.parametrize(
    "arguments",
    [
        ["x +"],
        ["x + 1"],
        ["__import__('os') > 0"],
        ["9^9^9^9 > 0"],
        ["sin(x) <= 1"],
        ["x > 0", "--integer", "k"],
        ["1/0 > 0"],
    ],
)
def test_bad_input_is_refused_in_one_line(command, arguments):
    status, out, err = command("prove", *arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_an_irrational_power_of_e_is_enclosed_by_its_exponent():
    tower = sympy.exp(sympy.exp(-2))  # 1.1449...
    assert kernel_proves([], [sympy.Ge(tower, sympy.Rational(114, 100), evaluate=False)])
    assert not kernel_proves([], [sympy.Ge(tower, sympy.Rational(115, 100), evaluate=False)])


x, y = sympy.symbols("x y", real=True)
_numbers = st.sampled_from(
    [sympy.Rational(each) for each in ("-2", "-1", "-1/2", "0", "1/3", "1/2", "1", "3/2", "2", "3")]
)


def _combine(terms):
    unary = st.sampled_from([sympy.Abs, sympy.sqrt, sympy.log, sympy.exp, sympy.ceiling, sympy.floor])
    binary = st.sampled_from([sympy.Add, sympy.Mul, sympy.Mul, sympy.Pow, sympy.Pow, sympy.Max, sympy.Min])
    return st.tuples(unary, terms) | st.tuples(binary, terms, terms) | st.tuples(binary, terms, terms)


def _built(tree, point):
    """The term, if it and each of its parts is defined and of modest size at the point."""
    if not isinstance(tree, tuple):
        return tree
    parts = [_built(each, point) for each in tree[1:]]
    try:
        assume(abs(value(tree[0](*parts, evaluate=False), point)) < 1e6)
        term = tree[0](*parts)
        value(term, point)
    except (Undefined, KeyError, ValueError):
        assume(False)
    return term


@settings(max_examples=3000 if CAMPAIGN else 60)
@given(
    st.recursive(st.sampled_from([x, y, x, y]) | _numbers, _combine, max_leaves=7),
    _numbers,
    _numbers,
    st.data(),
)
def test_no_claim_is_proved_that_fails_at_a_known_point(tree, at_x, at_y, data):
    point = {x: value(at_x, {}), y: value(at_y, {})}
    term = _built(tree, point)
    widths = st.sampled_from([0, 0, sympy.Rational(1, 10**6), 1])
    near = [
        kind(symbol, at + side * data.draw(widths))
        for symbol, at in ((x, at_x), (y, at_y))
        for kind, side in ((sympy.Ge, -1), (sympy.Le, 1))
    ]
    side = data.draw(st.sampled_from([1, -1]))
    bound = sympy.Rational(int(mp.floor(side * value(term, point) * 10**30)) - 1, 10**30)
    assert not kernel_proves(near, [sympy.Le(side * term, bound, evaluate=False)])
