"""From the text of an option to its value. None stands for an option that is not given."""

import re
from fractions import Fraction
from typing import TypedDict

from accreg.arithmetic.exact import Number
from accreg.cli.options import Text
from accreg.formats.documents import real, reals
from accreg.formats.numerals import DecimalMark
from accreg.formats.trace_structs import Precision
from accreg.spelling import choose


class MethodNumbers(TypedDict, total=False):
    """The real parameters that both `minimize` and `validate` take."""

    holder: Number | None
    eps: Number | None
    L: Number | None
    D: Number | None
    M: Number | None
    L_0: Number | None
    theta: Number | None
    sigma: Number | None
    modulus: Number | None
    convexity_degree: Number | None


def method_numbers(
    holder: Text,
    eps: Text,
    L: Text,
    D: Text,
    M: Text,
    L0: Text,
    theta: Text,
    sigma: Text,
    modulus: Text,
    convexity_degree: Text,
) -> MethodNumbers:
    return MethodNumbers(
        holder=number(holder, "--holder"),
        eps=number(eps, "--eps"),
        L=number(L, "--L"),
        D=number(D, "--D"),
        M=number(M, "--M"),
        L_0=number(L0, "--L0"),
        theta=number(theta, "--theta"),
        sigma=number(sigma, "--sigma"),
        modulus=number(modulus, "--modulus"),
        convexity_degree=number(convexity_degree, "--convexity-degree"),
    )


def problem_settings(l2: Text, l1: Text, target: Text, intercept: bool, normalize: bool) -> dict[str, object]:
    """As keys of a problem file. A flag that is not set leaves the matter to the file."""
    return {
        "l2": l2,
        "l1": l1,
        "target": target,
        "intercept": intercept or None,
        "normalize": normalize or None,
    }


def number(text: Text, what: str) -> Fraction | None:
    return None if text is None else real(text, what)


def names(text: Text) -> list[str | int] | None:
    return None if text is None else [item.strip() for item in text.split(",")]


def entries(text: Text) -> list[str] | None:
    """Of a point: "a,b", "[a, b]", "a b" or "0,5; 1,5"."""
    if text is None:
        return None
    return re.split(r"\s*;\s*" if ";" in text else r"\s*,\s*|\s+", text.strip("[]() "))


def point(text: Text) -> tuple[Fraction, ...] | None:
    return None if (items := entries(text)) is None else reals(items, "--x0")


def precision(text: Text) -> Precision | None:
    if text is None:
        return None
    if text.isascii() and text.isdigit():
        return int(text[:20])
    return "float32" if choose(text, ("float32", "float64"), "precision") == "float32" else "float64"


def decimal_mark(text: Text) -> DecimalMark | None:
    if text is None:
        return None
    return "point" if choose(text, ("point", "comma"), "decimal mark") == "point" else "comma"
