"""The fields of a result as a VTK unstructured grid, for ParaView."""

from __future__ import annotations

import base64
from itertools import product

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete.cracking import crack_index
from xlthermal.pour.result import Result

_NAMES = {
    "peak_temperature": "temperature_at_peak",
    "max_difference": "temperature_at_max_difference",
    "stress": "stress_at_min_crack_index",
    "stress_ratio": "min_crack_index",
}
_SQUARE = ((0, 0), (1, 0), (1, 1), (0, 1))
_CELLS = {2: (9, _SQUARE), 3: (12, tuple((*corner, z) for z in (0, 1) for corner in _SQUARE))}


def _array(name: str, values: Array, kind: str = "Float64", width: int = 1) -> str:
    data = np.ascontiguousarray(values, dtype={"Float64": "<f8", "Int32": "<i4", "UInt8": "u1"}[kind]).tobytes()
    text = base64.b64encode(len(data).to_bytes(4, "little") + data).decode()
    return f'<DataArray Name="{name}" type="{kind}" NumberOfComponents="{width}" format="binary">{text}</DataArray>'


def vtu(result: Result) -> bytes:
    """The whole body, mirrored halves too, in linear cells between the nodes. A value that does not exist is NaN."""
    mesh = result.mesh
    kind, corners = _CELLS[len(mesh.grid)]
    places, sources, cells, blocks, count = [], [], [], [], 0
    for part, flips in product(mesh.parts, product((False, True), repeat=len(mesh.mirrors))):
        flipped = [axis for axis, flip in zip(mesh.mirrors, flips, strict=True) if flip]
        order = np.flip(np.arange(part.box.size).reshape(part.box.shape), tuple(flipped)).ravel()
        own = np.zeros((3, part.box.size))
        own[: len(mesh.grid)] = part.box.coordinates[:, order]
        for axis in flipped:
            own[axis] = 2 * mesh.mirrors[axis] - own[axis]
        numbers = count + np.arange(part.box.size).reshape(part.box.shape)
        cells.append(
            np.array([numbers[tuple(slice(c, c - 1 or None) for c in corner)].ravel() for corner in corners]).T
        )
        holder = mesh.layout.holders(tuple(own[: len(mesh.grid)].mean(axis=1)))[0]
        blocks.append(np.full(len(cells[-1]), holder + 1))
        places.append(own.T)
        sources.append(part.first + order)
        count += part.box.size
    fields = []
    for name, field in result.fields.items():
        values = np.pad(field.values, (0, mesh.size - len(field.values)), constant_values=np.nan)[
            np.concatenate(sources)
        ]
        fields.append(_array(_NAMES[name], np.asarray(crack_index(1.0, values)) if name == "stress_ratio" else values))
    nodes = np.vstack(cells)
    lines = [
        '<?xml version="1.0"?>',
        '<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian"><UnstructuredGrid>',
        f'<Piece NumberOfPoints="{count}" NumberOfCells="{len(nodes)}">',
        f"<Points>{_array('points', np.vstack(places), width=3)}</Points>",
        f"<Cells>{_array('connectivity', nodes, 'Int32')}",
        _array("offsets", len(corners) * np.arange(1, len(nodes) + 1), "Int32"),
        f"{_array('types', np.full(len(nodes), kind), 'UInt8')}</Cells>",
        f"<PointData>{''.join(fields)}</PointData>",
        f"<CellData>{_array('block', np.concatenate(blocks), 'Int32')}</CellData>",
        "</Piece></UnstructuredGrid></VTKFile>",
    ]
    return "\n".join(lines).encode()
