"""The fields of a result as a VTK unstructured grid, for ParaView."""

from __future__ import annotations

import base64
from itertools import product
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete.cracking import crack_index
from xlthermal.pour.model.mesh import Mesh
from xlthermal.pour.results.result import Result

_NAMES = {
    "peak_temperature": "temperature_at_peak",
    "max_difference": "temperature_at_max_difference",
    "stress": "stress_at_min_crack_index",
    "stress_ratio": "min_crack_index",
}
_CELL_TYPES = {"quadrilateral": 9, "hexahedron": 12, "tetrahedron": 10}
_NUMBER_TYPES = {"Float64": "<f8", "Int32": "<i4", "UInt8": "u1"}


def _array(name: str, values: Array, kind: str = "Float64", width: int = 1) -> str:
    data = np.ascontiguousarray(values, dtype=_NUMBER_TYPES[kind]).tobytes()
    text = base64.b64encode(len(data).to_bytes(4, "little") + data).decode()
    return f'<DataArray Name="{name}" type="{kind}" NumberOfComponents="{width}" format="binary">{text}</DataArray>'


class _WholeBody(NamedTuple):
    """The mesh with its mirrored halves, in linear cells between the nodes."""

    points: Array
    """A row of x, y and z for each point."""
    mesh_nodes: Array
    """For each point, the node of the mesh that has its values."""
    cells: Array
    """For each cell, a row of its corners' points."""
    blocks: Array
    """For each cell, its block, counted from 1."""


def _whole_body(mesh: Mesh) -> _WholeBody:
    points, mesh_nodes, cells, blocks = [], [], [], []
    first_point = 0
    for part, flips in product(mesh.parts, product((False, True), repeat=len(mesh.mirrors))):
        mirrored = [axis for axis, flip in zip(mesh.mirrors, flips, strict=True) if flip]
        places = part.places[: part.node_count].copy()
        for axis in mirrored:
            places[:, axis] = 2 * mesh.mirrors[axis] - places[:, axis]
        points.append(np.pad(places, ((0, 0), (0, 3 - mesh.dimension))))
        mesh_nodes.append(part.first + np.arange(part.node_count))
        cells.append(first_point + part.cells(mirrored).corners)
        blocks.append(np.full(len(cells[-1]), mesh.layout.holders(tuple(places.mean(axis=0)))[0] + 1))
        first_point += part.node_count
    return _WholeBody(np.vstack(points), np.concatenate(mesh_nodes), np.vstack(cells), np.concatenate(blocks))


def vtu(result: Result) -> bytes:
    """The whole body, mirrored halves too. A value that does not exist is NaN."""
    cell_type, body = _CELL_TYPES[result.mesh.parts[0].cells(()).kind], _whole_body(result.mesh)
    fields = []
    for name, field in result.fields.items():
        at_nodes = np.pad(field.values, (0, result.mesh.size - len(field.values)), constant_values=np.nan)
        values = at_nodes[body.mesh_nodes]
        if name == "stress_ratio":
            values = np.asarray(crack_index(1.0, values))
        fields.append(_array(_NAMES[name], values))
    cell_count = len(body.cells)
    lines = [
        '<?xml version="1.0"?>',
        '<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian"><UnstructuredGrid>',
        f'<Piece NumberOfPoints="{len(body.points)}" NumberOfCells="{cell_count}">',
        f"<Points>{_array('points', body.points, width=3)}</Points>",
        f"<Cells>{_array('connectivity', body.cells, 'Int32')}",
        _array("offsets", body.cells.shape[1] * np.arange(1, cell_count + 1), "Int32"),
        f"{_array('types', np.full(cell_count, cell_type), 'UInt8')}</Cells>",
        f"<PointData>{''.join(fields)}</PointData>",
        f"<CellData>{_array('block', body.blocks, 'Int32')}</CellData>",
        "</Piece></UnstructuredGrid></VTKFile>",
    ]
    return "\n".join(lines).encode()
