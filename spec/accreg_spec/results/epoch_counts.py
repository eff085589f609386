"""The iterations of Algorithm 3.1 when the epochs shorten geometrically, the last one's window included."""

from sympy import And, Rational, Symbol

from accreg_spec.language import Proof, have, last_term, no_terms, total
from accreg_spec.results.contracting_epochs import some_epochs
from accreg_spec.results.regularized_epochs import length
from accreg_spec.symbols import S, s

first, ratio, rounding = (Symbol(name, positive=True) for name in ("first", "ratio", "rounding"))

in_epochs = total(length(s), s, 1, S)
iterations = in_epochs + length(S)

proof = Proof("epoch-counts")
ratio_range = proof.assume("ratio-range", And(ratio >= Rational(1, 2), ratio < 1), line=676, ambient=True)
shortens = proof.assume(
    "shortens", length(s) <= first * ratio ** (s - 1) + rounding, over=[s], given=[s <= S], line=676
)

partial_count = proof.step(
    "partial-count",
    (1 - ratio) * (in_epochs.between(1, s) - rounding * s) <= first * (1 - ratio**s),
    given=[s <= S],
    induct=(s, 1),
    base=[last_term(in_epochs.between(1, 1)), no_terms(in_epochs.between(1, 0)), shortens(s=1)],
    by=[last_term(in_epochs.between(1, s + 1)), shortens(s=s + 1)],
)
count = proof.step(
    "count",
    iterations - rounding * (S + 1) <= first / (1 - ratio),
    by=[
        have(
            (1 - ratio) * (iterations - rounding * (S + 1)) <= first,
            some_epochs,
            partial_count(s=S),
            shortens(s=S),
        )
    ],
)
