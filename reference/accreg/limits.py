"""The stated limits on input. Past one of them comes a quick refusal, not a hang or a full memory.

The limits on a formula stand beside its parser, in `accreg_spec.parsing`.
"""

from typing import Final

MAX_DIGITS: Final = 10_000  # working precision, in decimal digits
MAX_NUMBER_LENGTH: Final = 50_000  # characters in one number: any value at MAX_DIGITS, written exactly
MAX_EXPONENT: Final = 100_000  # a nonzero number lies between 10^-MAX_EXPONENT and 10^MAX_EXPONENT

MAX_DIMENSION: Final = 2_000_000  # variables, and so the largest LIBSVM index
MAX_HESSIAN_DIMENSION: Final = 10_000  # variables, for a method that forms the Hessian
MAX_DEGREE: Final = 100  # of a polynomial design
MAX_ORDER: Final = 20  # of the derivatives that a method uses

MAX_LINE_LENGTH: Final = 200_000_000  # characters in one line of a file; a trace's header holds its data
