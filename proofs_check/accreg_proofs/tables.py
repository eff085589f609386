"""A sequence that a witness gives as a Python function, held to being one mathematical function."""

from collections.abc import Callable, Sequence
from copy import copy

import sympy
from sympy import Basic, Dummy, Expr, Lambda
from sympy.core.relational import Relational

from accreg_proofs.exact import fold
from accreg_spec.language.terms import substitute

_TERMS_SHOWN = 4
_RANGES = ("integer", "positive", "nonnegative")

_Point = tuple[Expr, ...]


class Unmet(Exception):
    """The values do not do what they should, or that could not be shown."""


class Table:
    """Python code can tell a symbol from a number, as `1 if k == 2 else 0` does without meaning to.

    So an answer for a symbol counts as a formula for its whole range, and must agree with each other answer.
    """

    def __init__(self, name: str, function: Callable[..., Expr]) -> None:
        self._name, self._function = name, function
        self._answers: dict[_Point, Expr] = {}
        self._general: list[_Point] = []
        self._holders: dict[tuple[object, ...], Dummy] = {}

    def at(self, arguments: Sequence[Expr]) -> Expr:
        point = tuple(
            each if each.is_number else self._holder(place, each) for place, each in enumerate(arguments)
        )
        if point not in self._answers:
            self._add(point)
        return substitute(
            self._answers[point],
            {a: b for a, b in zip(point, arguments, strict=True) if isinstance(a, Dummy)},
        )

    def copy(self) -> "Table":
        twin = copy(self)
        twin._answers, twin._general = dict(self._answers), list(self._general)
        return twin

    def first_terms(self) -> dict[str, Expr]:
        points = sorted(
            (each for each in self._answers if each not in self._general), key=sympy.default_sort_key
        )
        names = {
            holder: sympy.Symbol("jklm"[min(int(str(key[0])), 3)]) for key, holder in self._holders.items()
        }
        return {
            f"{self._name}({', '.join(str(substitute(each, names)) for each in point)})": substitute(
                self._answers[point], names
            )
            for point in [*self._general[:1], *points][:_TERMS_SHOWN]
        }

    def _holder(self, place: int, *terms: Expr) -> Dummy:
        """The variable for one place, with the range that all the terms' ranges have in common."""
        ranges = {name: True for name in _RANGES if any(getattr(term, f"is_{name}") for term in terms)}
        return self._holders.setdefault((place, *ranges), Dummy("k", real=True, **ranges))

    def _add(self, point: _Point) -> None:
        try:
            self._answers[point] = self._function(*point)
        except (TypeError, LookupError) as error:
            raise Unmet(f"{self._name} has no value at {point}: {error}") from error
        general = any(isinstance(each, Dummy) for each in point)
        for other in list(self._answers) if general else self._general:
            self._compare(point, other)
        self._general += [point] * general

    def _compare(self, first: _Point, second: _Point) -> None:
        if len(first) != len(second):
            return
        common = []
        for place, pair in enumerate(zip(first, second, strict=True)):
            holders, numbers = (
                [each for each in pair if isinstance(each, Dummy) == kind] for kind in (True, False)
            )
            if len(numbers) == 2 and (numbers[0] - numbers[1]).is_nonzero:
                return
            outside = (
                getattr(h, f"is_{name}") and getattr(n, f"is_{name}") is False
                for h in holders
                for n in numbers
                for name in _RANGES
            )
            if any(outside):
                return
            common.append(numbers[0] if numbers else self._holder(place, *holders))
        a, b = (
            _body(
                substitute(
                    self._answers[point],
                    {x: y for x, y in zip(point, common, strict=True) if isinstance(x, Dummy)},
                )
            )
            for point in (first, second)
        )
        if a != b and sympy.simplify(fold(a - b)) != 0:
            raise Unmet(f"{self._name} answers differently at {first} and at {second}")


def brief(formula: Basic, longest: int = 24) -> str:
    """A formula as text, with each long number rounded to six digits."""
    if isinstance(formula, Relational):
        return f"{brief(formula.lhs)} {formula.rel_op} {brief(formula.rhs)}"
    huge = any(max(abs(each.p), each.q).bit_length() > 3000 for each in formula.atoms(sympy.Rational))
    if isinstance(formula, Expr) and (huge or (formula.is_number and len(str(formula)) > longest)):
        return f"~{formula.evalf(6)}"
    return "a formula with huge numbers" if huge else str(formula)


def _body(value: Expr) -> Expr:
    return (
        substitute(value.expr, {value.variables[0]: sympy.Symbol("x", real=True)})
        if isinstance(value, Lambda)
        else value
    )
