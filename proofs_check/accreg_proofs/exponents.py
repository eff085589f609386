"""Linear relations between exponents, which become polynomial relations between powers of one base."""

from functools import lru_cache
from math import lcm

import sympy
from sympy import Expr, Matrix, Rational, S

_HIGHEST_DEGREE = 16

Side = tuple[Expr, ...]


@lru_cache(maxsize=1 << 12)
def dependencies(exponents: tuple[Expr, ...]) -> tuple[tuple[Side, Side], ...]:
    """Pairs of lists with equal sums, drawn from `exponents`, 1 and a unit fraction."""
    if not exponents:
        return ()
    root = Rational(1, lcm(*(exponent.q for exponent in exponents if isinstance(exponent, Rational))))
    pool = list(dict.fromkeys([root, S.One, *sorted(exponents, key=sympy.count_ops)]))
    found = []
    for relation in _coefficients(pool).nullspace():
        whole = [int(weight * lcm(*(each.q for each in relation))) for weight in relation]
        if max(map(abs, whole)) > _HIGHEST_DEGREE:
            continue
        above, below = (
            tuple(
                exponent for exponent, weight in zip(pool, whole, strict=True) for _ in range(side * weight)
            )
            for side in (1, -1)
        )
        if sympy.cancel(sympy.Add(*above) - sympy.Add(*below)) == 0:
            found.append((above, below))
    return tuple(found)


def _coefficients(exponents: list[Expr]) -> Matrix:
    """A column for each exponent: its coefficients over a common denominator."""
    bottom = sympy.lcm_list([exponent.as_numer_denom()[1] for exponent in exponents])
    columns = [sympy.expand(sympy.cancel(exponent * bottom)).as_coefficients_dict() for exponent in exponents]
    patterns = dict.fromkeys(pattern for column in columns for pattern in column)
    return Matrix([[column.get(pattern, 0) for column in columns] for pattern in patterns])
