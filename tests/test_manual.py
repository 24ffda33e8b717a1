"""The manual's examples run, its links lead somewhere, and its tasks are in both languages."""

import re
from datetime import date, timedelta
from urllib.parse import unquote

import numpy as np
import pytest

import xlthermal
from tests.cases import ROOT, manual_example, manual_section
from xlthermal.hosts.windows import manual

PAGES = ROOT / "udf_docs"


def text_of(page):
    return (PAGES / page).read_text("utf-8")


def linked_pages(text):
    return re.findall(r"\]\((?:udf_docs/)?([\w/-]+\.md)", text)


def result_of_example(heading, folder):
    assert "synthetic" in manual_section("examples.md", heading)
    case = folder / "case.toml"
    case.write_text(manual_example(heading), "utf-8")
    return xlthermal.run(case).to_dict()


def synthetic_weather():
    """Twenty years of daily temperatures, in the columns that the manual names."""
    days = np.arange(7305)
    means = 15 - 10 * np.cos(2 * np.pi * (days - 25) / 365.25) + np.random.default_rng(1).normal(0, 2, days.size)
    rows = [
        f"{date(2000, 1, 1) + timedelta(day)},{mean:.1f},{mean + 4:.1f},{mean - 4:.1f}"
        for day, mean in enumerate(means)
    ]
    return "\n".join(["date,mean_temp,max_temp,min_temp", *rows])


def test_the_structure_judges_its_wall_and_its_roof_by_their_own_bars(tmp_path):
    members = {member["name"]: member for member in result_of_example("A structure", tmp_path)["members"]}
    area_of_d16 = 198.6  # mm², by JIS G 3112
    assert members["wall"]["steel_ratio"] == pytest.approx(100 * 2 * area_of_d16 / (125 * 500), rel=1e-3)
    assert members["roof"]["steel_ratio"] == pytest.approx(100 * 2 * area_of_d16 / (200 * 400), rel=1e-3)
    assert {member["verdict"] for member in members.values()} <= {"pass", "fail"}


def test_the_pour_gives_a_verdict_and_a_width(tmp_path):
    result = result_of_example("A pour", tmp_path)
    assert result["summary"]["verdict"] in ("pass", "fail")
    assert result["summary"]["crack_width"] > 0


def test_the_pour_by_ciria_gives_the_guides_check(tmp_path):
    (wall,) = result_of_example("A pour by CIRIA", tmp_path)["members"]
    assert 0 < wall["width_early"] < wall["width_late"]


@pytest.mark.slow
def test_the_pour_by_aci_gives_a_plan(tmp_path):
    (footing,) = result_of_example("A pour by ACI", tmp_path)["plan"]
    assert max(footing["core"]) > max(footing["surface"])


def test_the_building_gives_a_drift(tmp_path):
    assert result_of_example("A building", tmp_path)["summary"]["drift"] > 0


def test_the_load_combination_gives_a_governing_combination(tmp_path):
    (tmp_path / "weather.csv").write_text(synthetic_weather(), "utf-8")
    assert result_of_example("A load combination", tmp_path)["combinations"]["roof beam"]["governing"]


def test_every_whole_example_is_one_that_is_run_here():
    whole = {page.name: page.read_text("utf-8").count("\n[analysis]\n") for page in PAGES.glob("*.md")}
    assert {name: count for name, count in whole.items() if count} == {"examples.md": 6}


def test_every_link_leads_to_a_page_and_a_heading(tmp_path):
    manual.write(ROOT, tmp_path)
    broken = []
    for page in tmp_path.rglob("*.html"):
        for file, heading in re.findall(r'href="([^":#]*)(?:#([^"]*))?"', page.read_text("utf-8")):
            target = page.parent / file if file else page
            if not target.exists() or (heading and f'id="{unquote(heading)}"' not in target.read_text("utf-8")):
                broken.append((page.name, file, heading))
    assert broken == []


def test_the_readme_and_the_index_list_every_english_page():
    english = {page.name for page in PAGES.glob("*.md") if not page.stem.endswith("-ja")} - {"README.md"}
    assert english <= set(linked_pages(text_of("README.md")))
    assert english <= set(linked_pages((ROOT / "README.md").read_text("utf-8")))


@pytest.mark.parametrize(
    "page", linked_pages(manual_section("README.md", "Tutorial") + manual_section("README.md", "Tasks"))
)
def test_the_japanese_page_has_every_section_step_and_row_of_the_english(page):
    def outline(text):
        return re.findall(r"^(#+ |\d+\. |\| )", text, re.MULTILINE)

    japanese = page.replace(".md", "-ja.md")
    assert outline(text_of(japanese)) == outline(text_of(page))
    assert japanese in linked_pages(text_of("README-ja.md"))
