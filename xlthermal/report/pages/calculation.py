"""What the chapters of one report share."""

from __future__ import annotations

import math

from xlthermal.pour.results.result import Result
from xlthermal.report import book as look
from xlthermal.report import labels, wording
from xlthermal.report.book import Book, Style
from xlthermal.report.names import Names
from xlthermal.report.page import CELL, NONE, Page
from xlthermal.report.pages.histories import Histories
from xlthermal.text import Text
from xlthermal.verdict import Check, verdict_of

_AT_LEAST, _AT_MOST = Text("{limit} or more"), Text("{limit} or less")


class Calculation:
    def __init__(self, book: Book, result: Result) -> None:
        self.book, self.result, self.case = book, result, result.case
        self.language, self.units = book.language, wording.units_of(result.case)
        self.histories = Histories(book, result, self.units)
        self.names = Names(result, book.language)
        self.contents: list[tuple[str, Page, int]] = []
        """Each chapter's title, its sheet, and the number of that sheet's pages before it."""

    def page(self, name: Text) -> Page:
        return Page(self.book, name, self.case.analysis.title, self.units)

    def chapter(self, name: Text, title: Text, inches: float = math.inf) -> Page:
        """A new sheet of some name, under the next number. A chapter of only some `inches` may share the last page."""
        last = self.contents[-1][1] if self.contents else None
        page = last if last and last.inches_left >= inches else self.page(name)
        numbered = f"{len(self.contents) + 1}. {title(self.language)}"
        self.contents.append((numbered, page, page.count - 1))
        page.title(numbered)
        return page

    @property
    def sheets(self) -> list[Page]:
        return list(dict.fromkeys(page for _, page, _ in self.contents))

    def close(self) -> bytes:
        self.histories.write()
        return self.book.close()

    def in_words(self, message: str) -> str:
        return labels.in_words(self.names.plain(message), self.case, self.language)

    def limit(self, check: Check, with_unit: bool = False) -> str:
        if check.limit is None:
            return NONE
        limit = wording.limit_number(check, self.units)
        if with_unit:
            limit = self.units.as_typed(check.limit, check.measure.unit)
        return (_AT_LEAST if check.is_floor else _AT_MOST)(self.language, limit=limit)

    def tone(self, *checks: Check) -> Style:
        """The colour of a verdict. A pass is not green if the concrete cracks and no limit allows that."""
        verdict = verdict_of(checks)
        is_doubtful = verdict == "pass" and wording.cracks_unchecked(self.result.checks)
        style = look.DOUBTFUL if is_doubtful else look.VERDICT_STYLES.get(verdict, CELL)
        return {**style, "font_size": 9, "text_wrap": False, "shrink": True}
