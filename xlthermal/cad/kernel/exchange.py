"""The text that STEP and IFC files share (ISO 10303-21). Their readers skip damage in silence, so it is looked for here."""

from __future__ import annotations

import re

from xlthermal.errors import InputError, refusal
from xlthermal.text import say

_STRING_OR_COMMENT = re.compile(r"'[^']*'|/\*.*?\*/", re.DOTALL)


def damaged(cause: str) -> InputError:
    return refusal("", say("the file is damaged: {cause}; export it again", cause=cause))


def text_of(content: bytes) -> str:
    """The standard asks for escapes or UTF-8, but some programs write names in the system's code page."""
    if not content.strip():
        raise refusal("", say("the file is empty"))
    for encoding in ("utf-16",) if content[:2] in (b"\xff\xfe", b"\xfe\xff") else ("utf-8-sig", "cp932"):
        try:
            return content.decode(encoding)
        except UnicodeDecodeError:
            continue
    return content.decode("latin-1")


def records_of(text: str) -> str:
    """The text with its strings and comments taken out, once it is known to be whole."""
    records = _STRING_OR_COMMENT.sub("", text).strip()
    if not records.startswith("ISO-10303-21"):
        raise refusal("", say("this is not a STEP file (.step, .stp) or an IFC file (.ifc)"))
    if "END-ISO-10303-21" not in records:
        raise damaged(say("its end is missing"))
    defined = re.findall(r"#(\d+)\s*=", records)
    missing = set(re.findall(r"#(\d+)", records)).difference(defined)
    if missing:
        raise damaged(say("record #{number} is missing", number=min(missing, key=int)))
    return records
