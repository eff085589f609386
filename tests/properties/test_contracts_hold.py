"""Every method, subroutine and order solves generated problems, in both back ends, with nothing violated."""

import pytest
from hypothesis import Phase, find, settings

from accreg.methods.catalog import CUBIC
from accreg.testing.trials import SETUPS, trials
from properties.running import CAMPAIGN, for_all, solve

LENGTH = 400 if CAMPAIGN else 40
H = ("l1", "box", "ball")

# The contracts, by their words, that must hold at least once in a run for it to count.
DECIDED = {
    "cubic-newton": {"cubic-step", "taylor-bound", "descent"},
    "acnm": {"cubic-step", "taylor-bound", "lower-relation", "upper-relation", "rate"},
    "cubic-ar": {"cubic-step", "lower-relation", "rate", "schedule", "gradient", "count"},
    "ar": {"subgradient", "potential", "schedule"},
    "restart": {"subgradient", "potential", "parameters"},
    "adaptive-ar": {"progress", "potential", "assumption-3-cap", "schedule"},
    "guess-and-check": {"progress", "potential", "assumption-3-cap", "termination"},
    "adaptive-restart": {"progress", "potential", "assumption-3-cap", "parameters"},
    "auto": {"newton-subgradient", "newton-descent", "termination"},
}


def variants():
    """The back end, h and early exit. Any two of them occur in all four ways, and in a campaign all three."""
    for index, setup in enumerate(setup for setup in SETUPS if setup.method not in CUBIC):
        for float64 in (False, True):
            for terms in (("none",), H):
                parity = bool((index + float64 + (terms is H)) % 2)
                for early in {parity, parity ^ CAMPAIGN} if setup.can_exit_early else {False}:
                    words = (setup, "float64" * float64, "h" * (terms is H), "early" * early)
                    yield pytest.param(
                        setup, float64, terms, early, id=" ".join(filter(None, map(str, words)))
                    )


def check(setup, strategy, name, examples, length, also=()):
    needed = DECIDED[setup.method] | set(also)
    for_all(strategy, lambda trial: needed <= solve(setup, trial, length), name=name, examples=examples)


@pytest.mark.parametrize("float64", [False, True], ids=["digits", "float64"])
@pytest.mark.parametrize("setup", [setup for setup in SETUPS if setup.method in CUBIC], ids=str)
def test_cubic_methods(setup, float64, request):
    also = {"contraction", "first-term", "second-term", "distance"} if setup.method == "cubic-ar" else ()
    length = max(LENGTH, 130)  # enough for two epochs
    check(setup, trials(setup, float64=float64, length=length), request.node.name, 5, length, also)


@pytest.mark.parametrize(("setup", "float64", "terms", "early"), list(variants()))
def test_methods_with_subroutines(setup, float64, terms, early, request):
    strategy = trials(setup, terms=terms, float64=float64, early_exit=early, length=LENGTH)
    also = {"contraction", "gradient", "count"} if setup.method == "ar" and not early else ()
    check(setup, strategy, request.node.name, 1, LENGTH, also)


@pytest.mark.parametrize("setup", SETUPS, ids=str)
def test_simplest(setup):
    """|x|^2 / 2 from 1, where steps land exactly on the minimiser and many quantities are exactly 0."""
    strategy = trials(setup, early_exit=True, length=LENGTH)
    trial = find(strategy, lambda trial: True, settings=settings(phases=[Phase.generate]))
    assert solve(setup, trial, 10 * LENGTH)
