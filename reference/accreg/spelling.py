"""The error for a misspelt name, with a suggestion."""

import difflib
from collections.abc import Iterable

from accreg.errors import InputError


def quoted(text: str) -> str:
    """A user's text for an error message: short, on one line, with control characters spelt out."""
    return repr(text if len(text) <= 40 else f"{text[:37]}...")


def choose(name: str, known: Iterable[str], what: str) -> str:
    """The known name that `name` spells, in any letter case and with _ for -."""
    choices = list(known)
    if name in choices:
        return name
    matches = [choice for choice in choices if _folded(choice) == _folded(name)]
    if len(matches) != 1:
        raise unknown(name, choices, what)
    return matches[0]


def unknown(name: str, known: Iterable[str], what: str) -> InputError:
    """The error that says there is no such `what`, and offers the nearest name or else the first few."""
    choices = {_folded(choice): choice for choice in known}
    if close := difflib.get_close_matches(_folded(name[:100]), choices, n=1):
        return InputError(f"unknown {what} {quoted(name)}; did you mean {quoted(choices[close[0]])}?")
    listed = [quoted(choice) for choice in list(choices.values())[:20]] + ["..."] * (len(choices) > 20)
    return InputError(f"unknown {what} {quoted(name)}; choose from {', '.join(listed) or 'nothing'}")


def _folded(name: str) -> str:
    return name.strip().casefold().replace("_", "-")
