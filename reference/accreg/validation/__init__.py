"""Judging another implementation by its trace, with the monitor that judges this library's own runs."""

from accreg.validation.api import validate

__all__ = ["validate"]
