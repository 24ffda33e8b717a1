"""Builds the Windows installer, on any system that has pip and NSIS. Run it in a checkout.

python -m xlthermal.hosts.windows.build python-3.11.9-embed-amd64.zip
"""

from __future__ import annotations

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from xlthermal import __version__
from xlthermal.errors import InputError, refusal
from xlthermal.hosts.windows import payload, signing
from xlthermal.text import Language, Text, say

_SECONDS_FOR_NSIS = 1200
_LANGUAGES: dict[Language, str] = {"en": "${LANG_ENGLISH}", "ja": "${LANG_JAPANESE}"}
TEXTS = {
    "Welcome": Text(
        "This installs xlthermal for you alone, with a Python of its own. It needs no administrator, and changes no "
        "other Python. Close Excel before you go on."
    ),
    "Finished": Text(
        "With the add-in, Excel has a tab named xlthermal. You can also drop a workbook on the shortcut on your "
        "desktop. The templates and the manual are in the Start menu."
    ),
    "Program": Text("xlthermal and its Python"),
    "AddIn": Text("The add-in for Excel"),
    "Templates": Text("Templates", context="Start menu"),
    "Manual": Text("Manual", context="Start menu"),
    "Doctor": Text("Check the set-up"),
    "Licences": Text("Licences"),
    "Drop": Text("xlthermal (drop a workbook here)"),
    "InUse": Text("xlthermal is in use. Close Excel and every window of xlthermal, and try again."),
    "NotWritten": Text("The files could not be written, and nothing was changed. Is the disk full?"),
    "NoAddIn": Text("The add-in was not installed. 'Check the set-up' in the Start menu may name the cause."),
}


def build(embeddable: Path, checkout: Path, out: Path, is_quick: bool = False) -> None:
    if not (checkout / "udf_docs").is_dir():
        raise refusal(str(checkout), say("run this in a checkout of xlthermal"))
    if shutil.which("makensis") is None:
        raise refusal("makensis", say("it was not found; install NSIS"))
    signing.is_wanted()  # a certificate that cannot be used is refused before the long work
    out.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        payload.assemble(embeddable, checkout, folder / "payload")
        shutil.move(pack(folder, is_quick), out)


def pack(folder: Path, is_quick: bool) -> Path:
    """Make the installer of the folder "payload" in this folder."""
    (folder / "texts.nsh").write_text(_texts(), "utf-8-sig")
    script = shutil.copy(Path(__file__).with_name("installer.nsi"), folder)
    defined = {"VERSION": __version__, "COMPRESSOR": "zlib" if is_quick else "lzma"}
    if signing.is_wanted():
        signing.sign_unsigned(folder / "payload")
        defined["SIGNING_PYTHON"] = sys.executable
    switches = [f"-D{name}={value}" for name, value in defined.items()]
    command = ["makensis", "-V2", "-WX", "-INPUTCHARSET", "UTF8", *switches, script]
    subprocess.run(command, check=True, timeout=_SECONDS_FOR_NSIS)
    if signing.is_wanted():
        signing.sign(folder / "built.exe")
    return folder / "built.exe"


def _texts() -> str:
    lines = []
    for name, text in TEXTS.items():
        for language, number in _LANGUAGES.items():
            quoted = text(language).replace("$", "$$").replace('"', '$\\"')
            lines.append(f'LangString {name} {number} "{quoted}"\n')
    return "".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description="Builds the Windows installer of the checkout in this folder.")
    parser.add_argument("zip", type=Path, help="python.org's Windows embeddable package (64-bit)")
    parser.add_argument("--out", type=Path, default=Path("dist") / f"xlthermal-{__version__}-setup.exe")
    parser.add_argument("--quick", action="store_true", help="compress less, in less time")
    parser.add_argument(
        "--certificate", type=Path, help=f"sign with this .pfx file, whose password is in {signing.PASSWORD}"
    )
    parser.add_argument("--time-server", help="the address of the RFC 3161 server that dates the signatures")
    given = parser.parse_args()
    if given.certificate:
        os.environ[signing.CERTIFICATE] = str(given.certificate.resolve())
    if given.time_server:
        os.environ[signing.TIME_SERVER] = given.time_server
    try:
        build(given.zip, Path.cwd(), given.out, given.quick)
    except (InputError, OSError, subprocess.SubprocessError) as error:
        sys.exit(str(error))
    print(given.out)


if __name__ == "__main__":
    main()
