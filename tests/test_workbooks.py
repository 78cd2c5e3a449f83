"""A cell is read as what it shows, and one that shows no number is never passed over."""

import zipfile
from pathlib import Path

import openpyxl
import pytest

import jnframework as jn

BOOKS = Path(__file__).with_name("workbooks")


@pytest.mark.parametrize(
    ("name", "words"),
    [("err.xlsx", "row 3.*#N/A"), ("formula_tail.xlsx", "row 4.*no saved value")],
)
def test_a_row_with_no_values_is_named(name, words):
    with pytest.raises(jn.InputError, match=words):
        jn.read_table(BOOKS / name).numbers("time")


def test_a_percentage_under_a_percent_heading():
    assert jn.read_table(BOOKS / "pct.xlsx").numbers("time", "").tolist() == pytest.approx(
        [0.85, 1]
    )


@pytest.mark.parametrize(
    ("heading", "value", "shown"),
    [("a", 0.7, "0%"), ("a [%]", 0.7, "0.0 %"), ("a [%]", 70, '0"%"'), ("a [%]", 70, "General")],
)
def test_a_cell_that_shows_70_percent_is_70_percent(tmp_path, heading, value, shown):
    book = openpyxl.Workbook()
    for row in (["time", heading], [0, value], [1, value]):
        book.active.append(row)
        book.active.cell(book.active.max_row, 2).number_format = shown
    book.save(tmp_path / "a.xlsx")
    table = jn.read_table(tmp_path / "a.xlsx")
    assert (table.numbers("a", "%")[0], table.numbers("a", "")[0]) == pytest.approx((70, 0.7))


def test_an_open_document_is_read_the_same_way(tmp_path):
    def cell(kind, value, text, more=""):
        keys = f'office:value-type="{kind}" office:value="{value}" {more}'
        return f"<table:table-cell {keys}><text:p>{text}</text:p></table:table-cell>"

    def word(text, more=""):
        keys = f'office:value-type="string" {more}'
        return f"<table:table-cell {keys}><text:p>{text}</text:p></table:table-cell>"

    rows = [
        word("a [%]") + word("b"),
        cell("percentage", 0.85, "85%") + cell("float", 1, "1"),
        cell("percentage", 1, "100%") + word("#DIV/0!", 'calcext:value-type="error"'),
    ]
    with (
        zipfile.ZipFile(BOOKS / "stray.ods") as model,
        zipfile.ZipFile(tmp_path / "a.ods", "w") as book,
    ):
        for name in model.namelist():
            text = model.read(name).decode()
            if name == "content.xml":
                head, tail = (
                    text[: text.index("<table:table-row")],
                    text[text.index("</table:table>") :],
                )
                text = (
                    head + "".join(f"<table:table-row>{r}</table:table-row>" for r in rows) + tail
                )
            book.writestr(name, text)
    table = jn.read_table(tmp_path / "a.ods")
    assert table.numbers("a", "").tolist() == pytest.approx([0.85, 1])
    with pytest.raises(jn.InputError, match="row 3"):
        table.numbers("b")
