"""More layouts that loggers and weather services write, and inputs that have no effect. The values are synthetic."""

from datetime import datetime, timedelta

import pytest

from tests.cases import changed, shared, wall
from tests.files.test_fit import START, plate
from xlthermal import InputError
from xlthermal.files.case import read_case, read_tables
from xlthermal.files.logger import Told, read_log
from xlthermal.udfs import XT_WEATHER, XT_WEATHER_REPORT

HOURS = range(24)
TIMES = [START + timedelta(hours=hour) for hour in HOURS]
CORE = [round(20 + 30 * hour / (hour + 12), 1) for hour in HOURS]
TOP = [round(18 + 10 * hour / (hour + 12), 1) for hour in HOURS]


def written(folder, head, *rows, encoding="utf-8", name="log.csv", stacked=False):
    """Each of `rows` is written for every hour: in turn, or one whole record after the other."""
    fields = [
        {"t": t, "later": t + timedelta(minutes=3), "h": h, "n": h + 1, "s": 3600 * h, "ms": 3_600_000 * h}
        | {"c": c, "f": round(1.8 * c + 32, 2), "tenths": round(10 * c), "top": top, "comma": str(c).replace(".", ",")}
        | {
            "state": "HIGH" if c > 35 else "OK",
            "who": ("Sato", "Ito")[h % 2],
            "rh": 60 + h % 3,
            "once": "" if h else 1234,
        }
        for t, h, c, top in zip(TIMES, HOURS, CORE, TOP, strict=True)
    ]
    pairs = [(row, own) for row in rows for own in fields] if stacked else [(r, own) for own in fields for r in rows]
    (folder / name).write_text("\n".join([head, *(row.format(**own) for row, own in pairs)]), encoding=encoding)
    return folder / name


def said(log):
    return "\n".join(map(str, log.warnings))


ROW_FOR_EACH_SENSOR = {
    "names": ("time,sensor,temp", "{t},core,{c}", "{t},top,{top}"),
    "one after the other": ("Gateway,Transmitter,Date,Temperature,Humidity", "A,core,{t},{c},80", "A,top,{later},{top},70"),
    "an unknown heading": ("where,when,reading (°C)", "core,{t},{c}", "top,{later},{top}"),
    "Japanese": ("日時,測点,温度(℃),電池電圧", "{t},core,{c},3.1", "{t},top,{top},3.0"),
    "elapsed time": ("probe,time_h,value", "core,{h},{c}", "top,{h},{top}"),
    "Home Assistant": ("entity_id,state,last_changed", "sensor.core_temperature,{c},{t}", "sensor.top_temperature,{top},{later}"),
    "quantities and units": (
        "time,device,parameter,value,unit",
        "{t},core,temperature,{f},°F", "{t},core,humidity,80,%", "{t},top,temperature,{top},°C", "{t},top,battery,3.1,V",
    ),
}  # fmt: skip


@pytest.mark.parametrize("stacked", [False, True])
@pytest.mark.parametrize("layout", ROW_FOR_EACH_SENSOR)
def test_a_row_for_each_sensor(tmp_path, layout, stacked):
    log = read_log(written(tmp_path, *ROW_FOR_EACH_SENSOR[layout], stacked=stacked), plate(), {}, 0)
    assert [*log.readings["core"].values, *log.readings["top"].values] == pytest.approx([*CORE, *TOP])
    assert "left out" not in said(log) and "order" not in said(log)


@pytest.mark.parametrize(("heading", "first", "second"), [("ch", 1, 2), ("rom", "28-AA", "28-AB"), ("addr", 17, 18)])
def test_sensors_that_are_only_numbered_are_mapped(tmp_path, heading, first, second):
    path = written(tmp_path, f"time,{heading},temp", f"{{t}},{first},{{c}}", f"{{later}},{second},{{top}}")
    with pytest.raises(InputError, match=rf"\({first}, {second}\) do not match"):
        read_log(path, plate(), {}, 0)
    log = read_log(path, plate(), {str(first): "core"}, 0, Told(air=str(second)))
    assert [*log.readings["core"].values, *log.air.values] == pytest.approx([*CORE, *TOP])


@pytest.mark.parametrize("stacked", [False, True])
def test_sensors_with_no_names_are_never_one_probe(tmp_path, stacked):
    with pytest.raises(InputError, match="several sensors"):
        read_log(written(tmp_path, "time,core", "{t},{c}", "{later},{top}", stacked=stacked), plate(), {}, 0)


LOGGERS = {
    "alarms and names of people": ("time,core,status,read by,RH", "{t},{c},{state},{who},{rh}"),
    "Arduino": ("millis,core", "{ms},{c}"),
    "milliseconds": ("Time (ms),core (C)", "{ms},{c}"),
    "LabVIEW": (
        "LabVIEW Measurement\t\nSeparator\tTab\n***End_of_Header***\t\n\t\nChannels\t1\t\nY_Unit_Label\tDeg F\t\n"
        "X_Dimension\tTime\t\n***End_of_Header***\t\t\nX_Value\tcore\tComment", "{s}.000\t{f}",
    ),
    "maturity": ("Date/Time,Core Temp (°F),Core Maturity (°F-hrs),Core TTF (°C·h),Core Strength", "{t},{f},{s},{s},{s}"),
    "Japanese maturity": ("日時,core 温度(℃),core 積算温度(℃・日),core 推定強度", "{t},{c},{h},{h}"),
    "a difference": ("time,core (°C),core-top difference (°C),core limit (°C)", "{t},{c},5.5,70"),
    "Lascar": (
        "core,Time,Celsius(°C),High Alarm,Humidity(%rh),Dew Point(°C),Serial Number", "{n},{t},{c},80,55.5,11.2,{once}",
    ),
    "Elitech": ("Device Model:\tRC-5\nSerial:\tEF1\n\nNo.\tTime\tcore°C", "{n}\t{t}\t{c}"),
    "ThingSpeak": ("created_at,entry_id,core,latitude,longitude,status", "{t} JST,{n},{c},35.1,139.2,"),
    "SwitchBot": ("Date,core_Fahrenheit(°F),Relative_Humidity(%),DPT(°F),VPD(kPa)", '"{t:%b %d, %Y %I:%M %p}",{f},55,50.1,1.2'),
    "Keysight": ("Scan,Time,101 <core> (C),Alarm 101", "{n},{t:%Y/%m/%d %H:%M:%S}:015,{c:+.8E},0"),
    "Sefram": ("Date;Heure;core (°C);Batterie", "{t:%Y-%m-%d;%H:%M};{comma};3,1"),
    "bars": ("time | core | RSSI", "{t} | {c} | -70"),
    "spaces": ("date time core", "{t:%Y-%m-%d  %H:%M}   {c}"),
    "a unit with no gap": ("time,core tempF", "{t},{f}"),
    "Excel's own separator line": ("sep=;\ntime;core", "{t};{comma}"),
}  # fmt: skip


@pytest.mark.parametrize("logger", LOGGERS)
def test_a_loggers_layout(tmp_path, logger):
    mapping = {"Celsius": "core"} if logger == "Lascar" else {}
    days, found = read_log(written(tmp_path, *LOGGERS[logger], name="log.xls"), plate(), mapping, 0).readings["core"]
    assert [*(24 * days), *found] == pytest.approx([*HOURS, *CORE])


@pytest.mark.parametrize(
    ("encoding", "clock", "heading"),
    [("cp949", "일시", "기온"), ("gbk", "时间", "气温"), ("cp950", "時間", "氣溫"), ("euc_jp", "日時", "気温")],
)
def test_code_pages_of_east_asia(tmp_path, encoding, clock, heading):
    path = written(tmp_path, f"{clock},{heading}(℃)", "{t},{c}", encoding=encoding)
    assert [value for _, value in XT_WEATHER(str(path), "temp")] == CORE


@pytest.mark.parametrize(
    "errors", [{9: 85}, {0: 85}, {23: 85}, {5: 85, 6: 85, 8: 85}, {9: 0}, {9: 0, 11: 0}, {7: 127.9}]
)
def test_a_sensors_error_values_are_left_out_and_named(tmp_path, errors):
    rows = [f"{when},{errors.get(hour, value)}" for hour, when, value in zip(HOURS, TIMES, CORE, strict=True)]
    (path := tmp_path / "log.csv").write_text("\n".join(["time,core (C)", *rows]))
    log = read_log(path, plate(), {}, 0)
    assert log.readings["core"].values.tolist() == [value for hour, value in enumerate(CORE) if hour not in errors]
    assert all(f"row {hour + 2} ({value} °C)" in said(log) for hour, value in errors.items())


@pytest.mark.parametrize(("step", "found"), [(1, [82, 84, 85, 85, 84]), (24, [20, 70, 85, 72, 50])])
def test_a_true_peak_of_85_is_kept(tmp_path, step, found):
    (path := tmp_path / "log.csv").write_text(
        "time_h,core (C)\n" + "\n".join(f"{n * step},{c}" for n, c in enumerate(found))
    )
    assert read_log(path, plate(), {}, 0).readings["core"].values.tolist() == found


def test_options_that_have_no_effect_on_a_log_say_so(tmp_path):
    path = written(tmp_path, "time,core", "{t},{c}")
    assert said(read_log(path, plate(), {}, 0)) == ""
    warnings = said(read_log(path, plate(), {}, 0, Told(utc_offset=9, date_order="dmy")))
    assert "--utc-offset does not move the times" in warnings and "--date-order is not used" in warnings


def test_a_start_above_elapsed_times_is_not_ignored(tmp_path):
    for head, hours in (("Date\t2026/05/01\nTime\t12:30:00.5", "3.50"), ("Trigger Time\t'26-05-01 08:00:00", "-1.00")):
        path = written(tmp_path, f"{head}\n\nTime (s)\tcore", "{s}\t{c}")
        assert f"add --offset {hours}" in said(read_log(path, plate(), {}, 0))
        assert said(read_log(path, plate(), {}, float(hours))) == ""


def test_columns_with_one_heading_are_told_apart(tmp_path):
    path = written(tmp_path, ",Time,1,2\nS/N,,1,2\nType,,TGP,TGP\nProperty,,Inner,Outer", "{n},{t},{c},{top}")
    with pytest.raises(InputError, match=r"\(TGP Inner, TGP Outer\)"):
        read_log(path, plate(), {}, 0)
    assert read_log(path, plate(), {"TGP Inner": "core"}, 0).readings["core"].values == pytest.approx(CORE)


def test_air_with_no_unit_beside_fahrenheit_is_refused(tmp_path):
    with pytest.raises(InputError, match="has no unit, and 'core"):
        read_log(written(tmp_path, "time,core (°F),air", "{t},{f},25.5"), plate(), {}, 0, Told(air="air"))


# Each service's layout, and the hours by which its clock is behind the site's.
SERVICES = {
    "Iowa's ASOS": ("station,valid,tmpf,dwpf,sknt,p01i", "XXX,{t:%Y-%m-%d %H:%M},{f},M,4,T", 9),
    "ASOS in both units": ("#DEBUG: Format Typ    -> comma\nstation,valid,tmpf,tmpc", "XXX,{t:%Y-%m-%d %H:%M},{f},{c}", 9),
    "ASOS, marked local": ("station,valid (local),tmpc", "XXX,{t:%Y-%m-%d %H:%M},{c}", 0),
    "KNMI": (
        "# BRON: KNMI\n# STN      LON(east)   LAT(north)\n# 999:   5.1   52.1\n# T = Temperatuur (in 0.1 graden Celsius)\n#\n"
        "# STN,YYYYMMDD,   HH,   FH,    T\n#", "  999,{t:%Y%m%d},   {t.hour},   30,  {tenths}", 9,
    ),
    "Environment Canada": (
        '"Longitude (x)","Latitude (y)","Station Name","Climate ID","Date/Time (LST)","Year","Month","Day","Time (LST)",'
        '"Temp (°C)","Temp Flag","Dew Point Temp (°C)"',
        '"-79.4","43.6","TOWN","61","{t:%Y-%m-%d %H:%M}","{t:%Y","%m","%d","%H:%M}","{c}","","1.0"', 0,
    ),
    "SMHI": (
        "Stationsnamn;Stationsnummer\nStad;1\n\nFrån;Till;Höjd\n1999-03-01 00:00:00;2026-10-01 00:00:00;3.0\n\n"
        "Datum;Tid (UTC);Lufttemperatur;Kvalitet;;Tidsutsnitt:", "{t:%Y-%m-%d;%H:%M:%S};{c};G", 9,
    ),
    "Météo-France": ("NUM_POSTE;NOM_USUEL;LAT;AAAAMMJJHH;RR1;T;QT", "75000001;VILLE;48.8;{t:%Y%m%d%H};0.0;{c};1", 9),
    "MeteoSwiss": ("station_abbr;reference_timestamp (UTC);tre200h0", "ABC;{t:%Y-%m-%d %H:%M};{c}", 9),
    "Korea": ("지점,지점명,일시,기온(°C),풍속(m/s)", "999,가나,{t:%Y-%m-%d %H:%M},{c},2.0", 0),
    "Visual Crossing": ("name,datetime,temp,feelslike,conditions", '"Town, XX",{t:%Y-%m-%dT%H:%M:%S},{c},1.0,{state}', 0),
    "Weather Underground": ("Time,TemperatureF,DewpointF,WindSpeedMPH", "{t},{f},40.1,3", 0),
    "Davis": ("\t\tTemp\tHi\tOut\nDate\tTime\tOut\tTemp\tHum", "{t:%Y/%m/%d\t%H:%M}\t{c}\t50.0\t60", 0),
    "Ecowitt": ("Time,Indoor Temperature(℉),Outdoor Temperature(℉),Wind(mph)", "{t},70.0,{f},2", 0),
    "Meteostat": ("time,temp,dwpt,rhum,wspd", "{t},{c},1.0,{rh},7.2", 0),
}  # fmt: skip


@pytest.mark.parametrize("service", SERVICES)
def test_a_services_layout(tmp_path, service):
    head, row, behind = SERVICES[service]
    found = XT_WEATHER(str(written(tmp_path, head, row)), "temp", utc_offset=9)
    assert found == [[when + timedelta(hours=behind), c] for when, c in zip(TIMES, CORE, strict=True)]


@pytest.mark.parametrize("heading", ["station", "Site name", "town"])
def test_stations_that_take_turns_are_not_joined(tmp_path, heading):
    path = str(written(tmp_path, f"{heading},time,temp (C)", "Oku,{t},{c}", "Ura,{later},{top}"))
    assert "name one of: Oku, Ura" in XT_WEATHER(path, "temp")
    assert [value for _, value in XT_WEATHER(path, "temp", "Ura")] == TOP


def report(*arguments, **told):
    return "\n".join(line for _, line in XT_WEATHER_REPORT(*arguments, **told))


def test_a_cold_record_with_no_unit_is_doubted(tmp_path):
    table = [["date", "temp"], ["2026-01-01", 19.4], ["2026-01-02", 33.8]]
    assert "In °F it would mean -7 to 1 °C" in report(table, "temp")
    assert "In °F" not in report(table, "temp", unit="°C")
    beside = [[*row, cell] for row, cell in zip(table, ["wind (mph)", 3, 4], strict=True)]
    assert "has no unit, and 'wind (mph)' is in US units" in XT_WEATHER(beside, "temp")
    air = {"file": str(written(tmp_path, "time,mast", "{t},{top}")), "column": "mast"}
    tables = {**changed(wall(), "analysis", start=START, duration=0.9), "ambient": air}
    assert "In °F it would mean" in said(read_tables(tables))


def test_arguments_that_have_no_effect_on_weather_say_so(tmp_path):
    path = str(written(tmp_path, "time,temp (C)", "{t},{c}"))
    assert "not" not in report(path, "temp")
    told = report(path, "temp", "Tokyo", utc_offset=9, date_order="dmy")
    assert all(part in told for part in ("station is not used", "utc_offset does not move", "date_order is not used"))


@pytest.mark.parametrize("mark", ["M", "MM", "missing", "欠測", "***", "n.a."])
def test_marks_for_no_value(mark):
    table = [["date", "temp (C)"], ["2026-01-01", 3], ["2026-01-02", mark], ["2026-01-03", 4]]
    assert XT_WEATHER(table, "temp") == [[datetime(2026, 1, 1), 3], [datetime(2026, 1, 3), 4]]


def collected(name):
    return shared(f"inputs/misread/{name}")


@pytest.mark.parametrize(
    "name",
    ["row_per_sensor.csv", "lone_85.csv", "labview.lvm", "elapsed_ms.csv", "maturity_column.csv", "tinytag.csv", "text_named.xls"],
)  # fmt: skip
def test_the_collected_loggers(name):
    case = read_case(collected("block.toml")).case
    clean, log = (read_log(collected(own), case, {}, 0) for own in ("clean.csv", name))
    expected = {round(24 * day, 6): value for day, value in zip(*clean.readings["core"], strict=True)}
    if name == "lone_85.csv":
        assert expected.pop(30) and "row 32 (85 °C)" in said(log)
    found = {round(24 * day, 6): value for day, value in zip(*log.readings["core"], strict=True)}
    assert found == pytest.approx(expected, abs=0.06)


def test_the_collected_weather():
    def read(name, element="temp", *arguments, **told):
        return XT_WEATHER(str(collected(name)), element, *arguments, **told)

    for element in ("temp", "tmpf"):
        cold = [value for _, value in read("asos_cold_f.csv", element)]
        assert [min(cold), max(cold)] == pytest.approx([-7, 1], abs=0.01)
    assert max(read("asos_utc.csv", utc_offset=-5), key=lambda row: row[1])[0].hour == 14
    assert len(read("missing_m.csv")) == len(collected("missing_m.csv").read_text().splitlines()) - 2
    assert read("knmi_daily.txt", "mean_temp")[:3] == [
        [datetime(2026, 1, 8 + n), c] for n, c in enumerate((4, 4.3, 4.6))
    ]
    assert len(read("kma_cp949.csv", "기온")) == 60
    assert "several stations" in read("kma_two_stations.csv")
    assert (
        read("kma_two_stations.csv", "temp", "998")
        == read("kma_two_stations.csv", "기온", "가나")
        == read("kma_cp949.csv")
    )
