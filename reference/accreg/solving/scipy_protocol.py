"""accreg as a custom method of `scipy.optimize.minimize`. SciPy is untyped, hence the `Any`."""

import inspect
import warnings
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult, OptimizeWarning

from accreg.errors import InputError
from accreg.events import Event, Iteration
from accreg.problems import from_callables
from accreg.solving.api import minimize
from accreg.solving.options import Options
from accreg.solving.result import ContractViolation, Interrupted, Result
from accreg.solving.scipy_functions import Derivatives, Function, box_of

_STATUS = {"converged": 0, "budget-exhausted": 1, "precision-exhausted": 2, "contract-violated": 3}
_STOPPED_BY_CALLBACK = 99, "`callback` raised `StopIteration`."  # as in SciPy's own methods
_OUT_OF_ITERATIONS = 1, "maxiter iterations are done; this is the best point so far"


def scipy_method(
    fun: Function,
    x0: Any,
    args: Any = (),
    *,
    jac: Any = None,
    hess: Any = None,
    hessp: Function | None = None,
    bounds: Any = None,
    constraints: Any = (),
    callback: Function | None = None,
    tol: float | None = None,
    gtol: float | None = None,
    maxiter: int | None = None,
    disp: bool = False,
    **options: Any,
) -> Any:
    """Pass this as `method` to `scipy.optimize.minimize`, for a convex `fun`. It computes in float64.

    `tol`, or the option `gtol`, is the norm of the projected gradient to reach. The other options are
    `maxiter`, `disp` and those of `accreg.minimize`. Without `hess` or `hessp` the method is of order 1.
    """
    if constraints is not None and (not isinstance(constraints, list | tuple) or constraints):
        raise InputError("accreg takes bounds, but no other constraints")
    if maxiter is not None and not maxiter >= 0:
        raise InputError(f"maxiter must not be negative, and is {maxiter}")
    user, start = Derivatives(fun, args, jac, hess, hessp), np.atleast_1d(x0)
    hessian = user.hessian if user.has_hessian else None
    h = box_of(bounds, len(start))
    problem = from_callables(user.value, user.gradient, hessian, x0=start, h=h, float64=True)
    options = (
        {"eps": tol if gtol is None else gtol} | _known(options) | ({"max_calls": 1} if maxiter == 0 else {})
    )
    observer = _Observer(user, callback, maxiter)
    try:
        result = minimize(problem, callback=observer.see, **options)
    except ContractViolation as violation:
        result = violation.result
    except Interrupted as interruption:
        if observer.stop is None:
            raise
        result = interruption.result
    answer = _reported(result, user, observer)
    if disp:
        print(f"{answer.message}\n    value {answer.fun}, after {answer.nit} iterations")
    return answer


def _known(options: dict[str, Any]) -> dict[str, Any]:
    """SciPy may pass arguments that are yet to be invented, so an unknown one is no error."""
    strange = [
        name for name, value in options.items() if name not in Options.__annotations__ and value is not None
    ]
    if strange:
        warnings.warn(f"Unknown solver options: {', '.join(strange)}", OptimizeWarning, stacklevel=4)
    return {name: value for name, value in options.items() if name in Options.__annotations__}


class _Observer:
    """It ends a run as Ctrl-C does, since that hands back the best point so far."""

    def __init__(self, user: Derivatives, callback: Function | None, maxiter: int | None) -> None:
        self._user, self._callback, self._maxiter = user, callback, maxiter
        self._wants_result = callback is not None and _parameters(callback) == ["intermediate_result"]
        self._iterations = 0
        self.stop: tuple[int, str] | None = None
        self.chosen: Iteration | None = None  # the one at which the callback stopped the run

    def see(self, event: Event) -> None:
        if not isinstance(event, Iteration):
            return
        self._iterations += 1
        if self._maxiter is not None and self._iterations >= self._maxiter:
            self.stop = _OUT_OF_ITERATIONS
        try:
            self._tell(event)
        except StopIteration:
            self.stop, self.chosen = _STOPPED_BY_CALLBACK, event
        if self.stop:
            raise KeyboardInterrupt

    def _tell(self, iteration: Iteration) -> None:
        if self._callback is None:
            return
        x = np.array(iteration.x.floats())
        if self._wants_result:
            value = self._user.scalar(x)
            self._callback(intermediate_result=OptimizeResult(x=x, fun=value, nit=self._iterations))
        else:
            self._callback(x)


def _parameters(function: Function) -> list[str]:
    try:
        return list(inspect.signature(function).parameters)
    except ValueError:  # a built-in function may have no signature
        return []


def _reported(result: Result, user: Derivatives, observer: _Observer) -> Any:
    status, message = _STATUS[result.status], result.message
    if observer.stop and (status or observer.chosen):
        status, message = observer.stop
    point = observer.chosen or result
    x = np.array([float(entry) for entry in point.x])
    value = user.scalar(x) if observer.chosen else float(result.value)
    gradient = user.gradient(x.copy())
    return OptimizeResult(
        x=x,
        fun=value,
        jac=gradient,
        success=status == 0,
        status=status,
        message=message,
        nit=result.iterations,
        **{counter: user.calls[counter] for counter in ("nfev", "njev", "nhev")},
        gradient_norm=float(point.gradient_norm),
        contracts=result.contracts,
    )
