"""What doctor says of a Windows whose registry is a stand-in, and its report."""

import sys

import psutil
import pytest
from typer.testing import CliRunner

from xlthermal import InputError, processes
from xlthermal.cli import app
from xlthermal.hosts import doctor, doctor_report, installation, interpreter
from xlthermal.hosts.calc import office
from xlthermal.hosts.doctor import Finding
from xlthermal.hosts.excel import addin, machine, trial

STORE_PYTHON = r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.12_3.12.2800.0_x64__qbz5n2kfra8p0"
EXCEL = ("HKEY_LOCAL_MACHINE", r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe", "")
SLEEPS = "import time; time.sleep(60)"


@pytest.fixture
def registry(tmp_path, monkeypatch):
    """Of a Windows with Excel and a sound add-in, whose examples fail."""
    values = {EXCEL: r"C:\Program Files\Microsoft Office\Root\Office16\EXCEL.EXE"}
    for variable in ("APPDATA", "LOCALAPPDATA"):
        monkeypatch.setenv(variable, str(tmp_path))
    monkeypatch.setattr(machine, "setting", lambda root, key, name="": values.get((root, key, name), ""))
    monkeypatch.setattr(addin, "is_windows", lambda: True)
    monkeypatch.setattr(addin, "build_of", lambda _: interpreter.Build.current())
    monkeypatch.setattr(addin, "dll_folder", lambda _: tmp_path)
    monkeypatch.setattr(doctor, "import_fault", lambda _: None)
    monkeypatch.setattr(doctor, "_examples", lambda *_: [Finding("the examples are wrong", "a cure")])
    monkeypatch.setattr(office, "program", lambda _: None)
    addin.installed_path().parent.mkdir(parents=True)
    addin.installed_path().touch()
    return values


def problems():
    return [finding.text for finding in doctor.examine() if finding.cure]


def test_python_from_the_store_is_refused_and_named(registry, monkeypatch):
    addin.installed_path().unlink()
    monkeypatch.setattr(sys, "base_prefix", STORE_PYTHON)  # it stays that in a virtual environment
    with pytest.raises(InputError, match=r"Microsoft Store.*python\.org"):
        list(installation.install("excel"))
    assert not addin.installed_path().exists()
    assert problems() == ["Python from the Microsoft Store cannot run an add-in"]


def test_no_excel_is_a_problem_only_for_someone_with_the_add_in(registry):
    registry.clear()
    assert problems() == ["Excel was not found on this computer"]
    addin.installed_path().unlink()
    assert problems() == []


def test_excel_from_the_store_is_named(registry, tmp_path):
    (tmp_path / "Packages/Microsoft.Office.Desktop.Excel_8wekyb3d8bbwe").mkdir(parents=True)
    assert problems() == ["the examples are wrong"]  # the folder of one that has been replaced
    registry.clear()
    assert "Excel is from the Microsoft Store" in problems()[0]


@pytest.mark.parametrize("policy", machine.POLICIES, ids=lambda policy: policy.name)
def test_a_policy_is_named_where_it_holds(registry, policy):
    registry["HKEY_CURRENT_USER", policy.key, policy.name] = "0"
    assert problems() == ["the examples are wrong"]
    registry["HKEY_LOCAL_MACHINE", policy.key, policy.name] = "1"
    assert problems()[0] == f"A company policy may stop the add-in: {policy.effect} ({policy.name})"


def test_a_policy_from_intune_is_named_unless_the_examples_pass(registry, monkeypatch):
    rules = "92E97FA1-2EDF-4476-BDD6-9DD0B4DDDC7B=2|D4F940AB-401B-4EFC-AADC-AD5F3C50688A=1"
    registry["HKEY_LOCAL_MACHINE", r"Software\Policies\Microsoft\Windows Defender\Policy Manager", "ASRRules"] = rules
    policy, _ = problems()
    assert "Office may not start other programs" in policy
    monkeypatch.setattr(doctor, "_examples", lambda *_: [Finding("all is well")])
    assert problems() == []


def test_smart_app_control_is_named_only_while_it_blocks(registry):
    state = ("HKEY_LOCAL_MACHINE", r"System\CurrentControlSet\Control\CI\Policy", "VerifiedAndReputablePolicyState")
    registry[state] = "2"  # Windows is evaluating it
    assert problems() == ["the examples are wrong"]
    registry[state] = "1"
    assert problems()[0].startswith("Smart App Control is on")


def test_antivirus_is_named_for_a_failure_a_lost_dll_and_a_lost_add_in(registry, monkeypatch):
    def told():
        return "\n".join(map(str, doctor.examine()))

    assert "Protection history" in told()
    monkeypatch.setattr(doctor, "_examples", lambda *_: [Finding("all is well")])
    assert "antivirus" not in told()
    monkeypatch.setattr(addin, "dll_folder", lambda _: None)
    assert problems() == ["The DLL of xlwings is missing. An antivirus program may have removed it"]
    addin.installed_path().unlink()
    assert "Protection history" in told()


def test_a_program_that_never_answers_is_ended():
    ended = processes.run([sys.executable, "-c", SLEEPS], 0.2)
    assert (ended.succeeded, ended.last_line.partition(" ")[2]) == (False, "did not answer in 0.2 s")
    assert not [child for child in psutil.Process().children() if SLEEPS in child.cmdline()]


def test_an_excel_that_hangs_is_ended_and_named(tmp_path, monkeypatch):
    excel = psutil.Popen([sys.executable, "-c", SLEEPS])

    def hangs(command, seconds):
        command[-1].write_text(str(excel.pid))
        return processes.Ended(None, "python did not answer")

    monkeypatch.setattr(processes, "run", hangs)
    with pytest.raises(OSError, match="did not answer"):
        trial.calculate(tmp_path / "a.xlam", tmp_path / "in.xlsx", tmp_path / "out.xlsx")
    assert excel.wait(30) != 0


@pytest.mark.parametrize("is_root", [False, True])
def test_root_is_told_that_calc_gets_the_extension_for_every_user(monkeypatch, is_root):
    monkeypatch.setattr(office, "install", lambda _: None)
    monkeypatch.setattr("os.geteuid", lambda: 0 if is_root else 1000, raising=False)
    assert ("for every user" in " ".join(installation.install("calc"))) == is_root


def test_the_report_is_one_file_with_the_findings_and_never_overwrites(registry, tmp_path, monkeypatch):
    (folder := tmp_path / "here").mkdir()
    monkeypatch.chdir(folder)
    assert CliRunner().invoke(app, ["doctor", "--report"]).exit_code == 1
    (report,) = folder.iterdir()
    text = report.read_text("utf-8-sig")
    assert "PROBLEM  the examples are wrong" in text
    assert "numpy: " in text
    assert sys.executable not in text
    CliRunner().invoke(app, ["doctor", "--report"])
    assert len(list(folder.iterdir())) == 2


@pytest.mark.parametrize(
    ("finding", "kept"),
    [
        (Finding(r"It starts D:\秘密 橋\py.exe, which has moved", paths=(r"D:\秘密 橋\py.exe",)), "which has moved"),
        (Finding(r"Cannot open 'C:\Users\O'Neil 秘密\a.xlsx'"), "Cannot open"),
        (Finding(r"Cannot open \\秘密\share"), "Cannot open"),
        (Finding("No such file: '/srv/秘密 橋/a.xlsx'"), "No such file"),
        (Finding("開けません/srv/秘密"), "開けません"),
        (Finding("Refused by https://秘密.example.invalid/a"), "Refused by"),
        (Finding("Signed in as 秘密@example.invalid"), "Signed in as"),
        (Finding("LibreOffice is locked by O'NEIL on PC-秘密"), "LibreOffice is locked by"),
        (Finding("XT_FILM: 12 W/(m²·K) and 3 N/mm²"), "12 W/(m²·K) and 3 N/mm²"),
    ],
)
def test_the_report_names_no_person_and_no_folder(tmp_path, monkeypatch, finding, kept):
    monkeypatch.setenv("USERNAME", "O'Neil")
    monkeypatch.setenv("COMPUTERNAME", "PC-秘密")
    text = doctor_report.write([finding], tmp_path).path.read_text("utf-8-sig")
    assert kept in text
    assert "秘密" not in text
    assert "neil" not in text.lower()
