"""No threshold is absolute: height * f(x / length) has the iterates of f, times length."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice, takewhile

import pytest
from hypothesis import strategies as st

import accreg
from accreg.methods.catalog import ADAPTIVE, CUBIC
from accreg.testing import FAMILIES, TERMS
from accreg.testing.assembly import assemble
from accreg.testing.strategies import sketches
from accreg.testing.trials import SETUPS
from properties import plain
from properties.running import for_all

EVENTS = 10
SCALABLE = [family for family in FAMILIES if family != "power-chain"]
CHOSEN = [setup for setup in SETUPS if setup.holder == 1 or str(setup) == "ar tensor p=2 nu=1/2"]


def events(setup, case, eps):
    """Until an epoch is solved to rounding level. When that happens is up to rounding."""
    options = {"method": setup.method, "eps": eps, "digits": 60, "check": False}
    if setup.method not in CUBIC:
        options |= {"subroutine": setup.subroutine, "order": setup.order, "holder": setup.holder}
    if setup.method not in ADAPTIVE:
        options |= {"L": case.L}
    if setup.method == "restart":
        options |= {"modulus": case.modulus, "convexity_degree": case.convexity_degree}
    run = islice(accreg.iterate(case.problem, D=case.D, **options), EVENTS)
    return list(takewhile(lambda event: getattr(event, "reason", "rule") == "rule", run))


@pytest.mark.parametrize("setup", CHOSEN, ids=str)
def test_a_scaled_problem_has_the_same_run(setup, request):
    # A first guess of L or sigma is rounded to six digits, and a tie there may fall either way.
    tolerance = 1e-4 if setup.method in ADAPTIVE or setup.subroutine == "adaptive-tensor" else 1e-25

    def check(drawn):
        sketch, length, height = drawn
        unit = assemble(replace(sketch, length=0, height=0))
        scaled = assemble(replace(sketch, length=length, height=height))
        stretch, q = scaled.D / unit.D, setup.order + setup.holder
        assert stretch == Fraction(10) ** length
        eps = unit.L / 10**6
        first = events(setup, unit, eps)
        second = events(setup, scaled, eps * scaled.L / unit.L * Fraction(10) ** int(length * (q - 1)))
        assert len(first) == len(second) or min(len(first), len(second)) < EVENTS
        for one, other in zip(first, second, strict=False):
            assert type(one) is type(other)
            gap = [
                plain.mp.mpf(a) - plain.mp.mpf(b) / plain.real(stretch)
                for a, b in zip(one.x, other.x, strict=True)
            ]
            assert plain.mp.norm(gap) <= tolerance * plain.real(unit.D)
        return min(len(first), len(second)) >= 4

    terms = ["none"] if setup.method in CUBIC else TERMS
    problems = sketches(
        SCALABLE, terms, setup.order, setup.order + setup.holder, 4, "restart" in setup.method
    )
    exponents = st.sampled_from([-200, -38, 54, 200])
    for_all(st.tuples(problems, exponents, exponents), check, name=request.node.name, examples=1)
