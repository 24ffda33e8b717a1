"""What people type into a form: other spellings, slips, and columns and tables of their own."""

from datetime import datetime
from functools import cache

import openpyxl
import pytest

from tests.building import examples
from tests.cases import ROOT
from tests.structure.forms import form
from xlthermal import InputError
from xlthermal.building.design.weather import city_named
from xlthermal.climate.cities import site_of
from xlthermal.codes.japan import CEMENTS
from xlthermal.codes.mix_table import Mix
from xlthermal.files import values
from xlthermal.files.case import draft_of_sheet, read_draft, read_tables
from xlthermal.files.draft import meant
from xlthermal.files.mix_names import cements_unlike_names
from xlthermal.schema import columns


def refused(tables):
    with pytest.raises(InputError) as caught:
        read_tables(tables)
    return str(caught.value)


@pytest.mark.parametrize(("typed", "unit"), [("55%", ""), ("５５ ％", ""), (55, "%"), (0.55, "")])
def test_a_ratio_in_percent(typed, unit):
    assert meant(columns(Mix)["water_cement"], typed, unit) == 0.55


@pytest.mark.parametrize("typed", ["R8.10.9", "r08/10/09", "Ｒ８．１０．９", "令和8.10.9", "R8年10月9日", "R.8-10-9"])
def test_a_date_by_its_era(typed):
    assert values.is_date(typed) and values.date_time(typed) == datetime(2026, 10, 9)


def test_a_comma_divides_thousands_only_where_it_can_be_nothing_else():
    assert [values.number("10,000 mm", "m"), values.number("1,200", "m", "mm")] == [10, 1.2]
    assert values.number("4,000 psi", "N/mm²") == pytest.approx(27.579, abs=1e-3)
    for typed, unit in (("10,000 m", "m"), ("1,200 mm", "mm")):
        with pytest.raises(ValueError, match="could be"):
            values.number(typed, unit)


def test_a_city_in_an_address():
    typed = ("広島県広島市", "広島市中区", "北海道旭川市", "東京都港区", "京都府京都市", "Hiroshima, Japan")
    assert [site_of(city).name.en for city in typed] == [
        "Hiroshima",
        "Hiroshima",
        "Asahikawa",
        "Tokyo",
        "Kyoto",
        "Hiroshima",
    ]
    assert city_named("宮城県仙台市青葉区") == ("Sendai", "仙台")
    for town in ("広島県福山市", "東京都八王子市", "奈良県大和高田市", "北海道北広島市"):
        with pytest.raises(ValueError, match="not a listed city"):
            site_of(town)


def test_a_cement_with_its_name_beside_it():
    assert {CEMENTS.find(typed) for typed in ("BB(高炉)", "高炉（BB）", "高炉セメントB種(BB)", "BB 高炉B種")} == {"BB"}
    assert {CEMENTS.find(typed) for typed in ("N(高炉)", "BB(N)", "高炉", "BB(高炉C種)")} == {None}


def test_a_mix_whose_name_tells_another_cement_is_doubted():
    names = ("24-12-20BB", "27-8-20 BB 膨張材", "高炉B", "24-12-20N", "m", "wall")
    doubts = cements_unlike_names({"name": name, "cement_type": "普通"} for name in names)
    assert [doubt.place[1] for doubt in doubts] == [0, 1, 2]
    tables = form("slab")
    tables["mixes"][0]["cement_type"] = "L"
    assert any("but L is used" in str(warning) for warning in read_tables(tables).warnings)


def test_a_span_with_a_comma_is_asked_about():
    with pytest.raises(InputError, match="is it a decimal mark"):
        examples.read(examples.steel() | {"building": {"city": "Tokyo", "frame": "steel", "span": "7,2"}})
    for span, is_asked in (("7,5", True), ("7, 2", False), ("7;5", False)):
        tables = examples.steel(span=span)
        tables["building"]["bays"] = 2
        assert ("decimal mark" in str(examples.read(tables).warnings)) == is_asked


def test_a_misspelt_kind_is_the_only_fault():
    tables = form("wall")
    tables["analysis"]["kind"] = "structur"
    assert refused(tables) == "analysis.kind: 'structur' is not known; did you mean 'structure'?"


def test_a_slip_in_the_year_is_blamed_on_its_lift():
    tables = form("abutment")
    lift = tables["lifts"][1]
    lift["date"] = lift["date"].replace(year=2062)
    assert refused(tables).startswith("lifts[2].date: 2062-") and "\n" not in refused(tables)


def test_a_flood_of_faults_is_counted():
    tables = form("wall")
    tables["lifts"] = [{"name": f"lift {n}", "height": "high", "mix": "m"} for n in range(100)]
    lines = refused(tables).splitlines()
    assert len(lines) == 21 and lines[-1].endswith("more faults")


@cache
def saved_form():
    book = openpyxl.load_workbook(ROOT / "workbooks/retaining-wall.xlsx", read_only=True, data_only=True)
    return list(book["Case"].iter_rows(max_col=16, values_only=True))


def form_rows():
    """The form's rows, and the number of the row of the lifts' column names."""
    rows = [list(row) for row in saved_form()]
    return rows, [row[0] for row in rows].index("Lifts") + 1


def with_column(heading, cell, at=0):
    rows, top = form_rows()
    for number in range(top - 1, top + 4):
        rows[number].insert(at if number >= top else 1, {top: heading, top + 3: cell}.get(number))
    return draft_of_sheet(rows, "Case")


@pytest.mark.parametrize("at", [0, 3])
@pytest.mark.parametrize(
    ("heading", "cell", "is_told"),
    [("Checked with", "Sato", True), ("担当", "※ 佐藤", True), ("My notes", 12, False), ("備考2", "※ 要確認", False)],
)
def test_a_column_of_own_notes(heading, cell, is_told, at):
    draft = with_column(heading, cell, at)
    assert (draft.tables, draft.faults) == (draft_of_sheet(form_rows()[0], "Case").tables, [])
    assert ("taken as your own notes" in str(draft.doubts)) == is_told


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Curring", "wet"), ("Formwork", "timber"), ("Shutter", "plywood"), ("Steel", "D19@125"), ("Fresh", 25), ("養生方法", "湿潤")],
)  # fmt: skip
def test_a_misspelt_key_is_never_a_note(heading, cell):
    assert f"'{heading}' is not a key of lifts" in str(with_column(heading, cell).faults)


def test_a_form_with_its_columns_reversed():
    rows, _ = form_rows()
    draft = draft_of_sheet([row[::-1] for row in rows], "Case")
    assert (draft.tables, draft.faults) == (draft_of_sheet(rows, "Case").tables, [])


def test_a_table_is_not_lost_among_remarks_or_titles():
    heading, header, row = ["ambient", "The air around the concrete."], ["key", "value"], ["temperature", 12]
    assert draft_of_sheet([heading, ["# one"], ["# two"], header, row], "Case").tables == {
        "ambient": {"temperature": 12}
    }
    assert "column names must follow" in str(draft_of_sheet([heading, ["key.", "value"], row], "Case").faults)


def test_a_remark_before_a_key_does_not_hide_its_row():
    rows = [["ambient"], ["note", "value", "key"], ["※ measured", 12, "temperature"]]
    assert draft_of_sheet(rows, "Case").tables == {"ambient": {"temperature": 12}}


@pytest.mark.parametrize(
    "table",
    [
        [["pipes"], ["name", "x", "y", "flow"], ["p1", 0.5, 1, 15]],
        [["pipes"], ["p1", 0.5, 1, 15]],
        [["Cooling pipes"], ["mark", "spacing", "water"], ["p1", 0.5, 15]],
        [["配管"], ["key", "value"], ["spacing", 0.5]],
    ],
)
def test_an_unknown_table_is_not_read_as_lifts(table):
    rows, top = form_rows()
    draft = draft_of_sheet([*rows[: top + 4], [], *table, *rows[top + 4 :]], "Case")
    assert [lift["name"] for lift in draft.tables["lifts"]] == ["footing", "wall"]
    with pytest.raises(InputError, match=rf"^Case!A{top + 6}: '{table[0][0]}' is not a table's heading[^\n]*$"):
        read_draft(draft)
