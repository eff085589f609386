"""mpmath's types under a module that has its own stub, so that they stay typed in users' programs."""

from mpmath import MPContext as Context
from mpmath import mp, mpf

__all__ = ["Context", "mp", "mpf"]
