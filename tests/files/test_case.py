import tomllib
from datetime import datetime
from pathlib import Path

import pytest
import xlsxwriter

from tests.cases import ROOT, changed, shared, wall
from tests.workbooks import find, saved, template
from xlthermal import InputError
from xlthermal.files.case import as_toml, read_case, read_draft, read_tables
from xlthermal.files.sheet import cell_name, read_sheet
from xlthermal.report.case_sheet import Form
from xlthermal.templates.names import named_in

WALL = read_tables(wall()).case


def message(path):
    with pytest.raises(InputError) as caught:
        read_case(path)
    return str(caught.value)


def wall_rows():
    return [list(row) for row in template()["Case"].iter_rows(values_only=True)]


def row_of(rows, first, nth=0):
    return [number for number, row in enumerate(rows) if row and row[0] == first][nth]


def test_wall_template_is_exactly_the_reference_pour():
    reference = tomllib.loads(shared("cases/wall.toml").read_text(encoding="utf-8"))
    assert read_case(ROOT / "workbooks/wall.xlsx").case.tables() == reference


@pytest.mark.slow
def test_japanese_sheet_reads_the_same(tmp_path):
    tables = changed(wall(), "analysis", title="フーチング上の厚さ1.0 m の壁")
    japanese = read_tables(named_in("ja", Form(tables)).tables).case
    assert read_case(saved(template(language="ja"), tmp_path, "壁 '1'.xlsx")).case == japanese


def test_papers_units_convert_to_its_own_si_figures():
    """Nakamura, Ogata, Tanimoto and Hamada, table 2, prints both."""
    case = read_case(ROOT / "workbooks/wall-daily-swing.xlsx").case
    new = case.materials[1]
    converted = [new.conductivity, new.specific_heat / 1000, case.surfaces[0].film, new.fc91]
    assert converted == pytest.approx([2.67, 1.17, 11.6, 29.4], rel=0.003)
    assert case.analysis.start == datetime(2026, 4, 1, 10)


def shifted(rows):
    return [[], ["My project", 2026], *([None, None, *row] for row in rows)]


def with_inserted_column(rows):
    return [[*row[:2], None, *row[2:]] for row in rows]


def with_empty_rows_and_notes(rows):
    rows.insert(row_of(rows, "cover"), ["checked against drawing 12"])
    rows.insert(row_of(rows, "density"), ["※ 試験値"])
    return [spaced for row in rows for spaced in (row, [])]


def in_capitals_and_full_width(rows):
    names = {"old", "new", "wall", "footing", "core", "cover", "top", WALL.analysis.title}
    wide = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}
    return [[c if c is None or c in names else f" {c} ".upper().translate(wide) for c in row] for row in rows]


def tables_reversed(rows):
    at = row_of(rows, "blocks")
    return rows[at:] + rows[row_of(rows, "analysis") : at]


def turned_flat(rows):
    start, end = row_of(rows, "restraint"), row_of(rows, "materials")
    return [*rows[: start + 1], ["rm2", "note", "rn", "rm1"], [1, "from the paper", 0, 1], *rows[end:]]


@pytest.mark.slow
@pytest.mark.parametrize(
    "untidy",
    [
        shifted,
        with_inserted_column,
        with_empty_rows_and_notes,
        in_capitals_and_full_width,
        tables_reversed,
        turned_flat,
    ],
)
def test_untidy_sheet_gives_the_same_case(untidy):
    assert read_draft(read_sheet(untidy(wall_rows()), cell_name)).case == WALL


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (49.9, "high", "(materials[2].rise): 'high' is not a number"),
        (49.9, None, "(materials[2].rise): a value is needed"),
        (49.9, "#DIV/0!", "the cell holds the error #DIV/0!"),
        (49.9, "=40+9.9", "the formula has no saved value"),
        (5.8, "5.8 m", "unknown unit 'm' here"),
        (3.8, None, "(probes[3].y): a value is needed"),
        ("kg/m³", "stone", "the unit of density: unknown unit 'stone'"),
        ("W/(m²·K)", "W/mK", "the unit of film: unknown unit 'W/mK'"),
        ("fc91", "fc28", "'fc28' is not a key of materials"),
        ("cast", "casting", "'casting' is not a key of blocks; did you mean 'cast'?"),
        ("probes", "porbes", "'porbes' is not a table's heading; did you mean 'probes'?"),
    ],
)
def test_fault_names_its_cell(tmp_path, old, new, cause):
    book = template()
    cell = find(book["Case"], old, nth=2 if old == "kg/m³" else 0)  # after the two in mixes
    cell.value = new
    first = message(saved(book, tmp_path)).splitlines()[0]
    assert first.startswith(f"Case!{cell.coordinate}")
    assert cause in first


def test_number_beside_a_table_is_not_dropped():
    rows = wall_rows()
    rows[row_of(rows, "core")][6] = 0.5
    with pytest.raises(InputError, match="stands under no column name"):
        read_draft(read_sheet(rows, cell_name))


@pytest.mark.slow
@pytest.mark.parametrize(("cached", "is_read"), [(5.8, True), (0, False)])
def test_formula_is_read_by_its_saved_value_but_not_by_a_placeholder_zero(tmp_path, cached, is_read):
    with xlsxwriter.Workbook(tmp_path / "case.xlsx") as book:
        sheet = book.add_worksheet("Case")
        for number, row in enumerate(wall_rows()):
            sheet.write_row(number, 0, row)
            if 5.8 in row:
                sheet.write_formula(number, row.index(5.8), "=11.6/2", None, cached)
    if is_read:
        assert read_case(tmp_path / "case.xlsx").case == WALL
    else:
        assert "no saved value" in message(tmp_path / "case.xlsx")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp932"])
def test_toml_in_any_windows_encoding(tmp_path, encoding):
    text = as_toml(WALL.tables()).decode().replace("1.0 m wall on a footing", "擁壁①").replace("\n", "\r\n")
    (tmp_path / "case.toml").write_bytes(text.encode(encoding))
    assert read_case(tmp_path / "case.toml").case.analysis.title == "擁壁①"


def test_toml_value_may_carry_its_unit():
    tables = wall()
    tables["blocks"][1].update(x1="500 mm", temperature="68 °F")
    assert read_tables(tables).case == WALL


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.xlsx", b"not a zip", "not a workbook, or it is damaged"),
        ("a.xlsx", b"\xd0\xcf\x11\xe0....", "old .xls file or has a password"),
        ("a.toml", b"[analysis\n", "not valid TOML"),
        ("a.toml", b"", "analysis: this table is missing"),
        ("a.toml", b"blocks = 3", "write [[blocks]] above each row"),
        ("a.csv", b"", "a case is a .xlsx, .xlsm or .toml file"),
    ],
)
def test_file_that_is_no_case(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    assert cause in message(tmp_path / name)


@pytest.mark.parametrize("name", ["format-1.xlsx", "format-1-ja.xlsx", "format-1.toml"])
def test_case_saved_in_format_1_opens_whole(name):
    """These files stand for what users have saved. Never write them again."""
    folder = Path(__file__).parent.parent / "saved"
    expected = tomllib.loads((folder / "format-1.toml").read_text(encoding="utf-8"))
    assert read_case(folder / name).case.tables() == expected


@pytest.mark.slow
@pytest.mark.parametrize("stray", ["30", "50 °C"])
def test_a_number_stored_as_text_beside_a_table_is_refused(tmp_path, stray):
    book = template()
    book["Case"].cell(find(book["Case"], "core").row, 20, stray)
    assert "under no column name" in message(saved(book, tmp_path))
