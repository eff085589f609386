"""Small problems and conversions that the solvers' tests share."""

from fractions import Fraction

import mpmath

import accreg

ROWS = [[1, 2], [3, -1], [-1, 1], [2, 2]]
LABELS = [1, -1, 1, -1]


def small_logistic(**options):
    return accreg.logistic(ROWS, LABELS, **{"l2": "0.1"} | options)


def fraction(x):
    sign, mantissa, exponent, _ = x._mpf_
    return (-1) ** sign * Fraction(int(mantissa)) * Fraction(2) ** exponent


def report(result, contract):
    (found,) = [entry for entry in result.contracts if entry.id == contract]
    return found


def assert_sound(result):
    assert result.status == "converged", result.message
    assert not [entry.id for entry in result.contracts if entry.violated]


class Counting:
    """sum of log(1 + exp(-b a.x)) / 4 + |x|^2 / 20 in plain mpmath, with its own count of calls."""

    def __init__(self):
        self.calls = {"value": 0, "gradient": 0, "hessian": 0, "third": 0}

    def _terms(self, x, name):
        self.calls[name] += 1
        for row, label in zip(ROWS, LABELS, strict=True):
            a = [-label * entry for entry in row]
            yield a, 1 / (1 + mpmath.exp(-mpmath.fdot(a, x)))

    def value(self, x):
        return sum(-mpmath.log(1 - s) for _, s in self._terms(x, "value")) / 4 + mpmath.fdot(x, x) / 20

    def gradient(self, x):
        terms = list(self._terms(x, "gradient"))
        return [sum(s * a[i] for a, s in terms) / 4 + x[i] / 10 for i in range(2)]

    def hessian(self, x):
        return self._gram([(a, s * (1 - s)) for a, s in self._terms(x, "hessian")]) + mpmath.eye(2) / 10

    def third(self, x, d):
        return self._gram(
            [(a, s * (1 - s) * (1 - 2 * s) * mpmath.fdot(a, d)) for a, s in self._terms(x, "third")]
        )

    @staticmethod
    def _gram(terms):
        return mpmath.matrix(
            [[sum(w * a[i] * a[j] for a, w in terms) / 4 for j in range(2)] for i in range(2)]
        )

    def problem(self, order=3, **options):
        functions = [self.value, self.gradient, self.hessian, self.third][: order + 1]
        return accreg.from_callables(*functions, x0=[0, 0], **options)
