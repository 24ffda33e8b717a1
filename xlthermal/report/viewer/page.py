"""Joins the page, its scripts and a result into one file."""

from __future__ import annotations

import base64
import hashlib
import html
import json
import re
from collections.abc import Mapping
from importlib import resources
from typing import Any

import numpy as np

from xlthermal.files.output import VIEWER_MARK
from xlthermal.pour.model.mesh import Part
from xlthermal.pour.results.result import Result
from xlthermal.report import wording
from xlthermal.report.viewer import packing
from xlthermal.report.viewer.fields import FrameTables, frame_tables, shown_fields
from xlthermal.report.viewer.findings import Findings
from xlthermal.report.viewer.packing import Table
from xlthermal.report.viewer.words import TROUBLE, WORDS, in_both_languages
from xlthermal.report.whole_body import WholeBody, whole_body
from xlthermal.shown_units import SYSTEMS, Units
from xlthermal.text import Language

_SCRIPTS = (
    "numbers", "vectors", "body", "surfaces", "camera", "gestures", "picking", "painter",
    "elements", "wording", "legend", "overlay", "history", "findings", "viewer", "controls", "start",
)  # fmt: skip
"""They are joined in this order, and share their names."""
_QUANTITIES = {"length": ("m", 3), "temperature": ("°C", 1), "stress": ("N/mm²", 2), "ratio": ("", 2)}
"""The unit and the decimals of each."""
_PLACE_STEP = 1e-4  # m


def viewer_page(result: Result, origin: str, language: Language) -> bytes:
    """The result must have been solved with `keeping_frames`. `origin` names the case, and the page opens in `language`."""
    analysis, frames = result.case.analysis, frame_tables(result)
    body, fields = whole_body(result.mesh).joined_at_mirrors(), shown_fields(result, frames)
    tables = _tables_of(body) | {field.name: field.table() for field in fields}
    description = {
        "title": analysis.title or origin,
        "origin": origin if analysis.title else "",
        "language": language,
        "system": analysis.units,
        "words": {name: in_both_languages(text) for name, text in WORDS.items()},
        "units": {system: _units(units) for system, units in SYSTEMS.items()},
        "geometry": analysis.geometry,
        "cellKind": body.kind,
        "nodeCount": result.mesh.size,
        "parts": [_part(part, frames) for part in result.mesh.parts],
        "days": [frame.day for frame in result.frames],
        "clocks": [_clock(result, frame.day) for frame in result.frames],
        "fields": [field.described(analysis.target_index) for field in fields],
        "target": analysis.target_index,
        "indexNote": "localJudged" if analysis.judged_at == "anywhere" else "localNotJudged",
        "tables": packing.layouts(tables),
        **Findings(result, frames).described(),
    }
    return _joined(description, tables, language).encode()


def _tables_of(body: WholeBody) -> dict[str, Table]:
    return {
        "places": Table(body.points, _PLACE_STEP),
        "nodes": Table(body.mesh_nodes[:, None]),
        "cells": Table(body.cells),
        "parts": Table(body.parts[:, None]),
    }


def _part(part: Part, frames: FrameTables) -> dict[str, Any]:
    exists = np.isfinite(frames.temperature[:, part.first])
    return {
        "name": part.block.name,
        "cast": None if part.block.cast is None else part.start,
        "isGround": part.block.role == "ground",
        "firstNode": part.first,
        "firstFrame": int((~exists).sum()),
    }


def _clock(result: Result, day: float) -> str:
    clock = wording.clock(result, day)
    return f"{clock:%Y-%m-%d %H:%M}" if clock else ""


def _units(units: Units) -> dict[str, dict[str, Any]]:
    found = {}
    for quantity, (unit, places) in _QUANTITIES.items():
        (zero, one), name, places = units.shown(np.array([0.0, 1.0]), unit, places)
        found[quantity] = {"name": name, "factor": one - zero, "offset": zero, "places": places}
    return found


def _joined(description: Mapping[str, Any], tables: Mapping[str, Table], language: Language) -> str:
    """The page's policy lets no script run but this one, and lets nothing be fetched."""
    script = "\n".join(['"use strict";', *(_source(f"{name}.js") for name in _SCRIPTS)])
    slots = {
        "MARK": VIEWER_MARK,
        "LANGUAGE": language,
        "TITLE": html.escape(description["title"]),
        "TROUBLE": html.escape(TROUBLE(language)),
        "STYLE": _source("style.css"),
        "SCRIPT": script,
        "SCRIPT_HASH": "sha256-" + base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        # With no "<" in it, a user's text cannot end the element that holds it.
        "DESCRIPTION": json.dumps(description, allow_nan=False, separators=(",", ":")).replace("<", r"\u003c"),
        "NUMBERS": packing.packed(tables),
    }
    return re.sub(r"@([A-Z_]+)@", lambda match: slots[match[1]], _source("page.html"))


def _source(name: str) -> str:
    return (resources.files(__package__) / "web" / name).read_text("utf-8")
