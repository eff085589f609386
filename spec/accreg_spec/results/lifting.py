"""From one run to many: a sequence or a hypothesis gains an index, such as the epoch or the call."""

from collections.abc import Mapping

from sympy import Expr, Symbol
from sympy.core.function import UndefinedFunction

from accreg_spec.language import Hypothesis, Proof, sequence, substitute
from accreg_spec.language.terms import Replacement, Sort


def sequence_like(term: Expr, name: str, sort: Sort) -> UndefinedFunction:
    """A sequence whose terms have the range of `term`."""
    known = {"integer": term.is_integer, "positive": term.is_positive, "nonnegative": term.is_nonnegative}
    return sequence(name, sort, **{kind: True for kind, holds in known.items() if holds})


def lift(
    proof: Proof,
    name: str,
    hypothesis: Hypothesis,
    replacement: Replacement,
    up_to: Mapping[Symbol, Symbol],
    line: int,
) -> Hypothesis:
    """Assume `hypothesis`, after the replacement, for each index up to its last value.

    One that the replacement leaves unchanged is common to all runs, and is returned as it is.
    """
    parts = [hypothesis.claim, *hypothesis.given]
    claim, *given = (substitute(part, replacement) for part in parts)
    if [claim, *given] == parts:
        return hypothesis
    in_range = [index <= last for index, last in up_to.items()]
    return proof.assume(name, claim, over=[*up_to, *hypothesis.over], given=[*in_range, *given], line=line)
