"""The errors that accreg raises on purpose."""


class AccregError(Exception):
    """Base of every error of this library."""


class InputError(AccregError, ValueError):
    """An argument, option or file cannot be used. The message names the cause in one line."""


class NotConvexError(InputError):
    """The objective has negative curvature at a point that the run visited."""
