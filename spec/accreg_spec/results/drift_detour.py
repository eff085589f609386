"""Term II at one point, bounded by way of a second point. Lemma 3.2 and Theorem 4.1 both take this detour."""

from sympy import Expr, Rational, Symbol

from accreg_spec import axioms
from accreg_spec.language import Fact, Proof, have, last_term, no_terms, norm
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.regularized_epochs import drift, increment, n, weight, x
from accreg_spec.symbols import S, q

walked, a, b = (Symbol(name, nonnegative=True) for name in ("walked", "a", "b"))

proof = Proof("lemma-3.2", ambient=[epochs.power])
split_power = proof.step(
    "split-power",
    walked ** (q - 1) <= 2 ** (q - 2) * (a ** (q - 1) + b ** (q - 1)),
    given=[walked <= a + b],
    by=[
        walked ** (q - 1) <= (a + b) ** (q - 1),
        axioms.power_convex(w=Rational(1, 2), e=q - 1),
    ],
)


def drift_by_way_of(user: Proof, name: str, point: Expr, via: Expr) -> Fact:
    """The first n terms of Term II at `point`, by those at `via` and the distance between the two."""
    apart, onward = norm(point - via), norm(via - x(n))
    return user.step(
        name,
        drift(point, 1, n) <= 2 ** (q - 2) * (weight(n) * apart ** (q - 1) + drift(via, 1, n)),
        given=[n <= S],
        induct=(n, 0),
        base=[epochs.no_weight, no_terms(drift(point, 1, 0)), no_terms(drift(via, 1, 0))],
        by=[
            have(
                epochs.pull(n + 1, point)
                <= increment(n + 1) * 2 ** (q - 2) * (apart ** (q - 1) + onward ** (q - 1)),
                epochs.increasing(s=n + 1),
                axioms.triangle(u=point - via, v=via - x(n)),
                split_power(walked=norm(point - x(n)), a=apart, b=onward),
            ),
            last_term(drift(point, 1, n + 1)),
            last_term(drift(via, 1, n + 1)),
        ],
    )
