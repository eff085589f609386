"""A sequence that a witness gives as a Python function, held to being one mathematical function."""

from collections.abc import Callable, Sequence
from copy import copy

import sympy
from sympy import Dummy, Expr, Symbol

from accreg_proofs.exact import fold
from accreg_proofs.meanings import body
from accreg_spec.language.terms import substitute

_TERMS_SHOWN = 4
_RANGES = ("integer", "positive", "nonnegative")

_Point = tuple[Expr, ...]  # a number, or a variable that holds the place, for each argument


class Unmet(Exception):
    """The values do not do what they should, or that could not be shown."""


class Table:
    """Python code can tell a symbol from a number, as `1 if k == 2 else 0` does without meaning to.

    So an answer for a symbol counts as a formula for its whole range, and must agree with each other answer.
    So must an answer for a number that could be written in another way.
    """

    def __init__(self, name: str, function: Callable[..., Expr]) -> None:
        self._name, self._function = name, function
        self._answers: dict[_Point, Expr] = {}
        self._ambiguous: list[_Point] = []
        self._holders: dict[tuple[int, tuple[str, ...]], Dummy] = {}

    def at(self, arguments: Sequence[Expr]) -> Expr:
        point = tuple(
            each if each.is_number else self._holder(place, each) for place, each in enumerate(arguments)
        )
        if point not in self._answers:
            self._add(point)
        return self._answer(point, arguments)

    def copy(self) -> "Table":
        twin = copy(self)
        twin._answers, twin._ambiguous = dict(self._answers), list(self._ambiguous)
        return twin

    def first_terms(self) -> dict[str, Expr]:
        """The general term, if one was asked for, and then the first numbered ones."""
        general = [point for point in self._answers if not all(each.is_number for each in point)]
        numbered = sorted(self._answers.keys() - general, key=sympy.default_sort_key)
        found = {}
        for point in [*general[:1], *numbered][:_TERMS_SHOWN]:
            shown = [
                each if each.is_number else Symbol(chr(ord("j") + place)) for place, each in enumerate(point)
            ]
            found[f"{self._name}({', '.join(map(str, shown))})"] = self._answer(point, shown)
        return found

    def _answer(self, point: _Point, arguments: Sequence[Expr]) -> Expr:
        held = {each: arguments[place] for place, each in enumerate(point) if isinstance(each, Dummy)}
        return substitute(self._answers[point], held)

    def _holder(self, place: int, *terms: Expr) -> Dummy:
        """The variable for one place, with the range that all the terms' ranges have in common."""
        ranges = tuple(name for name in _RANGES if any(getattr(term, f"is_{name}") for term in terms))
        return self._holders.setdefault((place, ranges), Dummy("k", real=True, **dict.fromkeys(ranges, True)))

    def _add(self, point: _Point) -> None:
        try:
            self._answers[point] = self._function(*point)
        except (TypeError, LookupError) as error:
            raise Unmet(f"{self._name} has no value at {point}: {error}") from error
        ambiguous = not all(each.is_Rational for each in point)
        for other in list(self._answers) if ambiguous else self._ambiguous:
            self._compare(point, other)
        self._ambiguous += [point] * ambiguous

    def _compare(self, first: _Point, second: _Point) -> None:
        if len(first) != len(second) or any((a - b).is_nonzero for a, b in zip(first, second, strict=True)):
            return
        common = [
            a if a.is_number else b if b.is_number else self._holder(place, a, b)
            for place, (a, b) in enumerate(zip(first, second, strict=True))
        ]
        one, other = (body(self._answer(point, common)) for point in (first, second))
        if one != other and sympy.simplify(fold(one - other)) != 0:
            raise Unmet(f"{self._name} answers differently at {first} and at {second}")
