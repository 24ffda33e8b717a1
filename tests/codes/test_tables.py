"""The figures that go with the recalled tables. They were worked out apart from this code, from the same formulas."""

import math

import pytest

from xlthermal.climate.cities import site_of, sites
from xlthermal.codes.constants import built_in
from xlthermal.codes.sources import STATUSES
from xlthermal.templates.ambient import STATIONS
from xlthermal.udfs import (
    XT_CODE_WIDTH,
    XT_CONSTANTS,
    XT_COVER_FILM,
    XT_CRACK_WIDTH,
    XT_ERRORS,
    XT_EXPLAIN,
    XT_GROUND,
    XT_MIX,
    XT_MIX_SHRINKAGE,
    XT_STEEL_NEEDED,
    XT_STEEL_RATIO,
)

# At 300 kg/m³ and 20 °C: Q∞ and r. At a W/C of 0.5: fc at 3, 7, 28 and 91 days.
JCI = {
    "N": (50.3, 1.232, [18.7, 29.5, 41.7, 45.9]),
    "M": (43.9, 0.657, [9.0, 18.4, 37.3, 48.2]),
    "L": (40.5, 0.631, [5.4, 12.4, 32.8, 50.9]),
    "H": (54.4, 1.894, [28.1, 38.2, 46.9, 49.4]),
    "BB": (51.3, 0.809, [11.5, 21.7, 38.4, 46.2]),
    "FB": (45.0, 1.010, [10.4, 20.0, 36.4, 44.2]),
}


@pytest.mark.parametrize("cement", JCI)
def test_heat_and_strength_by_jci(cement):
    def mix(quantity, *more):
        return XT_MIX(cement, 300, 0.5, 20, quantity, *more)

    rise, rate, strengths = JCI[cement]
    assert mix("rise") == pytest.approx(rise, abs=0.05)
    assert mix("rate") == pytest.approx(rate, abs=0.0005)
    assert mix("fc", "jci", [3, 7, 28, 91]) == [pytest.approx(strengths, abs=0.051)]
    assert mix("fc28") == pytest.approx(mix("fc_scale"), rel=0.002)
    assert 0.9 < rise - mix("rise", "jsce2007") < 6.4


def test_delay_shape_tension_and_modulus():
    assert XT_MIX("N", 300, 0.5, 20, "delay") == pytest.approx(0.17, abs=0.005)
    assert XT_MIX("L", 300, 0.5, 20, "shape") == pytest.approx(0.543, abs=0.0005)
    assert XT_MIX("N", 300, 0.5, 20, "ft", None, 28) == pytest.approx(0.13 * 41.7**0.85, rel=0.002)
    assert XT_MIX("N", 300, 0.5, 20, "modulus", None, 28) == pytest.approx(6300 * 41.7**0.45, rel=0.002)


@pytest.mark.parametrize("cement", ["N", "M", "H", "BB"])
def test_jsce2007_reaches_the_specified_strength_at_28_days(cement):
    assert XT_MIX(cement, 300, 0.5, 20, "fc28", "jsce2007", None, 24) == pytest.approx(24, rel=0.005)


def test_jsce2007_is_linear_between_its_rows_and_beyond():
    """BB at 300 kg/m³: r is 0.957 at 20 °C and 1.382 at 30 °C."""
    assert XT_MIX("BB", 300, 0.5, [20, 25, 30, 35], "rate", "jsce2007") == [
        pytest.approx([0.957, 1.1695, 1.382, 1.5945])
    ]


def test_autogenous_shrinkage():
    """At a W/C of 0.5 and 60 °C: 132 and 206 millionths in the end, a = 0.420 and b = 0.611."""
    assert XT_MIX_SHRINKAGE("BB", 300, 0.5, 1e4, 60) == pytest.approx(206e-6, abs=0.5e-6)
    assert XT_MIX_SHRINKAGE("N", 300, 0.5, 5.37, 60) == pytest.approx(
        131.6e-6 * -math.expm1(-0.420 * 5**0.611), rel=0.002
    )


def test_expansion_and_drying():
    def added(*more, cement=350, age=36_000, code="jci"):
        arguments = [*more, None, None, None, None][:4]
        return XT_MIX_SHRINKAGE("N", cement, 0.5, age, 40, *arguments, None, code) - XT_MIX_SHRINKAGE(
            "N", cement, 0.5, age, 40, *[None] * 5, code
        )

    assert added(20) == added(30) == pytest.approx(-150e-6)
    assert added(20, age=1.3) == pytest.approx(150e-6 * math.expm1(-0.69))
    # RH 60, W 175 and a V/S of 300 mm give 243 millionths, and a thicker lift counts as that.
    assert [added(None, 60, 7, d, code="jsce2007") for d in (0.6, 2)] == pytest.approx([243e-6] * 2, abs=0.5e-6)
    # By hand: the prism has 2.4 (175 + 121.5) = 711.6 and β = 44.82, and a 200 mm wall is half way at 4 β.
    assert added(None, 60, 7, 0.2, age=7 + 4 * 44.82) == pytest.approx(711.6e-6 * (1 + 44.82 / 182) / 2, rel=1e-3)


@pytest.mark.parametrize("name", ["高炉B種", "高炉セメントＢ種", "bb", " ＢＢ", "slag cement B"])
def test_a_cement_has_many_spellings(name):
    assert XT_MIX(name, 300, 0.5, 20, "rise") == XT_MIX("BB", 300, 0.5, 20, "rise")


@pytest.mark.parametrize(
    ("arguments", "start"),
    [
        (("BC", 300, 0.5, 20, "rise"), "#VALUE! cement_type: 'BC' is not known; use one of: N, M, L, H, BB, FB"),
        (("N", 550, 0.5, 20, "rise"), "#NUM! cement: 550 kg/m³ is far outside the table's 250 to 400"),
        (("N", 300, 0.5, 68, "rise"), "#NUM! placing_temperature: 68 °C is far outside"),
        (("N", 300, 55, 20, "rise"), "#NUM! water_cement:"),
        (("N", 300, 0.5, 20, "fc"), "#VALUE! age:"),
        (("N", 300, 0.5, 20, "fc28", "jsce2007"), "#NUM! strength:"),
        (("L", 300, 0.5, 20, "fc28", "jsce2007", None, 24), "#VALUE! cement_type: this code's values"),
    ],
)
def test_refusals(arguments, start):
    assert XT_MIX(*arguments).startswith(start)


def test_a_value_just_outside_a_table_is_flagged():
    assert XT_MIX("N", 300, 0.5, 30, "warnings") == "none"
    assert XT_MIX("N", 300, 0.5, 33, "warnings").startswith("placing_temperature: 33 °C is outside")
    assert XT_MIX("N", 420, 0.5, 20, "rise") > 0
    assert "420 kg/m³ is outside" in XT_ERRORS()[1][2]


def test_the_working_shows_each_constant_with_its_status():
    rows = {row[0]: row for row in XT_EXPLAIN("XT_MIX", "BB", 300, 0.5, 20, "rise")}
    assert rows["a0"][1:4:2] == ["jci.rise.BB.a0 (recalled)", 17.9]
    assert rows["rise"][2] == "17.9 + 0.115 × 300 + ((-0.149) + 0.000314 × 300) × 20"
    assert rows["status"][3] == "recalled"


def test_covers():
    assert [XT_COVER_FILM(name) for name in ("鋼製型枠", "合板", "シート養生", "養生マット", "foam")] == pytest.approx(
        [14, 8, 6, 5, 2]
    )
    assert XT_COVER_FILM("合板型枠＋シート") == pytest.approx(1 / (1 / 8 + 1 / 6 - 1 / 14))
    assert XT_COVER_FILM("steel + 0.5 m²·K/W") == pytest.approx(1 / (1 / 14 + 0.5))
    assert XT_COVER_FILM("bare", [0, 5, 10]) == [pytest.approx([5.6, 25.35, 7.6 * 10**0.78])]
    assert XT_COVER_FILM("8").startswith("#VALUE! cover: '8' is not known; use one of: bare, steel")


def test_width_and_its_inverse():
    """A consultant's note has the edition of 2017 need about 0.1% more steel for 0.2 mm."""
    for index, more in ((0.8, 0.091), (1.0, 0.099), (1.3, 0.095)):
        needed = XT_STEEL_NEEDED(index, 0.2)
        assert XT_CODE_WIDTH(index, needed) == pytest.approx(0.2)
        assert XT_CRACK_WIDTH(index, needed - more) == pytest.approx(0.2, abs=0.0005)
    assert XT_STEEL_NEEDED(2.5, 0.2) == 0.25
    assert XT_STEEL_NEEDED(0.3, 0.05).startswith("#NUM! width_limit:")
    assert XT_CODE_WIDTH(1, 0.2).startswith("#NUM! steel_ratio:")
    assert [XT_STEEL_RATIO(bars, 1)[:13] for bars in ("D20@125", "D19@12.5", "D19")] == ["#VALUE! bars:"] * 3


def test_own_constants_replace_ours():
    own = [["name", "value"], ["JCI.rise.BB.a0", 18.9], ["site.stiffness.spt.per_blow", 0.7]]
    assert XT_MIX("BB", 300, 0.5, 20, "rise", None, None, None, own) == pytest.approx(52.304)
    assert XT_GROUND("sand", "modulus", 10, own) == pytest.approx(7)
    assert XT_MIX("BB", 300, 0.5, 20, "rise", None, None, None, XT_CONSTANTS()) == pytest.approx(51.304)
    for name, value in (("jci.rise.BB.a0", -60), ("jci.delay.BB.e0", -1e6), ("jci.rise.BB.a9", 1)):
        assert " constants: " in XT_MIX(
            "BB", 300, 0.5, 20, "rise", None, None, None, [["name", "value"], [name, value]]
        )


def test_every_constant_has_a_status():
    assert {constant.status for row in built_in().values() for constant in row} == set(STATUSES) - {"yours", "checked"}


def test_a_confirmed_city_is_where_the_paper_has_it():
    confirmed = {site for site in sites().values() if site.status == "confirmed"}
    paper = {name: (latitude, elevation) for name, _, latitude, elevation, *_ in STATIONS}
    assert len(confirmed) > 30
    for site in confirmed:
        assert abs(site.latitude - paper[site.name.en][0]) < 0.035 and abs(site.elevation - paper[site.name.en][1]) < 3


def test_every_prefecture_has_its_own_city():
    prefectures = (
        "北海道 青森県 岩手県 宮城県 秋田県 山形県 福島県 茨城県 栃木県 群馬県 埼玉県 千葉県 東京都 神奈川県 新潟県 富山県 "
        "石川県 福井県 山梨県 長野県 岐阜県 静岡県 愛知県 三重県 滋賀県 京都府 大阪府 兵庫県 奈良県 和歌山県 鳥取県 島根県 "
        "岡山県 広島県 山口県 徳島県 香川県 愛媛県 高知県 福岡県 佐賀県 長崎県 熊本県 大分県 宮崎県 鹿児島県 沖縄県"
    )
    assert len({site_of(name) for name in prefectures.split()}) == 47
