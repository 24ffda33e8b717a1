"""This code judges by the crack index alone, which every case has."""

from __future__ import annotations

from xlthermal.codes.check import CodeCheck, Settings, refuse_width_limit
from xlthermal.codes.working import Working


class Jsce2007Check(CodeCheck):
    def validate(self, working: Working, settings: Settings, has_bars: bool, has_air: bool) -> None:
        refuse_width_limit(self.code, settings)
