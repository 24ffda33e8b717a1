"""What is doubtful in how a case uses its code and the built-in tables."""

from __future__ import annotations

from collections.abc import Iterator

from xlthermal.errors import Fault
from xlthermal.pour.case.tables import Case
from xlthermal.text import say


def of_case(case: Case) -> Iterator[Fault]:
    analysis, basis, code = case.analysis, case.basis, case.basis.code
    if basis.is_unchecked and not analysis.checked_by:
        cause = say(
            "some built-in constants are recalled or assumed, and not checked against the standards; check those "
            "that the report lists, and enter here the name of the person who checked them"
        )
        yield Fault(("analysis", "checked_by"), cause)
    if case.ambient and case.ambient.wind is not None and not any(row.cover for row in case.surfaces):
        yield Fault(("ambient", "wind"), say("the wind is not used, since no row of surfaces has a cover"))
    if code is None:
        return
    if analysis.target is None and analysis.target_index is not None:
        yield from (Fault(("analysis", "target_index"), cause) for cause in code.target_doubts(analysis.target_index))
    if basis.mixes and analysis.stress != "none" and analysis.age != code.age:
        cause = say("the code's formulas take the age {age}; leave this blank to use that kind of age", age=code.age)
        yield Fault(("analysis", "age"), cause)
