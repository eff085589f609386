"""Properties of the parsers: they raise only their own error, and a table means the same however saved."""

from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from formats.fuzz import PARSERS, SCRAPS, accepts, case

quick = settings(
    derandomize=True,
    deadline=None,
    max_examples=100,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)


@pytest.mark.parametrize("parser", PARSERS)
def test_damaged_samples_raise_only_the_parsers_own_error(parser, tmp_path):
    outcomes = {accepts(parser, case(parser, 0, number), tmp_path) for number in range(200)}
    assert outcomes == {True, False}


@pytest.mark.parametrize("parser", PARSERS)
@quick
@given(text=st.lists(st.sampled_from(SCRAPS) | st.text(max_size=3), max_size=20).map("".join))
def test_any_text_raises_only_the_parsers_own_error(parser, tmp_path, text):
    content = text if parser in ("number", "formula", "relation") else text.encode()
    assert accepts(parser, content, tmp_path) in (True, False)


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
