"""Reading CSV in the dialect that it was saved in, and writing it back alike."""

import codecs
import csv
import io

import pytest
from hypothesis import given, strategies as st

from mm1kit.support.delimited import (
    Dialect,
    NotDelimitedError,
    detect,
    numbered_rows,
    read_rows,
    write_rows,
)

ROWS = [["name", "mark", "note"], ["Zoë, A.", "1,5", 'said "no"'], ["B; C", "2", "two\nlines"]]


def saved(rows, separator=",", newline="\r\n"):
    lines = []
    for row in rows:
        csv.writer(line := io.StringIO(), delimiter=separator).writerow(row)
        lines.append(line.getvalue()[:-2] + newline)
    return "".join(lines)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize(
    ("separator", "newline"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n")]
)
def test_a_file_is_read_and_written_back_byte_for_byte(encoding, separator, newline):
    data = saved(ROWS, separator, newline).encode(encoding)
    rows, dialect = read_rows(data)
    assert rows == ROWS
    assert write_rows(rows, dialect) == data


def test_an_unknown_code_page_is_written_back_unchanged():
    data = "id;name\n1;Ťažký\n".encode("cp1250")
    assert write_rows(*read_rows(data)) == data


@pytest.mark.parametrize(
    ("text", "separator"),
    [
        ("a;b\n1,5;2,5\n3,5;4,5\n", ";"),
        ("Queue, Monday\n1,5;2\n3,5;4\n5,5;6\n", ";"),
        ("a,b\n1,x;y\n2,z\n3,w\n", ","),
        ("one column\n1\n", ","),
        ("", ","),
    ],
)
def test_the_separator_is_told_from_punctuation(text, separator):
    assert detect(text.encode()).separator == separator


def test_rows_are_numbered_as_an_editor_numbers_lines():
    data = codecs.BOM_UTF8 + b'sep=;\r\na;b\r\n\r\n"x\r\ny";1\r\nz;2\r\n'
    dialect = detect(data)
    rows = list(numbered_rows(data, dialect))
    assert rows == [(2, ["a", "b"]), (3, []), (4, ["x\r\ny", "1"]), (6, ["z", "2"])]
    assert write_rows([row for _, row in rows], dialect) == data


@pytest.mark.parametrize(
    ("data", "complaint"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (b'a,b\n1,"2\n' + b"3,4\n" * 50_000, "line 2 .* unclosed quote"),
        (b'a,b\n1,"2\n3,4\n', "line 2 opens a quote"),
        (b'a,b\n"x\ny",1\n"1,2\n"3",4\n', "line 4 opens a quote"),
        (codecs.BOM_UTF8 + b"a,b\n\xe9,1\n", "marked as utf-8"),
    ],
    ids=["picture", "quote", "open to the end", "closed by another", "mark"],
)
def test_what_is_not_rows_of_text_is_explained(data, complaint):
    with pytest.raises(NotDelimitedError, match=complaint):
        read_rows(data)


@given(
    st.lists(st.lists(st.text(',;"\r\n\t aé'), min_size=2, max_size=4), max_size=4),
    st.sampled_from(["\n", "\r", "\r\n"]),
)
def test_any_cells_survive_writing(rows, newline):
    dialect = Dialect(separator=";", newline=newline)
    assert [row for _, row in numbered_rows(write_rows(rows, dialect), dialect)] == rows
