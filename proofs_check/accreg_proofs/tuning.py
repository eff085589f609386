"""The values of a named constant that the proofs support."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from sympy import Expr, Rational

from accreg_proofs import enclosure
from accreg_proofs.audit import audit_statement, roots
from accreg_proofs.checker import Checker, own_constants
from accreg_spec.constants import Edition, Named
from accreg_spec.language.proof import Result, Statement

DIGITS = 5
_REACH = (2, 10, 1000, 10**6)  # the factors by which the search moves away from the current value


@dataclass(frozen=True)
class Limit:
    """`value` is supported. At the next number of as many digits `breaks`, a step or a result, is not."""

    value: Expr
    breaks: str


@dataclass(frozen=True)
class Range:
    """A limit of None means that the proofs still held a million times farther out."""

    current: Expr
    least: Limit | None
    greatest: Limit | None


def constants_in(results: Sequence[Result]) -> dict[str, Named]:
    facts = [
        fact for result in results for some in roots(result).values() for _, fact in Checker().walk(some)
    ]
    return {
        named.name: named
        for named in sorted({each for fact in facts for each in own_constants(fact)}, key=str)
    }


def supported_range(named: Named, results: Sequence[Result], checker: Checker) -> Range | None:
    """Move the constant both ways until a proof breaks. None if its current value is not supported either."""
    probe = _Probe(named, results, checker)
    current = checker.of("repaired").value(named)
    if probe.unproved(current):
        return None
    return Range(current, *(_limit(probe, current, upward) for upward in (False, True)))


class _Probe:
    """Checks the best edition of each result with one constant changed."""

    def __init__(self, named: Named, results: Sequence[Result], checker: Checker) -> None:
        self._name, self._checker = named.name, checker
        self._statements: dict[str, tuple[Statement, Edition]] = {
            each.id: (each.repaired, "repaired") if each.repaired else (each.printed, "printed")
            for each in results
        }
        walks = (checker.of(edition).walk(each.claims) for each, edition in self._statements.values())
        self._steps = list(
            dict.fromkeys(
                (home.edition, fact) for walk in walks for home, fact in walk if named in own_constants(fact)
            )
        )

    def _with(self, value: Expr) -> Checker:
        return Checker(overrides={**self._checker.overrides, self._name: value}, memory=self._checker.memory)

    def breaks(self, value: Expr) -> str:
        checker = self._with(value)
        for step in self._steps:
            edition, fact = step
            if checker.of(edition).locally(fact).verdict != "proved":
                self._steps.sort(key=lambda other: other != step)  # the next failure is likely the same
                return fact.id
        return ""

    def unproved(self, value: Expr) -> str:
        """A step or else a result that is not proved. A result also needs its example, which costs more."""
        checker = self._with(value)
        failing = (
            name
            for name, (statement, edition) in self._statements.items()
            if audit_statement(statement, checker.of(edition)).verdict != "proved"
        )
        return self.breaks(value) or next(failing, "")


def _limit(probe: _Probe, current: Expr, upward: bool) -> Limit | None:
    value, breaks = _edge(probe.breaks, current, upward)
    if probe.unproved(value):
        value, breaks = _edge(probe.unproved, current, upward)
    return Limit(value, breaks) if breaks else None


def _edge(failure: Callable[[Expr], str], current: Expr, upward: bool) -> tuple[Expr, str]:
    """The last value without a failure, and the failure beyond it, if there is one within reach."""
    good = current
    for factor in _REACH:
        bad = _rounded(current * factor if upward else current / factor, upward)
        if name := failure(bad):
            break
        good = bad
    while (middle := _between(good, bad, upward)) is not None:
        if failing := failure(middle):
            bad, name = middle, failing
        else:
            good = middle
    return good, name


def _between(good: Expr, bad: Expr, upward: bool) -> Expr | None:
    options = (_rounded((good + bad) / 2, up) for up in (upward, not upward))
    return next((each for each in options if enclosure.sign((each - good) * (bad - each)) == 1), None)


def _rounded(number: Expr, up: bool) -> Expr:
    near = Rational(number) if number.is_Rational else Rational(enclosure.bounds(number)[0])
    digits = Context(DIGITS, ROUND_CEILING if up else ROUND_FLOOR)
    return Rational(*digits.divide(Decimal(near.p), Decimal(near.q)).as_integer_ratio())


def as_text(number: Expr) -> str:
    """A decimal where that is exact."""
    if isinstance(number, Rational):
        decimal = Context(40).divide(Decimal(number.p), Decimal(number.q))
        if decimal.as_integer_ratio() == (number.p, number.q):
            return f"{decimal:f}" if abs(decimal.adjusted()) < 15 else f"{decimal.normalize():e}"
    return str(number)
