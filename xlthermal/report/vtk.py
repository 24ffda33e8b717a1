"""The fields of a result as a VTK unstructured grid, for ParaView."""

from __future__ import annotations

import base64

import numpy as np

from xlthermal.arrays import Array, Indices
from xlthermal.concrete.cracking import crack_index
from xlthermal.pour.results.result import Result
from xlthermal.report.whole_body import whole_body

_NAMES = {
    "peak_temperature": "temperature_at_peak",
    "max_difference": "temperature_at_max_difference",
    "stress": "stress_at_min_crack_index",
    "stress_ratio": "min_crack_index",
}
_CELL_TYPES = {"quadrilateral": 9, "tetrahedron": 10, "hexahedron": 12}
_NUMBER_TYPES = {"Float64": "<f8", "Int32": "<i4", "UInt8": "u1"}


def _array(name: str, values: Array | Indices, kind: str = "Float64", width: int = 1) -> str:
    data = np.ascontiguousarray(values, dtype=_NUMBER_TYPES[kind]).tobytes()
    text = base64.b64encode(len(data).to_bytes(4, "little") + data).decode()
    return f'<DataArray Name="{name}" type="{kind}" NumberOfComponents="{width}" format="binary">{text}</DataArray>'


def vtu(result: Result) -> bytes:
    """The whole body, mirrored halves too. A value that does not exist is NaN."""
    body = whole_body(result.mesh)
    fields = []
    for name, field in result.fields.items():
        at_nodes = np.pad(field.values, (0, result.mesh.size - len(field.values)), constant_values=np.nan)
        values = at_nodes[body.mesh_nodes]
        if name == "stress_ratio":
            values = np.asarray(crack_index(1.0, values))
        fields.append(_array(_NAMES[name], values))
    cell_count, cell_type = len(body.cells), _CELL_TYPES[body.kind]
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
