import bz2
import gzip
import lzma
from fractions import Fraction as F

import pytest

from accreg.errors import InputError

CLEAN = "größe,weight,y\n1.5,1500,3.25\n-2,0.1,4\n0,7,-1\n"
EXPECTED = ([[F(3, 2), 1500], [-2, F(1, 10)], [0, 7]], [F(13, 4), 4, -1])
BODY = CLEAN.partition("\n")[2]
SEMICOLONS = CLEAN.replace(",", ";")

SAME_TABLE = {
    "clean": CLEAN,
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 big-endian, unmarked": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "code page": CLEAN.encode("cp1252"),
    "decomposed accent": CLEAN.replace("ö", "o\u0308"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "bzip2": bz2.compress(CLEAN.encode("utf-16")),
    "xz": lzma.compress(CLEAN.encode()),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "blank rows": CLEAN.replace("\n", "\n  \n,,\n"),
    "semicolons": SEMICOLONS,
    "decimal commas": SEMICOLONS.replace(".", ","),
    "thousands points": SEMICOLONS.replace(".", ",").replace("1500", "1.500"),
    "thousands spaces": SEMICOLONS.replace(".", ",").replace("1500", "1\u00a0500,0"),
    "thousands commas": CLEAN.replace("1500", '"1,500"'),
    "quoted decimal commas": 'größe,weight,y\n"1,5",1500,"3,25"\n-2,"0,1",4\n0,7,-1\n',
    "tabs": CLEAN.replace(",", "\t"),
    "tabs and decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "spaces": CLEAN.replace(",", "   "),
    "spaces and decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "spaces round commas": CLEAN.replace(",", " , "),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "title": "Trial 7, 2024\n\n" + CLEAN,
    "padded title": "Trial,,\n" + CLEAN,
    "export details": "Rows,3\nExported,2024-01-02 12:30\n" + CLEAN,
    "declared separator": "sep=;\n" + SEMICOLONS,
    "units": CLEAN.replace("y\n", "y\n(m),[kg],\n"),
    "comments": "# 1,2,3\n" + CLEAN.replace("4\n", "4\n% 5,6,7\n"),
    "header in a comment": "# " + CLEAN,
    "label before the header": "Data: " + CLEAN.replace(",", " "),
    "code fence": f"```csv\n{CLEAN}```\n",
    "Markdown": "|größe|weight|y|\n|---|---|---|\n|1.5|1500|3.25|\n|-2|0.1|4|\n|0|7|-1|\n",
    "row numbers": ",größe,weight,y\n0,1.5,1500,3.25\n1,-2,0.1,4\n2,0,7,-1\n",
    "Fortran exponent": CLEAN.replace("1500", "1.5D+03"),
    "typographic minus": CLEAN.replace("-", "\u2212"),
    "capitals": CLEAN.upper(),
    "target first": "y,größe,weight\n3.25,1.5,1500\n4,-2,0.1\n-1,0,7\n",
}


@pytest.mark.parametrize("content", SAME_TABLE.values(), ids=SAME_TABLE)
def test_each_way_of_saving_gives_the_clean_table(dense, content):
    assert dense(content) == EXPECTED
    assert dense(content, target="y", features=["größe", "Weight"]) == EXPECTED


@pytest.mark.parametrize("above", ["", "Trial\n", "Results of the first trial\n"])
@pytest.mark.parametrize("separator", [",", " "])
def test_without_a_header_the_last_column_is_the_target(dense, above, separator):
    assert dense(above + BODY.replace(",", separator)) == EXPECTED


@pytest.mark.parametrize("header", ["a,b,c\n", ""])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize(
    "cell", ["", "NaN", "inf", "n/a", "#N/A", "#DIV/0!", "about 2", "1.2.3", "(5)", "5%"]
)
@pytest.mark.parametrize(("row", "column"), [(0, 0), (0, 2), (1, 1), (2, 0), (2, 2)])
def test_a_bad_cell_is_named_and_its_row_is_never_dropped(dataset, header, separator, cell, row, column):
    cells = [["1", "2", "3"], ["4", "5", "6"], ["7", "8", "9"]]
    cells[row][column] = cell
    content = header + "".join(",".join(line) + "\n" for line in cells)
    with pytest.raises(InputError, match=f"line {row + 1 + bool(header)}, column {column + 1}"):
        dataset(content.replace(",", separator))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a,b,y\n1,2,3\n4,5\n6,7,8\n", r"line 3 has 2 of 3 cells: column 3 \('y'\) is missing"),
        ("1 2\n3 4 5\n6 7 8\n", "line 1 has 2 of 3 cells"),
        ("a,y\n1,2\n3,4\n5,6,7\n", "line 4 has 3 cells, but the table has 2 columns"),
        ("NA,NA\n1,2\n3,4\n", "line 1, column 1"),
        ("a,y\n1,2\nTotal,2\n", "line 3, column 1"),
        ("a,y\n1,2\na,y\n3,4\n", "line 3, column 1"),
        ("a,y\n1,5,2,5\n3,5,4,5\n", "line 1 names 2 columns, but the rows have 4 cells"),
        ('"a" "y"\n"1" 5 6\n"2" 7 8\n', "line 1 names 2 columns, but the rows have 3 cells"),
        ("a,b,y\n1,2,\n3,4,\n", r"line 2, column 3 \('y'\) is empty"),
        ("a,y\nm,kg\n1,2\n", "lines 1 and 2 both look like a header"),
        ("0,1,2\n5,6,7\n", "line 1 may be data or the columns' numbers"),
        ("a;y\n1,234;5\n", "line 2, column 1.* ambiguous.*--decimal"),
        ("a;y\n1.234;5\n", "ambiguous"),
        ("a;y\n1.5;2\n1,5;3\n", "line 3, column 1.*decimal mark in this file is a point"),
        ("a,note,y\n1,fine,2\n3,,4\n", r"column 2 \('note'\) holds text.*--features"),
        ("y,label\n1,2\n", "may be the target"),
        ("y\n1\n2\n", "needs a column of features"),
        ("a,y\n1e999999999,2\n", "out of range"),
        ("a,y\n", "no row of numbers"),
        (" \n\n", "empty"),
        ("a,b,y\n-,-,-\n1,2,3\n", "line 2 may be units or missing values"),
        (b"PK\x03\x04rest", "spreadsheet"),
        (b"1,2\n3\x00\x01,4", "not a text file"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "cannot read it"),
        (CLEAN.encode("utf-16")[:-1], "not valid utf-16"),
    ],
)
def test_a_doubtful_table_is_refused_with_the_cause(dataset, content, message):
    with pytest.raises(InputError, match=message):
        dataset(content)


def test_options_settle_what_the_file_leaves_open(dense):
    assert dense("a;y\n1,234;5\n", decimal="comma") == ([[F(1234, 1000)]], [5])
    assert dense("a;y\n1,234;5\n", decimal="point") == ([[1234]], [5])
    assert dense("0,1,2\n5,6,7\n", header_line=1) == ([[5, 6]], [7])
    assert dense("0,1,2\n5,6,7\n", header_line=0) == ([[0, 1], [5, 6]], [2, 7])
    assert dense("вес,рост\n1,2\n".encode("cp1251"), target="вес", encoding="cp1251") == ([[2]], [1])


def test_a_later_number_settles_the_decimal_mark(dense):
    assert dense("1,234;5\n0,5;6\n") == ([[F(1234, 1000)], [F(1, 2)]], [5, 6])


def test_columns_that_are_left_out_may_hold_anything(dense):
    content = "name,day,x,y\nAnn Lee,01.02.2024,1.5,2\n,?,3,4\n"
    assert (
        dense(content, features=["x"]) == dense(content, features=[3], target="4") == ([[1.5], [3]], [2, 4])
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"target": "wieght"}, "did you mean 'weight'"),
        ({"target": 4}, "count from 1 to 3"),
        ({"features": ["y"]}, "both a feature and the target"),
        ({"features": [1, "größe"]}, "listed twice"),
        ({"degree": 0}, "degree must be from 1"),
        ({"encoding": "utf-9"}, "unknown text encoding"),
    ],
)
def test_a_bad_option_is_refused(dataset, options, message):
    with pytest.raises(InputError, match=message):
        dataset(CLEAN, **options)


def test_degree_gives_exact_powers(dense, dataset):
    assert dense("x,z,y\n0.1,0,1\n", degree=3)[0] == [[F(1, 10), F(1, 100), F(1, 1000), 0, 0, 0]]
    assert dataset("x,y\n2,1\n", degree=2).feature_names == ("x", "x^2")


def test_two_words_are_classes_in_alphabetical_order(dense):
    assert dense("x,sick\n1,yes\n2,no\n3,Yes\n", classes=True)[1] == [1, -1, 1]
    assert dense("1,M\n2,B\n", classes=True) == ([[1], [2]], [1, -1])
    with pytest.raises(InputError, match="line 3, column 2"):
        dense("x,sick\n1,yes\n2,NA\n", classes=True)


def test_rows_past_the_sample_are_held_to_the_same_rules(dense):
    content = "x,y\n" + "1,2\n" * 2000
    assert len(dense(content)[0]) == 2000
    with pytest.raises(InputError, match="line 2002, column 2"):
        dense(content + "3,\n")
