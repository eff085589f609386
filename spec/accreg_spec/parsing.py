"""Formulas typed by a user, read through a whitelist over `ast` and never executed."""

import ast
import difflib
import re
from collections.abc import Callable, Mapping
from decimal import Decimal

import sympy
from sympy import Basic, Expr, Symbol
from sympy.core.relational import Relational

from accreg_spec import growth
from accreg_spec.growth import FormulaError

__all__ = ["FormulaError", "is_free_name", "names_in", "parse_formula", "parse_relation"]

MAX_LENGTH = 100_000  # characters
MAX_TOKENS = 5_000  # names, numbers, operators and brackets
MAX_NESTING = 30  # operations inside one another; a sum or a product counts once, however long

_CONSTANTS: dict[str, Expr] = {"pi": sympy.pi}
_SMOOTH = ("exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "erf")
_UNARY: dict[str, Callable[..., Expr]] = {
    **{name: getattr(sympy, name) for name in _SMOOTH},
    "ln": sympy.log,
    "arcsin": sympy.asin,
    "arccos": sympy.acos,
    "arctan": sympy.atan,
    "abs": sympy.Abs,
    "ceil": sympy.ceiling,
    "ceiling": sympy.ceiling,
    "floor": sympy.floor,
}
_EXTREMES: dict[str, Callable[..., Expr]] = {"min": sympy.Min, "max": sympy.Max}
_MOST_COMPARED = 6  # sympy compares every pair of a min or max, slowly
_ROOTS = {"sqrt": 2, "cbrt": 3}
_LOGARITHMS = {"log2": 2, "log10": 10}
FUNCTIONS = tuple(sorted([*_UNARY, *_EXTREMES, *_ROOTS, *_LOGARITHMS, "log1p", "expm1"]))

_COMPARISONS: dict[type[ast.cmpop], Callable[..., Basic]] = {
    ast.Lt: sympy.Lt,
    ast.LtE: sympy.Le,
    ast.Gt: sympy.Gt,
    ast.GtE: sympy.Ge,
    ast.Eq: sympy.Eq,
    ast.NotEq: sympy.Ne,
}
_SPELLINGS = {
    "^": "**",
    "=": "==",
    "&&": "and",
    "||": "or",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "\N{MINUS SIGN}": "-",
    "\N{MULTIPLICATION SIGN}": "*",
    "\N{MIDDLE DOT}": "*",
}
_NAME = r"[^\W\d²³¹⁰-⁹][^\W²³¹⁰-⁹]*"
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<name>{_NAME})"
    r"|(?P<operator>\*\*|[<>=!]=|&&|\|\||[-+*/^(),<>=≤≥≠\u2212\u00d7\u00b7])|(?P<other>\S)"
)


def parse_formula(text: str, symbols: Mapping[str, Symbol], *, evaluate: bool = True) -> Expr:
    """The formula that `text` spells, with its decimals exact.

    With `evaluate=False` only arithmetic on rational numbers is done. x/x and sqrt(x)^2 stay as typed, so
    that a reader of the result sees where the formula is undefined.
    """
    reader = _Reader(text, symbols, evaluate)
    return reader.formula(reader.tree, 0)


def parse_relation(text: str, symbols: Mapping[str, Symbol], *, evaluate: bool = True) -> Basic:
    """A chain of comparisons, or several joined by `and` and `or`.

    `evaluate` is that of `parse_formula`. The comparisons themselves are never decided here.
    """
    reader = _Reader(text, symbols, evaluate)
    return reader.relation(reader.tree, 0)


def names_in(text: str) -> list[str]:
    """The variables of a formula or relation, in the order of their first use."""
    tokens = _tokens(text)
    following = [token[0] for token in tokens[1:]] + [""]
    names = (token["name"] for token, after in zip(tokens, following, strict=True) if after != "(")
    return list(dict.fromkeys(name for name in names if name and is_free_name(name)))


def is_free_name(name: str) -> bool:
    """Whether a variable may be called `name`."""
    return bool(re.fullmatch(_NAME, name)) and name not in (*FUNCTIONS, *_CONSTANTS, "and", "or")


def _tokens(text: str) -> list[re.Match[str]]:
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"the formula has more than {MAX_LENGTH:,} characters")
    tokens = list(_TOKEN.finditer(text))
    if not tokens:
        raise FormulaError("the formula is empty")
    if len(tokens) > MAX_TOKENS:
        raise FormulaError(f"the formula has more than {MAX_TOKENS:,} names, numbers and signs")
    for before, token in zip([None, *tokens], tokens, strict=False):
        where = f"{token[0][:40]!r} at character {token.start() + 1}"
        if token["other"]:
            raise FormulaError(f"{where} cannot stand in a formula")
        if before and (_is_operand(before) or before[0] == ")"):
            opens = token[0] == "(" and not before["name"]
            if _is_operand(token) or opens:
                raise FormulaError(f"an operator is missing before {where}; write a product with *")
    return tokens


def _is_operand(token: re.Match[str]) -> bool:
    return not token["operator"] and token[0] not in ("and", "or")


def _number(text: str) -> Expr:
    mantissa, _, exponent = text.lower().partition("e")
    if len(mantissa) > growth.MAX_DIGITS or abs(Decimal(exponent[:20] or 0)) > growth.MAX_DIGITS:
        raise growth.too_large()
    if len(exponent) > 20:
        raise growth.too_large()
    return growth.checked(sympy.Rational(*Decimal(text).as_integer_ratio()))


def _unknown(kind: str, name: str, known: list[str]) -> FormulaError:
    by_lower = {choice.lower(): choice for choice in known}
    close = difflib.get_close_matches(name[:40].lower(), by_lower, n=1)
    hint = f"did you mean {by_lower[close[0]]}?" if close else f"known: {', '.join(known[:30]) or 'none'}"
    return FormulaError(f"unknown {kind} {name[:40]!r}; {hint}")


class _Reader:
    """One text's syntax tree, and its translation into sympy.

    Python's parser sees each name and number as a placeholder, so `lambda` is a good name, no literal is
    rounded, and nothing but operators and brackets is left of the user's text.
    """

    def __init__(self, text: str, symbols: Mapping[str, Symbol], evaluate: bool) -> None:
        self.symbols, self.evaluate = symbols, evaluate
        self.operands: dict[str, re.Match[str]] = {}
        words: list[str] = []
        for token in _tokens(text):
            if _is_operand(token):
                words.append(f"_{len(words)}")
                self.operands[words[-1]] = token
            else:
                words.append(_SPELLINGS.get(token[0], token[0]))
        if words.count("(") != words.count(")"):
            raise FormulaError("the formula's brackets do not match")
        try:
            self.tree = ast.parse(" ".join(words), mode="eval").body
        except (RecursionError, MemoryError):
            raise self._too_deep() from None
        except SyntaxError as error:
            if "nested" in error.msg:
                raise self._too_deep() from None
            raise FormulaError("the formula is not complete: an operator lacks an operand") from None

    def relation(self, node: ast.expr, depth: int) -> Basic:
        if depth > MAX_NESTING:
            raise self._too_deep()
        if isinstance(node, ast.BoolOp):
            parts = [self.relation(value, depth + 1) for value in node.values]
            return _joined(sympy.And if isinstance(node.op, ast.And) else sympy.Or, parts)
        if not isinstance(node, ast.Compare):
            raise FormulaError("a claim needs a comparison: <, <=, ==, !=, >= or >")
        sides = [self.formula(side, depth + 1) for side in (node.left, *node.comparators)]
        links = [
            _COMPARISONS[type(sign)](left, right, evaluate=False)
            for sign, left, right in zip(node.ops, sides, sides[1:], strict=False)
        ]
        return links[0] if len(links) == 1 else _joined(sympy.And, links)

    def formula(self, node: ast.expr, depth: int) -> Expr:
        # The evaluated form is built in either mode: it is what the limits are judged on.
        evaluated = self._build(node, depth, growth.apply)
        return evaluated if self.evaluate else self._build(node, depth, growth.apply_as_typed)

    def _build(self, node: ast.expr, depth: int, apply: growth.Apply) -> Expr:
        if depth > MAX_NESTING:
            raise self._too_deep()
        match node:
            case ast.Name():
                return self._operand(self.operands[node.id])
            case ast.UnaryOp(op=ast.UAdd()):
                return self._build(node.operand, depth + 1, apply)
            case ast.UnaryOp(op=ast.USub()):
                return apply(sympy.Mul, sympy.Integer(-1), self._build(node.operand, depth + 1, apply))
            case ast.BinOp(op=ast.Pow()):
                return apply(sympy.Pow, *(self._build(x, depth + 1, apply) for x in (node.left, node.right)))
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                return apply(sympy.Add, *self._chain(node, ast.Add, ast.Sub, depth, apply))
            case ast.BinOp():
                return apply(sympy.Mul, *self._chain(node, ast.Mult, ast.Div, depth, apply))
            case ast.Call(func=ast.Name(id=placeholder), keywords=[]):
                arguments = [self._build(argument, depth + 1, apply) for argument in node.args]
                return _call(self.operands[placeholder][0], arguments, apply)
            case ast.Compare() | ast.BoolOp():
                raise FormulaError("a comparison stands where a number is needed")
            case ast.Tuple(elts=[_, *_]):
                raise FormulaError("a comma may only part a function's arguments; write 0.5, not 0,5")
        raise FormulaError("the formula is not complete: an operand is missing")

    def _chain(
        self, node: ast.expr, plain: type, inverse: type, depth: int, apply: growth.Apply
    ) -> list[Expr]:
        """The terms of a - b + c, or the factors of a / b * c, gathered without recursion."""
        parts = []
        while isinstance(node, ast.BinOp) and isinstance(node.op, (plain, inverse)):
            part = self._build(node.right, depth + 1, apply)
            if isinstance(node.op, ast.Sub):
                part = apply(sympy.Mul, sympy.Integer(-1), part)
            elif isinstance(node.op, ast.Div):
                part = apply(sympy.Pow, part, sympy.Integer(-1))
            parts.append(part)
            node = node.left
        return [self._build(node, depth + 1, apply), *reversed(parts)]

    def _operand(self, token: re.Match[str]) -> Expr:
        if token["number"]:
            return _number(token[0])
        name = token[0]
        if name in self.symbols:
            return self.symbols[name]
        if name in _CONSTANTS:
            return _CONSTANTS[name]
        if name in FUNCTIONS:
            raise FormulaError(f"{name} is a function: write {name}(...)")
        if name in ("e", "E"):
            raise FormulaError(f"unknown name {name!r}; write exp(x) for {name}^x")
        raise _unknown("name", name, list(self.symbols))

    @staticmethod
    def _too_deep() -> FormulaError:
        return FormulaError(f"the formula is nested more than {MAX_NESTING} deep")


def _joined(connective: Callable[..., Basic], parts: list[Basic]) -> Basic:
    with growth.guarded():  # even unevaluated, sympy compares the sides to put them in order
        joined = connective(*parts, evaluate=False)
        if joined.args:
            return joined
        # It takes a comparison and its opposite for true or false, and so forgets where they are undefined.
        sides = {side for part in parts for link in part.atoms(Relational) for side in (link.lhs, link.rhs)}
        outer, sign = (sympy.And, sympy.Eq) if joined is sympy.true else (sympy.Or, sympy.Ne)
        return outer(*(sign(side, side, evaluate=False) for side in sides), evaluate=False)


def _call(typed: str, arguments: list[Expr], apply: growth.Apply) -> Expr:
    name = typed.lower()
    if name not in FUNCTIONS:
        raise _unknown("function", typed, list(FUNCTIONS))
    if name in _EXTREMES:
        if len(arguments) < 2:
            raise FormulaError(f"{name} takes two arguments or more")
        if len(arguments) > _MOST_COMPARED:
            return growth.apply_as_typed(_EXTREMES[name], *arguments)
        return apply(_EXTREMES[name], *arguments)
    if name in _LOGARITHMS and len(arguments) == 1:
        name, arguments = "log", [*arguments, sympy.Integer(_LOGARITHMS[name])]
    if name == "log" and len(arguments) == 2:
        top, bottom = (apply(sympy.log, argument) for argument in arguments)
        return apply(sympy.Mul, top, apply(sympy.Pow, bottom, sympy.Integer(-1)))
    if len(arguments) != 1:
        raise FormulaError(f"{name} takes one argument, not {len(arguments)}")
    if name in _ROOTS:
        return apply(sympy.Pow, arguments[0], sympy.Rational(1, _ROOTS[name]))
    if name == "log1p":
        return apply(sympy.log, apply(sympy.Add, sympy.Integer(1), arguments[0]))
    if name == "expm1":
        return apply(sympy.Add, apply(sympy.exp, arguments[0]), sympy.Integer(-1))
    return apply(_UNARY[name], arguments[0])
