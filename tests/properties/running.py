"""What every run of a generated trial must satisfy, and how many are made.

With HYPOTHESIS_PROFILE=campaign the runs are longer, more numerous and not seeded.
"""

import os
import zlib

from hypothesis import HealthCheck, assume, given, seed, settings
from hypothesis import strategies as st

import accreg
from accreg.methods.catalog import SCHEDULED
from accreg.testing.catalog import CONTRACTS
from properties import plain

CAMPAIGN = os.environ.get("HYPOTHESIS_PROFILE") == "campaign"


def for_all(strategy, check, *, name, examples):
    """Only a run for which `check` returns True counts as an example, so no test passes on idle runs.

    Hypothesis always begins with its simplest example. That one is left to test_simplest.
    """

    @settings(max_examples=examples * (20 if CAMPAIGN else 1), suppress_health_check=list(HealthCheck))
    @given(st.integers(0, 99), strategy)
    def test(salt, example):
        assume(salt)
        assume(check(example))

    (test if CAMPAIGN else seed(zlib.crc32(name.encode()))(test))()


def solve(setup, trial, length):
    """The contracts that held in a run that converged. A violation raises.

    A run that is not of a fixed length may be cut short, with every check until then still binding.
    """
    options = trial.options
    fixed = setup.method in SCHEDULED and not options.get("early_exit")
    budget = None if fixed else 100_000 if setup.method == "auto" else 4 * length
    result = accreg.minimize(trial.case.problem, **options, max_calls=budget)

    assert all(setup in CONTRACTS[report.id].setups for report in result.contracts)
    if result.certified:
        true = plain.least_subgradient(trial.case, result.decimals)
        assert true <= plain.mp.mpf(result.gradient_norm) + plain.real(options["eps"]) * 1e-30
    if result.status != "converged":
        assert not fixed and setup.method != "auto", result.message
        assert "oracle calls is spent" in result.message
        return set()
    assert result.certified or trial.case.ball  # no decimal need lie on a sphere
    assert plain.mp.mpf(result.gradient_norm) <= plain.real(options["eps"])
    return {report.id.partition("/")[2] for report in result.contracts if report.held}
