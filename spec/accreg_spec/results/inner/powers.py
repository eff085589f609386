"""Inequalities between powers, which the growth of each envelope's weight rests on."""

from sympy import Symbol

from accreg_spec import axioms
from accreg_spec.language import Proof, have

a, c = Symbol("a", nonnegative=True), Symbol("c", nonnegative=True)
b, d, e = (Symbol(name, positive=True) for name in "bde")
w = Symbol("w", positive=True)

proof = Proof("powers")
concave = proof.step(
    "concave",
    b**e - a**e >= e * (b - a) * b ** (e - 1),
    given=[e <= 1],
    by=[axioms.young(a=a * b ** (e - 1), b=b**e, w=e)],
)
convex = proof.step(
    "convex",
    b ** (e + 1) - a ** (e + 1) <= (e + 1) * (b - a) * b**e,
    by=[axioms.bernoulli(a=a / b, e=e + 1)],
)

left, right = Symbol("left", positive=True), Symbol("right", positive=True)
scaled_mean = proof.step(
    "scaled-mean",
    a**w * c ** (1 - w) <= (w * a / left + (1 - w) * c / right) * left**w * right ** (1 - w),
    given=[w <= 1],
    by=[axioms.young(a=a / left, b=c / right, w=w)],
)
holder = proof.step(
    "holder",
    a**w * c ** (1 - w) + b**w * d ** (1 - w) <= left**w * right ** (1 - w),
    given=[w <= 1, a + b <= left, c + d <= right],
    by=[
        have(w * (a + b) / left * left**w * right ** (1 - w) <= w * left**w * right ** (1 - w)),
        have((1 - w) * (c + d) / right * left**w * right ** (1 - w) <= (1 - w) * left**w * right ** (1 - w)),
        scaled_mean,
        scaled_mean(a=b, c=d),
    ],
)
