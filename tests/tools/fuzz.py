"""Damages good files at random. A reader must then give a result or an InputError, and soon.

python -m tests.tools.fuzz [SECONDS] [SEED]
"""

import io
import random
import re
import sys
import tempfile
import time
import traceback
import warnings
import zipfile
from collections import Counter
from pathlib import Path

from tests.cases import ROOT
from xlthermal import InputError
from xlthermal.files.case import read_case
from xlthermal.files.logger import read_log
from xlthermal.files.weather import Weather
from xlthermal.solving import solve_case
from xlthermal.study.design import StudyDesign

WORDS = [
    *[
        "",
        "0",
        "-1",
        "1e-300",
        "1e300",
        "1e-7",
        "nan",
        "inf",
        "9999",
        "0.5",
        "2",
        "50",
        "true",
        "[]",
        "[1, 2]",
        "{}",
        '""',
        '"all"',
    ],
    *[
        '"peak"',
        '"fem"',
        '"ring"',
        '"１２"',
        "2026-02-28",
        "9999-12-31",
        "0001-01-01",
        "24:00",
        "///",
        "--",
        "]",
        '"',
        "\0",
        "=A1",
        "年",
    ],
]
LOG = "No.,日時,core,top\n,,℃,℃\n" + "".join(f"{n},2026/04/01 {10 + n}:00,2{n}.5,2{n}\n" for n in range(6))
JMA = "ダウンロードした時刻：2026/01/01 10:00:00\n\n,,,,甲,甲,甲\n年,月,日,時,気温(℃),気温(℃),気温(℃)\n,,,,,品質情報,均質番号\n"
JMA += "".join(f"2020,1,1,{n},{n}.5,8,1\n" for n in range(20, 25))
EPW = (
    "LOCATION,a,,,,0,35,139,9,5\n"
    + "COMMENTS,\n" * 7
    + "".join(f"2001,1,1,{n},0,?,5.5{',0' * 28}\n" for n in range(1, 4))
)
CASE = ROOT / "tests/saved/format-1-full.toml"


def damaged(text, rng):
    for _ in range(rng.randint(1, 3)):
        lines, choice = text.split("\n"), rng.random()
        at = rng.randrange(len(lines))
        if choice < 0.65 and (
            tokens := list(re.finditer(r"(?<== ).+|(?<=<v>)[^<]+|(?<=,)[^,\n]*|^[^,\n=<]+(?=,)", text, re.MULTILINE))
        ):
            token = rng.choice(tokens)
            text = text[: token.start()] + rng.choice(WORDS) + text[token.end() :]
        elif choice < 0.9:
            text = "\n".join(
                lines[:at] + lines[at + 1 :] if choice < 0.8 else [*lines[:at], rng.choice(lines), *lines[at:]]
            )
        else:
            text = text[: rng.randrange(len(text) + 1)]
    return text


def damaged_workbook(rng):
    file = io.BytesIO()
    with zipfile.ZipFile(CASE.with_suffix(".xlsx")) as source, zipfile.ZipFile(file, "w") as target:
        victim = rng.choice(["xl/worksheets/sheet1.xml"] * 20 + source.namelist())
        for name in source.namelist():
            target.writestr(name, damaged(source.read(name).decode(), rng) if name == victim else source.read(name))
    return file.getvalue()


def pour(path):
    read = read_case(path)
    result = solve_case(read, most_seconds=1)
    if not all(abs(value) < 1e9 for value in result.summary().values() if isinstance(value, float)):
        raise ArithmeticError("a result is not finite")
    StudyDesign(read)


def main(seconds=180.0, seed=0):
    rng, case, counts, faults = random.Random(seed), read_case(CASE).case, Counter(), {}
    warnings.simplefilter("error", RuntimeWarning)
    readers = {
        "case.toml": (lambda: damaged(CASE.read_text(encoding="utf-8"), rng).encode(), pour),
        "case.xlsx": (lambda: damaged_workbook(rng), pour),
        "log.csv": (lambda: damaged(LOG, rng).encode(), lambda path: read_log(path, case, {}, 0)),
        "jma.csv": (
            lambda: damaged(JMA, rng).encode("cp932"),
            lambda path: Weather.of_files(str(path), None, None).record("temp").remarks(),
        ),
        "a.epw": (
            lambda: damaged(EPW, rng).encode(),
            lambda path: Weather.of_files(str(path), None, None).record("temp").remarks(),
        ),
    }
    end = time.monotonic() + seconds
    with tempfile.TemporaryDirectory() as folder:
        while (began := time.monotonic()) < end:
            (name,) = rng.choices(list(readers), (4, 1, 8, 8, 4))
            path = Path(folder, f"{counts.total()}-{name}")
            path.write_bytes(data := readers[name][0]())
            try:
                readers[name][1](path)
                counts[name, "read"] += 1
            except InputError:
                counts[name, "refused"] += 1
            except Exception as error:
                counts[name, "FAULT"] += 1
                place = [
                    frame
                    for frame in traceback.extract_tb(error.__traceback__)
                    if "site-packages" not in frame.filename
                ][-1]
                faults.setdefault(
                    f"{Path(place.filename).name}:{place.lineno} {type(error).__name__}", (str(error), name, data)
                )
            if time.monotonic() - began > 10:
                faults.setdefault(f"slow {name}", ("over 10 s", name, data))
            path.unlink()
    print(*sorted(counts.items()), sep="\n")
    for where, (error, name, data) in faults.items():
        print(
            where,
            error[:150],
            sorted(set(data.decode().split("\n")) - set(CASE.read_text(encoding="utf-8").split("\n")))
            if name == "case.toml"
            else name,
        )


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
