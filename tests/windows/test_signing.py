"""A signed installer of a tiny payload. The certificate is made here, and nobody trusts it."""

import shutil
import subprocess

import pytest

from xlthermal import InputError
from xlthermal.hosts.windows import build, signing

PASSWORD = "a b$c"


@pytest.fixture
def authority(tmp_path, monkeypatch):
    """Its certificate is given to the build."""
    for command in (
        ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=test", "-keyout", "key.pem", "-out", "own.pem"],
        ["pkcs12", "-export", "-inkey", "key.pem", "-in", "own.pem", "-passout", f"pass:{PASSWORD}", "-out", "own.pfx"],
    ):
        subprocess.run(["openssl", *command], cwd=tmp_path, check=True, capture_output=True, timeout=60)
    monkeypatch.setenv(signing.CERTIFICATE, str(tmp_path / "own.pfx"))
    monkeypatch.setenv(signing.PASSWORD, PASSWORD)
    return tmp_path / "own.pem"


@pytest.fixture
def library(tmp_path):
    """One that is not signed, in a payload."""
    for name in ("manual/index.html", "licences.txt", "xlthermal.cmd", "python/notes.txt"):
        (tmp_path / "payload" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "payload" / name).write_text("text")
    shutil.copy("/usr/share/nsis/Plugins/amd64-unicode/Banner.dll", path := tmp_path / "payload/python/part.pyd")
    return path


def is_signed_by(authority, program):
    check = ["osslsigncode", "verify", "-CAfile", authority, "-in", program]
    return subprocess.run(check, capture_output=True, timeout=60).returncode == 0


def test_the_installer_and_its_libraries_are_signed(authority, library, tmp_path):
    assert not signing.has_signature(library)
    installer = build.pack(tmp_path, is_quick=True)
    assert (is_signed_by(authority, installer), is_signed_by(authority, library)) == (True, True)
    assert signing.has_signature(library)


def test_a_wrong_password_stops_the_build(authority, library, tmp_path, monkeypatch):
    monkeypatch.setenv(signing.PASSWORD, "wrong")
    with pytest.raises(InputError, match=r"part\.pyd: it could not be signed"):
        build.pack(tmp_path, is_quick=True)
