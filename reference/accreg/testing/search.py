"""One seeded run of Hypothesis, with a bound on the work spent in shrinking."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis import strategies as st

_Example = TypeVar("_Example")
_Failure = TypeVar("_Failure")


class _Found(Exception):
    """Tells Hypothesis that an example fails."""


def smallest_failure(
    strategy: st.SearchStrategy[_Example],
    judge: Callable[[_Example], _Failure | None],
    *,
    examples: int,
    seed: int,
    shrinks: int,
) -> _Failure | None:
    """What `judge` says of the simplest failing example that `shrinks` further calls of it can find.

    Nothing here depends on the clock, on a database or on the caller's Hypothesis profile.
    """
    failures: dict[str, _Failure] = {}
    latest: _Failure | None = None

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=examples,
        database=None,
        deadline=None,
        phases=(Phase.generate, Phase.target, Phase.shrink),
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def attempt(example: _Example) -> None:
        nonlocal latest, shrinks
        key = repr(example)
        if key not in failures and (not failures or (shrinks := shrinks - 1) >= 0):
            failure = judge(example)
            if failure is not None:
                failures[key] = failure
        if key in failures:
            latest = failures[key]  # Hypothesis ends by running the simplest once more
            raise _Found

    with suppress(_Found):
        attempt()
    return latest
