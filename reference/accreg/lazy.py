"""`cached_property` with no lock.

Python 3.11's holds one lock for all instances while it computes. A thread that holds that lock and waits for
FLINT's precision deadlocks with one that holds the precision and waits for the property.
"""

import sys

if sys.version_info >= (3, 12):
    from functools import cached_property
else:
    import functools
    from contextlib import nullcontext
    from typing import TYPE_CHECKING

    if TYPE_CHECKING:
        from functools import cached_property
    else:

        class cached_property(functools.cached_property):
            def __set_name__(self, owner: type, name: str) -> None:
                super().__set_name__(owner, name)
                self.lock = nullcontext()


__all__ = ["cached_property"]
