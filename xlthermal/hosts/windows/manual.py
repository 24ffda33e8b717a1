"""The manual as pages for a browser, since Windows has nothing that opens Markdown."""

from __future__ import annotations

import re
from html import escape
from itertools import pairwise
from pathlib import Path

from markdown_it import MarkdownIt

_STYLE = (
    "body{font:16px/1.6 'Segoe UI','Yu Gothic UI',sans-serif;max-width:60em;margin:2em auto;padding:0 1em}"
    "h1,h2{color:#1F3864}table{border-collapse:collapse}td,th{border:1px solid #BFBFBF;padding:.2em .6em}"
    "th{background:#D9E1F2}code,pre{background:#F2F2F2}pre{padding:.6em;overflow:auto}"
)


def write(checkout: Path, folder: Path) -> None:
    """Write the manual's pages in the same folders as their sources, so that their links still work."""
    for source in [*checkout.glob("*.md"), *(checkout / "udf_docs").rglob("*.md")]:
        page = folder / source.relative_to(checkout).with_suffix(".html")
        page.parent.mkdir(parents=True, exist_ok=True)
        page.write_text(_page(source.read_text("utf-8"), "ja" if source.stem.endswith("-ja") else "en"), "utf-8")


def _page(markdown: str, language: str) -> str:
    reader = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = reader.parse(markdown)
    headings = []
    for token, following in pairwise(tokens):
        if token.type == "heading_open":
            headings.append(following.content)
            token.attrSet("id", re.sub(r"[^\w\- ]", "", following.content.lower()).replace(" ", "-"))
    body = reader.renderer.render(tokens, reader.options, {})
    body = re.sub(r'(href="[^":]+)\.md(?=["#])', r"\1.html", body)
    return (
        f'<!doctype html><html lang="{language}"><meta charset="utf-8">'
        f"<title>{escape(headings[0] if headings else 'xlthermal')}</title><style>{_STYLE}</style>\n{body}</html>\n"
    )
