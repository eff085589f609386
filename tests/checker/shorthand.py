"""Terms and claims as text, so that each test builds its own and reads like mathematics.

x, y, z, q are real; p, r positive; s, t nonnegative; j, k integers; m, n positive integers; i is a
nonnegative integer; u, v, w are vectors; F, G objectives; a, b sequences of numbers and X one of vectors.
"""

import ast
import operator
from functools import partial, reduce

import sympy

from accreg_proofs import smt
from accreg_proofs.encoding import Encoding
from accreg_proofs.normal import Normaliser
from accreg_spec import language

_RANGES = {
    "xyzq": {"real": True},
    "pr": {"positive": True},
    "st": {"nonnegative": True},
    "jk": {"integer": True},
    "mn": {"integer": True, "positive": True},
    "i": {"integer": True, "nonnegative": True},
}
_NAMES = {
    **{name: sympy.Symbol(name, **kind) for names, kind in _RANGES.items() for name in names},
    **{name: language.vector(name) for name in "uvw"},
    **{name: language.objective(name) for name in "FG"},
    **{name: language.sequence(name) for name in "ab"},
    "X": language.sequence("X", "vector"),
    **{name: partial(getattr(sympy, name), evaluate=False) for name in ("ceiling", "floor", "Max", "Min")},
}
_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.Not: partial(sympy.Not, evaluate=False),
    ast.And: sympy.And,
    ast.Or: sympy.Or,
    ast.Lt: sympy.Lt,
    ast.LtE: sympy.Le,
    ast.Gt: sympy.Gt,
    ast.GtE: sympy.Ge,
    ast.Eq: sympy.Eq,
    ast.NotEq: sympy.Ne,
}


def read(text):
    """A term or a formula. Comparisons stay as they are written, and a decimal is exact."""
    return _built(ast.parse(text.strip().replace("^", "**"), mode="eval").body)


def _built(node):
    match node:
        case ast.Constant(value):
            return sympy.Rational(str(value))
        case ast.Name(name):
            return _NAMES[name] if name in _NAMES else getattr(language, name, None) or getattr(sympy, name)
        case ast.Call(function, arguments):
            return _built(function)(*map(_built, arguments))
        case ast.UnaryOp(op, operand):
            return _OPERATORS[type(op)](_built(operand))
        case ast.BinOp(left, op, right):
            return _OPERATORS[type(op)](_built(left), _built(right))
        case ast.BoolOp(op, parts):
            return reduce(_OPERATORS[type(op)], map(_built, parts))
        case ast.Compare(left, [op], [right]):
            return _OPERATORS[type(op)](_built(left), _built(right), evaluate=False)
    raise SyntaxError(ast.unparse(node))


def read_all(text):
    return [read(each) for each in text.split(";") if each.strip()]


def obligation(text):
    """The premises and the goal of `premise; premise => goal`."""
    premises, _, goal = text.rpartition("=>")
    return read_all(premises), read(goal)


def answer(text, view):
    """What z3 says about the premises and the denied goal, in one view and with the declared signs."""
    premises, goal = obligation(text)
    script = Encoding(Normaliser(), view).script([*premises, sympy.Not(goal, evaluate=False)])
    return smt.solve(script, "linear" if view == "linear" else "cells", 200_000)


def twins(*rows):
    """Cases (claim, is it true) from rows of one true claim and its false twins."""
    return [(claim, place == 0) for row in rows for place, claim in enumerate(row)]
