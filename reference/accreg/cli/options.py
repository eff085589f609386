"""The options that more than one command takes, each declared once."""

from typing import Annotated, TypeAlias

import typer

Text: TypeAlias = str | None
Count: TypeAlias = int | None


def text_option(name: str, placeholder: str, help: str) -> object:
    """An option with a value, for `Annotated`."""
    return typer.Option(name, metavar=placeholder, help=help, show_default=False)


def flag(name: str, help: str) -> object:
    return typer.Option(name, help=help)


_SUBROUTINES = "tensor, adaptive-tensor, agd, anpe, optimal, superfast or hyperfast"

Json = Annotated[bool, flag("--json", "Print the result as JSON.")]
Printed = Annotated[bool, flag("--printed", "Follow the paper as printed, errors and all.")]

# The problem.
Loss = Annotated[Text, text_option("--loss", "NAME", "logistic or squares.")]
Ridge = Annotated[Text, text_option("--l2", "X", "Add X |x|^2 / 2 to the problem.")]
Lasso = Annotated[Text, text_option("--l1", "X", "Add X |x|_1 to the problem.")]
Target = Annotated[
    Text, text_option("--target", "COLUMN", "Of the data. Default: the column y, or the last.")
]
Intercept = Annotated[bool, flag("--intercept", "Put a column of ones first in the data.")]
Normalize = Annotated[bool, flag("--normalize", "Scale the data's rows to unit length.")]

# How to read the file that is the command's argument.
Decimal = Annotated[Text, text_option("--decimal", "MARK", "point or comma, if in doubt.")]
HeaderLine = Annotated[Count, text_option("--header-line", "N", "A table's header; 0 for none.")]
Encoding = Annotated[Text, text_option("--encoding", "NAME", "Of a file that does not mark it.")]

# The method's parameters.
Subroutine = Annotated[Text, text_option("--subroutine", "A", f"{_SUBROUTINES}.")]
Order = Annotated[Count, text_option("--order", "P", "Order of the derivatives used.")]
Holder = Annotated[Text, text_option("--holder", "NU", "Hoelder exponent, from 0 to 1.")]
EPS = text_option("--eps", "E", "Gradient norm to reach.")
SMOOTHNESS = text_option("--L", "X", "Hoelder constant of the p-th derivative.")
DISTANCE = text_option("--D", "X", "Bound on the distance from x0 to a minimiser.")
Eps = Annotated[Text, EPS]
Smoothness = Annotated[Text, SMOOTHNESS]
Distance = Annotated[Text, DISTANCE]
Regularisation = Annotated[Text, text_option("--M", "X", "Regularisation of cubic-newton.")]
FirstValue = Annotated[Text, text_option("--L0", "X", "First value of a line search.")]
Theta = Annotated[Text, text_option("--theta", "X", "Allow a step of length r the residual X r^(q-1).")]
Sigma = Annotated[Text, text_option("--sigma", "X", "sigma_1, or a first guess of the modulus.")]
Modulus = Annotated[Text, text_option("--modulus", "X", "Modulus of uniform convexity.")]
ConvexityDegree = Annotated[Text, text_option("--convexity-degree", "Q", "Its degree. Default 2.")]
EarlyExit = Annotated[bool, flag("--early-exit", "An epoch ends once it has contracted, and the run at eps.")]
