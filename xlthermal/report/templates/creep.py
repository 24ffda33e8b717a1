"""The `creep` template: loading, unloading and reloading, with the paper's tables."""

from __future__ import annotations

from xlthermal.concrete import creep
from xlthermal.functions.sources import CREEP, CREEP_JA
from xlthermal.report import book as look
from xlthermal.report.book import COLOURS, Book, Sheet, digits
from xlthermal.report.charts import Scale, Series, chart
from xlthermal.report.formulas import call, inputs, table
from xlthermal.text import Language, Text

_STAGES = ((14, -15.0), (60, 0.0), (100, -15.0))
_AFTER = (0, 0.1, 1, 2, 4, 7, 11, 16, 22, 30, 39)
_PARTS = (
    Text("Elastic", "弾性"),
    Text("Delayed", "遅延弾性"),
    Text("Rapid flow", "初期急速変形"),
    Text("Slow flow", "流動"),
    Text("Total", "合計"),
)


def build(language: Language) -> bytes:
    book = Book(language)
    _history(book)
    _tables(book)
    return book.close()


def _history(book: Book) -> None:
    sheet = Sheet(book, Text("History", "載荷履歴"), [11, 11, 12, 12, 12, 12, 12, 24])
    sheet.paragraph(
        Text("Creep under loading, unloading and reloading", "載荷・除荷・再載荷によるクリープ"), look.TITLE
    )
    lead = Text(
        f"{CREEP}. The cement, the humidity and the cylinder are those of Ross's tests. The modulus, the strength and the "
        "stresses are assumed. His measurements were not at hand, so no agreement with them is claimed.",
        f"{CREEP_JA}。セメント・湿度・供試体寸法は Ross の実験の条件で、ヤング係数・強度・応力は仮定です。"
        "測定値は入手していないため、実験との一致は主張しません。",
    )
    sheet.paragraph(lead, {"font_size": 9})
    e28, strength, *concrete = inputs(
        sheet,
        (Text("Modulus at 28 days", "材齢28日のヤング係数"), 36_000, "N/mm²", look.ASSUMED),
        (Text("Strength at 28 days", "材齢28日の圧縮強度"), 50, "N/mm²", look.ASSUMED),
        (Text("Humidity", "相対湿度"), 93, "%"),
        (Text("Notional thickness", "有効部材厚"), 0.059, "m"),
        (Text("Cement", "セメントの種類"), "rapid", ""),
        span=2,
    )
    top, age = sheet.row, Text("Age (day)", "材齢 (日)")
    sheet.row += 19
    heads = [age, Text("Stress (N/mm²)", "応力 (N/mm²)"), *_PARTS, Text("Flag", "注意")]
    names = table(sheet, 0, [[head(book.language) for head in heads]], look.HEADER)
    sheet.row += 1
    rows = table(sheet, 0, [[start + later, stress] for start, stress in _STAGES for later in _AFTER], look.ASSUMED)
    ages, given = rows.part(columns=0), (rows.part(columns=0), rows.part(columns=1), e28, *concrete)
    style = digits(6, {**look.CELL, "shrink": True})
    parts = call(sheet, 2, "XT_CREEP_STRAIN", *given, "parts", style=style)
    total = call(sheet, 6, "XT_CREEP_STRAIN", *given, "total", strength, style=style)
    sheet.row += len(rows.values)
    sheet.end(one_page=True)
    sheet.row = top
    columns = [*(parts.part(columns=n) for n in range(4)), total.part(columns=0)]
    series = [
        Series(names.part(0, 2 + n).cells, ages.cells, own.cells, COLOURS[4 - n]) for n, own in enumerate(columns)
    ]
    strain = Text("Strain (shortening is negative)", "ひずみ（縮みが負）")
    chart(
        sheet,
        Text("Strain and its parts", "ひずみとその成分"),
        series,
        Scale(age, 0),
        Scale(strain, number_format="0.0000"),
        (7.8, 3.7),
    )


def _tables(book: Book) -> None:
    sheet = Sheet(book, Text("Tables", "係数表"), [14] + [10] * 8)
    sheet.paragraph(Text("The model's constants", "モデルの定数"), look.TITLE)
    sheet.paragraph(Text("These are built in, and shown for checking.", "プログラムに組込みの値で、確認用です。"))
    six = ["A1", "A2", "A3", "λ1", "λ2", "λ3"]
    sheet.heading(Text("Table 1: delayed elasticity", "表1: 遅延弾性"))
    sheet.line(["A1", "A2", "λ1", "λ2"], look.HEADER)
    sheet.line([*creep.KELVIN_SHARES, *creep.KELVIN_RATES])
    sheet.heading(Text("Table 2: strength with age", "表2: 強度比"))
    sheet.line([Text("Cement", "セメント"), *six, "R∞", "k_z"], look.HEADER)
    for name, (shares, rates, *rest) in creep.CEMENTS.items():
        sheet.line([name, *shares, *rates, *rest])
    sheet.heading(Text("Table 3: flow", "表3: 流動"))
    sheet.line([Text("Thickness (m)", "有効部材厚 (m)"), *six], look.HEADER)
    for row in creep.FLOW:
        sheet.line(row)
    note = Text(
        "The paper heads the last two columns λ × 10³. They are read here as λ2 × 10 and λ3 × 100, since as printed "
        "the flow would stall between one month and three years.",
        "論文では最後の2列が λ × 10³ とされていますが、そのままでは1か月から3年の間に流動が止まるため、λ2 × 10、λ3 × 100 と解釈しました。",
    )
    sheet.paragraph(note)
    sheet.end()
