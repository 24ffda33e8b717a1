"""CalculiX on the solid, with 20-node bricks. It has no ageing modulus, so each step's stress is a run of its own."""

import os
import subprocess
import tempfile
from itertools import product
from pathlib import Path

import numpy as np

from tests.benchmarks.peers.script import Answer, corners, grid_lines, hardened, hourly, places_of, step_ends

_SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]
_MIDDLES = [(1, 0), (2, 1), (1, 2), (0, 1)]
NODES = np.array(
    [
        (*pair, z)
        for pairs, levels in ((_SQUARE, (0, 2)), (_MIDDLES, (0, 2)), (_SQUARE, (1,)))
        for z in levels
        for pair in pairs
    ]
)
FACES = {(0, 1): "F4", (1, 1): "F5", (2, 1): "F2"}


def _shapes(at):
    """Of the 20 nodes, at a place from -1 to 1."""
    signs = NODES - 1
    along = np.where(signs == 0, 1 - at**2, 1 + signs * at).prod(axis=1)
    return np.where((signs == 0).any(axis=1), along / 4, along * (signs @ at - 2) / 8)


def _run(folder, deck, field, width):
    (folder / "job.inp").write_text("\n".join(deck) + "\n")
    subprocess.run(
        ["ccx", "job"], cwd=folder, check=True, capture_output=True, env={**os.environ, "OMP_NUM_THREADS": "2"}
    )
    blocks = (folder / "job.frd").read_text().split(f" -4  {field}")[1:]
    lines = [[line for line in block.split("\n -3")[0].splitlines() if line.startswith(" -1")] for block in blocks]
    return np.array([[[float(line[13 + 12 * n : 25 + 12 * n]) for n in range(width)] for line in own] for own in lines])


def solve_solid(_, case, settings, air, pipe_conductance=None):
    lines = grid_lines(case, settings)
    fine = [np.interp(np.arange(2 * len(own) - 1) / 2, np.arange(len(own)), own) for own in lines]
    numbers, elements, boxes = {}, [], [corners(block) for block in case["blocks"]]
    for cell in product(*(range(len(own) - 1) for own in lines)):
        box = np.array([own[n : n + 2] for own, n in zip(lines, cell, strict=True)]).T
        for block in (n for n, whole in enumerate(boxes) if (np.clip(box, *whole) == box).all()):
            elements.append(
                (block, box, [numbers.setdefault(tuple(2 * np.array(cell) + node), len(numbers) + 1) for node in NODES])
            )
    points = np.array([[own[n] for own, n in zip(fine, key, strict=True)] for key in numbers])
    mesh = ["*NODE, NSET=NALL", *(f"{n}, {x:.9g}, {y:.9g}, {z:.9g}" for n, (x, y, z) in enumerate(points, start=1))]
    for block in (0, 1):
        mesh.append(f"*ELEMENT, TYPE=C3D20R, ELSET=E{block}")
        mesh += [
            f"{n}, {', '.join(map(str, own[:15]))},\n{', '.join(map(str, own[15:]))}"
            for n, (b, _, own) in enumerate(elements, start=1)
            if b == block
        ]
    concrete, ground = case["materials"]

    def materials(modulus):
        for n, (own, stiffness) in enumerate(((concrete, modulus), (ground, ground["modulus"]))):
            yield f"*MATERIAL, NAME=M{n}\n*ELASTIC\n{stiffness:.8g}, {own['poisson']}\n*EXPANSION\n1e-5\n*DENSITY\n{own['density']}"
            yield f"*CONDUCTIVITY\n{own['conductivity']}\n*SPECIFIC HEAT\n{own['specific_heat'] / 3600:.8g}"
            yield f"*SOLID SECTION, ELSET=E{n}, MATERIAL=M{n}"

    base = np.flatnonzero(points[:, 1] == lines[1][0]) + 1
    hours = step_ends(0, 24 * case["analysis"]["duration"], settings)
    # Its steps are backward Euler, so each of the script's is cut in eight.
    on_joint = (points[:, 1] == 0) & (points <= boxes[0][1]).all(axis=1)
    start = np.where(points[:, 1] > 0, 20.0, np.where(on_joint, 18.8, 17.5))
    deck = [
        *mesh,
        *materials(1.0),
        "*INITIAL CONDITIONS, TYPE=TEMPERATURE",
        *(f"{n}, {t}" for n, t in enumerate(start, start=1)),
    ]
    fine_hours = np.interp(np.arange(8 * len(hours) - 7) / 8, np.arange(len(hours)), hours)
    rates = -np.diff(np.exp(-concrete["rate"] * fine_hours / 24)) / np.diff(fine_hours)
    deck += [
        "*AMPLITUDE, NAME=HEAT, TIME=TOTAL TIME",
        *(f"{t:.9g}, {q:.8g}" for t, q in zip(fine_hours[1:], rates, strict=True)),
    ]
    films = [
        f"{n}, {face}, 20, 11.6"
        for n, (block, box, _) in enumerate(elements, start=1)
        for (axis, _), face in FACES.items()
        if box[1, axis] == boxes[block][1, axis] and (block == 0 or (axis == 1 and (box[1] > boxes[0][1]).any()))
    ]
    power = concrete["rise"] * concrete["density"] * concrete["specific_heat"] / 3600
    loads = [
        "*BOUNDARY",
        *(f"{n}, 11, 11, 15" for n in base),
        "*FILM",
        *films,
        f"*DFLUX, AMPLITUDE=HEAT\nE0, BF, {power:.8g}",
    ]
    for number, step in enumerate(np.diff(hours)):
        deck += [
            "*STEP, INC=1000, AMPLITUDE=STEP",
            "*HEAT TRANSFER, DIRECT",
            f"{step / 8:.10g}, {step:.10g}",
            *loads * (number == 0),
        ]
        deck += ["*NODE FILE, FREQUENCY=1000\nNT", "*END STEP"]

    weights = np.zeros((len(case["probes"]), len(points)))
    for row, place in zip(weights, places_of(case)[0], strict=True):
        _, box, own = next(one for one in elements if (np.clip(place, *one[1]) == place).all())
        row[np.array(own) - 1] = _shapes(2 * (place - box[0]) / (box[1] - box[0]) - 1)
    held = ["*BOUNDARY", *(f"{n}, 1, 3" for n in base)]
    held += [
        f"{n + 1}, {axis + 1}"
        for axis in (0, 2)
        for n in np.flatnonzero(np.isin(points[:, axis], lines[axis][[0, -1]]))
    ]
    moduli, stress = hardened(concrete, hours / 24)[0], [np.zeros((len(weights), 6))]
    with tempfile.TemporaryDirectory() as folder:
        fields = np.vstack([start, _run(Path(folder), deck, "NDTEMP", 1)[..., 0]])
        for modulus, rise in zip((moduli[1:] + moduli[:-1]) / 2, np.diff(fields, axis=0), strict=True):
            deck = [
                *mesh,
                *materials(modulus),
                "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, 0",
                *held,
                "*STEP\n*STATIC\n*TEMPERATURE",
            ]
            deck += [*(f"{n}, {t:.7g}" for n, t in enumerate(rise, start=1)), "*EL FILE\nS, NOE\n*END STEP"]
            stress.append(stress[-1] + weights @ _run(Path(folder), deck, "STRESS", 6)[0])
    principal = np.linalg.eigvalsh(np.array(stress)[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]])[..., -1]
    duration = case["analysis"]["duration"]
    return Answer(hourly([(hours, fields @ weights.T)], duration), hourly([(hours, principal)], duration), None)
