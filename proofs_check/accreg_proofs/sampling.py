"""Guesses at values that satisfy some formulas. Nothing here is trusted: the caller checks each guess."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice, product
from math import ceil, floor
from random import Random

from sympy import Eq, Expr, Integer, Pow, Rational, S, Symbol, exp
from sympy.logic.boolalg import Boolean

from accreg_proofs import smt
from accreg_proofs.encoding import Encoding
from accreg_proofs.exponents import LARGEST_TRIED
from accreg_proofs.normal import Normaliser
from accreg_proofs.polynomials import TooLarge
from accreg_proofs.premises import Premises
from accreg_spec.language.terms import variables

_TRIES = 100
_PLAIN = ("1", "2", "3", "0", "1/2", "-1", "4", "10", "3/2", "5", "7", "-1/2", "-10", "30", "100")
_SCALES = ("1e-1", "1e3", "1e-3")
_WILD = ("1e6", "1e-6", "1e12", "1e-12", "1e40", "1e-40")  # never in an exponent

Guess = dict[Symbol, Expr]


def guesses(formulas: Sequence[Boolean]) -> Iterator[Guess]:
    """Small values first, since they make the plainest witnesses; then z3's; then ever wilder ones."""
    defined = _definitions(formulas)
    symbols = sorted(variables(*formulas) - set(defined), key=str)
    powers = (power for each in formulas for power in each.atoms(Pow, exp))
    exponents = variables(*(power.args[-1] for power in powers))
    options = [_candidates(symbol, symbol in exponents) for symbol in symbols]
    width, count = {1: (None, None), 2: (8, None)}.get(len(symbols), (3, 30))
    for values in islice(product(*(some[:width] for some in options)), count):
        yield defined | dict(zip(symbols, values, strict=True))
    for guess in _from_solver(formulas, symbols):
        if all(abs(guess[symbol]) <= LARGEST_TRIED for symbol in exponents & set(guess)):
            yield defined | guess
    if len(symbols) > 1:  # a single variable has had all its values
        choice = Random(0).choice
        for _ in range(_TRIES):
            yield defined | dict(zip(symbols, map(choice, options), strict=True))


def _definitions(formulas: Sequence[Boolean]) -> Guess:
    found: Guess = {}
    for each in formulas:
        if isinstance(each, Eq) and isinstance(each.lhs, Symbol) and not each.rhs.has(each.lhs, *found):
            found.setdefault(each.lhs, each.rhs)
    return found


def _candidates(symbol: Symbol, in_exponent: bool) -> list[Expr]:
    numbers = map(Fraction, (*_PLAIN, *_SCALES, *(() if in_exponent else _WILD)))
    return [
        Rational(each)
        for each in numbers
        if (each.denominator == 1 or not symbol.is_integer)
        and (each > 0 or not symbol.is_positive)
        and (each >= 0 or not symbol.is_nonnegative)
    ]


def _from_solver(formulas: Sequence[Boolean], symbols: Sequence[Symbol]) -> Iterator[Guess]:
    try:
        encoding = Encoding(Normaliser(Premises(formulas).is_above_zero), "polynomial")
        values = smt.sample(encoding.script(formulas))
    except TooLarge:
        return
    if values is None:
        return
    found = {powers: values[name] for name, powers in encoding.legend() if name in values}
    near = {symbol: found.get(((symbol, S.One),), Fraction(1)) for symbol in symbols}
    for rounded in (floor, ceil):
        yield {
            symbol: Integer(rounded(each)) if symbol.is_integer else Rational(each)
            for symbol, each in near.items()
        }
