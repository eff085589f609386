"""Properties of the parsers: they raise only their own error, and a table means the same however saved."""

import math
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from formats.fuzz import OF_TEXT, PARSERS, accepts, case, share
from formats.samples import SAMPLES, SCRAPS, TRACES, json_lines

quick = settings(
    derandomize=True,
    deadline=None,
    max_examples=100,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)


@pytest.mark.parametrize("parser", PARSERS)
def test_damaged_samples_raise_only_the_parsers_own_error(parser, tmp_path):
    outcomes = {accepts(parser, case(parser, 0, number), tmp_path) for number in range(share(parser, 200))}
    assert outcomes == {True, False}


@pytest.mark.parametrize("parser", ["setting", "trace", "trace-table"])
def test_the_samples_are_valid_before_they_are_damaged(parser, tmp_path):
    for sample in SAMPLES[parser]:
        assert accepts(parser, sample if parser in OF_TEXT else sample.encode(), tmp_path), sample


@pytest.mark.parametrize("parser", [parser for parser in PARSERS if parser != "trace-rows"])
@quick
@given(text=st.lists(st.sampled_from(SCRAPS) | st.text(max_size=3), max_size=20).map("".join))
def test_any_text_raises_only_the_parsers_own_error(parser, tmp_path, text):
    content = text if parser in OF_TEXT else text.encode()
    assert accepts(parser, content, tmp_path) in (True, False)


KEYS = st.sampled_from(
    ["x", "X", "k", "epoch", "round", "sigma", "answer", "y", "T", "M", "note", "", "format"]
)
VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-1, 2)
    | st.floats(-9, 9)
    | st.sampled_from([math.nan, "1/3", "x", ""]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=4,
)


@settings(quick, max_examples=60)
@given(sample=st.integers(0, len(TRACES) - 1), rows=st.lists(VALUES, max_size=2))
def test_any_rows_give_a_report_or_an_input_error(tmp_path, sample, rows):
    """In a file, and as Python objects."""
    header, first, *_ = TRACES[sample]
    assert accepts("trace-rows", (sample, [first, *rows]), tmp_path) in (True, False)
    assert accepts("trace", json_lines([header, first, *rows]).encode(), tmp_path) in (True, False)


@settings(quick, max_examples=300)
@given(
    rows=st.integers(2, 4).flatmap(
        lambda width: st.lists(
            st.lists(st.decimals(-(10**6), 10**6, places=2), min_size=width, max_size=width),
            min_size=1,
            max_size=4,
        )
    ),
    dialect=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,", "|."]),
    style=st.sampled_from(["{:f}", "{:E}", "{:+f}", '"{:f}"']),
    header=st.booleans(),
    title=st.sampled_from(["", "Trial\n", "# 1 2 3\n\n"]),
    end=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_a_table_reads_back_exactly(dense, rows, dialect, style, header, title, end, encoding):
    separator, mark = dialect
    rows = [[Decimal("0.25"), *rows[0][1:]], *rows[1:]]  # one number that shows the decimal mark
    lines = [[style.format(value).replace(".", mark) for value in row] for row in rows]
    names = [[f"é{column}" for column in range(len(rows[0]))]] * header
    text = title + end.join(separator.join(line) for line in names + lines)
    exact = [list(map(Fraction, row)) for row in rows]
    assert dense(text.encode(encoding)) == ([row[:-1] for row in exact], [row[-1] for row in exact])
