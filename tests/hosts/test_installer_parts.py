"""What the installer's builder makes, and what its shortcuts do. The installer itself runs in tests/windows."""

import re
import shutil
import zipfile
from pathlib import Path

import pytest

from tests.cases import ROOT
from xlthermal import InputError
from xlthermal.hosts.windows import build, licences, manual, payload, shortcuts


def test_the_script_uses_just_the_texts_that_it_is_given():
    script = Path(build.__file__).with_name("installer.nsi").read_text("utf-8")
    assert set(re.findall(r"(?<!\$)\$\((\w+)\)", script)) == set(build.TEXTS)


@pytest.mark.parametrize("name", ["Templates", "Manual", "Doctor", "Licences", "Drop"])
def test_a_shortcuts_name_can_be_a_files(name):
    assert not re.search(r'[<>:"/\\|?*]', build.TEXTS[name].en + build.TEXTS[name].ja)


@pytest.mark.parametrize(
    "files",
    [
        None,
        {"notes.txt": b""},
        {"python311._pth": b"", "python.exe": b"PE\0\0\x4c\x01"},  # 32-bit
        {"python310._pth": b"", "python.exe": b"PE\0\0\x64\x86"},
    ],
)
def test_a_wrong_zip_is_refused(tmp_path, files):
    path = tmp_path / "python.zip"
    path.write_text("not a zip")
    if files:
        with zipfile.ZipFile(path, "w") as archive:
            for name, content in files.items():
                archive.writestr(name, content)
    with pytest.raises(InputError, match="64-bit embeddable package"):
        payload.assemble(path, ROOT, tmp_path / "payload")


def test_a_package_that_only_names_the_lgpl_gets_its_text(tmp_path):
    (tmp_path / "LICENSE.txt").write_text("Python's terms")
    for name in ("xlthermal", "ifcopenshell"):
        (tmp_path / f"{name}-1.dist-info").mkdir()
        described = f"Name: {name}\nVersion: 1\nLicense-Expression: LGPL-3.0-or-later\n"
        (tmp_path / f"{name}-1.dist-info/METADATA").write_text(described)
    text = licences.collected(tmp_path, tmp_path)
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in text and "GNU GENERAL PUBLIC LICENSE" in text


def test_a_package_with_no_licence_stops_the_build(tmp_path):
    (tmp_path / "LICENSE.txt").write_text("Python's terms")
    for name in ("xlthermal", "unknown"):
        (tmp_path / f"{name}-1.dist-info").mkdir()
        (tmp_path / f"{name}-1.dist-info/METADATA").write_text(f"Name: {name}\nVersion: 1\n")
    with pytest.raises(InputError, match="unknown: its wheel holds no licence"):
        licences.collected(tmp_path, tmp_path)


def test_the_manual_has_the_pages_that_the_shortcuts_open(tmp_path):
    manual.write(ROOT, tmp_path)
    assert "<table>" in (tmp_path / "udf_docs/windows.html").read_text("utf-8")
    assert "<table>" in (tmp_path / "udf_docs/windows-ja.html").read_text("utf-8")


def test_a_bad_file_among_those_dropped_stops_no_other(tmp_path, monkeypatch, capsys):
    waits, opened = [], []
    monkeypatch.setattr("builtins.input", waits.append)
    monkeypatch.setattr(shortcuts, "_show", opened.append)
    wall = shutil.copy(ROOT / "workbooks/wall.xlsx", tmp_path)
    assert shortcuts.main(["en", "run", str(tmp_path / "gone.xlsx"), str(wall)]) == 2
    assert "there is no such file" in capsys.readouterr().out
    assert (tmp_path / "wall.results.xlsx").exists()
    assert opened == [tmp_path / "wall.results.xlsx"]
    assert waits == ["Press Enter to close this window."]
