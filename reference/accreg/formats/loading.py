"""`load`: a problem from a problem file or a data file."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import dropwhile
from pathlib import Path
from typing import Literal

import msgspec

from accreg.arithmetic.exact import Number, exact, exact_vector
from accreg.errors import InputError
from accreg.formats import problem_structs as structs
from accreg.formats.data_file import read_data
from accreg.formats.documents import parse_json, parse_toml, without_title
from accreg.formats.printing import exact_text
from accreg.formats.problem_reading import Source, build_source, data_options, problem_file
from accreg.formats.problem_structs import ProblemFile
from accreg.formats.text import FilePath, Line, look_ahead, naming, read_lines, suffix_of
from accreg.problems import Problem
from accreg.problems.families import AnyTerm
from accreg.spelling import choose

LOSSES = ("logistic", "squares")

_TOML_KIND = re.compile(r"""\s*["']?kind["']?\s*=\s*["']""", re.IGNORECASE)


def load(
    path: FilePath,
    *,
    loss: Literal["logistic", "squares"] | None = None,
    l2: Number | None = None,
    l1: Number | None = None,
    h: AnyTerm = None,
    x0: Iterable[Number] | None = None,
    intercept: bool | None = None,
    normalize: bool | None = None,
    target: str | int | None = None,
    features: Sequence[str | int] | None = None,
    degree: int | None = None,
    decimal: Literal["point", "comma"] | None = None,
    header_line: int | None = None,
    encoding: str | None = None,
) -> Problem:
    """Read a problem file (JSON or TOML), or data (LIBSVM or a table) with a `loss`. Decimals stay exact.

    An argument that is given replaces a problem file's key of the same name. `target` and `features` choose
    a table's columns, by name or by number from 1; by default the target is the column named y, or else the
    last. `degree` replaces each feature by its powers. `decimal`, `header_line` and `encoding` settle what
    a file leaves open.
    """
    settings = {
        "l2": None if l2 is None else exact_text(exact(l2, "l2")),
        "l1": None if l1 is None else exact_text(exact(l1, "l1")),
        "x0": None if x0 is None else [exact_text(entry) for entry in exact_vector(x0, "x0")],
        "intercept": intercept,
        "normalize": normalize,
        "target": target,
        "features": features,
        "degree": degree,
        "decimal": decimal,
        "header_line": header_line,
    }
    return read_source(path, loss, settings, encoding, h).problem


def read_source(
    path: FilePath,
    loss: str | None,
    settings: Mapping[str, object],
    encoding: str | None = None,
    h: AnyTerm = None,
) -> Source:
    """`load`, with the data's names. `settings` holds keys of a problem file, or None for those not given."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the path must be text or a Path, not {type(path).__name__}")
    loss = None if loss is None else choose(str(loss), LOSSES, "loss")
    with naming(path):
        head, lines = look_ahead(read_lines(path, encoding))
        document = _problem_document(head, lines, suffix_of(path))
        if document is not None:
            file = problem_file(document)
            if loss not in (None, file.__struct_config__.tag):
                raise InputError(f"its kind is {file.__struct_config__.tag}, so it takes no {loss} loss")
            return build_source(with_settings(file, settings), Path(path).parent, h=h)
        if loss is None:
            raise InputError(
                "this is not a problem file; to read it as data, give --loss logistic or squares"
            )
        file = with_settings(problem_file({"kind": loss}), settings)
        assert isinstance(file, structs.OnData)
        return build_source(file, Path(), read_data(lines, data_options(file), classes=loss == "logistic"), h)


def with_settings(file: ProblemFile, settings: Mapping[str, object]) -> ProblemFile:
    """`file` with the settings that are not None in place of its own."""
    given = {name: value for name, value in settings.items() if value is not None}
    for name, value in list(given.items()):
        if name not in file.__struct_fields__:
            if value is not False:
                raise InputError(f"{name} does not apply to a problem of kind {file.__struct_config__.tag}")
            del given[name]
    if not given:
        return file
    if "l1" in given and isinstance(file.h, structs.L1):
        given["h"] = None
    return problem_file({**msgspec.to_builtins(file), **given})


def _problem_document(head: list[Line], lines: Iterator[Line], suffix: str) -> object:
    """The parsed content of a problem file, or None, with `lines` untouched, for any other file."""
    first = next(without_title(iter(head)), None)
    if suffix == ".json" or (suffix != ".toml" and first and first.text.lstrip().startswith("{")):
        return parse_json(without_title(lines) if first else lines) or {}
    if suffix == ".toml" or any(_TOML_KIND.match(line.text) for line in head):
        return parse_toml(dropwhile(lambda line: not re.search(r"[=\[]", line.text), lines))
    return None
