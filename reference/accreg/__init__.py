"""High-order accumulative regularization, with every invariant checked.

The names are imported when first used, so that the command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from accreg.arithmetic.real import mpf
    from accreg.contracts.ledger import ContractReport
    from accreg.errors import AccregError, InputError, NotConvexError
    from accreg.events import (
        EpochEnded,
        EpochStarted,
        Event,
        Finished,
        Iteration,
        RoundEnded,
        RoundStarted,
        WindowEnded,
    )
    from accreg.formats.loading import load
    from accreg.formats.problem_writing import save_problem
    from accreg.formats.trace_report import Deviation, Validation
    from accreg.problems import (
        Problem,
        SimpleTerm,
        ball,
        box,
        expression,
        from_callables,
        l1,
        log_sum_exp,
        logistic,
        power_chain,
        power_sum,
        quadratic,
        squares,
    )
    from accreg.solving.api import iterate, minimize
    from accreg.solving.result import ContractViolation, Interrupted, Result
    from accreg.solving.scipy_protocol import scipy_method
    from accreg.steps.cubic import cubic_step
    from accreg.steps.meter import Calls
    from accreg.subroutines.custom import Estimated, Subroutine, Task
    from accreg.validation.api import validate

_HOMES = {
    "arithmetic.real": "mpf",
    "contracts.ledger": "ContractReport",
    "errors": "AccregError InputError NotConvexError",
    "events": "EpochEnded EpochStarted Event Finished Iteration RoundEnded RoundStarted WindowEnded",
    "formats.loading": "load",
    "formats.problem_writing": "save_problem",
    "problems": "Problem SimpleTerm ball box expression from_callables l1 log_sum_exp logistic power_chain "
    "power_sum quadratic squares",
    "solving.api": "iterate minimize",
    "solving.result": "ContractViolation Interrupted Result",
    "solving.scipy_protocol": "scipy_method",
    "steps.cubic": "cubic_step",
    "steps.meter": "Calls",
    "subroutines.custom": "Estimated Subroutine Task",
    "validation.api": "validate",
    "formats.trace_report": "Deviation Validation",
}

__all__ = [
    "AccregError",
    "Calls",
    "ContractReport",
    "ContractViolation",
    "Deviation",
    "EpochEnded",
    "EpochStarted",
    "Estimated",
    "Event",
    "Finished",
    "InputError",
    "Interrupted",
    "Iteration",
    "NotConvexError",
    "Problem",
    "Result",
    "RoundEnded",
    "RoundStarted",
    "SimpleTerm",
    "Subroutine",
    "Task",
    "Validation",
    "WindowEnded",
    "ball",
    "box",
    "cubic_step",
    "expression",
    "from_callables",
    "iterate",
    "l1",
    "load",
    "log_sum_exp",
    "logistic",
    "minimize",
    "mpf",
    "power_chain",
    "power_sum",
    "quadratic",
    "save_problem",
    "scipy_method",
    "squares",
    "validate",
]

if not TYPE_CHECKING:  # hidden, so that a type checker still reports a misspelt name

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names.split():
                return globals().setdefault(name, getattr(import_module(f"accreg.{home}"), name))
        raise AttributeError(f"module 'accreg' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
