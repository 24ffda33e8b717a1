"""Whether a case gives its code's check what that needs."""

from __future__ import annotations

from xlthermal import units
from xlthermal.codes import bars
from xlthermal.codes.check import CodeCheck, unused_bars
from xlthermal.codes.working import Refused
from xlthermal.pour.case.basis import Findings
from xlthermal.pour.case.tables import Case
from xlthermal.text import say

_WIDEST = 34.0  # K; 61 °F, just over the widest limit on the difference that is known to be specified
_BOILING = 100.0  # °C
_HOTTEST_AIR = 40.0  # °C, as a day's mean


def validate(case: Case, findings: Findings) -> None:
    check = case.basis.check
    for number, block in enumerate(case.blocks):
        with findings.at(("blocks", number)):
            if block.bars is not None:
                working = case.basis.working()
                bars.steel_ratio(working, bars.read_bars(block.bars), 1.0)
                doubts = check.validate_bars(working, case.analysis, block.bar_cover) if check else [unused_bars()]
                findings.doubt(doubts, ("blocks", number))
    if check:
        _for_check(case, check, findings)
    if getattr(case.analysis, "units", "") == "us" or (check and check.code.is_used_with_fahrenheit):
        _refuse_fahrenheit(case, findings)


def _for_check(case: Case, check: CodeCheck, findings: Findings) -> None:
    for number, mix in enumerate(case.mixes):
        with findings.at(("mixes", number)):
            cast = [block.material for block in case.blocks if block.cast is not None]
            for name in [name for name in cast if case.basis.mixes.get(name) == mix.name][:1]:
                findings.doubt(check.validate_mix(case.basis.working(), case.basis.recipes[name]), ("mixes", number))
    with findings.at(("analysis",), ambient=("ambient",)):
        working, has_bars = case.basis.working(), any(block.bars for block in case.blocks)
        check.validate(working, case.analysis, has_bars, has_air=case.ambient is not None)
        case.basis.used.update(working.used)


def _refuse_fahrenheit(case: Case, findings: Findings) -> None:
    """A bare number is in SI whatever the report's units are, and a limit of 35 K would pass what 35 °F fails."""
    for table, row, key, unit, most in (
        ("analysis", case.analysis, "temperature_limit", "°C", _BOILING),
        ("analysis", case.analysis, "difference_limit", "K", _WIDEST),
        ("ambient", case.ambient, "temperature", "°C", _HOTTEST_AIR),
    ):
        with findings.at((table,)):
            value = getattr(row, key, None)
            if value is not None and value >= most:
                cause = say(
                    "{value:g} {unit} is {fahrenheit:.0f} °F, which is too high; if °F is meant, write that unit",
                    value=value,
                    unit=unit,
                    fahrenheit=units.in_us(value, unit),
                )
                raise Refused(key, cause)
