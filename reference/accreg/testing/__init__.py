"""Generated convex problems, and checks of your own step or solver on them. Needs the extra `testing`."""

try:
    import hypothesis  # noqa: F401
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "accreg.testing needs Hypothesis: install accreg[testing]", name="hypothesis"
    ) from error

from accreg.testing.campaign import falsify
from accreg.testing.case import ConvexProblem
from accreg.testing.checks import Checked, CheckFailed, check_solver, check_step
from accreg.testing.strategies import FAMILIES, TERMS, convex_problems

__all__ = [
    "FAMILIES",
    "TERMS",
    "CheckFailed",
    "Checked",
    "ConvexProblem",
    "check_solver",
    "check_step",
    "convex_problems",
    "falsify",
]
