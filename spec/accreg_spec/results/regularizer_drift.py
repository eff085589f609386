"""Lemma 3.2 and its printed proof. The lemma is true, but the constant 9 that ends the proof is not.

The sums of x_k - x_{k-1} are written as the differences to which they telescope.
"""

from sympy import Abs, And, Eq, Expr, Rational, Symbol

from accreg_spec import axioms
from accreg_spec.formulas import framework
from accreg_spec.language import (
    Proof,
    Result,
    Statement,
    Term,
    Total,
    have,
    last_term,
    no_terms,
    norm,
    subgradient,
    total,
)
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.contracting_epochs import (
    HYPOTHESES,
    bound,
    close,
    contraction,
    decay,
    doubling_bound,
    hop,
    path,
    some_epochs,
)
from accreg_spec.results.drift_detour import drift_by_way_of, split_power
from accreg_spec.results.regularized_epochs import (
    drift,
    error,
    i,
    increment,
    n,
    radius,
    v,
    weight,
    x,
    x_star,
    y,
    z,
)
from accreg_spec.results.runs_on_a_line import quadratic_run
from accreg_spec.symbols import D, S, k, q, s

ell = Symbol("l", integer=True, positive=True)
proof = Proof("lemma-3.2", ambient=[epochs.power])

proof.step(
    "decomposition",
    subgradient(epochs.F(0), y, epochs.peeled(0)) & (norm(epochs.peeled(0)) <= norm(v) + drift(y)),
    by=[some_epochs, epochs.peeled_subgradient(n=S)],
    line=467,
)
proof.step("closer", radius(s) <= error(s - 1), given=[s <= S], by=[epochs.closer], line=492)


def _hop(epoch: Term) -> Expr:
    return error(epoch) + error(epoch - 1)


def _walked(last: Term) -> Total:
    return total(_hop(k), k, i, last)


def _squares(last: Term) -> Total:
    return total(error(k) ** 2 + error(k - 1) ** 2, k, i, last)


def _pairs(last: Term) -> Total:
    return total(_hop(ell) * _walked(ell - 1), ell, i, last)


walked, before, after = (Symbol(name, nonnegative=True) for name in ("walked", "before", "after"))
one_more_hop = proof.step(
    "one-more-hop",
    (walked + before + after) * (walked + before + after + 5 * after / 3)
    <= walked * (walked + 5 * before / 3) + 2 * (before**2 + after**2) + (before + after) * walked,
    given=[after <= before / 4],
    alone=True,
)
expanded = proof.step(
    "expanded-square",
    And(
        norm(x(n) - x(i - 1)) <= _walked(n),
        _walked(n) * (_walked(n) + 5 * error(n) / 3) <= 2 * _squares(n) + _pairs(n),
    ),
    given=[n >= i - 1, n <= S],
    induct=(n, i - 1),
    base=[no_terms(each(i - 1)) for each in (_walked, _squares, _pairs)],
    by=[
        contraction(s=n + 1),
        hop(s=n + 1, z=x(n + 1)),
        axioms.triangle(u=x(n + 1) - x(n), v=x(n) - x(i - 1)),
        *(last_term(each(n + 1)) for each in (_walked, _squares, _pairs)),
        one_more_hop(walked=_walked(n), before=error(n), after=error(n + 1)),
    ],
)
_span = norm(x(S - 1) - x(i - 1))
proof.step(
    "square-of-sum",
    _span**2 <= 2 * _squares(S - 1) + _pairs(S - 1),
    given=[i <= S],
    by=[expanded(n=S - 1)],
    line=498,
    note="The cross terms lack their factor 2. The line is true all the same, but only by the contraction.",
)

_final = norm(z - x(S - 1))
_spans = drift(x(S - 1))
partly_split = drift_by_way_of(proof, "partly-split", z, x(S - 1))
proof.step(
    "split",
    drift(z) <= 2 ** (q - 2) * (weight(S) * _final ** (q - 1) + _spans),
    by=[some_epochs, partly_split(n=S)],
    line=505,
)

_left, _scale = norm(z - x_star(S)), 4 ** (q - 1) * weight(S)
proof.step(
    "insert-minimiser",
    2 ** (q - 2) * weight(S) * _final ** (q - 1) <= _scale * (_left ** (q - 1) + radius(S) ** (q - 1)),
    by=[
        axioms.triangle(u=z - x_star(S), v=x_star(S) - x(S - 1)),
        split_power(walked=_final, a=_left, b=radius(S)),
    ],
    line=511,
)
_closer = _scale * (_left ** (q - 1) + error(S - 1) ** (q - 1))
proof.step(
    "last-epoch-closer",
    _scale * (_left ** (q - 1) + radius(S) ** (q - 1)) <= _closer,
    by=[
        have(
            _scale * radius(S) ** (q - 1) <= _scale * error(S - 1) ** (q - 1), some_epochs, epochs.closer(s=S)
        )
    ],
    line=512,
)
_half = epochs.in_epoch(framework.drift_last, S) / 2
proof.step(
    "last-epoch",
    _closer <= 2 * _half,
    given=[close],
    by=[
        have(error(S - 1) <= D / 4 ** (S - 1), some_epochs, epochs.near_start, decay(n=S - 1)),
        _scale * error(S - 1) ** (q - 1) <= _half,
        _scale * _left ** (q - 1) <= _half,
    ],
    line=512,
)


def _earlier(last: Term) -> Expr:
    return total(8 * D**2 / 4 ** (k + ell - 2), k, i, last)


def _bracket(last: Term) -> Expr:
    return total(4 * D**2 / 16 ** (k - 1), k, i, last) + total(_earlier(ell - 1), ell, i, last)


_cross = total(_earlier(ell - 1), ell, i, n)
_diagonal = total(4 * D**2 / 16 ** (k - 1), k, i, n)
earlier_sign = proof.step("earlier-sign", _earlier(n) >= 0, termwise=k, alone=True)
cross_sign = proof.step("cross-sign", _cross >= 0, termwise=ell, by=[earlier_sign(n=ell - 1)], alone=True)
diagonal_size = proof.step(
    "diagonal-size",
    _diagonal >= 64 * D**2 * (16**-i - 16 ** -(n + 1)) * Rational(16, 15),
    given=[n >= i - 1],
    induct=(n, i - 1),
    base=[no_terms(_diagonal.between(i, i - 1))],
    by=[last_term(_diagonal.between(i, n + 1))],
    alone=True,
)
span_square = proof.step(
    "span-square",
    _span**2 <= _bracket(S - 1),
    given=[i <= S],
    by=[cross_sign(n=S - 1), diagonal_size(n=S - 1)],
    cases={
        Eq(i, S): [],
        i < S: [
            have(_span <= 20 * D / 3 / 4**i, path(n=S - 1), decay(n=i - 1), epochs.near_start),
            have(D**2 * 16 ** -(i + 1) >= D**2 * 16**-S),
            _span**2 <= (20 * D / 3 / 4**i) ** 2,
        ],
    },
)
_brackets = total(increment(i) * Abs(_bracket(S - 1)) ** ((q - 1) / 2), i, 1, S)
proof.step(
    "geometric-bracket",
    _spans <= _brackets,
    termwise=i,
    by=[epochs.increasing(s=i), have(_span**2 <= Abs(_bracket(S - 1)), span_square)],
    line=520,
)
_example = quadratic_run([100, 101, 102])
proof.step(
    "nine",
    _brackets <= (9 * D) ** (q - 1) * total(increment(i) / 4 ** (i * (q - 1)), i, 1, S),
    witness=_example,
    line=527,
    note="The bracket tends to (32/3)^2 D^2 / 16^i, so 9 should be 32/3.",
)

RESULT = Result(
    "lemma-3.2",
    "The regularisers' gradients add up to little",
    478,
    printed=Statement(HYPOTHESES, [bound], _example),
    links=proof.links,
    repair="Replace the proof by the triangle inequality: |x_S^k - x_{i-1}| <= (20/3) D / 4^i.",
    extras=[doubling_bound],
)
