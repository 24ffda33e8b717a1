"""The local copy of a workbook that Excel names by its address. The registry is a stand-in, and no address is visited."""

import pytest

from xlthermal.hosts.excel import machine, onedrive

PERSONAL = "https://d.docs.live.net/0123abcd"
BUSINESS = "https://a-firm-my.sharepoint.invalid/personal/sato/Documents"
LIBRARY = "https://a-firm.sharepoint.invalid/sites/bridges/Shared Documents"
SYNCED = {
    "Personal": {"UrlNamespace": "https://d.docs.live.net", "CID": "0123ABCD", "MountPoint": "OneDrive"},
    "Business1": {"UrlNamespace": f"{BUSINESS}/", "MountPoint": "OneDrive - A Firm"},
    "5f0e": {"UrlNamespace": f"{LIBRARY}/", "MountPoint": "Bridges - 第1橋"},
}


@pytest.fixture
def home(tmp_path, monkeypatch):
    def setting(root, key, name):
        value = SYNCED[key.rpartition("\\")[2]].get(name, "")
        return str(tmp_path / value) if name == "MountPoint" else value

    monkeypatch.setattr(machine, "subkeys", lambda *_: list(SYNCED))
    monkeypatch.setattr(machine, "setting", setting)
    for synced in SYNCED.values():
        (tmp_path / synced["MountPoint"] / "計算 A").mkdir(parents=True)
        (tmp_path / synced["MountPoint"] / "計算 A/wall.xlsx").touch()
    return tmp_path


@pytest.mark.parametrize(
    ("address", "drive"),
    [
        (f"{PERSONAL}/計算 A", "OneDrive"),
        (f"{BUSINESS}/計算 A", "OneDrive - A Firm"),
        (f"{BUSINESS}/%E8%A8%88%E7%AE%97%20A", "OneDrive - A Firm"),
        (f"{LIBRARY}/2026/第1橋/計算 A", "Bridges - 第1橋"),
    ],
)
def test_the_folder_is_found(home, address, drive):
    assert onedrive.local_folder(address, "wall.xlsx") == home / drive / "計算 A"


@pytest.mark.parametrize(
    "address",
    [
        "https://d.docs.live.net/9999ffff/計算 A",
        BUSINESS.replace("sato", "suzuki") + "/計算 A",
        f"{LIBRARY}/2026/第2橋/計算 A",
        f"{BUSINESS}/not synced",
    ],
)
def test_a_namesake_is_not_taken_for_a_colleagues_file(home, monkeypatch, address):
    monkeypatch.setenv("OneDrive", str(home / "OneDrive"))
    assert onedrive.local_folder(address, "wall.xlsx") is None


def test_the_environment_serves_where_the_registry_lists_nothing(home, monkeypatch):
    monkeypatch.setattr(machine, "subkeys", lambda *_: [])
    monkeypatch.setenv("OneDriveCommercial", str(home / "OneDrive - A Firm"))
    assert onedrive.local_folder(f"{BUSINESS}/計算 A", "wall.xlsx") == home / "OneDrive - A Firm/計算 A"
