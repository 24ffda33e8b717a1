"""The installer and the uninstaller, with no questions asked. This file comes last, and ends the first installation."""

import re
import subprocess
from contextlib import closing
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.windows.wine import SECONDS, Excel, Installed, RealDll, wait_until

IN_JAPANESE = {"テンプレート", "マニュアル", "動作確認", "ライセンス"}
IN_ENGLISH = {"Templates", "Manual", "Check the set-up", "Licences"}
NOT_INSTALLED = 2


def shortcuts(folder):
    return {path.stem for path in folder.glob("*.lnk")}


def traces(windows):
    """Outside the temporary folder, which Windows clears."""
    return [path for path in windows.drive.rglob("*") if "xlthermal" in path.name and "Temp" not in path.parts]


@pytest.fixture(scope="module")
def carried(installed):
    return list(metadata.distributions(path=[str(installed.folder / "python/Lib/site-packages")]))


def test_the_start_menu_is_in_the_systems_language_and_leads_to_the_manual(windows, installed):
    assert shortcuts(windows.menu) == IN_JAPANESE
    (manual,) = installed.target_of(windows.menu / "マニュアル.lnk")
    assert "Windows へのインストール" in manual.read_text("utf-8")
    assert windows.has_uninstall_entry()


def test_it_asks_for_no_administrator(installer):
    with installer.open("rb") as file:
        assert b'requestedExecutionLevel level="asInvoker"' in file.read(1_000_000)


def test_every_dependency_that_windows_has_is_carried(carried):
    on_windows = {"sys_platform": "win32", "platform_system": "Windows", "os_name": "nt", "extra": ""}
    needs = [Requirement(line) for package in carried for line in package.requires or ()]
    needed = {canonicalize_name(need.name) for need in needs if not need.marker or need.marker.evaluate(on_windows)}
    assert needed - {canonicalize_name(package.name) for package in carried} == set()


def test_no_library_needs_a_visual_c_runtime_that_only_wine_has_built_in(installed):
    libraries = [path for path in installed.folder.rglob("*") if path.suffix in (".dll", ".pyd")]
    listed = subprocess.run(["x86_64-w64-mingw32-objdump", "-p", *libraries], capture_output=True, timeout=SECONDS)
    needed = set(
        re.findall(r"dll name: ((?:msvcp|vcruntime|vcomp|concrt)\S+)", listed.stdout.decode("latin-1").lower())
    )
    assert "vcruntime140.dll" in needed
    assert needed - {path.name.lower() for path in libraries} == set()


def test_every_package_has_its_licence_and_nothing_is_proprietary(installed, carried):
    text = (installed.folder / "licences.txt").read_text("utf-8-sig")
    assert [package.name for package in carried if f"\n{package.name} {package.version}\n" not in text] == []
    assert "PYTHON SOFTWARE FOUNDATION LICENSE" in text
    assert not (installed.folder / "python/Lib/site-packages/xlwings/pro").exists()


def test_no_file_of_macros_is_carried(installed):
    macros = (".xlam", ".xlsm", ".xlsb", ".docm", ".pptm", ".accdb", ".mdb")
    assert [path.name for path in installed.folder.rglob("*") if path.suffix in macros] == []


def test_its_python_sees_no_package_of_the_users(windows, installed):
    users = windows.profile / "AppData/Roaming/Python/Python311/site-packages"
    users.mkdir(parents=True)
    assert [folder for folder in installed.evaluate("answer = sys.path") if "xlthermal" not in folder] == []


def test_nothing_is_changed_while_excel_uses_it(windows, installed, installer):
    before = installed.python.stat().st_ino
    with closing(RealDll(installed)) as dll:
        Excel(windows, dll).formula("XT_TENSILE", 25)
        assert windows.run(installer, "/S").status == NOT_INSTALLED
        in_place = ["_?=C:\\"]  # it then waits, and takes its folder from the registry
        assert windows.run(installed.folder / "uninstall.exe", "/S", *in_place).status == NOT_INSTALLED
    wait_until(lambda: not windows.processes("excel_server"), "the server's end")
    assert installed.python.stat().st_ino == before
    assert windows.addin.exists()


def test_the_uninstaller_leaves_only_the_users_work(windows, installed):
    work = set(windows.profile.glob("D*/**/*"))  # Documents and Desktop
    installed.uninstall()
    assert set(traces(windows)) - work == set()
    assert shortcuts(windows.profile / "Desktop") == set()
    assert all(path.exists() for path in work if path.suffix != ".lnk")


def test_a_user_outside_the_code_page_gets_another_folder_and_upgrades_in_it(new_windows, installer):
    with new_windows("김민수") as windows:
        assert windows.run(installer, "/S", "/LANG=en", "/NOADDIN").status == 0
        installed = Installed(windows, windows.drive / "ProgramData/xlthermal-1")
        assert (shortcuts(windows.menu), windows.addin.exists()) == (IN_ENGLISH, False)
        outdated, own = installed.folder / "python/Lib/site-packages/outdated.py", installed.folder / "notes.txt"
        outdated.touch()
        own.touch()

        assert windows.run(installer, "/S", "/LANG=ja").status == 0
        assert (outdated.exists(), own.exists()) == (False, True)
        assert (shortcuts(windows.menu), len(shortcuts(windows.profile / "Desktop"))) == (IN_JAPANESE, 1)
        with closing(RealDll(installed)) as dll:
            excel = Excel(windows, dll)
            excel.press("XtOnNew", "wall")
            excel.solve("XtOnRun", excel.added[0])
            assert (excel.messages, len(excel.added)) == ([], 2)
            assert excel.added[1].is_relative_to(windows.profile)  # the server has found the user's own folders
        wait_until(lambda: not windows.processes("excel_server"), "the server's end")

        installed.uninstall()
        assert traces(windows) == [installed.folder]
        assert list(installed.folder.iterdir()) == [own]
