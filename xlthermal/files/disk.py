"""Reading a file whole, and writing one so that a failure leaves nothing half-written."""

from __future__ import annotations

import codecs
import os
import re
import secrets
from pathlib import Path

from xlthermal.errors import refusal
from xlthermal.text import say

LARGEST_FILE = 50_000_000
# Japanese text is recognised by bytes that are only rare marks in Western text, or by runs of half-width kana.
_JAPANESE = re.compile(rb"[\x81-\x9f]|[\xa6-\xdf]{2}")
# Other code pages of East Asia cannot be told from these by their bytes. They are recognised by a usual heading.
_HEADINGS = {
    "cp949": ("기온", "온도", "일시", "시간", "날짜"),
    "gb18030": ("温度", "气温", "时间", "日期"),
    "cp950": ("溫度", "氣溫", "時間", "日期"),
    "euc_jp": ("温度", "気温", "日時", "時刻"),
}


def read_bytes(path: Path) -> bytes:
    """Read a whole file. It is closed again at once, so Excel or an editor may keep it open."""
    try:
        if path.is_dir():
            raise refusal(str(path), say("this is a folder, not a file"))
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except FileNotFoundError:
        raise refusal(str(path), say("there is no such file")) from None
    except OSError as error:
        raise refusal(str(path), say("the file cannot be read: {reason}", reason=error.strerror)) from None
    if len(data) > LARGEST_FILE:
        raise refusal(str(path), say("the file is larger than the limit of {limit} MB", limit=LARGEST_FILE // 10**6))
    return data


def decode(data: bytes, name: str, western: bool = False) -> str:
    """Decode text in UTF-8, UTF-16 or Windows' Japanese code page, and give it plain line ends.

    With `western`, Windows' Western code page is accepted too, and so are a table's Korean and Chinese ones.
    """
    encodings = ["utf-8-sig", "cp932"]
    if western and not data.isascii():
        encodings = [*encodings, "cp1252"] if _JAPANESE.search(data) else ["utf-8-sig", "cp1252"]
        top = data[:20_000]
        encodings[1:1] = [page for page, words in _HEADINGS.items() if any(word.encode(page) in top for word in words)]
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in data[:200]:
        encodings = ["utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"]
    for encoding in encodings:
        try:
            return data.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
        except UnicodeDecodeError:
            continue
    raise refusal(name, say("the text is not in UTF-8, UTF-16 or Shift JIS; save it as UTF-8"))


def replace(path: Path, data: bytes) -> None:
    """Write beside the target and then rename. Raises OSError, with any earlier file untouched."""
    scratch = path.with_name(f".xlthermal-{secrets.token_hex(4)}.tmp")
    try:
        with scratch.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def create(path: Path, data: bytes) -> None:
    """Write a file that does not exist yet."""
    if path.exists() or path.is_symlink():
        raise refusal(str(path), say("this file exists already and is not overwritten; choose another name"))
    write(path, data)


def write(path: Path, data: bytes) -> None:
    """Write a file as `replace` does, but report a failure as an `InputError`."""
    try:
        replace(path, data)
    except OSError as error:
        raise refusal(str(path), say("the file cannot be written: {reason}", reason=error.strerror)) from None
