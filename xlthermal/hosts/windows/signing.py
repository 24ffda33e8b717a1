"""Signing Windows programs with osslsigncode. NSIS runs this module on the uninstaller that it makes.

The settings are variables of the environment, so that they reach that process and no password is on a command line.
"""

from __future__ import annotations

import os
import shutil
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

from xlthermal.errors import refusal
from xlthermal.text import say

CERTIFICATE, PASSWORD, TIME_SERVER = "XLTHERMAL_CERTIFICATE", "XLTHERMAL_CERTIFICATE_PASSWORD", "XLTHERMAL_TIME_SERVER"
_SECONDS = 300
_PROGRAMS = (".exe", ".dll", ".pyd")


def is_wanted() -> bool:
    """Whether a certificate is given. One that cannot be used is refused."""
    certificate = os.environ.get(CERTIFICATE)
    if certificate and not Path(certificate).is_file():
        raise refusal(certificate, say("there is no such file"))
    if certificate and shutil.which("osslsigncode") is None:
        raise refusal("osslsigncode", say("it was not found; install it to sign the installer"))
    return bool(certificate)


def sign_unsigned(folder: Path) -> None:
    """Smart App Control checks each library too. A signature of another publisher is kept."""
    for path in sorted(folder.rglob("*")):
        if path.suffix.lower() in _PROGRAMS and not has_signature(path):
            sign(path)


def has_signature(program: Path) -> bool:
    """Whether the certificate table, which is the fifth directory of a PE file's header, has a size."""
    content = program.read_bytes()
    optional_header = struct.unpack_from("<I", content, 0x3C)[0] + 24
    is_64_bit = content[optional_header : optional_header + 2] == b"\x0b\x02"
    directories = optional_header + (112 if is_64_bit else 96)
    return struct.unpack_from("<I", content, directories + 4 * 8 + 4)[0] > 0


def sign(program: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        password, signed = Path(scratch) / "password", Path(scratch) / "signed"
        command = ["osslsigncode", "sign", "-pkcs12", os.environ[CERTIFICATE], "-h", "sha256", "-n", "xlthermal"]
        if os.environ.get(PASSWORD):
            password.write_text(os.environ[PASSWORD], "utf-8")
            command += ["-readpass", str(password)]
        if os.environ.get(TIME_SERVER):
            command += ["-ts", os.environ[TIME_SERVER]]
        command += ["-in", str(program), "-out", str(signed)]
        ended = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=_SECONDS)
        if ended.returncode:
            cause = " ".join((ended.stdout + ended.stderr).split())
            raise refusal(program.name, say("it could not be signed: {cause}", cause=cause))
        shutil.copyfile(signed, program)


if __name__ == "__main__":
    sign(Path(sys.argv[1]))
