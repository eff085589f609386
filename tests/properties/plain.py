"""A generated problem in plain mpmath, from its data alone. Derivatives are differences of values."""

import re
from fractions import Fraction

import mpmath

mp = mpmath.mp.clone()
mp.dps = 400


def real(number):
    return mp.mpf(Fraction(number).numerator) / Fraction(number).denominator


def reals(numbers):
    return [real(number) for number in numbers]


def value(case, x):
    return _loss(case, x) + real(case.l2) * mp.fdot(x, x) / 2


def _loss(case, x):
    scores = [mp.fdot(reals(row), x) for row in case.A]
    residuals = [score - real(b) for score, b in zip(scores, case.b, strict=True)]
    power = real(case.power or 2)
    match case.kind:
        case "logistic":
            return mp.fsum(
                mp.log1p(mp.exp(-b * t)) for t, b in zip(scores, reals(case.b), strict=True)
            ) / len(scores)
        case "log-sum-exp":
            return mp.log(mp.fsum(map(mp.exp, residuals)))
        case "quadratic":
            return mp.fdot([mp.fdot(reals(row), x) for row in case.Q], x) / 2 + mp.fdot(reals(case.c), x)
        case "power-chain":
            return mp.fsum(abs(a - b) ** power for a, b in zip(x, [*x[1:], 0], strict=True)) / power - x[0]
        case "expression":
            code = re.sub(r"(?<![\w.])\d[\d.]*(e[+-]?\d+)?", r"mpf('\g<0>')", case.f).replace("^", "**")
            names = {name: getattr(mp, name) for name in ("mpf", "sqrt", "log", "atan")}
            return eval(code, names | {f"x{i + 1}": entry for i, entry in enumerate(x)})
    return mp.fsum(abs(residual) ** power for residual in residuals) / power


def derivative(case, x, direction, order=1):
    """Good to about 70 digits."""

    def along(t):
        return value(case, [at + t * move for at, move in zip(x, direction, strict=True)])

    width = real(case.D) * mp.mpf(10) ** -70
    terms = ((-1) ** j * mp.binomial(order, j) * along((order - 2 * j) * width / 2) for j in range(order + 1))
    return mp.fsum(terms) / width**order


def least_subgradient(case, point):
    """Its norm at a point with exact coordinates, which is infinite outside the constraint."""
    exact, x = [Fraction(entry) for entry in point], reals(point)
    g = [derivative(case, x, [int(i == j) for j in range(len(x))]) for i in range(len(x))]
    if case.box:
        for i, (at, low, high) in enumerate(zip(exact, *case.box, strict=True)):
            g[i] = min(g[i], 0) if at == low else g[i]
            g[i] = max(g[i], 0) if at == high else g[i]
            g[i] = g[i] if low <= at <= high else mp.inf
    elif case.ball:
        normal = [at - middle for at, middle in zip(exact, case.ball[1], strict=True)]
        beyond = sum(entry**2 for entry in normal) - case.ball[0] ** 2
        if beyond > 0:
            return mp.inf
        push = 0 if beyond else max(0, -mp.fdot(g, reals(normal)) / real(case.ball[0]) ** 2)
        g = [slope + push * entry for slope, entry in zip(g, reals(normal), strict=True)]
    elif weight := real(case.l1):
        g = [s + weight * mp.sign(at) if at else max(abs(s) - weight, 0) for s, at in zip(g, x, strict=True)]
    return mp.norm(g)
