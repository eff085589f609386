"""Subproblems and vectors for the tests of single steps and of the methods."""

from fractions import Fraction

import mpmath

import accreg
from accreg.arithmetic.choice import arithmetic_for
from accreg.arithmetic.evaluator import Evaluator
from accreg.steps.meter import Meter
from accreg.steps.oracle import Oracle
from accreg.steps.subproblem import Subproblem

NUMBERS = arithmetic_for(30)
FINE = mpmath.mp.clone()  # plain mpmath, for the expected values
FINE.dps = 60


def number(value, arithmetic=NUMBERS):
    return arithmetic.number(Fraction(value) if isinstance(value, str) else value)


def vector(*entries, arithmetic=NUMBERS):
    return arithmetic.vector(number(entry, arithmetic) for entry in entries)


def matrix(*rows, arithmetic=NUMBERS):
    return arithmetic.matrix([[number(entry, arithmetic) for entry in row] for row in rows])


def diagonal(*entries, arithmetic=NUMBERS):
    rows = ([entry if i == j else 0 for j in range(len(entries))] for i, entry in enumerate(entries))
    return matrix(*rows, arithmetic=arithmetic)


def exact_values(order, power=None, **values):
    return {
        name: Fraction(v) for name, v in ({"p": order, "q": power or order + 1, "theta": 0} | values).items()
    }


def subproblem(problem, order=2, power=None, *, h=None, edition="repaired", arithmetic=NUMBERS, **values):
    """`problem` may be a formula."""
    problem = accreg.expression(problem, h=h) if isinstance(problem, str) else problem
    values = exact_values(order, power, **values)
    oracle = Oracle(problem.objective, arithmetic, Meter())
    return Subproblem(oracle, problem.h, order, values["q"], Evaluator(arithmetic, edition, values))


def close(found, expected, tolerance=1e-28):
    """Relative to the norm of what is expected. Either may be one number or several."""
    found, expected = (
        FINE.matrix(
            [
                FINE.convert(v)
                for v in (each if hasattr(each, "__len__") and not isinstance(each, str) else [each])
            ]
        )
        for each in (found, expected)
    )
    return len(found) == len(expected) and FINE.norm(found - expected) <= tolerance * FINE.norm(expected)


def counting(monkeypatch, owner, name):
    """A list that gains the arguments of each call of a function."""
    calls, function = [], getattr(owner, name)

    def counted(*arguments):
        calls.append(arguments)
        return function(*arguments)

    monkeypatch.setattr(owner, name, counted)
    return calls
