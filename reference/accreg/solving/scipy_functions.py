"""SciPy's ways of giving derivatives and bounds, as a problem. SciPy is untyped, hence the `Any`."""

from collections import Counter
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from scipy.optimize import Bounds

from accreg.arithmetic.layout import Array
from accreg.errors import InputError
from accreg.problems import box
from accreg.problems.term import Term

Function: TypeAlias = Callable[..., Any]

_DIFFERENCES = ("2-point", "3-point")
_DIFFERENCE_WIDTH = (
    2.0**-17
)  # near the cube root of float64's roundoff, which is best for central differences
_DIFFERENCE_ERROR = 2.0**-17


class Derivatives:
    """The user's functions with `args` bound. `calls` counts every call of them, the monitor's too."""

    def __init__(self, fun: Function, args: Any, jac: Any, hess: Any, hessp: Function | None) -> None:
        if not (jac is True or callable(jac)):
            raise InputError("accreg needs the gradient: give jac a function, or True if fun returns it too")
        if not (hess is None or callable(hess) or (isinstance(hess, str) and hess in _DIFFERENCES)):
            raise InputError(f"hess must be a function, '2-point', '3-point' or None, not {hess!r}")
        self._fun, self._jac, self._hess, self._hessp = fun, jac, hess, hessp
        self._args = args if isinstance(args, tuple) else (args,)
        self.has_hessian = hess is not None or hessp is not None
        self.calls: Counter[str] = Counter()

    def _call(self, counter: str, function: Function, *arguments: Array) -> Any:
        self.calls[counter] += 1
        return function(*arguments, *self._args)

    def value(self, x: Array) -> Any:
        answer = self._call("nfev", self._fun, x)
        return answer[0] if self._jac is True else answer

    def scalar(self, x: Array) -> float:
        return float(np.asarray(self.value(x.copy())).item())

    def gradient(self, x: Array) -> Array:
        answer = (
            self._call("nfev", self._fun, x)[1] if self._jac is True else self._call("njev", self._jac, x)
        )
        single = getattr(answer, "dtype", None) == np.float32  # kept, so that its rounding error is known
        return np.array(answer, dtype=np.float32 if single else np.float64, ndmin=1)

    def hessian(self, x: Array) -> Any:
        if callable(self._hess):
            matrix = self._call("nhev", self._hess, x)
            if hasattr(matrix, "matvec"):  # a LinearOperator
                return matrix @ np.eye(len(x))
            return matrix.toarray() if hasattr(matrix, "toarray") else np.atleast_2d(matrix)
        if self._hessp is not None:
            columns = [self._call("nhev", self._hessp, x.copy(), unit) for unit in np.eye(len(x))]
            return np.column_stack(columns)
        return self._differenced(x)

    def _differenced(self, x: Array) -> Array:
        """Curvature that is negative only by the differences' own error counts as none."""
        widths = _DIFFERENCE_WIDTH * np.maximum(np.abs(x), 1)
        rises = np.array([self.gradient(x + move) - self.gradient(x - move) for move in np.diag(widths)])
        half = rises / (4 * widths[:, None])
        if not np.isfinite(half).all():
            return np.asarray(half)
        values, vectors = np.linalg.eigh(half + half.T)
        values[(values < 0) & (values > -_DIFFERENCE_ERROR * values[-1])] = 0
        return np.asarray((vectors * values) @ vectors.T)


def box_of(bounds: Any, size: int) -> Term | None:
    """From `Bounds`, or from pairs in which None means no bound."""
    if bounds is None:
        return None
    if isinstance(bounds, Bounds):
        if np.any(bounds.keep_feasible):
            raise InputError("keep_feasible is not on offer: the accelerated steps start outside the bounds")
        lower, upper = bounds.lb.tolist(), bounds.ub.tolist()
    else:
        try:
            lower, upper = map(list, zip(*bounds, strict=True))
        except (TypeError, ValueError):
            raise InputError("bounds must be a Bounds, or a pair (min, max) for each variable") from None
    if len(lower) not in (1, size):
        raise InputError(f"bounds has {len(lower)} pairs, but there are {size} variables")
    return None if {*lower} <= {None, -np.inf} and {*upper} <= {None, np.inf} else box(lower, upper)
