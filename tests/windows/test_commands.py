"""The commands and the shortcuts, as a Windows program with code page 932."""

import json
import shutil

import openpyxl
import pytest

import xlthermal
from tests.cad import models
from tests.files.test_fit import HOURS, exact, plate
from xlthermal.cli import app
from xlthermal.files.case import as_toml
from xlthermal.hosts.excel import machine
from xlthermal.templates import TEMPLATES

DROP = "Desktop/xlthermal（ブックをここへドロップ）.lnk"


def test_it_is_a_japanese_windows(installed):
    script = "import locale\nanswer = sys.platform, locale.getencoding(), sys.prefix"
    system, encoding, folder = installed.evaluate(script)
    assert (system, encoding) == ("win32", "cp932")
    assert "山田 太郎" in folder


def test_help_names_every_command(installed):
    ended = installed.windows.run("cmd", "/c", "xlthermal.cmd", "--help", cwd=installed.folder)
    assert ended.status == 0
    assert all(command.callback.__name__ in ended.output for command in app.registered_commands)


def test_new_convert_and_run_give_what_linux_does(installed, site):
    assert installed.command("new", "wall", "壁 表.xlsx", cwd=site).status == 0
    assert installed.command("convert", "壁 表.xlsx", "壁 表.toml", cwd=site).status == 0
    ended = installed.command("run", "壁 表.toml", "--json", cwd=site)
    ours, on_linux = json.loads(ended.output)["summary"], xlthermal.run(site / "wall.xlsx").to_dict()["summary"]
    for key in ("peak_temperature", "max_difference", "min_crack_index"):
        assert ours[key] == pytest.approx(on_linux[key])
    ended = installed.command("run", "壁 表.xlsx", "--check", "--vtk", "壁 表.vtu", cwd=site)
    assert "最小ひび割れ指数" in ended.output
    assert openpyxl.load_workbook(site / "壁 表.results.xlsx").worksheets[0]["A1"].value
    assert (site / "壁 表.vtu").exists()


def test_the_cad_kernel_reads_step_and_ifc(installed, site):
    shutil.copy(models.HERE / "abutment.step", site / "橋台.step")
    for name, volume in (("橋台.step", 8 * 1.8 * 12), (models.ifc_file(site).name, 3 * 4 * 1)):
        ended = installed.command("inspect", name, "--json", cwd=site)
        assert ended.status == 0, ended.output
        assert json.loads(ended.output)["solids"][0]["volume"] == pytest.approx(volume)


def test_a_study_on_two_cores(installed, site):
    ended = installed.command("study", "study.xlsx", "--jobs", "2", cwd=site)
    assert ended.status == 0, ended.output
    assert (site / "study.study.xlsx").exists()


def test_fit_finds_the_constants_of_a_closed_form(installed, site):
    (site / "版.toml").write_bytes(as_toml(plate().tables()))
    rows = [f"{hour},{reading:.2f}" for hour, reading in zip(HOURS, exact(rise=48, rate=1.3), strict=True)]
    (site / "計測.csv").write_text("\r\n".join(["time_h,core", *rows]), "cp932")
    ended = installed.command("fit", "版.toml", "計測.csv", "--json", cwd=site)
    found, _ = json.JSONDecoder().raw_decode(ended.output)
    assert [one["fitted"] for one in found["parameters"]] == pytest.approx([48, 1.3], rel=0.01)


def test_a_missing_file_is_named(installed, site):
    ended = installed.command("run", "無い.xlsx", cwd=site)
    assert (ended.status, ended.output.partition(":")[0]) == (2, "無い.xlsx")


def test_uninstall_and_install(installed, windows):
    assert installed.command("uninstall").status == 0
    assert not windows.addin.exists()
    assert installed.command("install", "excel").status == 0
    assert windows.addin.exists()


def test_a_workbook_dropped_on_the_shortcut_is_run(installed, windows, site):
    dropped = shutil.copy(site / "wall.xlsx", site / "A&B 100% 表.xlsx")
    ended = installed.open_shortcut(windows.profile / DROP, dropped)
    assert (ended.status, "最小ひび割れ指数" in ended.output) == (0, True), ended.output
    assert (site / "A&B 100% 表.results.xlsx").exists()


def test_the_templates_shortcut_adds_what_is_missing_and_keeps_the_users_work(installed, windows):
    folder = windows.profile / "Documents/xlthermal"
    folder.mkdir()
    missing, *present = [folder / f"{template.japanese}.xlsx" for template in TEMPLATES.values()]
    for path in present:
        path.write_text("work")
    assert installed.open_shortcut(windows.menu / "テンプレート.lnk").status == 0
    assert openpyxl.load_workbook(missing).sheetnames[0] == "ケース"
    assert {path.read_text() for path in present} == {"work"}


def test_the_doctors_shortcut_names_no_excel_and_leaves_a_report_with_no_name_in_it(installed, windows):
    ended = installed.open_shortcut(windows.menu / "動作確認.lnk")
    assert (ended.status, "Excel が見つかりません" in ended.output, "山田" in ended.output) == (1, True, True)
    report = (windows.profile / "Desktop/xlthermal-report.txt").read_text("utf-8-sig")
    assert all(word in report for word in ("Excel が見つかりません", "cp932", "xlwings: ", "from the installer: True"))
    assert not any(word in report for word in ("山田", "太郎", "C:"))


def test_doctor_reads_the_registry_and_outlives_an_excel_that_does_not_start(installed, windows, site):
    program = r"HKLM\Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
    windows.run("reg", "add", program, "/ve", "/d", r"C:\Program Files\WindowsApps\Office\EXCEL.EXE")
    for policy in machine.POLICIES:
        windows.run("reg", "add", rf"HKCU\{policy.key}", "/v", policy.name, "/t", "REG_DWORD", "/d", "1")
    integrity = r"HKLM\System\CurrentControlSet\Control\CI\Policy"
    windows.run("reg", "add", integrity, "/v", "VerifiedAndReputablePolicyState", "/t", "REG_DWORD", "/d", "1")
    try:
        ended = installed.command("doctor", "--report", "--lang", "en", cwd=site)
    finally:
        windows.run("reg", "delete", program, "/f")
    named = ["from the Microsoft Store", "could not calculate", *(policy.name for policy in machine.POLICIES)]
    named += ["Smart App Control is on", "antivirus"]
    assert (ended.status, [words for words in named if words not in ended.output]) == (1, []), ended.output
    assert "山田" not in (site / "xlthermal-report.txt").read_text("utf-8-sig")
