"""The UK's and the US's checks beside their sources, and beside real concrete."""

import csv
from dataclasses import replace
from datetime import datetime
from functools import cache

import numpy as np
from scipy.optimize import curve_fit

from tests.cases import block, probes, shared, solve, surface
from tests.validation.rows import Error, Row
from xlthermal import udfs
from xlthermal.codes.aci import concrete as aci
from xlthermal.codes.bars import read_bars
from xlthermal.codes.ciria import concrete as ciria
from xlthermal.codes.ciria import formulas as ciria_formulas
from xlthermal.codes.code import Recipe
from xlthermal.codes.working import Working
from xlthermal.files.case import read_tables
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.tables import Series
from xlthermal.pour.solve import solve as solve_layout

THICKNESSES = (0.3, 0.5, 0.7, 1.0, 2.0)
T1 = {
    (300, "steel"): (16, 25, 32, 39, 48),
    (340, "steel"): (18, 28, 35, 43, 54),
    (380, "steel"): (20, 31, 39, 48, 60),
    (300, "plywood"): (25, 32, 37, 42, 49),
    (340, "plywood"): (28, 36, 42, 47, 55),
    (380, "plywood"): (31, 40, 46, 52, 60),
}
"""CIRIA C766's table for CEM I in summer."""
SAVED = (
    ("I/II", (350, 125, 100), (424.143, 26458, 29.401, 0.895, 0.7585)),
    ("I/II", (475, 0, 100), (488.356, 27006, 24.875, 0.936, 0.7455)),
    ("I/II", (165, 125, 285), (448.152, 30569, 52.413, 0.637, 0.8195)),
    ("I", (350, 125, 100), (432.957, 26036, 33.452, 0.990, 0.7665)),
    ("V", (350, 125, 100), (395.950, 25797, 34.158, 0.818, 0.7445)),
)
"""By ConcreteWorks 2.1.3: cement, ash and slag in lb/yd³, and then the constants."""
CONSTANTS = {"total_heat": "Hu", "energy": "E", "tau": "τ", "beta": "β", "ultimate_degree": "αu"}


def checked(fck, aggregate, thickness, bars, cover, t1, drying, restraints, at_ends):
    working = Working()
    ciria.properties(working, Recipe("CEM I", 0, 0.5, fck, aggregate=aggregate))
    early, late = restraints
    for name, value in {
        "T1": t1,
        "T2": 20,
        "drying_strain": drying,
        "restraint_early": early,
        "restraint_late": late,
    }.items():
        working.step(name, value)
    ciria_formulas.strains(working, fck)
    ciria_formulas.least_steel(working, thickness, 500, at_ends)
    ciria_formulas.widths(working, read_bars(bars), cover, thickness, at_ends)
    return working


def printed(example, working, figures):
    """A figure is a text, and is allowed half its last digit; or it has its own allowance."""
    for name, label, *stages in figures:
        for stage, figure in zip(("early", "late"), stages, strict=False):
            text, own = (figure, None) if isinstance(figure, str) else figure
            places = len(text.partition(".")[2])
            ours = working[name] if name in working.lines else working[f"{name}_{stage}"]
            when = "" if name in working.lines else {"early": ", early", "late": ", long term"}[stage]
            yield Row(f"{example}: {label}{when}", float(text), ours, own or 0.5 * 10**-places, places + 1)


def ciria_examples():
    """CIRIA C766's two examples

    A wall on a base, and a slab held at its ends, as a program that quotes the guide gives their inputs and results.
    Strains are in millionths. Each figure is allowed half its last printed digit, but for four. The wall's 698
    follows from fct,r rounded to 2.03, and the slab's 2.11 from fctm rounded to 3.02. The wall's two R differ from the
    formula as quoted by under 0.01, for a cause that is not known; its other lines take the printed R.
    """
    wall = checked(30, "flint", 0.5, "H16-200", 40, 26.4, 82, (0.47, 0.40), False)
    slab = checked(32, "granite", 0.2, "H12-250", 30, 17.6, 222, (0.17, 0.17), True)
    formula = Working()
    ciria_formulas.restraint(formula, ciria_formulas.Wall(4, 12, 2, 2.85 * 0.8))
    labels = {
        "autogenous": "εca",
        "strength": "fct,r",
        "modulus": "Ecm",
        "capacity": "εctu",
        "restrained": "εr",
        "opening": "εcr",
        "crack_spacing": "sr,max",
        "width": "wk",
        "least_steel": "As,min",
    }
    of_wall = ("15", "33"), ("1.21", "2.03"), ("31.0", "36.1"), ("60", "112"), ("101", "185"), ("71", "129")
    of_wall += ("1061",), ("0.08", "0.14"), ("399", ("698", 1))
    of_slab = ("16", "36"), ("1.27", ("2.11", 0.01)), ("28.6", "33.3"), ("68", "127"), ("22",), ("722", "1201")
    of_slab += ("914",), ("0.66", "1.1"), ("253", "423")
    return [
        *printed("Wall", formula, [("restraint", "R by the formula", ("0.47", 0.01), ("0.40", 0.01))]),
        *printed("Wall", wall, [(*label, *own) for label, own in zip(labels.items(), of_wall, strict=True)]),
        *printed("Slab", slab, [(*label, *own) for label, own in zip(labels.items(), of_slab, strict=True)]),
    ]


@cache
def ciria_t1():
    """CIRIA C766's table of T1

    `XT_CIRIA_T1` beside the guide's 30 values for CEM I in summer: 300, 500, 700, 1000 and 2000 mm for each row. The
    table is by strength class. The binders that go with C25/30, C30/37 and C35/45, the conductivity and the films are
    recalled, and none is fitted. Blends are not checked.
    """
    rows = []
    for (binder, form), published in T1.items():
        errors = [udfs.XT_CIRIA_T1(h, binder, form) - own for h, own in zip(THICKNESSES, published, strict=True)]
        rows.append(Error(f"Worst of five, {binder} kg/m³ in {form}, K", max(errors, key=abs), 2))
    return rows


def concreteworks():
    """ConcreteWorks' hydration constants

    Hu, E, τ, β and αu beside those that version 2.1.3 saved for five mixes, with 253 lb/yd³ of water. All its files
    have one setting for admixtures, whose dose they do not state. A `retarder` of 0.35% was inferred from these same
    files, so the formulas are not checked without one.
    """
    rows = []
    for kind, (cement, ash, slag), saved in SAVED:
        binder, working = cement + ash + slag, Working()
        shares = {"slag": 100 * slag / binder, "fly_ash": 100 * ash / binder}
        aci.hydration(working, Recipe(kind, 341, 253 / binder, **shares, ash_class="F", retarder=0.35))
        errors = [100 * abs(working[name] / own - 1) for name, own in zip(CONSTANTS, saved, strict=True)]
        rows.append(Error(f"Worst of five, Type {kind} {cement}, ash {ash} and slag {slag} lb/yd³, %", max(errors), 1))
    return rows


def _reclamation(name, file, tables, columns):
    with shared(f"data/measured/{file}").open(encoding="utf-8") as text:
        *timed, highest = csv.DictReader(text)
    result = solve(tables)
    days = [float(row["time_h"]) / 24 for row in timed]
    for probe, column in columns.items():
        ours = result.probes[probe].temperature
        errors = np.interp(days, result.days, ours) - [float(row[column]) for row in timed]
        yield Row(f"{name}: highest {probe}, °C", float(highest[column]), ours.max(), None, 1)
        yield Error(f"{name}: RMS error {probe}, at five ages, K", np.sqrt(np.mean(errors**2)), None, 1)


def _placement(size, placed, air, mix, forms, top, **analysis):
    """On rock at the air's mean temperature."""
    x, y, z = size
    return {
        "analysis": {"code": "aci", "geometry": "solid", "duration": 7, **analysis},
        "ambient": air,
        "mixes": [{"name": "mix", "cement_type": "I/II", "ash_class": "F", **mix}],
        "blocks": [
            block("rock", "rock", 0, x, -1.5, 0, air["temperature"], z0=0, z1=z),
            block("new", "mix", 0, x, 0, y, placed, z0=0, z1=z, cast=0),
        ],
        "surfaces": [surface(film=0), surface("new", cover=forms), surface("new", "top", cover=top)],
        "probes": probes(**{"at the centre": (x / 2, y / 2, z / 2), "152 mm under the top": (x / 2, y - 0.152, z / 2)}),
    }


def _sheet(cement, ash, fume, water, stone):
    binder = cement + ash + fume
    shares = {"fly_ash": 100 * ash / binder, "silica_fume": 100 * fume / binder}
    return {"cement": binder, "water_cement": water / binder, **shares, "density": binder + water + stone}


@cache
def reclamation():
    """Reclamation's two placements

    Forecasts under `code = aci`, with nothing fitted, of Stony Gorge and Deer Creek in the Bureau of Reclamation's
    report DSO-12-02, as a third party typed its tables. The report gives no chemistry, so both take Type I/II, class F
    ash and no retarder. Ours too are the limestone, the rock below, and the sensors' places in plan. Stony Gorge had steel
    and timber forms, so both are shown, with a bare top; its air swings from the stated mean to the stated highest.
    Deer Creek has its mean height, blankets all round for the whole week, and constant air. There is no sun.

    **Stony Gorge is forecast far too cool, which is the unsafe side.** Its measured rise of 58 K is more than this
    model gives the mix with no loss of heat at all. Deer Creek's peak is near, but the real block cooled much sooner
    than one that stays under blankets.
    """
    columns = {"at the centre": "centre_degC", "152 mm under the top": "152mm_from_top_degC"}
    air = {"temperature": 17.2, "daily_range": 2 * (32 - 17.2)}
    mix = _sheet(313.8, 104.4, 0, 166.1, 1744)
    steel, timber = (
        _placement((1.83, 3.66, 4.27), 11.1, air, mix, forms, "bare", start=datetime(2008, 4, 24, 9))
        for forms in ("steel", "plywood")
    )
    rich = _sheet(436.1, 108.6, 27.3, 183.9, 1507)
    deer = _placement((2.0, 3.05, 3.35), 13.9, {"temperature": 10}, rich, "blanket", "blanket")
    return [
        *_reclamation("Stony Gorge in steel", "usbr_stony_gorge_wall.csv", steel, columns),
        *_reclamation("Stony Gorge in plywood", "usbr_stony_gorge_wall.csv", timber, columns),
        *_reclamation("Deer Creek", "usbr_deer_creek_placement4.csv", deer, columns),
    ]


@cache
def faria():
    """Faria's slab

    A slab 0.35 m thick (Faria, Azenha and Figueiras, 2006), with sensors 50 mm from each face. The readings, the air
    and the adiabatic curve were read off the paper's figures by a third party, coarsely. The films and the thermal
    properties are the authors', who fitted the lower film; we fit nothing. One forecast is from a curve through the mix's
    own test, with the authors' activation energy, and one from its 285 kg/m³ of cement alone, as CEM I under `code = ciria`.
    """
    series = {}
    with shared("data/measured/faria_slab.csv").open(encoding="utf-8") as text:
        for row in csv.DictReader(text):
            series.setdefault(row["series"], []).append((float(row["time_day"]), float(row["T_degC"])))
    rows = []
    for name, heat in _faria_heats(np.array(series["adiabatic"]).T).items():
        result = _faria_slab(heat, np.array(series["air"]).T)
        for probe in ("top", "bottom"):
            (days, measured), ours = np.array(series[probe]).T, result.probes[probe].temperature
            errors = np.interp(days, result.days, ours) - measured
            rows.append(Row(f"{name}: highest at the {probe} sensor, °C", measured.max(), ours.max(), None, 1))
            rows.append(Error(f"{name}: RMS error at the {probe} sensor, K", np.sqrt(np.mean(errors**2)), None, 1))
    return rows


def _faria_heats(test):
    days, temperatures = test

    def curve(age, rise, rate, shape):
        return -rise * np.expm1(-rate * age**shape)

    rise, rate, shape = curve_fit(curve, days, temperatures - temperatures[0], (45, 1, 1), bounds=(0.3, 100))[0]
    tested = {"rise": rise, "rate": rate, "shape": shape, "test_temperature": temperatures[0]}
    return {"From the test": tested, "From the cement": {}}


def _faria_slab(heat, air):
    mix = {"name": "mix", "cement_type": "CEM I", "cement": 285, "water_cement": 0.6, "strength": 25}
    read = read_tables(
        {
            "analysis": {"code": "ciria", "duration": 9, "time_step": 1},
            "ambient": {"temperature": air[1].mean()},
            "constants": [{"name": "ciria.heat.test.activation", "value": 50000 / 8.314}],
            "mixes": [{**mix, "conductivity": 2.6, **heat}],
            "blocks": [block("slab", "mix", 0, 0.1, 0, 0.35, 17.25, cast=0)],
            "surfaces": [
                surface(film=0),
                surface(side="top", film=7.5),
                surface(side="bottom", film=4.5, temperature=17),
            ],
            "probes": probes(top=(0.05, 0.30), bottom=(0.05, 0.05)),
        }
    )
    return solve_layout(Layout(replace(read.layout.case, weather=Series(*air))))
