import tomllib

import pytest

from tests.cases import ROOT
from tests.tools import public
from xlthermal.commands.kinds import kind_of
from xlthermal.files.case import open_case

SAVED = ROOT / "tests/saved"


def read_any(path):
    source = open_case(path)
    return kind_of(source).read(source)


@pytest.mark.slow
def test_the_public_surface_keeps_all_it_had_and_gains_nothing_by_accident():
    now, then = public.surface(), public.saved()
    assert sorted(then - now) == []
    assert sorted(now - then) == [], "if these are meant, run: python -m tests.tools.public"


@pytest.mark.parametrize("name", ["format-1-full.toml", "format-1-full.xlsx", "format-1-full-ja.xlsx"])
def test_a_saved_case_with_every_table_opens_whole(name):
    assert read_any(SAVED / name).case.tables() == tomllib.loads(
        (SAVED / "format-1-full.toml").read_text(encoding="utf-8")
    )


@pytest.mark.parametrize("name", ["format-1-members.toml", "format-1-members-ja.xlsx"])
def test_a_saved_form_with_members_and_an_aim_opens_whole(name):
    saved = tomllib.loads((SAVED / "format-1-members.toml").read_text(encoding="utf-8"))
    opened = read_any(SAVED / name).structure.tables()
    assert (opened["analysis"], opened["members"]) == (saved["analysis"], saved["members"])
    assert [list(row) for row in opened["lifts"]] == [list(row) for row in saved["lifts"]]  # its words may be Japanese


def test_a_saved_load_case_opens_whole():
    assert read_any(SAVED / "format-1-loads.xlsx").case.stresses[0].given() == {
        "name": "S1 beam, inner end", "dead": 18, "snow": 175, "wind": 42, "earthquake": 196, "temperature": 94,
    }  # fmt: skip
