"""Writes the files that come from code: the templates and some pages of the manual.

python -m tests.tools.generate
"""

import io
import os
import re
import zipfile
from functools import partial

import openpyxl
import pytest

from tests.cases import ROOT, SOLVER_ACCURACY
from tests.tools import manual_ja
from tests.tools.manual import case_tables, function_index, function_page
from tests.validation.page import page as validation
from xlthermal.functions import CATALOGUE
from xlthermal.templates import TEMPLATES

_DECIMAL = re.compile(r"-?\d+\.\d+(?![\d.])")


def makers():
    """For each generated file, by its path in the project, a function that gives its content."""
    found = {f"workbooks/{name}.xlsx": lambda t=template: t.build("en") for name, template in TEMPLATES.items()}
    pages = {"case-tables.md": case_tables, "validation.md": validation, "functions/README.md": function_index}
    pages.update({"case-tables-ja.md": manual_ja.case_tables, "functions-ja.md": manual_ja.functions})
    pages.update({f"functions/{name}.md": partial(function_page, f) for name, f in CATALOGUE.items()})
    found.update({f"udf_docs/{name}": lambda make=make: make().encode() for name, make in pages.items()})
    return found


def _workbook_content(data):
    """What a reader sees, without the time stamp, and with numbers apart since their last digits vary."""
    layout, numbers = [], []
    for saved_values in (False, True):
        for sheet in openpyxl.load_workbook(io.BytesIO(data), data_only=saved_values):
            rules = [(str(rule.sqref), rule.formula1, rule.prompt) for rule in sheet.data_validations.dataValidation]
            layout += [sheet.title, rules, len(sheet._charts), sorted(map(str, sheet.merged_cells.ranges))]
            for cell in (cell for row in sheet.iter_rows() for cell in row if cell.has_style or cell.value):
                value = getattr(cell.value, "text", cell.value)
                if isinstance(value, int | float):
                    numbers.append(value)
                    value = "number"
                layout.append((cell.coordinate, value, cell.number_format, cell.fill.fgColor.rgb))
    return layout, numbers


def _parts(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist() if name != "docProps/core.xml"}


def are_close(saved, fresh):
    """Within the accuracy of the solvers, whose single precision and choices of basis differ between processors."""
    return saved == pytest.approx(fresh, **SOLVER_ACCURACY)


def is_current(path, fresh):
    if not (ROOT / path).exists():
        return False
    saved = (ROOT / path).read_bytes()
    if path.endswith(".xlsx"):
        if _parts(saved) == _parts(fresh):  # as on the processor that wrote it; reading both is slow
            return True
        (layout, numbers), (fresh_layout, fresh_numbers) = map(_workbook_content, (saved, fresh))
        return layout == fresh_layout and are_close(numbers, fresh_numbers)
    saved, fresh = saved.decode(), fresh.decode()
    if not path.endswith("validation.md"):
        return saved == fresh
    # A computed figure may round the other way on another processor.
    pairs = zip(_DECIMAL.findall(saved), _DECIMAL.findall(fresh), strict=False)
    return _DECIMAL.sub("", saved) == _DECIMAL.sub("", fresh) and all(
        abs(float(a) - float(b)) < 1.5 * 10 ** -len(a.partition(".")[2]) for a, b in pairs
    )


if __name__ == "__main__":
    os.environ["XLTHERMAL_CACHE"] = "none"  # so that no earlier Run shows in a template
    for path, make in makers().items():
        content = make()
        if not is_current(path, content):
            (ROOT / path).parent.mkdir(exist_ok=True)
            (ROOT / path).write_bytes(content)
            print("wrote", path)
