"""The errors that accreg raises on purpose."""


class AccregError(Exception):
    """Base of every error of this library."""


class InputError(AccregError, ValueError):
    """An argument, option or file cannot be used. The message names the cause in one line."""


class DomainError(InputError):
    """The objective is not finite at a point that the run visited."""


class NotConvexError(InputError):
    """The objective has negative curvature at a point that the run visited."""
