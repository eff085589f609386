"""JSON and TOML, read into closed structs with every number exact."""

import json
import re
import tomllib
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import dropwhile
from typing import Annotated, TypeAlias, TypeVar

import msgspec
from msgspec import inspect

from accreg.arithmetic.exact import exact
from accreg.errors import InputError
from accreg.formats.numerals import Numerals
from accreg.formats.text import Line
from accreg.spelling import choose, quoted

_T = TypeVar("_T")

# The parsers here hand on a JSON or TOML float as the text that spells it. `float` is in the type so that
# the schema admits what people write.
Real: TypeAlias = Annotated[
    str | int | float,
    msgspec.Meta(description='A number, or a string such as "0.1", "1/3" or "0x1.8p-3". It is read exactly.'),
]

_DESCRIPTIONS: dict[object, inspect.Type] = {}  # a trace converts many rows to one kind
_JSON_START = re.compile(r'\s*(?:[{\[]|"[^"]*"\s*:)|[^#/]*\{\s*(?:"|$)')
_WHOLE = re.compile(r"([+-]?\d{1,18})(?:\.0+)?")
_PLAIN_NAMES = {
    "str": "text",
    "int": "a whole number",
    "float": "a number",
    "bool": "true or false",
    "array": "a list",
    "object": "an object",
}


def without_title(lines: Iterator[Line]) -> Iterator[Line]:
    """The lines from the first that can belong to JSON: one with a bracket, or a quoted key."""
    return dropwhile(lambda line: not _JSON_START.match(line.text), lines)


def parse_json(lines: Iterable[Line]) -> object:
    """The JSON value on these lines. Lines that start with // or # are comments."""
    kept = [line for line in lines if not line.text.lstrip().startswith(("//", "#"))]
    if not kept:
        raise InputError("it holds no JSON")
    try:
        return _JSON.decode("\n".join(line.text for line in kept))
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at")
        if re.search(r",\s*[\]}]", error.doc[max(0, error.pos - 200) : error.pos + 1]):
            cause = "a comma after the last item"
        place = f"line {kept[error.lineno - 1].number}, character {error.colno}"
        raise InputError(f"{place}: not valid JSON: {cause[:1].lower()}{cause[1:]}") from None
    except RecursionError:
        raise InputError("its lists or objects are nested too deep") from None


def parse_toml(lines: Iterable[Line]) -> object:
    parts, reached = [], 1
    for number, text in lines:  # blank lines go back in, so that an error names the right line
        parts.append("\n" * (number - reached) + text.replace("\N{NO-BREAK SPACE}", " "))
        reached = number
    try:
        return tomllib.loads("".join(parts), parse_float=lambda text: _number(text.replace("_", "")))
    except RecursionError:
        raise InputError("its lists or tables are nested too deep") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"not valid TOML: {str(error)[:200]}") from None
    except ValueError:
        raise InputError("an integer is too long for TOML; write it as a string") from None


def convert(document: object, kind: type[_T]) -> _T:
    """A parsed document as the struct `kind`, or as one of a tagged union of structs.

    Keys and keywords may be in any letter case. An unknown one is an error that offers the nearest.
    """
    if kind not in _DESCRIPTIONS:
        _DESCRIPTIONS[kind] = inspect.type_info(kind)
    try:
        return msgspec.convert(_respelt(document, _DESCRIPTIONS[kind], ""), kind)
    except msgspec.ValidationError as error:
        raise InputError(_in_plain_words(str(error))) from None
    except UnicodeError:
        raise InputError("a string holds half of a character (a lone surrogate)") from None


def real(value: Real, what: str) -> Fraction:
    """The exact value of a document's number. In a string, a decimal comma is read if it can only be that."""
    if isinstance(value, str) and "," in value:
        return Numerals().read(value.strip(), what)
    return exact(value, what)


def reals(values: Iterable[Real], what: str) -> tuple[Fraction, ...]:
    return tuple(real(value, f"{what}[{index}]") for index, value in enumerate(values))


def to_json(value: object) -> str:
    """A struct or plain data on one line, in ASCII so that it survives any terminal and locale."""
    return json.dumps(msgspec.to_builtins(value))


def _number(text: str) -> int | str:
    whole = _WHOLE.fullmatch(text)
    return int(whole[1]) if whole else text


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    result: dict[str, object] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"the key {quoted(key)} is given twice")
        result[key] = value
    return result


_JSON = json.JSONDecoder(
    parse_float=_number, parse_int=_number, parse_constant=str, object_pairs_hook=_object
)


def _options(kind: inspect.Type) -> list[inspect.Type]:
    if isinstance(kind, inspect.Metadata):
        return _options(kind.type)
    if isinstance(kind, inspect.UnionType):
        return [option for member in kind.types for option in _options(member)]
    return [kind]


def _respelt(value: object, kind: inspect.Type, path: str) -> object:
    """`value` with its keys and keywords spelt as `kind` spells them."""
    options = _options(kind)
    structs = [option for option in options if isinstance(option, inspect.StructType)]
    if isinstance(value, dict) and structs:
        return _respelt_object(value, structs, path)
    kinds = set(map(type, options))
    is_count = inspect.IntType in kinds and inspect.StrType not in kinds
    if is_count and isinstance(value, str) and isinstance(count := _number(value.strip()), int):
        return count  # from a writer that quotes every number
    for option in options:
        if isinstance(value, str) and isinstance(option, inspect.LiteralType):
            return choose(value, map(str, option.values), path.rstrip("."))
        if isinstance(value, list) and isinstance(option, inspect.ListType):
            if isinstance(option.item_type, inspect.StructType):
                return [_respelt(item, option.item_type, path) for item in value]
            break
    return value


def _respelt_object(value: dict[str, object], structs: list[inspect.StructType], path: str) -> object:
    struct, result = structs[0], dict[str, object]()
    tag_key = None
    if field := struct.tag_field:
        by_tag = {str(option.tag): option for option in structs}
        tag_key = next((key for key in value if key.strip().casefold() == field), None)
        if tag_key is None:
            raise InputError(f"the key '{path}{field}' is missing; it is one of {', '.join(by_tag)}")
        tag = value[tag_key]
        if not isinstance(tag, str):
            raise InputError(f"'{path}{field}' must be one of {', '.join(by_tag)}")
        result[field] = tag = choose(tag, by_tag, path + field)
        struct = by_tag[tag]
    fields = {field.encode_name: field.type for field in struct.fields}
    for key, item in value.items():
        if key not in (tag_key, "$schema"):
            name = choose(key, fields, f"key in '{path[:-1]}':" if path else "key")
            if name in result:
                raise InputError(f"the key '{path}{name}' is given twice")
            result[name] = _respelt(item, fields[name], f"{path}{name}.")
    return result


def _in_plain_words(message: str) -> str:
    """msgspec's "Expected `array`, got `str` - at `$.A[0]`" as "A[0]: expected a list, got text"."""
    cause, _, place = message.partition(" - at `$")

    def plain(found: re.Match[str]) -> str:
        names = [name for name in found[1].split(" | ") if name != "null"] or ["null"]
        if "float" in names:
            names = [name for name in names if name not in ("int", "str")]
        return " or ".join(_PLAIN_NAMES.get(name, name) for name in names)

    if missing := re.fullmatch(r"Object missing required field `(.*)`", cause):
        cause = f"the key '{missing[1]}' is missing"
    else:
        cause = re.sub(r"`([^`]*)`", plain, cause[:1].lower() + cause[1:])
    return f"{place.strip('.`')}: {cause}" if place else cause
