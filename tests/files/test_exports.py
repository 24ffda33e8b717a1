"""The usual exports of loggers and of weather services. The layouts are theirs, and the values are synthetic."""

from datetime import datetime, time, timedelta

import openpyxl
import pytest

from tests.cases import changed, faults, shared, solve, wall
from tests.files.test_fit import START, plate
from xlthermal import InputError
from xlthermal.files.case import read_case
from xlthermal.files.logger import Told, read_log
from xlthermal.udfs import XT_WEATHER, XT_WEATHER_REPORT

HOURS, CELSIUS = (0, 6, 12, 18, 24), (20.0, 25.0, 30.0, 35.5, 40.0)
TIMES = [START + timedelta(hours=hour) for hour in HOURS]


def export(path, head, row, encoding="utf-8"):
    rows = [
        row.format(
            n=n + 1, t=when, c=c, f=1.8 * c + 32, h=hour, s=3600.0 * hour, whole=int(c), tenth=round(10 * c) % 10
        )
        for n, (when, hour, c) in enumerate(zip(TIMES, HOURS, CELSIUS, strict=True))
    ]
    path.write_text("\n".join([head, *rows]), encoding=encoding)
    return path


LOGGERS = {
    "T&D": (
        '"Date/Time","Date/Time","No.1","No.2"\n"時差:GMT+9:00/夏時間:off","日付のシリアル値(Excel)","core","Ch.2"\n"","","C","%"',
        '"{t}","4614{n}.5","{c}","60.1"',
    ),
    "HOBOware": (
        '"Plot Title: 1"\n"#","Date Time, GMT-04:00","Temp, °F (LGR S/N: 1, SEN S/N: 1, LBL: core)","Intensity, Lux (LGR S/N: 1)",'
        '"Stopped (LGR S/N: 1)"',
        "{n},{t:%m/%d/%y %I:%M:%S %p},{f},1200.0,",
    ),
    "HOBOconnect": ("#,Date-Time (CEST),core (°C),Button Down,End of File", "{n},{t:%m/%d/%Y %H:%M:%S},{c},,"),
    "Graphtec": (
        "ベンダ,GRAPHTEC Corporation\n開始時刻,2026/05/01,09:00:00\nアンプ設定\nCH,信号名,入力,レンジ,フィルタ,スパン\n"
        'CH1,"air",TEMP,TC_K,Off,100,0,degC\nCH2,"core",TEMP,TC_K,Off,100,0,degC\n測定値\n'
        "番号,日付 時間,ms,CH1,CH2,Alarm1-10\nNO.,Time,ms,degC,degC,A1234567890",
        "{n},{t:%Y/%m/%d %H:%M:%S},0,+ 18.0,+ {c},LLLLLLLLLL",
    ),
    "Hioki": (
        '"File name","A.CSV","V 1.00"\n"Title comment",""\n"Trigger Time","\'26-05-01 09:00:00"\n'
        '"Ch","Mode","Range","Comment","Scaling","Ratio","Offset"\n"CH-1","Tc","2000 C","spare","Off","-","-"\n'
        '"CH-2","Tc","2000 C","core","Off","-","-"\n"Time","CH-1[C]","CH-2[C]","ALM-CH1","Event",',
        "{s:.9E}, 1.80000E+01, {c:.5E},0,0,",
    ),
    "Campbell": (
        '"TOA5","site","CR1000","1234","CR1000.Std.32","CPU:pour.CR1","5678","Hourly"\n'
        '"TIMESTAMP","RECORD","BattV_Min","core_Avg","core_Max"\n"TS","RN","Volts","Deg F","Deg F"\n"","","Min","Avg","Max"',
        '"{t}",{n},12.6,{f},120',
    ),
    "PicoLog": ('"","core Last (C)"', '"{h:02}:00:00","{c}"'),
    "iButton": (
        "1-Wire/iButton Part Number: DS1922L\nMission Start:  Fri May 01 09:00:00 JST 2026\n"
        "High Temperature Alarm:  80 °C\n\nDate/Time,Unit,Value",
        "{t:%d/%m/%y %I:%M:%S %p},F,{f}",
    ),
    "iButton with decimal commas": ("Date/Time,Unit,Value", "{t:%d.%m.%y %H:%M:%S},C,{whole},{tenth}"),
    "Testo": (
        "Instrument name: testo 176;;;;\nStart time: 01.05.2026 09:00:00;;Minimum;Maximum;Mean value\n"
        "End time: 02.05.2026 09:00:00;core [°C];20,0;40,0;30,1\nMeasured values: 5;;;;\n;;;;\nid;Date/time;core[°C];;",
        "{n};{t:%d.%m.%Y %H:%M:%S};{whole},{tenth};;",
    ),
    "merged headings": (",Temperature (°F),\ntime,air,core", "{t},60.5,{f}"),
    "a row of depths": ("time,core,air\ndepth,0.5,0", "{t},{c},10"),
    "hours and minutes run together": ("date,time,core", "{t:%Y-%m-%d},{t:%H%M},{c}"),
    "a point between hours and minutes": ("date,time,core", "{t:%Y-%m-%d},{t:%H.%M},{c}"),
    "a letter for the unit": ("time,core_F", "{t},{f}"),
    "a unit in each cell": ("time,core", "{t},{f} °F"),
    "a type of thermocouple": ("time,core (K)", "{t},{c}"),
}


@pytest.mark.parametrize("logger", LOGGERS)
def test_a_loggers_export(tmp_path, logger):
    mapping = {"value": "core"} if logger.startswith("iButton") else {}
    days, found = read_log(export(tmp_path / "log.csv", *LOGGERS[logger]), plate(), mapping, 0).readings["core"]
    assert [*(24 * days), *found] == pytest.approx([*HOURS, *CELSIUS])


def test_a_sheet_with_the_date_merged_over_its_times(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["月日", "時刻", "core"])
    for n, (when, value) in enumerate(zip(TIMES, CELSIUS, strict=True)):
        book.active.append([when.date() if n in (0, 3) else None, time(when.hour), value])
    book.save(tmp_path / "log.xlsx")
    assert 24 * read_log(tmp_path / "log.xlsx", plate(), {}, 0).readings["core"].days == pytest.approx(HOURS)


@pytest.mark.parametrize(
    ("head", "row", "cause", "told"),
    [
        ("time,core", "{t},{f}", "implausible here; give --unit", Told(unit="f")),
        ("time (UTC),core", "{t},{c}", "--utc-offset", Told(utc_offset=0)),
        ("date,shift,core", "{t:%Y-%m-%d},{t:%H},{c}", "a column headed 'time'", None),
        ("date,time,core", "{t:%Y-%m-%d},{t:%I:%M},{c}", "with AM and PM", None),
        ("time,core", "{t:%H:%M},{c}", "no column tells the time", None),
        ("time,core", "{t},{whole},{tenth}", "decimal mark", None),
        ("day,core,read at", "{n},{c},{t:%H:%M}", "does not tell the whole time", None),
        ("time,core", "{t:%m/%d %H:%M},{c}", "dates with their year", None),
        ("time,No.", "{t},{n}", "do not match", None),
    ],
)
def test_what_would_be_misread_is_refused(tmp_path, head, row, cause, told):
    path = export(tmp_path / "log.csv", head, row)
    with pytest.raises(InputError, match=cause):
        read_log(path, plate(), {}, 0)
    if told:
        assert read_log(path, plate(), {}, 0, told).readings["core"].values == pytest.approx(CELSIUS)


def test_a_second_table_is_not_joined_to_the_first(tmp_path):
    path = export(tmp_path / "log.csv", "time,core (°C)", "{t},{c}")
    path.write_text(path.read_text(encoding="utf-8") + "\n\ntime,core (°F)\n2026-05-03 09:00,100", encoding="utf-8")
    log = read_log(path, plate(), {}, 0)
    assert log.readings["core"].values == pytest.approx(CELSIUS)
    assert "another table begins at row 8" in str(log.warnings[0])


def test_the_time_of_a_days_maximum_is_not_its_clock():
    table = [["date", "tmax", "time"], ["2026-01-01", 9, "14:10"], ["2026-01-02", 8, "13:40"]]
    assert XT_WEATHER(table, "max_temp") == [[datetime(2026, 1, 1), 9], [datetime(2026, 1, 2), 8]]


def test_weather_with_no_unit_that_is_too_warm_is_questioned():
    table = [["date", "temp"], ["2026-01-01", 32], ["2026-01-02", 41]]
    assert "give unit as °F or °C" in XT_WEATHER(table, "temp")
    assert [value for _, value in XT_WEATHER(table, "temp", unit="°F")] == [0, 5]


def test_days_that_could_be_months_are_asked_about():
    table = [["date", "temp"], *([f"0{n}/01/2026", n] for n in (1, 2, 3))]
    assert "give date_order" in XT_WEATHER(table, "temp")
    assert XT_WEATHER(table, "temp", date_order="mdy")[2] == [datetime(2026, 3, 1), 3]
    assert XT_WEATHER(table, "temp", date_order="dmy")[2] == [datetime(2026, 1, 3), 3]


# Each service's layout, the hours by which its clock is behind Japan's, and the unit that has to be told.
SERVICES = {
    "NOAA, local data": ('"STATION","DATE","REPORT_TYPE","HourlyDryBulbTemperature"', '"7","{t:%Y-%m-%dT%H:%M:%S}","FM-15","{f}"', 0, "F"),
    "NOAA, global hourly": ('"STATION","DATE","TMP"', '"7","{t:%Y-%m-%dT%H:%M:%S}","+0{whole}{tenth},1"', 9, None),
    "Open-Meteo": (
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n35.0,139.0,10.0,0,GMT,GMT\n\n"
        "time,temperature_2m (°F),wind_speed_10m (km/h)",
        "{t:%Y-%m-%dT%H:%M},{f},36", 9, None,
    ),
    "NASA POWER": (
        "-BEGIN HEADER-\nDates (month/day/year): 05/01/2026 through 05/02/2026 in UTC\n"
        "Location: Latitude  35.5   Longitude 139.5\n-END HEADER-\nYEAR,MO,DY,HR,T2M,WS10M",
        "{t.year},{t.month},{t.day},{t.hour},{c},-999", 9, None,
    ),
    "DWD": ("STATIONS_ID;MESS_DATUM;QN_9;TT_TU;RF_TU;eor", "         44;{t:%Y%m%d%H};    3;  {c};-999;eor", 9, None),
    "TMY3": (
        '700000,"SYNTHETIC",XX,8.0,35.0,139.0,10\nDate (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),Dry-bulb (C),Dry-bulb source',
        "{t:%m/%d/%Y,%H:%M},0,{c},A", 1, None,
    ),
    "PSM3": (
        "Source,Location ID,City,State,Country,Latitude,Longitude,Time Zone,Elevation,Local Time Zone,Temperature Units\n"
        "NSRDB,1,-,-,-,35.0,139.0,0,10,9,c\nYear,Month,Day,Hour,Minute,GHI,Temperature,,,,",
        "{t.year},{t.month},{t.day},{t.hour},0,0,{c},,,,", 9, None,
    ),
    "the JMA's web table": ("東京 2026年5月\n日,時,気温(℃),風向・風速(m/s),\n,,,風速,風向", "{t.day},{t.hour},{c},2.0,北", 0, None),
}  # fmt: skip


@pytest.mark.parametrize("service", SERVICES)
def test_a_services_export(tmp_path, service):
    head, row, behind, unit = SERVICES[service]
    path = str(export(tmp_path / "w.csv", head, row))
    found = XT_WEATHER(path, "temp", unit=unit, utc_offset=9)
    assert found == [[when + timedelta(hours=behind), c] for when, c in zip(TIMES, CELSIUS, strict=True)]
    if unit:
        assert XT_WEATHER(path, "temp").startswith("#VALUE!")


def test_any_column_can_be_named_with_its_unit_and_zone(tmp_path):
    path = str(export(tmp_path / "w.csv", "time (UTC),mast 2,gauge", "{t},{f},1"))
    assert XT_WEATHER(path, "Mast 2", unit="°F", utc_offset=-3)[0] == [START - timedelta(hours=3), 20]
    assert "read in °F" in XT_WEATHER_REPORT(path, "mast 2", unit="°F")[-1][1]
    tables = changed(wall(), "analysis", start=START + timedelta(hours=9), duration=0.5, stress="none")
    air = {"file": path, "column": "mast 2", "unit": "°F"}
    tables = {key: own for key, own in tables.items() if key != "restraint"}
    assert "its times are in UTC" in faults({**tables, "ambient": air})[0]
    result = solve({**tables, "ambient": {**air, "utc_offset": 9}})
    assert result.air[[0, -1]] == pytest.approx([20, 30])
    assert any("(UTC, moved to UTC+09:00)" in str(warning) for warning in result.warnings)


def test_a_typical_year_of_half_hours_is_laid_on_the_calendar(tmp_path):
    times = [datetime(2001, 1, 1, 0, 30) + timedelta(hours=n) for n in range(24 * 65)]
    rows = [f"{2010 - t.month},{t.month},{t.day},{t.hour},30,0,{t.month + t.hour}" for t in times]
    (path := tmp_path / "tmy.csv").write_text("\n".join([SERVICES["PSM3"][0].replace(",0,10,9", ",9,10,9"), *rows]))
    tables = changed(wall(), "analysis", start=datetime(2027, 2, 28, 5, 30), duration=1)
    assert solve({**tables, "ambient": {"file": str(path)}}).air[[0, -1]] == pytest.approx([7, 8])


@pytest.mark.parametrize(
    "name",
    "time_ampm time_hour_column f_star f_unit_row hobo_year_first pico_min graphtec hioki time_offset serial_dates blank_rows".split(),  # noqa: SIM905
)
def test_the_collected_records_agree(name):
    log = read_log(shared(f"inputs/{name}.csv"), read_case(shared("inputs/block.toml")).case, {}, 0)
    by_day = dict(zip(*log.readings["core"], strict=True))
    assert [by_day[0], by_day[0.25], by_day[1]] == pytest.approx([20, 31, 45.9], abs=0.05)


@pytest.mark.parametrize(
    ("name", "element", "count", "row", "expected"),
    [
        ("etrn_daily.csv", "snow_depth,max_temp", 5, 2, [datetime(2026, 1, 3), 0.09, 11]),
        ("open_meteo.csv", "temp", 33, 1, [datetime(2026, 6, 1, 3), 16]),
        ("power.csv", "temp", 4, 1, [datetime(2026, 6, 1, 1), 20.5]),
        ("minute_column.csv", "temp", 6, 1, [datetime(2026, 6, 1, 0, 30), 15.5]),
        ("half_hour.epw", "temp", 12, 2, [datetime(2026, 6, 1, 1, 30), 16.2]),
        ("date_and_hour.csv", "temp", 6, 0, [datetime(2026, 1, 4, 1), 5.5]),
        ("utc_z.csv", "temp", 4, 0, [datetime(2026, 6, 1), 15]),
        ("weather_cp1252.csv", "max_temp", 4, 3, [datetime(2026, 1, 4), 8.5]),
        ("snow_unit_in_cells.csv", "snow_depth", 2, 0, [datetime(2026, 1, 1), 0.07]),
        ("five_day_split.csv", "mean_temp", 4, 1, [datetime(2026, 1, 6), 2.6]),
        ("five_day_joined.csv", "mean_temp", 4, 1, [datetime(2026, 1, 6), 2.6]),
    ],
)
def test_the_collected_weather(name, element, count, row, expected):
    found = XT_WEATHER(str(shared(f"inputs/{name}")), element)
    assert (len(found), found[row]) == (count, expected)
