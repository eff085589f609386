"""A third-order step from one Hessian: gradient steps in the geometry of Q, until (S) holds.

Q is the quadratic model's curvature at y plus M |. - y|^4 / 4. The loop converges linearly because
g + M |. - y|^4 / 4 is smooth and convex relative to Q (Lu, Freund and Nesterov 2018). That is proved here,
along any unit direction h. The number of passes is not bounded here.
"""

from sympy import And, Eq, Symbol

from accreg_spec.formulas import subroutines
from accreg_spec.language import Proof
from accreg_spec.symbols import L, p, q, r, theta

# With d = x - y of length r: the Hessian of g at y, D^3 g(y)[d], the Hessian of g at x, and that of
# |d|^4 / 4, each as a quadratic form at h.
at_y, third, at_x, quartic = (Symbol(name, real=True) for name in ("at_y", "third", "at_x", "quartic"))
_Q = at_y + subroutines.bregman_M * quartic
_whole = at_x + subroutines.bregman_M * quartic

proof = Proof("bregman")
third_order = proof.assume("third-order", Eq(p, 3) & Eq(q, 4), line=783)
inexactness = proof.assume("inexactness", Eq(theta, subroutines.bregman_theta), line=783)
SETTING = [third_order, inexactness]

relative_smoothness = proof.step(
    "relative-smoothness",
    And(_whole <= subroutines.bregman_smoothness * _Q, _whole >= (2 - subroutines.bregman_smoothness) * _Q),
    given=[
        abs(at_x - at_y - third) <= L * r**2 / 2,
        *(at_y + stretch * third + L * (stretch * r) ** 2 / 2 >= 0 for stretch in (2, -2)),
        quartic >= r**2,
    ],
    note="The conditions are Taylor's bound at x, convexity at y +- 2d, and the Hessian of the quartic.",
)
same_weight = proof.step(
    "same-weight",
    And(
        Eq(subroutines.tensor_M, subroutines.bregman_M),
        Eq(subroutines.proximal_M, subroutines.bregman_M),
        Eq(subroutines.beta, subroutines.bregman_beta),
        Eq(subroutines.step_error, subroutines.bregman_beta * subroutines.bregman_M * r**3),
    ),
    by=SETTING,
    note="The loop's exit test is (S) for both envelopes.",
)
