"""A table as it was really saved gives the clean answer, or a message that places the cause."""

import openpyxl
import pytest

import jnframework as jn

CLEAN = "time,x,z\n0,-1200.5,0.25\n1.5,1234,10\n"


@pytest.fixture
def table_of(tmp_path):
    def read(content):
        (tmp_path / "t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return jn.read_table(tmp_path / "t.csv")

    return read


def assert_clean(table):
    columns = [
        table.numbers(n, unit).tolist() for n, unit in (("time", "s"), ("x", "m"), ("z", "m"))
    ]
    assert columns == [[0, 1.5], pytest.approx([-1200.5, 1234]), [0.25, 10]]


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        ("# Höhe über Grund, 25 °C\n" + CLEAN).encode("cp1252"),
        ("Взлёт самолёта\n" + CLEAN).encode("cp1251"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", ", "),
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", " ").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        'time,x,z\n0,"-1,200.5",0.25\n1.5,1234,10\n',
        'time,x,z\n0,"-1200,5","0,25"\n"1,5",1234,10\n',
        "time;x;z\n0;-1.200,5;0,25\n1,500;1 234;10\n",
        'Take-off, run 3\n\n# it is 12" long\nmass,75000\n' + CLEAN + "\n,,\n# end\n",
        "Run 3 of the take-off series\n" + CLEAN.replace(",", " "),
        "# " + CLEAN.replace(",", " "),
        "# " + CLEAN,
        ",time,,x,z,\n,0,,-1200.5,0.25,\n,,,,,\n,1.5,,1234,10,\n",
        ",time,x,z\n0,0,-1200.5,0.25\n1,1.5,1234,10\n",
        " TIME , X,Z \n0,\u22121200.5,2.5D-1\n1.5,1234,10",
        "time [s],x (km),z[m]\n0,-1.2005,0.25\n1.5,1.234,10\n",
        "time [s]  x (km)  z[m]\n0 -1.2005 0.25\n1.5 1.234 10\n",
        "time,x （km）,z\n0,-1.2005,0.25\n1.5,1.234,10\n",
        "time,x,z\ns,km,m\n0,-1.2005,0.25\n1.5,1.234,10\n",
        "Title\ntime,x,z\n,[km],\n0,-1.2005,0.25\n1.5,1.234,10\n",
        "time x z\n[s] [km] [m]\n0 -1.2005 0.25\n1.5 1.234 10\n",
        "time,x,z,note,note\n0,-1200.5,0.25,brakes off,\n1.5,1234,10,,\n",
    ],
)
def test_saved_forms_read_as_the_clean_one(table_of, content):
    assert_clean(table_of(content))


def test_a_workbook_reads_as_the_clean_one(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Run 3"],
        [],
        [None, "Time", "x [km]", "z"],
        [None, 0, -1.2005, 0.25],
        [None, 1.5, 1.234, 10],
    ):
        book.active.append(row)
    book.create_sheet("notes", 0).append(["Revision", 3])
    book.save(tmp_path / "t.xlsx")
    assert_clean(jn.read_table(tmp_path / "t.xlsx"))

    book["notes"].append([2, 1])
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(jn.InputError, match="several sheets"):
        jn.read_table(tmp_path / "t.xlsx")
    assert_clean(jn.read_table(tmp_path / "t.xlsx", sheet="Sheet"))


def test_a_stray_cell_far_away_is_refused_before_it_fills_the_memory(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(jn.InputError, match="row 1,048,576 and column 16,384"):
        jn.read_table(tmp_path / "t.xlsx")


@pytest.mark.parametrize(
    "content",
    [
        "800,1000,1250\n70,71,72\n",
        "time,800Hz,1k,1.25 kHz\n0,70,71,72\n",
        "Title\n800 Hz  1 kHz  1.25 kHz\n70 71 72\n",
        "8E+02;1 000;1.250\n70;71;72\n",
        "800;1K;1,25k\n70;71;72\n",
        "1259 [dB],1000 [dB],794.3 [dB]\n72,71,70\n",
        "time,800,1000,1250\ns,dB,dB,dB\n0,70,71,72\n",
    ],
)
def test_band_headers(table_of, content):
    bands, levels = table_of(content).spectra()
    assert (bands, levels.tolist()) == (jn.Bands(29, 31), [[70, 71, 72]])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('time,x\n0,5\n1,"1,234"\n', "t.csv, row 3, column 'x': '1,234' could mean"),
        ("time;x\n0;1,234\n1;2\n", "row 2, column 'x': '1,234' could mean"),
        ("time;x\n0;1.234\n1;2,345\n", "row 2, column 'x': '1.234' could mean"),
        (CLEAN.replace("1234", "1,234"), "row 3 has 4 cells"),
        (CLEAN.replace("1234", ""), "row 3, column 'x': the cell is empty"),
        (CLEAN.replace("1234", "n/a"), "row 3, column 'x': 'n/a' is not a number"),
        (CLEAN.replace("-1200.5", "nan"), "row 2, column 'x'"),
        (CLEAN.replace("1234", "1_234"), "row 3, column 'x'"),
        (CLEAN.replace("x,z", "x,X"), "columns 2 and 3 .* both named 'x'"),
        (CLEAN.replace("x,", "x [ft],"), "column 'x': the header says 'ft' but the case says 'm'"),
        (CLEAN.replace("x,", "x [kg],"), "column 'x': 'kg' is not a unit of the right kind"),
        ("time x z\n0 1 2\n1 3\n2 4 5\n", "row 3 has 2 cells"),
        ("time,x\n", "no rows"),
        ("", "empty"),
        (b"PK\x03\x04broken", "not a readable workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a text file"),
        ("x\n" + "1\n" * 1_000_200, "limit of 1,000,000"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_a_real_ambiguity_is_an_error_that_places_it(table_of, content, message):
    with pytest.raises(jn.InputError, match=message):
        table_of(content).numbers("x", "m", given="m")


@pytest.mark.parametrize("content", ['time,x\n0.5,"1,234"\n', "time;x\n0,5;1.234\n"])
def test_thousands_are_read_where_other_cells_show_the_decimal_mark(table_of, content):
    assert table_of(content).numbers("x") == [1234]


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("800,1250,1600", "no column for 1000 Hz"),
        ("800,1k,1000", "twice"),
        ("800,1000,12S0", "among the bands"),
        ("800,900,1000", "not the centre"),
    ],
)
def test_bands_must_be_real_consecutive_and_single(table_of, header, message):
    with pytest.raises(jn.InputError, match=message):
        table_of(f"{header}\n70,71,72\n").spectra()


def test_the_header_is_found_over_sparse_rows_that_hold_codes(table_of):
    rows = "2;1;1+F;;\n2;2;1+F;1150;186\n2;3;1;1300;208\n"
    table = table_of("stage;step;flap;rate;speed\n" + rows)
    assert (table.names[0], table.texts("flap")) == ("stage", ["1+F", "1+F", "1"])


def test_a_first_row_of_ones_and_codes_is_data(table_of):
    assert len(table_of("stage;step;flap;rate;speed\n1;1;1+F;;\n1;2;1+F;1200;185\n")) == 2
