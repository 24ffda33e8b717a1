"""A pour as a careful user of an FEM library would script it. It shares no code with xlthermal.

It solves a half or a quarter on a graded mesh, assembles once for all lifts, and uses Crank-Nicolson after a damped
start, with steps that double after each event and one factor for each length. The library is a `Library` of this folder.
"""

from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.interpolate import CubicSpline

SIDES = {"right": (0, 1), "bottom": (1, 0), "top": (1, 1), "back": (2, 1)}


class Settings(NamedTuple):
    order: int
    first_element: float  # m
    growth: float
    first_step: float = 0.25  # h
    steps_per_length: int = 8
    longest_step: float = 1e9  # h


class Answer(NamedTuple):
    """A row a probe and a column an hour."""

    temperature: np.ndarray
    stress: np.ndarray
    index: float | None


def corners(block):
    """Of the solved part: low and high, by axis."""
    axes = "xyz" if "z0" in block else "xy"
    return np.array([[block[f"{axis}{end}"] if axis == "y" or end else 0.0 for axis in axes] for end in (0, 1)])


def pipe_places(case):
    """Those of a grid that lie right of the middle."""
    grids = [[np.arange(p[a], p[f"{a}1"] + 1e-9, p["spacing"]) for a in "xy"] for p in case.get("pipes", ())]
    return [(x, y) for grid in grids for x, y in product(*grid) if x > 0]


def grid_lines(case, settings):
    """Elements are smallest at the faces of new concrete and at pipes."""
    lines = []
    for axis in range(len(corners(case["blocks"][0])[0])):
        sizes = {at: np.inf for block in case["blocks"] for at in corners(block)[:, axis]}
        faces = [at for block in case["blocks"] if "cast" in block for at in corners(block)[:, axis] if at or axis == 1]
        sizes.update(dict.fromkeys(faces, settings.first_element))
        sizes.update({place[axis]: 2 * settings.first_element for place in pipe_places(case)})
        edges = [min(sizes)]
        for low, high in pairwise(sorted(sizes)):
            fine = np.linspace(low, high, 200)
            wanted = np.min(
                [0.5 * size + np.log(settings.growth) * (abs(fine - at) + 0.4 * size) for at, size in sizes.items()],
                axis=0,
            )
            count = np.append(0, np.cumsum(np.diff(fine) * 2 / (wanted[1:] + wanted[:-1])))
            edges += np.interp(np.linspace(0, count[-1], max(round(count[-1]), 1) + 1)[1:], count, fine).tolist()
        lines.append(np.array(edges))
    return lines


def step_ends(begin, end, settings):
    hours, step = [begin], settings.first_step
    while hours[-1] < end - 1e-9:
        count = np.ceil((end - hours[-1]) / step - 1e-9)
        if count <= settings.steps_per_length or step >= settings.longest_step:
            return np.append(hours[:-1], np.linspace(hours[-1], end, int(count) + 1))
        hours += (hours[-1] + step * np.arange(1, settings.steps_per_length + 1)).tolist()
        step = min(2 * step, settings.longest_step)
    return np.array(hours)


def condition(case, block, side, day):
    rows = [
        row
        for row in case["surfaces"]
        if row["block"] in ("all", block["name"])
        and row["side"] in ("all", side)
        and day - block.get("cast", 0) >= row.get("age", 0)
    ]
    return rows[-1]


def hardened(material, age):
    """Modulus and tensile strength."""
    if "fc91" not in material:
        return np.full(np.shape(age), material.get("modulus", 0.0)), np.full(np.shape(age), np.inf)
    root = np.sqrt(material["fc91"] * age / (4.5 + 0.95 * age))
    return np.interp(age, [3, 5], [0.73, 1]) * 4700 * root, 0.44 * root


class Heat:
    """Time is in hours. `air` gives the air's temperature at any hours."""

    def __init__(self, library, case, settings, air):
        self.case, self.settings, self.air, self.blocks = case, settings, air, case["blocks"]
        self.materials = [next(m for m in case["materials"] if m["name"] == block["material"]) for block in self.blocks]
        self.library = library = library(
            grid_lines(case, settings), [corners(block) for block in self.blocks], settings.order
        )
        self.capacities = [m["density"] * m["specific_heat"] / 3600 for m in self.materials]
        self.masses = [library.mass(n) for n in range(len(self.blocks))]
        self.laplacians = [library.laplacian(n) for n in range(len(self.blocks))]
        self.volumes = [mass.csr @ library.one for mass in self.masses]
        self.own = [np.flatnonzero(mass.csr.diagonal()) for mass in self.masses]
        self.faces = {}

    def _films(self, present, day):
        """The film matrices with their coefficients, and the unknowns that are held with their temperature."""
        films, held = [], []
        for n, (side, (axis, end)) in product(present, SIDES.items()):
            box = corners(self.blocks[n])
            if axis >= box.shape[1] or (row := condition(self.case, self.blocks[n], side, day)).get("film") == 0:
                continue
            covers = tuple(m for m in present if corners(self.blocks[m])[1 - end, axis] == box[end, axis])
            if (n, side, covers) not in self.faces:
                self.faces[n, side, covers] = self.library.face(n, axis, end, covers)
            if (face := self.faces[n, side, covers]) is not None and "film" in row:
                films.append((row["film"], face))
            elif face is not None:
                held.append((face.csr.diagonal() > 1e-12, row["temperature"]))
        return films, held

    def stages(self, pipe_conductance=None):
        """For each stage: the blocks present, the hours, and the field at each."""
        case, library, blocks = self.case, self.library, self.blocks
        casts = [block.get("cast", 0) for block in blocks]
        days = {0, *casts, *(pipe["stop"] for pipe in case.get("pipes", ()))}
        days |= {
            cast + row.get("age", 0)
            for cast, b in zip(casts, blocks, strict=True)
            for row in case["surfaces"]
            if row["block"] == b["name"]
        }
        field, capacity, before = np.zeros(library.size), np.zeros(library.size), []
        clocks = [np.zeros(len(own)) for own in self.own]
        for begin, end in pairwise(sorted({*days, case["analysis"]["duration"]})):
            present = [n for n, cast in enumerate(casts) if cast <= begin]
            if present != before:
                heat, ones = library.nodal(field) * capacity, library.nodal(library.one)
                for n in set(present) - set(before):
                    share = self.capacities[n] * abs(library.dual(self.volumes[n]))
                    heat, capacity = heat + share * blocks[n]["temperature"] * ones, capacity + share
                field, before = library.modal(heat / np.maximum(capacity, 1e-300)), present
                storing = [(self.capacities[n], self.masses[n]) for n in present]
                stored = sum(size * part.csr for size, part in storing)
            films, held = self._films(present, begin)
            losing = [*((self.materials[n]["conductivity"], self.laplacians[n]) for n in present), *films]
            to_air, inflow, free = (
                sum(film * (face.csr @ library.one) for film, face in films),
                np.zeros(library.size),
                capacity > 0,
            )
            if pipe_conductance and begin < case["pipes"][0]["stop"]:
                losing.append((1.0, library.foreign(sinks := pipe_conductance(library))))
                inflow += sinks @ library.one * case["pipes"][0]["water_temperature"]
            fixed = np.zeros(library.size)
            for where, level in held:
                free, fixed[where] = free & ~where, level * library.one[where]
                field = np.where(where, fixed, field)
            inflow -= sum(size * (part.csr @ fixed) for size, part in losing) if held else 0
            hours = step_ends(24 * begin, 24 * end, self.settings)
            fields, air, length = [field], self.air(hours), None
            heating = [n for n in present if "cast" in blocks[n]]
            for number, step in enumerate(np.diff(hours).tolist()):
                if length is None or abs(step - length) > 1e-9:
                    length, solve = (
                        step,
                        library.factor([*storing, *((step / 2 * size, part) for size, part in losing)], free),
                    )
                load = step / 2 * (inflow + (air[number] + air[number + 1]) / 2 * to_air)
                for n in heating:
                    self._release(n, load, clocks, hours[number] / 24 - casts[n], step / 24, fields, hours)
                middle = solve(stored @ (field - fixed) + load) + fixed
                field = solve(stored @ (middle - fixed) + load) + fixed if number == 0 else 2 * middle - field
                fields.append(field)
            yield present, hours, np.array(fields)

    def _release(self, n, load, clocks, age, step, fields, hours):
        """Add half a step's heat. The Arrhenius factor is taken at the extrapolated middle of the step."""
        mix, own = self.materials[n], self.own[n]
        if mix["heat"] == "adiabatic":
            if (rise := mix["rise"] * np.exp(-mix["rate"] * age) * -np.expm1(-mix["rate"] * step)) > 1e-7:
                load += self.capacities[n] * rise / 2 * self.volumes[n]
            return
        done, released = len(fields) - 1, clocks[n]
        ahead = (fields[-1] - fields[-2]) * (12 * step / (hours[done] - hours[done - 1])) if done else 0.0
        gained = (mix["rise"] - released) * (mix["rate"] * step / 2) * (done == 0)
        half = self._last * step / 2 if done else gained
        kelvin = self.library.nodal(fields[-1] + ahead)[own] + gained + 273.15
        pace = np.exp(mix["activation"] * (1 / (mix["test_temperature"] + 273.15 + released + half) - 1 / kelvin))
        rise = np.zeros(len(load))
        rise[own] = gain = (mix["rise"] - released) * -np.expm1(-mix["rate"] * pace * step)
        clocks[n], self._last = released + gain, gain / step
        load += self.capacities[n] / 2 * (self.masses[n].csr @ self.library.modal(rise))


def hourly(pieces, duration):
    """From each stage's hours and values at the probes."""
    table = np.full((pieces[0][1].shape[1], 24 * duration + 1), np.nan)
    for hours, values in pieces:
        wanted = np.arange(round(hours[0]), round(hours[-1]) + 1)
        table[:, wanted] = CubicSpline(np.sqrt(hours - hours[0]), values)(np.sqrt(np.maximum(wanted - hours[0], 0))).T
    return table


def places_of(case):
    """Moved a hair into the new concrete, and the block that holds each."""
    found = []
    for probe in case["probes"]:
        place = np.array([probe[axis] for axis in "xyz" if axis in probe])
        n = next(
            n for n, b in enumerate(case["blocks"]) if "cast" in b and (np.clip(place, *corners(b)) == place).all()
        )
        found.append((np.clip(place, *(corners(case["blocks"][n]) + np.array([[1e-7], [-1e-7]]))), n))
    return np.array([place for place, _ in found]), [n for _, n in found]


def solve_plane(library, case, settings, air, pipe_conductance=None):
    """Temperature and CP stress, with the lowest index over all the new concrete."""
    heat, restraint = Heat(library, case, settings, air), case["restraint"]
    places, holders = places_of(case)
    read, y = sparse.csr_array(heat.library.probes(places)).toarray(), heat.library.points[:, 1]
    by_nodes = heat.library.dual(read.T)
    members = [n for n, block in enumerate(heat.blocks) if block.get("role") != "ground"]
    stages, ages = [], dict.fromkeys(members, 0.0)
    for present, hours, fields in heat.stages(pipe_conductance):
        sums, parts, temperatures, fields = (
            np.zeros((5, len(hours) - 1)),
            {},
            fields @ read.T,
            heat.library.nodal(fields),
        )
        for n in set(present) & set(members):
            own, area = heat.own[n], heat.library.dual(heat.volumes[n])[heat.own[n]]
            local, rate = fields[:, own], np.ones((len(hours), 1))
            if case["analysis"]["age"] == "maturity" and "cast" in heat.blocks[n]:
                rate = (local + 10) / 30
            age = ages[n] + np.cumsum(
                np.vstack([0 * rate[0], (rate[1:] + rate[:-1]) * np.diff(hours)[:, None] / 48]), axis=0
            )
            modulus, strength = hardened(heat.materials[n], age)
            modulus, ages[n] = (modulus[1:] + modulus[:-1]) / 2, age[-1]
            locked, moments = (
                1e-5 * modulus * np.diff(local, axis=0),
                np.array([area, area * y[own], area * y[own] ** 2]),
            )
            sums += np.vstack(
                [
                    moments @ modulus.T if modulus.shape[1] > 1 else np.outer(moments.sum(axis=1), modulus),
                    moments[:2] @ locked.T,
                ]
            )
            if "cast" in heat.blocks[n]:
                parts[n] = modulus, locked, strength[1:]
        stages.append((hours, temperatures, sums, parts, fields.max(axis=1)[1:]))

    peak = np.concatenate([stage[0][1:] for stage in stages])[np.concatenate([stage[4] for stage in stages]).argmax()]
    stresses, pieces, worst = dict.fromkeys(members, 0.0), [], 0.0
    for hours, _, (axial, first, second, force, moment), parts, _ in stages:
        centroid = first / axial
        curvature = (
            (1 - np.where(hours[1:] <= peak, restraint["rm1"], restraint["rm2"]))
            * (moment - centroid * force)
            / (second - centroid * first)
        )
        line = np.array([(1 - restraint["rn"]) * force / axial - curvature * centroid, curvature]).T
        at_probes = np.zeros((len(hours), len(places)))
        for n, (modulus, locked, strength) in parts.items():
            own, mine = heat.own[n], np.equal(holders, n)
            table = np.cumsum(
                np.vstack([stresses[n] + 0 * y[own], modulus * (line @ [1 + 0 * y[own], y[own]]) - locked]), axis=0
            )
            stresses[n], worst = table[-1], max(worst, (table[1:] / strength).max())
            if mine.any():
                at_probes[:, mine] = table @ by_nodes[own][:, mine]
        pieces.append((hours, at_probes))
    duration = case["analysis"]["duration"]
    return Answer(hourly([stage[:2] for stage in stages], duration), hourly(pieces, duration), 1 / worst)


def solve_solid(library, case, settings, air, pipe_conductance=None):
    """The greatest principal stress at the probes alone. A factor serves as preconditioner until the modulus has doubled."""
    heat = Heat(library, case, settings, air)
    ((_, hours, fields),) = heat.stages()
    library, (places, _), (concrete, ground) = heat.library, places_of(case), heat.materials
    (stiff, push), (base, heave) = (
        library.elasticity(n, material["poisson"]) for n, material in enumerate(heat.materials)
    )
    temperatures, free, nu = fields @ library.probes(places).T, library.unheld(), concrete["poisson"]
    moduli, strains = hardened(concrete, hours / 24)[0], library.strains(places)
    stress, factored, known = [np.zeros((len(places), 3, 3))], 0.0, []
    for modulus, rise, warmer in zip(
        (moduli[1:] + moduli[:-1]) / 2, np.diff(fields, axis=0), np.diff(temperatures, axis=0), strict=True
    ):
        terms = [(modulus, stiff), (ground["modulus"], base)]
        if modulus > 2 * factored:
            factored, solve = 1.3 * modulus, library.factor([(1.3 * modulus, stiff), terms[1]], free)
        loads = 1e-5 * (modulus * (push @ rise) + ground["modulus"] * (heave @ rise)) * free
        moved = _galerkin(terms, solve, loads, free, known)
        strain = strains(moved) - 1e-5 * warmer[:, None, None] * np.eye(3)
        trace = np.einsum("pii->p", strain)[:, None, None] * np.eye(3)
        stress.append(stress[-1] + modulus / (1 + nu) * (strain + nu / (1 - 2 * nu) * trace))
    principal, duration = np.linalg.eigvalsh(np.array(stress))[..., -1], case["analysis"]["duration"]
    return Answer(hourly([(hours, temperatures)], duration), hourly([(hours, principal)], duration), None)


def _galerkin(terms, solve, loads, free, known):
    """The best mix of all earlier corrections, with new ones until they are small. The stiffness has only two terms."""
    for _ in range(50):
        moved, residual = 0.0, loads
        if known:
            basis, *forces = map(np.array, zip(*known, strict=True))
            force = sum(size * own for (size, _), own in zip(terms, forces, strict=True))
            shares = np.linalg.lstsq(basis @ force.T, basis @ loads, rcond=1e-12)[0]
            moved, residual = shares @ basis, loads - shares @ force
        correction = solve(residual)
        if known and residual @ correction < 1e-5 * (loads @ moved):
            return moved + correction
        correction /= np.linalg.norm(correction)
        known.append((correction, *(part.csr @ correction * free for _, part in terms)))
    raise ArithmeticError


def known_sinks(by_size, library):
    return by_size[library.points.tobytes()]
