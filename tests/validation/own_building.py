from functools import cache

from tests.building.examples import concrete, solved, steel
from tests.validation.rows import Row

SHARE = 0.03


def _within(label, published, ours, is_held=True):
    return Row(label, published, abs(ours), SHARE * published if is_held else None, 1)


def _steel_rows():
    frame = solved(steel()).responses["winter"]
    end_beam = frame.forces[frame.groups[0, "beam"].members][0]
    yield _within("S1: roof, mm", 24.0, 1000 * frame.movements[-1, 0])
    yield _within("S1: end beam, outer end, kN·m", 128, end_beam[2])
    yield _within("S1: end beam, inner end, kN·m", 94, end_beam[4])
    yield _within("S1: beam, kN", 111, frame.greatest(0, "beam", "axial"))
    for name, bays, roof, pulled, pushed, beam in (
        ("S2", [1, 10], 9.9, 591, 258, 621),
        ("S3", [3, 8], 18.3, 498, 175, 515),
    ):
        frame = solved(steel(bays)).responses["winter"]
        braces = frame.forces[frame.groups[0, "brace"].members, 0]
        yield _within(f"{name}: roof, mm", roof, 1000 * frame.movements[-1, 0])
        yield _within(f"{name}: brace in tension, kN", pulled, braces.max())
        yield _within(f"{name}: brace in compression, kN", pushed, braces.min())
        yield _within(f"{name}: beam, kN", beam, frame.greatest(0, "beam", "axial"))


def _concrete_rows():
    frame = solved(concrete()).responses["summer"]
    for floor, published in enumerate((6.5, 10.7, 15.2), start=1):
        yield _within(f"RC1: top of storey {floor}, mm", published, 1000 * frame.movements[floor, 0])
    for label, storey, kind, published in (
        ("first floor beam", 0, "beam", 409),
        ("roof beam", 2, "beam", 243),
        ("foot of a column", 0, "column", 716),
    ):
        yield _within(f"RC1: {label}, kN·m", published, frame.greatest(storey, kind, "moment"))


@cache
def from_names():
    """A building from its city

    Nakajima's chapter 5 as `building` cases, from the cities and the sections' names alone. The foundation beam
    (500 × 1500), the slab (150 mm) and the insulation are not given there. The insulation is taken as 50 mm, which
    fits best of 25, 30 and 50 mm, so only the rows without insulation are independent of Nakajima's results.
    """
    rows = [
        Row("Steel in Sapporo, winter, °C", -20.4, solved(steel()).temperatures["winter"][0]["beam"].temperature, 0.3)
    ]
    for insulation, published in (("inside", 41.3), ("none", 34.1), ("outside", 27.1)):
        ours = solved(concrete(insulation=insulation)).temperatures["summer"][2]["beam"].temperature
        rows.append(Row(f"Roof beam in Tokyo, insulation {insulation}, °C", published, ours, 0.3))
    return [*rows, *_steel_rows(), *_concrete_rows()]


@cache
def wall_elements():
    """Nakajima's walls

    RCW1 and RCW2 with `wall_model` `element`. [A building](buildings.md#walls) says how the model and the third were
    read from the figures. The text states neither, so the rows at full stiffness are shown too.
    """
    rows = []
    for factor, words in ((1 / 3, "at a third"), (1, "at full stiffness")):
        for name, bays, first, roof, shear in (("RCW1", [1, 12], 2.7, 7.3, 3099), ("RCW2", [4, 9], 5.2, 11.8, 1629)):
            frame = solved(concrete(bays, wall_model="element", shear_factor=factor)).responses["summer"]
            for label, published, ours in (
                ("first storey, mm", first, 1000 * frame.movements[1, 0]),
                ("roof, mm", roof, 1000 * frame.movements[3, 0]),
                ("wall, kN", shear, frame.greatest(0, "wall", "shear")),
            ):
                rows.append(
                    Row(f"{name} {words}: {label}", published, abs(ours), 0.05 * published if factor < 1 else None, 1)
                )
    return rows
