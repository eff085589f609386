"""A problem: minimise g + h from a starting point."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

from accreg.arithmetic.data import Data
from accreg.problems.objective import Objective
from accreg.problems.term import Term

Ingredient: TypeAlias = Data | tuple[Fraction, ...] | tuple[str, ...] | Fraction | int | str


@dataclass(frozen=True)
class Recipe:
    """The kind of a built-in objective and its exact arguments, from which it can be written to a file."""

    kind: str
    arguments: Mapping[str, Ingredient]


@dataclass(frozen=True, repr=False)
class Problem:
    """What `minimize` takes. Make one with `logistic`, `squares`, `expression`, `load` and the like."""

    objective: Objective
    h: Term | None
    x0: tuple[Fraction, ...]
    recipe: Recipe | None = None  # None for a user's own functions
    minimizer: tuple[Fraction, ...] | None = field(default=None)  # where a closed form is known

    @property
    def dimension(self) -> int:
        return self.objective.dimension

    @property
    def variables(self) -> list[str]:
        """Their names, which only a formula has."""
        names = self.recipe.arguments.get("variables") if self.recipe else None
        return [str(name) for name in names] if isinstance(names, tuple) else []

    @property
    def enclosable(self) -> bool:
        return self.objective.enclosable and (self.h is None or self.h.enclosable)

    @property
    def has_floor(self) -> bool:
        """Whether `objective.floor` bounds g + h from below."""
        return self.objective.floor is not None and (self.h is None or self.h.floor == 0)

    def __repr__(self) -> str:
        return f"Problem({self.recipe.kind if self.recipe else 'callables'}, dimension={self.dimension})"
