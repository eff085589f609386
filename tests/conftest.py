import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Set before NumPy and sympy are imported. Threaded LAPACK spins when the test workers fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("SYMPY_CACHE_SIZE", "100000")

_UNTIMED = {"deadline": None, "database": None, "suppress_health_check": [HealthCheck.too_slow]}
settings.register_profile("ci", derandomize=True, **_UNTIMED)
settings.register_profile("campaign", derandomize=False, **_UNTIMED)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "ci"))

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def shared_data():
    """The path of a public data file, which is kept beside the checkout and not in it."""

    def path(name):
        if not (SHARED_DATA / name).is_file():
            pytest.skip(f"the public data file {name} is not in ../shared/data")
        return SHARED_DATA / name

    return path


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Quick tests go to a worker file by file. Handing them out singly takes longer than they do."""
    for item in items:
        if item.path.parent.name in ("checker", "contracts", "methods", "steps"):
            item.add_marker(pytest.mark.xdist_group(f"{item.path.parent.name}.{item.path.stem}"))


def pytest_collection_finish():
    """sympy makes objects so fast that the collector would walk the whole suite again and again."""
    gc.freeze()
    gc.set_threshold(100_000, 20, 100)
