"""The template workbooks. The files in ``workbooks/`` are made from these."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from xlthermal.report.case_sheet import case_workbook
from xlthermal.report.templates import walls
from xlthermal.text import Language, Text


class Template(NamedTuple):
    about: Text
    build: Callable[[Language], bytes]


TEMPLATES = {
    "wall": Template(
        Text("A 1.0 m wall on a footing, stripped after two days", "基礎上の壁（厚さ1.0 m、材齢2日で脱型）"),
        partial(case_workbook, walls.WALL_FORM),
    ),
    "wall-daily-swing": Template(
        Text(
            "A wall in Matsumoto in April, under the daily swing of the air",
            "外気温の日変動を受ける壁（松本、4月）",
        ),
        partial(case_workbook, walls.DAILY_SWING_FORM),
    ),
}
